"""Loads whose spectra are tables: nodal forces and base acceleration."""

from dataclasses import dataclass

import numpy as np

from lifebounds.arrays import FloatArray


@dataclass(frozen=True, eq=False)
class PsdTable:
    """A one-sided PSD: straight between its points, on linear or on logarithmic axes, and zero outside."""

    frequency_hz: FloatArray
    values: FloatArray
    logarithmic: bool = False

    def __call__(self, frequency_hz: FloatArray) -> FloatArray:
        if not self.logarithmic:
            return np.interp(frequency_hz, self.frequency_hz, self.values, left=0.0, right=0.0)
        where = np.log(np.maximum(frequency_hz, np.finfo(float).tiny))
        return np.exp(np.interp(where, np.log(self.frequency_hz), np.log(self.values), -np.inf, -np.inf))

    @property
    def corners_hz(self) -> FloatArray:
        """Where integration must break: the points, and more where a power law changes over twofold."""
        if not self.logarithmic:
            return self.frequency_hz
        change = np.maximum(np.abs(np.diff(np.log(self.values))), 2 * np.diff(np.log(self.frequency_hz)))
        pieces = np.maximum(np.ceil(change / np.log(2)), 1).astype(int)
        spans = zip(self.frequency_hz[:-1], self.frequency_hz[1:], pieces, strict=True)
        return np.concatenate([np.geomspace(low, high, count + 1) for low, high, count in spans])

    @property
    def root_corners_hz(self) -> FloatArray:
        """More breaks, for the square root in a cross-spectrum: they close in on the foot of a steep straight ramp."""
        if self.logarithmic:
            return np.empty(0)
        start, stop = self.values[:-1, None], self.values[1:, None]
        levels = np.maximum(start, stop) / 4.0 ** np.arange(1, 6)
        ramp, step = np.nonzero(levels > np.minimum(start, stop))
        share = (levels[ramp, step] - start[ramp, 0]) / (stop - start)[ramp, 0]
        return self.frequency_hz[ramp] + share * np.diff(self.frequency_hz)[ramp]

    @property
    def top_hz(self) -> float:
        """The frequency above which the PSD is zero."""
        loaded = np.flatnonzero(self.values)
        return float(self.frequency_hz[min(loaded[-1] + 1, len(self.values) - 1)]) if loaded.size else 0.0


@dataclass(frozen=True, eq=False)
class TableSpectra:
    """Channels with a table each: G_ij = correlation_ij √(S_i S_j), the same in every state."""

    tables: tuple[PsdTable, ...]
    correlation: FloatArray

    @property
    def corners_hz(self) -> FloatArray:
        corners = [table.corners_hz for table in self.tables]
        if np.count_nonzero(self.correlation) > len(self.tables):
            corners += [table.root_corners_hz for table in self.tables]
        return np.concatenate(corners)

    @property
    def top_hz(self) -> float:
        return max(table.top_hz for table in self.tables)

    @property
    def slowest_hz(self) -> float:
        """Tables have no feature between their corners, so this only bounds the first panel."""
        return self.top_hz / 16

    def loaded(self, frequency_hz: FloatArray) -> FloatArray:
        """Positive wherever there is any load."""
        return sum((table(frequency_hz) for table in self.tables), np.zeros_like(frequency_hz))

    def matrices(self, frequency_hz: FloatArray, speed: float = 0.0) -> FloatArray:
        """The cross-spectra, (frequencies, channels, channels); the wind's `speed` changes nothing."""
        root = np.sqrt(np.column_stack([table(frequency_hz) for table in self.tables]))
        return root[:, :, None] * self.correlation * root[:, None, :]
