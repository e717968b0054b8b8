"""One structure's flexibility, as its modes and a static residual for those that a reduced model leaves out.

    H(s) = Σ_j φ_j φ_jᵀ / (1 + c_j s + μ_j s²) + r R + r σ R M R,    R = K⁻¹ − Φ Φᵀ.

The scalars c, r and σ are the damping's to give; without damping r = 1 and σ = ω².
"""

from dataclasses import dataclass

from lifebounds.arrays import FloatArray, Sparse
from lifebounds.dynamics.modes import Modes, Solve
from lifebounds.structure.assembly import Coefficients


@dataclass(frozen=True, eq=False)
class Expansion:
    """The modes, and for a reduced model the means to apply the residuals."""

    coefficients: Coefficients
    modes: Modes
    solve: Solve | None = None
    mass: Sparse = None

    @property
    def reduced(self) -> bool:
        return self.solve is not None

    def static(self, forces: FloatArray) -> FloatArray:
        """K⁻¹ forces."""
        shapes = self.modes.shapes
        return shapes @ (shapes.T @ forces) if self.solve is None else self.solve(forces)

    def residual(self, forces: FloatArray) -> FloatArray:
        """R forces."""
        return self.static(forces) - self.modes.shapes @ (self.modes.shapes.T @ forces)

    def residuals(self, forces: FloatArray, inertial: FloatArray | float = 0.0) -> list[FloatArray]:
        """The displacements that go with r and with r σ, under forces + σ inertial; none if all modes are kept."""
        if not self.reduced:
            return []
        first = self.residual(forces)
        return [first, self.residual(self.mass @ first + inertial)]
