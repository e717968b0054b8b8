"""Element stiffness and mass as sums of rank-one terms c·v·vᵀ, built for all elements at once.

A stiffness term is one natural deformation of an element: stretch, twist, or one of two bends in each plane.
A mass term is the motion of one integration point in one direction. Properties change only the scalars c.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from lifebounds.arrays import BoolArray, FloatArray, IntArray
from lifebounds.gauss import gauss
from lifebounds.structure.elements import Elements
from lifebounds.structure.model import Model
from lifebounds.structure.shapes import Shapes

_ENDS = np.arange(2.0), np.full(2, 0.5)


class Property(IntEnum):
    """The products of a member's properties to which its terms, and the inverses of its stresses, are proportional."""

    EA = 0
    EIY = 1
    EIZ = 2
    GJ = 3
    GAY = 4
    GAZ = 5
    RHO_A = 6
    RHO_IY = 7
    RHO_IZ = 8
    RHO_POLAR = 9
    A = 10
    WY = 11
    WZ = 12
    WT = 13
    AVY = 14
    AVZ = 15
    LINE_MASS = 16


#: The field of `Section` in each `Property` but the last.
SECTION_FIELDS = (
    *("area", "iy", "iz", "j", "shear_y", "shear_z"),
    *("area", "iy", "iz", "polar"),
    *("area", "wy", "wz", "wt", "av_y", "av_z"),
)


@dataclass(frozen=True)
class Batch:
    """One term in each of some elements."""

    elements: IntArray
    local: FloatArray  # (elements, 12)
    follows: Property
    #: The mass; or for a stiffness term its compliance apart from shear.
    value: FloatArray
    shear_compliance: FloatArray


@dataclass(frozen=True)
class MassBatch(Batch):
    """The mass at one integration point of some elements."""

    #: The local direction in which it moves, from 0 to 5.
    direction: int
    #: Which point it is, of how many Gauss points; or of the two ends, if the mass is lumped.
    point: int
    points: int
    lumped: bool


def stiffness_terms(shapes: Shapes) -> Iterator[Batch]:
    for bar, follows in ((shapes.stretch, Property.EA), (shapes.twist, Property.GJ)):
        chosen = np.flatnonzero(bar.compliance)
        local = np.tile(bar.deformation, (len(chosen), 1))
        yield Batch(chosen, local, follows, bar.compliance[chosen], np.zeros(len(chosen)))
    for plane, follows in zip(shapes.planes, (Property.EIY, Property.EIZ), strict=False):
        for bend in range(2):
            chosen = np.flatnonzero(plane.exists[:, bend])
            local = plane.deformations(chosen)[:, bend]
            yield Batch(chosen, local, follows, plane.bending[chosen, bend], plane.shear[chosen, bend])


def mass_terms(model: Model, elements: Elements, shapes: Shapes) -> Iterator[MassBatch]:
    """Gauss points give a prismatic element's consistent matrix exactly; the two ends lump it."""
    density = model.material_values("density")[elements.member]
    line_mass, is_lumped = model.line_mass[elements.member], model.is_lumped[elements.member]

    def terms(where: BoolArray, follows: Property, direction: int, count: int) -> Iterator[MassBatch]:
        amount = line_mass if follows == Property.LINE_MASS else density
        for lumped, (positions, weights) in ((False, gauss(count)), (True, _ENDS)):
            chosen = np.flatnonzero(where & (amount > 0) & (is_lumped == lumped))
            if not chosen.size:
                continue
            masses = weights[:, None] * (amount * elements.length)[chosen]
            if follows != Property.LINE_MASS:
                along = elements.along(chosen, positions[:, None])
                masses *= model.values_at(SECTION_FIELDS[follows], elements.member[chosen], along)
            for point, (position, mass) in enumerate(zip(positions, masses, strict=True)):
                local = shapes.motion(chosen, np.full(len(chosen), position), direction)
                yield MassBatch(chosen, local, follows, mass, 0 * mass, direction, point, len(positions), lumped)

    for follows in (Property.RHO_A, Property.LINE_MASS):
        yield from terms(elements.length > 0, follows, 0, 2)
        for plane in shapes.planes:
            yield from terms(~plane.exists[:, 0], follows, 3 - plane.axis, 2)
            yield from terms(plane.exists[:, 0], follows, 3 - plane.axis, 4)
    yield from terms(elements.carries[:, 0, 0] & (not model.lumped), Property.RHO_POLAR, 3, 2)
    for plane, follows in zip(shapes.planes, (Property.RHO_IY, Property.RHO_IZ), strict=False):
        yield from terms(plane.shear[:, 0] > 0, follows, 3 + plane.axis, 3)
