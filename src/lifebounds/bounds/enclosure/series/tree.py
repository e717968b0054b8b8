"""Branch and bound on one end of one member's damage."""

import heapq
import math
import time
from dataclasses import dataclass, field, replace

import numpy as np

from lifebounds.arrays import FloatArray
from lifebounds.bounds.enclosure.aim import Aim
from lifebounds.bounds.enclosure.box import Box
from lifebounds.bounds.enclosure.record import Record, improved
from lifebounds.bounds.enclosure.series.bound import Site, bound_box, sites
from lifebounds.bounds.enclosure.series.family import Family
from lifebounds.bounds.enclosure.series.jets import DivergenceError
from lifebounds.bounds.enclosure.series.moments import shares
from lifebounds.bounds.enclosure.series.quadratic import Summit, summit
from lifebounds.structure.parameters import Variation

#: A box that trimming rids of this much of its excess is bounded again before it is split.
_WORTH_TRIMMING = 0.3


@dataclass(frozen=True, order=True)
class Leaf:
    """A box in which sense · damage ≤ `bound` at one stress point. The highest bound sorts first, then the oldest."""

    negated_bound: float
    number: int
    point: int = field(compare=False)
    box: Box = field(compare=False)

    @property
    def bound(self) -> float:
        return -self.negated_bound


@dataclass(frozen=True, eq=False)
class Tree:
    """At each point that it covers, every structure lies in a leaf or has sense · damage ≤ `settled`.

    An upper end must cover every stress point of the member. A lower end is the largest over them, so one serves.
    """

    member: int
    #: +1 for the greatest damage and −1 for the least.
    sense: int
    aim: Aim
    best: Record
    leaves: tuple[Leaf, ...]  # a heap
    settled: float = -math.inf
    boxes: int = 0

    @property
    def target(self) -> float:
        """The bound on sense · damage that is good enough."""
        return self.aim.target(self.sense, self.best.damage)

    @property
    def closed(self) -> bool:
        return not self.leaves or self.leaves[0].bound <= self.target

    @property
    def outer(self) -> float:
        """The damage that no structure passes."""
        bounds = self.settled, self.sense * self.best.damage, *(leaf.bound for leaf in self.leaves[:1])
        return abs(max(bounds))


def roots(variation: Variation, bounds: dict[int, float]) -> tuple[Leaf, ...]:
    """The leaves of a tree that knows only these `bounds` on sense · damage at some points."""
    free = variation.high > variation.low
    box = Box(variation.low[free], variation.high[free])
    return tuple(sorted(Leaf(-bounds[point], number, point, box) for number, point in enumerate(bounds, -len(bounds))))


@dataclass(frozen=True, eq=False)
class Turn:
    """A tree, and when to stop work on it: after `seconds`, at the time `deadline`, or at `most_boxes` in all."""

    tree: Tree
    seconds: float
    deadline: float
    most_boxes: float


def grow(family: Family, turn: Turn) -> Tree:
    """A task for a mapper: the tree after its turn.

    Its steps do not depend on where it was paused, so a tree that closes is the same however the work was shared out.
    """
    grower, pause = _Grower(family, turn.tree), time.time() + turn.seconds
    while time.time() < turn.deadline and grower.tree.boxes < turn.most_boxes and not grower.tree.closed:
        grower.step()
        if time.time() >= pause:
            break
    return replace(grower.tree, leaves=tuple(grower.heap))


class _Grower:
    """The leaves are in `heap`; to spare a copy at each step, `tree` shows only the first."""

    def __init__(self, family: Family, tree: Tree) -> None:
        self.family, self.tree, self.heap = family, tree, list(tree.leaves)
        self._sites: dict[int, list[Site]] = {}

    def _point(self, number: int) -> list[Site]:
        if number not in self._sites:
            self._sites[number] = sites(self.family, number, self.tree.aim.tolerance)
        return self._sites[number]

    def step(self) -> None:
        leaf = heapq.heappop(self.heap)
        bound, parts = self._examine(leaf)
        for number, part in enumerate(parts, 2 * self.tree.boxes):
            heapq.heappush(self.heap, Leaf(-bound, number, leaf.point, part))
        if self.tree.sense < 0 and self.tree.best.point != leaf.point:
            # Another point has taken the lower end over, and nothing is known of it.
            self.heap = list(roots(self.family.problem.variation, {self.tree.best.point: 0.0}))
            self.tree = replace(self.tree, settled=-math.inf)
        self.tree = replace(self.tree, leaves=tuple(self.heap[:1]), boxes=self.tree.boxes + 1)

    def _examine(self, leaf: Leaf) -> tuple[float, tuple[Box, ...]]:
        """A bound on the leaf, and the parts of it that are not settled."""
        family, tree, box = self.family, self.tree, leaf.box
        try:
            damage, side = bound_box(family, self._point(leaf.point), box, tree.sense)
        except DivergenceError as error:
            return leaf.bound, _split(box, shares((family.groups.powers * box.radius).T) @ error.blame)
        if tree.sense * (damage - tree.best.damage) > tree.aim.tolerance * tree.best.damage:
            best = improved(family.problem, tree.member, tree.best, family.structure(box.centre), tree.sense)
            self.tree = replace(tree, best=best)
        peak = summit(side.quadratic)
        return min(leaf.bound, peak.top), self._unsettled(box, peak, side.blame + peak.looseness)

    def _unsettled(self, box: Box, peak: Summit, blame: FloatArray) -> tuple[Box, ...]:
        """Trim off the parts of the box that meet the target, and split the rest unless that gained enough."""
        target = self.tree.target
        if peak.top <= target:
            self._settle(peak.top)
            return ()
        low, high = peak.above(target)
        kept = (high - low) / 2
        if (kept < 1).any():
            self._settle(target)
        box = box.part(low, high)
        return (box,) if blame @ kept < (1 - _WORTH_TRIMMING) * blame.sum() else _split(box, blame * kept)

    def _settle(self, bound: float) -> None:
        self.tree = replace(self.tree, settled=max(self.tree.settled, bound))


def _split(box: Box, blame: FloatArray) -> tuple[Box, Box]:
    """Across the parameter most to blame; the widest one if none is."""
    return box.halves(int(np.argmax(blame if blame.any() else box.radius)))
