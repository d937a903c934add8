/* Solves an endless stream a block at a time: see solver/fixed_lag.py. */
#include "rules.h"

struct bp_stream {
    bp_solver *s;
    real mu, floor, limit, assumed;
    real *y, *rest, *x;
    uint8_t *z;
    Path *trunk, *next_trunk;
    uint8_t *saved; /* the sweep's paths, while it serves another purpose */
    int unsure, astray;
    int depth, block, first, held, swept, emitted, decided;
    uint32_t unproven, surprises;
};

bp_stream *bp_stream_lay_out(Arena *arena, const bp_model *model, uint32_t lag, uint32_t paths) {
    bp_stream counting, *placed = TAKE(arena, bp_stream, 1), *t = placed ? placed : &counting;
    int size = (int)lag + 1, ahead = MAX(model->k, size / 4);
    t->depth = size - ahead;
    t->block = MAX(1, MIN(size / 4, size - MAX(ahead, model->min_lag)));
    int words = (t->depth + 31) / 32;
    t->s = bp_lay_out(arena, model, lag + 1, paths, words);
    t->y = TAKE(arena, real, (lag + 1));
    t->rest = TAKE(arena, real, (lag + 1));
    t->x = TAKE(arena, real, (lag + 1));
    t->z = TAKE(arena, uint8_t, lag + 1);
    t->trunk = (Path *)bp_take(arena, path_bytes(model->k, words));
    t->next_trunk = (Path *)bp_take(arena, path_bytes(model->k, words));
    t->saved = TAKE(arena, uint8_t, (uint64_t)paths *path_bytes(model->k, words));
    return placed;
}

static void restart(bp_stream *t) {
    bp_set_rows(t->s, 0, ENDLESS);
    bp_begin(t->s, 0, 0, 0);
    memcpy(t->trunk, t->s->paths[0], t->s->stride);
    memcpy(t->next_trunk, t->trunk, t->s->stride);
    t->first = t->held = t->swept = t->emitted = t->decided = t->unsure = t->astray = 0;
    t->assumed = (real)INFINITY;
}

void bp_stream_begin(bp_stream *t, real mu, real floor, real limit) {
    t->mu = mu;
    t->floor = floor * SQRT(mu);
    t->limit = limit;
    t->unproven = t->surprises = 0;
    restart(t);
}

size_t bp_stream_bytes(const bp_model *model, uint32_t lag, uint32_t paths) {
    if (model->min_lag < 0 || lag < (uint32_t)MAX(model->k, model->min_lag) || lag > MAX_LAG) return 0;
    if (paths < 1 || paths > 65535) return 0;
    Arena arena = bp_arena(NULL);
    bp_stream_lay_out(&arena, model, lag, paths);
    return bp_arena_bytes(&arena);
}

bp_stream *bp_stream_init(void *memory, size_t size, const bp_model *model, uint32_t lag, uint32_t paths, real mu) {
    size_t needed = bp_stream_bytes(model, lag, paths);
    if (!memory || !needed || size < needed || !(mu >= 0 && mu <= MAX_MU)) return NULL;
    Arena arena = bp_arena(memory);
    bp_stream *t = bp_stream_lay_out(&arena, model, lag, paths);
    bp_stream_begin(t, mu, 4, (real)INFINITY);
    return t;
}

/* Sets up the undecided samples as a window of their own, with the trunk folded in. */
static void pose(bp_stream *t, int end) {
    int k = t->s->model.k;
    const real *taken = V(t->trunk, k);
    bp_set_rows(t->s, t->first, end);
    memcpy(t->rest, t->y, (size_t)t->held * sizeof(real));
    for (int i = 0; i < MIN(k, t->held); i++) {
        for (int j = 0; j < k - i; j++) row_at(t->s, k, i)[j] -= *taken++;
        t->rest[i] -= P(t->trunk)[i];
    }
}

static int solve_for_x(bp_stream *t) {
    real total = 0;
    memcpy(t->x, t->rest, (size_t)t->held * sizeof(real));
    bp_solve_band(t->s, t->z, t->x, NULL, 0, t->held);
    for (int i = 0; i < t->held; i++) total += t->x[i];
    return total - total == 0 ? BP_OK : BP_INVALID;
}

static uint8_t decision(const bp_stream *t, const Path *path, int i) {
    int back = t->depth - 1 - i;
    return BITS(path, t->s->model.k)[back >> 5] >> (back & 31) & 1;
}

/* Takes z from the best path. Returns how many of the oldest all paths share, and the trunk may take. */
static int followed(bp_stream *t) {
    bp_solver *s = t->s;
    const Path *best = bp_best(s->paths, s->count);
    int32_t state = t->trunk->state;
    for (int i = 0; i < t->held; i++) t->z[i] = i < t->depth ? decision(t, best, i) : 1;
    for (int i = 0; i < t->block; i++) {
        if (s->model.states && (state = rules_move(&s->model, state, t->z[i], ENDLESS)) < 0) return i;
        for (int j = 0; j < s->count; j++)
            if (decision(t, s->paths[j], i) != t->z[i]) return i;
    }
    return t->block;
}

