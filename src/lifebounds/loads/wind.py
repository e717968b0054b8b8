"""The cross-spectra of one component of the gusts, at one or more mean speeds."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.interpolate import BarycentricInterpolator

from lifebounds.arrays import FloatArray
from lifebounds.loads.atmosphere import GustField
from lifebounds.loads.cross_spectra import CrossSpectrum, Interpolated, Tabulated
from lifebounds.loads.wind_channels import Spans
from lifebounds.loads.wind_coherence import CloseCoherence, close_coherence, decay, interpolation_allowance

#: Entries up to which every matrix is held; fewer with many speeds, which share the interpolation's nodes.
_TABULATED_ENTRIES = 6_000_000
#: Chebyshev nodes on each piece of log wave number, and a piece's width: together good to 1e-5.
_NODES = 8
_PIECE = 1.3


@dataclass(frozen=True, eq=False)
class WindSpectra:
    """Cross-spectra of U · u(t) between channels in the plane that faces the wind; a state is a speed U."""

    field: GustField
    spans: Spans
    speeds: FloatArray

    corners_hz = np.empty(0)
    top_hz = np.inf

    @property
    def height(self) -> FloatArray:
        return self.spans.places[:, 0]

    @property
    def lateral(self) -> FloatArray:
        return self.spans.places[:, 1]

    @cached_property
    def _close(self) -> CloseCoherence | None:
        return close_coherence(self.spans, self.field.coherence, self.field.profile)

    @property
    def _slowest_number(self) -> float:
        """The wave number of the lowest bend in any spectrum or coherence."""
        air = self.field
        speed = air.profile.speed(self.height)
        across = np.hypot(air.coherence.vertical * np.ptp(self.height), air.coherence.lateral * np.ptp(self.lateral))
        return float(np.min(np.minimum(speed, 1) / np.maximum(air.turbulence.length(self.height), across)))

    @property
    def slowest_hz(self) -> float:
        return self._slowest_number * float(self.speeds.min())

    def loaded(self, frequency_hz: FloatArray) -> FloatArray:
        return np.ones_like(frequency_hz)

    def matrices(self, frequency_hz: FloatArray, speed: float) -> FloatArray:
        """The cross-spectra at one reference speed, (frequencies, channels, channels)."""
        number = frequency_hz / speed
        shapes = self._shapes(number)
        shapes *= speed**3 * self._spectra(number, slice(-1, None))[:, :, None]
        return shapes

    def sample(self, frequency_hz: FloatArray, states: int) -> CrossSpectrum:
        number = frequency_hz / self.speeds[:, None]
        level = self.speeds[:, None] ** 3 * self._spectra(number.ravel(), slice(-1, None)).reshape(number.shape)
        if number.size * len(self.height) ** 2 <= _TABULATED_ENTRIES / len(self.speeds):
            shapes = self._shapes(number.ravel())
            shapes *= level.reshape(-1, 1, 1)
            return Tabulated(shapes.reshape(*number.shape, *shapes.shape[1:]))
        nodes, mixing = _interpolation(number, self._slowest_number)
        return Interpolated(self._shapes(nodes), mixing * level[:, :, None])

    def _spectra(self, number: FloatArray, points: slice) -> FloatArray:
        air, height = self.field, self.height[points]
        # Davenport's spectrum vanishes at zero, where a ratio of two spectra must still exist.
        return air.turbulence.spectrum(np.maximum(number, 1e-30)[:, None], height, air.profile.speed(height))

    def _shapes(self, number: FloatArray) -> FloatArray:
        """The matrices over the last point's spectrum, which leaves entries of the order of one."""
        air = self.field
        speed = air.profile.speed(self.height)
        distance = air.coherence.distances(self.lateral, self.height)
        shapes = number[:, None, None] * (2 * distance / (speed[:, None] + speed))
        if air.coherence.floor:
            np.hypot(shapes, air.coherence.floor * distance, out=shapes)
        allowance = interpolation_allowance(shapes, self.spans.links)
        decay(shapes)
        np.einsum("fii->fi", shapes)[:] += allowance
        if close := self._close:
            shapes[:, close.rows, close.columns] = shapes[:, close.columns, close.rows] = close.values(number)
        spectra = self._spectra(number, slice(None))
        root = np.sqrt(spectra / spectra[:, -1:])
        shapes *= root[:, :, None]
        shapes *= root[:, None, :]
        return shapes


def _interpolation(number: FloatArray, slowest: float) -> tuple[FloatArray, FloatArray]:
    """Nodes in wave number, and the weights (..., nodes) that interpolate from them to `number`.

    In t = log(n + slowest) every entry is analytic in a wide strip, so Chebyshev pieces converge fast.
    """
    place = np.log1p(number / slowest)
    pieces = int(np.ceil(place.max() / _PIECE))
    width = place.max() / pieces
    local = (1 - np.cos(np.pi * (np.arange(_NODES) + 0.5) / _NODES)) / 2
    piece = np.minimum(place // width, pieces - 1).astype(np.intp)
    weights = BarycentricInterpolator(local, np.eye(_NODES), rng=0)(place / width - piece)
    mixing = np.zeros((*number.shape, pieces * _NODES))
    np.put_along_axis(mixing, piece[..., None] * _NODES + np.arange(_NODES), weights, axis=-1)
    return slowest * np.expm1(width * (np.arange(pieces)[:, None] + local).ravel()), mixing
