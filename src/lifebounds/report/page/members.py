"""The tables of a run's members, methods and parameters."""

from itertools import compress, islice

from lifebounds.report.page.blocks import (
    ABSENT,
    Cell,
    Cells,
    Table,
    exact,
    life_cell,
    numeric,
    outcome,
    ratio,
    without_empty_columns,
)
from lifebounds.report.parameters import drivers, label, value
from lifebounds.report.subjects import Run, attained, standing
from lifebounds.report.words import UTILISATION, between, counted, found_by, utilisation
from lifebounds.results.run import Bounds, Member

#: Past this many rows a page grows slow; the CSV tables have them all.
_ROWS = 2000


def members_table(run: Run) -> Table:
    result, model = run.result, run.case.structure.model
    links, shown = set(compress(model.member_ids, model.is_rigid)), islice(result.members.items(), _ROWS)
    rows = without_empty_columns([_member(name, member, name in links) for name, member in shown])
    caption = "Worst first. The stresses and the nominal life are those of the nominal structure."
    if result.design:
        caption += f" {UTILISATION}"
    if len(rows) < len(result.members):
        caption += f" These are the worst {len(rows):,} of {len(result.members):,}; members.csv has them all."
    return Table("members", rows, caption)


def _member(name: str, member: Member, is_link: bool) -> Cells:
    bounds = standing(member)
    inner = attained(member) if bounds.nature == "enclosing" else None
    row: Cells = {
        "Member": name,
        **_lives(bounds),
        "Shortest attained, years": life_cell(inner.life_years[0] if inner else None),
        "Nominal life, years": life_cell(member.life_years),
        "Greatest damage, 1/s": exact(bounds.damage_rate[1]),
        "RMS stress, MPa": exact(member.rms),
        "RMS shear, MPa": exact(member.shear.rms if member.shear else None),
        "Highest mean, MPa": exact(member.mean_stress),
        "Found by": _found_by(member.basis, bounds),
    }
    if member.utilisation is not None:
        row["Utilisation, damage ratio"] = Cell(utilisation(member.utilisation), member.utilisation)
        row["Stress ratio"] = ABSENT if (stress := member.stress_ratio) is None else Cell(utilisation(stress), stress)
        row["Check"] = outcome(member.passes)
    if is_link:
        row.update(dict.fromkeys(row, ABSENT))
        row |= {"Member": name, "Found by": Cell("rigid link: not checked")}
    return row


def _lives(bounds: Bounds) -> Cells:
    shortest, longest = map(life_cell, bounds.life_years)
    return {"Shortest life, years": shortest, "Longest life, years": longest}


def _found_by(method: str, bounds: Bounds) -> Cell:
    return Cell("screened", tag="screened") if bounds.nature == "screened" else Cell(found_by(method, bounds.nature))


def methods_table(run: Run) -> Table:
    found, rows = run.governing.bounds, []
    for method, cost in run.result.methods.items():
        bounds = found[method]
        row: Cells = {"Method": _found_by(method, bounds), **_lives(bounds)}
        row["Damage, 1/s"] = Cell(between(bounds.damage_rate), bounds.damage_rate[1])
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
    """Where the parameters are ranked, only those that have a share of the spread."""
    parameters, worst = run.result.parameters, run.worst_case
    shares = {each.parameter: share for each, share in drivers(run.result, run.governing)}
    rows = []
    for name in islice(shares or parameters, _ROWS):
        limits = parameters[name]
        changes = {"From": limits.low, "Nominal": 0.0, "To": limits.high}
        changes |= {"In the worst case": worst[name]} if worst else {}
        row: Cells = {"Parameter": label(name, limits)}
        row |= {heading: Cell(value(limits, change), change) for heading, change in changes.items()}
        rows.append(row | {"Share of the spread": ratio(shares[name])} if shares else row)
    caption = "The intervals."
    if worst:
        caption += f" The worst case is that of member {run.result.governing}; worst-case.yaml runs it."
    if more := len(parameters) - len(rows):
        left = "with no share of its spread " * bool(shares)
        caption += f" Left out: {counted(more, 'parameter')} {left}(see parameters.csv)."
    return Table("parameters", rows, caption)
