"""Fails at each allocation of one call in turn, and checks that later events are still in their places."""

import gc
import json
from array import array

import bandpath_rt

# Events at 6, 50 and 70. The call that fails comes at 12, as the first ends, and takes up to 4 samples.
SIGNAL = array("h", [9 * (6 <= i < 12 or 50 <= i < 58 or 70 <= i < 78) for i in range(90)])
PIECE, QUIET = SIGNAL[12:16], array("h", [i % 3 for i in range(30)])
WITH_GAP = list(PIECE[:-1]) + [None]
FILLER = [None] * 1500


def starved(call, source, blocks):
    """Make the call with only so many free blocks, and no collection. Say whether it failed."""
    gc.collect()
    spare = [bytes(1024) for _ in range(blocks // 64)] + [bytes(16 * (blocks % 64))]
    count, size = 0, 1 << 15
    while size:
        try:
            FILLER[count] = bytes(size) if size > 1 else (count,)
            count += 1
        except MemoryError:
            size >>= 1
    for i in range(len(spare)):
        spare[i] = None
    gc.collect()
    while not blocks and gc.mem_free():  # this function's own garbage would be enough for the C kernel
        FILLER[count] = (count,)
        count += 1
    if call is not calibrate:  # whose imports make too much garbage: it fails at each size of what is live
        gc.disable()
    try:
        call(source)
        return False
    except MemoryError:
        return True
    finally:
        for i in range(count):
            FILLER[i] = None
        gc.enable()


def push_piece(events):
    events.push(SIGNAL[12])


def calibrate(detector):
    detector.calibrate(QUIET, 1)


# Each call, and the samples that it stands for.
CALLS = {
    "process": (lambda detector: detector.process(PIECE), 4),
    "mended": (lambda detector: detector.process(WITH_GAP), 4),
    "skip": (lambda detector: detector.skip(4), 4),
    "calibrate": (calibrate, 0),
    "stream": (push_piece, 1),
    "sliding": (push_piece, 1),
}


def made(name, kernel):
    """Return the source of events, a function that gives it samples, and where the signal starts."""
    if name in ("stream", "sliding"):
        solver = bandpath_rt.load("a.bpd", kernel, 12)
        events = (solver.stream(lag=3) if name == "stream" else solver.sliding(hop=2)).events()
        return events, lambda samples: [event for sample in samples for event in events.push(sample)]
    detector = bandpath_rt.detector("a.bpd", kernel)
    return detector, detector.process


def main():
    with open("job.json") as file:
        name, kernel, origin = json.load(file)
    call, count = CALLS[name]
    source, give = made(name, kernel)
    if name == "calibrate":  # so that mu is the same whether or not it fails
        calibrate(source)
    answers, blocks, failed = [], 0, True
    while failed:
        if origin:
            source.skip(origin)
        give(SIGNAL[:12])
        failed = starved(call, source, blocks)
        events = give(SIGNAL[12 + count :]) + source.flush()
        answer = [(start - origin, end - origin) for start, end, _ in events][-2:]
        if answer not in answers:
            answers.append(answer)
        blocks += 1 + blocks // (15 if call is calibrate else 60)
    print(json.dumps({"answers": answers, "failures": blocks - 1}))


main()
