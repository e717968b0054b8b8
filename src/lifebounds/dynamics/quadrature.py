"""Integrals over frequency on a few dozen nodes, however sharp the resonances.

A load's spectrum is smooth in t = log(f + offset), so Gauss panels in t integrate it. What they miss of a resonance
is known exactly. For a function with a pole at z, on a panel from −1 to 1,

    ∫ F = Σ w_i F(x_i) + residue · E(z),    E(z) = log((z − 1) / (z + 1)) − Σ w_i / (x_i − z).

The residue needs the load at the pole, which the panel's own nodes give by Lagrange interpolation. So the nodes
depend neither on the damping nor on where the resonances lie, and serve every structure within the intervals.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from lifebounds import limits
from lifebounds.arrays import Array, BoolArray, ComplexArray, FloatArray, IntArray
from lifebounds.errors import bad_entry
from lifebounds.loads.loading import Source

#: The widest panel in t where a resonance can lie, and where none can.
_RESONANT_WIDTH, _STATIC_WIDTH = 1.3, 1.9
#: A pole is near a panel of n nodes if the plain rule would miss over exp(−2 · this) of its residue.
_NEAR = 9.0


@dataclass(frozen=True, eq=False)
class Quadrature:
    """Gauss panels in t = log(f + offset_hz)."""

    offset_hz: float
    middle: FloatArray  # (panels,)
    half: FloatArray
    counts: IntArray

    @cached_property
    def starts(self) -> IntArray:
        """Each panel's first node."""
        return np.cumsum(self.counts) - self.counts

    @cached_property
    def spans(self) -> list[slice]:
        return [slice(start, start + count) for start, count in zip(self.starts, self.counts, strict=True)]

    @cached_property
    def _panel(self) -> IntArray:
        return np.repeat(np.arange(len(self.counts)), self.counts)

    @cached_property
    def _local(self) -> FloatArray:
        """Each node's place, Gauss weight and barycentric weight on a panel from −1 to 1."""
        return np.hstack([_gauss(count) for count in self.counts.tolist()])

    @cached_property
    def frequency_hz(self) -> FloatArray:
        return np.exp(self.middle[self._panel] + self.half[self._panel] * self._local[0]) - self.offset_hz

    @cached_property
    def weights(self) -> FloatArray:
        """∫ g(f) df ≈ Σ weights · g(frequency_hz), for a smooth g."""
        return self._local[1] * self.half[self._panel] * (self.frequency_hz + self.offset_hz)

    def _places(self, frequency_hz: Array) -> Array:
        return (np.log(frequency_hz + self.offset_hz)[..., None] - self.middle) / self.half

    def near(self, poles: ComplexArray) -> BoolArray:
        """(..., panels): where each pole, given as a Laplace variable, needs a correction."""
        z = self._places(poles / (2j * np.pi))
        return np.abs(z - 1) + np.abs(z + 1) < 2 * np.cosh(_NEAR / self.counts)

    def corrections(self, poles: ComplexArray, near: BoolArray) -> ComplexArray:
        """(..., nodes): weights W such that ∫ G(f) / (s − pole) df is the plain rule's sum plus Σ W G(frequency_hz)."""
        place, weight, barycentric = self._local
        z = np.where(near, self._places(poles / (2j * np.pi)), 2j)
        distance = z[..., self._panel] - place
        inverse = 1 / distance
        missed = np.log((z - 1) / (z + 1)) + np.add.reduceat(weight * inverse, self.starts, axis=-1)
        missed *= np.multiply.reduceat(distance, self.starts, axis=-1) * near
        return missed[..., self._panel] * inverse * (barycentric / (2j * np.pi))

    def interpolation(self, frequency_hz: FloatArray) -> FloatArray:
        """(frequencies, nodes): Lagrange weights on the panel in which each frequency lies."""
        t = np.log(frequency_hz + self.offset_hz)
        panel = np.minimum(np.searchsorted(self.middle + self.half, t), len(self.middle) - 1)
        distance = ((t - self.middle[panel]) / self.half[panel])[:, None] - self._local[0]
        terms = (panel[:, None] == self._panel) * self._local[2] / np.where(distance == 0, 1e-30, distance)
        return terms / terms.sum(axis=1, keepdims=True)


def loaded_bands(sources: Sequence[Source], max_hz: float) -> FloatArray:
    """(bands, 2), in Hz: the stretches under `max_hz` on which the sources' spectra are smooth and not all zero."""
    spectra = [source.spectra for source in sources]
    top = min(max_hz, max(each.top_hz for each in spectra))
    edges = np.unique(np.concatenate([[0.0, top], *(each.corners_hz for each in spectra)]))
    bands = np.column_stack([edges[:-1], edges[1:]])[edges[1:] <= top]
    return bands[sum(each.loaded(bands.mean(axis=1)) for each in spectra) > 0]


def quadrature(sources: Sequence[Source], max_hz: float, lowest_pole_hz: float) -> Quadrature | None:
    """The nodes for some sources, on structures with no pole under `lowest_pole_hz`; None if there is no load."""
    bands = loaded_bands(sources, max_hz)
    if not len(bands):
        return None
    offset = min(bands[-1, 1] / 16, lowest_pole_hz / 4, *(source.spectra.slowest_hz / 4 for source in sources))
    static_to = lowest_pole_hz / 1.5
    bands = np.vstack([np.minimum(bands, static_to), np.maximum(bands, static_to)])
    start, stop = np.log(bands + offset).T
    start, stop, static = (each[stop > start] for each in (start, stop, bands[:, 1] <= static_to))

    pieces = np.ceil((stop - start) / np.where(static, _STATIC_WIDTH, _RESONANT_WIDTH)).astype(np.intp)
    half = np.repeat((stop - start) / (2 * pieces), pieces)
    within = np.arange(pieces.sum()) - np.repeat(np.cumsum(pieces) - pieces, pieces)
    counts = np.minimum(4 + 2 * np.searchsorted([0.015, 0.15], half), np.repeat(np.where(static, 6, 8), pieces))
    if counts.sum() > limits.FREQUENCY_POINTS:
        raise bad_entry(
            ("load",),
            f"The integrals need more than {limits.FREQUENCY_POINTS:,} frequencies.",
            "Thin the load's table, or lower `frequency.max`.",
        )
    return Quadrature(float(offset), np.repeat(start, pieces) + half * (2 * within + 1), half, counts)


@cache
def _gauss(count: int) -> FloatArray:
    place, weight = np.polynomial.legendre.leggauss(count)
    return np.array([place, weight, 1 / (place[:, None] - place + np.eye(count)).prod(axis=1)])
