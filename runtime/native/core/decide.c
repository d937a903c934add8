/* Sweeps a stretch and writes its best z.
 *
 * A path holds its last 32 decisions. Older ones move to chunks that paths share, and from there
 * to z as soon as all paths agree on them.
 */
#include "internal.h"

static void write_bits(uint8_t *z, int stop, int count, uint32_t bits) {
    for (int back = 0; back < count; back++) z[stop - 1 - back] = bits >> back & 1;
}

static void write_chunks(const bp_solver *s, uint8_t *z, int stop, uint32_t chunk) {
    for (; chunk; stop -= 32, chunk = s->chunks[chunk - 1].older) write_bits(z, stop, 32, s->chunks[chunk - 1].bits);
}

/* Files the 32 decisions from `first` on, and returns how many chunks are then in use. */
static uint32_t file_chunks(bp_solver *s, uint8_t *z, int first, uint32_t used) {
    uint32_t older = bp_best(s->paths, s->count)->older;
    int agreeing = 0;
    for (int j = 0; j < s->count; j++) agreeing += s->paths[j]->older == older;
    if (agreeing == s->count || used + (uint32_t)s->count > s->chunk_room) {
        write_chunks(s, z, first, older);
        s->dropped += (uint32_t)(s->count - agreeing);
        for (int j = 0, kept = 0; j < s->count; j++)
            if (s->paths[j]->older == older) (s->paths[kept++] = s->paths[j])->older = 0;
        s->count = agreeing;
        used = 0;
    }
    for (int j = 0, fresh = 1; j < s->count; j++, fresh = 0) {
        Chunk chunk = {BITS(s->paths[j], s->model.k)[0], s->paths[j]->older};
        if (fresh || chunk.bits != s->chunks[used - 1].bits || chunk.older != s->chunks[used - 1].older)
            s->chunks[used++] = chunk;
        s->paths[j]->older = used;
    }
    return used;
}

void bp_solver_watch(bp_solver *s, bp_watch *watch, void *context) {
    s->watch = watch;
    s->watcher = context;
}

/* The stretch runs from `start` to the problem's end, and has only zeros after it. */
int bp_decide(bp_solver *s, const Problem *problem, uint8_t *z, int start) {
    int stop = problem->end;
    uint32_t used = 0;
    for (int i = stop; i < stop + s->model.k; i++) s->low[i] = s->high[i] = 0;
    for (;; start += 32) {
        bp_advance(s, problem, start, MIN(start + 32, stop));
        if (!s->count) return BP_NO_SUPPORT;
        if (s->watch && (s->unwatched += (uint32_t)s->count) > 1 << 15) {
            s->unwatched = 0;
            if (s->watch(s->watcher, start)) return BP_NO_SUPPORT;
        }
        if (start + 32 >= stop) break;
        used = file_chunks(s, z, start, used);
    }
    const Path *best = bp_best(s->paths, s->count);
    write_bits(z, stop, stop - start, BITS(best, s->model.k)[0]);
    write_chunks(s, z, start, best->older);
    return BP_OK;
}
