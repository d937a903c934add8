/* The parts of the detector's loop. They follow bandpath_rt/signal/ and detect/. */
#ifndef BANDPATH_LOOP_H
#define BANDPATH_LOOP_H

#include "base.h"

#ifdef BP_NO_CLASSES
#define HAS_CLASSES(signal) 0
#else
#define HAS_CLASSES(signal) ((signal)->classes.count > 0)
#endif
#define HAS_PARTS(signal) (HAS_CLASSES(signal) && (signal)->classes.parts)
#define IS_CONFIDENT(signal) (HAS_CLASSES(signal) && (signal)->classes.is_confident)
#define HEADROOM 32 /* a sample that is not yet seen is assumed within this many times those that are */

enum { MISSING_ERROR, MISSING_ZERO, MISSING_HOLD };
enum { ENVELOPE_NONE, ENVELOPE_RMS, ENVELOPE_CHANGE, ENVELOPE_MEAN };

/* A number that one real cannot hold exactly. */
typedef struct {
    real coarse, fine;
} Pair;

/* What the front end gives the decider for a block: one, or one for each class, or for each part of each and
 * then the bytes of the outline. */
#define Y_ONE 128
typedef union {
    real value;
    int32_t steps; /* a part's, in which Y_ONE is 1 */
} Y;

/* sources.c. Up to `room` samples are put into the chunk, and then taken. */
#ifdef __AVR__ /* which has no RAM to spare, and no registers to keep a filter in */
#define CHUNK 1
#else
#define CHUNK 16
#endif
typedef struct Channel Channel;
typedef struct Pyramid Pyramid;
typedef struct {
    KEPT(const bp_signal *signal;)
    KEPT(const Pair *offsets;)
    Channel *channels;
    Pyramid *pyramids;
    Pair *values; /* of each source, once a block has ended */
    real *chunk, *last;
    uint32_t left, taken, warming;
    KEPT(int channel_count; int pyramid_count;)
    uint8_t age, good, has_last;
} Sources;
enum { BLOCK_GOES_ON, BLOCK_UNKNOWN, BLOCK_KNOWN };
Sources *bp_sources_lay_out(Arena *arena, const bp_signal *signal, const Pair *offsets);
void bp_sources_restart(Sources *s);
int bp_sources_take(Sources *s, size_t count);
HOT size_t room_of(const Sources *s) { return (size_t)MIN(s->left, CHUNK); }

/* features.c, classes.c and network.c. Each takes a block's values, or NULL if they are not known, and returns
 * whether that completes an older block. */
typedef struct Features Features;
Features *bp_features_lay_out(Arena *arena, const bp_signal *signal);
void bp_features_restart(Features *f, int afresh);
int bp_features_push(Features *f, const Pair *values, Pair *sum);

typedef struct Classes Classes;
Classes *bp_classes_lay_out(Arena *arena, const bp_signal *signal);
void bp_classes_restart(Classes *c, int afresh);
int bp_classes_push(Classes *c, const Pair *values, real level, Y *ys);

typedef struct Network Network;
Network *bp_network_lay_out(Arena *arena, const bp_signal *signal);
void bp_network_restart(Network *n, int afresh);
int bp_network_push(Network *n, const Pair *values, real level, Y *ys);

/* chain.c: raw samples to y, or to a y for each class */
typedef struct Baseline Baseline;
typedef struct {
    KEPT(const bp_signal *signal;)
    Sources *sources;
    Features *features;
    Classes *classes;
    Network *network;
    Baseline *baseline;
    KEPT(Pair *offsets;)
    Pair centre, before;
    real held, last, first, total, squares;
    uint32_t count, bad; /* of this block's samples */
    unsigned drained;
} Chain;
void bp_chain_lay_out(Arena *arena, Chain *c, const bp_signal *signal);
void bp_chain_set(Chain *c, real mu, real level, real level_rest);
void bp_chain_restart(Chain *c, int afresh);
int bp_chain_push(Chain *c, const real *samples, size_t count, real *y);
int bp_chain_take(Chain *c, size_t count, Y *y);
int bp_chain_drain(Chain *c, Y *y);

/* tracker.c: decisions to events. Places count raw samples. `on` is 0, or a class counted from 1. */
typedef struct Look Look;
typedef struct {
    KEPT(const bp_signal *signal;)
    KEPT(Look *look;)
    bp_on_event *on_event;
    void *context;
    int64_t index, free;                    /* the last is where the hold-off ends */
    KEPT(uint32_t join; uint32_t shortest;) /* blocks */
    bp_event event;                         /* its start is negative while none runs */
    real threshold, largest;
    uint32_t wanting;   /* how many y beyond the threshold the event still needs */
    uint32_t tentative; /* how many of its decisions may still be withdrawn */
    int passed_over;    /* the label of a run that gives no event, or 0 */
} Tracker;
void bp_tracker_init(Tracker *t, const bp_model *model);
void bp_tracker_restart(Tracker *t, int64_t origin);
void bp_tracker_step(Tracker *t, int on, real y);
int64_t bp_tracker_start(const Tracker *t);

/* confidence.c. It watches each block before the decider, which holds so many, and counts each active one. */
void bp_look_lay_out(Arena *arena, Tracker *t, const bp_model *model);
void bp_look_set(Tracker *t, real level);
void bp_look_watch(Tracker *t, const Y *outline, int held);
void bp_look_count(Tracker *t, real y);
real bp_look_confidence(const Tracker *t); /* of the running event, or -1 if it is none after all */

HOT int64_t samples_in(const Tracker *t, uint32_t blocks) { return (int64_t)blocks * SIGNAL(t)->block; }

HOT void track(Tracker *t, int on, real y) {
    if (on || t->passed_over || t->event.start >= 0) bp_tracker_step(t, on, y);
    t->index += SIGNAL(t)->block;
}

/* What a decider is given. It clips y to the limit, and passes its decisions to the tracker. */
typedef struct {
    KEPT(const bp_model *model;)
    Tracker *tracker;
    real mu, limit;
    uint32_t unproven;
} Task;

typedef struct {
    void *(*lay_out)(Arena *arena, Task *task, uint32_t *delay);
    void (*restart)(void *decider);
    int (*push)(void *decider, const Y *y);
    void (*settle)(void *decider); /* a buffer ends: pass on what is decided */
    int (*flush)(void *decider);
    int (*weigh)(const void *decider, real *probabilities); /* only with classes */
} Decider;
#ifndef BP_MINIMAL
void bp_runs_decider(Decider *decider);   /* runs.c */
void bp_lagged_decider(Decider *decider); /* lagged.c */
void bp_joined_decider(Decider *decider); /* joined.c */
#endif

/* The paths that a run's decider has room for: one for each start within the lag, and one or two from before.
 * A minimal build has room for fewer. If that is ever too few, it gives one up, and counts that as unproven. */
#define PATH_ROOM(task) FIXED(paths, (int)MODEL(task)->lag + 3)
#define LAG(task) FIXED(lag, (int)MODEL(task)->lag)

HOT real clipped(real y, real limit) { return y > limit ? limit : y < -limit ? -limit : y; }

#endif
