"""From the `uncertain` entries of a case to parameters."""

from collections.abc import Iterator
from typing import cast

import numpy as np

from lifebounds.arrays import FloatArray
from lifebounds.errors import Fault, InputError
from lifebounds.fatigue.details import Details
from lifebounds.formats.units import quantity
from lifebounds.inputs.ids import member_index, node_index
from lifebounds.inputs.schema.case import CaseSpec, UncertainSpec
from lifebounds.structure.model import Model
from lifebounds.structure.parameters import Kind, Parameter

_UNITS = {"A": "m2", "E": "Pa", "I": "m4", "thickness": "m", "mass": "kg"}


def build_parameters(spec: CaseSpec, model: Model, details: Details) -> tuple[Parameter, ...]:
    nodes, members = node_index(spec.model), member_index(spec.model)
    parameters: dict[str, Parameter] = {}
    taken: set[tuple[str, int]] = set()
    faults = []
    for number, entry in enumerate(spec.uncertain):
        targets = nodes.expand(entry.nodes) + members.expand(entry.members)
        try:
            for parameter in _parameters(entry, targets, model, details):
                claims = {(parameter.kind, target) for target in parameter.targets}
                if claims & taken or parameter.name in parameters:
                    raise ValueError(f"{parameter.name} overlaps an earlier entry. Give each property one interval.")
                taken |= claims
                parameters[parameter.name] = parameter
        except ValueError as error:
            faults.append(Fault(str(error), keys=("uncertain", number)))
    if faults:
        raise InputError(*faults)
    return tuple(parameters.values())


def _check_walls(parameter: Parameter, model: Model) -> None:
    """A ValueError if a wall thickness at its upper limit would fill its tube."""
    if parameter.kind == "thickness":
        for section in (model.sections[member] for member in parameter.targets):
            if 2 * section.thickness * (1 + parameter.high) >= section.diameter:
                raise ValueError(f"At its upper limit {parameter.name} fills the tube. Narrow the interval.")


def _parameters(entry: UncertainSpec, targets: list[int], model: Model, details: Details) -> Iterator[Parameter]:
    kind = cast(Kind, entry.property)
    ids = model.node_ids if kind == "mass" else model.member_ids
    nominal = _nominal(kind, model, details)
    if lacking := [target for target in targets if not nominal[target]]:
        what = {"mass": "entry under 'masses'", "I": "bending stiffness"}.get(kind, "tube section")
        raise ValueError(f"'{ids[lacking[0]]}' has no {what}. Leave it out of this entry.")
    if kind in ("damping", "load"):
        yield Parameter(kind, kind, (), *_limits(entry, nominal))
        return
    label = entry.name or "+".join(entry.members + entry.nodes)
    sets = [(label, targets)] if entry.together else [(ids[target], [target]) for target in targets]
    for name, chosen in sets:
        parameter = Parameter(f"{kind}:{name}", kind, tuple(chosen), *_limits(entry, nominal[chosen]))
        _check_walls(parameter, model)
        yield parameter


def _nominal(kind: Kind, model: Model, details: Details) -> FloatArray:
    """The nominal value at each possible target: zero where it has no such property, NaN where no one value."""
    match kind:
        case "A":
            return model.section_values("area")
        case "E":
            return model.material_values("elasticity")
        case "I":
            about_y, about_z = model.section_values("iy"), model.section_values("iz")
            return np.where(model.is_beam, np.where((about_y == about_z) | (model.dimension == 2), about_y, np.nan), 0)
        case "thickness":
            return model.section_values("thickness") * (model.section_values("diameter") > 0)
        case "mass":
            return model.masses
        case "line_mass":
            return model.line_mass
        case "spring":
            return model.springs.max(axis=1)
        case "scf":
            return details.scf
        case "damping":
            return np.array([model.damping.stated])
        case "load" | "strength":
            return np.ones(len(model.member_ids))


def _limits(entry: UncertainSpec, nominal: FloatArray) -> tuple[float, float]:
    if entry.deviation is not None:
        return entry.deviation
    assert entry.range is not None
    if not np.all(nominal == nominal[0]):
        raise ValueError("There is no single nominal value for this 'range' to hold. Give a 'deviation'.")
    low, high = (quantity(end, _UNITS.get(entry.property, "1")) / nominal[0] - 1 for end in entry.range)
    if not -0.99 <= low <= 1e-9 or not -1e-9 <= high <= 9:
        raise ValueError(
            f"The 'range' must hold the nominal value, {nominal[0]:g}, and stay within 0.01 and 10 times it. "
            "Check its order and its unit."
        )
    return min(float(low), 0.0), max(float(high), 0.0)
