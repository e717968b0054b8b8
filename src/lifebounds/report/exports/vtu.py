"""The structure with its results as a VTU file, for ParaView."""

import math
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import meshio
import numpy as np

from lifebounds.arrays import FloatArray, IntArray
from lifebounds.report.subjects import Check, Run, standing
from lifebounds.results.run import Member
from lifebounds.structure.model import Model

#: Stands for an infinite life, which would leave ParaView without a colour scale.
_ENDLESS_YEARS = 1e30


def lives_vtu(run: Run) -> bytes:
    """One line for each member, in the model's order; a member that was not analysed has NaN."""
    model = run.case.structure.model
    found = {name: _values(member) for name, member in run.result.members.items()}
    on_cells = {
        key: np.array([found[name][key] if name in found else math.nan for name in model.member_ids])
        for key in found[run.result.governing]
        if key != "rms_shear_mpa" or model.shear_stress.any()
    }
    on_points = {"node": _numbers(model.node_ids), "supported": model.fixed.any(axis=1).astype(np.uint8)}
    return _vtu(model.coordinates, model.ends, on_points, _members(model) | on_cells)


def modes_vtu(check: Check) -> bytes:
    """One line for each element, and each mode's translations, the largest of which is 1."""
    elements = check.structure.elements
    modes = {
        f"mode_{number:02}": shape / (np.linalg.norm(shape, axis=1).max() or 1.0)
        for number, shape in enumerate(check.shapes[:, :, :3], 1)
    }
    model = check.structure.model
    on_cells = {key: values[elements.member] for key, values in _members(model).items()}
    on_cells["width_m"] = model.values_at("width", elements.member[:, None], elements.stations)
    return _vtu(elements.coordinates, elements.nodes, modes, on_cells)


def _members(model: Model) -> dict[str, Any]:
    """Each member's number, whether it is a rigid link, and its outside width at its start and its end."""
    return {
        "member": _numbers(model.member_ids),
        "rigid": model.is_rigid.astype(np.uint8),
        "width_m": model.values_at("width", np.arange(len(model.ends))[:, None], np.arange(2.0)),
    }


def _values(member: Member) -> dict[str, float]:
    bounds = standing(member)
    values = {
        "life_years_low": min(bounds.life_years[0], _ENDLESS_YEARS),
        "life_years_high": min(bounds.life_years[1], _ENDLESS_YEARS),
        "life_years": min(member.life_years, _ENDLESS_YEARS),
        "damage_rate_low": bounds.damage_rate[0],
        "damage_rate_high": bounds.damage_rate[1],
        "damage_rate": member.damage_rate,
        "rms_mpa": member.rms,
        "rms_shear_mpa": member.shear.rms if member.shear else math.nan,
        "screened": float(bounds.nature == "screened"),
    }
    return values if member.utilisation is None else values | {"utilisation": member.utilisation}


def _numbers(ids: Sequence[str]) -> IntArray:
    """VTU holds no names: the ids if they are all whole numbers, or else their places in the model, from 1."""
    whole = all(name.isdecimal() and len(name) < 10 and name == str(int(name)) for name in ids)
    return np.array([int(name) for name in ids]) if whole else np.arange(1, len(ids) + 1)


def _vtu(points: FloatArray, lines: IntArray, on_points: dict[str, Any], on_cells: dict[str, Any]) -> bytes:
    mesh = meshio.Mesh(points, [("line", lines)], on_points, {key: [values] for key, values in on_cells.items()})
    with TemporaryDirectory() as folder:
        path = Path(folder, "structure.vtu")
        mesh.write(path)
        return path.read_bytes()
