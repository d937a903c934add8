/* Plays raw.f32 to a minimal library called `a`, and to the full core, in uneven buffers with one gap.
 * Prints each one's events, delay and unproven decisions. */
#include <stdio.h>

#include "bandpath.h"
#include "bandpath_a.h"
#include "model.h"

static void print(void *who, const bp_event *event) {
    printf("%s %ld %ld %d %g\n", (char *)who, (long)event->start, (long)event->end, event->kind, (double)event->peak);
}

int main(void) {
    static uint8_t memory[1 << 20];
    static float values[64 * BANDPATH_A_AXES];
    bp_model model;
    if (bp_load(&model, bandpath_model, sizeof bandpath_model)) return 1;
    bp_detector *full = bp_detector_init(memory, sizeof memory, &model, print, "full");
    bandpath_a_init(print, "minimal");
    FILE *file = fopen("raw.f32", "rb");
    for (size_t turn = 0, count; (count = fread(values, sizeof values / 64, 1 + turn * 7 % 64, file)); turn++) {
        if (bp_detector_float(full, values, count) != bandpath_a_float(values, count)) return 2;
        if (!bandpath_a_unproven() && bp_detector_start(full) != bandpath_a_start()) return 3;
        if (!bandpath_a_unproven() && bp_detector_current(full) != bandpath_a_current()) return 7;
        if (turn == 30 && (bp_detector_skip(full, 77) || bandpath_a_skip(77))) return 4;
        if (turn == 60 && (bp_detector_set(full, 1.1f, model.level) || bandpath_a_set(1.1f, model.level))) return 5;
    }
    if (bp_detector_flush(full) || bandpath_a_flush()) return 6;
    printf("full %ld %lu 0 0\n", (long)bp_detector_delay(full), (unsigned long)bp_detector_unproven(full));
    printf("minimal %ld %lu 0 0\n", (long)bandpath_a_delay(), (unsigned long)bandpath_a_unproven());
    return fclose(file);
}
