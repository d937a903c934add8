/* The layers that need little work, where Q has no positive entry off its diagonal and z no constraint.
 * See solver/coast.py and solver/runs.py. Part of sweep.c. */
#ifndef BANDPATH_COAST_H
#define BANDPATH_COAST_H

#include "internal.h"

#define LOUD 20 /* a box whose middle is past 10 sqrt(mu) makes rivals compute their nodes */

HOT void read_node(int k, const bp_model *m, uint32_t node, Path *path) {
    const uint8_t *u = m->u + (size_t)node * 4 * (size_t)(k + 1);
    const uint8_t *v = m->v + (size_t)node * 4 * (size_t)TRIANGLE(k);
    path->node = node;
    for (int j = 0; j <= k; j++) (&GAIN(path, k))[j] = read_f32(u + 4 * j);
    for (int j = 0; j < TRIANGLE(k); j++) V(path, k)[j] = read_f32(v + 4 * j);
}

/* Moves the only path on, for as long as the box leaves it no choice. Returns the layer that it reaches. */
HOT int coast_alone(int k, bp_solver *s, const Problem *problem, real root, int i, int stop) {
    const real *low = s->low, *high = s->high;
    Path *path = s->paths[0];
    real p[MAX_K], l[MAX_K], gain = GAIN(path, k);
    uint32_t node = path->node, bits = BITS(path, k)[0];
    int start = i;
    for (int j = 0; j < k; j++) p[j] = P(path)[j], l[j] = L(path, k)[j];
    for (; i < stop; i++) {
        real t = (problem->y[i] - p[0]) * gain;
        int z = s->mask[i];
        if (z && low[i] <= 0 && high[i] >= 0) {
            real least = t, most = t;
            for (int j = 0; j < k; j++) least -= l[j] * low[i + 1 + j], most -= l[j] * high[i + 1 + j];
            z = least > root || most < -root;
            if ((!z && (least < -root || most > root)) || ABS(low[i] + high[i]) > LOUD * root) break;
        }
        for (int j = 0; j < k; j++) p[j] = (z ? t * l[j] : 0) + (j < k - 1 ? p[j + 1] : 0);
        bits = bits << 1 | (uint32_t)z;
        uint32_t head = head_of(&s->model, node, z);
        if (head != node || i == start) {
            const uint8_t *u = s->model.u + (size_t)(node = head) * 4 * (size_t)(k + 1);
            gain = read_f32(u);
            for (int j = 0; j < k; j++) l[j] = read_f32(u + 4 + 4 * j);
        }
    }
    if (i == start) return i;
    read_node(k, &s->model, node, path);
    for (int j = 0; j < k; j++) P(path)[j] = p[j];
    BITS(path, k)[0] = bits;
    path->score = path->cost = 0;
    s->visited += (uint32_t)(i - start);
    return i;
}

typedef struct {
    real cost, p, gain, l, V, below, above; /* the last two are its worths at the ends of the box */
    uint32_t node, bits, older;
} Run;

HOT void enter_node(const bp_model *m, Run *run, uint32_t node) {
    run->node = node;
    run->gain = read_f32(m->u + 8 * (size_t)node);
    run->l = read_f32(m->u + 8 * (size_t)node + 4);
    run->V = read_f32(m->v + 4 * (size_t)node);
}

/* The same for k = 1 and several paths, shortest run first. */
static inline int coast_runs(bp_solver *s, const Problem *problem, real root, int i, int stop) {
    Run *runs = (Run *)(void *)s->next_pool, *next = runs + s->capacity; /* a Run is smaller than a Path */
    const bp_model *m = &s->model;
    int count = s->count, best = 0, room = s->capacity, start = i;
    if (count >= room) return i;
    for (int j = 0; j < count; j++) {
        const Path *path = s->paths[j];
        Run run = {path->cost, P(path)[0], GAIN(path, 1), L(path, 1)[0],    V(path, 1)[0],
                   0,          0,          path->node,    BITS(path, 1)[0], path->older};
        runs[j] = run;
        if (run.cost < runs[best].cost) best = j;
    }
    for (; i < stop && count < room && ABS(s->low[i] + s->high[i]) <= LOUD * root; i++) {
        real y = problem->y[i], least = s->low[i + 1], most = s->high[i + 1];
        real price = problem->mu - runs[best].cost, bulge = (most - least) * (most - least) / 4;
        real cheapest = (real)INFINITY;
        int kept = 0;
        if (s->low[i] <= 0 && s->high[i] >= 0) {
            Run *off = &next[kept++];
            cheapest = off->cost = off->p = off->below = off->above = 0;
            off->bits = runs[best].bits << 1;
            off->older = runs[best].older;
            enter_node(m, off, head_of(m, runs[best].node, 0));
        }
        best = 0;
        for (const Run *from = runs; from < runs + count * s->mask[i]; from++) {
            Run on;
            real t = (y - from->p) * from->gain;
            enter_node(m, &on, head_of(m, from->node, 1));
            on.cost = from->cost + price - t * t;
            on.p = t * from->l;
            on.below = on.cost + least * (2 * on.p - on.V * least);
            on.above = on.cost + most * (2 * on.p - on.V * most);
            if (kept && on.below >= next[kept - 1].below && on.above >= next[kept - 1].above) continue;
            while (kept && MAX(on.below - next[kept - 1].below, on.above - next[kept - 1].above) <=
                               (next[kept - 1].V - on.V) * bulge)
                kept--;
            if (on.cost < cheapest || best >= kept) cheapest = on.cost, best = kept;
            on.bits = from->bits << 1 | 1;
            on.older = from->older;
            next[kept++] = on;
        }
        Run *used = runs;
        runs = next;
        next = used;
        s->visited += (uint32_t)(count = kept);
    }
    for (int j = 0; i > start && j < count; j++) {
        Path *path = s->paths[j] = (Path *)(void *)(s->pool + (size_t)j * s->stride);
        read_node(1, m, runs[j].node, path);
        real middle = (s->low[i] + s->high[i]) / 2;
        path->score = runs[j].cost + middle * (2 * runs[j].p - runs[j].V * middle);
        path->cost = runs[j].cost;
        path->state = 0;
        path->older = runs[j].older;
        P(path)[0] = runs[j].p;
        BITS(path, 1)[0] = runs[j].bits;
    }
    s->count = count;
    return i;
}

#endif
