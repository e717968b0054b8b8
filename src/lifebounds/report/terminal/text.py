"""Numbers, names and tables as the terminal shows them."""

import math
from collections.abc import Iterable, Sequence

from rich import box
from rich.table import Table
from rich.text import Text


def plain(text: object, style: str = "") -> Text:
    """Text shown as it is: never read as markup, and with control characters spelled out."""
    shown = "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in str(text))
    return Text(shown, style=style)


def number(value: float | None, digits: int = 4) -> str:
    """`value` to `digits` significant figures; thousands are written out up to ten million."""
    if value is None or math.isnan(value):
        return "-"
    if math.isinf(value):
        return "infinite"
    return f"{value:,.0f}" if 10**digits <= abs(value) * 10 < 1e8 else f"{value:.{digits}g}"


def table(title: str, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> Table:
    """A table whose first column names the row; every cell goes through `plain`."""
    made = Table(title=plain(title, "bold"), title_justify="left", box=box.SIMPLE_HEAD, pad_edge=False)
    for position, column in enumerate(columns):
        made.add_column(plain(column), justify="right" if position else "left", overflow="fold")
    for row in rows:
        made.add_row(*(plain(cell) for cell in row))
    return made
