"""The file formats as JSON Schema, for editors."""

from typing import Any

from lifebounds.inputs.schema.case import CaseSpec
from lifebounds.inputs.schema.model import ModelSpec


def json_schema(kind: str = "case") -> dict[str, Any]:
    """The schema of a `case` file or a `model` file, with keys in their usual letter case."""
    spec = CaseSpec if kind == "case" else ModelSpec
    schema = _without_titles(spec.model_json_schema())
    schema["properties"]["$schema"] = {"type": "string", "description": "Where an editor finds this schema."}
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": f"lifebounds {kind}", **schema}


def _without_titles(node: Any) -> Any:
    """The generated titles only repeat the keys. A key that is itself called `title` holds a mapping, and stays."""
    if isinstance(node, list):
        return [_without_titles(each) for each in node]
    if not isinstance(node, dict):
        return node
    return {key: _without_titles(value) for key, value in node.items() if key != "title" or isinstance(value, dict)}
