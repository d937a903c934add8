"""An analogue sensor on a Pico: calibrates at rest, then lights the LED while an event runs."""

import time

import machine

import bandpath_rt

PERIOD_US = 2000  # 500 Hz
QUIET_SAMPLES = 1000


class Sensor:
    """Reads the ADC on a steady beat, and counts the reads that came late."""

    def __init__(self) -> None:
        self.adc = machine.ADC(machine.Pin(26))
        self.due: int = time.ticks_us()  # type: ignore[attr-defined]
        self.late = 0

    def read(self) -> int:
        self.due = time.ticks_add(self.due, PERIOD_US)  # type: ignore[attr-defined]
        wait = time.ticks_diff(self.due, time.ticks_us())  # type: ignore[attr-defined]
        if wait > 0:
            time.sleep_us(wait)  # type: ignore[attr-defined]
        else:  # keep the beat from now on, rather than hurry to catch up
            self.due = time.ticks_us()  # type: ignore[attr-defined]
            self.late += 1
        return int(self.adc.read_u16())


def main() -> None:
    solver = bandpath_rt.load("model.bpd")
    led, sensor = machine.Pin("LED", machine.Pin.OUT), Sensor()
    print("calibrating: keep still")
    rest = solver.calibrate((sensor.read() for _ in range(QUIET_SAMPLES)), sigmas=3)
    print("level", rest.level, "noise", rest.noise)
    events = solver.stream(lag=12).events()
    while True:
        for start, end, peak in events.push(sensor.read()):
            print("event", start, end, peak, "late", sensor.late)
        led.value(events.start is not None)


if __name__ == "__main__":
    main()
