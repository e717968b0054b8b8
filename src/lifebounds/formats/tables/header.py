"""Which of the rows above a table's data give its names and units."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path

from lifebounds.errors import bad_input
from lifebounds.formats.tables.cells import Row, filled_width
from lifebounds.formats.tables.names import is_axis, is_signal, is_unit_key, is_units_row, mentions_unit, name_and_unit


@dataclass(frozen=True)
class Header:
    """Each column's heading as it was written, and the name and unit in it; empty where there is none."""

    headings: tuple[str, ...]
    names: tuple[str, ...]
    units: tuple[str, ...]

    @classmethod
    def of(cls, headings: Sequence[str], units: Sequence[str] = (), width: int = 0) -> "Header":
        """From a row of names and a row of units, for at least `width` columns."""
        cells = list(zip_longest(headings, units[: max(len(headings), width)], [""] * width, fillvalue=""))
        columns = [name_and_unit(heading, unit) for heading, unit, _ in cells]
        return cls(tuple(cell[0] for cell in cells), tuple(name for name, _ in columns), tuple(u for _, u in columns))

    def without_first(self, count: int) -> "Header":
        return Header(self.headings[count:], self.names[count:], self.units[count:])


def find_header(
    above: list[Row], comments: list[Row], numeric: frozenset[int], width: int, path: Path
) -> tuple[Header, list[Row]]:
    """The header, and the rows and comments above the data that are no part of it."""
    found = _header_rows(above, comments, numeric, width, path)
    names, units = ([row.cells[: filled_width(row.cells)] for row in found] + [[], []])[:2]
    if units and is_unit_key(units[0]):
        # `Units,ksi` names no column, so it is weighed with the other remarks.
        found, units = found[:1], []
    lines = {row.line for row in found}
    return Header.of(names, units, width), sorted(row for row in above + comments if row.line not in lines)


def _header_rows(above: list[Row], comments: list[Row], numeric: frozenset[int], width: int, path: Path) -> list[Row]:
    """The row of names and the row of units, as far as there are any."""
    above = [row for row in above if not row.is_rule()]
    if above:
        _check_last(above, numeric, width, path)
    if not above or not _spans(above[-1], numeric) or (len(above) == 1 and is_units_row(above[0].cells)):
        # numpy.savetxt and gnuplot put the header in a comment.
        above = sorted(above + [row for row in comments[-2:] if _is_commented_header(row, width)])
    # Some loggers put one more row between the units and the data; a row that names the axis is the header, though.
    for back in (1, 2):
        if len(above) > back and is_units_row(above[-back].cells) and _spans(above[-back - 1], numeric):
            return [above[-back - 1], above[-back]]
        if not above or any(is_axis(cell) or is_signal(cell) for cell in above[-1].cells):
            break
    return [row for row in above if _spans(row, numeric) and not is_unit_key(row.cells[0])][-1:]


def _is_commented_header(row: Row, width: int) -> bool:
    """A remark may have one or two words by chance, so then it must also speak of a known column or unit."""
    if filled_width(row.cells) != width or row.value_columns():
        return False
    known = (is_axis(cell) or is_signal(cell) or name_and_unit(cell)[1] for cell in row.cells)
    return width > 2 or (any(known) if width > 1 else mentions_unit(row.cells[0]))


def _spans(row: Row, numeric: frozenset[int]) -> bool:
    return filled_width(row.cells) > max(numeric)


def _is_under_header(row: Row, previous: Row, numeric: frozenset[int]) -> bool:
    """Whether, of two rows of words, the upper is the likelier header."""
    if not _spans(previous, numeric) or previous.value_columns() or any(map(is_signal, row.cells)):
        return False
    if len(numeric) > 1:
        return is_axis(previous.cells[min(numeric)])
    return bool(re.search(r"\d[.,]\d| -\d|/", row.cells[min(numeric)]))


def _check_last(above: list[Row], numeric: frozenset[int], width: int, path: Path) -> None:
    """The row just above the data may be a header or a title, but nothing that could hide a sample."""
    row = above[-1]
    if is_units_row(row.cells) or (_spans(row, numeric) and is_axis(row.cells[min(numeric)])):
        return
    if numeric & row.value_columns():
        message = "This row mixes words and numbers, so it could be a header or a damaged row of data."
    elif _spans(row, numeric):
        if len(above) == 1 or not _is_under_header(row, above[-2], numeric):
            return
        message = "This row under the header holds no known units, so it could be a damaged row of data."
    elif sum(map(bool, row.cells)) > 1 or mentions_unit(row.cells[0]):
        message = f"This header does not divide into the {width} columns of the rows below."
        mend = "Name every column, or begin a title with #. Decimal commas need semicolons between cells."
        raise bad_input(message, mend, path, row.line)
    elif len(above) > 1 and _spans(above[-2], numeric) and not above[-2].value_columns():
        message = "This row stands between the header and the data, so it could be a damaged row of data."
    else:
        return
    raise bad_input(message, "Correct it, or begin the line with # if it is a remark.", path, row.line)
