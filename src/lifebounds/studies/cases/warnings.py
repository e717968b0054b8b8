"""Everything that a designer should be told before trusting a run's numbers."""

from collections.abc import Iterator

import numpy as np

from lifebounds.arrays import FloatArray
from lifebounds.dynamics.mean import MeanStress
from lifebounds.dynamics.problem import Problem
from lifebounds.dynamics.reduction import ModalModel
from lifebounds.dynamics.system import build_system
from lifebounds.errors import InputError
from lifebounds.fatigue.details import GOODMAN_CAP
from lifebounds.limits import NEGLIGIBLE_RATE
from lifebounds.spectra.moments import Moments
from lifebounds.studies.cases.analysis import Analysis
from lifebounds.studies.cases.long_elements import coarse_beams

#: The members, worst first, whose stress is looked at closely.
GOVERNING = 10
_HALVING_CHANGE = 0.05
_HEAVY_DAMPING = 0.15
#: An RMS stress, in MPa, that no structural material bears elastically.
_ABSURD_RMS = 500.0
#: Differences between methods under this are rounding and tolerance.
_AGREEMENT = 2e-3


def cautions(analysis: Analysis, rms: FloatArray) -> Iterator[str]:
    """`rms` is the nominal stress of the job's points."""
    governing = analysis.ranked()[:GOVERNING]
    yield from analysis.case.warnings
    yield from analysis.skipped
    yield from _stress_level(analysis, rms)
    yield from heavy_damping(analysis.problem.system.model)
    yield from coarse_beams(analysis, rms)
    yield from _band(analysis, governing)
    yield from _validity(analysis, governing)
    yield from _mean_stress(analysis, governing)
    for outcome in analysis.outcomes.values():
        yield from outcome.warnings
    yield from _overtaken(analysis)
    yield from _design_basis(analysis)


def heavy_damping(model: ModalModel) -> Iterator[str]:
    ratio = model.damping.ratio(model.modes.omega[:1])
    if np.any(ratio > _HEAVY_DAMPING):
        yield (
            f"The first mode has {ratio[0]:.0%} of critical damping, far more than a bare structure has. A ratio of "
            "0.5 % is 0.005, and a mode under the two that `modes` names gets more than their ratio."
        )


def _stress_level(analysis: Analysis, rms: FloatArray) -> Iterator[str]:
    job = analysis.job
    if rms.max() > _ABSURD_RMS:
        yield (
            f"The RMS stress of {job.names([job.selection.members[rms.argmax()]])} is {rms.max():,.0f} MPa, far beyond "
            "linear response. Check the units of the sections and the loads."
        )
    if not (rms.any() or job.nominal.any() or job.problem.cyclic):
        yield "None of these members carries any varying stress. Check where the loads act."


def _band(analysis: Analysis, governing: list[int]) -> Iterator[str]:
    """Whether `frequency.max` cuts off something that matters."""
    problem, job, max_hz = analysis.problem, analysis.job, analysis.case.spec.frequency.max
    system = problem.system
    tops = [source.spectra.top_hz for source in system.loading.sources]
    if max(tops, default=0.0) <= max_hz:
        return
    if cut := [top for top in tops if max_hz < top < np.inf]:
        yield f"A load's PSD goes on to {max(cut):g} Hz, but all above frequency.max = {max_hz:g} Hz is left out."
    first_hz = system.model.modes.omega[:1] / (2 * np.pi)
    if first_hz.size and first_hz[0] > max_hz:
        yield f"No resonance is counted: the first lies at {first_hz[0]:.3g} Hz, above frequency.max = {max_hz:g} Hz."

    members = sorted(governing)
    positions = [job.nominal_position(member) for member in members]
    selection = problem.points(job.selection.points[positions])
    try:
        lower = build_system(system.model, system.variation, system.loading, max_hz / 2)
        halved = Problem(lower, problem.details, problem.cyclic).damage(problem.centre, selection)
    except InputError:
        halved = np.zeros(len(members))
    whole = job.nominal[positions]
    change = np.abs(halved - whole) / np.maximum(whole, NEGLIGIBLE_RATE)
    if moved := [member for member in governing if change[members.index(member)] > _HALVING_CHANGE]:
        yield (
            f"Halving frequency.max changes the damage of {job.names(moved)} by up to {change.max():.0%}, so the "
            f"result depends on that limit ({max_hz:g} Hz). Raise it until the damage settles, or justify it."
        )


def _validity(analysis: Analysis, governing: list[int]) -> Iterator[str]:
    problem, details = analysis.problem, analysis.case.details
    doubted = []
    for member in governing:
        position = analysis.job.nominal_position(member)
        moments = analysis.moments[:, :, position]
        # Damage goes roughly as the cube of the stress, which names the state that matters.
        telling = Moments(problem.orders, moments[:, np.argmax(problem.shares * moments[0] ** 1.5)])
        if details.estimator.outside(telling, details.curve_at(analysis.job.selection.detail, position)):
            doubted.append(member)
    if doubted:
        yield (
            f"The {details.estimator.name} estimator is meant for {details.estimator.validity}; the stress of "
            f"{analysis.job.names(doubted)} is outside that. "
            "run --rainflow measures its error."
        )


def _mean_stress(analysis: Analysis, governing: list[int]) -> Iterator[str]:
    problem = analysis.problem
    if not problem.details.uses_mean:
        return
    overloaded = []
    for member in governing:
        x, point = analysis.worst(member)
        selection = problem.points(np.array([point]))
        ratio = MeanStress(problem.respond(x), selection).values[:, 0] * problem.mean_ratio(x, selection)
        # A climate's rarest speeds are all but never reached.
        if np.any((ratio >= 1 - 1 / GOODMAN_CAP) & (problem.shares > 1e-9)):
            overloaded.append(member)
    if overloaded:
        yield (
            f"The mean stress of {analysis.job.names(overloaded)} reaches the ultimate strength: that is a static "
            "failure, and the Goodman damage there has no meaning."
        )


def _overtaken(analysis: Analysis) -> Iterator[str]:
    """A method whose upper bound an actual structure is known to exceed."""
    for name, outcome in analysis.outcomes.items():
        excess = {}
        for member, bound in outcome.bounds.items():
            known = analysis.basis(member, enclosing=False)[1]
            if known.nature == "attained" and bound.nature in ("estimate", "attained") and known.high > NEGLIGIBLE_RATE:
                excess[member] = 1 - bound.high / known.high
        if under := sorted((member for member in excess if excess[member] > _AGREEMENT), key=lambda m: -excess[m]):
            yield (
                f"{name}: its upper bound is unsafe for {analysis.job.names(under)}, up to {excess[under[0]]:.1%} "
                "under the damage of a structure that another method found."
            )


def _design_basis(analysis: Analysis) -> Iterator[str]:
    case, job = analysis.case, analysis.job
    if case.spec.fatigue.design_life is None:
        return
    if len(job.spans) < len(case.spec.model.members):
        yield f"The design check covers only {len(job.spans)} of the {len(case.spec.model.members)} members."
    natures = {analysis.basis(member)[1].nature for member in job.spans}
    if case.parameters and "nominal" in natures:
        yield "The design check is of the nominal structure alone, and ignores the intervals. Use search."
    if case.parameters and "estimate" in natures:
        yield "The design check rests on rse, which is an estimate and can be too low. Use search."
