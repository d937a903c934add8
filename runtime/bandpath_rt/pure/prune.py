"""Drops the paths that cannot win."""

from .records import SCORE

if False:
    from collections.abc import Callable

    from .records import Box, Path


def prune(paths: "list[Path]", beats: "Callable[[Path, Path, Box], bool]", box: "Box") -> "list[Path]":
    """Drop what the best path or a neighbour beats. That does nearly all that every pair would."""
    best = min(paths)
    kept: list[Path] = []
    for path in paths:
        if path is not best and beats(best, path, box):
            continue
        while kept and path[SCORE] < kept[-1][SCORE] and beats(path, kept[-1], box):
            kept.pop()
        rival = kept[-1] if kept else best
        if path is best or rival is best or path[SCORE] < rival[SCORE] or not beats(rival, path, box):
            kept.append(path)
    return kept
