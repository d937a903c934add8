"""Solves the windows in y.f32, or streams them, and prints the heap in use at each stage."""

import gc
from array import array


def used():
    gc.collect()
    return gc.mem_alloc()


def main():
    with open("job.json") as file:
        n, rounds, live = eval(file.read())  # the json module would itself take memory
    y, marks = array("f", bytes(4 * n)), array("i", [0] * 5)
    with open("y.f32", "rb") as file:
        marks[0] = used()
        if rounds:
            import bandpath_rt

            solver = bandpath_rt.load("a.bpd")
            source = solver.sliding(1.0, 50) if live == 2 else solver.stream(1.0).events() if live else None
        marks[1] = used()
        for turn in range(rounds):
            file.seek(0)
            while file.readinto(y):
                if source:
                    for sample in y:
                        source.push(sample)
                else:
                    marks[4] += solver.solve(y, 1.0).dropped
            marks[3] = used()
            if not turn:
                marks[2] = marks[3]
    print(list(marks))


main()
