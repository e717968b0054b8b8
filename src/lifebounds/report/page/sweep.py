"""The page of `sweep`."""

from collections.abc import Iterator
from dataclasses import replace

from lifebounds.report.page.assumptions import case_assumptions
from lifebounds.report.page.audit import verdict_tag
from lifebounds.report.page.blocks import (
    Block,
    Cell,
    Cells,
    Page,
    Picture,
    Section,
    Table,
    life_cell,
    numeric,
    ratio,
)
from lifebounds.report.page.provenance import case_inputs, run_options
from lifebounds.report.page.run import findings
from lifebounds.report.page.verdict import governs, run_verdict
from lifebounds.report.subjects import Sweep, standing
from lifebounds.report.words import counted, found_by, lives, number, percent
from lifebounds.results.run import RunResult


def sweep_page(sweep: Sweep) -> Page:
    result, worst = sweep.result, sweep.worst.result
    verdict = run_verdict(sweep.worst)
    opening = f"In the worst of {counted(len(result.runs), 'run')}, at {_point(worst.speed, worst.deviation)}, member"
    verdict = replace(verdict, subject=governs(worst, opening))
    if verdict.check:
        designs = [run.design for run in result.runs if run.design]
        text = f"Runs that fail: {sum(bool(design.failed) for design in designs)} of {len(result.runs)}. "
        if incomplete := sum(design.verdict == "incomplete" for design in designs):
            text += f"Runs with an open topic: {incomplete}. "
        verdict = replace(verdict, check=(verdict_tag(designs), text + verdict.check[1]))
    sections = [
        Section("Sweep", _plots(sweep)),
        Section("Runs", [Table("runs", [_row(run) for run in result.runs], "The governing member of each run.")]),
        *(replace(section, title=f"{section.title}, worst run") for section in findings(sweep.worst)),
        Section("Assumptions", case_assumptions(sweep.worst)),
        Section("Inputs", case_inputs(result, "sweep", _ranges(sweep) + run_options(worst))),
    ]
    return Page("Fatigue sweep", result.title, verdict, sections)


def _point(speed: float | None, deviation: float | None) -> str:
    parts = [] if speed is None else [f"{number(speed)} m/s"]
    parts += [] if deviation is None else [f"±{percent(deviation)}"]
    return " and ".join(parts) or "the case's own values"


def _plots(sweep: Sweep) -> Iterator[Block]:
    worst = sweep.worst.result
    for name, held in ("deviation", _point(worst.speed, None)), ("speed", _point(None, worst.deviation)):
        subject = f"member {worst.governing} against {name}, at {held}"
        yield Picture(f"bounds-by-{name}", f"The lower and upper bounds of {subject}.")
        yield Picture(f"errors-by-{name}", f"How far each method lies from the vertex method, for {subject}.")


def _row(run: RunResult) -> Cells:
    member = run.members[run.governing]
    row: Cells = {} if run.speed is None else {"Speed, m/s": numeric(run.speed)}
    if run.deviation is not None:
        row["Deviation, ±"] = ratio(run.deviation)
    row |= {"Member": run.governing, "Nominal life, years": life_cell(member.life_years)}
    for method, bounds in member.bounds.items():
        row[f"Life by {method}, years"] = Cell(lives(bounds.life_years), bounds.life_years[0])
    row["Basis"] = found_by(member.basis, standing(member).nature)
    if run.design:
        row["Check"] = verdict_tag([run.design])
    return row


def _ranges(sweep: Sweep) -> list[str]:
    runs, options = sweep.result.runs, []
    speeds = [run.speed for run in runs] if sweep.worst.case.spec.load else []
    for flag, values in ("--speed", speeds), ("--deviation", [run.deviation for run in runs]):
        if known := dict.fromkeys(f"{value:.12g}" for value in values if value is not None):
            options += [flag, ",".join(known)]
    return options
