"""One member across a sweep: bounds against deviation and against wind speed, and the methods' errors."""

import math
from collections.abc import Mapping

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifebounds.report.figures import style
from lifebounds.report.figures.damage import mark_critical_speeds
from lifebounds.report.subjects import Sweep, standing
from lifebounds.results.run import Member, RunResult

_DEVIATION, _SPEED = "Deviation of the parameters, ± %", "Mean wind speed, m/s"
_DECADES = 10


def bounds_by_deviation(sweep: Sweep) -> Figure | None:
    return _bounds(_in_percent(sweep.along_deviation()), _DEVIATION)


def errors_by_deviation(sweep: Sweep) -> Figure | None:
    return _errors(_in_percent(sweep.along_deviation()), _DEVIATION)


def bounds_by_speed(sweep: Sweep) -> Figure | None:
    return _bounds(sweep.along_speed(), _SPEED, sweep.worst.result)


def errors_by_speed(sweep: Sweep) -> Figure | None:
    return _errors(sweep.along_speed(), _SPEED)


def _in_percent(members: Mapping[float, Member]) -> dict[float, Member]:
    return {100 * deviation: member for deviation, member in members.items()}


def _bounds(along: Mapping[float, Member], label: str, marked: RunResult | None = None) -> Figure | None:
    """`marked` is a run whose critical speeds are drawn."""
    if len(along) < 2 or all(math.isinf(standing(member).life_years[0]) for member in along.values()):
        return None
    places = sorted(along)
    members = [along[place] for place in places]
    figure, sides = style.panels(3.7, columns=2)
    quantities = ("damage_rate", "Damage rate, 1/s", "high"), ("life_years", "Life, years", "low")
    for axes, (field, title, keep) in zip(sides, quantities, strict=True):
        values = [getattr(member, field) for member in members]
        axes.plot(places, values, color=style.INK, linewidth=1, linestyle=":", label="nominal structure")
        for method in members[0].bounds:
            natures = " or ".join(dict.fromkeys(member.bounds[method].nature for member in members))
            low, high = zip(*(getattr(member.bounds[method], field) for member in members), strict=True)
            for end in low, high:
                _curve(axes, places, list(end), method, f"{method}, {natures}")
            values += [*low, *high]
        style.logarithmic(axes.yaxis, *style.positive_range(values, _DECADES, keep))
        axes.set(xlabel=label, ylabel=title)
        if marked:
            mark_critical_speeds(axes, marked)
    style.legend(figure, sides[0])
    return figure


def _errors(along: Mapping[float, Member], label: str) -> Figure | None:
    places = sorted(along)
    if len(places) < 2:
        return None
    methods = [name for name, bounds in along[places[0]].bounds.items() if bounds.error_vs_vertex]
    if not methods:
        return None
    figure, sides = style.panels(3.3, columns=2, sharey=True)
    for end, (axes, title) in enumerate(zip(sides, ("Least damage", "Greatest damage"), strict=True)):
        axes.axhline(0, color=style.MUTED, linewidth=1)
        for method in methods:
            errors = [(along[place].bounds[method].error_vs_vertex or (None, None))[end] for place in places]
            _curve(axes, places, [math.nan if error is None else 100 * error for error in errors], method, method)
        axes.set(title=title, xlabel=label)
    sides[0].set_ylabel("Difference from the vertex method, %")
    style.legend(figure, sides[0])
    return figure


def _curve(axes: Axes, places: list[float], values: list[float], method: str, label: str) -> None:
    colour, marker = style.METHODS[method]
    axes.plot(places, values, marker=marker, color=colour, fillstyle="none", linewidth=1.2, label=label)
