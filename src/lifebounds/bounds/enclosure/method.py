"""The method as the studies see it: trees planted on what `search` found, and bounds and warnings from them."""

import math
import time
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from lifebounds.bounds.base import Bound, Job, Outcome
from lifebounds.bounds.enclosure.record import from_search
from lifebounds.bounds.enclosure.series.family import Family, family_of
from lifebounds.bounds.enclosure.series.schedule import Schedule
from lifebounds.bounds.enclosure.series.tree import Tree, roots
from lifebounds.limits import NEGLIGIBLE_RATE

#: Every bound is widened by this for rounding, which is not directed.
ROUNDING = 1e-6
#: The part of the gap that is aimed at; the rest is room for rounding.
_AIM = 0.95
#: A damage that is not worth bounding closely: this part of the governing member's, or this rate per second.
_NEGLIGIBLE_PART = 1e-9


def enclosure(job: Job, most_boxes: float = math.inf) -> Outcome:
    """Enclose every member's damage. `most_boxes`, for each end of each member, limits the work without a clock."""
    started, family = time.time(), family_of(job.problem)
    found = job.earlier["search"].bounds
    if not family.groups.free.size:
        return _of_one_structure(job, family)

    negligible = max(_NEGLIGIBLE_PART * max(bound.high for bound in found.values()), NEGLIGIBLE_RATE)
    planted = [_plant(job, family, member, sense, negligible) for member in job.spans for sense in (-1, +1)]
    schedule = Schedule(job, family, planted, most_boxes)
    warnings = []
    try:
        schedule.run(started)
    except KeyboardInterrupt:
        warnings.append("enclosure: interrupted. Its bounds are valid, but may be wider than the budget allowed.")

    bounds, revised = {}, {}
    for place, member in enumerate(job.spans):
        lower, upper = schedule.trees[2 * place : 2 * place + 2]
        low = lower.outer * (1 - ROUNDING) if lower.outer > NEGLIGIBLE_RATE else 0.0
        bounds[member] = Bound(low, upper.outer * (1 + ROUNDING), "enclosing", upper.best.point)
        if (better := _revise(found[member], lower, upper)) is not found[member]:
            revised[member] = better
    warnings += _warnings(job, schedule.trees)
    return Outcome(bounds, tuple(warnings), sum(tree.boxes for tree in schedule.trees), {"search": revised})


def _of_one_structure(job: Job, family: Family) -> Outcome:
    """With no width there is nothing to enclose but the difference between a reduced model and the whole one."""
    reduced = job.problem.system.model.reduced
    exact = family.problem.damage(family.problem.centre, job.selection) if reduced else job.nominal
    bounds = {}
    for member, span in job.spans.items():
        found, damage = job.earlier["search"].bounds[member], float(exact[span].max())
        bounds[member] = Bound(min(damage, found.low), max(damage, found.high), "enclosing", found.point)
    return Outcome(bounds, analyses=1)


def _plant(job: Job, family: Family, member: int, sense: int, negligible: float) -> Tree:
    best, span = from_search(job, member, sense), job.spans[member]
    by_damage = job.selection.points[span][np.argsort(-job.nominal[span], kind="stable")]
    leaves = roots(family, by_damage.tolist() if sense > 0 else [best.point], sense)
    return Tree(member, sense, _AIM * job.options.gap, negligible, best, leaves)


def _revise(found: Bound, lower: Tree, upper: Tree) -> Bound:
    """Take in a better structure. A screened estimate also gives way where a tree has closed on the true value."""
    screened = found.nature == "screened"
    if upper.best.damage > found.high or (screened and upper.closed):
        found = replace(found, high=upper.best.damage, worst_case=upper.best.x, point=upper.best.point)
    if lower.best.damage < found.low or (screened and lower.closed):
        found = replace(found, low=lower.best.damage, best_case=lower.best.x)
    return replace(found, nature="attained") if screened and upper.closed and lower.closed else found


def _warnings(job: Job, trees: list[Tree]) -> Iterator[str]:
    left = sorted((tree for tree in trees if not tree.closed), key=lambda tree: -tree.best.damage)
    mend = "Raise --budget, name fewer --members, or narrow the intervals."
    if endless := [tree.member for tree in left if tree.outer == math.inf]:
        yield (
            f"enclosure: there is no finite upper bound for {job.names(endless)}. The result and any design check "
            f"fall back on what search found, which a structure may exceed. {mend}"
        )
    for sense, end in ((+1, "upper"), (-1, "lower")):
        wide = [tree for tree in left if tree.sense == sense and tree.outer < math.inf]
        if wide:
            gap = max(abs(tree.outer / max(tree.best.damage, NEGLIGIBLE_RATE) - 1) for tree in wide)
            size = f"{100 * gap:.3g} %" if gap < 9 else f"a factor of {gap + 1:.3g}"
            yield (
                f"enclosure: the {end} bound of {job.names([tree.member for tree in wide])} is valid, but stopped at "
                f"a gap of {'up to ' * (len(wide) > 1)}{size} where {100 * job.options.gap:g} % was asked for. {mend}"
            )
