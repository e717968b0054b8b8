"""Cross-section properties, in SI units. A shape's height lies along local z and its width along local y.

Shear stresses are the nominal ones of beam theory: V Q / (I t) from a shear force, and from a torque
Saint-Venant's, without warping (for thin closed walls, Bredt's).
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

_ODD = range(1, 40, 2)


@dataclass(frozen=True)
class Section:
    """What the elements need of a cross-section; a property that is not known is zero.

    A plane model bends about local y, so its I and W are `iy` and `wy`.
    """

    area: float
    iy: float = 0.0
    iz: float = 0.0
    j: float = 0.0
    wy: float = 0.0
    wz: float = 0.0
    #: The torque over the largest shear stress that it causes.
    wt: float = 0.0
    #: Effective areas for the deflection by shear along local y and z.
    shear_y: float = 0.0
    shear_z: float = 0.0
    #: A shear force along local y or z over the largest shear stress that it causes.
    av_y: float = 0.0
    av_z: float = 0.0
    #: Whether stress points lie on a circle.
    round: bool = False
    #: The thickest plate, or the least dimension of a solid section, for the size effect.
    thickness: float = 0.0
    #: The largest breadth that the wind can meet square on; of a polygon, across its corners.
    width: float = 0.0
    #: The outside sizes along local y and z.
    breadth: float = 0.0
    depth: float = 0.0
    #: A key of `SHAPES`, or empty for a section given by its properties.
    shape: str = ""
    #: The lengths that `SHAPES` names for that shape, in its order.
    dimensions: tuple[float, ...] = ()
    #: Of a polygon; otherwise zero.
    sides: int = 0
    #: Properties that differ from the shape's own, each with its factor.
    factors: tuple[tuple[str, float], ...] = ()

    @property
    def polar(self) -> float:
        return self.iy + self.iz

    @property
    def diameter(self) -> float:
        """The outside diameter of a circular tube; zero for every other shape."""
        return self.dimensions[0] if self.shape == "tube" else 0.0

    @property
    def walls(self) -> tuple[float, ...]:
        """The thicknesses of a shape's plates; none for a solid section."""
        return self.dimensions[SHAPES[self.shape].outside :] if self.shape else ()

    def scaled(self, factors: dict[str, float]) -> "Section":
        """The same with some properties multiplied."""
        changed = {name: factor for name, factor in factors.items() if factor != 1}
        if not changed:
            return self
        known = dict(self.factors)
        known |= {name: known.get(name, 1.0) * factor for name, factor in changed.items()}
        values: dict[str, Any] = {name: getattr(self, name) * factor for name, factor in changed.items()}
        return replace(self, factors=tuple(known.items()), **values)

    def with_walls(self, factor: float) -> "Section":
        """The same with every plate `factor` times as thick, within the same outside dimensions."""
        outside = self.dimensions[: SHAPES[self.shape].outside]
        return self._resized([*outside, *(factor * wall for wall in self.walls)]).scaled(dict(self.factors))

    def toward(self, other: "Section", share: float) -> "Section":
        """The section at `share` of a taper from this one to `other`, whose dimensions vary linearly."""
        if share in (0, 1):
            return other if share else self
        dimensions = [a + share * (b - a) for a, b in zip(self.dimensions, other.dimensions, strict=True)]
        here, there = dict(self.factors), dict(other.factors)
        factors = {name: (1 - share) * here.get(name, 1.0) + share * there.get(name, 1.0) for name in here | there}
        return self._resized(dimensions).scaled(factors)

    def _resized(self, dimensions: list[float]) -> "Section":
        return SHAPES[self.shape].make(*dimensions, *([self.sides] if self.sides else []))


def _ring(shape: str, dimensions: tuple[float, ...], bore: float, shear_factor: float) -> Section:
    diameter = dimensions[0]
    area = math.pi / 4 * (diameter**2 - bore**2)
    inertia = math.pi / 64 * (diameter**4 - bore**4)
    modulus = 2 * inertia / diameter
    stressed = 12 * inertia * (diameter - bore) / (diameter**3 - bore**3)
    return Section(
        *(area, inertia, inertia, 2 * inertia, modulus, modulus, 2 * modulus),
        *(shear_factor * area, shear_factor * area, stressed, stressed),
        round=True,
        thickness=dimensions[-1],
        width=diameter,
        breadth=diameter,
        depth=diameter,
        shape=shape,
        dimensions=dimensions,
    )


def tube(diameter: float, thickness: float) -> Section:
    """A circular hollow section of outside `diameter`."""
    if 2 * thickness >= diameter:
        raise ValueError("The wall fills the tube. Make `thickness` less than half of `diameter`.")
    return _ring("tube", (diameter, thickness), diameter - 2 * thickness, shear_factor=0.5)


def solid_round(diameter: float) -> Section:
    """A round bar."""
    return _ring("round", (diameter,), 0.0, shear_factor=0.9)


def polygon_corners(sides: int) -> list[float]:
    """The angle of each corner, in radians from local y toward z. One flat faces local z."""
    return [math.pi / 2 + math.pi * (2 * corner + 1) / sides for corner in range(sides)]


