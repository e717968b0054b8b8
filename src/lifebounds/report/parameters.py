"""Uncertain parameters and damping in an engineer's words and units."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from lifebounds.report.subjects import attained
from lifebounds.report.words import number, percent
from lifebounds.results.run import Interval, Member, RunResult, Size
from lifebounds.structure.intervals import write_value

#: A parameter with under this share of the spread is not named as driving it.
_NO_SHARE = 0.005


@dataclass(frozen=True)
class Driver:
    """A parameter in a member's worst known structure."""

    parameter: str
    #: Such as "wall of post", "8 mm" and "7.04 mm".
    label: str
    nominal: str
    worst: str
    #: Of the spread in the damage; None if no method ranks the parameters.
    share: float | None

    def __str__(self) -> str:
        return f"{self.label}: {self.worst}"


def label(name: str, interval: Interval) -> str:
    kind, _, target = name.partition(":")
    return (interval.quantity or kind) + {"": "", "all": " throughout"}.get(target, f" of {target}")


def value(interval: Interval, change: float) -> str:
    """Such as "7.04 mm"; where there is no one nominal value, the change in per cent."""
    return write_value(interval.nominal, interval.unit, change) if change or interval.nominal else "as given"


def shares(member: Member) -> dict[str, float]:
    """Each parameter's share of the spread, the greatest first; empty if no method ranks them."""
    rankings = [each.ranking for each in member.bounds.values() if each.ranking]
    return {each.parameter: each.share for ranking in rankings[-1:] for each in ranking}


def worst_values(result: RunResult, member: Member) -> list[Driver]:
    """The parameters that have a share of the spread; where none is ranked, all that differ from the nominal."""
    found, ranked = attained(member), shares(member)
    worst = (found and found.worst_case) or {}
    changed = [name for name, change in worst.items() if change]
    names = [name for name in ranked if ranked[name] >= _NO_SHARE and name in worst] if ranked else changed
    return [
        Driver(name, label(name, each), value(each, 0.0), value(each, worst[name]), ranked.get(name))
        for name, each in ((name, result.parameters[name]) for name in names)
    ]


def drivers(result: RunResult, member: Member) -> list[tuple[Driver, float]]:
    """The ranked ones, each with its share."""
    return [(each, each.share) for each in worst_values(result, member) if each.share is not None]


def loaded_frequencies(result: RunResult) -> list[float]:
    """Of the modes under the frequency limit, and at least of the first."""
    return [hz for mode, hz in enumerate(result.frequencies_hz) if not mode or hz <= result.solution.max_hz]


def damping(size: Size, frequencies_hz: Sequence[float]) -> str:
    """The nominal damping; Rayleigh's with the ratios that it gives at `frequencies_hz`."""
    if size.damping_ratio is not None:
        decrement = number(2 * math.pi * size.damping_ratio, 3)
        text = f"{percent(size.damping_ratio)} of critical in every mode (logarithmic decrement {decrement})"
    else:
        a0, a1 = size.rayleigh
        text = f"Rayleigh, a0 = {a0:.6g} 1/s, a1 = {a1:.6g} s"
        if ratios := [a0 / (4 * math.pi * hz) + a1 * math.pi * hz for hz in frequencies_hz]:
            ends = "–".join(dict.fromkeys(number(100 * end, 3) for end in (min(ratios), max(ratios))))
            text += f" ({ends} % in {'mode 1' if len(ratios) == 1 else f'modes 1–{len(ratios)}'})"
    return text + ", plus aerodynamic damping" * size.aerodynamic_damping
