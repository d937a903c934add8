"""Tries settings on a recording. One diagram serves every mu."""

from typing import Any

import numpy as np

import bandpath_rt

from ..artifact.build import build
from ..detection import Event, find_events, preprocess
from ..problem.spec import make_spec
from ..recording import Recording


class Trial:
    def __init__(self, recording: Recording, settings: dict[str, Any]) -> None:
        self._recording, self._settings = recording, settings
        self._fixed = preprocess(recording, make_spec(settings), 0)[1]
        self.samples = len(self._fixed)
        self._latest: tuple[tuple[float, int], bandpath_rt.Solver] | None = None

    def events(self, mu: float, **changes: Any) -> list[Event]:
        """Return the events with these settings changed; they must leave the blocks alone."""
        spec = make_spec({**self._settings, **changes})
        assert spec.lam is not None
        if not self._latest or self._latest[0] != (spec.lam, spec.min_run):
            artifact = build(lam=spec.lam, min_run=spec.min_run, paths=64)
            self._latest = (spec.lam, spec.min_run), bandpath_rt.load(artifact, window=self.samples)
        y = preprocess(self._recording, spec, mu)[1] if spec.baseline else self._fixed
        limit = spec.clip * np.sqrt(mu) or np.inf
        result = self._latest[1].solve(np.clip(y, -limit, limit), mu)
        return find_events(spec, mu, np.asarray(result.x), np.asarray(result.z), y)
