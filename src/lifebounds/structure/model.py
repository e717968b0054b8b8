"""A truss or frame as its designer described it, held as arrays."""

from dataclasses import dataclass

import numpy as np

from lifebounds.arrays import BoolArray, FloatArray, IntArray
from lifebounds.structure.damping import DampingRule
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
    damping: DampingRule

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
