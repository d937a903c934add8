"""Builds artifacts for `bandpath_rt`, and solves banded problems with indicators on the host."""

from .artifact.build import build
from .artifact.miqo import Solution, solve_miqo
from .common.errors import BandpathWarning
from .data.recording import read_recording
from .learn.api import Tuning, score, tune
from .learn.metrics import Score
from .miqp import diagrams
from .miqp.constraints import Automaton
from .miqp.hull import hull_constraints

__all__ = [
    "Automaton",
    "BandpathWarning",
    "Score",
    "Solution",
    "Tuning",
    "build",
    "diagrams",
    "hull_constraints",
    "read_recording",
    "score",
    "solve_miqo",
    "tune",
]
