"""Turns each sheet of an .xlsx workbook into a table of text."""

import csv
import io

from ...errors import library
from .content import Content, Refusal


def read(data: bytes) -> Content:
    book = library("openpyxl", "xlsx").load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    sheets = {}
    for sheet in book.worksheets:
        sheet.reset_dimensions()
        rows = list(sheet.iter_rows(values_only=True))
        width = max(map(len, rows), default=0)  # a row stops at its last cell that is not blank
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n", delimiter="\t")
        writer.writerows([*row, *[None] * (width - len(row))] for row in rows)
        sheets[sheet.title] = text.getvalue().encode()
    if not sheets:
        raise Refusal("it holds no data")
    return Content(sheets=sheets)
