"""One damped structure on one quadrature: everything in the integrals that depends on no load and no output.

For a transfer function y(s) = Σ_a c_a t_a(s) Γ_a + r d_0 + r σ d_1 from the load's channels, a spectral moment is

    ∫ ωⁿ y(s)ᵀ G y(−s) df = Σ_b w_b ω_bⁿ y(s_b)ᵀ G_b y(−s_b) + 2 Re Σ_j ω_jⁿ ρ_j c_j Γ_jᵀ (Σ_b W_jb G_b) y(−λ_j),

where λ_j = iω_j is a pole, ρ_j its residue in t_j, and W the quadrature's corrections.

A derivative of y has products t_j t_k, and so double poles. Moving the poles of the first factor by a few millionths of
their damping leaves only simple ones, also between repeated modes, and the same rule then serves.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lifebounds.arrays import Array, BoolArray, ComplexArray, FloatArray
from lifebounds.dynamics.quadrature import Quadrature
from lifebounds.dynamics.receptance import Receptance

_MOVED = 4e-6


@dataclass(frozen=True, eq=False)
class Nodes:
    """Arrays have the receptance's first axis, over wind speeds."""

    receptance: Receptance
    rule: Quadrature
    orders: tuple[float, ...]

    @cached_property
    def _near(self) -> BoolArray:
        return self.rule.near(self.poles) & self.receptance.sharp[..., None]

    @cached_property
    def plain(self) -> ComplexArray:
        """s at the quadrature's own nodes."""
        return np.tile(2j * np.pi * self.rule.frequency_hz, (len(self.poles), 1))

    @cached_property
    def poles(self) -> ComplexArray:
        """A blunt pole has no weight, and stands in a harmless place."""
        poles = self.receptance.poles
        return np.where(self.receptance.sharp, poles, np.abs(poles) * (0.1 + 1j))

    @cached_property
    def moved(self) -> ComplexArray:
        return self.poles + _MOVED * self.poles.real

    @cached_property
    def plain_weights(self) -> FloatArray:
        """w ωⁿ, as (orders, nodes)."""
        return self.rule.weights * (2 * np.pi * self.rule.frequency_hz) ** np.array(self.orders)[:, None]

    def _powers(self, poles: ComplexArray) -> ComplexArray:
        return (-1j * poles[:, None]) ** np.array(self.orders)[:, None]

    @cached_property
    def pole_weights(self) -> ComplexArray:
        """ωⁿ ρ, as (speeds, orders, poles)."""
        return self._powers(self.poles) * self.receptance.residues(self.poles)[:, None]

    @cached_property
    def moved_weights(self) -> ComplexArray:
        return self._powers(self.moved) * self.receptance.residues(self.moved)[:, None]

    @cached_property
    def corrections(self) -> ComplexArray:
        """W, as (speeds, poles, nodes)."""
        return self.rule.corrections(self.poles, self._near)

    @cached_property
    def moved_corrections(self) -> ComplexArray:
        return self.rule.corrections(self.moved, self._near)

    def factors(self, s: Array, poles: ComplexArray | None = None) -> ComplexArray:
        """t, then r and r σ, as (speeds, n, coordinates + 2)."""
        r, sigma = self.receptance.damping.static(np.broadcast_to(s, (len(self.receptance.poles), s.shape[1])))
        return np.concatenate([self.receptance.factors(s, poles), r[..., None], (r * sigma)[..., None]], axis=2)

    @cached_property
    def backward(self) -> ComplexArray:
        """The factors of y(−s), at the plain nodes and then the poles."""
        return self.factors(-np.hstack([self.plain, self.poles]))

    @cached_property
    def backward_moved(self) -> ComplexArray:
        return self.factors(-self.moved)

    @cached_property
    def adjoint(self) -> tuple[ComplexArray, ComplexArray, ComplexArray]:
        """For a derivative: s, its first factor (speeds, coordinates + 2, n) and its second (speeds, coordinates, ...).

        The n nodes are the plain ones, the poles of y(−s), the first factor's poles and the second's. At its own
        poles a factor is a unit vector, since the weights hold the residue; the second factor's are left out.
        """
        sharp, own = self.receptance.sharp, self.receptance.poles
        regular = np.hstack([self.plain, -self.poles.conj()])
        first = self.factors(np.hstack([regular, self.poles]), np.where(sharp, self.moved, own))
        unit = np.broadcast_to(np.eye(own.shape[1], first.shape[2]), (*own.shape, first.shape[2]))
        first = np.concatenate([first[:, : regular.shape[1]], unit, first[:, regular.shape[1] :]], axis=1)
        second = self.receptance.factors(np.hstack([regular, self.moved]), own)
        return (
            np.hstack([regular, self.moved, self.poles]),
            first.transpose(0, 2, 1).copy(),
            second.transpose(0, 2, 1).copy(),
        )
