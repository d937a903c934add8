/* The logarithm and the square root, for builds that do without libm's, which need errno and its kilobyte. */
#ifndef BANDPATH_ELEMENTARY_H
#define BANDPATH_ELEMENTARY_H

#include <math.h>
#include <stdint.h>

/* The logarithm of a normal positive number, by the series of atanh. */
static inline float own_log(float value) {
    union {
        float value;
        uint32_t bits;
    } number = {value};
    int32_t exponent = (int32_t)((number.bits + 0x4AFB0D) >> 23) - 127; /* leaves sqrt(1/2) to sqrt(2) */
    number.bits -= (uint32_t)exponent << 23;
    float s = (number.value - 1) / (number.value + 1), square = s * s;
    return (float)exponent * 0.69314718f + s * (2 + square * (0.66666667f + square * (0.4f + square * 0.2961f)));
}

#if defined(__GNUC__) && defined(__arm__) && defined(__ARM_FP)
static inline float own_sqrt(float value) {
    __asm__("vsqrt.f32 %0, %0" : "+t"(value));
    return value;
}
#else
/* The square root, a bit at a time, of a number that is not negative. */
static inline float own_sqrt(float value) {
    union {
        float value;
        uint32_t bits;
    } number = {value};
    uint32_t exponent = number.bits >> 23, rest = (number.bits & 0x7FFFFF) | 0x800000, root = 0;
    if (!(exponent & 255)) return 0;
    if (exponent >= 255) return exponent > 255 ? (float)NAN : value;
    rest <<= 2 - (exponent & 1);
    for (uint32_t bit = 0x1000000; bit; bit >>= 1, rest <<= 1)
        if (2 * root + bit <= rest) {
            rest -= 2 * root + bit;
            root += bit;
        }
    number.bits = (((exponent + 127) / 2 - 1) << 23) + ((root + 1) >> 1);
    return number.value;
}
#endif

#endif
