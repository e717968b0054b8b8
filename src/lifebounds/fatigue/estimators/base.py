"""What every spectral estimator offers."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from lifebounds.arrays import BoolArray, FloatArray
from lifebounds.errors import bad_input
from lifebounds.fatigue.curve import SNCurve
from lifebounds.spectra.moments import Moments


@dataclass(frozen=True)
class Estimator(ABC):
    """Maps the spectral moments of a stationary Gaussian stress to its expected rainflow damage.

    It is trusted where nine simulated spectra in ten lie within a factor of 1.5 of their rainflow damage:
    `python -m benchmarks.ladder.accuracy` measures that range.
    """

    name: str
    #: Whether it gives a distribution of amplitudes, and so takes a curve with knees or a cut-off.
    multi_slope: bool
    #: The least irregularity factor α2 at which it is trusted.
    least_alpha2: float
    #: The S-N slopes at which it is trusted.
    slope_range: tuple[float, float]

    @property
    def validity(self) -> str:
        """The range of validity, in words."""
        return "{} and k from {:g} to {:g}".format(self._breadth, *self.slope_range)

    def orders(self, curve: SNCurve) -> tuple[float, ...]:
        """The orders of the moments that `damage_rate` and `outside` need, ascending from 0."""
        return tuple(sorted({0.0, 2.0, 4.0, *self._further_orders(curve.slopes[0])}))

    def takes(self, curve: SNCurve) -> bool:
        return self.multi_slope or curve.single_slope

    def damage_rate(self, moments: Moments, curve: SNCurve) -> FloatArray:
        """Damage per second, in the shape of one moment; NaN where the formula has no meaning."""
        if not self.takes(curve):
            raise bad_input(
                f"The {self.name} estimator takes only an S-N curve of one slope and no cut-off, "
                f"which '{curve.name}' is not.",
                "Use ladder, tovo-benasciutti, dirlik or narrow-band, or a single-slope curve.",
            )
        return self._damage_rate(moments, curve)

    def outside(self, moments: Moments, curve: SNCurve) -> BoolArray:
        """True where a stress that varies at all lies outside the range of validity."""
        low, high = self.slope_range
        other_slope = not all(low <= k <= high for k in curve.slopes)
        return (self._too_broad(moments) | other_slope) & (moments[2] > 0)

    @property
    def _breadth(self) -> str:
        return f"an irregularity factor of {self.least_alpha2:g} or more"

    def _too_broad(self, moments: Moments) -> BoolArray:
        return moments.bandwidth(2) < self.least_alpha2

    def _further_orders(self, k: float) -> tuple[float, ...]:
        """The orders needed beyond 0, 2 and 4 on a curve of slope `k`."""
        return ()

    @abstractmethod
    def _damage_rate(self, moments: Moments, curve: SNCurve) -> FloatArray: ...
