/* The kernel for MicroPython: as a native .mpy in single precision, or built into firmware as a user C
 * module, in that firmware's precision. With BP_NO_SWEEP it has only the detectors that need no general
 * sweep. native_board.py is its only caller.
 *
 * Floats go in and out through arrays, so that it does not matter how the firmware passes them.
 * `memory` is a bytearray that Python owns. Its first word points to what lies in it.
 */
#if MICROPY_ENABLE_DYNRUNTIME
#include "py/dynruntime.h"
#else
#include "py/runtime.h"
#endif

#include "../core/binding.h"

/* Raised whenever these functions, or the formats that they read, change. Negative in double precision. */
#define ABI (sizeof(bp_real) == sizeof(float) ? 5 : -5)
#define REAL_LETTER (sizeof(bp_real) == sizeof(float) ? 'f' : 'd')
#define IO (1 + (sizeof(bp_result) + sizeof(bp_real) - 1) / sizeof(bp_real)) /* floats: mu, then a bp_result */
typedef char objective_is_first[offsetof(bp_result, objective) == 0 ? 1 : -1];

static void *buffer(mp_obj_t object, size_t *size) {
    mp_buffer_info_t info;
    mp_get_buffer_raise(object, &info, MP_BUFFER_READ);
    if (size) *size = info.len;
    return info.buf;
}

static void *held(mp_obj_t memory) { return *(void **)buffer(memory, NULL); }
static uint32_t whole(mp_obj_t number) { return (uint32_t)mp_obj_get_int(number); }

enum { AXES = 1, PEAK, EVENTS, NAMES, HEAD }; /* the words that a detector keeps after the first */

static int load(bp_model *model, mp_obj_t artifact) {
    size_t length;
    const void *data = buffer(artifact, &length);
    return bp_load(model, data, length);
}

/* solver, stream and detector return the bytes that they need, or a status. With no memory they only count. */
static mp_obj_t with_head(size_t bytes) {
    return mp_obj_new_int(bytes ? (mp_int_t)(bytes + HEAD * sizeof(void *)) : BP_BAD_LENGTH);
}

static void **room_for(mp_obj_t memory, size_t bytes) {
    size_t room = 0;
    void **head = memory == mp_const_none ? NULL : buffer(memory, &room);
    return bytes && room >= bytes + HEAD * sizeof *head ? head : NULL;
}

#ifndef BP_NO_SWEEP
/* solver(memory, artifact, window, paths) */
static mp_obj_t native_solver(size_t count, const mp_obj_t *args) {
    bp_model model;
    int status = load(&model, args[1]);
    (void)count;
    if (status) return mp_obj_new_int(status);
    size_t bytes = bp_solver_bytes(&model, whole(args[2]), whole(args[3]));
    void **memory = room_for(args[0], bytes);
    if (memory) *memory = bp_solver_init(memory + HEAD, bytes, &model, whole(args[2]), whole(args[3]));
    return with_head(bytes);
}

/* stream(memory, artifact, lag, paths, io), where io holds mu */
static mp_obj_t native_stream(size_t count, const mp_obj_t *args) {
    bp_model model;
    int status = load(&model, args[1]);
    (void)count;
    if (status) return mp_obj_new_int(status);
    size_t bytes = bp_stream_bytes(&model, whole(args[2]), whole(args[3]));
    void **memory = room_for(args[0], bytes);
    bp_real mu = *(bp_real *)buffer(args[4], NULL);
    if (memory && !(*memory = bp_stream_init(memory + HEAD, bytes, &model, whole(args[2]), whole(args[3]), mu)))
        return mp_obj_new_int(BP_BAD_MU);
    return with_head(bytes);
}

/* solve(memory, y, n, io, mus, x, z[, hop]) -> dropped, or a status.
 * io holds mu, and then the bp_result, which starts with F and which a slide keeps for the next. */
static mp_obj_t native_solve(size_t count, const mp_obj_t *args) {
    size_t room;
    bp_real *y = buffer(args[1], NULL), *io = buffer(args[3], &room), *x = buffer(args[5], NULL);
    bp_real *mus = args[4] == mp_const_none ? NULL : buffer(args[4], NULL);
    bp_result *result = (bp_result *)(void *)(io + 1);
    uint8_t *z = buffer(args[6], NULL);
    uint32_t n = whole(args[2]);
    if (room < IO * sizeof *io) return mp_obj_new_int(BP_BAD_LENGTH);
    int status = count > 7 ? bp_slide(held(args[0]), y, n, whole(args[7]), *io, x, z, result)
                           : bp_solve(held(args[0]), y, n, *io, mus, x, z, result);
    return mp_obj_new_int(status ? status : (mp_int_t)result->dropped);
}

