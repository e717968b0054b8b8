"""What the proof covers, and what is too large to attempt."""

import numpy as np

from lifebounds.bounds.base import Job
from lifebounds.bounds.enclosure.series.estimator import RULES
from lifebounds.bounds.enclosure.series.family import group_terms
from lifebounds.dynamics.problem import Problem
from lifebounds.errors import bad_entry

KINDS = ("A", "E", "I", "mass", "line_mass", "spring", "load", "scf", "strength")
MOST_UNKNOWNS = 600
MOST_PARAMETERS = 48
#: Complex numbers in the largest array; a few such are alive at once.
MOST_ENTRIES = 20_000_000

_OR_SEARCH = "or use --method search."


def refuse_unsupported(job: Job) -> None:
    """An InputError that names what `enclosure` cannot take."""
    if cyclic := job.problem.cyclic:
        effect = "`ranges`" if cyclic[0].linear else cyclic[0].name
        raise bad_entry(("load",), f"enclosure does not cover {effect}.", f"Remove it, {_OR_SEARCH}")
    _refuse_fatigue(job.problem)
    _refuse_damping(job.problem)
    _refuse_parameters(job.problem)
    _refuse_size(job.problem)


def _refuse_fatigue(problem: Problem) -> None:
    details = problem.details
    if details.estimator.name not in RULES:
        raise bad_entry(
            ("fatigue", "estimator"),
            f"enclosure does not cover the {details.estimator.name} estimator.",
            f"Choose {' or '.join(RULES)}, {_OR_SEARCH}",
        )
    if details.uses_mean:
        raise bad_entry(
            ("fatigue", "goodman"), "enclosure does not cover the Goodman correction.", f"Remove it, {_OR_SEARCH}"
        )
    for curve in details.curves:
        if min(curve.slopes) < 1:
            raise bad_entry(
                ("fatigue", "sn"),
                f"enclosure does not cover the slope k = {min(curve.slopes):g} of '{curve.name}'.",
                f"Give slopes of 1 or more, {_OR_SEARCH}",
            )


def _refuse_damping(problem: Problem) -> None:
    if problem.system.loading.air or not any(problem.system.model.damping.constants):
        message = "enclosure covers only Rayleigh damping, without aerodynamic damping."
        raise bad_entry(("model", "damping"), message, f"Give `rayleigh`, {_OR_SEARCH}")


def _refuse_parameters(problem: Problem) -> None:
    structure = problem.system.structure
    sheared = set(structure.stiffness.member[structure.stiffness.shear_compliance > 0].tolist())
    for parameter in problem.variation.parameters:
        if parameter.high == parameter.low:
            continue
        if parameter.kind not in KINDS:
            raise bad_entry(
                ("uncertain",),
                f"enclosure does not cover an interval on {parameter.kind} ('{parameter.name}').",
                f"Keep to {', '.join(KINDS)}, {_OR_SEARCH}",
            )
        # Such a beam's stiffness is not in proportion to I.
        if parameter.kind == "I" and not sheared.isdisjoint(parameter.targets):
            raise bad_entry(
                ("uncertain",),
                f"enclosure does not cover an interval on I in a beam with shear deformation ('{parameter.name}').",
                f"Remove the interval or `shear`, {_OR_SEARCH}",
            )


def _refuse_size(problem: Problem) -> None:
    system, variation = problem.system, problem.variation
    unknowns, parameters = system.structure.size, np.count_nonzero(variation.high > variation.low)
    if unknowns > MOST_UNKNOWNS:
        raise bad_entry(
            ("model",),
            f"enclosure needs every mode of the model, so it takes up to {MOST_UNKNOWNS} unknowns; "
            f"this has {unknowns:,}.",
            f"Use fewer members or `divisions`, {_OR_SEARCH}",
        )
    if parameters > MOST_PARAMETERS:
        raise bad_entry(
            ("uncertain",),
            f"enclosure takes up to {MOST_PARAMETERS} parameters; this case has {parameters:,}.",
            f"Join parameters with 'together: true', {_OR_SEARCH}",
        )

    groups, terms = group_terms(variation).membership.shape
    sources = system.loading.sources
    widths = [1 if source.base is not None else source.patterns.shape[1] for source in sources]
    in_state = np.zeros(len(system.loading.states), dtype=int)
    for source, width in zip(sources, widths, strict=True):
        in_state[source.states] += width
    channels, frequencies = int(in_state.max()), len(system.grid.weights)
    roots = sum(len(source.states) * width**2 for source, width in zip(sources, widths, strict=True))
    per_frequency = max(terms**2, terms * groups * max(channels // 2, 4), unknowns * channels, roots // 2)
    if max(frequencies * per_frequency, terms**2 * unknowns // 2) > MOST_ENTRIES:
        raise bad_entry(
            ("uncertain",),
            f"This case is too large for enclosure: its intervals move {terms:,} stiffness and mass terms, under "
            f"{channels:,} load channels at {frequencies:,} frequencies.",
            f"Put intervals on fewer members, load fewer nodes, lower `frequency.max`, {_OR_SEARCH}",
        )
