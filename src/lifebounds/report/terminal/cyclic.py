"""Vortex shedding, galloping and `ranges` as text."""

from collections.abc import Iterator, Sequence

from rich.console import RenderableType

from lifebounds.report.terminal.text import plain, table
from lifebounds.report.words import figures, share
from lifebounds.results.cyclic import NOT_A_BOUND, Galloping, StressRange, VortexMode
from lifebounds.results.run import RunResult

#: The rows of a table; the JSON and the report have them all.
_ROWS = 8


def show_cyclic(result: RunResult) -> Iterator[RenderableType]:
    if result.vortex:
        yield _shedding(result.vortex)
        yield plain(f"{NOT_A_BOUND}\n".replace(": ", ":\n"), "dim")
    if result.galloping:
        yield _galloping(result.galloping)
    if result.ranges:
        yield _ranges(result.ranges)


def effects(shares: dict[str, float]) -> str:
    """Those that do a share of the damage worth naming."""
    return ", ".join(f"{name} {share(part)}" for name, part in shares.items() if part >= 0.005)


def body(entry: VortexMode | Galloping) -> str:
    """Its members, in few words, and its load case."""
    members = entry.members
    names = ", ".join(members) if len(members) < 3 else f"{members[0]} and {len(members) - 1} more"
    return f"{names} ({entry.load_case})" if entry.load_case else names


def _shedding(modes: Sequence[VortexMode]) -> RenderableType:
    shown = sorted(sorted(range(len(modes)), key=lambda i: (-modes[i].damage_rate, -modes[i].stress_range))[:_ROWS])
    rows = [
        (
            body(mode),
            *(figures(each) for each in (mode.frequency_hz, mode.critical_speed, mode.scruton)),
            *(figures(each) for each in (1e3 * mode.amplitude, mode.stress_range)),
            figures(mode.cycles_per_year, 2),
        )
        for mode in (modes[i] for i in shown)
    ]
    title = "Vortex shedding, nominal structure" + f": the worst {_ROWS} of {len(modes):,} modes" * (len(modes) > _ROWS)
    columns = "members", "Hz", "critical\nspeed, m/s", "Scruton", "amplitude,\nmm", "range,\nMPa", "cycles\na year"
    return table(title, columns, rows)


def _galloping(onsets: Sequence[Galloping]) -> RenderableType:
    rows = [
        (body(each), *(figures(v) for v in (each.frequency_hz, each.onset_speed, each.required_speed)), each.finding)
        for each in onsets[:_ROWS]
    ]
    title = "Galloping, worst case" + f": the worst {_ROWS} of {len(onsets):,} bodies" * (len(onsets) > _ROWS)
    return table(title, ("members", "Hz", "onset, m/s", "must exceed", ""), rows)


def _ranges(ranges: Sequence[StressRange]) -> RenderableType:
    rows = [
        (
            each.name,
            each.member + ", shear" * (each.stress == "shear"),
            figures(each.nominal),
            figures(each.greatest),
            f"{figures(each.cycles_per_year or 0.0)} cycles a year"
            if each.limit is None
            else f"limit {figures(each.limit)}",
        )
        for each in ranges
    ]
    return table("Stress ranges with their factors, MPa", ("load", "member", "nominal", "worst case", ""), rows)
