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

#: The load states that together do under so many tolerances of a point's target keep the limits of a larger box.
_KEPT = 3.0


@dataclass(frozen=True, eq=False)
class Cell:
    """A box of all the parameters, and limits on the damage in it at the points that are still open there."""

    box: Box
    points: IntArray
    #: Each state's part of the least and of the greatest damage, (2, states, points).
    parts: FloatArray

    @property
    def limits(self) -> FloatArray:
        return self.parts.sum(axis=1)

    def only(self, kept: BoolArray) -> "Cell":
        return Cell(self.box, self.points[kept], self.parts[..., kept])


def unknown(box: Box, points: IntArray, states: int) -> Cell:
    """Damage lies between zero and infinity."""
    return Cell(box, points, np.tile([[[0.0]], [[math.inf]]], (states, len(points))))


@dataclass(frozen=True, eq=False)
class Task:
    """A cell with the limits of a box round it."""

    cell: Cell
    #: At each point, a damage that is too small to matter.
    small: FloatArray
    #: Whether the least damage is wanted closely too.
    close_below: bool
    deadline: float


def tighten(setting: Setting, task: Task) -> Cell | None:
    """A task for a mapper: the cell with limits of its own; None once the deadline has passed."""
    cell = task.cell
    if time.time() >= task.deadline:
        return None
    sizes = cell.parts[1] / task.small
    order = np.argsort(sizes.max(axis=1), kind="stable")
    states = np.sort(order[sizes[order].cumsum(axis=0).max(axis=1) > _KEPT])
    if not states.size:
        return cell
    try:
        shared = Shared(setting, cell.box.low, cell.box.high, states)
    except TooWideError:
        return cell
    low, high = shared.damage(cell.points, task.small / len(states), task.close_below)
    parts = cell.parts.copy()
    parts[:, states] = np.fmax(parts[0, states], low), np.fmin(parts[1, states], high)
    return replace(cell, parts=parts)
