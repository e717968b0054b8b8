"""`search` on its hardest ground: chains whose worst case is a needle, against a separate global optimiser."""

import sys

import numpy as np
from scipy.optimize import minimize
from scipy.special import gamma

import lifebounds
from lifebounds.studies.parallel import blas_threads
from tests.random_cases import chain_case

SAMPLES, POLISHED = 20_000, 12


def chain_damage(case):
    """The narrow-band damage (structures, members) of a chain by direct solves, and its number of parameters."""
    model, forces = case["model"], case["load"]["forces"]
    stiffness = 2.1e11 * np.array([section["A"] for section in model["sections"].values()])
    masses, (a0, a1) = np.array(list(model["masses"].values())), lifebounds.check(model).size.rayleigh
    count = len(masses)
    stretch = np.eye(count) - np.eye(count, k=-1)
    points, weights = np.polynomial.legendre.leggauss(6)
    starts = [force["psd"][0][0] for force in forces]
    hz, weights = np.outer(starts, 1.002 + 0.002 * points).ravel(), np.outer(starts, 0.002 * weights).ravel()
    omega = 2 * np.pi * hz[:, None, None]
    loads = np.eye(count)[np.repeat([force["node"] - 1 for force in forces], 6), :, None]

    def damage(x):
        k = stretch.T @ ((stiffness * (1 + x[:, :count]))[:, :, None] * stretch)
        m = np.eye(count) * (masses * (1 + x[:, count:]))[:, :, None]
        dynamic = k[:, None] * (1 + 1j * omega * a1) + m[:, None] * (1j * omega * a0 - omega**2)
        psd = 1000 * np.abs(2.1e5 * np.linalg.solve(dynamic, loads)[..., 0] @ stretch.T) ** 2
        variance = weights @ psd
        return np.sqrt(weights * hz**2 @ psd / variance) * (2 * variance) ** 1.5 * gamma(2.5) / 1e12

    return damage, 2 * count


def greatest(case, samples=SAMPLES, polished=POLISHED):
    """Each member's greatest damage: the best of many samples, each polished by SLSQP."""
    (damage, count), limit = chain_damage(case), case["uncertain"][0]["deviation"]
    starts = limit * np.clip(np.random.default_rng(0).uniform(-1.5, 1.5, (samples, count)), -1, 1)
    steps = 1e-7 * np.vstack([np.zeros(count), np.eye(count)])

    def polish(start, member):
        def objective(x):
            levels = -np.log(damage(x + steps)[:, member])
            return levels[0], (levels[1:] - levels[0]) / 1e-7

        found = minimize(objective, start, jac=True, method="SLSQP", bounds=[(-limit, limit)] * count)
        return damage(np.clip([found.x, start], -limit, limit))[:, member].max()

    best = np.argsort(-damage(starts), axis=0)[:polished].T
    return np.array([max(polish(starts[row], member) for row in rows) for member, rows in enumerate(best)])


def main(count=100, first=200):
    short, told = [], []
    for seed in range(first, first + count):
        case = chain_case(seed)
        result = lifebounds.run(case, workers=1)
        with blas_threads(1):
            truth = greatest(case)
        ours = [result.members[str(name)].bounds["search"].damage_rate[1] for name in case["model"]["members"]]
        short.append((1 - ours / truth).max())
        told.append(any("rugged" in warning for warning in result.warnings))
    missed = np.array(short) > 0.005
    print(f"{count} chains: a member over 0.5 % short in {missed.sum()}, by at most {max(short):.1%}")
    print(f"the warning of rugged damage: in {sum(told)} chains, and in {np.sum(missed & told)} of those with a miss")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
