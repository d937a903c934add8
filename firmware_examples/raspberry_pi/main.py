"""A Raspberry Pi service: empties the FIFO of an LIS3DH on I2C bus 1, and logs each event as a JSON line."""

import json
import signal
import struct
import sys
import threading
import time

from smbus2 import SMBus

import bandpath_rt

RATE, FIFO = 50, 32  # CTRL_REG1 below must agree with the rate
ADDRESS, WHO_AM_I, OUT_X_L, FIFO_SRC_REG = 0x18, 0x0F, 0x28, 0x2F
AUTO_INCREMENT, FULL, COUNT = 0x80, 0x40, 0x1F
# CTRL_REG1, CTRL_REG4, CTRL_REG5 and FIFO_CTRL_REG, as in the wearable.
SET_UP = {0x20: 0x47, 0x23: 0x88, 0x24: 0x40, 0x2E: 0x80}


def read(bus: SMBus, seconds: float) -> tuple[int, list[int]]:
    """Return how many samples were lost in the seconds since the last read, and the values that wait."""
    status, values = bus.read_byte_data(ADDRESS, FIFO_SRC_REG), list[int]()
    for _ in range(FIFO if status & FULL else status & COUNT):
        values += struct.unpack("<hhh", bytes(bus.read_i2c_block_data(ADDRESS, OUT_X_L | AUTO_INCREMENT, 6)))
    return max(round(seconds * RATE) - FIFO, 0) if status & FULL else 0, values


def log(events: list[tuple[int, int, float]]) -> None:
    for start, end, peak in events:
        print(json.dumps({"start": start, "end": end, "peak": peak}), flush=True)


def main(path: str) -> None:
    detector = bandpath_rt.detector(path)
    stopping = threading.Event()
    signal.signal(signal.SIGTERM, lambda *_: stopping.set())
    with SMBus(1) as bus:
        if bus.read_byte_data(ADDRESS, WHO_AM_I) != 0x33:
            sys.exit("the sensor at 0x18 is not an LIS3DH")
        for register, value in SET_UP.items():
            bus.write_byte_data(ADDRESS, register, value)
        read_at, overruns = time.monotonic(), 0
        try:
            while not stopping.is_set():
                time.sleep(FIFO / RATE / 2)
                before, read_at = read_at, time.monotonic()
                lost, values = read(bus, read_at - before)
                if lost:
                    overruns += lost
                    print(json.dumps({"overruns": overruns}), flush=True)
                log(detector.skip(lost) + detector.process(values))
        finally:  # an event that is running when the service stops, or the bus fails, is not lost
            log(detector.flush())


if __name__ == "__main__":
    main(sys.argv[1])
