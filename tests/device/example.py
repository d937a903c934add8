"""Runs an example's own main on the simulated board, with time that passes only while it sleeps."""

import asyncio
import json
import sys

import machine

with open("job.json") as job:
    ticks_a_sleep = json.load(job)


class Time:
    def ticks_us(self):
        return 0

    def ticks_add(self, a, b):
        return a + b

    def ticks_diff(self, a, b):
        return a - b

    def sleep_us(self, wait):
        pass


class Scheduler:
    def schedule(self, function, argument):
        function(argument)


async def sleep(seconds):
    for _ in range(ticks_a_sleep if seconds else 0):
        machine.timers[0].callback(None)
    await asyncio.sleep_ms(0)


asyncio.sleep = sleep
main = __import__("main")
main.time, main.micropython = Time(), Scheduler()
try:
    main.main()
except machine.Finished:
    sys.exit()
