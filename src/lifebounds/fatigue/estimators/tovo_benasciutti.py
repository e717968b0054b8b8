"""Benasciutti and Tovo (2005), Spectral methods for lifetime prediction under wide-band stationary random
processes; with the weights of Tovo (2002), of Benasciutti and Tovo (2006) and of Ding and Chen (2015).
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lifebounds.arrays import FloatArray
from lifebounds.fatigue.curve import SNCurve
from lifebounds.fatigue.estimators.base import Estimator
from lifebounds.spectra.moments import TINY, Moments


@dataclass(frozen=True, kw_only=True)
class TovoBenasciutti(Estimator):
    """A weighted mean of level-crossing and range counting, which bound rainflow from above and below.

    Both are Rayleigh populations: b·ν0 cycles a second of scale σ, and (1 − b)·νp of scale α2·σ.
    """

    multi_slope: bool = True
    least_alpha2: float = 0.3
    slope_range: tuple[float, float] = (2, 6)
    #: The numerator and denominator of the weight b, from α_n and α2.
    fraction: Callable[[FloatArray, FloatArray], tuple[FloatArray, FloatArray]]
    #: The n of that α_n.
    order: float = 1.0

    @property
    def two_bandwidths(self) -> bool:
        """Whether the weight is a function of α1 and α2."""
        return self.order == 1

    def weight(self, alpha1: FloatArray, alpha2: FloatArray) -> FloatArray:
        """b, within [0, 1]. The 2006 weight takes α0.75 in place of α1.

        At α2 = 1 it is 0/0, but there the two populations are the same and any weight is right.
        """
        numerator, denominator = self.fraction(alpha1, alpha2)
        return np.minimum(np.maximum(numerator, 0.0), denominator) / (denominator + TINY)

    def _further_orders(self, k: float) -> tuple[float, ...]:
        return (self.order, 2 * self.order)

    def _damage_rate(self, moments: Moments, curve: SNCurve) -> FloatArray:
        sigma, alpha2 = moments.rms, moments.bandwidth(2)
        weight = self.weight(moments.bandwidth(self.order), alpha2)
        crossings = curve.rayleigh_damage(sigma)
        ranges = curve.rayleigh_damage(alpha2 * sigma) / alpha2
        return moments.crossing_rate_hz * (weight * crossings + (1 - weight) * ranges)


def _of_2002(alpha1: FloatArray, alpha2: FloatArray) -> tuple[FloatArray, FloatArray]:
    return alpha1 - alpha2, 1 - alpha1


def _of_2005(alpha1: FloatArray, alpha2: FloatArray) -> tuple[FloatArray, FloatArray]:
    gap, width = alpha1 - alpha2, 1 - alpha2
    return gap * (1.112 * (1 - alpha1) * width * np.exp(2.11 * alpha2) + gap), width**2


def _of_2006(alpha075: FloatArray, alpha2: FloatArray) -> tuple[FloatArray, FloatArray]:
    return alpha075**2 - alpha2**2, 1 - alpha2**2


def _of_ding_chen(alpha1: FloatArray, alpha2: FloatArray) -> tuple[FloatArray, FloatArray]:
    """As Zhu and Tian (2017) give it in their eq. 16."""
    return (alpha1 - alpha2) * (1 - alpha1 * alpha2), (1 - alpha2) ** 2


TOVO_BENASCIUTTI = (
    TovoBenasciutti("tovo-benasciutti", fraction=_of_2005),
    TovoBenasciutti("tovo-benasciutti-2002", fraction=_of_2002, least_alpha2=0.5),
    TovoBenasciutti("tovo-benasciutti-2006", fraction=_of_2006, order=0.75),
    TovoBenasciutti("tovo-benasciutti-ding-chen", fraction=_of_ding_chen),
)
