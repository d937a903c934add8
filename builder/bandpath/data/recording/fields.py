"""The one rule for a line that is no row of a table, as boards print them.

Each number is a value. Text before a colon or an equals sign names what follows it, and the numbers that
share a name are counted: `acc: (1, 2) t=3` has acc_1, acc_2 and t. Brackets and units are passed over.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator

from . import cells

_COLON = r"(?:=|(?<!\s\d\d):|:(?!\d\d))"  # but for the one in a time of day
_NAME = re.compile(rf"""([^\W\d][^:=,;|\t"'{{}}]*?)["']?\s*{_COLON}[\s(\[{{"']*""")
_OPENED = re.compile(rf"""[>"]*[^\W\d][^:,;\t]*?{_COLON}|[(\[{{<]""")  # by a name or a bracket
_CLOSED = re.compile(
    r"[^;]*(,[^;]*,|\.\d+,|\d,? +[-\d]|,-)[^;]*;"
)  # by the only semicolon of several numbers
_INNER_NAME = re.compile(r"""\w+["']?\s*[:=](?<=\D.)""")
_WORD = re.compile(r"""[^\s,;|()\[\]{}<>"']+""")
_WORD_WITH_COMMA = re.compile(rf"{_WORD.pattern}(,\d+)?")
_UNIT = re.compile(r"(?<=\d)[^\W\d][\w/^%°]*$|(?<=\d)[%°]\w?$")


def fields_in(line: str, has_decimal_commas: bool = False) -> list[tuple[str, str]]:
    """Return each value with its name, which may be blank."""
    groups: list[tuple[str, list[str]]] = [("", [])]
    outer = ""  # as in "Gyro: x=1 y=2"
    at = 0
    while at < len(line):
        name, values = groups[-1]
        is_awaited = bool(name and not values)
        if (not is_awaited or _INNER_NAME.match(line, at)) and (found := _NAME.match(line, at)):
            outer = groups.pop()[0].removeprefix(outer) + " " if is_awaited else outer
            groups.append((outer + found[1].strip(), []))
        elif found := (_WORD_WITH_COMMA if has_decimal_commas else _WORD).match(line, at):
            word = cells.tidy(found[0])
            bare = word if cells.is_number(word) or word.startswith("0x") else _UNIT.sub("", word)
            if cells.is_number(bare):
                values.append(bare)
            elif is_awaited or re.match(r"(?i)[-+]?\d|-?nan$|null$|none$|ovf$", word):
                values.append(word)
        elif is_awaited:
            values.append("")
        at = found.end() if found else at + 1
    return [
        (f"{name}_{place}" if name and len(values) > 1 else name, value)
        for name, values in groups
        for place, value in enumerate(values or [""] * bool(name), 1)
    ]


def has_fields(line: str) -> bool:
    """Say whether splitting it at a delimiter would leave numbers among other characters."""
    names = [name for name, value in fields_in(line) if cells.is_number(value)]
    return bool(names and (_OPENED.match(line) or _CLOSED.fullmatch(line))) or sum(map(bool, names)) > 1


def cycle_in(names: list[tuple[str, ...]]) -> list[tuple[str, ...]]:
    """Take each line's names. Where a sample takes several lines, return theirs in order."""
    counts = Counter(each for each in names if each and all(each))
    cycle = [each for each in counts if counts[each] > max(0.7 * max(counts.values()), 1)]
    if len(cycle) < 2:
        return []
    first = cycle.index(min(cycle))  # a port may be opened at y, of x, y and z
    turned = cycle[first:] + cycle[:first]
    return turned if turned == sorted(cycle) else cycle


def gathered(
    lines: Iterable[str], cycle: list[tuple[str, ...]], unstamped: Callable[[str], str]
) -> Iterator[str]:
    """Join the lines of each sample. An empty string stands for each that was taken in, to keep the count."""
    parts: list[str] = []
    has_begun = False
    for line in lines:
        names = tuple(name for name, _ in fields_in(unstamped(line)))
        if parts and (names == cycle[0] or names not in cycle):  # it lacks a line
            yield from [" ; ".join(parts) + "\n", *[""] * (len(parts) - 1)]
            parts = []
        has_begun = has_begun or names == cycle[0]
        if names not in cycle or not has_begun:
            yield "" if names in cycle else line
            continue
        parts.append((unstamped(line) if parts else line).strip())
        if names == cycle[-1]:
            yield from [" ; ".join(parts) + "\n" * line.endswith("\n"), *[""] * (len(parts) - 1)]
            parts = []
    if parts:
        yield " ; ".join(parts)  # with no line end, as it is cut short
