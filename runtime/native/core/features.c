/* The weighted sum of features: see signal/features.py and signal/source.py. */
#include "loop.h"

enum { MEAN, ENERGY, RMS, LOG, DIFFERENCE };

/* One channel of one source. */
typedef struct {
    real origin, lift, total, gain;
    const real *sections;
    real *memory;
    uint8_t axis, source, order, measure;
} Channel;

struct Features {
    const bp_signal *signal;
    const Pair *offsets;
    Channel *channels;
    Pair *values, *latest, *sums; /* for each source: this block's, and the last that was known */
    real *distances;              /* of each average from its source: small, so it never stalls in rounding */
    real last[MAX_AXES];
    uint32_t channel_count, waiting, draining, count, taken, warming, seen, started; /* started: a bit a source */
    int good, has_last;
};

HOT real float_at(const uint8_t *vector, uint32_t i) { return read_f32(vector + 4 * i); }

Features *bp_features_lay_out(Arena *arena, const bp_signal *signal, const Pair *offsets) {
    const bp_features *s = &signal->features;
    Features counting, *placed = TAKE(arena, Features, 1), *f = placed ? placed : &counting;
    memset(f, 0, sizeof *f);
    f->signal = signal;
    f->offsets = offsets;
    for (uint32_t i = 0; i < s->source_count; i++)
        for (uint32_t mask = read_u16(s->channels + 2 * i); mask; mask >>= 1) f->channel_count += mask & 1;
    Channel *c = f->channels = TAKE(arena, Channel, f->channel_count);
    f->values = TAKE(arena, Pair, s->source_count);
    f->latest = TAKE(arena, Pair, s->source_count);
    f->distances = TAKE(arena, real, s->term_count);
    f->sums = TAKE(arena, Pair, (s->lead + 1));
    for (uint32_t i = 0, at = 0; i < s->source_count; i++) {
        uint32_t order = s->orders[i];
        real *sections = TAKE(arena, real, 5 * order);
        for (uint32_t j = 0; placed && j < 5 * order; j++) sections[j] = float_at(s->sections, at++);
        for (uint32_t axis = 0; axis < signal->axes; axis++) {
            if (!(read_u16(s->channels + 2 * i) >> axis & 1)) continue;
            Channel made = {0, 0, 0, float_at(s->gains, axis), sections, TAKE(arena, real, 2 * order),
                            (uint8_t)axis, (uint8_t)i, (uint8_t)order, s->measures[i]};
            if (placed) *c++ = made;
        }
    }
    return placed;
}

void bp_features_restart(Features *f, int afresh) {
    if (afresh) {
        f->seen = 0;
        memset(f->distances, 0, f->signal->features.term_count * sizeof(real));
        memset(f->latest, 0, f->signal->features.source_count * sizeof(Pair));
    }
    f->waiting = f->draining = f->count = f->taken = f->started = 0;
    f->good = f->has_last = 0;
    f->warming = f->signal->features.warm_up;
}

/* Filters count from the first sample, as if it had always been there. A plain mean does so in each block. */
static void start(Channel *c, real sample, real offset) {
    c->origin = c->measure & DIFFERENCE || c->order || c->measure == MEAN ? sample : offset;
    c->lift = c->measure & DIFFERENCE ? 0 : c->origin - offset;
    c->total = 0;
    for (int j = 0; j < c->order; j++) {
        c->lift *= c->sections[5 * j + 2] / c->sections[5 * j + 4];
        c->memory[2 * j] = c->memory[2 * j + 1] = 0;
    }
}

static void take(Features *f, const real *sample) {
    for (Channel *c = f->channels; c < f->channels + f->channel_count; c++) {
        if (!(f->started >> c->source & 1) || !(f->taken || c->order || c->measure))
            start(c, sample[c->axis], f->offsets[c->axis].coarse);
        real value = sample[c->axis] - c->origin, *memory = c->memory;
        if (c->measure & DIFFERENCE) c->origin = sample[c->axis];
        for (const real *s = c->sections; s < c->sections + 5 * c->order; s += 5, memory += 2) {
            real out = s[0] * value + memory[0];
            memory[0] += memory[1] + s[1] * value - s[3] * out;
            memory[1] += s[2] * value - s[4] * out;
            value = out;
        }
        c->total += c->measure & LOG ? (value + c->lift) * (value + c->lift) : value;
    }
    f->started = UINT32_MAX;
    f->taken++;
}

