/* The front end that an artifact's Signal table describes: see signal/chain.py and its stages. */
#include "loop.h"

#define WARM_UP 16 /* blocks over which the baseline is a plain mean */
#define HOLD 16    /* blocks for which it stands still after activity */

struct Baseline {
    Pair level;
    real threshold, recent;
    uint32_t seen, hold, frozen;
};

void bp_chain_lay_out(Arena *arena, Chain *c, const bp_signal *signal) {
    KEEP(c->signal, signal);
    const bp_signal *s = SIGNAL(c);
#ifndef BP_MINIMAL
    PLACE(c->offsets, arena, Pair, s->axes);
    for (uint32_t axis = 0; c->offsets && axis < s->axes; axis++) {
        double offset = s->offset ? read_f64(s->offset + 8 * axis) : 0;
        c->offsets[axis].coarse = (real)offset;
        c->offsets[axis].fine = (real)(offset - (double)c->offsets[axis].coarse);
    }
#endif
    if (s->baseline) PLACE(c->baseline, arena, Baseline, 1);
    if (!s->features.source_count) return;
    c->sources = bp_sources_lay_out(arena, s, RECALL(c->offsets, NULL));
    if (HAS_PARTS(s)) c->network = bp_network_lay_out(arena, s);
    else if (HAS_CLASSES(s)) c->classes = bp_classes_lay_out(arena, s);
    else c->features = bp_features_lay_out(arena, s);
}

/* A size has no sign for the scale to turn. */
HOT real gain_of(const bp_signal *s) {
    int is_size =
        !s->features.source_count && (s->axes > 1 || s->envelope == ENVELOPE_RMS || s->envelope == ENVELOPE_CHANGE);
    return s->classes.count ? 1 : is_size ? ABS(s->scale) : s->scale;
}

void bp_chain_set(Chain *c, real mu, real level, real level_rest) {
    real gain = gain_of(SIGNAL(c));
    c->centre.coarse = level / gain;
    c->centre.fine = gain > 0 ? level_rest : -level_rest;
    if (SIGNAL(c)->baseline) c->baseline->threshold = SQRT(mu);
}

static void forget(Baseline *b) {
    b->level.coarse = b->level.fine = b->recent = 0;
    b->seen = b->hold = b->frozen = 0;
}

static void start_block(Chain *c) {
    c->total = c->squares = 0;
    c->count = c->bad = 0;
}

void bp_chain_restart(Chain *c, int afresh) {
    const bp_signal *s = SIGNAL(c);
    start_block(c);
    c->held = c->last = c->before.coarse = NOT_A_NUMBER;
    c->drained = 0;
    if (s->baseline && afresh) forget(c->baseline);
    if (!s->features.source_count) return;
    bp_sources_restart(c->sources);
    if (HAS_PARTS(s)) bp_network_restart(c->network, afresh);
    else if (HAS_CLASSES(s)) bp_classes_restart(c->classes, afresh);
    else bp_features_restart(c->features, afresh);
}

/* A step too small for the coarse part to take stays in the fine one. */
static void move(Pair *level, real step) {
    real fine = level->fine + step, coarse = level->coarse + fine;
    level->fine = fine - (coarse - level->coarse);
    level->coarse = coarse;
}

static real above(Pair value, Pair level) { return value.coarse - level.coarse + (value.fine - level.fine); }

static real remove_baseline(Chain *c, Pair input) {
    const bp_signal *s = SIGNAL(c);
    Baseline *b = c->baseline;
    Pair *level = &b->level;
    real gain = gain_of(s);
    if (!b->seen) *level = input;
    real value = above(input, *level) * gain, sign = (real)s->sign;
    if (b->seen < WARM_UP) {
        real step = value / (real)++b->seen;
        move(level, step / gain);
        return value - step;
    }
    real step = clipped(value, 2 * b->threshold), recent = b->recent += (step - b->recent) / 4;
    if ((s->sign ? recent * sign : ABS(recent)) > (real)0.75 * b->threshold) b->hold = HOLD;
    if (b->hold) {
        b->hold--;
        if (++b->frozen == s->recover) forget(b);
    } else {
        b->frozen = 0;
        b->seen += b->seen < s->baseline;
        move(level, (value * sign < 0 ? value : step) / (real)MIN(b->seen, s->baseline) / gain);
    }
    return value;
}

