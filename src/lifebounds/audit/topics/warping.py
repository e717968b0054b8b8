"""The stiffness that restrained warping gives to I beams, which can move a mode into the load.

It can as well move one out, so it is analysed by itself: as one of the lifts, it could hide what the others find.
"""

from lifebounds.audit.edits import with_keys
from lifebounds.audit.protocol import Finding, Lift, Plan
from lifebounds.audit.subject import figure
from lifebounds.audit.trial import Trial
from lifebounds.inputs.schema.section import FactorsSpec
from lifebounds.structure.warping import restrained_warping

#: A smaller factor on the torsional stiffness is not worth an analysis.
_TELLING = 1.1


def examine(trial: Trial) -> Finding:
    subject = trial.subject
    model, ids = subject.case.spec.model, subject.model.member_ids

    def stated(member: int) -> bool:
        factors = (model.sections[name].factors for name in model.members[ids[member]].sections)
        return any(each and each.J for each in factors)

    found = restrained_warping(subject.model)
    factors = {member: each.stiffening for member, each in found.items() if each.stiffening > _TELLING}
    factors = {member: factor for member, factor in factors.items() if not stated(member)}
    if not factors:
        return Finding("No I beam lacks the stiffness of restrained warping.")
    if not subject.members.size:
        return Finding("Every member fails as it is.")

    def apply(plan: Plan) -> Plan:
        sections, members = dict(model.sections), dict(model.members)
        for number, factor in factors.items():
            member = members[ids[number]]
            copies = {name: f"{name}, restrained, times {factor:.3g}" for name in member.sections}
            for name, copy in copies.items():
                scaled = (sections[name].factors or FactorsSpec.model_construct()).model_copy(update={"J": factor})
                sections[copy] = sections[name].model_copy(update={"factors": scaled})
            section = (
                copies[member.section] if isinstance(member.section, str) else tuple(map(copies.get, member.sections))
            )
            members[ids[number]] = member.model_copy(update={"section": section})
        return with_keys(plan, "model", sections=sections, members=members)

    order = sorted(factors, key=lambda member: -factors[member])
    what = f"the warping of {subject.names(order)} restrained"
    worst = trial.judge.with_lift("warping", Lift(apply, what, "")).worst
    # What fails by the better estimator alone belongs to that topic.
    if not worst.failing or set(worst.failing) <= set(trial.judge.worst.failing):
        return Finding(f"Analysed again with {what}: that by itself fails no member.")
    rate = float(worst.damage[worst.failing[0]])
    fix = (
        f"Give each such section that stiffness, as 'factors: {{J: {figure(factors[order[0]])}}}' for member "
        f"{ids[order[0]]}; or use a closed section."
    )
    return Finding(f"With {what}, {subject.consequence(worst.failing, rate)}.", worst.failing, rate, fix)
