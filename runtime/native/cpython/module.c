/* bandpath_rt._native for CPython: the kernel in double precision. native.py is its only caller. */
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "binding.h"

#define MAX_LAG 4096
#define METHOD(name) static PyObject *name(PyObject *self, PyObject *const *args, Py_ssize_t count)

/* A solver, a stream or a detector with its memory. A slider also holds the three buffers of its window. */
typedef struct {
    PyObject_HEAD PyObject *owner; /* the artifact's bytes, or a slider's solver */
    void *memory;
    bp_solver *solver;
    bp_stream *stream;
    bp_detector *detector;
    PyObject *events; /* the list that a detector appends to */
    PyObject *names;  /* of its classes */
    PyObject *watch;  /* what a solver calls during a long solve */
    Py_ssize_t axes;
    int busy; /* set while the GIL is released */
    uint32_t visited;
    Py_buffer views[3];
    double mu;
    bp_result last;
} Handle;

static PyTypeObject HandleType;
static PyObject *ArtifactError;

static PyObject *fail(int status) {
    if (!PyErr_Occurred()) PyErr_SetString(status >= BP_INVALID ? ArtifactError : PyExc_ValueError, bp_message(status));
    return NULL;
}

static Handle *new_handle(PyObject *owner) {
    Handle *handle = (Handle *)PyType_GenericAlloc(&HandleType, 0);
    if (handle) handle->owner = Py_NewRef(owner);
    return handle;
}

static void release(Py_buffer *views, int count) {
    while (count--) PyBuffer_Release(&views[count]);
}

static void handle_dealloc(PyObject *self) {
    Handle *handle = (Handle *)self;
    release(handle->views, 3);
    PyMem_RawFree(handle->memory);
    Py_XDECREF(handle->owner);
    Py_XDECREF(handle->events);
    Py_XDECREF(handle->names);
    Py_XDECREF(handle->watch);
    PyObject_Free(self);
}

/* Gets a buffer of at least that many items. On failure the view stays empty, and safe to release. */
static int view_of(PyObject *object, Py_buffer *view, Py_ssize_t items, size_t item_size) {
    if (PyObject_GetBuffer(object, view, PyBUF_WRITABLE)) return 0;
    if (items >= 0 && view->len / (Py_ssize_t)item_size >= items) return 1;
    PyErr_SetString(PyExc_ValueError, "a buffer is too short");
    return 0;
}

static int usable(const Handle *handle, const void *part, Py_ssize_t count, Py_ssize_t wanted) {
    if (part && count == wanted && !handle->busy) return 1;
    if (handle->busy) PyErr_SetString(PyExc_RuntimeError, "this solver is in use in another thread");
    else PyErr_SetString(PyExc_TypeError, "wrong arguments for this handle");
    return 0;
}

static PyObject *answer(const bp_result *result) {
    PyObject *objective = PyFloat_FromDouble(result->objective);
    PyObject *dropped = PyLong_FromUnsignedLong(result->dropped);
    PyObject *pair = objective && dropped ? PyTuple_Pack(2, objective, dropped) : NULL;
    Py_XDECREF(objective);
    Py_XDECREF(dropped);
    return pair;
}

/* solve(y, n, mu, mus, x, z) -> (objective, dropped) */
METHOD(handle_solve) {
    Handle *handle = (Handle *)self;
    if (!usable(handle, handle->solver, count, 6)) return NULL;
    Py_buffer views[4];
    for (int j = 0; j < 4; j++) views[j].obj = views[j].buf = NULL;
    Py_ssize_t n = PyLong_AsSsize_t(args[1]);
    double mu = PyFloat_AsDouble(args[2]);
    PyObject *pair = NULL;
    if (!PyErr_Occurred() && view_of(args[0], &views[0], n, 8) && view_of(args[4], &views[1], n, 8) &&
        view_of(args[5], &views[2], n, 1) && (args[3] == Py_None || view_of(args[3], &views[3], n, 8))) {
        bp_result result = {0};
        int status;
        handle->busy = 1;
        Py_BEGIN_ALLOW_THREADS status =
            bp_solve(handle->solver, views[0].buf, (uint32_t)n, mu, views[3].buf, views[1].buf, views[2].buf, &result);
        Py_END_ALLOW_THREADS handle->busy = 0;
        handle->visited = result.visited;
        pair = status ? fail(status) : answer(&result);
    }
    release(views, 4);
    return pair;
}

