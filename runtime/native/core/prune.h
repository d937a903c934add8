/* Drops the paths that cannot win: see solver/sweep.py and solver/rules.py. Part of sweep.c. */
#ifndef BANDPATH_PRUNE_H
#define BANDPATH_PRUNE_H

#include "rules.h"

HOT Path *best_of(Path *const *paths, int count) {
    Path *best = paths[0];
    for (int j = 1; j < count; j++)
        if (paths[j]->score < best->score) best = paths[j];
    return best;
}

/* Where the next k entries of x lie: in a box with these half-widths, and perhaps in an ellipse around 0. */
typedef struct {
    real half[MAX_K], s00, s01, s11;
    int has_ellipse;
} Region;

/* See solver/sweep2.py. */
HOT int beats_in_ellipse(const Path *a, const Path *b, const Region *e) {
    real p0 = P(b)[0] - P(a)[0], p1 = P(b)[1] - P(a)[1];
    real margin = b->cost - a->cost, spread = 4 * ABS(p0 * (e->s00 * p0 + 2 * e->s01 * p1) + e->s11 * p1 * p1);
    if (!(margin >= 0 && margin * margin > spread)) return 0;
    real v00 = V(b, 2)[0] - V(a, 2)[0], v01 = V(b, 2)[1] - V(a, 2)[1], v11 = V(b, 2)[2] - V(a, 2)[2];
    real mean = (e->s00 * v00 + e->s11 * v11) / 2 + e->s01 * v01;
    real product = (e->s00 * e->s11 - e->s01 * e->s01) * (v00 * v11 - v01 * v01);
    return margin - SQRT(spread) >= mean + SQRT(ABS(mean * mean - product));
}

/* Says whether a is worth no more than b anywhere in the region. */
HOT int beats(int k, const Path *a, const Path *b, const Region *region) {
    const real *half = region->half;
    if (k == 2 && region->has_ellipse && beats_in_ellipse(a, b, region)) return 1;
    real margin = b->score - a->score;
    for (int i = 0; i < k; i++) margin -= 2 * half[i] * ABS(G(b, k)[i] - G(a, k)[i]);
    if (margin < 0) return 0;
    for (int i = 0, at = 0; i < k; i++)
        for (int j = i; j < k; j++, at++) {
            real bend = V(b, k)[at] - V(a, k)[at];
            margin -= half[i] * half[j] * (i == j ? (bend + ABS(bend)) / 2 : 2 * ABS(bend));
        }
    return margin >= 0;
}

/* Drops what the best path or a neighbour beats, and returns how many are left. */
HOT int prune(int k, Path **paths, int count, const Region *region) {
    Path *best = best_of(paths, count);
    int kept = 0;
    for (int j = 0; j < count; j++) {
        Path *path = paths[j];
        if (path != best && beats(k, best, path, region)) continue;
        while (kept && path->score < paths[kept - 1]->score && beats(k, path, paths[kept - 1], region)) kept--;
        Path *rival = kept ? paths[kept - 1] : best;
        if (path == best || rival == best || path->score < rival->score || !beats(k, rival, path, region))
            paths[kept++] = path;
    }
    return kept;
}

/* A stable merge sort, by state or by score. */
static void sort(Path **paths, Path **scratch, int count, int by_state) {
    for (int width = 1; width < count; width *= 2) {
        for (int start = 0, out = 0; start < count; start += 2 * width) {
            int a = start, middle = MIN(start + width, count), b = middle, stop = MIN(middle + width, count);
            while (out < stop) {
                int second =
                    a == middle ||
                    (b < stop && (by_state ? paths[b]->state < paths[a]->state : paths[b]->score < paths[a]->score));
                scratch[out++] = paths[second ? b++ : a++];
            }
        }
        for (int j = 0; j < count; j++) paths[j] = scratch[j];
    }
}

/* Prunes within each state, then against the best path of a state that covers it. */
HOT int prune_by_state(int k, bp_solver *s, int count, const Region *region) {
    Path **paths = s->paths, **leaders = s->spare;
    int groups = 0, kept = 0;
    sort(paths, s->scratch, count, 1);
    for (int start = 0, stop = 0; start < count; start = stop) {
        while (stop < count && paths[stop]->state == paths[start]->state) stop++;
        int left = prune(k, paths + start, stop - start, region);
        if (left) leaders[groups++] = best_of(paths + start, left);
        for (int j = 0; j < left; j++) paths[kept++] = paths[start + j];
    }
    sort(leaders, s->scratch, groups, 0);
    count = kept;
    kept = 0;
    for (int j = 0, rival = 0, state = -1; j < count; j++) {
        Path *path = paths[j];
        if (path->state != state) {
            state = path->state;
            rival = 0;
            while (leaders[rival]->state != state && !rules_cover(&s->model, leaders[rival]->state, state)) rival++;
        }
        if (leaders[rival]->state == state || !beats(k, leaders[rival], path, region)) paths[kept++] = path;
    }
    return kept;
}

/* Keeps as many as there is room for: those with the lowest scores, still in order. */
static int keep_best(bp_solver *s, int count) {
    for (int j = 0; j < count; j++) s->spare[j] = s->paths[j];
    sort(s->spare, s->scratch, count, 0);
    for (int j = 0; j < count; j++) s->spare[j]->keep = j < s->capacity;
    int kept = 0;
    for (int j = 0; j < count; j++)
        if (s->paths[j]->keep) s->paths[kept++] = s->paths[j];
    s->dropped += (uint32_t)(count - kept);
    return kept;
}

#endif
