"""An artifact as C constants: what load.c would make of it, for runtime/native/minimal/fixed.h."""

import re
import textwrap
from array import array
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from struct import calcsize, iter_unpack
from typing import TYPE_CHECKING

import numpy as np

from ...artifact.costs.sizes import Sizes, sizes_of
from ...artifact.spec.settings import Spec

if TYPE_CHECKING:
    from bandpath_rt.artifact import Classes, Features, Model, Signal

_TYPES = {"f": "float", "B": "uint8_t", "b": "int8_t", "H": "uint16_t", "I": "uint32_t", "i": "int32_t"}
_SIGNAL_COUNTS = (
    *("block", "baseline", "recover", "join", "min_above", "hold_off"),
    *("missing", "envelope", "slope", "sign", "trigger"),
)

Vector = tuple[str, Iterable[float]]  # a letter of the struct module, and the entries
Fields = Mapping[str, int | float | Vector]


def constants(model: "Model") -> str:
    sizes = sizes_of(model)
    lines = [f"#define fixed_{name} {size}" for name, size in asdict(sizes).items()]
    lines.append(f"typedef int{8 * sizes.count_bytes}_t Count; /* of blocks, paths or nodes */")
    taps = (_number(float(tap)) for row in model.taps for tap in row)
    lines.append(f"static const float fixed_filter[] = {{{', '.join(taps)}}};")
    names = model.signal.classes.names if model.signal.classes else [""]
    lines.append(f"static const char *const fixed_names[] = {{{', '.join(map(_text, names))}}};")

    members = []
    for path, value in _fields(model, sizes).items():
        if not isinstance(value, tuple):
            members.append(f"    .{path} = {_number(value)},")
            continue
        kind, entries = value
        if numbers := [_number(float(entry) if kind == "f" else int(entry)) for entry in entries]:
            name = "stored_" + path.removeprefix("signal.").replace(".", "_")
            body = textwrap.fill(", ".join(numbers), 110, initial_indent="    ", subsequent_indent="    ")
            lines.append(f"static const {_TYPES[kind]} {name}[] IN_FLASH = {{\n{body}\n}};")
            members.append(f"    .{path} = (const uint8_t *){name},")
    return "\n".join([*lines, "static const bp_model artifact = {", *members, "};", ""])


def facts(spec: Spec, prefix: str) -> str:
    """Return the macros that tell a program what the detector was tuned on."""
    lines = [f"#define {prefix}_AXES {spec.axes}"]
    if spec.columns:
        lines.append(f"#define {prefix}_AXIS_NAMES {_text(','.join(spec.columns))} /* in a sample's order */")
    if spec.rate:
        lines.append(f"#define {prefix}_RATE {_number(spec.rate)} /* samples a second */")
    if spec.ranges:
        lines.append("/* In tuning, four fifths of each axis's samples lay between these. */")
        for name, ends in zip(("LOWS", "HIGHS"), np.clip(spec.ranges, -1e38, 1e38).T.tolist(), strict=True):
            lines.append(f"#define {prefix}_{name} {{{', '.join(map(_number, ends))}}}")
    return "\n".join([*lines, ""])


def _fields(model: "Model", sizes: Sizes) -> Fields:
    """Return the members of a bp_model that the detector reads."""
    signal = model.signal
    vectors = {}
    for name, (format, start, stride) in zip(("arcs", "u", "v"), model.diagram, strict=True):
        stored = iter_unpack(format, model.data[start : start + model.nodes * stride])
        vectors[name] = format[-1], [entry for node in stored for entry in node]
    return {
        "mu": float(model.mu or 0),
        "level": float(signal.level),
        "lag": model.lag,
        "leak": float(model.boxes.leak),
        "decay": float(model.boxes.decay),
        "states": model.rules.states if model.rules else 0,
        "arc_size": calcsize(vectors["arcs"][0]),
        **vectors,
        **_under("signal", _signal(signal)),
        **_under("signal.features", _features(signal.features, sizes.lead) if signal.features else {}),
        **_under("signal.classes", _classes(signal.classes, sizes) if signal.classes else {}),
    }


def _signal(signal: "Signal") -> Fields:
    """Single precision cannot hold a large offset or level, so what it rounds away is kept too."""
    offsets = [part for offset in signal.offset for part in (offset, offset - float(np.float32(offset)))]
    with np.errstate(all="ignore"):
        size = np.float32(abs(signal.scale))
        centre = np.float32(signal.level) / size
        level_rest = np.float32(signal.level - float(centre) * abs(signal.scale)) / size
    return {
        "axes": len(signal.offset),
        "offset": ("f", offsets if any(offsets) else []),
        "scale": float(signal.scale),
        "level_rest": float(level_rest) if abs(centre) <= 1e30 else 0.0,
        "clip": float(signal.clip),
        **{name: int(getattr(signal, name)) for name in _SIGNAL_COUNTS},
    }


def _features(features: "Features", lead: int) -> Fields:
    sources, terms = features.sources, features.terms
    return {
        "source_count": len(sources),
        "term_count": len(terms),
        "warm_up": features.warm_up,
        "lead": lead,
        "rectify": features.rectify,
        "gains": ("f", features.gains),
        "channels": ("H", [source.channels for source in sources]),
        "measures": ("B", [source.measure for source in sources]),
        "orders": ("B", [len(source.sections) for source in sources]),
        "floors": ("f", [source.floor for source in sources]),
        "sections": ("f", [number for source in sources for row in source.sections for number in row]),
        "octaves": ("B", [source.octave for source in sources]),
        "sources": ("B", [term.source for term in terms]),
        "rates": ("f", [term.rate for term in terms]),
        "lows": ("f", [term.low for term in terms]),
        "highs": ("f", [term.high for term in terms]),
        "aheads": ("H", [term.ahead for term in terms]),
        "weights": ("f", [term.weight for term in terms]),
    }


def _classes(classes: "Classes", sizes: Sizes) -> Fields:
    counts: dict[str, float] = {"count": sizes.classes, "term_count": sizes.terms, "unit_count": sizes.units}
    if classes.parts:
        counts |= {"parts": sizes.parts, "tap_count": sizes.taps, "rows": sizes.rows}
        counts |= {"shift": classes.shift, "entry": classes.entry, "outline": classes.outline}
        counts |= {"is_confident": int(classes.min_confidence >= 0), "min_confidence": classes.min_confidence}
    return counts | {
        name: (each.typecode, each) for name, each in vars(classes).items() if isinstance(each, array)
    }


def _under(path: str, fields: Fields) -> Fields:
    return {f"{path}.{name}": value for name, value in fields.items()}


def _number(value: float) -> str:
    return f"{np.float32(value)!s}f" if isinstance(value, float) else str(value)


def _text(name: str) -> str:
    """Return a literal in which nothing of the user's can be taken for C."""
    escaped = (
        chr(byte) if re.fullmatch(rb"[\w, ]", bytes([byte])) else f"\\{byte:03o}" for byte in name.encode()
    )
    return f'"{"".join(escaped)}"'
