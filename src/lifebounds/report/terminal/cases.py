"""`run`, `compare`, `sweep` and `check` as text."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from rich.console import RenderableType

from lifebounds.report.terminal.cyclic import effects, show_cyclic
from lifebounds.report.terminal.text import number, plain, table
from lifebounds.report.words import life, lives
from lifebounds.results.cyclic import NOT_A_BOUND
from lifebounds.results.run import MEANING, Bounds, CheckResult, Member, RunResult, Size, SpeedShare, SweepResult

#: Members listed, unless more were searched or fail.
_MEMBERS = 30
_DRIVERS = 5
#: A Miner sum under which its scatter is of no interest.
_LEAST_SUM = 1e-9
_SCATTERS = 3
#: A speed or a member with less than this share of the governing damage is not listed beside it.
_MINOR = 0.01


def _span(ends: Iterable[float], digits: int = 4) -> str:
    return " to ".join(dict.fromkeys(number(end, digits) for end in ends))


def _percent(ratio: float | None, sign: str = "+") -> str:
    return "-" if ratio is None else f"{100 * ratio:{sign}z.1f} %" if ratio < 100 else number(ratio) + "×"


def _utilisation(value: float | None) -> str:
    return "<0.001" if (value or 0.0) < 1e-3 else number(value, 3)


def _size(size: Size) -> str:
    return f"{size.nodes:,} nodes, {size.members:,} members, {size.unknowns:,} unknowns, {number(size.mass_kg)} kg"


def _shown(result: RunResult) -> dict[str, Member]:
    """The worst members, and any further ones that fail or were singled out for a search."""
    natures = {name: {bounds.nature for bounds in member.bounds.values()} for name, member in result.members.items()}
    screened = any("screened" in each for each in natures.values())
    return {
        name: member
        for rank, (name, member) in enumerate(result.members.items())
        if rank < _MEMBERS or member.passes is False or (screened and "screened" not in natures[name])
    }


def _legend(results: Iterable[RunResult]) -> Iterator[RenderableType]:
    members = (member for result in results for member in result.members.values())
    for method, nature in dict.fromkeys((m, b.nature) for member in members for m, b in member.bounds.items()):
        yield plain(f"{'screened' if nature == 'screened' else method}: {MEANING[nature]}.", "dim")


def show_run(result: RunResult) -> Iterator[RenderableType]:
    yield plain(result.title, "bold")
    yield from map(plain, result.tables)
    frequencies = ", ".join(number(hz) for hz in result.frequencies_hz[:6]) or "none"
    yield plain(
        f"{_size(result.size)}; {len(result.parameters):,} parameters\nNatural frequencies, Hz: {frequencies}\n"
    )
    shown = _shown(result)
    for method in result.methods:
        yield _bounds_table(result, method, shown)
    if len(shown) < len(result.members):
        yield plain(
            f"The worst {len(shown)} of {len(result.members):,} members; --json, --out and --members give others."
        )
    yield from _legend([result])
    if result.kind == "compare":
        rows = [(name, f"{run.analyses:,}", number(run.seconds, 3)) for name, run in result.methods.items()]
        yield ""
        yield table("Cost", ("method", "analyses", "time, s"), rows)
    if result.displacements:
        rows = [(name, number(each.rms), number(each.peak_hz)) for name, each in result.displacements.items()]
        yield table("Displacements", ("node", "RMS, m or rad", "peak at, Hz"), rows)
    yield from _governing(result)
    yield from show_cyclic(result)
    yield from _counted_lives(result)
    yield from _rainflow(result)
    if design := result.design:
        worst = max(member.utilisation or 0.0 for member in result.members.values())
        verdict = "PASS" if design.passes else f"FAIL for {len(design.failed)} member(s)"
        text = f"Design check, {design.life_years:g} years: {verdict}; highest utilisation {_utilisation(worst)}."
        natures = [member.bounds[member.basis].nature for member in result.members.values() if member.passes]
        if estimated := natures.count("screened"):
            text += f" {estimated:,} member(s) pass on a screening estimate."
        yield plain(text, "bold green" if design.passes else "bold red")


def _bounds_table(result: RunResult, method: str, shown: dict[str, Member]) -> RenderableType:
    found = [member.bounds[method] for member in shown.values()]
    columns: dict[str, list[str]] = {"member": list(shown)}
    if method == next(iter(result.methods)):
        columns["RMS, MPa"] = [number(member.rms, 3) for member in shown.values()]
        columns["nominal life"] = [number(member.life_years) for member in shown.values()]
    columns["life, years"] = [_span(bounds.life_years) for bounds in found]
    columns["damage per second"] = [_span(bounds.damage_rate, 3) for bounds in found]
    natures = list(dict.fromkeys(bounds.nature for bounds in found))
    if len(natures) > 1:
        columns["found by"] = ["screened" if bounds.nature == "screened" else method for bounds in found]
    if any(bounds.gap for bounds in found):
        columns["gap: lower, upper"] = [", ".join(_percent(end, "") for end in bounds.gap or ()) for bounds in found]
    elif any(bounds.error_vs_vertex for bounds in found):
        columns["against vertex"] = [", ".join(map(_percent, bounds.error_vs_vertex or ())) for bounds in found]
    if result.design and any(member.basis == method for member in shown.values()):
        columns["utilisation"] = [
            f"{_utilisation(member.utilisation)} {'pass' if member.passes else 'FAIL'}"
            if member.basis == method
            else ""
            for member in shown.values()
        ]
    return table(f"{method} ({', '.join(natures)})", list(columns), zip(*columns.values(), strict=True))


def _drivers(bounds: Bounds) -> Iterator[str]:
    for each in islice((each for each in bounds.ranking or () if each.share > 0), _DRIVERS):
        yield f"{each.parameter} at {_percent((bounds.worst_case or {})[each.parameter])} ({each.share:.0%})"


def _governing(result: RunResult) -> Iterator[RenderableType]:
    member = result.members[result.governing]
    bounds = member.bounds[member.basis]
    yield plain(f"\nGoverning: member {result.governing} ({bounds.point}), {_span(bounds.life_years)} years.", "bold")
    if drivers := [text for each in member.bounds.values() for text in _drivers(each)]:
        yield plain(f"Worst case (share of the spread): {', '.join(drivers)}.")
    if shares := effects(member.by_effect or {}):
        yield plain(f"Damage by effect: {shares}.")
    if cases := member.by_load_case:
        yield plain("Damage by load case: " + ", ".join(f"{name} {share:.0%}" for name, share in cases.items()))
    yield ""
    if member.by_speed and any(each.damage >= _MINOR for each in member.by_speed):
        yield _speeds(member.by_speed)
    if member.scatter and member.scatter.damage > _LEAST_SUM and member.scatter.cov:
        rows = [
            (name, number(scatter.damage), _span(scatter.interval), f"{100 * scatter.cov:.2g} %")
            for name, each in islice(result.members.items(), _SCATTERS)
            if (scatter := each.scatter) and scatter.damage >= _MINOR * member.scatter.damage
        ]
        title = f"Scatter from the load's randomness in {member.scatter.exposure_years:g} year(s), worst case"
        yield table(title, ("member", "Miner sum", "95 % of realisations", "coefficient of variation"), rows)


def _speeds(shares: Sequence[SpeedShare]) -> RenderableType:
    scale = 60 / max(1.0, 2 * max(each.damage for each in shares))
    rows = [
        (number(each.speed, 3), f"{100 * each.time:.2g} %", f"{each.damage:4.0%} " + "#" * round(scale * each.damage))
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
    if not (counted := result.rainflow):
        return
    rows = [("rainflow", number(counted.damage_rate), "", f"95 %: {_span(counted.interval)}")]
    for name, rate in counted.estimators.items():
        notes = ["used in this run"] * (name == result.solution.estimator)
        notes += ["outside its range"] if name in counted.outside_validity else ["single slope only"] * (rate is None)
        ratio = number(rate / counted.damage_rate, 3) if rate is not None and counted.damage_rate else "-"
        rows.append((name, number(rate), ratio, ", ".join(notes)))
    state = f" at {counted.state}" if counted.state else ""
    title = f"Member {counted.member}{state}: {number(counted.duration_s / 3600, 3)} hours simulated"
    yield table(title, ("estimator", "damage per second", "over rainflow", ""), rows)


def show_sweep(result: SweepResult) -> Iterator[RenderableType]:
    yield plain(result.title, "bold")
    yield from map(plain, result.tables)
    first = result.runs[0]
    columns = [
        "speed, m/s",
        "deviation",
        "governing",
        "nominal life",
        *(f"{name}: life, years" for name in first.methods),
    ]
    compared = "vertex" in first.methods and "rse" in first.methods
    rows = []
    for run in result.runs:
        member = run.members[run.governing]
        row = [number(run.speed), _percent(run.deviation, ""), run.governing, number(member.life_years)]
        row += [_span(bounds.life_years) for bounds in member.bounds.values()]
        if compared:
            row.append(", ".join(map(_percent, member.bounds["rse"].error_vs_vertex or ())))
        if run.design:
            row.append("pass" if run.design.passes else "FAIL")
        rows.append(row)
    yield table("", columns + ["rse against vertex"] * compared + ["check"] * bool(first.design), rows)
    yield from _legend(result.runs)
    if any(run.vortex for run in result.runs):
        yield plain(NOT_A_BOUND, "dim")


def show_check(result: CheckResult) -> Iterator[RenderableType]:
    yield plain(f"{result.title}: no errors", "bold")
    yield from map(plain, result.tables)
    a0, a1 = result.size.rayleigh
    yield plain(f"{_size(result.size)}; {len(result.parameters):,} parameters")
    yield plain(f"Rayleigh damping: a0 = {a0:.6g} 1/s, a1 = {a1:.6g} s\n")
    modes = enumerate(zip(result.frequencies_hz[:12], result.damping_ratios, strict=False), 1)
    rows = [(mode, number(hz, 5), _percent(ratio, "")) for mode, (hz, ratio) in modes]
    yield table("Natural frequencies", ("mode", "Hz", "damping"), rows)
