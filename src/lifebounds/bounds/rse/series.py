"""The interval frequency response and stress PSD, to first order in each rank-one term (eqs. 25 to 35).

A term changes the dynamic stiffness by e·x·v vᵀ, with e in [−1, 1] and x = p Δk or q Δm. Alone, it would change
a stress by −e x c s / (1 + e x b): s is the term's strain, b = vᵀ H v, and c is the stress that a unit force in
the term causes, less what the term adds to the stress directly. The method sums over the terms the midpoint
of that change, x² b c s / (1 − x²b²), and its deviation, −x c s / (1 − x²b²).
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from lifebounds.arrays import ComplexArray, FloatArray, IntArray, Sparse
from lifebounds.dynamics.adjoint import modal_forces
from lifebounds.dynamics.problem import Problem
from lifebounds.dynamics.reduction import compact, dense
from lifebounds.dynamics.response import Influence
from lifebounds.dynamics.selection import Selection

#: Entries of (frequencies, terms, points) formed at a time.
_BLOCK = 1_000_000
#: In a reduced model, a mass term whose |x b| stays under this is linear, and is taken through the modes alone.
_WEAK = 0.02


@dataclass(frozen=True)
class _Block:
    """One source's part of the PSD, in one state and at some frequencies."""

    state: int
    rows: slice
    middle: FloatArray  # (frequencies, points)
    by_term: FloatArray  # (frequencies, terms, points): the deviations
    load: ComplexArray  # (frequencies, channels, points): G times the conjugate of the midpoint transfer


def _by_parameter(parameter: IntArray, count: int, values: FloatArray) -> Sparse:
    return sparse.csr_array((values, (parameter, np.arange(len(parameter)))), shape=(count, len(parameter)))


def _times(real: FloatArray, values: ComplexArray) -> ComplexArray:
    """real @ values, in real arithmetic."""
    return (real @ values.view(real.dtype)).view(values.dtype)


