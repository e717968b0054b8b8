"""Uncertain parameters, and the coefficients of the rank-one terms as functions of them.

A vector `x` holds the relative change of every parameter; x = 0 is the nominal structure.
"""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from scipy import sparse

from lifebounds.arrays import FloatArray, IntArray, Sparse
from lifebounds.structure.assembly import Coefficients, Structure
from lifebounds.structure.terms import Property

Kind: TypeAlias = Literal["A", "E", "I", "thickness", "mass", "damping", "load", "scf", "strength"]

#: The properties that each kind of parameter multiplies.
_SCALED = {
    "A": (Property.EA, Property.RHO_A, Property.A),
    "E": (Property.EA, Property.EI, Property.GJ, Property.GAS),
    "I": (Property.EI, Property.RHO_I, Property.W),
}
_WITH_TUBE_AREA = (Property.EA, Property.GAS, Property.RHO_A, Property.A)
_WITH_TUBE_INERTIA = (Property.EI, Property.GJ, Property.RHO_I, Property.W)


@dataclass(frozen=True)
class Parameter:
    """One quantity known only within limits, as relative changes with low <= 0 <= high."""

    name: str
    kind: Kind
    #: The members that it acts on; for `mass` the nodes; for `damping` and `load` none.
    targets: tuple[int, ...]
    low: float
    high: float


@dataclass(frozen=True, eq=False)
class RankOne:
    """Pairs of a term and a parameter that moves it."""

    term: IntArray
    parameter: IntArray
    #: The derivative of the term's stiffness or mass.
    slope: FloatArray
    #: The derivative of (stiffness × recovery) over recovery: how the stress changes at a fixed strain.
    output_slope: FloatArray


