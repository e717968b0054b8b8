"""Structural damping."""

from dataclasses import dataclass
from typing import TypeAlias

from lifebounds.arrays import FloatArray


@dataclass(frozen=True)
class Rayleigh:
    """Damping C = a0 M + a1 K."""

    a0: float
    a1: float

    #: The one number that a file gives, and that an interval's `range` must hold.
    stated = float("nan")

    def ratio(self, omega: FloatArray) -> FloatArray:
        """The share of critical damping in a mode of angular frequency `omega`."""
        return self.a0 / (2 * omega) + self.a1 * omega / 2


@dataclass(frozen=True)
class ModalRatio:
    """Rayleigh damping, given as the ratio that two modes (numbered from 1) of the nominal model have."""

    ratio: float
    modes: tuple[int, int]

    @property
    def stated(self) -> float:
        return self.ratio

    def constants(self, omega: FloatArray) -> Rayleigh:
        first, second = (float(omega[mode - 1]) for mode in self.modes)
        return Rayleigh(2 * self.ratio * first * second / (first + second), 2 * self.ratio / (first + second))


DampingRule: TypeAlias = Rayleigh | ModalRatio
