"""Names and units in a table's header."""

import re
from collections.abc import Sequence

from lifebounds.formats.tables.cells import is_lost, is_value
from lifebounds.formats.tables.words import FREQUENCY, PLAIN, TIME, UNIT_KEYS, has_word
from lifebounds.formats.units import is_unit, measures
from lifebounds.formats.units.mentions import Mention, is_density, mentions

_AXIS = re.compile(rf"(?:{'|'.join(sorted(TIME | FREQUENCY))})(?![^\W_]).*", re.IGNORECASE)
_BRACKETS = re.compile(r"\[([^\[\]]*)\]|\{([^{}]*)\}|<([^<>]*)>|\(((?:[^()]|\([^()]*\))*)\)")
_BEFORE_SUFFIX = re.compile(r"(.+?)(?:[ _]in[ _]|\s*[_/, ]\s*)")
_LONGEST_NAME = 200


def is_axis(cell: str) -> bool:
    """Whether a cell is a usual name for time or frequency."""
    return bool(_AXIS.fullmatch(cell))


def is_signal(cell: str) -> bool:
    """Whether a cell is a usual name for the values, and so neither a unit nor a damaged sample."""
    return cell.lower() in ("stress", "psd")


def is_unit_key(cell: str) -> bool:
    """Whether a cell announces the units in the cells after it, as `Units:` and `Y_Unit_Label` do."""
    return (
        has_word(cell, UNIT_KEYS)
        and not re.search(r"[:=]\s*\S", cell)
        and all(each.doubtful for each in mentions(cell))
    )


def mentions_unit(text: str) -> bool:
    """Whether `text` has a unit in brackets, or an unmistakable one of a signal anywhere."""
    text = text[:_LONGEST_NAME]
    return any(is_unit(_inside(match)) for match in _BRACKETS.finditer(text)) or any(map(_of_signal, mentions(text)))


def is_units_row(cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells if cell]
    if set(filled) == {"-"}:
        return True
    # `n/a` would pass for newtons a year.
    if any(is_axis(cell) or is_value(cell) or is_lost(cell) for cell in filled if cell not in ("1", "-")):
        return False
    if not filled or any(map(is_signal, filled)):
        return False
    units = list(filter(_is_unit_cell, filled))
    return (
        2 * len(units) >= len(filled)
        or filled[0] in ("s", "ms", "Hz", "TS")
        or any(_of_signal(Mention(unit, 0, 0)) for unit in units)
    )


def name_and_unit(heading: str, unit: str = "") -> tuple[str, str]:
    """A column's name and unit, from its cells in the row of names and the row of units.

    What stands in brackets is the unit, known or not, unless it is plainly part of the name.
    """
    heading, unit = (
        " ".join(heading[:_LONGEST_NAME].split()),
        "" if unit == "-" else bare(unit.removeprefix("#").strip()),
    )
    bracketed = [match for match in _BRACKETS.finditer(heading) if not _is_part_of_name(match)]
    if bracketed:
        last = bracketed[-1]
        return heading[: last.start()].rstrip() if last.end() == len(heading) else heading, unit or bare(last[0])
    if unit or not heading:
        return heading, unit
    for suffix in mentions(heading)[-1:]:
        before = _BEFORE_SUFFIX.fullmatch(heading, 0, suffix.start)
        if before and suffix.end == len(heading) and (_of_signal(suffix) or _of_axis(suffix, before[1])):
            return before[1], suffix.unit
    only_a_unit = is_unit(heading) and len(heading) > 1 and not _is_name_too(heading) and heading.lower() != "bar"
    return heading, heading if only_a_unit else ""


def bare(unit: str) -> str:
    """A unit without the brackets around it, or an `in` before it."""
    match = _BRACKETS.fullmatch(unit[:_LONGEST_NAME])
    return _inside(match).removeprefix("in ") if match else unit


def _inside(brackets: re.Match[str]) -> str:
    return "".join(brackets.groups("")).strip()


def _is_part_of_name(brackets: re.Match[str]) -> bool:
    """Whether the brackets hold a number or a place, as in `SG(1)` and `gauge (north)`, or group a longer unit."""
    inside, heading = _inside(brackets), brackets.string
    if inside == "1":  # with a space before it, `[1]` is a pure number
        return brackets[0] == "(1)" or not heading.endswith(" ", 0, brackets.start())
    if brackets[0][0] != "(":
        return inside.isdigit()
    if heading.endswith(("sqrt", "√"), 0, brackets.start()):
        return True
    if any(each.start <= brackets.start() < each.end for each in mentions(heading)):
        return True
    if is_unit(inside) or not all(each.doubtful for each in mentions(inside)):
        return False
    return has_word(inside, PLAIN) or bool(re.fullmatch(r"[\d ,]+|[A-Za-z]|[A-Z]+ ?\d+|[xyz]{2}", inside))


def _of_signal(mention: Mention) -> bool:
    return not mention.doubtful and (measures(mention.unit, "Pa", "strain") or is_density(mention.unit))


def _of_axis(mention: Mention, name: str) -> bool:
    if mention.doubtful:
        return name.lower() in TIME and mention.unit.lower() in ("s", "sec", "min", "h")
    return is_axis(name) and measures(mention.unit, "s", "Hz")


def _is_unit_cell(cell: str) -> bool:
    inside = bare(cell)
    return not is_value(inside) if inside != cell else is_unit(cell) and not _is_name_too(cell)


def _is_name_too(cell: str) -> bool:
    """Whether a unit is as likely to be a column's name: a letter, perhaps numbered, or a short word."""
    return bool(re.fullmatch(r"(?i:1|-|[adghntyv]|[adghnstyv]\d|min|strain)|S|M\d", cell))
