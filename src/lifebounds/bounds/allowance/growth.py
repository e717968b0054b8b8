"""Boxes of parameters that grow with one number, their *extent*."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lifebounds.arrays import FloatArray

#: A change that is rounding error.
_ROUNDING = 1e-12


class Box(NamedTuple):
    """The least and the greatest relative change of every parameter."""

    low: FloatArray
    high: FloatArray

    def holds(self, low: FloatArray, high: FloatArray) -> bool:
        return bool(np.all(low >= self.low - _ROUNDING) and np.all(high <= self.high + _ROUNDING))

    def union(self, other: "Box") -> "Box":
        return Box(np.minimum(self.low, other.low), np.maximum(self.high, other.high))


@dataclass(frozen=True, eq=False)
class Growth:
    """The boxes `base` + extent × `rate`. A parameter has a width in one of the two at most."""

    base: Box
    rate: Box
    #: The extent of the case's own intervals, and the greatest that is tried.
    given: float
    most: float

    def box(self, extent: float) -> Box:
        return Box(self.base.low + extent * self.rate.low, self.base.high + extent * self.rate.high)

    def extent_of(self, x: FloatArray) -> float:
        """That of the least box that holds the structure `x`; infinite if none does."""
        rate = np.where(x < 0, self.rate.low, self.rate.high)
        extent = float(np.max(x[rate != 0] / rate[rate != 0], initial=0.0))
        return extent if self.box(extent).holds(x, x) else np.inf

    def stretched(self, x: FloatArray, extent: float) -> FloatArray:
        """The structure `x`, carried away from the base to the boundary of a box."""
        growing = self.rate.high > self.rate.low
        if np.count_nonzero(growing) == 1 and not (self.rate.low * self.rate.high).any():
            return np.where(growing, extent * (self.rate.low + self.rate.high), x)
        return np.clip(np.where(growing, x * extent / (self.extent_of(x) or 1.0), x), *self.box(extent))

    def gain(self, slope: FloatArray) -> float:
        """How fast a maximum over the box rises with the extent, from the gradient at that maximum."""
        return float(np.maximum(slope * self.rate.low, slope * self.rate.high).sum())


def scaling(given: Box, most: float) -> Growth:
    """All intervals together, about the nominal values. The extent is the factor on them."""
    nominal = np.zeros_like(given.low)
    return Growth(Box(nominal, nominal), given, 1.0, most)


def sides(given: Box, parameter: int, reach: tuple[float, float]) -> tuple[Growth, Growth]:
    """One parameter downward and upward, within `reach`, while the others keep their intervals.

    The extent is the size of its relative change.
    """
    own = (np.arange(len(given.low)) == parameter).astype(float)
    base = Box(given.low * (1 - own), given.high * (1 - own))
    return (
        Growth(base, Box(-own, 0 * own), -float(given.low[parameter]), -reach[0]),
        Growth(base, Box(0 * own, own), float(given.high[parameter]), reach[1]),
    )
