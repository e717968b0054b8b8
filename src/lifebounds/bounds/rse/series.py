"""The interval moments of a stress (eqs. 32 to 37).

Their linear part is the exact gradient, so it holds for any damping and any load. The paper's rational terms add
the rest.
"""

import numpy as np

from lifebounds.arrays import FloatArray
from lifebounds.bounds.rse.rational import blocks
from lifebounds.bounds.rse.terms import Terms
from lifebounds.dynamics.adjoint import Sensitivity
from lifebounds.dynamics.excitation import Speeds
from lifebounds.dynamics.forced import Forced, Integrand
from lifebounds.dynamics.response import Influence, Response
from lifebounds.dynamics.selection import Selection
from lifebounds.dynamics.system import System
from lifebounds.spectra.moments import TINY

ORDERS = (0.0, 1.0, 2.0, 4.0)


class Series:
    """The expansion about the structure at the midpoints of all intervals."""

    def __init__(self, system: System) -> None:
        self.system = system
        self.response = Response(system, (system.variation.low + system.variation.high) / 2, ORDERS)
        self.terms = Terms(self.response)

    def moments(self, selection: Selection) -> tuple[FloatArray, FloatArray]:
        """The moments as (2, orders, states, points), and their signed changes with (..., parameters, points).

        The first of the two is the midpoint with the deviations (eq. 33); the second is the moment of the central
        structure with its sensitivities (eq. 36), over each interval's half-width.
        """
        sensitivity, half, x = Sensitivity(self.response, selection), self.terms.half, self.response.x
        values = np.zeros((2, *sensitivity.moments.shape))
        changes = np.zeros((*values.shape[:3], len(half), values.shape[3]))
        for integrand in (each for group in sensitivity.integrands for each in group):
            centre, linear = integrand.moments, half[:, None] * _gradients(sensitivity, integrand)
            middle, deviations = self._rational(integrand.forced, sensitivity.influence)
            middle, deviations = centre + middle, linear + deviations
            if (damping := self.system.variation.single("damping")) is not None:
                # A resonance's variance goes as 1/ζ, which is the same rational function, with x b = Δζ/ζ.
                loop = half[damping] / (1 + x[damping])
                deviations[:, :, damping] /= 1 - loop**2
                middle -= loop * deviations[:, :, damping]
            speeds = integrand.forced.excitation.speeds
            for kind, (value, change) in enumerate(((middle, deviations), (centre, linear))):
                values[kind][:, speeds.states] += _to_states(speeds, centre, value[:, :, None])[:, :, 0]
                changes[kind][:, speeds.states] += _to_states(speeds, centre, change)
        return values, changes

    def _rational(self, forced: Forced, influence: Influence) -> tuple[FloatArray, FloatArray]:
        """What the rational terms add to the midpoints, (orders, speeds, points), and to the deviations."""
        terms, speeds, points = self.terms, len(forced.excitation.speeds.values), influence.modal.shape[1]
        weights = terms.grid.moment_weights(ORDERS)
        middle, by_term = np.zeros((len(ORDERS), speeds, points)), np.zeros((len(ORDERS), speeds, terms.size * points))
        for block in blocks(self.response, terms, forced, influence, terms.grid.frequency_hz, linear=False):
            middle[:, block.speed] += weights[:, block.rows] @ block.power
            by_term[:, block.speed] += (weights[:, block.rows] * block.scale) @ block.by_term.reshape(
                len(block.scale), -1
            )
        summed = [terms.owners @ each for each in by_term.reshape(len(ORDERS) * speeds, terms.size, points)]
        return middle, np.reshape(summed, (len(ORDERS), speeds, len(terms.half), points))

    def psd(self, selection: Selection, state: int, frequency_hz: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The midpoint and the radius of one point's PSD in one state (eqs. 30 and 31), from the rank-one terms."""
        terms, influence = self.terms, self.response.influence(selection)
        total = np.zeros((len(frequency_hz), 1 + len(terms.half)))
        for forced in self.response.forced:
            speeds = forced.excitation.speeds
            if state in speeds.states:
                own = np.zeros((len(frequency_hz), len(speeds.values), 1 + len(terms.half), 1))
                for block in blocks(self.response, terms, forced, influence, frequency_hz, linear=True):
                    own[block.rows, block.speed, 0] = block.power
                    own[block.rows, block.speed, 1:, 0] = (terms.owners @ (block.by_term[:, :, 0].T * block.scale)).T
                found = _to_states(speeds, own[:, :, 0], own)
                total += found[:, min(int(np.argmax(speeds.states == state)), found.shape[1] - 1), :, 0]
        return total[:, 0], np.abs(total[:, 1:]).sum(axis=1)


def _gradients(sensitivity: Sensitivity, integrand: Integrand) -> FloatArray:
    """Of each of the integrand's moments, (orders, speeds, parameters, points)."""
    orders, speeds, points = integrand.moments.shape
    units = np.eye(orders * speeds).reshape(-1, orders, speeds, 1).repeat(points, axis=3)
    return np.reshape([sensitivity.gradient_of([integrand], [unit]) for unit in units], (orders, speeds, -1, points))


def _to_states(speeds: Speeds, size: FloatArray, values: FloatArray) -> FloatArray:
    """Signed `values` (n, speeds, m, points) in the states, interpolated as multiples of a positive `size`."""
    if speeds.weights is None:
        return values
    relative = np.einsum("sv,nvmp->nsmp", speeds.weights, values / (size[:, :, None] + TINY))
    return relative * speeds.to_states(size)[:, :, None]
