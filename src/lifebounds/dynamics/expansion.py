"""The receptance of one structure as a sum of fixed real operators times scalar functions of frequency.

With Rayleigh damping the dynamic stiffness is Z = p K + q M, p = 1 + iω a1 and q = iω a0 − ω². So

    H(ω) = Σ_j φ_j φ_jᵀ / (p + q μ_j) + Σ_r R_r (−q/p)^r / p,    R = K⁻¹ − Φ Φᵀ,    R_r = (R M)^r R.

The second sum stands for the modes that a reduced model leaves out; its first term is the static residual.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lifebounds.arrays import ComplexArray, FloatArray, Sparse
from lifebounds.dynamics.modes import Modes, Solve
from lifebounds.structure.assembly import Coefficients
from lifebounds.structure.damping import Rayleigh

RESIDUAL_TERMS = 2


@dataclass(frozen=True, eq=False)
class Expansion:
    """The real operators: the modes, and for a reduced model the means to apply the residuals."""

    coefficients: Coefficients
    modes: Modes
    solve: Solve | None = None
    mass: Sparse = None

    @property
    def residual_terms(self) -> int:
        return 0 if self.solve is None else RESIDUAL_TERMS

    def static(self, forces: FloatArray) -> FloatArray:
        """K⁻¹ forces."""
        shapes = self.modes.shapes
        return shapes @ (shapes.T @ forces) if self.solve is None else self.solve(forces)

    def residual(self, forces: FloatArray) -> FloatArray:
        """R forces."""
        return self.static(forces) - self.modes.shapes @ (self.modes.shapes.T @ forces)

    def residuals(self, forces: FloatArray) -> list[FloatArray]:
        """R_r forces, for each r."""
        found: list[FloatArray] = []
        for _ in range(self.residual_terms):
            found.append(self.residual(self.mass @ found[-1] if found else forces))
        return found


@dataclass(frozen=True, eq=False)
class Factors:
    """The scalar functions that go with an expansion, at angular frequencies `omega`."""

    expansion: Expansion
    omega: FloatArray
    damping: Rayleigh

    @cached_property
    def p(self) -> ComplexArray:
        return 1 + 1j * self.damping.a1 * self.omega

    @cached_property
    def q(self) -> ComplexArray:
        return self.omega * (1j * self.damping.a0 - self.omega)

    @cached_property
    def all(self) -> ComplexArray:
        """(frequencies, modes + residual terms)."""
        p, q = self.p[:, None], self.q[:, None]
        modal = np.reciprocal(p + q * self.expansion.modes.mu)
        if not self.expansion.residual_terms:
            return modal
        return np.hstack([modal, (-q / p) ** np.arange(RESIDUAL_TERMS) / p])

    @property
    def modal(self) -> ComplexArray:
        return self.all[:, : len(self.expansion.modes.mu)]

    @property
    def residual(self) -> ComplexArray:
        return self.all[:, len(self.expansion.modes.mu) :]

    def damping_slope(self) -> ComplexArray:
        """The derivative of `all` in the logarithm of the damping."""
        p, q = self.p[:, None], self.q[:, None]
        dp, dq = 1j * p.imag, 1j * q.imag
        order = np.arange(self.expansion.residual_terms)
        modal = -(self.modal**2) * (dp + dq * self.expansion.modes.mu)
        return np.hstack([modal, self.residual * (order * dq / q - (order + 1) * dp / p)])
