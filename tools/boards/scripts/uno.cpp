// Runs a minimal library's own sketch on an ATmega328P. Its pins play raw.h, and its clock is always due.
// Once in LATE_EVERY samples it is late by two, which are lost.
// It ends with the cycles a sample, those of the slowest, and the RAM that neither data nor stack has touched.
#include <Arduino.h>
#include <avr/sleep.h>

#include "raw.h"

static const int16_t *played = raw;
extern unsigned long due;
extern uint8_t __heap_start;

#define analogRead(pin) ((int16_t)pgm_read_word(played++))
#if LATE_EVERY
static uint8_t lateness;
#else
const uint8_t lateness = 0;
#endif
#define micros() (due + lateness * (PERIOD + 1))
#define setup sketchSetup
#define loop sketchLoop
#include "sketch.h"
#undef setup
#undef loop

void setup() {
  for (uint8_t *at = &__heap_start; at < (uint8_t *)SP - 8; at++) *at = 0xA5;
  TCCR1A = 0;
  TCCR1B = _BV(CS11) | _BV(CS10);  // a tick is 64 cycles
  sketchSetup();
}

void loop() {
  const unsigned samples = sizeof raw / sizeof *raw / SENSOR_AXES;
  uint32_t spent = 0, worst = 0;
  for (unsigned i = 0; i < samples; i++) {
#if LATE_EVERY
    lateness = i % LATE_EVERY == LATE_EVERY - 3 && i + 2 < samples ? 2 : 0;
    played += lateness * SENSOR_AXES;
    i += lateness;
#endif
    uint16_t start = TCNT1;
    sketchLoop();
    uint16_t ticks = TCNT1 - start;
    spent += ticks;
    if (ticks > worst) worst = ticks;
  }
  bandpath_a_flush();
  uint8_t *touched = &__heap_start;
  while (*touched == 0xA5) touched++;
  for (uint8_t i = 0; i < 3; i++) {
    Serial.print(' ');
    Serial.print(i == 0 ? spent * 64 / samples : i == 1 ? worst * 64 : touched - &__heap_start);
  }
  Serial.println();
  Serial.flush();
  cli();  // simavr stops at a sleep from which nothing can wake it
  sleep_enable();
  sleep_cpu();
}
