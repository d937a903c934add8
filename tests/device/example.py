"""Runs an example's own main on the simulated board.

At one moment the program stalls for as long as job.json says. If that is negative, it records instead.
"""

import json
import sys

import machine

with open("job.json") as job:
    stall = json.load(job)


class Time:
    now = 0

    def ticks_ms(self):
        return self.now

    def ticks_diff(self, a, b):
        return a - b

    def sleep_ms(self, wait):
        for _ in range(wait + max(stall, 0) * (self.now <= 4000 < self.now + wait)):
            self.now += 1
            for period, measure in machine.sensors:
                if self.now % period == 0:
                    measure()


sensor = __import__("sensor")
sensor.time = Time()
try:
    sensor.record() if stall < 0 else __import__("main").main()
except machine.Finished:
    sys.exit()
