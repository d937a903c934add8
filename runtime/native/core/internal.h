/* Shared by the files of the general sweep. They follow bandpath_rt/solver/, whose __init__.py explains the symbols. */
#ifndef BANDPATH_INTERNAL_H
#define BANDPATH_INTERNAL_H

#include "base.h"

#define MAX_K 16
#define MAX_STATES 1024
#define ENDLESS (1 << 28) /* an end too far off to matter */
#define TRIANGLE(k) ((k) * ((k) + 1) / 2)

/* Where speed counts for more than size, the hot loops are compiled once for each small k. */
#if defined(__GNUC__) && !defined(__OPTIMIZE_SIZE__)
#define FOR_BANDWIDTH(k, call, ...)                                                                                    \
    ((k) == 1   ? call(1, __VA_ARGS__)                                                                                 \
     : (k) == 2 ? call(2, __VA_ARGS__)                                                                                 \
     : (k) == 3 ? call(3, __VA_ARGS__)                                                                                 \
                : call(k, __VA_ARGS__))
#else
#define FOR_BANDWIDTH(k, call, ...) call(k, __VA_ARGS__)
#endif

typedef struct {
    real score, cost;
    uint32_t node;  /* its place in the table */
    int32_t state;  /* automaton state + states * (ones used so far) */
    uint32_t older; /* the chunk that holds z before `bits`, counted from 1 */
    uint32_t keep;  /* scratch */
    real numbers[]; /* p, g, gain, l and V; then the latest bits of z, in words */
} Path;

#define P(path) ((path)->numbers)
#define G(path, k) ((path)->numbers + (k))
#define GAIN(path, k) ((path)->numbers[2 * (k)])
#define L(path, k) ((path)->numbers + 2 * (k) + 1)
#define V(path, k) ((path)->numbers + 3 * (k) + 1)
#define BITS(path, k) ((uint32_t *)(void *)(V(path, k) + TRIANGLE(k)))

HOT size_t path_bytes(int k, int words) {
    size_t bytes = sizeof(Path) + (size_t)(3 * k + 1 + TRIANGLE(k)) * sizeof(real) + (size_t)words * 4;
    return bytes + (0 - bytes) % sizeof(real);
}

typedef struct {
    uint32_t bits, older;
} Chunk;

struct bp_solver {
    bp_model model;
    int size, n; /* the samples that there is room for, and those that `rows` is set up for */
    real *taps, *rows, *low, *high, *work;
    uint8_t *mask;

    int capacity, count, words;
    size_t stride;
    uint8_t *pool, *next_pool;
    Path **paths, **spare, **scratch;
    Chunk *chunks;
    uint32_t chunk_room;
    uint32_t dropped, visited, unwatched; /* the last counts paths since the watch was called */
    bp_watch *watch;
    void *watcher;
};

/* The sweep's inputs: the layers before `tabled` are in the table, and z ends at `end`. */
typedef struct {
    const real *y, *mus;
    real mu;
    int end, tabled;
    const uint8_t *ellipse; /* the model's, if `work` holds the energies that it needs */
} Problem;

/* Q[i, i..i+k]. A filter keeps its first k rows, the repeating one, its last k, and one past the end. */
HOT real *row_at(const bp_solver *s, int k, int i) {
    if (s->taps && i >= k) i = i < s->n - k ? k : 2 * k + 1 - (s->n - i);
    return s->rows + (size_t)i * (size_t)(k + 1);
}

/* memory.c */
bp_solver *bp_lay_out(Arena *arena, const bp_model *model, uint32_t size, uint32_t paths, int words);
void bp_set_rows(bp_solver *s, int first, int n);

/* banded.c */
void bp_solve_band(const bp_solver *s, const uint8_t *z, real *x, real *also, int start, int stop);
void bp_bound(const bp_solver *s, const real *y, real mu, int start, int stop, real leak);

/* sweep.c */
void bp_begin(bp_solver *s, int layer, int tabled, int32_t state);
void bp_advance(bp_solver *s, const Problem *problem, int start, int stop);
void bp_step_exactly(const bp_solver *s, const Path *from, Path *to, real sample, int z, const real *row);
Path *bp_best(Path *const *paths, int count);

/* stream.c. What is not yet seen is assumed within 4 times what is or floor * sqrt(mu), and the limit. */
bp_stream *bp_stream_lay_out(Arena *arena, const bp_model *model, uint32_t lag, uint32_t paths);
void bp_stream_begin(bp_stream *t, real mu, real floor, real limit);

/* decide.c */
int bp_decide(bp_solver *s, const Problem *problem, uint8_t *z, int start);

#endif
