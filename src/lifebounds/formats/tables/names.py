"""Names and units in a table's header."""

import re
from collections.abc import Sequence

from lifebounds.formats.tables.cells import is_lost, is_value
from lifebounds.formats.units import is_unit

_AXES = r"(?:t|time|zeit|temps|f|freq|frequency|frequenz)"
_AXIS = re.compile(rf"(?:{_AXES}|date|datum|datetime|timestamp)(?![^\W_]).*", re.IGNORECASE)
_BRACKETED = re.compile(r"(.*?)\s*(?:\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\))")
# Without brackets a unit must be unmistakable: `gauge_N` faces north, and `stress_min` is no duration.
_AXIS_UNITS = r"[mμµu]?s|sec|seconds|min|h|k?Hz|rad/s|rpm"
_SIGNAL_UNITS = r"(?:[kMG]?Pa|[kp]si)(?:\^?[2²](?:/|_per_|_)Hz)?|N/mm\^?[2²]|microstrain|[μµu](?:ε|e|strain|m/m)"
_SUFFIXED = [
    re.compile(rf"({name})(?: in |\s*[_/, ]\s*)({units})", re.IGNORECASE)
    for name, units in ((_AXES, _AXIS_UNITS), (".+?", _SIGNAL_UNITS))
]
# Words in round brackets, as in `gauge (north)`, are part of the name unless they sound like a unit.
_REMARK = re.compile(r"(?!.*(pascal|newton|sec|strain|milli|micro|kilo|mega))[a-z ]{4,}|[\d ]+", re.IGNORECASE)
_LONGEST_NAME = 200


def is_axis(cell: str) -> bool:
    """Whether a cell is a usual name for time or frequency."""
    return bool(_AXIS.fullmatch(cell))


def is_signal(cell: str) -> bool:
    """Whether a cell is a usual name for the values, and so neither a unit nor a damaged sample."""
    return cell.lower() in ("stress", "psd")


def mentions_unit(text: str) -> bool:
    """Whether `text` has a unit in brackets, or an unmistakable one anywhere."""
    bracketed = re.findall(r"[\[(]([^\[\]()]+)[\])]", text)
    return any(map(is_unit, bracketed)) or bool(re.search(rf"(?<![^\W_])(?:{_SIGNAL_UNITS})\b", text))


def is_units_row(cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells if cell]
    if set(filled) == {"-"}:
        return True
    # `n/a` would pass for newtons a year.
    if any(is_axis(cell) or is_value(cell) or is_lost(cell) for cell in filled if cell not in ("1", "-")):
        return False
    if not filled or any(map(is_signal, filled)):
        return False
    return (
        2 * sum(map(_is_unit_cell, filled)) >= len(filled)
        or filled[0] in ("s", "ms", "Hz", "TS")
        or any(re.fullmatch(_SIGNAL_UNITS, cell, re.IGNORECASE) for cell in filled)
    )


def name_and_unit(cell: str, unit: str) -> tuple[str, str]:
    """A column's name and unit, from its cells in the row of names and the row of units."""
    cell, unit = " ".join(cell[:_LONGEST_NAME].split()), "" if unit == "-" else _bare(unit)
    if match := _BRACKETED.fullmatch(cell):
        inside = (match[2] or match[3] or "").strip()
        if match[3] is None or is_unit(inside) or not _REMARK.fullmatch(inside):
            return match[1], unit or inside
    if unit:
        return cell, unit
    for pattern in _SUFFIXED:
        if match := pattern.fullmatch(cell):
            return match[1], re.sub("_per_|_", "/", match[2])
    return cell, cell if is_unit(cell) and not _is_name_too(cell) and len(cell) > 1 else ""


def _is_unit_cell(cell: str) -> bool:
    bare = _bare(cell)
    return not is_value(bare) if bare != cell else is_unit(cell) and not _is_name_too(cell)


def _is_name_too(cell: str) -> bool:
    return cell.lower() in ("1", "-", "a", "d", "g", "h", "n", "t", "y", "min", "strain") or cell == "S"


def _bare(unit: str) -> str:
    """A unit without the brackets around it."""
    match = _BRACKETED.fullmatch(unit[:_LONGEST_NAME])
    return (match[2] or match[3] or "").strip() if match and not match[1] else unit
