"""An LIS3DH accelerometer on a Raspberry Pi Pico, which samples into its own FIFO."""

import time
from array import array

import machine

PERIOD_MS = 20  # 50 Hz; CTRL_REG1 below must agree
FIFO = 32  # samples
ADDRESS, WHO_AM_I, OUT_X_L, FIFO_SRC_REG = 0x18, 0x0F, 0x28, 0x2F
AUTO_INCREMENT, FULL, COUNT = 0x80, 0x40, 0x1F
SET_UP = (
    (0x20, 0x47),  # CTRL_REG1: 50 Hz, all three axes
    (0x23, 0x88),  # CTRL_REG4: whole samples only, high resolution (the FIFO keeps 10 of its 12 bits), +-2 g
    (0x24, 0x40),  # CTRL_REG5: the FIFO is on
    (0x2E, 0x80),  # FIFO_CTRL_REG: stream mode, in which a full FIFO drops its oldest sample
)


class Sensor:
    def __init__(self) -> None:
        i2c = machine.I2C(0, sda=machine.Pin(4), scl=machine.Pin(5))
        if i2c.readfrom_mem(ADDRESS, WHO_AM_I, 1) != b"\x33":
            raise OSError("the sensor at 0x18 is not an LIS3DH")
        for register, value in SET_UP:
            i2c.writeto_mem(ADDRESS, register, bytes([value]))
        self.i2c, self.values = i2c, memoryview(array("h", bytes(6 * FIFO)))
        self.read_at: int = time.ticks_ms()  # type: ignore[attr-defined]

    def read(self) -> tuple[int, memoryview]:
        """Wait for samples. Return how many were lost before them, going by the clock, and the samples."""
        while True:
            time.sleep_ms(PERIOD_MS * FIFO // 2)  # type: ignore[attr-defined]
            try:
                return self._empty_fifo()
            except OSError:  # the bus failed, and the FIFO keeps its samples until the next try
                pass

    def _empty_fifo(self) -> tuple[int, memoryview]:
        status = self.i2c.readfrom_mem(ADDRESS, FIFO_SRC_REG, 1)[0]
        now: int = time.ticks_ms()  # type: ignore[attr-defined]
        due = time.ticks_diff(now, self.read_at) // PERIOD_MS  # type: ignore[attr-defined]
        lost, count = (max(due - FIFO, 0), FIFO) if status & FULL else (0, status & COUNT)
        samples = self.values[: 3 * count]
        if count:
            self.i2c.readfrom_mem_into(ADDRESS, OUT_X_L | AUTO_INCREMENT, samples)
        self.read_at = now
        return lost, samples


def record() -> None:
    """Print samples for `bandpath record`."""
    sensor = Sensor()
    print("x,y,z")
    while True:
        samples = sensor.read()[1]
        for at in range(0, len(samples), 3):
            print(samples[at], samples[at + 1], samples[at + 2], sep=",")


if __name__ == "__main__":
    record()
