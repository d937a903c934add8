/* From the sources to a y for each part of each class, in whole numbers: see signal/network.py. */
#include "loop.h"

#if defined(__ARM_FEATURE_SIMD32) && !defined(__ARM_BIG_ENDIAN) && (defined(__clang__) || __GNUC__ >= 10)
#include <arm_acle.h>
#define PACKED 1
#else
#define PACKED 0
#endif

#define UNIT_SHIFT 4
#define LARGEST_UNIT 32767

/* Four inputs of a layer. The packed multiply-add takes the first and third together, then the others. */
typedef union {
    int16_t one[4];
    int32_t two[2];
} Four;

struct Network {
    KEPT(const bp_signal *signal;)
    real *averages;
    uint8_t *ring; /* a row for each block, which ends with whether that block is known */
    Four *inputs, *units;
    size_t head, waiting;
    uint32_t seen;
    int is_empty;
};

HOT size_t width_of(const bp_classes *s) { return s->term_count + 1; }
HOT int16_t *input_at(Four *inputs, size_t i) { return inputs[i / 4].one + (PACKED ? (i & 1) * 2 + (i >> 1 & 1) : i & 3); }

Network *bp_network_lay_out(Arena *arena, const bp_signal *signal) {
    Network counting, *placed;
    PLACE(placed, arena, Network, 1);
    Network *n = placed ? placed : &counting;
    KEEP(n->signal, signal);
    n->head = 0;
    PLACE(n->averages, arena, real, FIXED(terms, signal->classes.term_count));
    PLACE(n->ring, arena, uint8_t, (FIXED(terms, signal->classes.term_count) + 1) * FIXED(rows, signal->classes.rows));
    PLACE(n->inputs, arena, Four, (FIXED(taps, signal->classes.tap_count) + 3) / 4);
    PLACE(n->units, arena, Four, (FIXED(units, signal->classes.unit_count) + 3) / 4);
    return placed;
}

void bp_network_restart(Network *n, int afresh) {
    n->waiting = SIGNAL(n)->features.lead;
    n->is_empty = 1;
    if (!afresh) return;
    n->seen = 0;
    memset(n->averages, 0, SIGNAL(n)->classes.term_count * sizeof(real));
}

HOT int32_t dot(Four *inputs, const uint8_t *weights, size_t count, int32_t total) {
    size_t i = 0;
#if PACKED
    for (const Four *four = inputs, *end = inputs + count / 4; four < end; four++, i += 4) {
        uint32_t bytes = read_word(weights + i);
        total = __smlad(four->two[0], __sxtb16((int32_t)bytes), total);
        total = __smlad(four->two[1], __sxtb16((int32_t)(bytes >> 8)), total);
    }
#endif
    for (; i < count; i++) total += (int32_t)*input_at(inputs, i) * (int8_t)byte_at(weights, i);
    return total;
}

HOT int32_t steps_of(real y) { return (int32_t)(clipped(y, 4096) * Y_ONE + (y > 0 ? (real)0.5 : (real)-0.5)); }

/* A negative number is shifted as Python does it, which C leaves open. */
HOT int32_t shifted(int32_t value, uint32_t shift) { return value < 0 ? ~(~value >> shift) : value >> shift; }

static void score_parts(Network *n, real level, Y *ys) {
    const bp_classes *s = &SIGNAL(n)->classes;
    size_t width = width_of(s), outputs = s->count * s->parts;
    for (size_t j = 0; j < s->tap_count; j++) {
        size_t back = byte_at(s->delays, j) * width;
        *input_at(n->inputs, j) = n->ring[(back > n->head ? n->head + s->rows * width : n->head) - back + byte_at(s->taps, j)];
    }
    for (size_t j = 0; j < s->unit_count; j++) {
        int32_t total = dot(n->inputs, s->weights + j * s->tap_count, s->tap_count, (int32_t)u32_at(s->biases, j));
        *input_at(n->units, j) = (int16_t)(total > 0 ? MIN(total >> UNIT_SHIFT, LARGEST_UNIT) : 0);
    }
    int32_t best = 0;
    for (size_t j = 0; j < outputs; j++) {
        int32_t total = dot(n->units, s->scores + j * s->unit_count, s->unit_count, (int32_t)u32_at(s->constants, j));
        ys[j].steps = shifted(total, s->shift);
        best = MAX(best, ys[j].steps);
    }
    /* Nothing counts as further below the best than the clip, be it a part or the background's 0. */
    int32_t floor = best - steps_of(SIGNAL(n)->clip), rest = Y_ONE - steps_of(level) - MAX(floor, 0);
    for (size_t j = 0; j < outputs; j++) ys[j].steps = rest + MAX(ys[j].steps, floor);
}

static void average(Network *n, const Pair *values, uint8_t *row) {
    const bp_classes *s = &SIGNAL(n)->classes;
    if (n->seen < 1000000) n->seen++;
    real early = 1 / (real)n->seen; /* an average is a plain mean until it has seen enough */
    for (size_t j = 0; j < s->term_count; j++) {
        const Pair *source = values + byte_at(s->sources, j);
        real rate = float_at(s->rates, j), value = source->coarse + source->fine;
        if (rate < 1) value = n->averages[j] += (value - n->averages[j]) * MAX(rate, early);
        real step = (value - float_at(s->lows, j)) * float_at(s->gains, j);
        row[j] = step >= 255 ? 255 : step > 0 ? (uint8_t)step : 0;
    }
}

int bp_network_push(Network *n, const Pair *values, real level, Y *ys) {
    const bp_classes *s = &SIGNAL(n)->classes;
    size_t width = width_of(s), size = s->rows * width, back = SIGNAL(n)->features.lead * width;
    const uint8_t *from = n->ring + n->head;
    n->head = n->head + width < size ? n->head + width : 0;
    uint8_t *row = n->ring + n->head;
    if (values) average(n, values, row);
    for (size_t j = 0; !values && j < s->term_count; j++) row[j] = from[j];
    row[s->term_count] = values != NULL;
    if (values && n->is_empty) { /* as if the first block had always been there */
        n->is_empty = 0;
        for (uint8_t *other = n->ring; other < n->ring + size; other += width)
            for (size_t j = 0; j < s->term_count; j++) other[j] = row[j];
    }
    if (n->waiting) {
        n->waiting--;
        return 0;
    }
    if (n->ring[(back > n->head ? n->head + size : n->head) - back + s->term_count]) score_parts(n, level, ys);
    else memset(ys, 0, s->count * s->parts * sizeof *ys);
    return 1;
}
