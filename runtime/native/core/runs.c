/* The detector's shortest path where k = 1, and the only constraint is a minimum run: see detect/runs.py. */
#include "reach.h"
#include "signs.h"

#define COMPUTED UINT32_MAX /* in place of a node of the table */

typedef struct {
    real cost, p, weight, V;
    int32_t start;
    uint32_t node;
} Run;

typedef struct {
    Task *task;
    Rows q;
    Reach reach;
    Signs signs;
    Run *paths, rested;
    real *ys;
    int32_t *ended;
    uint16_t *offs;
    int count, held, lag, shortest, looks_ahead;
} Runs;

HOT void read_node(const bp_model *m, uint32_t node, Run *path) {
    real gain = read_f32(m->u + (size_t)node * 8);
    path->node = node;
    path->weight = gain * gain;
    path->V = read_f32(m->v + (size_t)node * 4);
}

static void *lay_out(Arena *arena, Task *task, const bp_model *m, uint32_t *delay) {
    Runs counting, *placed = TAKE(arena, Runs, 1), *r = placed ? placed : &counting;
    real anchor = (real)read_f64(m->taps + 8), before = (real)read_f64(m->taps + 16), after = (real)read_f64(m->taps + 24);
    Rows q = {1 + anchor * anchor + before * before, 1 + after * after + before * before, before * after, before * before};
    memset(r, 0, sizeof *r);
    r->task = task;
    r->q = q;
    r->lag = (int)m->lag;
    r->shortest = MAX(m->states - 1, 0);
    read_node(m, head_of(m, 0, 0), &r->rested);
    /* Paths agree on what is decided, so all but one of them began since. */
    r->paths = TAKE(arena, Run, (m->lag + 3));
    r->ys = TAKE(arena, real, m->lag + 1);
    r->ended = TAKE(arena, int32_t, m->lag + 1);
    r->offs = TAKE(arena, uint16_t, m->lag + 1);
    r->looks_ahead = !(m->signal.clip > 0 && m->signal.clip <= 8);
    r->reach.ahead = r->looks_ahead ? fading(m, (real)0.2 / HEADROOM) + 1 : 0;
    r->reach.waiting = TAKE(arena, real, (size_t)r->reach.ahead);
    r->signs.hold = m->signal.sign ? fading(m, (real)1e-5) : 0;
    r->signs.waiting = TAKE(arena, Waiting, (size_t)(r->signs.hold + 1));
    *delay = m->lag + (uint32_t)(r->reach.ahead + r->signs.hold);
    return placed;
}

static void restart(void *decider) {
    Runs *r = (Runs *)decider;
    Run root = {0, 0, 1 / r->q.first, 0, 0, COMPUTED};
    r->paths[0] = root;
    r->count = 1;
    r->held = 0;
    restart_reach(&r->reach, r->task);
    if (!r->looks_ahead) {
        r->reach.box = r->task->limit;
        r->reach.calm = 1;
    }
    start_run(&r->signs, r->task, r->q.first);
}

/* Passes on the decisions that all paths share. */
static void settle(void *decider) {
    Runs *r = (Runs *)decider;
    uint16_t *offs = r->offs;
    int agreed = r->held;
    for (int i = 0; i < r->held; i++) offs[i] = 0;
    for (int j = 0; j < r->count; j++)
        if (r->paths[j].start > 0) offs[r->paths[j].start - 1]++;
    for (int i = r->held - 1; i >= 0; i--) {
        if (!offs[i]) continue;
        if (offs[i] < r->count) agreed = i;
        if (r->ended[i] < i) offs[i - 1 - r->ended[i]] += offs[i];
    }
    for (int i = 0; i < agreed; i++) {
        if (r->task->model->signal.sign) take_sign(&r->signs, r->task, &r->q, !offs[i], r->ys[i]);
        else track(r->task->tracker, !offs[i], r->ys[i]);
    }
    r->held -= agreed;
    for (int i = 0; i < r->held; i++) {
        r->ys[i] = r->ys[i + agreed];
        r->ended[i] = r->ended[i + agreed];
    }
    for (int j = 0; j < r->count; j++)
        if (r->paths[j].start >= -r->shortest) r->paths[j].start -= agreed;
}

