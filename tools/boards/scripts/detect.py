"""Runs the detector over raw.bin. Prints each event, then the totals, with the instructions a raw sample."""

import json
from array import array
from struct import calcsize

import bandpath_rt


def main():
    with open("job.json") as file:
        job = json.load(file)
    detector = bandpath_rt.detector("a.bpd", job["kernel"])
    kind, cuts = job["kind"], job["cuts"]
    stride = detector.axes * calcsize(kind)
    try:
        clock = icount
    except NameError:
        clock = int
    spent = worst = samples = turn = 0
    with open("raw.bin", "rb") as file:
        while data := file.read(cuts[turn % len(cuts)] * stride):
            buffer, count = array(kind, data), len(data) // stride
            start = clock()
            events = detector.process(buffer)
            taken = clock() - start
            spent, worst, samples, turn = spent + taken, max(worst, taken // count), samples + count, turn + 1
            for event in events:
                print(json.dumps(event))
    for event in detector.flush():
        print(json.dumps(event))
    totals = {
        "mean": spent // samples,
        "worst": worst,
        "unproven": detector.unproven,
        "delay": detector.delay,
    }
    print(json.dumps(dict(totals, kernel=detector.kernel)))


main()
