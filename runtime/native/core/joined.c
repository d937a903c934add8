/* The shortest path with classes: see detect/history.py, with joined.py, or for parts viterbi.py. */
#include "loop.h"

#define NO_PATH ((int32_t)1 << 29) /* the cost of a part that no path is in */
#define LARGEST_THRESHOLD ((int32_t)1 << 20)

/* An event that has not ended. With parts there is one for each, and its cost is in steps. */
typedef struct {
    Y cost;
    real p;
    Count start, node;
} Run;

typedef struct {
    Task *task;
    Run *paths; /* the same room for each class, oldest first */
    real *ys, link, cost;
    Y resting; /* the cost of the best path that ends in background */
    Count *lengths;
    uint8_t *labels, *marks, *seen;
    int counts[MAX_CLASSES], held, last;
    int32_t threshold;
} Joined;

#define CLASSES(task) FIXED(classes, (int)MODEL(task)->classes)
#define PARTS(task) FIXED(parts, (int)MODEL(task)->signal.classes.parts)
#define ROOM(task) (PARTS(task) ? PARTS(task) : PATH_ROOM(task))
#define YS(task) (PARTS(task) ? 1 : CLASSES(task)) /* that are kept of a block: with parts, only the highest */
HOT int shortest_of(const Joined *j) { return MAX(MODEL(j->task)->states - 1, 1); }
HOT Run *paths_of(const Joined *j, int c) { return j->paths + c * ROOM(j->task); }
HOT int is_open(const Joined *j, const Run *path) { return !PARTS(j->task) || path->cost.steps < NO_PATH; }

static void *lay_out(Arena *arena, Task *task, uint32_t *delay) {
    Joined counting, *placed;
    PLACE(placed, arena, Joined, 1);
    Joined *j = placed ? placed : &counting;
    j->task = task;
    j->link = ABS(tap_at(MODEL(task), 2) * tap_at(MODEL(task), 3));
    PLACE(j->paths, arena, Run, CLASSES(task) * ROOM(task));
    PLACE(j->ys, arena, real, YS(task) * (LAG(task) + 1));
    PLACE(j->lengths, arena, Count, LAG(task) + 1);
    PLACE(j->labels, arena, uint8_t, LAG(task) + 1);
    PLACE(j->marks, arena, uint8_t, LAG(task) + 1);
    PLACE(j->seen, arena, uint8_t, LAG(task) + 2);
    *delay = MODEL(task)->lag;
    return placed;
}

static void close_runs(Joined *j) {
    for (int c = 0; c < CLASSES(j->task); c++) {
        j->counts[c] = PARTS(j->task);
        for (int i = 0; i < j->counts[c]; i++) paths_of(j, c)[i] = (Run){{.steps = NO_PATH}, 0, 0, 0};
    }
}

static void restart(void *decider) {
    Joined *j = (Joined *)decider;
    close_runs(j);
    j->threshold = (int32_t)MIN(j->task->tracker->threshold * Y_ONE + (real)0.5, (real)LARGEST_THRESHOLD);
    memset(&j->resting, 0, sizeof j->resting);
    j->cost = 0;
    j->held = j->last = 0;
}

/* Returns how many of the first `agreed` blocks a path labels as the marks do. */
static int agreeing(Joined *j, int label, int start, int agreed) {
    for (int stop = agreed;; stop = start, start -= j->lengths[start - 1]) {
        for (int i = MAX(start, 0); i < stop && i < agreed; i++)
            if (j->marks[i] != label) agreed = i;
        if (start <= 0 || j->seen[start]) return agreed;
        j->seen[start] = 1;
        label = j->labels[start - 1];
    }
}

