"""The page of `run` and `compare`."""

from collections.abc import Iterator

from lifebounds.report.findings import SCATTER_LIMITS, telling_scatter
from lifebounds.report.page.assumptions import case_assumptions
from lifebounds.report.page.audit import audit_table
from lifebounds.report.page.blocks import (
    Block,
    Cell,
    Cells,
    Facts,
    Page,
    Picture,
    Section,
    Table,
    exact,
    numeric,
    ratio,
)
from lifebounds.report.page.cyclic import effects_table, ranges, shedding
from lifebounds.report.page.hand_check import hand_checks
from lifebounds.report.page.members import members_table, methods_table, parameters_table
from lifebounds.report.page.provenance import case_inputs, run_options
from lifebounds.report.page.verdict import run_verdict
from lifebounds.report.page.viewer import life_viewer
from lifebounds.report.subjects import Run
from lifebounds.report.words import between, life, lives, number, span
from lifebounds.results.run import MEANING, Displacement, RunResult


def run_page(run: Run) -> Page:
    result = run.result
    options = run_options(result) + ["--rainflow"] * bool(run.governing.counted or result.rainflow)
    sections = [
        *findings(run),
        Section("Assumptions", case_assumptions(run)),
        Section("Inputs", case_inputs(result, result.kind, options)),
    ]
    return Page("Fatigue calculation", result.title, run_verdict(run), sections)


def findings(run: Run) -> list[Section]:
    """What one run found; a sweep shows the same of its worst run."""
    result = run.result
    intervals = "The life intervals of the worst members. An arrowhead marks an end that lies off the axis."
    ranking = (
        f"The parameters that do most to spread the damage of member {result.governing}: the first is the tolerance "
        "to tighten."
    )
    errors = "Each method's bounds on damage against those of the vertex method, which tries every corner."
    sections = [
        Section("Structure", [life_viewer(run)]),
        Section("Members", [Picture("lives", intervals), members_table(run), _meanings(result)]),
        Section("Hand check", hand_checks(result)),
        Section("Stress", _stress(run)),
        Section("Parameters", [Picture("ranking", ranking), parameters_table(run)]),
        Section("Loads", _loads(run)),
        Section("Vortex shedding", shedding(run)),
        Section("Ranges", ranges(run)),
        Section("Methods", [methods_table(run), Picture("methods", errors)] if len(result.methods) > 1 else []),
        Section("Scatter", [_scatter(result)]),
        Section("Rainflow", [_counted_lives(result), *_rainflow(result)]),
        Section("Displacements", _displacements(result)),
    ]
    audit = Section("Audit", [audit_table(result)])
    return [audit, *sections] if result.open_topics else [*sections, audit]


def _meanings(result: RunResult) -> Facts:
    natures = {bounds.nature for member in result.members.values() for bounds in member.bounds.values()}
    return Facts({nature: f"{text.capitalize()}." for nature, text in MEANING.items() if nature in natures})


def _stress(run: Run) -> Iterator[Block]:
    if spectrum := run.result.spectrum:
        state = f" in the load state whose random stress does most damage ({spectrum.state})" if spectrum.state else ""
        stress = "shear stress" if spectrum.stress == "shear" else "stress"
        caption = f"The {stress} PSD at the worst point of member {spectrum.member}{state}, before any factor."
        if run.shows_band:
            caption += " The rse band is of first order, and can be far out at a lightly damped resonance."
        yield Picture("stress-psd", caption)


def _loads(run: Run) -> Iterator[Block]:
    member = f"member {run.result.governing}" + (", in its worst case" if run.worst_case else "")
    marks = " The critical speeds are those of the nominal structure." * bool(run.result.vortex)
    yield effects_table(run, member)
    yield Picture("speeds", f"Which winds do the damage to {member}.{marks}")
    rows: list[Cells] = [
        {
            "Load case": name,
            "Share of the life": ratio(run.case.spec.loads[name][0]),
            "Share of the damage": ratio(share),
        }
        for name, share in (run.governing.by_load_case or {}).items()
    ]
    yield Table("load-cases", rows, f"Which load cases do the damage to {member}.")


def _scatter(result: RunResult) -> Table:
    rows: list[Cells] = [
        {
            "Member": name,
            "Exposure, years": numeric(scatter.exposure_years),
            "Expected Miner sum": exact(scatter.damage),
            "95 % of realisations": Cell(between(scatter.interval), scatter.interval[1]),
            "Coefficient of variation": ratio(scatter.cov),
        }
        for name, member in result.members.items()
        if (scatter := telling_scatter(result, member))
    ]
    caption = (
        "How the damage of the worst known structure varies between realisations of the same random load. It adds "
        f"to the intervals above. {SCATTER_LIMITS}"
    )
    return Table("scatter", rows, caption)


def _counted_lives(result: RunResult) -> Table:
    rows: list[Cells] = [
        {
            "Member": name,
            "Estimated life, years": Cell(life(counted.estimated_life_years), counted.estimated_life_years),
            "Counted life, years": Cell(life(counted.life_years), counted.life_years),
            "95 % confidence": Cell(lives(counted.life_interval), counted.life_interval[0]),
            "Estimated over counted damage": numeric(counted.estimate_over_count, 3),
        }
        for name, member in result.members.items()
        if (counted := member.counted)
    ]
    caption = (
        "The whole life at each member's worst point in its worst known structure, with the stress of the load states "
        "simulated and counted. A ratio under 1 means that the estimator is unsafe. The design check uses the estimate."
    )
    return Table("counted-lives", rows, caption)


def _rainflow(result: RunResult) -> Iterator[Block]:
    if (counted := result.rainflow) is None:
        return
    notes = dict.fromkeys(counted.outside_validity, "outside its range")
    notes["rainflow"] = f"95 % confidence: {span(counted.interval, 3)}"
    rows: list[Cells] = [
        {
            "Estimator": name + " (used)" * (name == result.solution.estimator),
            "Damage, 1/s": numeric(rate),
            "Over rainflow": numeric(rate / counted.damage_rate if rate and counted.damage_rate else None, 3),
            "Note": "no value for this curve or spectrum" if rate is None else notes.get(name, ""),
        }
        for name, rate in {"rainflow": counted.damage_rate, **counted.estimators}.items()
    ]
    state = f" at {counted.state}" if counted.state else ""
    yield Picture(
        "estimators",
        f"The worst-case stress of member {counted.member}{state}, simulated for "
        f"{number(counted.duration_s / 3600, 3)} hours and counted. An estimator left of the count is unsafe here.",
    )
    yield Table("rainflow", rows, "The damage is for each second of that load state." if counted.state else "")


def _displacements(result: RunResult) -> Iterator[Block]:
    rows: list[Cells] = [
        {"Node and direction": name, "RMS, m or rad": numeric(each.rms), "Peak of the PSD, Hz": _peak(each)}
        for name, each in result.displacements.items()
    ]
    yield Table("displacements", rows, "Of the nominal structure, against its supports, averaged over the load states.")
    yield Picture("displacements", "Displacement PSDs; displacements.csv has them all.")


def _peak(displacement: Displacement) -> Cell:
    """The grid's first point stands for 0 Hz, which it never quite reaches."""
    at_rest = displacement.peak_hz < 1e-6 * displacement.frequency_hz[-1]
    return numeric(0.0 if at_rest else displacement.peak_hz)
