"""An analogue sensor on a Raspberry Pi Pico: calibrates at rest, then lights the LED while an event runs."""

import machine
from sensor import Sensor

import bandpath_rt

QUIET_BUFFERS = 10


def main() -> None:
    detector = bandpath_rt.detector("model.bpd")  # first, while the heap is in one piece
    led = machine.Pin("LED", machine.Pin.OUT)
    sensor = Sensor()
    overruns = 0
    print("calibrating: keep still")
    rest = detector.calibrate([value for _ in range(QUIET_BUFFERS) for value in sensor.read()[1]], sigmas=3)
    print("level", rest.level, "noise", rest.noise)
    while True:
        lost, samples = sensor.read()
        if lost:
            overruns += lost
            print("overruns", overruns)
        for start, end, peak in detector.skip(lost) + detector.process(samples):
            print("event", start, end, peak)
        led.value(detector.start is not None)


if __name__ == "__main__":
    main()
