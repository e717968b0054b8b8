"""Springs on freedoms that a support holds. The support wins, and the structure is stiffer than was meant."""

from collections.abc import Iterator

import numpy as np

from lifebounds.errors import Fault
from lifebounds.inputs.ids import ALL, node_index
from lifebounds.inputs.schema.model import ModelSpec
from lifebounds.structure.assembly import Structure
from lifebounds.structure.model import DIRECTIONS


def idle_springs(spec: ModelSpec, structure: Structure) -> Iterator[Fault]:
    """Springs under `all` are a bedding, and may include some held nodes."""
    if not spec.springs:
        return
    index, names = node_index(spec), list(spec.nodes)
    held = (abs(structure.freedoms).sum(axis=1) < 1e-12).reshape(-1, 6)
    for name, spring in spec.springs.items():
        nodes = index.expand([name])
        idle = held[nodes] & [bool(getattr(spring, direction)) for direction in DIRECTIONS]
        if name == ALL:
            idle &= idle.all(axis=0)
        if idle.any():
            first = int(np.argmax(idle.any(axis=1)))
            directions = ", ".join(np.array(DIRECTIONS)[idle[first]])
            yield Fault(
                f"A support holds node {names[nodes[first]]} in {directions}, so a spring there does nothing.",
                "Under 'supports', list only the directions that have no spring.",
                keys=("model", "springs", name),
            )
