"""From a validated wind to its directions, its speeds and its forces."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from lifebounds import limits
from lifebounds.arrays import FloatArray, Sparse
from lifebounds.errors import Fault, Keys, bad_entry
from lifebounds.inputs.build.exposure import build_exposure
from lifebounds.inputs.build.placing import Pattern, Placing
from lifebounds.inputs.schema.wind import EUROCODE, WindSpec
from lifebounds.loads.atmosphere import EUROCODE_HEIGHT, Component
from lifebounds.loads.climate import Weibull, speed_bins
from lifebounds.loads.wind import WindSpectra
from lifebounds.loads.wind_forces import Exposure, WindForces


@dataclass(frozen=True, eq=False)
class Sector:
    """The wind toward one direction. Its mean force and its damping are those at a reference speed of 1 m/s."""

    degrees: float
    #: Whether it stands for the opposite wind too.
    both_ways: bool
    speeds: FloatArray
    #: The share of the time at each speed.
    shares: FloatArray
    #: The components of the gusts that load the structure.
    gusts: list[tuple[WindSpectra, Pattern]]
    mean: Pattern
    #: None unless aerodynamic damping is counted.
    damping: Sparse


def build_sectors(
    wind: WindSpec, level: float, placing: Placing, slopes: list[float], opposite_alike: bool, keys: Keys
) -> list[Sector]:
    """With `opposite_alike`, one sector serves two opposite winds.

    That is exact: their damping is the same, and the forces of each independent component differ only in sign.
    """
    structure = placing.structure
    vertical = structure.model.vertical
    exposure = build_exposure(wind, placing, keys)
    top = float(structure.elements.coordinates[:, vertical].max())
    _check_heights(wind, exposure, top, placing, keys)
    speeds, directions = _climate(wind, slopes, opposite_alike)
    if len(speeds) * len(directions) > limits.LOAD_STATES:
        message = f"The wind needs more than {limits.LOAD_STATES:,} pairs of a direction and a speed."
        raise bad_entry(keys, message, "Use fewer sectors, or sectors whose climates are more alike.")

    def placed(at_points: Sparse) -> Pattern:
        return Pattern(level * (exposure.nodal @ at_points), level * (exposure.fixed_end @ at_points))

    def gusts(forces: WindForces) -> Iterator[tuple[WindSpectra, Pattern]]:
        components: list[Component] = ["along", "lateral", "vertical"] if wind.cross_wind else ["along"]
        for each in filter(None, (forces.gusts(component, speeds) for component in components)):
            if (count := each.forces.shape[1]) > limits.WIND_POINTS:
                message = f"The wind acts at {count:,} points, and the limit is {limits.WIND_POINTS:,}."
                raise bad_entry(keys, message, "Gather its areas on fewer nodes.")
            if placing.feels(pattern := placed(each.forces)):
                yield each.spectra, pattern

    sectors = []
    for alike in directions:
        degrees = next(iter(alike))
        heading = np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees)), 0.0]).round(15)
        forces = WindForces(wind.build(top), exposure, heading, vertical, wind.aerodynamic_damping or wind.cross_wind)
        shares, mean = np.sum(list(alike.values()), axis=0), placed(sparse.csc_array(forces.mean()[:, None]))
        damping = forces.damping() if wind.aerodynamic_damping else None
        sectors.append(Sector(degrees, len(alike) > 1, speeds, shares, list(gusts(forces)), mean, damping))
    if not (wind.vortex or any(sector.gusts for sector in sectors)):
        message = "The wind loads nothing that can move."
        raise bad_entry(keys, message, "Give it free nodes, or members across it, above height 0.")
    at_nodes = any(spectra.spans.links.size for sector in sectors for spectra, _ in sector.gusts)
    if at_nodes and structure.model.automatic.any():
        message = (
            "So many beams are in the wind that its gusts are taken at their nodes. That can overstate the damage "
            "severalfold, even with `divisions: auto`."
        )
        fix = "If it matters, put the drag of minor members on 'nodes'."
        placing.warnings.append(Fault(message, fix, keys=(*keys, "members")))
    return sectors


def _check_heights(wind: WindSpec, exposure: Exposure, top: float, placing: Placing, keys: Keys) -> None:
    vertical = placing.structure.model.vertical
    exposed = exposure.element.ends[:, :, vertical]
    if np.any(exposed < -1e-9):
        message = f"The wind acts under the ground, which lies at {'xyz'[vertical]} = 0."
        raise bad_entry(keys, message, "Move the model up, or take those parts out of the wind.")
    if top <= 0:
        message = f"The whole structure lies on the ground: its height is {'xyz'[vertical]}."
        placing.warnings.append(Fault(message, "Stand it up, or raise it to its height.", keys=keys))
    if wind.profile.type == EUROCODE and np.any(exposed > EUROCODE_HEIGHT):
        message = f"The wind acts up to {exposed.max():.0f} m, and {EUROCODE} holds only up to {EUROCODE_HEIGHT:g} m."
        fix = "Its formulas are extrapolated: take a power profile and a spectrum from the site's data."
        placing.warnings.append(Fault(message, fix, keys=(*keys, "profile")))


def _climate(
    wind: WindSpec, slopes: list[float], opposite_alike: bool
) -> tuple[FloatArray, list[dict[float, FloatArray]]]:
    """The speeds; and for each set of directions that are alike, each one's share of the time at each speed."""
    sectors = wind.sectors
    given = [sector.weibull or wind.weibull for sector in sectors]
    if climates := [Weibull(each.shape, each.scale) for each in given if each]:
        speeds, width = speed_bins(climates, slopes)
        times = [width * climate.density(speeds) for climate in climates]
    else:
        speeds, times = np.array([wind.speed], dtype=float), [np.ones(1)] * len(sectors)

    total = sum(sector.share for sector in sectors)
    directions: dict[float, dict[float, FloatArray]] = defaultdict(lambda: defaultdict(lambda: 0 * speeds))
    for sector, time in zip(sectors, times, strict=True):
        line = round(sector.direction % (180 if opposite_alike else 360), 9)
        directions[line][sector.direction] += sector.share / total * time
    return speeds, list(directions.values())
