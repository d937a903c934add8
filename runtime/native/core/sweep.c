/* The shortest path, layer by layer: see solver/sweep.py. */
#include "coast.h"
#include "prune.h"

Path *bp_best(Path *const *paths, int count) { return best_of(paths, count); }

/* Gives a path that has its V the gain and l of the layer with this row. */
static void compute_arc(int k, Path *path, const real *row) {
    real gain = GAIN(path, k) = 1 / SQRT(row[0] - V(path, k)[0]);
    for (int j = 1; j <= k; j++) L(path, k)[j - 1] = (row[j] - (j < k ? V(path, k)[j] : 0)) * gain;
}

/* The path keeps its place in the table, and takes its numbers from arithmetic. */
static void compute_node(const bp_model *m, const Path *from, int z, const real *row, Path *to) {
    int k = m->k;
    to->node = head_of(m, from->node, z);
    const real *l = L(from, k), *before = V(from, k) + k;
    for (int i = 0, at = 0; i < k; i++)
        for (int j = i; j < k; j++) V(to, k)[at++] = (z ? l[i] * l[j] : 0) + (j < k - 1 ? *before++ : 0);
    compute_arc(k, to, row);
}

HOT void move_p(int k, const Path *from, real t, Path *to) {
    for (int j = 0; j < k; j++) P(to)[j] = t * L(from, k)[j] + (j < k - 1 ? P(from)[j + 1] : 0);
}

/* Takes one arc into the layer with this row. */
void bp_step_exactly(const bp_solver *s, const Path *from, Path *to, real sample, int z, const real *row) {
    int k = s->model.k;
    compute_node(&s->model, from, z, row, to);
    move_p(k, from, z ? (sample - P(from)[0]) * GAIN(from, k) : 0, to);
    to->state = s->model.states ? rules_move(&s->model, from->state, z, ENDLESS) : 0;
}

/* Starts from one path in this layer that has only zeros behind it. */
void bp_begin(bp_solver *s, int layer, int tabled, int32_t state) {
    int k = s->model.k;
    Path *path = s->paths[0] = (Path *)(void *)s->pool;
    memset(path, 0, s->stride);
    path->state = state;
    s->count = 1;
    if (layer >= tabled) {
        compute_arc(k, path, row_at(s, k, layer));
        return;
    }
    uint32_t node = 0;
    for (int i = 0; i < MIN(layer, k); i++) node = head_of(&s->model, node, 0);
    read_node(k, &s->model, node, path);
}

/* `row` is that of the next layer if its node is to be computed, and otherwise NULL. */
HOT void extend(int k, const bp_solver *s, const Path *from, int z, real t, const real *row, const real *middle,
                Path *to) {
    if (row) compute_node(&s->model, from, z, row, to);
    else read_node(k, &s->model, head_of(&s->model, from->node, z), to);
    move_p(k, from, t, to);

    real g[MAX_K], score = to->cost;
    for (int i = 0; i < k; i++) g[i] = P(to)[i];
    for (int i = 0, at = 0; i < k; i++) {
        g[i] -= V(to, k)[at++] * middle[i];
        for (int j = i + 1; j < k; j++, at++) {
            g[i] -= V(to, k)[at] * middle[j];
            g[j] -= V(to, k)[at] * middle[i];
        }
        G(to, k)[i] = g[i];
        score += middle[i] * (P(to)[i] + g[i]);
    }
    to->score = score;

    const uint32_t *bits = BITS(from, k);
    BITS(to, k)[0] = bits[0] << 1 | (uint32_t)z;
    for (int w = 1; w < s->words; w++) BITS(to, k)[w] = bits[w] << 1 | bits[w - 1] >> 31;
    to->older = from->older;
}

