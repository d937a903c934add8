"""Joins the C core and one artifact into a .c and a .h. runtime/native/minimal has their outlines."""

import posixpath
import re
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from ...artifact.costs.sizes import obstacle
from ...artifact.stored import open_artifact
from ..sources import c_sources
from .constants import constants, facts

if TYPE_CHECKING:
    from bandpath_rt.artifact import Model

_DEFINED = {"BP_MINIMAL": True, "BP_DOUBLE": False}
_INCLUDE = re.compile(r'#include "([^"]+)"')
# The core's own functions are private to the file, so that two detectors can share a program.
_SHARED_FUNCTION = re.compile(r"^(?=(?!static|typedef)\w+ \*?bp_\w+\()", re.MULTILINE)


def minimal_c(model: "Model", name: str) -> dict[str, str]:
    """Return {file: text}. Every public name begins with bandpath_ and this name."""
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_]{0,39}", name):
        raise ValueError(f"the name must be up to 40 letters, digits and underscores, not {name!r}")
    if reason := obstacle(model):
        raise ValueError(f"this artifact cannot be minimal C: {reason}. Leave out --minimal")
    classes = model.signal.classes.names if model.signal.classes else ()
    sources = {file: text.decode() for file, text in c_sources("core/*", "minimal/*").items()}
    sources |= {file: _named(text, name) for file, text in sources.items() if "NAME" in file}
    sources["minimal/artifact.h"] = constants(model)
    sources["minimal/decider.c"] = f'#include "../core/{"joined" if classes else "runs"}.c"\n'
    prefix = f"BANDPATH_{name.upper()}"
    tuned_on = facts(open_artifact(model.data).spec, prefix)
    sources["minimal/facts.h"] = f"{tuned_on}#define {prefix}_CLASSES {len(classes)}\n"
    seen: set[str] = set()  # what the header has, the source need not
    header = "\n".join(_expanded("minimal/NAME.h", sources, seen))
    source = "\n".join(_expanded("minimal/NAME.c", sources, seen))
    return {
        f"bandpath_{name}.h": _tidy(header),
        f"bandpath_{name}.c": _tidy(_SHARED_FUNCTION.sub("static ", source)),
    }


def _named(text: str, name: str) -> str:
    spellings = {"bandpath_NAME": f"bandpath_{name}", "BANDPATH_NAME": f"BANDPATH_{name.upper()}"}
    return re.sub("|".join(spellings), lambda found: spellings[found[0]], text)


def _expanded(file: str, sources: Mapping[str, str], seen: set[str]) -> Iterator[str]:
    """Yield a file's lines, with the core's files in place of their first #include."""
    for line in _chosen(sources[file]):
        found = _INCLUDE.match(line)
        included = found and posixpath.normpath(f"{posixpath.dirname(file)}/{found[1]}")
        if not included or included not in sources:
            yield line
        elif included not in seen:
            seen.add(included)
            yield from (*_expanded(included, sources, seen), "")


def _chosen(text: str) -> Iterator[str]:
    """Yield the lines that are left once the conditions on _DEFINED are settled."""
    holds: list[bool | None] = []  # each open condition; None where the compiler must decide
    for line in text.splitlines():
        word, name, *_ = *line.split(), "", ""
        is_settled = False
        if word in ("#if", "#ifdef", "#ifndef"):
            is_settled = word != "#if" and name in _DEFINED
            holds.append(_DEFINED[name] == (word == "#ifdef") if is_settled else None)
        elif word == "#else" and holds[-1] is not None:
            is_settled = True
            holds[-1] = not holds[-1]
        elif word == "#endif":
            is_settled = holds.pop() is not None
        if not is_settled and False not in holds:
            yield line


def _tidy(text: str) -> str:
    return re.sub(r"\n{3,}", "\n\n", text) + "\n"
