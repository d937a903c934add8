"""Label Studio's exports. A task is one recording, and a region is one label."""

import csv
import io
import json
import re
from collections.abc import Iterator
from typing import Any

from ..recording.formats import Refusal
from .table import IN_SECONDS, Origin, Table, tabled
from .vocabulary import FILE_NAME

_REGIONS = re.compile(r'\[\s*\{.*"start"', re.DOTALL)
_OTHER_KIND = "its Label Studio labels are neither of a time series nor of sound"
_NOT_LABELS = ("predictions", "drafts", "prediction", "data", "meta")  # of a task


def are_tasks(items: list[Any]) -> bool:
    return any(_regions(items)) or any("annotations" in item for item in items)


def is_table(text: str) -> bool:
    return bool(re.search(r'"\[\s*\{""', text)) and '""start""' in text


def from_table(text: str) -> Table:
    """Its CSV and TSV have a row for each task, and the labels as JSON in a cell."""
    mark = max("\t,;", key=lambda mark: text.count(f'{mark}"[') + text.count(f']"{mark}'))
    limit = csv.field_size_limit(len(text))  # one cell has all the labels of a recording
    try:
        rows = list(csv.reader(io.StringIO(text, newline=None), delimiter=mark, skipinitialspace=True))
    finally:
        csv.field_size_limit(limit)
    tasks = [
        {place: json.loads(cell) if _REGIONS.match(cell) else cell for place, cell in enumerate(row)}
        for row in rows
        if any(_REGIONS.match(cell) or FILE_NAME.fullmatch(cell) for cell in row)
    ]
    if not any(_regions(tasks)):
        raise Refusal(_OTHER_KIND)
    return from_tasks(tasks)


def from_tasks(tasks: list[dict[Any, Any]]) -> Table:
    """A region of sound is in seconds. One of a time series is in that series' stamps, or else its rows."""
    rows: list[tuple[Any, ...]] = []
    is_series = False
    for task in tasks:
        file = _file_of(task)
        regions = list(_regions(task))
        marked = json.dumps([task.get("annotations"), task.get("label")])
        if (
            not regions
            and re.search(r'"(ranges|\w*labels)"', marked)
            and '"was_cancelled": true' not in marked
        ):
            raise Refusal(_OTHER_KIND)
        for region in regions:
            is_series |= "timeserieslabels" in region
            rows += [(region["start"], region.get("end"), name, file) for name in _names_of(region) or [""]]
        if not regions:
            rows.append(("", "", "", file))
    if is_series:
        return tabled(["start", "end", "class", "file"], rows, Origin.CLOCK)
    return tabled([*IN_SECONDS, "file"], rows)


def _file_of(task: dict[Any, Any]) -> str:
    texts = [value for value in {**task.get("data", {}), **task}.values() if isinstance(value, str)]
    paths = (path for text in texts for path in (text.partition("?")[0], text))
    return next(filter(FILE_NAME.fullmatch, paths), "")


def _names_of(item: dict[Any, Any]) -> list[Any] | None:
    lists = (value for key, value in item.items() if str(key).endswith("labels") and isinstance(value, list))
    return next(lists, None)


def _regions(item: Any) -> Iterator[dict[str, Any]]:
    """Yield each that a person has marked, at any depth."""
    if isinstance(item, list):
        for each in item:
            yield from _regions(each)
    elif isinstance(item, dict) and not item.get("was_cancelled"):
        if "start" in item and _names_of(item) is not None:
            yield item
        else:
            yield from _regions([value for key, value in item.items() if key not in _NOT_LABELS])
