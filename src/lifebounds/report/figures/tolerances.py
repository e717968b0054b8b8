"""Each parameter's interval as given, at the allowed scale, and alone."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifebounds.report.figures import style
from lifebounds.report.parameters import label
from lifebounds.report.subjects import Allow
from lifebounds.report.tolerances import scale_text
from lifebounds.results.allow import AllowedRange

#: What the figure has room for.
_PARAMETERS = 30
#: The axis reaches at most this multiple of the widest interval, so that a far end leaves the others readable.
_ROOM = 3.0
_OFFSET = 0.24


def tolerances(allow: Allow) -> Figure | None:
    result = allow.result
    if result.scale is None:
        return None
    names = list(result.ranges or result.parameters)[:_PARAMETERS]
    figure, (axes,) = style.panels(1.1 + 0.42 * len(names))
    widest = max(max(-each.low, each.high) for each in map(result.parameters.__getitem__, names)) or 1.0
    edge = _ROOM * widest * max(result.scale, 1.0)
    for row, name in enumerate(names):
        given, scaled = result.parameters[name], result.run.parameters[name]
        _bar(axes, row - _OFFSET, (given.low, given.high), style.MUTED, "as given")
        _bar(axes, row, (scaled.low, scaled.high), style.BLUE, f"all together, × {scale_text(result)}")
        if allowed := result.ranges.get(name):
            _alone(axes, row + _OFFSET, allowed, edge)
    axes.axvline(0, color=style.INK, linewidth=0.8)
    style.name_rows(axes, [label(name, result.parameters[name]) for name in names])
    axes.set(xlabel="Change from the nominal value, %")
    style.legend(figure, axes)
    return figure


def _bar(axes: Axes, height: float, ends: tuple[float, float], colour: str, name: str) -> None:
    axes.plot([100 * end for end in ends], (height, height), c=colour, linewidth=4.5, solid_capstyle="butt", label=name)


def _alone(axes: Axes, height: float, allowed: AllowedRange, edge: float) -> None:
    """With an arrowhead at an end that fatigue does not set, or that lies off the axis."""
    low, high = max(allowed.low.change, -edge), min(allowed.high.change, edge)
    _bar(axes, height, (low, high), style.GREEN, "alone")
    for drawn, end, marker in (low, allowed.low, "<"), (high, allowed.high, ">"):
        if end.limited_by != "fatigue" or drawn != end.change:
            axes.plot(100 * drawn, height, marker, color=style.GREEN, markersize=8)
