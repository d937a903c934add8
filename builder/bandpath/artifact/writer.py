"""Writes schema/bandpath.fbs. Fields are listed in the schema's order, which numbers them."""

import json
import struct
import zlib
from dataclasses import astuple, dataclass
from typing import Any

import flatbuffers
import numpy as np
from flatbuffers import number_types as types

from bandpath_rt.artifact import Classes, Features, Signal, seal

from ..common.arrays import Floats
from ..miqp.banded import Banded
from ..miqp.boxes import Boxes
from ..miqp.constraints import Constraint
from ..miqp.filters import Filter
from ..miqp.table import NodeTable
from .spec.settings import Spec

SEAL = 24  # where the version, the size and the CRC lie
HEADER = SEAL + 12
_SCALARS = {
    "b": types.Int8Flags,
    "B": types.Uint8Flags,
    "h": types.Int16Flags,
    "H": types.Uint16Flags,
    "i": types.Int32Flags,
    "I": types.Uint32Flags,
    "f": types.Float32Flags,
    "d": types.Float64Flags,
}
# A scalar is (type, value, default). Anything else is the offset of what is already written, or None.
Field = tuple[str, Any, Any] | int | None


@dataclass(frozen=True)
class Contents:
    """All that an artifact holds."""

    spec: Spec
    problem: Filter | Banded  # a matrix has a unit diagonal
    scale: Floats | None
    rules: Constraint
    boxes: Boxes
    table: NodeTable
    paths: int
    record: dict[str, Any]
    lag: int = 0


def write(contents: Contents) -> bytes:
    builder = flatbuffers.Builder(1024)
    model = _model(builder, contents)

    # Aligned for the header that is still to come, so that the seal always has the same place.
    builder.Prep(8, HEADER)
    start = builder.Offset()
    builder.StartObject(2)
    builder.Prep(4, 12)
    for value in (0, 0, contents.spec.format_version):
        builder.PrependUint32(value)
    builder.PrependStructSlot(1, builder.Offset(), 0)
    builder.PrependUOffsetTRelativeSlot(0, model, 0)
    builder.Finish(builder.EndObject(), b"BPDG")
    assert builder.Offset() - start == HEADER
    return sealed(builder.Output())


def sealed(data: bytes | bytearray) -> bytes:
    """Return an artifact with its size and CRC filled in."""
    result = bytearray(data)
    struct.pack_into("<I", result, SEAL + 4, len(result))
    struct.pack_into("<I", result, SEAL + 8, seal.checksum(result))
    return bytes(result)


def _model(builder: Any, contents: Contents) -> int:
    spec, problem, rules = contents.spec, contents.problem, contents.rules
    signal = spec.signal()
    record = json.dumps(contents.record, sort_keys=True, separators=(",", ":"))
    is_filter = isinstance(problem, Filter)
    spacing = max(problem.k, rules.reset) if is_filter and rules.reset else 0
    return _table(
        builder,
        ("B", problem.k, 0),
        ("I", spec.window if isinstance(problem, Filter) else problem.n, 0),
        ("H", contents.paths, 0),
        ("d", -1 if spec.mu is None else spec.mu, -1),
        _vector(builder, problem.taps, "f8") if isinstance(problem, Filter) else None,
        _vector(builder, problem.rows, "f8") if isinstance(problem, Banded) else None,
        None if contents.scale is None else _vector(builder, contents.scale, "f8"),
        ("H", spacing, 0),
        _diagram(builder, contents.table),
        _boxes(builder, contents.boxes),
        None if rules.free else _automaton(builder, rules),
        None if vars(signal) == vars(Spec().signal()) else _signal(builder, signal),
        None if signal.classes else builder.CreateString(record),
        ("H", contents.lag, 0),
        _features(builder, signal.features) if signal.features else None,
        _classes(builder, signal.classes, record) if signal.classes else None,
    )


def _diagram(builder: Any, table: NodeTable) -> int:
    arcs: list[Field] = [None] * 3
    narrowest = int(len(table) > 2**8) + int(len(table) > 2**16)
    arcs[narrowest] = _vector(builder, table.arcs, ("u1", "u2", "u4")[narrowest])
    return _table(builder, *arcs, _vector(builder, table.u, "f4"), _vector(builder, table.v, "f4"))


def _boxes(builder: Any, boxes: Boxes) -> int:
    ellipse = _vector(builder, boxes.ellipse, "f4") if boxes.ellipse else None
    return _table(builder, *zip("Bffffff", astuple(boxes), [0] * 7, strict=False), ellipse)


