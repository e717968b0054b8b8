"""A closer look at the governing members' worst-case stress: its spectrum and its scatter."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from lifebounds.arrays import FloatArray
from lifebounds.bounds.rse import psd_band
from lifebounds.dynamics.cyclic_damage import CyclicDamage
from lifebounds.dynamics.grid import Grid
from lifebounds.dynamics.problem import Problem
from lifebounds.dynamics.response import Response
from lifebounds.dynamics.selection import Selection
from lifebounds.fatigue.curve import SNCurve
from lifebounds.fatigue.details import SHEAR
from lifebounds.loads.loading import State
from lifebounds.results.base import SECONDS_PER_YEAR
from lifebounds.results.run import Scatter, Spectrum
from lifebounds.stochastic.variance import damage_cov
from lifebounds.studies.cases.analysis import Analysis
from lifebounds.studies.cases.shares import damage_shares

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
class _Stress:
    """The normal or the shear stress at a point."""

    selection: Selection
    curve: SNCurve
    #: By state: the PSD on the grid, the square of the factor that takes it to the curve, and the damage.
    psd: FloatArray
    square: FloatArray
    damage: FloatArray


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
    def _response(self) -> Response:
        return self.analysis.respond(self.analysis.worst(self.member)[0])

    @cached_property
    def _grid(self) -> Grid:
        return self._response.grid()

    @cached_property
    def _stresses(self) -> list[_Stress]:
        """The one that does most damage first; the other only if it does any."""
        problem, response, found = self._problem, self._response, []
        for stress in problem.points(np.array([self.analysis.worst(self.member)[1]])).stresses:
            psd = response.stress_psd(stress, self._grid.frequency_hz)[:, :, 0]
            square = problem.scaled_moments(response, stress, np.ones((len(psd), 1)))[:, 0]
            damage = problem.damage_of(response, stress, response.moments(stress))[:, 0]
            found.append(_Stress(stress, problem.details.curve_at(stress.detail), psd, square, damage))
        first, *others = sorted(found, key=lambda each: -each.damage.sum())
        return [first, *(each for each in others if each.damage.sum() > _MINOR * first.damage.sum())]

    @property
    def _damage(self) -> FloatArray:
        """By state."""
        return np.sum([stress.damage for stress in self._stresses], axis=0)

    @property
    def _state(self) -> int:
        """The state that does most damage."""
        return int(np.argmax(self._damage if self._damage.any() else self._stresses[0].psd @ self._grid.weights))

    def member_fields(self) -> dict[str, Any]:
        """The fields of `Member` that only governing members have."""
        case = self.analysis.case
        if not case.loading.sources:
            return damage_shares(case, 0 * case.loading.shares, self._cyclic)
        return {"scatter": self._scatter(), **damage_shares(case, self._damage, self._cyclic)}

    @cached_property
    def _cyclic(self) -> list[CyclicDamage]:
        return self._problem.cyclic_parts(
            self._response, self._problem.points(np.array([self.analysis.worst(self.member)[1]]))
        )

    def _scatter(self) -> Scatter:
        """The states last their shares of the exposure and are independent, so their variances add.

        Within a state, the normal and the shear stress are taken to scatter together, which errs on the wide side.
        Cycles of constant amplitude add no scatter.
        """
        fatigue, grid = self.analysis.case.spec.fatigue, self._grid
        years = fatigue.exposure or fatigue.design_life or 1.0
        damage = self._damage
        durations = years * SECONDS_PER_YEAR * self._problem.shares
        rate = float(damage.sum() + sum(part.damage.sum() for part in self._cyclic))

        def deviation(stress: _Stress, state: int) -> float:
            if not stress.damage[state] > _MINOR * rate:
                return 0.0
            psd = stress.square[state] * stress.psd[state]
            own = damage_cov(grid.frequency_hz, grid.weights, psd, stress.curve, durations[state])
            return float(stress.damage[state] / rate * own)

        parts = [sum(deviation(stress, state) for stress in self._stresses) for state in range(len(damage))]
        total, cov = rate * years * SECONDS_PER_YEAR, math.hypot(*parts)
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

    def _drawn_psd(self, response: Response, stress: _Stress) -> FloatArray:
        return response.stress_psd(stress.selection, self._drawn_hz)[self._state, :, 0]

    def _state_label(self) -> str:
        states = self._problem.system.loading.states
        return describe(states[self._state]) if len(states) > 1 else ""

    def spectrum(self, with_band: bool) -> Spectrum:
        x, stress = self.analysis.worst(self.member)[0], self._stresses[0]
        curves = {"nominal": self._drawn_psd(self.analysis.response, stress)}
        if x.any():
            level = self._problem.variation.level("load", x)
            curves["worst_case"] = self._drawn_psd(self._response, stress) * level**2
        if with_band:
            curves["rse_low"], curves["rse_high"] = psd_band(
                self._problem, stress.selection, self._state, self._drawn_hz
            )
        return Spectrum(
            member=self._name,
            state=self._state_label(),
            stress="shear" if stress.selection.detail.stress == SHEAR else "normal",
            frequency_hz=tuple(self._drawn_hz.tolist()),
            **{name: rounded(values) for name, values in curves.items()},
        )
