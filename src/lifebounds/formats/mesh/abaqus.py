"""Abaqus's nodes, trusses, beams and sets, flat or in parts and instances."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from lifebounds import limits
from lifebounds.arrays import FloatArray
from lifebounds.formats.mesh.abaqus_instances import Instance, find_instances
from lifebounds.formats.mesh.abaqus_keywords import Keyword, read_keywords
from lifebounds.formats.mesh.builder import Mesh, MeshBuilder
from lifebounds.formats.mesh.source import Place

_MOST_SET_ENTRIES = 5 * limits.MESH_RECORDS
_TWO_NODES = re.compile(r"(B[23][13]|PIPE[23]1|T[23]D2|ELBOW31)[A-Z]*|FRAME[23]D")
_THREE_NODES = re.compile(r"(B[23]2|PIPE[23]2|T[23]D3)[A-Z]*|ELBOW32")
#: Keywords that make or move nodes and elements, so that to skip one would change the structure.
_GENERATORS = ("NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY", "IMPORT", "IMPERFECTION")
_USED = re.compile(r"NODE|ELEMENT|NSET|ELSET|PART|INSTANCE|ASSEMBLY|END.*|SYSTEM|HEADING|PREPRINT")
#: What the unread keywords and element types are, by a pattern for their names.
_KINDS = {
    "masses": r"MASS|ROTARYI.*|NONSTRUCTURALMASS",
    "rigid elements and ties": r"RIGIDBODY|MPC|TIE|.*COUPLING|EQUATION|RB?[23]D\d|CONN.*",
    "springs and dampers": r"(SPRING|DASHPOT).*",
    "sections": r".*SECTION",
    "materials": r"MATERIAL|ELASTIC|DENSITY",
    "supports": r"BOUNDARY",
    "loads": r"[CD]S?LOAD",
    "end releases": r"RELEASE",
    "orientations": r"ORIENTATION|NORMAL|TRANSFORM",
    "offsets": r"CENTROID|SHEARCENTER|BEAMSECTIONOFFSET",
}


class _Id(NamedTuple):
    instance: str
    number: int


def read_abaqus(path: Path) -> Mesh:
    """Where instances share numbers, or names of sets, the instance's name goes in front: `Leg-2.7`."""
    keywords, builder = read_keywords(path), MeshBuilder(path)
    for keyword in keywords:
        _refuse_generators(keyword)
        if not _USED.fullmatch(keyword.name):
            builder.ignore(_kind(keyword.name, "other keywords"), keyword.title[:40])
    # An overflow shows later, as a coordinate that is not finite.
    with np.errstate(all="ignore"):
        _Model(find_instances(keywords, builder), builder).hand_over()
    return builder.mesh()


def _refuse_generators(keyword: Keyword) -> None:
    local = keyword.name == "NODE" and keyword.options.get("SYSTEM", "R").upper() != "R"
    if local or keyword.name in _GENERATORS or (keyword.name == "SYSTEM" and keyword.lines):
        message = f"{keyword.title}{' with SYSTEM' * local} makes or moves nodes or elements, and is not read."
        raise keyword.place.error(message, "List every node in global coordinates, and every element.")


def _kind(name: str, otherwise: str) -> str:
    return next((kind for kind, pattern in _KINDS.items() if re.fullmatch(pattern, name)), otherwise)


