"""Cross-section properties, in SI units. A shape's height lies along local z and its width along local y."""

import math
from dataclasses import dataclass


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
    #: Effective areas for shear along local y and z.
    shear_y: float = 0.0
    shear_z: float = 0.0
    #: Whether stress points lie on a circle, in place of four corners.
    round: bool = False
    #: The outside diameter of a tube; zero for every other shape.
    diameter: float = 0.0
    #: The thickest plate, for the size effect.
    thickness: float = 0.0
    #: The breadth that the wind meets.
    width: float = 0.0


def _ring(diameter: float, bore: float, shear_factor: float) -> Section:
    area = math.pi / 4 * (diameter**2 - bore**2)
    inertia = math.pi / 64 * (diameter**4 - bore**4)
    modulus = 2 * inertia / diameter
    shear = shear_factor * area
    tube = {"diameter": diameter, "thickness": (diameter - bore) / 2} if bore else {}
    return Section(area, inertia, inertia, 2 * inertia, modulus, modulus, shear, shear, True, width=diameter, **tube)


def _cornered(
    width: float,
    height: float,
    area: float,
    inertias: tuple[float, float, float],
    shear_areas: tuple[float, float],
    thickness: float = 0.0,
) -> Section:
    moduli = 2 * inertias[0] / height, 2 * inertias[1] / width
    return Section(area, *inertias, *moduli, *shear_areas, thickness=thickness, width=max(width, height))


def tube(diameter: float, thickness: float) -> Section:
    """A circular hollow section of outside `diameter`."""
    if 2 * thickness >= diameter:
        raise ValueError("The wall fills the tube. Make `thickness` less than half of `diameter`.")
    return _ring(diameter, diameter - 2 * thickness, shear_factor=0.5)


def solid_round(diameter: float) -> Section:
    """A round bar."""
    return _ring(diameter, 0.0, shear_factor=0.9)


def rectangle(width: float, height: float) -> Section:
    """A solid rectangle; J is Saint-Venant's series."""
    area = width * height
    short, long = sorted((width, height))
    series = sum(math.tanh(n * math.pi * long / (2 * short)) / n**5 for n in range(1, 40, 2))
    torsion = long * short**3 / 3 * (1 - 192 / math.pi**5 * short / long * series)
    inertias = area * height**2 / 12, area * width**2 / 12, torsion
    return _cornered(width, height, area, inertias, (5 / 6 * area, 5 / 6 * area))


def box(width: float, height: float, thickness: float) -> Section:
    """A rectangular hollow section with sharp corners; J is Bredt's."""
    inner_width, inner_height = width - 2 * thickness, height - 2 * thickness
    if min(inner_width, inner_height) <= 0:
        raise ValueError("The walls fill the box. Make `thickness` less than half of `width` and `height`.")
    mid_width, mid_height = width - thickness, height - thickness
    inertias = (
        (width * height**3 - inner_width * inner_height**3) / 12,
        (height * width**3 - inner_height * inner_width**3) / 12,
        2 * thickness * (mid_width * mid_height) ** 2 / (mid_width + mid_height),
    )
    area = width * height - inner_width * inner_height
    shear_areas = 2 * mid_width * thickness, 2 * mid_height * thickness
    return _cornered(width, height, area, inertias, shear_areas, thickness)


def i_section(width: float, height: float, flange: float, web: float) -> Section:
    """A doubly symmetric I without fillets; `flange` and `web` are thicknesses. J ignores warping."""
    clear = height - 2 * flange
    if clear <= 0 or web >= width:
        raise ValueError("The plates fill the section. `flange` and `web` are their thicknesses.")
    inertias = (
        (width * height**3 - (width - web) * clear**3) / 12,
        (2 * flange * width**3 + clear * web**3) / 12,
        (2 * width * flange**3 + (height - flange) * web**3) / 3,
    )
    shear_areas = 5 / 3 * width * flange, (height - flange) * web
    return _cornered(width, height, 2 * width * flange + clear * web, inertias, shear_areas, max(flange, web))
