/* The detector's shortest path where k = 1, and the only constraint is a minimum run: see solver/runs.py and
 * detect/runs.py. */
#include "reach.h"
#include "signs.h"

#define COMPUTED (-1) /* in place of a node of the table */

/* A node that is computed needs its V kept. With a tight clip, that is only so for a signal's first run. */
#if FIXED(ahead, 1)
#define COMPUTED_V(r, path) ((path)->V)
#else
#define COMPUTED_V(r, path) ((r)->first_V)
#endif

/* A path. What its run so far adds to later costs is a quadratic in the next x, of which p gives the slope and V the
 * curvature. */
typedef struct {
    real cost, p;
#if FIXED(ahead, 1)
    real V;
#endif
    Count start, node; /* where its run began, from the oldest undecided sample; its node in the diagram */
} Run;

typedef struct {
    Task *task;
    KEPT(Rows q;)
    Reach *reach;
    Signs *signs;
    Run *paths;          /* oldest first */
    real *ys, first_V;   /* the y of each undecided sample; see COMPUTED_V */
    Count *ended, *offs; /* for each: the length of the run that ends there, and how many paths are off there */
    int count, held;     /* of paths, and of undecided samples */
} Runs;

HOT Rows rows_of(const bp_model *m) {
    real anchor = tap_at(m, 1), before = tap_at(m, 2), after = tap_at(m, 3), tie = before * before;
    Rows q = {1 + anchor * anchor + tie, 1 + after * after + tie, before * after, tie};
    return q;
}
#define ROWS(r) RECALL((r)->q, rows_of(MODEL((r)->task)))

HOT int shortest_of(const Runs *r) { return MAX(MODEL(r->task)->states - 1, 0); }

/* A wider clip is a poor box. */
HOT int looks_ahead(const Runs *r) { return !(MODEL(r->task)->signal.clip > 0 && MODEL(r->task)->signal.clip <= 8); }

HOT real V_of(const Runs *r, const Run *path) {
    return path->node == COMPUTED ? COMPUTED_V(r, path) : float_at(MODEL(r->task)->v, (size_t)path->node);
}

static void *lay_out(Arena *arena, Task *task, uint32_t *delay) {
    const bp_model *m = MODEL(task);
    Runs counting, *placed;
    PLACE(placed, arena, Runs, 1);
    Runs *r = placed ? placed : &counting;
    r->task = task;
    KEEP(r->q, rows_of(m));
    PLACE(r->paths, arena, Run, PATH_ROOM(task));
    PLACE(r->ys, arena, real, LAG(task) + 1);
    PLACE(r->ended, arena, Count, LAG(task) + 1);
    PLACE(r->offs, arena, Count, LAG(task) + 1);
    *delay = m->lag;
    if (looks_ahead(r)) r->reach = lay_out_reach(arena, m, delay);
    if (m->signal.sign) r->signs = lay_out_signs(arena, m, delay);
    return placed;
}

static void withdraw(Tracker *t) {
    if (t->tentative) t->event.start = -1;
    t->tentative = 0;
}

static void restart(void *decider) {
    Runs *r = (Runs *)decider;
    Run *root = r->paths;
    root->cost = root->p = 0;
    root->start = 0;
    root->node = COMPUTED;
    COMPUTED_V(r, root) = ROWS(r).diagonal - ROWS(r).first;
    r->count = 1;
    r->held = 0;
    withdraw(r->task->tracker);
    if (looks_ahead(r)) restart_reach(r->reach, r->task);
    if (MODEL(r->task)->signal.sign) start_run(r->signs, r->task, ROWS(r).first);
}

/* Passes on so many decisions, as `offs` has them. The first also holds for the tentative ones before it. */
static void pass_on(Runs *r, int count, uint32_t tentative) {
    Tracker *tracker = r->task->tracker;
    Count *offs = r->offs, *ended = r->ended;
    Rows q = ROWS(r);
    real *ys = r->ys;
    for (int i = 0; i < count; i++) {
        if (!offs[i]) tracker->tentative = tentative;
        if (MODEL(r->task)->signal.sign) take_sign(r->signs, r->task, &q, !offs[i], ys[i]);
        else track(tracker, !offs[i], ys[i]);
        if (offs[i]) withdraw(tracker);
    }
    int held = r->held -= count;
    for (int i = 0; i < held; i++) {
        ys[i] = ys[i + count];
        ended[i] = ended[i + count];
    }
    for (Run *path = r->paths, *end = path + r->count; path < end; path++)
        if (path->start >= -shortest_of(r)) path->start -= count;
}

/* Passes on the decisions that all paths share. */
static void settle(void *decider) {
    Runs *r = (Runs *)decider;
    Count *offs = r->offs, *ended = r->ended;
    int held = r->held, agreed = held;
    for (int i = 0; i < held; i++) offs[i] = 0;
    for (const Run *path = r->paths; path < r->paths + r->count; path++)
        if (path->start > 0) offs[path->start - 1]++;
    for (int i = held - 1; i >= 0; i--) {
        if (!offs[i]) continue;
        if (offs[i] < r->count) agreed = i;
        if (ended[i] < i) offs[i - 1 - ended[i]] += offs[i];
    }
    pass_on(r, agreed, 0);
}

