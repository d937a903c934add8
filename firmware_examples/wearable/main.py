"""A wearable on a Raspberry Pi Pico: prints each stretch of movement."""

from sensor import Sensor

import bandpath_rt


def main() -> None:
    detector = bandpath_rt.detector("model.bpd")  # first, while the heap is in one piece
    sensor = Sensor()
    overruns = 0
    while True:
        lost, samples = sensor.read()
        if lost:
            overruns += lost
            print("overruns", overruns)
        for start, end, peak in detector.skip(lost) + detector.process(samples):
            print("event", start, end, peak)


if __name__ == "__main__":
    main()
