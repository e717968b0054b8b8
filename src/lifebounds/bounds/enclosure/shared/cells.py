"""The boxes of the shared bound, and the task of bounding one."""

import math
import time
from dataclasses import dataclass, replace

import numpy as np

from lifebounds.arrays import BoolArray, FloatArray, IntArray
from lifebounds.bounds.enclosure.box import Box
from lifebounds.bounds.enclosure.shared.bound import Shared
from lifebounds.bounds.enclosure.shared.centre import TooWideError
from lifebounds.bounds.enclosure.shared.setting import Setting

#: The limits are widened by this, so that they also hold the damage of analyses on other quadratures.
QUADRATURE = 1e-3
#: With more points than this, the pieces of the frequency grid are wider.
_ROUGH_POINTS = 56
#: With more points than this, a coarse bound comes first. A sharp one follows where that is within the second number
#: of times the target, and does not meet it.
_MANY_POINTS, _WITHIN_REACH = 16, 10.0


@dataclass(frozen=True, eq=False)
class Cell:
    """A box of all the parameters, and limits on the damage in it at the points that are still open there."""

    box: Box
    points: IntArray
    #: Each state's part of the least and of the greatest damage, (2, states, points).
    parts: FloatArray
    #: Each parameter's weight in the choice of a split, as last measured on this box or one round it.
    blame: FloatArray | None = None
    #: The member for which it was measured.
    blamed_for: int = -1

    @property
    def limits(self) -> FloatArray:
        return self.parts.sum(axis=1)

    def only(self, kept: BoolArray) -> "Cell":
        return replace(self, points=self.points[kept], parts=self.parts[..., kept])


def unknown(box: Box, points: IntArray, states: int) -> Cell:
    """Damage lies between zero and infinity."""
    return Cell(box, points, np.tile([[[0.0]], [[math.inf]]], (states, len(points))))


@dataclass(frozen=True, eq=False)
class Task:
    """A cell with the limits of a box round it."""

    cell: Cell
    #: At each point, the least and the greatest damage at which it is settled, and a damage too small to matter.
    targets: FloatArray
    small: FloatArray
    deadline: float


def tighten(setting: Setting, task: Task) -> Cell | None:
    """A task for a mapper: the cell with limits of its own; None once the deadline has passed."""
    cell = task.cell
    if time.time() >= task.deadline:
        return None
    # The load states that together do too little to matter keep the limits that they have.
    sizes = cell.parts[1] / task.small
    order = np.argsort(sizes.max(axis=1), kind="stable")
    states = np.sort(order[sizes[order].cumsum(axis=0).max(axis=1) > 1])
    if not states.size:
        return cell
    try:
        shared = Shared(
            setting.rough if len(cell.points) > _ROUGH_POINTS else setting, cell.box.low, cell.box.high, states
        )
    except TooWideError:
        return cell
    parts, (least, most), small = cell.parts.copy(), task.targets, task.small / (4 * len(states))

    def take(own: IntArray, sharp: bool) -> None:
        low, high = shared.damage(cell.points[own], small[own], bool(least.any()), sharp)
        place, low, high = np.ix_(states, own), low * (1 - QUADRATURE), high * (1 + QUADRATURE)
        parts[0][place], parts[1][place] = np.fmax(parts[0][place], low), np.fmin(parts[1][place], high)

    chosen = np.arange(len(most))
    if len(chosen) > _MANY_POINTS:
        take(chosen, sharp=False)
        high = parts[1].sum(axis=0)
        chosen = np.flatnonzero(((high > most) | (least > 0)) & (high < _WITHIN_REACH * most))
    if chosen.size:
        take(chosen, sharp=True)
    return replace(cell, parts=parts)
