"""The structure: coloured by life, as it was modelled, and in its modes."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke

from lifebounds.arrays import FloatArray
from lifebounds.report.drawing import modes
from lifebounds.report.drawing.members import taper_widths
from lifebounds.report.drawing.scale import PLAIN
from lifebounds.report.drawing.scene import Scene
from lifebounds.report.drawing.strokes import Stroke
from lifebounds.report.figures.style import BLUE, INK, MUTED, panels, short
from lifebounds.report.subjects import Check, Run
from lifebounds.report.words import number

_SUPPORTS = {"fixed": ("s", INK), "pinned": ("^", INK), "partly held": ("^", "white")}
_ARROW = 0.09
_TAPER = "#d5dbe2"
#: About one typographic point, over the model's size.
_POINT = 1 / 360
_DASHES = (0, (2.5, 1.2))


def by_life(run: Run) -> Figure:
    return _structure(run.scene, run.strokes, run.result.governing, "Shortest life, years")


def as_modelled(check: Check) -> Figure:
    members = list(range(len(check.scene.model.member_ids)))
    return _structure(check.scene, [Stroke(PLAIN, False, members)], None, "")


def mode_shapes(check: Check) -> Figure | None:
    scene, shapes = check.scene, check.shapes[: modes.DRAWN]
    if not len(shapes):
        return None
    width, height = np.ptp(scene.project(scene.points), axis=0)
    columns = len(shapes) if height > 2 * width else min(len(shapes), 3)
    rows = math.ceil(len(shapes) / columns)
    figure, found = panels(4.8 if height > 2 * width else 2.5 * rows, columns, rows)
    for axes in found:
        axes.set_axis_off()
    for mode, (axes, shape) in enumerate(zip(found, shapes, strict=False)):
        _lines(axes, scene.project(scene.points[scene.model.ends]), "#c9d0d8", scene.weight**2)
        _lines(
            axes, scene.project(modes.deflected(scene, check.structure.elements, shape)), BLUE, 1.3 * scene.weight**2
        )
        axes.set_aspect("equal", adjustable="datalim")
        title = f"Mode {mode + 1}: {number(check.result.frequencies_hz[mode])} Hz"
        axes.set_title(f"{title}\n{modes.main_direction(shape)}", loc="center", fontsize=9)
    return figure


def _structure(scene: Scene, strokes: Sequence[Stroke], marked: str | None, title: str) -> Figure:
    figure, (axes,) = panels(6.0)
    axes.set_axis_off()
    axes.set_aspect("equal", adjustable="datalim")
    points = scene.project(scene.points)
    _tapers(axes, scene, points)
    for stroke in strokes:
        segments = points[scene.model.ends[stroke.members]]
        _lines(axes, segments, stroke.pen.colour, scene.weight * stroke.pen.width, stroke.dashed)
    if len(links := points[scene.model.ends[scene.model.is_rigid]]):
        _lines(axes, links, "white", 1.4 * scene.weight)
        axes.lines[-1].set(label="rigid link", path_effects=[withStroke(linewidth=3.2 * scene.weight, foreground=INK)])
    _supports_and_loads(axes, scene, points)
    _ids(axes, scene, points, marked)

    pens = dict.fromkeys(stroke.pen for stroke in reversed(strokes))
    keys = [Line2D([], [], color=pen.colour, linewidth=pen.width, label=pen.label) for pen in pens]
    if any(stroke.dashed for stroke in strokes):
        keys.append(Line2D([], [], color=MUTED, linestyle=_DASHES, label="screened, not searched"))
    handles = [*keys, *axes.get_legend_handles_labels()[0]]
    figure.legend(handles=handles, title=title, alignment="left", loc="outside right center")
    return figure


def _lines(axes: Axes, curves: FloatArray, colour: str, width: float, dashed: bool = False) -> None:
    """`curves` (n, points, 2) as one path with gaps, which is far smaller and quicker than n paths."""
    gaps = np.full((len(curves), 1, 2), np.nan)
    x, y = np.concatenate([curves, gaps], axis=1).reshape(-1, 2).T
    axes.plot(x, y, color=colour, linewidth=width, linestyle=_DASHES if dashed else "-", solid_capstyle="round")


def _tapers(axes: Axes, scene: Scene, points: FloatArray) -> None:
    """A wedge under each tapered member's line."""
    for count, (member, widths) in enumerate(taper_widths(scene.model).items()):
        ends = points[scene.model.ends[member]]
        (dx, dy), label = ends[1] - ends[0], None if count else "taper, not to scale"
        half = _POINT * scene.weight / 2 * np.outer(widths, [-dy, dx]) / (np.hypot(dx, dy) or 1.0)
        axes.fill(*np.vstack([ends + half, (ends - half)[::-1]]).T, color=_TAPER, linewidth=0, label=label)


def _supports_and_loads(axes: Axes, scene: Scene, points: FloatArray) -> None:
    for kind, (marker, fill) in _SUPPORTS.items():
        if nodes := [support.node for support in scene.supports if support.kind == kind]:
            axes.plot(*points[nodes].T, marker, color=INK, markerfacecolor=fill, markersize=8, label=f"{kind} support")
    for load in scene.loads:
        size = 4 if scene.small else 0.6
        axes.plot(*points[load.nodes].T, "o", color=load.colour, markersize=size, label=load.label)
        tips = points[load.arrow_nodes]
        tails = tips - _ARROW * scene.project(load.directions)
        axes.update_datalim(tails)
        for tip, tail in zip(tips, tails, strict=True):
            axes.annotate("", tip, tail, arrowprops={"arrowstyle": "-|>", "color": load.colour, "shrinkB": 3})


def _ids(axes: Axes, scene: Scene, points: FloatArray, marked: str | None) -> None:
    """Every id of a small model; of a large one, that of the `marked` member."""
    model = scene.model
    for name, (start, end) in zip(model.member_ids, points[model.ends], strict=True):
        # Off the middle, where crossing braces would share a place.
        x, y = start + 0.36 * (end - start)
        weight = "bold" if name == marked else "normal"
        if scene.small:
            box = {"facecolor": "white", "edgecolor": "none", "pad": 1}
            axes.text(x, y, short(name), ha="center", va="center", weight=weight, bbox=box, parse_math=False)
        elif name == marked:
            leader = {"arrowstyle": "-", "color": INK}
            offset = (80, 10)
            axes.annotate(short(name), (x, y), offset, textcoords="offset points", arrowprops=leader, parse_math=False)
    for name, point in zip(model.node_ids if scene.small else (), points, strict=False):
        axes.annotate(
            short(name), point, (11, 3), textcoords="offset points", color=MUTED, style="italic", parse_math=False
        )
