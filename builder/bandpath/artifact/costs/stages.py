"""What each stage of a detector costs. `python -m benchmarks.prices` fits the instructions."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from bandpath_rt.artifact import Model
from bandpath_rt.artifact.parts import parts_of

from .sizes import Sizes

_CHUNK = 16  # as in loop.h


@dataclass(frozen=True)
class Stage:
    bytecode: int = 0  # bytes of a minimal bundle
    c_flash: Callable[[Sizes], int] = lambda _: 0  # code and tables of minimal C, for a Cortex-M4F
    c_ram: Callable[[Sizes], int] = lambda _: 0
    # M4F instructions for each kind of work: on MicroPython, and in minimal C.
    prices: Mapping[str, tuple[int, float]] = field(default_factory=dict)


def _path(n: Sizes) -> int:
    return 8 + max(2 * n.count_bytes, 4)


def _network_tables(n: Sizes, inputs: int, outputs: int, output_bytes: int) -> int:
    return 13 * n.terms + n.units * (inputs + 4) + outputs * (4 + output_bytes * n.units)


# By the runtime's module. Every detector has the loop, and every one with features has the sources.
STAGES = {
    "detect.loop": Stage(
        bytecode=3700,
        c_flash=lambda n: 2560 + 14 * n.nodes,
        prices={"sample": (1030, 23.9), "block": (22_800, 396)},
    ),
    "signal.buffers": Stage(bytecode=1120),
    "signal.samples": Stage(bytecode=460, prices={"axis": (1310, 10.5)}),
    "signal.change": Stage(bytecode=300, c_flash=lambda _: 260),
    "signal.mean": Stage(bytecode=330, c_flash=lambda _: 260),
    "signal.drift": Stage(
        bytecode=560, c_flash=lambda n: 360 * n.baselines, c_ram=lambda n: 28 * n.baselines
    ),
    "signal.sources": Stage(
        c_flash=lambda n: 480 + 450 * (n.sources > 1) + 150 * bool(n.logs) + 9 * n.sources,
        c_ram=lambda n: 60 + 36 * n.channels + 8 * n.sources + 4 * n.axes * (min(n.block, _CHUNK) + 1),
        prices={"source": (5070, 39.9)},
    ),
    "signal.meter": Stage(
        bytecode=1080,
        c_flash=lambda n: 700 + 330 * bool(n.sections) + 20 * n.sections,
        c_ram=lambda n: 8 * n.memories,
        prices={"channel": (705, 13), "section": (4870, 18.5), "meter": (8150, 55.4)},
    ),
    "signal.octaves": Stage(
        bytecode=990,
        c_flash=lambda _: 700,
        c_ram=lambda n: 20 * (n.pyramids + n.octaves),
        prices={"pyramid": (953, 16.3), "change": (316, 10.5), "climb": (6860, 76.4)},
    ),
    "signal.features": Stage(
        bytecode=1500,
        c_flash=lambda n: 150 + 17 * n.terms,
        c_ram=lambda n: 12 * n.terms + 8 * (n.lead + 1),
        prices={"sum": (10_200, 78.7), "term": (5470, 83.2)},
    ),
    "signal.classes": Stage(
        bytecode=2400,
        c_flash=lambda n: _network_tables(n, n.terms, n.classes, 4),
        c_ram=lambda n: 4 * n.terms + (n.lead + 1) * (n.terms + 1),
    ),
    "signal.network": Stage(
        bytecode=2950,
        c_flash=lambda n: 2 * n.taps + _network_tables(n, n.taps, n.classes * n.parts, 1),
        c_ram=lambda n: 20 + 4 * n.terms + n.rows * (n.terms + 1) + 2 * max(n.taps, n.units) + 4 * n.units,
        prices={
            "line": (3720, 36.2),
            "tap": (119, 13.9),
            "product": (20, 2.07),
            "unit": (244, 25.6),
            "score": (45, 1.25),
        },
    ),
    "detect.runs": Stage(
        bytecode=2160,
        c_ram=lambda n: (_path(n) + 4 * n.keeps_sizes) * n.paths + (n.lag + 1) * (4 + 2 * n.count_bytes),
        prices={"path": (1470, 9.82)},
    ),
    "detect.reach": Stage(bytecode=340, c_flash=lambda _: 520, c_ram=lambda n: 44 + 4 * n.ahead),
    "detect.signs": Stage(bytecode=500, c_flash=lambda _: 650, c_ram=lambda n: 36 + 12 * n.hold),
    "detect.joined": Stage(
        bytecode=1740,
        c_ram=lambda n: (
            16 + n.classes * (4 + _path(n) * n.paths) + (n.lag + 1) * (4 * n.classes + n.count_bytes + 3)
        ),
    ),
    "detect.viterbi": Stage(
        bytecode=1900,
        c_ram=lambda n: n.classes * (4 + (_path(n) + 4) * n.parts) + (n.lag + 1) * (7 + n.count_bytes),
        prices={"part": (477, 95.5)},
    ),
    "detect.confidence": Stage(bytecode=350, c_flash=lambda _: 120, c_ram=lambda _: 24),
    "detect.templates": Stage(
        bytecode=940,
        c_flash=lambda n: 750 + n.classes * (1 + 32 * n.outline),
        c_ram=lambda n: n.outline * (n.outline_rows + 4),
    ),
    "detect.lagged": Stage(bytecode=6000),  # it is never minimal C: bytes.py lays out the general solver
    "solver.rules": Stage(bytecode=570),
}


def stages_of(model: Model) -> list[Stage]:
    names = {"detect.loop", *parts_of(model), *(["signal.sources"] if model.signal.features else [])}
    return [stage for name, stage in STAGES.items() if name in names]
