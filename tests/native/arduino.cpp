// The little of Arduino that the library's sketch uses. Its three analogue pins play raw.bin.
// With BEATS, it prints the seconds that so many samples take.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static FILE *samples;
static unsigned long now;
static double tick = 1e-6;
#define F(text) text
const int A0 = 14;

static struct {
  void begin(long) {}
  void print(const char *text) { printf("%s", text); }
  void print(unsigned long number) { printf("%lu", number); }
  void print(int number) { printf("%d", number); }
  void print(char letter) { putchar(letter); }
  void print(float value, int digits) { printf("%.*f", digits, (double)value); }
  void println() { puts(""); }
  template <typename T> void println(T value) { print(value), puts(""); }
} Serial;

unsigned long micros() { return now; }
unsigned long millis() { return tick = 1e-3, now; }

static int analogRead(int pin) {
  int16_t value;
  if (pin != A0 + ftell(samples) / 2 % 3 || fread(&value, 2, 1, samples) != 1) exit(1);
  return value;
}

#include "lib/examples/Detect/Detect.ino"

int main() {
  samples = fopen("raw.bin", "rb");
  setup();
#ifdef BEATS
  for (int beat = 0; beat < BEATS; beat++, now = due) loop();
  printf("%.9g\n", now * tick);
#else
  for (int next; (next = getc(samples)) != EOF; loop(), now += 5000) ungetc(next, samples);
#if !RECORD
  return bp_detector_flush(detector);
#endif
#endif
}
