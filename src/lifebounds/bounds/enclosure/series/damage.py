"""From a model of the moments to one quadratic that bounds the damage, above or below.

With u the moments over their values at the centre, the estimator's plane gives log F ∈ s · log u + an interval, for
slopes s that add up to some κ ≥ 1. Let m = s · u / κ. Then s · log u = κ log m + s · (log(u/m) − (u/m − 1)), in which
the last part is of second order in the *differences* of the u. So F lies within known factors of m^κ, a convex function
of one linear combination of the moments, and that lies under its secant and over its tangents.
"""

import math
from dataclasses import dataclass

import numpy as np

from lifebounds.arrays import FloatArray
from lifebounds.bounds.enclosure.curve import Growth
from lifebounds.bounds.enclosure.interval import Interval, hull
from lifebounds.bounds.enclosure.series.estimator import Range, Rule
from lifebounds.bounds.enclosure.series.moments import MomentModel, shares
from lifebounds.bounds.enclosure.series.quadratic import Quadratic
from lifebounds.spectra.moments import TINY

#: A moment, and a ratio of moments, under which logarithms are not taken; and the largest that is of any use.
_LEAST_MOMENT, _LEAST_RATIO, _LARGEST_LOG = 1e-24, 1e-2, 100.0
#: A sloping bound is preferred, since it can trim the box, until its top is this many times the level one.
_PATIENCE = 2.0
#: The place of λ2 among the moments of either estimator.
_SECOND = -2


@dataclass(frozen=True, eq=False)
class Side:
    """sense · damage ≤ `quadratic` on the whole cube, where sense is +1 for an upper bound and −1 for a lower one."""

    quadratic: Quadratic
    #: About how much of the excess each variable causes.
    blame: FloatArray

    def __add__(self, other: "Side") -> "Side":
        return Side(self.quadratic + other.quadratic, self.blame + other.blame)

    def times(self, share: float) -> "Side":
        return Side(self.quadratic.affine(share, 0.0), share * self.blame)


@dataclass(frozen=True, eq=False)
class DamageMap:
    """One member's estimator and curve. `tolerance` is a relative excess that is not worth avoiding."""

    rule: Rule
    growth: Growth
    tolerance: float

    def side(self, model: MomentModel, centre: FloatArray, sense: int) -> Side:
        """Bound the damage of one load state, whose moments are `centre` in the middle of the box."""
        ceiling = self._ceiling(model)
        power_law = self._power_law(model, centre) if centre.min() > _LEAST_MOMENT else None
        if power_law is not None and (sense < 0 or power_law.greatest < _PATIENCE * ceiling):
            return power_law.side(model, sense)
        linear = model.polynomial.linear
        count = linear.shape[1]
        blame = sum(model.blamed(mix) + np.abs(mix @ linear) / 4 for mix in np.diag(1 / (centre + _LEAST_MOMENT**2)))
        level = Quadratic(np.array(ceiling if sense > 0 else 0.0), np.zeros(count), np.zeros((count, count)))
        return Side(level, ceiling * shares(np.asarray(blame)))

    def _ceiling(self, model: MomentModel) -> float:
        """F ≤ √λ2 χ(σ) / 2π at the largest λ2 and σ, but for the curve's steps."""
        unit = np.eye(len(model.polynomial.constant))
        sigma, speed = np.sqrt(np.maximum(model.limits(unit[[0, _SECOND]])[1], _LEAST_MOMENT**2)).tolist()
        return self.growth.step * speed * self.growth.value(sigma) / (2 * math.pi)

    def _power_law(self, model: MomentModel, centre: FloatArray) -> "_PowerLaw | None":
        logarithms, unit = self.rule.logarithms, np.eye(len(centre))
        if (changes := _log_changes(model, centre, logarithms)) is None:
            return None
        ranges = [Range(*pair) for pair in zip((logarithms @ np.log(centre)).tolist(), changes, strict=True)]
        if (plane := self.rule.plane(self.growth, ranges, self.tolerance)) is None:
            return None

        slopes = np.array(plane.slopes) @ logarithms + unit[_SECOND] / 2
        exponent = float(slopes.sum())
        mix = slopes / exponent
        mean, *differences = _limits(model, np.vstack([mix, unit - mix]) / centre)
        if (ratios := _ratios(mean, differences)) is None:
            return None
        offset = plane.offset + _combine(slopes, [_bend(each) for each in ratios])
        if offset.high - offset.low + exponent * mean.log().magnitude > _LARGEST_LOG:
            return None
        factor = offset.exp() * (math.sqrt(centre[_SECOND]) / (2 * math.pi))
        curving = np.abs(slopes) @ np.abs((unit - mix) / centre @ model.polynomial.linear)
        return _PowerLaw(mix / centre, mean, exponent, factor, curving)


