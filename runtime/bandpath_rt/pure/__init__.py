"""The kernel in pure Python. See docs/method.md, and records.py for the symbols."""

from ..base import borrow

if False:
    from collections.abc import Callable

    from .. import interface
    from ..base import Event
    from ..model import Model

NAME = "python"


def new_windows(
    model: "Model", size: int, paths: int, progress: "Callable[[int], object] | None"
) -> "interface.Windows":
    from .window import Windows

    return Windows(model, size, paths, progress)


def new_stream(model: "Model", mu: float, lag: int, paths: int) -> "interface.Stream":
    from .stream import Stream

    return Stream(model, mu, lag, paths)


def new_loop(model: "Model", events: "list[Event]") -> "interface.Loop":
    # Only an artifact with no constraint, or a minimum run alone, has a tube.
    decider = "pure.runs" if model.k == 1 and model.boxes.stieltjes and model.boxes.tube else "pure.lagged"
    made: interface.Loop = borrow("live.loop", "make", model, events, decider)
    return made
