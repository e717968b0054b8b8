"""Miles (1954), On structural fatigue under random loading; Bendat (1964), NASA CR-33."""

from lifebounds.arrays import FloatArray
from lifebounds.fatigue.curve import SNCurve
from lifebounds.fatigue.estimators.base import Estimator
from lifebounds.spectra.moments import Moments


def narrow_band_rate(moments: Moments, curve: SNCurve) -> FloatArray:
    """Damage per second of one Rayleigh cycle of scale σ for each up-crossing of the mean."""
    return moments.crossing_rate_hz * curve.rayleigh_damage(moments.rms)


class NarrowBand(Estimator):
    """Exact for a narrow band; on a wider one it overstates the rainflow damage."""

    def _damage_rate(self, moments: Moments, curve: SNCurve) -> FloatArray:
        return narrow_band_rate(moments, curve)


NARROW_BAND = NarrowBand("narrow-band", multi_slope=True, least_alpha2=0.9, slope_range=(2, 12))
