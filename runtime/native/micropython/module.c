/* bandpath_rt._native for MicroPython: the kernel in single precision. native_board.py is its only caller.
 *
 * Floats go in and out through arrays, so that it does not matter how the firmware passes them.
 * `memory` is a bytearray that Python owns. Its first word points to the solver or the stream in it.
 */
#include "py/dynruntime.h"

#include "bandpath.h"

static void *buffer(mp_obj_t object, size_t *size) {
    mp_buffer_info_t info;
    mp_get_buffer_raise(object, &info, MP_BUFFER_READ);
    if (size) *size = info.len;
    return info.buf;
}

static void *held(mp_obj_t memory) { return *(void **)buffer(memory, NULL); }
static uint32_t whole(mp_obj_t number) { return (uint32_t)mp_obj_get_int(number); }

/* open(artifact, size, paths, io, memory) -> the bytes needed, or a status.
 * With io, which holds mu, it is a stream whose lag is `size`. With no memory it only counts. */
static mp_obj_t native_open(size_t count, const mp_obj_t *args) {
    bp_model model;
    size_t length, room;
    const void *artifact = buffer(args[0], &length);
    uint32_t size = whole(args[1]), paths = whole(args[2]);
    int status = bp_load(&model, artifact, length), is_stream = args[3] != mp_const_none;
    if (status) return mp_obj_new_int(status);
    size_t bytes = is_stream ? bp_stream_bytes(&model, size, paths) : bp_solver_bytes(&model, size, paths);
    if (bytes && count > 4) {
        void **memory = buffer(args[4], &room);
        room -= sizeof *memory;
        if (is_stream) *memory = bp_stream_init(memory + 1, room, &model, size, paths, *(float *)buffer(args[3], NULL));
        else *memory = bp_solver_init(memory + 1, room, &model, size, paths);
        if (!*memory) bytes = 0;
    }
    return mp_obj_new_int(bytes ? (mp_int_t)(bytes + sizeof(void *)) : BP_BAD_LENGTH);
}

/* solve(memory, y, n, io, mus, x, z[, hop]) -> dropped, or a status.
 * io holds mu, and then the bp_result, which starts with F and which a slide keeps for the next. */
static mp_obj_t native_solve(size_t count, const mp_obj_t *args) {
    float *y = buffer(args[1], NULL), *io = buffer(args[3], NULL), *x = buffer(args[5], NULL);
    float *mus = args[4] == mp_const_none ? NULL : buffer(args[4], NULL);
    bp_result *result = (bp_result *)(void *)(io + 1);
    uint8_t *z = buffer(args[6], NULL);
    uint32_t n = whole(args[2]);
    int status = count > 7 ? bp_slide(held(args[0]), y, n, whole(args[7]), *io, x, z, result)
                           : bp_solve(held(args[0]), y, n, *io, mus, x, z, result);
    return mp_obj_new_int(status ? status : (mp_int_t)result->dropped);
}

/* take(source, target) -> whether an array('f') of good samples was copied */
static mp_obj_t native_take(mp_obj_t source, mp_obj_t target) {
    mp_buffer_info_t from;
    size_t room;
    float *y = buffer(target, &room);
    if (!mp_get_buffer(source, &from, MP_BUFFER_READ) || from.typecode != 'f' || from.len > room) return mp_const_false;
    for (size_t i = 0; i < from.len / sizeof *y; i++) {
        y[i] = ((const float *)from.buf)[i];
        if (!(__builtin_fabsf(y[i]) <= 1e15f)) return mp_const_false;
    }
    return mp_const_true;
}

/* push(memory, io) -> 0 for nothing yet, 1 + z, or a status. io holds the sample, then gets x. */
static mp_obj_t native_push(mp_obj_t memory, mp_obj_t io) {
    float *value = buffer(io, NULL);
    uint8_t z = 0;
    int status = bp_stream_push(held(memory), *value, value, &z);
    return mp_obj_new_int(status + z);
}

/* flush(memory, x, z) -> how many, or a status */
static mp_obj_t native_flush(mp_obj_t memory, mp_obj_t x, mp_obj_t z) {
    return mp_obj_new_int(bp_stream_flush(held(memory), buffer(x, NULL), buffer(z, NULL)));
}

static mp_obj_t native_counts(mp_obj_t memory) {
    mp_obj_t pair[2] = {mp_obj_new_int_from_uint(bp_stream_unproven(held(memory))),
                        mp_obj_new_int_from_uint(bp_stream_surprises(held(memory)))};
    return mp_obj_new_tuple(2, pair);
}

static MP_DEFINE_CONST_FUN_OBJ_VAR_BETWEEN(open_object, 4, 5, native_open);
static MP_DEFINE_CONST_FUN_OBJ_VAR_BETWEEN(solve_object, 7, 8, native_solve);
static MP_DEFINE_CONST_FUN_OBJ_2(take_object, native_take);
static MP_DEFINE_CONST_FUN_OBJ_2(push_object, native_push);
static MP_DEFINE_CONST_FUN_OBJ_3(flush_object, native_flush);
static MP_DEFINE_CONST_FUN_OBJ_1(counts_object, native_counts);

mp_obj_t mpy_init(mp_obj_fun_bc_t *self, size_t n_args, size_t n_kw, mp_obj_t *args) {
    (void)n_args, (void)n_kw, (void)args;
    MP_DYNRUNTIME_INIT_ENTRY
    mp_store_global(MP_QSTR_open, MP_OBJ_FROM_PTR(&open_object));
    mp_store_global(MP_QSTR_solve, MP_OBJ_FROM_PTR(&solve_object));
    mp_store_global(MP_QSTR_take, MP_OBJ_FROM_PTR(&take_object));
    mp_store_global(MP_QSTR_push, MP_OBJ_FROM_PTR(&push_object));
    mp_store_global(MP_QSTR_flush, MP_OBJ_FROM_PTR(&flush_object));
    mp_store_global(MP_QSTR_counts, MP_OBJ_FROM_PTR(&counts_object));
    MP_DYNRUNTIME_INIT_EXIT
}
