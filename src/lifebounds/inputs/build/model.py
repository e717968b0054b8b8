"""From a validated model file to an assembled structure that stands."""

from collections.abc import Iterator

import numpy as np

from lifebounds import limits
from lifebounds.errors import Fault, InputError, bad_entry
from lifebounds.inputs.ids import node_index
from lifebounds.inputs.schema.model import MemberSpec, ModelSpec
from lifebounds.structure.assembly import Structure, assemble
from lifebounds.structure.elements import PARALLEL
from lifebounds.structure.model import DIRECTIONS, Material, Model
from lifebounds.structure.stability import loose_freedom


def build_structure(spec: ModelSpec) -> Structure:
    """Assemble the model; an InputError if it is unsound or a mechanism."""
    if not (spec.nodes and spec.members):
        raise bad_entry(("model",), "The model has no nodes or no members.", "Give 'nodes' and 'members', or a 'mesh'.")
    if (count := sum(member.divisions for member in spec.members.values())) > limits.ELEMENTS:
        raise bad_entry(
            ("model", "members"),
            f"The model has {count:,} elements, and the limit is {limits.ELEMENTS:,}.",
            "Use fewer members or `divisions`.",
        )
    model = _model(spec)
    if faults := [*_unsound_names(spec), *_unsound_members(spec, model)]:
        raise InputError(*faults)
    structure = assemble(model)
    if not structure.size:
        raise bad_entry(("model", "supports"), "Every node is held, so nothing can move.", "Free a node.")
    if loose := loose_freedom(structure):
        raise _mechanism(structure, *loose)
    return structure


def _model(spec: ModelSpec) -> Model:
    nodes, members = node_index(spec), list(spec.members.values())
    coordinates = np.zeros((len(spec.nodes), 3))
    coordinates[:, : spec.dimension] = list(spec.nodes.values())
    fixed, springs, masses = (
        np.zeros((len(coordinates), 6), bool),
        np.zeros((len(coordinates), 6)),
        0 * coordinates[:, 0],
    )
    for name, directions in spec.supports.items():
        fixed[nodes.expand([name])] |= np.isin(DIRECTIONS, directions)
    for name, spring in spec.springs.items():
        springs[nodes.expand([name])] += [getattr(spring, each) for each in DIRECTIONS]
    for name, mass in spec.masses.items():
        masses[nodes.expand([name])] += mass

    sections = {name: section.build() for name, section in spec.sections.items()}
    materials = {name: Material(each.E, each.density, each.poisson) for name, each in spec.materials.items()}
    return Model(
        dimension=spec.dimension,
        node_ids=tuple(spec.nodes),
        coordinates=coordinates,
        fixed=fixed,
        springs=springs,
        masses=masses,
        member_ids=tuple(spec.members),
        ends=np.array([[nodes.numbers[name] for name in member.nodes] for member in members]),
        sections=tuple(sections[member.section] for member in members),
        materials=tuple(materials[member.material] for member in members),
        is_beam=np.array([member.type == "beam" for member in members]),
        timoshenko=np.array([member.shear for member in members]),
        divisions=np.array([member.divisions for member in members]),
        up=np.array([member.up or (0.0, 0.0, 0.0) for member in members]),
        releases=np.array([_releases(member, spec.dimension) for member in members]),
        lumped=spec.mass_matrix == "lumped",
        damping=spec.damping.build(),
    )


def _releases(member: MemberSpec, dimension: int) -> list[list[bool]]:
    # A plane beam bends about its local y, which the file calls rz.
    names = ("", "rz", "") if dimension == 2 else DIRECTIONS[3:]
    ends = (member.releases.start, member.releases.end) if member.releases else ((), ())
    return [[name in released for name in names] for released in ends]


def _unsound_names(spec: ModelSpec) -> Iterator[Fault]:
    for key, ids in (("groups", spec.members), ("node_groups", spec.nodes)):
        for name in getattr(spec, key):
            if name in ids:
                yield Fault(
                    "This group has the name of one of its kind's ids.",
                    "Rename it.",
                    keys=("model", key, name),
                )
    if spec.assign:
        yield Fault("There is no 'mesh' to assign to.", "Add one, or remove this.", keys=("model", "assign"))


def _unsound_members(spec: ModelSpec, model: Model) -> Iterator[Fault]:
    span = np.diff(model.coordinates[model.ends], axis=1)[:, 0]
    length = np.linalg.norm(span, axis=1)
    for number in np.flatnonzero(length <= 1e-9 * length.max()).tolist():
        keys = "model", "members", model.member_ids[number]
        yield Fault("The member has no length.", "Give it two nodes that lie apart.", keys=keys)

    askew = np.linalg.norm(np.cross(model.up, span), axis=1) > PARALLEL * length * np.linalg.norm(model.up, axis=1)
    for number, (name, member) in enumerate(spec.members.items()):
        if member.up and (spec.dimension == 2 or not askew[number]):
            mend = "A 2D model needs none." if spec.dimension == 2 else "Give a vector across the member."
            yield Fault("This 'up' sets no direction.", mend, keys=("model", "members", name, "up"))

    needed = (
        {"I": "iy", "W": "wy"} if spec.dimension == 2 else {key: key.lower() for key in ("Iy", "Iz", "J", "Wy", "Wz")}
    )
    for name in dict.fromkeys(member.section for member in spec.members.values() if member.type == "beam"):
        section = spec.sections[name].build()
        if missing := [key for key, field in needed.items() if not getattr(section, field)]:
            message = f"A beam uses this section, which lacks {', '.join(missing)}."
            yield Fault(message, "Add what is missing, or give a 'shape'.", keys=("model", "sections", name))


def _mechanism(structure: Structure, node: int, direction: int) -> InputError:
    model = structure.model
    if node < len(model.node_ids):
        keys, what = ("model", "nodes", model.node_ids[node]), f"node {model.node_ids[node]}"
    else:
        name = model.member_ids[structure.elements.member[np.argmax((structure.elements.nodes == node).any(axis=1))]]
        keys, what = ("model", "members", name), f"the inside of member {name}"
    length = np.bincount(structure.elements.member, structure.elements.length)
    if not (model.fixed.any() or model.springs.any()):
        mend = "The model has no 'supports': add them."
    elif node not in structure.elements.nodes:
        mend = "No member reaches that node: join it, or remove it."
    elif length.min() < 1e-4 * length.max():
        shortest = f"member {model.member_ids[length.argmin()]}, only {length.min():.2g} m long,"
        mend = f"Or else {shortest} is too stiff to compute with: merge its two nodes."
    elif direction > 2:
        mend = "Hold that rotation, or release one moment fewer; a beam hinged at both ends must not spin."
    else:
        flat = model.dimension == 3 and np.linalg.matrix_rank(model.coordinates - model.coordinates[0]) < 3
        mend = "Add a member or a support that holds it" + ("; a plane truss needs 'dimension: 2'." if flat else ".")
    return bad_entry(keys, f"The structure is a mechanism: {what} is free to move in {DIRECTIONS[direction]}.", mend)
