/* How the core reaches an artifact that is compiled in: ../core/loaded.h has the same names.
 *
 * The artifact is a constant, so the compiler folds its choices away, and with them the memory of each part
 * that is not used.
 */
#ifndef BANDPATH_FIXED_H
#define BANDPATH_FIXED_H

#include "../core/parsed.h"

#ifdef __GNUC__
#pragma GCC diagnostic ignored "-Wunused-function"
#pragma GCC diagnostic ignored "-Wunused-parameter"
#pragma GCC diagnostic ignored "-Wtype-limits"
#endif

#ifdef __AVR__ /* which would copy constants into RAM, and whose libm is small */
#include <avr/pgmspace.h>
#define IN_FLASH PROGMEM
#define READ(type, name, vector, i) pgm_read_##name((const type *)(const void *)(vector) + (i))
#define SQRT (float)sqrtf
#define LN (float)logf
#else
#include "../core/elementary.h"
#define IN_FLASH
#define READ(type, name, vector, i) (((const type *)(const void *)(vector))[i])
#define SQRT own_sqrt
#define LN own_log
#endif

#include "artifact.h" /* which the host writes */

#ifdef __GNUC__ /* so that what is constant in them folds */
#define HOT static inline __attribute__((always_inline))
#else
#define HOT static inline
#endif
#define TINY HOT
#define PLAIN_CHUNK (fixed_axes * MIN(fixed_block, MAX(2 * CHUNK / fixed_axes, 1))) /* whole samples of a block */
#define MAX_CLASSES (fixed_classes ? fixed_classes : 1)
#define MAX_OUTPUTS (fixed_parts ? MAX(fixed_classes * fixed_parts + fixed_outline, fixed_units) : MAX_CLASSES)

#define byte_at(vector, i) READ(uint8_t, byte, vector, i)
#define u16_at(vector, i) READ(uint16_t, word, vector, i)
#define u32_at(vector, i) READ(uint32_t, dword, vector, i)
#define float_at(vector, i) READ(float, float, vector, i)
#define tap_at(model, i) fixed_filter[i]
HOT float offset_at(size_t i) { return artifact.signal.offset ? float_at(artifact.signal.offset, i) : 0; }

#define KEPT(members)
#define KEEP(member, value) ((void)0)
#define RECALL(member, value) (value)
#define MODEL(owner) (&artifact)
#define SIGNAL(owner) (&artifact.signal)
#define OFFSET(owner, axis) ((Pair){offset_at(2 * (axis)), offset_at(2 * (axis) + 1)})
#define SECTION(sections, i) float_at(sections, i)
#define FIXED(name, value) fixed_##name
#define USES(name) (fixed_##name > 0)
#define DECIDER(detector, step) step
#define fixed_chunk MIN(fixed_block, CHUNK)

typedef struct bp_detector bp_detector;
typedef struct Arena Arena;
#define PLACE(pointer, arena, type, count)                                                                             \
    do {                                                                                                               \
        static type room[(count) ? (count) : 1];                                                                       \
        (pointer) = room;                                                                                              \
    } while (0)

#endif
