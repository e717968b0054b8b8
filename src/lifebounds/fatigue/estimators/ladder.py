"""This project's estimator: two Rayleigh populations whose rates and scales are fitted to simulated rainflow.

Each two neighbours among the moments of order 0, ¼, ½, 1, 1½ and 2 are those of one spectral line, a rung of the
ladder, with angular frequency ω_j and RMS σ r_j:

    ω_j = (λ(p_j+1) / λ(p_j))^(1 / (p_j+1 − p_j)),    r_j² = λ(p_j) / (λ0 ω_j^p_j).

On a single line all rungs are the same. The gaps between them, 1 − r_j² and 1 − ω_j−1 / ω_j, give features x, and

    D = Σ c_j ω_j exp(a_j·x) / 2π × the damage of a Rayleigh cycle of scale σ r_j exp(b_j·x),    j = 0 and 2,

with c_0 + c_2 = 1, held under the narrow-band damage. `python -m benchmarks.ladder.fit` finds a, b and c.
"""

from dataclasses import dataclass, field

import numpy as np

from lifebounds.arrays import BoolArray, FloatArray
from lifebounds.fatigue.curve import SNCurve
from lifebounds.fatigue.estimators import ladder_coefficients as fitted
from lifebounds.fatigue.estimators.base import Estimator
from lifebounds.fatigue.estimators.narrow_band import narrow_band_rate
from lifebounds.spectra.moments import TINY, Moments

ORDERS = (0.0, 0.25, 0.5, 1.0, 1.5, 2.0)
#: A gap y enters as y / √(y + this): like its root when it is wide, yet smooth through zero.
_SOFTENING = 0.2
#: Rainflow damage is under the estimate for a stress this much larger, on 99 spectra in 100 (97 far under a cut-off).
STRESS_MARGIN = 1.02


@dataclass(frozen=True)
class Rungs:
    """What the ladder reads from positive moments, which are (orders, spectra)."""

    #: (2, spectra): the cycles per second and the RMS, in MPa, of rungs 0 and 2.
    rate_hz: FloatArray
    rms: FloatArray
    crossing_rate_hz: FloatArray
    #: (8, spectra), from 0 on a single line toward 1.
    gaps: FloatArray

    @classmethod
    def of(cls, moments: FloatArray) -> "Rungs":
        steps = moments[1:] / moments[:-1]
        omega = np.square(steps)
        omega[:2] *= omega[:2]
        # The r_j² and the ω_j−1 / ω_j, for j from 1 to 4.
        ratios = np.empty((8, moments.shape[1]))
        np.divide(moments[1:-1], moments[0], out=ratios[:4])
        ratios[:2] /= steps[1:3]
        ratios[2:4] /= omega[3:]
        ratios[3] /= steps[4]
        np.divide(omega[:-1], omega[1:], out=ratios[4:])
        # True moments keep every ratio under 1. Computed ones may pass it a little, and meet no corner there.
        np.minimum(ratios, 1 + _SOFTENING / 2, out=ratios)
        rms = np.sqrt([moments[0], moments[0] * ratios[1]])
        return cls(
            omega[:3:2] / (2 * np.pi),
            rms,
            np.sqrt(moments[-1] / moments[0]) / (2 * np.pi),
            np.subtract(1, ratios, out=ratios),
        )

    def features(self) -> FloatArray:
        """(44, spectra): the eight softened gaps, and their products two at a time."""
        count = len(self.gaps)
        features = np.empty((count * (count + 3) // 2, self.gaps.shape[1]))
        single = np.add(self.gaps, _SOFTENING, out=features[:count])
        np.divide(self.gaps, np.sqrt(single, out=single), out=single)
        row = count
        for first in range(count):
            np.multiply(single[first], single[first:], out=features[row : row + count - first])
            row += count - first
        return features

    def damage_rate(self, share: float, exponents: FloatArray, curve: SNCurve) -> FloatArray:
        """`share` is c_0, and `exponents` are a_0·x, a_2·x, b_0·x and b_2·x."""
        factors = np.exp(exponents)
        cycle = curve.rayleigh_damage(np.concatenate([self.rms * factors[2:], self.rms[:1]]))
        populations = np.array([share, 1 - share]) @ (self.rate_hz * factors[:2] * cycle[:2])
        narrow_band = self.crossing_rate_hz * cycle[2]
        # The lesser of the two, with the corner rounded as widely as the spectrum is: not at all on a single line.
        part = populations / (populations + narrow_band + TINY)
        rounding = self.gaps[3] ** 2 * part * (1 - part)
        return 2 * part * narrow_band / (1 + np.sqrt((1 - 2 * part) ** 2 + rounding))


@dataclass(frozen=True, kw_only=True)
class Ladder(Estimator):
    """Close to rainflow on any shape of spectrum, for slopes 3 to 8. It does without the moment of order 4."""

    multi_slope: bool = True
    least_alpha2: float = 0.0
    #: The least α1 at which it is trusted: few spectra in its fit were broader.
    least_alpha1: float
    #: c_0, and (4, features): a_0, a_2, b_0 and b_2.
    share: float
    coefficients: FloatArray = field(compare=False, repr=False)

    def orders(self, curve: SNCurve) -> tuple[float, ...]:
        return ORDERS

    def upper_damage_rate(self, moments: Moments, curve: SNCurve) -> FloatArray:
        """A damage per second that rainflow seldom exceeds: the estimate with its measured margin. It is no bound."""
        return np.minimum(self.damage_rate(moments, curve.weakened(STRESS_MARGIN)), narrow_band_rate(moments, curve))

    @property
    def _breadth(self) -> str:
        return f"a bandwidth parameter α1 of {self.least_alpha1:g} or more"

    def _too_broad(self, moments: Moments) -> BoolArray:
        return moments.bandwidth(1) < self.least_alpha1

    def _damage_rate(self, moments: Moments, curve: SNCurve) -> FloatArray:
        values = np.array([moments[order] for order in ORDERS], dtype=float).reshape(len(ORDERS), -1)
        # Rounding can leave a member without force with moments of either sign.
        steady = values.min(axis=0) <= 0
        np.copyto(values, 1.0, where=steady)
        rungs = Rungs.of(values)
        rates = rungs.damage_rate(self.share, self.coefficients @ rungs.features(), curve)
        rates[steady] = 0.0
        return rates.reshape(np.shape(moments[0]))[()]


LADDER = Ladder(
    "ladder", least_alpha1=0.05, slope_range=(3, 8), share=fitted.SHARE, coefficients=np.array(fitted.COEFFICIENTS).T
)
