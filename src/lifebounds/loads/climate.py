"""A Weibull climate as a set of mean speeds, each with its share of the time."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincinv

from lifebounds.arrays import FloatArray

_SPEEDS = 24
#: The speeds end where (U / scale)^shape reaches this plus twice the value at which most damage is done.
_TAIL = 20.0
#: The share of the damage under which the slowest winds count as calm.
_CALM = 1e-4


@dataclass(frozen=True)
class Weibull:
    """Stress grows as U², and a little faster near resonance. So damage goes as U^(2k) to about U^(2.5k)."""

    shape: float
    scale: float

    def density(self, speed: FloatArray) -> FloatArray:
        reduced = speed / self.scale
        return self.shape / self.scale * reduced ** (self.shape - 1) * np.exp(-(reduced**self.shape))

    def damaging_speeds(self, slopes: Sequence[float]) -> tuple[float, float]:
        """The speeds between which all damage worth counting is done, on S-N curves of these slopes."""
        slowest = gammaincinv(1 + 2 * min(*slopes, 3) / self.shape, _CALM)
        fastest = _TAIL + 2 * 2.5 * max(slopes) / self.shape
        return self.scale * slowest ** (1 / self.shape), self.scale * fastest ** (1 / self.shape)


def speed_bins(climates: Sequence[Weibull], slopes: Sequence[float]) -> tuple[FloatArray, float]:
    """The midpoints and the width of equal bins that serve all `climates`; the rest of the time is calm.

    Damage times density vanishes smoothly at both ends, where the midpoint rule converges exponentially.
    """
    slowest, fastest = np.array([climate.damaging_speeds(slopes) for climate in climates]).T
    peaked = max(1.0, max(climate.shape for climate in climates) / 3)
    width = fastest.min() / (_SPEEDS * peaked)
    return width * (np.arange(slowest.min() // width, np.ceil(fastest.max() / width - 1e-9)) + 0.5), float(width)
