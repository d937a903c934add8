"""What a user allows a detector, and whether one keeps to that."""

import math
import warnings
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from ..artifact.build import build
from ..artifact.c_ram import minimal_ram
from ..artifact.footprint import detector_ram, is_for_c
from ..artifact.instructions import cost_of, instructions
from ..artifact.stored import Artifact, open_artifact
from ..errors import BandpathWarning, integer, warn
from ..problem.features import Feature
from ..problem.spec import make_spec
from ..problem.units import blocks_of, byte_count, events_a_second
from .metrics import AnyScore, Score, pooled

Settings = dict[str, Any]
_MOST_ALARMED = 0.25  # of the background: one false alarm that never ends is within no budget


class OverBudget(ValueError):
    def __init__(self, problem: str, excess: float) -> None:
        super().__init__(f"found no detector within the budget: {problem}")
        self.problem = problem
        self.excess = excess  # what it needs, over what is allowed


class TooLittleRam(OverBudget):
    """The detector does not fit, though windows may."""


@dataclass(frozen=True)
class Budget:
    delay: int | None = None  # raw samples
    ram: int | None = None
    instructions: int | None = None  # a raw sample, in pure Python on a Cortex-M4F
    false_alarms: float | None = None  # a second

    @staticmethod
    def of(delay: Any, ram: Any, instructions: Any, false_alarms: str | None, rate: float | None) -> "Budget":
        """Take the options as a user writes them."""
        budget = Budget(
            None if delay is None else integer("max_delay", blocks_of("max_delay", delay, rate), 2, 10**12),
            None if ram is None else byte_count("max_ram", ram),
            None if instructions is None else integer("max_instructions", instructions, 1, 10**12),
            None if false_alarms is None else events_a_second(false_alarms),
        )
        if budget.false_alarms and not rate:
            raise ValueError("a false-alarm budget needs the sampling rate: give --rate")
        return budget

    def affords(self, instructions: float) -> bool:
        return self.instructions is None or instructions <= self.instructions

    def blocks(self, block: int) -> int:
        """Return the blocks that a decision may wait for."""
        return self.delay // block - 1 if self.delay else 10**6

    def longest_block(self, blocks: int) -> int:
        """Return the longest block of which the latency allows so many."""
        return max(self.delay // blocks, 1) if self.delay else 10**6

    def block_for(self, length: float, count: int) -> int:
        """Return a block of which an event of this length has so many, as far as the budget allows."""
        block = max(1, round(length / count))
        while block < length / 3 and not self.affords(instructions([Feature(measure="mean")], 0, block, 2)):
            block += 1 + block // 10
        return min(block, self.longest_block(8))

    def applied(self, settings: Settings) -> Settings:
        """Add the settings that hold a build to the budget, or raise OverBudget. It is quick."""
        if self.delay and "lag" not in settings:
            draft = self._draft(settings)
            if (over := (draft.delay or 0) - self.delay) > 0:
                shortest = max(draft.spec.min_run - 1, draft.spec.k or 1)
                settings = settings | {
                    "lag": max(draft.model.lag - math.ceil(over / draft.spec.block), shortest)
                }
        if self.delay or self.ram:
            self.check(self._draft(settings))
        elif self.instructions:
            self._check_instructions(cost_of(make_spec(settings)))
        return {"detector_only": True, **settings, "max_ram": self.ram} if self.ram else settings

    def allows(self, settings: Settings) -> bool:
        try:
            self.applied(settings)
        except OverBudget:
            return False
        return True

    def _draft(self, settings: Settings) -> Artifact:
        """For Python, a build trades eps for RAM. So what counts is whether a coarse one fits."""
        coarse = {"eps": 1e-3} if self.ram and not is_for_c(self.ram) else {}
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", BandpathWarning)
            return open_artifact(build(**coarse | settings))

    def check(self, artifact: Artifact) -> None:
        if self.ram and (needed := detector_ram(artifact.model, self.ram)) > self.ram:
            raise TooLittleRam(_shortage(needed, minimal_ram(artifact.model), self.ram), needed / self.ram)
        if self.delay and (delay := artifact.delay or 0) > self.delay:
            problem = f"its latency would be {delay:,} raw samples, and {self.delay:,} are allowed"
            raise OverBudget(problem, delay / self.delay)
        self._check_instructions(cost_of(artifact.spec))

    def _check_instructions(self, cost: int) -> None:
        if self.instructions and cost > self.instructions:
            raise OverBudget(f"it would take about {cost:,} instructions a sample", cost / self.instructions)

    def check_alarms(self, score: AnyScore) -> None:
        if not self.false_alarms:
            return
        counts = pooled(score)
        allowed = self.false_alarms * counts.seconds
        if counts.false_alarms > allowed:
            problem = f"it would give {3600 * counts.false_alarms / counts.seconds:.3g} false alarms an hour"
            raise OverBudget(problem, counts.false_alarms / max(allowed, 0.5))
        if isinstance(counts, Score) and not counts.labelled:
            share = counts.found_samples / counts.samples
            if share > _MOST_ALARMED:
                raise OverBudget("it would be in an event for much of the quiet time", share / _MOST_ALARMED)


def for_windows(settings: Settings, ram: int, shortage: TooLittleRam) -> Settings:
    """Windows do without code that a detector needs, so they may still fit where it does not."""
    for window in [settings["window"]] if "window" in settings else (200, 100, 50, 20):
        fitting = settings | {"max_ram": ram, "window": window}
        with warnings.catch_warnings(), suppress(ValueError, BandpathWarning):
            warnings.simplefilter("error", BandpathWarning)
            build(**fitting)
            break
    else:
        raise shortage
    warn(f"only windows of {window} fit, and no detector: {shortage.problem}")
    return fitting


def _shortage(needed: int, in_c: int | None, allowed: int) -> str:
    if needed == in_c:
        return f"in C, by `bandpath library --minimal`, it needs {needed:,} bytes of the {allowed:,} allowed"
    way = f"{in_c:,}: tune without a limit on RAM, and use `bandpath library --minimal`"
    return f"in Python it needs {needed:,} bytes of RAM, and {allowed:,} are allowed. In C it takes " + (
        way if in_c else "a few KB: tune without a limit on RAM, and use `bandpath library`"
    )
