"""A closer look at the governing members' worst-case stress: its spectrum, its scatter and its rainflow count."""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from lifebounds.arrays import FloatArray
from lifebounds.bounds.rse import psd_band
from lifebounds.dynamics.grid import Grid
from lifebounds.dynamics.problem import Problem
from lifebounds.dynamics.response import Response
from lifebounds.dynamics.selection import Selection
from lifebounds.fatigue.curve import SNCurve
from lifebounds.fatigue.estimators import ESTIMATORS
from lifebounds.loads.loading import State
from lifebounds.results.base import SECONDS_PER_YEAR
from lifebounds.results.run import Rainflow, Scatter, Spectrum, SpeedShare
from lifebounds.spectra.moments import Moments
from lifebounds.stochastic.simulated import simulated_damage
from lifebounds.stochastic.variance import damage_cov
from lifebounds.studies.cases.analysis import Analysis

_NORMAL_95 = 1.959964
#: A state that does less than this share of the damage adds nothing to its scatter.
_MINOR = 1e-6


def rounded(values: FloatArray) -> tuple[float, ...]:
    """Six figures, which is plenty for a curve that is drawn."""
    return tuple(float(f"{value:.6g}") for value in values.tolist())


def describe(state: State) -> str:
    parts = [state.case] if state.case else []
    if state.speed is not None and state.direction_deg is not None:
        parts.append(f"{state.speed:.3g} m/s {'along' if state.both_ways else 'toward'} {state.direction_deg:g}°")
    return ", ".join(parts)


