"""Stress points, and how their stresses follow from the forces in the stiffness terms.

Each station (a truss member, or one end of a beam element) has up to three *components*: N/A, My/Wy and
Mz/Wz, in MPa. A point's stress is a fixed combination of the components of its station.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from lifebounds.arrays import FloatArray, IntArray, Sparse
from lifebounds.structure.elements import Elements
from lifebounds.structure.model import Model
from lifebounds.structure.terms import Batch, Property, end_slopes

#: Points around a round section. The worst fibre lies within 5.6° of one, which has 99.5 % of its bending.
RING_POINTS = 32
_MEGA = 1e6


@dataclass(frozen=True, eq=False)
class StressPoints:
    """All stress points, in the order of their members."""

    member: IntArray  # (points,)
    station: FloatArray  # (points,): the place along the member, from 0 to 1
    components: IntArray  # (points, 3)
    weights: FloatArray  # (points, 3): zero where the station lacks the component
    #: Section forces from the forces in the stiffness terms.
    signs: Sparse  # (components, stiffness terms)
    #: Fixed-end moments from forces on the mass terms, by which self-weight bends an element between nodes.
    fixed_end: Sparse  # (components, mass terms)
    #: Stress per unit section force: 1/A or 1/W, in MPa.
    recovery: FloatArray  # (components,)
    owner: IntArray  # (components,): the member
    follows: IntArray  # (components,): Property.A or Property.W
    plane: bool

    def of(self, members: IntArray) -> IntArray:
        """The points of some members."""
        return np.flatnonzero(np.isin(self.member, members))

    def leading(self, points: IntArray, values: FloatArray, most: int) -> IntArray:
        """Where in `points`, all those of one member, the `most` largest `values` lie.

        Of a ring only the local maxima count, since their neighbours tell nothing new.
        """
        peak = np.ones(len(points), dtype=bool)
        if len(points) >= RING_POINTS:
            _, station, counts = np.unique(self.components[points, 0], return_inverse=True, return_counts=True)
            on_ring = counts[station] == RING_POINTS
            rings = values[on_ring].reshape(-1, RING_POINTS)
            peak[on_ring] = ((rings >= np.roll(rings, 1, axis=1)) & (rings >= np.roll(rings, -1, axis=1))).ravel()
        order = np.argsort(-values, kind="stable")
        return order[peak[order]][:most]

    def describe(self, point: int) -> str:
        """Where a point lies, in words. In a plane, the sides are as seen from the start toward the end."""
        _, about_y, about_z = self.weights[point]
        if not (about_y or about_z):
            return "axial"
        station = float(self.station[point])
        along = {0.0: "start", 1.0: "end"}.get(station, f"{station:.0%} along")
        # A positive curvature shortens the fibre on the positive side.
        if self.plane:
            return f"{along}, {'right' if about_y > 0 else 'left'} side"
        return f"{along}, {np.degrees(np.arctan2(-about_y, -about_z)) % 360:.0f}° from local y"


def stress_points(
    model: Model, elements: Elements, stiffness: list[Batch], mass: list[Batch], counts: tuple[int, int]
) -> StressPoints:
    """Lay out the points; `counts` are the numbers of stiffness and mass terms, nodal ones included."""
    present = elements.carries.copy()
    present[:, :, 0] = True
    present[~present[:, :, 1:].any(axis=(1, 2)), 1, 0] = False
    number = np.where(present, np.cumsum(present).reshape(present.shape) - 1, -1)
    element, _, resultant = np.nonzero(present)
    owner = elements.member[element]
    moduli = np.column_stack([model.section_values(name) for name in ("area", "wy", "wz")])

    station_element, station_end = np.nonzero(present[:, :, 0])
    bends = present[station_element, station_end, 1:]
    is_round = model.section_values("round")[elements.member[station_element]] > 0
    station, weights = _fibres(bends @ [1, 2] + (bends.all(axis=1) & is_round))
    components = number[station_element, station_end][station]

    forces = [[] if batch.signs is None else [(batch.resultant, batch.signs)] for batch in stiffness]
    moments = [[(axis, batch.local @ end_slopes(axis).T * [1, -1]) for axis in (1, 2)] for batch in mass]
    return StressPoints(
        member=elements.member[station_element][station],
        station=elements.stations[station_element, station_end][station],
        components=np.where(components < 0, components[:, :1], components),
        weights=weights,
        signs=_scatter(number, stiffness, forces, counts[0]),
        fixed_end=_scatter(number, mass, moments, counts[1]),
        recovery=1 / (_MEGA * moduli[owner, resultant]),
        owner=owner,
        follows=np.where(resultant == 0, Property.A, Property.W),
        plane=model.dimension == 2,
    )


def _fibres(layout: IntArray) -> tuple[IntArray, FloatArray]:
    """Each point's station and weights. Layouts: axial, about y, about z, four corners, a ring."""
    angle = 2 * np.pi * np.arange(RING_POINTS) / RING_POINTS
    ring = np.column_stack([np.sin(angle), np.cos(angle)]).round(15)
    layouts: list[Any] = [[[0, 0]], [[1, 0], [-1, 0]], [[0, 1], [0, -1]], [[1, 1], [1, -1], [-1, 1], [-1, -1]], ring]
    sizes = np.array([len(fibres) for fibres in layouts])
    counts = sizes[layout]
    station = np.repeat(np.arange(len(layout)), counts)
    within = np.arange(len(station)) - (np.cumsum(counts) - counts)[station]
    fibres = np.vstack(layouts)[(np.cumsum(sizes) - sizes)[layout][station] + within]
    return station, np.column_stack([np.ones(len(station)), fibres])


def _scatter(number: IntArray, batches: list[Batch], entries: list[list[tuple[int, FloatArray]]], width: int) -> Sparse:
    """A matrix (components, terms) from each batch's values, per resultant, at the two ends."""
    rows, columns, values = [], [], []
    offset = 0
    for batch, per_resultant in zip(batches, entries, strict=True):
        for resultant, at_ends in per_resultant:
            component = number[batch.elements, :, resultant]
            term, end = np.nonzero((component >= 0) & (at_ends != 0))
            rows.append(component[term, end])
            columns.append(offset + term)
            values.append(at_ends[term, end])
        offset += len(batch.elements)
    index = np.concatenate(rows), np.concatenate(columns)
    return sparse.csr_array((np.concatenate(values), index), shape=(number.max() + 1, width))
