"""Quadratic polynomials on the cube [−1, 1]^n, and bounds on their values there."""

from dataclasses import dataclass

import numpy as np

from lifebounds.arrays import FloatArray

_CELLS = 32


@dataclass(frozen=True, eq=False)
class Quadratic:
    """constant + linear · ξ + ξᵀ square ξ. Leading axes hold several polynomials."""

    constant: FloatArray  # (...)
    linear: FloatArray  # (..., n)
    square: FloatArray  # (..., n, n), symmetric

    def __add__(self, other: "Quadratic") -> "Quadratic":
        return Quadratic(self.constant + other.constant, self.linear + other.linear, self.square + other.square)

    def affine(self, factor: float, offset: float) -> "Quadratic":
        return Quadratic(factor * self.constant + offset, factor * self.linear, factor * self.square)

    def mixed(self, mix: FloatArray) -> "Quadratic":
        """The combinations `mix` (..., m) of m polynomials."""
        square = mix @ self.square.reshape(len(self.square), -1)
        return Quadratic(
            mix @ self.constant, mix @ self.linear, square.reshape(*mix.shape[:-1], *self.square.shape[1:])
        )

    def limits(self) -> tuple[FloatArray, FloatArray]:
        """Bounds on the value, from |ξi| ≤ 1 and ξi² ∈ [0, 1]."""
        diagonal = self.square.diagonal(axis1=-2, axis2=-1)
        middle = self.constant + diagonal.sum(axis=-1) / 2
        radius = (np.abs(self.linear) + np.abs(self.square).sum(axis=-1) - np.abs(diagonal) / 2).sum(axis=-1)
        return middle - radius, middle + radius


def symmetric(square: FloatArray) -> FloatArray:
    return (square + square.swapaxes(-1, -2)) / 2


def monomials(powers: FloatArray, radius: FloatArray) -> tuple[Quadratic, FloatArray]:
    """Π (1 + radius_i ξi)^powers_i to second order, and a bound on the rest, for whole `powers` (..., n).

    The rest is at most that of the series with every coefficient made positive, at ξ = 1.
    """
    linear = powers * radius
    square = (linear[..., None] * linear[..., None, :] - linear[..., None] * np.diag(radius)) / 2
    whole = np.expm1((powers * np.log1p(np.sign(powers) * radius)).sum(axis=-1))
    rest = whole - np.abs(linear).sum(axis=-1) - np.abs(square).sum(axis=(-1, -2))
    return Quadratic(np.ones(powers.shape[:-1]), linear, square), np.maximum(rest, 0.0)


@dataclass(frozen=True, eq=False)
class Summit:
    """A bound on one quadratic that is a sum over the variables: top − Σ drop_i(ξi), with every drop ≥ 0."""

    top: float
    #: The least drop in each of some equal cells of [−1, 1], (cells, n).
    drops: FloatArray
    #: How far each variable may put `top` above the true maximum.
    looseness: FloatArray

    def above(self, level: float) -> tuple[FloatArray, FloatArray]:
        """The corners of a part of the cube outside which the quadratic is at most `level`, a value under `top`."""
        possible = self.top - self.drops > level
        first, last = possible.argmax(axis=0), _CELLS - possible[::-1].argmax(axis=0)
        return 2 * first / _CELLS - 1, 2 * last / _CELLS - 1


def summit(quadratic: Quadratic) -> Summit:
    """Measure t ∈ [0, 2] from the corner to which the gradient points; there q ti tj ≤ max(q, 0) (ti² + tj²) / 2."""
    corner = np.where(quadratic.linear >= 0, 1.0, -1.0)
    linear, square = quadratic.linear * corner, quadratic.square * np.outer(corner, corner)
    slope = linear + 2 * square.sum(axis=1)
    curvature = np.maximum(square, 0.0).sum(axis=1) + np.minimum(square.diagonal(), 0.0)

    t = 1 - np.linspace(-1, 1, _CELLS + 1)[:, None] * corner
    at_edges = t * (curvature * t - slope)
    bulge = np.maximum(-curvature, 0.0) / _CELLS**2
    gains = np.maximum(at_edges[1:], at_edges[:-1]) + bulge
    best = gains.max(axis=0)
    return Summit(float(quadratic.constant + linear.sum() + square.sum() + best.sum()), best - gains, best)
