"""Power series in the changes z ∈ [−1, 1]^groups, one for each frequency: first terms, and bounds on all terms."""

from dataclasses import dataclass

import numpy as np

from lifebounds.arrays import ComplexArray, FloatArray


class DivergenceError(ArithmeticError):
    """A series cannot be shown to converge on the box; `blame` (groups,) says which changes are too large."""

    def __init__(self, blame: FloatArray) -> None:
        super().__init__()
        self.blame = blame


def power(values: ComplexArray) -> FloatArray:
    """|values|²."""
    return values.real**2 + values.imag**2


def norm(values: ComplexArray) -> FloatArray:
    """The length over the load's channels, of `values` (..., channels, frequencies)."""
    return np.sqrt(power(values).sum(axis=-2))


@dataclass(frozen=True, eq=False)
class Majorant:
    """Bounds on the size of a series' terms of order 0, 1 and 2, and on the sum of the sizes of all its terms.

    Sums and products of series are bounded by the sums and products of their majorants.
    """

    zeroth: FloatArray
    first: FloatArray
    second: FloatArray
    whole: FloatArray

    @property
    def rest(self) -> FloatArray:
        """A bound on the terms of order 3 and more."""
        return np.maximum(self.whole - self.zeroth - self.first - self.second, 0.0)

    def __add__(self, other: "Majorant") -> "Majorant":
        return Majorant(
            self.zeroth + other.zeroth, self.first + other.first, self.second + other.second, self.whole + other.whole
        )

    def __mul__(self, other: "Majorant") -> "Majorant":
        return Majorant(
            self.zeroth * other.zeroth,
            self.zeroth * other.first + self.first * other.zeroth,
            self.zeroth * other.second + self.first * other.first + self.second * other.zeroth,
            self.whole * other.whole,
        )

    def scaled(self, factor: FloatArray) -> "Majorant":
        return Majorant(factor * self.zeroth, factor * self.first, factor * self.second, factor * self.whole)

    def geometric(self) -> "Majorant":
        """Of 1 / (1 + s), where s is this series, which has no constant term and `whole` < 1."""
        return Majorant(np.ones_like(self.whole), self.first, self.second + self.first**2, 1 / (1 - self.whole))


@dataclass(frozen=True, eq=False)
class Jet:
    """The terms of a series up to order 2. A product drops the higher ones, which its `Majorant` bounds."""

    constant: ComplexArray  # (channels, frequencies)
    linear: ComplexArray  # (groups, channels, frequencies)
    square: ComplexArray  # (groups, groups, channels, frequencies)

    def __mul__(self, other: "Jet") -> "Jet":
        square = self.linear[:, None] * other.linear
        square += self.square * other.constant
        square += self.constant * other.square
        linear = self.linear * other.constant + self.constant * other.linear
        return Jet(self.constant * other.constant, linear, square)

    def inner(self, other: "Jet") -> ComplexArray:
        """Σ_channels self · conj(other), as rows (1 + groups + groups², frequencies)."""
        product = self * Jet(other.constant.conj(), other.linear.conj(), other.square.conj())
        parts = product.constant, product.linear, product.square
        return np.vstack([part.sum(axis=-2).reshape(-1, part.shape[-1]) for part in parts])

    def majorant(self, rest: FloatArray) -> Majorant:
        """Of the series that starts so, and whose further terms come to at most `rest`."""
        zeroth, first, second = norm(self.constant), norm(self.linear).sum(axis=0), norm(self.square).sum(axis=(0, 1))
        return Majorant(zeroth, first, second, zeroth + first + second + rest)
