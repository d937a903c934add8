/* Plain C firmware: streams samples through the kernel, with no heap, and prints each active stretch. */
#include <stdio.h>

#include "bandpath.h"
#include "model.h" /* written by `bandpath export` */

#define LAG 32

static uint8_t memory[8192];

/* Stands in for a sensor: one number a line, from a file on the debugger's host. */
static int read_sensor(bp_real *sample) {
    static FILE *file;
    if (!file) file = fopen("samples.txt", "r");
    return file && fscanf(file, "%f", sample) == 1;
}

static void decided(uint8_t z) {
    static unsigned long index, start;
    static uint8_t active;
    if (z && !active) start = index;
    if (!z && active) printf("event %lu %lu\n", start, index);
    active = z;
    index++;
}

int main(void) {
    bp_model model;
    int status = bp_load(&model, bandpath_model, sizeof bandpath_model);
    if (status) {
        puts(bp_message(status));
        return 1;
    }
    uint32_t paths = 2 * model.paths; /* room to spare: the plan is for windows */
    bp_stream *stream = bp_stream_init(memory, sizeof memory, &model, LAG, paths, model.mu);
    if (!stream) {
        printf("the stream needs a stored mu, and %lu bytes\n", (unsigned long)bp_stream_bytes(&model, LAG, paths));
        return 1;
    }

    bp_real sample, x[LAG];
    uint8_t z[LAG];
    while (read_sensor(&sample)) {
        status = bp_stream_push(stream, sample, x, z);
        if (status < 0) puts(bp_message(status));
        if (status > 0) decided(z[0]);
    }
    for (int i = 0, left = bp_stream_flush(stream, x, z); i < left; i++) decided(z[i]);
    decided(0);
    return 0;
}
