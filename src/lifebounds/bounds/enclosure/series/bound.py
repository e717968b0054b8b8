"""The bound on one stress point's damage over a box."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import reduce
from operator import add

import numpy as np

from lifebounds.arrays import FloatArray
from lifebounds.bounds.enclosure.box import Box
from lifebounds.bounds.enclosure.curve import Growth
from lifebounds.bounds.enclosure.series.background import background
from lifebounds.bounds.enclosure.series.damage import DamageMap, Side
from lifebounds.bounds.enclosure.series.estimator import RULES
from lifebounds.bounds.enclosure.series.family import Family
from lifebounds.bounds.enclosure.series.loop import Loop
from lifebounds.bounds.enclosure.series.moments import MomentModel, dropped, group_extent
from lifebounds.bounds.enclosure.series.parts import Part, Stress, stress_parts
from lifebounds.bounds.enclosure.series.resonance import Resonance


@dataclass(frozen=True, eq=False)
class Site:
    """One stress of one point, normal or shear, and how it turns into damage."""

    stress: Stress
    damage: DamageMap


def sites(family: Family, point: int, tolerance: float) -> list[Site]:
    details = family.problem.details
    rule = RULES[details.estimator.name]
    return [
        Site(stress_parts(family, each), DamageMap(rule, Growth(details.curve_at(each.detail)), tolerance))
        for each in family.problem.points(np.array([point])).stresses
    ]


def moment_models(family: Family, stress: Stress, box: Box) -> Iterator[tuple[int, FloatArray, MomentModel]]:
    """Each loaded state, with the moments of its scaled stress at the centre and over the box.

    It raises a `DivergenceError` if the box is too large.
    """
    powers, radius = family.groups.powers, box.radius
    loop = Loop(family, family.structure(box.centre), group_extent(powers, radius), stress.whole)

    def models(part: Part) -> Iterator[tuple[int, FloatArray, MomentModel]]:
        own = loop if part is stress.whole else loop.observing(part)
        resonances = [Resonance(own, peak) for peak in own.peaks]
        for state, drive in own.drives():
            model = reduce(add, (resonance.moments(drive) for resonance in resonances), background(own, drive))
            yield state, drive.moments, model.in_parameters(powers, radius)

    variance_powers = family.variance_powers(int(stress.whole.point.members[0]))
    further = [each for each, _ in stress.others]
    for (state, centre, model), *others in zip(
        models(stress.whole), *(models(part) for _, part in stress.others), strict=True
    ):
        if others:
            model = _with_parts(model, [each[2] for each in others], np.array(further), radius)
        yield state, centre, model.scaled(variance_powers, radius)


def _with_parts(whole: MomentModel, parts: list[MomentModel], powers: FloatArray, radius: FloatArray) -> MomentModel:
    """The root of a moment is a norm, so adding a stress e changes the moment by at most 2 ‖y‖ ‖e‖ + ‖e‖²."""
    unit = np.eye(len(whole.polynomial.constant))
    size, *sizes = (np.sqrt(np.maximum(each.limits(unit)[1], 0.0)) for each in (whole, *parts))
    changes = np.expm1((powers * np.log1p(np.sign(powers) * radius)).sum(axis=1))
    added = changes @ np.array(sizes)
    remainder = dropped(np.diag(added * (2 * size + added)), np.array(sizes)[:, 0] @ np.abs(powers) * radius)
    return replace(whole, remainders=(*whole.remainders, remainder))


def bound_box(family: Family, point: list[Site], box: Box, sense: int) -> tuple[float, Side]:
    """The damage at the centre, and a bound on sense · damage over the box."""
    problem, at_centre, sides = family.problem, 0.0, []
    for site in point:
        for state, moments, model in moment_models(family, site.stress, box):
            at_centre += float(problem.shares[state] * problem.rates(moments[:, None], site.stress.whole.point)[0])
            sides.append(site.damage.side(model, moments, sense).times(problem.shares[state]))
    return at_centre, reduce(add, sides)
