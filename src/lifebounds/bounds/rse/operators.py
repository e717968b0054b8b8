"""The two factors of a term's effect, c and s, at a block of frequencies.

Each is a sum over the expansion's operators. `Formed` writes them out, which is quickest for a small problem.
`Factored` keeps them as real matrices times coordinates, in single precision where the model is reduced: the
terms only correct the response, so that costs none of its accuracy.
"""

from typing import Any

import numpy as np

from lifebounds.arrays import ComplexArray, FloatArray
from lifebounds.bounds.rse.terms import Terms
from lifebounds.dynamics.response import Influence, Response
from lifebounds.spectra.moments import TINY

#: Entries of (modes, terms, points or channels) up to which the factors are written out.
_FORMED_ENTRIES = 500_000


def times(real: Any, values: ComplexArray) -> ComplexArray:
    """real @ values, in real arithmetic."""
    return (real @ values.view(real.dtype)).view(values.dtype)


class Formed:
    """For a model with all its modes."""

    dtype: np.dtype[Any] = np.dtype(np.complex128)

    def __init__(self, response: Response, terms: Terms, source: int, influence: Influence, direct: FloatArray) -> None:
        factors, base = response.factors, response.system.loading.sources[source].base
        modal = terms.modal.T[:, :, None]
        self._strain = np.tensordot(factors.modal, modal * response.participation[source].T[:, None], axes=1)
        if base is not None:
            self._strain += (terms.rigid @ base)[:, None] / factors.q[:, None, None]
        self._factors = np.column_stack([factors.modal, 1 / factors.p])
        self._stress = np.concatenate([modal * influence.modal[:, None], [-direct]])

    def stress(self, rows: slice) -> ComplexArray:
        """c, as (frequencies, terms, points)."""
        return np.tensordot(self._factors[rows], self._stress, axes=1)

    def strain(self, rows: slice, load: ComplexArray) -> tuple[ComplexArray, FloatArray, ComplexArray | None]:
        """s @ load over a scale for each frequency, that scale, and the coordinates that move the weak terms."""
        return self._strain[rows] @ load, np.ones(len(load)), None

    def transfer(self, rows: slice, forces: ComplexArray) -> ComplexArray:
        """sᵀ @ forces, as (frequencies, channels, points)."""
        return self._strain[rows].transpose(0, 2, 1) @ forces


class Factored:
    """The same methods. The strains' basis is the modes, the static residual of each channel, and the base's motion."""

    def __init__(self, response: Response, terms: Terms, source: int, influence: Influence, direct: FloatArray) -> None:
        factors, base = response.factors, response.system.loading.sources[source].base
        self.dtype: np.dtype[Any] = np.dtype(np.complex64 if response.system.model.reduced else np.complex128)
        real = np.finfo(self.dtype).dtype
        self._terms, self._modal, self._influence = terms, factors.modal, influence.modal
        self._modal_strain, self._participation = terms.modal.astype(real), response.participation[source]

        # What a term adds directly goes as 1/p, like the static residual.
        parts = [terms.vectors @ each for each in influence.residual] or [np.zeros_like(direct)]
        parts[0] -= direct
        self._residuals = np.array(parts, dtype=self.dtype)
        self._residual_factors = np.column_stack([1 / factors.p, factors.residual[:, 1:]]).astype(self.dtype)

        channels, modes = self._participation.shape
        columns, self._own = [terms.modal], []
        if influence.residual:
            columns.append(terms.vectors @ response.bases[source][:, modes : modes + channels])
            self._own.append(factors.residual[:, 0])
        if base is not None:
            columns.append((terms.rigid @ base)[:, None])
            self._own.append(1 / factors.q)
        self._basis = np.hstack(columns).astype(real)

    def stress(self, rows: slice) -> ComplexArray:
        found = times(self._modal_strain, (self._modal[rows, :, None] * self._influence).astype(self.dtype, order="C"))
        found += np.tensordot(self._residual_factors[rows], self._residuals, axes=1)
        return found

    def strain(self, rows: slice, load: ComplexArray) -> tuple[ComplexArray, FloatArray, ComplexArray | None]:
        modal = self._modal[rows, :, None] * times(self._participation.T, load)
        coordinates = np.concatenate([modal, *(factor[rows, None, None] * load for factor in self._own)], axis=1)
        # Single precision has a narrow range, so the coordinates are scaled to one.
        scale = np.abs(coordinates.view(np.float64)).max(axis=(1, 2), initial=0.0) + TINY
        strain = times(self._basis, (coordinates / scale[:, None, None]).astype(self.dtype))
        return strain, scale, np.concatenate([modal, coordinates[:, -1:]], axis=1) if self._terms.has_weak else None

    def transfer(self, rows: slice, forces: ComplexArray) -> ComplexArray:
        channels, modes = self._participation.shape
        coordinates = times(self._basis.T, forces)
        found = times(self._participation, self._modal[rows, :, None] * coordinates[:, :modes])
        for number, factor in enumerate(self._own):
            found += factor[rows, None, None] * coordinates[:, modes + number * channels :][:, :channels]
        return found


def operators(
    response: Response, terms: Terms, source: int, influence: Influence, direct: FloatArray
) -> Formed | Factored:
    channels, modes = response.participation[source].shape
    small = not response.system.model.reduced and modes * terms.size * max(direct.shape[1], channels) <= _FORMED_ENTRIES
    return (Formed if small else Factored)(response, terms, source, influence, direct)
