"""The coefficients of the rank-one terms as functions of the uncertain parameters.

A vector `x` holds the relative change of every parameter; x = 0 is the nominal structure.
"""

from dataclasses import dataclass

import numpy as np

from lifebounds.arrays import FloatArray, IntArray, Sparse
from lifebounds.structure.assembly import Coefficients, Structure
from lifebounds.structure.intervals import Kind, Parameter
from lifebounds.structure.ratios import CONSTANT, SPRING, Ratios
from lifebounds.structure.terms import Property

__all__ = ["Kind", "Parameter", "RankOne", "Variation"]

#: Whether more of each kind of parameter nearly always does more damage, or less.
_HARMFUL: dict[Kind, int] = {"load": 1, "scf": 1, "strength": -1, "damping": -1}


@dataclass(frozen=True, eq=False)
class RankOne:
    """Pairs of a term and a parameter that moves it."""

    term: IntArray
    parameter: IntArray
    #: The derivative of the term's stiffness or mass.
    slope: FloatArray


class Variation:
    """A structure's coefficients at any x, and their derivatives."""

    def __init__(self, structure: Structure, parameters: tuple[Parameter, ...]) -> None:
        self.structure = structure
        self.parameters = parameters
        self.low = np.array([parameter.low for parameter in parameters], dtype=float)
        self.high = np.array([parameter.high for parameter in parameters], dtype=float)

        model = structure.model
        self._singles = {each.kind: i for i, each in enumerate(parameters) if not each.targets}
        self._of_member: dict[Kind, IntArray] = {}
        for i, each in enumerate(parameters):
            if each.kind in ("scf", "strength"):
                self._of_member.setdefault(each.kind, np.full(len(model.member_ids), -1))[list(each.targets)] = i

        stiffness, mass, points = structure.stiffness, structure.mass, structure.points
        sheared = np.where(stiffness.shear_compliance > 0, stiffness.member, CONSTANT)
        rows = [
            (np.where(stiffness.member < 0, SPRING, stiffness.member), stiffness.follows, stiffness.along),
            (sheared, Property.GAZ + Property.EIY - stiffness.follows, stiffness.along),
            (mass.member, mass.follows, mass.along),
            (points.owner, points.follows, points.along),
        ]
        self._properties = self.ratios(*(np.concatenate(column) for column in zip(*rows, strict=True)))
        stops = np.cumsum([len(row[0]) for row in rows])
        self._parts = [slice(stop - len(row[0]), stop) for stop, row in zip(stops, rows, strict=True)]
        self.moves_mass = bool(self._properties.moved[self._parts[2]].any())

    @property
    def ends(self) -> tuple[FloatArray, FloatArray]:
        """The softest structure and the stiffest: those with the lowest and the highest natural frequencies."""
        is_mass = np.array([each.adds_mass for each in self.parameters], dtype=bool)
        return np.where(is_mass, self.high, self.low), np.where(is_mass, self.low, self.high)

    def harsh(self, structures: FloatArray, sense: int = 1) -> FloatArray:
        """The same structures with the least damping and strength and the most load and stress concentration.

        With `sense` −1 it is the other way round.
        """
        signs = sense * np.array([_HARMFUL.get(each.kind, 0) for each in self.parameters])
        return np.where(signs > 0, self.high, np.where(signs < 0, self.low, structures))

    @property
    def factor_limits(self) -> tuple[FloatArray, FloatArray]:
        """Parameters at which the factors on stress are least, and greatest."""
        return self.harsh(self.low, -1), self.harsh(self.high)

    def ratios(self, member: IntArray, follows: IntArray, along: FloatArray) -> Ratios:
        """Any `Property` of any member, at a share of its length, as a function of x. Make it once, and keep it."""
        return Ratios(self.structure.model, self.parameters, member, follows, along)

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
        ratios = self._properties.at(x)
        return [ratios[part] for part in self._parts]

    def coefficients(self, x: FloatArray) -> Coefficients:
        """The structure at x. Stiffness and mass rise with every parameter, and recovery falls."""
        return self._coefficients(*self._ratios(x))

    def _coefficients(
        self, rigidity: FloatArray, shear: FloatArray, mass: FloatArray, modulus: FloatArray
    ) -> Coefficients:
        terms = self.structure.stiffness
        return Coefficients(
            stiffness=1 / (terms.value / rigidity + terms.shear_compliance / shear),
            mass=self.structure.mass.value * mass,
            recovery=self.structure.points.recovery / modulus,
        )

    def _log_slopes(self, x: FloatArray) -> FloatArray:
        """The derivative of each coefficient in the logarithm of each of `_ratios`."""
        rigidity, shear, mass, modulus = self._ratios(x)
        at, terms = self._coefficients(rigidity, shear, mass, modulus), self.structure.stiffness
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
        return self._properties.pull_back(x, stacked)

    def recovery_slopes(self, x: FloatArray) -> Sparse:
        """The derivatives (components, parameters) of the logarithm of each stress component's recovery."""
        return -self._properties.log_slopes(x)[self._parts[3]]

    def terms(self, x: FloatArray) -> tuple[RankOne, RankOne]:
        """The stiffness terms and the mass terms that the parameters move, with their derivatives at x."""
        slopes = (self._properties.log_slopes(x) * self._log_slopes(x)[:, None]).tocsr()
        rigidity, shear, mass = (slopes[part] for part in self._parts[:3])
        return _pairs(rigidity + shear), _pairs(mass)


def _pairs(slopes: Sparse) -> RankOne:
    slopes.sort_indices()
    term, parameter = (index.astype(np.intp) for index in slopes.nonzero())
    return RankOne(term, parameter, slopes.data[slopes.data != 0])
