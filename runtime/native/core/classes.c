/* From the sources to a y for each class: see signal/classes.py. */
#include "loop.h"

struct Classes {
    KEPT(const bp_signal *signal;)
    real *averages;
    uint8_t *rows, *known; /* rings, of the blocks that wait for later ones */
    uint32_t seen;
    size_t newest, waiting;
};

Classes *bp_classes_lay_out(Arena *arena, const bp_signal *signal) {
    Classes counting, *placed;
    PLACE(placed, arena, Classes, 1);
    Classes *c = placed ? placed : &counting;
    KEEP(c->signal, signal);
    c->newest = 0;
    PLACE(c->averages, arena, real, FIXED(terms, signal->classes.term_count));
    PLACE(c->rows, arena, uint8_t, (FIXED(lead, signal->features.lead) + 1) * FIXED(terms, signal->classes.term_count));
    PLACE(c->known, arena, uint8_t, FIXED(lead, signal->features.lead) + 1);
    return placed;
}

void bp_classes_restart(Classes *c, int afresh) {
    c->waiting = 0;
    if (!afresh) return;
    c->seen = 0;
    memset(c->averages, 0, SIGNAL(c)->classes.term_count * sizeof(real));
}

static void score(const bp_classes *s, const uint8_t *row, real level, Y *ys) {
    const uint8_t *weights = s->weights;
    real best = 0, second = 0; /* the rest scores 0 */
    for (size_t j = 0; j < s->count; j++) ys[j].value = float_at(s->outputs, j);
    for (size_t unit = 0; unit < s->unit_count; unit++) {
        int32_t total = (int32_t)u32_at(s->biases, unit);
        for (const uint8_t *step = row, *end = row + s->term_count; step < end;)
            total += *step++ * (int8_t)byte_at(weights++, 0);
        for (size_t j = 0; total > 0 && j < s->count; j++)
            ys[j].value += (real)total * float_at(s->outputs, (unit + 1) * s->count + j);
    }
    for (size_t j = 0; j < s->count; j++) {
        second = MAX(second, MIN(best, ys[j].value));
        best = MAX(best, ys[j].value);
    }
    for (size_t j = 0; j < s->count; j++)
        ys[j].value = 1 - level + (ys[j].value - (ys[j].value == best ? second : best));
}

int bp_classes_push(Classes *c, const Pair *values, real level, Y *ys) {
    const bp_classes *s = &SIGNAL(c)->classes;
    size_t lead = SIGNAL(c)->features.lead;
    size_t newest = c->newest = c->newest < lead ? c->newest + 1 : 0, oldest = newest < lead ? newest + 1 : 0;
    c->known[newest] = values != NULL;
    if (values && c->seen < 1000000) c->seen++;
    real early = values ? 1 / (real)c->seen : 0; /* an average is a plain mean until it has seen enough */
    for (size_t j = 0; j < s->term_count; j++) {
        size_t ahead = u16_at(s->aheads, j);
        if (values) {
            const Pair *source = values + byte_at(s->sources, j);
            real rate = MAX(float_at(s->rates, j), early), value = source->coarse + source->fine;
            c->averages[j] = rate < 1 ? c->averages[j] + (value - c->averages[j]) * rate : value;
        }
        if (ahead > c->waiting) continue;
        real step = (c->averages[j] - float_at(s->lows, j)) * float_at(s->gains, j);
        size_t block = (newest >= ahead ? newest : newest + lead + 1) - ahead;
        c->rows[block * s->term_count + j] = step >= 255 ? 255 : step > 0 ? (uint8_t)step : 0;
    }
    if (c->waiting < lead) {
        c->waiting++;
        return 0;
    }
    if (c->known[oldest]) score(s, c->rows + oldest * s->term_count, level, ys);
    else memset(ys, 0, s->count * sizeof *ys);
    return 1;
}