/* solve_many(y, n, mus, x, z) -> [(objective, dropped)]. y holds one window, or one for each mu. */
METHOD(handle_solve_many) {
    Handle *handle = (Handle *)self;
    if (!usable(handle, handle->solver, count, 5)) return NULL;
    Py_buffer views[4];
    for (int j = 0; j < 4; j++) views[j].obj = NULL;
    Py_ssize_t n = PyLong_AsSsize_t(args[1]), jobs = PyObject_Length(args[2]);
    bp_result *results = NULL;
    PyObject *list = NULL;
    if (!PyErr_Occurred() && view_of(args[0], &views[0], n, 8) && view_of(args[2], &views[1], jobs, 8) &&
        view_of(args[3], &views[2], n * jobs, 8) && view_of(args[4], &views[3], n * jobs, 1) &&
        ((results = PyMem_New(bp_result, jobs)) || PyErr_NoMemory())) {
        Py_ssize_t step = views[0].len >= n * jobs * 8 ? n : 0;
        int status = BP_OK;
        handle->busy = 1;
        Py_BEGIN_ALLOW_THREADS for (Py_ssize_t j = 0; j < jobs && !status; j++) status =
            bp_solve(handle->solver, (double *)views[0].buf + j * step, (uint32_t)n, ((double *)views[1].buf)[j], NULL,
                     (double *)views[2].buf + j * n, (uint8_t *)views[3].buf + j * n, &results[j]);
        Py_END_ALLOW_THREADS handle->busy = 0;
        list = status ? fail(status) : PyList_New(jobs);
        for (Py_ssize_t j = 0; list && j < jobs; j++) {
            PyObject *pair = answer(&results[j]);
            if (pair) PyList_SET_ITEM(list, j, pair);
            else Py_CLEAR(list);
        }
    }
    PyMem_Free(results);
    release(views, 4);
    return list;
}

/* slider(y, x, z, mu) -> a handle whose slide() works on these buffers */
METHOD(handle_slider) {
    if (!usable((Handle *)self, ((Handle *)self)->solver, count, 4)) return NULL;
    Handle *slider = new_handle(self);
    if (!slider) return NULL;
    slider->mu = PyFloat_AsDouble(args[3]);
    Py_buffer *views = slider->views;
    if (PyErr_Occurred() || !view_of(args[2], &views[2], 1, 1) || !view_of(args[1], &views[1], views[2].len, 8) ||
        !view_of(args[0], &views[0], views[2].len + 1, 8))
        Py_CLEAR(slider);
    return (PyObject *)slider;
}

/* A slide is too short to be worth releasing the GIL. */
METHOD(handle_slide) {
    Handle *slider = (Handle *)self;
    Py_buffer *views = slider->views;
    (void)args;
    if (!usable(slider, views[0].obj, count, 0) || !usable((Handle *)slider->owner, slider, 1, 1)) return NULL;
    uint32_t n = (uint32_t)views[2].len, hop = (uint32_t)(views[0].len / 8) - n;
    int status = bp_slide(((Handle *)slider->owner)->solver, views[0].buf, n, hop, slider->mu, views[1].buf,
                          views[2].buf, &slider->last);
    return status ? fail(status) : answer(&slider->last);
}

METHOD(handle_push) {
    Handle *handle = (Handle *)self;
    if (!usable(handle, handle->stream, count, 1)) return NULL;
    double sample = PyFloat_AsDouble(args[0]), x;
    if (PyErr_Occurred()) return NULL;
    uint8_t z;
    int status = bp_stream_push(handle->stream, sample, &x, &z);
    return status < 0 ? fail(status) : status ? Py_BuildValue("(di)", x, z) : Py_NewRef(Py_None);
}

METHOD(handle_flush) {
    Handle *handle = (Handle *)self;
    (void)args;
    if (!usable(handle, handle->stream, count, 0)) return NULL;
    double x[MAX_LAG];
    uint8_t z[MAX_LAG];
    int left = bp_stream_flush(handle->stream, x, z);
    PyObject *list = left < 0 ? fail(left) : PyList_New(left);
    for (int i = 0; list && i < left; i++) {
        PyObject *pair = Py_BuildValue("(di)", x[i], z[i]);
        if (pair) PyList_SET_ITEM(list, i, pair);
        else Py_CLEAR(list);
    }
    return list;
}

METHOD(handle_counts) {
    Handle *handle = (Handle *)self;
    (void)args;
    if (!usable(handle, handle->stream, count, 0)) return NULL;
    return Py_BuildValue("(II)", bp_stream_unproven(handle->stream), bp_stream_surprises(handle->stream));
}

