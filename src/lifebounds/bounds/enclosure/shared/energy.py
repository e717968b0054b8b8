"""What each band adds to the moments, and limits on the moments and on their combinations."""

from dataclasses import dataclass
from functools import cached_property, reduce
from operator import add

import numpy as np

from lifebounds.arrays import FloatArray

#: The place of λ2 among the moments of either estimator.
SECOND = -2


@dataclass(frozen=True, eq=False)
class Energy:
    """In one band, the stress is within `error` of one whose moments are known but for `dip` and `stray`.

    Those moments are a mean of some neighbouring `references`, each plus Σ z · its `slopes` for some |z| ≤ 1.

    Norms are (2 · orders, states, points): first in the weights ωⁿ of the moments, and then in the weights
    ω² (ωⁿ⁻² − ratio)², which are small near the band's middle frequency.
    """

    references: FloatArray  # (shifts, orders, states, points)
    error: FloatArray
    #: ωⁿ⁻² at that frequency, (orders,).
    ratios: FloatArray
    #: The square of a function of this norm can be missing from the spectrum.
    dip: FloatArray | None = None
    #: The spectrum can be off by the product of two functions of these norms.
    stray: tuple[FloatArray, FloatArray] | None = None
    slopes: FloatArray | None = None  # (variables, shifts, orders, states, points)
    #: Another account of the same band; both hold.
    also: "Energy | None" = None

    @cached_property
    def _sizes(self) -> FloatArray:
        """The least and greatest norms of the known stress, (2, orders, states, points)."""
        count = len(self.ratios)
        moved = 0.0 if self.slopes is None else np.abs(self.slopes).sum(axis=0)
        stray = 0.0 if self.stray is None else self.stray[0][:count] * self.stray[1][:count]
        dip = 0.0 if self.dip is None else self.dip[:count] ** 2
        ends = (self.references - moved).min(axis=0) - stray - dip, (self.references + moved).max(axis=0) + stray
        return np.sqrt(np.maximum(ends, 0.0))

    @cached_property
    def limits(self) -> FloatArray:
        """On the band's moments, (2, orders, states, points)."""
        error = self.error[: len(self.ratios)]
        low, high = np.maximum(self._sizes[0] - error, 0.0) ** 2, (self._sizes[1] + error) ** 2
        if self.also:
            low, high = np.maximum(low, self.also.limits[0]), np.minimum(high, self.also.limits[1])
        return np.array([low, high])

    def greatest(self, mixes: FloatArray) -> FloatArray:
        """Of some combinations (n, orders, states, points) of the band's moments.

        An error in the spectrum counts as if it all lay at the middle frequency, plus its moments about that one.
        """
        count = len(self.ratios)
        second = count + SECOND
        off = (2 * self._sizes[1, second] + self.error[second]) * self.error
        if self.dip is not None:
            off += self.dip[second] * self.dip
        if self.stray is not None:
            off += self.stray[0][second] * self.stray[1]
        by_spectrum = np.ascontiguousarray(mixes.transpose(2, 3, 0, 1))
        close = by_spectrum @ self.references.transpose(2, 3, 1, 0)
        if self.slopes is not None:
            slopes = self.slopes.transpose(3, 4, 2, 0, 1)
            moved = by_spectrum @ slopes.reshape(*slopes.shape[:3], -1)
            close += np.abs(moved, out=moved).reshape(*close.shape[:3], -1, close.shape[3]).sum(axis=3)
        slack = np.abs(self.ratios @ mixes.transpose(0, 2, 1, 3)) * off[second]
        slack += np.einsum("mnsp,nsp->msp", np.abs(mixes), off[count:])
        apart = np.maximum(*(mixes * each for each in self.limits)).sum(axis=1)
        return np.minimum(close.max(axis=3).transpose(2, 0, 1) + slack, apart)


def moment_limits(bands: list[Energy]) -> FloatArray:
    return reduce(add, (band.limits for band in bands))
