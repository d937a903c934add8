/* Measures each source, block by block: see signal/sources.py, meter.py and octaves.py. */
#include "loop.h"

enum { MEAN, ENERGY, RMS, LOG, DIFFERENCE, CHANGE = 8 };

typedef struct {
    real last, total, size;
    int32_t count; /* of this block's changes; the very first value has none */
    int odd;
} Octave;

/* The octaves of one axis. Sums count from the first sample, so they stay small. */
struct Pyramid {
    Octave *octaves;
    real origin, total;
    uint32_t axis, first, count, left;
    int started;
};

/* One channel of one source. That of a change reads an octave, and the others take the samples themselves. */
struct Channel {
    real origin, lift, total, gain;
    const real *sections;
    real *memory;
    const Octave *octave;
    uint8_t axis, source, order, measure, started;
};

HOT int has_axis(const bp_features *f, uint32_t source, uint32_t axis) {
    return read_u16(f->channels + 2 * source) >> axis & 1;
}

HOT uint32_t octave_of(const bp_features *f, uint32_t source) { return f->octaves ? f->octaves[source] : 0; }

static void lay_out_pyramids(Arena *arena, Sources *s) {
    const bp_features *f = &s->signal->features;
    s->pyramids = TAKE(arena, Pyramid, s->signal->axes);
    for (uint32_t axis = 0; axis < s->signal->axes; axis++) {
        uint32_t first = UINT32_MAX, last = 0;
        for (uint32_t i = 0; i < f->source_count; i++) {
            if (f->measures[i] != CHANGE || !has_axis(f, i, axis)) continue;
            first = MIN(first, octave_of(f, i));
            last = MAX(last, octave_of(f, i));
        }
        if (first > last) continue;
        Pyramid made = {TAKE(arena, Octave, (last + 1 - first)), 0, 0, axis, first, last + 1 - first, 0, 0};
        if (s->pyramids) s->pyramids[s->pyramid_count++] = made;
    }
}

void bp_sources_lay_out(Arena *arena, Sources *s, const bp_signal *signal, const Pair *offsets) {
    const bp_features *f = &signal->features;
    s->signal = signal;
    s->offsets = offsets;
    for (uint32_t i = 0; i < f->source_count; i++)
        for (uint32_t axis = 0; axis < signal->axes; axis++) s->channel_count += (uint32_t)has_axis(f, i, axis);
    Channel *c = s->channels = TAKE(arena, Channel, s->channel_count);
    s->values = TAKE(arena, Pair, f->source_count);
    s->chunk = TAKE(arena, real, MIN(signal->block, CHUNK) * signal->axes);
    s->last = TAKE(arena, real, signal->axes); /* after the chunk, so a step past its end stays inside */
    lay_out_pyramids(arena, s);
    for (uint32_t i = 0, at = 0; i < f->source_count; i++) {
        uint32_t order = f->orders[i];
        real *sections = TAKE(arena, real, 5 * order);
        for (uint32_t j = 0; c && j < 5 * order; j++) sections[j] = float_at(f->sections, at++);
        for (uint32_t axis = 0; axis < signal->axes; axis++) {
            if (!has_axis(f, i, axis)) continue;
            Channel made = {0, 0, 0, float_at(f->gains, axis), sections, TAKE(arena, real, 2 * order), NULL,
                            (uint8_t)axis, (uint8_t)i, (uint8_t)order, f->measures[i], 0};
            if (!c) continue;
            if (made.measure == CHANGE) {
                const Pyramid *p = s->pyramids;
                while (p->axis != axis) p++;
                made.octave = p->octaves + (octave_of(f, i) - p->first);
                made.gain = ABS(made.gain) / (real)(1 << octave_of(f, i));
            }
            *c++ = made;
        }
    }
}

void bp_sources_restart(Sources *s) {
    for (uint32_t i = 0; i < s->channel_count; i++) s->channels[i].started = 0;
    for (Pyramid *p = s->pyramids; p < s->pyramids + s->pyramid_count; p++) {
        p->total = 0;
        p->left = 1u << p->first;
        p->started = 0;
        for (uint32_t j = 0; j < p->count; j++) p->octaves[j] = (Octave){0, 0, 0, -1, 0};
    }
    s->left = s->signal->block;
    s->taken = 0;
    s->good = s->has_last = 0;
    s->warming = s->signal->features.warm_up;
}

static void climb(Pyramid *p, const real *at, const real *end, uint32_t axes) {
    if (!p->started) p->origin = *at;
    p->started = 1;
    real total = p->total, origin = p->origin;
    uint32_t left = p->left;
    for (; at < end; at += axes) {
        total += *at - origin;
        if (--left) continue;
        /* A sum goes on to the next octave each time that it completes a pair. */
        for (Octave *o = p->octaves; o < p->octaves + p->count; o++) {
            real before = o->last;
            if (o->count++ >= 0) o->total += ABS(total - before);
            o->last = total;
            if ((o->odd = !o->odd)) break;
            total += before;
        }
        total = 0;
        left = 1u << p->first;
    }
    p->total = total;
    p->left = left;
}