class _Model:
    def __init__(self, instances: list[Instance], builder: MeshBuilder) -> None:
        self.builder = builder
        self.spellings = {instance.name.upper(): instance.name for instance in instances}
        self.nodes: list[tuple[_Id, FloatArray, Place]] = []
        self.elements: list[tuple[_Id, list[_Id], Place]] = []
        #: For NSET and for ELSET, by instance and upper-case name: the name as first typed, and the ids.
        self.sets: dict[str, dict[tuple[str, str], tuple[str, dict[_Id, None]]]] = {"NSET": {}, "ELSET": {}}
        #: For each kind of set and each instance, the numbers that exist, an element's with its ends.
        self.defined: defaultdict[tuple[str, str], dict[int, list[_Id]]] = defaultdict(dict)
        self.work = 0
        for instance in instances:
            for keyword in instance.keywords:
                if keyword.name == "NODE":
                    self._add_to_set("NSET", instance, keyword, self._read_nodes(instance, keyword))
                elif keyword.name == "ELEMENT":
                    self._add_to_set("ELSET", instance, keyword, self._read_elements(instance, keyword))
            for keyword in instance.keywords:
                if keyword.name in self.sets:
                    self._add_to_set(keyword.name, instance, keyword, self._read_set(instance, keyword))

    def hand_over(self) -> None:
        """Gives the builder the line elements, their nodes and their sets, under their final names."""
        used = {node for _, nodes, _ in self.elements for node in nodes}
        members = {element for element, _, _ in self.elements}
        shared = any(len({i.number for i in ids}) < len(ids) for ids in (used, members))

        def label(i: _Id) -> str:
            return f"{i.instance}.{i.number}" if shared and i.instance else str(i.number)

        for node, point, place in self.nodes:
            if node in used:
                self.builder.add_node(label(node), point, place)
        self.builder.ignore("unconnected nodes", count=len({node for node, _, _ in self.nodes} - used))
        for element, nodes, place in self.elements:
            self.builder.add_member(label(element), [label(node) for node in nodes], place)
        for kind, kept, sets in (
            ("NSET", used, self.builder.node_sets),
            ("ELSET", members, self.builder.groups),
        ):
            owners = Counter(name for _, name in self.sets[kind])
            for (instance, name), (typed, ids) in self.sets[kind].items():
                title = f"{instance}.{typed}" if instance and owners[name] > 1 else typed
                sets[title] = [label(i) for i in ids if i in kept]

    def _read_nodes(self, instance: Instance, keyword: Keyword) -> Iterator[_Id]:
        for place, cells in keyword.rows():
            if len(cells) > 4 and "." not in "".join(cells):
                raise place.error("These coordinates seem to have decimal commas.", "Use decimal points.")
            node = _Id(instance.name, place.integer(cells[0]))
            point = [place.real(cell) for cell in [*cells[1:], "", "", ""][:3]]
            self.nodes.append((node, instance.rotation @ point + instance.shift, place))
            self.defined["NSET", instance.name][node.number] = []
            yield node

    def _read_elements(self, instance: Instance, keyword: Keyword) -> Iterator[_Id]:
        kind = keyword.option("TYPE").upper()
        count = 2 if _TWO_NODES.fullmatch(kind) else 3 if _THREE_NODES.fullmatch(kind) else 0
        if not count:
            # A line that ends in a comma runs on.
            total = sum(not line.endswith(",") for _, line in keyword.lines) or len(keyword.lines)
            self.builder.ignore(_kind(kind, "elements that are not lines"), kind[:40], total)
            return
        for place, cells in keyword.rows():
            most = count + 1 + (not kind.startswith("T"))
            if not count < len(cells) <= most:
                message = f"A {kind} element has {count} nodes, but this line gives {len(cells) - 1}."
                raise place.error(message, "Check the line and the element type.")
            element = _Id(instance.name, place.integer(cells[0]))
            start, *middle, end = (self._id(instance.name, cell, place) for cell in cells[1 : count + 1])
            self.builder.ignore("orientations", "by a node", len(cells) > count + 1)
            self.elements.append((element, [start, end, *middle], place))
            self.defined["ELSET", instance.name][element.number] = [start, end]
            yield element

    def _read_set(self, instance: Instance, keyword: Keyword) -> Iterator[_Id]:
        kind, owner = keyword.name, instance.name
        if "INSTANCE" in keyword.options:
            owner = self.spellings.get(keyword.option("INSTANCE").upper(), "")
            if not owner:
                raise keyword.place.error("This set's instance is not defined.", "Correct its name.")
        if kind == "NSET" and "ELSET" in keyword.options:
            for element in self._named("ELSET", owner, keyword.option("ELSET"), keyword.place):
                yield from self.defined["ELSET", element.instance].get(element.number, [])
        for place, cells in keyword.rows():
            if "GENERATE" in keyword.options:
                yield from self._generated(kind, owner, cells, place)
                continue
            for cell in filter(None, cells):
                if self._qualified(owner, cell)[1].isdigit():
                    yield self._id(owner, cell, place)
                else:
                    yield from self._named(kind, owner, cell, place)

    def _generated(self, kind: str, owner: str, cells: list[str], place: Place) -> list[_Id]:
        first, last, step = map(place.integer, [*cells, "1", "1"][:3])
        if len(cells) not in (2, 3) or step < 1 or last < first:
            raise place.error("This is not a range.", "Give the first number, the last, and a positive step.")
        numbers, defined = range(first, last + 1, step), self.defined[kind, owner]
        self._count(min(len(numbers), len(defined)), place)
        return [_Id(owner, n) for n in min(numbers, defined, key=len) if n in numbers]

    def _named(self, kind: str, owner: str, text: str, place: Place) -> list[_Id]:
        owner, name = self._qualified(owner, text)
        if (owner, name.upper()) not in self.sets[kind]:
            raise place.error(f"The set '{text:.80}' is not defined above.", "Define it first, or correct the name.")
        ids = list(self.sets[kind][owner, name.upper()][1])
        self._count(len(ids), place)
        return ids

    def _id(self, owner: str, text: str, place: Place) -> _Id:
        owner, number = self._qualified(owner, text)
        return _Id(owner, place.integer(number))

    def _qualified(self, owner: str, text: str) -> tuple[str, str]:
        """Splits `Instance.name`; a plain name belongs to `owner`."""
        prefix, _, name = text.replace('"', "").rpartition(".")
        if prefix and prefix.upper() in self.spellings:
            return self.spellings[prefix.upper()], name
        return owner, text.strip('"')

    def _add_to_set(self, kind: str, instance: Instance, keyword: Keyword, ids: Iterable[_Id]) -> None:
        entries = dict.fromkeys(ids)
        if name := keyword.option(kind) if keyword.name == kind else keyword.options.get(kind):
            self.sets[kind].setdefault((instance.name, name.upper()), (name, {}))[1].update(entries)

    def _count(self, entries: int, place: Place) -> None:
        self.work += entries
        if self.work > _MOST_SET_ENTRIES:
            raise place.error(
                f"The sets have over {_MOST_SET_ENTRIES:,} entries.", "Remove the sets that are not needed."
            )
