/* An event's confidence, and the second look at it: see detect/confidence.py and templates.py. */
#include "loop.h"

#define STRETCHES 8
#define TEMPLATES 4 /* of each class */

struct Look {
    uint8_t *ring; /* the outline of each recent block */
    KEPT(size_t rows;)
    size_t head;
    uint32_t newest; /* the low bits of the place at which the block before the head ends */
    uint32_t active; /* the running event's blocks, but for its gaps */
    real mean, level;
};

#ifdef BP_MINIMAL
static Look *only_look; /* so that a tracker with none has no pointer to it */
#endif
#define LOOK(t) RECALL((t)->look, only_look)
#define RING_ROWS(look) FIXED(outline_rows, (look)->rows)

void bp_look_lay_out(Arena *arena, Tracker *t, const bp_model *m) {
    Look counting, *placed;
    PLACE(placed, arena, Look, 1);
    Look *look = placed ? placed : &counting;
    KEEP(look->rows, m->signal.classes.most_blocks + m->signal.join + m->lag + 2);
    look->head = 0;
    look->mean = 0;
    PLACE(look->ring, arena, uint8_t, FIXED(outline, m->signal.classes.outline) * RING_ROWS(look));
    (void)t;
    LOOK(t) = placed;
}

void bp_look_set(Tracker *t, real level) {
    (void)t;
    LOOK(t)->level = level;
}

void bp_look_watch(Tracker *t, const Y *outline, int held) {
    Look *look = LOOK(t);
    size_t width = SIGNAL(t)->classes.outline;
    for (size_t j = 0; j < width; j++) look->ring[look->head * width + j] = (uint8_t)outline[j].steps;
    look->head = look->head + 1 < RING_ROWS(look) ? look->head + 1 : 0;
    look->newest = (uint32_t)t->index + (uint32_t)(held + 1) * SIGNAL(t)->block;
}

void bp_look_count(Tracker *t, real y) {
    Look *look = LOOK(t);
    look->active = t->event.start == t->index ? 1 : look->active + 1;
    look->mean += (y - look->mean) / (real)look->active;
}

/* A feature's mean in one stretch of the event. A block is cut in 8, and a stretch has `length` pieces. */
static real cell_of(const Tracker *t, size_t first, size_t length, size_t feature, size_t stretch) {
    const bp_classes *s = &SIGNAL(t)->classes;
    uint32_t total = 0;
    for (size_t piece = stretch * length, stop = piece + length, count; piece < stop; piece += count) {
        count = MIN(STRETCHES - piece % STRETCHES, stop - piece);
        total +=
            (uint32_t)count * LOOK(t)->ring[(first + piece / STRETCHES) % RING_ROWS(LOOK(t)) * s->outline + feature];
    }
    real gain = float_at(s->gains, byte_at(s->taps, feature));
    return float_at(s->lows, byte_at(s->taps, feature)) + (real)total / (real)length / (gain > 0 ? gain : 1);
}

/* The highest cosine with a template. Each cell is worked out twice, since keeping them would take stack. */
static real likeness(const Tracker *t, size_t first, size_t length) {
    const bp_classes *s = &SIGNAL(t)->classes;
    size_t width = s->outline, count = width * STRETCHES;
    real by_stretch[STRETCHES], cells[STRETCHES], products[TEMPLATES], mean = 0, squares = (real)1e-12;
    for (size_t i = 0; i < STRETCHES; i++) {
        products[i % TEMPLATES] = by_stretch[i] = 0;
        for (size_t feature = 0; feature < width; feature++)
            by_stretch[i] += cell_of(t, first, length, feature, i) / (real)width;
        mean += by_stretch[i] / STRETCHES;
    }
    for (size_t feature = 0; feature < width; feature++) {
        real own = -mean;
        for (size_t i = 0; i < STRETCHES; i++) own += (cells[i] = cell_of(t, first, length, feature, i)) / STRETCHES;
        for (size_t i = 0; i < STRETCHES; i++) {
            real cell =
                cells[i] - mean - float_at(s->centring, 0) * own - float_at(s->centring, 1) * (by_stretch[i] - mean);
            size_t at = (size_t)t->event.kind * TEMPLATES * count + feature * STRETCHES + i;
            squares += cell * cell;
            for (size_t k = 0; k < TEMPLATES; k++) products[k] += cell * (int8_t)byte_at(s->templates, at + k * count);
        }
    }
    real size = SQRT(squares), best = -size;
    for (size_t k = 0; k < TEMPLATES; k++) best = MAX(best, products[k] / 127);
    return best / size;
}

real bp_look_confidence(const Tracker *t) {
    const bp_signal *s = SIGNAL(t);
    const Look *look = LOOK(t);
    real confidence = (look->mean + look->level - 1) / s->clip;
    if (s->classes.outline) {
        int64_t samples = t->event.end - t->event.start;
        if (samples > samples_in(t, byte_at(s->classes.longest, (size_t)t->event.kind))) return -1;
        size_t age = (size_t)((look->newest - (uint32_t)t->event.start) / s->block) % RING_ROWS(look);
        real cosine = likeness(t, look->head + RING_ROWS(look) - age, (size_t)((uint32_t)samples / s->block));
        confidence = (cosine + (real)0.4 * confidence) / (real)1.4;
    }
    confidence = confidence > 0 ? MIN(confidence, 1) : 0;
    return s->classes.outline && confidence < s->classes.min_confidence + look->level ? -1 : confidence;
}
