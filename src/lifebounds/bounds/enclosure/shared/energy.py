"""What each band adds to the moments, and limits on the moments and on their ratios.

A resonance's height is far less certain than its frequency. So it moves all moments together, and their ratios, on
which an estimator depends sharply, are known better than the moments are.
"""

from dataclasses import dataclass
from functools import cached_property, reduce
from operator import add

import numpy as np

from lifebounds.arrays import FloatArray

#: The place of λ2 among the moments of either estimator.
SECOND = -2
_LEAST, _MOST = 1e-60, 1e60
#: In moments over their middle values: λ1 and λ4 against λ2, both ways; and a mean of the two against λ2.
_MIXES = np.array([[0, -1, 1, 0], [0, 0, 1, -1], [0, 1, -1, 0], [0, 0, -1, 1], [0, 2 / 3, -1, 1 / 3]])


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
        close = np.einsum("mnsp,tnsp->tmsp", mixes, self.references)
        if self.slopes is not None:
            close += np.abs(np.einsum("mnsp,vtnsp->vtmsp", mixes, self.slopes)).sum(axis=0)
        slack = np.abs(np.einsum("mnsp,n->msp", mixes, self.ratios)) * off[second] + (np.abs(mixes) * off[count:]).sum(
            axis=1
        )
        return np.minimum(close.max(axis=0) + slack, np.maximum(*(mixes * each for each in self.limits)).sum(axis=1))


def moment_limits(bands: list[Energy]) -> FloatArray:
    return reduce(add, (band.limits for band in bands))


def shape_limits(bands: list[Energy], moments: FloatArray) -> FloatArray:
    """On λ1/λ2, on λ4/λ2, and on σ1/σ2 = λ1 √λ4 / λ2^1.5, as (2, 3, states, points), given the limits `moments`.

    The last has an upper limit of its own, since a weighted geometric mean is at most the arithmetic one.
    """
    middle = np.maximum(reduce(add, (band.references[len(band.references) // 2] for band in bands)), _LEAST)
    middle = np.maximum(middle, moments[1] / 100)
    excess = reduce(add, (band.greatest(_MIXES[..., None, None] / middle) for band in bands))
    second = np.maximum(moments[:, SECOND], _LEAST) / middle[SECOND]
    excess = np.clip(np.maximum(excess / second[0], excess / second[1]), -1.0, _MOST)
    ratios = middle[[1, 3]] / middle[SECOND]
    low, high = np.clip([ratios * (1 - excess[:2]), ratios * (1 + excess[2:4])], _LEAST, _MOST)
    third = np.minimum(ratios[0] * np.sqrt(ratios[1]) * (1 + excess[4]) ** 1.5, high[0] * np.sqrt(high[1]))
    return np.array([[*low, np.maximum(low[0] * np.sqrt(low[1]), 1.0)], [*high, np.maximum(third, 1.0)]])
