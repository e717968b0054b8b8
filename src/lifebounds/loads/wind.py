"""Buffeting by wind from one direction, at one or more mean speeds."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.interpolate import BarycentricInterpolator

from lifebounds import limits
from lifebounds.arrays import FloatArray, Sparse
from lifebounds.errors import bad_entry
from lifebounds.loads.atmosphere import Coherence, Profile, Turbulence
from lifebounds.loads.cross_spectra import CrossSpectrum, Interpolated, Tabulated

#: Entries up to which every matrix is held; fewer with many speeds, which share the interpolation's nodes.
_TABULATED_ENTRIES = 6_000_000
#: Chebyshev nodes on each piece of log wave number, and a piece's width: together good to 1e-5.
_NODES = 8
_PIECE = 1.3


@dataclass(frozen=True)
class Atmosphere:
    air_density: float
    profile: Profile
    turbulence: Turbulence
    coherence: Coherence


@dataclass(frozen=True, eq=False)
class WindSpectra:
    """Cross-spectra of U · u(t) between the points of the plane that faces the wind; a state is a speed U."""

    atmosphere: Atmosphere
    lateral: FloatArray
    height: FloatArray
    speeds: FloatArray

    corners_hz = np.empty(0)
    top_hz = np.inf

    @property
    def _slowest_number(self) -> float:
        """The wave number of the lowest bend in any spectrum or coherence."""
        air = self.atmosphere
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
        if len(self.height) > limits.WIND_POINTS:
            message = f"The wind acts at {len(self.height):,} points, and the limit is {limits.WIND_POINTS:,}."
            raise bad_entry(("load", "wind"), message, "Gather its areas on fewer nodes.")
        number = frequency_hz / self.speeds[:, None]
        level = self.speeds[:, None] ** 3 * self._spectra(number.ravel(), slice(-1, None)).reshape(number.shape)
        if number.size * len(self.height) ** 2 <= _TABULATED_ENTRIES / len(self.speeds):
            shapes = self._shapes(number.ravel())
            shapes *= level.reshape(-1, 1, 1)
            return Tabulated(shapes.reshape(*number.shape, *shapes.shape[1:]))
        nodes, mixing = _interpolation(number, self._slowest_number)
        return Interpolated(self._shapes(nodes), mixing * level[:, :, None])

    def _spectra(self, number: FloatArray, points: slice) -> FloatArray:
        air, height = self.atmosphere, self.height[points]
        # Davenport's spectrum vanishes at zero, where a ratio of two spectra must still exist.
        return air.turbulence.spectrum(np.maximum(number, 1e-30)[:, None], height, air.profile.speed(height))

    def _shapes(self, number: FloatArray) -> FloatArray:
        """The matrices over the last point's spectrum, which leaves entries of the order of one."""
        air = self.atmosphere
        speed = air.profile.speed(self.height)
        distance = air.coherence.distances(self.lateral, self.height)
        shapes = number[:, None, None] * (2 * distance / (speed[:, None] + speed))
        if air.coherence.floor:
            np.hypot(shapes, air.coherence.floor * distance, out=shapes)
        # Beyond this the coherence is nothing, and subnormal numbers would slow every product.
        np.exp(np.negative(np.minimum(shapes, 100.0, out=shapes), out=shapes), out=shapes)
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


@dataclass(frozen=True, eq=False)
class Buffeting:
    patterns: Sparse  # (6 * nodes, channels)
    spectra: WindSpectra
    #: The mean force at a reference speed of 1 m/s.
    mean: FloatArray  # (6 * nodes,)


def buffeting(
    atmosphere: Atmosphere,
    position: FloatArray,
    drag: FloatArray,
    heading: FloatArray,
    vertical: int,
    speeds: FloatArray,
) -> Buffeting | None:
    """The forces of a wind along `heading`.

    `drag` is each node's tensor T. A gust u adds the force ρ U(z) T e u (Zhu and Tian, eq. 50). Nodes
    in line with the wind feel the same gust, so they share a channel. None if no node is loaded.
    """
    height = position[:, vertical]
    speed = atmosphere.profile.speed(np.maximum(height, 0.0))
    nodes = np.flatnonzero(drag.any(axis=(1, 2)) & (speed > 0))
    if not nodes.size:
        return None
    lateral = position[nodes] @ np.cross(np.eye(3)[vertical], heading)
    places = np.column_stack([height[nodes], lateral])
    _, first, channel = np.unique(places.round(9) + 0.0, axis=0, return_index=True, return_inverse=True)
    gust = atmosphere.air_density * speed[nodes, None] * (drag[nodes] @ heading)
    rows = 6 * nodes[:, None] + np.arange(3)
    index = rows.ravel(), np.repeat(channel.ravel(), 3)
    patterns = sparse.csr_array((gust.ravel(), index), shape=(6 * len(position), len(first)))
    patterns.eliminate_zeros()
    mean = np.zeros(6 * len(position))
    mean[rows] = gust * speed[nodes, None] / 2
    return Buffeting(patterns, WindSpectra(atmosphere, lateral[first], places[first, 0], speeds), mean)
