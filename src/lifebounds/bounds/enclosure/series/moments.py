"""The spectral moments of one stress over a box: a quadratic for each, and remainders that they share."""

from dataclasses import dataclass, replace

import numpy as np

from lifebounds.arrays import FloatArray
from lifebounds.bounds.enclosure.series.quadratic import Quadratic, monomials, symmetric
from lifebounds.spectra.moments import TINY


@dataclass(frozen=True, eq=False)
class Remainder:
    """Adds `weights @ e` to the moments, for some e with |e| ≤ one of the rows of `sizes`.

    All moments have the same e, so it cancels in their ratios as far as their weights are alike.
    """

    weights: FloatArray  # (orders, errors)
    sizes: FloatArray  # (alternatives, errors)
    #: Each variable's share of each error, or of all alike: (variables, errors or 1). It only guides the splitting.
    blame: FloatArray

    def bound(self, mix: FloatArray) -> FloatArray:
        """On its part in each combination `mix` (..., orders) of the moments."""
        return (np.abs(mix @ self.weights) @ self.sizes.T).max(axis=-1)

    def blamed(self, mix: FloatArray) -> FloatArray:
        """`bound` of one combination, shared out among the variables."""
        parts = np.abs(mix @ self.weights) * self.sizes
        return (self.blame * parts[parts.sum(axis=1).argmax()]).sum(axis=1)


def shares(blame: FloatArray) -> FloatArray:
    """Columns that add up to 1, or are zero."""
    return blame / (blame.sum(axis=0) + TINY)


def dropped(coefficients: FloatArray, blame: FloatArray) -> Remainder:
    """For terms of a polynomial, `coefficients` (orders, ...) times factors that lie in [−1, 1]."""
    weights = coefficients.reshape(len(coefficients), -1)
    return Remainder(weights, np.ones((1, weights.shape[1])), shares(blame[:, None]))


@dataclass(frozen=True, eq=False)
class MomentModel:
    """At every point of the cube, the moments are `polynomial` (orders,) plus the `remainders`."""

    polynomial: Quadratic
    remainders: tuple[Remainder, ...]

    def __add__(self, other: "MomentModel") -> "MomentModel":
        return MomentModel(self.polynomial + other.polynomial, self.remainders + other.remainders)

    def slack(self, mix: FloatArray) -> FloatArray:
        """How far each combination `mix` (..., orders) of the moments can be from its polynomial."""
        return np.sum([remainder.bound(mix) for remainder in self.remainders], axis=0)

    def limits(self, mix: FloatArray) -> tuple[FloatArray, FloatArray]:
        (low, high), slack = self.polynomial.mixed(mix).limits(), self.slack(mix)
        return low - slack, high + slack

    def blamed(self, mix: FloatArray) -> FloatArray:
        return np.sum([remainder.blamed(mix) for remainder in self.remainders], axis=0)

    def in_parameters(self, powers: FloatArray, radius: FloatArray) -> "MomentModel":
        """From the groups' changes z to the parameters' ξ, where z = (Π (1 + radius ξ)^powers − 1) / its largest value.

        So z = J ξ + e, where |J ξ| ≤ 1 and |e| ≤ ε = 1 − Σ J; and z_c z_d is within ε_c + ε_d of its linear part.
        """
        own, extent = self.polynomial, group_extent(powers, radius)
        products, rest = monomials(powers, radius)
        jacobian = products.linear / extent[:, None]
        square = jacobian.T @ own.square @ jacobian + np.tensordot(own.linear / extent, products.square, axes=1)
        remainders = list(self.remainders)
        if (powers.sum(axis=1) > 1).any():
            bend = np.maximum(1 - jacobian.sum(axis=1), 0.0)
            terms = np.hstack(
                [own.linear * rest / extent, (own.square * (bend + bend[:, None])).reshape(len(square), -1)]
            )
            remainders.append(dropped(terms, bend))
        owners = shares(jacobian.T)
        return MomentModel(
            Quadratic(own.constant, own.linear @ jacobian, square),
            tuple(replace(each, blame=owners @ each.blame) for each in remainders),
        )

    def scaled(self, powers: FloatArray, radius: FloatArray) -> "MomentModel":
        """The moments times Π (1 + radius ξ)^powers."""
        if not powers.any():
            return self
        own, (factor, rest) = self.polynomial, monomials(powers, radius)
        first, second = np.abs(factor.linear).sum(), np.abs(factor.square).sum()
        constant = own.constant[:, None]
        product = Quadratic(
            own.constant,
            own.linear + constant * factor.linear,
            own.square + symmetric(own.linear[..., None] * factor.linear) + constant[..., None] * factor.square,
        )
        square = own.square.reshape(len(constant), -1)
        higher = np.hstack([constant * rest, own.linear * (second + rest), square * (first + second + rest)])
        largest = 1 + first + second + rest
        remainders = (replace(each, sizes=largest * each.sizes) for each in self.remainders)
        return MomentModel(product, (*remainders, dropped(higher, np.abs(factor.linear))))


def group_extent(powers: FloatArray, radius: FloatArray) -> FloatArray:
    """The largest relative change of each group's coefficients, (groups,)."""
    return np.expm1(powers @ np.log1p(radius))
