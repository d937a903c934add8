/* Checks an artifact as bandpath_rt/artifact/ does, and finds its parts. */
#include "internal.h"

#define SEAL 24
#define HEADER 36
#define VERSION 5
#define MILLION INT32_C(1000000)
#define HUGE_SAMPLE EXACT(1e15)
#define HUGE_NUMBER EXACT(1e30)

/* After the first failure `ok` stays 0, and reads give zeros. */
typedef struct {
    const uint8_t *data;
    int64_t size;
    int ok;
} Reader;

typedef struct {
    uint32_t start, vtable, vtable_size; /* all 0 for a table that is absent */
} Table;

static int require(Reader *r, int condition) { return r->ok = r->ok && condition; }

static int size_of(char kind) {
    return kind == 'd' ? 8 : kind == 'b' || kind == 'B' ? 1 : kind == 'h' || kind == 'H' ? 2 : 4;
}

/* Kinds are the letters of Python's struct. */
static int64_t whole(Reader *r, char kind, int64_t at) {
    if (!require(r, at >= 0 && at <= r->size - size_of(kind))) return 0;
    const uint8_t *p = r->data + at;
    int64_t value = size_of(kind) == 1 ? p[0] : size_of(kind) == 2 ? read_u16(p) : read_u32(p);
    int64_t sign = kind < 'a' ? 0 : kind == 'b' ? 0x80 : kind == 'h' ? 0x8000 : 0x80000000;
    return (value ^ sign) - sign;
}

static double any(Reader *r, char kind, int64_t at) {
    if (kind == 'I') return (uint32_t)whole(r, kind, at); /* from 64 bits would link in much more */
    if (kind != 'f' && kind != 'd') return (int32_t)whole(r, kind, at);
    if (!require(r, at >= 0 && at <= r->size - size_of(kind))) return 0;
    return kind == 'f' ? (double)read_f32(r->data + at) : read_f64(r->data + at);
}

static Table table_at(Reader *r, int64_t pointer) {
    int64_t start = pointer + whole(r, 'I', pointer), vtable = start - whole(r, 'i', start);
    int64_t size = whole(r, 'H', vtable);
    require(r, size >= 4 && !(size & 1) && vtable + size <= r->size);
    Table t = {(uint32_t)start, (uint32_t)vtable, (uint32_t)size};
    return t;
}

static int64_t field(Reader *r, const Table *t, int slot) {
    int64_t offset = 4u + 2 * slot < t->vtable_size ? whole(r, 'H', t->vtable + 4 + 2 * slot) : 0;
    return offset ? t->start + offset : 0;
}

static Table child(Reader *r, const Table *t, int slot, int required) {
    Table absent = {0, 0, 0};
    int64_t at = field(r, t, slot);
    require(r, at || !required);
    return at ? table_at(r, at) : absent;
}

static double number(Reader *r, const Table *t, int slot, char kind, double low, double high, double absent) {
    int64_t at = field(r, t, slot);
    double value = at ? any(r, kind, at) : absent;
    return require(r, low <= value && value <= high) ? value : 0;
}

static uint32_t length(Reader *r, const Table *t, int slot, char kind) {
    int64_t at = field(r, t, slot);
    if (!at) return 0;
    at += whole(r, 'I', at);
    int64_t count = whole(r, 'I', at);
    return require(r, at + 4 + count * size_of(kind) <= r->size) ? (uint32_t)count : 0;
}

/* Returns a vector that has `count` entries, all between low and high. */
static const uint8_t *entries(Reader *r, const Table *t, int slot, char kind, int64_t count, double low, double high) {
    if (!require(r, length(r, t, slot, kind) == count) || !count) return NULL;
    int64_t at = field(r, t, slot);
    at += whole(r, 'I', at) + 4;
    for (int64_t i = 0; i < count && r->ok; i++) {
        double value = any(r, kind, at + i * size_of(kind));
        require(r, low <= value && value <= high);
    }
    return r->data + at;
}

/* The usual cases of those two, since each double that a call passes takes a dozen bytes of code. */
static int32_t integer(Reader *r, const Table *t, int slot, char kind, int32_t low, int32_t high, int32_t absent) {
    return (int32_t)number(r, t, slot, kind, low, high, absent);
}

