/* The constraint on z: see solver/rules.py. */
#ifndef BANDPATH_RULES_H
#define BANDPATH_RULES_H

#include "internal.h"

/* Returns the state after z, or -1 if z could then not end within `remaining` samples. */
HOT int32_t rules_move(const bp_model *m, int32_t state, int z, int remaining) {
    int32_t used = m->max_nonzeros < 0 ? 0 : state / m->states;
    int32_t head = read_i16(m->moves + 4 * (state - used * m->states) + 2 * z);
    if (head < 0 || (int32_t)read_u16(m->owed + 4 * head) > remaining) return -1;
    if (m->max_nonzeros < 0) return head;
    used += z;
    if (used + (int32_t)read_u16(m->owed + 4 * head + 2) > m->max_nonzeros) return -1;
    return head + m->states * MAX(used, m->max_nonzeros - remaining);
}

/* Says whether state a allows every continuation that b allows. */
HOT int rules_cover(const bp_model *m, int32_t a, int32_t b) {
    if (!m->states) return 1;
    if (m->max_nonzeros >= 0) {
        if (a / m->states > b / m->states) return 0;
        a %= m->states;
        b %= m->states;
    }
    int32_t bit = a * m->states + b;
    return m->covers[bit >> 3] >> (bit & 7) & 1;
}

#endif
