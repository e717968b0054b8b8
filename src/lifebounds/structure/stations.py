"""The cross-sections at which stress is taken, and their section forces by the statics of each element.

The part of an element before a station is in equilibrium under the forces at its start, the loads on that part
and the section forces. These act on the face that looks toward the member's end; moments follow the right hand.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from scipy import sparse

from lifebounds.arrays import FloatArray, IntArray, Sparse
from lifebounds.structure.elements import Elements, runs
from lifebounds.structure.model import Model
from lifebounds.structure.shapes import evaluate, integral
from lifebounds.structure.terms import Batch, MassBatch

#: The section forces, about and along the local axes. The first three cause normal stress, and the rest shear.
FORCES = ("N", "My", "Mz", "T", "Vy", "Vz")
#: The local direction of each, among forces along x, y, z and moments about x, y, z.
_DIRECTIONS = [0, 4, 5, 3, 1, 2]

#: From loads' numbers and stations' positions: the share of each load that lies before its station, and that
#: share's first moment about the station, in element lengths.
_Passed: TypeAlias = Callable[[IntArray, FloatArray], tuple[FloatArray, FloatArray]]


@dataclass(frozen=True, eq=False)
class Stations:
    """Stations in the order of their elements. Each has a stress *component* for each section force that it has."""

    elements: Elements
    element: IntArray
    #: A share of the element's length.
    position: FloatArray
    #: The number of the component for each of `FORCES`, or -1.
    component: IntArray  # (stations, 6)
    #: How many stations a load between the nodes reaches: all those of a beam, and none of another member.
    spans: IntArray  # (elements,)

    @property
    def member(self) -> IntArray:
        return self.elements.member[self.element]

    @property
    def along(self) -> FloatArray:
        """A share of the member's length."""
        return self.elements.along(self.element, self.position)

    def of_stiffness(self, batch: Batch) -> Sparse:
        """Section forces (components, terms) from a unit force in each stiffness term."""
        counts = np.bincount(self.element)[batch.elements]
        return self._forces(batch.elements, counts, -batch.local, np.zeros((len(counts), 6)), lambda _, at: (at, at))

    def of_mass(self, batch: MassBatch) -> Sparse:
        """Section forces (components, terms) from a unit force on each mass term, with the nodes held.

        The forces at an element's Gauss points stand for the polynomial load through them, not for point loads.
        """
        loads = np.tile(np.eye(6)[batch.direction], (len(batch.elements), 1))
        if batch.lumped:
            return self.of_loads(batch.elements, np.full(len(loads), float(batch.point)), loads, batch.local)
        load = np.eye(batch.points)[batch.point]
        load /= integral(load).sum()
        share, lever = integral(load), integral(load, 2)
        counts = self.spans[batch.elements]
        return self._forces(
            batch.elements, counts, batch.local, loads, lambda _, at: (evaluate(share, at), evaluate(lever, at))
        )

    def of_loads(self, element: IntArray, position: FloatArray, loads: FloatArray, nodal: FloatArray) -> Sparse:
        """Section forces (components, n) from local point `loads` (n, 6), with the nodes held.

        `nodal` (n, 12) are their consistent nodal loads. A load on an element's end belongs to the node.
        """

        def passed(load: IntArray, at: FloatArray) -> tuple[FloatArray, FloatArray]:
            before = 1.0 * ((position[load] < at) | (position[load] == 0))
            return before, before * (at - position[load])

        return self._forces(element, self.spans[element], nodal, loads, passed)

    def _forces(
        self, element: IntArray, counts: IntArray, nodal: FloatArray, loads: FloatArray, passed: _Passed
    ) -> Sparse:
        load, within = runs(counts)
        station = np.searchsorted(self.element, element)[load] + within
        at, length = self.position[station], self.elements.length[element[load]]
        share, lever = passed(load, at)
        start, loads = nodal[load, :6], loads[load]
        forces = start - share[:, None] * loads
        levered = length[:, None] * (at[:, None] * start[:, 1:3] - lever[:, None] * loads[:, 1:3])
        forces[:, 4] += levered[:, 1]
        forces[:, 5] -= levered[:, 0]
        forces, component = forces[:, _DIRECTIONS], self.component[station]
        pair, force = np.nonzero((component >= 0) & (forces != 0))
        entries = forces[pair, force], (component[pair, force], load[pair])
        return sparse.csc_array(entries, shape=(self.component.max() + 1, len(element)))


def lay_stations(model: Model, elements: Elements) -> Stations:
    """Section forces run on through a node inside a member, so it has one station; with a lumped mass on it, two."""
    parts, is_beam = model.stations[elements.member], model.is_beam[elements.member]
    counts = parts + ((elements.stations[:, 1] == 1) | model.is_lumped[elements.member])
    element, step = runs(counts)
    position = step / np.maximum(parts, 1)[element]

    present = np.zeros((len(element), 6), dtype=bool)
    present[:, 0] = True
    at_end = (position == 0) | (position == 1)
    carried = np.where(at_end[:, None], elements.carries[element, position.astype(np.intp)], is_beam[element, None])
    present[:, 1 : model.dimension] = carried[:, 1 : model.dimension]
    sheared = model.shear_stress[elements.member[element]]
    present[:, 3] = sheared & elements.carries[element, 0, 0]
    present[:, 7 - model.dimension :] = sheared[:, None]
    component = np.where(present, np.cumsum(present).reshape(present.shape) - 1, -1)
    return Stations(elements, element, position, component, counts * is_beam)
