/* Solves a window: see solver/window.py and solver/sweep.py. */
#include "internal.h"

#define LANES 8 /* independent sums, which compilers turn into vector instructions */
#define FIRST 2 /* in the mask, while it is made: where a walk forward began */

typedef struct {
    bp_solver *s;
    Problem problem;
    real *x;
    uint8_t *z;
    int n, known; /* x and z hold the last optimum, which ended `known` samples into this window */
    int done;     /* x, z and the objective are final before this sample */
    real objective;
} Window;

static real energy(const real *y, int start, int stop) {
    real lanes[LANES] = {0}, total = 0;
    for (; start + LANES <= stop; start += LANES)
        for (int j = 0; j < LANES; j++) lanes[j] += y[start + j] * y[start + j];
    for (; start < stop; start++) total += y[start] * y[start];
    for (int j = 0; j < LANES; j++) total += lanes[j];
    return total;
}

HOT real profit_at(const Problem *problem, int i) {
    return problem->y[i] * problem->y[i] - (problem->mus ? problem->mus[i] : problem->mu);
}

/* Returns the first sample from i on that pays for itself, or n. */
static int next_paying(const Problem *problem, int i, int n) {
    for (const real *y = problem->y; !problem->mus && i + LANES <= n; i += LANES) {
        real most[2] = {0, 0};
        for (int j = 0; j < LANES; j++) most[j & 1] = MAX(most[j & 1], y[i + j] * y[i + j]);
        if (MAX(most[0], most[1]) > problem->mu) break;
    }
    while (i < n && profit_at(problem, i) <= 0) i++;
    return i;
}

/* Walks from sample i towards `end`, for as long as a cluster that has this credit could still pay.
 * Returns where it stops. The credit becomes what is left at the end, and `peak` the most that it was. */
HOT int walk(int k, const Problem *problem, int i, int end, int step, real *credit, real *peak) {
    real cheapest = -MAX_MU, held = *credit, most = held;
    for (int left = k; i != end; i += step) {
        real profit = profit_at(problem, i);
        cheapest = MAX(cheapest, profit);
        if (profit <= 0 && --left) continue;
        held += cheapest;
        most = MAX(most, held);
        if (held <= 0) {
            i -= step * (k - 1);
            break;
        }
        cheapest = -MAX_MU;
        left = k;
    }
    *credit = MAX(held, 0);
    *peak = most;
    return i;
}

/* Marks in the mask what can be on, and finds the least stretch that holds it all. */
static void screen(const Window *w, int *start, int *stop) {
    real *peaks = w->s->work, credit, peak;
    uint8_t *mask = w->s->mask;
    int k = w->s->model.k, count = 0, i = 0;
    memset(mask, 0, (size_t)w->n);
    for (*stop = 0; (i = next_paying(&w->problem, i, w->n)) < w->n; i = *stop) {
        credit = 0;
        *stop = walk(k, &w->problem, i, w->n, 1, &credit, &peaks[count++]);
        mask[i] = FIRST;
        memset(mask + i + 1, 1, (size_t)(*stop - i - 1));
    }
    for (credit = 0, i = *stop; count--;) {
        while (mask[--i] != FIRST) continue;
        mask[i] = 1;
        credit += peaks[count];
        int first = i, before = count ? i - 1 : -1;
        while (before >= 0 && !mask[before]) before--;
        i = walk(k, &w->problem, first - 1, before, -1, &credit, &peak) + 1;
        memset(mask + i, 1, (size_t)(first - i));
    }
    *start = i;
}

/* Finds the next stretch of the mask in from..to, and says whether there is one. */
static int next_stretch(const bp_solver *s, int from, int to, int *start, int *stop) {
    while (from < to && !s->mask[from]) from++;
    *start = *stop = from;
    for (int i = from; i < to && i - *stop < s->model.spacing; i++) {
        if (!s->mask[i]) continue;
        while (i < to && s->mask[i]) i++;
        *stop = i;
    }
    return from < to;
}

/* An optimum is optimal on any stretch that it surrounds with zeros. */
static int settled(const Window *w, int start, int stop) {
    int spacing = w->s->model.spacing, on = 0;
    if (start < spacing || stop + spacing > w->known) return 0;
    for (int j = 0; j < spacing; j++) on |= w->z[start - 1 - j] | w->z[stop + j];
    return !on;
}

static void clear_up_to(Window *w, int stop) {
    memset(w->x + w->done, 0, (size_t)(stop - w->done) * sizeof(real));
    memset(w->z + w->done, 0, (size_t)(stop - w->done));
    w->objective += energy(w->problem.y, w->done, stop);
}

/* Returns a stretch's part of F, as a sum of squares: nothing cancels in single precision. */
HOT real worth(int k, const Window *w, int start, int stop) {
    const real *y = w->problem.y, *mus = w->problem.mus;
    real recent[MAX_K + 1], total = 0, sum = 0;
    for (int j = 0; j <= k; j++) recent[j] = 0;
    for (int i = start; i < MIN(stop + k, w->n); i++) {
        real value = 0, rough = 0, part = 0;
        if (i < stop) {
            value = w->x[i];
            part = (y[i] - value) * (y[i] - value) + w->z[i] * (mus ? mus[i] : w->problem.mu);
        }
        for (int j = 0; j < k; j++) recent[j] = recent[j + 1];
        recent[k] = value;
        if (w->s->taps)
            for (int j = 0; j <= k; j++) rough += w->s->taps[MIN(i, k) * (k + 1) + j] * recent[j];
        sum += part + rough * rough;
        if (!(i & 15)) { /* short sums round less */
            total += sum;
            sum = 0;
        }
    }
    return total + sum;
}

