"""Members so short that their two nodes were probably meant to be one."""

from collections.abc import Iterator

import numpy as np

from lifebounds.errors import Fault
from lifebounds.inputs.mistakes.geometry import Geometry

#: A sliver is under this many metres long, and under this share of a member that it joins.
_LONGEST = 0.005
_SHARE = 1e-3


def slivers(geometry: Geometry) -> Iterator[Fault]:
    """A rigid link may be of any length."""
    longest_at = np.zeros(len(geometry.node_ids))
    np.maximum.at(longest_at, geometry.ends, geometry.length[:, None])
    short = geometry.length < np.minimum(_LONGEST, _SHARE * longest_at[geometry.ends].max(axis=1))
    for member in np.flatnonzero(short & ~geometry.is_rigid).tolist():
        name, (start, end) = geometry.member_ids[member], (geometry.node_ids[node] for node in geometry.ends[member])
        yield Fault(
            f"Member {name} is only {1e3 * geometry.length[member]:.2g} mm long.",
            f"Merge nodes {start} and {end}; or, if it is an offset, make it 'type: rigid'.",
            keys=("model", "members", name),
        )
