"""The expected rainflow damage of one stationary Gaussian stress, from short records with importance sampling.

Damage comes from peaks that are rare, most of all on a steep curve or under a cut-off. So each record is made to
pass through a level drawn by `Levels`, at a random time, and is otherwise as it would be by nature, given that.
If a level x is drawn g(x) times as often as by nature, the record is drawn mean(g(x(t))) times as often, and its
damage is divided by that. `joins` adds the cycles that are longer than a record. Stress is in units of its RMS.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from lifebounds.arrays import FloatArray, IntArray
from lifebounds.fatigue.curve import SNCurve
from lifebounds.fatigue.rainflow import closed_ranges, remaining
from lifebounds.spectra.polyline import Polyline
from lifebounds.spectra.simulation import line_variances
from lifebounds.stochastic.joins import Joins
from lifebounds.stochastic.levels import Levels, mean_damage

#: The fewest records from which `Sampler.damage_rates` and its standard error can be trusted.
LEAST_RECORDS = 32
_SAMPLES_PER_CYCLE = 8
#: A record spans this many correlation times, so that the jump where two are joined does not matter.
_CORRELATION_TIMES = 100
_RECORD_SAMPLES = (2**11, 2**22)
_BATCH_SAMPLES = 2**19
_AMPLITUDE_BINS = 1024


class Sampler:
    """Draws and counts records of `spectrum`, in MPa²/Hz, and keeps what each does on each of `curves`."""

    def __init__(self, spectrum: Polyline, curves: Sequence[SNCurve], random: np.random.Generator) -> None:
        order = 2 / min(min(curve.slopes) for curve in curves)
        self._rate_hz = _sampling_rate(spectrum, order)
        wanted = _CORRELATION_TIMES * spectrum.correlation_time() * self._rate_hz
        #: Of one record.
        self.samples: int = fft.next_fast_len(math.ceil(np.clip(wanted, *_RECORD_SAMPLES)), real=True)
        #: Whether records are shorter than the slowest cycles ask for.
        self.too_short = wanted > 4 * self.samples
        self.records = 0

        variances = line_variances(spectrum, self._rate_hz, self.samples)
        self._curves = tuple(curve.weakened(math.sqrt(variances.sum())) for curve in curves)
        self._shares = (variances / variances.sum()).astype(np.float32)
        weighted = self._shares * np.arange(len(variances)) ** np.array([[0], [order]])
        self._moment_weights = (weighted / weighted.sum(axis=1, keepdims=True)).astype(np.float32)
        self._levels, self._random = Levels(self._curves), random
        self._joins = Joins(self._levels.reach)
        # Bins are even in the root of the amplitude, since small cycles may be so many that they do the damage.
        edges = self._joins.reach * np.linspace(0, 1, _AMPLITUDE_BINS + 1) ** 2
        self._bin_damage = np.column_stack([mean_damage(curve, edges) for curve in self._curves])
        self._batches: list[tuple[NDArray[Any], ...]] = []

    @property
    def duration_s(self) -> float:
        """Of all records together."""
        return self.records * self.samples / self._rate_hz

    def draw(self, records: int) -> None:
        """Simulate and count so many more records."""
        at_once = max(_BATCH_SAMPLES // self.samples, 1)
        for done in range(0, records, at_once):
            stress, moments = self._simulate(min(at_once, records - done))
            weights, dwell = self._levels.weigh(stress)
            damages, residues = self._count(stress)
            passages = np.array([self._joins.passages(residue) for residue in residues], dtype=np.int16)
            self._batches.append((weights, moments, dwell, damages, passages))
        self.records += records

    def damage_rates(self) -> tuple[FloatArray, FloatArray]:
        """The damage per second on each curve, and its standard error."""
        weights, moments, dwell, damages, passages = map(np.concatenate, zip(*self._batches, strict=True))
        damages += self._joins.damages(passages, weights, self._curves)
        rates = weights[:, None] * damages * (self._rate_hz / self.samples)
        for curve in range(len(self._curves)):
            of_unit_mean = np.column_stack([np.ones(self.records), moments, dwell[:, :, curve]])
            rates[:, curve] = _controlled(rates[:, curve], weights[:, None] * of_unit_mean - 1)
        return np.maximum(rates.mean(axis=0), 0.0), rates.std(axis=0, ddof=1) / math.sqrt(self.records)

    def _simulate(self, count: int) -> tuple[FloatArray, FloatArray]:
        """Records, and two spectral moments of each over their expected values."""
        random, scale = self._random, np.sqrt(self._shares)
        lines = random.standard_normal((count, len(scale), 2), dtype=np.float32).view(np.complex64)[..., 0]
        # At time 0 the stress is lines.real @ scale; adding a multiple of the autocorrelation moves it to the level.
        lines.real += np.outer((self._levels.draw(count, random) - lines.real @ scale).astype(np.float32), scale)
        moments = (lines.real**2 + lines.imag**2) @ self._moment_weights.T / 2
        lines *= scale / 2
        lines[:, 0] *= 2
        stress = fft.irfft(lines, self.samples, norm="forward", overwrite_x=True)
        for record, start in zip(stress, random.integers(self.samples, size=count), strict=True):
            record[:] = np.concatenate([record[start:], record[:start]])
        return stress, moments

    def _count(self, stress: FloatArray) -> tuple[FloatArray, list[FloatArray]]:
        """Each record's damage on each curve, with its residue as half cycles; and the residues."""
        points, owners = _reversals(stress)
        cells = []
        while len(closed := closed_ranges(points)):
            cells.append(self._cells(points[closed + 1] - points[closed], owners[closed]))
            kept = remaining(len(points), closed)
            points, owners = points.compress(kept), owners.compress(kept)
        ranges = np.diff(points)
        halves = self._cells(ranges[~np.isnan(ranges)], owners[1:][~np.isnan(ranges)])
        size = len(stress) * _AMPLITUDE_BINS
        cycles = np.bincount(np.concatenate([*cells, halves]), minlength=size) - np.bincount(halves, minlength=size) / 2
        residues = [part[1:] for part in np.split(points, np.flatnonzero(np.isnan(points)))[1:]]
        return cycles.reshape(len(stress), -1) @ self._bin_damage, residues

    def _cells(self, ranges: FloatArray, owners: IntArray) -> IntArray:
        """The place of each range in a table of records by amplitude bins."""
        bins = (_AMPLITUDE_BINS * np.sqrt(np.abs(ranges) / (2 * self._joins.reach))).astype(np.intp)
        return owners * _AMPLITUDE_BINS + np.minimum(bins, _AMPLITUDE_BINS - 1)


