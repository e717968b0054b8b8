"""The scatter of damage that the randomness of a stationary Gaussian stress causes.

Equation numbers are those of Marques, Benasciutti and Tovo (2020). Every function gives the coefficient of
variation (CoV): the standard deviation of the damage over its expected value.
"""

import math
from collections.abc import Callable, Mapping

import numpy as np
from scipy import fft
from scipy.special import hyp2f1

from lifebounds.arrays import FloatArray
from lifebounds.fatigue.curve import SNCurve
from lifebounds.spectra.polyline import Polyline

#: c1 to c4 of eq. 28 (Table 1), by the spectra that they were fitted to.
FITS: Mapping[str, tuple[float, float, float, float]] = {
    "oscillator": (0.148, 0.589, 5.57, 0.459),
    "rectangle": (0.241, 0.583, 19.3, 0.253),
    "jonswap": (0.237, 0.590, 10.3, 0.238),
    "pierson-moskowitz": (0.223, 0.594, 22.4, 0.319),
    "all": (0.195, 0.593, 13.4, 0.389),
}
#: Far under a cut-off the slope grows without bound, while the damage vanishes.
_STEEPEST = 100.0
#: The damage correlation is summed over this many correlation times, within a bound on the size of the FFT.
_CORRELATION_TIMES = 200
_LARGEST_FFT = 2**21
_BINS_PER_LAG = 16


def damage_cov(
    frequency_hz: FloatArray, weights: FloatArray, psd: FloatArray, curve: SNCurve, duration_s: float
) -> float:
    """The CoV over `duration_s` for a stress PSD of any width, given on a quadrature grid in MPa²/Hz.

    It is Mark and Crandall's formula with 2π ζ ν0, the oscillator's statistical bandwidth, replaced by that
    of f^(2/k) G(f). That weight is the single-moment method's: it counts each band by the damage it does.
    """
    if not weights @ (frequency_hz * psd) > 0:
        return 0.0
    return float(damage_covs(frequency_hz, weights, psd[None], curve, np.array([duration_s]))[0])


def damage_covs(
    frequency_hz: FloatArray, weights: FloatArray, psds: FloatArray, curve: SNCurve, durations_s: FloatArray
) -> FloatArray:
    """`damage_cov` for each row of `psds`, none of which is zero throughout."""
    k = _effective_slopes(curve, np.sqrt(psds @ weights))
    density = frequency_hz ** (2 / k[:, None]) * psds
    correlation_time = (density / (density @ weights)[:, None]) ** 2 @ weights
    variances = 2 * np.pi * _mark_crandall_factors(k) * correlation_time / durations_s
    # Over less than a correlation time the amplitude does not change: the scatter is that of one cycle.
    return np.sqrt(np.minimum(variances, [_cycle_variance(each) for each in k.tolist()]))


def effective_slope(curve: SNCurve, rms: float) -> float:
    """d ln D / d ln σ of the narrow-band damage at `rms`, in MPa: the k of the power law that touches it."""
    return float(_effective_slopes(curve, np.array([rms]))[0])


def _effective_slopes(curve: SNCurve, rms: FloatArray) -> FloatArray:
    if curve.single_slope:
        return np.full(len(rms), curve.slopes[0])
    step = 0.01
    low, high = curve.rayleigh_damage(np.outer(np.exp([-step, step]), rms))
    rise = np.divide(high, low, out=np.full(len(rms), np.inf), where=low > 0)
    return np.clip(np.log(rise) / (2 * step), 1, _STEEPEST)


def mark_crandall_factor(k: float) -> float:
    """f(k) = Σ binom(k/2, j)² / (2π j), which extends their table of odd slopes to any."""
    return float(_mark_crandall_factors(np.array([k]))[0])


def _mark_crandall_factors(k: FloatArray) -> FloatArray:
    j = np.arange(1, 300)
    return np.cumprod((k[:, None] / 2 - j + 1) / j, axis=1) ** 2 @ (1 / (2 * np.pi * j))


def mark_crandall(k: float, damping: float, cycles: float) -> float:
    """For an oscillator of `damping` up to 0.05 over ν0 T `cycles`: eq. 17, with f(k) under the root."""
    return math.sqrt(mark_crandall_factor(k) / (damping * cycles))


def bendat(k: float, damping: float, cycles: float) -> float:
    """For an oscillator over ν0 T `cycles`: eq. 19, with the divisor 2π that it lacks."""
    return math.sqrt(_cycle_variance(k) / (2 * math.pi * damping * cycles))


