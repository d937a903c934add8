/* Measures each source, block by block: see signal/sources.py, meter.py and octaves.py. */
#include "loop.h"

/* The schema's Measure. DIFFERENCE is a bit that is added, and `measure & LOG` is 0 only for those that square nothing.
 */
enum { MEAN, ENERGY, RMS, LOG, DIFFERENCE, CHANGE = 8 };
#define MOVE_EVERY 8 /* blocks */

typedef struct {
    real last, total, size;
    int32_t count; /* of this block's changes; the very first value has none */
    int odd;
} Octave;

/* The octaves of one axis. Sums count from a recent sample, so they stay small. */
struct Pyramid {
    Octave *octaves;
    real origin, total;
    unsigned left;
    uint8_t axis, first, count, started;
};

/* One channel of one source. That of a change reads an octave, and the others take the samples themselves. */
struct Channel {
    real origin, lift, total, gain;
    const real *sections;
    real *memory;
    const Octave *octave;
    uint8_t axis, source, order, measure, started;
};

static inline int has_axis(const bp_features *f, size_t source, size_t axis) {
    return u16_at(f->channels, source) >> axis & 1;
}
static inline int octave_of(const bp_features *f, size_t source) {
    return f->octaves ? byte_at(f->octaves, source) : 0;
}

/* Returns the pyramid of an axis, without its octaves. It has none if no change reads that axis. */
static Pyramid pyramid_of(const bp_features *f, size_t axis) {
    int first = 255, end = 0;
    for (size_t i = 0; i < f->source_count; i++) {
        if (byte_at(f->measures, i) != CHANGE || !has_axis(f, i, axis)) continue;
        int octave = octave_of(f, i);
        first = MIN(first, octave);
        end = MAX(end, octave + 1);
    }
    Pyramid made = {NULL, 0, 0, 0, (uint8_t)axis, (uint8_t)first, (uint8_t)(end ? end - first : 0), 0};
    return made;
}

static void make_pyramids(Sources *s, Octave *octaves) {
    Pyramid *p = s->pyramids;
    for (size_t axis = 0; axis < SIGNAL(s)->axes; axis++) {
        Pyramid made = pyramid_of(&SIGNAL(s)->features, axis);
        made.octaves = octaves;
        octaves += made.count;
        if (made.count) *p++ = made;
    }
}

static void make_channels(Sources *s, const real *sections, real *memory) {
    const bp_features *f = &SIGNAL(s)->features;
    Channel *c = s->channels;
    for (size_t i = 0; i < f->source_count; i++) {
        uint8_t order = USES(sections) ? byte_at(f->orders, i) : 0;
        for (size_t axis = 0; axis < SIGNAL(s)->axes; axis++) {
            if (!has_axis(f, i, axis)) continue;
            c->origin = c->lift = c->total = 0;
            c->gain = float_at(f->gains, axis);
            c->sections = sections;
            c->memory = memory;
            c->octave = NULL;
            c->axis = (uint8_t)axis;
            c->source = (uint8_t)i;
            c->order = order;
            c->measure = byte_at(f->measures, i);
            if (USES(pyramids) && c->measure == CHANGE) {
                const Pyramid *p = s->pyramids;
                while (p->axis != axis) p++;
                c->octave = p->octaves + (octave_of(f, i) - p->first);
                c->gain = ABS(c->gain) / (real)(1 << octave_of(f, i));
            }
            memory += 2 * order;
            c++;
        }
        sections += 5 * order;
    }
}

#ifndef BP_MINIMAL
/* How many of each part the sources have. A memory is that of one section in one channel. */
typedef struct {
    int channels, pyramids, octaves, sections, memories;
} Parts;

