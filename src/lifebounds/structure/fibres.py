"""The places on a cross-section at which stress is taken, and how each section force acts there.

A fibre's normal stress is N/A + a My/Wy + b Mz/Wz, and its shear stress is c T/Wt + d Vy/Avy + e Vz/Avz.
Section forces act on the face that looks toward the member's end, and moments follow the right hand.
Shear stress is positive in the sense of a positive torque.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

from lifebounds.structure.sections import Section, polygon_corners, rectangle_twist

#: Points around a round section. The worst fibre lies within 5.6° of one, which has 99.5 % of its bending.
RING_POINTS = 32
_QUADRANTS = ((-1, -1), (1, -1), (-1, 1), (1, 1))


class Fibre(NamedTuple):
    """One place on a section."""

    name: str
    #: Its coordinates, as shares of those of the section's extreme fibres.
    y: float
    z: float
    #: Its shares of T/Wt, Vy/Avy and Vz/Avz.
    torque: float = 0.0
    shear_y: float = 0.0
    shear_z: float = 0.0

    @property
    def weights(self) -> tuple[float, ...]:
        """On the stresses of N, My, Mz, T, Vy and Vz."""
        return 1.0, self.z, -self.y, self.torque, self.shear_y, self.shear_z


def fibres(section: Section, about_y: bool, about_z: bool, shear: bool, plane: bool) -> list[Fibre]:
    """Where the damage can be greatest, given which bending moments exist and whether shear stress counts."""
    if not (about_y or about_z or shear):
        return [Fibre("axial", 0.0, 0.0)]
    outer, between = _OUTLINES["tube" if section.round else section.shape](section)
    if plane:
        return _in_plane(section, outer + between, shear)
    if shear:
        return outer + between
    if about_y and about_z:
        return outer
    if about_y:
        return [Fibre("side -z", 0.0, -1.0), Fibre("side +z", 0.0, max(fibre.z for fibre in outer))]
    return [Fibre("side -y", -1.0, 0.0), Fibre("side +y", 1.0, 0.0)]


def goes_round(section: Section) -> bool:
    """Whether the outer fibres follow one another closely around the section."""
    return section.round or section.sides > 4


def _in_plane(section: Section, outline: list[Fibre], shear: bool) -> list[Fibre]:
    """The two sides, as seen from the member's start toward its end, and the places of most shear."""

    def at(name: str, z: float) -> Fibre:
        return Fibre(name, 0.0, z, shear_z=max(abs(each.shear_z) for each in outline if abs(each.z - z) < 1e-9))

    found = [at("right side", -1.0), at("left side", max(fibre.z for fibre in outline))]
    if shear:
        found.append(Fibre("neutral axis", 0.0, 0.0, shear_z=1.0))
        if section.shape == "I":
            root = 1 - 2 * section.walls[0] / section.depth
            found += [at("web at the right flange", -root), at("web at the left flange", root)]
    return found


def _signed(sign: float, axis: str) -> str:
    return f"{'+' if sign > 0 else '-'}{axis}"


def _around(name: str, angle: float, reach: tuple[float, float], flow: float) -> Fibre:
    """A fibre on a ray from the centre, where shear forces cause `flow` of their peak stress around the wall."""
    y, z = round(math.cos(angle), 15), round(math.sin(angle), 15)
    degrees = round(math.degrees(angle)) % 360
    return Fibre(f"{name}{degrees}° from local y", reach[0] * y, reach[1] * z, 1.0, -flow * z, flow * y)


# Each outline gives the fibres of most normal stress, and then those that only shear stress can make the worst.
_Outline = tuple[list[Fibre], list[Fibre]]
_RING = [_around("", math.pi * (1 + 2 * step / RING_POINTS), (1.0, 1.0), 1.0) for step in range(RING_POINTS)]


def _polygon(section: Section) -> _Outline:
    half, angles = math.pi / section.sides, polygon_corners(section.sides)
    reach = 1 / max(map(math.cos, angles)), -1 / min(map(math.sin, angles))
    flat = reach[0] * math.cos(half), reach[1] * math.cos(half)
    flow = 1 / (math.cos(half) * (1 + math.tan(half) ** 2 / 2))
    corners = [_around("corner at ", angle, reach, flow) for angle in angles]
    return corners, [_around("flat at ", angle - half, flat, 1.0) for angle in angles]


def _corners(name: str, torque: float, flow_y: float, flow_z: float) -> list[Fibre]:
    return [
        Fibre(f"{name} {_signed(y, 'y')} {_signed(z, 'z')}", y, z, torque, -z * flow_y, y * flow_z)
        for y, z in _QUADRANTS
    ]


def _sides(torque_y: float, torque_z: float) -> list[Fibre]:
    """The middles of the sides that face local y and local z."""
    return [Fibre(f"middle of side {_signed(y, 'y')}", y, 0.0, torque_y, 0.0, y) for y in (-1, 1)] + [
        Fibre(f"middle of side {_signed(z, 'z')}", 0.0, z, torque_z, -z, 0.0) for z in (-1, 1)
    ]


def _box(section: Section) -> _Outline:
    width, height, wall = section.dimensions
    # First moments of area, times 8: of one flange, and of half the section for each direction of shear.
    flange = 4 * wall * (width - wall) * (height - wall)
    half_y = height * width**2 - (height - 2 * wall) * (width - 2 * wall) ** 2
    half_z = width * height**2 - (width - 2 * wall) * (height - 2 * wall) ** 2
    return _corners("corner", 1.0, flange / half_y, flange / half_z), _sides(1.0, 1.0)


def _rectangle(section: Section) -> _Outline:
    width, height = section.dimensions
    long, short = rectangle_twist(max(width / height, height / width))
    sides = _sides(1.0, short / long) if height > width else _sides(short / long, 1.0)
    return _corners("corner", 0.0, 0.0, 0.0), sides


def _i_section(section: Section) -> _Outline:
    width, height, flange, web = section.dimensions
    clear = height - 2 * flange
    in_flange, in_web = flange / max(flange, web), web / max(flange, web)
    at_root = 4 * width * flange * (height - flange) / (width * height**2 - (width - web) * clear**2)
    beside_web = at_root * web / (2 * flange)
    between = [Fibre(f"middle of web {_signed(y, 'y')}", y * web / width, 0.0, in_web, 0.0, y) for y in (-1, 1)]
    for y, z in _QUADRANTS:
        face, side = _signed(y, "y"), _signed(z, "z")
        between += [
            Fibre(f"web {face} at flange {side}", y * web / width, z * clear / height, in_web, 0.0, y * at_root),
            Fibre(f"flange {side} at web {face}", y * web / width, z, in_flange, -z, y * beside_web),
        ]
    return _corners("flange tip", in_flange, 0.0, 0.0), between


def _unknown(section: Section) -> _Outline:
    """Nothing says where the shear peaks, so each corner takes all of it."""
    return _corners("corner", 1.0, 1.0, 1.0), []


_OUTLINES: dict[str, Callable[[Section], _Outline]] = {
    "tube": lambda section: (_RING, []),
    "polygon": _polygon,
    "box": _box,
    "rectangle": _rectangle,
    "I": _i_section,
    "": _unknown,
}
