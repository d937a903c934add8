/* How the core reaches an artifact that is loaded as the program runs, and the caller's memory.
 *
 * ../minimal/fixed.h defines the same names for an artifact that is compiled in.
 */
#ifndef BANDPATH_LOADED_H
#define BANDPATH_LOADED_H

#include "binding.h"

typedef char needs_a_32_bit_processor_or_bandpath_library_minimal[sizeof(int) >= 4 && sizeof(double) == 8 ? 1 : -1];

#define MAX_AXES 16
#define PLAIN_CHUNK 32 /* values that a front end with no features takes at a time */
#define MAX_CLASSES 16
#define MAX_PARTS 4
#define MAX_OUTPUTS (MAX_CLASSES * MAX_PARTS + 16) /* with an outline */
#define EXACT(number) ((double)number##L)          /* a double, even under -fsingle-precision-constant */

#if defined(BP_DOUBLE)
#define SQRT sqrt
#define LN log
#elif defined(BP_NO_LIBC) /* a MicroPython module: see micropython/softfloat.c */
#ifdef __SOFTFP__
__asm__(".set __aeabi_fdiv, bp_divide");
#endif
#include "elementary.h"
#define SQRT own_sqrt
#define LN own_log
#else
#define SQRT sqrtf
#define LN logf
#endif

#if defined(__GNUC__) && !defined(__OPTIMIZE_SIZE__)
#define HOT static inline __attribute__((always_inline))
#else
#define HOT static inline
#endif

#ifdef __GNUC__ /* for what is shorter than a call */
#define TINY static inline __attribute__((always_inline))
#else
#define TINY static inline
#endif

/* Little-endian reads at any alignment. Compilers turn them into plain loads where they can. */
#if defined(__ARM_FEATURE_UNALIGNED) && !defined(__ARM_BIG_ENDIAN)
#define WORD TINY
#else
#define WORD HOT
#endif
WORD uint32_t read_u16(const uint8_t *at) { return at[0] | (uint32_t)at[1] << 8; }
HOT int32_t read_i16(const uint8_t *at) { return (int32_t)(read_u16(at) ^ 0x8000) - 0x8000; }
WORD uint32_t read_u32(const uint8_t *at) { return read_u16(at) | read_u16(at + 2) << 16; }
WORD float read_f32(const uint8_t *at) {
    union {
        uint32_t bits;
        float value;
    } number = {read_u32(at)};
    return number.value;
}
HOT double read_f64(const uint8_t *at) {
    union {
        uint64_t bits;
        double value;
    } number = {read_u32(at) | (uint64_t)read_u32(at + 4) << 32};
    return number.value;
}

/* Entries of the artifact's vectors. */
TINY uint8_t byte_at(const uint8_t *vector, size_t i) { return vector[i]; }
WORD uint32_t u16_at(const uint8_t *vector, size_t i) { return read_u16(vector + 2 * i); }
WORD uint32_t u32_at(const uint8_t *vector, size_t i) { return read_u32(vector + 4 * i); }
WORD bp_real float_at(const uint8_t *vector, size_t i) { return (bp_real)read_f32(vector + 4 * i); }
HOT bp_real tap_at(const bp_model *m, size_t i) { return (bp_real)read_f64(m->taps + 8 * i); }

/* What a part of the detector knows of the artifact. It keeps that in members, which a minimal build lacks. */
#define KEPT(members) members
#define KEEP(member, value) ((member) = (value))
#define RECALL(member, value) (member)
#define MODEL(owner) ((owner)->model)
#define SIGNAL(owner) ((owner)->signal)
#define OFFSET(owner, axis) ((owner)->offsets[axis])
#define SECTION(sections, i) ((sections)[i])
#define FIXED(name, value) (value) /* a number that a minimal build has as the constant fixed_name */
#define USES(name) 1               /* whether the artifact may have any of these */
#define DECIDER(detector, step) ((detector)->decider.step)
typedef int32_t Count; /* of blocks, paths or nodes */

/* arena.c */
typedef struct {
    uint8_t *base; /* NULL when only counting */
    uint64_t used;
} Arena;
Arena bp_arena(void *memory);
void *bp_take(Arena *arena, uint64_t bytes);
size_t bp_arena_bytes(const Arena *arena);
#define TAKE(arena, type, count) ((type *)bp_take(arena, (uint64_t)(count) * sizeof(type)))
#define PLACE(pointer, arena, type, count) ((pointer) = TAKE(arena, type, count))

#endif
