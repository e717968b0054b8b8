"""Whether screening can change a verdict, on seeded structures of 52 members.

Each is a braced tower with a few lightly held masses, under a narrow band that some of its resonances can reach, on
S-N curves of very different strengths.

`margins COUNT` tests every design life at once. A member is cleared only if it passes with a feared damage, so that
must never lie under its worst damage: the greatest of the survey and 400 more structures, and for the four members
that come closest, what `search` finds. `verdicts COUNT` runs each structure at one design life, with screening and
without.
"""

import sys

import numpy as np

import lifebounds
from lifebounds.bounds.base import Options, in_turn
from lifebounds.bounds.search.member import MemberSearch, Surveyed
from lifebounds.bounds.search.members import ModelSearch
from lifebounds.progress import silent
from lifebounds.results.base import life_years
from lifebounds.studies.cases.analysis import analyse, member_numbers, prepare
from lifebounds.studies.parallel import blas_threads

#: A damage rate, per second, that could fail the longest design life of a million years.
RELEVANT = 3e-14
CURVES = (
    {"code": "EN1993-1-9", "detail": 71},
    {"code": "DNV-RP-C203", "detail": "F1"},
    {"k": 3, "C": 1e10, "stress": "range"},
    {"k": 5, "C": 1e13, "stress": "range"},
)


def tower(random):
    """Eleven storeys of four bars, and four masses on two thin bars each: 52 members."""
    nodes = {
        2 * level + side: [2.0 * side + random.uniform(-0.2, 0.2), 1.5 * level]
        for level in range(12)
        for side in (0, 1)
    }
    ends = [(2 * level + a, 2 * level + b) for level in range(11) for a, b in ((0, 2), (1, 3), (0, 3), (2, 3))]
    areas = list(random.uniform(1e-3, 4e-3, len(ends)))
    masses = {node: random.uniform(50, 200) for node in range(2, 24)}
    for node, level in enumerate(random.choice(11, 4, replace=False).tolist(), 24):
        nodes[node], masses[node] = [random.uniform(3, 5), 1.5 * level + 0.7], random.uniform(5, 60)
        ends += [(2 * level + 1, node), (2 * level + 3, node)]
        areas += list(10 ** random.uniform(-5.7, -4.7, 2))
    return {
        "dimension": 2,
        "materials": {"steel": {"E": 2.1e11, "density": 0}},
        "sections": {number: {"A": area} for number, area in enumerate(areas)},
        "nodes": nodes,
        "members": {
            n: {"nodes": pair, "type": "truss", "section": n, "material": "steel"} for n, pair in enumerate(ends)
        },
        "supports": {0: "pinned", 1: "pinned"},
        "masses": masses,
        "damping": {"ratio": float(random.choice([0.003, 0.01, 0.02]))},
    }


def screened_case(seed):
    random = np.random.default_rng(seed)
    model = tower(random)
    natural_hz, deviation = lifebounds.check(model).frequencies_hz, float(random.choice([0.1, 0.2, 0.3]))
    centre = natural_hz[random.integers(1, 7)] * random.uniform(1 - deviation / 2, 1 + deviation / 2)
    band = centre * (1 + random.uniform(0.002, 0.02) * np.array([-1, 1]))
    if seed % 2:
        load = {"base": {"direction": str(random.choice(["x", "y"])), "psd": [[hz, 3.0] for hz in band]}}
    else:
        load = {"forces": [{"node": int(random.integers(10, 28)), "direction": "x", "psd": [[hz, 3e5] for hz in band]}]}
    return {
        "model": model,
        "uncertain": [
            {
                "members": list(range(44)),
                "property": "E",
                "deviation": deviation / 2,
                "together": True,
                "name": "frame",
            },
            {
                "members": list(range(44, 52)),
                "property": "A",
                "deviation": deviation,
                "together": True,
                "name": "stays",
            },
            {"nodes": int(random.integers(24, 28)), "property": "mass", "deviation": deviation},
        ],
        "load": load,
        "frequency": {"max": 2 * centre},
        "fatigue": {
            "sn": CURVES[0],
            "estimator": "narrow-band",
            "details": [{"members": number, "sn": CURVES[random.integers(4)]} for number in range(52)],
        },
    }


def analysed(case, method, members=None, top=None):
    with blas_threads(1):
        return analyse(case, prepare(case), [method], member_numbers(case, members), Options(top), in_turn, silent)


def upper_bounds(given, top):
    case = lifebounds.load_case(given)
    return analysed(case, "search", top=top).outcomes["search"].bounds, case.details.allowed_rate


def margin(seed):
    """The least ratio of a member's feared damage to its worst; and the same for the first-order estimate alone."""
    given = screened_case(seed)
    given["fatigue"]["design_life"] = 25
    case = lifebounds.load_case(given)
    job = analysed(case, "nominal").job
    search, variation = ModelSearch(job), job.problem.variation
    with blas_threads(1):
        surveyed, damages = search.survey()
        search.screen()
        search.tune()
        shares = np.random.default_rng([seed, 3]).uniform(-0.3, 1.3, (400, len(variation.low))).clip(0, 1)
        structures = variation.low + shares * (variation.high - variation.low)
        worst = np.max([job.problem.damage(x, job.selection) for x in structures], axis=0, initial=0.0)
    worst = np.maximum(worst, search.extremes.high)
    estimates = np.array([bound.high for bound in search.screened_bounds().values()])
    feared = np.array([search.feared(member, each) for member, each in enumerate(estimates)])
    counted = np.flatnonzero(worst > RELEVANT)
    for member in counted[np.argsort(feared[counted] / worst[counted])[:4]]:
        own = MemberSearch(Surveyed(job.problem, surveyed, search.rugged), member, damages[:, job.spans[member]])
        own.greatest()
        worst[member] = max(worst[member], own.extremes.high.max())
    return [np.min(each[counted] / worst[counted], initial=np.inf) for each in (feared, estimates)]


def verdicts(seed):
    """The members whose verdict differs, and how many were cleared without a search."""
    given = screened_case(seed)
    every, _ = upper_bounds(given, top=52)
    ranked = sorted((bound.high for bound in every.values()), reverse=True)
    failing = max(ranked[np.random.default_rng([seed, 1]).integers(30)], 1e-12)
    given["fatigue"]["design_life"] = float(np.clip(1.03 * life_years(failing), 1e-9, 1e6))
    ours, allowed = upper_bounds(given, top=None)
    differ = [member for member in every if (every[member].high > allowed) != (ours[member].high > allowed)]
    return differ, sum(bound.nature == "screened" and bound.high <= allowed for bound in ours.values())


def main(trial="margins", count=300, first=0):
    found = {}
    for seed in range(int(first), int(first) + int(count)):
        found[seed] = margin(seed) if trial == "margins" else verdicts(seed)
        if trial == "margins":
            least, alone = np.min(list(found.values()), axis=0)
            under = [each for each, ratios in found.items() if ratios[0] < 1]
            summary = f"feared over worst at least {least:.3g} (estimate alone {alone:.3g}); under 1: {under or 'none'}"
        else:
            wrong = {each: differ for each, (differ, _) in found.items() if differ}
            cleared = np.mean([spared for _, spared in found.values()])
            summary = f"{cleared:.1f} of 52 members cleared; differing: {wrong or 'none'}"
        print(f"{len(found)} structures: {summary}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
