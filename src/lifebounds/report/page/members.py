"""The tables of a run's members, methods and parameters."""

from itertools import islice

from lifebounds.report.page.blocks import Cell, Cells, Table, numeric, outcome, ratio
from lifebounds.report.subjects import Run, attained, standing
from lifebounds.report.words import found_by, span
from lifebounds.results.run import Bounds, Member, RunResult

#: Past this many rows a page grows slow; the CSV tables have them all.
_ROWS = 2000


def members_table(result: RunResult) -> Table:
    enclosed = any(standing(member).nature == "enclosing" for member in result.members.values())
    rows = [_member(name, member, enclosed) for name, member in islice(result.members.items(), _ROWS)]
    caption = "Worst first. The stresses and the nominal life are those of the nominal structure."
    if result.design:
        caption += " Utilisation is the greatest damage over the design life, divided by the allowed Miner sum."
    if len(rows) < len(result.members):
        caption += f" These are the worst {len(rows):,} of {len(result.members):,}; members.csv has them all."
    return Table("members", rows, caption)


def _member(name: str, member: Member, enclosed: bool) -> Cells:
    bounds = standing(member)
    row: Cells = {"Member": name, **_lives(bounds)}
    if enclosed:
        inner = attained(member)
        row["Shortest attained, years"] = numeric(inner.life_years[0] if inner else None)
    row |= {
        "Nominal life, years": numeric(member.life_years),
        "Greatest damage, 1/s": numeric(bounds.damage_rate[1], 3),
        "RMS stress, MPa": numeric(member.rms, 3),
    }
    if member.mean_stress is not None:
        row["Highest mean, MPa"] = numeric(member.mean_stress, 3)
    row["Found by"] = _found_by(member.basis, bounds)
    if member.utilisation is not None:
        row |= {"Utilisation": numeric(member.utilisation, 3), "Check": outcome(member.passes)}
    return row


def _lives(bounds: Bounds) -> Cells:
    return {"Shortest life, years": numeric(bounds.life_years[0]), "Longest life, years": numeric(bounds.life_years[1])}


def _found_by(method: str, bounds: Bounds) -> Cell:
    return Cell("screened", tag="screened") if bounds.nature == "screened" else Cell(found_by(method, bounds.nature))


def methods_table(run: Run) -> Table:
    found, rows = run.governing.bounds, []
    for method, cost in run.result.methods.items():
        bounds = found[method]
        row: Cells = {"Method": _found_by(method, bounds), **_lives(bounds)}
        row["Damage, 1/s"] = Cell(span(bounds.damage_rate, 3), bounds.damage_rate[1])
        if any(each.error_vs_vertex for each in found.values()):
            low, high = bounds.error_vs_vertex or (None, None)
            row |= {"Least, against vertex": ratio(low, True), "Greatest, against vertex": ratio(high, True)}
        if any(each.gap for each in found.values()):
            row["Gap, at the greatest"] = ratio(bounds.gap[1] if bounds.gap else None)
        row["Analyses, all members"] = Cell(f"{cost.analyses:,}", cost.analyses)
        if cost.seconds is not None:
            row["Time, s"] = numeric(cost.seconds, 3)
        rows.append(row)
    return Table("methods", rows, f"Each method's bounds for member {run.result.governing}.")


def parameters_table(run: Run) -> Table:
    shares, worst = {each.parameter: each.share for each in run.ranking}, run.worst_case
    rows = []
    for name in sorted(run.result.parameters, key=lambda name: -shares.get(name, 0.0))[:_ROWS]:
        limits = run.result.parameters[name]
        row: Cells = {"Parameter": name, "From": ratio(limits.low, True), "To": ratio(limits.high, True)}
        if worst:
            row["In the worst case"] = ratio(worst[name], True)
        if shares:
            row["Share of the spread"] = ratio(shares.get(name, 0.0))
        rows.append(row)
    caption = "The intervals, as changes from the nominal value."
    if worst:
        caption += f" The worst case is that of member {run.result.governing}; worst-case.yaml runs it."
    if len(rows) < len(run.result.parameters):
        caption += f" These are the first {len(rows):,}; parameters.csv has them all."
    return Table("parameters", rows, caption)
