"""The levels that simulated records are made to pass through, and the weights that undo that choice."""

from collections.abc import Sequence

import numpy as np
from scipy.special import ndtr, ndtri

from lifebounds.arrays import FloatArray
from lifebounds.fatigue.curve import SNCurve

_BINS_PER_RMS = 64
#: In units of the RMS. A Gaussian stress passes it once in 1e31 cycles.
_HIGHEST = 12
#: The shares of the levels drawn as by nature, which bounds the weights, and evenly up to those that do damage.
_NATURAL, _EVEN = 0.15, 0.15
#: A damaging cycle's ends lie about this far from its amplitude, in units of the RMS.
_BLUR = 0.25
_POINTS_PER_BIN = 16


def mean_damage(curve: SNCurve, edges: FloatArray) -> FloatArray:
    """The damage of a cycle whose amplitude lies anywhere between each two `edges`, which may hold a cut-off."""
    within = (np.arange(_POINTS_PER_BIN) + 0.5) / _POINTS_PER_BIN
    return curve.damage(edges[:-1, None] + np.diff(edges)[:, None] * within).mean(axis=1)


class Levels:
    """A distribution of |x|, in bins, for a stress x of unit RMS: mostly where Rayleigh cycles damage `curves`."""

    def __init__(self, curves: Sequence[SNCurve]) -> None:
        edges = np.arange(_HIGHEST * _BINS_PER_RMS + 1) / _BINS_PER_RMS
        self._above = 2 * ndtr(-edges)
        natural = -np.diff(self._above)
        damaging = np.array([mean_damage(curve, edges) for curve in curves]) * (edges[1:] * natural)
        # A curve whose cut-off is out of reach has no levels of its own.
        damaging = _normalised(np.where(damaging.any(axis=1, keepdims=True), damaging, natural))
        blur = np.exp(-(np.arange(-_BINS_PER_RMS, _BINS_PER_RMS + 1) ** 2) / (2 * (_BLUR * _BINS_PER_RMS) ** 2))
        blurred = _normalised(np.array([np.convolve(row, blur, mode="same") for row in damaging]))
        below = np.cumsum(blurred, axis=1).min(axis=0)
        #: No stress that matters lies further from the mean.
        self.reach = float(edges[np.searchsorted(below, 1 - 1e-4)]) + 0.5
        even = _normalised(1.0 * (below < 0.9))
        self._chances = _NATURAL * natural + _EVEN * even + (1 - _NATURAL - _EVEN) * blurred.mean(axis=0)
        self._over_natural = (np.vstack([self._chances, damaging, blurred]) / natural).T

    def draw(self, count: int, random: np.random.Generator) -> FloatArray:
        """Positive levels: a record and its negative do the same damage, and get the same weight."""
        bins = random.choice(len(self._chances), count, p=self._chances)
        return -ndtri(random.uniform(self._above[bins + 1], self._above[bins]) / 2)

    def weigh(self, records: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Each record's weight; and (records, 2, curves), two measures of the time it spends at damaging levels.

        By nature each measure has a mean of 1, and it rises and falls with the record's damage.
        """
        count = len(self._chances)
        bins = np.minimum(np.abs(records) * _BINS_PER_RMS, count - 1).astype(np.intp)
        means = np.array([np.bincount(row, minlength=count) for row in bins]) @ self._over_natural / records.shape[1]
        return 1 / means[:, 0], means[:, 1:].reshape(len(records), 2, -1)


def _normalised(rows: FloatArray) -> FloatArray:
    return rows / rows.sum(axis=-1, keepdims=True)
