/* The weighted sum of features: see signal/features.py. */
#include "loop.h"

typedef struct {
    real rate, low, high, weight;
    real distance; /* of its average from its source: small, so it never stalls in rounding */
    Pair last;     /* its source, when that was last known */
    uint32_t source, ahead;
} Term;

struct Features {
    Term *terms, *end;
    Pair *sums; /* a ring, of the blocks that wait for later ones */
    uint32_t lead, newest, waiting, seen;
};

Features *bp_features_lay_out(Arena *arena, const bp_features *s) {
    Features *f = TAKE(arena, Features, 1);
    Term *terms = TAKE(arena, Term, s->term_count);
    Pair *sums = TAKE(arena, Pair, (s->lead + 1));
    if (!f) return NULL;
    *f = (Features){terms, terms + s->term_count, sums, s->lead, 0, 0, 0};
    for (uint32_t j = 0; j < s->term_count; j++)
        terms[j] = (Term){float_at(s->rates, j), float_at(s->lows, j), float_at(s->highs, j), float_at(s->weights, j),
                          0, {0, 0}, s->sources[j], read_u16(s->aheads + 2 * j)};
    return f;
}

void bp_features_restart(Features *f, int afresh) {
    f->waiting = 0;
    if (!afresh) return;
    f->seen = 0;
    for (Term *term = f->terms; term < f->end; term++) term->distance = term->last.coarse = term->last.fine = 0;
}

int bp_features_push(Features *f, const Pair *values, Pair *sum) {
    uint32_t newest = f->newest = f->newest < f->lead ? f->newest + 1 : 0;
    f->sums[newest] = (Pair){values ? 0 : NOT_A_NUMBER, 0};
    if (values && f->seen < 1000000) f->seen++;
    real early = values ? 1 / (real)f->seen : 0; /* an average is a plain mean until it has seen enough */
    for (Term *term = f->terms; term < f->end; term++) {
        Pair value = values ? values[term->source] : term->last;
        real distance = term->distance + (term->last.fine - value.fine) + (term->last.coarse - value.coarse);
        if (values) distance -= distance * MAX(term->rate, early);
        term->distance = distance;
        term->last = value;
        if (term->ahead > f->waiting) continue;
        Pair *total = f->sums + (newest >= term->ahead ? newest : newest + f->lead + 1) - term->ahead;
        value.fine += distance;
        if (value.coarse + value.fine < term->low) value.fine = term->low;
        else if (value.coarse + value.fine > term->high) value.fine = term->high;
        else total->coarse += term->weight * value.coarse;
        total->fine += term->weight * value.fine;
    }
    if (f->waiting < f->lead) {
        f->waiting++;
        return 0;
    }
    *sum = f->sums[newest < f->lead ? newest + 1 : 0];
    return 1;
}
