"""Limits on damage, from limits on each of the moments.

With σ = √λ0, σ1 = λ1/√λ2 and σ2 = λ2/√λ4, every spectrum has σ2 ≤ σ1 ≤ σ, and Tovo and Benasciutti's damage is

    √λ2 (b χ(σ) + (1 − b) χ(σ2)) / 2π,    b = r² + r (1 − r) c(σ2/σ),    r = (σ1 − σ2) / (σ − σ2).

It rises with r, with c and with both values of χ. So it is bounded in each cell of a grid over σ, √λ2 and σ2.
"""

import numpy as np

from lifebounds.arrays import FloatArray
from lifebounds.bounds.enclosure.curve import Growth
from lifebounds.bounds.enclosure.shared.shape import Shape
from lifebounds.bounds.enclosure.weight import CREST, hump, weight

#: The edges of the cells in σ and in √λ2, from the end that matters; and how many each of the latter has in σ2.
_FINE = np.linspace(0, 1, 11) ** 2, np.linspace(0, 1, 19) ** 2, 4
_COARSE = np.array([0, 0.4, 1]), np.array([0, 0.4, 1]), 3
_LEAST_MOMENT, _ROUNDING = 1e-60, 1e-9
_AT_ONCE = 128


def narrow_band(moments: FloatArray, growth: Growth, sense: int) -> FloatArray:
    """One end of the narrow-band damage, from `moments` (2, orders, n). No estimator that is covered gives more."""
    end = np.sqrt(np.maximum(moments[int(sense > 0)], _LEAST_MOMENT))
    return end[-2] * growth.values(end[0]) * growth.step**sense / (2 * np.pi)


def tovo_benasciutti(moments: FloatArray, shape: Shape, growth: Growth, sense: int, fine: bool) -> FloatArray:
    """One end of the damage, from limits on the `moments` (2, 4, n) and on their `shape`."""
    moments, found = np.maximum(moments, _LEAST_MOMENT), np.empty(moments.shape[2])
    for start in range(0, len(found), _AT_ONCE):
        part = slice(start, start + _AT_ONCE)
        found[part] = _in_cells(moments[..., part], shape.only(part), growth, sense, fine)
    return found * growth.step**sense / (2 * np.pi)


def _in_cells(moments: FloatArray, ratios: Shape, growth: Growth, sense: int, fine: bool) -> FloatArray:
    """Each quantity is a pair of its least and greatest values in the cells, (σ, √λ2, σ2, n)."""
    least, most = np.sqrt(moments)
    grid = _FINE if fine else _COARSE
    of_sigma, of_speed = ((1 - each[::-1] if sense > 0 else each)[:, None, None, None] for each in grid[:2])
    sigma = _ends(least[0] + of_sigma * (most[0] - least[0]), 0)
    slowest = np.minimum(np.maximum(least[2], least[1] ** 2 / most[0]), most[2])
    speed = _ends((slowest + of_speed * (most[2] - slowest)).swapaxes(0, 1), 1)
    shape = ratios.only(None, None, None, slice(None)).limits(speed[0] ** 2, speed[1] ** 2)
    first = (
        np.maximum(least[1] ** 2 / speed[1], shape[0, 0] * speed[0]),
        np.minimum(most[1] ** 2 / speed[0], shape[1, 0] * speed[1]),
    )
    possible = (
        np.maximum(speed[0] ** 2 / most[3], speed[0] / np.sqrt(shape[1, 1])),
        np.minimum(
            np.minimum(speed[1] ** 2 / least[3], speed[1] / np.sqrt(shape[0, 1])), np.minimum(first[1], most[0])
        ),
    )
    real = possible[0] <= possible[1] * (1 + _ROUNDING)
    ends = np.minimum(*possible), possible[1]
    second = _ends(ends[0] + np.linspace(0, 1, grid[2] + 1)[:, None] * (ends[1] - ends[0]), 2)

    end, other = (1, 0) if sense > 0 else (0, 1)
    one, another = (
        np.where(sigma[other] > each, np.clip(above / np.maximum(sigma[other] - each, _LEAST_MOMENT), 0.0, 1.0), end)
        for above, each in (
            (first[end] - second[other], second[other]),
            ((shape[end, 2] - 1) * second[end], second[end]),
        )
    )
    r = np.minimum(one, another) if sense > 0 else np.maximum(one, another)
    alpha2 = np.minimum(second[0] / sigma[1], 1.0), np.minimum(second[1] / sigma[0], 1.0)
    c = hump(np.clip(CREST, *alpha2)) if sense > 0 else np.minimum(*map(hump, alpha2))
    crossings = growth.values(sigma[end])
    counted = np.minimum(growth.values(np.maximum(second[end], _LEAST_MOMENT)), crossings)
    damage = speed[end] * (counted + weight(r, c) * (crossings - counted))
    real |= ~real.any(axis=(0, 1, 2))
    return sense * np.where(real, sense * damage, -np.inf).max(axis=(0, 1, 2))


def _ends(edges: FloatArray, axis: int) -> tuple[FloatArray, FloatArray]:
    return np.delete(edges, -1, axis), np.delete(edges, 0, axis)
