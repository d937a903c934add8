"""Progress on a terminal, and silence anywhere else."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

from tqdm import tqdm

T = TypeVar("T")
_listener: ContextVar[Callable[[str, int, int | None], None] | None] = ContextVar("listener", default=None)


def bar(label: str, total: int | None, unit: str = "") -> Any:
    """Return a bar, which appears only once the work has taken a moment."""
    shown = sys.stderr is not None and sys.stderr.isatty() and not os.environ.get("CI")
    return tqdm(
        desc=label, total=total, unit=unit, unit_scale=True, delay=0.3, leave=False, disable=not shown
    )


@contextmanager
def reported_to(listener: Callable[[str, int, int | None], None]) -> Iterator[None]:
    """In this thread, also tell a listener each step's label, how much of it is done, and its total."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def tracked(label: str, items: Iterable[T]) -> Iterator[T]:
    total = len(items) if isinstance(items, Sized) else None
    with bar(label, total) as progress:
        for done, item in enumerate(items):
            if listener := _listener.get():
                listener(label, done, total)
            yield item
            progress.update()