/* Returns the cheapest path that may end here, and of equals the youngest. There always is one. */
static inline Run *best_to_end(const Runs *r) {
    Run *best = r->paths, *youngest = best + r->count - 1, *path = best;
    for (int latest = r->held - shortest_of(r); path <= youngest && path->start <= latest; path++)
        if (path->cost <= best->cost) best = path;
    if (path == r->paths) return youngest;
    return youngest->start == r->held && youngest->cost <= best->cost ? youngest : best;
}

/* The lag is used up, and `settle` has found the oldest sample in dispute. */
static void decide_oldest(Runs *r) {
    const Tracker *tracker = r->task->tracker;
    uint32_t doubts = tracker->tentative + 1;
    /* All paths that are off at a sample share what lies before it. So this says that none changes at the next. */
    int may_wait = !r->ended[1] && r->offs[0] == r->offs[1] && (tracker->tentative || tracker->event.start < 0);
    int off_at = best_to_end(r)->start - 1;
    while (off_at > 0) off_at -= 1 + r->ended[off_at];
    r->offs[0] = !may_wait && off_at == 0;
    if (!may_wait) r->task->unproven += doubts;
    pass_on(r, 1, may_wait ? doubts : 0);
}

static void drop(Runs *r, Run *path) {
    for (r->count--; path < r->paths + r->count; path++) path[0] = path[1];
}

/* Of two neighbours, drops one that is no better anywhere in the box, if the other is as free to end. */
HOT void prune(Runs *r, real box, int resting) {
    int j = r->count - 1, latest = r->held - shortest_of(r);
    while (j && r->paths[j].start > (resting || !shortest_of(r) ? latest : r->held - 1)) j--;
    for (; j; j--) {
        Run *younger = r->paths + j, *older = younger - 1, *dropped = younger;
        real excess = older->cost - younger->cost, spread = 2 * ABS(older->p - younger->p) * box;
        if (excess >= spread && younger->start <= latest) {
            if (!(excess >= spread + (V_of(r, older) - V_of(r, younger)) * box * box)) continue;
            dropped = older;
        } else if (!(excess <= -spread)) {
            continue;
        }
        drop(r, dropped);
    }
}

/* Takes one y: lengthens each path's run, and adds the best path that is off here. */
static inline int sweep(Runs *r, real y) {
    const bp_model *m = MODEL(r->task);
    const Run *best = best_to_end(r);
    real mu = r->task->mu, link = ROWS(r).link, least = best->cost - mu;
    real base = ABS(least) <= 32 * mu ? 0 : least; /* or single precision would lose the differences */
    if (!(least - least == 0)) return BP_INVALID;  /* infinite, or not a number */
    r->ys[r->held] = y;
    r->ended[r->held] = (Count)(r->held - best->start);
    y = clipped(y, r->task->limit);
    Run *path = r->paths, *end = path + r->count++;
    int is_tabled = !looks_ahead(r) || r->reach->is_tabled;
    for (; path < end; path++) {
        real weight;
        if (path->node == COMPUTED) {
            weight = 1 / (ROWS(r).diagonal - COMPUTED_V(r, path));
        } else {
            real gain = float_at(m->u, 2 * (size_t)path->node);
            weight = gain * gain;
        }
        if (path->node != COMPUTED && is_tabled) {
            path->node = (Count)head_of(m, (uint32_t)path->node, 1);
        } else {
            path->node = COMPUTED;
            COMPUTED_V(r, path) = link * link * weight;
        }
        real rest = y - path->p, t = rest * weight;
        path->cost = path->cost - rest * t - base;
        path->p = t * link;
    }
    path->cost = least - base;
    path->p = 0;
    path->node = (Count)head_of(m, 0, 0);
    path->start = (Count)++r->held;
    prune(r, looks_ahead(r) ? r->reach->box : r->task->limit, !r->ended[r->held - 1]);
    if (r->count >= PATH_ROOM(r->task)) {
        drop(r, r->paths + !(r->paths[0].cost > r->paths[1].cost));
        r->task->unproven++;
    }
    if (r->held <= LAG(r->task)) return BP_OK;
    settle(r);
    if (r->held > LAG(r->task)) decide_oldest(r);
    return BP_OK;
}

static int push(void *decider, const Y *ys) {
    Runs *r = (Runs *)decider;
    real y = ys->value;
    return !looks_ahead(r) || exchange(r->reach, r->task, &y) ? sweep(r, y) : BP_OK;
}

static int flush(void *decider) {
    Runs *r = (Runs *)decider;
    for (real y; looks_ahead(r) && take_oldest(r->reach, &y);)
        if (sweep(r, y)) return BP_INVALID;
    for (Run *path = r->paths; path < r->paths + r->count; path++) {
        real slack = ROWS(r).tie - V_of(r, path);
        if (slack > 0) path->cost -= path->p * path->p / slack;
    }
    r->paths[0] = *best_to_end(r);
    r->count = 1;
    settle(r);
    Rows q = ROWS(r);
    if (MODEL(r->task)->signal.sign) flush_signs(r->signs, r->task, &q);
    return BP_OK;
}

#ifdef BP_MINIMAL
static int weigh(const void *decider, real *probabilities) { return -1; }
#else
void bp_runs_decider(Decider *decider) {
    decider->lay_out = lay_out;
    decider->restart = restart;
    decider->push = push;
    decider->settle = settle;
    decider->flush = flush;
}
#endif
