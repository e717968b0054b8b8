"""The coefficient of variation of damage by every method, each with a caution outside its range."""

import math

import numpy as np

from lifebounds.fatigue.curve import SNCurve
from lifebounds.results.signals import Scatter
from lifebounds.spectra.polyline import Polyline
from lifebounds.stochastic import variance
from lifebounds.studies.signals.factors import check_range

#: The widest rectangle of Marques et al., where the narrow-band methods were 25 % off, has α1 = 0.866.
_NARROW_ALPHA1 = 0.95
_FITTED_ALPHA1 = 0.866
_QUADRATURE_POINTS = 100_000


def damage_scatter(spectrum: Polyline, curve: SNCurve, duration_s: float) -> Scatter:
    check_range("--duration", duration_s, 1e-6, 1e12, " s")
    moments = spectrum.moments((0, 1, 2, 4))
    k, alpha1 = variance.effective_slope(curve, float(moments.rms)), float(moments.bandwidth(1))
    cycles, peaks = (float(rate) * duration_s for rate in (moments.crossing_rate_hz, moments.peak_rate_hz))
    damping = variance.equivalent_damping(spectrum)
    oscillator = {
        "mark-crandall": variance.mark_crandall(k, damping, cycles),
        "bendat": variance.bendat(k, damping, cycles),
    }
    narrow = {
        "madsen": variance.madsen(spectrum, k, duration_s),
        "madsen-hypergeometric": variance.madsen_hypergeometric(spectrum, k, duration_s),
        "low": variance.low(spectrum, k, duration_s),
    }
    fits = {f"fit-{fit}": variance.fitted(fit, k, alpha1, peaks) for fit in variance.FITS}
    cautions = dict.fromkeys(fits, "fitted to spectra of one shape; often too low on others")
    cautions["fit-all"] = "a rough fit to four shapes, often too low"
    if alpha1 < _NARROW_ALPHA1 or damping > 0.05 or damping * cycles < 5:
        cautions |= dict.fromkeys(oscillator, "for one resonance, with ζ up to 0.05 and ζ ν0 T well above 1")
    if alpha1 < _NARROW_ALPHA1:
        cautions |= dict.fromkeys(narrow, "for a narrow band")
    if alpha1 < _FITTED_ALPHA1 or not 2 <= k <= 9:
        cautions |= dict.fromkeys(fits, f"fitted for α1 of {_FITTED_ALPHA1} or more and k from 2 to 9")
    found = {"any-band": _any_band(spectrum, curve, duration_s)} | oscillator | narrow | fits
    lost = [name for name, value in found.items() if not math.isfinite(value)]
    cautions |= dict.fromkeys(lost, "no value: the spectrum is too nearly a single line")
    cov = {name: None if name in lost else value for name, value in found.items()}
    return Scatter(duration_s=duration_s, slope=k, damping=damping, cov=cov, cautions=cautions)


def _any_band(spectrum: Polyline, curve: SNCurve, duration_s: float) -> float:
    """`damage_cov` on a subdivided table: a few corner points are no quadrature grid for the PSD's square."""
    corners = np.arange(len(spectrum.psd))
    points = np.linspace(0, corners[-1], corners[-1] * math.ceil(_QUADRATURE_POINTS / corners[-1]) + 1)
    fine = Polyline(np.interp(points, corners, spectrum.frequency_hz), np.interp(points, corners, spectrum.psd))
    return variance.damage_cov(fine.frequency_hz, fine.weights(), fine.psd, curve, duration_s)
