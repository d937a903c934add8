"""Solves each window of an accelerometer's shaking as it fills, and prints a summary of the answer."""

from sensor import Sensor

import bandpath_rt


def main() -> None:
    solver = bandpath_rt.load("model.bpd")  # first, while the heap is in one piece
    windows = solver.sliding(hop=solver.window)  # a smaller hop makes them overlap
    sensor = Sensor()
    while True:
        lost, samples = sensor.read()
        for _ in range(lost):
            windows.push(None)
        for first in range(0, len(samples), 3):
            if result := windows.push(tuple(samples[first : first + 3])):
                print("window", sum(result.z), max(result.x), result.objective)


if __name__ == "__main__":
    main()
