/* What the compiler expects of a C library, which a native module does not have. */
#include "py/dynruntime.h"

void *memset(void *to, int byte, size_t size) { return mp_fun_table.memset_(to, byte, size); }
void *memmove(void *to, const void *from, size_t size) { return mp_fun_table.memmove_(to, from, size); }
void *memcpy(void *to, const void *from, size_t size) { return mp_fun_table.memmove_(to, from, size); }
