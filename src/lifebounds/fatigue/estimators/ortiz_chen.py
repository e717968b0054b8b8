"""Ortiz and Chen (1987), Fatigue damage prediction for stationary wideband processes."""

import numpy as np

from lifebounds.arrays import FloatArray
from lifebounds.fatigue.curve import SNCurve
from lifebounds.fatigue.estimators.base import Estimator
from lifebounds.spectra.moments import TINY, Moments


class OrtizChen(Estimator):
    """One Rayleigh cycle a peak, of scale βσ with β² = λ2 λ(2/k) / (λ0 λ(2/k + 2))."""

    def _further_orders(self, k: float) -> tuple[float, ...]:
        return (2 / k, 2 / k + 2)

    def _damage_rate(self, moments: Moments, curve: SNCurve) -> FloatArray:
        order = 2 / curve.slopes[0]
        scale = np.sqrt(moments[2] / (moments[order + 2] + TINY) * moments[order])
        return moments.peak_rate_hz * curve.rayleigh_damage(scale)


ORTIZ_CHEN = OrtizChen("ortiz-chen", multi_slope=False, least_alpha2=0.5, slope_range=(2, 10))