def _sampling_rate(spectrum: Polyline, order: float) -> float:
    """Fast enough to find the peaks of the bands that do damage, and to hold every band that raises a peak.

    A band's damage goes roughly with its part in the moment of `order`, and a peak's error with frequency⁶.
    """
    moments = spectrum.moments((order, order + 6))
    damaging_hz = float(moments[order + 6] / moments[order]) ** (1 / 6) / (2 * math.pi)
    top_hz = min(spectrum.band(2, 1e-4)[1], spectrum.band(order, 1e-6)[1])
    return max(_SAMPLES_PER_CYCLE * damaging_hz, 2.5 * top_hz)


def _reversals(stress: FloatArray) -> tuple[FloatArray, IntArray]:
    """The reversals and the two ends of each periodic record, after a NaN; and the record of each.

    Samples miss the peaks, so a reversal is the quartic through five samples at the vertex of the parabola
    through three.
    """
    padded = np.concatenate([stress[:, -2:], stress, stress[:, :2]], axis=1)
    rising = padded[:, 1:] > padded[:, :-1]
    turning = np.zeros(padded.shape, dtype=bool)
    np.not_equal(rising[:, 2:-3], rising[:, 3:-2], out=turning[:, 3:-3])
    turning[:, [1, 2, -3]] = True
    places = np.flatnonzero(turning)
    owners = places // padded.shape[1]
    first, before, centre, after, last = (padded.take(places + step, mode="clip") for step in range(-2, 3))
    slope, bend = (after - before) / 2, (after - centre) + (before - centre)
    shift = np.clip(np.divide(-slope, bend, out=np.zeros_like(bend), where=bend != 0), -0.5, 0.5)
    third, fourth = (last - first) / 2 - 2 * slope, (last - centre) + (first - centre) - 4 * bend
    lift = shift * (slope + shift * bend / 2 + (shift * shift - 1) * (third / 6 + shift * fourth / 24))
    column = places - owners * padded.shape[1]
    inner = (column > 2) & (column < padded.shape[1] - 3)
    points = centre + lift * (inner & (lift * bend < 0))
    points[column == 1] = np.nan
    return points, owners


def _controlled(values: FloatArray, controls: FloatArray) -> FloatArray:
    """`values` less what `controls` of zero mean explain by regression: the same mean, with less scatter.

    Each row's slopes are fitted to the other rows alone, so that the mean has no bias however few they are.
    """
    design = np.column_stack([np.ones(len(controls)), controls])
    inverse = np.linalg.pinv(design)
    slopes, leverage = inverse @ values, np.einsum("ij,ji->i", design, inverse)
    left_out = (values - design @ slopes) / (1 - leverage)
    return values - controls @ slopes[1:] + np.einsum("ij,ji->i", controls, inverse[1:]) * left_out
