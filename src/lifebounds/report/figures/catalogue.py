"""Which figures each kind of result has. A function returns None where a result lacks what it would draw."""

from collections.abc import Callable, Mapping
from typing import TypeAlias, TypeVar

from matplotlib.figure import Figure

from lifebounds.report.figures import damage, members, spectra, structure, sweep, tolerances
from lifebounds.report.figures.style import house_style
from lifebounds.report.subjects import Allow, Check, Run, Subject, Sweep
from lifebounds.results.signals import SpectralResult

S = TypeVar("S")
_Makers: TypeAlias = Mapping[str, Callable[[S], Figure | None]]

_RUN: _Makers[Run] = {
    "structure": structure.by_life,
    "lives": members.lives,
    "stress-psd": spectra.governing_stress,
    "ranking": members.ranking,
    "speeds": damage.by_speed,
    "methods": members.errors,
    "estimators": damage.run_estimators,
    "displacements": spectra.displacements,
}
_SWEEP: _Makers[Sweep] = {
    "bounds-by-deviation": sweep.bounds_by_deviation,
    "errors-by-deviation": sweep.errors_by_deviation,
    "bounds-by-speed": sweep.bounds_by_speed,
    "errors-by-speed": sweep.errors_by_speed,
}
_ALLOW: _Makers[Allow] = {"allowed": tolerances.tolerances}
_CHECK: _Makers[Check] = {"structure": structure.as_modelled, "modes": structure.mode_shapes}
_SIGNAL: _Makers[SpectralResult] = {
    "estimators": damage.signal_estimators,
    "stress-psd": spectra.given_stress,
    "cycles": damage.cycles,
}
NAMES = frozenset({*_RUN, *_SWEEP, *_ALLOW, *_CHECK, *_SIGNAL})


def draw(subject: Subject) -> dict[str, Figure]:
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


def _made(makers: _Makers[S], subject: S) -> dict[str, Figure]:
    with house_style():
        return {name: figure for name, make in makers.items() if (figure := make(subject))}
