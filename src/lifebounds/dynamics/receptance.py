"""The damped structure as poles: the only place that tells structural damping from aerodynamic.

The modes' receptance is H(s) = Σ_a U_a t_a(s) V_aᵀ over some *coordinates* a. Under structural damping alone these
are the real modes, with t = 1 / (1 + c s + μ s²). Aerodynamic damping couples the modes, differently at each wind
speed. Those near the loaded band then give way to complex ones, with t = 1 / (s − λ), whose shapes include the
static deflection of all other modes under the damping force.

Every array has a first axis over wind speeds, of length one without aerodynamic damping.
"""

from dataclasses import dataclass

import numpy as np

from lifebounds.arrays import Array, BoolArray, ComplexArray, FloatArray, Sparse
from lifebounds.dynamics.expansion import Expansion
from lifebounds.structure.damping import Damping

#: A pole with a higher damping ratio is so blunt that the plain quadrature holds.
_BLUNT = 0.8
#: Of the highest loaded frequency: how far above it a pole can disturb the quadrature, and couple with others.
_POLE_REACH, COUPLED_REACH = 1.8, 2.0


@dataclass(frozen=True, eq=False)
class Receptance:
    damping: Damping
    #: The real shapes, (unknowns, shapes): the modes, and then any static deflections.
    shapes: FloatArray
    #: 1/t = constant + linear · s + square · s², each (speeds, coordinates).
    constant: Array
    linear: FloatArray
    square: FloatArray
    #: A pole of each of the first coordinates, (speeds, poles), with positive frequency.
    poles: ComplexArray
    #: U and V on the real shapes, (speeds, shapes, coordinates); None where the coordinates are those shapes.
    outputs: ComplexArray | None = None
    inputs: ComplexArray | None = None

    @property
    def sharp(self) -> BoolArray:
        return -self.poles.real < _BLUNT * np.abs(self.poles)

    def _cofactor(self, s: ComplexArray, expand: bool) -> ComplexArray:
        """1/t over (s − pole), for the coordinates that have poles."""
        count = self.poles.shape[1]
        square = self.square[:, :count]
        rest = self.linear[:, :count] + square * self.poles
        return square[:, None] * s[:, :, None] + rest[:, None] if expand else square * s + rest

    def factors(self, s: ComplexArray, poles: ComplexArray | None = None) -> ComplexArray:
        """t at `s` (speeds or 1, n), as (speeds, n, coordinates); if `poles` are given, with its own moved there."""
        at = s[:, :, None]
        inverse = self.constant[:, None] + at * (self.linear[:, None] + at * self.square[:, None])
        if poles is not None:
            inverse[:, :, : poles.shape[1]] = (at - poles[:, None]) * self._cofactor(s, expand=True)
        return np.reciprocal(inverse, out=inverse)

    def residues(self, poles: ComplexArray) -> ComplexArray:
        """Of `factors` with these `poles`; zero for blunt ones."""
        return np.divide(1, self._cofactor(poles, expand=False), out=np.zeros_like(poles), where=self.sharp)

    def of_outputs(self, values: FloatArray) -> Array:
        """Uᵀ q as (speeds, coordinates, n), from the `values` (shapes, n) of n outputs q in each real shape."""
        return values[None] if self.outputs is None else self.outputs.transpose(0, 2, 1) @ values

    def of_forces(self, values: FloatArray) -> Array:
        """Vᵀ f likewise."""
        return values[None] if self.inputs is None else self.inputs.transpose(0, 2, 1) @ values


def receptance(expansion: Expansion, damping: Damping, top_omega: float) -> Receptance:
    """Under structural damping alone, for loads up to `top_omega`."""
    mu = expansion.modes.mu
    linear = damping.modal(mu)
    near = slice(np.count_nonzero(mu * (_POLE_REACH * top_omega) ** 2 > 1))
    # Of an overdamped mode's two real poles, this form gives the slow one without cancellation.
    poles = -2 / (linear[near] + np.sqrt(linear[near] ** 2 - 4 * mu[near] + 0j))
    return Receptance(damping, expansion.modes.shapes, np.ones((1, len(mu))), linear[None], mu[None], poles[None])


def receptance_in_wind(
    expansion: Expansion, damping: Damping, air: Sparse | FloatArray, speeds: FloatArray, coupled: int
) -> Receptance:
    """With the damping matrix `air` times each of the `speeds` as well, coupling the first `coupled` modes."""
    shapes, mu = expansion.modes.shapes, expansion.modes.mu
    forces = air @ shapes
    modal, wind = shapes.T @ forces[:, :coupled], speeds[:, None, None]
    linear = damping.modal(mu)

    # The state is the modal displacements and the velocities over their natural frequencies.
    omega = mu[:coupled] ** -0.5
    state = np.zeros((len(speeds), 2 * coupled, 2 * coupled))
    state[:, :coupled, coupled:], state[:, coupled:, :coupled] = np.diag(omega), -np.diag(omega)
    state[:, coupled:, coupled:] = -omega[:, None] * (np.diag(linear[:coupled]) + wind * modal[:coupled]) * omega
    poles, vectors = (each.astype(complex) for each in np.linalg.eig(state))
    order = np.lexsort((np.abs(poles), -np.sign(poles.imag)))
    poles, vectors = np.take_along_axis(poles, order, 1), np.take_along_axis(vectors, order[:, None], 2)

    static = modal[coupled:]
    if expansion.reduced:
        shapes = np.hstack([shapes, expansion.residual(forces[:, :coupled])])
        static = np.vstack([static, np.eye(coupled)])
    others = np.broadcast_to(
        np.eye(shapes.shape[1])[:, coupled : len(mu)], (len(speeds), shapes.shape[1], len(mu) - coupled)
    )

    def completed(own: Array) -> ComplexArray:
        deflected = np.concatenate([own, -wind * (static @ own) * poles[:, None]], axis=1)
        return np.concatenate([deflected, others], axis=2)

    ones = np.ones(poles.shape)
    rest = np.ones((len(speeds), len(mu) - coupled))
    own_air = speeds[:, None] * np.einsum("uj,uj->j", expansion.modes.shapes, forces)[coupled:]
    return Receptance(
        damping=damping,
        shapes=shapes,
        constant=np.hstack([-poles, rest]),
        linear=np.hstack([ones, linear[coupled:] + own_air]),
        square=np.hstack([0 * ones, rest * mu[coupled:]]),
        poles=poles[:, :coupled],
        outputs=completed(vectors[:, :coupled]),
        inputs=completed(np.linalg.inv(vectors)[:, :, coupled:].transpose(0, 2, 1) * omega[:, None]),
    )
