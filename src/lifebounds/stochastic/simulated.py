"""The rainflow damage of a PSD by simulation: the yardstick for the spectral estimators."""

import math
from dataclasses import dataclass
from itertools import islice

import numpy as np
from scipy.fft import next_fast_len

from lifebounds.arrays import FloatArray
from lifebounds.fatigue.curve import SNCurve
from lifebounds.fatigue.rainflow import count_cycles
from lifebounds.spectra.polyline import Polyline
from lifebounds.spectra.simulation import gaussian_records
from lifebounds.stochastic.student import FEW_DAMAGING_CYCLES, damaging_cycles, student_interval

_SAMPLES_PER_PEAK = 10
#: A record spans this many correlation times, so that its slowest cycles are all there.
_CORRELATION_TIMES = 200
_RECORD_SAMPLES = (2**16, 2**22)
_LEAST_RECORDS = 8


@dataclass(frozen=True)
class SimulatedDamage:
    """Counted damage per second, with the confidence interval on its expected value."""

    damage_rate: float
    interval: tuple[float, float]
    #: Of all records together.
    duration_s: float
    #: Whole sentences on why the interval may not hold.
    warnings: tuple[str, ...] = ()


def simulated_damage(
    frequency_hz: FloatArray,
    psd: FloatArray,
    curve: SNCurve,
    seed: int = 0,
    samples: int = 2**24,
    confidence: float = 0.95,
) -> SimulatedDamage:
    """Count about `samples` of Gaussian stress whose PSD, in MPa²/Hz, is linear between the points given."""
    spectrum = Polyline(frequency_hz, psd)
    moments = spectrum.moments((0, 2, 4))
    if not moments[2] > 0:
        return SimulatedDamage(0.0, (0.0, 0.0), 0.0)
    rate_hz = max(_SAMPLES_PER_PEAK * float(moments.peak_rate_hz), 2.5 * spectrum.band(2, 1e-4)[1])
    wanted = _CORRELATION_TIMES * spectrum.correlation_time() * rate_hz
    length = next_fast_len(math.ceil(np.clip(wanted, *_RECORD_SAMPLES)), real=True)
    records = islice(gaussian_records(spectrum, rate_hz, length, seed), max(samples // length, _LEAST_RECORDS))
    damages = [count_cycles(_closed_reversals(record)).damages(curve) for record in records]
    sums = [float(of_record.sum()) for of_record in damages]
    duration_s = len(sums) * length / rate_hz
    low, high = student_interval(sums, confidence=confidence)
    warnings = []
    if wanted > 4 * length:
        warnings.append("The simulated records are short for this stress's slowest cycles: their count may be too low.")
    if damaging_cycles(np.concatenate(damages)) < FEW_DAMAGING_CYCLES:
        warnings.append(
            "Too few simulated cycles do damage for their count or its interval to be trusted: "
            "the damage comes from peaks rarer than the simulation is long."
        )
    interval = (low / duration_s, high / duration_s)
    return SimulatedDamage(sum(sums) / duration_s, interval, duration_s, tuple(warnings))


def _closed_reversals(record: FloatArray) -> FloatArray:
    """The reversals of a periodic record from its highest peak round to it again, so that no cycle is cut.

    Each is the vertex of a parabola through three samples: the samples themselves miss the peaks.
    """
    steps = np.diff(record, prepend=record[-1], append=record[0])
    turning = np.flatnonzero(np.diff(steps > 0))
    before, after = steps[turning], steps[turning + 1]
    points = record[turning] + (before + after) ** 2 / (8 * (before - after))
    top = points.argmax() if len(points) else 0
    return np.concatenate([points[top:], points[: top + 1]])
