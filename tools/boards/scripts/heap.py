"""The least that a program can be which runs the detector: 150 int16 values a buffer, from raw.bin."""

from array import array

import bandpath_rt

try:
    from bandpath_model import ARTIFACT
except ImportError:
    ARTIFACT = "a.bpd"


def main():
    detector = bandpath_rt.detector(ARTIFACT)
    buffer, count = array("h", bytes(150 // detector.axes * detector.axes * 2)), 0
    with open("raw.bin", "rb") as file:
        while file.readinto(buffer):
            count += len(detector.process(buffer))
    print(count + len(detector.flush()))


main()
