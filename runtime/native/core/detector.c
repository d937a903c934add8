/* The detector's loop, which alone joins a front end, a decider and the tracker: see detect/loop.py. */
#include "loop.h"

struct bp_detector {
    KEPT(bp_model copy; Decider decider;)
    Chain chain;
    Tracker tracker;
    Task task;
    void *deciding;
    int64_t seen;
    uint32_t held_back; /* the most blocks that the decider holds */
};

/* Joins the parts of a detector that is all zeros. */
static void assemble(Arena *arena, bp_detector *d, const bp_model *model) {
    KEEP(d->task.model, model);
    d->task.tracker = &d->tracker;
    d->task.mu = -1;
    bp_tracker_init(&d->tracker, model);
    bp_chain_lay_out(arena, &d->chain, SIGNAL(&d->tracker));
    if (IS_CONFIDENT(SIGNAL(&d->tracker))) bp_look_lay_out(arena, &d->tracker, model);
    d->deciding = DECIDER(d, lay_out)(arena, &d->task, &d->held_back);
}

static void resume(bp_detector *d, int afresh) {
    DECIDER(d, restart)(d->deciding);
    bp_chain_restart(&d->chain, afresh);
    bp_tracker_restart(&d->tracker, d->seen);
}

int bp_detector_finish(bp_detector *d) {
    int status = BP_OK;
    if (d->task.mu < 0) return status;
    for (Y y[MAX_OUTPUTS]; !status && bp_chain_drain(&d->chain, y);) status = DECIDER(d, push)(d->deciding, y);
    return status ? status : DECIDER(d, flush)(d->deciding);
}

int bp_detector_set_finely(bp_detector *d, real mu, real level, real level_rest) {
    if (!(mu >= 0 && mu <= MAX_MU)) return BP_BAD_MU;
    if (!IS_WITHIN(level, MAX_SAMPLE)) return BP_BAD_SAMPLE;
    int status = bp_detector_finish(d);
    real limit = MODEL(&d->task)->signal.clip * SQRT(mu);
    d->task.mu = mu;
    d->task.limit = limit > 0 ? MIN(limit, MAX_SAMPLE) : MAX_SAMPLE;
    d->tracker.threshold = SQRT(mu);
    bp_chain_set(&d->chain, mu, level, level_rest);
    resume(d, 1);
    if (IS_CONFIDENT(SIGNAL(&d->tracker))) bp_look_set(&d->tracker, level);
    return status;
}

int bp_detector_set(bp_detector *d, real mu, real level) {
    return bp_detector_set_finely(d, mu, level,
                                  level == MODEL(&d->task)->level ? MODEL(&d->task)->signal.level_rest : 0);
}

#ifndef BP_MINIMAL
static bp_detector *place(Arena *arena, const bp_model *model) {
    bp_detector counting, *placed = TAKE(arena, bp_detector, 1), *d = placed ? placed : &counting;
    memset(d, 0, sizeof *d);
    d->copy = *model;
    if (HAS_CLASSES(&model->signal)) bp_joined_decider(&d->decider);
    else if (model->decider == BP_RUNS) bp_runs_decider(&d->decider);
#ifndef BP_NO_SWEEP
    else bp_lagged_decider(&d->decider);
#endif
    assemble(arena, d, &d->copy);
    return placed;
}

size_t bp_detector_bytes(const bp_model *model) {
    if (!model->decider || model->lag < (uint32_t)MAX(model->k, model->min_lag) || model->lag > MAX_LAG) return 0;
    if (model->paths < 1 || model->paths > 65535) return 0;
#ifdef BP_NO_SWEEP
    if (model->decider == BP_LAGGED) return 0;
#endif
    Arena arena = bp_arena(NULL);
    place(&arena, model);
    return bp_arena_bytes(&arena);
}

bp_detector *bp_detector_init(void *memory, size_t size, const bp_model *model, bp_on_event *on_event, void *context) {
    size_t needed = bp_detector_bytes(model);
    if (!memory || !needed || size < needed) return NULL;
    Arena arena = bp_arena(memory);
    bp_detector *d = place(&arena, model);
    d->tracker.on_event = on_event;
    d->tracker.context = context;
    bp_detector_set(d, model->mu, model->level);
    return d;
}
#endif

HOT real value_at(const void *samples, char type, size_t i) {
    if (type == 'h') return ((const int16_t *)samples)[i];
#ifdef BP_DOUBLE
    if (type == 'd') return ((const double *)samples)[i];
    if (type == 'q') return (real)((const int64_t *)samples)[i];
    if (type == 'Q') return (real)((const uint64_t *)samples)[i];
#endif
    if (type == 'f') return (real)((const float *)samples)[i];
#ifndef BP_MINIMAL
    if (type == 'H') return ((const uint16_t *)samples)[i];
    if (type == 'I') return (real)((const uint32_t *)samples)[i];
    if (type == 'b') return ((const int8_t *)samples)[i];
    if (type == 'B') return ((const uint8_t *)samples)[i];
#endif
    return (real)((const int32_t *)samples)[i];
}

