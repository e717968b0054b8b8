"""What a checker must know of how the numbers came about, and what they do not cover."""

from collections.abc import Iterator

import numpy as np

from lifebounds.fatigue.details import SHEAR
from lifebounds.inputs.case import Case
from lifebounds.report.page.blocks import Block, Cells, Facts, Table, numeric
from lifebounds.report.subjects import Run
from lifebounds.report.words import counted, listing, number, percent
from lifebounds.results.run import Size, Solution

_FREQUENCIES = 6


def model_facts(size: Size) -> dict[str, str]:
    parts = (size.nodes, "node"), (size.members, "member"), (size.elements, "element"), (size.unknowns, "unknown")
    a0, a1 = size.rayleigh
    return {
        "Model": f"{', '.join(counted(*part) for part in parts)}; {number(size.mass_kg)} kg.",
        "Damping": f"Rayleigh, C = a0 M + a1 K, with a0 = {a0:.6g} 1/s and a1 = {a1:.6g} s.",
    }


def case_assumptions(run: Run) -> Iterator[Block]:
    result, fatigue = run.result, run.case.spec.fatigue
    facts = model_facts(result.size)
    facts["Damping"] += " The constants are fixed from the nominal model. There is no aerodynamic damping."
    frequencies = ", ".join(number(hz) for hz in result.frequencies_hz[:_FREQUENCIES])
    sheds = any(load.wind and load.wind.vortex for _, load in run.case.spec.loads.values())
    unshed = "" if sheds else "Vortex shedding and galloping. "
    facts |= {
        "Natural frequencies": f"{frequencies} Hz, of the nominal model." if frequencies else "None: it has no mass.",
        "Response": "Linear elastic, with small displacements.",
        "Load": f"Stationary and Gaussian, in {counted(result.solution.load_states, 'load state')}.",
        "Frequencies": (
            f"From 0 to {number(result.solution.max_hz)} Hz, on {result.solution.frequency_points:,} points. "
            "Nothing above that limit is counted."
        ),
        "Reduction": _reduction(result.solution),
        "Stress": (
            "Uniaxial nominal stress at the stress points: N/A in a truss member, and N/A ± M/W at the ends of each "
            "beam element. A member's damage is that of its worst point."
        ),
        "Damage": (
            f"Miner's rule, with the {result.solution.estimator} estimator. Life ends at a sum of "
            f"{fatigue.miner_sum:g}; a year has 365.25 days."
        ),
        "Partial factors": f"γFf = {fatigue.gamma_Ff:g} on stress and γMf = {fatigue.gamma_Mf:g} on strength.",
        "Mean stress": (
            "Corrected by Goodman's rule where it is tensile." if fatigue.goodman else "Not corrected for."
        ),
        "Not covered": (
            f"{unshed}Non-linear response; multiaxial stress, shear and torsion included; "
            "non-Gaussian loads; static strength and buckling."
        ),
    }
    if "enclosure" in result.methods:
        facts["Enclosure"] = "It holds for this finite-element model on its frequency grid, in ordinary floating point."
    yield Facts(facts)
    yield _details(run.case)


def _reduction(solution: Solution) -> str:
    if solution.reduction_error is None:
        return f"None: all {solution.modes:,} modes are kept."
    return (
        f"{counted(solution.modes, 'mode')} and the static residual. Where it was checked against direct solves, "
        f"the stress erred by at most {percent(solution.reduction_error)}."
    )


def _details(case: Case) -> Table:
    """Members that share a curve and its factors share a row."""
    details, ids = case.details, case.structure.model.member_ids
    groups: dict[tuple[float, ...], list[str]] = {}
    columns = np.stack([details.curve, details.scf, details.factor, details.ultimate], axis=3)
    columns[SHEAR, :, ~case.structure.model.shear_stress] = 0
    for member, name in enumerate(ids):
        for stress, (span, start, end) in enumerate(columns[:, :, member].tolist()):
            for values, label in ((span, name), (start, f"{name} (start)"), (end, f"{name} (end)")):
                if values[2] and (values is span or values != span) and not case.structure.model.is_rigid[member]:
                    groups.setdefault((stress, *values), []).append(label)
    rows = []
    for (kind, curve, scf, factor, ultimate), names in sorted(groups.items(), key=lambda group: group[0][0]):
        row: Cells = {
            "Members": ("all" if names == list(ids) else listing(names, 4)) + ", in shear" * (kind == SHEAR),
            "S-N curve, MPa": details.curves[int(curve)].name,
            "Stress concentration": numeric(scf),
            "Further factor on stress": numeric(factor),
        }
        rows.append(row | {"Ultimate strength, MPa": numeric(ultimate)} if details.uses_mean else row)
    caption = "Curves and nominal factors. The further factor is γFf · γMf · the size effect, over any strength factor."
    return Table("details", rows, caption)
