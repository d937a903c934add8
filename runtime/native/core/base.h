/* What all of the core shares: its number type, its limits, and how it reads an artifact and takes memory. */
#ifndef BANDPATH_BASE_H
#define BANDPATH_BASE_H

/* The core marks what is missing with NaN, and keeps what rounding takes from its sums. Both need IEEE arithmetic,
 * which -Ofast and -ffast-math give up, and some Arduino cores compile every library so. gcc can be told to keep
 * to it. clang can be told only to keep the order of sums, so is_nan hides a number from it. */
#if defined(__clang__)
#if __clang_major__ >= 11
#pragma clang fp reassociate(off)
#endif
#elif defined(__GNUC__) && (__FINITE_MATH_ONLY__ || defined(__ASSOCIATIVE_MATH__))
#pragma GCC optimize("no-fast-math", "no-unsafe-math-optimizations", "no-finite-math-only")
#endif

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

#if defined(__clang__) && __FINITE_MATH_ONLY__
HOT int is_nan(real value) {
    volatile union {
        float value;
        uint32_t bits;
    } number = {(float)value};
    return (number.bits & 0x7FFFFFFF) > 0x7F800000;
}
HOT real not_a_number(void) {
    volatile union {
        uint32_t bits;
        float value;
    } number = {0x7FC00000};
    return (real)number.value;
}
#define NOT_A_NUMBER not_a_number()
#define IS_WITHIN(value, limit) (!is_nan(value) && ABS(value) <= (limit))
#else
#define is_nan(value) ((value) != (value))
#define NOT_A_NUMBER ((real)NAN)
#define IS_WITHIN(value, limit) (ABS(value) <= (limit))
#endif

HOT uint32_t head_of(const bp_model *m, uint32_t node, int z) {
    size_t arc = 2 * (size_t)node + (size_t)z;
    return m->arc_size == 1 ? byte_at(m->arcs, arc) : m->arc_size == 2 ? u16_at(m->arcs, arc) : u32_at(m->arcs, arc);
}

#endif
