"""A stress record from a table or an array, and its sampling rate."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from lifebounds.arrays import FloatArray
from lifebounds.errors import bad_input
from lifebounds.formats.tables import Table, read_table
from lifebounds.inputs.signals.columns import Columns, Origin, scale_warnings, signal_index, signal_reading
from lifebounds.inputs.signals.lost_samples import first_mark, first_spike
from lifebounds.inputs.signals.stated_units import Wanted
from lifebounds.inputs.signals.times import time_columns, timing

#: A stress beyond this many MPa is in another unit, or is a logger's mark for a lost sample.
LARGEST_STRESS = 1e6
_RATE_RANGE = (1e-9, 1e9)
_STRESS = Wanted("MPa", "--unit")


@dataclass(frozen=True)
class Record:
    """Evenly sampled stress in MPa."""

    stress: FloatArray
    rate_hz: float
    #: The column that it came from, if it came from a table.
    column: str | None = None
    warnings: tuple[str, ...] = ()
    origin: Origin | None = None

    @property
    def duration_s(self) -> float:
        return len(self.stress) / self.rate_hz


def read_record(path: Path, columns: Columns, rate_hz: float | None = None) -> Record:
    """The record in a file. Its rate comes from its times or from `rate_hz`; given both, they must agree."""
    table = read_table(path, wanted=columns.signal)
    _check_length(len(table.values), path)
    clocks = time_columns(table, columns)
    signal = signal_index(table, columns.signal, clocks)
    values = np.ascontiguousarray(table.column(signal))
    reading = signal_reading(table, signal, columns, _STRESS)
    stress, of_samples = stress_of(values, reading.factor, table)
    timed = timing(table, clocks, columns, rate_hz if rate_hz is None else checked_rate(rate_hz, path))
    warnings = (*timed.warnings, *scale_warnings(table, reading, columns, _STRESS), *of_samples)
    if table.cut_short:
        warnings += (
            f"{path.name} is cut short; its first {len(stress):,} samples were read. Check that they suffice.",
        )
    return Record(
        stress, checked_rate(timed.rate_hz, path), reading.column, warnings, Origin(path, reading, timed.axis)
    )


def stress_of(values: FloatArray, factor: float, table: Table | None = None) -> tuple[FloatArray, list[str]]:
    """`values` times `factor`, if that can be a stress that varies, and warnings. `table` gives a fault its line."""
    path = table.path if table else None
    if values.ndim != 1:
        raise bad_input(f"A record is one row of samples, not an array of shape {values.shape}.", "Pass one column.")
    _check_length(len(values), path)
    least, most = float(values.min()), float(values.max())
    if (row := first_mark(values, least, most)) is not None:
        message = (
            f"Sample {row + 1} is {values[row]:.9g}, a logger's mark for a lost sample, and far from its neighbours."
        )
        fix = "Cut the record there, or fill the gap; if the value is real, change its last digit."
        raise bad_input(message, fix, path, table.line(row) if table else None)
    with np.errstate(over="ignore"):
        stress = values * factor if factor != 1 else values
    if not max(-least, most) * abs(factor) <= LARGEST_STRESS:
        row = int((np.abs(stress) <= LARGEST_STRESS).argmin())
        message = f"Sample {row + 1} is {stress[row]:g} MPa, which is no stress."
        fix = "If the record is in Pa, give --unit Pa; if this is a gap, cut the record there."
        raise bad_input(message, fix, path, table.line(row) if table else None)
    if (most - least) * abs(factor) <= 1e-12 * max(abs(stress[0]), 1.0):
        message = f"The record is constant at {stress[0]:g} MPa, so it has no cycles."
        raise bad_input(message, "Check the gauge, and that --column names the right one.", path)
    if (row := first_spike(values, most - least)) is None:
        return stress, []
    place = ":".join(str(part) for part in (table.path.name, table.line(row)) if part) + ": " if table else ""
    return stress, [
        f"{place}sample {row + 1} is {values[row]:g}, far outside all the others, and does most of the damage. "
        "If it marks a lost sample or is a spike, remove it."
    ]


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
