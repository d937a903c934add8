"""A JSON list with an object for each sample. Sensor Logger's has all sensors in it, and each is a sheet."""

import json
import re
from typing import Any

from ..cells import tidy
from ..names import words_of
from .content import Content, Refusal, as_sheet

START = re.compile(rb"(\xef\xbb\xbf)?\s*\[\s*\{")


def read(data: bytes) -> Content:
    groups: dict[str, list[dict[str, Any]]] = {}
    titles: dict[str, str] = {}  # each sensor's first spelling
    for record in json.loads(data):
        sensor = str(record.pop("sensor", ""))
        groups.setdefault(titles.setdefault(words_of(tidy(sensor)), sensor), []).append(record)
    sheets = {}
    for sensor, records in groups.items():
        names = {
            name: None
            for record in records
            for name, value in record.items()
            if not isinstance(value, dict | list)
        }
        if not names:
            raise Refusal("it is JSON, and its objects hold no plain values: save it as CSV")
        sheets[sensor] = as_sheet(
            [list(names), *([record.get(name) for name in names] for record in records)]
        )
    return Content(sheets=sheets)
