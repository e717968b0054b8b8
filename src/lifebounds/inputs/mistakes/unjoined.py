"""Ends and supports that touch a member without being joined to it. Only a shared node joins."""

from collections.abc import Iterator

import numpy as np

from lifebounds.arrays import BoolArray, IntArray
from lifebounds.errors import Fault
from lifebounds.inputs.mistakes.geometry import ALIGNED, Geometry


def unjoined_nodes(geometry: Geometry) -> Iterator[Fault]:
    """Nodes that lie on another node, or on a member's span. Members may cross, as braces do."""
    node, member = geometry.nodes_on_members
    distances = np.linalg.norm(geometry.segments[member] - geometry.coordinates[node, None], axis=2)
    near_end, gap = geometry.ends[member, distances.argmin(axis=1)], distances.min(axis=1)
    at_end = gap <= geometry.tolerance[member]

    tied = (geometry.joint[geometry.ends[member]] == geometry.joint[node, None]).any(axis=1)
    runs_through = _runs_through(geometry)
    crossing = runs_through[node] & (runs_through[near_end] | ~at_end)
    # An overlap is reported as such.
    reported = ~tied & ~crossing & (at_end | ~_overlapping(geometry, node, member))

    nodes, members = geometry.node_ids, geometry.member_ids
    twins = {
        (min(one, other), max(one, other)): apart
        for one, other, apart in zip(*(each[reported & at_end].tolist() for each in (node, near_end, gap)), strict=True)
    }
    for (one, other), apart in sorted(twins.items()):
        where = "coincide" if apart < 1e-6 else f"are only {1e3 * apart:.2g} mm apart"
        message = f"Nodes {nodes[one]} and {nodes[other]} {where}, but are not joined."
        yield Fault(message, "If they are one point, use one id.", keys=("model", "nodes", nodes[other]))
    for one, span in zip(node[reported & ~at_end].tolist(), member[reported & ~at_end].tolist(), strict=True):
        if geometry.degree[one]:
            what = f"Member {members[_a_member_at(geometry, one)]} ends at node {nodes[one]}, which lies"
        else:
            what = f"Node {nodes[one]}{', with its support,' if geometry.supported[one] else ''} lies"
        message = f"{what} on member {members[span]} but is not joined to it."
        yield Fault(message, f"Split member {members[span]} at that node.", keys=("model", "nodes", nodes[one]))


def unused_nodes(geometry: Geometry) -> Iterator[Fault]:
    """Nodes that no member uses or touches. Each has a support, or the structure would be a mechanism."""
    for node in np.setdiff1d(np.flatnonzero(geometry.degree == 0), geometry.nodes_on_members[0]).tolist():
        message = f"No member uses node {geometry.node_ids[node]}, so its support holds nothing."
        yield Fault(message, "Join a member to it, or remove it.", keys=("model", "nodes", geometry.node_ids[node]))


def _a_member_at(geometry: Geometry, node: int) -> int:
    return int(geometry.incidence.indices[geometry.incidence.indptr[node]])


def _runs_through(geometry: Geometry) -> BoolArray:
    """Whether each node only divides a straight, unsupported line of members."""
    direction = np.diff(geometry.segments, axis=1)[:, 0] / np.maximum(geometry.length, 1e-300)[:, None]
    leaving = np.zeros_like(geometry.coordinates)
    np.add.at(leaving, geometry.ends, np.stack([direction, -direction], axis=1))
    return (geometry.degree == 2) & (np.linalg.norm(leaving, axis=1) < ALIGNED) & ~geometry.supported


def _overlapping(geometry: Geometry, node: IntArray, member: IntArray) -> BoolArray:
    """For each node on a member, whether some member leaves that node along it."""
    contact, leaving = geometry.incidence[node].nonzero()
    along = geometry.overlap(np.column_stack([member[contact], leaving]))
    return np.bincount(contact[along], minlength=len(node)) > 0
