"""What a page is made of. Blocks hold plain text, which the template escapes; it has a macro for each class."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from lifebounds.report.words import figures, life, number, percent


@dataclass(frozen=True)
class Cell:
    text: str
    #: What a number is sorted by; a cell without it is text.
    value: float | None = None
    #: Set apart as a tag.
    tag: Literal["", "pass", "fail", "open", "screened"] = ""


ABSENT = Cell("-", float("nan"))


def numeric(value: float | None, digits: int = 4) -> Cell:
    return Cell(number(value, digits), float("nan") if value is None else value)


def exact(value: float | None, digits: int = 3) -> Cell:
    """With just so many significant figures, zeros included."""
    return ABSENT if value is None else Cell(figures(value, digits), value)


def life_cell(value: float | None) -> Cell:
    return ABSENT if value is None else Cell(life(value), value)


def ratio(value: float | None, signed: bool = False) -> Cell:
    return Cell(percent(value, signed), float("nan") if value is None else value)


def outcome(passes: bool | None) -> Cell:
    return Cell("pass", tag="pass") if passes else Cell("FAIL", tag="fail")


#: One row of a table, by column heading. A heading's unit follows a comma.
Cells: TypeAlias = dict[str, Cell | str]


def without_empty_columns(rows: Sequence[Cells]) -> list[Cells]:
    filled = {heading for row in rows for heading, cell in row.items() if cell is not ABSENT}
    return [{heading: cell for heading, cell in row.items() if heading in filled} for row in rows]


@dataclass(frozen=True)
class Table:
    """A sortable table. A long one shows its first rows, and all that fail, until the reader asks for more."""

    name: str
    rows: Sequence[Cells]
    caption: str = ""
    #: Sums, which stay under the rows and may leave columns out. A table that has them is always shown whole.
    footer: Sequence[Cells] = ()


@dataclass(frozen=True)
class Paragraph:
    text: str


@dataclass(frozen=True)
class Facts:
    entries: dict[str, str]


@dataclass(frozen=True)
class Picture:
    """The figure of that name, if the result has it."""

    name: str
    caption: str


@dataclass(frozen=True)
class Listing:
    title: str
    text: str
    unfolded: bool = True


@dataclass(frozen=True)
class Viewer:
    """The structure, to turn and to pick from; `data` is what `viewer.js` draws."""

    data: dict[str, Any]
    caption: str


@dataclass(frozen=True)
class Fold:
    """Blocks under a title that the reader can fold and unfold."""

    name: str
    title: str
    blocks: Sequence["Block"]
    unfolded: bool = True


Block: TypeAlias = Table | Paragraph | Facts | Picture | Listing | Viewer | Fold


@dataclass(frozen=True)
class Section:
    """Left out of the page if it has nothing to show."""

    title: str
    blocks: Iterable[Block]


@dataclass(frozen=True)
class Verdict:
    """The first screen: one finding, what kind of number it is, and what stands beside it."""

    subject: str
    finding: str
    meaning: str
    facts: dict[str, str] = field(default_factory=dict)
    #: A design check's outcome, and a sentence on it.
    check: tuple[Cell, str] | None = None
    #: What qualifies that outcome, each on a line of its own.
    notes: Sequence[str] = ()
    #: Shares of one whole, drawn as bars under `drivers_title`.
    drivers: Sequence[tuple[str, float]] = ()
    drivers_title: str = ""


@dataclass(frozen=True)
class Page:
    kind: str
    title: str
    verdict: Verdict
    sections: Sequence[Section]
