"""Uncertain parameters and damping in an engineer's words and units."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from lifebounds.report.words import number, percent
from lifebounds.results.run import Interval, Member, RunResult, Size
from lifebounds.structure.intervals import write_value

#: A parameter with under this share of the spread is not named as driving it.
_NO_SHARE = 0.005


@dataclass(frozen=True)
class Driver:
    """A parameter that moves a member's damage."""

    parameter: str
    #: Such as "wall of post", "8 mm" and "7.04 mm".
    label: str
    nominal: str
    worst: str
    share: float

    def __str__(self) -> str:
        return f"{self.label}: {self.worst}"


def label(name: str, interval: Interval) -> str:
    kind, _, target = name.partition(":")
    return (interval.quantity or kind) + f" of {target}" * bool(target)


def value(interval: Interval, change: float) -> str:
    """Such as "7.04 mm"; where there is no one nominal value, the change in per cent."""
    return write_value(interval.nominal, interval.unit, change) if change or interval.nominal else "as given"


def drivers(result: RunResult, member: Member) -> list[Driver]:
    """Those with a share of the spread, the strongest first."""
    ranked = [each for each in member.bounds.values() if each.ranking and each.worst_case]
    found = []
    for bounds in ranked[-1:]:
        for each in bounds.ranking or ():
            if each.share >= _NO_SHARE:
                name, interval = each.parameter, result.parameters[each.parameter]
                worst = value(interval, (bounds.worst_case or {})[name])
                found.append(Driver(name, label(name, interval), value(interval, 0.0), worst, each.share))
    return found


def damping(size: Size, frequencies_hz: Sequence[float]) -> str:
    """The nominal damping; Rayleigh's with the ratios that it gives at `frequencies_hz`."""
    if size.damping_ratio is not None:
        decrement = number(2 * math.pi * size.damping_ratio, 3)
        text = f"{percent(size.damping_ratio)} of critical in every mode (logarithmic decrement {decrement})"
    else:
        a0, a1 = size.rayleigh
        text = f"Rayleigh, a0 = {a0:.6g} 1/s, a1 = {a1:.6g} s"
        if ratios := [a0 / (4 * math.pi * hz) + a1 * math.pi * hz for hz in frequencies_hz]:
            ends = " to ".join(dict.fromkeys(percent(end) for end in (min(ratios), max(ratios))))
            text += f" ({ends} in {'mode 1' if len(ratios) == 1 else f'modes 1 to {len(ratios)}'})"
    return text + ", plus aerodynamic damping" * size.aerodynamic_damping
