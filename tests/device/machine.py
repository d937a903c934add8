"""A simulated Pico for the firmware examples.

Its sensors play y.f32 while it sleeps, and then raise Finished.
"""

from array import array

_file = open("y.f32", "rb")  # noqa: SIM115
sensors = []  # the period in ms, and what happens in each


class Finished(BaseException):
    pass


def _next(count):
    values = array("f", [0] * count)
    if not _file.readinto(values):
        raise Finished
    return [int(value) for value in values]


class Pin:
    OUT, IRQ_RISING = 1, 8

    def __init__(self, name, mode=0):
        self.lit = False

    def value(self, lit):
        if lit and not self.lit:
            print("lit")
        self.lit = lit

    def irq(self, handler, trigger, hard):
        import micropython

        def edge():
            ADC.level = _next(1)[0]
            micropython.heap_lock()  # as in a hard interrupt
            handler(self)
            micropython.heap_unlock()

        sensors.append((1000 // self.hertz, edge))


class PWM:
    def __init__(self, pin):
        self.pin = pin

    def freq(self, hertz):
        self.pin.hertz = hertz

    def duty_u16(self, duty):
        pass


class ADC:
    level = 0

    def __init__(self, pin):
        pass

    def read_u16(self):
        return ADC.level


class I2S:
    RX, MONO = 0, 1

    def __init__(self, bus, *, sck, ws, sd, mode, bits, format, rate, ibuf):
        assert (mode, bits, format) == (self.RX, 16, self.MONO)

    def readinto(self, buffer):
        for i, value in enumerate(_next(len(buffer))):
            buffer[i] = value
        return 2 * len(buffer)


class I2C:
    """An LIS3DH, which fills its FIFO only once it is set up for that. Its bus fails once."""

    def __init__(self, bus, sda, scl):
        self.registers, self.fifo, self.polls = {0x0F: 0x33}, [], 0

    def writeto_mem(self, address, register, data):
        self.registers[register] = data[0]
        if [self.registers.get(each) for each in (0x20, 0x24, 0x2E)] == [0x47, 0x40, 0x80]:
            sensors.append((20, self.measure))

    def measure(self):
        self.fifo = self.fifo[-31:] + [_next(3)]

    def readfrom_mem(self, address, register, count):
        self.polls += 1
        if self.polls == 9:
            raise OSError(5)
        self.registers[0x2F] = 0x5F if len(self.fifo) == 32 else len(self.fifo)
        return bytes([self.registers[register]])

    def readfrom_mem_into(self, address, register, buffer):
        assert (address, register) == (0x18, 0xA8)
        for i in range(0, len(buffer), 3):
            buffer[i], buffer[i + 1], buffer[i + 2] = self.fifo.pop(0)
