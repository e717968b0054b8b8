"""A set of stress points, with the matrices that reach them made once."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from lifebounds.arrays import FloatArray, IntArray, Sparse
from lifebounds.dynamics.reduction import compact
from lifebounds.structure.stress import StressPoints

_PAIRS = ((0, 1), (0, 2), (1, 2))


@dataclass(frozen=True, eq=False)
class Selection:
    """Stress points, and *probes*: combinations of stress components whose variances give the points' own."""

    points: IntArray
    members: IntArray  # (points,)
    components: IntArray
    signs: Sparse | FloatArray  # (components, stiffness terms)
    fixed_end: Sparse | FloatArray  # (components, mass terms)
    combination: Sparse | FloatArray  # (points, components)
    probes: Sparse | FloatArray  # (probes, components)
    #: Variances of the points from those of the probes; None where the probes are the points.
    unmix: Sparse | None

    @cached_property
    def bent_by_inertia(self) -> bool:
        """Whether the inertia along an element adds to any of these stresses."""
        return bool(abs(self.fixed_end).sum())


def select(layout: StressPoints, points: IntArray) -> Selection:
    """Prepare `points`. A ring of points needs only six probes: three components, and their sums in pairs."""
    components, local = np.unique(layout.components[points], return_inverse=True)
    local, weights = local.reshape(-1, 3), layout.weights[points]
    entries = weights.ravel(), local.ravel(), 3 * np.arange(len(points) + 1)
    probes = combination = compact(sparse.csr_array(entries, shape=(len(points), len(components))))
    _, first, station = np.unique(local[:, 0], return_index=True, return_inverse=True)
    unmix = None
    if 6 * len(first) < len(points):
        probes, unmix = _polarise(local[first], station, weights)
    return Selection(
        points=points,
        members=layout.member[points],
        components=components,
        signs=compact(layout.signs[components]),
        fixed_end=compact(layout.fixed_end[components]),
        combination=combination,
        probes=probes,
        unmix=unmix,
    )


def _polarise(stations: IntArray, station: IntArray, weights: FloatArray) -> tuple[Sparse, Sparse]:
    """By 2 cov(a, b) = var(a + b) − var(a) − var(b)."""
    unit = sparse.eye_array(stations.max() + 1, format="csr")
    singles = [unit[stations[:, i]] for i in range(3)]
    probes = sparse.vstack([*singles, *(singles[i] + singles[j] for i, j in _PAIRS)], format="csr")
    own = weights * (2 * weights - weights.sum(axis=1, keepdims=True))
    shares = np.column_stack([own, *(weights[:, i] * weights[:, j] for i, j in _PAIRS)])
    columns = station[:, None] + len(stations) * np.arange(6)
    entries = shares.ravel(), columns.ravel(), 6 * np.arange(len(station) + 1)
    return compact(probes), sparse.csr_array(entries, shape=(len(station), probes.shape[0]))
