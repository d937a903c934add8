/* The bandpath kernel in portable C99. It reads an artifact in place and allocates nothing.
 *
 * Compile the .c files of this folder. Numbers are float, or double if BP_DOUBLE is defined.
 * The functions that can fail return BP_OK or a negative bp_status.
 */
#ifndef BANDPATH_H
#define BANDPATH_H

#include <stddef.h>
#include <stdint.h>

#ifdef BP_DOUBLE
typedef double bp_real;
#else
typedef float bp_real;
#endif

typedef enum {
    BP_OK = 0,
    BP_FOREIGN = -1,    /* not a bandpath artifact */
    BP_CUT = -2,        /* shorter or longer than its header says */
    BP_DAMAGED = -3,    /* the CRC does not match */
    BP_NEWER = -4,      /* a format that this code does not know */
    BP_INVALID = -5,    /* the CRC matches, and the content is wrong */
    BP_BAD_SAMPLE = -6, /* NaN, or beyond +-1e15 */
    BP_BAD_MU = -7,     /* NaN, negative, or beyond 1e30 */
    BP_BAD_LENGTH = -8, /* empty, longer than reserved, or not the matrix's size */
    BP_NO_SUPPORT = -9  /* the constraint allows no z of this length */
} bp_status;

const char *bp_message(int status);

/* A checked artifact. Its bytes may lie in flash at any alignment, and must outlive it. */
typedef struct {
    uint32_t window; /* the window that the artifact plans for, or the matrix's size */
    uint32_t paths;  /* the most paths in a layer that it plans for */
    bp_real mu;      /* its default, or negative for none */

    /* The rest is private. See schema/bandpath.fbs. */
    int k, spacing, arc_size, stieltjes, states, min_lag;
    int32_t max_nonzeros;
    const uint8_t *taps, *band, *scale, *arcs, *u, *v, *moves, *owed, *covers;
    bp_real theta, kappa, tube, slack, leak, decay;
} bp_model;

int bp_load(bp_model *model, const void *artifact, size_t size);

/* Windows */

typedef struct bp_solver bp_solver;

typedef struct {
    bp_real objective;
    uint32_t dropped; /* paths that could still have won, and had no room */
    uint32_t visited; /* survivors, summed over the layers */

    /* Private, for bp_slide: whether x and z are an optimum, the stretch outside which nothing could be
     * on, and its part of the objective. */
    int optimal, start, stop;
    bp_real inner;
} bp_result;

/* The memory that a solver needs, at any alignment; 0 if the arguments are out of range. */
size_t bp_solver_bytes(const bp_model *model, uint32_t window, uint32_t paths);

/* Returns NULL if the memory is too small. The model is copied. */
bp_solver *bp_solver_init(void *memory, size_t size, const bp_model *model, uint32_t window, uint32_t paths);

/* Minimises |y - x|^2 + x'Rx + mu * sum(z) for a filter's artifact. x and z take n entries.
 * mus is NULL, or a cost for each sample, and then mu must be at least the largest of them. */
int bp_solve(bp_solver *solver, const bp_real *y, uint32_t n, bp_real mu, const bp_real *mus,
             bp_real *x, uint8_t *z, bp_result *result);

/* Moves y[hop .. hop + n) to the front, and solves it. Zero the result before the first call.
 * Then pass the same x, z, result and mu each time, and what cannot have changed is kept. */
int bp_slide(bp_solver *solver, bp_real *y, uint32_t n, uint32_t hop, bp_real mu,
             bp_real *x, uint8_t *z, bp_result *result);

/* Minimises d'x + c'z + x'Qx/2 for any artifact. c and d are used as scratch. */
int bp_solve_miqo(bp_solver *solver, bp_real *c, bp_real *d, uint32_t n, bp_real *x, uint8_t *z,
                  bp_result *result);

/* Streams. Samples are y: the preprocessing in an artifact is not run here. */

typedef struct bp_stream bp_stream;

/* 0 if the artifact allows no stream, or the lag is too short for it or over 4,096. */
size_t bp_stream_bytes(const bp_model *model, uint32_t lag, uint32_t paths);

/* Returns NULL if the memory is too small, or mu or the lag is out of range. */
bp_stream *bp_stream_init(void *memory, size_t size, const bp_model *model, uint32_t lag, uint32_t paths,
                          bp_real mu);

/* Returns 1 and the decision `lag` samples back, or 0 for the first `lag` samples, or an error. */
int bp_stream_push(bp_stream *stream, bp_real sample, bp_real *x, uint8_t *z);

/* Ends the signal. Writes the remaining decisions, at most `lag`, and returns how many, or an error. */
int bp_stream_flush(bp_stream *stream, bp_real *x, uint8_t *z);

/* The decisions that were not proved final, and the samples that broke the assumed bound. */
uint32_t bp_stream_unproven(const bp_stream *stream);
uint32_t bp_stream_surprises(const bp_stream *stream);

#endif
