"""`run`, `compare`, `sweep` and `check` as text."""

import math
from collections.abc import Iterator, Sequence
from itertools import islice

from rich.console import RenderableType

from lifebounds.report.findings import (
    SCATTER_LIMITS,
    highest_utilisation,
    lifetime,
    proof,
    shear_share,
    telling_scatter,
)
from lifebounds.report.parameters import Driver, damping, loaded_frequencies, worst_values
from lifebounds.report.terminal.audit import STYLES, show_audit, verdict_cell, verdict_words
from lifebounds.report.terminal.cyclic import effects, show_cyclic
from lifebounds.report.terminal.text import number, plain, table
from lifebounds.report.words import (
    UTILISATION,
    between,
    counted,
    figures,
    life,
    lives,
    percent,
    share,
    utilisation,
)
from lifebounds.results.cyclic import NOT_A_BOUND
from lifebounds.results.run import MEANING, CheckResult, Member, RunResult, SpeedShare, SweepResult

_ALL_MEMBERS, _WORST_MEMBERS = 30, 10
_DRIVERS, _FREQUENCIES, _LINKS = 6, 6, 5
#: A wind speed with less than this share of the damage is not listed.
_MINOR = 0.01


def _percent(ratio: float | None, sign: str = "+") -> str:
    if ratio is None or ratio == math.inf:
        return "-"
    return f"{100 * ratio:{sign}z.1f} %" if ratio < 100 else number(ratio) + "×"


def _table(title: str, columns: dict[str, list[str]]) -> RenderableType:
    """Without the columns that are empty."""
    filled = {heading: cells for heading, cells in columns.items() if any(cells)}
    return table(title, list(filled), zip(*filled.values(), strict=True))


def _model(result: RunResult | CheckResult) -> str:
    size = result.size
    parts = (size.nodes, "node"), (size.members, "member"), (size.unknowns, "unknown")
    counts = ", ".join(counted(*part) for part in parts)
    return f"{counts}, {number(size.mass_kg)} kg; {counted(len(result.parameters), 'parameter')}"


def _rigid_links(result: RunResult) -> list[str]:
    """The result's members that have no stress, and so no check."""
    members = result.inputs["model"]["members"]
    return [name for name in result.members if members[name]["type"] == "rigid"]


def _shown(result: RunResult) -> dict[str, Member]:
    """All members of a small model. Of a large one the worst, or as many as fail or as `--top` names."""
    links = set(_rigid_links(result)) - {result.governing}
    members = {name: member for name, member in result.members.items() if name not in links}
    if len(members) <= _ALL_MEMBERS:
        return members
    failing = min(len(result.design.failed), _ALL_MEMBERS) if result.design else 0
    return dict(islice(members.items(), max(_WORST_MEMBERS, failing, int(result.options.get("top", 0)))))


def _legend(results: Sequence[RunResult]) -> Iterator[RenderableType]:
    members = (member for result in results for member in result.members.values())
    found = dict.fromkeys((method, each.nature) for member in members for method, each in member.bounds.items())
    for nature in dict.fromkeys(nature for _, nature in found):
        methods = [nature] if nature == "screened" else [method for method, own in found if own == nature]
        yield plain(f"{', '.join(methods)}: {MEANING[nature]}.", "dim")
    if results[0].design:
        yield plain(UTILISATION.replace(" The", "\nThe"), "dim")