@dataclass(frozen=True, eq=False)
class _PowerLaw:
    """F ∈ factor · m^exponent, where m = mix · moments lies in `mean`."""

    mix: FloatArray
    mean: Interval
    exponent: float
    factor: Interval
    #: How much each variable changes the shape of the spectrum, which is what gives `factor` its width.
    curving: FloatArray

    @property
    def greatest(self) -> float:
        return self.factor.high * self.mean.high**self.exponent

    def side(self, model: MomentModel, sense: int) -> Side:
        """The secant, or the tangent at the least m: each is exact at the end that matters."""
        mean, exponent = self.mean, self.exponent
        if sense > 0:
            anchor, value, span = mean.high, self.greatest, math.log(mean.low / mean.high)
            rate = value / anchor * (math.expm1(exponent * span) / math.expm1(span) if span else exponent)
        else:
            anchor, value = mean.low, self.factor.low * mean.low**exponent
            rate = value / anchor * exponent
        offset = sense * (value - rate * anchor) + rate * float(model.slack(self.mix))
        quadratic = model.polynomial.mixed(self.mix).affine(sense * rate, offset)

        blame, width = model.blamed(self.mix), math.log(self.factor.high / self.factor.low)
        spread = self.curving + exponent * (4 * blame + np.abs(quadratic.linear) / (4 * rate + TINY))
        return Side(quadratic, rate * blame + value * width / 2 * shares(spread))


def _log_changes(model: MomentModel, centre: FloatArray, logarithms: FloatArray) -> list[Interval] | None:
    """Hold logarithms @ log u, and zero. Each row but the first adds up to zero, and so depends on ratios alone."""
    unit, count = np.eye(len(centre)), len(centre)
    mixes = np.vstack([unit[0], unit[_SECOND], unit - unit[_SECOND], logarithms[1:]])
    variance, reference, *others = _limits(model, mixes / centre)
    if variance.low < _LEAST_RATIO or (ratios := _ratios(reference, others[:count])) is None:
        return None
    logs, bends = [(each + 1).log() for each in ratios], [_bend(each) for each in ratios]
    changes = [variance.log() * logarithms[0, 0]]
    for row, linear in zip(logarithms[1:], others[count:], strict=True):
        changes.append(_combine(row, logs) & linear / reference + _combine(row, bends))
    return [hull((*change.ends, 0.0)) for change in changes]


def _limits(model: MomentModel, mixes: FloatArray) -> list[Interval]:
    low, high = model.limits(mixes)
    return [Interval(*ends) for ends in zip(low.tolist(), high.tolist(), strict=True)]


def _ratios(reference: Interval, differences: list[Interval]) -> list[Interval] | None:
    """Each d = u / reference − 1, from u − reference; None if the reference or some u may be near zero."""
    if reference.low < _LEAST_RATIO:
        return None
    ratios = [difference / reference for difference in differences]
    return ratios if min(each.low for each in ratios) > _LEAST_RATIO - 1 else None


def _bend(ratio: Interval) -> Interval:
    """Holds log(1 + d) − d, which is concave, and greatest at d = 0."""
    return Interval(min(math.log1p(end) - end for end in ratio.ends), 0.0)


def _combine(factors: FloatArray, intervals: list[Interval]) -> Interval:
    parts = (interval * factor for factor, interval in zip(factors.tolist(), intervals, strict=True))
    return sum(parts, Interval(0.0, 0.0))
