"""Sentences on a run that the terminal and the page both print."""

from lifebounds.report.words import figures, share, utilisation
from lifebounds.results.run import Member, RunResult, Scatter

#: Under this coefficient of variation, 95 % of all realisations lie within 5 % of the expected damage.
_TELLING_COV = 0.025
#: A Miner sum under which its scatter is of no interest.
_LEAST_SUM = 1e-6
SCATTER_LIMITS = "It leaves out the scatter of the fatigue strength, and that between stormy and calm years."


def telling_scatter(member: Member) -> Scatter | None:
    """The member's scatter, if it is large enough to matter."""
    scatter = member.scatter
    return scatter if scatter and scatter.cov >= _TELLING_COV and scatter.damage > _LEAST_SUM else None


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


def short_life(life_years: float) -> str:
    """A life of under a month in days or hours; otherwise empty."""
    days = 365.25 * life_years
    return "" if not 0 < days < 30 else f"{figures(days)} days" if days >= 1 else f"{figures(24 * days)} hours"
