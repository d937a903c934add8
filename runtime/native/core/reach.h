/* A box for x where no clip gives one: see detect/reach.py. Part of runs.c. */
#ifndef BANDPATH_REACH_H
#define BANDPATH_REACH_H

#include "loop.h"

typedef struct {
    real *waiting; /* a ring of `ahead` */
    real floor, older, largest, assumed, box;
    int ahead, count, oldest, left, is_tabled;
} Reach;

static int fading(const bp_model *m, real share) {
    int count = 0;
    for (real pull = m->leak; pull > share && count < MAX_LAG; pull *= m->decay) count++;
    return count;
}

static Reach *lay_out_reach(Arena *arena, const bp_model *m, uint32_t *delay) {
    Reach counting, *placed;
    PLACE(placed, arena, Reach, 1);
    Reach *r = placed ? placed : &counting;
    r->ahead = FIXED(ahead, fading(m, (real)0.2 / HEADROOM) + 1);
    PLACE(r->waiting, arena, real, FIXED(ahead, r->ahead));
    *delay += (uint32_t)r->ahead;
    return placed;
}

static void widen(Reach *r, const Task *task, real largest) {
    r->box = MIN((real)1.5 * largest, task->limit);
    r->is_tabled = r->box <= (real)7.5 * r->floor;
}

static void next_span(Reach *r, const Task *task) {
    real before = r->older;
    r->older = MAX(r->largest, r->older / HEADROOM);
    r->assumed = HEADROOM * MIN(before, r->older);
    r->largest = r->floor;
    r->left = 2 * r->ahead + 1;
    widen(r, task, r->older);
}

static void restart_reach(Reach *r, const Task *task) {
    r->older = r->largest = r->floor = 2 * SQRT(task->mu);
    r->count = r->oldest = 0;
    next_span(r, task);
}

/* Takes the newest y. Returns whether it gives back the one `ahead` before it. */
HOT int exchange(Reach *r, Task *task, real *y) {
    real newest = *y, size = MIN(ABS(newest), task->limit);
    if (!r->left) next_span(r, task);
    r->left--;
    if (size > r->largest) {
        r->largest = size;
        widen(r, task, MAX(size, r->older));
    }
    if (size > r->assumed) { /* see `_count_surprise` */
        int moved = fading(MODEL(task), r->floor / size);
        if (moved) task->unproven += (uint32_t)moved + MODEL(task)->lag;
        r->assumed = size;
    }
    if (r->count < r->ahead) {
        r->waiting[r->count++] = newest;
        return 0;
    }
    *y = r->waiting[r->oldest];
    r->waiting[r->oldest] = newest;
    if (++r->oldest == r->ahead) r->oldest = 0;
    return 1;
}

/* At the end of a signal: returns whether it gives back another y. */
static int take_oldest(Reach *r, real *y) {
    if (!r->count) return 0;
    r->count--;
    *y = r->waiting[r->oldest];
    if (++r->oldest == r->ahead) r->oldest = 0;
    return 1;
}

#endif
