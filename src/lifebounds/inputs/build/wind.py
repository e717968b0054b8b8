"""From a validated wind to its directions, its speeds and its forces."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from lifebounds import limits
from lifebounds.arrays import FloatArray, Sparse
from lifebounds.errors import Fault, Keys, bad_entry
from lifebounds.inputs.build.placing import Placing
from lifebounds.inputs.schema.wind import EUROCODE, SectorSpec, WindSpec
from lifebounds.loads.atmosphere import EUROCODE_HEIGHT
from lifebounds.loads.climate import Weibull, speed_bins
from lifebounds.loads.wind import Buffeting, buffeting
from lifebounds.loads.wind_drag import area_drag, normal_drag, projected_drag


@dataclass(frozen=True, eq=False)
class Sector:
    """The wind toward one direction."""

    degrees: float
    #: Whether it stands for the opposite wind too.
    both_ways: bool
    speeds: FloatArray
    #: The share of the time at each speed.
    shares: FloatArray
    #: None where it meets nothing.
    forces: Buffeting | None
    #: The aerodynamic damping at a reference speed of 1 m/s, if it is counted.
    damping: Sparse


def build_sectors(
    wind: WindSpec, level: float, placing: Placing, slopes: list[float], opposite_alike: bool, keys: Keys
) -> list[Sector]:
    """With `opposite_alike`, one sector serves two opposite winds: their varying stress is the same."""
    structure = placing.structure
    elements, vertical = structure.elements, structure.model.vertical
    at_nodes, along = _drag(wind, placing, keys)
    height = elements.coordinates[:, vertical]
    exposed = height[at_nodes + placing.lump(along) > 0]
    if np.any(exposed < -1e-9):
        message = f"The wind acts under the ground, which lies at {'xyz'[vertical]} = 0."
        raise bad_entry(keys, message, "Move the model up, or take those parts out of the wind.")

    if height.max() <= 0:
        message = f"The whole structure lies on the ground: its height is {'xyz'[vertical]}."
        placing.warnings.append(Fault(message, "Stand it up, or raise it to its height.", keys=keys))

    if wind.profile.type == EUROCODE and np.any(exposed > EUROCODE_HEIGHT):
        message = f"The wind acts up to {exposed.max():.0f} m, and {EUROCODE} holds only up to {EUROCODE_HEIGHT:g} m."
        fix = "Its formulas are extrapolated: take a power profile and a spectrum from the site's data."
        placing.warnings.append(Fault(message, fix, keys=(*keys, "profile")))

    atmosphere = wind.build(float(height.max()))
    speeds, directions = _climate(wind, slopes, opposite_alike)
    if len(speeds) * len(directions) > limits.LOAD_STATES:
        message = f"The wind needs more than {limits.LOAD_STATES:,} pairs of a direction and a speed."
        raise bad_entry(keys, message, "Use fewer sectors, or sectors whose climates are more alike.")
    sectors = []
    for alike in directions:
        degrees = next(iter(alike))
        heading = np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees)), 0.0]).round(15)
        per_length = (normal_drag if wind.aerodynamic_damping else projected_drag)(heading, elements.axes[:, 0])
        drag = at_nodes[:, None, None] * area_drag(heading)
        np.add.at(drag, elements.nodes, ((along * elements.length / 2)[:, None, None] * per_length)[:, None])
        forces = buffeting(atmosphere, elements.coordinates, level * drag, heading, vertical, speeds)
        damping = None
        if wind.aerodynamic_damping:
            blocks = np.zeros((len(drag), 6, 6))
            blocks[:, :3, :3] = wind.air_density * atmosphere.profile.speed(height.clip(0))[:, None, None] * drag
            damping = sparse.bsr_array((blocks, np.arange(len(drag)), np.arange(len(drag) + 1))).tocsr()
            damping.eliminate_zeros()
        shares = np.sum(list(alike.values()), axis=0)
        sectors.append(Sector(degrees, len(alike) > 1, speeds, shares, forces, damping))
    if not any(each.forces and (structure.freedoms.T @ each.forces.patterns).count_nonzero() for each in sectors):
        message = "The wind loads nothing that can move."
        raise bad_entry(keys, message, "Give it free nodes, or members across it, above height 0.")
    return sectors


def _drag(wind: WindSpec, placing: Placing, keys: Keys) -> tuple[FloatArray, FloatArray]:
    """Cd · area at each node, and Cd · width along each element."""
    model = placing.structure.model
    at_nodes, along = np.zeros(placing.node_count), np.zeros(len(model.member_ids))
    for name, panel in wind.nodes.items():
        at_nodes[placing.nodes.expand([name])] += panel.drag * panel.area
    widths = model.section_values("width")
    for member, bar in placing.members.most_specific(wind.members, (*keys, "members")).items():
        if not (bar.width or widths[member]):
            message = f"The section of member {model.member_ids[member]} has no width."
            raise bad_entry((*keys, "members"), message, "Add 'width' here, or to the section.")
        along[member] = bar.drag * (bar.width or widths[member])
    placing.warn_undivided(np.flatnonzero(along).tolist(), (*keys, "members"))
    return at_nodes, along[placing.structure.elements.member]


def _climate(
    wind: WindSpec, slopes: list[float], opposite_alike: bool
) -> tuple[FloatArray, list[dict[float, FloatArray]]]:
    """The speeds; and for each set of directions that are alike, each one's share of the time at each speed."""
    sectors = [sector for sector in wind.rose if sector.share]
    sectors = sectors or [SectorSpec.model_construct(direction=wind.direction, share=1.0)]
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
