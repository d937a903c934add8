"""Solves the windows in y.f32, each stored after its mu. Prints objective, dropped paths and instructions."""

import json
import struct
from array import array

import bandpath_rt


def main():
    with open("job.json") as file:
        job = json.load(file)
    solver = bandpath_rt.load("a.bpd", job["kernel"])
    mu, y = array("f", [0]), array("f", bytes(4 * job["n"]))
    try:
        clock = icount
    except NameError:
        clock = int
    with open("y.f32", "rb") as file:
        while file.readinto(mu) and file.readinto(y):
            start = clock()
            result = solver.solve(y, mu[0])
            spent = clock() - start
            z = "".join(map(str, result.z)) if job.get("z") else ""
            # Printing a float would round it.
            print(json.dumps([list(struct.pack("<f", result.objective)), result.dropped, spent, z]))


main()
