"""The sections of a run's page on vortex shedding, galloping and `ranges`."""

import math
from collections.abc import Iterator

from lifebounds.aeroelastic.shedding import Shedding
from lifebounds.aeroelastic.site import CodeClimate, SteadyWind
from lifebounds.report.page.blocks import Block, Cell, Cells, Paragraph, Table, exact, outcome, ratio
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
            "Members": Cell(body(mode)),
            "Frequency, Hz": exact(mode.frequency_hz),
            "Critical speed, m/s": exact(mode.critical_speed),
            "At a mean wind of, m/s": exact(mode.reference_speed),
            "Scruton number": exact(mode.scruton),
            "Amplitude, mm": exact(1e3 * mode.amplitude),
            "Stress range, MPa": exact(mode.stress_range),
            "Cycles a year": exact(mode.cycles_per_year),
            "Damage a year": exact(mode.damage_rate * SECONDS_PER_YEAR),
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
            "Frequency, Hz": exact(each.frequency_hz),
            "Scruton number": exact(each.scruton),
            "Onset speed, m/s": exact(each.onset_speed),
            "Must exceed, m/s": exact(each.required_speed),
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
    text = f"{case}EN 1991-1-4 annex E, approach {site.approach}, {cycles}."
    if damping := load.exposed.damping:
        text += f" It takes a logarithmic decrement of {2 * math.pi * damping.zeta:.3g}, not the model's damping."
    if site.level != 1:
        text += f" Its stress is multiplied by {site.level:g}."
    return f"{text} {NOT_A_BOUND}"


def ranges(run: Run) -> Iterator[Block]:
    rows: list[Cells] = [
        {
            "Load": each.name + (f" ({each.load_case})" if each.load_case else ""),
            "Member": each.member,
            "Point": each.point + ", shear" * (each.stress == "shear"),
            "Nominal range, MPa": exact(each.nominal),
            "Greatest range, MPa": exact(each.greatest),
            "Cycles a year": exact(each.cycles_per_year),
            "Limit, MPa": exact(each.limit),
            "Check": "" if each.limit is None else outcome(each.greatest < each.limit),
        }
        for each in run.result.ranges
    ]
    caption = (
        "Each load of constant amplitude at its worst point, with that member's factors. One without cycles must stay "
        "under the curve's constant-amplitude limit."
    )
    yield Table("ranges", rows, caption)
