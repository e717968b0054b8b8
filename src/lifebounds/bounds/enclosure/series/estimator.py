"""Planes that hold the logarithm of an estimator's damage over a range of spectra.

Damage is F = √λ2 χ(σ) Φ / 2π. For the narrow-band estimator Φ = 1. For Tovo and Benasciutti's (2005),

    Φ = b + (1 − b) q,    q = χ(α2 σ) / χ(σ),

with the weight b of `weight`. Since q ≤ 1, Φ rises with each of that weight's r and c, and with q.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from lifebounds.arrays import FloatArray
from lifebounds.bounds.enclosure.curve import Growth
from lifebounds.bounds.enclosure.interval import Interval, hull
from lifebounds.bounds.enclosure.weight import CREST, hump, weight

_LEAST_CELLS, _MOST_CELLS = 8, 128


@dataclass(frozen=True)
class Range:
    """The logarithm of a quantity at the centre of a box, and its change over the box."""

    centre: float
    change: Interval

    @property
    def logs(self) -> Interval:
        return self.change + self.centre


@dataclass(frozen=True)
class Plane:
    """log(χ Φ) − slopes · (the changes of the ranges) lies in `offset`. The slope in log σ is at least 1."""

    slopes: tuple[float, ...]
    offset: Interval


@dataclass(frozen=True, eq=False)
class Rule:
    """How one estimator is bounded."""

    #: The logarithms that its plane is in, log σ first, from those of the moments: (ranges, orders).
    logarithms: FloatArray
    #: From the curve, the ranges, and the width of offset that is not worth avoiding; None if there is no plane.
    plane: Callable[[Growth, Sequence[Range], float], Plane | None]


def _in_sigma(growth: Growth, sigma: Range, slope: Interval) -> Plane:
    """By the mean value theorem, where `slope` holds the derivative in log σ."""
    chosen = max(slope.middle, 1.0)
    at_centre = math.log(growth.value(math.exp(sigma.centre)))
    return Plane((chosen,), (slope - chosen) * sigma.change + at_centre)


def _narrow_band(growth: Growth, ranges: Sequence[Range], tolerance: float) -> Plane | None:
    (sigma,) = ranges
    return _in_sigma(growth, sigma, growth.slope(sigma.logs)) if growth.rises(sigma.logs) else None


def _tovo_benasciutti(growth: Growth, ranges: Sequence[Range], tolerance: float) -> Plane | None:
    """First the bandwidths change, at the centre's σ, and then σ does."""
    sigma, second, ratio = ranges
    second_logs, ratio_logs = second.logs & Interval(-math.inf, 0.0), ratio.logs & Interval(0.0, math.inf)
    if not growth.rises(Interval(sigma.logs.low + second_logs.low, sigma.logs.high)):
        return None
    cells = _Cells(growth, sigma.centre, second_logs, ratio_logs, tolerance)
    slopes = cells.slopes()
    offset = cells.offset(slopes) + (slopes[0] * second.centre + slopes[1] * ratio.centre)

    # The derivative in log σ is a mean of the slopes of χ at the two scales, by their shares of the damage.
    upper, lower = growth.slope(sigma.logs), growth.slope(sigma.logs + second_logs)
    drift = (lower - upper) * sigma.change
    q = hull(math.exp(min(end, 0.0)) for end in (cells.q.log() + drift).ends)
    of_ranges = [(1 - b) * each / (b + (1 - b) * each) if b else 1.0 for b in cells.b.ends for each in q.ends]
    ends = list(zip(upper.ends, lower.ends, strict=True))
    plane = _in_sigma(growth, sigma, hull(one + share * (other - one) for share in of_ranges for one, other in ends))
    return Plane((*plane.slopes, *slopes), plane.offset + offset)


class _Cells:
    """Bounds on log Φ in the cells of a grid over log α2 (rows) and log(α1 / α2) (columns); r rises with both."""

    def __init__(self, growth: Growth, log_sigma: float, second: Interval, ratio: Interval, tolerance: float) -> None:
        self._rows, self._columns = _edges(second, tolerance), _edges(ratio, tolerance / 2)
        alpha2, sigma = np.exp(self._rows), math.exp(log_sigma)
        odds = alpha2 / np.maximum(-np.expm1(self._rows), 1e-100)
        r = np.minimum(np.outer(odds, np.expm1(self._columns)), 1.0)
        q = np.minimum(growth.values(alpha2 * sigma) / growth.value(sigma), 1.0)[:, None]
        c = hump(alpha2)[:, None]
        crest = hump(np.clip(CREST, alpha2[:-1], alpha2[1:]))[:, None]

        least, most = weight(r[:-1, :-1], np.minimum(c[:-1], c[1:])), weight(r[1:, 1:], crest)
        self._least, self._most = np.log(q[:-1] + (1 - q[:-1]) * least), np.log(q[1:] + (1 - q[1:]) * most)
        #: Cells in which α1 > 1 throughout hold no spectrum.
        self._real = self._rows[:-1, None] + self._columns[:-1] <= 1e-12
        self._real[0, 0] = True
        self.b, self.q = Interval(float(least.min()), float(most.max())), Interval(float(q[0, 0]), float(q[-1, 0]))

    def slopes(self) -> tuple[float, float]:
        """The mean steps between neighbouring cells. Any slopes would be valid."""
        middle, real = (self._least + self._most) / 2, self._real
        down = np.diff(middle, axis=0).sum(where=real[1:]) / (real[1:].sum() * _step(self._rows) + 1e-12)
        across = np.diff(middle, axis=1).sum(where=real[:, 1:]) / (real[:, 1:].sum() * _step(self._columns) + 1e-12)
        return float(down), float(across)

    def offset(self, slopes: tuple[float, float]) -> Interval:
        """Holds log Φ − slopes · (log α2, log(α1 / α2))."""
        down, across = slopes[0] * self._rows, slopes[1] * self._columns
        plane = (down[1:] + down[:-1])[:, None] / 2 + (across[1:] + across[:-1]) / 2
        within = (abs(slopes[0]) * _step(self._rows) + abs(slopes[1]) * _step(self._columns)) / 2
        low = (self._least - plane).min(where=self._real, initial=math.inf)
        high = (self._most - plane).max(where=self._real, initial=-math.inf)
        return Interval(float(low) - within, float(high) + within)


def _edges(span: Interval, step: float) -> FloatArray:
    count = min(max(math.ceil((span.high - span.low) / step), _LEAST_CELLS), _MOST_CELLS)
    return span.low + (span.high - span.low) * (np.arange(count + 1) / count)


def _step(edges: FloatArray) -> float:
    return float(edges[1] - edges[0])


#: By the estimator's name. Their moments are of orders 0, 2, 4 and 0, 1, 2, 4.
RULES = {
    "tovo-benasciutti": Rule(np.array([[0.5, 0, 0, 0], [-0.5, 0, 1, -0.5], [0, 1, -1.5, 0.5]]), _tovo_benasciutti),
    "narrow-band": Rule(np.array([[0.5, 0, 0]]), _narrow_band),
}
