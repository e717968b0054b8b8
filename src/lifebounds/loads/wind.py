"""The cross-spectra of one component of the gusts, at one or more mean speeds."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lifebounds.arrays import FloatArray
from lifebounds.loads.atmosphere import GustField
from lifebounds.loads.wind_channels import Spans
from lifebounds.loads.wind_coherence import CloseCoherence, close_coherence, decay, interpolation_allowance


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
    def slowest_hz(self) -> float:
        """The lowest bend in any spectrum or coherence, at the lowest speed."""
        field = self.field
        speed, coherence = field.profile.speed(self.height), field.coherence
        across = np.hypot(coherence.vertical * np.ptp(self.height), coherence.lateral * np.ptp(self.lateral))
        number = np.minimum(speed, 1) / np.maximum(field.turbulence.length(self.height), across)
        return float(number.min() * self.speeds.min())

    def loaded(self, frequency_hz: FloatArray) -> FloatArray:
        return np.ones_like(frequency_hz)

    def matrices(self, frequency_hz: FloatArray, speed: float) -> FloatArray:
        """The cross-spectra at one reference speed, (frequencies, channels, channels)."""
        number, relative = frequency_hz / speed, self.field.profile.speed(self.height)
        root = np.sqrt(speed**3 * self.field.turbulence.spectrum(number[:, None], self.height, relative))
        matrices = self._coherence(number, relative)
        matrices *= root[:, :, None]
        matrices *= root[:, None, :]
        return matrices

    def _coherence(self, number: FloatArray, speed: FloatArray) -> FloatArray:
        """At some wave numbers; `speed` is each channel's mean speed over the reference speed."""
        coherence = self.field.coherence
        distance = coherence.distances(self.lateral, self.height)
        exponent = number[:, None, None] * (2 * distance / (speed[:, None] + speed))
        if coherence.floor:
            np.hypot(exponent, coherence.floor * distance, out=exponent)
        allowance = interpolation_allowance(exponent, self.spans.links)
        matrices = decay(exponent)
        np.einsum("fii->fi", matrices)[:] += allowance
        if close := self._close:
            matrices[:, close.rows, close.columns] = matrices[:, close.columns, close.rows] = close.values(number)
        return matrices
