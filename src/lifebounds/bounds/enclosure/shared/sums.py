"""The moments, band by band, of the *reference* stress: that of the middle of a box, with its near modes shifted.

It is a sum of functions of frequency, each times a vector over the load's channels. The functions' products are summed
over the frequencies once, and the vectors' products are formed at the quadrature's nodes only.
"""

from dataclasses import dataclass

import numpy as np

from lifebounds.arrays import ComplexArray, FloatArray, IntArray
from lifebounds.bounds.enclosure.shared.bands import Bands
from lifebounds.bounds.enclosure.shared.clusters import Cluster
from lifebounds.bounds.enclosure.shared.drive import Drive
from lifebounds.bounds.enclosure.shared.outputs import Outputs
from lifebounds.bounds.enclosure.shared.pieces import Spectra


@dataclass(frozen=True, eq=False)
class Weights:
    """Σ_f weights L_b Re(one function times the conjugate of another), as many times as there are orders and shifts."""

    nodes: slice
    #: The low modes that stand first in a product.
    modes: IntArray | slice
    #: With the low modes second, (those modes, low modes, sums, nodes).
    low: FloatArray
    #: With the other functions, (nodes, those functions, those modes or all functions, sums).
    further: FloatArray


def summed(
    bands: Bands, band: slice, spectra: Spectra, left: ComplexArray, right: ComplexArray
) -> tuple[slice, FloatArray]:
    """Σ_f weights L_b Re(left conj(right)) of (shifts, frequencies, n): the nodes, and (sums, nodes, n, n)."""
    nodes, panels = spectra.weights(bands.pieces, band)
    orders, shape = len(bands.pieces.weights), (left.shape[2], right.shape[2])
    sums = np.zeros((len(left), orders, nodes.stop - nodes.start, shape[0] * shape[1]))
    if shape[0] > 1:
        left, right = np.stack([left.real, left.imag], axis=3), np.stack([right.real, right.imag], axis=2)
    # One shift at a time stays in the processor's cache.
    for found, one, other in zip(sums, left, right, strict=True):
        products = (one @ other).reshape(len(one), -1) if shape[0] > 1 else (one.conj() * other).real.copy()
        for own, frequencies, weights in panels:
            found[:, own] = (weights @ products[frequencies]).reshape(orders, -1, products.shape[1])
    return nodes, sums.reshape(-1, sums.shape[2], *shape)


def _functions(bands: Bands, band: slice, without: IntArray) -> ComplexArray:
    functions = bands.functions[None, bands.pieces.frequencies(band)].copy()
    functions[..., without] = 0.0
    return functions


def weights_without(bands: Bands, band: slice, spectra: Spectra, modes: IntArray) -> Weights:
    """Of the square of the stress without some low modes."""
    functions, low = _functions(bands, band, modes), bands.centre.low
    nodes, sums = summed(bands, band, spectra, functions, functions)
    sums[..., low:, :low] *= 2
    parts = sums[..., :low, :low].transpose(2, 3, 0, 1), sums[..., low:, :].transpose(1, 2, 3, 0)
    return Weights(nodes, slice(None), *map(np.ascontiguousarray, parts))


def weights_of_near(cluster: Cluster, spectra: Spectra) -> Weights:
    """Of what the near modes add to the square of the stress without them, at each shift."""
    bands, low, receptances = cluster.bands, cluster.bands.centre.low, cluster.receptances
    right = np.repeat(2 * _functions(bands, cluster.band, cluster.modes), len(receptances), axis=0)
    right[..., cluster.modes] = receptances
    nodes, sums = summed(bands, cluster.band, spectra, receptances, right)
    parts = sums[..., :low].transpose(2, 3, 0, 1), sums[..., low:].transpose(1, 3, 2, 0)
    return Weights(nodes, cluster.modes, *map(np.ascontiguousarray, parts))


class Sums:
    """The products of the vectors, for some points under the loads of one quadrature."""

    def __init__(self, drive: Drive, outputs: Outputs, spectra: Spectra) -> None:
        bands, low = drive.bands, drive.bands.centre.low
        modal = outputs.elastic + outputs.inertial
        self._modal, self._low = modal[:, :low], drive.products[spectra]
        # Each point has its own vectors for the modes that are not low, and for r.
        further = np.zeros((len(modal), len(bands.high_weights) + 1, modal.shape[1]))
        further[:, :-1, low:] = modal[:, None, low:] * bands.high_weights
        further[:, -1] = np.hstack([-outputs.inertial[:, :low], outputs.elastic[:, low:]])
        points, count = further.shape[:2]

        #: (points, states, nodes, further functions, all functions)
        self._further = np.zeros((points, len(drive.states), spectra.lagrange.shape[1], count, low + count))
        for load in drive.loads[spectra]:
            vectors = further @ load.modal.T
            if (held := outputs.held(load.number)) is not None:
                vectors[:, -1] += held[0]
            flat = vectors.reshape(points * count, -1)
            for row, matrices, loaded in zip(load.rows, load.matrices, load.loaded, strict=True):
                with_low = (flat @ loaded).reshape(len(loaded), points, count, low)
                self._further[:, row, ..., :low] += with_low.swapaxes(0, 1) * self._modal[:, None, None]
                own = (flat @ matrices).reshape(len(loaded), points, count, -1).swapaxes(0, 1)
                self._further[:, row, ..., low:] += own @ vectors.swapaxes(1, 2)[:, None]

    def of(self, weights: Weights) -> FloatArray:
        """(sums, states, points)."""
        points, states = self._further.shape[:2]
        covariance = weights.low @ self._low[weights.modes, :, weights.nodes]
        pairs = self._modal[:, weights.modes, None] * self._modal[:, None]
        further = self._further[:, :, weights.nodes][..., weights.modes].reshape(points * states, -1)
        found = (further @ weights.further.reshape(further.shape[1], -1)).reshape(points, states, -1)
        return found.T + np.tensordot(covariance, pairs, axes=([0, 1], [1, 2]))
