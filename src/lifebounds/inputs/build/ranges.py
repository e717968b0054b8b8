"""From the validated `ranges` of a case to forces and counts."""

import math

import numpy as np

from lifebounds.arrays import FloatArray
from lifebounds.dynamics.ranges import RangeLoad
from lifebounds.errors import Keys, bad_entry
from lifebounds.fatigue.details import Details
from lifebounds.inputs.build.placing import Pattern, Placing
from lifebounds.inputs.ids import member_index, node_index
from lifebounds.inputs.schema.case import CaseSpec
from lifebounds.inputs.schema.ranges import RangeSpec
from lifebounds.results.base import SECONDS_PER_YEAR
from lifebounds.structure.assembly import Structure
from lifebounds.structure.model import DIRECTIONS


def build_ranges(spec: CaseSpec, structure: Structure, details: Details) -> list[RangeLoad]:
    """`cycles_per_year` counts a year of its own load case, which lasts only its share of the life."""
    placing, found = Placing(structure, node_index(spec.model), member_index(spec.model)), list[RangeLoad]()
    for case, (share, load) in spec.loads.items():
        for number, entry in enumerate(load.ranges):
            keys: Keys = ("load_cases", case, "ranges", number) if case else ("load", "ranges", number)
            nodal, held = _forces(entry, placing)
            if not ((structure.freedoms.T @ nodal).any() or held.any()):
                raise bad_entry(
                    keys, "These forces act on nothing that can move.", "Check their places and directions."
                )
            if entry.cycles_per_year is None:
                _require_limits(details, keys)
            per_second = entry.cycles_per_year and share * entry.cycles_per_year / SECONDS_PER_YEAR
            name = entry.name or f"range {len(found) + 1}"
            found.append(RangeLoad(name, case, load.level * nodal, load.level * held, per_second))
    return found


def _forces(entry: RangeSpec, placing: Placing) -> tuple[FloatArray, FloatArray]:
    """The forces at the nodes, and the section forces of line loads between held nodes."""
    patterns = []
    for each in entry.forces:
        direction = DIRECTIONS.index(each.direction)
        if each.node is None:
            patterns.append(placing.line_load(placing.members.expand(each.members), direction))
        else:
            unit = np.zeros((placing.node_count, 6))
            unit[placing.nodes.expand([each.node]), direction] = 1.0
            patterns.append(placing.nodal_load(unit))
    joined, sizes = Pattern.joined(patterns), np.array([each.size for each in entry.forces])
    return joined.nodal @ sizes, joined.fixed_end @ sizes


def _require_limits(details: Details, keys: Keys) -> None:
    if math.isinf(details.allowed_rate):
        message = "A range without 'cycles_per_year' passes or fails, and the case has no design check."
        raise bad_entry(keys, message, "Give 'fatigue' a 'design_life', or give the range its cycles.")
    for curve in (details.curves[number] for number in np.unique(details.curve[details.factor > 0])):
        if curve.constant_amplitude_limit is None:
            message = f"A range without 'cycles_per_year' must stay under a limit, and '{curve.name}' has none."
            raise bad_entry(keys, message, "Give the curve a 'constant_amplitude_limit', or the range its cycles.")
