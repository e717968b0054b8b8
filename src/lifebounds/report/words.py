"""Numbers and names as a report words them. Figures are rounded as the terminal rounds them."""

import math
from collections.abc import Iterable, Sequence

from lifebounds.report.terminal.text import number, plain

__all__ = [
    "NO_DAMAGE", "UTILISATION", "between", "counted", "figures", "found_by", "life", "life_is", "listing", "lives",
    "number", "percent", "printable", "share", "span", "utilisation", "years",
]  # fmt: skip

NO_DAMAGE = "no damage"
UTILISATION = (
    "Utilisation is a damage ratio: the damage in the design life, over the allowed Miner sum. "
    "The stress ratio is the varying stress, over the stress that would just last the design life."
)
#: Lives longer than this, in years, are not told apart.
_LONGEST = 1e9


def printable(text: object) -> str:
    """`text` on one line, with its control characters spelled out."""
    return plain(text).plain.replace("\n", "\\n")


def span(ends: Iterable[float], digits: int = 4) -> str:
    """An interval; one number if its ends are alike."""
    return " to ".join(dict.fromkeys(number(end, digits) for end in ends))


def figures(value: float, digits: int = 3) -> str:
    """Exactly `digits` significant figures, as in 0.00120, 79.0, 13,200 and 2.37e7."""
    if not value or not math.isfinite(value):
        return number(value + 0.0)
    mantissa, _, power = f"{value:.{digits - 1}e}".partition("e")
    if not -4 < int(power) < 7:
        return f"{mantissa}e{int(power)}"
    return f"{float(f'{mantissa}e{power}'):,.{max(digits - 1 - int(power), 0)}f}"


def between(ends: Iterable[float]) -> str:
    """An interval to three figures; one number if its ends are alike."""
    return " to ".join(dict.fromkeys(map(figures, ends)))


def life(value: float) -> str:
    """A life in years, to three figures and without its unit."""
    return NO_DAMAGE if math.isinf(value) else "over 1e9" if value > _LONGEST else figures(value)


def lives(ends: tuple[float, float], unit: str = "") -> str:
    """An interval of lives; one life if its ends are alike."""
    if math.isinf(ends[0]):
        return NO_DAMAGE
    if ends[0] <= _LONGEST < ends[1]:
        return f"{life(ends[0])}{unit} or more"
    return " to ".join(dict.fromkeys(life(min(end, 2 * _LONGEST)) for end in ends)) + unit


def years(ends: tuple[float, float]) -> str:
    """The same with its unit, for a sentence."""
    return lives(ends, " years")


def life_is(text: str) -> str:
    """A life in words, made fit to follow "the life is"."""
    return f"not limited: {NO_DAMAGE} is done" if text == NO_DAMAGE else text


def utilisation(value: float) -> str:
    """Three figures, which never hide that it exceeds 1."""
    return "<0.001" if value < 1e-3 else ">1.00" if 1 < value < 1.005 else figures(value)


def percent(ratio: float | None, signed: bool = False) -> str:
    if ratio is None or math.isinf(ratio):
        return number(ratio)
    rounded = round(100 * ratio, 4) + 0.0
    return f"{'+' if signed and rounded > 0 else ''}{number(rounded, 3)} %"


def share(part: float) -> str:
    """A part of a whole, in whole per cent."""
    return f"{100 * part:.0f} %"


def found_by(method: str, nature: str) -> str:
    """A method with the nature of its numbers, where its name does not say that already."""
    return method if nature in ("nominal", "enclosing") else f"{method}, {nature}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listing(names: Sequence[str], most: int = 8) -> str:
    """The first few `names`, and how many more there are."""
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")
