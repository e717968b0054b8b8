"""The rank-one terms of all parameters (eqs. 20 and 27), as they act in one structure."""

import numpy as np
from scipy import sparse

from lifebounds.arrays import ComplexArray, FloatArray, IntArray, Sparse
from lifebounds.dynamics.reduction import compact, dense
from lifebounds.dynamics.response import Influence, Response
from lifebounds.dynamics.selection import Selection

#: In a reduced model, a mass term whose |x b| stays under this is *weak*: its effect is taken as linear.
_WEAK = 0.02
_SOLVES_AT_A_TIME = 256


def _by_parameter(parameter: IntArray, count: int, values: FloatArray) -> Sparse:
    return sparse.csr_array((values, (parameter, np.arange(len(parameter)))), shape=(count, len(parameter)))


class Terms:
    """Stiffness terms and then mass terms, which are followed frequency by frequency; and apart, the weak ones."""

    def __init__(self, response: Response) -> None:
        variation, model, factors = response.system.variation, response.system.model, response.factors
        self._response = response
        #: Each interval's half-width.
        self.half = half = (variation.high - variation.low) / 2
        self._stiffness, mass = variation.terms(response.x)

        motion, rigid = model.motion[mass.term], model.structure.rigid[mass.term]
        modal, change = motion @ response.shapes, mass.slope * half[mass.parameter]
        weak = np.zeros(len(change), dtype=bool)
        if model.reduced:
            weak = change * (modal**2 @ np.abs(factors.q[:, None] * factors.modal).max(axis=0)) < _WEAK
        self.has_weak = bool(weak.any())
        if self.has_weak:
            self._weak = (
                _by_parameter(mass.parameter[weak], len(half), change[weak]),
                motion[weak],
                modal[weak],
                rigid[weak],
            )

        parts = model.strain[self._stiffness.term], motion[~weak]
        small = all(isinstance(each, np.ndarray) for each in parts)
        self.vectors = np.vstack(parts) if small else sparse.vstack([*map(sparse.csr_array, parts)], format="csr")
        self.modal: FloatArray = self.vectors @ response.shapes
        self.size = len(self.modal)
        #: How each term moves with the base.
        self.rigid = np.vstack([np.zeros((len(self._stiffness.term), 3)), rigid[~weak]])
        parameter = np.concatenate([self._stiffness.parameter, mass.parameter[~weak]])
        #: Sums the terms of each parameter.
        self.owners = compact(_by_parameter(parameter, len(half), np.ones(self.size)))
        stiffening = self._stiffness.slope * half[self._stiffness.parameter]
        #: Both (frequencies, terms).
        self.x: ComplexArray = np.hstack([factors.p[:, None] * stiffening, factors.q[:, None] * change[~weak]])
        self.xb: ComplexArray = self.x * (factors.all @ np.vstack([(self.modal**2).T, self._residual_flexibilities()]))

    def _residual_flexibilities(self) -> FloatArray:
        """vᵀ R_r v, as (residual terms, terms)."""
        expansion = self._response.expansion
        found = np.zeros((expansion.residual_terms, self.size))
        for start in range(0, self.size if expansion.residual_terms else 0, _SOLVES_AT_A_TIME):
            batch = slice(start, start + _SOLVES_AT_A_TIME)
            columns = dense(self.vectors[batch]).T
            found[:, batch] = [(columns * each).sum(axis=0) for each in expansion.residuals(columns)]
        return found

    def direct(self, selection: Selection) -> FloatArray:
        """(terms, points): the stress that a term adds at a fixed strain, per unit of strain and of stiffness."""
        stiffness, found = self._stiffness, np.zeros((self.size, len(selection.points)))
        weights = self._response.term_weights(selection, selection.combination)[stiffness.term]
        found[: len(weights)] = weights * (stiffness.output_slope / stiffness.slope)[:, None]
        return found

    def convergence(self) -> tuple[float, float]:
        """A lower bound on the norm of H0 R, which eq. 19 needs under 1, and the frequency in Hz where it peaks.

        It is the larger of any one term's |x b| and any one mode's relative change of dynamic stiffness.
        """
        by_mode = (np.abs(self.x) @ self.modal**2) * np.abs(self._response.factors.modal)
        norm = np.hstack([by_mode, np.abs(self.xb)]).max(axis=1, initial=0.0)
        return float(norm.max()), float(self._response.system.grid.frequency_hz[norm.argmax()])

    def weak_changes(
        self, influence: Influence, coordinates: ComplexArray, weights: FloatArray, base: FloatArray | None
    ) -> FloatArray:
        """(n, parameters, points): modal products are integrated first, and meet the many terms only after.

        `coordinates` are the modal ones, and last the base's.
        """
        factors = self._response.factors
        by_parameter, motion, modal, rigid = self._weak
        moved = np.column_stack([modal, np.zeros(len(modal)) if base is None else rigid @ base])
        flat = coordinates.reshape(len(coordinates), -1)
        rows = (factors.q * factors.all.T)[:, None] * weights
        integrals = np.concatenate([rows.real, -rows.imag], axis=2).reshape(-1, 2 * len(flat)) @ np.vstack(
            [flat.real, flat.imag]
        )
        integrals = integrals.reshape(*rows.shape[:2], *coordinates.shape[1:])

        total = np.zeros((len(weights), len(self.half), coordinates.shape[2]))
        for mode, coordinate in enumerate(influence.modal):
            total += (by_parameter @ (modal[:, [mode]] * moved)) @ (integrals[mode] * coordinate)
        for residual, integral in zip(influence.residual, integrals[modal.shape[1] :], strict=True):
            on_terms = motion @ residual
            total += [by_parameter @ (on_terms * (moved @ each)) for each in integral]
        return -2 * total
