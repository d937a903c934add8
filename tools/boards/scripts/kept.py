"""Prints the heap that a running detector keeps. A native module lies there too, on a real processor."""

import gc
from array import array


def main():
    gc.collect()
    before = gc.mem_alloc()
    import bandpath_rt

    detector = bandpath_rt.detector("a.bpd", "native")
    detector.process(array("h", range(150)))
    gc.collect()
    print(gc.mem_alloc() - before)


main()
