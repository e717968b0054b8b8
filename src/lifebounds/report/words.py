"""Numbers and names as a report words them. Figures are rounded as the terminal rounds them."""

import math
from collections.abc import Iterable, Sequence

from lifebounds.report.terminal.text import number, plain

__all__ = ["counted", "found_by", "listing", "number", "percent", "printable", "span"]


def printable(text: object) -> str:
    """`text` on one line, with its control characters spelled out."""
    return plain(text).plain.replace("\n", "\\n")


def span(ends: Iterable[float], digits: int = 4) -> str:
    """An interval; one number if its ends are alike."""
    return " to ".join(dict.fromkeys(number(end, digits) for end in ends))


def percent(ratio: float | None, signed: bool = False) -> str:
    if ratio is None or math.isinf(ratio):
        return number(ratio)
    rounded = round(100 * ratio, 4) + 0.0
    return f"{'+' if signed and rounded > 0 else ''}{number(rounded, 3)} %"


def found_by(method: str, nature: str) -> str:
    """A method with the nature of its numbers, where its name does not say that already."""
    return method if nature in ("nominal", "enclosing") else f"{method}, {nature}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listing(names: Sequence[str], most: int = 8) -> str:
    """The first few `names`, and how many more there are."""
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")
