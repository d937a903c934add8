"""Streams the raw samples in y.f32, round after round. Prints each one's events, heap and instructions."""

import gc
import json
from array import array

import bandpath_rt


def main():
    with open("job.json") as file:
        job = json.load(file)
    stream = bandpath_rt.load("a.bpd", job["kernel"]).stream()
    events, sample = stream.events(), array("f", [0] * job["axes"])
    try:
        clock = icount
    except NameError:
        clock = int
    for turn in range(job.get("rounds", 1)):
        found, spent = [], 0
        with open("y.f32", "rb") as file:
            while file.readinto(sample):
                value = sample if len(sample) > 1 else sample[0]
                start = clock()
                ended = events.push(value)
                spent += clock() - start
                found += ended
        if turn == job.get("rounds", 1) - 1:
            found += events.flush()
        print(json.dumps({"events": found, "spent": spent, "unproven": stream.unproven})[:-1], end="")
        found = ended = None
        gc.collect()
        print(', "heap":', gc.mem_alloc(), "}")


main()