def tube_ratios(slenderness: FloatArray, x: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Area and inertia over their nominal values when a wall, `slenderness` = t/D, changes by x at fixed D."""
    bore, nominal_bore = 1 - 2 * slenderness * (1 + x), 1 - 2 * slenderness
    return (1 - bore**2) / (1 - nominal_bore**2), (1 - bore**4) / (1 - nominal_bore**4)


class Variation:
    """A structure's coefficients at any x, and their derivatives.

    Every property is a product of *drivers*: 1 + x for most parameters, and a tube's area and inertia
    ratios for a wall thickness. So the logarithms of properties are linear in those of the drivers.
    """

    def __init__(self, structure: Structure, parameters: tuple[Parameter, ...]) -> None:
        self.structure = structure
        self.parameters = parameters
        self.low = np.array([parameter.low for parameter in parameters], dtype=float)
        self.high = np.array([parameter.high for parameter in parameters], dtype=float)

        model, count = structure.model, len(parameters)
        self._singles = {each.kind: i for i, each in enumerate(parameters) if not each.targets}
        self._of_member: dict[Kind, IntArray] = {}
        for i, each in enumerate(parameters):
            if each.kind in ("scf", "strength"):
                self._of_member.setdefault(each.kind, np.full(len(model.member_ids), -1))[list(each.targets)] = i

        walls = [(i, m) for i, each in enumerate(parameters) if each.kind == "thickness" for m in each.targets]
        self._wall = np.array([i for i, _ in walls], dtype=np.intp)
        self._slenderness = np.array([model.sections[m].thickness / model.sections[m].diameter for _, m in walls])
        self._owner = np.concatenate([np.arange(count), self._wall, self._wall])
        self._owners = sparse.eye_array(count, format="csr")[self._owner].T

        stiffness, points = structure.stiffness, structure.points
        self._slots = slots = [
            self._slot(stiffness.member, stiffness.follows, nodal=False),
            self._slot(stiffness.member, np.full_like(stiffness.member, Property.GAS), nodal=False),
            self._slot(structure.mass.member, structure.mass.follows, nodal=True),
            self._slot(points.owner, points.follows, nodal=False),
        ]
        self._table = self._driver_table(walls)
        self._drivers = self._table[np.concatenate(slots)]
        self._drivers_transposed = self._drivers.T
        stops = np.cumsum([len(slot) for slot in slots])
        self._parts = [slice(stop - len(slot), stop) for stop, slot in zip(stops, slots, strict=True)]
        self.moves_mass = bool(np.diff(self._drivers.indptr)[self._parts[2]].any())

    def _slot(self, member: IntArray, follows: IntArray, nodal: bool) -> IntArray:
        """Rows of the driver table: an empty one, then the nodal masses, then each member's properties."""
        first = 1 + len(self.structure.model.node_ids)
        return np.where(member >= 0, first + len(Property) * member + follows, nodal * (1 + follows))

    def _driver_table(self, walls: list[tuple[int, int]]) -> Sparse:
        count, model = len(self.parameters), self.structure.model
        entries: list[tuple[int, int, int]] = [
            (member, follows, driver)
            for driver, parameter in enumerate(self.parameters)
            for follows in _SCALED.get(parameter.kind, ())
            for member in parameter.targets
        ]
        for offset, scaled in ((count, _WITH_TUBE_AREA), (count + len(walls), _WITH_TUBE_INERTIA)):
            entries += [(m, follows, offset + i) for i, (_, m) in enumerate(walls) for follows in scaled]
        entries += [(-1, n, i) for i, each in enumerate(self.parameters) if each.kind == "mass" for n in each.targets]
        member, follows, driver = np.array(entries, dtype=np.intp).reshape(-1, 3).T
        shape = 1 + len(model.node_ids) + len(Property) * len(model.member_ids), count + 2 * len(walls)
        index = self._slot(member, follows, nodal=True), driver
        return sparse.csr_array((np.ones(len(driver)), index), shape=shape)

    def single(self, kind: Kind) -> int | None:
        """The number of the one parameter of a kind that acts on the whole case, if there is one."""
        return self._singles.get(kind)

    def level(self, kind: Kind, x: FloatArray) -> float:
        """The factor on the damping or on the load."""
        number = self.single(kind)
        return 1.0 if number is None else 1 + float(x[number])

    def member_factor(self, kind: Kind, x: FloatArray, members: IntArray) -> FloatArray | float:
        """The factor on each member's `scf` or `strength`."""
        if kind not in self._of_member:
            return 1.0
        return 1 + np.append(x, 0.0)[self._of_member[kind][members]]

    def add_member_gradient(
        self, gradient: FloatArray, kind: Kind, x: FloatArray, members: IntArray, log_slopes: FloatArray
    ) -> None:
        """Add to `gradient` (parameters, n) the derivatives that are given in the logarithm of `member_factor`."""
        if kind in self._of_member:
            numbers = self._of_member[kind][members]
            columns = np.flatnonzero(numbers >= 0)
            gradient[numbers[columns], columns] += log_slopes[columns] / (1 + x[numbers[columns]])

    def _ratios(self, x: FloatArray) -> list[FloatArray]:
        """Over their nominal values: each term's rigidity and shear rigidity, each mass, each A or W."""
        drivers = 1 + x
        if self._wall.size:
            drivers = np.concatenate([drivers, *tube_ratios(self._slenderness, x[self._wall])])
        ratios = np.exp(self._drivers @ np.log(drivers))
        return [ratios[part] for part in self._parts]

    def _driver_slopes(self, x: FloatArray) -> FloatArray:
        """d log(driver) / d x of its own parameter."""
        if not self._wall.size:
            return 1 / (1 + x)
        bore = 1 - 2 * self._slenderness * (1 + x[self._wall])
        area = 4 * self._slenderness * bore / (1 - bore**2)
        inertia = 8 * self._slenderness * bore**3 / (1 - bore**4)
        return np.concatenate([1 / (1 + x), area, inertia])

    def coefficients(self, x: FloatArray) -> Coefficients:
        """The structure at x. Stiffness and mass rise with every parameter, and recovery falls."""
        rigidity, shear, mass, modulus = self._ratios(x)
        terms = self.structure.stiffness
        return Coefficients(
            stiffness=1 / (terms.value / rigidity + terms.shear_compliance / shear),
            mass=self.structure.mass.value * mass,
            recovery=self.structure.points.recovery / modulus,
        )

    def _log_slopes(self, x: FloatArray) -> FloatArray:
        """The derivative of each coefficient in the logarithm of each of `_ratios`."""
        rigidity, shear, _, _ = self._ratios(x)
        at, terms = self.coefficients(x), self.structure.stiffness
        square = at.stiffness**2
        parts = (
            square * terms.value / rigidity,
            square * terms.shear_compliance / shear,
            at.mass,
            -at.recovery,
        )
        return np.concatenate(parts)

    def pull_back(self, x: FloatArray, gradient: Coefficients) -> FloatArray:
        """Gradients (parameters, n) from gradients in the coefficients, each (coefficients, n)."""
        stacked = np.concatenate([gradient.stiffness, gradient.stiffness, gradient.mass, gradient.recovery])
        stacked *= self._log_slopes(x)[:, None]
        return self._owners @ (self._driver_slopes(x)[:, None] * (self._drivers_transposed @ stacked))

    def terms(self, x: FloatArray) -> tuple[RankOne, RankOne]:
        """The stiffness terms and the mass terms that the parameters move, with their derivatives at x."""
        terms, log_slopes = self.structure.stiffness, self._log_slopes(x)
        rigidity, shear, mass, _ = (log_slopes[part] for part in self._parts)
        # The stress that a term feeds is divided by its member's A if it stretches, and otherwise by its W.
        modulus = self._slot(terms.member, np.where(terms.follows == Property.EA, Property.A, Property.W), nodal=False)
        stiffness = self.coefficients(x).stiffness
        changes = np.concatenate([rigidity, shear, 0 * stiffness]), np.concatenate([rigidity, shear, -stiffness])
        return (
            self._gathered(x, np.concatenate([*self._slots[:2], modulus]), len(stiffness), *changes),
            self._gathered(x, self._slots[2], len(mass), mass, 0 * mass),
        )

    def _gathered(self, x: FloatArray, slots: IntArray, count: int, *log_slopes: FloatArray) -> RankOne:
        """Sums by term and parameter; `slots` runs through the `count` terms once or several times."""
        drivers = self._table[slots]
        row, driver = np.repeat(np.arange(len(slots)), np.diff(drivers.indptr)), drivers.indices
        pairs, pair = np.unique(row % max(count, 1) * len(x) + self._owner[driver], return_inverse=True)
        slope, output = (
            np.bincount(pair, each[row] * self._driver_slopes(x)[driver], len(pairs)) for each in log_slopes
        )
        term, parameter = np.divmod(pairs[slope != 0], max(len(x), 1))
        return RankOne(term, parameter, 1.0 * slope[slope != 0], 1.0 * output[slope != 0])
