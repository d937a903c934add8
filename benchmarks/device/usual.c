/* usual.py's recipe as firmware: frames, a window, one of emlearn's models, smoothed votes, and events.
 * With TIMED it plays raw.h and prints its answers. With WITHOUT it is the program that is left without it. */
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

volatile int sink;
int16_t samples[16];

#ifndef WITHOUT
#include "model.h"
#define FRAMES 16
#define MEASURES (2 * AXES)

static const float centre[] = {CENTRE}, gain[] = {GAIN};
static int32_t sums[AXES], changes[AXES], last[AXES];
static int filled, started, turn, answer, length;
static float votes[WIDTH][KINDS];
#if FOREST
static int16_t window[FRAMES * MEASURES];
#define STORED(value) (value)
#else
static float window[FRAMES * MEASURES];
#define STORED(value) ((value) * (1.0f / 256))
#endif

static void end_frame(void) {
    memmove(window, window + MEASURES, (FRAMES - 1) * MEASURES * sizeof *window);
    for (int i = 0; i < MEASURES; i++) {
        float value = i < AXES ? (float)sums[i] / FRAME : logf((float)changes[i - AXES] / FRAME + 1e-3f);
        value = (value - centre[i]) * gain[i];
        window[(FRAMES - 1) * MEASURES + i] = STORED((int16_t)(value > 32000 ? 32000 : value < -32000 ? -32000 : value));
    }
    memset(sums, 0, sizeof sums);
    memset(changes, 0, sizeof changes);
#if FOREST
    model_predict_proba(window, FRAMES * MEASURES, votes[turn], KINDS);
#else
    eml_net_predict_proba(&model, window, FRAMES * MEASURES, votes[turn], KINDS);
#endif
    turn = (turn + 1) % WIDTH;
    int best = 0;
    float most = -1;
    for (int kind = 0; kind < KINDS; kind++) {
        float total = 0;
        for (int i = 0; i < WIDTH; i++) total += votes[i][kind];
        if (!kind) total *= (float)BACKGROUND;
        if (total > most) most = total, best = kind;
    }
    if (best != answer) {
        if (answer && length >= SHORTEST) sink = answer;
        answer = best;
        length = 0;
    }
    length++;
}

static __attribute__((noinline)) void take(const int16_t *at, int count) {
    for (; count--; at += AXES) {
        for (int axis = 0; axis < AXES; axis++) {
            sums[axis] += at[axis];
            changes[axis] += started ? abs(at[axis] - last[axis]) : 0;
            last[axis] = at[axis];
        }
        started = 1;
        if (++filled == FRAME) filled = 0, end_frame();
    }
}
#endif

#ifdef TIMED
#include <stdio.h>

#include "raw.h"
#define ICOUNT (*(volatile uint32_t *)0x40028018 * 40)
#define PAINTED 2048 /* words */

int main(void) {
    enum { COUNT = sizeof raw / sizeof *raw / AXES / FRAME };
    static uint8_t answers[COUNT];
    unsigned long deepest = 0;
    volatile uint32_t *stack;
    __asm volatile("mov %0, sp" : "=r"(stack));
    for (int i = 1; i <= PAINTED; i++) stack[-i] = 0xBA9DBA7F;
    uint32_t start = ICOUNT;
    for (int i = 0; i < COUNT; i++) take(raw + i * FRAME * AXES, FRAME), answers[i] = answer;
    unsigned long spent = ICOUNT - start;
    for (int i = 1; i <= PAINTED; i++)
        if (stack[-i] != 0xBA9DBA7F) deepest = 4 * i;
    for (int i = 0; i < COUNT; i++) printf("%d\n", answers[i]);
    printf("%lu %lu\n", spent / (COUNT * FRAME), deepest);
    return 0;
}
#else
int main(void) {
#ifndef WITHOUT
    while (sink) take(samples, sink);
#endif
    return samples[0] + sink;
}
#endif
