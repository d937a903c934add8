/* The float functions that a native module cannot take from libm or libgcc. */
#include <stdint.h>

#if defined(BP_NO_LIBC) && defined(__SOFTFP__)
__asm__(".set __aeabi_fdiv, bp_divide");
#endif

/* The logarithm of a normal positive number, by the series of atanh. newlib's needs errno. */
float bp_log(float value) {
    union { float value; uint32_t bits; } number = {value};
    int32_t exponent = (int32_t)((number.bits + 0x4AFB0D) >> 23) - 127; /* leaves sqrt(1/2) to sqrt(2) */
    number.bits -= (uint32_t)exponent << 23;
    float s = (number.value - 1) / (number.value + 1), square = s * s;
    return (float)exponent * 0.69314718f + s * (2 + square * (0.66666667f + square * (0.4f + square * 0.2961f)));
}

#if !defined(__SOFTFP__) && !defined(__riscv) && !defined(__XTENSA__)
float bp_sqrt(float value) { return __builtin_sqrtf(value); }
#else
/* The square root, a bit at a time, of a number that is not negative. newlib's needs errno. */
float bp_sqrt(float value) {
    union { float value; uint32_t bits; } number = {value};
    uint32_t exponent = number.bits >> 23, rest = (number.bits & 0x7FFFFF) | 0x800000, root = 0;
    if (!(exponent & 255)) return 0;
    if (exponent >= 255) return exponent > 255 ? __builtin_nanf("") : value;
    rest <<= 2 - (exponent & 1);
    for (uint32_t bit = 1 << 24; bit; bit >>= 1, rest <<= 1)
        if (2 * root + bit <= rest) {
            rest -= 2 * root + bit;
            root += bit;
        }
    number.bits = (((exponent + 127) / 2 - 1) << 23) + ((root + 1) >> 1);
    return number.value;
}

/* Float division, on the bits. libgcc's has a jump table, which MicroPython cannot relocate.
 * It rounds to nearest, and takes subnormal numbers for zero. */
uint32_t bp_divide(uint32_t a, uint32_t b) {
    const uint32_t infinity = 0x7F800000, one = 0x800000, sign = (a ^ b) & 0x80000000;
    int32_t top = a >> 23 & 255, bottom = b >> 23 & 255, exponent = top - bottom + 127;
    if (top == 255 || (b & ~0x80000000u) > infinity || (!top && !bottom))
        return (a & ~0x80000000u) == infinity && bottom < 255 ? sign | infinity : infinity | one >> 1;
    if (!bottom) return sign | infinity;
    if (!top || bottom == 255) return sign;
    uint32_t rest = (a & (one - 1)) | one, divisor = (b & (one - 1)) | one, quotient = 0;
    if (rest < divisor) {
        rest <<= 1;
        exponent--;
    }
    for (int bit = 0; bit < 25; bit++, rest <<= 1) {
        quotient <<= 1;
        if (rest >= divisor) {
            rest -= divisor;
            quotient |= 1;
        }
    }
    if (exponent < 1 || exponent > 254) return exponent < 1 ? sign : sign | infinity;
    /* A quotient never lies just halfway, so the last bit alone decides the rounding. */
    return sign | (((uint32_t)(exponent - 1) << 23) + ((quotient + 1) >> 1));
}
#endif
