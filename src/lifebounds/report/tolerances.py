"""What `allow` found, in an engineer's words and units. Every figure is rounded to the safe side."""

from collections.abc import Iterator
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

from lifebounds.report.parameters import label
from lifebounds.report.words import number
from lifebounds.results.allow import AllowResult, End
from lifebounds.results.run import Interval

#: A value gets more than three figures if rounding would take over this share off its distance from the nominal one.
_LOSS = Decimal("0.03")


def _rounded(value: float, up: bool, digits: int = 3) -> Decimal:
    return Context(digits, ROUND_CEILING if up else ROUND_FLOOR).create_decimal(f"{value:.12g}")


def _written(value: Decimal) -> str:
    return f"{float(value) + 0.0:,.12g}"


def _inward(interval: Interval, change: float) -> str:
    """The value at a change, rounded toward the nominal one; without a nominal value, the change in per cent."""
    if interval.nominal is None:
        return "+" * (change > 0) + _written(_rounded(100 * change, up=change < 0))
    value, nominal = interval.nominal * (1 + change), Decimal(f"{interval.nominal:.12g}")
    least = (1 - _LOSS) * abs(Decimal(f"{value:.12g}") - nominal)
    for digits in range(3, 12):
        rounded = _rounded(value, change < 0, digits)
        if (rounded - nominal) * (1 if change > 0 else -1) >= least and (change or rounded == nominal):
            break
    return _written(rounded)


def span(interval: Interval, low: float, high: float) -> str:
    """Such as "4.22 to 5.15 mm", or "-12.5 to +8 %"."""
    unit = "%" if interval.nominal is None else interval.unit
    return f"{_inward(interval, low)} to {_inward(interval, high)} {unit}".rstrip()


def scale_text(result: AllowResult) -> str:
    return "none" if result.scale is None else _written(_rounded(result.scale, up=False))


def _stopped(end: End) -> str:
    return {"fatigue": f"member {end.member}", "physical": "physical limit", "reach": "end of search"}[end.limited_by]


def table_rows(result: AllowResult, names: list[str]) -> list[dict[str, str]]:
    """For each of these parameters, its cells by their headings."""
    rows = []
    for name in names:
        given = result.parameters[name]
        row = {"parameter": label(name, given), "as given": span(given, given.low, given.high)}
        if result.scale is not None:
            scaled = result.run.parameters[name]
            row["all together"] = span(given, scaled.low, scaled.high)
        if result.scale is not None and result.ranges:
            allowed = result.ranges.get(name)
            absent = "none" if name in result.ranges else "not searched"
            row["alone"] = span(given, allowed.low.change, allowed.high.change) if allowed else absent
            ends = (_stopped(allowed.low), _stopped(allowed.high)) if allowed else ("", "")
            row["limited below by"], row["above by"] = ends
        rows.append(row)
    return rows


def notes(result: AllowResult) -> Iterator[str]:
    """How to read those rows."""
    if result.ranges:
        yield "Alone: while the other parameters keep their given intervals, so take only one of these ranges."
    if None in result.ranges.values():
        yield "None: the design fails even with that parameter held at its nominal value."
    if any(end.limited_by == "reach" for each in result.ranges.values() if each for end in (each.low, each.high)):
        yield "End of search: no member fails up to there, and nothing beyond was tried."


def headline(result: AllowResult) -> str:
    """What limits the scale, or that there is none."""
    assert result.run.design is not None
    life = f"{number(result.run.design.life_years)} years"
    if result.scale is None:
        return f"Member {result.member} does not last {life} even in the nominal structure, so no tolerance will do."
    covered, members = len(result.run.members), result.run.size.members
    who = "Every member" if covered == members else f"Every chosen member ({covered:,} of {members:,})"
    lasts = f"{who} lasts {life} with all intervals {scale_text(result)} times as wide as given."
    if result.limited_by == "fatigue":
        return f"{lasts} Beyond that, member {result.member} fails."
    if result.parameter:
        parameter = label(result.parameter, result.parameters[result.parameter])
        return f"{lasts} Fatigue does not limit that: the {parameter} has reached the end of its possible values."
    return f"{lasts} Fatigue does not limit that: wider intervals are beyond what the analysis can take."


def stress_sentences(result: AllowResult) -> Iterator[str]:
    if result.nominal_stress_factor:
        yield f"For the nominal structure to pass, {_fall(result.nominal_stress_factor)}."
    if result.stress_factor:
        yield f"To pass with the intervals as given, {_fall(result.stress_factor)}."


def _fall(factor: float) -> str:
    by = _rounded(100 * (1 - 1 / factor), up=True, digits=2 if factor < 10 else 4)
    return f"every stress must fall by a factor of {_written(_rounded(factor, up=True))} (by {_written(by)} %)"


def audit_sentence(result: AllowResult) -> str:
    where = "The audit of the case as given" if result.scale is None else "The audit at that scale"
    if not (topics := result.run.open_topics):
        return f"{where} has no open topic."
    consequence = "" if result.scale is None else " The scale and the ranges leave no room for these."
    return f"{where} has open topics: {', '.join(topics)}.{consequence}"


def as_given(result: AllowResult) -> str:
    words = {"pass": "PASS", "fail": "FAIL", "incomplete": "INCOMPLETE; `run` names the open topics"}
    return f"With the intervals as given: {words[result.verdict]}."
