"""Turns each sheet of an .xlsx workbook into a table of text."""

import io

from ....common.errors import library
from .content import Content, Refusal, as_sheet


def read(data: bytes) -> Content:
    book = library("openpyxl", "xlsx").load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    sheets = {}
    for sheet in book.worksheets:
        sheet.reset_dimensions()
        sheets[sheet.title] = as_sheet(list(sheet.iter_rows(values_only=True)))
    if not sheets:
        raise Refusal("it holds no data")
    return Content(sheets=sheets)
