"""Where on a structure the loads of a case act."""

from dataclasses import dataclass, field

import numpy as np

from lifebounds.arrays import FloatArray
from lifebounds.errors import Fault, Keys
from lifebounds.inputs.ids import Index
from lifebounds.structure.assembly import Structure


@dataclass(frozen=True)
class Placing:
    """A structure with its ids, and the warnings that placing loads on it has given."""

    structure: Structure
    nodes: Index
    members: Index
    warnings: list[Fault] = field(default_factory=list)

    @property
    def node_count(self) -> int:
        """With the nodes inside divided members."""
        return len(self.structure.elements.coordinates)

    def lump(self, per_element: FloatArray) -> FloatArray:
        """Half of each element's amount on each of its nodes."""
        return np.bincount(self.structure.elements.nodes.ravel(), per_element.repeat(2), self.node_count) / 2

    def warn_undivided(self, members: list[int], keys: Keys) -> None:
        model = self.structure.model
        if whole := [member for member in members if model.is_beam[member] and model.divisions[member] == 1]:
            message = (
                f"The load along {len(whole)} undivided beam(s), such as {model.member_ids[whole[0]]}, goes to "
                "their ends, so it does not bend them between their nodes."
            )
            self.warnings.append(Fault(message, "Give long ones `divisions`.", keys=keys))
