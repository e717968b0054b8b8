"""The sections of a run's page on vortex shedding, galloping and `ranges`."""

from collections.abc import Iterator

from lifebounds.aeroelastic.shedding import Shedding
from lifebounds.aeroelastic.site import CodeClimate, SteadyWind
from lifebounds.report.page.blocks import Block, Cells, Paragraph, Table, numeric, outcome, ratio
from lifebounds.report.subjects import Run
from lifebounds.report.terminal.cyclic import body
from lifebounds.results.base import SECONDS_PER_YEAR
from lifebounds.results.cyclic import NOT_A_BOUND


def effects_table(run: Run, member: str) -> Table:
    shares = run.governing.by_effect or {}
    rows: list[Cells] = [{"Effect": name, "Share of the damage": ratio(share)} for name, share in shares.items()]
    return Table("effects", rows, f"Which effects do the damage to {member}.")


def shedding(run: Run) -> Iterator[Block]:
    for load in run.case.cyclic:
        if isinstance(load, Shedding):
            yield Paragraph(_method(load))
    modes: list[Cells] = [
        {
            "Members": body(mode),
            "Frequency, Hz": numeric(mode.frequency_hz, 3),
            "Critical speed, m/s": numeric(mode.critical_speed, 3),
            "At a mean wind of, m/s": numeric(mode.reference_speed, 3),
            "Scruton number": numeric(mode.scruton, 3),
            "Amplitude, mm": numeric(1e3 * mode.amplitude, 3),
            "Stress range, MPa": numeric(mode.stress_range, 3),
            "Cycles a year": numeric(mode.cycles_per_year, 3),
            "Damage a year": numeric(mode.damage_rate * SECONDS_PER_YEAR, 3),
        }
        for mode in run.result.vortex
    ]
    caption = (
        "Each mode of the nominal structure that the wind can drive. The critical speed is that at the member; the "
        "stress range is the greatest at any point, before any factor."
    )
    yield Table("vortex", modes, caption)
    onsets: list[Cells] = [
        {
            "Members": body(each),
            "Frequency, Hz": numeric(each.frequency_hz, 3),
            "Scruton number": numeric(each.scruton, 3),
            "Onset speed, m/s": numeric(each.onset_speed, 3),
            "Must exceed, m/s": numeric(each.required_speed, 3),
            "Finding": each.finding,
        }
        for each in run.result.galloping
    ]
    yield Table(
        "galloping", onsets, "The lowest onset of galloping over the intervals, against 1.25 times the mean wind."
    )


def _method(load: Shedding) -> str:
    site = load.exposed.site
    if isinstance(site.climate, CodeClimate):
        cycles = f"with its reduced lift and its cycles for a basic speed of {site.climate.design_speed:g} m/s"
    elif isinstance(site.climate, SteadyWind):
        cycles = f"while the wind lies within {site.bandwidth / 2:.1%} of a critical speed"
    else:
        cycles = "with the full lift, and the cycles of the site's climate"
    case = f"In load case {load.case}: " if load.case else ""
    return f"{case}EN 1991-1-4 annex E, approach {site.approach}, {cycles}. {NOT_A_BOUND}"


def ranges(run: Run) -> Iterator[Block]:
    rows: list[Cells] = [
        {
            "Load": each.name + (f" ({each.load_case})" if each.load_case else ""),
            "Member": each.member,
            "Point": each.point + ", shear" * (each.stress == "shear"),
            "Nominal range, MPa": numeric(each.nominal, 3),
            "Greatest range, MPa": numeric(each.greatest, 3),
            "Cycles a year": numeric(each.cycles_per_year, 3),
            "Limit, MPa": numeric(each.limit, 3),
            "Check": "" if each.limit is None else outcome(each.greatest < each.limit),
        }
        for each in run.result.ranges
    ]
    caption = (
        "Each load of constant amplitude at its worst point, with that member's factors. One without cycles must stay "
        "under the curve's constant-amplitude limit."
    )
    yield Table("ranges", rows, caption)
