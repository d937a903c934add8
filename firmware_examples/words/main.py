"""Names each word that a microphone hears."""

from sensor import Sensor

import bandpath_rt


def main() -> None:
    detector = bandpath_rt.detector("model.bpd", "native")  # pure Python cannot keep up with sound
    sensor = Sensor()
    while True:
        for start, end, _, word in detector.process(sensor.read()):
            print("event", start, end, word)


if __name__ == "__main__":
    main()
