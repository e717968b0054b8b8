"""The working behind a governing member's life: loads, modes, section forces, stress, cycles and damage."""

from lifebounds.results.base import SECONDS_PER_YEAR, life_years
from lifebounds.results.hand_check import HandCheck
from lifebounds.studies.cases.hand_check.damage import stress_working
from lifebounds.studies.cases.hand_check.loads import load_levels
from lifebounds.studies.cases.hand_check.modes import mode_levels
from lifebounds.studies.cases.hand_check.section import cross_section, section_forces
from lifebounds.studies.cases.worst_point import WorstPoint


def hand_check(worst: WorstPoint) -> HandCheck:
    case = worst.analysis.case
    miner_sum = case.spec.fatigue.miner_sum
    return HandCheck(
        method=worst.method,
        point=case.structure.points.describe(worst.point),
        section=cross_section(worst),
        leading_state=worst.state_label,
        loads=tuple(load_levels(worst)),
        modes=mode_levels(worst),
        stresses=tuple(stress_working(worst, stress, section_forces(worst, stress)) for stress in worst.stresses),
        damage_per_year=worst.total * SECONDS_PER_YEAR,
        miner_sum=miner_sum,
        life_years=life_years(worst.total, miner_sum),
    )
