"""Student intervals on damage counted in pieces: Marques, Benasciutti and Tovo (2020), section 8."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from lifebounds.arrays import FloatArray
from lifebounds.fatigue.curve import SNCurve
from lifebounds.fatigue.rainflow import count_cycles

#: The cycles that the paper asks of a block, so that those cut at its ends do not matter.
CYCLES_PER_BLOCK = 1000
#: With fewer cycles than this doing the damage, its distribution is too skewed for a Student interval.
FEW_DAMAGING_CYCLES = 100


def student_interval(
    damages: ArrayLike, durations: ArrayLike = 1.0, confidence: float = 0.95, total: float | None = None
) -> tuple[float, float]:
    """The interval on the expected damage of all the pieces together, floored at zero.

    For equal `durations` it is eq. 34, or eq. 31 times the number of records; otherwise a piece's variance is
    taken to grow with its duration. `total` centres it on the count of an uncut record in place of the sum.
    """
    damages, durations = np.broadcast_arrays(np.asarray(damages, dtype=float), durations)
    shares, dof = durations / durations.sum(), len(damages) - 1
    deviation = math.hypot(*((damages - shares * damages.sum()) / np.sqrt(shares * dof)))
    half_width = float(stdtrit(dof, (1 + confidence) / 2)) * deviation
    centre = float(damages.sum()) if total is None else total
    return max(centre - half_width, 0.0), centre + half_width


def default_blocks(cycles: float) -> int:
    """Blocks of `CYCLES_PER_BLOCK`; with under 5 the interval is needlessly wide, with over 20 no better."""
    return min(max(int(cycles // CYCLES_PER_BLOCK), 5), 20)


def block_damages(stress: FloatArray, blocks: int, curve: SNCurve) -> FloatArray:
    """The Miner sum of each of `blocks` equal parts of a record in MPa, counted on its own."""
    return np.array([count_cycles(block).damage(curve) for block in np.array_split(stress, blocks)])


def damaging_cycles(damages: FloatArray) -> float:
    """(Σd)² / Σd²: how many equal cycles would share the damage as unevenly as these do."""
    total = damages.sum()
    return float(1 / np.sum((damages / total) ** 2)) if total > 0 else 0.0
