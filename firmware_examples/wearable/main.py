"""A wearable: a timer samples an LIS3DH into a ring buffer, and an asyncio task finds the events."""

import asyncio
from struct import unpack_from

import machine
import micropython

import bandpath_rt

RATE = 50  # Hz; CTRL_REG1 below must agree
SLOTS = 128  # the detector may fall this many samples behind
ADDRESS, WHO_AM_I, CTRL_REG1, CTRL_REG4, OUT_X_L = 0x18, 0x0F, 0x20, 0x23, 0x28
AUTO_INCREMENT = 0x80


class Sampler:
    """Only the timer moves `head`, and only the task moves `tail`, so they need no lock."""

    def __init__(self, i2c: machine.I2C) -> None:
        if i2c.readfrom_mem(ADDRESS, WHO_AM_I, 1) != b"\x33":
            raise OSError("the sensor at 0x18 is not an LIS3DH")
        i2c.writeto_mem(ADDRESS, CTRL_REG1, b"\x47")  # 50 Hz, all three axes
        i2c.writeto_mem(ADDRESS, CTRL_REG4, b"\x88")  # whole samples only, 12 bits, +-2 g
        self.i2c = i2c
        self.ring = [bytearray(6) for _ in range(SLOTS)]
        self.good = bytearray(SLOTS)
        self.head = self.tail = 0
        self.overruns = 0  # samples lost because the ring was full
        self.bound_read = self.read  # binding allocates, which an interrupt may not

    def tick(self, timer: machine.Timer) -> None:
        try:
            micropython.schedule(self.bound_read, None)
        except RuntimeError:  # the scheduler's queue is full
            self.overruns += 1

    def read(self, _: None) -> None:
        following = (self.head + 1) % SLOTS
        if following == self.tail:
            self.overruns += 1
            return
        try:
            self.i2c.readfrom_mem_into(ADDRESS, OUT_X_L | AUTO_INCREMENT, self.ring[self.head])
            self.good[self.head] = True
        except OSError:
            self.good[self.head] = False
        self.head = following

    def take(self) -> tuple[int, ...] | None:
        """Return the oldest sample, or None if the bus failed for it."""
        sample = unpack_from("<hhh", self.ring[self.tail]) if self.good[self.tail] else None
        self.tail = (self.tail + 1) % SLOTS
        return sample


async def detect(solver: bandpath_rt.Solver, sampler: Sampler) -> None:
    events, reported = solver.stream().events(), 0
    while True:
        while sampler.tail != sampler.head:
            for start, end, peak in events.push(sampler.take()):
                print("event", start, end, peak)
            await asyncio.sleep(0)  # let the other tasks run
        if sampler.overruns != reported:
            reported = sampler.overruns
            print("overruns", reported)
        await asyncio.sleep(0.02)


def main() -> None:
    solver = bandpath_rt.load("model.bpd")  # first, while the heap is in one piece
    sampler = Sampler(machine.I2C(0, sda=machine.Pin(4), scl=machine.Pin(5)))
    timer = machine.Timer(-1)  # an ESP32 has hardware timers only: use Timer(0)
    timer.init(freq=RATE, mode=machine.Timer.PERIODIC, callback=sampler.tick)
    try:
        asyncio.run(detect(solver, sampler))
    finally:
        timer.deinit()


if __name__ == "__main__":
    main()
