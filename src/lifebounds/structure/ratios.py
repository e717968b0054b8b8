"""Properties of members, nodal masses and springs over their nominal values, as functions of the parameters.

Every property is a product of *drivers*: 1 + x for most parameters, and for a wall thickness the ratio of a
section's property to its nominal value. So the logarithms of properties are linear in those of the drivers.
"""

import numpy as np
from scipy import sparse

from lifebounds.arrays import FloatArray, IntArray, Sparse
from lifebounds.structure.intervals import Parameter
from lifebounds.structure.model import Model
from lifebounds.structure.terms import Property
from lifebounds.structure.walls import fit_walls

#: In place of a member's number: a nodal mass, a spring, and a property that never changes.
NODAL_MASS, SPRING, CONSTANT = -1, -2, -3

#: The properties of a member that each kind of parameter multiplies.
_SCALED = {
    "A": (Property.EA, Property.RHO_A, Property.A, Property.AVY, Property.AVZ),
    "E": (Property.EA, Property.EIY, Property.EIZ, Property.GJ, Property.GAY, Property.GAZ),
    "I": (Property.EIY, Property.EIZ, Property.RHO_IY, Property.RHO_IZ, Property.RHO_POLAR, Property.WY, Property.WZ),
    "line_mass": (Property.LINE_MASS,),
}


class Ratios:
    """Some properties, each named by a member, a `Property` and a share of the member's length.

    For a `NODAL_MASS` or a `SPRING`, 6 × node + direction takes the place of the `Property`.
    """

    def __init__(
        self, model: Model, parameters: tuple[Parameter, ...], member: IntArray, follows: IntArray, along: FloatArray
    ) -> None:
        self._model, count = model, len(parameters)
        wall = np.full(len(model.member_ids) - CONSTANT, -1)
        for number, each in enumerate(parameters):
            if each.kind == "thickness":
                wall[list(each.targets)] = number
        walled = np.flatnonzero((wall[member] >= 0) & (follows != Property.LINE_MASS))
        limits = np.reshape([(each.low, each.high) for each in parameters], (count, 2)).T
        sections = model.sections_at(member[walled], along[walled])
        self._walls, driver = fit_walls(sections, follows[walled], wall[member[walled]], *limits)

        of_walls = sparse.csr_array((np.ones(len(walled)), (walled, driver)), (len(member), len(self._walls.owner)))
        self._drivers = sparse.hstack([self._table(parameters)[self._slot(member, follows)], of_walls], format="csr")
        self._drivers_transposed = self._drivers.T
        owner = np.concatenate([np.arange(count), self._walls.owner])
        self._owners = sparse.eye_array(count, format="csr")[owner].T
        #: Whether some parameter changes each property.
        self.moved = np.diff(self._drivers.indptr) > 0

    def _slot(self, member: IntArray, follows: IntArray) -> IntArray:
        """Rows of `_table`: an empty one, the springs, the nodal masses, then each member's properties."""
        freedoms = self._model.springs.size
        first = np.where(member >= 0, 2 * freedoms + len(Property) * member, freedoms * (member == NODAL_MASS))
        return np.where(member == CONSTANT, 0, 1 + first + follows)

    def _table(self, parameters: tuple[Parameter, ...]) -> Sparse:
        """Which properties each parameter multiplies by 1 + x."""
        entries: list[tuple[int, int, int]] = []
        for driver, each in enumerate(parameters):
            if each.kind in ("mass", "spring"):
                nodal = NODAL_MASS if each.kind == "mass" else SPRING
                entries += [(nodal, 6 * node + i, driver) for node in each.targets for i in each.directions]
            entries += [(member, i, driver) for i in _SCALED.get(each.kind, ()) for member in each.targets]
        member, follows, drivers = np.array(entries, dtype=np.intp).reshape(-1, 3).T
        shape = 1 + 2 * self._model.springs.size + len(Property) * len(self._model.member_ids), len(parameters)
        return sparse.csr_array((np.ones(len(drivers)), (self._slot(member, follows), drivers)), shape=shape)

    def at(self, x: FloatArray) -> FloatArray:
        logarithms = np.log1p(x)
        if self._walls.owner.size:
            logarithms = np.concatenate([logarithms, self._walls.logarithms(x)])
        return np.exp(self._drivers @ logarithms)

    def _driver_slopes(self, x: FloatArray) -> FloatArray:
        """d log(driver) / d x of its own parameter."""
        return np.concatenate([1 / (1 + x), self._walls.slopes(x)]) if self._walls.owner.size else 1 / (1 + x)

    def log_slopes(self, x: FloatArray) -> Sparse:
        """The derivatives (properties, parameters) of the ratios' logarithms."""
        return ((self._drivers * self._driver_slopes(x)) @ self._owners.T).tocsr()

    def pull_back(self, x: FloatArray, in_logarithms: FloatArray) -> FloatArray:
        """Gradients (parameters, n) from gradients (properties, n) in the ratios' logarithms."""
        return self._owners @ (self._driver_slopes(x)[:, None] * (self._drivers_transposed @ in_logarithms))