static real fraction(Reader *r, const Table *t, int slot) { return (real)number(r, t, slot, 'f', 0, 1, 0); }

static real magnitude(Reader *r, const Table *t, int slot) { return (real)number(r, t, slot, 'f', 0, HUGE_SAMPLE, 0); }

static const uint8_t *integers(Reader *r, const Table *t, int slot, char kind, uint32_t count, int32_t low,
                               int32_t high) {
    return entries(r, t, slot, kind, count, low, high);
}

static const uint8_t *floats(Reader *r, const Table *t, int slot, uint32_t count) {
    return entries(r, t, slot, 'f', count, -HUGE_NUMBER, HUGE_NUMBER);
}

static void read_problem(Reader *r, const Table *t, bp_model *m) {
    int width = m->k + 1, is_filter = length(r, t, 4, 'd') > 0;
    m->window = (uint32_t)integer(r, t, 1, 'I', 1, is_filter ? 100000 : MILLION, 0);
    if (is_filter) {
        m->taps = entries(r, t, 4, 'd', width * width, -1e6, 1e6);
    } else {
        require(r, m->spacing == 0);
        m->band = entries(r, t, 5, 'd', (int64_t)width * m->window, -1, 1);
        m->scale = entries(r, t, 6, 'd', m->window, 0, EXACT(1e150));
    }
}

static void read_diagram(Reader *r, Table t, bp_model *m) {
    uint32_t arcs = 0;
    for (int slot = 0; slot < 3; slot++) {
        uint32_t count = length(r, &t, slot, "BHI"[slot]);
        if (!count || !require(r, !arcs)) continue;
        arcs = count;
        m->arc_size = 1 << slot;
        m->arcs = entries(r, &t, slot, "BHI"[slot], arcs, 0, (arcs >> 1) - 1);
    }
    require(r, arcs && !(arcs & 1));
    m->u = entries(r, &t, 3, 'f', (int64_t)(arcs >> 1) * (m->k + 1), -EXACT(1e12), EXACT(1e12));
    m->v = entries(r, &t, 4, 'f', (int64_t)(arcs >> 1) * TRIANGLE(m->k), -EXACT(1e12), EXACT(1e12));
}

static void read_boxes(Reader *r, Table t, bp_model *m) {
    m->stieltjes = integer(r, &t, 0, 'B', 0, 1, 0);
    m->theta = fraction(r, &t, 1);
    m->kappa = magnitude(r, &t, 2);
    m->tube = magnitude(r, &t, 3);
    m->slack = fraction(r, &t, 4);
    m->leak = magnitude(r, &t, 5);
    m->decay = fraction(r, &t, 6);
    m->ellipse = entries(r, &t, 7, 'f', length(r, &t, 7, 'f') && m->k == 2 ? 5 : 0, -HUGE_SAMPLE, HUGE_SAMPLE);
}

static void read_automaton(Reader *r, Table t, bp_model *m) {
    m->max_nonzeros = -1;
    if (t.vtable_size) {
        uint32_t states = length(r, &t, 0, 'h') >> 1;
        if (!require(r, states >= 1 && states <= MAX_STATES)) return;
        m->states = (int)states;
        m->max_nonzeros = integer(r, &t, 3, 'i', -1, MILLION, -1);
        m->moves = integers(r, &t, 0, 'h', 2 * states, -1, m->states - 1);
        m->owed = integers(r, &t, 1, 'H', 2 * states, 0, m->states);
        m->covers = integers(r, &t, 2, 'B', (m->states * m->states + 7) >> 3, 0, 255);
        m->min_lag = integer(r, &t, 4, 'h', -1, 2 * MAX_STATES, -1);
        require(r, m->max_nonzeros < 0 || (m->spacing == 0 && m->min_lag < 0));
    }
    if (!m->taps) m->min_lag = -1;
}

