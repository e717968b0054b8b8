"""Element stiffness and mass as sums of rank-one terms c·v·vᵀ, built for all elements at once.

A stiffness term is one natural deformation of an element: stretch, twist, or one of two bends in each plane.
A mass term is the motion of one integration point in one direction. Properties change only the scalars c.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from lifebounds.arrays import BoolArray, FloatArray, IntArray
from lifebounds.structure.elements import Elements
from lifebounds.structure.model import Model

_UNIT = np.eye(12)


class Property(IntEnum):
    """The products of a member's properties to which its terms are proportional."""

    EA = 0
    EI = 1
    GJ = 2
    GAS = 3
    RHO_A = 4
    RHO_I = 5
    A = 6
    W = 7


@dataclass(frozen=True)
class Batch:
    """One term in each of some elements."""

    elements: IntArray
    local: FloatArray  # (elements, 12)
    follows: Property
    #: The mass; or for a stiffness term its compliance apart from shear.
    value: FloatArray
    shear_compliance: FloatArray
    #: The section force that a stiffness term feeds (0 axial, 1 My, 2 Mz), and its sign at each end.
    resultant: int = 0
    signs: FloatArray | None = None


def _batch(
    where: BoolArray,
    local: FloatArray,
    follows: Property,
    value: FloatArray,
    shear_compliance: FloatArray | float = 0.0,
    resultant: int = 0,
    signs: FloatArray | None = None,
) -> Batch:
    chosen = np.flatnonzero(where)

    def pick(values: FloatArray | float, *trailing: int) -> FloatArray:
        return np.broadcast_to(values, (len(where), *trailing))[chosen]

    ends = None if signs is None else pick(signs, 2)
    return Batch(chosen, pick(local, 12), follows, value[chosen], pick(shear_compliance), resultant, ends)


def end_slopes(axis: int) -> FloatArray:
    """The slope at each end, over the local freedoms, for bending about local y (1) or z (2)."""
    return (-1.0 if axis == 1 else 1.0) * _UNIT[[3 + axis, 9 + axis]]


class _Plane:
    """Bending about one local axis, with released ends condensed out."""

    def __init__(self, model: Model, elements: Elements, axis: int) -> None:
        member = elements.member
        self.axis = axis
        self.length = elements.length[:, None]
        self.held = elements.carries[:, :, axis]
        self.bends = self.held[:, 0] | self.held[:, 1]
        self.sheared = self.bends & model.timoshenko[member]
        self.inertia = model.section_values("iy" if axis == 1 else "iz")[member]
        shear_area = model.section_values("shear_z" if axis == 1 else "shear_y")
        self.bending = _ratio(elements.length, model.material_values("elasticity")[member] * self.inertia)
        shear_rigidity = (model.material_values("shear_modulus") * shear_area)[member]
        self.shear = _ratio(self.sheared / elements.length, shear_rigidity)
        self.phi = _ratio(12 * self.shear, self.bending)[:, None]

        self.deflections = _UNIT[[3 - axis, 9 - axis]]
        self.chord = (self.deflections[1] - self.deflections[0]) / self.length
        start, end = (self.held[:, [i]] * (slope - self.chord) for i, slope in enumerate(end_slopes(axis)))
        self.only = start + end
        # A released end turns until its moment vanishes: by -1/2 of the held end, without shear.
        carry_over = (self.phi - 2) / (self.phi + 4)
        self.start = start + ~self.held[:, [0]] * carry_over * end
        self.end = end + ~self.held[:, [1]] * carry_over * start

    def stiffness(self) -> Iterator[Batch]:
        """The S-shaped bend (with a hinge, the one bend left), then the uniform bend."""
        both = self.held[:, 0] & self.held[:, 1]
        shear = np.where(both, 4, 1) * self.shear
        signs = self.held * np.array([-1.0, 1.0])
        yield _batch(self.bends, self.only, Property.EI, self.bending / 3, shear, self.axis, signs)
        yield _batch(both, self.end - self.start, Property.EI, self.bending, 0.0, self.axis, np.ones(2))

    def deflection(self, at: float) -> FloatArray:
        sway = (self.start + self.end) * (1 - 2 * at) / (1 + self.phi)
        line = (1 - at) * self.deflections[0] + at * self.deflections[1]
        return line + self.length * at * (1 - at) / 2 * (self.start - self.end + sway)

    def rotation(self, at: float) -> FloatArray:
        sway = 3 * at * (1 - at) * (self.start + self.end) / (1 + self.phi)
        return self.chord + (1 - at) * self.start + at * self.end - sway


def _ratio(top: FloatArray, bottom: FloatArray) -> FloatArray:
    return np.divide(top, bottom, out=np.zeros_like(bottom), where=bottom > 0)


def element_terms(model: Model, elements: Elements) -> tuple[list[Batch], list[Batch]]:
    """The stiffness terms and the mass terms of all elements."""
    planes = [_Plane(model, elements, axis) for axis in range(1, model.dimension)]
    return list(_stiffness(model, elements, planes)), list(_mass(model, elements, planes))


def _stiffness(model: Model, elements: Elements, planes: list[_Plane]) -> Iterator[Batch]:
    member, length = elements.member, elements.length
    axial = (model.material_values("elasticity") * model.section_values("area"))[member]
    torsional = (model.material_values("shear_modulus") * model.section_values("j"))[member]
    yield _batch(axial > 0, _UNIT[6] - _UNIT[0], Property.EA, length / axial, signs=np.ones(2))
    yield _batch(elements.carries[:, 0, 0], _UNIT[9] - _UNIT[3], Property.GJ, _ratio(length, torsional))
    for plane in planes:
        yield from plane.stiffness()


def _mass(model: Model, elements: Elements, planes: list[_Plane]) -> Iterator[Batch]:
    per_area = model.material_values("density")[elements.member] * elements.length
    mass = per_area * model.section_values("area")[elements.member]
    heavy = mass > 0

    def rule(count: int) -> Iterator[tuple[float, float]]:
        """Gauss points, which give the consistent matrix exactly; or the two ends, which lump it."""
        points, weights = ([-1, 1], [1, 1]) if model.lumped else np.polynomial.legendre.leggauss(count)
        return (((point + 1) / 2, weight / 2) for point, weight in zip(points, weights, strict=True))

    twists = heavy & elements.carries[:, 0, 0] & (not model.lumped)
    polar = per_area * sum(plane.inertia for plane in planes)
    for at, weight in rule(2):
        yield _batch(heavy, (1 - at) * _UNIT[0] + at * _UNIT[6], Property.RHO_A, weight * mass)
        yield _batch(twists, (1 - at) * _UNIT[3] + at * _UNIT[9], Property.RHO_I, weight * polar)
    for plane in planes:
        for where, count in ((~plane.bends, 2), (plane.bends, 4)):
            for at, weight in rule(count):
                yield _batch(heavy & where, plane.deflection(at), Property.RHO_A, weight * mass)
        for at, weight in rule(3):
            rotary = weight * per_area * plane.inertia
            yield _batch(heavy & plane.sheared, plane.rotation(at), Property.RHO_I, rotary)
