"""Wirsching and Light (1980), Fatigue under wide band random stresses."""

import numpy as np

from lifebounds.arrays import FloatArray
from lifebounds.fatigue.curve import SNCurve
from lifebounds.fatigue.estimators.base import Estimator
from lifebounds.fatigue.estimators.narrow_band import narrow_band_rate
from lifebounds.spectra.moments import Moments


class WirschingLight(Estimator):
    """Narrow-band damage times a + (1 − a)(1 − ε)^b, with ε = √(1 − α2²) and a, b fitted to k."""

    def _damage_rate(self, moments: Moments, curve: SNCurve) -> FloatArray:
        k = curve.slopes[0]
        a, b = 0.926 - 0.033 * k, 1.587 * k - 2.323
        rate = narrow_band_rate(moments, curve)
        if a <= 0 or b <= 0:  # the factor would leave (0, 1]
            return np.where(rate > 0, np.nan, 0.0)
        return rate * (a + (1 - a) * (1 - np.sqrt(1 - moments.bandwidth(2) ** 2)) ** b)


WIRSCHING_LIGHT = WirschingLight("wirsching-light", multi_slope=False, least_alpha2=0.7, slope_range=(2, 8))