static int decide_rest(bp_stream *t) {
    bp_solver *s = t->s;
    Problem problem = {t->rest, NULL, t->mu, t->held, 0, NULL};
    pose(t, t->held);
    bp_bound(s, t->rest, t->mu, 0, t->held, 0);
    s->dropped = 0;
    bp_begin(s, 0, 0, t->trunk->state);
    return bp_decide(s, &problem, t->z, 0) ? BP_NO_SUPPORT : solve_for_x(t);
}

/* Takes z from the optimum of a signal that ends now, and leaves the sweep as it was. */
static int guess(bp_stream *t) {
    bp_solver *s = t->s;
    int count = s->count;
    for (int j = 0; j < count; j++) memcpy(t->saved + (size_t)j * s->stride, s->paths[j], s->stride);
    int status = decide_rest(t);
    memcpy(s->pool, t->saved, (size_t)count * s->stride);
    for (int j = 0; j < count; j++) s->paths[j] = (Path *)(void *)(s->pool + (size_t)j * s->stride);
    s->count = count;
    return status;
}

static int decide_block(bp_stream *t) {
    bp_solver *s = t->s;
    Problem problem = {t->y, NULL, t->mu, ENDLESS, ENDLESS, NULL};
    real largest = 0;
    for (int i = 0; i < t->held; i++) largest = MAX(largest, ABS(t->y[i]));
    t->assumed = MIN(MAX(4 * largest, t->floor), t->limit);
    pose(t, ENDLESS);
    bp_bound(s, t->rest, t->mu, 0, t->held, s->model.leak * t->assumed);
    s->dropped = 0;
    bp_advance(s, &problem, t->swept, t->depth);
    if (!s->count) return BP_NO_SUPPORT;

    if (s->dropped) t->unsure = t->held;
    int block = followed(t), status;
    if (block) {
        t->unproven += (uint32_t)MIN(t->unsure, block);
        t->astray = MAX(t->astray - block, 0);
        pose(t, t->held);
        status = solve_for_x(t);
    } else {
        block = 1;
        t->unproven++;
        t->astray = t->held;
        status = guess(t);
    }
    t->unsure = MAX(t->unsure - block, 0);
    t->swept = t->depth - block;
    if (status) return status;

    bp_set_rows(s, t->first, ENDLESS);
    for (int i = 0; i < block; i++) {
        Path *before = t->trunk;
        bp_step_exactly(s, before, t->next_trunk, t->y[i], t->z[i], row_at(s, s->model.k, i + 1));
        t->trunk = t->next_trunk;
        t->next_trunk = before;
    }
    t->first = MIN(t->first + block, s->model.k);
    t->held -= block;
    memmove(t->y, t->y + block, (size_t)t->held * sizeof(real));
    t->emitted = 0;
    t->decided = block;
    return BP_OK;
}

/* The boxes were too small, so it sweeps again from the trunk. What the sample moves of that may be wrong. */
static void take_surprise(bp_stream *t, real size) {
    bp_solver *s = t->s;
    real pull = size * s->model.leak, negligible = (real)1e-3 * SQRT(t->mu);
    t->surprises++;
    for (int back = 0; back < t->held + MAX_LAG && pull > negligible; back++, pull *= s->model.decay)
        t->unproven += back >= t->held;
    if (t->astray) t->unsure = s->size;
    t->assumed = size;
    memcpy(s->paths[0], t->trunk, s->stride);
    s->count = 1;
    t->swept = 0;
}

int bp_stream_push(bp_stream *t, real sample, real *x, uint8_t *z) {
    if (!(ABS(sample) <= MAX_SAMPLE)) return BP_BAD_SAMPLE;
    if (ABS(sample) > t->assumed) take_surprise(t, ABS(sample));
    t->y[t->held++] = sample;
    int status = t->held == t->s->size ? decide_block(t) : BP_OK;
    if (status) restart(t);
    if (t->emitted == t->decided) return status;
    *x = t->x[t->emitted];
    *z = t->z[t->emitted++];
    return 1;
}

int bp_stream_flush(bp_stream *t, real *x, uint8_t *z) {
    int count = 0;
    for (int i = t->emitted; i < t->decided; i++, count++) {
        x[count] = t->x[i];
        z[count] = t->z[i];
    }
    int status = t->held ? decide_rest(t) : BP_OK;
    if (t->held && (t->s->dropped || t->astray || t->unsure)) t->unproven += (uint32_t)t->held;
    for (int i = 0; i < t->held && !status; i++, count++) {
        x[count] = t->x[i];
        z[count] = t->z[i];
    }
    restart(t);
    return status ? status : count;
}

uint32_t bp_stream_unproven(const bp_stream *t) { return t->unproven; }
uint32_t bp_stream_surprises(const bp_stream *t) { return t->surprises; }
