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

from lifebounds.arrays import FloatArray
from lifebounds.fatigue.curve import SNCurve
from lifebounds.spectra.moments import TINY
from lifebounds.spectra.polyline import Polyline
from lifebounds.spectra.simulation import line_variances
from lifebounds.stochastic.joins import Joins
from lifebounds.stochastic.levels import Levels, mean_damage
from lifebounds.stochastic.periodic import count_periodic
from lifebounds.stochastic.variance import effective_slope

#: The fewest records from which `Sampler.damage_rates` and its standard error can be trusted.
LEAST_RECORDS = 32
_SAMPLES_PER_CYCLE = 8
#: A record spans this many correlation times, so that the jump where two are joined does not matter.
_CORRELATION_TIMES = 100
_ORDINARY_SLOPE = 5
#: A record needs no more than this many of its slowest cycles, however sharp the spectrum's lines.
_SLOW_CYCLES = 10_000
_RECORD_SAMPLES = (2**11, 2**22)
_BATCH_SAMPLES = 2**19
_AMPLITUDE_BINS = 1024


class Sampler:
    """Draws and counts records of `spectrum`, in MPa²/Hz, and keeps what each does on each of `curves`."""

    def __init__(self, spectrum: Polyline, curves: Sequence[SNCurve], random: np.random.Generator) -> None:
        order = 2 / min(min(curve.slopes) for curve in curves)
        self._rate_hz = _sampling_rate(spectrum, order)
        wanted = _duration_s(spectrum, curves) * self._rate_hz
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
        cycles = count_periodic(stress)
        bins = (_AMPLITUDE_BINS * np.sqrt(cycles.ranges / (2 * self._joins.reach))).astype(np.intp)
        cells = cycles.records * _AMPLITUDE_BINS + np.minimum(bins, _AMPLITUDE_BINS - 1)
        counts = np.bincount(cells, cycles.counts, len(stress) * _AMPLITUDE_BINS)
        return counts.reshape(len(stress), -1) @ self._bin_damage, cycles.residues


def _duration_s(spectrum: Polyline, curves: Sequence[SNCurve]) -> float:
    """Of one record. The rarer the damaging peaks, the less a join's jump matters, and the more records are needed."""
    rms = float(spectrum.moments((0,)).rms)
    steepness = np.clip(min(effective_slope(curve, rms) for curve in curves) / _ORDINARY_SLOPE, 1, 4)
    slowest_hz = spectrum.band(0, 1e-3)[0]
    return min(_CORRELATION_TIMES * spectrum.correlation_time() / steepness, _SLOW_CYCLES / (slowest_hz + TINY))


def _sampling_rate(spectrum: Polyline, order: float) -> float:
    """Fast enough to find the peaks of the bands that do damage, and to hold every band that raises a peak.

    A band's damage goes roughly with its part in the moment of `order`, and a peak's error with frequency⁶.
    """
    moments = spectrum.moments((order, order + 6))
    damaging_hz = float(moments[order + 6] / moments[order]) ** (1 / 6) / (2 * math.pi)
    top_hz = min(spectrum.band(2, 1e-4)[1], spectrum.band(order, 1e-6)[1])
    return max(_SAMPLES_PER_CYCLE * damaging_hz, 2.5 * top_hz)


def _controlled(values: FloatArray, controls: FloatArray) -> FloatArray:
    """`values` less what `controls` of zero mean explain by regression: the same mean, with less scatter.

    Each row's slopes are fitted to the other rows alone, so that the mean has no bias however few they are.
    """
    design = np.column_stack([np.ones(len(controls)), controls])
    inverse = np.linalg.pinv(design)
    slopes, leverage = inverse @ values, np.einsum("ij,ji->i", design, inverse)
    left_out = (values - design @ slopes) / (1 - leverage)
    return values - controls @ slopes[1:] + np.einsum("ij,ji->i", controls, inverse[1:]) * left_out
