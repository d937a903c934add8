"""The constraint on z. A path's state is its automaton state + states * (ones used so far)."""

from struct import unpack_from

from ..base import const

if False:
    from collections.abc import Callable

    from ..artifact import Automaton
    from .rows import Beats, Box, Path

# The places in the records of __init__.py.
_STATE = const(3)


class Rules:
    """Says which arcs a path may take, and which paths it may be dropped for."""

    def __init__(
        self, rules: "Automaton", data: bytes, prune: "Callable[[list[Path], Beats, Box], list[Path]]"
    ) -> None:
        self._states = rules.states
        self._limit = rules.max_nonzeros
        self._covers = rules.covers
        self._data = data
        self._prune = prune
        self._moves = unpack_from(f"<{2 * self._states}h", data, rules.moves)
        self._owed = unpack_from(f"<{2 * self._states}H", data, rules.owed)
        self.most_owed: int = max(self._owed)  # only so near the end can the end forbid a move

    def move(self, state: int, z: int, remaining: int) -> int:
        """Return the state after z, or -1 if z could then not end within `remaining` samples."""
        head: int = self._moves[2 * (state % self._states) + z]
        if head < 0 or self._owed[2 * head] > remaining:
            return -1
        if self._limit < 0:
            return head
        used = state // self._states + z
        if used + self._owed[2 * head + 1] > self._limit:
            return -1
        # Ones that there is no room left to use make no difference between two paths.
        return head + self._states * max(used, self._limit - remaining)

    def covers(self, a: int, b: int) -> bool:
        """Say whether state a allows every continuation that b allows."""
        states = self._states
        bit = a % states * states + b % states
        return a // states <= b // states and self._data[self._covers + (bit >> 3)] >> (bit & 7) & 1 > 0

    def prune(self, paths: "list[Path]", beats: "Beats", box: "Box") -> "list[Path]":
        """Prune within each state, then against the best path of a state that covers it."""
        by_state: dict[int, list[Path]] = {}
        for path in paths:
            by_state.setdefault(path[_STATE], []).append(path)
        leaders = sorted([min(group) for group in by_state.values()])
        kept: list[Path] = []
        for state in sorted(by_state):
            group = self._prune(by_state[state], beats, box)
            for rival in leaders:
                if rival[_STATE] == state:
                    break
                if self.covers(rival[_STATE], state):
                    group = [path for path in group if not beats(rival, path, box)]
                    break
            kept += group
        return kept
