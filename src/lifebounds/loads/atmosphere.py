"""Mean-speed profiles, turbulence spectra and coherence of the along-wind gusts.

All speeds are relative to the reference speed U (the mean at 10 m, or EN 1991-1-4's vb). Spectra and coherence
then depend on the frequency only through the wave number n = f / U, in 1/m, and S(f) = U · spectrum(n).
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from lifebounds.arrays import FloatArray


class Profile(Protocol):
    def speed(self, height: FloatArray) -> FloatArray:
        """The mean speed at each height, over the reference speed."""


class Turbulence(Protocol):
    def length(self, height: FloatArray) -> FloatArray:
        """The length, in m, whose passage marks the spectrum's lowest bend."""

    def spectrum(self, number: FloatArray, height: FloatArray, speed: FloatArray) -> FloatArray:
        """S(f) / U at wave numbers `number`, for points of that height and relative mean speed."""


@dataclass(frozen=True)
class Coherence:
    """exp(-r √((n / ū)² + floor²)), with r = √((Cz Δz)² + (Cy Δy)²) and ū the two points' mean speed.

    Davenport's form has no floor. IEC 61400-1's has Cz = Cy = 12 and floor = 0.12 / L.
    """

    vertical: float
    lateral: float
    floor: float = 0.0

    def distances(self, lateral: FloatArray, height: FloatArray) -> FloatArray:
        """r between all pairs of points."""
        return np.hypot(self.vertical * (height[:, None] - height), self.lateral * (lateral[:, None] - lateral))


#: The decay constants behind the resonance factor of EN 1991-1-4, annex C.
EUROCODE_COHERENCE = Coherence(11.5, 11.5)


@dataclass(frozen=True)
class PowerLaw:
    exponent: float

    def speed(self, height: FloatArray) -> FloatArray:
        return (height / 10) ** self.exponent


@dataclass(frozen=True)
class Terrain:
    """A terrain category of EN 1991-1-4:2005, on flat ground: both its profile and its spectrum."""

    roughness_length: float
    least_height: float

    @property
    def factor(self) -> float:
        """kr, which is also the gusts' standard deviation over vb."""
        return 0.19 * (self.roughness_length / 0.05) ** 0.07

    def speed(self, height: FloatArray) -> FloatArray:
        return self.factor * np.log(np.maximum(height, self.least_height) / self.roughness_length)

    def scale(self, height: FloatArray) -> FloatArray:
        """The turbulent length scale L(z)."""
        exponent = 0.67 + 0.05 * np.log(self.roughness_length)
        return 300 * (np.maximum(height, self.least_height) / 200) ** exponent

    def length(self, height: FloatArray) -> FloatArray:
        return 10.2 * self.scale(height)

    def spectrum(self, number: FloatArray, height: FloatArray, speed: FloatArray) -> FloatArray:
        passage = self.scale(height) / speed
        return 6.8 * self.factor**2 * passage / (1 + 10.2 * number * passage) ** (5 / 3)


#: The height, in m, up to which EN 1991-1-4 gives the wind.
EUROCODE_HEIGHT = 200.0
TERRAINS = {
    "0": Terrain(0.003, 1.0),
    "I": Terrain(0.01, 1.0),
    "II": Terrain(0.05, 2.0),
    "III": Terrain(0.3, 5.0),
    "IV": Terrain(1.0, 10.0),
}


@dataclass(frozen=True)
class Davenport:
    """The same at every height, with variance 6 · roughness · U10² (Zhu and Tian, eq. 49)."""

    roughness: float
    #: U10, the mean speed at 10 m, over the reference speed.
    at_10_m: float = 1.0

    def length(self, height: FloatArray) -> FloatArray:
        return np.full_like(height, 1200.0 / self.at_10_m)

    def spectrum(self, number: FloatArray, height: FloatArray, speed: FloatArray) -> FloatArray:
        length = self.length(height)
        return 4 * self.roughness * (self.at_10_m * length) ** 2 * number / (1 + (length * number) ** 2) ** (4 / 3)


@dataclass(frozen=True)
class VonKarman:
    """Standard deviation `intensity` · U at every height, and integral length `scale`."""

    intensity: float
    scale: float

    def length(self, height: FloatArray) -> FloatArray:
        return np.full_like(height, np.sqrt(70.8) * self.scale)

    def spectrum(self, number: FloatArray, height: FloatArray, speed: FloatArray) -> FloatArray:
        passage = self.scale / speed
        return 4 * self.intensity**2 * passage / (1 + 70.8 * (number * passage) ** 2) ** (5 / 6)


@dataclass(frozen=True)
class Kaimal:
    """The form of IEC 61400-1, with standard deviation `intensity` · U; L follows height unless it is given."""

    intensity: float
    fixed_scale: float | None = None

    def scale(self, height: FloatArray) -> FloatArray:
        if self.fixed_scale is not None:
            return np.full_like(height, self.fixed_scale)
        # The rule gives no length at the ground; the lowest metre takes that of 1 m.
        return 8.1 * 0.7 * np.clip(height, 1.0, 60.0)

    def length(self, height: FloatArray) -> FloatArray:
        return 6 * self.scale(height)

    def spectrum(self, number: FloatArray, height: FloatArray, speed: FloatArray) -> FloatArray:
        passage = self.scale(height) / speed
        return 4 * self.intensity**2 * passage / (1 + 6 * number * passage) ** (5 / 3)

    def coherence(self, hub_height: float) -> Coherence:
        return Coherence(12.0, 12.0, 0.12 / float(self.scale(np.array(hub_height))))
