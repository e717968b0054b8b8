"""Which of the rows above a table's data give its names and units."""

import re
from pathlib import Path

from lifebounds.errors import bad_input
from lifebounds.formats.tables.cells import Row, filled_width
from lifebounds.formats.tables.names import is_axis, is_signal, is_units_row, mentions_unit, name_and_unit


def find_header(
    above: list[Row], comments: list[Row], numeric: frozenset[int], width: int, path: Path
) -> tuple[list[str], list[str]]:
    """The cells of the row of names and of the row of units, either of which may be empty."""
    above = [row for row in above if not row.is_rule()]
    if above:
        _check_last(above, numeric, width, path)
    if not above or not _spans(above[-1], numeric) or (len(above) == 1 and is_units_row(above[0].cells)):
        # numpy.savetxt and gnuplot put the header in a comment.
        above = sorted(above + [row for row in comments[-2:] if _is_commented_header(row, width)])
    rows = [row.cells[: filled_width(row.cells)] for row in above]
    # Some loggers put one more row between the units and the data.
    for back in (1, 2):
        if len(rows) > back and is_units_row(rows[-back]) and _spans(above[-back - 1], numeric):
            return rows[-back - 1], rows[-back]
    named = [cells for row, cells in zip(above, rows, strict=True) if _spans(row, numeric)]
    return named[-1] if named else [], []


def _is_commented_header(row: Row, width: int) -> bool:
    """A remark may have one or two words by chance, so then it must also speak of a known column or unit."""
    if filled_width(row.cells) != width or row.value_columns():
        return False
    known = (is_axis(cell) or is_signal(cell) or name_and_unit(cell, "")[1] for cell in row.cells)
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
