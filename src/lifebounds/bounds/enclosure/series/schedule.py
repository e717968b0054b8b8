"""Sharing the time among the trees: upper ends before lower ones, and governing members most."""

import math
import time

from lifebounds.bounds.base import Job
from lifebounds.bounds.enclosure.series.family import Family
from lifebounds.bounds.enclosure.series.tree import Tree, Turn, grow

#: The part of the budget after which open upper ends give way to the lower ones.
_FOR_UPPER_ENDS = 0.8
#: The longest turn of one tree, in seconds, which is also the most work that an interruption loses.
_TURN = 2.0
#: The share of time of a member without damage, against that of the governing one.
_LEAST_WEIGHT = 0.2


class Schedule:
    """`trees` hold valid bounds at every moment: a turn's result replaces its tree whole."""

    def __init__(self, job: Job, family: Family, trees: list[Tree], most_boxes: float = math.inf) -> None:
        self._job, self._family, self._most_boxes = job, family, most_boxes
        self.trees = trees

    def run(self, started: float) -> None:
        """Until all trees are closed, or the budget that began at the time `started` is spent."""
        budget = self._job.options.budget_s
        self._report()
        for sense, share in ((+1, _FOR_UPPER_ENDS), (-1, 1.0), (+1, 1.0)):
            deadline = started + share * budget
            while time.time() < deadline and (waiting := self._waiting(sense)):
                self._round(waiting, deadline)

    def _waiting(self, sense: int) -> list[int]:
        """The open trees, the most damaged first."""
        numbers = [
            number
            for number, tree in enumerate(self.trees)
            if tree.sense == sense and not tree.closed and tree.boxes < self._most_boxes
        ]
        return sorted(numbers, key=lambda number: -self.trees[number].best.damage)

    def _round(self, waiting: list[int], deadline: float) -> None:
        """One turn each, short enough that all fit in half the time left."""
        trees = [self.trees[number] for number in waiting]
        worst = trees[0].best.damage or 1.0
        weights = [max(tree.best.damage / worst, _LEAST_WEIGHT) for tree in trees]
        seconds = min((deadline - time.time()) / (2 * sum(weights)), _TURN)
        turns = [
            Turn(tree, seconds * weight, deadline, self._most_boxes)
            for tree, weight in zip(trees, weights, strict=True)
        ]
        for number, tree in zip(waiting, self._job.mapper(grow, self._family, turns), strict=True):
            self.trees[number] = tree
            self._report()

    def _report(self) -> None:
        self._job.progress("enclosure", sum(tree.closed for tree in self.trees), len(self.trees))
