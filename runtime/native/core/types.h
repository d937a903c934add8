/* The types that every build of bandpath shares. */
#ifndef BANDPATH_TYPES_H
#define BANDPATH_TYPES_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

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

typedef struct {
    int64_t start, end; /* the end is exclusive */
    bp_real peak;       /* the y of largest magnitude, before the clip; or a classifier's confidence, from 0 to 1 */
    int kind;           /* its class, or 0 if the artifact has none */
} bp_event;

/* Is called, from inside a detector's functions, for each event that has ended. It must not call them. */
typedef void bp_on_event(void *context, const bp_event *event);

#ifdef __cplusplus
}
#endif

#endif
