/* What all of the core shares: its number type, its limits, and how it reads an artifact and takes memory. */
#ifndef BANDPATH_BASE_H
#define BANDPATH_BASE_H

#include <math.h>
#include <string.h>

#ifdef BP_MINIMAL
#include "../minimal/fixed.h"
#else
#include "loaded.h"
#endif

typedef bp_real real;

#define MAX_LAG 4096
#define MAX_SAMPLE ((real)1e15)
#define MAX_MU ((real)1e30)
#ifdef BP_DOUBLE /* the most that a raw sample may lie from its offset, whatever the scale */
#define MAX_RAW EXACT(1e150)
#define ABS fabs
#else
#define MAX_RAW MAX_SAMPLE
#define ABS (float)fabsf /* an AVR's returns a double, of the same four bytes */
#endif
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

/* Four bytes in the processor's own order, at any alignment. */
#ifdef __GNUC__
typedef struct __attribute__((packed, may_alias)) { uint32_t bits; } Word;
HOT uint32_t read_word(const uint8_t *at) { return ((const Word *)(const void *)at)->bits; }
#endif

HOT uint32_t head_of(const bp_model *m, uint32_t node, int z) {
    size_t arc = 2 * (size_t)node + (size_t)z;
    return m->arc_size == 1 ? byte_at(m->arcs, arc) : m->arc_size == 2 ? u16_at(m->arcs, arc) : u32_at(m->arcs, arc);
}

#endif