METHOD(handle_visited) {
    (void)args;
    return usable((Handle *)self, self, count, 0) ? PyLong_FromUnsignedLong(((Handle *)self)->visited) : NULL;
}

static void append_event(void *context, const bp_event *event) {
    Handle *handle = context;
    long long start = event->start, end = event->end;
    if (PyErr_Occurred()) return;
    PyObject *item =
        event->kind < PyTuple_GET_SIZE(handle->names)
            ? Py_BuildValue("(LLdO)", start, end, event->peak, PyTuple_GET_ITEM(handle->names, event->kind))
            : Py_BuildValue("(LLd)", start, end, event->peak);
    if (item) PyList_Append(handle->events, item);
    Py_XDECREF(item);
}

/* Returns the letter by which the core knows a buffer's type, or 0 if it does not. */
static char type_of(const Py_buffer *view) {
    const char *format = view->format + (*view->format == '@' || *view->format == '=');
    if (!format[0] || format[1]) return 0;
    if (strchr("lnLN", *format)) return (view->itemsize == 8 ? "qQ" : "iI")[*format < 'a'];
    return strchr("bBhHiIqQfd", *format) ? *format : 0;
}

/* process(buffer) -> how many samples were taken. With -1, anything doubtful goes back to Python, which names it. */
METHOD(handle_process) {
    Handle *handle = (Handle *)self;
    Py_buffer view;
    if (!usable(handle, handle->detector, count, 1)) return NULL;
    if (PyBytes_Check(args[0]) || PyByteArray_Check(args[0]) || PyObject_GetBuffer(args[0], &view, PyBUF_RECORDS_RO)) {
        PyErr_Clear();
        return PyLong_FromLong(-1);
    }
    char type = type_of(&view);
    Py_ssize_t taken = type ? view.len / view.itemsize / handle->axes : 0;
    int status = BP_BAD_SAMPLE;
    if (type &&
        (view.ndim == 1 ? view.shape[0] % handle->axes == 0 : view.ndim == 2 && view.shape[1] == handle->axes)) {
        int in_place = PyBuffer_IsContiguous(&view, 'C') && (uintptr_t)view.buf % (uintptr_t)view.itemsize == 0;
        void *copy = in_place ? NULL : PyMem_Malloc((size_t)view.len + 1);
        if (in_place || (copy ? !PyBuffer_ToContiguous(copy, &view, view.len, 'C') : !!PyErr_NoMemory()))
            status = bp_detector_process(handle->detector, in_place ? view.buf : copy, type, (size_t)taken);
        PyMem_Free(copy);
    }
    PyBuffer_Release(&view);
    if (PyErr_Occurred()) return NULL;
    return status && status != BP_BAD_SAMPLE ? fail(status) : PyLong_FromSsize_t(status ? -1 : taken);
}

static PyObject *none_unless_failed(int status) {
    return PyErr_Occurred() ? NULL : status ? fail(status) : Py_NewRef(Py_None);
}

METHOD(handle_finish) {
    bp_detector *d = ((Handle *)self)->detector;
    (void)args;
    return usable((Handle *)self, d, count, 0) ? none_unless_failed(bp_detector_finish(d)) : NULL;
}

/* A detector's restart(place). For a stream, which is never left half way, a flush serves. */
METHOD(handle_restart) {
    bp_detector *d = ((Handle *)self)->detector;
    if (((Handle *)self)->stream) return handle_flush(self, args, count);
    if (!usable((Handle *)self, d, count, 1)) return NULL;
    long long place = PyLong_AsLongLong(args[0]);
    if (!PyErr_Occurred()) bp_detector_restart(d, place);
    return none_unless_failed(BP_OK);
}

/* tune(mu, level, level_rest) */
METHOD(handle_tune) {
    bp_detector *d = ((Handle *)self)->detector;
    if (!usable((Handle *)self, d, count, 3)) return NULL;
    double mu = PyFloat_AsDouble(args[0]), level = PyFloat_AsDouble(args[1]), rest = PyFloat_AsDouble(args[2]);
    return PyErr_Occurred() ? NULL : none_unless_failed(bp_detector_set_finely(d, mu, level, rest));
}

METHOD(handle_start) {
    const bp_detector *d = ((Handle *)self)->detector;
    (void)args;
    if (!usable((Handle *)self, d, count, 0)) return NULL;
    return bp_detector_start(d) < 0 ? Py_NewRef(Py_None) : PyLong_FromLongLong(bp_detector_start(d));
}

