"""Fit the ladder to the bank, and compare the coefficients with those in the package; `--write` replaces them.

The first run simulates the bank, which takes about ten minutes.
"""

import argparse
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.optimize import least_squares
from scipy.special import expit

from benchmarks.ladder.bank import CURVES, FITTED, load
from lifebounds.fatigue.estimators import ladder_coefficients
from lifebounds.fatigue.estimators.ladder import LADDER, ORDERS, Rungs

#: The error in ln damage that counts as one unit on each curve, beside the count's own noise.
TOLERANCES = {
    **{"k = 3": 0.015, "k = 4": 0.02, "k = 5": 0.025, "k = 6": 0.035, "k = 8": 0.05},
    **{
        "EN 1": 0.02,
        "EN 0.6": 0.02,
        "EN 0.4": 0.025,
        "EN 0.27": 0.035,
        "EN 0.2": 0.05,
        "EN 0.15": 0.08,
        "EN 0.12": 0.15,
    },
}
#: An estimate that is too low, and so unsafe, counts as this many times the error.
UNSAFE = 1.4
#: The penalty on each squared coefficient, which keeps the ladder tame on spectra unlike the bank's.
RIDGE = 3.0
DECIMALS = 5
_STEP = 1e-6


class Loss:
    """Weighted errors in ln damage. The unknowns are the logit of the share, then the coefficients."""

    def __init__(self, bank):
        self.rungs = Rungs.of(np.array([bank.moments[order] for order in ORDERS]))
        self.features = self.rungs.features()
        rows = [list(CURVES).index(name) for name in TOLERANCES]
        self.counted = np.nan_to_num(bank.counted[rows], nan=1.0)
        self.weights = np.nan_to_num(1 / np.hypot(np.array([*TOLERANCES.values()])[:, None], bank.noise[rows]))

    def residuals(self, unknowns):
        return np.append(self._errors(unknowns[0], self._exponents(unknowns)), np.sqrt(RIDGE) * unknowns)

    def jacobian(self, unknowns):
        """By differences in the share and the four exponents, which are linear in the coefficients."""
        logit, exponents = unknowns[0], self._exponents(unknowns)
        errors = self._errors(logit, exponents)
        columns = [(self._errors(logit + _STEP, exponents) - errors).reshape(-1, 1)]
        for step in _STEP * np.eye(4)[:, :, None]:
            change = self._errors(logit, exponents + step) - errors
            columns.append((change[:, :, None] * self.features.T).reshape(errors.size, -1))
        return np.vstack([np.hstack(columns) / _STEP, np.sqrt(RIDGE) * np.eye(len(unknowns))])

    def _exponents(self, unknowns):
        return unknowns[1:].reshape(4, -1) @ self.features

    def _errors(self, logit, exponents):
        rates = np.array([self.rungs.damage_rate(expit(logit), exponents, CURVES[name]) for name in TOLERANCES])
        errors = np.log(np.maximum(rates, 1e-300) / self.counted)
        return errors * self.weights * np.where(errors < 0, UNSAFE, 1.0)


def fit(bank):
    """The ladder that fits `bank` best, starting from coefficients of zero."""
    loss = Loss(bank)
    start = np.zeros(1 + 4 * len(loss.features))
    best = least_squares(loss.residuals, start, loss.jacobian, ftol=1e-9, xtol=1e-9).x
    share, coefficients = round(float(expit(best[0])), DECIMALS), best[1:].reshape(4, -1).round(DECIMALS)
    return replace(LADDER, share=share, coefficients=coefficients)


def source(ladder):
    rows = "".join(f"    ({', '.join(f'{value:.{DECIMALS}f}' for value in row)}),\n" for row in ladder.coefficients.T)
    return (
        '"""The ladder\'s coefficients, written by `python -m benchmarks.ladder.fit --write`."""\n\n'
        f"SHARE = {ladder.share}\n#: a_0, a_2, b_0 and b_2 for each feature.\nCOEFFICIENTS = (\n{rows})\n"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--write", action="store_true", help="replace the package's coefficients")
    write, bank = parser.parse_args().write, load(FITTED)
    ladder = fit(bank)
    ours, shipped = bank.ratios(ladder), bank.ratios(LADDER)
    print(f"Fitted to {len(FITTED):,} spectra. Largest differences from the package's ladder:")
    print(f"  in a coefficient {np.abs(ladder.coefficients - LADDER.coefficients).max():.1e}")
    print(f"  in damage {max(np.nanmax(np.abs(ours[name] / shipped[name] - 1)) for name in TOLERANCES):.1e}")
    if write:
        Path(ladder_coefficients.__file__).write_text(source(ladder))


if __name__ == "__main__":
    main()
