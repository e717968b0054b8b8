"""What a report is about: a result, joined with the structure that its inputs describe."""

from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from lifebounds.arrays import FloatArray
from lifebounds.errors import bad_input
from lifebounds.inputs.build.model import build_structure
from lifebounds.inputs.case import Case, load_case
from lifebounds.inputs.validation import validate
from lifebounds.report.drawing.scene import Scene, build_scene
from lifebounds.report.drawing.strokes import Stroke, life_strokes
from lifebounds.results.allow import AllowResult
from lifebounds.results.base import Result
from lifebounds.results.run import Bounds, CheckResult, Member, RunResult, SweepResult
from lifebounds.results.signals import SimulationResult, SpectralResult
from lifebounds.structure.assembly import Structure
from lifebounds.studies.cases.check import mode_shapes

#: How far above the peak of the stress PSD a band may reach that was not asked for.
_BAND_ROOM = 2.0


def standing(member: Member) -> Bounds:
    """The bounds that stand for a member."""
    return member.bounds[member.basis]


def attained(member: Member) -> Bounds | None:
    """The bounds whose worst-case structure does most damage, if any method names a structure."""
    named = [each for each in member.bounds.values() if each.nature == "attained" and each.worst_case]
    return max(reversed(named), key=lambda each: each.damage_rate[1], default=None)


@dataclass(frozen=True, eq=False)
class Run:
    result: RunResult
    case: Case

    @property
    def governing(self) -> Member:
        return self.result.members[self.result.governing]

    @property
    def worst_case(self) -> dict[str, float]:
        """The governing member's worst known structure; empty if no method names one."""
        found = attained(self.governing)
        return (found and found.worst_case) or {}

    @property
    def shows_band(self) -> bool:
        """Whether the PSD is drawn with its rse band. One that was not asked for must stay near the other curves."""
        spectrum = self.result.spectrum
        if spectrum is None or not spectrum.rse_high:
            return False
        peak = max(*spectrum.nominal, *(spectrum.worst_case or ()))
        return "rse" in self.result.methods or max(spectrum.rse_high) <= _BAND_ROOM * peak

    @cached_property
    def scene(self) -> Scene:
        return build_scene(self.case.structure, self.case.loading, self.case.cyclic)

    @cached_property
    def strokes(self) -> list[Stroke]:
        bounds = {name: standing(member) for name, member in self.result.members.items()}
        return life_strokes(self.case.structure.model.member_ids, bounds, self.case.spec.fatigue.design_life)


@dataclass(frozen=True, eq=False)
class Sweep:
    result: SweepResult
    #: The run with the greatest damage, whose governing member the plots follow.
    worst: Run

    def along_speed(self) -> dict[float, Member]:
        """That member at each speed, at the worst run's deviation."""
        worst = self.worst.result
        runs = (run for run in self.result.runs if run.deviation == worst.deviation)
        return {run.speed: run.members[worst.governing] for run in runs if run.speed is not None}

    def along_deviation(self) -> dict[float, Member]:
        """That member at each deviation, at the worst run's speed."""
        worst = self.worst.result
        runs = (run for run in self.result.runs if run.speed == worst.speed)
        return {run.deviation: run.members[worst.governing] for run in runs if run.deviation is not None}


@dataclass(frozen=True, eq=False)
class Allow:
    result: AllowResult
    #: The run at the scale.
    run: Run


@dataclass(frozen=True, eq=False)
class Check:
    result: CheckResult
    structure: Structure
    shapes: FloatArray  # (modes, element nodes, 6)
    scene: Scene


Subject: TypeAlias = Run | Sweep | Allow | Check | SpectralResult | SimulationResult


def subject_of(result: Result) -> Subject:
    if isinstance(result, RunResult):
        if not result.inputs:
            raise bad_input("A run of a sweep does not hold its inputs.", "Report the whole sweep instead.")
        return Run(result, load_case(result.inputs))
    if isinstance(result, SweepResult):
        return Sweep(result, _worst_run(result))
    if isinstance(result, AllowResult):
        return Allow(result, Run(result.run, load_case(result.run.inputs)))
    if isinstance(result, CheckResult):
        return _checked(result)
    if isinstance(result, SpectralResult | SimulationResult):
        return result
    raise TypeError(f"A report needs the result of a study, not a {type(result).__name__}.")


def _checked(result: CheckResult) -> Check:
    """A case's loads decide its automatic divisions, so its structure is not that of its bare model."""
    if "model" in result.inputs:
        case = load_case(result.inputs)
        structure, scene = case.structure, build_scene(case.structure, case.loading, case.cyclic)
    else:
        structure = build_structure(validate(result.inputs).model)
        scene = build_scene(structure)
    return Check(result, structure, mode_shapes(structure, len(result.frequencies_hz)), scene)


def _worst_run(result: SweepResult) -> Run:
    worst = max(reversed(result.runs), key=lambda run: standing(run.members[run.governing]).damage_rate[1])
    case = load_case(result.inputs)
    # A sweep of deviations alone keeps the case's own wind, with any `basic_speed` of its shedding.
    wind = case.spec.load.wind if case.spec.load else None
    if wind and worst.speed is not None and any(run.speed != wind.speed for run in result.runs):
        case = case.at_speed(worst.speed)
    if worst.deviation is not None:
        case = case.at_deviation(worst.deviation)
    return Run(worst, case)
