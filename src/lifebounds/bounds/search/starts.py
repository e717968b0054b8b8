"""Structures to analyse before any climb: they show the lie of the land, and the best become starts."""

import numpy as np

from lifebounds.arrays import FloatArray
from lifebounds.dynamics.problem import Problem
from lifebounds.dynamics.system import frequency_shift

_MOST_STEPS = 100
_SAMPLES = 32


def ends(problem: Problem) -> tuple[FloatArray, FloatArray]:
    """The softest structure and the stiffest."""
    variation = problem.variation
    is_mass = np.array([each.kind == "mass" for each in variation.parameters], dtype=bool)
    return np.where(is_mass, variation.high, variation.low), np.where(is_mass, variation.low, variation.high)


def survey(problem: Problem) -> FloatArray:
    """The softest and stiffest structures, a scan between them, and for a small model seeded samples.

    A table can have peaks and edges as narrow as a resonance, which no gradient feels from afar. So under such
    a load the scan moves the frequencies by about one damping ratio at a step.
    """
    system, variation = problem.system, problem.variation
    soft, stiff = ends(problem)
    steps = 2
    omega = system.model.modes.omega
    omega = omega[omega < system.model.top_omega]
    if omega.size and any(source.spectra.corners_hz.size for source in system.loading.sources):
        slowest, fastest = frequency_shift(variation)
        ratio = system.damping(variation.low).ratio(omega).min()
        steps = int(np.clip(np.ceil(np.log(fastest / slowest) / ratio) + 1, 2, _MOST_STEPS))
    found = [np.linspace(soft, stiff, steps)]
    if not system.model.reduced:
        shares = np.random.default_rng(0).random((_SAMPLES, len(soft)))
        shares[::2] = shares[::2].round()
        found.append(np.where(shares == 1, variation.high, variation.low + shares * (variation.high - variation.low)))
    structures = np.vstack(found)
    return structures[np.sort(np.unique(structures, axis=0, return_index=True)[1])]
