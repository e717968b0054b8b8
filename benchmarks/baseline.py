"""The yardstick B: one nominal analysis by direct solves, on the frequencies that lifebounds chose."""

import time

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from lifebounds.dynamics.reduction import dense


def best_time(work, repeats=1, clock=time.perf_counter):
    """The shortest time of `work()` in seconds, and its last result."""
    times = []
    for _ in range(repeats):
        started = clock()
        result = work()
        times.append(clock() - started)
    return min(times), result


def _matrices(problem, x):
    """K, M, the stress of every point from the unknowns, and the scalars p and q of Z = p K + q M."""
    system, structure = problem.system, problem.system.structure
    at = problem.variation.coefficients(x)
    layout = structure.points
    entries = layout.weights.ravel(), layout.components.ravel(), 3 * np.arange(len(layout.member) + 1)
    omega, damping = system.grid.omega, system.damping(x)
    stress = sparse.csr_array(entries, shape=(len(layout.member), len(layout.recovery))) @ structure.stress_matrix(at)
    factors = 1 + 1j * omega * damping.a1, 1j * omega * damping.a0 - omega**2
    return structure.stiffness.matrix(at.stiffness), structure.mass.matrix(at.mass), stress, *factors


def _sources(problem, x):
    """For each source: its states, its force patterns, and its cross-spectra."""
    system, structure = problem.system, problem.system.structure
    mass = problem.variation.coefficients(x).mass
    for source, pattern, spectrum in zip(system.loading.sources, system.patterns, system.spectra, strict=True):
        if source.base is not None:
            pattern = -(structure.mass.vectors.T @ (mass * (structure.rigid @ source.base)))[:, None]
        yield source.states, dense(pattern), spectrum


def _damage(problem, x, psd):
    """Of every stress point, from its PSD (states, frequencies, points); without a mean-stress correction."""
    members = problem.system.structure.points.member
    moments = (problem.weights @ psd).transpose(1, 0, 2) * problem.scale(x, members) ** 2
    return problem.shares @ problem.rates(moments, members)


def batched_direct(problem, x=None):
    """The damage of every stress point, by one dense solve for all frequencies."""
    x = problem.centre if x is None else x
    stiffness, mass, stress, p, q = _matrices(problem, x)
    dynamic = p[:, None, None] * stiffness.toarray() + q[:, None, None] * mass.toarray()
    psd = np.zeros((len(problem.shares), len(p), stress.shape[0]))
    for states, pattern, spectrum in _sources(problem, x):
        transfer = stress.toarray() @ np.linalg.solve(dynamic, pattern[None])
        for local, state in enumerate(states):
            psd[state] += ((transfer @ spectrum.at(local, slice(None))) * transfer.conj()).real.sum(axis=2)
    return _damage(problem, x, psd)


def sparse_direct(problem, x=None):
    """The damage of every stress point, by one sparse LU factorisation at each frequency."""
    x = problem.centre if x is None else x
    stiffness, mass, stress, p, q = _matrices(problem, x)
    sources = [(states, pattern.astype(complex), spectrum) for states, pattern, spectrum in _sources(problem, x)]
    psd = np.zeros((len(problem.shares), len(p), stress.shape[0]))
    for row in range(len(p)):
        solve = splu(p[row] * stiffness + q[row] * mass).solve
        for states, pattern, spectrum in sources:
            transfer = stress @ solve(pattern)
            for local, state in enumerate(states):
                loaded = transfer @ spectrum.at(local, slice(row, row + 1))[0]
                psd[state, row] += (loaded * transfer.conj()).real.sum(axis=1)
    return _damage(problem, x, psd)
