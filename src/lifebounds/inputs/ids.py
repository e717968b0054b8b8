"""From the ids and group names in a file to the numbers of nodes and members."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TypeVar

from lifebounds.errors import Keys, bad_entry
from lifebounds.inputs.schema.model import ModelSpec

ALL = "all"
T = TypeVar("T")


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

    def most_specific(self, entries: Mapping[str, T], keys: Keys) -> dict[int, T]:
        """The entry for each number: a group overrides `all` and any group that holds it, in whatever order."""
        sets = {name: set(self.expand([name])) for name in entries}
        chosen: dict[int, str] = {}
        for name in sorted(sets, key=lambda name: (name != ALL, -len(sets[name]))):
            for rival in {chosen[number] for number in sets[name] & chosen.keys()} - {ALL}:
                if not sets[name] < sets[rival] and entries[name] != entries[rival]:
                    message = f"'{name}' and '{rival}' share members, and neither lies within the other."
                    raise bad_entry((*keys, name), message, "Give the members that they share to one of them.")
            chosen |= dict.fromkeys(sets[name], name)
        return {number: entries[name] for number, name in chosen.items()}

    @property
    def names(self) -> list[str]:
        return [*self.numbers, *self.groups, ALL]


def node_index(model: ModelSpec) -> Index:
    return Index({name: number for number, name in enumerate(model.nodes)}, model.node_groups)


def member_index(model: ModelSpec) -> Index:
    return Index({name: number for number, name in enumerate(model.members)}, model.groups)
