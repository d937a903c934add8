"""Names each gesture. Its sensor.py is the wearable's."""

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
        for start, end, _, name in detector.skip(lost) + detector.process(samples):
            print("event", start, end, name)


if __name__ == "__main__":
    main()
