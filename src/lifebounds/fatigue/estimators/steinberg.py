"""Steinberg (1988), Vibration analysis for electronic equipment: the three-band rule."""

from lifebounds.arrays import FloatArray
from lifebounds.fatigue.curve import SNCurve
from lifebounds.fatigue.estimators.base import Estimator
from lifebounds.spectra.moments import Moments

#: Amplitude in units of σ, and its share of the cycles.
_BANDS = ((1, 0.683), (2, 0.271), (3, 0.0433))


class Steinberg(Estimator):
    """One cycle an up-crossing, at σ, 2σ or 3σ: none above, where steep curves do their damage."""

    def _damage_rate(self, moments: Moments, curve: SNCurve) -> FloatArray:
        return moments.crossing_rate_hz * sum(share * curve.damage(n * moments.rms) for n, share in _BANDS)


STEINBERG = Steinberg("steinberg", multi_slope=False, least_alpha2=0.9, slope_range=(2, 10))
