"""The least that a program can be which uses a solver, on y.f32. job.txt says in which way."""

from array import array

import bandpath_rt


def main():
    with open("job.txt") as file:
        way = file.read()
    y = array("f", bytes(800))
    solver = bandpath_rt.load("a.bpd")
    source = None
    if "stream" in way:
        source = solver.stream(1.0)
    if "sliding" in way:
        source = solver.sliding(1.0, 50)
    if "events" in way:
        source = source.events()
    with open("y.f32", "rb") as file:
        while file.readinto(y):
            if source:
                for sample in y:
                    source.push(sample)
            else:
                solver.solve(y, 1.0)


main()
