/* The general form, for C firmware: see solver/miqo.py. */
#include "internal.h"

static real scale_at(const bp_solver *s, uint32_t i) {
    return s->taps ? 1 : (real)read_f64(s->model.scale + 8 * (size_t)i);
}

int bp_solve_miqo(bp_solver *s, real *c, real *d, uint32_t n, real *x, uint8_t *z, bp_result *result) {
    if (n > (uint32_t)s->size) return BP_BAD_LENGTH;
    real *y = d, *mus = c, most = 0, total = 0;
    for (uint32_t i = 0; i < n; i++) {
        y[i] *= -scale_at(s, i);
        mus[i] *= 2;
        most = MAX(most, mus[i]);
    }
    int status = bp_solve(s, y, n, most, mus, x, z, result), k = s->model.k;
    if (status) return status;
    for (uint32_t i = 0; i < n; i++) {
        const real *row = row_at(s, k, (int)i);
        real later = 0;
        for (int j = 1; j <= k && i + (uint32_t)j < n; j++) later += row[j] * x[i + (uint32_t)j];
        if (z[i]) total += mus[i] + x[i] * (row[0] * x[i] + 2 * (later - y[i]));
        x[i] *= scale_at(s, i);
    }
    result->objective = total / 2;
    return BP_OK;
}
