"""Reading a case or a model, and checking every key and reference in one pass."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias

from pydantic import ValidationError

from lifebounds.errors import Fault, InputError, bad_input
from lifebounds.inputs.document import read_document
from lifebounds.inputs.ids import ALL
from lifebounds.inputs.places import Places
from lifebounds.inputs.schema.case import CaseSpec
from lifebounds.inputs.schema.faults import faults_of
from lifebounds.inputs.schema.fields import Context
from lifebounds.inputs.schema.model import ModelSpec

#: The path of a file, or a mapping with the keys of one.
Source: TypeAlias = str | os.PathLike[str] | Mapping[str, Any]


@dataclass(frozen=True)
class Validated:
    """A model, whole in itself, and the case around it if there is one."""

    model: ModelSpec
    case: CaseSpec | None
    places: Places
    #: Every file that was read.
    files: tuple[Path, ...]
    notes: list[str] = field(default_factory=list)


def validate(source: Source) -> Validated:
    """Read a case, or a bare model; an InputError holds all that is wrong with its keys and references."""
    document = None if isinstance(source, Mapping) else read_document(Path(source))
    data: Any = document.data if document else source
    if not isinstance(data, Mapping):
        raise bad_input("This is not a case or a model.", "'lifebounds example' lists some to start from.", source, 1)
    folder = document.path.parent if document else Path()
    bare = _entry(data, "model") is None and any(_entry(data, key) for key in ("dimension", "nodes", "members"))
    model_data, places = (data, Places(None, document)) if bare else (_entry(data, "model"), Places(document))
    if isinstance(model_data, str | os.PathLike):
        places = Places(document, _model_document(folder / model_data, places))
        model_data = places.model.data if places.model else None

    context = _context(model_data, places.model.path.parent if places.model else folder)
    context.files += [each.path for each in (places.case, places.model) if each]
    model, notes, faults = _validate_model(model_data, context)
    case = None
    if not bare:
        context.folder = folder
        rest = {key: value for key, value in data.items() if str(key).lower() != "model"}
        try:
            # A stand-in for a faulty model lets the case's own faults be found too.
            case = CaseSpec.model_validate({**rest, "model": model or ModelSpec.model_construct()}, context=context)
        except ValidationError as error:
            faults += faults_of(error, CaseSpec)
    if faults or model is None:
        raise places.error(faults)
    return Validated(model, case, places, tuple(context.files), notes)


def _entry(data: Any, key: str) -> Any:
    if not isinstance(data, Mapping):
        return None
    return next((value for name, value in data.items() if str(name).lower() == key), None)


def _model_document(path: Path, places: Places) -> Any:
    if not os.path.isfile(path):  # noqa: PTH113 - Path.is_file raises on a name that is too long
        mend = "A path is relative to the file that holds it."
        raise places.error([Fault(f"There is no file '{path}'.", mend, keys=("model",))])
    return read_document(path)


def _context(data: Any, folder: Path) -> Context:
    """The names that the model defines, taken before validation so that a fault elsewhere hides no other."""
    context = Context(folder, {"2": 2, "3": 3}.get(str(_entry(data, "dimension"))))
    for kind, key in (
        ("section", "sections"),
        ("material", "materials"),
        ("node", "nodes"),
        ("member", "members"),
    ):
        if isinstance(entries := _entry(data, key), Mapping):
            context.names[kind] = dict.fromkeys(map(str, entries))
    return context


def _validate_model(data: Any, context: Context) -> tuple[ModelSpec | None, list[str], list[Fault]]:
    if data is None:
        return None, [], [Fault("'model' is missing.", "Give a model, or the path of its file.")]
    faults: list[Fault] = []
    names, mesh = context.names, None
    groups = {key: list(map(str, _keys(_entry(data, key)))) for key in ("groups", "node_groups")}
    if isinstance(file := _entry(_entry(data, "mesh"), "file"), str):
        from lifebounds.inputs.mesh import read_mesh

        try:
            context.files.append(context.folder / file)
            mesh = read_mesh(context.folder / file)
        except InputError as error:
            faults += error.faults
        else:
            names["node"] = dict.fromkeys([*mesh.nodes, *names.get("node", ())])
            names["member"] = dict.fromkeys([*mesh.members, *names.get("member", ())])
            groups = {
                "groups": [*groups["groups"], *mesh.groups],
                "node_groups": [*groups["node_groups"], *mesh.node_sets],
            }
    if mesh is None and _entry(data, "mesh") is not None:
        names.pop("node", None), names.pop("member", None)
    for kind, either, key in (
        ("node", "node or node group", "node_groups"),
        ("member", "member or group", "groups"),
    ):
        if kind in names:
            names[either] = dict.fromkeys([*groups[key], ALL, *names[kind]])

    try:
        model = ModelSpec.model_validate(data, context=context)
        if mesh is None:
            return model, [], faults
        from lifebounds.inputs.meshed import merge_mesh

        return *merge_mesh(model, mesh), faults
    except ValidationError as error:
        return None, [], faults + faults_of(error, ModelSpec, ("model",))
    except InputError as error:
        return None, [], [*faults, *error.faults]


def _keys(entries: Any) -> list[Any]:
    return list(entries) if isinstance(entries, Mapping) else []
