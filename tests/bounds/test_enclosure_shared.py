"""The inequalities of the shared bound, structure by structure inside random boxes."""

from dataclasses import replace

import numpy as np
import pytest

from lifebounds.bounds.enclosure.method import with_all_modes
from lifebounds.bounds.enclosure.shared import bands, errors, mean, moments, slopes
from lifebounds.bounds.enclosure.shared.bound import Shared
from lifebounds.bounds.enclosure.shared.centre import TooWideError
from lifebounds.bounds.enclosure.shared.setting import setting_of
from tests.bounds.test_enclosure_grid import OnTheGrid
from tests.bounds.test_enclosure_random import varied_case
from tests.building import problem

ROUNDING = 1e-7


def beyond(limits, values, floor):
    """How far the values lie outside their limits, relatively; and how wide those are."""
    counts = values > floor
    low, high, values = limits[0][counts], limits[1][counts], values[counts]
    return np.maximum(low / values - 1, 1 - high / values).max(initial=-1), np.median(
        high / values
    ) if values.size else 1


def excesses(source, seed, sizes=(0.6, 0.1, 0.01), structures=4):
    """For each random box: the most by which the moments, their ratios and the damage escape; and the damage's gap."""
    random, made = np.random.default_rng(seed), with_all_modes(problem(source)[0])
    setting, exact, variation = setting_of(made), OnTheGrid(made, interpolated=True), made.variation
    points = np.sort(random.permutation(len(made.system.structure.points.member))[:3])
    for size in sizes:
        width = size * (variation.high - variation.low) * random.choice([0, 1, 1], len(variation.low))
        low = variation.low + (variation.high - variation.low - width) * random.random(len(width))
        try:
            shared = Shared(setting, low, low + width, np.arange(len(made.shares)))
        except TooWideError:
            continue
        limits = list(shared.limits(points))
        damage_limits, found = shared.damage(points, np.zeros(3), close_below=True).sum(axis=1), []
        for number in range(structures):
            response = made.respond(
                low + width * (random.integers(2, size=len(low)) if number else random.random(len(low)))
            )
            damage = 0.0
            for each in limits:
                raw = exact.moments(response, each.stress)
                true, stressed = made.scaled_moments(response, each.stress, raw), raw[0] > 1e-12 * raw[0].max() + 1e-18
                found.append(beyond(each.moments * each.scale[:, None] ** 2, true * stressed, 0.0)[0])
                if each.shape is not None:
                    first, second, fourth = raw[1:] + 1e-60
                    shape = np.array([first / second, fourth / second, first * fourth**0.5 / second**1.5])
                    found.append(beyond(each.shape.limits(second, second), shape * stressed, 0.0)[0])
                damage = damage + made.damage_of(response, each.stress, raw).sum(axis=0)
            escape, gap = beyond(damage_limits, damage, 1e-25)
            found.append(escape)
        yield max(found), gap


@pytest.mark.parametrize("seed", range(16))
def test_every_structure_lies_within_the_limits(seed):
    found = list(excesses(varied_case(seed), seed))
    assert max(escape for escape, _ in found) < ROUNDING


@pytest.mark.parametrize("seed", range(40, 46))
def test_the_slopes_may_serve_in_any_band_and_any_mode_may_be_near(monkeypatch, seed):
    monkeypatch.setattr(moments, "_WORTH_SLOPES", 0.0)
    monkeypatch.setattr(bands, "_WIDTHS", 3.0 if seed % 2 else 100.0)
    monkeypatch.setattr(bands, "_RESONANT", 1.1)
    assert max(escape for escape, _ in excesses(varied_case(seed), seed, sizes=(0.3, 0.02))) < ROUNDING


@pytest.mark.parametrize(
    ("owner", "name", "without"),
    [
        (errors, "error_of_others", lambda found: 0 * found),
        (errors, "output", lambda found: replace(found, change=0 * found.change)),
        (slopes.Slopes, "of", lambda found: 0 * found),
        (mean.Statics, "limits", lambda found: found.mean(axis=0) + 0 * found),
    ],
    ids=["other modes", "output", "slopes", "mean stress"],
)
def test_each_remainder_is_needed(monkeypatch, owner, name, without):
    whole = getattr(owner, name)
    monkeypatch.setattr(moments, "_WORTH_SLOPES", 0.0)
    monkeypatch.setattr(owner, name, lambda *arguments: without(whole(*arguments)))
    assert any(escape > 100 * ROUNDING for seed in (2, 13) for escape, _ in excesses(varied_case(seed), seed))
