"""Bounds on how the damage of Rayleigh cycles grows with their scale, on any S-N curve."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from lifebounds.arrays import FloatArray
from lifebounds.bounds.enclosure.interval import Interval
from lifebounds.fatigue.curve import Branch, SNCurve

_PIECES = 48
_UNDERFLOW = 1e-250
#: Under a cut-off, cycles are given this small a share of the last branch's damage, so that logarithms exist.
_UNDER_CUT_OFF = 1e-100


@dataclass(frozen=True, eq=False)
class Growth:
    """χ(σ): the expected damage of one cycle with a Rayleigh amplitude of scale σ, over σ. Slopes are 1 or more."""

    curve: SNCurve

    @cached_property
    def _positive(self) -> SNCurve:
        last = self.curve.branches[-1]
        under = (Branch(last.k, last.constant / _UNDER_CUT_OFF),) if last.floor else ()
        return replace(self.curve, branches=self.curve.branches + under)

    @cached_property
    def _times_square(self) -> SNCurve:
        return replace(self.curve, branches=tuple(replace(each, k=each.k + 2) for each in self._positive.branches))

    @cached_property
    def step(self) -> float:
        """The most that χ can exceed its value at a larger σ, as a factor: 1, unless damage steps down at a knee."""
        return math.prod(
            max(upper.floor ** (lower.k - upper.k) * upper.constant / lower.constant, 1.0)
            for upper, lower in pairwise(self.curve.branches)
        )

    def values(self, sigma: FloatArray) -> FloatArray:
        return self._positive.rayleigh_damage(sigma) / sigma

    def value(self, sigma: float) -> float:
        return float(self.values(np.array(sigma)))

    def rises(self, log_sigma: Interval) -> bool:
        """Whether χ is clear of underflow in a range, and can be shown not to fall anywhere in it."""
        if self._times_square.rayleigh_damage(math.exp(log_sigma.low)) < _UNDERFLOW:
            return False
        return self.step < 1 + 1e-12 or self.slope(log_sigma).low >= 0

    def slope(self, log_sigma: Interval) -> Interval:
        """Holds d log χ / d log σ.

        That is m / σ² − 3, where m is the mean square of the amplitudes weighted by their damage. And m rises
        with σ, since its derivative in −1 / (2 σ²) is a variance.
        """
        if self.curve.single_slope:
            return Interval(self.curve.slopes[0] - 1, self.curve.slopes[0] - 1)
        nodes = np.exp(np.linspace(*log_sigma.ends, _PIECES + 1))
        mean_square = self._times_square.rayleigh_damage(nodes) / self._positive.rayleigh_damage(nodes)
        least, most = mean_square[:-1] / nodes[1:] ** 2, mean_square[1:] / nodes[:-1] ** 2
        return Interval(float(least.min()) - 3, float(most.max()) - 3)
