"""What the text of a single cell is: a number, a timestamp, a stand-in for a lost value, or words."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from lifebounds.errors import bad_input
from lifebounds.formats.tables.timestamps import is_timestamp

_NUMBER = re.compile(r"[-+−]?(\d+([.,]\d+|\.)?|[.,]\d+)([eEdD][-+−]?\d+)?")
_GROUPED = {
    ".": re.compile(r"[-+−]?[1-9]\d{0,2}((,\d{3})+\.\d+|(,\d{3}){2,}|(['’\xa0\u202f]\d{3})+(\.\d+)?)"),
    ",": re.compile(r"[-+−]?[1-9]\d{0,2}((\.\d{3})+,\d+|(\.\d{3}){2,}|(['’\xa0\u202f]\d{3})+(,\d+)?)"),
}
_THOUSANDS_OR_DECIMALS = re.compile(r"[-+−]?[1-9]\d{0,2}[.,]\d{3}")
# A number with something stuck to it, several with the wrong delimiter, or one with a wrong first digit.
_GARBLED = re.compile(r"\W*\d\S*(\s\S+)?|\W*\d[\W\deE]*|\W*\w\d*[.,]\d\S*")
_SPREADSHEET_ERROR = r"#[A-Z/0]+[!?]|#N/?[AVBD]\b|#{4,}(?=[,;\t]-?\d)"
_LOST = re.compile(
    rf"[-+]?(nan|inf|infinity)|n/?a|n\.a\.|null|none|missing|invalid|err|error|overflow|overload|overrange|ovl"
    rf"|[-?*]+|{_SPREADSHEET_ERROR}",
    re.IGNORECASE,
)
COMMENT = re.compile(rf"\s*(?!{_SPREADSHEET_ERROR})(#+|%+(?=\s*\w)|//|!)")


class Row(NamedTuple):
    line: int
    cells: list[str]

    def value_columns(self) -> frozenset[int]:
        return frozenset(i for i, cell in enumerate(self.cells) if is_value(cell))

    def is_rule(self) -> bool:
        """Whether the row is only a drawn line, such as `-----`."""
        return bool(re.fullmatch(r"[-=_*+:]{4,}", "".join(self.cells)))


def is_value(cell: str) -> bool:
    """Whether a cell is a number, with either decimal mark, or a timestamp."""
    return bool(_NUMBER.fullmatch(cell) or _grouped_mark(cell)) or is_timestamp(cell)


def is_lost(cell: str) -> bool:
    """Whether a cell is what loggers and spreadsheets write in place of a value."""
    return bool(_LOST.fullmatch(cell))


def is_garbled(cell: str) -> bool:
    """Whether a cell that is not a value looks more like a damaged one than like a name."""
    return bool(_GARBLED.fullmatch(cell))


def filled_width(cells: Sequence[str]) -> int:
    """The number of cells up to the last that holds anything."""
    width = len(cells)
    while width and not cells[width - 1]:
        width -= 1
    return width


def to_number(cell: str, decimal: str) -> float:
    """The value of a cell in a table whose decimal mark is `decimal`, or NaN."""
    other = "," if decimal == "." else "."
    if other not in cell and "_" not in cell:
        try:
            return float(cell.replace(",", "."))
        except ValueError:
            if _NUMBER.fullmatch(cell):
                return float(re.sub("[dD]", "e", cell).replace("−", "-").replace(",", "."))
    if _GROUPED[decimal].fullmatch(cell):
        return float(re.sub(rf"[^-\d{decimal}]", "", cell.replace("−", "-")).replace(",", "."))
    return math.nan


def decimal_mark(rows: Sequence[Row], semicolons: bool, path: Path) -> str:
    """The decimal mark that the cells prove; `1,234` and `1.234` prove nothing."""
    proofs: Counter[str] = Counter()
    doubtful: dict[tuple[int, str], tuple[int, str]] = {}
    with_integers = set()
    for line, cells in rows:
        for column, cell in enumerate(cells):
            mark = "," if "," in cell else "." if "." in cell else ""
            if _THOUSANDS_OR_DECIMALS.fullmatch(cell):
                doubtful.setdefault((column, mark), (line, cell))
            elif not _NUMBER.fullmatch(cell):
                proofs.update(_grouped_mark(cell))
            elif mark:
                proofs[mark] += 1
            else:
                with_integers.add(column)
    if proofs:
        return proofs.most_common(1)[0][0]
    # Semicolons come from countries with decimal commas. Thousands show as 999 beside 1,000.
    usual = "," if semicolons else "."
    for (column, mark), (line, cell) in doubtful.items():
        if (mark != usual and column in with_integers) or (mark == "," and not semicolons):
            message = f"The '{mark}' in '{cell}' could mark thousands or decimals."
            mend = "Save the table with no thousands separator, or with other than three decimals."
            raise bad_input(message, mend, path, line)
    return next((mark for _, mark in doubtful), usual)


def _grouped_mark(cell: str) -> list[str]:
    """The decimal mark that a number such as `1.234,5` implies, as a list of one or none."""
    return [mark for mark, pattern in _GROUPED.items() if pattern.fullmatch(cell)]
