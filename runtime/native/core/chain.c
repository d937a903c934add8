/* The front end that an artifact's Signal table describes: see signal/chain.py and its stages. */
#include "loop.h"

#define WARM_UP 16
#define HOLD 16

void bp_chain_lay_out(Arena *arena, Chain *c, const bp_signal *signal) {
    c->signal = signal;
    c->offsets = TAKE(arena, Pair, signal->axes);
    for (uint32_t axis = 0; c->offsets && axis < signal->axes; axis++) {
        double offset = signal->offset ? read_f64(signal->offset + 8 * axis) : 0;
        c->offsets[axis].coarse = (real)offset;
        c->offsets[axis].fine = (real)(offset - (double)c->offsets[axis].coarse);
    }
    if (!signal->features.source_count) return;
    bp_sources_lay_out(arena, &c->sources, signal, c->offsets);
    if (signal->classes.count) c->classes = bp_classes_lay_out(arena, signal);
    else c->features = bp_features_lay_out(arena, &signal->features);
}

void bp_chain_set(Chain *c, real mu, real level, real level_rest) {
    const bp_signal *s = c->signal;
    int is_signed = c->features || (s->axes == 1 && (s->envelope == ENVELOPE_NONE || s->envelope == ENVELOPE_MEAN));
    c->gain = c->classes ? 1 : is_signed ? s->scale : ABS(s->scale);
    c->centre.coarse = level / c->gain;
    c->centre.fine = c->gain > 0 ? level_rest : -level_rest;
    c->threshold = SQRT(mu);
}

static void start_block(Chain *c) {
    c->total = c->squares = 0;
    c->count = c->good = 0;
}

void bp_chain_restart(Chain *c, int afresh) {
    start_block(c);
    c->held = c->last = c->before.coarse = NOT_A_NUMBER;
    c->drained = 0;
    if (c->sources.signal) bp_sources_restart(&c->sources);
    if (c->features) bp_features_restart(c->features, afresh);
    if (c->classes) bp_classes_restart(c->classes, afresh);
    if (afresh) memset(&c->baseline, 0, sizeof c->baseline);
}

/* A step too small for the coarse part to take stays in the fine one. */
static void move(Pair *level, real step) {
    real fine = level->fine + step, coarse = level->coarse + fine;
    level->fine = fine - (coarse - level->coarse);
    level->coarse = coarse;
}

static real above(Pair value, Pair level) { return value.coarse - level.coarse + (value.fine - level.fine); }

static real remove_baseline(Chain *c, Pair input) {
    const bp_signal *s = c->signal;
    Pair *level = &c->baseline.level;
    if (!c->baseline.seen) *level = input;
    real value = above(input, *level) * c->gain, sign = (real)s->sign;
    if (c->baseline.seen < WARM_UP) {
        real step = value / (real)++c->baseline.seen;
        move(level, step / c->gain);
        return value - step;
    }
    real step = clipped(value, 2 * c->threshold), recent = c->baseline.recent += (step - c->baseline.recent) / 4;
    if ((s->sign ? recent * sign : ABS(recent)) > (real)0.75 * c->threshold) c->baseline.hold = HOLD;
    if (c->baseline.hold) {
        c->baseline.hold--;
        if (++c->baseline.frozen == s->recover) memset(&c->baseline, 0, sizeof c->baseline);
    } else {
        c->baseline.frozen = 0;
        c->baseline.seen += c->baseline.seen < s->baseline;
        move(level, (value * sign < 0 ? value : step) / (real)MIN(c->baseline.seen, s->baseline) / c->gain);
    }
    return value;
}

HOT void add_to_block(Chain *c, real value) {
    if (c->signal->envelope == ENVELOPE_CHANGE) {
        real last = c->last;
        c->last = value;
        value = ABS(value - last);
    } else {
        if (!c->good) c->first = value;
        value -= c->first;
    }
    if (value != value) return;
    c->total += value;
    c->squares += value * value;
    c->good++;
}

static Pair end_block(Chain *c) {
    Pair value = {NOT_A_NUMBER, 0};
    real mean = c->good ? c->total / (real)c->good : 0;
    if (c->good && c->signal->envelope == ENVELOPE_CHANGE) {
        value.coarse = mean;
    } else if (c->good) {
        real sign = c->signal->envelope == ENVELOPE_RMS && c->first + mean < 0 ? -1 : 1;
        real size = ABS(c->first + mean), variance = c->squares / (real)c->good - mean * mean;
        value.coarse = sign * c->first;
        value.fine = sign * mean;
        if (c->signal->envelope == ENVELOPE_RMS && variance > 0)
            value.fine += variance / (SQRT(size * size + variance) + size);
    }
    start_block(c);
    return value;
}

HOT int finish(Chain *c, Pair value, real *y) {
    const bp_signal *s = c->signal;
    if (s->slope) {
        Pair before = c->before;
        c->before = value;
        value.coarse -= before.coarse;
        value.fine -= before.fine;
    }
    if (value.coarse != value.coarse) *y = 0;
    else if (s->baseline && c->threshold > 0) *y = remove_baseline(c, value);
    else *y = above(value, c->centre) * c->gain;
    if (s->features.rectify && *y < 0) *y = 0;
    return 1;
}

/* Takes a sample, with NaN for what is missing. Returns whether that ends a block, and gives a y. */
int bp_chain_push(Chain *c, const real *sample, real *y) {
    const bp_signal *s = c->signal;
    Pair value = {sample[0] - c->offsets[0].coarse - c->offsets[0].fine, 0};
    if (s->axes > 1) {
        real total = value.coarse * value.coarse;
        for (uint32_t axis = 1; axis < s->axes; axis++) {
            real part = sample[axis] - c->offsets[axis].coarse - c->offsets[axis].fine;
            total += part * part;
        }
        value.coarse = total == total ? SQRT(total) : total;
    }
    if (s->missing == MISSING_HOLD) value.coarse = c->held = value.coarse == value.coarse ? value.coarse : c->held;
    if (s->envelope) {
        add_to_block(c, value.coarse);
        if (++c->count < s->block) return 0;
        value = end_block(c);
    }
    return finish(c, value, y);
}

HOT int weigh(Chain *c, const Pair *values, real *y) {
    Pair sum;
    if (c->classes) return bp_classes_push(c->classes, values, c->centre.coarse, y);
    return bp_features_push(c->features, values, &sum) && finish(c, sum, y);
}

/* The same with features, for so many samples in the sources' chunk. */
int bp_chain_take(Chain *c, uint32_t count, real *y) {
    int block = bp_sources_take(&c->sources, count);
    return block != BLOCK_GOES_ON && weigh(c, block == BLOCK_KNOWN ? c->sources.values : NULL, y);
}

/* Past the end, the features stay as they are. */
int bp_chain_drain(Chain *c, real *y) {
    while (c->drained < c->signal->features.lead) {
        c->drained++;
        if (weigh(c, NULL, y)) return 1;
    }
    return 0;
}