static void read_sources(Reader *r, const Table *t, bp_model *m, int is_new) {
    bp_features *f = &m->signal.features;
    uint32_t n = length(r, t, 1, 'H'), sections = 0;
    if (!require(r, n >= 1 && n <= (is_new ? 255u : 32u))) return;
    f->source_count = n;
    f->gains = floats(r, t, 0, m->axes);
    f->channels = integers(r, t, 1, 'H', n, 1, (1 << m->axes) - 1);
    f->measures = integers(r, t, 2, 'B', n, 0, is_new ? 8 : 7);
    f->orders = integers(r, t, 3, 'B', n, 0, 16);
    f->floors = entries(r, t, 4, 'f', n, 0, HUGE_NUMBER);
    f->octaves = integers(r, t, 14, 'B', length(r, t, 14, 'B') ? n : 0, 0, 12);
    for (uint32_t i = 0; r->ok && i < n; i++) sections += f->orders[i];
    f->sections = floats(r, t, 5, 5 * sections);
    for (uint32_t i = 0; r->ok && i < sections; i++) require(r, read_f32(f->sections + 20 * i + 16) > 0);
    f->warm_up = (uint32_t)integer(r, t, 12, 'I', 0, MILLION, 0);
    f->rectify = integer(r, t, 13, 'B', 0, 1, 0);
}

static void read_terms(Reader *r, const Table *t, bp_features *f, int is_new) {
    uint32_t terms = length(r, t, 6, 'B');
    if (!require(r, terms >= 1 && terms <= (is_new ? 64u : 32u))) return;
    f->term_count = terms;
    f->sources = integers(r, t, 6, 'B', terms, 0, f->source_count - 1);
    f->rates = entries(r, t, 7, 'f', terms, 0, 1);
    f->lows = floats(r, t, 8, terms);
    f->highs = floats(r, t, 9, terms);
    f->aheads = integers(r, t, 10, 'H', terms, 0, MAX_LAG);
    f->weights = floats(r, t, 11, terms);
    for (uint32_t j = 0; r->ok && j < terms; j++) f->lead = MAX(f->lead, read_u16(f->aheads + 2 * j));
}

static void read_parts(Reader *r, const Table *t, bp_classes *c, uint32_t *lead) {
    uint32_t taps = length(r, t, 11, 'B');
    if (!require(r, taps >= 1 && taps <= 512)) return;
    c->tap_count = taps;
    c->taps = integers(r, t, 11, 'B', taps, 0, c->term_count - 1);
    c->delays = integers(r, t, 12, 'B', taps, 0, 63);
    *lead = (uint32_t)integer(r, t, 13, 'B', 0, 63, 0);
    c->scores = integers(r, t, 14, 'b', c->count * c->parts * c->unit_count, -128, 127);
    c->constants = integers(r, t, 15, 'i', c->count * c->parts, -100 * MILLION, 100 * MILLION);
    c->shift = (uint32_t)integer(r, t, 16, 'B', 0, 24, 0);
    c->entry = (uint32_t)integer(r, t, 17, 'H', 0, 65535, 0);
    c->rows = *lead + 1;
    for (uint32_t j = 0; r->ok && j < taps; j++) c->rows = MAX(c->rows, c->delays[j] + 1u);
}

static void read_confidence(Reader *r, const Table *t, bp_signal *s, uint32_t version) {
    bp_classes *c = &s->classes;
    c->min_confidence = (real)number(r, t, 18, 'f', -1, 1, -1);
    c->is_confident = c->min_confidence >= 0;
    c->outline = (uint32_t)integer(r, t, 19, 'B', 0, c->is_confident ? (int)MIN(c->tap_count, 16) : 0, 0);
    require(r, !c->is_confident || (version > 4 && c->parts && !s->trigger));
    if (!c->outline) return;
    require(r, s->join <= 255);
    c->templates = integers(r, t, 20, 'b', 32 * c->outline * c->count, -128, 127);
    c->centring = entries(r, t, 21, 'f', 2, 0, 1);
    c->longest = integers(r, t, 22, 'B', c->count, 0, 255);
    for (uint32_t i = 0; r->ok && i < c->count; i++) c->most_blocks = MAX(c->most_blocks, c->longest[i]);
}