int bp_detector_process(bp_detector *d, const void *samples, char type, size_t count) {
    const bp_signal *s = &MODEL(&d->task)->signal;
    Y y[MAX_OUTPUTS];
    real plain[PLAIN_CHUNK], reach = MIN(MAX_SAMPLE / ABS(s->scale), MAX_RAW);
    if (d->task.mu < 0) return BP_BAD_MU;
    /* A narrow type cannot hold a bad value. A wide one is looked through before any of it is taken. */
    int wide = type == 'f' || type == 'd' || type == 'q' || type == 'Q' || reach < (real)1e10;
    for (size_t i = 0, at = 0; wide && s->missing == MISSING_ERROR && i < count; i++)
        for (size_t axis = 0; axis < s->axes; axis++, at++)
            if (!IS_WITHIN(value_at(samples, type, at) - OFFSET(&d->chain, axis).coarse, reach)) return BP_BAD_SAMPLE;

    int status = BP_OK;
    size_t axes = s->axes;
    int has_sources = s->features.source_count > 0;
    real *chunk = has_sources ? d->chain.sources->chunk : plain;
    size_t plain_room = PLAIN_CHUNK / axes;
    d->seen += (int64_t)count;
    for (size_t at = 0; count && !status;) {
        size_t room = has_sources ? room_of(d->chain.sources) : (size_t)MIN(s->block - d->chain.count, plain_room);
        size_t taken = MIN(count, room), values = taken * axes;
        const int16_t *narrow = (const int16_t *)samples + at;
        real *value = chunk;
        if (type == 'h') do
                *value++ = *narrow++;
            while (value < chunk + values);
        else
            for (size_t i = 0; i < values; i++) chunk[i] = value_at(samples, type, at + i);
        for (size_t i = 0; wide && i < values; i += axes)
            for (size_t axis = 0; axis < axes; axis++)
                if (!IS_WITHIN(chunk[i + axis] - OFFSET(&d->chain, axis).coarse, reach)) chunk[i + axis] = NOT_A_NUMBER;
        at += values;
        count -= taken;
        if (has_sources ? bp_chain_take(&d->chain, taken, y) : bp_chain_push(&d->chain, chunk, taken, &y->value))
            status = DECIDER(d, push)(d->deciding, y);
    }
    if (status) resume(d, 0); /* what was held is lost, and later events are still in their places */
    else DECIDER(d, settle)(d->deciding);
    return status;
}

int bp_detector_int16(bp_detector *d, const int16_t *samples, size_t count) {
    return bp_detector_process(d, samples, 'h', count);
}

int bp_detector_int32(bp_detector *d, const int32_t *samples, size_t count) {
    return bp_detector_process(d, samples, 'i', count);
}

int bp_detector_float(bp_detector *d, const float *samples, size_t count) {
    return bp_detector_process(d, samples, 'f', count);
}

static int go_on_at(bp_detector *d, int64_t place, int afresh) {
    int status = bp_detector_finish(d);
    d->seen = place;
    if (d->task.mu >= 0) resume(d, afresh);
    return status;
}

void bp_detector_restart(bp_detector *d, int64_t place) {
    d->seen = place;
    if (d->task.mu >= 0) resume(d, 0);
}

int bp_detector_skip(bp_detector *d, uint64_t lost) {
    if (!lost) return BP_OK;
    return lost >> 48 > 1 ? BP_BAD_LENGTH : go_on_at(d, d->seen + (int64_t)lost, 0);
}

int bp_detector_flush(bp_detector *d) { return go_on_at(d, 0, 1); }

/* With templates, no event is sure before it has ended. */
int64_t bp_detector_start(const bp_detector *d) {
    return SIGNAL(&d->tracker)->classes.outline ? -1 : bp_tracker_start(&d->tracker);
}

int bp_detector_kind(const bp_detector *d) { return d->tracker.event.kind; }

int bp_detector_probabilities(const bp_detector *d, real *probabilities) {
    return HAS_CLASSES(&MODEL(&d->task)->signal) && d->task.mu >= 0 ? DECIDER(d, weigh)(d->deciding, probabilities)
                                                                    : -1;
}

int bp_detector_current(const bp_detector *d) {
    real probabilities[MAX_CLASSES];
    return bp_detector_probabilities(d, probabilities);
}

uint32_t bp_detector_unproven(const bp_detector *d) { return d->task.unproven; }

int64_t bp_detector_delay(const bp_detector *d) {
    const Tracker *t = &d->tracker;
    return samples_in(t, SIGNAL(t)->features.lead + d->held_back + 1 + FIXED(join, t->join));
}
