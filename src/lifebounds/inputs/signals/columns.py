"""Which column of a table holds the signal, and what turns its numbers into the unit that is wanted."""

import math
import re
from dataclasses import dataclass

import numpy as np

from lifebounds.errors import bad_input
from lifebounds.formats.tables import Table
from lifebounds.formats.units import unit_factor

_COUNTER = re.compile(r"|#|i|n|no\.?|nr\.?|id|index|idx|row|line|record|scan|samples?|unnamed: ?0", re.IGNORECASE)
_STRAIN = re.compile(r"strain|dehnung|^eps|ε", re.IGNORECASE)
#: Words in a name that belie the default unit, where the header gives none in a form that can be read.
_UNIT_HINT = re.compile(
    r"(?<![a-z])([kg]?pa|[kp]si|kn|mv|volt(age|s)?|force|acc(el[a-z]*)?|g\^?[2²].?hz|rad|khz|rpm"
    r"|[mµun]s(ec)?|milli[a-z]*|micro[a-z]*)(?![a-z])"
)
_STEEL_MPA = 210e3


@dataclass(frozen=True)
class Columns:
    """What a table may leave open. A column is given by its name, or by its number from 1."""

    signal: str | int | None = None
    #: The unit of the signal's column, in place of its header's.
    unit: str | None = None
    #: MPa for each unit of a signal that is not a stress, such as 0.21 for microstrain in steel.
    scale: float | None = None
    #: The column of time or frequency; "none" where a record's times are to be passed over.
    axis: str | int | None = None
    axis_unit: str | None = None

    def __post_init__(self) -> None:
        if self.scale is not None and not 1e-30 < abs(self.scale) < 1e30:
            raise bad_input(f"A scale of {self.scale:g} is out of range.", "Give MPa for each unit of the signal.")


def label(table: Table, index: int) -> str:
    """A column's name, or else its number."""
    return table.names[index] or str(index + 1)


def factor_to(unit: str, wanted: str) -> float | None:
    """What turns `unit` into `wanted`; None if it is unknown or measures something else."""
    try:
        return unit_factor(unit, wanted)
    except ValueError:
        return None


def stated_unit(table: Table, index: int, given: str | None, option: str) -> str:
    """The unit by `option` or by the header; empty if neither has one and the name hints at none."""
    unit = given or table.units[index]
    words = re.sub("(?<=[a-z]{2})(?=[A-Z])", " ", table.names[index]).lower()
    if not unit and (hint := _UNIT_HINT.search(words)):
        message = f"Column '{table.names[index]}' has no unit, but '{hint[0]}' in its name hints at one."
        raise bad_input(message, f"Put the unit in brackets after the name, or give {option}.", table.path)
    return unit


def counts_rows(table: Table, index: int) -> bool:
    """Whether a column rises by exactly 1 a row, with no unit or name that says it measures something."""
    plain = not table.units[index] and _COUNTER.fullmatch(table.names[index])
    return bool(plain) and index not in table.timestamps and bool(np.all(np.diff(table.values[:, index]) == 1))


def channels(table: Table, axes: list[int]) -> list[int]:
    """The columns that could be the signal: those with numbers, other than `axes` and row counters."""
    others = [i for i in range(len(table.names)) if i not in axes and i not in table.timestamps]
    filled = [i for i in others if not np.isnan(table.values[:, i]).all()] or others
    return [i for i in filled if not counts_rows(table, i)] or filled


def signal_index(table: Table, given: str | int | None, axes: list[int]) -> int:
    """The column that was asked for, or the only one that there is."""
    if given is not None:
        index = table.index(given)
        if index in axes:
            message = f"Column '{label(table, index)}' is the time or frequency, so it cannot be the signal."
            raise bad_input(message, "Choose another with --column; numbers count from 1.", table.path)
        return index
    found = channels(table, axes)
    if not found:
        raise bad_input("This table has no column of values.", "Add one beside its time or frequency.", table.path)
    if len(found) > 1:
        message = f"{len(found)} columns could hold the signal: {listing(table, found)}."
        raise bad_input(message, "Choose one with --column, by name or number.", table.path)
    return found[0]


def listing(table: Table, indices: list[int], most: int = 8) -> str:
    return ", ".join(f"'{label(table, i)}'" for i in indices[:most]) + ", ..." * (len(indices) > most)


def signal_factor(table: Table, index: int, columns: Columns, dimension: str, form: str = "{}") -> float:
    """What turns a column into the unit `form.format(dimension)`: "{}" for a record, "({})2/Hz" for a PSD."""
    unit, wanted = columns.unit or table.units[index], form.format(dimension)
    column = f"Column '{label(table, index)}'"
    factor = factor_to(unit, wanted) if unit else None
    if columns.scale is not None:
        scaled = columns.scale if form == "{}" else columns.scale**2
        if factor is not None and not math.isclose(factor, scaled, rel_tol=1e-3):
            message = f"{column} is a stress in {unit} already, so a scale could replace its unit or multiply it."
            raise bad_input(message, "Leave out --scale; --scf multiplies a stress.", table.path)
        return scaled
    if factor is not None:
        return factor
    if not _STRAIN.search(table.names[index]) and not stated_unit(table, index, unit, "--unit or --scale"):
        return 1.0
    mend = f"Give a unit like {wanted}."
    if dimension == "MPa":
        strain = factor_to(unit or "1", form.format("strain"))
        steel = _STEEL_MPA * (strain or 1) ** (1 if form == "{}" else 0.5)
        example = f" (for strain in steel, {steel:g}{'' if unit else ', or 0.21 for microstrain'})" * bool(strain)
        mend = f"Give MPa for each unit of the signal with --scale{example}, or correct the unit with --unit."
    raise bad_input(f"{column} holds {f'values in {unit}' if unit else 'strain'}, not {wanted}.", mend, table.path)
