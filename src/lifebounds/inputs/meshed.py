"""A model whose geometry comes from a mesh file, written out as if it had been typed."""

import numpy as np

from lifebounds.errors import Fault, InputError, bad_entry
from lifebounds.formats.mesh import Mesh
from lifebounds.inputs.ids import ALL, Index
from lifebounds.inputs.schema.model import MemberKind, MemberSpec, ModelSpec


def merge_mesh(model: ModelSpec, mesh: Mesh) -> tuple[ModelSpec, list[str]]:
    """The model with the mesh's nodes, members and sets among its own, and notes on how the file was read."""
    assert model.mesh is not None
    clashes = [
        Fault(f"The mesh has this id among its {key} too.", "Give this one another.", keys=("model", key, name))
        for key, theirs in (("nodes", mesh.nodes), ("members", mesh.members), ("groups", mesh.groups))
        for name in getattr(model, key)
        if name in theirs
    ]
    if clashes:
        raise InputError(*clashes)

    notes = [f"{model.mesh.file}: not used: {'; '.join(mesh.ignored)}."] if mesh.ignored else []
    position = model.mesh.scale * np.array(list(mesh.nodes.values()))
    if model.dimension == 2:
        flat = np.flatnonzero(np.ptp(position, axis=0) <= 1e-9 * np.ptp(position, axis=0).max())
        if not flat.size:
            raise bad_entry(("model", "mesh"), "The mesh does not lie in a coordinate plane.", "Use 'dimension: 3'.")
        position = np.delete(position, flat[-1], axis=1)
        if flat[-1] != 2:
            first, second = np.delete(["x", "y", "z"], flat[-1])
            notes.append(f"{model.mesh.file}: its {first} and {second} are this 2D model's x and y.")

    groups, node_groups = dict(mesh.groups), dict(mesh.node_sets)
    for kind, sets, count in (
        ("member", groups, len(mesh.members) + len(model.members)),
        ("node", node_groups, len(mesh.nodes) + len(model.nodes)),
    ):
        # A set must not take the keyword's place, or what lies outside it would silently go unloaded.
        if 0 < len(named_all := sets.pop(ALL, ())) < count:
            notes.append(
                f"{model.mesh.file}: its set '{ALL}' has {len(named_all):,} of the {count:,} {kind}s, and is not used: "
                f"here '{ALL}' means every {kind}. Rename the set if you need it."
            )
    groups |= model.groups
    kinds = _assigned(model, mesh, groups)
    members = {name: MemberSpec.model_construct(nodes=ends, **dict(kinds[name])) for name, ends in mesh.members.items()}
    merged = {
        "nodes": dict(zip(mesh.nodes, map(tuple, position.tolist()), strict=True)) | model.nodes,
        "members": members | model.members,
        "groups": groups,
        "node_groups": node_groups | model.node_groups,
        "mesh": None,
        "assign": {},
    }
    return model.model_copy(update=merged), notes


def _assigned(model: ModelSpec, mesh: Mesh, groups: dict[str, tuple[str, ...]]) -> dict[str, MemberKind]:
    names = [*mesh.members, *model.members]
    index = Index({name: number for number, name in enumerate(names)}, groups)
    kinds = {names[number]: kind for number, kind in index.most_specific(model.assign, ("model", "assign")).items()}
    if bare := [name for name in mesh.members if name not in kinds]:
        raise bad_entry(
            ("model", "assign"),
            f"{len(bare)} of the mesh's members, {bare[0]} among them, have no type, section or material.",
            "Add 'assign: {all: {type: ..., section: ..., material: ...}}'.",
        )
    return kinds
