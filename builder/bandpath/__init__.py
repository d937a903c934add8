"""Builds artifacts for `bandpath_rt`, and solves banded problems with indicators on the host."""

from . import diagrams
from .artifact.build import build
from .errors import BandpathWarning
from .problem.constraints import Automaton
from .recording import read_recording
from .solvers.hull import hull_constraints
from .solvers.miqo import Solution, solve_miqo
from .tuning.api import Tuning, score, tune
from .tuning.metrics import Score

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
