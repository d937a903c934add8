"""What the commands say of an artifact: in brief after `build`, and in full for `inspect`."""

from collections.abc import Mapping
from pathlib import Path

from ..artifact.costs.bytes import BLOCK, flash_of
from ..artifact.stored import Artifact
from . import options


def brief(artifact: Artifact) -> str:
    """Say what it finds, how soon, and what it takes on a board."""
    report, spec = artifact.report(), artifact.spec
    lines = {"finds": options.printable(", ".join(spec.classes))}
    if spec.trigger:
        lines["latency"] = f"it is meant to fire within {_duration(spec.trigger, artifact)} of an onset"
    elif artifact.delay is not None:
        lines["latency"] = f"an event is reported at most {_duration(artifact.delay, artifact)} after its end"
    if artifact.warm_up:
        warm_up = _duration(artifact.warm_up, artifact)
        lines["warm-up"] = f"it finds nothing for {warm_up} after a start or a skip"
    in_python = artifact.heap.detector or artifact.heap.windows
    lines["Python"] = f"{in_python:,} bytes of RAM on MicroPython, code included"
    if flash := report["flash_taken"]["minimal_library"]:
        ram = report["c_ram"]["minimal_library"]
        lines["C"] = (
            f"{ram:,} bytes of RAM and {flash / 1024:.1f} KB of flash on a Cortex-M4F, with --minimal"
        )
    return _aligned(lines)


def next_onto_a_board(path: Path, artifact: Artifact) -> str:
    name, ways = options.quoted(path), []
    if artifact.target != "c":
        ways.append(f"bandpath deploy {name} for MicroPython")
    if flash_of(artifact.model, artifact.spec.detector_only).minimal_library:
        ways.append(f"bandpath library {name} -o lib --minimal for C and Arduino")
    return "next: " + ", or ".join(ways)


def _duration(samples: int, artifact: Artifact) -> str:
    rate = artifact.spec.rate
    return f"{samples / rate:,.2f} s" if rate else f"{samples:,} raw samples"


def _aligned(lines: Mapping[str, object]) -> str:
    return "\n".join(f"  {name:9}{text}" for name, text in lines.items() if text)


def summary(artifact: Artifact) -> str:
    report = artifact.report()
    parts = report["ram_parts"]
    settings = {**report["spec"], "window": report["window"]}
    if artifact.spec.automaton:
        settings["automaton"] = f"{len(artifact.spec.automaton.transitions)} states"
    if artifact.spec.features:
        settings["features"] = len(artifact.spec.features)
    if artifact.spec.classes:
        settings["units"] = len(artifact.spec.units)
        for key in settings.keys() & {"constants", "centring", "longest", "templates"}:
            del settings[key]
    lines = {
        "settings": ", ".join(f"{key} = {value}" for key, value in settings.items()),
        "diagram": f"{report['nodes']:,} nodes at eps = {report['eps']:g}, bandwidth {report['bandwidth']}",
        "error": f"{report['error']:g} of a path's length at worst, from merging (measured)",
        "size": f"{report['bytes']:,} bytes, format version {report['format_version']}",
        "detector": parts["detector"]
        and f"{parts['detector']:,} bytes of RAM on 32-bit MicroPython, code included; "
        f"an event is reported at most {artifact.delay:,} raw samples after its end",
        "warm-up": artifact.warm_up
        and f"it is deaf for {artifact.warm_up:,} raw samples after a start or a skip",
        "windows": not artifact.spec.detector_only
        and f"{artifact.heap.windows:,} bytes of RAM: artifact {parts['artifact']:,}, code "
        f"{parts['code']:,}, buffers {parts['buffers']:,}, {report['paths']} paths {parts['working']:,}"
        + (f"; a solver's stream adds {parts['stream']:,}" if parts["stream"] else ""),
        **_ways(report["flash_taken"], report["c_ram"]),
    }
    return _aligned(lines)


def _ways(flash: dict[str, int | None], ram: dict[str, int | None]) -> dict[str, str]:
    """Say what each way onto a board takes."""

    def in_blocks(way: str) -> str:
        size = flash[way] or 0
        return f"{size // 1024} KB ({size // BLOCK} blocks)"

    def in_c(way: str) -> str:
        m4, m0 = ((flash[name] or 0) / 1024 for name in (way, f"{way}_m0"))
        return f"{ram[way]:,} bytes of RAM, and {m4:.1f} KB of flash on a Cortex-M4F or {m0:.1f} on an M0+"

    lines = {"flash": f"{in_blocks('bundle')} as a bundle, on a file system with blocks of 4 KB"}
    if flash["minimal_bundle"]:
        lines["flash"] += f"; {in_blocks('minimal_bundle')} with --minimal"
        lines["in C"] = in_c("library")
    if flash["minimal_library"]:
        lines[""] = f"with --minimal, {in_c('minimal_library')}"
    return lines