static int is_loud(const Window *w, int start, int stop) {
    real limit = 30 * 30 * w->problem.mu;
    if (energy(w->problem.y, start, stop) <= limit) return 0;
    int count = 0;
    for (int i = start; i < stop; i++) count += w->problem.y[i] * w->problem.y[i] > limit;
    return count;
}

/* A cluster gains y'x. Where the box keeps every term of that under its price, nothing is on. */
static int none_pays(const Window *w, int start, int stop) {
    const bp_solver *s = w->s;
    if (!s->model.spacing || w->problem.mus) return 0;
    for (int i = start; i < stop; i++)
        if (MAX(w->problem.y[i] * s->low[i], w->problem.y[i] * s->high[i]) > w->problem.mu) return 0;
    return 1;
}

static int solve_stretch(Window *w, int start, int stop) {
    bp_solver *s = w->s;
    clear_up_to(w, start);
    w->done = start;
    if (!s->model.spacing || !settled(w, start, stop)) {
        bp_bound(s, w->problem.y, w->problem.mu, start, stop, 0);
        if (none_pays(w, start, stop)) return BP_OK;
        w->problem.end = stop;
        /* Merging errs by eps * y^2, which beside a spike would outweigh mu. */
        w->problem.tabled = is_loud(w, start, stop) ? 0 : w->n - s->model.k;
        bp_begin(s, start, w->problem.tabled, 0);
        if (bp_decide(s, &w->problem, w->z, start)) return BP_NO_SUPPORT;
        memcpy(w->x + start, w->problem.y + start, (size_t)(stop - start) * sizeof(real));
        bp_solve_band(s, w->z, w->x, NULL, start, stop);
    }
    w->objective += FOR_BANDWIDTH(s->model.k, worth, w, start, stop);
    w->done = stop;
    return BP_OK;
}

/* Checks the `fresh` samples of a window of n that have not been seen before. */
static int check(const bp_solver *s, const real *y, uint32_t fresh, uint32_t n, real mu, const real *mus) {
    if (n < 1 || n > (uint32_t)s->size || (!s->taps && n != (uint32_t)s->size)) return BP_BAD_LENGTH;
    if (!(mu >= 0 && mu <= MAX_MU)) return BP_BAD_MU;
    for (uint32_t i = 0; mus && i < n; i++)
        if (!(mus[i] >= -MAX_MU && mus[i] <= mu)) return BP_BAD_MU;
    if (!(energy(y, 0, (int)fresh) <= MAX_SAMPLE))
        for (uint32_t i = 0; i < fresh; i++)
            if (!(ABS(y[i]) <= MAX_SAMPLE)) return BP_BAD_SAMPLE;
    return BP_OK;
}

static int solve(bp_solver *s, const real *y, int n, int known, real mu, const real *mus, real *x, uint8_t *z,
                 bp_result *result) {
    Window w = {s, {y, mus, mu, n, n - s->model.k, s->model.stieltjes ? NULL : s->model.ellipse}, x, z, n, known, 0, 0};
    int from = 0, to = n, start, stop, status = BP_OK;
    if (n != s->n) bp_set_rows(s, 0, n);
    s->dropped = s->visited = 0;
    if (s->model.spacing) screen(&w, &from, &to);
    result->start = w.done = from;
    result->stop = to;
    if (!s->model.spacing) status = solve_stretch(&w, 0, n);
    for (; s->model.spacing && !status && next_stretch(s, from, to, &start, &stop); from = stop)
        status = solve_stretch(&w, start, stop);
    if (status) return status;
    clear_up_to(&w, to);
    result->inner = w.objective;
    w.done = 0;
    clear_up_to(&w, result->start);
    w.done = to;
    clear_up_to(&w, n);
    result->objective = w.objective;
    result->dropped = s->dropped;
    result->visited = s->visited;
    return w.objective - w.objective == 0 ? BP_OK : BP_INVALID;
}

int bp_solve(bp_solver *s, const real *y, uint32_t n, real mu, const real *mus, real *x, uint8_t *z,
             bp_result *result) {
    int status = check(s, y, n, n, mu, mus);
    return status ? status : solve(s, y, (int)n, 0, mu, mus, x, z, result);
}

/* Says whether the last optimum only moves: it touches neither end, and no new sample can pay. */
static int only_moves(const bp_solver *s, const real *fresh, int n, int hop, real mu, const bp_result *last) {
    int k = s->model.k, empty = last->start == last->stop;
    if (!empty && (last->start < hop + k || last->stop > n - k)) return 0;
    for (int i = 0; i < hop; i++)
        if (!(fresh[i] * fresh[i] <= mu)) return 0;
    return 1;
}

int bp_slide(bp_solver *s, real *y, uint32_t n, uint32_t hop, real mu, real *x, uint8_t *z, bp_result *result) {
    uint32_t known = result->optimal && hop < n ? n - hop : 0;
    int quiet = known && only_moves(s, y + n, (int)n, (int)hop, mu, result);
    int status = quiet ? BP_OK : check(s, y + hop + known, n - known, n, mu, NULL);
    if (status) return status;
    memmove(y, y + hop, n * sizeof(real));
    if (!quiet || result->start < result->stop) {
        memmove(x, x + n - known, known * sizeof(real));
        memmove(z, z + n - known, known);
    }
    if (!quiet) {
        status = solve(s, y, (int)n, (int)known, mu, NULL, x, z, result);
        result->optimal = !status && !result->dropped;
        return status;
    }

    for (uint32_t i = known; i < n; i++) x[i] = z[i] = 0;
    if (result->start < result->stop) {
        result->start -= (int)hop;
        result->stop -= (int)hop;
    }
    result->objective = result->inner + energy(y, 0, result->start) + energy(y, result->stop, (int)n);
    result->visited = 0;
    return BP_OK;
}
