/* The detector's decisions for any filter and constraint: see detect/lagged.py. */
#include "internal.h"
#include "loop.h"

typedef struct {
    Task *task;
    bp_stream *stream;
    real *ys, *x;
    uint8_t *z;
    uint32_t newest, oldest, counted;
} Lagged;

static void *lay_out(Arena *arena, Task *task, uint32_t *delay) {
    const bp_model *m = task->model;
    Lagged counting, *placed = TAKE(arena, Lagged, 1), *l = placed ? placed : &counting;
    l->task = task;
    l->stream = bp_stream_lay_out(arena, m, m->lag, MIN(m->paths + (uint32_t)m->states, 65535));
    l->ys = TAKE(arena, real, (m->lag + 1));
    l->x = TAKE(arena, real, m->lag);
    l->z = TAKE(arena, uint8_t, m->lag);
    *delay = m->lag;
    return placed;
}

static void restart(void *decider) {
    Lagged *l = (Lagged *)decider;
    bp_stream_begin(l->stream, l->task->mu, 2 * HEADROOM, l->task->limit);
    l->newest = l->oldest = l->counted = 0;
}

static uint32_t next(const Lagged *l, uint32_t at) { return at < l->task->model->lag ? at + 1 : 0; }

/* Passes on that many decisions, unless it is an error. */
static int pass_on(Lagged *l, int count) {
    int sign = l->task->model->signal.sign;
    uint32_t doubts = bp_stream_unproven(l->stream);
    l->task->unproven += doubts - l->counted;
    l->counted = doubts;
    for (int i = 0; i < count; i++, l->oldest = next(l, l->oldest))
        track(l->task->tracker, l->z[i] && (!sign || l->x[i] * (real)sign > 0), l->ys[l->oldest]);
    return MIN(count, BP_OK);
}

static int push(void *decider, const Y *y) {
    Lagged *l = (Lagged *)decider;
    l->ys[l->newest] = y->value;
    l->newest = next(l, l->newest);
    return pass_on(l, bp_stream_push(l->stream, clipped(y->value, l->task->limit), l->x, l->z));
}

static void settle(void *decider) { (void)decider; }

static int flush(void *decider) {
    Lagged *l = (Lagged *)decider;
    return pass_on(l, bp_stream_flush(l->stream, l->x, l->z));
}

void bp_lagged_decider(Decider *decider) {
    decider->lay_out = lay_out;
    decider->restart = restart;
    decider->push = push;
    decider->settle = settle;
    decider->flush = flush;
}
