"""What one would write instead of a stream: magnitude, mean absolute change, and a threshold."""

from array import array
from math import sqrt


class Threshold:
    def __init__(self):
        self.last = self.total = 0.0
        self.count = 0

    def push(self, sample):
        x, y, z = sample
        size = sqrt(x * x + y * y + z * z)
        self.total += abs(size - self.last)
        self.last = size
        self.count += 1
        if self.count < 10:
            return None
        active = self.total / 10 - 3.1 > 2
        self.total, self.count = 0.0, 0
        return active


def main():
    detector, sample, spent = Threshold(), array("f", [0, 0, 0]), 0
    with open("y.f32", "rb") as file:
        while file.readinto(sample):
            start = icount()  # noqa: F821 - emulated boards have it
            detector.push(sample)
            spent += icount() - start  # noqa: F821
    print(spent)


main()