/* Filters count from the first sample, as if it had always been there. A plain mean does so in each block. */
static void start(Channel *c, real sample, real offset) {
    c->origin = c->measure & DIFFERENCE || c->order || c->measure == MEAN ? sample : offset;
    c->lift = c->measure & DIFFERENCE ? 0 : c->origin - offset;
    c->total = 0;
    c->started = 1;
    for (int j = 0; j < c->order; j++) {
        c->lift *= c->sections[5 * j + 2] / c->sections[5 * j + 4];
        c->memory[2 * j] = c->memory[2 * j + 1] = 0;
    }
}

static void filter(Channel *c, const real *at, const real *end, uint32_t axes) {
    real origin = c->origin, total = c->total, lift = c->lift;
    const real *last = c->sections + 5 * c->order;
    int measure = c->measure;
    for (; at < end; at += axes) {
        real value = *at - origin, *memory = c->memory;
        if (measure & DIFFERENCE) origin = *at;
        for (const real *s = c->sections; s < last; s += 5, memory += 2) {
            real out = s[0] * value + memory[0];
            memory[0] += memory[1] + s[1] * value - s[3] * out;
            memory[1] += s[2] * value - s[4] * out;
            value = out;
        }
        total += measure & LOG ? (value + lift) * (value + lift) : value;
    }
    c->origin = origin;
    c->total = total;
}

/* Puts the last good sample in place of each that is missing. Returns how many come before any good one. */
static uint32_t repeat_missing(Sources *s, uint32_t count) {
    uint32_t axes = s->signal->axes, skipped = 0;
    for (real *sample = s->chunk; count--; sample += axes) {
        real total = 0;
        for (uint32_t axis = 0; axis < axes; axis++) total += sample[axis];
        if (total == total) s->good = s->has_last = 1;
        if (!s->has_last) skipped++;
        for (uint32_t axis = 0; s->has_last && axis < axes; axis++)
            sample[axis] = s->last[axis] = total == total ? sample[axis] : s->last[axis];
    }
    return skipped;
}

/* Ends a block. Returns whether every source has a number. */
static int measure(Sources *s) {
    const bp_features *f = &s->signal->features;
    Channel *c = s->channels, *end = c + s->channel_count;
    real taken = (real)s->taken;
    int known = 1;
    for (Pyramid *p = s->pyramids; p < s->pyramids + s->pyramid_count; p++) {
        for (Octave *o = p->octaves; o < p->octaves + p->count; o++) {
            if (o->count <= 0) continue;
            o->size = o->total / (real)o->count;
            o->total = 0;
            o->count = 0;
        }
    }
    for (uint32_t i = 0; i < f->source_count; i++) {
        Channel *first = c;
        int kind = c->measure & (LOG | CHANGE);
        real coarse = 0, fine = 0;
        for (; c < end && c->source == i; c++) {
            if (kind == MEAN) coarse += c->gain * c->lift;
            fine += kind == CHANGE ? c->gain * c->octave->size : (kind ? c->gain * c->gain : c->gain) * c->total / taken;
            c->total = 0;
        }
        if (!(ABS(coarse + fine) < (real)1e30)) {
            known = 0;
            while (first < c) first++->started = 0;
        } else if (kind >= LOG) {
            fine = LN(fine + float_at(f->floors, i) + (real)1e-30);
        } else if (kind == RMS) {
            fine = SQRT(fine);
        }
        s->values[i] = (Pair){coarse, fine};
    }
    return known;
}

int bp_sources_take(Sources *s, uint32_t count) {
    uint32_t axes = s->signal->axes, skipped = s->signal->missing ? repeat_missing(s, count) : 0;
    const real *at = s->chunk + skipped * axes, *end = s->chunk + count * axes;
    if (at < end) {
        for (Pyramid *p = s->pyramids; p < s->pyramids + s->pyramid_count; p++) climb(p, at + p->axis, end, axes);
        for (Channel *c = s->channels; c < s->channels + s->channel_count; c++) {
            if (c->octave) continue;
            if (!c->started || !(s->taken || c->order || c->measure)) start(c, at[c->axis], s->offsets[c->axis].coarse);
            filter(c, at + c->axis, end, axes);
        }
    }
    s->taken += count - skipped;
    if ((s->left -= count)) return BLOCK_GOES_ON;
    int known = s->taken && measure(s) && !s->warming && (s->good || s->signal->missing != MISSING_ZERO);
    if (s->warming && s->taken) s->warming--;
    s->left = s->signal->block;
    s->taken = 0;
    s->good = 0;
    return known ? BLOCK_KNOWN : BLOCK_UNKNOWN;
}