/* Ends the sources' block. Returns whether all have a number. */
static int close_sources(Features *f) {
    const bp_features *s = &f->signal->features;
    for (uint32_t i = 0; i < s->source_count; i++) f->values[i].coarse = f->values[i].fine = 0;
    for (Channel *c = f->channels; c < f->channels + f->channel_count; c++) {
        if (!(c->measure & LOG)) f->values[c->source].coarse += c->gain * c->lift;
        f->values[c->source].fine += (c->measure & LOG ? c->gain * c->gain : c->gain) * c->total / (real)f->taken;
        c->total = 0;
    }
    for (uint32_t i = 0; i < s->source_count; i++) {
        real *value = &f->values[i].fine;
        if (!(ABS(f->values[i].coarse + *value) < (real)1e30)) f->started &= ~((uint32_t)1 << i);
        else if ((s->measures[i] & LOG) == LOG) *value = LN(*value + float_at(s->floors, i) + (real)1e-30);
        else if ((s->measures[i] & LOG) == RMS) *value = SQRT(*value);
    }
    return f->started == UINT32_MAX;
}

static int add(Features *f, int known, Pair *sum) {
    const bp_features *s = &f->signal->features;
    f->sums[f->waiting++] = (Pair){known ? 0 : NOT_A_NUMBER, 0};
    for (uint32_t j = 0; j < s->term_count; j++) {
        uint32_t ahead = read_u16(s->aheads + 2 * j);
        if (ahead >= f->waiting) continue;
        real low = float_at(s->lows, j), high = float_at(s->highs, j), weight = float_at(s->weights, j);
        Pair value = f->latest[s->sources[j]], *total = &f->sums[f->waiting - 1 - ahead];
        value.fine += f->distances[j];
        if (value.coarse + value.fine < low) value.fine = low;
        else if (value.coarse + value.fine > high) value.fine = high;
        else total->coarse += weight * value.coarse;
        total->fine += weight * value.fine;
    }
    if (f->waiting <= s->lead) return 0;
    *sum = f->sums[0];
    f->waiting--;
    for (uint32_t i = 0; i < f->waiting; i++) f->sums[i] = f->sums[i + 1];
    return 1;
}

int bp_features_push(Features *f, const real *sample, Pair *sum) {
    const bp_signal *signal = f->signal;
    const bp_features *s = &signal->features;
    if (signal->missing) { /* a missing sample repeats the last good one */
        real total = 0;
        for (uint32_t axis = 0; axis < signal->axes; axis++) total += sample[axis];
        for (uint32_t axis = 0; total == total && axis < signal->axes; axis++) f->last[axis] = sample[axis];
        if (total == total) f->good = f->has_last = 1;
        if (f->has_last) take(f, f->last);
    } else {
        take(f, sample);
    }
    if (++f->count < signal->block) return 0;
    int known = f->taken && close_sources(f) && !f->warming && (f->good || signal->missing != MISSING_ZERO);
    if (known) {
        f->seen += f->seen < 1000000;
        real early = 1 / (real)f->seen;
        for (uint32_t j = 0; j < s->term_count; j++) {
            Pair now = f->values[s->sources[j]], before = f->latest[s->sources[j]];
            real distance = f->distances[j] + (before.fine - now.fine) + (before.coarse - now.coarse);
            f->distances[j] = distance - distance * MAX(float_at(s->rates, j), early);
        }
        for (uint32_t i = 0; i < s->source_count; i++) f->latest[i] = f->values[i];
    }
    f->warming -= f->warming && f->taken;
    f->count = f->taken = 0;
    f->good = 0;
    return add(f, known, sum);
}

int bp_features_drain(Features *f, Pair *sum) {
    while (f->draining < f->signal->features.lead) {
        f->draining++;
        if (add(f, 0, sum)) return 1;
    }
    return 0;
}