def equivalent_damping(spectrum: Polyline) -> float:
    """ζ of the oscillator that has the same crossing rate and statistical bandwidth."""
    return 1 / (2 * math.pi * float(spectrum.moments((0, 2)).crossing_rate_hz) * spectrum.correlation_time())


def madsen(spectrum: Polyline, k: float, duration_s: float) -> float:
    """For any narrow band, taking the damage correlation to be the envelope's κ²: eq. 23."""
    return _summed(spectrum, k, duration_s, lambda kappa2: kappa2)


def madsen_hypergeometric(spectrum: Polyline, k: float, duration_s: float) -> float:
    """For any narrow band and any k, with the exact damage correlation of two Rayleigh amplitudes."""
    return _summed(spectrum, k, duration_s, lambda kappa2: damage_correlation(kappa2, k))


def low(spectrum: Polyline, k: float, duration_s: float) -> float:
    """For any narrow band, with a damage correlation that is quadratic in κ²: eq. 27."""
    alpha, beta = low_coefficients(k)
    return _summed(spectrum, k, duration_s, lambda kappa2: alpha * kappa2 + beta * kappa2**2)


def low_coefficients(k: float) -> tuple[float, float]:
    """αk and βk of eq. 25. The paper does not print them: these fit `damage_correlation` and sum to 1."""
    kappa2 = np.linspace(0, 1, 201)
    bulge = kappa2 - kappa2**2
    beta = float(bulge @ (kappa2 - damage_correlation(kappa2, k)) / (bulge @ bulge))
    return 1 - beta, beta


def damage_correlation(kappa2: FloatArray, k: float) -> FloatArray:
    """The correlation of s^k between two Rayleigh amplitudes whose squares correlate by `kappa2`."""
    return (hyp2f1(-k / 2, -k / 2, 1, kappa2) - 1) / _cycle_variance(k)


def fitted(fit: str, k: float, alpha1: float, peaks: float) -> float:
    """Eq. 28 over νp T `peaks`, with the coefficients of `FITS[fit]`; fitted for k from 2 to 9."""
    c1, c2, c3, c4 = FITS[fit]
    return c1 * math.exp(k**c2) / (1 - alpha1**c3) ** c4 / math.sqrt(peaks) if alpha1 < 1 else math.inf


def _cycle_variance(k: float) -> float:
    """The squared CoV of s^k for one Rayleigh amplitude s."""
    return math.gamma(1 + k) / math.gamma(1 + k / 2) ** 2 - 1


def _summed(spectrum: Polyline, k: float, duration_s: float, correlation: Callable[[FloatArray], FloatArray]) -> float:
    """Eq. 14 over the square of eq. 9; NaN where the correlation outlasts the lags that can be afforded."""
    half_cycle_hz = 2 * float(spectrum.moments((0, 2)).crossing_rate_hz)
    count = max(half_cycle_hz * duration_s, 1.0)
    memory = half_cycle_hz * spectrum.correlation_time()
    wanted = min(count, _CORRELATION_TIMES * max(memory, 1.0))
    band = spectrum.band(0, 1e-7)
    affordable = _LARGEST_FFT / _BINS_PER_LAG / max((band[1] - band[0]) / half_cycle_hz, 1.0)
    if affordable < wanted / 20:
        return math.nan
    kappa2 = _envelope_correlation(spectrum, band, half_cycle_hz, math.ceil(min(wanted, affordable)))
    pairs = (count - np.arange(1, len(kappa2))) @ correlation(kappa2[1:])
    return math.sqrt(_cycle_variance(k) * (count + 2 * pairs)) / count


def _envelope_correlation(spectrum: Polyline, band: tuple[float, float], half_cycle_hz: float, lags: int) -> FloatArray:
    """κ² = ρ² + (ρ′/2πν0)², eq. 21, at 0 to `lags` − 1 half cycles.

    At those lags frequencies 2ν0 apart are alike, so one FFT of the variance folded into bins gives ρ.
    """
    size = fft.next_fast_len(_BINS_PER_LAG * lags)
    step = half_cycle_hz / size
    bins = np.arange(round(band[0] / step), round(band[1] / step) + 1)
    shares = np.diff(spectrum.variance_below(np.append(bins - 0.5, bins[-1] + 0.5) * step))
    shares /= shares.sum()
    rho, slope = (
        fft.rfft(np.bincount(bins % size, part, size))[:lags] for part in (shares, shares * bins * (2 / size))
    )
    return np.minimum(rho.real**2 + slope.imag**2, 1.0)
