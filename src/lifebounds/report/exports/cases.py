"""Case files that can be run again: the inputs as they were read, and the worst-case structure."""

from collections.abc import Mapping
from typing import Any

import yaml

from lifebounds.inputs.export import structure_at
from lifebounds.report.subjects import Run
from lifebounds.report.words import printable

INPUTS, WORST_CASE, WORST_MODEL = "inputs.yaml", "worst-case.yaml", "worst-case-model.yaml"
#: The case with its intervals at the scale that `allow` found.
SCALED = "scaled.yaml"
_DUMPER = getattr(yaml, "CSafeDumper", yaml.SafeDumper)


class _Representer(yaml.representer.SafeRepresenter):
    def represent_mapping(self, tag: str, mapping: Any, flow_style: bool | None = None) -> yaml.MappingNode:
        """A mapping of plain values and short lists, such as a member, goes on one line."""
        node = super().represent_mapping(tag, mapping, flow_style)
        inner = [value for _, value in node.value if not isinstance(value, yaml.ScalarNode)]
        flat = all(isinstance(value, yaml.SequenceNode) and value.flow_style for value in inner)
        node.flow_style = flat and len(inner) < len(node.value)
        return node


def to_yaml(data: Mapping[str, Any]) -> str:
    """In the order given, and laid out as one would type it."""
    tree = _Representer(default_flow_style=None, sort_keys=False).represent_data(data)  # type: ignore[arg-type]
    text = yaml.serialize(tree, Dumper=_DUMPER, width=120, allow_unicode=True)
    # YAML lets a few invisible characters through, which our own reader would refuse or take for spaces.
    return text if text.replace("\n", "").isprintable() else yaml.serialize(tree, Dumper=_DUMPER, width=120)


def worst_case_files(run: Run) -> dict[str, str]:
    """A model and a case with nothing uncertain, in which the governing member has its greatest known damage."""
    if not run.worst_case:
        return {}
    case = structure_at(run.case, run.worst_case, run.result.size.rayleigh)
    case["title"] = f"{run.result.title}: worst case for member {run.result.governing}"
    model, case["model"] = case["model"], WORST_MODEL
    heading = f"# {printable(case['title'])}\n"
    return {WORST_CASE: to_yaml(case), WORST_MODEL: heading + to_yaml(model)}
