"""From the ids and group names in a file to the numbers of nodes and members."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from lifebounds.inputs.schema.model import ModelSpec

ALL = "all"


@dataclass(frozen=True)
class Index:
    """The ids of the nodes, or of the members, and their groups."""

    numbers: Mapping[str, int]
    groups: Mapping[str, Iterable[str]]

    def expand(self, names: Iterable[str]) -> list[int]:
        """The numbers that ids, group names and `all` stand for, each once."""
        found: list[int] = []
        for name in names:
            if name in self.numbers:
                found.append(self.numbers[name])
            else:
                found += (self.numbers[each] for each in self.groups.get(name, self.numbers))
        return list(dict.fromkeys(found))

    @property
    def names(self) -> list[str]:
        return [*self.numbers, *self.groups, ALL]


def node_index(model: ModelSpec) -> Index:
    return Index({name: number for number, name in enumerate(model.nodes)}, model.node_groups)


def member_index(model: ModelSpec) -> Index:
    return Index({name: number for number, name in enumerate(model.members)}, model.groups)
