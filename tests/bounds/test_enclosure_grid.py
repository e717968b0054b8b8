"""What `enclosure` bounds: sums over the grid, with each load state at its own wind speed and nothing interpolated."""

import numpy as np
import pytest

from tests.building import problem, shipped


class OnTheGrid:
    """The moments and the damage of any structure of a problem that keeps all its modes."""

    def __init__(self, problem):
        self.problem, self.grid, loading = problem, problem.system.grid, problem.system.loading
        self._spectra = [
            np.array([source.spectra.matrices(self.grid.frequency_hz, loading.states[n].speed) for n in source.states])
            for source in loading.sources
        ]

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


@pytest.mark.parametrize(("name", "points"), [("portal", [0, 9]), ("gantry", [3, 390])])
def test_the_analysis_is_close_to_these_sums(name, points):
    made = problem(shipped(name))[0]
    selection, x = made.points(np.array(points)), made.variation.low
    assert made.damage(x, selection) == pytest.approx(OnTheGrid(made).damage(x, selection), rel=1e-3, abs=0)
