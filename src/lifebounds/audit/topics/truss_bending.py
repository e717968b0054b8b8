"""Truss members bend between their ends, under their own inertia and the loads along them; a bar element cannot."""

from typing import Any

import numpy as np

from lifebounds.arrays import BoolArray, FloatArray, IntArray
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
#: Of so few, all are made beams if any is: together they lower the frequencies of the structure.
_FEW = 24
#: A member is made a beam if its first mode lies under this multiple of the highest loaded frequency; or of few
#: members under the second, where their own flexibility still adds 4 % to their inertia.
_NEAR, _NEAR_IF_FEW = 1.5, 5.0
#: So is one whose estimate comes within this factor of the limit: its bending changes the axial forces too.
_DOUBT = 1.5
#: Where analyses are expensive, the other members are analysed again only from this share of the limit.
_CLOSE = 0.5


def examine(trial: Trial) -> Lift | Finding:
    subject, model = trial.subject, trial.subject.model
    if not model.is_truss.any():
        return Finding("The model has no truss members.")
    known = model.is_truss & knows_bending(model)
    # A guess at a section is only worth making for a design check.
    screened = np.flatnonzero(model.is_truss if subject.has_design_life else known)
    if not screened.size:
        return Finding("The sections of the truss members do not tell how they bend.")
    if not subject.members.size:
        return Finding("Every member fails as it is.")

    spans = HingedSpans(trial, screened)
    damage, axial = np.zeros_like(subject.damage), trial.worst.estimate[screened]
    # A member that fails without its bending is a matter for the other topics.
    damage[screened] = spans.damage(np.where(axial > subject.limit, 0.0, axial))
    caveat, warns = _guessed(subject, model.is_truss & ~known, damage)
    count = _affordable(trial)
    near = _NEAR_IF_FEW if known.sum() <= min(count, _FEW) else _NEAR
    resonant = screened[2 * np.pi * spans.lowest_hz < near * trial.problem.system.top_omega]
    wanted = [member for member in _wanted(trial, damage, resonant, count) if known[member]]
    if not (chosen := wanted[:count]):
        shortest = years(subject.life(float(damage[subject.members].max())))
        message = f"As spans on hinges, by a cautious estimate, the truss members last {shortest}. {caveat}"
        return Finding(caveat if warns else message.rstrip(), warns=warns)

    if known.sum() <= min(count, _FEW):
        chosen = list(dict.fromkeys([*chosen, *np.flatnonzero(known).tolist()]))
    if len(wanted) > count:
        caveat = f"Of {len(wanted):,} members in doubt, these are the worst by a cautious estimate. {caveat}".rstrip()
    hinges = "rz" if model.dimension == 2 else "[ry, rz]"
    close = np.flatnonzero(trial.worst.estimate > _CLOSE * subject.limit)
    return Lift(
        lambda plan: _hinged(plan, subject.ids(chosen)),
        f"the bending of {subject.names(chosen)} between hinges (from {spans.first_hz(chosen):.3g} Hz)",
        f"Make them 'type: beam' with 'divisions: auto', and if they are hinged 'releases: {{start: {hinges}, "
        f"end: {hinges}}}'.",
        caveat,
        warns,
        np.union1d(chosen, close) if count < _MOST else None,
    )


def _wanted(trial: Trial, damage: FloatArray, resonant: IntArray, count: int) -> list[int]:
    """The members to make beams, most urgent first. The screening sees no `ranges`, so those under one lead."""
    spec = trial.plan.spec
    forces = (force for _, load in spec.loads.values() for each in load.ranges for force in each.forces)
    cycled = member_index(spec.model).expand(name for force in forces for name in force.members)
    # Under wind nearly every member can resonate, and its gusts are too weak to move the neighbours much.
    if trial.subject.winds and len(resonant) > count:
        resonant = resonant[:0]
    resonant = resonant[np.argsort(-damage[resonant], kind="stable")]
    return list(dict.fromkeys([*cycled, *trial.subject.failing(_DOUBT * damage), *resonant.tolist()]))


def _guessed(subject: Subject, vague: BoolArray, damage: FloatArray) -> tuple[str, bool]:
    """A sentence on the members whose sections give only an area, and whether it is a warning."""
    if failing := subject.failing(damage * vague):
        consequence = subject.consequence(failing, damage[failing[0]], "might last only")
        return (
            f"The section of {subject.names(failing)} does not tell how it bends. As a tube of that area on hinges, "
            f"{consequence}. Give the section a shape, or 'accept' this."
        ), True
    if not vague.any():
        return "", False
    taken = " It is taken as a tube of that area." * subject.has_design_life
    return f"The section of {subject.names(np.flatnonzero(vague).tolist())} does not tell how it bends.{taken}", False


def _affordable(trial: Trial) -> int:
    excitations = trial.problem.system.excitations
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
