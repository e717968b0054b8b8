"""Files that hold named arrays, not rows: those of one length and one spacing make a table."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lifebounds.errors import InputError, bad_input, suggest
from lifebounds.formats.tables.header import Header
from lifebounds.formats.tables.names import name_and_unit
from lifebounds.formats.tables.notes import Note
from lifebounds.formats.tables.table import Table, check_size
from lifebounds.formats.units import factor_to


class Spacing(NamedTuple):
    """An even axis, of time or frequency."""

    start: float
    step: float
    unit: str


@dataclass(frozen=True, eq=False)
class Channel:
    name: str
    values: NDArray[Any]
    unit: str = ""
    spacing: Spacing | None = None
    #: Channels of different groups are never columns of one table.
    group: object = None
    #: What the file says of this channel alone.
    notes: tuple[Note, ...] = ()


def table_of(channels: Sequence[Channel], wanted: str | int | None, path: Path, notes: Iterable[Note] = ()) -> Table:
    """The channels as columns. Where they do not all fit together, those that fit with the `wanted` one."""
    sets: dict[object, list[Channel]] = {}
    for channel in channels:
        if len(channel.values) > 1:
            sets.setdefault((channel.group, len(channel.values), channel.spacing), []).append(channel)
    if not sets:
        raise bad_input("This file holds no array of real numbers.", "Save the samples as one.", path)
    chosen = _chosen(list(sets.values()), wanted, path)
    count, spacing, step_s = len(chosen[0].values), chosen[0].spacing, None
    check_size(count * len(chosen), path)
    if spacing and (seconds := factor_to(spacing.unit, "s")):
        step_s = spacing.step * seconds
    elif spacing:
        chosen = [Channel("axis", spacing.start + spacing.step * np.arange(count), spacing.unit), *chosen]
    timestamps = frozenset(i for i, channel in enumerate(chosen) if channel.values.dtype.kind == "M")
    values = np.empty((count, len(chosen)), order="F")
    for i, channel in enumerate(chosen):
        values[:, i] = (
            (channel.values - channel.values[0]) / np.timedelta64(1, "s") if i in timestamps else channel.values
        )
    values[~np.isfinite(values)] = np.nan
    header = Header.of([channel.name for channel in chosen], [channel.unit for channel in chosen])
    notes = (*notes, *(note for channel in chosen for note in channel.notes))
    return Table(path, header, values, timestamps, notes=notes, step_s=step_s, has_lines=False)


def optional_library(name: str, kind: str, path: Path) -> Any:
    """A library of the `formats` extra, which a file of this `kind` needs."""
    try:
        return import_module(name)
    except ImportError:
        fix = "Install it with: pip install 'lifebounds[formats]'; or export the file as CSV."
        raise bad_input(f"This is a {kind} file, and reading it needs the 'formats' extra.", fix, path) from None


@contextmanager
def reading(kind: str, path: Path) -> Iterator[None]:
    """Around a library's parser, which may fail in any way on a damaged file."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        message = f"This {kind} file cannot be read ({str(error).rstrip('.') or type(error).__name__})."
        raise bad_input(message, "Check that it is whole, or export it as CSV.", path) from None


def _chosen(sets: list[list[Channel]], wanted: str | int | None, path: Path) -> list[Channel]:
    if len(sets) == 1:
        return sets[0]
    name = str(wanted).casefold()
    holding = [
        each for each in sets if any(name in (c.name.casefold(), name_and_unit(c.name)[0].casefold()) for c in each)
    ]
    if len(holding) == 1:
        return holding[0]
    names = [channel.name for each in sets for channel in each]
    message = "The channels of this file differ in length, rate or group, so one must be named with --column."
    raise bad_input(message, suggest(wanted or "", names), path)
