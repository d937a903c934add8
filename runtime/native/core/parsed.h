/* An artifact, once it is parsed. */
#ifndef BANDPATH_PARSED_H
#define BANDPATH_PARSED_H

#include "types.h"

/* Private: the schema's Features, Classes and Signal. */
typedef struct {
    const uint8_t *gains, *channels, *measures, *orders, *floors, *sections, *octaves;
    const uint8_t *sources, *rates, *lows, *highs, *aheads, *weights;
    uint32_t source_count, term_count, warm_up, lead;
    int rectify;
} bp_features;

typedef struct {
    const uint8_t *names, *sources, *rates, *aheads, *lows, *gains, *weights, *biases, *outputs;
    const uint8_t *taps, *delays, *scores, *constants, *templates, *centring, *longest;
    uint32_t count, term_count, unit_count, parts, tap_count, rows, shift, entry, outline, most_blocks;
    int is_confident;
    bp_real min_confidence;
} bp_classes;

typedef struct {
    const uint8_t *offset;
    uint32_t axes, block, baseline, recover, join, min_above, hold_off;
    int missing, envelope, slope, sign, trigger;
    bp_real scale, level_rest, clip;
    bp_features features;
    bp_classes classes;
} bp_signal;

enum { BP_NO_DECIDER, BP_RUNS, BP_LAGGED, BP_JOINED };

/* A checked artifact. Its bytes may lie in flash at any alignment, and must outlive it. */
typedef struct {
    uint32_t window;  /* the window that the artifact plans for, or the matrix's size */
    uint32_t paths;   /* the most paths in a layer that it plans for */
    bp_real mu;       /* its default, or negative for none */
    bp_real level;    /* the resting level */
    uint32_t axes;    /* the numbers in a raw sample */
    uint32_t lag;     /* the detector's, in blocks */
    uint32_t classes; /* how many kinds of event it tells apart, or 0 */

    /* The rest is private. See schema/bandpath.fbs. */
    int k, spacing, arc_size, stieltjes, states, min_lag, decider;
    int32_t max_nonzeros;
    const uint8_t *taps, *band, *scale, *arcs, *u, *v, *moves, *owed, *covers;
    bp_real theta, kappa, tube, slack, leak, decay;
    const uint8_t *ellipse;
    bp_signal signal;
} bp_model;

#endif
