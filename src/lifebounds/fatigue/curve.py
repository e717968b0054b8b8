"""S-N curves of any number of slopes, and the damage that a distribution of amplitudes does on them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import erfc, gamma, gammainc, gammaincc

from lifebounds.arrays import FloatArray

#: The thickness, in m, above which EN 1993-1-9, IIW and most curves of DNV-RP-C203 reduce the strength.
REFERENCE_THICKNESS_M = 0.025


@dataclass(frozen=True)
class Branch:
    """One straight part of a curve: N·s^k = `constant` for amplitudes s from `floor` upward, in MPa."""

    k: float
    constant: float
    floor: float = 0.0

    def amplitude_at(self, cycles: float) -> float:
        """The amplitude, in MPa, that this line endures for `cycles`."""
        return (self.constant / cycles) ** (1 / self.k)


@dataclass(frozen=True)
class SNCurve:
    """Cycles to failure against stress *amplitude* in MPa, whatever the curve's source used.

    `branches` run from the highest stress down. Below the last one's floor, the cut-off, there is no damage.
    """

    name: str
    branches: tuple[Branch, ...]
    thickness_exponent: float = 0.0
    #: In m; a thicker plate is weaker.
    reference_thickness: float = REFERENCE_THICKNESS_M
    #: The amplitude under which the life is infinite if no cycle at all exceeds it; None if the curve has none.
    constant_amplitude_limit: float | None = None
    #: The damage at which the curve's source ends the life under variable amplitude. It is advice, never applied.
    advised_miner_sum: float = 1.0

    @property
    def slopes(self) -> tuple[float, ...]:
        """The inverse slopes k, highest stress first."""
        return tuple(branch.k for branch in self.branches)

    @property
    def single_slope(self) -> bool:
        """Whether the curve is one power law all the way down to zero stress."""
        return self.branches[0].floor == 0

    def size_factor(self, thickness_m: float) -> float:
        """The factor on stress, (t / reference thickness)^n and at least 1, for a plate `thickness_m` thick."""
        return max(thickness_m / self.reference_thickness, 1.0) ** self.thickness_exponent

    def weakened(self, factor: float) -> "SNCurve":
        """The curve on which a stress does the damage that `factor` times it does on this one."""
        branches = (Branch(b.k, b.constant / factor**b.k, b.floor / factor) for b in self.branches)
        limit = self.constant_amplitude_limit
        return replace(self, branches=tuple(branches), constant_amplitude_limit=limit and limit / factor)

    def damage(self, amplitude: ArrayLike) -> FloatArray:
        """1/N: the Miner damage of one cycle of each `amplitude`, in MPa."""
        stress = np.asarray(amplitude, dtype=float)
        damage = np.zeros(stress.shape)
        for branch in reversed(self.branches):
            damage = np.where(stress >= branch.floor, stress**branch.k / branch.constant, damage)
        return damage

    def cycles(self, amplitude: ArrayLike) -> FloatArray:
        """N at each `amplitude`, in MPa; infinite under the cut-off."""
        with np.errstate(divide="ignore", over="ignore"):
            return 1 / self.damage(amplitude)

    def rayleigh_damage(self, sigma: ArrayLike) -> FloatArray:
        """The expected damage of one cycle whose amplitude is Rayleigh with scale `sigma`, in MPa."""
        return self.weibull_damage(np.multiply(sigma, math.sqrt(2)), 2.0)

    def weibull_damage(self, scale: ArrayLike, shape: float | FloatArray) -> FloatArray:
        """The expected damage of one cycle whose amplitude exceeds s with probability exp(−(s/scale)^shape).

        Each branch adds scale^k Γ(1 + k/shape) / C times the share of that gamma integral that lies on it.
        """
        scale = np.asarray(scale, dtype=float)
        if self.single_slope:
            (branch,) = self.branches
            return scale**branch.k * (gamma(1 + branch.k / shape) / branch.constant)
        damage = np.zeros(scale.shape)
        divisor = np.maximum(scale, 1e-100)
        ceiling = math.inf
        for branch in self.branches:
            order = 1 + branch.k / shape
            share = _gamma_share(order, branch.floor, ceiling, divisor, shape)
            damage = damage + scale**branch.k * share * (gamma(order) / branch.constant)
            ceiling = branch.floor
        return damage


def joined_branches(
    k: float, constant: float, knees: Sequence[tuple[float, float]] = (), cutoff: float | None = None
) -> tuple[Branch, ...]:
    """A continuous curve that starts as N·s^k = `constant` in amplitude.

    At each of `knees`, given as (cycles, k), it turns to a new slope; at `cutoff` cycles it ends.
    """
    branches = []
    for cycles, next_k in knees:
        floor = Branch(k, constant).amplitude_at(cycles)
        branches.append(Branch(k, constant, floor))
        k, constant = next_k, cycles * floor**next_k
    return (*branches, Branch(k, constant, Branch(k, constant).amplitude_at(cutoff) if cutoff else 0.0))


def _gamma_share(
    order: float | FloatArray, floor: float, ceiling: float, scale: FloatArray, shape: float | FloatArray
) -> FloatArray:
    """The regularised gamma integral of `order` from (floor/scale)^shape to (ceiling/scale)^shape."""
    if math.isinf(ceiling):
        return _upper_gamma(order, (floor / scale) ** shape)
    high = (ceiling / scale) ** shape
    low = (floor / scale) ** shape
    share = (_upper_gamma(order, low) if floor else 1.0) - _upper_gamma(order, high)
    # Subtract within the tail that is small, or the difference is lost to rounding.
    if np.any(small := high < order):
        share = np.where(small, gammainc(order, high * small) - gammainc(order, low * small), share)
    return share


def _upper_gamma(order: float | FloatArray, x: FloatArray) -> FloatArray:
    """The regularised upper incomplete gamma function. A whole slope k gives a short sum, several times quicker."""
    if isinstance(order, np.ndarray) or 2 * order % 1 or order > 12:
        return gammaincc(order, x)
    x, first = np.minimum(x, 1e4), order % 1
    root = np.sqrt(x)
    terms: FloatArray | float = 0.0
    for power in np.arange(order - 1, first - 0.5, -1).tolist():
        terms = terms * x + 1 / math.gamma(power + 1)
    return erfc(root) + terms * root * np.exp(-x) if first else terms * np.exp(-x)
