"""What a user allows a detector, and whether one keeps to that."""

import math
import warnings
from dataclasses import dataclass
from typing import Any

from ..artifact.build import build
from ..artifact.costs.bytes import ram_on
from ..artifact.costs.instructions import cost_of, instructions
from ..artifact.spec.features import Feature
from ..artifact.spec.settings import Spec, Target, make_spec
from ..artifact.stored import Artifact, open_artifact
from ..common.errors import BandpathWarning, integer
from ..common.units import blocks_of, byte_count, events_a_second
from .dataset import CannotLearn
from .metrics import AnyScore, Score, pooled

Settings = dict[str, Any]
_MOST_ALARMED = 0.25  # of the background: one false alarm that never ends is within no budget


class OverBudget(CannotLearn):
    def __init__(self, problem: str, excess: float) -> None:
        super().__init__(f"found no detector within the budget: {problem}")
        self.excess = excess  # what it needs, over what is allowed


@dataclass(frozen=True)
class Budget:
    delay: int | None = None  # raw samples
    ram: int | None = None
    instructions: int | None = None  # a raw sample, on a Cortex-M4F
    false_alarms: float | None = None  # a second
    ram_target: Target = "micropython"
    instructions_target: Target = "micropython"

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

    def affords(self, spec: Spec) -> bool:
        return not self.instructions or cost_of(spec, self.instructions_target) <= self.instructions

    def affords_sum(self, features: list[Feature], axes: int, block: int, min_run: int = 0) -> bool:
        cost = self.instructions and instructions(features, axes, block, min_run, self.instructions_target)
        return not cost or cost <= (self.instructions or 0)

    def blocks(self, block: int) -> int:
        """Return the blocks that a decision may wait for."""
        return self.delay // block - 1 if self.delay else 10**6

    def longest_block(self, blocks: int) -> int:
        """Return the longest block of which the latency allows so many."""
        return max(self.delay // blocks, 1) if self.delay else 10**6

    def block_for(self, length: float, count: int) -> int:
        """Return a block of which an event of this length has so many, as far as the budget allows."""
        block = max(1, round(length / count))
        while block < length / 3 and not self.affords_sum([Feature(measure="mean")], 0, block, 2):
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
            self._check_instructions(make_spec(settings))
        if not self.ram:
            return settings
        return {"detector_only": True, **settings, "target": self.ram_target, "max_ram": self.ram}

    def allows(self, settings: Settings) -> bool:
        try:
            self.applied(settings)
        except OverBudget:
            return False
        return True

    def _draft(self, settings: Settings) -> Artifact:
        """For Python, a build trades eps for RAM. So what counts is whether a coarse one fits."""
        coarse = {"eps": 1e-3} if self.ram and self.ram_target != "c" else {}
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", BandpathWarning)
            return open_artifact(build(**coarse | settings))

    def check(self, artifact: Artifact) -> None:
        if self.ram and (needed := ram_on(self.ram_target, artifact.model, True)) > self.ram:
            problem = f"for {self.ram_target}, it needs {needed:,} bytes of RAM, and {self.ram:,} are allowed"
            raise OverBudget(problem, needed / self.ram)
        if self.delay and (delay := artifact.delay or 0) > self.delay:
            problem = f"its latency would be {delay:,} raw samples, and {self.delay:,} are allowed"
            raise OverBudget(problem, delay / self.delay)
        self._check_instructions(artifact.spec)

    def _check_instructions(self, spec: Spec) -> None:
        if self.instructions and (cost := cost_of(spec, self.instructions_target)) > self.instructions:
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
