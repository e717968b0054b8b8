"""How far `search` falls short of all vertices plus random interior samples, on seeded random structures."""

import sys
from itertools import product

import numpy as np

import lifebounds
from lifebounds.bounds.base import member_spans
from lifebounds.studies.cases.analysis import prepare
from lifebounds.studies.parallel import blas_threads
from tests.random_cases import random_case

SAMPLES = 300
#: Damage under this share of the worst member's is rounding error in a member without force.
SILENT = 1e-25


def shortfalls(seed, samples=SAMPLES, alone=False, load=None, parameters=None):
    """By how much the worst upper and lower bound lie inside the sampled range; negative if outside."""
    case = lifebounds.load_case(random_case(seed, load=load, parameters=parameters))
    problem = prepare(case)
    low, high = problem.variation.low, problem.variation.high
    inside = np.random.default_rng([seed, 1]).uniform(low, high, (samples, len(low)))
    selection = problem.members(np.arange(len(case.spec.model.members)))
    with blas_threads(1):
        damage = np.array(
            [problem.damage(np.array(x), selection) for x in [*product(*zip(low, high, strict=True)), *inside]]
        )

    # Searched alone, a member has no help from the structures that the others find.
    names = list(case.spec.model.members)
    found = lifebounds.run(case, members=names[seed % len(names)] if alone else None, workers=1).members
    short = [(-np.inf, -np.inf)]
    for member, span in member_spans(selection.members).items():
        least, most = damage[:, span].min(axis=0).max(), damage[:, span].max()
        if names[member] in found and least > SILENT * damage.max():
            ours = found[names[member]].bounds["search"].damage_rate
            short.append((1 - ours[1] / most, ours[0] / least - 1))
    return np.max(short, axis=0)


def main(count=200, first=0):
    seeds = range(first, first + count)
    print(f"{count} structures; all vertices and {SAMPLES} interior samples each")
    # Up to seven parameters the search's own survey holds every corner, so nine test its climbs more sharply.
    trials = (("all members", False, None), ("one member alone", True, None), ("one member, nine intervals", True, 9))
    for label, alone, parameters in trials:
        found = np.array([shortfalls(seed, alone=alone, parameters=parameters) for seed in seeds])
        missed = [(seed, each.round(4).tolist()) for seed, each in zip(seeds, found, strict=True) if each.max() > 0.005]
        upper, lower = found.max(axis=0)
        print(f"{label}: worst shortfall {upper:.3%} (upper), {lower:.3%} (lower); over 0.5 %: {missed or 'none'}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
