"""A box of parameters, and the bound on one stress point's damage over it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from operator import add

import numpy as np

from lifebounds.arrays import FloatArray
from lifebounds.bounds.enclosure.background import background
from lifebounds.bounds.enclosure.damage import DamageMap, Side
from lifebounds.bounds.enclosure.family import Family
from lifebounds.bounds.enclosure.loop import Loop
from lifebounds.bounds.enclosure.moments import MomentModel, group_extent
from lifebounds.bounds.enclosure.resonance import Resonance
from lifebounds.dynamics.selection import Selection

_LEAST_RADIUS = 1e-12


@dataclass(frozen=True, eq=False)
class Box:
    """The free parameters x = centre + ξ · half the width, for ξ ∈ [−1, 1]^free."""

    low: FloatArray
    high: FloatArray

    @property
    def centre(self) -> FloatArray:
        return (self.low + self.high) / 2

    @property
    def radius(self) -> FloatArray:
        """1 + x = (1 + centre) (1 + radius ξ)."""
        return np.maximum((self.high - self.low) / (2 + self.low + self.high), _LEAST_RADIUS)

    def part(self, low: FloatArray, high: FloatArray) -> "Box":
        """The box between two values of ξ."""
        half = (self.high - self.low) / 2
        return Box(self.low + (low + 1) * half, self.high + (high - 1) * half)

    def halves(self, parameter: int) -> tuple["Box", "Box"]:
        cut = np.arange(len(self.low)) == parameter
        return Box(self.low, np.where(cut, self.centre, self.high)), Box(
            np.where(cut, self.centre, self.low), self.high
        )


def moment_models(family: Family, point: Selection, box: Box) -> Iterator[tuple[int, FloatArray, MomentModel]]:
    """Each loaded state, with the moments of its scaled stress at the centre and over the box.

    It raises a `DivergenceError` if the box is too large.
    """
    powers, radius = family.groups.powers, box.radius
    loop = Loop(family, family.structure(box.centre), group_extent(powers, radius), point)
    resonances = [Resonance(loop, peak) for peak in loop.peaks]
    variance_powers = family.variance_powers(int(point.members[0]))
    for state, drive in loop.drives():
        model = reduce(add, (resonance.moments(drive) for resonance in resonances), background(loop, drive))
        yield state, drive.moments, model.in_parameters(powers, radius).scaled(variance_powers, radius)


def bound_box(family: Family, point: Selection, damage: DamageMap, box: Box, sense: int) -> tuple[float, Side]:
    """The damage at the centre, and a bound on sense · damage over the box."""
    problem, at_centre, sides = family.problem, 0.0, []
    for state, moments, model in moment_models(family, point, box):
        at_centre += float(problem.shares[state] * problem.rates(moments[:, None], point)[0])
        sides.append(damage.side(model, moments, sense).times(problem.shares[state]))
    return at_centre, reduce(add, sides)
