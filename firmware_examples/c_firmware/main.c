/* Plain C firmware for a Cortex-M4F: buffers of raw counts in, events out, with no heap. */
#include <stdio.h>

#include "bandpath.h"
#include "model.h" /* written by `bandpath export` */

#define AXES 3
#define BUFFER 32 /* samples: one read of a sensor's FIFO */

static uint8_t memory[4096];

/* Stands in for a sensor: whole numbers from a file on the debugger's host. Returns how many samples. */
static size_t read_fifo(int16_t *values) {
    static FILE *file;
    size_t count = 0;
    if (!file) file = fopen("samples.txt", "r");
    while (file && count < AXES * BUFFER && fscanf(file, "%hd", values + count) == 1) count++;
    return count / AXES;
}

static void print_event(void *context, const bp_event *event) {
    (void)context;
    printf("event %lu %lu\n", (unsigned long)event->start, (unsigned long)event->end);
}

int main(void) {
    bp_model model;
    int status = bp_load(&model, bandpath_model, sizeof bandpath_model);
    if (status || model.axes != AXES) {
        puts(status ? bp_message(status) : "the artifact is for another number of axes");
        return 1;
    }
    bp_detector *detector = bp_detector_init(memory, sizeof memory, &model, print_event, NULL);
    if (!detector) {
        printf("the detector needs %lu bytes\n", (unsigned long)bp_detector_bytes(&model));
        return 1;
    }

    int16_t values[AXES * BUFFER];
    for (size_t count; !status && (count = read_fifo(values));) status = bp_detector_int16(detector, values, count);
    if (!status) status = bp_detector_flush(detector);
    if (status) puts(bp_message(status));
    return status != BP_OK;
}
