"""Chooses the sheet of a workbook."""

from itertools import islice

from ...common.errors import listing
from . import columns
from .layout import SAMPLE_LINES
from .names import words_of
from .options import Reading
from .table import samples_in


def chosen_sheet(sheets: dict[str, bytes], reading: Reading) -> tuple[str, list[str]]:
    """Return the one that was asked for, or else the longest that has the columns, with a note of that."""
    titles = list(sheets)
    if reading.sheet is not None:
        numbered = {str(place): title for place, title in enumerate(titles, 1)}
        known = numbered | {words_of(title): title for title in titles if isinstance(reading.sheet, str)}
        title = reading.sheet if reading.sheet in sheets else known.get(words_of(str(reading.sheet)))
        if title is None:
            raise ValueError(f"it has no sheet {reading.sheet!r}: choose from {listing(titles)}")
        return str(title), []
    filled = [title for title in titles if sheets[title].strip()] or titles
    if len(filled) == 1:
        return filled[0], []
    title = max(filled, key=lambda title: (_has_columns(sheets[title], reading), sheets[title].count(b"\n")))
    others = listing([other for other in filled if other != title])
    return title, [f"its sheet {title!r} was read, and not {others}: choose with --sheet"]


def _has_columns(sheet: bytes, reading: Reading) -> bool:
    lines = sheet[: 2**20].decode(errors="replace").splitlines(keepends=True)
    try:
        layout = samples_in(list(islice(lines, reading.skip, None))[:SAMPLE_LINES], "\t")
        if wanted := columns.wanted_list(reading.column) or list(reading.usual):
            columns.choose(layout, wanted)
    except ValueError:
        return False
    return True
