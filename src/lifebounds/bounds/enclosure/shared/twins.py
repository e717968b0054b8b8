"""Load states with the same varying stress. Opposite winds are such, and are kept apart only for their mean stress."""

import numpy as np
from scipy import sparse

from lifebounds.arrays import IntArray
from lifebounds.bounds.enclosure.shared.pieces import Spectra

#: A relative difference that is rounding error.
_ROUNDING = 1e-9


def twins_of(spectra: list[Spectra], states: int) -> IntArray:
    """For each state, the first one that has the same random loads but for their signs."""
    acting: list[list[tuple[int, float]]] = [[] for _ in range(states)]
    for own in spectra:
        loading = own.system.loading
        for number in own.sources:
            first = next(other for other in own.sources if other == number or _alike(own, other, number))
            for state in loading.sources[number].states.tolist():
                acting[state].append((first, loading.states[state].speed or 0.0))
    known: dict[tuple[tuple[int, float], ...], int] = {}
    return np.array([known.setdefault(tuple(sorted(each)), state) for state, each in enumerate(acting)], dtype=np.intp)


def _alike(spectra: Spectra, one: int, other: int) -> bool:
    """Whether the forces of two sources have the same cross-spectra at the same speeds, whatever their channels.

    Two matrices are equal if they take a random vector to the same one.
    """
    loading = spectra.system.loading
    sources = {number: loading.sources[number] for number in (one, other)}
    speeds = [[loading.states[state].speed for state in each.states] for each in sources.values()]
    if speeds[0] != speeds[1] or any(each.patterns is None for each in sources.values()):
        return False
    forces = {
        number: each.patterns if each.fixed_end is None else sparse.vstack([each.patterns, each.fixed_end])
        for number, each in sources.items()
    }
    if forces[one].shape != forces[other].shape:
        return False
    probe = np.random.default_rng(0).uniform(1, 2, forces[one].shape[0])
    for first, second in zip(sources[one].states.tolist(), sources[other].states.tolist(), strict=True):
        matrices = {one: spectra.matrices(one, first), other: spectra.matrices(other, second)}
        found = [each @ (matrices[number] @ (each.T @ probe)).T for number, each in forces.items()]
        size = abs(forces[one]) @ (np.abs(matrices[one]) @ (abs(forces[one]).T @ probe)).T
        if np.any(np.abs(found[0] - found[1]) > _ROUNDING * size):
            return False
    return True
