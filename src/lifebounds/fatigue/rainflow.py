"""Rainflow counting to ASTM E1049-85, section 5.4.4, without bins."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lifebounds.arrays import BoolArray, FloatArray, IntArray
from lifebounds.fatigue.curve import SNCurve

#: A sweep that closes fewer cycles than this share of the reversals is slower than the stack would be.
_WORTH_A_SWEEP = 0.005


@dataclass(frozen=True)
class Cycles:
    """Counted cycles in no particular order: range and mean in the record's unit, and a count of 1 or ½."""

    ranges: FloatArray
    means: FloatArray
    counts: FloatArray

    @property
    def total(self) -> float:
        return float(self.counts.sum())

    def damages(self, curve: SNCurve) -> FloatArray:
        """What each adds to the Miner sum, for a record in MPa."""
        return self.counts * curve.damage(self.ranges / 2)

    def damage(self, curve: SNCurve) -> float:
        """The Miner sum, for a record in MPa."""
        return float(self.damages(curve).sum())


def reversals(samples: ArrayLike) -> FloatArray:
    """The peaks and valleys of a record, and its two ends; a plateau counts once."""
    points = np.asarray(samples, dtype=float)
    repeated = points[1:] == points[:-1]
    if repeated.any():
        points = points[np.append(True, ~repeated)]
    rising = points[1:] > points[:-1]
    turning = np.ones(len(points), dtype=bool)
    np.not_equal(rising[1:], rising[:-1], out=turning[1:-1])
    return points.compress(turning)


def count_cycles(samples: ArrayLike) -> Cycles:
    """The rainflow cycles of a finite record; what never closes counts as half cycles.

    A range closes when it is smaller than the one before and no larger than the one after. Taking it out only
    lengthens its neighbours, so order does not matter and each sweep takes out all such ranges at once.
    """
    points = reversals(samples)
    starts, ends = [], []
    while len(closed := sweep(points)):
        starts.append(points[closed])
        ends.append(points[closed + 1])
        points = points.compress(remaining(len(points), closed))
    pairs, residue = close_by_stack(points)
    start = np.concatenate([*starts, pairs[0::2], residue[:-1]])
    end = np.concatenate([*ends, pairs[1::2], residue[1:]])
    counts = np.ones(len(start))
    counts[len(start) - len(residue[1:]) :] = 0.5
    return Cycles(np.abs(end - start), (start + end) / 2, counts)


def sweep(points: FloatArray) -> IntArray:
    """Where, among reversals, each closed range starts; nowhere, if they are so few that the stack is quicker.

    No range closes beside a NaN.
    """
    ranges = np.abs(np.diff(points))
    closed = 1 + np.flatnonzero((ranges[1:-1] < ranges[:-2]) & (ranges[1:-1] <= ranges[2:]))
    return closed if len(closed) > _WORTH_A_SWEEP * len(points) else closed[:0]


def remaining(count: int, closed: IntArray) -> BoolArray:
    """Which of `count` reversals are left when the `closed` ranges are taken out."""
    kept = np.ones(count, dtype=bool)
    kept[closed] = kept[closed + 1] = False
    return kept


def close_by_stack(points: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The ends of the closed cycles, pair after pair, and the residue.

    Deeply nested cycles, such as a ring-down's, close one a sweep; this keeps the time linear.
    """
    pairs: list[float] = []
    stack: list[float] = []
    for point in points.tolist():
        while len(stack) >= 3:
            inner = abs(stack[-1] - stack[-2])
            if inner > abs(point - stack[-1]) or inner >= abs(stack[-2] - stack[-3]):
                break
            pairs += stack[-2:]
            del stack[-2:]
        stack.append(point)
    return np.array(pairs), np.array(stack)
