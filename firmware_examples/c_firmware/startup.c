/* The least that starts a Cortex-M4F under qemu's mps2-an386. A board's SDK has its own. */
#include <stdint.h>

void _start(void); /* newlib's, which calls main */

static void reset(void) {
    *(volatile uint32_t *)0xE000ED88 |= 0xFu << 20; /* CPACR: switch the FPU on */
    __asm volatile("dsb\nisb");
    _start();
}

__attribute__((used, section(".vectors"))) static const struct {
    uint32_t stack;
    void (*reset)(void);
} vectors = {0x20400000, reset};
