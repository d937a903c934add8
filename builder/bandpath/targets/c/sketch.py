"""The Arduino sketch that a C library brings, and the file of the user's own that reads the sensor."""

import re
from dataclasses import asdict, dataclass
from string import Template

from ...artifact.spec.settings import Spec
from ...common.errors import warn
from ...common.units import longest_bridge

_BAUDS = (115_200, 500_000, 1_000_000, 2_000_000)  # the last three are exact with a clock of 16 MHz
_BITS_A_VALUE = 110  # as in "-123.45678,"
_FAR = 10  # spreads from the middle of the range that was seen in tuning, as the host's commands have it


@dataclass(frozen=True)
class Calls:
    """How the sketch reaches the detector."""

    head: str
    begin: str
    class_name: str
    skip: str
    take: str
    message: str


FULL = Calls(
    head="#include <bandpath.h>\n#include <bandpath_model.h>\n\nbp_model model;\nbp_detector *detector;",
    begin="""\
int status = bp_load(&model, bandpath_model, sizeof bandpath_model);
  size_t size = status ? 0 : bp_detector_bytes(&model);
  if (size) detector = bp_detector_init(malloc(size), size, &model, printEvent, NULL);
  while (!detector) Serial.println(status ? bp_message(status) : "too little memory");""",
    class_name="bp_class_name(&model, event->kind)",
    skip="bp_detector_skip(detector, lost)",
    take="bp_detector_float(detector, values, 1)",
    message="bp_message(status)",
)


def minimal_calls(name: str) -> Calls:
    return Calls(
        head=f"#include <bandpath_{name}.h>",
        begin=f"bandpath_{name}_init(printEvent, NULL);",
        class_name=f"bandpath_{name}_class_name(event->kind)",
        skip=f"bandpath_{name}_skip(lost)",
        take=f"bandpath_{name}_float(values, 1)",
        message="status",
    )


def sensor_file(spec: Spec) -> str:
    names = [re.sub(r"[^A-Za-z0-9_]+", "_", name) for name in spec.columns]
    names = names or (list("xyz") if spec.axes == 3 else [f"a{axis + 1}" for axis in range(spec.axes)])
    return _SENSOR.substitute(axes=spec.axes, names=",".join(names))


def sketch(spec: Spec, calls: Calls | None) -> str:
    """With no calls there is no detector yet, and the sketch only prints samples."""
    if not (rate := spec.rate):
        problem = "the sketch must know how many samples to take a second: give `bandpath library` a --rate"
        if not calls:
            raise ValueError(problem)
        warn(f"the artifact records no rate, and {problem}")  # the library itself needs none
        return f'#error "{problem}"\n'
    baud = recording_baud(spec)
    if not (baud or calls):
        raise ValueError(
            f"no serial line carries {rate:g} samples a second as text: record to a card, or give a "
            f"--rate of at most {_BAUDS[-1] // _bits_a_sample(spec):,}"
        )
    # micros() wraps after 71 minutes.
    clock, ticks = ("micros", 1e6) if rate > 1e-3 else ("millis", 1e3)
    period, fraction = divmod(round(2**16 * ticks / rate), 2**16)
    if not 1 <= period < 2**31:
        warn(f"an Arduino's clock cannot keep {rate:g} samples a second: give the sketch a clock of your own")
    return _SKETCH.substitute(
        rate=f"{rate:g} samples a second",
        baud=baud or _BAUDS[-1],
        clock=clock,
        period=min(max(period, 1), 2**31 - 1),
        fraction=fraction,
        bridged=longest_bridge(rate),
        detecting=_detecting(spec, calls) if calls else _NO_DETECTOR,
    )


def recording_baud(spec: Spec) -> int | None:
    """Return the slowest speed of the serial line that carries each sample as a line of text."""
    return next((baud for baud in _BAUDS if baud >= (spec.rate or 0) * _bits_a_sample(spec)), None)


def _bits_a_sample(spec: Spec) -> int:
    return _BITS_A_VALUE * spec.axes + 10