static void read_classes(Reader *r, const Table *t, bp_model *m, uint32_t version) {
    bp_features *f = &m->signal.features;
    bp_classes *c = &m->signal.classes;
    uint32_t size = length(r, t, 0, 'B'), terms = length(r, t, 1, 'B'), units = length(r, t, 7, 'i');
    c->names = integers(r, t, 0, 'B', size, 0, 255);
    for (uint32_t i = 0; r->ok && i < size; i++) c->count += !c->names[i];
    require(r, m->signal.clip >= 1 && m->signal.clip <= 8 && !m->signal.sign);
    c->parts = (uint32_t)integer(r, t, 10, 'B', 0, version > 3 ? MAX_PARTS : 0, 0);
    require(r, terms >= 1 && terms <= (c->parts ? 255u : 512u) && units >= 1 && units <= 32);
    if (!require(r, c->count >= (c->parts ? 1u : 2u) && c->count <= MAX_CLASSES && !c->names[size - 1])) return;
    m->classes = c->count;
    c->term_count = terms;
    c->unit_count = units;
    c->sources = integers(r, t, 1, 'B', terms, 0, f->source_count - 1);
    c->rates = entries(r, t, 2, 'f', terms, 0, 1);
    c->lows = floats(r, t, 4, terms);
    c->gains = entries(r, t, 5, 'f', terms, 0, HUGE_NUMBER);
    c->biases = integers(r, t, 7, 'i', units, -100 * MILLION, 100 * MILLION);
    length(r, t, 9, 'B');
    if (c->parts) read_parts(r, t, c, &f->lead);
    c->weights = integers(r, t, 6, 'b', c->unit_count * (c->parts ? c->tap_count : c->term_count), -128, 127);
    read_confidence(r, t, &m->signal, version);
    if (c->parts) return;
    c->aheads = integers(r, t, 3, 'H', terms, 0, 255);
    c->outputs = entries(r, t, 8, 'f', (c->unit_count + 1) * c->count, -1e6, 1e6);
    for (uint32_t j = 0; r->ok && j < terms; j++) f->lead = MAX(f->lead, read_u16(c->aheads + 2 * j));
}

static void read_front(Reader *r, const Table *t, bp_model *m) {
    Table features = child(r, t, 14, 0), classes = child(r, t, 15, 0);
    uint32_t version = read_u32(r->data + SEAL);
    if (!features.vtable_size) {
        require(r, (m->signal.envelope || m->signal.block == 1) && !classes.vtable_size);
        return;
    }
    require(r, !m->signal.envelope && version > (classes.vtable_size ? 2u : 1u));
    read_sources(r, &features, m, version > 2);
#ifdef BP_NO_CLASSES
    int reads_classes = 0;
#else
    int reads_classes = 1;
#endif
    require(r, reads_classes || !classes.vtable_size);
    if (reads_classes && r->ok && classes.vtable_size) read_classes(r, &classes, m, version);
    else read_terms(r, &features, &m->signal.features, version > 2);
}

static void read_signal(Reader *r, Table t, bp_model *m) {
    bp_signal *s = &m->signal;
    uint32_t axes = length(r, &t, 1, 'd');
    double scale = number(r, &t, 2, 'd', -HUGE_SAMPLE, HUGE_SAMPLE, 1),
           level = number(r, &t, 6, 'd', -HUGE_SAMPLE, HUGE_SAMPLE, 0);
    m->axes = s->axes = require(r, axes <= MAX_AXES) && axes ? axes : 1;
    s->missing = integer(r, &t, 0, 'B', 0, 2, 0);
    s->offset = entries(r, &t, 1, 'd', axes, -HUGE_SAMPLE, HUGE_SAMPLE);
    s->scale = (real)scale;
    s->envelope = integer(r, &t, 3, 'B', 0, 3, 0);
    s->block = (uint32_t)integer(r, &t, 4, 'I', 1, MILLION, 1);
    s->slope = integer(r, &t, 5, 'B', 0, 1, 0);
    m->level = (real)level;
    s->baseline = (uint32_t)integer(r, &t, 7, 'I', 0, MILLION, 0);
    s->recover = (uint32_t)integer(r, &t, 8, 'I', 0, 1000 * MILLION, 0);
    s->clip = (real)number(r, &t, 9, 'd', 0, HUGE_SAMPLE, 0);
    s->sign = integer(r, &t, 10, 'b', -1, 1, 0);
    s->join = (uint32_t)integer(r, &t, 11, 'I', 0, 1000 * MILLION, 0);
    s->min_above = (uint32_t)integer(r, &t, 12, 'I', 0, 1000 * MILLION, 0);
    s->hold_off = (uint32_t)integer(r, &t, 13, 'I', 0, 1000 * MILLION, 0);
    s->trigger = integer(r, &t, 14, 'B', 0, 1, 0);
    if (!require(r, scale != 0)) return;
#ifndef BP_DOUBLE
    real size = ABS(s->scale), centre = m->level / size;
    if (ABS(centre) <= MAX_MU) s->level_rest = (real)(level - (double)centre * (scale < 0 ? -scale : scale)) / size;
#endif
}