/* take(source, target) -> whether an array of good samples was copied */
static mp_obj_t native_take(mp_obj_t source, mp_obj_t target) {
    mp_buffer_info_t from;
    size_t room;
    bp_real *y = buffer(target, &room);
    if (!mp_get_buffer(source, &from, MP_BUFFER_READ) || from.typecode != REAL_LETTER || from.len > room)
        return mp_const_false;
    for (size_t i = 0; i < from.len / sizeof *y; i++) {
        y[i] = ((const bp_real *)from.buf)[i];
        if (!(y[i] >= -(bp_real)1e15 && y[i] <= (bp_real)1e15)) return mp_const_false;
    }
    return mp_const_true;
}

/* push(memory, io) -> 0 for nothing yet, 1 + z, or a status. io holds the sample, then gets x. */
static mp_obj_t native_push(mp_obj_t memory, mp_obj_t io) {
    bp_real *value = buffer(io, NULL);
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
#endif

/* A small int has 31 bits, and a module cannot make a larger one in a single step. */
static mp_obj_t large(int64_t number) {
    if (number < 1 << 30) return mp_obj_new_int((mp_int_t)number);
    mp_obj_t high = mp_binary_op(MP_BINARY_OP_LSHIFT, large(number >> 24), mp_obj_new_int(24));
    return mp_binary_op(MP_BINARY_OP_OR, high, mp_obj_new_int((mp_int_t)(number & 0xFFFFFF)));
}

static void append_event(void *memory, const bp_event *event) {
    void **head = memory;
    mp_obj_t io = MP_OBJ_FROM_PTR(head[PEAK]);
    *(bp_real *)buffer(io, NULL) = event->peak;
    mp_obj_t items[4] = {large(event->start), large(event->end), mp_obj_subscr(io, mp_obj_new_int(0), MP_OBJ_SENTINEL)};
    if (head[NAMES])
        items[3] = mp_obj_subscr(MP_OBJ_FROM_PTR(head[NAMES]), mp_obj_new_int(event->kind), MP_OBJ_SENTINEL);
    mp_obj_list_append(MP_OBJ_FROM_PTR(head[EVENTS]), mp_obj_new_tuple(head[NAMES] ? 4 : 3, items));
}

/* detector(memory, artifact, lag, paths, io, events, names), where an event's peak passes through io */
static mp_obj_t native_detector(size_t count, const mp_obj_t *args) {
    bp_model model;
    int status = load(&model, args[1]);
    (void)count;
    if (status) return mp_obj_new_int(status);
    model.lag = whole(args[2]);
    model.paths = whole(args[3]);
    size_t bytes = bp_detector_bytes(&model);
    void **memory = room_for(args[0], bytes);
    if (memory) {
        memory[0] = bp_detector_init(memory + HEAD, bytes, &model, append_event, memory);
        memory[AXES] = (void *)(uintptr_t)model.axes;
        memory[PEAK] = MP_OBJ_TO_PTR(args[4]);
        memory[NAMES] = model.classes ? MP_OBJ_TO_PTR(args[6]) : NULL;
        memory[EVENTS] = MP_OBJ_TO_PTR(args[5]);
    }
    return with_head(bytes);
}

/* process(memory, samples) -> how many were taken, or a status. -1 asks Python for a closer look. */
#define LOOK_CLOSER (-1)
static mp_obj_t native_process(mp_obj_t memory, mp_obj_t samples) {
    mp_buffer_info_t from;
    void **head = buffer(memory, NULL);
    const mp_obj_type_t *kind = mp_obj_get_type(samples); /* bytes do not say how wide a sample is */
    if (kind == &mp_type_bytes || kind == &mp_type_str || !mp_get_buffer(samples, &from, MP_BUFFER_READ))
        return mp_obj_new_int(LOOK_CLOSER);
    char type = (char)from.typecode;
    if (sizeof(long) == 4) type = type == 'l' ? 'i' : type == 'L' ? 'I' : type;
    char lower = type | 32;
    size_t width = lower == 'b' ? 1 : lower == 'h' ? 2 : lower == 'i' || type == 'f' ? 4 : type == REAL_LETTER ? 8 : 0;
    size_t stride = width * (uintptr_t)head[AXES];
    if (!width || from.len % stride || (uintptr_t)from.buf & (width - 1)) return mp_obj_new_int(LOOK_CLOSER);
    int status = bp_detector_process(head[0], from.buf, type, from.len / stride);
    return mp_obj_new_int(status == BP_BAD_SAMPLE ? LOOK_CLOSER : status ? status : (mp_int_t)(from.len / stride));
}

static mp_obj_t native_finish(mp_obj_t memory) { return mp_obj_new_int(bp_detector_finish(held(memory))); }

/* restart(memory, place >> 24, the rest of place) */
static mp_obj_t native_restart(mp_obj_t memory, mp_obj_t high, mp_obj_t low) {
    bp_detector_restart(held(memory), (int64_t)whole(high) << 24 | whole(low));
    return mp_const_none;
}

/* tune(memory, settings) -> a status. The settings are mu, the level and its rest. */
static mp_obj_t native_tune(mp_obj_t memory, mp_obj_t array) {
    const bp_real *settings = buffer(array, NULL);
    return mp_obj_new_int(bp_detector_set_finely(held(memory), settings[0], settings[1], settings[2]));
}

static mp_obj_t native_start(mp_obj_t memory) {
    int64_t start = bp_detector_start(held(memory));
    return start < 0 ? mp_const_none : large(start);
}

static mp_obj_t native_label(mp_obj_t memory) { return mp_obj_new_int(bp_detector_kind(held(memory)) + 1); }

#ifndef BP_NO_CLASSES
/* probabilities(memory, out) -> the current label */
static mp_obj_t native_probabilities(mp_obj_t memory, mp_obj_t out) {
    return mp_obj_new_int(bp_detector_probabilities(held(memory), buffer(out, NULL)) + 1);
}
#endif

static mp_obj_t native_unproven(mp_obj_t memory) { return large(bp_detector_unproven(held(memory))); }
static mp_obj_t native_delay(mp_obj_t memory) { return large(bp_detector_delay(held(memory))); }

/* The module's functions, each with how it takes its arguments. The build looks for their names in this text. */
/* clang-format off */
#define OF_DETECTORS(X) \
    X(MP_QSTR_detector, native_detector, ANY) X(MP_QSTR_process, native_process, 2) \
    X(MP_QSTR_finish, native_finish, 1) X(MP_QSTR_restart, native_restart, 3) X(MP_QSTR_tune, native_tune, 2) \
    X(MP_QSTR_start, native_start, 1) X(MP_QSTR_label, native_label, 1) \
    X(MP_QSTR_unproven, native_unproven, 1) X(MP_QSTR_delay, native_delay, 1)
#ifdef BP_NO_CLASSES
#define OF_CLASSES(X)
#else
#define OF_CLASSES(X) X(MP_QSTR_probabilities, native_probabilities, 2)
#endif
#ifdef BP_NO_SWEEP
#define OF_SWEEP(X)
#else
#define OF_SWEEP(X) \
    X(MP_QSTR_solver, native_solver, ANY) X(MP_QSTR_stream, native_stream, ANY) \
    X(MP_QSTR_solve, native_solve, ANY) X(MP_QSTR_take, native_take, 2) X(MP_QSTR_push, native_push, 2) \
    X(MP_QSTR_flush, native_flush, 3) X(MP_QSTR_counts, native_counts, 1)
#endif
#define FUNCTIONS(X) OF_DETECTORS(X) OF_CLASSES(X) OF_SWEEP(X)

#define MP_DEFINE_CONST_FUN_OBJ_ANY(object, function) MP_DEFINE_CONST_FUN_OBJ_VAR(object, 4, function)
#define DEFINE(name, function, count) static MP_DEFINE_CONST_FUN_OBJ_##count(function##_object, function);
FUNCTIONS(DEFINE)

#if MICROPY_ENABLE_DYNRUNTIME
#define STORE(name, function, count) mp_store_global(name, MP_OBJ_FROM_PTR(&function##_object));
mp_obj_t mpy_init(mp_obj_fun_bc_t *self, size_t n_args, size_t n_kw, mp_obj_t *args) {
    (void)n_args, (void)n_kw, (void)args;
    MP_DYNRUNTIME_INIT_ENTRY
    mp_store_global(MP_QSTR_ABI, mp_obj_new_int(ABI));
    mp_store_global(MP_QSTR_IO, mp_obj_new_int(IO));
    FUNCTIONS(STORE)
    MP_DYNRUNTIME_INIT_EXIT
}
#else
#define ENTRY(name, function, count) {MP_ROM_QSTR(name), MP_ROM_PTR(&function##_object)},
static const mp_rom_map_elem_t names[] = {
    {MP_ROM_QSTR(MP_QSTR___name__), MP_ROM_QSTR(MP_QSTR_bandpath_native)},
    {MP_ROM_QSTR(MP_QSTR_ABI), MP_ROM_INT(ABI)},
    {MP_ROM_QSTR(MP_QSTR_IO), MP_ROM_INT(IO)},
    FUNCTIONS(ENTRY)
};
static MP_DEFINE_CONST_DICT(globals, names);
const mp_obj_module_t bandpath_native_module = {.base = {&mp_type_module}, .globals = (mp_obj_dict_t *)&globals};
MP_REGISTER_MODULE(MP_QSTR_bandpath_native, bandpath_native_module);
#endif
