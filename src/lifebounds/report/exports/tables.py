"""CSV tables, at full precision."""

import csv
import io
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise
from typing import TypeAlias, TypeVar

from lifebounds.report.parameters import shares
from lifebounds.report.subjects import Allow, Check, Run, Subject, Sweep, attained
from lifebounds.report.words import printable
from lifebounds.results.base import Row
from lifebounds.results.signals import RecordResult, SpectralResult

S = TypeVar("S")
_Makers: TypeAlias = Mapping[str, Callable[[S], list[Row]]]
#: A spreadsheet runs a cell that begins with one of these.
_FORMULA = ("=", "+", "-", "@")


def _parameters(run: Run) -> list[Row]:
    found, ranked = attained(run.governing), shares(run.governing)
    best = (found and found.best_case) or {}
    worst = run.worst_case
    return [
        {
            "parameter": name,
            "low": limits.low,
            "high": limits.high,
            "worst_case": worst.get(name),
            "best_case": best.get(name),
            "share": ranked.get(name, 0.0) if ranked else None,
            "nominal": limits.nominal,
            "unit": limits.unit,
        }
        for name, limits in run.result.parameters.items()
    ]


def _columns(**columns: Sequence[float] | None) -> list[Row]:
    given = {name: values for name, values in columns.items() if values}
    return [dict(zip(given, row, strict=True)) for row in zip(*given.values(), strict=True)]


def _governing_psd(run: Run) -> list[Row]:
    spectrum = run.result.spectrum
    return _columns(**spectrum.model_dump(exclude={"member", "state", "stress"})) if spectrum else []


def _speeds(run: Run) -> list[Row]:
    return [
        {"member": name, "speed": each.speed, "time_share": each.time, "damage_share": each.damage}
        for name, member in run.result.members.items()
        for each in member.by_speed or ()
    ]


def _vortex(run: Run) -> list[Row]:
    return [mode.model_dump() | {"members": " ".join(mode.members)} for mode in run.result.vortex]


def _displacements(run: Run) -> list[Row]:
    return [
        {"displacement": name, **row}
        for name, each in run.result.displacements.items()
        for row in _columns(frequency_hz=each.frequency_hz, psd=each.psd)
    ]


def _cycles(result: SpectralResult) -> list[Row]:
    if not isinstance(result, RecordResult):
        return []
    histogram = result.rainflow.histogram
    low, high = zip(*pairwise(histogram.range_edges), strict=True)
    return _columns(range_low_mpa=low, range_high_mpa=high, cycles=histogram.cycles, damage=histogram.damage)


_RUN: _Makers[Run] = {
    "members": lambda run: run.result.rows(),
    "parameters": _parameters,
    "stress-psd": _governing_psd,
    "speeds": _speeds,
    "vortex": _vortex,
    "displacements": _displacements,
}
_SWEEP: _Makers[Sweep] = {"runs": lambda sweep: sweep.result.rows()}
_ALLOW: _Makers[Allow] = {"allowed": lambda allow: allow.result.rows()}
_CHECK: _Makers[Check] = {"modes": lambda check: check.result.rows()}
_SIGNAL: _Makers[SpectralResult] = {
    "damage": lambda result: result.rows(),
    "stress-psd": lambda result: _columns(**result.spectrum.model_dump()),
    "cycles": _cycles,
}
NAMES = frozenset({*_RUN, *_SWEEP, *_ALLOW, *_CHECK, *_SIGNAL})


def tables(subject: Subject) -> dict[str, bytes]:
    """Each table that has rows, by name."""
    match subject:
        case Run():
            return _made(_RUN, subject)
        case Sweep():
            return _made(_SWEEP, subject) | _made(_RUN, subject.worst)
        case Allow():
            return _made(_ALLOW, subject) | _made(_RUN, subject.run)
        case Check():
            return _made(_CHECK, subject)
        case SpectralResult():
            return _made(_SIGNAL, subject)
    return {}


def _made(makers: _Makers[S], subject: S) -> dict[str, bytes]:
    return {name: _csv(rows) for name, make in makers.items() if (rows := make(subject))}


def _csv(rows: list[Row]) -> bytes:
    stream = io.StringIO()
    writer = csv.DictWriter(stream, list(rows[0]), quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    writer.writeheader()
    for row in rows:
        writer.writerow({key: _as_text(value) if isinstance(value, str) else value for key, value in row.items()})
    text = stream.getvalue()
    # Without the byte-order mark, Excel takes UTF-8 for the local code page.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _as_text(name: str) -> str:
    text = printable(name)
    return f"'{text}" if text.lstrip().startswith(_FORMULA) else text
