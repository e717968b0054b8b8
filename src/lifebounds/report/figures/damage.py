"""Where the damage comes from, and how the ways of finding it differ."""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifebounds.report.figures import style
from lifebounds.report.subjects import Run
from lifebounds.results.run import RunResult
from lifebounds.results.signals import Interval, RecordResult, SpectralResult

#: The most critical speeds that a plot marks.
_MARKS = 6
_MARK: dict[str, Any] = {"rotation": 90, "ha": "right", "va": "top", "fontsize": 8}


def by_speed(run: Run) -> Figure | None:
    shares = run.governing.by_speed
    if not shares:
        return None
    figure, (axes,) = style.panels(3.0)
    speeds = np.array([each.speed for each in shares])
    width = 0.38 * np.diff(speeds).min()
    time, damage = [100 * each.time for each in shares], [100 * each.damage for each in shares]
    axes.bar(speeds - width / 2, time, width, color="#b9c4cf", label="of the time")
    axes.bar(speeds + width / 2, damage, width, color=style.BLUE, label="of the damage")
    if any(vortex := [100 * each.vortex for each in shares]):
        axes.bar(speeds + width / 2, vortex, width, color=style.VERMILION, label="of it, vortex shedding")
    axes.margins(y=0.25 if run.result.vortex else 0.05)
    mark_critical_speeds(axes, run.result)
    axes.set(xlabel="Mean wind speed, m/s", ylabel="Share, %")
    style.legend(figure, axes)
    return figure


def mark_critical_speeds(axes: Axes, result: RunResult) -> None:
    """On an axis of the mean wind speed: those of the modes that matter most, and first to the governing member."""
    low, high = axes.get_xlim()
    modes = [mode for mode in result.vortex if low <= mode.reference_speed <= high]
    modes.sort(key=lambda mode: (result.governing not in mode.members, -mode.damage_rate, -mode.stress_range))
    marked: list[float] = []
    for mode in modes:
        speed = mode.reference_speed
        if len(marked) < _MARKS and all(abs(speed - other) > 0.025 * (high - low) for other in marked):
            marked.append(speed)
            axes.axvline(speed, color=style.MUTED, linewidth=0.8, linestyle="--", label="critical speed")
            axes.text(speed, 0.99, f"{mode.frequency_hz:.3g} Hz", transform=axes.get_xaxis_transform(), **_MARK)


def run_estimators(run: Run) -> Figure | None:
    counted = run.result.rainflow
    if counted is None:
        return None
    rates = {"rainflow": counted.damage_rate, **counted.estimators}
    return _rates(rates, {"rainflow": counted.interval}, counted.outside_validity)


def signal_estimators(result: SpectralResult) -> Figure:
    rows = result.rows()
    rates = {str(row["method"]): None if row["damage_rate"] is None else float(row["damage_rate"]) for row in rows}
    intervals = {
        str(row["method"]): (float(row["lower"]), float(row["upper"]))
        for row in rows
        if row["lower"] is not None and row["upper"] is not None
    }
    return _rates(rates, intervals, result.cautions)


def _rates(rates: Mapping[str, float | None], intervals: Mapping[str, Interval], doubted: Collection[str]) -> Figure:
    known = {name: rate for name, rate in rates.items() if rate is not None}
    figure, (axes,) = style.panels(1.1 + 0.24 * len(known))
    for row, (name, rate) in enumerate(known.items()):
        if name in intervals:
            axes.plot(intervals[name], (row, row), "|-", color=style.INK, markersize=8, label="confidence interval")
        if name.endswith("rainflow"):
            axes.axvline(rate, color=style.VERMILION, linewidth=0.8, linestyle="--")
            axes.plot(rate, row, "D", color=style.VERMILION, label="counted")
        elif name in doubted:
            axes.plot(rate, row, "o", color=style.BLUE, markerfacecolor="white", label="estimator outside its range")
        else:
            axes.plot(rate, row, "o", color=style.BLUE, label="estimator")
    axes.update_datalim([(0, 0)])
    axes.autoscale_view()
    axes.set_xlim(left=0)
    axes.set_xlabel("Damage rate, 1/s")
    style.plain_numbers(axes.xaxis)
    style.name_rows(axes, list(known))
    style.legend(figure, axes)
    return figure


def cycles(result: SpectralResult) -> Figure | None:
    if not isinstance(result, RecordResult):
        return None
    histogram = result.rainflow.histogram
    figure, (counts, damage) = style.panels(3.2, columns=2)
    counts.stairs(histogram.cycles, histogram.range_edges, fill=True, color="#8793a1")
    style.logarithmic(counts.yaxis, 0.3, 1.5 * max(*histogram.cycles, 1))
    counts.set(title="Cycles", xlabel="Stress range, MPa", ylabel="Cycles in the class")
    shares = 100 * np.array(histogram.damage) / (sum(histogram.damage) or 1)
    damage.stairs(shares, histogram.range_edges, fill=True, color=style.BLUE)
    damage.set(title="Their damage", xlabel="Stress range, MPa", ylabel="Share of the damage, %")
    return figure
