/* Hands out the caller's memory, or counts how much is needed. */
#include "base.h"

#define ALIGNMENT 8

Arena bp_arena(void *memory) {
    Arena arena = {(uint8_t *)memory, 0};
    if (memory) arena.base += (0 - (uintptr_t)memory) % ALIGNMENT;
    return arena;
}

void *bp_take(Arena *arena, uint64_t bytes) {
    void *piece = arena->base ? arena->base + arena->used : NULL;
    arena->used += (bytes + ALIGNMENT - 1) & ~(uint64_t)(ALIGNMENT - 1);
    return piece;
}

size_t bp_arena_bytes(const Arena *arena) { return arena->used < SIZE_MAX / 2 ? (size_t)arena->used + ALIGNMENT : 0; }