def _detecting(spec: Spec, calls: Calls) -> str:
    checks = [
        f"  if (values[{axis}] < {(low + high) / 2 - reach:.7e}f"
        f" || values[{axis}] > {(low + high) / 2 + reach:.7e}f)"
        " return true;\n"
        for axis, (low, high) in enumerate(spec.ranges)
        if 0 < (reach := _FAR * (high - low)) < 1e30
    ]
    return _DETECTOR.substitute(
        asdict(calls),
        axes=spec.axes,
        checks="".join(checks) or "  (void)values;\n",
        named=f"  Serial.print(' ');\n  Serial.print({calls.class_name});\n" if spec.classes else "",
    )


_SENSOR = Template("""\
// Your sensor. This file is yours: `bandpath library` writes it once, and never again.
// The sketch records and detects through it, so the detector gets the units that it was tuned on.
#define SENSOR_AXES $axes
#define SENSOR_NAMES "$names"

void beginSensor() {}

// Write one sample, with a value for each axis. As it stands, it reads analogue pins from A0 on.
void readSample(float *values) {
  for (int axis = 0; axis < SENSOR_AXES; axis++) values[axis] = analogRead(A0 + axis);
}
""")

_NO_DETECTOR = """\
// There is no detector yet, so the sketch prints samples for `bandpath record`.
#define RECORD 1

void beginDetector() {}
void skipSamples(unsigned long) {}
void detect(const float *) {}"""

_DETECTOR = Template("""\
#define RECORD 0  // with 1, the sketch prints samples for `bandpath record`, and no events

$head

static_assert(SENSOR_AXES == $axes, "sensor.h must give the $axes axes that the detector was tuned on");

void printEvent(void *, const bp_event *event) {
  Serial.print(F("event "));
  Serial.print((unsigned long)event->start);
  Serial.print(' ');
  Serial.print((unsigned long)event->end);
$named  Serial.println();
}

bool isUnlikeTuning(const float *values) {
$checks  return false;
}

void beginDetector() {
  $begin
}

void skipSamples(unsigned long lost) {
  $skip;
}

void detect(const float *values) {
  static uint8_t unlike;  // samples in a row
  unlike = isUnlikeTuning(values) ? unlike + (unlike < 255) : 0;
  if (unlike == 250) Serial.println(F("warning: samples far from those of tuning; check their units"));
  int status = $take;
  if (status) Serial.println($message);
}""")

_SKETCH = Template("""\
// Takes $rate, and prints each event. bandpath wrote this file. Your sensor is in sensor.h.
#ifdef USE_TINYUSB
#include <Adafruit_TinyUSB.h>  // which has Serial on Adafruit's nRF52 core
#endif

#include "sensor.h"

$detecting

const unsigned long PERIOD = $period;  // ticks of $clock()
const unsigned long FRACTION = $fraction;  // and so many 65,536ths of a tick
// A gap of up to so many samples is filled with the next one. A longer gap restarts the detector's warm-up.
const unsigned long BRIDGED = $bridged;

unsigned long due;
uint16_t owed;

void nextSample() {
  unsigned long fraction = owed + FRACTION;
  due += PERIOD + (fraction >> 16);
  owed = fraction & 0xFFFF;
}

bool isDue(unsigned long now) { return (long)(now - due) >= 0; }

void printSample(const float *values) {
  for (int axis = 0; axis < SENSOR_AXES; axis++) {
    if (axis) Serial.print(',');
    Serial.print(values[axis], values[axis] == (long)values[axis] ? 0 : 5);
  }
  Serial.println();
}

void setup() {
  Serial.begin(RECORD ? ${baud}UL : 115200UL);
  beginSensor();
  if (RECORD) Serial.println(F(SENSOR_NAMES));
  else beginDetector();
  due = $clock();
}

void loop() {
  unsigned long now = $clock(), lost = 0;
  if (!isDue(now)) return;
  for (nextSample(); isDue(now); nextSample()) lost++;
  float values[SENSOR_AXES];
  readSample(values);
  if (lost > (RECORD ? 0 : BRIDGED)) {  // `bandpath record` keeps the gap that this line reports
    if (!RECORD) skipSamples(lost);
    Serial.print(F("skipped "));
    Serial.println(lost);
    lost = 0;
  }
  do {
    if (RECORD) printSample(values);
    else detect(values);
  } while (lost--);
}
""")
