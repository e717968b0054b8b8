"""The pages of `psd`, `record` and `simulate`."""

import math
from collections.abc import Iterator
from pathlib import PurePath
from typing import Any

from lifebounds.report.page.blocks import Block, Cell, Cells, Facts, Page, Picture, Section, Table, Verdict, numeric
from lifebounds.report.page.files import files_table
from lifebounds.report.words import counted, life_is, listing, number, percent, span, years
from lifebounds.results.base import SECONDS_PER_YEAR, life_years
from lifebounds.results.signals import Interval, PsdResult, RecordResult, SimulationResult, SpectralResult

#: The estimator that a case uses by default, and so the one that stands for a PSD.
_DEFAULT = "tovo-benasciutti"


def signal_page(result: SpectralResult) -> Page:
    names = [PurePath(file.name).name for file in result.inputs]
    source = result.source if isinstance(result, PsdResult) else ""
    histogram = "The counted cycles by stress range, before any factor. The damage itself is summed cycle by cycle."
    sections = [
        Section("Damage", [Picture("estimators", "The damage rate by each method."), _damage(result)]),
        Section("Spectrum", _spectrum(result)),
        Section("Cycles", [Picture("cycles", histogram)]),
        Section("Scatter", _scatter(result)),
        Section("Joensson", [_joensson(result)]),
        Section("Assumptions", [Facts(dict(_assumptions(result)))]),
        Section("Inputs", _inputs(result)),
    ]
    if isinstance(result, RecordResult):
        return Page("Fatigue from records", listing(names, 3) or "Records", _record_verdict(result), sections)
    return Page("Fatigue from a stress PSD", listing(names) or source or "Stress PSD", _psd_verdict(result), sections)


def simulation_page(result: SimulationResult) -> Page:
    verdict = Verdict(
        subject="A Gaussian stress record was simulated, with an RMS of",
        finding=f"{number(result.rms)} MPa",
        meaning=f"{result.samples:,} samples at {result.rate_hz:g} Hz, {number(result.duration_s)} s.",
        facts={"Seed": str(result.seed)} | ({"PSD": str(result.inputs[0])} if result.inputs else {}),
    )
    return Page("Simulated record", result.file, verdict, ())


def _life(result: SpectralResult, *rates: float) -> str:
    lives = [life_years(rate, result.strength.miner_sum) for rate in rates]
    return life_is(years((min(lives), max(lives))))


def _headline(result: SpectralResult, rate: float) -> str:
    """A life under a year is given in hours too."""
    life = life_years(rate, result.strength.miner_sum)
    return _life(result, rate) + (f", or {number(life * SECONDS_PER_YEAR / 3600)} hours" if life < 1 else "")


def _record_verdict(result: RecordResult) -> Verdict:
    found = result.rainflow
    facts = {"Confidence": "too few cycles for an interval"}
    if found.interval:
        level = f"{percent(result.confidence.level)} interval" if result.confidence else "Confidence interval"
        facts = {level: _life(result, *(damage / result.duration_s for damage in found.interval))}
    facts["Counted"] = (
        f"{found.cycles:,.1f} cycles in {number(result.duration_s)} s, with a Miner sum of {number(found.damage)}"
    )
    return Verdict(
        subject="By rainflow counting, the fatigue life is",
        finding=_headline(result, found.damage_rate),
        meaning="This holds if the stress goes on, day and night, as it was recorded.",
        facts=facts | _shared_facts(result),
    )


def _psd_verdict(result: SpectralResult) -> Verdict:
    rates = {name: rate for name, rate in result.damage_rate.items() if rate is not None}
    name = _DEFAULT if _DEFAULT in rates else max(rates, key=rates.__getitem__)
    meaning = "An estimate, for a stationary Gaussian stress that goes on day and night."
    if caution := result.cautions.get(name):
        meaning += f" The estimator is {caution}."
    facts = {}
    if "ladder" in rates and "ladder" not in result.cautions:
        facts["By ladder, which is closest to rainflow"] = _life(result, rates["ladder"])
    if isinstance(result, PsdResult) and (simulated := result.simulated):
        interval = f"{percent(simulated.level)} interval: {_life(result, *simulated.interval)}"
        facts["Simulated rainflow"] = f"{_life(result, simulated.damage_rate)}; {interval}"
    subject = f"By the {name} estimator, the fatigue life is"
    return Verdict(subject, _headline(result, rates[name]), meaning, facts | _shared_facts(result))


def _shared_facts(result: SpectralResult) -> dict[str, str]:
    sound = [rate for name, rate in result.damage_rate.items() if rate is not None and name not in result.cautions]
    facts = {"All estimators": f"{_life(result, *sound)}, of those within their range"} if sound else {}
    stress = f"{number(result.rms)} MPa RMS; irregularity factor {result.alpha2:.3f}"
    return facts | {"Stress": stress, "S-N curve": result.strength.curve}


def _interval(interval: Interval | None) -> Cell:
    return Cell(span(interval, 3), interval[1]) if interval else numeric(None)