METHOD(handle_label) {
    const bp_detector *d = ((Handle *)self)->detector;
    (void)args;
    return usable((Handle *)self, d, count, 0) ? PyLong_FromLong(bp_detector_kind(d) + 1) : NULL;
}

/* probabilities(out) -> the current label. `out` is an array('d') with an entry for each class. */
METHOD(handle_probabilities) {
    const Handle *handle = (Handle *)self;
    Py_buffer out;
    if (!usable((Handle *)self, handle->detector, count, 1) || PyObject_GetBuffer(args[0], &out, PyBUF_WRITABLE))
        return NULL;
    int has_room = out.len >= PyTuple_GET_SIZE(handle->names) * (Py_ssize_t)sizeof(double);
    int current = has_room ? bp_detector_probabilities(handle->detector, out.buf) : -1;
    PyBuffer_Release(&out);
    return PyLong_FromLong(current + 1);
}

METHOD(handle_unproven) {
    const bp_detector *d = ((Handle *)self)->detector;
    (void)args;
    return usable((Handle *)self, d, count, 0) ? PyLong_FromUnsignedLong(bp_detector_unproven(d)) : NULL;
}

METHOD(handle_delay) {
    const bp_detector *d = ((Handle *)self)->detector;
    (void)args;
    return usable((Handle *)self, d, count, 0) ? PyLong_FromLongLong(bp_detector_delay(d)) : NULL;
}

static int load(bp_model *model, PyObject *artifact) {
    int status = bp_load(model, PyBytes_AS_STRING(artifact), (size_t)PyBytes_GET_SIZE(artifact));
    return !status || fail(status);
}

static Handle *with_memory(PyObject *artifact, size_t bytes) {
    Handle *handle = bytes ? new_handle(artifact) : (Handle *)fail(BP_BAD_LENGTH);
    if (!handle || (handle->memory = PyMem_RawMalloc(bytes))) return handle;
    Py_DECREF(handle);
    return (Handle *)PyErr_NoMemory();
}

/* Lets Ctrl-C, or an error from the handle's own watch, end a solve. */
static int watch(void *context, int reached) {
    PyGILState_STATE state = PyGILState_Ensure();
    PyObject *callback = ((Handle *)context)->watch;
    if (!PyErr_CheckSignals() && callback != Py_None) Py_XDECREF(PyObject_CallFunction(callback, "i", reached));
    int failed = PyErr_Occurred() != NULL;
    PyGILState_Release(state);
    return failed;
}

/* solver(artifact, window, paths, watch) */
static PyObject *module_solver(PyObject *self, PyObject *args) {
    PyObject *artifact, *callback;
    unsigned int window, paths;
    bp_model model;
    (void)self;
    if (!PyArg_ParseTuple(args, "SIIO", &artifact, &window, &paths, &callback) || !load(&model, artifact)) return NULL;
    size_t bytes = bp_solver_bytes(&model, window, paths);
    Handle *handle = with_memory(artifact, bytes);
    if (!handle) return NULL;
    handle->watch = Py_NewRef(callback);
    handle->solver = bp_solver_init(handle->memory, bytes, &model, window, paths);
    bp_solver_watch(handle->solver, watch, handle);
    return (PyObject *)handle;
}

/* stream(artifact, lag, paths, mu) */
static PyObject *module_stream(PyObject *self, PyObject *args) {
    PyObject *artifact;
    unsigned int lag, paths;
    double mu;
    bp_model model;
    (void)self;
    if (!PyArg_ParseTuple(args, "SIId", &artifact, &lag, &paths, &mu) || !load(&model, artifact)) return NULL;
    size_t bytes = bp_stream_bytes(&model, lag, paths);
    Handle *handle = with_memory(artifact, bytes);
    if (handle) handle->stream = bp_stream_init(handle->memory, bytes, &model, lag, paths, mu);
    return (PyObject *)handle;
}

/* detector(artifact, lag, paths, events, names) */
static PyObject *module_detector(PyObject *self, PyObject *args) {
    PyObject *artifact, *events, *names;
    unsigned int lag, paths;
    bp_model model;
    (void)self;
    if (!PyArg_ParseTuple(args, "SIIO!O!", &artifact, &lag, &paths, &PyList_Type, &events, &PyTuple_Type, &names) ||
        !load(&model, artifact))
        return NULL;
    model.lag = lag;
    model.paths = paths;
    size_t bytes = bp_detector_bytes(&model);
    Handle *handle = with_memory(artifact, bytes);
    if (!handle) return NULL;
    handle->events = Py_NewRef(events);
    handle->names = Py_NewRef(names);
    handle->axes = model.axes;
    handle->detector = bp_detector_init(handle->memory, bytes, &model, append_event, handle);
    return (PyObject *)handle;
}