HOT void advance(int k, bp_solver *s, const Problem *problem, int start, int stop) {
    const bp_model *m = &s->model;
    real mu = problem->mu, root = SQRT(mu), middle[MAX_K];
    Region region;
    real *half = region.half;
    region.s00 = region.s01 = region.s11 = 0;
    int easy = m->stieltjes && !m->states && !problem->mus && s->words == 1 ? MIN(stop, problem->tabled - 1) : 0;
    for (int i = start; i < stop && s->count; i++) {
        if (i < easy && s->count == 1) i = coast_alone(k, s, problem, root, i, easy);
        if (i < easy && k == 1) i = coast_runs(s, problem, root, i, easy);
        if (i == stop) break;
        int may = s->mask[i], must = s->low[i] > 0 || s->high[i] < 0, remaining = problem->end - i - 1;
        if (problem->mus) {
            mu = problem->mus[i];
            root = mu >= 0 ? SQRT(mu) : -(real)INFINITY;
        }
        /* Merging errs by eps * x^2, which must not choose between rivals beside a spike. */
        int alone = (must || !may) && s->count == 1;
        int exact = i + 1 >= problem->tabled || (!alone && i >= k && ABS(s->low[i] + s->high[i]) > LOUD * root);
        const real *row = exact ? row_at(s, k, i + 1) : NULL;
        for (int j = 0; j < k; j++) {
            half[j] = (s->high[i + 1 + j] - s->low[i + 1 + j]) / 2;
            middle[j] = s->low[i + 1 + j] + half[j];
        }
        region.has_ellipse = k == 2 && problem->ellipse && remaining > 0 && i + 2 < s->n;
        if (region.has_ellipse) {
            const uint8_t *e = problem->ellipse;
            real inside = (real)MIN(i + 1, s->n - i - 3);
            real energy = s->work[i + 1] * (inside >= float_at(e, 4) ? 1 : float_at(e, 3));
            region.s00 = energy * float_at(e, 0);
            region.s01 = energy * float_at(e, 1);
            region.s11 = energy * float_at(e, 2);
        }

        /* Costs count from one of the last layer's, or single precision would lose them. */
        real base = best_of(s->paths, s->count)->cost;
        uint8_t *slot = s->next_pool;
        int offs = 0, ons = 0;
        for (int j = 0; j < s->count; j++) {
            const Path *path = s->paths[j];
            int32_t off = m->states ? rules_move(m, path->state, 0, remaining) : 0;
            int32_t on = m->states ? rules_move(m, path->state, 1, remaining) : 0;
            real t = (problem->y[i] - P(path)[0]) * GAIN(path, k);
            if (on >= 0 && (off < 0 || must)) {
                off = -1;
            } else if (on < 0 || !may) {
                on = -1;
            } else {
                real lean = t, spread = 0;
                for (int a = 0; a < k; a++) {
                    lean -= L(path, k)[a] * middle[a];
                    spread += ABS(L(path, k)[a]) * half[a];
                }
                if (ABS(lean) + spread <= root && rules_cover(m, off, on)) on = -1;
                else if (ABS(lean) - spread >= root && rules_cover(m, on, off)) off = -1;
            }
            if (off >= 0) {
                Path *child = s->paths[offs++] = (Path *)(void *)slot;
                slot += s->stride;
                child->state = off;
                child->cost = path->cost - base;
                extend(k, s, path, 0, 0, row, middle, child);
            }
            if (on >= 0) {
                Path *child = s->spare[ons++] = (Path *)(void *)slot;
                slot += s->stride;
                child->state = on;
                child->cost = path->cost - base + (mu - t * t);
                extend(k, s, path, 1, t, row, middle, child);
            }
        }
        uint8_t *used = s->pool;
        s->pool = s->next_pool;
        s->next_pool = used;

        int count = offs;
        for (int j = 0; j < ons; j++) s->paths[count++] = s->spare[j];
        if (count > 1) count = m->states ? prune_by_state(k, s, count, &region) : prune(k, s->paths, count, &region);
        s->count = count > s->capacity ? keep_best(s, count) : count;
        s->visited += (uint32_t)s->count;
    }
}

void bp_advance(bp_solver *s, const Problem *problem, int start, int stop) {
    FOR_BANDWIDTH(s->model.k, advance, s, problem, start, stop);
}