HOT void add_to_block(Chain *c, real value, int envelope) {
    if (envelope == ENVELOPE_CHANGE) {
        real last = c->last;
        c->last = value;
        value = ABS(value - last);
    } else {
        if (c->count == c->bad) c->first = value;
        value -= c->first;
    }
    if (is_nan(value)) { /* NaN, here and below, marks what is missing */
        c->bad++;
        return;
    }
    c->total += value;
    if (envelope == ENVELOPE_RMS) c->squares += value * value;
}

static Pair end_block(Chain *c) {
    Pair value = {NOT_A_NUMBER, 0};
    uint32_t good = c->count - c->bad;
    real mean = good ? c->total / (real)good : 0;
    if (good && SIGNAL(c)->envelope == ENVELOPE_CHANGE) {
        value.coarse = mean;
    } else if (good) {
        real sign = SIGNAL(c)->envelope == ENVELOPE_RMS && c->first + mean < 0 ? -1 : 1;
        real size = ABS(c->first + mean), variance = c->squares / (real)good - mean * mean;
        value.coarse = sign * c->first;
        value.fine = sign * mean;
        if (SIGNAL(c)->envelope == ENVELOPE_RMS && variance > 0)
            value.fine += variance / (SQRT(size * size + variance) + size);
    }
    start_block(c);
    return value;
}

HOT int finish(Chain *c, Pair value, real *y) {
    const bp_signal *s = SIGNAL(c);
    if (s->slope) {
        Pair before = c->before;
        c->before = value;
        value.coarse -= before.coarse;
        value.fine -= before.fine;
    }
    if (is_nan(value.coarse)) *y = 0;
    else if (s->baseline && c->baseline->threshold > 0) *y = remove_baseline(c, value);
    else *y = above(value, c->centre) * gain_of(s);
    if (s->features.rectify && *y < 0) *y = 0;
    return 1;
}

/* Takes samples of one block, with NaN for what is missing. Returns whether that ends it, and gives a y. */
int bp_chain_push(Chain *c, const real *samples, size_t count, real *y) {
    const bp_signal *s = SIGNAL(c);
    Pair value = {0, 0};
    size_t axes = s->axes;
    int holds = s->missing == MISSING_HOLD, envelope = s->envelope;
    for (const real *end = samples + count * axes; samples < end; samples += axes) {
        value.coarse = samples[0] - OFFSET(c, 0).coarse - OFFSET(c, 0).fine;
        if (axes > 1) {
            real total = value.coarse * value.coarse;
            size_t axis = 1;
            do {
                real part = samples[axis] - OFFSET(c, axis).coarse - OFFSET(c, axis).fine;
                total += part * part;
            } while (++axis < axes);
            value.coarse = SQRT(total);
        }
        if (holds) value.coarse = c->held = is_nan(value.coarse) ? c->held : value.coarse;
        if (!envelope) return finish(c, value, y);
        add_to_block(c, value.coarse, envelope);
        c->count++;
    }
    return c->count == s->block && finish(c, end_block(c), y);
}

HOT int combine(Chain *c, const Pair *values, Y *y) {
    Pair sum;
    if (HAS_PARTS(SIGNAL(c))) return bp_network_push(c->network, values, c->centre.coarse, y);
    if (HAS_CLASSES(SIGNAL(c))) return bp_classes_push(c->classes, values, c->centre.coarse, y);
    return bp_features_push(c->features, values, &sum) && finish(c, sum, &y->value);
}

/* The same with features, for so many samples in the sources' chunk. */
int bp_chain_take(Chain *c, size_t count, Y *y) {
    int block = bp_sources_take(c->sources, count);
    return block != BLOCK_GOES_ON && combine(c, block == BLOCK_KNOWN ? c->sources->values : NULL, y);
}

/* Past the end, the features stay as they are. */
int bp_chain_drain(Chain *c, Y *y) {
    while (c->drained < SIGNAL(c)->features.lead) {
        c->drained++;
        if (combine(c, NULL, y)) return 1;
    }
    return 0;
}
