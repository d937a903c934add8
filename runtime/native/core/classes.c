/* From the sources to a y for each class: see signal/classes.py. */
#include "loop.h"

struct Classes {
    const bp_classes *stored;
    real *averages;
    uint8_t *rows, *known; /* rings, of the blocks that wait for later ones */
    uint32_t lead, newest, waiting, seen;
};

Classes *bp_classes_lay_out(Arena *arena, const bp_signal *signal) {
    uint32_t terms = signal->classes.term_count, lead = signal->features.lead;
    Classes *c = TAKE(arena, Classes, 1);
    real *averages = TAKE(arena, real, terms);
    uint8_t *rows = TAKE(arena, uint8_t, (lead + 1) * terms), *known = TAKE(arena, uint8_t, lead + 1);
    if (c) *c = (Classes){&signal->classes, averages, rows, known, lead, 0, 0, 0};
    return c;
}

void bp_classes_restart(Classes *c, int afresh) {
    c->waiting = 0;
    if (!afresh) return;
    c->seen = 0;
    memset(c->averages, 0, c->stored->term_count * sizeof(real));
}

static void score(const bp_classes *s, const uint8_t *row, real level, real *ys) {
    const int8_t *weight = (const int8_t *)s->weights;
    real best = 0, second = 0; /* the rest scores 0 */
    for (uint32_t j = 0; j < s->count; j++) ys[j] = float_at(s->outputs, j);
    for (uint32_t unit = 0; unit < s->unit_count; unit++) {
        int32_t total = (int32_t)read_u32(s->biases + 4 * unit);
        for (const uint8_t *step = row, *end = row + s->term_count; step < end;) total += *step++ * *weight++;
        for (uint32_t j = 0; total > 0 && j < s->count; j++)
            ys[j] += (real)total * float_at(s->outputs, (unit + 1) * s->count + j);
    }
    for (uint32_t j = 0; j < s->count; j++) {
        second = MAX(second, MIN(best, ys[j]));
        best = MAX(best, ys[j]);
    }
    for (uint32_t j = 0; j < s->count; j++) ys[j] = 1 - level + (ys[j] - (ys[j] == best ? second : best));
}

int bp_classes_push(Classes *c, const Pair *values, real level, real *ys) {
    const bp_classes *s = c->stored;
    uint32_t newest = c->newest = c->newest < c->lead ? c->newest + 1 : 0, oldest = newest < c->lead ? newest + 1 : 0;
    c->known[newest] = values != NULL;
    if (values && c->seen < 1000000) c->seen++;
    real early = values ? 1 / (real)c->seen : 0; /* an average is a plain mean until it has seen enough */
    for (uint32_t j = 0; j < s->term_count; j++) {
        uint32_t ahead = read_u16(s->aheads + 2 * j);
        if (values) {
            real rate = MAX(float_at(s->rates, j), early), value = values[s->sources[j]].coarse + values[s->sources[j]].fine;
            c->averages[j] = rate < 1 ? c->averages[j] + (value - c->averages[j]) * rate : value;
        }
        if (ahead > c->waiting) continue;
        real step = (c->averages[j] - float_at(s->lows, j)) * float_at(s->gains, j);
        uint32_t block = (newest >= ahead ? newest : newest + c->lead + 1) - ahead;
        c->rows[block * s->term_count + j] = step >= 255 ? 255 : step > 0 ? (uint8_t)step : 0;
    }
    if (c->waiting < c->lead) {
        c->waiting++;
        return 0;
    }
    if (c->known[oldest]) score(s, c->rows + oldest * s->term_count, level, ys);
    else memset(ys, 0, s->count * sizeof *ys);
    return 1;
}