def _automaton(builder: Any, rules: Constraint) -> int:
    return _table(
        builder,
        _vector(builder, rules.moves, "i2"),
        _vector(builder, rules.owed, "u2"),
        _vector(builder, np.packbits(rules.covers, bitorder="little"), "u1"),
        ("i", -1 if rules.max_nonzeros is None else rules.max_nonzeros, -1),
        ("h", -1 if rules.min_lag is None else rules.min_lag, -1),
    )


def _signal(builder: Any, signal: Signal) -> int:
    return _table(
        builder,
        ("B", signal.missing, 0),
        _vector(builder, signal.offset, "f8"),
        ("d", signal.scale, 1),
        ("B", signal.envelope, 0),
        ("I", signal.block, 1),
        ("B", signal.slope, 0),
        ("d", signal.level, 0),
        ("I", signal.baseline, 0),
        ("I", signal.recover, 0),
        ("d", signal.clip, 0),
        ("b", signal.sign, 0),
        ("I", signal.join, 0),
        ("I", signal.min_above, 0),
        ("I", signal.hold_off, 0),
        ("B", signal.trigger, 0),
    )


def _features(builder: Any, features: Features) -> int:
    sources, terms = features.sources, features.terms
    octaves = [source.octave for source in sources]
    return _table(
        builder,
        _vector(builder, features.gains, "f4"),
        _vector(builder, [source.channels for source in sources], "u2"),
        _vector(builder, [source.measure for source in sources], "u1"),
        _vector(builder, [len(source.sections) for source in sources], "u1"),
        _vector(builder, [source.floor for source in sources], "f4"),
        _vector(builder, [section for source in sources for section in source.sections], "f4"),
        _vector(builder, [term.source for term in terms], "u1"),
        _vector(builder, [term.rate for term in terms], "f4"),
        _vector(builder, [term.low for term in terms], "f4"),
        _vector(builder, [term.high for term in terms], "f4"),
        _vector(builder, [term.ahead for term in terms], "u2"),
        _vector(builder, [term.weight for term in terms], "f4"),
        ("I", features.warm_up, 0),
        ("B", features.rectify, 0),
        _vector(builder, octaves, "u1") if any(octaves) else None,
    )


def _classes(builder: Any, classes: Classes, record: str) -> int:
    return _table(
        builder,
        _vector(builder, list("".join(name + "\0" for name in classes.names).encode()), "u1"),
        _vector(builder, classes.sources, "u1"),
        _vector(builder, classes.rates, "f4"),
        None if classes.parts else _vector(builder, classes.aheads, "u2"),
        _vector(builder, classes.lows, "f4"),
        _vector(builder, classes.gains, "f4"),
        _vector(builder, classes.weights, "i1"),
        _vector(builder, classes.biases, "i4"),
        None if classes.parts else _vector(builder, classes.outputs, "f4"),
        _vector(builder, list(zlib.compress(record.encode(), 9)), "u1"),
        *(_parts(builder, classes) if classes.parts else ()),
    )


def _parts(builder: Any, classes: Classes) -> list[Field]:
    return [
        ("B", classes.parts, 0),
        _vector(builder, classes.taps, "u1"),
        _vector(builder, classes.delays, "u1"),
        ("B", classes.lead, 0),
        _vector(builder, classes.scores, "i1"),
        _vector(builder, classes.constants, "i4"),
        ("B", classes.shift, 0),
        ("H", classes.entry, 0),
        *(_look(builder, classes) if classes.min_confidence >= 0 else ()),
    ]


def _look(builder: Any, classes: Classes) -> list[Field]:
    vectors = (classes.templates, "i1"), (classes.centring, "f4"), (classes.longest, "u1")
    return [
        ("f", classes.min_confidence, -1),
        ("B", classes.outline, 0),
        *(_vector(builder, values, kind) for values, kind in vectors if classes.outline),
    ]


def _vector(builder: Any, values: Any, kind: str) -> int:
    return int(builder.CreateNumpyVector(np.asarray(values).astype("<" + kind).ravel()))


def _table(builder: Any, *values: Field) -> int:
    builder.StartObject(len(values))
    for slot, field in enumerate(values):
        if isinstance(field, tuple):
            builder.PrependSlot(_SCALARS[field[0]], slot, field[1], field[2])
        elif field is not None:
            builder.PrependUOffsetTRelativeSlot(slot, field, 0)
    return int(builder.EndObject())
