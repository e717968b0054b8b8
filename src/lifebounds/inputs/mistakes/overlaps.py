"""Members that are entered twice, or lie along one another: each then carries only part of the load."""

from collections.abc import Iterator

import numpy as np

from lifebounds.arrays import IntArray
from lifebounds.errors import Fault
from lifebounds.inputs.mistakes.geometry import Geometry
from lifebounds.inputs.mistakes.proximity import points_on_segments


def overlapping_members(geometry: Geometry) -> Iterator[Fault]:
    """Each member that lies over shorter ones, or over earlier ones of its own length."""
    pairs, names = _candidates(geometry), geometry.member_ids
    covered: dict[int, list[int]] = {}
    for earlier, later in np.unique(np.sort(pairs[geometry.overlap(pairs)], axis=1), axis=0).tolist():
        if geometry.length[earlier] > geometry.length[later] + geometry.tolerance[later]:
            covered.setdefault(earlier, []).append(later)
        else:
            covered.setdefault(later, []).append(earlier)
    for member, others in sorted(covered.items()):
        listed = ", ".join(names[other] for other in others[:3]) + (", ..." if len(others) > 3 else "")
        yield Fault(
            f"Member {names[member]} lies over member{'s' * (len(others) > 1)} {listed}, so they share one load.",
            "Remove what is entered twice; if both are real, give one member with their combined section.",
            keys=("model", "members", names[member]),
        )


def _candidates(geometry: Geometry) -> IntArray:
    """Pairs of members of which the middle or an end of one touches the other."""
    middles = points_on_segments(geometry.segments.mean(axis=1), geometry.segments, geometry.tolerance)
    node, touched = geometry.nodes_on_members
    contact, ending = geometry.incidence[node].nonzero()
    return np.vstack([np.column_stack(middles), np.column_stack([touched[contact], ending])])
