/* The shortest path through the diagram, joined once for each class: see detect/joined.py. */
#include "loop.h"

typedef struct {
    real cost, p;
    int32_t start;
    uint32_t node;
} Run;

typedef struct {
    Task *task;
    Run *paths; /* `room` for each class, oldest first */
    real *ys, link, cost;
    int32_t *lengths;
    uint8_t *labels, *marks, *seen;
    int counts[MAX_CLASSES], classes, room, held, lag, shortest, last;
} Joined;

static void *lay_out(Arena *arena, Task *task, const bp_model *m, uint32_t *delay) {
    Joined counting, *placed = TAKE(arena, Joined, 1), *j = placed ? placed : &counting;
    j->task = task;
    j->link = ABS((real)read_f64(m->taps + 16) * (real)read_f64(m->taps + 24));
    j->classes = (int)m->classes;
    j->lag = (int)m->lag;
    j->shortest = MAX(m->states - 1, 1);
    j->room = j->lag + 3; /* paths agree on what is decided, so all but one of a class began since */
    j->paths = TAKE(arena, Run, m->classes * (m->lag + 3));
    j->ys = TAKE(arena, real, m->classes * (m->lag + 1));
    j->lengths = TAKE(arena, int32_t, m->lag + 1);
    j->labels = TAKE(arena, uint8_t, m->lag + 1);
    j->marks = TAKE(arena, uint8_t, m->lag + 1);
    j->seen = TAKE(arena, uint8_t, m->lag + 2);
    *delay = m->lag;
    return placed;
}

static void restart(void *decider) {
    Joined *j = (Joined *)decider;
    memset(j->counts, 0, sizeof j->counts);
    j->cost = 0;
    j->held = j->last = 0;
}

/* Returns how many of the first `agreed` blocks a path labels as the marks do. */
static int agreeing(Joined *j, int label, int32_t start, int agreed) {
    for (int32_t stop = agreed;; stop = start, start -= j->lengths[start - 1]) {
        for (int32_t i = MAX(start, 0); i < stop && i < agreed; i++)
            if (j->marks[i] != label) agreed = (int)i;
        if (start <= 0 || j->seen[start]) return agreed;
        j->seen[start] = 1;
        label = j->labels[start - 1];
    }
}

/* Passes on the decisions that all paths share. */
static void settle(void *decider) {
    Joined *j = (Joined *)decider;
    int agreed = j->held, classes = j->classes;
    memset(j->seen, 0, (size_t)j->held + 1);
    for (int32_t boundary = j->held; boundary > 0; boundary -= j->lengths[boundary - 1]) {
        j->seen[boundary] = 1;
        for (int32_t i = MAX(boundary - j->lengths[boundary - 1], 0); i < boundary; i++) j->marks[i] = j->labels[boundary - 1];
    }
    for (int c = 0; c < classes; c++)
        for (int i = 0; i < j->counts[c]; i++) agreed = agreeing(j, c + 1, j->paths[c * j->room + i].start, agreed);
    if (!agreed) return;
    for (int i = 0; i < agreed; i++)
        track(j->task->tracker, j->marks[i], j->marks[i] ? j->ys[i * classes + j->marks[i] - 1] : 0);
    j->held -= agreed;
    for (int i = 0; i < j->held * classes; i++) j->ys[i] = j->ys[i + agreed * classes];
    for (int i = 0; i < j->held; i++) {
        j->lengths[i] = j->lengths[i + agreed];
        j->labels[i] = j->labels[i + agreed];
    }
    for (int c = 0; c < classes; c++)
        for (Run *path = j->paths + c * j->room, *end = path + j->counts[c]; path < end; path++)
            if (path->start >= -j->shortest) path->start -= agreed;
}

static int first_label(const Joined *j, int label, int32_t start) {
    for (; start > 0; start -= j->lengths[start - 1]) label = j->labels[start - 1];
    return label;
}

/* The lag is used up: decides the oldest block as the best path does. */
static void force(Joined *j) {
    int wanted = first_label(j, 0, j->held);
    for (int c = 0; c < j->classes; c++) {
        Run *paths = j->paths + c * j->room;
        int kept = 0;
        for (int i = 0; i < j->counts[c]; i++)
            if (first_label(j, c + 1, paths[i].start) == wanted) paths[kept++] = paths[i];
        j->counts[c] = kept;
    }
    j->task->unproven++;
    settle(j);
}

/* An older run pulls the next x harder, and may end sooner. That x lies between 0 and the limit. */
static void prune(Joined *j, Run *paths, int *count, int ripe) {
    const uint8_t *v = j->task->model->v;
    real limit = j->task->limit;
    for (int i = *count - 1; i > 0; i--) {
        Run *younger = paths + i, *older = younger - 1, *dropped = younger;
        if (!(older->cost <= younger->cost)) {
            if (younger->start > ripe) continue;
            real bend = (float_at(v, older->node) - float_at(v, younger->node)) * limit;
            if (!(older->cost - younger->cost >= (2 * (older->p - younger->p) + bend) * limit)) continue;
            dropped = older;
        }
        for (--*count; dropped < paths + *count; dropped++) dropped[0] = dropped[1];
    }
}

static int push(void *decider, const real *ys) {
    Joined *j = (Joined *)decider;
    const bp_model *m = j->task->model;
    real mu = j->task->mu, least = j->cost - mu; /* rest is spared mu, in place of all runs paying it */
    int32_t ripe = j->held + 1 - j->shortest, began = j->held;
    int best = 0;
    for (int c = 0; c < j->classes; c++) {
        Run *paths = j->paths + c * j->room;
        real y = ys[c] > 0 ? MIN(ys[c], j->task->limit) : 0;
        j->ys[j->held * j->classes + c] = ys[c];
        if (c + 1 != j->last) paths[j->counts[c]++] = (Run){j->cost, 0, j->held, head_of(m, 0, 0)};
        for (Run *path = paths; path < paths + j->counts[c]; path++) {
            real gain = float_at(m->u, 2 * path->node), rest = y + path->p, t = rest * (gain * gain);
            path->cost -= rest * t;
            path->p = t * j->link;
            path->node = head_of(m, path->node, 1);
            if (path->start > ripe || !(path->cost < least)) continue;
            least = path->cost;
            began = path->start;
            best = c + 1;
        }
        prune(j, paths, j->counts + c, ripe);
    }
    if (!(least - least == 0)) return BP_INVALID;
    j->lengths[j->held] = j->held + 1 - began;
    j->labels[j->held++] = (uint8_t)(j->last = best);
    j->cost = least;
    if (least < -32 * mu) { /* single precision would lose the differences */
        for (int c = 0; c < j->classes; c++)
            for (int i = 0; i < j->counts[c]; i++) j->paths[c * j->room + i].cost -= least;
        j->cost = 0;
    }
    if (j->held > j->lag) settle(j);
    if (j->held > j->lag) force(j);
    return BP_OK;
}

static int flush(void *decider) {
    Joined *j = (Joined *)decider;
    memset(j->counts, 0, sizeof j->counts);
    settle(j);
    return BP_OK;
}

void bp_joined_decider(Decider *decider) {
    decider->lay_out = lay_out;
    decider->restart = restart;
    decider->push = push;
    decider->settle = settle;
    decider->flush = flush;
}
