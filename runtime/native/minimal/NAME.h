/* A bandpath detector, with its artifact compiled in. It needs only bandpath_NAME.c, and allocates nothing.
 *
 * There is one of it, in static memory. Places count raw samples.
 * The functions that can fail return BP_OK or a negative bp_status.
 */
#ifndef BANDPATH_NAME_DETECTOR_H
#define BANDPATH_NAME_DETECTOR_H

#include "../core/types.h"

#include "facts.h" /* which the host writes */

#ifdef __cplusplus
extern "C" {
#endif

/* Call this first. It may be called again, to forget everything. */
void bandpath_NAME_init(bp_on_event *on_event, void *context);

/* Take `count` samples, each of BANDPATH_NAME_AXES numbers. A NaN is a missing sample: if the artifact
 * allows none, the whole buffer is refused. How the samples are cut into buffers never changes the events. */
int bandpath_NAME_int16(const int16_t *samples, size_t count);
int bandpath_NAME_int32(const int32_t *samples, size_t count);
int bandpath_NAME_float(const float *samples, size_t count);

/* Samples were lost, up to 2^48. The signal ends before them, and goes on after them. */
int bandpath_NAME_skip(uint64_t lost);

/* Ends the signal. The next buffer starts a new one at 0. */
int bandpath_NAME_flush(void);

/* Decides what is held, and goes on with another mu and resting level. */
int bandpath_NAME_set(float mu, float level);

/* Where the running event began, once it is sure to be reported; otherwise -1. */
int64_t bandpath_NAME_start(void);

/* That event's class. */
int bandpath_NAME_kind(void);

/* The class in which the best path ends now, or -1 for background. Unlike an event, it may change its mind. */
int bandpath_NAME_current(void);

/* Writes how likely each of the BANDPATH_NAME_CLASSES classes is now, and returns the current one. */
int bandpath_NAME_probabilities(float *probabilities);

/* A class's name in UTF-8; NULL if there is no such class. They count from 0. */
const char *bandpath_NAME_class_name(int kind);

/* The most samples that pass between an event's end and its report. */
int64_t bandpath_NAME_delay(void);

/* The decisions that were not proved to be those of the whole history's optimum. */
uint32_t bandpath_NAME_unproven(void);

#ifdef __cplusplus
}
#endif

#endif
