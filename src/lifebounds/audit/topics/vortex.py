"""Vortex shedding, from members in a wind that does not ask for it."""

from typing import Any

import numpy as np

from lifebounds.audit.edits import with_winds
from lifebounds.audit.protocol import Finding, Lift
from lifebounds.audit.trial import Trial
from lifebounds.inputs.build.vortex import can_shed
from lifebounds.inputs.ids import member_index
from lifebounds.inputs.schema.vortex import VortexSpec
from lifebounds.inputs.schema.wind import WindSpec


def examine(trial: Trial) -> Lift | Finding:
    subject = trial.subject
    spec, model = subject.case.spec, subject.model
    if not subject.winds:
        return Finding("The case has no wind.")
    fit = {name: can_shed(spec, name, subject.case.structure) for name in subject.winds}
    index = member_index(spec.model)
    counted = {name: index.expand(wind.vortex.members) if wind.vortex else [] for name, wind in subject.winds.items()}
    unfit = np.setdiff1d(np.flatnonzero(~model.is_rigid), np.concatenate(list(fit.values())))
    caveat = ""
    if unfit.size:
        caveat = (
            f"Shedding from {subject.names(unfit.tolist())} is not estimated: it takes a section's shape, a mass, "
            "and a 3D model unless that is one round pole."
        )
    if not any(np.setdiff1d(fit[name], counted[name]).size for name in fit):
        return Finding(f"{'The case counts vortex shedding.' * any(counted.values())} {caveat}".strip())

    def keys(name: str, wind: WindSpec) -> dict[str, Any]:
        given, members = wind.vortex or VortexSpec.model_validate({}), subject.ids(fit[name])
        return {"vortex": given.model_copy(update={"members": members})} if members else {}

    return Lift(
        lambda plan: with_winds(plan, keys),
        "vortex shedding from every member" if any(counted.values()) else "vortex shedding",
        "Give the wind 'vortex: {members: all}', or say under 'accept' what prevents it.",
        caveat,
    )
