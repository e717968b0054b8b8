"""The first screen of a run: the governing member, its life, and what drives it."""

from collections.abc import Iterator

from lifebounds.report.findings import highest_utilisation, lifetime, proof, shear_share
from lifebounds.report.page.audit import audit_sentences, verdict_tag
from lifebounds.report.page.blocks import Cell, Verdict
from lifebounds.report.parameters import drivers, worst_values
from lifebounds.report.subjects import Run, attained, standing
from lifebounds.report.terminal.cyclic import effects
from lifebounds.report.words import counted, figures, life, life_is, listing, number, percent, years
from lifebounds.results.run import MEANING, Bounds, RunResult

_DRIVERS = 5


def run_verdict(run: Run) -> Verdict:
    result, member = run.result, run.governing
    bounds = standing(member)
    meaning = f"By {member.basis}: {MEANING[bounds.nature]}."
    return Verdict(
        subject=governs(result),
        finding=life_is(lifetime(bounds.life_years)),
        meaning=meaning if result.parameters else "The case has no intervals: this is the nominal structure.",
        facts=dict(_facts(run)),
        check=design_check(result),
        notes=list(audit_sentences(result)) if result.design else (),
        drivers=[(str(each), share) for each, share in drivers(result, member)[:_DRIVERS]],
        drivers_title="The worst case, by share of the spread",
    )


def governs(result: RunResult, opening: str = "Member") -> str:
    """The words before the life."""
    its = "Without what the audit leaves open, its" if result.open_topics else "Its"
    return f"{opening} {result.governing} governs. {its} fatigue life is"


def design_check(result: RunResult) -> tuple[Cell, str] | None:
    if (design := result.design) is None:
        return None
    text = f"Design life {number(design.life_years)} years. "
    text += f"The highest utilisation is {highest_utilisation(result)}."
    if design.failed:
        text += f" Failing: {listing(design.failed)}."
    if screened := sum(bool(each.passes) and standing(each).nature == "screened" for each in result.members.values()):
        text += f" For {counted(screened, 'member')} the pass rests on screening, which is an estimate."
    return verdict_tag([design]), text + proof(result)


def _facts(run: Run) -> Iterator[tuple[str, str]]:
    result, member = run.result, run.governing
    bounds = standing(member)
    if bounds.nature == "enclosing" and (inner := attained(member)):
        yield "Attained", f"{years(inner.life_years)}; {_gap(bounds)}"
    elif any(each.nature == "enclosing" for each in member.bounds.values()) and bounds.nature != "enclosing":
        why = "a structure that fails was found" if member.proven else "no finite bound on the damage was found"
        yield "Enclosure", f"none: {why}"
    name, weakest = min(result.members.items(), key=lambda item: standing(item[1]).life_years[0])
    if standing(weakest).life_years[0] < bounds.life_years[0] * (1 - 1e-6):
        yield "Not ruled out", f"a life of {life(standing(weakest).life_years[0])} years in member {name}"
    if result.parameters:
        yield "Nominal life", lifetime((member.life_years, member.life_years))
    if not drivers(result, member) and (values := worst_values(result, member)):
        yield "Worst case", listing([f"{each.label} at {each.worst}" for each in values], _DRIVERS)
    yield "Worst point", bounds.point
    if member.rms:
        over = " over all load states" * (result.solution.load_states > 1)
        yield "Random stress", f"{figures(member.rms)} MPa RMS{over}, nominal"
    if shear := shear_share(member):
        yield "Shear stress", shear
    if shares := effects(member.by_effect or {}):
        yield "Damage by effect", shares
    yield "S-N curve", member.hand_check.stresses[0].curve if member.hand_check else member.curve
    if (count := member.counted) and count.estimate_over_count:
        times = number(count.estimate_over_count, 3)
        yield "Counted life", f"{years((count.life_years,) * 2)}; the estimator gives {times} times that damage"
    elif simulated := result.rainflow:
        rate = simulated.estimators.get(result.solution.estimator)
        if rate and simulated.damage_rate:
            yield "Estimator", f"gives {number(rate / simulated.damage_rate, 3)} times the damage of a rainflow count"
    yield "Scope", _scope(result)


def _gap(bounds: Bounds) -> str:
    return f"the enclosure's greatest damage lies {percent(bounds.gap[1] if bounds.gap else None)} above that"


def _scope(result: RunResult) -> str:
    screened = sum(standing(member).nature == "screened" for member in result.members.values())
    members = counted(result.size.members, "member")
    if len(result.members) < result.size.members:
        members = f"only {len(result.members):,} of {members}"
    if screened:
        members += f", of which {screened:,} were screened and not searched"
    return f"{members}; {counted(len(result.parameters), 'uncertain parameter')}"