class Series:
    """The expansion about the structure at the midpoints of all intervals."""

    def __init__(self, problem: Problem) -> None:
        variation, model = problem.variation, problem.system.model
        self.system = problem.system
        self.response = response = problem.respond((variation.low + variation.high) / 2)
        self.half = half = (variation.high - variation.low) / 2
        # The terms only correct the response, so a reduced model's accuracy is kept in single precision.
        self._real, self._complex = (np.float32, np.complex64) if model.reduced else (np.float64, np.complex128)
        factors = response.factors
        self._stiffness, mass = variation.terms(response.x)

        modal = model.motion[mass.term] @ response.shapes
        change = mass.slope * half[mass.parameter]
        strong = np.ones(len(change), dtype=bool)
        if model.reduced:
            strong = change * (modal**2 @ np.abs(factors.q[:, None] * factors.modal).max(axis=0)) > _WEAK
        rigid = model.structure.rigid[mass.term]
        self._weak = (
            _by_parameter(mass.parameter[~strong], len(half), change[~strong]),
            modal[~strong],
            rigid[~strong],
        )

        vectors = [
            model.structure.stiffness.vectors[self._stiffness.term],
            model.structure.mass.vectors[mass.term[strong]],
        ]
        self._vectors = compact(sparse.vstack(vectors))
        self._modal = self._vectors @ response.shapes
        self._rigid = np.vstack([np.zeros((len(self._stiffness.term), 3)), rigid[strong]])
        owners = np.concatenate([self._stiffness.parameter, mass.parameter[strong]])
        self._owners = _by_parameter(owners, len(half), np.ones(len(owners)))
        stiffness_change = self._stiffness.slope * half[self._stiffness.parameter]
        self._x = np.hstack([factors.p[:, None] * stiffness_change, factors.q[:, None] * change[strong]])
        self._xb = self._x * (factors.all @ np.vstack([(self._modal**2).T, self._residual_flexibilities()]))

    @property
    def size(self) -> int:
        """The number of terms that are followed frequency by frequency."""
        return len(self._modal)

    def _residual_flexibilities(self) -> FloatArray:
        """vᵀ R_r v, as (residual terms, terms)."""
        expansion = self.response.expansion
        found = np.zeros((expansion.residual_terms, self.size))
        for start in range(0, self.size if expansion.residual_terms else 0, 256):
            columns = dense(self._vectors[start : start + 256]).T
            found[:, start : start + 256] = [(columns * each).sum(axis=0) for each in expansion.residuals(columns)]
        return found

    def convergence(self) -> tuple[float, float]:
        """A lower bound on the norm of H0 R, which eq. 19 needs under 1, and the frequency in Hz where it peaks.

        It is the larger of any one term's |x b| and any one mode's relative change of dynamic stiffness.
        """
        by_mode = (np.abs(self._x) @ self._modal**2) * np.abs(self.response.factors.modal)
        norm = np.hstack([by_mode, np.abs(self._xb)]).max(axis=1, initial=0.0)
        return float(norm.max()), float(self.system.grid.frequency_hz[norm.argmax()])

    def moments(self, selection: Selection, weights: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Midpoints (n, states, points) and signed deviations (n, states, parameters, points) of Σ weights · PSD."""
        count, states, points = len(weights), len(self.system.loading.states), len(selection.points)
        middle = np.zeros((count, states, points))
        by_term, weak = (
            np.zeros((count, states, self.size * points)),
            np.zeros((count, states, len(self.half), points)),
        )
        influence = self.response.influence(self.response.outputs(selection, selection.combination))
        scale = weights.max(axis=1, keepdims=True)
        unit_weights = (weights / scale).astype(self._real)
        for source in range(len(self.system.loading.sources)):
            loads: dict[int, list[ComplexArray]] = {}
            for block in self._blocks(source, selection, influence):
                middle[:, block.state] += weights[:, block.rows] @ block.middle
                flat = block.by_term.reshape(len(block.by_term), -1)
                by_term[:, block.state] += scale * (unit_weights[:, block.rows] @ flat)
                if self._weak[0].nnz:
                    loads.setdefault(block.state, []).append(self._weak_loads(source, block.load))
            for state, parts in loads.items():
                weak[:, state] += self._weak_deviations(source, influence, np.concatenate(parts), weights)
        by_term = (
            by_term.reshape(count * states, self.size, points)
            .transpose(1, 0, 2)
            .reshape(self.size, count * states * points)
        )
        summed = (self._owners @ by_term).reshape(len(self.half), count, states, points)
        return middle, summed.transpose(1, 2, 0, 3) + weak

    def psd(self, selection: Selection, state: int) -> tuple[FloatArray, FloatArray]:
        """The midpoint and the radius of one point's PSD in one state (eqs. 30 and 31)."""
        middle, by_term = np.zeros(len(self._x)), np.zeros(self._x.shape)
        influence = self.response.influence(self.response.outputs(selection, selection.combination))
        for number, source in enumerate(self.system.loading.sources):
            for block in self._blocks(number, selection, influence) if state in source.states else ():
                if block.state == state:
                    middle[block.rows] += block.middle[:, 0]
                    by_term[block.rows] += block.by_term[:, :, 0]
        return middle, np.abs(self._owners @ by_term.T).sum(axis=0)

    def _blocks(self, number: int, selection: Selection, influence: Influence) -> Iterator[_Block]:
        response, source = self.response, self.system.loading.sources[number]
        factors, modes = response.factors, response.shapes.shape[1]
        transfer = response.transfers(influence)[number]
        _, channels, points = transfer.shape

        # Both c and s are a modal part and residual parts. What a term adds directly goes with the first, 1/p.
        stresses = [self._vectors @ each for each in influence.residual] or [np.zeros((self.size, points))]
        direct = response.term_weights(selection, selection.combination)[self._stiffness.term]
        stresses[0][: len(direct)] -= direct * (self._stiffness.output_slope / self._stiffness.slope)[:, None]
        strains = (self._vectors @ response.bases[number][:, modes:]).reshape(
            self.size, factors.residual.shape[1], channels
        )
        strain_parts = list(zip(factors.residual.T, strains.transpose(1, 0, 2), strict=True))
        if source.base is not None:
            strain_parts.append((1 / factors.q, (self._rigid @ source.base)[:, None]))
        stress_parts = list(zip([1 / factors.p, *factors.residual.T[1:]], stresses, strict=True))
        stress_at, strain_at = (
            self._sum(influence.modal, stress_parts),
            self._sum(response.participation[number].T, strain_parts),
        )

        deviation = -self._x / (1 - self._xb**2)
        step = max(_BLOCK // max(self.size * max(points, channels), 1), 1)
        for start in range(0, len(transfer), step):
            rows = slice(start, start + step)
            stress, strain = stress_at(rows), strain_at(rows)
            strain *= deviation[rows, :, None].astype(self._complex)
            shifted = strain * self._xb[rows, :, None].astype(self._complex)
            middle = transfer[rows] - shifted.transpose(0, 2, 1) @ stress
            for local, state in enumerate(source.states.tolist()):
                load = _times(self.system.spectra[number].at(local, rows), middle.conj())
                # Single precision has a narrow range, so the load is scaled to one.
                size = np.abs(load).max() or 1.0
                product = strain @ (load / size).astype(self._complex)
                product *= stress
                by_term = product.real * self._real(2 * size)
                yield _Block(state, rows, np.einsum("fcp,fcp->fp", middle, load).real, by_term, load)

    def _sum(
        self, coordinates: FloatArray, parts: list[tuple[ComplexArray, FloatArray]]
    ) -> Callable[[slice], ComplexArray]:
        """rows → Σ_j (vᵀφ_j) h_j coordinates[j] + Σ factor · part, as (frequencies, terms, n)."""
        modal, response = self._modal.astype(self._real), self.response.factors.modal
        cast = [(factor.astype(self._complex), part.astype(self._complex)) for factor, part in parts if part.any()]

        def at(rows: slice) -> ComplexArray:
            total = _times(modal, (response[rows, :, None] * coordinates).astype(self._complex, order="C"))
            for factor, part in cast:
                total += factor[rows, None, None] * part
            return total

        return at

    def _weak_loads(self, source: int, load: ComplexArray) -> ComplexArray:
        """The modal forces of a block's load, and last the load of its first channel."""
        return np.concatenate([modal_forces(self.response.participation[source], load), load[:, :1]], axis=1)

    def _weak_deviations(
        self, source: int, influence: Influence, loads: ComplexArray, weights: FloatArray
    ) -> FloatArray:
        """The deviations (n, parameters, points) from the weak mass terms: modal products are integrated first."""
        factors, base = self.response.factors, self.system.loading.sources[source].base
        by_parameter, modal, rigid = self._weak
        loads[:, :-1] *= (factors.q[:, None] * factors.modal)[:, :, None]
        moved = np.column_stack([modal, rigid @ base if base is not None else 0 * modal[:, 0]])
        flat = loads.reshape(len(loads), -1)
        flat = np.vstack([flat.real, flat.imag])
        total = np.zeros((len(weights), len(self.half), loads.shape[2]))
        for mode, coordinate in enumerate(influence.modal):
            rows = weights * factors.modal[:, mode]
            integrals = (np.hstack([rows.real, -rows.imag]) @ flat).reshape(len(weights), *loads.shape[1:])
            total -= 2 * (by_parameter @ (modal[:, [mode]] * moved)) @ (integrals * coordinate)
        return total