/* An artifact that stores no lag gets a generous one. */
static void read_lag(Reader *r, const Table *t, bp_model *m) {
    uint32_t least = (uint32_t)MAX(m->k, m->min_lag), thousandths = (uint32_t)(1000 * m->decay + (real)0.5);
    m->lag = (uint32_t)integer(r, t, 13, 'H', 0, MAX_LAG, 0);
    if (!m->lag) m->lag = MIN(4 * least + 32000 / (1001 - thousandths), MAX_LAG);
    require(r, m->lag >= least);
}

/* Says which decider an artifact gets: see `_decider` in artifact/fields.py. */
static int decider_of(Reader *r, const bp_model *m) {
    int is_min_run = !m->states || read_i16(m->moves + 4 * m->states - 2) == m->states - 1;
    int has_runs = m->k == 1 && m->stieltjes && m->spacing && is_min_run && m->min_lag >= 0;
    require(r, has_runs || !m->classes);
    return m->classes ? BP_JOINED : has_runs ? BP_RUNS : m->min_lag >= 0 ? BP_LAGGED : BP_NO_DECIDER;
}

static int check_seal(const uint8_t *data, size_t size) {
    for (size_t i = 4; i < 8 && i < size; i++)
        if (data[i] != (uint8_t)"BPDG"[i - 4]) return BP_FOREIGN;
    if (size < HEADER) return BP_CUT;
    /* Another FlatBuffers writer may have put the root table, and with it the seal, elsewhere. */
    if (read_u32(data + SEAL + 4) != size) return read_u32(data) == SEAL - 8 ? BP_CUT : BP_INVALID;
    uint32_t crc = 0xFFFFFFFF;
    for (size_t i = 0; i < size; i++) {
        if (i >= HEADER - 4 && i < HEADER) continue;
        crc ^= data[i];
        for (int bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (0xEDB88320 & (0 - (crc & 1)));
    }
    if (~crc != read_u32(data + SEAL + 8)) return BP_DAMAGED;
    uint32_t version = read_u32(data + SEAL);
    return version > VERSION ? BP_NEWER : version ? BP_OK : BP_INVALID;
}

int bp_load(bp_model *m, const void *artifact, size_t size) {
    int status = check_seal((const uint8_t *)artifact, size);
    if (status) return status;
    Reader reader = {(const uint8_t *)artifact, (int64_t)size, 1}, *r = &reader;
    Table root = table_at(r, 0), t = child(r, &root, 0, 1);
    memset(m, 0, sizeof *m);
    m->k = integer(r, &t, 0, 'B', 1, MAX_K, 0);
    m->paths = (uint32_t)integer(r, &t, 2, 'H', 1, 65535, 0);
    m->mu = (real)number(r, &t, 3, 'd', -1, HUGE_NUMBER, -1);
    m->spacing = integer(r, &t, 7, 'H', 0, 2 * MAX_STATES, 0);
    require(r, m->spacing == 0 || m->spacing >= m->k);
    read_problem(r, &t, m);
    read_diagram(r, child(r, &t, 8, 1), m);
    read_boxes(r, child(r, &t, 9, 1), m);
    read_automaton(r, child(r, &t, 10, 0), m);
    read_signal(r, child(r, &t, 11, 0), m);
    read_lag(r, &t, m);
    read_front(r, &t, m);
    length(r, &t, 12, 'B');
    if (r->ok) m->decider = decider_of(r, m);
    return r->ok ? BP_OK : BP_INVALID;
}

const char *bp_class_name(const bp_model *m, int kind) {
    const uint8_t *name = m->signal.classes.names;
    if (kind < 0 || (uint32_t)kind >= m->classes) return NULL;
    while (kind) kind -= !*name++;
    return (const char *)name;
}