/* Returns the cheapest path that may end here, and of equals the youngest. There always is one. */
HOT Run *best_to_end(const Runs *r) {
    Run *best = r->paths + r->count - 1;
    int found = best->start == r->held;
    for (Run *path = r->paths + r->count - found; path-- > r->paths;)
        if (path->start <= r->held - r->shortest && (!found++ || path->cost < best->cost)) best = path;
    return best;
}

static int first_is_off(const Runs *r, const Run *path) {
    int32_t i = path->start - 1;
    while (i > 0) i -= 1 + r->ended[i];
    return i == 0;
}

/* The lag is used up: decides the oldest sample as the best path does. */
static void force(Runs *r) {
    int wanted = first_is_off(r, best_to_end(r)), kept = 0;
    for (int j = 0; j < r->count; j++)
        if (first_is_off(r, r->paths + j) == wanted) r->paths[kept++] = r->paths[j];
    r->count = kept;
    r->task->unproven++;
    settle(r);
}

/* Of two neighbours, drops one that is no better anywhere in the box, if the other is as free to end. */
HOT void prune(Runs *r, real box, int resting) {
    int j = r->count - 1, ripe = r->held - r->shortest;
    while (j && r->paths[j].start > (resting || !r->shortest ? ripe : r->held - 1)) j--;
    for (; j; j--) {
        Run *younger = r->paths + j, *older = younger - 1, *dropped = younger;
        real lead = older->cost - younger->cost, sway = 2 * ABS(older->p - younger->p) * box;
        if (lead >= sway && younger->start <= ripe) {
            if (!(lead >= sway + (older->V - younger->V) * box * box)) continue;
            dropped = older;
        } else if (!(lead <= -sway)) {
            continue;
        }
        for (r->count--; dropped < r->paths + r->count; dropped++) dropped[0] = dropped[1];
    }
}

HOT int sweep(Runs *r, real y) {
    const bp_model *m = r->task->model;
    const Run *best = best_to_end(r);
    real mu = r->task->mu, link = r->q.link, least = best->cost - mu;
    real base = ABS(least) <= 32 * mu ? 0 : least; /* or single precision would lose the differences */
    if (!(least - least == 0)) return BP_INVALID;
    r->ys[r->held] = y;
    r->ended[r->held] = r->held - best->start;
    y = clipped(y, r->task->limit);
    Run *path = r->paths, *end = path + r->count++;
    for (; path < end; path++) {
        real rest = y - path->p, t = rest * path->weight;
        path->cost = path->cost - rest * t - base;
        path->p = t * link;
        if (path->node != COMPUTED && r->reach.calm) {
            read_node(m, head_of(m, path->node, 1), path);
        } else {
            path->node = COMPUTED;
            path->V = link * link * path->weight;
            path->weight = 1 / (r->q.diagonal - path->V);
        }
    }
    *path = r->rested;
    path->cost = least - base;
    path->start = ++r->held;
    prune(r, r->reach.box, !r->ended[r->held - 1]);
    if (r->held > r->lag) settle(r);
    if (r->held > r->lag) force(r);
    return BP_OK;
}

static int push(void *decider, const real *ys) {
    Runs *r = (Runs *)decider;
    real y = *ys;
    return !r->looks_ahead || exchange(&r->reach, r->task, &y) ? sweep(r, y) : BP_OK;
}

static int flush(void *decider) {
    Runs *r = (Runs *)decider;
    for (int i = 0, at = r->reach.oldest; i < r->reach.count; i++, at = at + 1 < r->reach.ahead ? at + 1 : 0)
        if (sweep(r, r->reach.waiting[at])) return BP_INVALID;
    for (Run *path = r->paths; path < r->paths + r->count; path++)
        if (r->q.tie > path->V) path->cost -= path->p * path->p / (r->q.tie - path->V);
    r->paths[0] = *best_to_end(r);
    r->count = 1;
    settle(r);
    flush_signs(&r->signs, r->task, &r->q);
    return BP_OK;
}

void bp_runs_decider(Decider *decider) {
    decider->lay_out = lay_out;
    decider->restart = restart;
    decider->push = push;
    decider->settle = settle;
    decider->flush = flush;
}
