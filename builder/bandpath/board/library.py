"""Writes a C library with one artifact in it, laid out for Arduino, PlatformIO, ESP-IDF and CMake."""

import json
from importlib.metadata import version
from pathlib import Path

from .. import files
from ..artifact.stored import Artifact
from .c_array import c_header
from .runtime import c_sources

_SUMMARY = "Finds events in a noisy sensor signal"


def write_library(artifact: Artifact, folder: Path) -> None:
    if artifact.model.min_lag < 0 or artifact.model.mu is None:
        raise ValueError("a library needs an artifact that stores a mu, and allows a detector")
    about = {"name": "bandpath", "version": version("bandpath")}
    properties = about | {
        "author": "bandpath",
        "maintainer": "bandpath",
        "sentence": _SUMMARY,
        "paragraph": "",
    }
    properties |= {"category": "Data Processing", "url": "", "architectures": "*", "includes": "bandpath.h"}
    contents: dict[str, bytes | str] = {f"src/{name}": text for name, text in c_sources("core/*").items()}
    contents |= {
        "src/bandpath.h": '/* bandpath: the API. */\n#include "core/bandpath.h"\n',
        "src/bandpath_model.h": c_header(artifact.data, "bandpath_model")
        + f"#define BANDPATH_AXES {artifact.spec.axes}\n",
        "examples/Detect/Detect.ino": _SKETCH,
        "library.properties": "".join(f"{key}={value}\n" for key, value in properties.items()),
        "library.json": json.dumps(
            about | {"description": _SUMMARY, "frameworks": "*", "platforms": "*"}, indent=2
        )
        + "\n",
        "CMakeLists.txt": _CMAKE,
        "README.md": _README,
    }
    files.write_folder(
        folder, contents, ("README.md", "CMakeLists.txt", "library.json", "library.properties")
    )


_CMAKE = """\
# bandpath: add_subdirectory(this/folder), then target_link_libraries(your_program bandpath)
cmake_minimum_required(VERSION 3.13)
file(GLOB BANDPATH_SOURCES ${CMAKE_CURRENT_LIST_DIR}/src/core/*.c)
if(ESP_PLATFORM)
    idf_component_register(SRCS ${BANDPATH_SOURCES} INCLUDE_DIRS src)
    return()
endif()
project(bandpath C)
add_library(bandpath STATIC ${BANDPATH_SOURCES})
target_include_directories(bandpath PUBLIC src)
target_link_libraries(bandpath PUBLIC m)
"""

_README = """\
# A bandpath library

The detector in C, with one artifact in `src/bandpath_model.h`. It needs a 32-bit processor.
`src/core/bandpath.h` documents the API, and `examples/Detect` uses it.

| Tool | Put this folder |
|---|---|
| Arduino | in your sketchbook's `libraries/` |
| PlatformIO | in your project's `lib/` |
| ESP-IDF | in your project's `components/` |
| CMake | anywhere, and see `CMakeLists.txt` |
"""

_SKETCH = """\
// Samples on a steady beat, and prints each event. Replace readSample with your sensor.
#include <bandpath.h>
#include <bandpath_model.h>

const unsigned long PERIOD_US = 20000;  // of the recordings that the artifact was tuned on
bp_model model;
bp_detector *detector;
unsigned long due, overruns;

void readSample(float *values) {
  for (int axis = 0; axis < BANDPATH_AXES; axis++) values[axis] = analogRead(A0 + axis);
}

void printEvent(void *, const bp_event *event) {
  Serial.print("event ");
  Serial.print((unsigned long)event->start);
  Serial.print(" ");
  Serial.print((unsigned long)event->end);
  if (model.classes) {
    Serial.print(" ");
    Serial.print(bp_class_name(&model, event->kind));
  }
  Serial.println("");
}

void setup() {
  Serial.begin(115200);
  int status = bp_load(&model, bandpath_model, sizeof bandpath_model);
  size_t size = status ? 0 : bp_detector_bytes(&model);
  if (size) detector = bp_detector_init(malloc(size), size, &model, printEvent, NULL);
  if (!detector) Serial.println(status ? bp_message(status) : "too little memory");
  due = micros();
}

void loop() {
  long late = (long)(micros() - due);
  if (!detector || late < 0) return;
  unsigned long lost = late / PERIOD_US;
  if (lost) {
    overruns += lost;
    bp_detector_skip(detector, lost);
    Serial.print("overruns ");
    Serial.println(overruns);
  }
  due += (lost + 1) * PERIOD_US;
  float values[BANDPATH_AXES];
  readSample(values);
  int status = bp_detector_float(detector, values, 1);
  if (status) Serial.println(bp_message(status));
}
"""