def polygon(diameter: float, thickness: float, sides: int) -> Section:
    """A regular polygonal tube with sharp corners. `diameter` is across the flats, outside."""
    if 2 * thickness >= diameter:
        raise ValueError("The wall fills the polygon. Make `thickness` less than half of `diameter`.")
    outer, middle, inner = diameter / 2, (diameter - thickness) / 2, diameter / 2 - thickness
    tangent, radius = math.tan(math.pi / sides), outer / math.cos(math.pi / sides)
    area = sides * tangent * (outer**2 - inner**2)
    inertia = sides * tangent * (3 + tangent**2) / 12 * (outer**4 - inner**4)
    enclosed = sides * tangent * middle**2
    stressed = inertia / (middle**2 * (1 + tangent**2 / 2))
    angles = polygon_corners(sides)
    y, z = [radius * math.cos(angle) for angle in angles], [radius * math.sin(angle) for angle in angles]
    return Section(
        *(area, inertia, inertia, 2 * enclosed * thickness * middle),
        *(inertia / -min(z), inertia / max(y), 2 * enclosed * thickness),
        *(area / 2, area / 2, stressed, stressed),
        thickness=thickness,
        width=2 * radius * math.sin(math.pi * (sides // 2) / sides),
        breadth=2 * max(y),
        depth=max(z) - min(z),
        shape="polygon",
        dimensions=(diameter, thickness),
        sides=sides,
    )


def _cornered(
    shape: str,
    dimensions: tuple[float, ...],
    area: float,
    inertias: tuple[float, float],
    torsion: tuple[float, float],
    shear_areas: tuple[float, float, float, float],
) -> Section:
    """`torsion` is J and its modulus; `shear_areas` are those for deflection, then those for stress."""
    width, height, *walls = dimensions
    return Section(
        *(area, *inertias, torsion[0], 2 * inertias[0] / height, 2 * inertias[1] / width, torsion[1], *shear_areas),
        thickness=max(walls) if walls else min(width, height),
        width=max(width, height),
        breadth=width,
        depth=height,
        shape=shape,
        dimensions=dimensions,
    )


def rectangle_twist(aspect: float) -> tuple[float, float]:
    """The shear stress in the middle of a twisted rectangle's long and short sides, over G θ' times the short side."""
    angles = {n: min(n * math.pi * aspect / 2, 50.0) for n in _ODD}
    long = 1 - 8 / math.pi**2 * sum(1 / (n**2 * math.cosh(angle)) for n, angle in angles.items())
    catalan = 0.915965594177219
    short = catalan - sum((-1) ** (n // 2) * (1 - math.tanh(angle)) / n**2 for n, angle in angles.items())
    return long, 8 / math.pi**2 * short


def rectangle(width: float, height: float) -> Section:
    """A solid rectangle; J and its modulus are Saint-Venant's series."""
    area = width * height
    short, long = sorted((width, height))
    series = sum(math.tanh(n * math.pi * long / (2 * short)) / n**5 for n in _ODD)
    constant = long * short**3 / 3 * (1 - 192 / math.pi**5 * short / long * series)
    torsion = constant, constant / (short * rectangle_twist(long / short)[0])
    inertias = area * height**2 / 12, area * width**2 / 12
    shear_areas = 5 / 6 * area, 5 / 6 * area, 2 / 3 * area, 2 / 3 * area
    return _cornered("rectangle", (width, height), area, inertias, torsion, shear_areas)


def box(width: float, height: float, thickness: float) -> Section:
    """A rectangular hollow section with sharp corners; J is Bredt's."""
    inner_width, inner_height = width - 2 * thickness, height - 2 * thickness
    if min(inner_width, inner_height) <= 0:
        raise ValueError("The walls fill the box. Make `thickness` less than half of `width` and `height`.")
    mid_width, mid_height = width - thickness, height - thickness
    iy = (width * height**3 - inner_width * inner_height**3) / 12
    iz = (height * width**3 - inner_height * inner_width**3) / 12
    enclosed = mid_width * mid_height
    torsion = 2 * thickness * enclosed**2 / (mid_width + mid_height), 2 * thickness * enclosed
    area = width * height - inner_width * inner_height
    shear_areas = (
        2 * mid_width * thickness,
        2 * mid_height * thickness,
        16 * thickness * iz / (height * width**2 - inner_height * inner_width**2),
        16 * thickness * iy / (width * height**2 - inner_width * inner_height**2),
    )
    return _cornered("box", (width, height, thickness), area, (iy, iz), torsion, shear_areas)


def i_section(width: float, height: float, flange: float, web: float) -> Section:
    """A doubly symmetric I without fillets; `flange` and `web` are thicknesses. J ignores warping."""
    clear = height - 2 * flange
    if clear <= 0 or web >= width:
        raise ValueError("The plates fill the section. `flange` and `web` are their thicknesses.")
    iy = (width * height**3 - (width - web) * clear**3) / 12
    iz = (2 * flange * width**3 + clear * web**3) / 12
    constant = (2 * width * flange**3 + (height - flange) * web**3) / 3
    shear_areas = (
        5 / 3 * width * flange,
        (height - flange) * web,
        8 * iz / width**2,
        8 * web * iy / (width * height**2 - (width - web) * clear**2),
    )
    area, torsion = 2 * width * flange + clear * web, (constant, constant / max(flange, web))
    return _cornered("I", (width, height, flange, web), area, (iy, iz), torsion, shear_areas)


class Shape(NamedTuple):
    """A kind of section that is given by its dimensions."""

    make: Callable[..., Section]
    #: The names of its lengths: the outside ones, then the thicknesses of its plates.
    dimensions: tuple[str, ...]
    #: How many are outside ones.
    outside: int


SHAPES = {
    "tube": Shape(tube, ("diameter", "thickness"), 1),
    "round": Shape(solid_round, ("diameter",), 1),
    "polygon": Shape(polygon, ("diameter", "thickness"), 1),
    "box": Shape(box, ("width", "height", "thickness"), 2),
    "rectangle": Shape(rectangle, ("width", "height"), 2),
    "I": Shape(i_section, ("width", "height", "flange", "web"), 2),
}