static Parts parts_of(const bp_signal *signal) {
    const bp_features *f = &signal->features;
    Parts parts = {0, 0, 0, 0, 0};
    for (size_t i = 0; i < f->source_count; i++) parts.sections += f->orders[i];
    for (size_t axis = 0; axis < signal->axes; axis++) {
        int octaves = pyramid_of(f, axis).count;
        parts.octaves += octaves;
        parts.pyramids += octaves > 0;
        for (size_t i = 0; i < f->source_count; i++) {
            parts.channels += has_axis(f, i, axis);
            parts.memories += has_axis(f, i, axis) * f->orders[i];
        }
    }
    return parts;
}
#endif

Sources *bp_sources_lay_out(Arena *arena, const bp_signal *signal, const Pair *offsets) {
    Sources counting, *placed;
    PLACE(placed, arena, Sources, 1);
    Sources *s = placed ? placed : &counting;
    KEEP(s->signal, signal);
    KEEP(s->offsets, offsets);
#ifdef BP_MINIMAL
    const real *sections = (const real *)(const void *)SIGNAL(s)->features.sections;
#else
    Parts parts = parts_of(signal);
    real *sections = TAKE(arena, real, 5 * parts.sections); /* aligned, they are quicker to read */
    for (int j = 0; sections && j < 5 * parts.sections; j++)
        sections[j] = float_at(signal->features.sections, (size_t)j);
    s->channel_count = parts.channels;
    s->pyramid_count = parts.pyramids;
#endif
    Octave *octaves;
    real *memory;
    PLACE(s->channels, arena, Channel, FIXED(channels, parts.channels));
    PLACE(s->pyramids, arena, Pyramid, FIXED(pyramids, parts.pyramids));
    PLACE(octaves, arena, Octave, FIXED(octaves, parts.octaves));
    PLACE(memory, arena, real, 2 * FIXED(memories, parts.memories));
    PLACE(s->values, arena, Pair, FIXED(sources, signal->features.source_count));
    /* The last good sample lies after the chunk, so that a step past the chunk's end stays inside. */
    PLACE(s->chunk, arena, real, (FIXED(chunk, MIN(signal->block, CHUNK)) + 1) * FIXED(axes, signal->axes));
    if (!placed) return NULL;
    s->last = s->chunk + FIXED(chunk, MIN(signal->block, CHUNK)) * SIGNAL(s)->axes;
    if (USES(pyramids)) make_pyramids(s, octaves);
    make_channels(s, sections, memory);
    return placed;
}

HOT Channel *end_of_channels(const Sources *s) { return s->channels + FIXED(channels, s->channel_count); }
HOT Pyramid *end_of_pyramids(const Sources *s) { return s->pyramids + FIXED(pyramids, s->pyramid_count); }

void bp_sources_restart(Sources *s) {
    for (Channel *c = s->channels; c < end_of_channels(s); c++) c->started = 0;
    for (Pyramid *p = s->pyramids; p < end_of_pyramids(s); p++) {
        p->total = 0;
        p->left = 1u << p->first;
        p->started = 0;
        for (int j = 0; j < p->count; j++) p->octaves[j] = (Octave){0, 0, 0, -1, 0};
    }
    s->left = SIGNAL(s)->block;
    s->taken = 0;
    s->age = s->good = s->has_last = 0;
    s->warming = SIGNAL(s)->features.warm_up;
}

/* Feeds one axis of a chunk to its octaves. Each passes the sums of its pairs on to the next. */
static void climb(Pyramid *p, const real *at, const real *end, size_t axes) {
    if (!p->started) p->origin = *at;
    p->started = 1;
    real room[CHUNK + 1], *sums = room + 1, *stop = sums, total = p->total, origin = p->origin;
    unsigned left = p->left, step = 1u << p->first;
    do {
        total += *at - origin;
        if (--left) continue;
        *stop++ = total;
        total = 0;
        left = step;
    } while ((at += axes) < end);
    p->total = total;
    p->left = left;
    for (Octave *o = p->octaves, *slowest = o + p->count - 1; sums < stop; o++) {
        real last = o->count < 0 ? *sums : o->last, changes = o->total;
        const real *sum = sums;
        *room = o->last;
        do {
            changes += ABS(*sum - last);
            last = *sum++;
        } while (sum < stop);
        o->count += (int32_t)(stop - sums);
        o->total = changes;
        o->last = last;
        if (o == slowest) break;
        const real *pairs_end = stop - 1;
        sum = sums - o->odd;
        for (stop = sums; sum < pairs_end; sum += 2) *stop++ = sum[0] + sum[1];
        o->odd = sum == pairs_end;
    }
}

