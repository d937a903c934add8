"""An I2S microphone, such as an INMP441, on a Raspberry Pi Pico 2."""

from array import array

import machine

RATE = 8000
BUFFER = 256  # samples


class Sensor:
    def __init__(self) -> None:
        pins = {"sck": machine.Pin(16), "ws": machine.Pin(17), "sd": machine.Pin(18)}
        # The driver's own buffer holds a second, so a garbage collection loses nothing.
        self.bus = machine.I2S(
            0, mode=machine.I2S.RX, bits=16, format=machine.I2S.MONO, rate=RATE, ibuf=8 * RATE, **pins
        )
        self.values = memoryview(array("h", bytes(2 * BUFFER)))

    def read(self) -> memoryview:
        """Wait for samples, and return them."""
        return self.values[: self.bus.readinto(self.values) // 2]


def record() -> None:
    """Print samples for `bandpath record`."""
    sensor = Sensor()
    print("sound")
    while True:
        samples = sensor.read()
        print("\n".join([str(value) for value in samples]))


if __name__ == "__main__":
    record()
