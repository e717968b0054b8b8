"""A stress record from a table or an array, and its sampling rate."""

import math
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from lifebounds.arrays import FloatArray
from lifebounds.errors import bad_input
from lifebounds.formats.tables import Table, read_table
from lifebounds.inputs.signals.columns import (
    Columns,
    counts_rows,
    factor_to,
    label,
    listing,
    signal_factor,
    signal_index,
    stated_unit,
)

#: Two sampling rates this close, relatively, are the same.
RATE_TOLERANCE = 1e-3
#: A stress beyond this many MPa is in another unit, or is a logger's mark for a lost sample.
LARGEST_STRESS = 1e6
_RATE_RANGE = (1e-9, 1e9)
_TIME = re.compile(r"(t|secs?|seconds)|(elapsed.?)?(time\w*|zeit\w*|temps|tiempo|tempo)(?![^\W_]).*", re.IGNORECASE)
#: How far, in steps, a sample may lie from its place on an even grid.
_JITTER = 0.02
_NO_TIME = "none"
_PASS_OVER = "--time-column none --rate HZ"


@dataclass(frozen=True)
class Record:
    """Evenly sampled stress in MPa."""

    stress: FloatArray
    rate_hz: float
    #: The column that it came from, if it came from a table.
    column: str | None = None
    warnings: tuple[str, ...] = ()

    @property
    def duration_s(self) -> float:
        return len(self.stress) / self.rate_hz


def read_record(path: Path, columns: Columns, rate_hz: float | None = None) -> Record:
    """The record in a file. Its rate comes from its times or from `rate_hz`; given both, they must agree."""
    table = read_table(path)
    _check_length(len(table.values), path)
    clocks = _time_columns(table, columns)
    signal = signal_index(table, columns.signal, clocks)
    with np.errstate(over="ignore"):
        stress = table.column(signal) * signal_factor(table, signal, columns, "MPa")
    warnings: tuple[str, ...] = ()
    if clocks and columns.axis != _NO_TIME:
        rate_hz, warnings = _timed_rate(table, _one_clock(table, clocks), columns.axis_unit, rate_hz)
    return Record(checked_stress(stress, table), checked_rate(rate_hz, path), label(table, signal), warnings)


def checked_stress(samples: ArrayLike, table: Table | None = None) -> FloatArray:
    """`samples` as an array, if they can be a stress that varies; `table` gives a fault its line."""
    stress, path = np.asarray(samples, dtype=float), table.path if table else None
    if stress.ndim != 1:
        raise bad_input(f"A record is one row of samples, not an array of shape {stress.shape}.", "Pass one column.")
    _check_length(len(stress), path)
    sound = np.abs(stress) <= LARGEST_STRESS
    if not sound.all():
        row = int(sound.argmin())
        message = f"Sample {row + 1} is {stress[row]:g} MPa, which is no stress."
        mend = "If the record is in Pa, give --unit Pa; if this is a gap, cut the record there."
        raise bad_input(message, mend, path, table.line(row) if table else None)
    if np.ptp(stress) <= 1e-12 * max(abs(stress[0]), 1.0):
        message = f"The record is constant at {stress[0]:g} MPa, so it has no cycles."
        raise bad_input(message, "Check the gauge, and that --column names the right one.", path)
    return stress


def checked_rate(rate_hz: float | None, path: Path | None = None) -> float:
    if rate_hz is None:
        message = "The record has no column that is plainly time, so its sampling rate is unknown."
        raise bad_input(message, "Give --rate HZ, or name the times with --time-column.", path)
    if not _RATE_RANGE[0] <= rate_hz <= _RATE_RANGE[1]:
        raise bad_input(f"A sampling rate of {rate_hz:g} Hz is out of range.", "Give samples per second.", path)
    return rate_hz


def _check_length(samples: int, path: Path | None) -> None:
    if samples < 3:
        message = f"The record has {samples} sample{'s' * (samples != 1)}, too few for a cycle."
        raise bad_input(message, "Give at least 3 samples, one a row.", path)