/* Counts a pyramid's sums from another sample. */
static void move_pyramid(Pyramid *p, real sample) {
    real shift = sample - p->origin;
    p->origin = sample;
    p->total -= shift * (real)((1u << p->first) - p->left);
    shift *= (real)(1u << p->first);
    for (Octave *o = p->octaves; o < p->octaves + p->count; o++, shift *= 2) o->last -= shift;
}

/* Filters count from the first sample, as if it had always been there. A plain mean does so in each block. */
static void start(Channel *c, real sample, real offset) {
    c->origin = c->measure & DIFFERENCE || c->order || c->measure == MEAN ? sample : offset;
    c->lift = c->measure & DIFFERENCE ? 0 : c->origin - offset;
    c->total = 0;
    c->started = 1;
    for (int j = 0; USES(sections) && j < c->order; j++) {
        c->lift *= SECTION(c->sections, 5 * j + 2) / SECTION(c->sections, 5 * j + 4);
        c->memory[2 * j] = c->memory[2 * j + 1] = 0;
    }
}

/* Counts a filtered channel from another sample. Its memories lose what a steady input of the difference gives. */
static void move_channel(Channel *c, real sample, real offset) {
    real shift = sample - c->origin, *memory = c->memory;
    c->origin = sample;
    c->lift = sample - offset;
    for (const real *s = c->sections; s < c->sections + 5 * c->order; s += 5, memory += 2) {
        real gain = SECTION(s, 2) / SECTION(s, 4), out = shift * gain;
        memory[0] -= out - SECTION(s, 0) * shift;
        memory[1] -= SECTION(s, 3) * out - SECTION(s, 1) * shift;
        c->lift *= gain;
        shift = out;
    }
}

/* Adds a chunk to the total of a channel that has no filter. */
static void add_up(Channel *c, const real *at, const real *end, size_t axes) {
    real origin = c->origin, total = c->total;
    int measure = c->measure;
    do {
        real value = *at - origin;
        if (measure & DIFFERENCE) origin = *at;
        total += measure & LOG ? value * value : value;
    } while ((at += axes) < end);
    c->origin = origin;
    c->total = total;
}

/* The same through biquads: each has five coefficients and two memories. The last one's stay in registers. */
static void filter(Channel *c, const real *at, const real *end, size_t axes) {
    const real *first = c->sections, *last = first + 5 * (c->order - 1);
    real *kept = c->memory + 2 * (c->order - 1), s1 = kept[0], s2 = kept[1];
    real b0 = SECTION(last, 0), b1 = SECTION(last, 1), b2 = SECTION(last, 2), a1 = SECTION(last, 3),
         a2 = SECTION(last, 4);
    real origin = c->origin, total = c->total, lift = c->lift;
    int measure = c->measure;
    do {
        real value = *at - origin, *memory = c->memory;
        if (measure & DIFFERENCE) origin = *at;
        for (const real *s = first; s < last; s += 5, memory += 2) {
            real out = SECTION(s, 0) * value + memory[0];
            memory[0] += memory[1] + SECTION(s, 1) * value - SECTION(s, 3) * out;
            memory[1] += SECTION(s, 2) * value - SECTION(s, 4) * out;
            value = out;
        }
        real out = b0 * value + s1;
        s1 += s2 + b1 * value - a1 * out;
        s2 += b2 * value - a2 * out;
        total += measure & LOG ? (out + lift) * (out + lift) : out;
    } while ((at += axes) < end);
    kept[0] = s1;
    kept[1] = s2;
    c->origin = origin;
    c->total = total;
}