/* A subclass, such as a masked array, may mean something else than its buffer holds. */
static int is_plain(PyObject *source) {
    const char *type = Py_TYPE(source)->tp_name;
    return !strcmp(type, "array.array") || !strcmp(type, "numpy.ndarray") || PyMemoryView_Check(source);
}

/* take(target, source) -> target, or None unless the source is a list or an array of good floats */
METHOD(module_take) {
    Py_buffer from, to;
    (void)self;
    if (count != 2) return PyErr_Format(PyExc_TypeError, "take needs a target and a source");
    if (PyObject_GetBuffer(args[0], &to, PyBUF_WRITABLE)) return NULL;
    double *y = to.buf, total[4] = {0, 0, 0, 0};
    Py_ssize_t n = -1, room = to.len / 8;
    if (PyList_CheckExact(args[1]) && PyList_GET_SIZE(args[1]) <= room) {
        n = PyList_GET_SIZE(args[1]);
        for (Py_ssize_t i = 0; i < n; i++) {
            PyObject *item = PyList_GET_ITEM(args[1], i);
            y[i] = PyFloat_Check(item) ? PyFloat_AS_DOUBLE(item) : Py_NAN;
        }
    } else if (is_plain(args[1]) && !PyObject_GetBuffer(args[1], &from, PyBUF_FORMAT | PyBUF_C_CONTIGUOUS)) {
        char kind = from.ndim == 1 && from.shape[0] <= room && !from.format[1] ? from.format[0] : 0;
        if (kind == 'f' || kind == 'd') n = from.shape[0];
        if (kind == 'd') memmove(y, from.buf, (size_t)n * 8);
        for (Py_ssize_t i = 0; kind == 'f' && i < n; i++) y[i] = ((const float *)from.buf)[i];
        PyBuffer_Release(&from);
    } else {
        PyErr_Clear();
    }
    /* Anything doubtful goes back to Python, which names the sample. */
    for (Py_ssize_t i = 0; i + 4 <= n; i += 4)
        for (int j = 0; j < 4; j++) total[j] += fabs(y[i + j]);
    for (Py_ssize_t i = n & ~(Py_ssize_t)3; i < n && n > 0; i++) total[0] += fabs(y[i]);
    PyBuffer_Release(&to);
    return Py_NewRef(n >= 0 && total[0] + total[1] + total[2] + total[3] <= 1e15 ? args[0] : Py_None);
}

#define FAST(name, function) {name, (PyCFunction)(void (*)(void))function, METH_FASTCALL, NULL}

static PyMethodDef handle_methods[] = {
    FAST("solve", handle_solve),
    FAST("solve_many", handle_solve_many),
    FAST("slider", handle_slider),
    FAST("slide", handle_slide),
    FAST("push", handle_push),
    FAST("flush", handle_flush),
    FAST("counts", handle_counts),
    FAST("visited", handle_visited),
    FAST("process", handle_process),
    FAST("finish", handle_finish),
    FAST("restart", handle_restart),
    FAST("tune", handle_tune),
    FAST("start", handle_start),
    FAST("unproven", handle_unproven),
    FAST("delay", handle_delay),
    FAST("label", handle_label),
    FAST("probabilities", handle_probabilities),
    {NULL, NULL, 0, NULL},
};

static PyTypeObject HandleType = {
    PyVarObject_HEAD_INIT(NULL, 0).tp_name = "bandpath_rt._native.Handle",
    .tp_basicsize = sizeof(Handle),
    .tp_dealloc = handle_dealloc,
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_methods = handle_methods,
};

static PyMethodDef module_methods[] = {{"solver", module_solver, METH_VARARGS, NULL},
                                       {"stream", module_stream, METH_VARARGS, NULL},
                                       {"detector", module_detector, METH_VARARGS, NULL},
                                       FAST("take", module_take),
                                       {NULL, NULL, 0, NULL}};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "bandpath_rt._native", .m_size = -1,
                                 .m_methods = module_methods};

PyMODINIT_FUNC PyInit__native(void) {
    PyObject *base = PyImport_ImportModule("bandpath_rt.base");
    if (!base) return NULL;
    ArtifactError = PyObject_GetAttrString(base, "ArtifactError");
    Py_DECREF(base);
    return ArtifactError && !PyType_Ready(&HandleType) ? PyModule_Create(&definition) : NULL;
}
