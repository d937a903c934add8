"""Constraints on z. Each is a small automaton, and they combine by taking the product."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..common.arrays import Ints
from ..common.errors import TooLarge, integer

MAX_STATES = 1024
MAX_NONZEROS = 1_000_000


class Automaton:
    """A constraint of your own on z, read from the first sample on, starting in state 0.

    transitions[s] is (the state after z = 0, the state after z = 1), with None where that is
    forbidden. z must end in an `accepting` state; by default any will do.
    """

    def __init__(
        self, transitions: Sequence[Sequence[int | None]], accepting: Iterable[int] | None = None
    ) -> None:
        try:
            last = len(transitions) - 1
            self.transitions = tuple(
                (_head(off, last), _head(on, last)) for off, on in (tuple(pair) for pair in transitions)
            )
            ends = range(last + 1) if accepting is None else accepting
            self.accepting = frozenset(integer("an accepting state", end, 0, last) for end in ends)
        except (TypeError, ValueError) as error:
            raise ValueError(f"an automaton is a pair of next states for each state: {error}") from None
        if not self.accepting:
            raise ValueError("the automaton has no accepting state")


def _head(state: int | None, last: int) -> int:
    return -1 if state is None else integer("a next state", state, -1, last)


def _runs(min_run: int, max_run: int | None, min_gap: int) -> Automaton:
    """State 0 is ready for a run. Then come the length of the run, and the length of the gap."""
    longest = max_run or min_run
    gaps = [*range(longest + 1, longest + min_gap), 0]
    table: list[tuple[int | None, int | None]] = [(0, 1)]
    for run in range(1, longest + 1):
        after_one = run + 1 if run < longest else None if max_run else run
        table.append((gaps[0] if run >= min_run else None, after_one))
    table += [(gap, None) for gap in gaps[1:]]
    return Automaton(table, [state for state in range(len(table)) if not 0 < state < min_run])


@dataclass(frozen=True)
class Constraint:
    """Everything that is asked of z, as one automaton with no dead ends and a count of ones."""

    moves: Ints  # (states, 2), -1 where forbidden
    accepting: NDArray[np.bool_]
    max_nonzeros: int | None
    # Any sample can be switched on together with at most this many in all; None if not.
    switch: int | None
    # After this many zeros the automaton has forgotten the past; None if it may not have.
    reset: int | None

    @property
    def states(self) -> int:
        return len(self.moves)

    @property
    def free(self) -> bool:
        return self.switch == 1

    @cached_property
    def owed(self) -> Ints:
        """For each state, the fewest further samples and the fewest further ones before z may end."""
        return np.stack([_distances(self.moves, self.accepting, costs) for costs in ((1, 1), (0, 1))], 1)

    @cached_property
    def covers(self) -> NDArray[np.bool_]:
        """covers[a, b]: state a allows every continuation that b allows."""
        # The extra last state is where a forbidden move leads; it allows nothing.
        moves = np.vstack([self.moves, [-1, -1]])
        accepting = np.append(self.accepting, False)
        covers = accepting[:, None] >= accepting
        while True:
            refined = covers.copy()
            for heads in moves.T:
                refined &= covers[heads][:, heads]
            if (refined == covers).all():
                return covers[:-1, :-1]
            covers = refined

    @cached_property
    def min_lag(self) -> int | None:
        """From every state z can end after exactly this many samples, or after any more."""
        if self.max_nonzeros is not None or (self.moves < 0).all(1).any():
            return None
        can_end = self.accepting
        for lag in range(2 * MAX_STATES):
            if can_end.all():
                return lag
            can_end = np.asarray(np.append(can_end, False)[self.moves].any(1))
        return None

    def step(self, states: Ints, z: int, remaining: int) -> Ints:
        """Move states that count their ones, as the runtime does. -1 where z is forbidden or hopeless."""
        heads = self.moves[states % self.states, z]
        allowed = (heads >= 0) & (self.owed[heads, 0] <= remaining)
        if self.max_nonzeros is not None:
            used = states // self.states + z
            allowed &= used + self.owed[heads, 1] <= self.max_nonzeros
            heads = heads + self.states * np.maximum(used, self.max_nonzeros - remaining)
        return np.where(allowed, heads, -1)


def _distances(moves: Ints, accepting: NDArray[np.bool_], costs: tuple[int, int]) -> Ints:
    """Return the cheapest way from each state to an accepting one; len(moves) + 1 if there is none."""
    far = len(moves) + 1
    distances = np.where(accepting, 0, far)
    while True:
        shorter = np.minimum(distances, (np.append(distances, far)[moves] + costs).min(1))
        if (shorter == distances).all():
            return distances
        distances = shorter


def constraint(
    min_run: int | None = None,
    max_run: int | None = None,
    min_gap: int | None = None,
    max_nonzeros: int | None = None,
    automaton: Automaton | None = None,
) -> Constraint:
    """Check and combine constraints. A min_run or min_gap of 0 or 1 asks for nothing."""
    shortest = max(1, integer("min_run", min_run or 0, 0, MAX_STATES - 1))
    gap = max(1, integer("min_gap", min_gap or 0, 0, MAX_STATES - 1))
    if max_run is not None:
        max_run = integer("max_run", max_run, 1, MAX_STATES - 1)
        if max_run < shortest:
            raise ValueError(f"max_run {max_run} is less than min_run {shortest}")
    if max_nonzeros is not None:
        max_nonzeros = integer("max_nonzeros", max_nonzeros, 0, MAX_NONZEROS)
    if automaton is not None and not isinstance(automaton, Automaton):
        raise ValueError(f"automaton must be a bandpath.Automaton, not {type(automaton).__name__}")

    parts = [automaton] if automaton else []
    if shortest > 1 or max_run or gap > 1:
        parts.append(_runs(shortest, max_run, gap))
    moves, accepting = _trimmed(*_product(parts))
    local = automaton is None and max_nonzeros is None
    switch = shortest if local and max_run is None and gap == 1 else None
    return Constraint(moves, accepting, max_nonzeros, switch, gap if local else None)


def _product(parts: list[Automaton]) -> tuple[Ints, NDArray[np.bool_]]:
    states = [(0,) * len(parts)]
    numbers = {states[0]: 0}
    moves = []
    for state in states:
        for z in (0, 1):
            head = tuple(part.transitions[at][z] for part, at in zip(parts, state, strict=True))
            if -1 not in head and head not in numbers:
                numbers[head] = len(states)
                states.append(head)
            moves.append(numbers.get(head, -1))
        if len(states) > MAX_STATES:
            raise TooLarge(f"the constraints need over {MAX_STATES:,} states: lower max_run or min_gap")
    accepting = [all(at in part.accepting for part, at in zip(parts, state, strict=True)) for state in states]
    return np.reshape(moves, (-1, 2)), np.array(accepting)


def _trimmed(moves: Ints, accepting: NDArray[np.bool_]) -> tuple[Ints, NDArray[np.bool_]]:
    """Remove the states from which z can never end."""
    alive = _distances(moves, accepting, (1, 1)) <= len(moves)
    if not alive[0]:
        raise ValueError("the constraints together allow no z at all")
    numbers = np.append(np.where(alive, np.cumsum(alive) - 1, -1), -1)
    return numbers[moves[alive]], accepting[alive]