def show_run(result: RunResult) -> Iterator[RenderableType]:
    yield plain(result.title, "bold")
    yield from map(plain, result.tables)
    frequencies = ", ".join(number(hz) for hz in result.frequencies_hz[:_FREQUENCIES]) or "none"
    yield plain(f"{_model(result)}\nNatural frequencies, Hz: {frequencies}")
    yield plain(f"Damping: {damping(result.size, loaded_frequencies(result))}\n")
    shown, links = _shown(result), _rigid_links(result)
    for method in result.methods:
        yield _bounds_table(result, method, shown)
    if len({*shown, *links}) < len(result.members):
        yield plain(
            f"The worst {len(shown)} of {len(result.members):,} members; --json, --out and --members give others."
        )
    if links:
        named = ", ".join(links[:_LINKS]) + ", ..." * (len(links) > _LINKS)
        yield plain(f"Not checked: {counted(len(links), 'rigid link')} ({named}).")
    yield from _legend([result])
    yield ""
    if result.kind == "compare":
        rows = [(name, f"{run.analyses:,}", number(run.seconds, 3)) for name, run in result.methods.items()]
        yield table("Cost", ("method", "analyses", "time, s"), rows)
    yield from _governing(result)
    if result.displacements:
        rows = [(name, figures(each.rms), number(each.peak_hz, 3)) for name, each in result.displacements.items()]
        yield table("Displacements, nominal structure", ("node", "RMS, m or rad", "peak at, Hz"), rows)
    yield from show_cyclic(result)
    yield from _counted_lives(result)
    yield from _rainflow(result)
    yield from show_audit(result)
    if design := result.design:
        verdict = verdict_words(result, design)
        text = (
            f"Design check, {design.life_years:g} years: {verdict}; highest utilisation {highest_utilisation(result)}."
        )
        natures = [member.bounds[member.basis].nature for member in result.members.values() if member.passes]
        if estimated := natures.count("screened"):
            text += f" For {counted(estimated, 'member')} the pass rests on screening."
        yield plain(text + proof(result), STYLES[design.verdict])


def _bounds_table(result: RunResult, method: str, shown: dict[str, Member]) -> RenderableType:
    found = [member.bounds[method] for member in shown.values()]
    columns: dict[str, list[str]] = {"member": list(shown)}
    if method == next(iter(result.methods)):
        if any(member.rms for member in shown.values()):
            columns["RMS, MPa"] = [figures(member.rms) for member in shown.values()]
        if any(member.shear and member.shear.rms for member in shown.values()):
            columns["in shear"] = [figures(member.shear.rms) if member.shear else "" for member in shown.values()]
        if result.parameters and method != "nominal":
            columns["nominal life"] = [life(member.life_years) for member in shown.values()]
    columns["life, years"] = [lives(bounds.life_years) for bounds in found]
    if not result.design or result.kind == "compare":
        columns["damage per second"] = [between(bounds.damage_rate) for bounds in found]
    natures = list(dict.fromkeys(bounds.nature for bounds in found))
    if len(natures) > 1:
        columns["found by"] = ["screened" if bounds.nature == "screened" else method for bounds in found]
    if any(bounds.gap for bounds in found):
        columns["gap: lower, upper"] = [", ".join(_percent(end, "") for end in bounds.gap or ()) for bounds in found]
    elif any(bounds.error_vs_vertex for bounds in found):
        columns["against vertex"] = [", ".join(map(_percent, bounds.error_vs_vertex or ())) for bounds in found]
    if result.design and any(member.basis == method for member in shown.values()):
        checks = [_check(member) if member.basis == method else ("", "", "") for member in shown.values()]
        columns["utilisation"], columns["stress ratio"], columns[""] = map(list, zip(*checks, strict=True))
    title = method if natures == [method] else f"{method} ({', '.join(natures)})"
    return _table(title, columns)


def _check(member: Member) -> tuple[str, str, str]:
    stress = "" if member.stress_ratio is None else utilisation(member.stress_ratio)
    return utilisation(member.utilisation or 0.0), stress, "pass" if member.passes else "FAIL"


def _governing(result: RunResult) -> Iterator[RenderableType]:
    member = result.members[result.governing]
    bounds = member.bounds[member.basis]
    found = lifetime(bounds.life_years) + ", without what the audit leaves open" * bool(result.open_topics)
    yield plain(f"Governing: member {result.governing} ({bounds.point}), {found}.", "bold")
    if shares := effects(member.by_effect or {}):
        yield plain(f"Damage by effect: {shares}.")
    if shares := effects(member.by_load_case or {}):
        yield plain(f"Damage by load case: {shares}.")
    if shear := shear_share(member):
        yield plain(f"Shear stress does {shear}.")
    if scatter := telling_scatter(result, member):
        yield plain(
            f"By the load's randomness, the Miner sum in {lifetime((scatter.exposure_years,) * 2)} scatters over "
            f"{between(scatter.interval)} (95 %).\n{SCATTER_LIMITS}"
        )
    yield ""
    if values := worst_values(result, member):
        yield _worst_case(values)
    if member.by_speed and any(each.damage >= _MINOR for each in member.by_speed):
        yield _speeds(member.by_speed)


