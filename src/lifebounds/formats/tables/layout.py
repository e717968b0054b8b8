"""Where a table's data begins, and what its columns hold."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from types import MappingProxyType

from lifebounds.errors import bad_input
from lifebounds.formats.tables.cells import Row, decimal_mark, filled_width, is_garbled, is_lost, is_value
from lifebounds.formats.tables.dialect import split_names
from lifebounds.formats.tables.header import Header, find_header
from lifebounds.formats.tables.names import is_axis, is_units_row
from lifebounds.formats.tables.notes import Note, notes_of
from lifebounds.formats.tables.timestamps import is_timestamp

#: The data must begin within this many rows that hold anything.
HEAD_ROWS = 1000


@dataclass(frozen=True)
class Layout:
    header: Header
    first_line: int
    decimal: str
    #: The columns that hold numbers or timestamps in a typical row.
    numeric: frozenset[int]
    timestamps: frozenset[int]
    #: A row with fewer cells has lost one, and which cannot be told.
    least_width: int
    notes: tuple[Note, ...]
    #: The time between samples, where the file's header states it.
    step_s: float | None = None


def find_layout(
    rows: Sequence[Row],
    comments: Sequence[Row],
    path: Path,
    semicolons: bool = False,
    uncut: Mapping[int, str] = MappingProxyType({}),
) -> Layout:
    """Finds the layout from the first rows.

    `uncut` holds, by line, the text of rows that only spaces part. They are cut once the number of columns is known.
    """
    numeric, width = _usual_row(rows, path)
    sound = [i for i, row in enumerate(rows) if numeric <= row.value_columns()]
    timestamps = _timestamp_columns(rows[sound[len(sound) // 2]], numeric)
    start = next(i for i in sound if _timestamp_columns(rows[i], numeric) == timestamps)
    while start and _is_data(rows[start - 1], numeric, width):
        start -= 1
    for row in rows[:start]:
        if len(row.value_columns()) == filled_width(row.cells) > 1:
            message = f"This row of numbers is apart from the table that begins on line {rows[start].line}."
            raise bad_input(message, "Keep one table in a file, and begin remarks with #.", path, row.line)
    body = rows[start:]

    def cut(row: Row) -> Row:
        return Row(row.line, split_names(uncut[row.line], width)) if row.line in uncut else row

    above = [cut(row) for row in rows[:start]]
    remarks = [cut(row) for row in comments if row.line < body[0].line]
    header, others = find_header(above, remarks, numeric, width, path)
    return Layout(
        header=header,
        first_line=body[0].line,
        decimal=decimal_mark(body, semicolons, path),
        numeric=numeric,
        timestamps=timestamps,
        least_width=width,
        notes=tuple(notes_of(others, header.names, uncut)),
    )


def _usual_row(rows: Sequence[Row], path: Path) -> tuple[frozenset[int], int]:
    """The columns that hold values in a typical data row, and that row's width."""
    shapes = [(columns, filled_width(row.cells)) for row in rows if (columns := row.value_columns())]
    if not shapes:
        found = f" Its last row begins '{rows[-1].cells[0]:.40}'." if rows else ""
        message = f"This file holds no rows of numbers.{found}" if rows else "This file is empty."
        raise bad_input(message, "Give one row per sample, with plain numbers in the cells.", path)
    # The later half, because a long preamble of settings can outnumber a short table.
    later, overall = Counter(shapes[len(shapes) // 2 :]), Counter(shapes)
    return max(later, key=lambda shape: (later[shape], overall[shape], len(shape[0])))


def _timestamp_columns(row: Row, numeric: frozenset[int]) -> frozenset[int]:
    return frozenset(i for i in numeric if is_timestamp(row.cells[i]))


def _is_data(row: Row, numeric: frozenset[int], width: int) -> bool:
    """Whether a row above the first sound one is data too, with gaps or damage."""
    cells = [row.cells[i] if i < len(row.cells) else "" for i in sorted(numeric)]
    if is_axis(cells[0]) or is_units_row(row.cells) or row.is_rule():
        return False
    if is_value(cells[0]) or is_garbled(cells[0]):
        return True
    return all(not cell or is_lost(cell) or is_value(cell) or is_garbled(cell) for cell in cells) and (
        any(cells) or filled_width(row.cells) in (0, width)
    )
