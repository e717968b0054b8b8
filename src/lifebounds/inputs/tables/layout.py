"""Where a table's data begins, and what the rows above it say about its columns."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from lifebounds.errors import bad_input
from lifebounds.inputs.tables.cells import Row, decimal_mark, filled_width, is_garbled, is_lost, is_value
from lifebounds.inputs.tables.names import is_axis, is_units_row, mentions_unit, name_and_unit
from lifebounds.inputs.tables.timestamps import is_timestamp

#: The data must begin within this many rows that hold anything.
HEAD_ROWS = 1000


@dataclass(frozen=True)
class Layout:
    names: tuple[str, ...]
    units: tuple[str, ...]
    first_line: int
    decimal: str
    #: The columns that hold numbers or timestamps in a typical row.
    numeric: frozenset[int]
    timestamps: frozenset[int]
    #: A row with fewer cells has lost one, and which cannot be told.
    least_width: int


def find_layout(
    rows: Sequence[Row],
    comments: Sequence[Row],
    path: Path,
    semicolons: bool = False,
    resplit: Callable[[Row, int], Row] = lambda row, width: row,
) -> Layout:
    """Finds the layout from the first rows.

    `resplit` may cut a row of names anew, once the number of columns is known.
    """
    numeric, width = _usual_row(rows, path)
    start = next(i for i, row in enumerate(rows) if numeric <= _value_columns(row))
    while start and _is_data(rows[start - 1], numeric, width):
        start -= 1
    for row in rows[:start]:
        if len(_value_columns(row)) == filled_width(row.cells) > 1:
            message = f"This row of numbers is apart from the table that begins on line {rows[start].line}."
            raise bad_input(message, "Keep one table in a file, and begin remarks with #.", path, row.line)
    body = rows[start:]
    above = [resplit(row, width) for row in rows[:start]]
    remarks = [resplit(row, width) for row in comments if row.line < body[0].line]
    names, units = _header(above, remarks, numeric, width, path)
    columns = [name_and_unit(_at(names, i), _at(units, i)) for i in range(max(len(names), width))]
    usual = next(row for row in body if numeric <= _value_columns(row))
    _check_day_numbers(columns, usual, path)
    return Layout(
        names=tuple(name for name, _ in columns),
        units=tuple(unit for _, unit in columns),
        first_line=body[0].line,
        decimal=decimal_mark(body, semicolons, path),
        numeric=numeric,
        timestamps=frozenset(i for i in numeric if is_timestamp(usual.cells[i])),
        least_width=width,
    )


def _usual_row(rows: Sequence[Row], path: Path) -> tuple[frozenset[int], int]:
    """The columns that hold values in a typical data row, and that row's width."""
    shapes = [(columns, filled_width(row.cells)) for row in rows if (columns := _value_columns(row))]
    if not shapes:
        found = f" Its last row begins '{rows[-1].cells[0]:.40}'." if rows else ""
        message = f"This file holds no rows of numbers.{found}" if rows else "This file is empty."
        raise bad_input(message, "Give one row per sample, with plain numbers in the cells.", path)
    # The later half, because a long preamble of settings can outnumber a short table.
    later, overall = Counter(shapes[len(shapes) // 2 :]), Counter(shapes)
    return max(later, key=lambda shape: (later[shape], overall[shape], len(shape[0])))


def _value_columns(row: Row) -> frozenset[int]:
    return frozenset(i for i, cell in enumerate(row.cells) if is_value(cell))


def _is_data(row: Row, numeric: frozenset[int], width: int) -> bool:
    """Whether a row above the first sound one is data too, with gaps or damage."""
    cells = [_at(row.cells, i) for i in sorted(numeric)]
    if is_axis(cells[0]) or is_units_row(row.cells) or _is_rule(row):
        return False
    if is_value(cells[0]) or is_garbled(cells[0]):
        return True
    return all(not cell or is_lost(cell) or is_value(cell) or is_garbled(cell) for cell in cells) and (
        any(cells) or filled_width(row.cells) in (0, width)
    )


def _is_rule(row: Row) -> bool:
    return bool(re.fullmatch(r"[-=_*+:]{4,}", "".join(row.cells)))


def _header(
    above: list[Row], comments: list[Row], numeric: frozenset[int], width: int, path: Path
) -> tuple[list[str], list[str]]:
    """The cells of the row of names and of the row of units, either of which may be empty."""
    above = [row for row in above if not _is_rule(row)]
    if above:
        _check_last(above, numeric, width, path)
    if not above or not _spans(above[-1], numeric) or (len(above) == 1 and is_units_row(above[0].cells)):
        # numpy.savetxt and gnuplot put the header in a comment.
        fitting = [
            row for row in comments[-2:] if filled_width(row.cells) == width and not _value_columns(row)
        ]
        if width == 1 and not above:
            # Any comment fits a single column, so only one that gives a unit counts.
            fitting = [row for row in fitting if name_and_unit(row.cells[0], "")[1]]
        above = sorted(fitting + above)
    rows = [row.cells[: filled_width(row.cells)] for row in above]
    # Some loggers put one more row between the units and the data.
    for back in (1, 2):
        if len(rows) > back and is_units_row(rows[-back]) and _spans(above[-back - 1], numeric):
            return rows[-back - 1], rows[-back]
    named = [cells for row, cells in zip(above, rows, strict=True) if _spans(row, numeric)]
    return named[-1] if named else [], []


def _spans(row: Row, numeric: frozenset[int]) -> bool:
    return filled_width(row.cells) > max(numeric)


def _is_under_header(row: Row, previous: Row, numeric: frozenset[int]) -> bool:
    """Whether, of two rows of words, the upper is the likelier header."""
    if not _spans(previous, numeric) or _value_columns(previous):
        return False
    if len(numeric) > 1:
        return is_axis(previous.cells[min(numeric)])
    return bool(re.search(r"\d[.,]\d| -\d", row.cells[min(numeric)]))


def _check_last(above: list[Row], numeric: frozenset[int], width: int, path: Path) -> None:
    """The row just above the data may be a header or a title, but nothing that could hide a sample."""
    row = above[-1]
    if is_units_row(row.cells) or (_spans(row, numeric) and is_axis(row.cells[min(numeric)])):
        return
    if numeric & _value_columns(row):
        message = "This row mixes words and numbers, so it could be a header or a damaged row of data."
    elif _spans(row, numeric):
        if len(above) == 1 or not _is_under_header(row, above[-2], numeric):
            return
        message = "This row under the header holds no known units, so it could be a damaged row of data."
    elif sum(map(bool, row.cells)) > 1 or mentions_unit(row.cells[0]):
        message = f"This header does not divide into the {width} columns of the rows below."
        mend = (
            "Name every column, or begin a title with #. With decimal commas, separate cells by semicolons."
        )
        raise bad_input(message, mend, path, row.line)
    elif len(above) > 1 and _spans(above[-2], numeric) and not _value_columns(above[-2]):
        message = "This row stands between the header and the data, so it could be a damaged row of data."
    else:
        return
    raise bad_input(message, "Correct it, or begin the line with # if it is a remark.", path, row.line)


def _check_day_numbers(columns: list[tuple[str, str]], row: Row, path: Path) -> None:
    """A spreadsheet's dates are days since 1900, and taken for seconds would be 86,400 times too close."""
    for (name, unit), cell in zip(columns, row.cells, strict=False):
        is_time = is_axis(name) and not name.lower().startswith("f")
        if is_time and not unit and re.fullmatch(r"4\d{4}([.,]\d+)?", cell):
            message = f"The time '{cell}' could be seconds, or a spreadsheet's date in days."
            raise bad_input(message, f"Name the column '{name} [s]' or '{name} [d]'.", path, row.line)


def _at(cells: Sequence[str], index: int) -> str:
    return cells[index] if index < len(cells) else ""