def _worst_case(values: Sequence[Driver]) -> RenderableType:
    shown = values[:_DRIVERS]
    columns = {
        "parameter": [each.label for each in shown],
        "nominal": [each.nominal for each in shown],
        "worst": [each.worst for each in shown],
        "share of the spread": ["" if each.share is None else share(each.share) for each in shown],
    }
    return _table("Its worst case" + f": {len(shown)} of {len(values):,} parameters" * (shown != values), columns)


def _speeds(shares: Sequence[SpeedShare]) -> RenderableType:
    scale = 60 / max(1.0, 2 * max(each.damage for each in shares))
    rows = [
        (
            number(each.speed, 3),
            f"{100 * each.time:.2g} %",
            f"{share(each.damage):>5} " + "#" * round(scale * each.damage),
        )
        for each in shares
        if each.damage >= _MINOR
    ]
    made = table("Which winds do the damage", ("speed, m/s", "of the time", "of the damage"), rows)
    made.columns[-1].justify = "left"
    return made


def _counted_lives(result: RunResult) -> Iterator[RenderableType]:
    rows = [
        (
            name,
            life(each.estimated_life_years),
            life(each.life_years),
            lives(each.life_interval),
            number(each.estimate_over_count, 3),
        )
        for name, member in result.members.items()
        if (each := member.counted)
    ]
    if rows:
        columns = ("member", "estimated, years", "counted, years", "95 %", "damage, estimate / count")
        yield table("The whole life of the worst structure, by rainflow counts", columns, rows)


def _rainflow(result: RunResult) -> Iterator[RenderableType]:
    if not (count := result.rainflow):
        return
    rows = [("rainflow", figures(count.damage_rate), "", f"95 %: {between(count.interval)}")]
    for name, rate in count.estimators.items():
        if rate is None:
            continue
        notes = ["used in this run"] * (name == result.solution.estimator)
        notes += ["outside its range"] * (name in count.outside_validity)
        ratio = number(rate / count.damage_rate, 3) if count.damage_rate else "-"
        rows.append((name, figures(rate), ratio, ", ".join(notes)))
    state = f" at {count.state}" if count.state else ""
    title = f"Member {count.member}{state}: {number(count.duration_s / 3600, 3)} hours simulated"
    yield table(title, ("estimator", "damage per second", "over rainflow", ""), rows)


def show_sweep(result: SweepResult) -> Iterator[RenderableType]:
    yield plain(result.title, "bold")
    yield from map(plain, result.tables)
    rows = [_sweep_row(run) for run in result.runs]
    yield _table("", {heading: [row[heading] for row in rows] for heading in rows[0]})
    yield from _legend(result.runs)
    if any(run.vortex for run in result.runs):
        yield plain(NOT_A_BOUND, "dim")


def _sweep_row(run: RunResult) -> dict[str, str]:
    member = run.members[run.governing]
    row = {
        "speed, m/s": "" if run.speed is None else number(run.speed),
        "deviation": "" if run.deviation is None else f"±{percent(run.deviation)}",
        "governing": run.governing,
        "nominal life": "" if "nominal" in member.bounds else life(member.life_years),
    }
    row |= {f"{name}: life, years": lives(bounds.life_years) for name, bounds in member.bounds.items()}
    if "vertex" in run.methods and "rse" in run.methods:
        row["rse against vertex"] = ", ".join(map(_percent, member.bounds["rse"].error_vs_vertex or ()))
    if run.design:
        row["utilisation"], row["stress ratio"], _ = _check(member)
        row["check"] = verdict_cell(run, run.design)
    return row


def show_check(result: CheckResult) -> Iterator[RenderableType]:
    yield plain(f"{result.title}: no errors", "bold")
    yield from map(plain, result.tables)
    yield plain(f"{_model(result)}\nDamping: {damping(result.size, ())}\n")
    modes = enumerate(zip(result.frequencies_hz[:12], result.damping_ratios, strict=False), 1)
    rows = [(mode, figures(hz, 5), percent(ratio)) for mode, (hz, ratio) in modes]
    yield table("Natural frequencies", ("mode", "Hz", "structural damping"), rows)
