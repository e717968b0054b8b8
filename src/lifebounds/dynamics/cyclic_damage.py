"""The Miner damage of cycles of constant amplitude, and its derivatives.

It jumps where an amplitude crosses a cut-off and where the wind leaves a lock-in band. No gradient feels a jump, so
for a search each can be *blurred*: a step at t = 0, where t is the logarithm of a ratio, then becomes
1 / (1 + exp(−t / blur)).
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from lifebounds.arrays import FloatArray, IntArray
from lifebounds.dynamics.cycles import Cycles, CyclicLoad, Stresses, Weights
from lifebounds.dynamics.selection import Selection
from lifebounds.fatigue.curve import Branch, SNCurve
from lifebounds.fatigue.details import Details
from lifebounds.loads.loading import State

#: A pair with under this share of the damage at its point is left out of that point's gradient.
_MINOR = 1e-6


@dataclass(frozen=True, eq=False)
class CyclicDamage:
    """The damage per second that some cycles do at a selection of points, for each pair of an event and a point."""

    load: CyclicLoad
    cycles: Cycles
    selection: Selection
    pairs: Stresses
    #: The load state whose mean stress goes with each pair, and the amplitude that enters the curve.
    state: IntArray
    amplitude: FloatArray
    damage: FloatArray
    weights: Weights

    @property
    def by_point(self) -> FloatArray:
        return np.bincount(self.pairs.point, self.damage, len(self.selection.points)).astype(float)

    def gradient(self, parameters: int) -> FloatArray:
        """(parameters, points), with the factors on the stress held as they are."""
        total = np.zeros((len(self.selection.points), parameters))
        chosen = np.flatnonzero(self.damage > _MINOR * self.by_point[self.pairs.point])
        if chosen.size:
            pairs = self.pairs.take(chosen)
            weights = Weights(*(each[chosen] for each in self.weights))
            np.add.at(total, pairs.point, self.cycles.gradient(self.selection, pairs, weights).T)
        return total.T


def cyclic_damage(
    load: CyclicLoad,
    cycles: Cycles,
    selection: Selection,
    details: Details,
    states: tuple[State, ...],
    scale: FloatArray,
    blur: float = 0.0,
) -> CyclicDamage:
    """`scale` is the factor on each point's stress, (points,); or with a mean-stress correction (states, points)."""
    pairs = cycles.stresses(selection)
    state = _states(states, load.case, cycles.speed, pairs, scale) if scale.ndim > 1 else np.zeros_like(pairs.point)
    amplitude = pairs.amplitude * np.atleast_2d(scale)[state, pairs.point]
    curves = details.curve[selection.detail][pairs.point]
    damage, slope = cycle_damage(details, curves, amplitude, cycles.per_second is None, blur)
    acts, in_margin = _step(cycles.margin, blur)
    damage *= (acts if cycles.per_second is None else acts * cycles.per_second)[pairs.event]
    weights = Weights(damage * slope, damage, damage * in_margin[pairs.event])
    return CyclicDamage(load, cycles, selection, pairs, state, amplitude, damage, weights)


def cycle_damage(
    details: Details, curves: IntArray, amplitude: FloatArray, against_limit: bool, blur: float = 0.0
) -> tuple[FloatArray, FloatArray]:
    """The damage of one cycle of each `amplitude`, on the curve of that number, and its slope on log-log axes.

    `against_limit`, it is a rate: none under the constant-amplitude limit, and from there all that is allowed.
    """
    damage, slope = np.zeros((2, len(curves)))
    for number in np.unique(curves[amplitude > 0]):
        curve, own = details.curves[number], np.flatnonzero((curves == number) & (amplitude > 0))
        branches = _limit(curve, details.allowed_rate) if against_limit else curve.branches
        k, constant, floor = np.array([(each.k, each.constant, each.floor) for each in branches]).T
        stress = amplitude[own]
        branch = (stress[:, None] < floor[:-1]).sum(axis=1)
        counts, in_floor = _step(np.log(stress / floor[-1]), blur) if floor[-1] else (1.0, 0.0)
        damage[own], slope[own] = counts * stress ** k[branch] / constant[branch], k[branch] + in_floor
    return damage, slope


def _limit(curve: SNCurve, allowed_rate: float) -> tuple[Branch]:
    limit, k = curve.constant_amplitude_limit, curve.slopes[0]
    assert limit is not None
    return (Branch(k, limit**k / allowed_rate, limit),)


def _step(t: FloatArray, blur: float) -> tuple[FloatArray, FloatArray]:
    """1 from t = 0 on, and the slope of its logarithm."""
    if not blur:
        return np.where(t >= 0, 1.0, 0.0), np.zeros_like(t)
    return expit(t / blur), expit(-t / blur) / blur


def _states(states: tuple[State, ...], case: str, speed: FloatArray, pairs: Stresses, scale: FloatArray) -> IntArray:
    """Of the states of a load case at the next speed up from each event's, the one with the greatest factor."""
    speeds = np.array([(state.speed or 0.0) if state.case == case else np.nan for state in states])
    levels = np.unique(speeds[~np.isnan(speeds)])
    level = np.minimum(np.searchsorted(levels, speed), len(levels) - 1)[pairs.event]
    found = np.zeros_like(level)
    for each in np.unique(level):
        alike, own = np.flatnonzero(speeds == levels[each]), level == each
        found[own] = alike[scale[alike].argmax(axis=0)][pairs.point[own]]
    return found
