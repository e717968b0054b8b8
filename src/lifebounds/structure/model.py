"""A truss or frame as its designer described it, held as arrays."""

from dataclasses import dataclass

import numpy as np

from lifebounds.arrays import BoolArray, FloatArray, IntArray
from lifebounds.structure.sections import Section

DIRECTIONS = ("x", "y", "z", "rx", "ry", "rz")
#: Which of the six directions exist in a model of each dimension.
ACTIVE = {2: (0, 1, 5), 3: (0, 1, 2, 3, 4, 5)}


@dataclass(frozen=True)
class Material:
    elasticity: float
    density: float
    poisson: float

    @property
    def shear_modulus(self) -> float:
        return self.elasticity / (2 * (1 + self.poisson))


@dataclass(frozen=True)
class Rayleigh:
    """Damping C = a0 M + a1 K."""

    a0: float
    a1: float

    def ratio(self, omega: FloatArray) -> FloatArray:
        """The share of critical damping in a mode of angular frequency `omega`."""
        return self.a0 / (2 * omega) + self.a1 * omega / 2


@dataclass(frozen=True)
class ModalRatio:
    """Rayleigh damping, given as the ratio that two modes (numbered from 1) of the nominal model have."""

    ratio: float
    modes: tuple[int, int]

    def constants(self, omega: FloatArray) -> Rayleigh:
        first, second = (float(omega[mode - 1]) for mode in self.modes)
        return Rayleigh(2 * self.ratio * first * second / (first + second), 2 * self.ratio / (first + second))


@dataclass(frozen=True, eq=False)
class Model:
    """Nodes and members. A plane model lies in z = 0, so arrays always have three or six components."""

    dimension: int
    node_ids: tuple[str, ...]
    coordinates: FloatArray  # (nodes, 3)
    fixed: BoolArray  # (nodes, 6)
    springs: FloatArray  # (nodes, 6), to the ground
    masses: FloatArray  # (nodes,)
    member_ids: tuple[str, ...]
    ends: IntArray  # (members, 2)
    sections: tuple[Section, ...]
    materials: tuple[Material, ...]
    is_beam: BoolArray
    timoshenko: BoolArray
    divisions: IntArray
    up: FloatArray  # (members, 3); zero for the default
    releases: BoolArray  # (members, 2 ends, local rx ry rz)
    lumped: bool
    damping: Rayleigh | ModalRatio

    @property
    def vertical(self) -> int:
        """The axis along which height is measured."""
        return self.dimension - 1

    def section_values(self, name: str) -> FloatArray:
        """One field of `Section`, for every member."""
        return np.array([getattr(section, name) for section in self.sections], dtype=float)

    def material_values(self, name: str) -> FloatArray:
        """One field of `Material`, for every member."""
        return np.array([getattr(material, name) for material in self.materials], dtype=float)
