"""Gusts across the wind, which load a structure sideways and vertically."""

from lifebounds.audit.edits import with_winds
from lifebounds.audit.protocol import Finding, Lift
from lifebounds.audit.trial import Trial

#: The cost of each component of the gusts grows as the square of the points at which it acts.
_MANY_CHANNELS = 500


def examine(trial: Trial) -> Lift | Finding:
    winds = trial.subject.winds.values()
    if not winds:
        return Finding("The case has no wind.")
    if all(wind.cross_wind for wind in winds):
        return Finding("The case counts the lateral and vertical gusts.")
    channels = max(
        (each.patterns.shape[1] for each in trial.subject.case.loading.sources if each.base is None), default=0
    )
    if channels > _MANY_CHANNELS and not trial.subject.has_design_life:
        return Finding(
            f"With gusts at {channels:,} points this is expensive, and is estimated only for a design check."
        )
    fix = "Give the wind 'cross_wind: true'"
    if not all(wind.aerodynamic_damping for wind in winds):
        fix += "; 'aerodynamic_damping: true' often wins back more than that costs"
    return Lift(
        lambda plan: with_winds(plan, lambda *_: {"cross_wind": True}), "the lateral and vertical gusts", f"{fix}."
    )
