"""The worst members' lives, the methods' errors on them, and the parameters that drive them."""

import math
from itertools import islice

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifebounds.report.figures import style
from lifebounds.report.parameters import drivers
from lifebounds.report.subjects import Run, attained, standing
from lifebounds.report.words import found_by, number
from lifebounds.results.run import Bounds, Member

#: What a figure has room for.
_MEMBERS, _BARS, _PARAMETERS = 20, 36, 10
#: Longer lives than this many decades above the shortest run off the axis.
_DECADES = 4


def _worst(run: Run) -> dict[str, Member]:
    return dict(islice(run.result.members.items(), min(_MEMBERS, _BARS // len(run.result.methods))))


def lives(run: Run) -> Figure | None:
    members, methods, design = _worst(run), list(run.result.methods), run.result.design
    ends = [end for member in members.values() for bounds in member.bounds.values() for end in bounds.life_years]
    if math.isinf(min(ends)):
        return None
    figure, (axes,) = style.panels(1.1 + len(members) * (0.1 + 0.085 * len(methods)))
    # A wide enclosure or a failed estimate must not push the lives of actual structures off the axis.
    known = (attained(run.governing) or standing(run.governing)).life_years[0]
    limits = style.positive_range((end for end in ends if end > known / 100), _DECADES, keep="low")
    if design:
        limits = min(limits[0], design.life_years / 1.3), max(limits[1], design.life_years * 1.3)
        label = f"design life, {number(design.life_years)} years"
        axes.axvline(design.life_years, color=style.VERMILION, linestyle="--", label=label)
    for row, member in enumerate(members.values()):
        for place, method in enumerate(methods):
            offset = 0.75 * ((place + 0.5) / len(methods) - 0.5)
            _interval(axes, row + offset, method, member.bounds[method], limits)
    nominal = [member.life_years for member in members.values()]
    axes.plot(nominal, range(len(members)), "o", color=style.INK, markerfacecolor="white", label="nominal structure")
    style.logarithmic(axes.xaxis, *limits)
    style.name_rows(axes, list(members))
    axes.set(xlabel="Life, years", ylabel="Member")
    style.legend(figure, axes)
    return figure


def _interval(axes: Axes, height: float, method: str, bounds: Bounds, limits: tuple[float, float]) -> None:
    """A bar, with an arrowhead at an end that lies off the axis."""
    colour = style.METHODS[method][0]
    low, high = (min(max(end, limits[0]), limits[1]) for end in bounds.life_years)
    axes.plot(
        (low, high),
        (height, height),
        color=colour,
        linewidth=2 if bounds.nature == "screened" else 4.5,
        linestyle=(0, (2, 1)) if bounds.nature == "screened" else "-",
        solid_capstyle="butt",
        label=found_by(method, bounds.nature),
    )
    if bounds.life_years[0] < limits[0]:
        axes.plot(low, height, "<", color=colour, clip_on=False)
    if bounds.life_years[1] > limits[1]:
        axes.plot(high, height, ">", color=colour, clip_on=False)


def errors(run: Run) -> Figure | None:
    members = _worst(run)
    methods = [name for name, bounds in run.governing.bounds.items() if bounds.error_vs_vertex]
    if not methods:
        return None
    figure, sides = style.panels(1.3 + 0.2 * len(members), columns=2, sharey=True)
    for end, (axes, title) in enumerate(zip(sides, ("Least damage", "Greatest damage"), strict=True)):
        axes.axvline(0, color=style.MUTED, linewidth=1)
        for method in methods:
            found = [(member.bounds[method].error_vs_vertex or (None, None))[end] for member in members.values()]
            known = {row: 100 * error for row, error in enumerate(found) if error is not None}
            colour, marker = style.METHODS[method]
            axes.plot(list(known.values()), list(known), marker, color=colour, fillstyle="none", label=method)
        axes.set(title=title, xlabel="Difference from the vertex method, %")
        style.name_rows(axes, list(members))
    sides[0].set_ylabel("Member")
    style.legend(figure, sides[0])
    return figure


def ranking(run: Run) -> Figure | None:
    ranked = drivers(run.result, run.governing)[:_PARAMETERS]
    if len(ranked) < 2:
        return None
    figure, (axes,) = style.panels(0.8 + 0.25 * len(ranked))
    bars = axes.barh(range(len(ranked)), [100 * share for _, share in ranked], 0.62, color=style.BLUE)
    axes.bar_label(bars, [f"worst at {each.worst}" for each, _ in ranked], padding=5, color=style.MUTED)
    axes.margins(x=0.17)
    style.name_rows(axes, [each.label for each, _ in ranked])
    axes.set(xlabel="Share of the spread in damage, %", ylabel="Parameter")
    return figure
