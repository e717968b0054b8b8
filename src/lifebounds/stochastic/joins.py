"""The rainflow cycles that close between records, when independent records are joined end to end without end.

The cycles that span the levels v < u are the up-crossings of that interval (Rychlik). One happens at a join
when the last of the two levels reached before it was v, and the first after it is u. If a record reaches u
before v with probability F, and v before u with probability G, a join therefore holds

    H(u, v) = F G / (F + G)

such cycles on average, however many records pass before either level is reached again. F and G are plain
expectations over single records, so records may carry weights. Stress is in units of its RMS.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from lifebounds.arrays import FloatArray, IntArray
from lifebounds.fatigue.curve import SNCurve
from lifebounds.stochastic.levels import mean_damage

_STEP = 0.05


@dataclass(frozen=True)
class Joins:
    """Evenly spaced levels from −`reach` to `reach`, on which F, G and H are kept."""

    reach: float

    @cached_property
    def levels(self) -> FloatArray:
        half = round(self.reach / _STEP)
        return _STEP * np.arange(-half, half + 1, dtype=float)

    def passages(self, residue: FloatArray) -> IntArray:
        """(4, levels): for each level u, how many levels v are still unreached from above when u is first reached.

        It is 0 where u is never reached. A Gaussian record is as likely upside down or backward, hence four rows.
        """
        rows = []
        for points in (residue, -residue, residue[::-1], -residue[::-1]):
            first = np.searchsorted(np.maximum.accumulate(points), self.levels)
            # A record that starts above u has reached it first, whatever v is.
            unreached = np.searchsorted(self.levels, np.minimum.accumulate(points))
            rows.append(np.append(unreached, 0)[first])
        return np.array(rows)

    def damages(self, passages: IntArray, weights: FloatArray, curves: tuple[SNCurve, ...]) -> FloatArray:
        """(records, curves): each record's part in the damage at a join; their weighted mean is that damage.

        H = (G² F + F² G) / (F + G)², and the two terms are mirror images, so a record's part is linear in its F.
        """
        count = len(self.levels)
        cells = (passages + np.arange(count) * (count + 1)).reshape(len(weights), -1)
        tally = np.bincount(cells.ravel(), np.repeat(weights, cells.shape[1]), count * (count + 1))
        upper_first = np.cumsum(tally.reshape(count, count + 1)[:, :0:-1], axis=1)[:, ::-1]
        lower_first = upper_first[::-1, ::-1].T
        either = upper_first + lower_first
        share = np.divide(lower_first, either, out=np.zeros_like(either), where=either > 0) ** 2
        parts = []
        for curve in curves:
            below = np.zeros((count, count + 1))
            np.cumsum(share * self._kernel(curve), axis=1, out=below[:, 1:])
            parts.append(2 * below.ravel()[cells].sum(axis=1) / passages.shape[1])
        return np.column_stack(parts)

    def _kernel(self, curve: SNCurve) -> FloatArray:
        """K(u, v), such that a cycle's damage is the sum of K over all the intervals that it spans."""
        count = len(self.levels)
        # A cycle that spans n steps, and no more, has a range of n + 1 steps on average.
        damage = mean_damage(curve, (np.arange(1, count + 1) + 0.5) * _STEP / 2)
        by_steps = np.diff(np.append(np.zeros(count + 2), damage), 2)
        return sliding_window_view(by_steps, count)[:, ::-1]
