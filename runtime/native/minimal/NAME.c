/* Written by `bandpath library --minimal`, from the core's sources and one artifact. Compile it as C99. */
#include "bandpath_NAME.h"

#include "../core/sources.c"
#include "../core/features.c"
#include "../core/classes.c"
#include "../core/network.c"
#include "../core/chain.c"
#include "../core/confidence.c"
#include "../core/tracker.c"
#include "decider.c" /* runs.c or joined.c */
#include "../core/detector.c"

static bp_detector detector;

void bandpath_NAME_init(bp_on_event *on_event, void *context) {
    memset(&detector, 0, sizeof detector);
    assemble(NULL, &detector, NULL);
    detector.tracker.on_event = on_event;
    detector.tracker.context = context;
    bp_detector_set(&detector, artifact.mu, artifact.level);
}

int bandpath_NAME_int16(const int16_t *samples, size_t count) { return bp_detector_int16(&detector, samples, count); }
int bandpath_NAME_int32(const int32_t *samples, size_t count) { return bp_detector_int32(&detector, samples, count); }
int bandpath_NAME_float(const float *samples, size_t count) { return bp_detector_float(&detector, samples, count); }
int bandpath_NAME_skip(uint64_t lost) { return bp_detector_skip(&detector, lost); }
int bandpath_NAME_flush(void) { return bp_detector_flush(&detector); }
int bandpath_NAME_set(float mu, float level) { return bp_detector_set(&detector, mu, level); }
int64_t bandpath_NAME_start(void) { return bp_detector_start(&detector); }
int bandpath_NAME_kind(void) { return bp_detector_kind(&detector); }
int bandpath_NAME_current(void) { return bp_detector_current(&detector); }
int bandpath_NAME_probabilities(float *probabilities) { return bp_detector_probabilities(&detector, probabilities); }
int64_t bandpath_NAME_delay(void) { return bp_detector_delay(&detector); }
uint32_t bandpath_NAME_unproven(void) { return bp_detector_unproven(&detector); }

const char *bandpath_NAME_class_name(int kind) { return kind >= 0 && kind < fixed_classes ? fixed_names[kind] : NULL; }