/* Passes on the decisions that all paths share. */
static void settle(void *decider) {
    Joined *j = (Joined *)decider;
    int agreed = j->held, classes = CLASSES(j->task), ys = YS(j->task);
    memset(j->seen, 0, (size_t)j->held + 1);
    for (int boundary = j->held; boundary > 0; boundary -= j->lengths[boundary - 1]) {
        j->seen[boundary] = 1;
        for (int i = MAX(boundary - j->lengths[boundary - 1], 0); i < boundary; i++)
            j->marks[i] = j->labels[boundary - 1];
    }
    for (int c = 0; c < classes; c++)
        for (Run *path = paths_of(j, c), *end = path + j->counts[c]; path < end; path++)
            if (is_open(j, path)) agreed = agreeing(j, c + 1, path->start, agreed);
    if (!agreed) return;
    for (int i = 0; i < agreed; i++)
        track(j->task->tracker, j->marks[i], j->marks[i] ? j->ys[i * ys + MIN(j->marks[i], ys) - 1] : 0);
    j->held -= agreed;
    for (int i = 0; i < j->held * ys; i++) j->ys[i] = j->ys[i + agreed * ys];
    for (int i = 0; i < j->held; i++) {
        j->lengths[i] = j->lengths[i + agreed];
        j->labels[i] = j->labels[i + agreed];
    }
    for (int c = 0; c < classes; c++)
        for (Run *path = paths_of(j, c), *end = path + j->counts[c]; path < end; path++)
            if (path->start >= -shortest_of(j)) path->start -= agreed;
}

static int first_label(const Joined *j, int label, int start) {
    for (; start > 0; start -= j->lengths[start - 1]) label = j->labels[start - 1];
    return label;
}

/* The lag or the room is used up: decides the oldest block as the best path does. */
static void force(Joined *j) {
    int wanted = first_label(j, 0, j->held);
    for (int c = 0; c < CLASSES(j->task); c++) {
        Run *paths = paths_of(j, c);
        int kept = 0;
        for (int i = 0; i < j->counts[c]; i++) {
            if (is_open(j, paths + i) && first_label(j, c + 1, paths[i].start) == wanted) paths[kept++] = paths[i];
            else if (PARTS(j->task)) paths[kept++].cost.steps = NO_PATH;
        }
        j->counts[c] = kept;
    }
    j->task->unproven++;
    settle(j);
}

/* An older run pulls the next x harder, and may end sooner. That x lies between 0 and the limit. */
static void prune(Joined *j, Run *paths, int *count, int latest) {
    const uint8_t *v = MODEL(j->task)->v;
    real limit = j->task->limit;
    for (int i = *count - 1; i > 0; i--) {
        Run *younger = paths + i, *older = younger - 1, *dropped = younger;
        if (!(older->cost.value <= younger->cost.value)) {
            if (younger->start > latest) continue;
            real bend = (float_at(v, (size_t)older->node) - float_at(v, (size_t)younger->node)) * limit;
            if (!(older->cost.value - younger->cost.value >= (2 * (older->p - younger->p) + bend) * limit)) continue;
            dropped = older;
        }
        for (--*count; dropped < paths + *count; dropped++) dropped[0] = dropped[1];
    }
}

static int is_full(const Joined *j) {
    for (int c = 0; !PARTS(j->task) && c < CLASSES(j->task); c++)
        if (j->counts[c] >= PATH_ROOM(j->task)) return 1;
    return j->held > LAG(j->task);
}

/* Adds a block, with the start and the label of the best stretch that ends with it. */
static void add(Joined *j, int began, int label) {
    j->lengths[j->held] = (Count)(j->held + 1 - began);
    j->labels[j->held++] = (uint8_t)(j->last = label);
}

static int extend_runs(Joined *j, const Y *ys) {
    const bp_model *m = MODEL(j->task);
    real mu = j->task->mu, least = j->cost - mu; /* background is spared mu, in place of all runs paying it */
    int latest = j->held + 1 - shortest_of(j), began = j->held;
    int best = 0;
    j->resting.value = least;
    for (int c = 0; c < CLASSES(j->task); c++) {
        Run *paths = paths_of(j, c);
        real y = ys[c].value > 0 ? MIN(ys[c].value, j->task->limit) : 0;
        j->ys[j->held * CLASSES(j->task) + c] = ys[c].value;
        if (c + 1 != j->last) paths[j->counts[c]++] = (Run){{j->cost}, 0, (Count)j->held, (Count)head_of(m, 0, 0)};
        for (Run *path = paths; path < paths + j->counts[c]; path++) {
            real gain = float_at(m->u, 2 * (size_t)path->node), rest = y + path->p, t = rest * (gain * gain);
            path->cost.value -= rest * t;
            path->p = t * j->link;
            path->node = (Count)head_of(m, (uint32_t)path->node, 1);
            if (path->start > latest || !(path->cost.value < least)) continue;
            least = path->cost.value;
            began = path->start;
            best = c + 1;
        }
        prune(j, paths, j->counts + c, latest);
    }
    if (!(least - least == 0)) return BP_INVALID;
    add(j, began, best);
    j->cost = least;
    if (least < -32 * mu) { /* single precision would lose the differences */
        for (int c = 0; c < CLASSES(j->task); c++)
            for (int i = 0; i < j->counts[c]; i++) paths_of(j, c)[i].cost.value -= least;
        j->resting.value -= least;
        j->cost = 0;
    }
    return BP_OK;
}

