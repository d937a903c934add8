"""heap.py, with a calibration or an update on the way, as job.txt says."""

from array import array

import bandpath_rt


def main():
    with open("job.txt") as file:
        job = file.read()
    with open("a.bpd", "rb") as file:
        artifact = file.read()
    buffer = array("h", bytes(1800))
    detector = bandpath_rt.detector("a.bpd")
    with open("raw.bin", "rb") as file:
        file.readinto(buffer)
    detector.process(buffer)
    if job == "calibrate":
        detector.calibrate(buffer)
    if job == "update":
        from bandpath_rt.update import replace

        replace("b.bpd", artifact)
    detector.process(buffer)


main()
