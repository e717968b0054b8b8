"""The audit: every lift at once, and then, only if that fails a member, which of them are to blame.

Simplifications that are each harmless can fail a member together, so the case with all of them lifted decides.
Where all is well, that is the only case analysed.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.linalg import LinAlgError

from lifebounds.arrays import FloatArray, IntArray
from lifebounds.audit.exploration import Exploration
from lifebounds.audit.protocol import Finding, Lift
from lifebounds.audit.subject import Subject, years
from lifebounds.audit.topics import TOPICS, search
from lifebounds.audit.trial import Trial
from lifebounds.errors import InputError
from lifebounds.results.audit import TOPIC_NAMES, AuditEntry, Status, TopicName

#: What a lifted case can raise although the case itself is sound: it may pass a limit of size or of conditioning.
#: SciPy's sparse solvers raise a RuntimeError.
_UNSOLVABLE = (InputError, LinAlgError, MemoryError, RuntimeError)
#: The failing structures in which each lift is tried by itself.
_STRUCTURES = 3


@dataclass(frozen=True)
class Audit:
    entries: tuple[AuditEntry, ...]
    warnings: tuple[str, ...]

    @property
    def is_open(self) -> bool:
        return any(entry.status == "open" for entry in self.entries)


def audit(subject: Subject) -> Audit:
    """Every topic, for any analysed case. It never changes the case's own figures."""
    try:
        findings = _findings(subject, careful=False)
    except _UNSOLVABLE:
        findings = _findings(subject, careful=True)
    entries = tuple(_entry(subject, name, findings[name]) for name in TOPIC_NAMES)
    warnings = (
        f"{entry.topic}: {entry.message}"
        for entry in entries
        if (entry.status == "clear" and findings[entry.topic].warns)
        or (entry.status == "open" and not subject.has_design_life)
    )
    return Audit(entries, tuple(warnings))


def _findings(subject: Subject, careful: bool) -> dict[TopicName, Finding]:
    """If `careful`, each lift is analysed as it is added, so that one which cannot be solved is left out alone."""
    findings: dict[TopicName, Finding] = {}
    trial, analysed = Trial(subject, {}), []
    for name, examine in TOPICS.items():
        try:
            found = examine(trial)
            if isinstance(found, Finding):
                findings[name] = found
            elif name in subject.case.spec.accept or trial.known_to_fail:
                alone = trial.judge.with_lift(name, found).worst
                findings[name] = _failure(subject, found, alone.damage) if alone.failing else _harmless(found)
            else:
                # A lift that concerns only some members leaves the figures of the others as they were.
                analysed += [trial] * (found.members is not None)
                lifted = trial.with_lift(name, found)
                if careful:
                    _ = lifted.worst
                trial = lifted
        except _UNSOLVABLE as error:
            if not careful:
                raise
            findings[name] = _not_estimated(error)
    analysed.append(trial)
    findings |= {
        name: _passed(subject, lift, np.max([each.worst.estimate for each in analysed], axis=0))
        for name, lift in trial.lifts.items()
    }
    if trial.worst.failing:
        findings |= _blame(trial)
    return findings


def _blame(trial: Trial) -> dict[TopicName, Finding]:
    """The topics that account for the members that fail with every lift."""
    subject, worst = trial.subject, trial.worst
    findings = {name: _harmless(lift) for name, lift in trial.lifts.items()}
    distinct = {worst.structures[member].tobytes(): worst.structures[member] for member in worst.failing}
    structures = list(distinct.values())[:_STRUCTURES]
    plain = _tried(Trial(subject, {}), structures, np.sort(worst.failing))
    if missed := subject.failing(plain):
        findings["search"] = search.missed(subject, plain)
    if (members := np.setdiff1d(worst.failing, missed).astype(np.intp)).size:
        findings |= _guilty_lifts(trial, partial(_tried, structures=structures, members=members))
    return findings


def _guilty_lifts(trial: Trial, tried: Callable[[Trial], FloatArray]) -> dict[TopicName, Finding]:
    """Those that each fail a member; or else a set that does so together, and from which none can be spared."""
    subject, worst = trial.subject, trial.worst.damage
    # Each lift is judged by the better estimator, unless that fails a member by itself.
    judge = trial.judge
    alone = {name: tried(judge) for name in judge.lifts}
    if any(map(subject.failing, alone.values())):
        judge = Trial(subject, {})
    # The later lifts cost most, so they start first.
    calls = {
        name: partial(tried, judge.with_lift(name, lift)) for name, lift in trial.lifts.items() if name not in alone
    }
    alone |= zip(calls, subject.caller(list(calls.values())[::-1])[::-1], strict=True)
    if failed := {name: each for name, each in alone.items() if subject.failing(each)}:
        return {name: _failure(subject, trial.lifts[name], each) for name, each in failed.items()}
    for name in sorted(alone, key=lambda name: (name == "estimator", alone[name].max())):
        if subject.failing(rest := tried(trial.without(name))):
            trial, worst = trial.without(name), rest
    return {
        name: _failure(subject, lift, worst, [each.what for each in trial.without(name).lifts.values()])
        for name, lift in trial.lifts.items()
    }


def _tried(trial: Trial, structures: list[FloatArray], members: IntArray) -> FloatArray:
    """Each member's greatest damage. Some lifts that cannot be solved without the rest count as harmless."""
    try:
        exploration = Exploration(trial.subject, trial.problem, members)
        for x in structures:
            exploration.analyse(x, members)
    except _UNSOLVABLE:
        return np.zeros_like(trial.subject.damage)
    return exploration.damage


def _failure(subject: Subject, lift: Lift, damage: FloatArray, others: Iterable[str] = ()) -> Finding:
    members, together = subject.failing(damage), "".join(f", and with {each}" for each in others)
    rate = float(damage[members[0]])
    return Finding(f"With {lift.what}{together}, {subject.consequence(members, rate)}.", members, rate, lift.fix)


def _passed(subject: Subject, lift: Lift, damage: FloatArray) -> Finding:
    if not subject.members.size:
        return Finding("Every member fails as it is.")
    shortest = years(subject.life(float(damage[subject.members].max())))
    among = "" if len(subject.members) == len(subject.bounds) else " of a member that passes"
    message = f"Analysed again with {lift.what}: the shortest life{among} is {shortest}. {lift.caveat}"
    return Finding(message.rstrip(), warns=lift.warns)


def _harmless(lift: Lift) -> Finding:
    return Finding(f"Analysed again with {lift.what}: that fails no member. {lift.caveat}".rstrip(), warns=lift.warns)


def _not_estimated(error: Exception) -> Finding:
    cause = error.faults[0].message if isinstance(error, InputError) else "Its matrices could not be solved."
    return Finding(f"This could not be estimated. {cause} Check it on a smaller model, and 'accept' it.", warns=True)


def _entry(subject: Subject, name: TopicName, finding: Finding) -> AuditEntry:
    reason = subject.case.spec.accept.get(name)
    life = np.inf if finding.damage_rate is None else subject.life(finding.damage_rate)
    status: Status = "accepted" if reason else "open" if finding.members else "clear"
    return AuditEntry(
        topic=name,
        status=status,
        members=subject.ids(finding.members),
        message=f"{finding.message} {finding.fix}" if status == "open" else finding.message,
        life_years=life if life < np.inf else None,
        reason=reason,
    )
