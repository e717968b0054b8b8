"""Benasciutti and Tovo (2004), Rainflow cycle distribution and fatigue damage in Gaussian random loadings."""

from lifebounds.arrays import FloatArray
from lifebounds.fatigue.curve import SNCurve
from lifebounds.fatigue.estimators.base import Estimator
from lifebounds.fatigue.estimators.narrow_band import narrow_band_rate
from lifebounds.spectra.moments import Moments


class Alpha075(Estimator):
    """Narrow-band damage times α0.75², whatever the slope."""

    def _further_orders(self, k: float) -> tuple[float, ...]:
        return (0.75, 1.5)

    def _damage_rate(self, moments: Moments, curve: SNCurve) -> FloatArray:
        return moments.bandwidth(0.75) ** 2 * narrow_band_rate(moments, curve)


ALPHA_075 = Alpha075("alpha-0.75", multi_slope=False, least_alpha2=0.7, slope_range=(2, 8))
