"""Records of a stationary Gaussian process."""

from collections.abc import Iterator

import numpy as np
from scipy import fft

from lifebounds.arrays import FloatArray
from lifebounds.spectra.polyline import Polyline


def line_variances(spectrum: Polyline, rate_hz: float, samples: int) -> FloatArray:
    """The variance in the band of each FFT line, from the one at 0 Hz to the last under half of `rate_hz`."""
    step = rate_hz / samples
    lines = min((samples - 1) // 2, int(spectrum.frequency_hz[-1] / step) + 1)
    return np.maximum(np.diff(spectrum.variance_below((np.arange(-1, lines + 1) + 0.5) * step)), 0.0)


def gaussian_records(spectrum: Polyline, rate_hz: float, samples: int, seed: int) -> Iterator[FloatArray]:
    """Endless independent records of zero mean, each one period of an inverse FFT.

    Each line carries exactly the variance of its own band, however narrow a peak in it is. Its amplitude is
    random as well as its phase: with fixed amplitudes every record has the same variance, and the scatter of
    damage comes out several times too small. Content from half of `rate_hz` upward is left out.
    """
    scale = np.append(0.0, np.sqrt(line_variances(spectrum, rate_hz, samples)[1:]) / 2)
    random = np.random.default_rng(seed)
    while True:
        amplitudes = random.standard_normal(2 * len(scale)).view(np.complex128)
        amplitudes *= scale
        yield fft.irfft(amplitudes, samples, norm="forward", overwrite_x=True)
