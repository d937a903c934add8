/* From decisions to events: see tracker.py. */
#include "loop.h"

#ifndef BP_MINIMAL
/* Moves along arcs z for as long as the other arc is forbidden. Returns how far, or 1 if there is no end. */
static int least_length(const bp_model *m, int *state, int z) {
    for (int length = 1; length <= m->states && read_i16(m->moves + 4 * *state + 2 * z) >= 0; length++) {
        *state = read_i16(m->moves + 4 * *state + 2 * z);
        if (read_i16(m->moves + 4 * *state + 2 * !z) >= 0) return length;
    }
    return 1;
}
#endif

void bp_tracker_init(Tracker *t, const bp_model *m) {
    KEEP(t->signal, &m->signal);
    t->event.start = -1;
#ifndef BP_MINIMAL
    int state = 0;
    t->shortest = m->signal.sign || m->decider == BP_RUNS ? (uint32_t)least_length(m, &state, 1) : 1;
    uint32_t gap = m->signal.sign ? (uint32_t)least_length(m, &state, 0) : 1;
    t->join = MAX(m->signal.join, gap - 1);
#endif
}

int64_t bp_tracker_start(const Tracker *t) {
    int is_long = FIXED(shortest, t->shortest) == 1 ||
                  t->event.end - t->event.start >= samples_in(t, FIXED(shortest, t->shortest));
    int is_wanting = SIGNAL(t)->min_above && t->wanting;
    return !(is_wanting || t->tentative) && is_long ? t->event.start : -1;
}

void bp_tracker_restart(Tracker *t, int64_t origin) {
    bp_event event = t->event;
    int passes = bp_tracker_start(t) >= 0;
    if (passes && IS_CONFIDENT(SIGNAL(t))) passes = (event.peak = bp_look_confidence(t)) >= 0;
    t->event.start = -1;
    if (passes && SIGNAL(t)->hold_off) t->free = event.end + samples_in(t, SIGNAL(t)->hold_off);
    if (!origin && SIGNAL(t)->hold_off) t->free = 0;
    t->passed_over = 0;
    t->index = origin;
    if (passes && t->on_event) t->on_event(t->context, &event);
}

void bp_tracker_step(Tracker *t, int on, real y) {
    const bp_signal *s = SIGNAL(t);
    if (s->hold_off || s->trigger) { /* here and below, a minimal build drops what its settings rule out */
        if (on != t->passed_over) t->passed_over = 0;
        if (t->passed_over) return;
    }
    if (on && (t->event.start < 0 || on != t->event.kind + 1)) {
        bp_tracker_restart(t, t->index);
        if (s->hold_off && t->index < t->free) {
            t->passed_over = on;
            return;
        }
        t->event.kind = on - 1;
        t->event.start = t->index;
        if (s->min_above) t->wanting = s->min_above;
        t->largest = 0;
    }
    if (t->event.start < 0) return;
    if (ABS(y) > ABS(t->largest)) t->largest = y;
    if (on) {
        t->event.end = t->index + s->block;
        t->event.peak = t->largest;
        if (IS_CONFIDENT(s)) bp_look_count(t, y);
        if (s->min_above && t->wanting && (s->sign ? y * (real)s->sign : ABS(y)) > t->threshold) t->wanting--;
        if (s->trigger && bp_tracker_start(t) >= 0) {
            int64_t index = t->index;
            bp_tracker_restart(t, t->event.end);
            t->index = index;
            t->passed_over = on;
        }
    } else if (t->index - t->event.end >= samples_in(t, FIXED(join, t->join))) {
        bp_tracker_restart(t, t->index);
    }
}
