/* detect.py in plain C. It also counts a threshold written by hand for three axes, and the stack that is used. */
#include <math.h>
#include <stdio.h>

#include "bandpath.h"
#include "model.h"

#define ICOUNT (*(volatile uint32_t *)0x40028018 * 40)
#define BUFFER 50
#define PAINTED 2048 /* words */

static uint8_t memory[1 << 18];
static bp_event events[4096];
static int found;
volatile int active;

static void keep(void *context, const bp_event *event) {
    (void)context;
    events[found++] = *event;
}

static __attribute__((noinline)) void threshold(const int16_t *at, size_t count) {
    static float last, total;
    static int filled;
    for (; count--; at += 3) {
        float x = at[0], y = at[1], z = at[2], size = sqrtf(x * x + y * y + z * z);
        total += fabsf(size - last);
        last = size;
        if (++filled < 10) continue;
        active = total / 10 - 3.1f > 2;
        total = filled = 0;
    }
}

int main(void) {
    static int16_t values[16 * BUFFER];
    static bp_model model;
    FILE *file = fopen("raw.bin", "rb");
    unsigned long spent = 0, worst = 0, by_hand = 0, samples = 0, deepest = 0;
    volatile uint32_t *stack;
    __asm volatile("mov %0, sp" : "=r"(stack));
    bp_detector *detector = NULL;
    for (size_t count = 0; !detector || count;) {
        count = fread(values, 2 * (detector ? model.axes : 1), detector ? BUFFER : 0, file);
        for (int i = 1; i <= PAINTED; i++) stack[-i] = 0xBA9DBA7F;
        uint32_t start = ICOUNT;
        if (!detector) {
            if (bp_load(&model, bandpath_model, sizeof bandpath_model)) return 1;
            if (!(detector = bp_detector_init(memory, sizeof memory, &model, keep, NULL))) return 1;
            count = BUFFER;
        } else if (!count) {
            if (bp_detector_flush(detector)) return 1;
        } else {
            if (bp_detector_int16(detector, values, count)) return 1;
            uint32_t middle = ICOUNT;
            threshold(values, count);
            by_hand += ICOUNT - middle;
            spent += middle - start;
            samples += count;
            if ((middle - start) / count > worst) worst = (middle - start) / count;
        }
        for (unsigned long i = 1; i <= PAINTED; i++)
            if (stack[-(long)i] != 0xBA9DBA7F && 4 * i > deepest) deepest = 4 * i;
    }
    for (int i = 0; i < found; i++) {
        printf("[%ld, %ld, %g", (long)events[i].start, (long)events[i].end, (double)events[i].peak);
        const char *name = bp_class_name(&model, events[i].kind);
        for (int at = 0; name && name[at]; at++) printf(at ? "%02x" : ", \"%02x", (unsigned char)name[at]);
        printf(name ? "\"]\n" : "]\n");
    }
    printf("{\"mean\": %lu, \"worst\": %lu, \"threshold\": %lu, \"stack\": %lu, \"bytes\": %lu, \"delay\": %ld, \"unproven\": %lu}\n",
           spent / samples, worst, by_hand / samples, deepest, (unsigned long)bp_detector_bytes(&model),
           (long)bp_detector_delay(detector), (unsigned long)bp_detector_unproven(detector));
    return 0;
}
