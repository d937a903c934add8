"""Progress on a terminal, and silence anywhere else."""

import os
import sys
from collections.abc import Iterable, Iterator, Sized
from typing import Any, TypeVar

from tqdm import tqdm

T = TypeVar("T")


def bar(label: str, total: int | None, unit: str = "") -> Any:
    """Return a bar, which appears only once the work has taken a moment."""
    shown = sys.stderr is not None and sys.stderr.isatty() and not os.environ.get("CI")
    return tqdm(
        desc=label, total=total, unit=unit, unit_scale=True, delay=0.3, leave=False, disable=not shown
    )


def tracked(label: str, items: Iterable[T]) -> Iterator[T]:
    with bar(label, len(items) if isinstance(items, Sized) else None) as progress:
        for item in items:
            yield item
            progress.update()
