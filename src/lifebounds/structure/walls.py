"""How section properties follow a wall thickness, at fixed outside dimensions.

A thin wall's properties are nearly proportional to its thickness, so for a relative change x

    log(property / nominal) = log(1 + x) + p(x),

where p is small and smooth. A polynomial through the shape's own formulas gives p to about 1e-10, so that every
shape, and every place along a taper, costs one sum of products in each analysis.
"""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import chebyshev, polynomial

from lifebounds.arrays import FloatArray, IntArray
from lifebounds.structure.model import Sampled
from lifebounds.structure.sections import Section
from lifebounds.structure.terms import SECTION_FIELDS

_FIELDS = tuple(dict.fromkeys(SECTION_FIELDS))
_FIELD = np.array([_FIELDS.index(name) for name in SECTION_FIELDS])
_NODES = chebyshev.chebpts1(14)
#: The fit reaches at least this far under the nominal wall, so that it has a width.
_LEAST_LOSS = -0.05


@dataclass(frozen=True, eq=False)
class Walls:
    """Ratios of section properties to their nominal values, each a function of one parameter."""

    #: The parameter of each ratio.
    owner: IntArray
    #: For each parameter, the middle and half the width of the range of its fit.
    middle: FloatArray
    half: FloatArray
    #: p and its derivative in x, as powers of (x - middle) / half.
    series: FloatArray  # (ratios, powers)
    derivative: FloatArray

    def _sum(self, series: FloatArray, x: FloatArray) -> FloatArray:
        powers = np.vander((x - self.middle) / self.half, series.shape[1], increasing=True)
        return np.einsum("ij,ij->i", series, powers[self.owner])

    def logarithms(self, x: FloatArray) -> FloatArray:
        return np.log1p(x)[self.owner] + self._sum(self.series, x)

    def slopes(self, x: FloatArray) -> FloatArray:
        """The derivative of each logarithm in its own parameter."""
        return 1 / (1 + x[self.owner]) + self._sum(self.derivative, x)


def wall_ratios(section: Section, changes: FloatArray) -> FloatArray:
    """Every property over its nominal value, as (changes, properties); a ValueError if a wall fills the section."""
    sections = [section, *(section.with_walls(1 + change) for change in changes.tolist())]
    values = np.array([[getattr(each, name) for name in _FIELDS] for each in sections])
    return values[1:] / values[0]


def fit_walls(
    sampled: Sampled, follows: IntArray, parameter: IntArray, low: FloatArray, high: FloatArray
) -> tuple[Walls, IntArray]:
    """The distinct ratios for some uses, each a section, a `Property` and a parameter; and which one each use has."""
    low = np.minimum(low, _LEAST_LOSS)
    middle, half = (high + low) / 2, (high - low) / 2
    codes = (parameter * len(sampled.sections) + sampled.which) * len(_FIELDS) + _FIELD[follows]
    _, first, ratio = np.unique(codes, return_index=True, return_inverse=True)
    owner = parameter[first]

    ranges = np.column_stack([sampled.which[first], middle[owner], half[owner]])
    distinct, fit = np.unique(ranges, axis=0, return_inverse=True)
    samples = np.empty((len(distinct), len(_NODES), len(_FIELDS)))
    for number, (section, centre, reach) in enumerate(distinct):
        changes = centre + reach * _NODES
        samples[number] = np.log(wall_ratios(sampled.sections[int(section)], changes) / (1 + changes[:, None]))
    fits = np.linalg.solve(np.vander(_NODES, increasing=True), samples).astype(float)
    series = fits[fit.ravel(), :, _FIELD[follows[first]]]
    series[:, 0] -= polynomial.polyval((-middle / half)[owner], series.T, tensor=False)
    derivative = series[:, 1:] * np.arange(1, len(_NODES)) / half[owner, None]
    return Walls(owner, middle, half, series, derivative), ratio
