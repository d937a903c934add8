/* The bandpath runtime in portable C99. It reads an artifact in place and allocates nothing.
 *
 * Compile the .c files of this folder. Numbers are float, or double if BP_DOUBLE is defined.
 * The functions that can fail return BP_OK or a negative bp_status. None recurses.
 */
#ifndef BANDPATH_H
#define BANDPATH_H

#include "parsed.h"
#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

/* BP_STACK_BYTES is the most stack that a call takes on a 32-bit ARM, not counting a bp_on_event. */
#ifdef BP_DOUBLE
#define BP_STACK_BYTES 4608
/* These take other names, so that files which disagree on BP_DOUBLE fail to link. */
#define bp_load bp_load_double
#define bp_detector_init bp_detector_init_double
#define bp_detector_set bp_detector_set_double
#define bp_detector_probabilities bp_detector_probabilities_double
#define bp_solver_init bp_solver_init_double
#define bp_solve bp_solve_double
#define bp_slide bp_slide_double
#define bp_solve_miqo bp_solve_miqo_double
#define bp_stream_init bp_stream_init_double
#define bp_stream_push bp_stream_push_double
#define bp_stream_flush bp_stream_flush_double
#else
#define BP_STACK_BYTES 2560
#endif

const char *bp_message(int status);

/* Checks an artifact, and fills in the model. */
int bp_load(bp_model *model, const void *artifact, size_t size);

/* A class's name in UTF-8, which lies in the artifact; NULL if there is no such class. They count from 0. */
const char *bp_class_name(const bp_model *model, int kind);

/* The detector: raw samples in, events out. Places count raw samples. */

typedef struct bp_detector bp_detector;

/* The memory that a detector needs, at any alignment; 0 if the artifact allows no stream. */
size_t bp_detector_bytes(const bp_model *model);

/* Returns NULL if the memory is too small. The model is copied. */
bp_detector *bp_detector_init(void *memory, size_t size, const bp_model *model, bp_on_event *on_event, void *context);

/* Take `count` samples, each of `axes` numbers. A NaN is a missing sample: if the artifact allows
 * none, the whole buffer is refused. How the samples are cut into buffers never changes the events. */
int bp_detector_int16(bp_detector *detector, const int16_t *samples, size_t count);
int bp_detector_int32(bp_detector *detector, const int32_t *samples, size_t count);
int bp_detector_float(bp_detector *detector, const float *samples, size_t count);

/* Samples were lost, up to 2^48. The signal ends before them, and goes on after them. */
int bp_detector_skip(bp_detector *detector, uint64_t lost);

/* Ends the signal. The next buffer starts a new one at 0. */
int bp_detector_flush(bp_detector *detector);

/* Decides what is held, and goes on with another mu and resting level. Needed if the artifact has no mu. */
int bp_detector_set(bp_detector *detector, bp_real mu, bp_real level);

/* Where the running event began, once it is sure to be reported; otherwise -1. */
int64_t bp_detector_start(const bp_detector *detector);

/* That event's class. */
int bp_detector_kind(const bp_detector *detector);

/* The class in which the best path ends now, or -1 for background. Unlike an event, it may change its mind. */
int bp_detector_current(const bp_detector *detector);

/* Writes how likely each class is now, and returns the current one. What is left of 1 is the background's. */
int bp_detector_probabilities(const bp_detector *detector, bp_real *probabilities);

/* The most samples that pass between an event's end and its report. */
int64_t bp_detector_delay(const bp_detector *detector);

/* The decisions that were not proved to be those of the whole history's optimum. */
uint32_t bp_detector_unproven(const bp_detector *detector);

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
int bp_solve(bp_solver *solver, const bp_real *y, uint32_t n, bp_real mu, const bp_real *mus, bp_real *x, uint8_t *z,
             bp_result *result);

/* Moves y[hop .. hop + n) to the front, and solves it. Zero the result before the first call.
 * Then pass the same x, z, result and mu each time, and what cannot have changed is kept. */
int bp_slide(bp_solver *solver, bp_real *y, uint32_t n, uint32_t hop, bp_real mu, bp_real *x, uint8_t *z,
             bp_result *result);

/* Minimises d'x + c'z + x'Qx/2 for any artifact. c and d are used as scratch. */
int bp_solve_miqo(bp_solver *solver, bp_real *c, bp_real *d, uint32_t n, bp_real *x, uint8_t *z, bp_result *result);

/* Streams. Samples are y: the preprocessing in an artifact is the detector's. */

typedef struct bp_stream bp_stream;

/* 0 if the artifact allows no stream, or the lag is too short for it or over 4,096. */
size_t bp_stream_bytes(const bp_model *model, uint32_t lag, uint32_t paths);

/* Returns NULL if the memory is too small, or mu or the lag is out of range. */
bp_stream *bp_stream_init(void *memory, size_t size, const bp_model *model, uint32_t lag, uint32_t paths, bp_real mu);

/* Returns 1 and the decision `lag` samples back, or 0 for the first `lag` samples, or an error. */
int bp_stream_push(bp_stream *stream, bp_real sample, bp_real *x, uint8_t *z);

/* Ends the signal. Writes the remaining decisions, at most `lag`, and returns how many, or an error. */
int bp_stream_flush(bp_stream *stream, bp_real *x, uint8_t *z);

/* The decisions that were not proved final, and the samples that broke the assumed bound. */
uint32_t bp_stream_unproven(const bp_stream *stream);
uint32_t bp_stream_surprises(const bp_stream *stream);

#ifdef __cplusplus
}
#endif

#endif
