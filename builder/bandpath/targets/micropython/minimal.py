"""The runtime with only what some detectors need, joined into a few files."""

from collections.abc import Iterable
from functools import cache
from typing import TYPE_CHECKING

from bandpath_rt.artifact.parts import parts_of

from ..shrinking.shrink import shrunk
from ..sources import RUNTIME
from .runtime import compiled_package, native_build, native_names, runtime_sources

if TYPE_CHECKING:
    from bandpath_rt.artifact import Model

Parts = frozenset[str]
TOP = "bandpath_rt"  # its place on a board: lib/ would take two more blocks, and it hides any runtime there
C_KERNEL = "native_board"  # a part that no artifact needs
_LAGGED = "detect.lagged"
# What comes with a part.
_BROUGHT = {
    "signal.features": "artifact.features signal.sources",
    "signal.classes": "artifact.features artifact.classes signal.sources",
    "signal.network": "artifact.features artifact.classes signal.sources integers",
    "detect.runs": "artifact.nodes solver.__init__ solver.runs",
    "detect.joined": "artifact.nodes detect.history detect.classifier",
    "detect.viterbi": "detect.history detect.classifier",
    _LAGGED: """solver.__init__ solver.judge solver.rows solver.sweep solver.fixed_lag solver.choice
        solver.amplitude""",
    "solver.band1": "solver.coast",
    "solver.band2": "solver.coast",
}
# Each file takes a block of flash, and a board can free only whole files: it drops the loader before it
# imports the loop.
# A module with a ? is there only if it is wanted.
_FILES = {
    "__init__": "base kernels opening __init__",
    "loader": """artifact.__init__ artifact.parts artifact.crc artifact.seal artifact.table artifact.rests
        artifact.classes? artifact.features? artifact.nodes? artifact.fields""",
    "loop": """integers? signal.__init__ signal.chain signal.samples? signal.change? signal.mean?
        signal.drift? signal.meter? signal.octaves? signal.sources? signal.features? signal.classes?
        signal.network? solver.__init__? solver.rows? solver.sweep? solver.fixed_lag? solver.choice?
        solver.amplitude? solver.rules? solver.coast? solver.runs? tracker solver.judge? detect.lagged?
        detect.reach? detect.signs? detect.runs? detect.history? detect.joined? detect.viterbi?
        detect.confidence? detect.templates? detect.loop""",
    "checks": "checks signal.calibrate",
    "update": "update selftest memory",
    **{name: f"solver.{name}?" for name in ("band", "band1", "band2", "band3")},
    C_KERNEL: f"{C_KERNEL}?",
}


def parts_for(models: Iterable["Model"], with_c: bool) -> Parts:
    """Return the optional modules that these artifacts need."""
    parts = {part for model in models for part in parts_of(model)}
    if "solver.opening" in parts:
        raise ValueError("--minimal is for detectors, and this artifact allows none")
    return frozenset(parts | {C_KERNEL} if with_c else parts)


def needs_sweep(parts: Parts) -> bool:
    return _LAGGED in parts


def modules_of(parts: Parts) -> dict[str, list[str]]:
    """Return each file of the minimal runtime, with the source files that it is made of."""
    wanted = {*parts, *(module for part in parts for module in _BROUGHT.get(part, "").split())}
    groups = {
        home: [name.rstrip("?") for name in listed.split() if name[-1] != "?" or name[:-1] in wanted]
        for home, listed in _FILES.items()
    }
    kernel = C_KERNEL if C_KERNEL in parts else "loop"  # the file that a running detector is sure to have
    groups[kernel] += ["detect.detector", *wanted & {"detect.classifier"}]
    groups[kernel if "signal.buffers" in parts else "checks"].append("signal.buffers")
    return {
        f"{home}.py": [name.replace(".", "/") + ".py" for name in names]
        for home, names in groups.items()
        if names
    }


@cache
def minimal_sources(parts: Parts, joined: bool = True, viper: bool = False) -> dict[str, str]:
    """A board that compiles source needs RAM for the longest file, so for it they are not joined."""
    groups = modules_of(parts)
    names = [name for names in groups.values() for name in names]
    if not joined:
        names += sorted({"detect/__init__.py", "solver/__init__.py"} - set(names))
    sources = {name: (RUNTIME / name).read_text() for name in names}
    absent = set(runtime_sources()) - sources.keys()
    value = " ".join(sorted(parts - {C_KERNEL}))
    return shrunk(sources, groups if joined else {}, native_names(), value, absent, viper)


def minimal_runtime(parts: Parts, architecture: str | None) -> dict[str, bytes]:
    """Return {path on the board: content}, as .mpy files."""
    build = native_build(parts, True) if C_KERNEL in parts else None
    return compiled_package(TOP, minimal_sources(parts, viper=bool(architecture)), architecture, build)
