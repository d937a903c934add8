"""A simulated board for the firmware examples. Its sensors play y.f32, and then raise Finished."""

import struct
from array import array

_file = open("y.f32", "rb")  # noqa: SIM115
timers = []


class Finished(BaseException):
    pass


def _next(count):
    values = array("f", [0] * count)
    if not _file.readinto(values):
        raise Finished
    return [int(value) for value in values]


class Pin:
    OUT = 1

    def __init__(self, name, mode=0):
        self.lit = False

    def value(self, lit):
        if lit and not self.lit:
            print("lit")
        self.lit = lit


class ADC:
    def __init__(self, pin):
        pass

    def read_u16(self):
        return _next(1)[0]


class I2C:
    """An LIS3DH, which gives samples only once it is switched on."""

    def __init__(self, bus, sda, scl):
        self.registers, self.reads = {0x0F: 0x33}, 0

    def readfrom_mem(self, address, register, count):
        return bytes([self.registers[register]])

    def writeto_mem(self, address, register, data):
        self.registers[register] = data[0]

    def readfrom_mem_into(self, address, register, buffer):
        assert (address, register, self.registers[0x20] >> 4, self.registers[0x20] & 7) == (0x18, 0xA8, 4, 7)
        struct.pack_into("<hhh", buffer, 0, *_next(3))
        self.reads += 1
        if self.reads == 500:
            raise OSError(5)


class Timer:
    PERIODIC = 1

    def __init__(self, number):
        timers.append(self)

    def init(self, freq, mode, callback):
        self.callback = callback

    def deinit(self):
        print("stopped")
