"""Truss members bend between their ends, under their own inertia and the loads along them; a bar element cannot."""

from typing import Any

import numpy as np

from lifebounds.arrays import FloatArray, IntArray
from lifebounds.audit.edits import with_members, with_winds
from lifebounds.audit.hinged_spans import HingedSpans, knows_bending
from lifebounds.audit.protocol import Finding, Lift, Plan
from lifebounds.audit.subject import Subject, years
from lifebounds.audit.trial import Trial
from lifebounds.inputs.ids import member_index
from lifebounds.inputs.schema.model import Releases
from lifebounds.inputs.schema.wind import WindSpec

#: The members that are made beams: this many over the pairs of a load and a wind speed, within these limits.
_WORK, _FEWEST, _MOST = 120, 3, 40
#: A member whose first mode lies under this multiple of the highest loaded frequency moves its neighbours too.
_NEAR = 1.5
#: Where analyses are expensive, the other members are analysed again only from this share of the limit.
_CLOSE = 0.5


def examine(trial: Trial) -> Lift | Finding:
    subject = trial.subject
    model = subject.model
    trusses = np.flatnonzero(model.is_truss)
    if not trusses.size:
        return Finding("The model has no truss members.")
    known = knows_bending(model)
    vague = trusses[~known[trusses]].tolist()
    caveat = f"The section of {subject.names(vague)} does not tell how it bends." if vague else ""
    if not subject.has_design_life:
        trusses = trusses[known[trusses]]
    if not (trusses.size and subject.members.size):
        return Finding(caveat or "Every member fails as it is.")

    spans = HingedSpans(trial, trusses)
    damage = _with_axial(subject, trusses, spans.damage(), trial.worst.estimate[trusses])
    doubted = subject.failing(damage)
    if guessed := [member for member in doubted if not known[member]]:
        caveat = (
            f"The section of {subject.names(guessed)} does not tell how it bends. As a tube of that area on hinges, "
            f"{subject.consequence(guessed, damage[guessed[0]], 'might last only')}. Give the section a shape."
        )
    elif vague and subject.has_design_life:
        caveat += " It is taken as a tube of that area."

    count = _affordable(trial)
    chosen = [member for member in doubted if known[member]][:count]
    resonant = trusses[known[trusses] & (2 * np.pi * spans.lowest_hz < _NEAR * trial.problem.system.top_omega)]
    if len(resonant) <= count or not subject.winds:
        chosen = [*dict.fromkeys([*chosen, *resonant[np.argsort(-damage[resonant], kind="stable")].tolist()])][:count]
    if not chosen:
        shortest = years(subject.life(float(damage[subject.members].max())))
        message = f"As spans on hinges, by a cautious estimate, the truss members last {shortest}. {caveat}"
        return Finding(caveat if guessed else message.rstrip(), warns=bool(guessed))
    hinges = "rz" if model.dimension == 2 else "[ry, rz]"
    return Lift(
        lambda plan: _hinged(plan, subject.ids(chosen)),
        f"the bending of {subject.names(chosen)} between hinges (from {spans.first_hz(chosen):.3g} Hz)",
        f"Make them 'type: beam' with 'divisions: auto', and if they are hinged 'releases: {{start: {hinges}, "
        f"end: {hinges}}}'.",
        caveat,
        warns=bool(guessed),
        members=np.union1d(chosen, np.flatnonzero(trial.worst.estimate > _CLOSE * subject.limit))
        if count < _MOST
        else None,
    )


def _with_axial(subject: Subject, trusses: IntArray, bending: FloatArray, axial: FloatArray) -> FloatArray:
    """The damage of each member if its two stresses peak together."""
    slope = np.array([max(subject.case.details.curve_of(member).slopes) for member in trusses.tolist()])
    damage = np.zeros_like(subject.damage)
    total = (bending ** (1 / slope) + axial ** (1 / slope)) ** slope
    # A member that fails by its axial stress alone is a matter for the other topics.
    damage[trusses] = np.where(axial > subject.limit, bending, total)
    return damage


def _affordable(trial: Trial) -> int:
    excitations = [each for group in trial.problem.system.groups for each in group.excitations]
    return int(np.clip(_WORK // max(sum(len(each.speeds.values) for each in excitations), 1), _FEWEST, _MOST))


def _hinged(plan: Plan, ids: tuple[str, ...]) -> Plan:
    model = plan.spec.model
    if model.dimension == 3:
        releases = Releases.model_construct(start=("ry", "rz"), end=("ry", "rz"))
        return with_members(plan, ids, type="beam", divisions="auto", releases=releases)

    def without_shedding(_: str, wind: WindSpec) -> dict[str, Any]:
        """The beams of a plane model cannot move across the wind."""
        if wind.vortex is None:
            return {}
        names = list(model.members)
        rest = tuple(names[each] for each in member_index(model).expand(wind.vortex.members) if names[each] not in ids)
        return {"vortex": wind.vortex.model_copy(update={"members": rest}) if rest else None}

    releases = Releases.model_construct(start=("rz",), end=("rz",))
    return with_members(with_winds(plan, without_shedding), ids, type="beam", divisions="auto", releases=releases)
