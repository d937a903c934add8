/* From the sources to a y for each part of each class, in whole numbers: see signal/network.py. */
#include "loop.h"

/* The packed multiply-add of a Cortex-M4 and its kin. The compilers of some Arduino cores lack it in arm_acle.h. */
#if defined(__GNUC__) && defined(__ARM_FEATURE_SIMD32) && defined(__ARM_FEATURE_UNALIGNED) && !defined(__ARM_BIG_ENDIAN)
#define PACKED 1
#else
#define PACKED 0
#endif

#define UNIT_SHIFT 4
#define LARGEST_UNIT 32767

/* Four inputs of a layer. The packed multiply-add takes even and odd ones apart, so there the middle two swap. */
typedef union {
    int16_t one[4];
    int32_t two[2];
} Four;

struct Network {
    KEPT(const bp_signal *signal;)
    real *averages;
    uint8_t *ring; /* a row for each block, which ends with whether that block is known */
    Four *inputs;  /* of either layer */
    size_t head, waiting;
    uint32_t seen;
    int is_empty;
};

HOT size_t width_of(const bp_classes *s) { return s->term_count + 1; }
TINY int16_t *input_at(Four *inputs, size_t i) {
    return inputs[i / 4].one + (PACKED ? (i & 1) << 1 | (i & 2) >> 1 : i & 3);
}

Network *bp_network_lay_out(Arena *arena, const bp_signal *signal) {
    Network counting, *placed;
    PLACE(placed, arena, Network, 1);
    Network *n = placed ? placed : &counting;
    KEEP(n->signal, signal);
    n->head = 0;
    PLACE(n->averages, arena, real, FIXED(terms, signal->classes.term_count));
    PLACE(n->ring, arena, uint8_t, (FIXED(terms, signal->classes.term_count) + 1) * FIXED(rows, signal->classes.rows));
    PLACE(n->inputs, arena, Four,
          (MAX(FIXED(taps, signal->classes.tap_count), FIXED(units, signal->classes.unit_count)) + 3) / 4);
    return placed;
}

void bp_network_restart(Network *n, int afresh) {
    n->waiting = SIGNAL(n)->features.lead;
    n->is_empty = 1;
    if (!afresh) return;
    n->seen = 0;
    memset(n->averages, 0, SIGNAL(n)->classes.term_count * sizeof(real));
}

#if PACKED
typedef struct __attribute__((packed, may_alias)) {
    uint32_t bytes;
} Weights;

TINY int32_t add_four(int32_t total, Four inputs, uint32_t weights) {
    int32_t pair;
    __asm__("sxtb16 %1, %2\n\tsmlad %0, %1, %3, %0\n\tsxtb16 %1, %2, ror #8\n\tsmlad %0, %1, %4, %0"
            : "+&r"(total), "=&r"(pair)
            : "r"(weights), "r"(inputs.two[0]), "r"(inputs.two[1]));
    return total;
}

/* It is not inlined, so that its loop has every register. */
static __attribute__((noinline)) void add_fours(const Four *inputs, size_t count, const uint8_t *first,
                                                const uint8_t *second, int32_t *totals) {
    const Weights *upper = (const Weights *)(const void *)first, *lower = (const Weights *)(const void *)second;
    int32_t a = totals[0], b = totals[1];
    do {
        Four loaded = *inputs++;
        a = add_four(a, loaded, upper++->bytes);
        b = add_four(b, loaded, lower++->bytes);
    } while (--count);
    totals[0] = a;
    totals[1] = b;
}
#endif

/* Writes each row's bias plus its weighted sum of the inputs. Two rows at a time share the loads of those. */
static void layer(Four *inputs, size_t count, const uint8_t *weights, const uint8_t *biases, size_t rows, Y *totals) {
    for (size_t row = 0; row < rows; row += 2) {
        size_t other = MIN(row + 1, rows - 1), i = 0;
        const uint8_t *first = weights + row * count, *second = weights + other * count;
        int32_t pair[2] = {(int32_t)u32_at(biases, row), (int32_t)u32_at(biases, other)};
#if PACKED
        if (count >= 4) add_fours(inputs, count / 4, first, second, pair);
        i = count / 4 * 4;
#endif
        for (; i < count; i++) {
            int32_t input = *input_at(inputs, i);
            pair[0] += input * (int8_t)byte_at(first, i);
            pair[1] += input * (int8_t)byte_at(second, i);
        }
        totals[row].steps = pair[0];
        totals[other].steps = pair[1];
    }
}

