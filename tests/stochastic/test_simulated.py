import numpy as np
import pytest

from lifebounds.fatigue.codes import code_curve
from lifebounds.fatigue.curve import Branch, SNCurve
from lifebounds.fatigue.estimators import ESTIMATORS
from lifebounds.spectra.polyline import Polyline
from lifebounds.spectra.standard import rectangle
from lifebounds.stochastic.simulated import simulated_damage


def test_a_narrow_band_gives_the_narrow_band_damage():
    spectrum, curve = rectangle(10, 0.3), SNCurve("", (Branch(4, 1.0),))
    found = simulated_damage(spectrum.frequency_hz, spectrum.psd, curve, seed=0)
    assert found.interval[0] < 10 * 8 < found.interval[1] < 1.05 * found.interval[0]
    assert not found.warnings


def test_no_peak_of_a_wind_spectrum_is_clipped():
    # For k = 1 rainflow damage is the total variation, which the narrow-band formula gives for any PSD.
    f = np.geomspace(1e-4, 100, 3000)
    spectrum = Polyline(f, f / (1 + (80 * f) ** 2) ** (4 / 3) * (1 + 1 / ((1 - (f / 8) ** 2) ** 2 + (f / 80) ** 2)))
    curve = SNCurve("", (Branch(1, 1.0),))
    exact = ESTIMATORS["narrow-band"].damage_rate(spectrum.moments((0, 2)), curve)
    assert simulated_damage(f, spectrum.psd, curve).damage_rate == pytest.approx(exact, rel=5e-3)


def test_damage_from_peaks_rarer_than_the_simulation_is_flagged():
    spectrum = rectangle()
    found = simulated_damage(spectrum.frequency_hz, spectrum.psd, code_curve("EN1993-1-9", 71))
    assert found.damage_rate == 0
    assert "Too few" in found.warnings[0]


def test_no_stress_does_no_damage():
    assert simulated_damage(np.array([1.0, 2]), np.zeros(2), code_curve("IIW", 90)).interval == (0, 0)
