"""Dirlik (1985), Application of computers in fatigue analysis."""

import numpy as np

from lifebounds.arrays import FloatArray
from lifebounds.fatigue.curve import SNCurve
from lifebounds.fatigue.estimators.base import Estimator
from lifebounds.spectra.moments import TINY, Moments


class Dirlik(Estimator):
    """One cycle a peak, drawn from an exponential and two Rayleigh densities fitted to simulations."""

    def _further_orders(self, k: float) -> tuple[float, ...]:
        return (1.0,)

    def _damage_rate(self, moments: Moments, curve: SNCurve) -> FloatArray:
        sigma, alpha2 = moments.rms, moments.bandwidth(2)
        gap, width = np.maximum(moments.bandwidth(1) - alpha2, 0.0), 1 - alpha2
        # Dirlik's G1, G2, G3, R and Q = 1.25 G1, rearranged so that nothing cancels as α2 → 1.
        g1 = 2 * alpha2 * gap / (1 + alpha2**2)
        d = np.maximum(width - g1, 0.0) + g1**2
        e = width**2 - g1 * width * (1 + alpha2) / 2 + 2 * g1**2
        r = 1 - e / (d + TINY)
        g2 = d**2 / (e + TINY)
        g3 = np.maximum(1 - g1 - g2, 0.0)
        return moments.peak_rate_hz * (
            g1 * curve.weibull_damage(1.25 * g1 * sigma, 1.0)
            + g2 * curve.rayleigh_damage(np.abs(r) * sigma)
            + g3 * curve.rayleigh_damage(sigma)
        )


DIRLIK = Dirlik("dirlik", multi_slope=True, least_alpha2=0.3, slope_range=(2, 6))
