"""Gusts across the wind, which load a structure sideways and vertically."""

from lifebounds.audit.edits import with_winds
from lifebounds.audit.protocol import Finding, Lift
from lifebounds.audit.trial import Trial


def examine(trial: Trial) -> Lift | Finding:
    winds = trial.subject.winds.values()
    if not winds:
        return Finding("The case has no wind.")
    if all(wind.cross_wind for wind in winds):
        return Finding("The case counts the lateral and vertical gusts.")
    fix = "Give the wind 'cross_wind: true'"
    if not all(wind.aerodynamic_damping for wind in winds):
        fix += "; 'aerodynamic_damping: true' often wins back more than that costs"
    return Lift(
        lambda plan: with_winds(plan, lambda *_: {"cross_wind": True}), "the lateral and vertical gusts", f"{fix}."
    )
