"""Real, symmetric cross-spectral matrices G(state, f) of a load's channels, one-sided and per Hz.

A small load holds every matrix. A large one holds a few, and weights that mix them into the rest.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from lifebounds.arrays import BoolArray, ComplexArray, FloatArray


def _split(y: ComplexArray) -> FloatArray:
    """(..., n) complex as (..., 2n) real, so that a real matrix can act on it in real arithmetic."""
    return np.ascontiguousarray(y).view(np.float64)


def _pairs(products: FloatArray) -> FloatArray:
    return products[..., ::2] + products[..., 1::2]


@dataclass(frozen=True, eq=False)
class Tabulated:
    """Every matrix, held as (states, frequencies, channels, channels)."""

    matrices: FloatArray

    def times(self, right: FloatArray) -> Iterator[FloatArray]:
        """G @ right for each state in turn, as (frequencies, channels, n)."""
        for matrices in self.matrices:
            yield (matrices.reshape(-1, len(right)) @ right).reshape(len(matrices), *right.shape)

    def at(self, state: int, rows: slice) -> FloatArray:
        """The matrices at some frequencies."""
        return self.matrices[state, rows]

    def integrate(self, state: int, weights: FloatArray) -> FloatArray:
        """Σ_f weights[..., f] G(state, f)."""
        return np.tensordot(weights, self.matrices[state], axes=1)

    def power(self, y: ComplexArray) -> FloatArray:
        """yᴴ G y as (states, frequencies, n), for y of shape (frequencies, channels, n)."""
        parts = _split(y)
        return _pairs(np.einsum("sfcn,fcn->sfn", self.matrices @ parts, parts))

    def apply(self, y: ComplexArray, weights: FloatArray) -> ComplexArray:
        """Σ_state weights[state, f, n] G(state, f) y[f, :, n]."""
        products = (self.matrices @ _split(y)).view(np.complex128)
        products *= weights[:, :, None]
        return products[0] if len(products) == 1 else products.sum(axis=0)


@dataclass(frozen=True, eq=False)
class Interpolated:
    """G(state, f) = Σ_c mixing[state, f, c] matrices[c], with the same methods as `Tabulated`."""

    matrices: FloatArray  # (nodes, channels, channels)
    mixing: FloatArray  # (states, frequencies, nodes)

    def times(self, right: FloatArray) -> Iterator[FloatArray]:
        products = self.matrices @ right
        for mixing in self.mixing:
            used = _span(mixing.any(axis=0))
            yield np.tensordot(mixing[:, used], products[used], axes=1)

    def at(self, state: int, rows: slice) -> FloatArray:
        used = _span(self.mixing[state, rows].any(axis=0))
        return np.tensordot(self.mixing[state, rows, used], self.matrices[used], axes=1)

    def integrate(self, state: int, weights: FloatArray) -> FloatArray:
        return np.tensordot(weights @ self.mixing[state], self.matrices, axes=1)

    def _products(self, y: ComplexArray) -> Iterator[tuple[int, slice, FloatArray, FloatArray]]:
        """For each node: the frequencies that it reaches, y there as (channels, f, 2n), and its product."""
        parts = np.ascontiguousarray(_split(y).transpose(1, 0, 2))
        for node, reached in enumerate(self.mixing.any(axis=0).T):
            rows = _span(reached)
            block = parts[:, rows]
            yield (
                node,
                rows,
                block,
                (self.matrices[node] @ block.reshape(len(block), -1)).reshape(block.shape),
            )

    def power(self, y: ComplexArray) -> FloatArray:
        at_nodes = np.zeros((len(y), len(self.matrices), y.shape[2]))
        for node, rows, block, product in self._products(y):
            at_nodes[rows, node] = _pairs(np.einsum("cfn,cfn->fn", block, product))
        return (self.mixing.transpose(1, 0, 2) @ at_nodes).transpose(1, 0, 2)

    def apply(self, y: ComplexArray, weights: FloatArray) -> ComplexArray:
        at_nodes = np.repeat(self.mixing.transpose(1, 2, 0) @ weights.transpose(1, 0, 2), 2, axis=2)
        total = np.zeros((y.shape[1], len(y), 2 * y.shape[2]))
        for node, rows, _, product in self._products(y):
            product *= at_nodes[rows, node]
            total[:, rows] += product
        return np.ascontiguousarray(total.view(np.complex128).transpose(1, 0, 2))


def _span(used: BoolArray) -> slice:
    where = np.flatnonzero(used)
    return slice(where[0], where[-1] + 1) if where.size else slice(0, 0)


CrossSpectrum: TypeAlias = Tabulated | Interpolated
