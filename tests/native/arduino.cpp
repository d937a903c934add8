// The little of Arduino that the library's sketch uses. Its analogue pins play raw.bin.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static FILE *samples;
static unsigned long now;
const int A0 = 14;

static struct {
  void begin(long) {}
  void print(const char *text) { printf("%s", text); }
  void print(unsigned long number) { printf("%lu", number); }
  template <typename T> void println(T value) { print(value), puts(""); }
} Serial;

static unsigned long micros() { return now += 5000; }

static int analogRead(int) {
  int16_t value;
  if (fread(&value, 2, 1, samples) != 1) exit(1);
  return value;
}

#include "lib/examples/Detect/Detect.ino"

int main() {
  samples = fopen("raw.bin", "rb");
  setup();
  for (int next; (next = getc(samples)) != EOF; loop()) ungetc(next, samples);
  return bp_detector_flush(detector);
}
