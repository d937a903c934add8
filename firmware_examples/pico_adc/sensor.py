"""An analogue sensor on a Raspberry Pi Pico, sampled into a ring by an interrupt."""

import time
from array import array

import machine

RATE = 500  # Hz
BUFFER, BUFFERS = 100, 12  # the ring: its samples are handed over a buffer at a time


class Sensor:
    """A hard interrupt fills the ring, so a garbage collection delays no sample. It must allocate nothing.

    The beat is the edge of a PWM on a spare pin, as the Pico's Timer can be hard only from version 1.26.
    """

    def __init__(self) -> None:
        self.adc = machine.ADC(machine.Pin(26))
        self.ring = [array("H", bytes(2 * BUFFER)) for _ in range(BUFFERS)]
        self.lost_before = array("i", bytes(4 * BUFFERS))
        self.head = self.tail = self.filled = 0  # only the interrupt moves the head, and only `read` the tail
        beat = machine.Pin(15)
        self.pwm = machine.PWM(beat)
        self.pwm.freq(RATE)
        self.pwm.duty_u16(32768)
        beat.irq(self.sample, machine.Pin.IRQ_RISING, hard=True)

    def sample(self, pin: object) -> None:
        following = (self.head + 1) % BUFFERS
        if following == self.tail:
            self.lost_before[self.head] += 1
            return
        self.ring[self.head][self.filled] = self.adc.read_u16()
        self.filled = (self.filled + 1) % BUFFER
        if not self.filled:
            self.lost_before[following] = 0
            self.head = following

    def read(self) -> "tuple[int, array[int]]":
        """Wait for a buffer. Return how many samples were lost before it, and a copy of it."""
        while self.tail == self.head:
            time.sleep_ms(10)  # type: ignore[attr-defined]
        taken = self.lost_before[self.tail], self.ring[self.tail][:]
        self.tail = (self.tail + 1) % BUFFERS
        return taken


def record() -> None:
    """Print samples for `bandpath record`."""
    sensor = Sensor()
    print("adc")
    while True:
        samples = sensor.read()[1]
        print("\n".join([str(value) for value in samples]))


if __name__ == "__main__":
    record()
