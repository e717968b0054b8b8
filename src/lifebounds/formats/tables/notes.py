"""The text of a table's file that is neither its header nor its data: titles, settings and comments."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from lifebounds.formats.tables.cells import Row, filled_width
from lifebounds.formats.tables.names import bare, is_axis, is_unit_key, is_units_row
from lifebounds.formats.units import is_unit, measures


class Note(NamedTuple):
    """A piece of text that may state a unit."""

    text: str
    #: Where it stands, as in "line 3".
    place: str
    #: The column whose unit it is, if it is a cell in a row of units.
    column: int | None = None


def line_note(text: str, line: int) -> Note:
    return Note(text.strip().replace("\t", ", "), f"line {line}")


def notes_of(rows: Iterable[Row], names: Sequence[str], uncut: Mapping[int, str]) -> Iterator[Note]:
    """One note a row; or one a cell, for a row that has a unit under each column.

    `uncut` holds, by line, the text of those rows that only spaces part.
    """
    for line, cells in rows:
        cells = cells[: filled_width(cells)]
        if units := _units_by_column(cells, names):
            yield from (Note(bare(unit), f"line {line}", i) for i, unit in enumerate(units) if unit not in ("", "-"))
        else:
            yield line_note(uncut.get(line) or ", ".join(cells), line)


def _units_by_column(cells: list[str], names: Sequence[str]) -> list[str]:
    if len(cells) < 2 or len(names) < 2:
        return []
    if is_unit_key(cells[0]):
        # The key stands before the first column, or in the place of the time's unit.
        shifted = measures(bare(cells[1]), "s", "Hz") or not is_axis(names[0])
        units = cells[1:] if shifted else ["", *cells[1:]]
        return units if len(units) == len(names) and len(cells) > 2 else []
    if "in" in cells or not set(names).isdisjoint(filter(None, cells)):
        return []  # a sentence, such as `t in h`
    first = bare(cells[0])
    return cells if len(cells) == len(names) and is_units_row(cells) and (not first or is_unit(first)) else []