/* Viterbi's step. Costs count from that of the best whole path. */
static void extend_chains(Joined *j, const Y *ys) {
    int32_t least = 0, highest = ys->steps, entry = (int32_t)MODEL(j->task)->signal.classes.entry;
    int began = j->held, best = 0;
    Run *path = j->paths;
    for (int c = 0; c < CLASSES(j->task); c++) {
        int32_t cost = entry; /* of coming from the part before */
        Count start = (Count)j->held;
        for (Run *end = path + PARTS(j->task); path < end; path++, ys++) {
            int32_t staying = path->cost.steps;
            Count first = path->start;
            if (cost < staying) path->start = start;
            else cost = staying;
            if (cost < NO_PATH) path->cost.steps = cost + j->threshold - ys->steps;
            highest = MAX(highest, ys->steps);
            cost = staying;
            start = first;
        }
        if (path[-1].cost.steps >= least) continue;
        least = path[-1].cost.steps;
        began = path[-1].start;
        best = c + 1;
    }
    j->resting.steps = -least;
    while (least && path > j->paths)
        if ((--path)->cost.steps < NO_PATH) path->cost.steps -= least;
    j->ys[j->held] = (real)highest / Y_ONE;
    add(j, began, best);
}

static int push(void *decider, const Y *ys) {
    Joined *j = (Joined *)decider;
    if (MODEL(j->task)->signal.classes.outline)
        bp_look_watch(j->task->tracker, ys + CLASSES(j->task) * PARTS(j->task), j->held);
    if (PARTS(j->task)) extend_chains(j, ys);
    else if (extend_runs(j, ys)) return BP_INVALID;
    if (is_full(j)) settle(j);
    while (is_full(j)) force(j);
    return BP_OK;
}

/* A path's log-odds against the one that ends in background. */
static real odds_of(const Joined *j, const Run *path) {
    if (PARTS(j->task)) return (real)(j->resting.steps - path->cost.steps) * 4 / Y_ONE;
    return (j->resting.value - path->cost.value) * 2 / (j->task->mu > 0 ? j->task->mu : 1);
}

/* e to the power of a number that is not positive, to about 1e-5, with no libm. */
static real falling_exp(real power) {
    if (power <= -50) return 0;
    real x = power / -64, value = 1 / (1 + x * (1 + x * ((real)0.5 + x * (1 + x / 4) / 6)));
    for (int i = 0; i < 6; i++) value *= value;
    return value;
}

static int weigh(const void *decider, real *probabilities) {
    const Joined *j = (const Joined *)decider;
    real best = 0;
    int current = -1;
    for (int c = 0; c < CLASSES(j->task); c++) {
        real odds = -MAX_MU;
        for (int i = 0; i < j->counts[c]; i++) odds = MAX(odds, odds_of(j, paths_of(j, c) + i));
        if (odds > best) current = c;
        best = MAX(best, odds);
        probabilities[c] = odds;
    }
    real total = falling_exp(-best);
    for (int c = 0; c < CLASSES(j->task); c++) total += probabilities[c] = falling_exp(probabilities[c] - best);
    for (int c = 0; c < CLASSES(j->task); c++) probabilities[c] /= total;
    return current;
}

static int flush(void *decider) {
    Joined *j = (Joined *)decider;
    close_runs(j);
    settle(j);
    return BP_OK;
}

#ifndef BP_MINIMAL
void bp_joined_decider(Decider *decider) {
    decider->lay_out = lay_out;
    decider->restart = restart;
    decider->push = push;
    decider->settle = settle;
    decider->flush = flush;
    decider->weigh = weigh;
}
#endif
