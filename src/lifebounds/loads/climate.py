"""A Weibull climate as a set of mean speeds, each with its share of the time."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lifebounds.arrays import FloatArray

_SPEEDS = 24
#: The speeds end where (U / scale)^shape reaches this plus twice the value at which most damage is done.
_TAIL = 20.0


@dataclass(frozen=True)
class Weibull:
    shape: float
    scale: float

    def density(self, speed: FloatArray) -> FloatArray:
        reduced = speed / self.scale
        return self.shape / self.scale * reduced ** (self.shape - 1) * np.exp(-(reduced**self.shape))

    def top_speed(self, slope: float) -> float:
        """The speed beyond which no damage worth counting is done on an S-N curve of that slope.

        Stress grows as U² and a little faster near resonance, so damage grows at most as about U^(2.5 k).
        """
        return self.scale * (_TAIL + 2 * 2.5 * slope / self.shape) ** (1 / self.shape)


def speed_bins(climates: Sequence[Weibull], slope: float) -> tuple[FloatArray, float]:
    """The midpoints and the width of equal bins that serve all `climates`.

    Damage times density vanishes smoothly at both ends, where the midpoint rule converges exponentially.
    """
    tops = [climate.top_speed(slope) for climate in climates]
    peaked = max(1.0, max(climate.shape for climate in climates) / 3)
    width = min(tops) / (_SPEEDS * peaked)
    return width * (np.arange(np.ceil(max(tops) / width - 1e-9)) + 0.5), width
