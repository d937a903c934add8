"""Edge Impulse's JSON and CBOR: the sensors' names, the interval, and a row of values for each sample."""

import json
import re
from typing import Any

import numpy as np

from .content import Channel, Content, Refusal

# One of its own keys, or a document that is spread over lines. A log with an object on each line is text.
START = re.compile(
    rb'(\xef\xbb\xbf)?\s*\{([ \t\r]*\n|\s*"(protected|signature|interval_ms)"'
    rb'|\s*"payload"\s*:\s*\{\s*"(device_name|device_type|interval_ms|sensors|values)")'
)
CBOR_START = re.compile(rb"[\xa1-\xb7\xbf][\x67\x69](protected|signature|payload)")


def read(data: bytes) -> Content:
    try:
        document = json.loads(data)
    except json.JSONDecodeError as error:
        if error.msg == "Extra data":  # a log of many objects, after all
            return Content(sheets={"": data})
        raise
    return _content(document)


def read_cbor(data: bytes) -> Content:
    import cbor2

    return _content(cbor2.loads(data))


def _content(document: Any) -> Content:
    payload = document.get("payload", document)
    if not isinstance(payload, dict) or not {"sensors", "values"} <= payload.keys():
        raise Refusal(
            "it is JSON, and neither Edge Impulse's nor a list with an object for each sample: save it as CSV"
        )
    if not payload["values"]:
        raise Refusal("it holds no data")
    names = [str(sensor["name"]) for sensor in payload["sensors"]]
    values = np.array(payload["values"], float).reshape(len(payload["values"]), len(names))
    interval = float(payload.get("interval_ms") or 0)
    rate = 1000 / interval if 0 < interval < np.inf else None
    return Content([Channel(name, column, rate) for name, column in zip(names, values.T, strict=True)])
