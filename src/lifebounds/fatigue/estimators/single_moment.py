"""Lutes and Larsen (1990), Improved spectral method for variable amplitude fatigue prediction."""

import numpy as np

from lifebounds.arrays import FloatArray
from lifebounds.fatigue.curve import SNCurve
from lifebounds.fatigue.estimators.base import Estimator
from lifebounds.spectra.moments import Moments


def single_moment_rate(moment: FloatArray, curve: SNCurve) -> FloatArray:
    """(2 λ)^(k/2) Γ(1 + k/2) / (2π C) per second, where λ is the `moment` of order 2/k."""
    return curve.rayleigh_damage(np.sqrt(moment)) / (2 * np.pi)


class SingleMoment(Estimator):
    """Damage from the moment of order 2/k alone; on a very broad band it understates rainflow."""

    def _further_orders(self, k: float) -> tuple[float, ...]:
        return (2 / k,)

    def _damage_rate(self, moments: Moments, curve: SNCurve) -> FloatArray:
        return single_moment_rate(moments[2 / curve.slopes[0]], curve)


SINGLE_MOMENT = SingleMoment("single-moment", multi_slope=False, least_alpha2=0.3, slope_range=(2, 6))
