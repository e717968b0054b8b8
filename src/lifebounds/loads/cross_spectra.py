"""Real, symmetric cross-spectral matrices G(state, f) of a load's channels, one-sided and per Hz.

A small load holds every matrix. A large one holds a few, and weights that mix them into the rest.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np

from lifebounds.arrays import ComplexArray, FloatArray


@dataclass(frozen=True)
class Products:
    """What G does to transfer functions y of shape (frequencies, channels, n)."""

    #: yᴴ G y, as (states, frequencies, n).
    power: FloatArray
    #: From weights in the shape of `power`, Σ_state weights · G y in the shape of y.
    weighted: Callable[[FloatArray], ComplexArray]


def _split(y: ComplexArray) -> FloatArray:
    """(..., n) complex as (..., 2n) real, so that a real matrix can act on it in real arithmetic."""
    return np.ascontiguousarray(y).view(np.float64)


def _pairs(products: FloatArray) -> FloatArray:
    return products[..., ::2] + products[..., 1::2]


@dataclass(frozen=True, eq=False)
class Tabulated:
    """Every matrix, held as (states, frequencies, channels, channels)."""

    matrices: FloatArray

    @property
    def depth(self) -> float:
        """How many matrices `products` applies at each frequency."""
        return len(self.matrices)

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

    def products(self, y: ComplexArray) -> Products:
        parts = _split(y)
        loaded = self.matrices @ parts
        return Products(
            power=_pairs(np.einsum("sfcn,fcn->sfn", loaded, parts)),
            weighted=lambda weights: np.einsum("sfcn,sfn->fcn", loaded, weights.repeat(2, axis=2)).view(np.complex128),
        )


@dataclass(frozen=True, eq=False)
class Interpolated:
    """G(state, f) = Σ_c mixing[state, f, c] matrices[c], with the same methods as `Tabulated`."""

    matrices: FloatArray  # (nodes, channels, channels)
    mixing: FloatArray  # (states, frequencies, nodes)

    @cached_property
    def _reach(self) -> list[slice]:
        """The frequencies at which each node has any weight."""
        return [_span(weights) for weights in np.abs(self.mixing).sum(axis=0).T]

    @cached_property
    def _by_frequency(self) -> FloatArray:
        return np.ascontiguousarray(self.mixing.transpose(1, 0, 2))

    @property
    def depth(self) -> float:
        return sum(rows.stop - rows.start for rows in self._reach) / self.mixing.shape[1]

    def times(self, right: FloatArray) -> Iterator[FloatArray]:
        products = self.matrices @ right
        for mixing in self.mixing:
            used = _span(np.abs(mixing).sum(axis=0))
            yield np.tensordot(mixing[:, used], products[used], axes=1)

    def at(self, state: int, rows: slice) -> FloatArray:
        used = _span(np.abs(self.mixing[state, rows]).sum(axis=0))
        return np.tensordot(self.mixing[state, rows, used], self.matrices[used], axes=1)

    def integrate(self, state: int, weights: FloatArray) -> FloatArray:
        return np.tensordot(weights @ self.mixing[state], self.matrices, axes=1)

    def products(self, y: ComplexArray) -> Products:
        parts = np.ascontiguousarray(_split(y).transpose(1, 0, 2))
        at_nodes = np.zeros((len(self.matrices), *parts.shape[1:]))
        loaded = []
        for matrix, rows, power in zip(self.matrices, self._reach, at_nodes, strict=True):
            block = parts[:, rows]
            loaded.append((matrix @ block.reshape(len(block), -1)).reshape(block.shape))
            power[rows] = np.einsum("cfn,cfn->fn", block, loaded[-1])

        def weighted(weights: FloatArray) -> ComplexArray:
            of_nodes = self._by_frequency.transpose(0, 2, 1) @ weights.transpose(1, 0, 2)
            total = np.zeros_like(parts)
            for product, rows, weight in zip(loaded, self._reach, of_nodes.transpose(1, 0, 2), strict=True):
                total[:, rows] += product * weight[rows].repeat(2, axis=1)
            return np.ascontiguousarray(total.view(np.complex128).transpose(1, 0, 2))

        return Products((self._by_frequency @ _pairs(at_nodes).transpose(1, 0, 2)).transpose(1, 0, 2), weighted)


def _span(values: FloatArray) -> slice:
    where = np.flatnonzero(values)
    return slice(int(where[0]), int(where[-1]) + 1) if where.size else slice(0, 0)


CrossSpectrum: TypeAlias = Tabulated | Interpolated