@dataclass(frozen=True, eq=False)
class WorstStress:
    """The stress at one member's worst point, in its worst known structure."""

    analysis: Analysis
    member: int

    @property
    def _problem(self) -> Problem:
        return self.analysis.problem

    @property
    def _name(self) -> str:
        return self.analysis.case.structure.model.member_ids[self.member]

    @cached_property
    def _selection(self) -> Selection:
        return self._problem.points(np.array([self.analysis.worst(self.member)[1]]))

    @cached_property
    def _response(self) -> Response:
        return self.analysis.respond(self.analysis.worst(self.member)[0])

    @cached_property
    def _grid(self) -> Grid:
        return self._response.grid()

    @cached_property
    def _solved(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        """By state: the PSD on the grid, the square of the factor that takes it to the curve, and the damage."""
        problem, response, selection = self._problem, self._response, self._selection
        psd = response.stress_psd(selection, self._grid.frequency_hz)
        square = problem.scaled_moments(response, selection, np.ones((len(psd), 1)))
        return psd[:, :, 0], square[:, 0], problem.damage_by_state(response, selection)[:, 0]

    @property
    def _curve(self) -> SNCurve:
        return self._problem.details.curve_of(self.member)

    @property
    def _state(self) -> int:
        """The state that does most damage."""
        psd, _, damage = self._solved
        return int(np.argmax(damage if damage.any() else psd @ self._grid.weights))

    def member_fields(self) -> dict[str, Any]:
        """The fields of `Member` that only governing members have."""
        states, damage = self._problem.system.loading.states, self._solved[2]
        shares = (damage / damage.sum() if damage.any() else damage).tolist()
        by_speed: dict[float, FloatArray] = defaultdict(lambda: np.zeros(2))
        by_case: dict[str, float] = defaultdict(float)
        for state, share in zip(states, shares, strict=True):
            by_case[state.case] += share
            if state.speed is not None:
                by_speed[state.speed] += state.share, share
        speeds = tuple(
            SpeedShare(speed=speed, time=part[0], damage=part[1]) for speed, part in sorted(by_speed.items())
        )
        return {
            "scatter": self._scatter(),
            "by_speed": speeds if len(speeds) > 1 else None,
            "by_load_case": dict(by_case) if len(by_case) > 1 else None,
        }

    def _scatter(self) -> Scatter:
        """The states last their shares of the exposure and are independent, so their variances add."""
        fatigue, grid = self.analysis.case.spec.fatigue, self._grid
        years = fatigue.exposure or fatigue.design_life or 1.0
        psd, square, damage = self._solved
        durations = years * SECONDS_PER_YEAR * self._problem.shares
        parts = [
            damage[s]
            / damage.sum()
            * damage_cov(grid.frequency_hz, grid.weights, square[s] * psd[s], self._curve, durations[s])
            for s in np.flatnonzero(damage > _MINOR * damage.sum())
        ]
        total, cov = float(damage.sum()) * years * SECONDS_PER_YEAR, math.hypot(*parts)
        # A lognormal sum: the same as a normal one for a small scatter, and never negative for a large one.
        spread = math.sqrt(math.log1p(cov**2))
        low, high = (total * math.exp(sign * _NORMAL_95 * spread - spread**2 / 2) for sign in (-1, 1))
        return Scatter(exposure_years=years, damage=total, cov=cov, interval=(low, high))

    @cached_property
    def _drawn_hz(self) -> FloatArray:
        """Frequencies for the nominal structure and the worst one; with a band, for all between them too."""
        system, responses = self._problem.system, (self.analysis.response, self._response)
        if "rse" in self.analysis.outcomes or (len(self._problem.shares) == 1 and not system.model.reduced):
            return system.grid.for_drawing().frequency_hz
        omega = np.concatenate([each.expansion.modes.omega for each in responses])
        return system.grid_for(omega, system.damping(system.variation.low)).for_drawing().frequency_hz

    def _drawn_psd(self, response: Response) -> FloatArray:
        return response.stress_psd(self._selection, self._drawn_hz)[self._state, :, 0]

    def _state_label(self) -> str:
        states = self._problem.system.loading.states
        return describe(states[self._state]) if len(states) > 1 else ""

    def spectrum(self, with_band: bool) -> Spectrum:
        x, point = self.analysis.worst(self.member)
        curves = {"nominal": self._drawn_psd(self.analysis.response)}
        if x.any():
            curves["worst_case"] = self._drawn_psd(self._response) * self._problem.variation.level("load", x) ** 2
        if with_band:
            curves["rse_low"], curves["rse_high"] = psd_band(self._problem, point, self._state, self._drawn_hz)
        return Spectrum(
            member=self._name,
            state=self._state_label(),
            frequency_hz=tuple(self._drawn_hz.tolist()),
            **{name: rounded(values) for name, values in curves.items()},
        )

    def rainflow(self, seed: int) -> tuple[Rainflow, tuple[str, ...]]:
        """The count in the state that does most damage, per second of that state; and warnings on it."""
        psd, square, _ = self._solved
        curve, state = self._curve, self._state
        drawn = square[state] * self._drawn_psd(self._response)
        counted = simulated_damage(self._drawn_hz, drawn, curve, seed)
        estimates: dict[str, float | None] = {}
        outside = []
        for name, estimator in ESTIMATORS.items():
            orders = estimator.orders(curve)
            moments = Moments(orders, square[state] * self._grid.moment_weights(orders) @ psd[state])
            rate = float(estimator.damage_rate(moments, curve)) if estimator.takes(curve) else math.nan
            estimates[name] = rate if math.isfinite(rate) else None
            outside += [name] * bool(estimator.outside(moments, curve))
        result = Rainflow(
            member=self._name,
            state=self._state_label(),
            duration_s=counted.duration_s,
            damage_rate=counted.damage_rate,
            interval=counted.interval,
            estimators=estimates,
            outside_validity=tuple(outside),
        )
        used = self._problem.details.estimator.name
        warnings = counted.warnings
        if (rate_used := estimates[used]) is not None and rate_used < counted.interval[0]:
            short = 1 - rate_used / counted.damage_rate
            warnings += (
                f"The {used} estimator is unsafe here: {short:.0%} under the rainflow count of member {self._name}.",
            )
        return result, warnings
