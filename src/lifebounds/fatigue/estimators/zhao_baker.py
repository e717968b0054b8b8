"""Zhao and Baker (1992), On the probability density function of rainflow stress range."""

import numpy as np
from scipy.special import gamma

from lifebounds.arrays import FloatArray
from lifebounds.fatigue.curve import SNCurve
from lifebounds.fatigue.estimators.base import Estimator
from lifebounds.spectra.moments import Moments


class ZhaoBaker(Estimator):
    """One cycle a peak, drawn from a Weibull density with weight w and a Rayleigh one with 1 − w.

    Under α2 = 0.13, w passes 1 and the density turns negative: there it gives NaN.
    """

    def _damage_rate(self, moments: Moments, curve: SNCurve) -> FloatArray:
        sigma, alpha2 = moments.rms, moments.bandwidth(2)
        shape = 1.1 + 9 * np.maximum(alpha2 - 0.9, 0.0)
        scale = (8 - 7 * alpha2) ** (-1 / shape)
        # The divisor tends to 0.29 as α2 → 1, so w tends to 0 and the Rayleigh density is left.
        w = (1 - alpha2) / (1 - np.sqrt(2 / np.pi) * gamma(1 + 1 / shape) * scale)
        damage = w * curve.weibull_damage(scale * sigma, shape) + (1 - w) * curve.rayleigh_damage(sigma)
        return np.where(w <= 1, moments.peak_rate_hz * damage, np.nan)


ZHAO_BAKER = ZhaoBaker("zhao-baker", multi_slope=True, least_alpha2=0.9, slope_range=(2, 12))
