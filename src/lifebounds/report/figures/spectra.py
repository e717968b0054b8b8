"""Power spectral densities: of the governing stress, of displacements, and of a table or a record."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifebounds.report.figures import style
from lifebounds.report.subjects import Run
from lifebounds.report.words import percent
from lifebounds.results.signals import SpectralResult

_STRESS = "Stress PSD, MPa²/Hz"
_DECADES = 8
_DISPLACEMENTS = 4
#: The close view of a peak reaches this factor in frequency to either side.
_AROUND = 1.25
#: There, a band is cut off at this multiple of the tallest curve.
_HEADROOM = 3.0
#: The frequency axis begins where this share of the variance lies below it.
_SLOW_SHARE = 0.03


@dataclass(frozen=True)
class _Band:
    label: str
    colour: str
    low: Sequence[float]
    high: Sequence[float]


def governing_stress(run: Run) -> Figure | None:
    spectrum = run.result.spectrum
    if spectrum is None or not any(spectrum.nominal):
        return None
    band = None
    if run.shows_band and spectrum.rse_low and spectrum.rse_high:
        band = _Band("rse band, an estimate", style.ORANGE, spectrum.rse_low, spectrum.rse_high)
    label = "nominal structure" + ", shear stress" * (spectrum.stress == "shear")
    return _stress(spectrum.frequency_hz, spectrum.nominal, label, band, spectrum.worst_case)


def given_stress(result: SpectralResult) -> Figure:
    spectrum, band = result.spectrum, None
    if spectrum.lower and spectrum.upper and result.confidence:
        band = _Band(f"{percent(result.confidence.level)} confidence band", style.BLUE, spectrum.lower, spectrum.upper)
    return _stress(spectrum.frequency_hz, spectrum.psd, "PSD", band, None)


def displacements(run: Run) -> Figure | None:
    shown = dict(islice(run.result.displacements.items(), _DISPLACEMENTS))
    if not shown:
        return None
    figure, found = style.panels(2.6 * len(shown), rows=len(shown))
    for axes, (name, each) in zip(found, shown.items(), strict=True):
        unit = "rad" if name.rpartition(":")[2].startswith("r") else "m"
        axes.plot(each.frequency_hz, each.psd, color=style.BLUE)
        axes.set_title(style.short(name), parse_math=False)
        _frame(axes, each.frequency_hz, each.psd, (), f"PSD, {unit}²/Hz")
    return figure


def _stress(
    hz: Sequence[float], psd: Sequence[float], label: str, band: _Band | None, worst: Sequence[float] | None
) -> Figure:
    """The whole PSD, and beside it its main peak on linear axes, where a band of some per cent can be seen."""
    figure, (whole, close) = style.panels(3.6, columns=2, width_ratios=(3, 2))
    for axes, part in (whole, slice(None)), (close, _main_peak(hz, psd)):
        if band:
            limits = band.low[part], band.high[part]
            axes.fill_between(hz[part], *limits, color=band.colour, alpha=0.35, linewidth=0, label=band.label)
        axes.plot(hz[part], psd[part], color=style.INK, linewidth=0.9, label=label)
        if worst:
            axes.plot(hz[part], worst[part], color=style.BLUE, linestyle="--", label="worst-case structure")
    _frame(whole, hz, psd, [*(worst or ()), *(band.high if band else ())], _STRESS)
    tallest = max(*psd[part], *(worst[part] if worst else ()))
    close.set_ylim(0, min(close.get_ylim()[1], _HEADROOM * tallest) or None)
    close.set(title="Around the main peak", xlabel="Frequency, Hz", ylabel=_STRESS)
    style.plain_numbers(close.yaxis)
    style.legend(figure, whole)
    return figure


def _main_peak(hz: Sequence[float], psd: Sequence[float]) -> slice:
    # Damage follows the moment of order 2/k, about 2/3; one more power gives its density on a logarithmic axis.
    centre = hz[int(np.argmax(np.multiply(psd, np.power(hz, 5 / 3))))]
    first, last = np.searchsorted(hz, (centre / _AROUND, centre * _AROUND))
    return slice(max(first - 1, 0), last + 1)


def _frame(axes: Axes, frequency: Sequence[float], psd: Sequence[float], others: Sequence[float], label: str) -> None:
    """Logarithmic axes that hold `psd` and the `others`, without the decades near 0 Hz in which nothing happens."""
    hz, density = np.array(frequency), np.array(psd)
    variance = np.cumsum(np.diff(hz) * (density[1:] + density[:-1]))
    slow = np.interp(_SLOW_SHARE * variance[-1], [0.0, *variance], hz)
    start = max(min(slow / 2, hz[-1] / 10), hz[0]) or hz[-1] / 100
    style.logarithmic(axes.xaxis, start, hz[-1])
    style.logarithmic(axes.yaxis, *style.positive_range([*psd, *others], _DECADES, keep="high"))
    axes.set(xlabel="Frequency, Hz", ylabel=label)
