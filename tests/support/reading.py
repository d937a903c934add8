"""Files of recordings, and the ways to read them."""

import gzip
import json

import numpy as np

from bandpath.data.recording import load_recording
from bandpath.data.recording.live import live_rows
from bandpath.data.recording.options import Reading
from tools.boards import ROOT

CASES = ROOT / "tests/cases"

EXPECTED = json.loads((CASES / "expected.json").read_text())


def each_way(tmp_path, data, column=None, **options):
    """Return the values from a file, once a pipe has given the same whole, by lines and by bytes."""
    (tmp_path / "log").write_bytes(data)
    values = load_recording(tmp_path / "log", column, **options).values
    for pieces in ([data], data.splitlines(keepends=True), [data[i : i + 1] for i in range(len(data))]):
        piped = [row[0] for row in live_rows(iter(pieces), Reading(column, **options))]
        assert np.array_equal(piped, values, equal_nan=True)
    return values


VALUES = [1.5, -2.25, 30.0, 0.125]


def table(row="{t},{v}", header="time,value\n", end="\n", comma=False):
    values = [str(value).replace(".", "," if comma else ".") for value in VALUES]
    return header + "".join(row.format(t=t, v=v) + end for t, v in enumerate(values))


KINDS = {
    "commas": table(),
    "semicolons and decimal commas": table("{t};{v}", "time;value\n", comma=True),
    "tabs and decimal commas": table("{t}\t{v}\t", "time\tvalue\n", comma=True),
    "spaces": table("  {t}   {v}", "time value\n"),
    "spaces and decimal commas": table("{t} {v}", "time value\n", comma=True),
    "commas and spaces": table("{t}, {v}", "time, value\n"),
    "quotes": table('"{t}","{v}"', '"time","value"\n', comma=True),
    "one column of decimal commas": table("{v}", "value\n", comma=True),
    "BOM and CRLF": table(header="time,value\r\n", end="\r\n").encode("utf-8-sig"),
    "CR": table(header="time,value\r", end="\r"),
    "UTF-16": table().encode("utf-16"),
    "UTF-16 with no BOM": table().encode("utf-16-be"),
    "Windows": table("{t},{v},é", "time,value,°C\n").encode("cp1252"),
    "title and preamble": table(header="Logger 3\nrate,50\n\ntime,value\n"),
    "unit row": table(header="time,value\ns,m/s^2\n"),
    "unit row of dashes": table(header="time,value\n-,-\n"),
    "comments and blank rows": table("# note\n\n,\n{t},{v}"),
    "header in a comment": table(header="# made by us\n# time, value\n"),
    "sep line": table("{t}|{v}", "sep=|\ntime|value\n"),
    "serial monitor": table("12:00:0{t}.250 -> other:7, Value:{v}", "12:00:00.001 -> Ready\n"),
    "pairs with units": table("value = {v} g\tother = 1", ""),
    "cut last line": table() + "4",
    "cut last number": table() + "4,1.5e",
    "total row": table() + "Total,29.375\n",
    "repeated header": table().replace("2,30", "time,value\n2,30"),
    "text column": table('{t},"a, b",{v}', "time,note,value\n"),
    "gzip": gzip.compress(table().encode()),
}


def write(name, **columns):
    np.savetxt(
        name, np.column_stack(list(columns.values())), "%.9g", ",", header=",".join(columns), comments=""
    )
