"""One structure within the intervals, written as a case of its own with nothing uncertain."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from lifebounds.arrays import FloatArray
from lifebounds.inputs.case import Case
from lifebounds.inputs.ids import member_index
from lifebounds.inputs.schema.section import SectionSpec
from lifebounds.structure.parameters import Kind


def structure_at(case: Case, changes: Mapping[str, float], rayleigh: tuple[float, float]) -> dict[str, Any]:
    """The case, as a mapping, with each parameter at its relative change.

    `rayleigh` holds the nominal a0 and a1: they are written out, since other modes would give other constants.
    """
    data = case.to_dict()
    for key in ("uncertain", "sweep"):
        data.pop(key, None)
    model, structure = data["model"], case.structure.model

    def factors(kind: Kind, count: int = len(structure.member_ids)) -> FloatArray:
        found = np.ones(count)
        for parameter in case.parameters:
            if parameter.kind == kind:
                found[list(parameter.targets) or 0] = 1 + changes[parameter.name]
        return found

    masses = structure.masses * factors("mass", len(structure.node_ids))
    model["masses"] = {name: mass for name, mass in zip(structure.node_ids, masses.tolist(), strict=True) if mass}
    a0, a1 = (factors("damping", 1) * rayleigh).tolist()
    model["damping"] = {"rayleigh": {"a0": a0, "a1": a1}}
    for load in [data["load"]] if "load" in data else data["load_cases"].values():
        if (level := float(factors("load", 1)[0])) != 1:
            load["level"] = load.get("level", 1.0) * level

    strength = np.ones(len(structure.member_ids))
    index = member_index(case.spec.model)
    for detail in case.spec.fatigue.details:
        if detail.strength:
            strength[index.expand(detail.members)] = detail.strength
    kinds: tuple[Kind, ...] = ("E", "A", "I", "thickness", "scf", "strength")
    changed = np.column_stack([factors(kind) for kind in kinds])
    details = data["fatigue"].setdefault("details", [])
    for number in np.flatnonzero((changed != 1).any(axis=1)):
        name = structure.member_ids[number]
        member = model["members"][name]
        elasticity, area, inertia, wall, scf, stronger = changed[number].tolist()
        if elasticity != 1:
            material = model["materials"][member["material"]]
            _adopt(model["materials"], member, "material", name, material | {"E": material["E"] * elasticity})
        if (area, inertia, wall) != (1, 1, 1):
            section = _section(case.spec.model.sections[member["section"]], structure.dimension, area, inertia, wall)
            _adopt(model["sections"], member, "section", name, section)
        if (scf, stronger) != (1, 1):
            values = {
                "scf": float(case.details.scf[number]) * scf,
                "strength": float(strength[number]) * stronger,
            }
            details.append({"members": [name], **values})
    if not details:
        del data["fatigue"]["details"]
    return data


def _adopt(known: dict[str, Any], member: dict[str, Any], key: str, owner: str, entry: dict[str, Any]) -> None:
    """Give a member a material or section of its own, under a name that is free."""
    name = f"{member[key]} of {owner}"
    while name in known:
        name += "'"
    known[name], member[key] = entry, name


def _section(spec: SectionSpec, dimension: int, area: float, inertia: float, wall: float) -> dict[str, Any]:
    """The properties themselves. The size effect and the width in the wind stay nominal, as in the analysis."""
    nominal = spec.build()
    built = spec.model_copy(update={"thickness": nominal.thickness * wall}).build() if wall != 1 else nominal
    bending = {"I": built.iy, "W": built.wy}
    if dimension == 3:
        bending = {"Iy": built.iy, "Iz": built.iz, "Wy": built.wy, "Wz": built.wz}
    values = {
        "A": built.area * area,
        **{key: value * inertia for key, value in bending.items()},
        "J": built.j,
        "Asy": nominal.shear_y * built.area / nominal.area,
        "Asz": nominal.shear_z * built.area / nominal.area,
        "round": built.round,
        "thickness": nominal.thickness,
        "width": nominal.width,
    }
    return {key: value for key, value in values.items() if value}
