"""A Raspberry Pi service: reads an LIS3DH on I2C bus 1, and logs each event as a JSON line."""

import json
import signal
import struct
import sys
import threading
import time

from smbus2 import SMBus

import bandpath_rt

PERIOD = 1 / 50
ADDRESS, WHO_AM_I, CTRL_REG1, CTRL_REG4, OUT_X_L = 0x18, 0x0F, 0x20, 0x23, 0x28
AUTO_INCREMENT = 0x80


def read(bus: SMBus) -> tuple[int, ...] | None:
    """Return a sample, or None if the bus failed."""
    try:
        return struct.unpack("<hhh", bytes(bus.read_i2c_block_data(ADDRESS, OUT_X_L | AUTO_INCREMENT, 6)))
    except OSError:
        return None


def log(events: list[tuple[int, int, float]]) -> None:
    for start, end, peak in events:
        print(json.dumps({"start": start, "end": end, "peak": peak}), flush=True)


def main(path: str) -> None:
    events = bandpath_rt.load(path).stream().events()
    stopping = threading.Event()
    signal.signal(signal.SIGTERM, lambda *_: stopping.set())
    with SMBus(1) as bus:
        if bus.read_byte_data(ADDRESS, WHO_AM_I) != 0x33:
            sys.exit("the sensor at 0x18 is not an LIS3DH")
        bus.write_byte_data(ADDRESS, CTRL_REG1, 0x47)  # 50 Hz, all three axes
        bus.write_byte_data(ADDRESS, CTRL_REG4, 0x88)  # whole samples only, 12 bits, +-2 g
        due = time.monotonic()
        while not stopping.is_set():
            log(events.push(read(bus)))
            due = max(due + PERIOD, time.monotonic())
            time.sleep(max(due - time.monotonic(), 0))
    log(events.flush())  # an event that is running when the service stops is not lost


if __name__ == "__main__":
    main(sys.argv[1])