/* Puts the last good sample in place of each that is missing. Returns how many come before any good one. */
static size_t repeat_missing(Sources *s, size_t count) {
    size_t axes = SIGNAL(s)->axes, skipped = 0;
    for (real *sample = s->chunk; count--; sample += axes) {
        real total = 0;
        for (size_t axis = 0; axis < axes; axis++) total += sample[axis];
        int is_missing = is_nan(total);
        if (!is_missing) s->good = s->has_last = 1;
        if (!s->has_last) skipped++;
        for (size_t axis = 0; s->has_last && axis < axes; axis++)
            sample[axis] = s->last[axis] = is_missing ? s->last[axis] : sample[axis];
    }
    return skipped;
}

/* Ends a block. Returns whether every source has a number. */
static int measure(Sources *s) {
    const bp_features *f = &SIGNAL(s)->features;
    Channel *c = s->channels, *end = end_of_channels(s);
    real taken = (real)s->taken;
    int known = 1;
    for (Pyramid *p = s->pyramids; p < end_of_pyramids(s); p++) {
        for (Octave *o = p->octaves; o < p->octaves + p->count; o++) {
            if (o->count <= 0) continue;
            o->size = o->total / (real)o->count;
            o->total = 0;
            o->count = 0;
        }
    }
    for (size_t i = 0; i < f->source_count; i++) {
        Channel *first = c;
        int kind = c->measure & (LOG | CHANGE);
        real coarse = 0, fine = 0;
        for (; c < end && c->source == i; c++) {
            if (USES(meters) && kind == MEAN) coarse += c->gain * c->lift;
            if (USES(pyramids) && kind == CHANGE) fine += c->gain * c->octave->size;
            else if (USES(meters)) fine += (kind ? c->gain * c->gain : c->gain) * c->total / taken;
            c->total = 0;
        }
        if (!IS_WITHIN(coarse + fine, (real)1e30)) {
            known = 0;
            while (first < c) first++->started = 0;
        } else if (USES(logs) && kind >= LOG) {
            fine = LN(fine + float_at(f->floors, i) + (real)1e-30);
        } else if (USES(roots) && kind == RMS) {
            fine = SQRT(fine);
        }
        s->values[i] = (Pair){coarse, fine};
    }
    return known;
}

int bp_sources_take(Sources *s, size_t count) {
    size_t axes = SIGNAL(s)->axes, skipped = SIGNAL(s)->missing ? repeat_missing(s, count) : 0;
    const real *at = s->chunk + skipped * axes, *end = s->chunk + count * axes;
    if (at < end) {
        /* The first sample may have been far off, and numbers that count from it would then lose their last bits. */
        int moves = !s->taken && !(++s->age % MOVE_EVERY);
        for (Pyramid *p = s->pyramids, *stop = end_of_pyramids(s); p < stop; p++) {
            if (moves && p->started) move_pyramid(p, at[p->axis]);
            climb(p, at + p->axis, end, axes);
        }
        for (Channel *c = s->channels, *stop = end_of_channels(s); USES(meters) && c < stop; c++) {
            if (c->octave) continue;
            if (!c->started || !(s->taken || c->order || c->measure)) start(c, at[c->axis], OFFSET(s, c->axis).coarse);
            if (!USES(sections) || !c->order) {
                add_up(c, at + c->axis, end, axes);
                continue;
            }
            if (moves && !(c->measure & DIFFERENCE)) move_channel(c, at[c->axis], OFFSET(s, c->axis).coarse);
            filter(c, at + c->axis, end, axes);
        }
    }
    s->taken += (uint32_t)(count - skipped);
    if ((s->left -= (uint32_t)count)) return BLOCK_GOES_ON;
    int known = s->taken && measure(s) && !s->warming && (s->good || SIGNAL(s)->missing != MISSING_ZERO);
    if (s->warming && s->taken) s->warming--;
    s->left = SIGNAL(s)->block;
    s->taken = 0;
    s->good = 0;
    return known ? BLOCK_KNOWN : BLOCK_UNKNOWN;
}