HOT int32_t steps_of(real y) { return (int32_t)(clipped(y, 4096) * Y_ONE + (y > 0 ? (real)0.5 : (real)-0.5)); }

/* A negative number is shifted as Python does it, which C leaves open. */
HOT int32_t shifted(int32_t value, uint32_t shift) { return value < 0 ? ~(~value >> shift) : value >> shift; }

HOT uint8_t tapped(const uint8_t *ring, ptrdiff_t row, ptrdiff_t size, size_t column) {
    return ring[(size_t)(row < 0 ? row + size : row) + column];
}

/* The units pass through the ys, which have room for them. */
static void score_parts(Network *n, real level, Y *ys) {
    const bp_classes *s = &SIGNAL(n)->classes;
    size_t outputs = s->count * s->parts, taps = s->tap_count, units = s->unit_count;
    const uint8_t *ring = n->ring, *columns = s->taps, *delays = s->delays;
    ptrdiff_t width = (ptrdiff_t)width_of(s), head = (ptrdiff_t)n->head, size = (ptrdiff_t)s->rows * width;
    Four *inputs = n->inputs;
    for (size_t j = 0; j < taps; j++)
        *input_at(inputs, j) = tapped(ring, head - byte_at(delays, j) * width, size, byte_at(columns, j));
    layer(inputs, taps, s->weights, s->biases, units, ys);
    for (size_t j = 0; j < units; j++)
        *input_at(inputs, j) = (int16_t)MIN(MAX(ys[j].steps, 0) >> UNIT_SHIFT, LARGEST_UNIT);
    layer(inputs, units, s->scores, s->constants, outputs, ys);
    int32_t best = 0;
    for (size_t j = 0; j < outputs; j++) {
        ys[j].steps = shifted(ys[j].steps, s->shift);
        best = MAX(best, ys[j].steps);
    }
    /* Nothing counts as further below the best than the clip, be it a part or the background's 0. */
    int32_t floor = best - steps_of(SIGNAL(n)->clip), rest = Y_ONE - steps_of(level) - MAX(floor, 0);
    for (size_t j = 0; j < outputs; j++) ys[j].steps = rest + MAX(ys[j].steps, floor);
}

/* Keeps a value within reach of an average's limits, lest one wild sample hold that there for minutes. */
static real bounded(real value, real low, real gain, real rate) {
    real reach = 384 + 64 / rate, away = (value - low) * gain - 128; /* in steps from the middle */
    return ABS(away) > reach ? low + (128 + (away > 0 ? reach : -reach)) / gain : value;
}

static void average(Network *n, const Pair *values, uint8_t *row) {
    const bp_classes *s = &SIGNAL(n)->classes;
    if (n->seen < 1000000) n->seen++;
    real early = 1 / (real)n->seen; /* an average is a plain mean until it has seen enough */
    const uint8_t *sources = s->sources, *rates = s->rates, *lows = s->lows, *gains = s->gains;
    real *averages = n->averages;
    for (size_t j = 0, count = s->term_count; j < count; j++) {
        const Pair *source = values + byte_at(sources, j);
        real rate = float_at(rates, j), value = source->coarse + source->fine;
        real low = float_at(lows, j), gain = float_at(gains, j), step = (value - low) * gain;
        if (rate < 1) {
            real before = averages[j];
            rate = MAX(rate, early);
            step = ((averages[j] = before + (value - before) * rate) - low) * gain;
            if (!(step > 0 && step < 255))
                step = ((averages[j] = before + (bounded(value, low, gain, rate) - before) * rate) - low) * gain;
        }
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
    for (size_t j = 0; j < s->outline; j++) {
        ptrdiff_t tapped_row = (ptrdiff_t)n->head - byte_at(s->delays, j) * (ptrdiff_t)width;
        ys[s->count * s->parts + j].steps = tapped(n->ring, tapped_row, (ptrdiff_t)size, byte_at(s->taps, j));
    }
    return 1;
}
