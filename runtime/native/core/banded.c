/* Banded solves, and the boxes that are made from them: see solver/band.py and solver/sweep.py. */
#include "internal.h"

HOT void solve_band(int k, const bp_solver *s, const uint8_t *z, real *x, real *also, int start, int stop) {
    /* taken[a][b] comes off Q[i + a, i + a + b]. The last row and column stay zero. */
    real taken[MAX_K + 1][MAX_K + 1], p[MAX_K + 1], q[MAX_K + 1], column[MAX_K + 1], factors[MAX_K];
    for (int a = 0; a <= k; a++) {
        p[a] = q[a] = 0;
        for (int b = 0; b <= k; b++) taken[a][b] = 0;
    }
    for (int i = start; i < stop;) {
        const real *row = row_at(s, k, i);
        for (int b = 0; b <= k; b++) column[b] = row[b] - taken[0][b];
        real inverse = z[i] ? 1 / column[0] : 0;
        int steady = z[i] && s->taps && i >= k;
        for (int a = 0; a < k; a++) {
            factors[a] = column[a + 1] * inverse;
            for (int b = 0; a + b < k; b++) {
                real next = taken[a + 1][b] + column[a + 1] * column[a + b + 1] * inverse;
                steady = steady && next == taken[a][b];
                taken[a][b] = next;
            }
        }
        /* In a long run the factors stop changing, and then need no division. */
        do {
            real rest = x[i] - p[0], other = also ? also[i] - q[0] : 0;
            x[i] = rest * inverse;
            if (also) also[i] = other * inverse;
            for (int a = 0; a < k; a++) {
                s->work[(size_t)i * (size_t)k + (size_t)a] = factors[a];
                p[a] = a + 1 < k ? p[a + 1] + rest * factors[a] : rest * factors[a];
                q[a] = a + 1 < k ? q[a + 1] + other * factors[a] : other * factors[a];
            }
        } while (++i < stop && steady && z[i] && i < s->n - k);
    }
    for (int a = 0; a < k; a++) p[a] = q[a] = 0;
    for (int i = stop - 1; i >= start; i--) {
        const real *stored = s->work + (size_t)i * (size_t)k;
        real value = x[i], other = also ? also[i] : 0;
        for (int a = k - 1; a >= 0; a--) {
            value -= stored[a] * p[a];
            other -= stored[a] * q[a];
            p[a + 1] = p[a];
            q[a + 1] = q[a];
        }
        p[0] = value;
        q[0] = other;
        x[i] = value + 0; /* + 0 turns -0 into 0 */
        if (also) also[i] = other;
    }
}

/* Solves Qx = b in place on the samples where z is on: for x, and for `also` unless that is NULL. */
void bp_solve_band(const bp_solver *s, const uint8_t *z, real *x, real *also, int start, int stop) {
    FOR_BANDWIDTH(s->model.k, solve_band, s, z, x, also, start, stop);
}

static void by_sign(const bp_solver *s, const real *y, real radius, int start, int stop) {
    real *low = s->low, *high = s->high, trust = 1 - s->model.slack;
    for (int i = start; i < stop; i++) {
        real value = y[i];
        low[i] = MIN(value, 0);
        high[i] = MAX(value, 0);
    }
    bp_solve_band(s, s->mask, high, low, start, stop);
    for (int i = start; i < stop; i++) {
        real least = low[i], most = high[i];
        real rise = most * trust - radius, fall = least * trust + radius;
        low[i] = least + MAX(rise, 0);
        high[i] = most + MIN(fall, 0);
    }
}

static void by_amplitude(const bp_solver *s, const real *y, real radius, int start, int stop) {
    real *low = s->low, *high = s->high, theta = s->model.theta, root = SQRT(s->model.kappa), energy = 0;
    for (int i = start; i < stop; i++) {
        low[i] = y[i];
        high[i] = energy = theta * energy + y[i] * y[i];
    }
    bp_solve_band(s, s->mask, low, NULL, start, stop);
    energy = 0;
    for (int i = stop - 1; i >= start; i--) {
        s->work[i] = high[i] + energy;
        real size = root * SQRT(s->work[i]), centre = low[i], reach = radius + s->model.slack * size;
        energy = theta * (energy + y[i] * y[i]);
        low[i] = MAX(centre - reach, -size);
        high[i] = MIN(centre + reach, size);
    }
}

void bp_bound(const bp_solver *s, const real *y, real mu, int start, int stop, real leak) {
    real radius = s->model.tube > 0 ? s->model.tube * SQRT(mu) : (real)INFINITY;
    if (s->model.stieltjes) by_sign(s, y, radius, start, stop);
    else by_amplitude(s, y, radius, start, stop);
    for (int i = stop - 1; leak > 0 && i >= start; i--, leak *= s->model.decay) {
        s->low[i] -= leak;
        s->high[i] += leak;
    }
}
