"""What `enclosure` bounds: sums over the grid, with each load state at its own wind speed."""

import numpy as np
import pytest

from lifebounds.bounds.enclosure.shared.cells import QUADRATURE
from tests.building import problem, released


class OnTheGrid:
    """The moments and the damage of any structure of a problem that keeps all its modes.

    If `interpolated`, the cross-spectra come from the nodes of the quadrature, as in the shared bound.
    """

    def __init__(self, problem, interpolated=False):
        self.problem, self.grid, self._spectra = problem, problem.system.grid, {}
        hz = self.grid.frequency_hz
        for each in (each for group in problem.system.groups for each in group.excitations):
            speeds, spectra = [problem.system.loading.states[n].speed for n in each.source.states], each.source.spectra
            found = np.array([spectra.matrices(each.rule.frequency_hz if interpolated else hz, u) for u in speeds])
            if interpolated:
                loaded = spectra.loaded(hz) > 0
                at_nodes, found = found, np.zeros((len(speeds), len(hz), *found.shape[2:]))
                found[:, loaded] = np.einsum("fb,sbij->sfij", each.rule.interpolation(hz[loaded]), at_nodes)
            self._spectra[each.number] = found

    def moments(self, response, stress):
        """Unscaled, (orders, states, points)."""
        problem, influence = self.problem, response.influence(stress)
        psd = np.zeros((len(problem.shares), len(self.grid.weights), len(stress.points)))
        for forced in response.forced:
            factors = forced.nodes.factors(1j * self.grid.omega[None])
            y = forced.transfers(response.under(forced, influence), factors)[0]
            spectra = self._spectra[forced.excitation.number]
            psd[forced.excitation.source.states] += sum((spectra @ x * x).sum(axis=2) for x in (y.real, y.imag))
        return np.maximum(self.grid.moment_weights(problem.orders) @ psd, 0.0).transpose(1, 0, 2)

    def damage(self, x, selection):
        response = self.problem.respond(x)
        parts = (self.problem.damage_of(response, each, self.moments(response, each)) for each in selection.stresses)
        return sum(parts).sum(axis=0)


def test_the_analysis_is_close_to_these_sums():
    made = problem(released("gantry"))[0]
    selection, x = made.points(np.array([3, 390])), made.variation.low
    for interpolated in (False, True):
        sums = OnTheGrid(made, interpolated).damage(x, selection)
        assert made.damage(x, selection) == pytest.approx(sums, rel=QUADRATURE, abs=0)
