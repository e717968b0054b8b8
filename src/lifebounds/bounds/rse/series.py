"""The interval frequency response and stress PSD, to first order in each rank-one term (eqs. 25 to 37).

A term changes the dynamic stiffness by e·x·v vᵀ, with e in [−1, 1] and x = p Δk or q Δm. Alone, it would change
a stress by −e x c s / (1 + e x b): s is the term's strain, b = vᵀ H v, and c is the stress that a unit force in
the term causes, less what the term adds to the stress directly. The method sums over the terms the midpoint
of that change, x² b c s / (1 − x²b²), and its deviation, −x c s / (1 − x²b²). The sensitivity is −x c s.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from lifebounds.arrays import ComplexArray, FloatArray
from lifebounds.bounds.rse.operators import operators, times
from lifebounds.bounds.rse.terms import Terms
from lifebounds.dynamics.problem import Problem
from lifebounds.dynamics.response import Influence
from lifebounds.dynamics.selection import Selection
from lifebounds.spectra.moments import TINY

#: Entries of (frequencies, terms, points) formed at a time.
_BLOCK = 500_000
#: Frequencies gathered before they are summed, so that the sum is a product of matrices.
_SUMMED_TOGETHER = 16


@dataclass(frozen=True)
class _Block:
    """One source's part of the PSD in one state, at some frequencies: of the interval, or of its limit."""

    state: int
    #: 0 for the midpoint and the deviations; 1 for the centre and the sensitivities.
    kind: int
    rows: slice
    power: FloatArray  # (frequencies, points)
    by_term: FloatArray  # (frequencies, terms, points), over `scale`
    scale: FloatArray  # (frequencies,)
    #: The coordinates that move the weak terms, if there are any.
    weak: ComplexArray | None


def _integral(blocks: list[_Block], weights: FloatArray) -> FloatArray:
    """Σ_f weights · by_term over consecutive blocks, as (n, terms · points)."""
    scaled = weights[:, blocks[0].rows.start : blocks[-1].rows.stop] * np.concatenate([each.scale for each in blocks])
    size = np.abs(scaled).max(axis=1, keepdims=True) + TINY
    by_term = np.concatenate([each.by_term for each in blocks])
    return size * ((scaled / size).astype(by_term.dtype) @ by_term.reshape(len(by_term), -1))


class Series:
    """The expansion about the structure at the midpoints of all intervals."""

    def __init__(self, problem: Problem) -> None:
        variation = problem.variation
        self.system = problem.system
        self.response = problem.respond((variation.low + variation.high) / 2)
        self.terms = Terms(self.response)

    def moments(self, selection: Selection, weights: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Σ weights · PSD as (2, n, states, points), and its signed changes as (2, n, states, parameters, points).

        The first of the two is the midpoint with the deviations (eq. 33); the second is the moment of the central
        structure with its sensitivities (eq. 36), over each interval's half-width.
        """
        terms, count, states, points = self.terms, len(weights), len(self.system.loading.states), len(selection.points)
        values = np.zeros((2, count, states, points))
        changes = np.zeros((2, count, states, len(terms.half), points))
        by_term = np.zeros((2, states, count, terms.size * points))
        influence = self.response.influence(self.response.outputs(selection, selection.combination))
        for number, source in enumerate(self.system.loading.sources):
            kept, waiting = defaultdict(list), defaultdict(list)
            for block in self._blocks(number, selection, influence):
                key = block.kind, block.state
                values[block.kind, :, block.state] += weights[:, block.rows] @ block.power
                waiting[key].append(block)
                if block.rows.stop >= min(waiting[key][0].rows.start + _SUMMED_TOGETHER, weights.shape[1]):
                    by_term[key] += _integral(waiting.pop(key), weights)
                if block.weak is not None:
                    kept[key].append(block.weak)
            for (kind, state), parts in kept.items():
                changes[kind, :, state] += terms.weak_changes(influence, np.concatenate(parts), weights, source.base)
        for kind, state, row in np.ndindex(2, states, count):
            changes[kind, row, state] += terms.owners @ by_term[kind, state, row].reshape(terms.size, points)
        return values, changes

    def psd(self, selection: Selection, state: int) -> tuple[FloatArray, FloatArray]:
        """The midpoint and the radius of one point's PSD in one state (eqs. 30 and 31), without weak terms."""
        middle, by_term = np.zeros(len(self.terms.x)), np.zeros(self.terms.x.shape)
        influence = self.response.influence(self.response.outputs(selection, selection.combination))
        for number in range(len(self.system.loading.sources)):
            for block in self._blocks(number, selection, influence, only_state=state):
                if block.kind == 0:
                    middle[block.rows] += block.power[:, 0]
                    by_term[block.rows] += block.scale[:, None] * block.by_term[:, :, 0]
        return middle, np.abs(self.terms.owners @ by_term.T).sum(axis=0)

    def _blocks(
        self, number: int, selection: Selection, influence: Influence, only_state: int | None = None
    ) -> Iterator[_Block]:
        source, spectrum, terms = self.system.loading.sources[number], self.system.spectra[number], self.terms
        states = [each for each in enumerate(source.states.tolist()) if only_state in (None, each[1])]
        if not states:
            return
        transfer = self.response.transfers(influence)[number]
        factors = operators(self.response, terms, number, influence, terms.direct(selection))
        deviation = -terms.x / (1 - terms.xb**2)
        of_kind = deviation.astype(factors.dtype), (-terms.x).astype(factors.dtype)
        shift = (-deviation * terms.xb).astype(factors.dtype)

        step = max(_BLOCK // max(terms.size * len(selection.points), 1), 1)
        for start in range(0, len(transfer), step):
            rows = slice(start, start + step)
            stress = factors.stress(rows)
            transfers = transfer[rows] + factors.transfer(rows, shift[rows, :, None] * stress), transfer[rows]
            for local, state in states:
                matrices = spectrum.at(local, rows)
                for kind, (y, factor) in enumerate(zip(transfers, of_kind, strict=True)):
                    load = times(matrices, y.conj())
                    product, scale, weak = factors.strain(rows, load)
                    product *= stress
                    product *= factor[rows, :, None]
                    power = np.einsum("fcp,fcp->fp", y, load).real
                    yield _Block(state, kind, rows, power, product.real, 2 * scale, weak)
