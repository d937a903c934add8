"""The front end: raw samples to y, as a list of stages. chain.py makes the list.

A missing sample is a NaN. Whole numbers stay whole for as long as they can, since each float that
MicroPython makes is an allocation. To keep single precision exact on large counts, the scale comes
last, and a block's value is passed on as a pair: a coarse part and a fine one.
"""

if False:
    from collections.abc import Iterable
    from typing import Any, TypeAlias

    Values: TypeAlias = Iterable[float]
    Pairs: TypeAlias = Iterable[tuple[float, float]]


class Stage:
    """One step of the front end."""

    idle = False  # whether a good sample passes through unchanged, and leaves nothing to remember
    lead = 0  # how many later blocks a value waits for

    def process(self, values: "Any") -> "Iterable[Any]":
        """Yield what these values give. A generator, so that a long buffer takes no more RAM."""
        raise NotImplementedError

    def drain(self, values: "Any") -> "Iterable[Any]":
        """The same for a signal's last values, followed by any that wait for later ones."""
        return self.process(values)

    def restart(self) -> None:
        """Go on after a gap. Only slow averages are kept."""
