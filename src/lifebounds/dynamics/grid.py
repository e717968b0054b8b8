"""Frequencies that resolve every resonance: Gauss panels sized by their distance from any pole.

Moments do not need them. They serve what works frequency by frequency: spectra that are drawn or simulated, the
rational terms of `rse`, and the enclosure.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from lifebounds import limits
from lifebounds.arrays import FloatArray
from lifebounds.dynamics.quadrature import loaded_bands
from lifebounds.errors import bad_entry
from lifebounds.loads.loading import Loading
from lifebounds.structure.damping import Damping

#: The relative error aimed at on each panel.
TOLERANCE = 1e-5
#: A panel is halved until the nearest pole is this many half-widths away.
_CLEARANCE = 0.6


@dataclass(frozen=True, eq=False)
class Grid:
    """∫ g(f) df ≈ Σ weights · g(frequency_hz)."""

    frequency_hz: FloatArray
    weights: FloatArray
    panels: FloatArray  # (panels, 2), in Hz

    @property
    def omega(self) -> FloatArray:
        return 2 * np.pi * self.frequency_hz

    def moment_weights(self, orders: tuple[float, ...]) -> FloatArray:
        """(orders, frequencies): the weights that turn a PSD into its angular moments."""
        return self.weights * self.omega ** np.array(orders)[:, None]

    def for_drawing(self) -> "Grid":
        """A grid on which a PSD may be taken as straight between the points, with both sides of every step."""
        gap = 1e-9 * self.panels[-1, 1]
        edges = np.unique(self.panels)
        middles = (self.frequency_hz[1:] + self.frequency_hz[:-1]) / 2
        points = np.unique(np.concatenate([self.frequency_hz, middles, edges - gap, edges + gap]))
        points = points[(points > 0) & (points < edges[-1])]
        return Grid(points, np.gradient(points), self.panels)


def frequency_grid(
    loading: Loading, max_hz: float, omega: FloatArray, shift: tuple[float, float], damping: Damping, tolerance: float
) -> Grid:
    """A grid that serves every structure whose frequencies lie within `shift` times the nominal `omega`.

    `damping` is the least that any of them has.
    """
    spectra = [source.spectra for source in loading.sources]
    panels = loaded_bands(loading.sources, max_hz)
    top = panels[-1, 1]
    near = omega[omega * shift[0] < 3 * 2 * np.pi * top]
    # An overdamped mode has a real pole, which acts like the wind's bends near zero frequency.
    creep = 1 / (2 * np.pi * damping.modal(near**-2))
    slowest = min(top / 16, *(each.slowest_hz for each in spectra), *creep)
    bands = np.outer(near, shift) / (2 * np.pi)

    done = []
    while len(panels):
        room = _clearance(panels, bands, damping, slowest)
        done.append(np.column_stack([panels, room])[room >= _CLEARANCE])
        wide = panels[room < _CLEARANCE]
        middle = wide.mean(axis=1)
        panels = np.column_stack([np.concatenate([wide[:, 0], middle]), np.concatenate([middle, wide[:, 1]])])
        _check_size(3 * (len(panels) + sum(map(len, done))))
    return _gauss(np.vstack(done), tolerance)


def _clearance(panels: FloatArray, bands: FloatArray, damping: Damping, slowest: float) -> FloatArray:
    """The distance in the complex plane from each panel to the nearest pole, in half-widths of the panel."""
    low, high = panels[:, :1], panels[:, 1:]
    gap = np.maximum(np.maximum(bands[:, 0] - high, low - bands[:, 1]), 0.0)
    nearest = np.clip(low, bands[:, 0], bands[:, 1])
    resonances = np.hypot(gap, nearest * damping.ratio(2 * np.pi * nearest)).min(axis=1, initial=np.inf)
    return 2 * np.minimum(resonances, np.hypot(low[:, 0], slowest)) / (high - low)[:, 0]


def _gauss(panels: FloatArray, tolerance: float) -> Grid:
    """An n-point rule errs by about exp(−2 n asinh(clearance)), which sets n for each panel."""
    panels = panels[np.argsort(panels[:, 0])]
    counts = np.maximum(np.ceil(-np.log(tolerance) / (2 * np.arcsinh(panels[:, 2]))), 3).astype(int)
    _check_size(counts.sum())
    points, weights = np.hstack([_rule(count) for count in counts])
    middle, half = panels[:, :2].mean(axis=1), (panels[:, 1] - panels[:, 0]) / 2
    return Grid(middle.repeat(counts) + half.repeat(counts) * points, half.repeat(counts) * weights, panels[:, :2])


@cache
def _rule(count: int) -> FloatArray:
    return np.array(np.polynomial.legendre.leggauss(count))


def _check_size(points: int) -> None:
    if points > limits.FREQUENCY_POINTS:
        raise bad_entry(
            ("model", "damping"),
            f"The integrals need more than {limits.FREQUENCY_POINTS:,} frequencies.",
            "Check that the damping is a ratio (0.02 for 2 %), lower `frequency.max`, or thin the load's table.",
        )
