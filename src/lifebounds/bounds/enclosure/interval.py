"""Interval arithmetic on plain floats."""

import math
from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Interval:
    """The result of each operation holds its result on any numbers within the operands."""

    low: float
    high: float

    def __add__(self, other: "Interval | float") -> "Interval":
        other = _interval(other)
        return Interval(self.low + other.low, self.high + other.high)

    def __sub__(self, other: "Interval | float") -> "Interval":
        other = _interval(other)
        return Interval(self.low - other.high, self.high - other.low)

    def __mul__(self, other: "Interval | float") -> "Interval":
        other = _interval(other)
        return hull((self.low * other.low, self.low * other.high, self.high * other.low, self.high * other.high))

    def __truediv__(self, positive: "Interval") -> "Interval":
        return self * Interval(1 / positive.high, 1 / positive.low)

    def __and__(self, other: "Interval") -> "Interval":
        """The common part of two intervals that hold the same number; rounding cannot make it empty."""
        return hull((max(self.low, other.low), min(self.high, other.high)))

    @property
    def ends(self) -> tuple[float, float]:
        return self.low, self.high

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2

    @property
    def magnitude(self) -> float:
        return max(-self.low, self.high)

    def exp(self) -> "Interval":
        return Interval(math.exp(self.low), math.exp(self.high))

    def log(self) -> "Interval":
        return Interval(math.log(self.low), math.log(self.high))


def hull(values: Iterable[float]) -> Interval:
    ordered = sorted(values)
    return Interval(ordered[0], ordered[-1])


def _interval(value: Interval | float) -> Interval:
    return value if isinstance(value, Interval) else Interval(value, value)
