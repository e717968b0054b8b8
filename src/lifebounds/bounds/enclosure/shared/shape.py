"""Limits on the ratios of the moments, on which an estimator depends sharply.

A resonance's height is far less certain than its frequency. So it moves all moments together, and their ratios are
known better than the moments are. They are known better still at a given λ2, which is great only if every band's is.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from operator import add
from typing import Any

import numpy as np

from lifebounds.arrays import FloatArray
from lifebounds.bounds.enclosure.shared.energy import SECOND, Energy

_LEAST, _MOST = 1e-60, 1e60
#: In moments over their middle values: λ1 and λ4 against λ2, both ways; and a mean of the two against λ2.
_MIXES = np.array([[0, -1, 1, 0], [0, 0, 1, -1], [0, 1, -1, 0], [0, 0, -1, 1], [0, 2 / 3, -1, 1 / 3]])
#: Each is bounded with these multiples of λ2 added.
_TILTS = np.array([0.0, 0.1, 0.35])
_TILTED = (_MIXES + np.multiply.outer(_TILTS, [[0, 0, 1, 0]])).reshape(-1, 4)


@dataclass(frozen=True, eq=False)
class Shape:
    """The last axes of its arrays run over some spectra."""

    #: Typical moments, (orders, ...); and the most that each tilted mix of the moments over those can be.
    middle: FloatArray
    greatest: FloatArray  # (tilts, mixes, ...)

    def limits(self, least: FloatArray, most: FloatArray) -> FloatArray:
        """On λ1/λ2, on λ4/λ2, and on σ1/σ2 = λ1 √λ4 / λ2^1.5, as (2, 3, ...), wherever `least` ≤ λ2 ≤ `most`.

        The last has an upper limit of its own, since a weighted geometric mean is at most the arithmetic one.
        """
        middle, ends = self.middle, [np.maximum(each, _LEAST) / self.middle[SECOND] for each in (least, most)]
        tilted = [
            np.maximum(*(each / end for end in ends)) - tilt for tilt, each in zip(_TILTS, self.greatest, strict=True)
        ]
        excess, ratios = np.clip(reduce(np.minimum, tilted), -1.0, _MOST), middle[[1, 3]] / middle[SECOND]
        low, high = np.clip([ratios * (1 - excess[:2]), ratios * (1 + excess[2:4])], _LEAST, _MOST)
        third = np.minimum(ratios[0] * np.sqrt(ratios[1]) * (1 + excess[4]) ** 1.5, high[0] * np.sqrt(high[1]))
        return np.array([[*low, np.maximum(low[0] * np.sqrt(low[1]), 1.0)], [*high, np.maximum(third, 1.0)]])

    def only(self, *index: Any) -> "Shape":
        """Some of the spectra, by an index on the last axes."""
        return Shape(self.middle[(..., *index)], self.greatest[(..., *index)])

    def scaled(self, factor: FloatArray) -> "Shape":
        return Shape(self.middle * factor, self.greatest)


def shape_of(bands: list[Energy], moments: FloatArray) -> Shape:
    """`moments` are the limits on the moments."""
    middle = np.maximum(reduce(add, (band.references[len(band.references) // 2] for band in bands)), _LEAST)
    middle = np.maximum(middle, moments[1] / 100)
    greatest = reduce(add, (band.greatest(_TILTED[..., None, None] / middle) for band in bands))
    return Shape(middle, greatest.reshape(len(_TILTS), -1, *middle.shape[1:]))


def joined(shapes: Sequence[Shape]) -> Shape:
    middles, greatest = [each.middle for each in shapes], [each.greatest for each in shapes]
    return Shape(np.concatenate(middles, axis=-1), np.concatenate(greatest, axis=-1))
