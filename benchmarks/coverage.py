"""How often each 95 % interval holds the true value: Benasciutti's Table 1, then `record` at its defaults."""

from collections import defaultdict
from itertools import islice, product

import numpy as np

from lifebounds.fatigue.estimators import ESTIMATORS
from lifebounds.inputs.curves import parse_curve
from lifebounds.spectra.polyline import Polyline
from lifebounds.spectra.simulation import gaussian_records
from lifebounds.spectra.standard import oscillator, wirsching
from lifebounds.stochastic.confidence import moment_dof, single_moment_factors
from lifebounds.stochastic.welch import Averaging, welch
from lifebounds.studies.signals.record import analyse_records

CURVE = parse_curve("k=3,C=1,stress=amplitude")
RESOLUTIONS = (0.005, 0.01, 0.02, 0.03)
#: The printed coverage by degrees of freedom, for each resolution.
TABLE_1 = {
    10: (0.969, 0.969, 0.963, 0.962),
    30: (0.956, 0.959, 0.959, 0.953),
    70: (0.951, 0.952, 0.952, 0.952),
    150: (0.951, 0.952, 0.950, 0.951),
}
SPECTRA = {"narrow-band": oscillator(), "bimodal": wirsching()}
SAMPLES_PER_PEAK = 16


def table_1_entry(dof, resolution_hz, trials=10_000):
    """Coverage and mean equivalent degrees of freedom, by the paper's own procedure (section 5.2)."""
    platform = wirsching(period_s=5, natural_hz=1.143, max_hz=1.5, decay=1948)
    frequency = resolution_hz * np.arange(1, round(1.5 / resolution_hz) + 1)
    true = np.interp(frequency, platform.frequency_hz, platform.psd)
    estimates = Polyline(frequency, true * np.random.default_rng(0).chisquare(dof, (trials, len(true))) / dof)
    averaging = Averaging((dof // 2,), "rectangular", 0)
    damage = (estimates.psd @ frequency ** (2 / 3) / (true @ frequency ** (2 / 3))) ** 1.5
    low, high = single_moment_factors(estimates, averaging, 3)
    return np.mean((low * damage <= 1) & (high * damage >= 1)), moment_dof(estimates, averaging, 2 / 3).mean()


def record_coverage(spectrum, peaks, records, trials):
    """Coverage of each interval over `records` records of `peaks` cycles, and the share of false warnings."""
    moments = spectrum.moments((0, 2 / 3, 1, 2, 4))
    rate_hz, samples = SAMPLES_PER_PEAK * float(moments.peak_rate_hz), SAMPLES_PER_PEAK * peaks
    # A record is half of a simulated period, so that it is not periodic itself.
    halves = (period[:samples] for period in gaussian_records(spectrum, rate_hz, 2 * samples, seed=0))
    single_moment = ESTIMATORS["single-moment"].damage_rate(moments, CURVE)
    counted, hits = [], defaultdict(list)
    for _ in range(trials):
        stresses = list(islice(halves, records))
        result = analyse_records(stresses, CURVE, rate_hz=rate_hz)
        counted.append((result.rainflow.damage, *result.rainflow.interval))
        hits["single moment"].append(_holds(result.confidence.single_moment, single_moment))
        for order, interval in result.confidence.moments.items():
            hits[f"λ{order}"].append(_holds(interval, moments[int(order)]))
        hits["PSD"].append(_lines_held(spectrum, welch(stresses, rate_hz)[0], result.confidence.psd_factors))
        hits["warned"].append(any("stationary" in text or "Gaussian" in text for text in result.warnings))
    damage, low, high = np.transpose(counted)
    hits["rainflow"] = _holds((low, high), damage.mean())
    return {name: float(np.mean(held)) for name, held in hits.items()}


def _holds(interval, value):
    return (interval[0] <= value) & (value <= interval[1])


def _lines_held(spectrum, estimate, factors):
    """The share of the lines above 1 % of the peak; a result's own PSD is thinned, so it cannot serve."""
    true = np.interp(estimate.frequency_hz, spectrum.frequency_hz, spectrum.psd, right=0)
    strong = true > 0.01 * true.max()
    return np.mean(_holds(np.outer(factors, estimate.psd[strong]), true[strong]))


def main():
    print("Benasciutti's Table 1: printed, ours (mean degrees of freedom)")
    print(f"{'n':>4}" + "".join(f"{f'Δf = {resolution} Hz':>26}" for resolution in RESOLUTIONS))
    largest = 0.0
    for dof, row in TABLE_1.items():
        cells = [(printed, *table_1_entry(dof, step)) for printed, step in zip(row, RESOLUTIONS, strict=True)]
        largest = max(largest, *(abs(printed - ours) for printed, ours, _ in cells))
        print(f"{dof:4}" + "".join(f"{f'{a:.3f}, {b:.3f} ({c:,.0f})':>26}" for a, b, c in cells))
    print(f"largest difference {largest:.4f}; the goal is 0.01\n")
    print("Coverage in %, 2,000 trials each; the goal is 93 to 97")
    for (name, spectrum), (records, peaks) in product(SPECTRA.items(), ((1, 2000), (1, 12_000), (5, 1200))):
        found = record_coverage(spectrum, peaks, records, trials=2000)
        print(
            f"{name:12}{records} × {peaks:6,} cycles: "
            + ", ".join(f"{key} {100 * share:.1f}" for key, share in found.items())
        )


if __name__ == "__main__":
    main()