def _time_columns(table: Table, columns: Columns) -> list[int]:
    """The columns that hold time: by choice, by their header, or as a first column that only rises."""
    if columns.axis is not None and columns.axis != _NO_TIME:
        return [table.index(columns.axis)]
    found = [
        i
        for i, (name, unit) in enumerate(zip(table.names, table.units, strict=True))
        if i in table.timestamps or (factor_to(unit, "s") if unit else _TIME.fullmatch(name))
    ]
    found = found or [i for i, name in enumerate(table.names) if name != "T" and _TIME.fullmatch(name)]
    if found or len(table.names) == 1 or table.names[0] or table.units[0] or counts_rows(table, 0):
        return found
    first = table.values[:, 0]
    # Mostly, not always: times with a fault in them must be found, so that the fault is.
    return [0] if np.mean(first[1:] > first[:-1]) > 0.9 else []


def _one_clock(table: Table, clocks: list[int]) -> int:
    rising = [i for i in clocks if np.all(table.values[1:, i] > table.values[:-1, i])]
    if len(clocks) > 1 and len(rising) != 1:
        message = f"{len(clocks)} columns could hold the time: {listing(table, clocks)}."
        raise bad_input(message, "Choose one with --time-column.", table.path)
    return (rising or clocks)[0]


def _timed_rate(table: Table, clock: int, unit: str | None, given_hz: float | None) -> tuple[float, tuple[str, ...]]:
    """The sampling rate by a column of times, and a warning if their unit is in doubt."""
    column = f"column '{label(table, clock)}'"
    unit = "s" if clock in table.timestamps else stated_unit(table, clock, unit, "--time-unit")
    seconds = factor_to(unit or "s", "s")
    if seconds is None:
        mend = f"Correct it with --time-unit, or pass over the times with {_PASS_OVER}."
        raise bad_input(f"The unit of {column} is {unit}, which is not a time.", mend, table.path)
    step = _even_step(table, clock)
    rate_hz = 1 / (step * seconds)
    if given_hz is not None:
        if math.isclose(given_hz, rate_hz, rel_tol=RATE_TOLERANCE):
            return given_hz, ()
        message = f"The times in {column} give {rate_hz:.6g} samples a second, but --rate gives {given_hz:g}."
        mend = "Leave out --rate, or give --time-unit, or pass over the times with --time-column none."
        raise bad_input(message, mend, table.path)
    if unit or step < 1:
        return rate_hz, ()
    return rate_hz, (
        f"{table.path.name}: {column} has no unit and rises by {step:g} a row, which was taken as seconds. "
        "If it is milliseconds, give --time-unit ms; --time-unit s ends this warning.",
    )


def _even_step(table: Table, clock: int) -> float:
    """The step of a column of times, which must be even to within the rounding of their digits."""
    times = table.column(clock)
    wrong = np.append(False, times[1:] <= times[:-1]) | (np.abs(times) > 1e30)
    if wrong.any():
        mend = f"Sort or split the record; if only the times are at fault, pass over them with {_PASS_OVER}."
        message = "The time does not rise here, or is out of range."
        raise bad_input(message, mend, table.path, table.line(int(wrong.argmax())))
    step = float(times[-1] - times[0]) / (len(times) - 1)
    stray = np.abs(times - np.linspace(times[0], times[-1], len(times))).max()
    if stray > max(_JITTER * step, _last_digit(times[-200:], step)):
        steps = np.diff(times)
        usual = np.median(steps)
        row = int(np.abs(steps - usual).argmax())
        message = f"The time steps are uneven, or the record has a gap: {steps[row]:.6g} here, mostly {usual:.6g}."
        mend = f"Resample or split the record; if only the times are at fault, pass over them with {_PASS_OVER}."
        raise bad_input(message, mend, table.path, table.line(row + 1))
    return step


def _last_digit(times: FloatArray, step: float) -> float:
    """The power of ten to which `times` were rounded; 0 if that is coarse enough to hide a lost sample."""
    digit = 10.0 ** math.floor(math.log10(max(0.4 * step, 1e-30)))
    units = times / digit
    return digit if np.abs(units - np.round(units)).max() < 1e-3 else 0.0
