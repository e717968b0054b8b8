"""A box of the parameters that have any width."""

from dataclasses import dataclass

import numpy as np

from lifebounds.arrays import FloatArray

_LEAST_RADIUS = 1e-12


@dataclass(frozen=True, eq=False)
class Box:
    """The free parameters x = centre + ξ · half the width, for ξ ∈ [−1, 1]^free."""

    low: FloatArray
    high: FloatArray

    @property
    def centre(self) -> FloatArray:
        return (self.low + self.high) / 2

    @property
    def radius(self) -> FloatArray:
        """1 + x = (1 + centre) (1 + radius ξ)."""
        return np.maximum((self.high - self.low) / (2 + self.low + self.high), _LEAST_RADIUS)

    def part(self, low: FloatArray, high: FloatArray) -> "Box":
        """The box between two values of ξ."""
        half = (self.high - self.low) / 2
        return Box(self.low + (low + 1) * half, self.high + (high - 1) * half)

    def halves(self, parameter: int) -> tuple["Box", "Box"]:
        cut = np.arange(len(self.low)) == parameter
        return Box(self.low, np.where(cut, self.centre, self.high)), Box(
            np.where(cut, self.centre, self.low), self.high
        )
