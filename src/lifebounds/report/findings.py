"""Sentences on a run that the terminal and the page both print."""

from lifebounds.report.words import counted, lives, share, utilisation, years
from lifebounds.results.run import Member, RunResult, Scatter

#: Under this coefficient of variation, 95 % of all realisations lie within 5 % of the expected damage.
_TELLING_COV = 0.025
#: A Miner sum under which its scatter is of no interest.
_LEAST_SUM = 0.01
_DAYS = 365.25
SCATTER_LIMITS = "It leaves out the scatter of the fatigue strength, and that between stormy and calm years."


def telling_scatter(result: RunResult, member: Member) -> Scatter | None:
    """The member's scatter, if the case asks for it by an `exposure` or if it is large enough to matter."""
    scatter = member.scatter
    if scatter is None or not scatter.cov:
        return None
    asked = result.inputs["fatigue"].get("exposure")
    return scatter if asked or (scatter.cov >= _TELLING_COV and scatter.interval[1] >= _LEAST_SUM) else None


def proof(result: RunResult) -> str:
    """What `enclosure` has proven of the design check, after a space; nothing if it did not run."""
    if result.design is None or result.design.proven is None:
        return ""
    text = f" Proven for {result.design.proven:,} of {counted(len(result.members), 'member')}."
    if "gap" not in result.options and any(each.basis == "enclosure" for each in result.members.values()):
        text += " A bound is refined only until it passes, so its utilisation can be far above the true one."
    return text


def highest_utilisation(result: RunResult) -> str:
    """Such as "0.619 in damage and 0.911 in stress (member hanger)". The two can lie in different members."""
    name, member = max(result.members.items(), key=lambda item: (item[1].utilisation or 0, item[1].stress_ratio or 0))
    other, highest = max(result.members.items(), key=lambda item: item[1].stress_ratio or 0.0)
    damage = f"{utilisation(member.utilisation or 0.0)} in damage"
    if member.stress_ratio is None or highest.stress_ratio is None:
        return f"{damage} (member {name})"
    stress = utilisation(highest.stress_ratio)
    if stress == utilisation(member.stress_ratio):
        return f"{damage} and {stress} in stress (member {name})"
    return f"{damage} (member {name}) and {stress} in stress (member {other})"


def shear_share(member: Member) -> str:
    """How much of the damage the shear stress does, at the point of the hand check; empty if next to none."""
    sheet = member.hand_check
    for stress in sheet.stresses if sheet else ():
        own = sum(row.damage_per_year for rows in (stress.states, stress.cycles) for row in rows)
        if sheet and stress.stress == "shear" and own > 0.005 * sheet.damage_per_year:
            return f"{share(own / sheet.damage_per_year)} of the damage, on {stress.curve}"
    return ""


def lifetime(ends: tuple[float, float]) -> str:
    """The governing life: in years, or in days or hours if it lasts no more than a month."""
    longest_days = _DAYS * ends[1]
    if longest_days > 31:
        return years(ends)
    unit, per_year = (" days", _DAYS) if longest_days > 2 else (" hours", 24 * _DAYS)
    return lives((per_year * ends[0], per_year * ends[1]), unit)
