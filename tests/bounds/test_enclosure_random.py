"""No structure falls outside the enclosure, on random cases and at any amount of work."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

from lifebounds.bounds.base import Job, Options, nominal
from lifebounds.bounds.enclosure import enclosure
from lifebounds.bounds.enclosure.series.moments import MomentModel
from lifebounds.bounds.search import search
from tests.building import problem
from tests.random_cases import random_case

CURVES = ({"code": "EN1993-1-9", "detail": 71}, {"code": "DNV-RP-C203", "detail": "D"})


def awkward_case(seed):
    """A random case, often with more of what `enclosure` covers: groups, products, curves and load states."""
    random, case = np.random.default_rng([seed, 1]), random_case(seed)
    model, uncertain = case["model"], case["uncertain"]
    beams = [name for name, member in model["members"].items() if member["type"] == "beam"]
    taken = {(each["members"][0], each["property"]) for each in uncertain}
    without_e = [name for name in model["members"] if (name, "E") not in taken]
    extras = [
        {"members": without_e, "property": "E", "together": True},
        {"members": beams, "property": "I", "together": True},
        {"nodes": list(model["masses"])[-1:], "property": "mass"},
        {"property": "load"},
        {"members": "all", "property": "scf", "together": True},
        {"members": "all", "property": "strength", "together": True},
    ]
    for extra in extras:
        if random.random() < 0.2 and extra.get("members", True):
            uncertain.append(extra | {"deviation": [-random.uniform(0, 0.1), random.uniform(0, 0.1)]})
    if random.random() < 0.2:
        uncertain[0]["deviation"] = [-random.choice([0, 0.2]), 0]
    if random.random() < 0.2 and not any(each["property"] == "I" for each in uncertain):
        for name in beams:
            model["members"][name]["shear"] = True

    if random.random() < 0.25:
        case["fatigue"]["estimator"] = "narrow-band"
    if random.random() < 0.4:
        case["fatigue"] |= {"sn": CURVES[random.integers(2)], "scf": float(random.choice([1, 3, 8]))}
    if "wind" in case["load"] and not beams and random.random() < 0.4:
        case["load"]["wind"]["weibull"] = {"shape": 2, "scale": case["load"]["wind"].pop("speed") / 2}
    elif random.random() < 0.25:
        load, shaking = case.pop("load"), {"base": {"direction": "y", "psd": [[1, 0.01], [40, 0.01]]}}
        case["load_cases"] = {"one": load | {"share": 0.7}, "both": shaking | load | {"share": 0.2}}
    return case


def escapes(seed, limits, members=2, case=None):
    """For each limit on the boxes: how far the known extremes lie outside the enclosure, and its upper gaps.

    The known extremes are of corners, interior samples and `search`. For odd seeds `enclosure` starts from the nominal
    structure alone, so that it cannot lean on what `search` found.
    """
    random, made = np.random.default_rng(seed), problem(case or awkward_case(seed))[0]
    low, high = made.variation.low, made.variation.high
    chosen = random.choice(len(made.system.structure.model.member_ids), members, replace=False)
    selection = made.members(chosen)
    job = Job(made, selection, made.damage(made.centre, selection), Options(budget_s=math.inf))
    found = search(job)

    corners = random.permutation(list(itertools.product([0, 1], repeat=len(low))))[:128]
    samples = low + (high - low) * np.vstack([corners, random.random((64, len(low)))])
    damage = np.array([made.damage(x, selection) for x in samples])
    for limit in limits:
        outcome = enclosure(replace(job, earlier={"search": nominal(job) if seed % 2 else found}), limit)
        worst, gaps = -math.inf, []
        for member, span in job.spans.items():
            bound = outcome.bounds[member]
            least = min(found.bounds[member].low, damage[:, span].min(axis=0).max()) + 1e-30
            most = max(found.bounds[member].high, damage[:, span].max())
            worst = max(worst, bound.low / least - 1, most / (bound.high + 1e-30) - 1)
            gaps.append(bound.high / max(most, 1e-30) - 1)
        yield worst, gaps


@pytest.mark.parametrize("seed", range(100, 124))
def test_no_structure_falls_outside(seed):
    for worst, _ in escapes(seed, limits=(0, 5, 25), members=1):
        assert worst <= 0


def test_structures_do_fall_outside_without_the_remainder(monkeypatch):
    def outside():
        cases = {seed: random_case(seed, 3, 0.1, 0.02, "resonant", "truss") for seed in range(1, 12, 2)}
        return max(worst for seed, case in cases.items() for worst, _ in escapes(seed, (1, 20), 1, case))

    assert outside() <= 0
    monkeypatch.setattr(MomentModel, "slack", lambda model, mix: np.zeros(mix.shape[:-1]))
    assert outside() > 0.01