def _damage(result: SpectralResult) -> Table:
    found: list[Any] = result.rows()
    rows = []
    for each in found:
        row: Cells = {
            "Method": each["method"],
            "Damage, 1/s": numeric(each["damage_rate"]),
            "Life, years": numeric(each["life_years"]),
        }
        if any(other["upper"] is not None for other in found):
            limits = None if each["upper"] is None else (each["lower"], each["upper"])
            row["Confidence interval, 1/s"] = _interval(limits)
        rows.append(row | {"Caution": each["caution"]} if result.cautions else row)
    return Table("damage", rows)


def _spectrum(result: SpectralResult) -> Iterator[Block]:
    confidence, caption = result.confidence, "The stress PSD, before any factor."
    if confidence:
        caption += (
            f" It is the average of {counted(confidence.segments, 'segment')}, with a {confidence.window} window and "
            f"{percent(confidence.overlap)} overlap, on lines {number(confidence.resolution_hz)} Hz apart."
        )
    yield Picture("stress-psd", caption)
    rows = []
    for order, value in result.moments.items():
        row: Cells = {"Moment": f"λ{order}", "Value, MPa² (rad/s)ⁿ": numeric(value)}
        if confidence:
            row[f"{percent(confidence.level)} interval"] = _interval(confidence.moments[order])
            row["Degrees of freedom"] = numeric(confidence.moment_dof[order])
        rows.append(row)
    yield Table("moments", rows)
    facts = {
        "Each second": f"{number(result.crossing_rate_hz)} up-crossings and {number(result.peak_rate_hz)} peaks",
        "Bandwidth": f"α1 = {result.alpha1:.3f}, α2 = {result.alpha2:.3f}",
    }
    if isinstance(result, PsdResult):
        rules = (f"{name} {number(value)}" for name, value in result.irregularity.items() if value)
        facts["Irregularity factor"] = ", ".join(rules)
    yield Facts(facts)


def _scatter(result: SpectralResult) -> Iterator[Block]:
    if scatter := result.scatter:
        rows: list[Cells] = [
            {"Method": name, "Coefficient of variation": numeric(cov, 3), "Caution": scatter.cautions.get(name, "")}
            for name, cov in scatter.cov.items()
        ]
        caption = f"How the damage over {number(scatter.duration_s)} s varies between realisations of this stress."
        yield Table("scatter", rows, caption)


def _joensson(result: SpectralResult) -> Table:
    lives = {name: math.inf if life is None else life for name, life in (result.joensson_life_s or {}).items()}
    rows: list[Cells] = [
        {"Method": name, "Life, s": numeric(life), "Life, years": numeric(life / SECONDS_PER_YEAR)}
        for name, life in lives.items()
    ]
    return Table("joensson", rows, "Joensson's distribution-independent life.")


def _assumptions(result: SpectralResult) -> Iterator[tuple[str, str]]:
    strength = result.strength
    yield "Stress", "Uniaxial and stationary. The spectral estimators take it to be Gaussian too."
    if isinstance(result, RecordResult):
        pieces = counted(len(result.rainflow.pieces), "block" if result.rainflow.blocks > 1 else "record")
        interval = f" The interval is Student's, from {pieces}." if result.rainflow.interval else ""
        yield "Counting", f"Rainflow by ASTM E1049, unbinned, with the residue as half cycles.{interval}"
    yield "Damage", f"Miner's rule. Life ends at a sum of {strength.miner_sum:g}; a year has 365.25 days."
    yield "S-N curve", f"{strength.curve}, in MPa."
    plate = f" at {number(1e3 * strength.thickness_m)} mm" if strength.thickness_m else ""
    factors = (
        f"Stress concentration {strength.scf:g}, size effect {number(strength.size_factor)}{plate}, "
        f"γFf {strength.gamma_ff:g} and γMf {strength.gamma_mf:g}: together {number(strength.stress_factor)}."
    )
    yield "Factors on stress", factors
    yield "Mean stress", "Not corrected for."
    yield "Not covered", "Loads that the data do not hold; multiaxial stress; plasticity; the order of the cycles."


def _inputs(result: SpectralResult) -> Iterator[Block]:
    facts = {"Program": f"lifebounds {result.version}"}
    if isinstance(result, RecordResult):
        facts["Samples"] = f"{result.samples:,} at {result.rate_hz:.6g} Hz"
        facts["Statistics"] = (
            f"mean {result.mean:z.2f} MPa, skewness {result.skewness:z.2f}, kurtosis {result.kurtosis:.2f}"
        )
        if result.scale is not None:
            facts["Scale"] = f"{result.scale:g} MPa for each unit of the signal"
    if isinstance(result, PsdResult):
        facts["PSD"] = f"{result.source or 'arrays'}, with {result.interpolation} interpolation"
        if result.simulated:
            facts["Simulation"] = f"{number(result.simulated.duration_s)} s, seed {result.simulated.seed}"
    yield Facts(facts)
    yield files_table(result.inputs)
