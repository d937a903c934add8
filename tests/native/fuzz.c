/* Reads artifacts from standard input, each after its 4-byte length, and uses all of the kernel on each.
 * Prints the loader's status for each. Buffers are exactly as large as promised, and misaligned where that
 * is allowed, so that the sanitizers see any slip. */
#include <assert.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bandpath.h"

static uint32_t below(uint32_t limit) {
    static uint32_t state = 1;
    state = state * 1664525 + 1013904223;
    return (state >> 8) % limit;
}

static bp_real sample(bp_real scale) { return scale * ((bp_real)below(2001) / 1000 - 1) * (below(4) ? 1 : 4); }

static void check(int status, const bp_real *x, const uint8_t *z, uint32_t n) {
    for (uint32_t i = 0; status >= 0 && i < n; i++) assert(isfinite(x[i]) && (z[i] == 1 || (!z[i] && x[i] == 0)));
}

static void use_windows(const bp_model *model, bp_real scale) {
    uint32_t n = model->taps ? 1 + below(150) : model->window, paths = 1 + below(30), hop = 1 + below(4);
    size_t bytes = bp_solver_bytes(model, n, paths);
    uint8_t *memory = malloc(bytes + 1), *z = malloc(n);
    bp_real *y = malloc((n + hop) * sizeof *y), *c = malloc(n * sizeof *c), *x = malloc(n * sizeof *x);
    assert(!bp_solver_init(memory + 1, bytes - 1, model, n, paths));
    bp_solver *solver = bp_solver_init(memory + 1, bytes, model, n, paths);
    bp_result result = {0};
    for (uint32_t i = 0; i < n + hop; i++) y[i] = sample(scale);
    for (int turn = 0; turn < 6; turn++) check(bp_slide(solver, y, n, hop, scale * scale * 9, x, z, &result), x, z, n);
    uint32_t shorter = 1 + below(n);
    check(bp_solve(solver, y, shorter, scale * scale, NULL, x, z, &result), x, z, shorter);
    assert(bp_solve(solver, y, n + 1, 1, NULL, x, z, &result) == BP_BAD_LENGTH);
    for (uint32_t i = 0; i < n; i++) c[i] = sample(scale * scale);
    bp_solve_miqo(solver, c, y, n, x, z, &result);
    y[below(n)] = NAN;
    assert(bp_solve(solver, y, n, 1, NULL, x, z, &result) == BP_BAD_SAMPLE);
    free(memory), free(z), free(y), free(c), free(x);
}

static void use_stream(const bp_model *model, bp_real scale) {
    uint32_t lag = 1 + below(110), paths = 1 + below(30);
    size_t bytes = bp_stream_bytes(model, lag, paths);
    if (!bytes) return;
    uint8_t *memory = malloc(bytes), *z = malloc(lag);
    bp_real *x = malloc(lag * sizeof *x);
    bp_stream *stream = bp_stream_init(memory, bytes, model, lag, paths, scale * scale);
    for (uint32_t left = below(200); left; left--) {
        int status = bp_stream_push(stream, sample(scale), x, z);
        check(status, x, z, status > 0);
    }
    int left = bp_stream_flush(stream, x, z);
    check(left, x, z, (uint32_t)left);
    free(memory), free(z), free(x);
}

typedef struct {
    int64_t end, fed;
} Order;

static void check_event(void *context, const bp_event *event) {
    Order *order = context;
    assert(order->end <= event->start && event->start < event->end && event->end <= order->fed);
    assert(event->kind >= 0 && event->kind < 16);
    order->end = event->end;
}

static void use_detector(const bp_model *model, bp_real scale) {
    size_t bytes = bp_detector_bytes(model);
    if (!bytes || bytes > 300000) return;
    uint8_t *memory = malloc(bytes + 1);
    Order order = {0, 0};
    assert(!bp_detector_init(memory + 1, bytes - 1, model, check_event, &order));
    bp_detector *detector = bp_detector_init(memory + 1, bytes, model, check_event, &order);
    for (int turn = 0; turn < 12; turn++) {
        uint32_t count = below(60), values = count * model->axes, kind = below(3), lost = below(1000);
        void *buffer = malloc(values * (kind ? 4 : 2));
        for (uint32_t i = 0; i < values; i++) {
            if (kind == 0) ((int16_t *)buffer)[i] = (int16_t)sample(below(9) ? 3 : 8000);
            if (kind == 1) ((int32_t *)buffer)[i] = (int32_t)sample(below(9) ? 3 : (bp_real)5e8);
            if (kind == 2) ((float *)buffer)[i] = below(200) ? (float)sample(scale) : below(2) ? NAN : INFINITY;
        }
        if (!turn || !below(9)) bp_detector_set(detector, below(3) ? (bp_real)below(9) : scale * scale, sample(1));
        order.fed += count;
        int status = kind == 0   ? bp_detector_int16(detector, buffer, count)
                     : kind == 1 ? bp_detector_int32(detector, buffer, count)
                                 : bp_detector_float(detector, buffer, count);
        if (status == BP_BAD_SAMPLE) order.fed -= count;
        assert(bp_detector_start(detector) < order.fed && bp_detector_delay(detector) > 0);
        if (!below(6)) bp_detector_skip(detector, lost), order.fed += lost;
        if (!below(9)) bp_detector_flush(detector), order.end = order.fed = 0;
        free(buffer);
    }
    free(memory);
}

int main(void) {
    for (uint32_t size; fread(&size, 4, 1, stdin) == 1;) {
        uint8_t *bytes = malloc(size + 1);
        bp_model model;
        if (fread(bytes + 1, 1, size, stdin) != size) return 1;
        int status = bp_load(&model, bytes + 1, size);
        bp_real scale = (bp_real)pow(10, (int)below(25) - 12);
        for (int kind = 0; !status && kind < (int)model.classes; kind++) assert(strlen(bp_class_name(&model, kind)) < size);
        if (!status) use_windows(&model, scale), use_stream(&model, scale), use_detector(&model, scale);
        printf("%d\n", status);
        free(bytes);
    }
    return 0;
}
