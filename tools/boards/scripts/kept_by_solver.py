"""Prints the heap that a solver of windows keeps, with the native module that lies there too."""

import gc
from array import array


def main():
    gc.collect()
    before = gc.mem_alloc()
    import bandpath_rt

    solver = bandpath_rt.load("a.bpd", "native")
    solver.solve(array("f", [i % 7 for i in range(200)]), 1.0)
    gc.collect()
    print(gc.mem_alloc() - before)


main()
