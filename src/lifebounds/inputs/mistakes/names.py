"""A group or an id named `all`, which takes the place of the keyword."""

from collections.abc import Iterator

from lifebounds.errors import Fault
from lifebounds.inputs.ids import ALL, member_index, node_index
from lifebounds.inputs.schema.model import ModelSpec


def shadowed_keyword(spec: ModelSpec) -> Iterator[Fault]:
    for key, kind, index in (
        ("members", "member", member_index),
        ("groups", "member", member_index),
        ("nodes", "node", node_index),
        ("node_groups", "node", node_index),
    ):
        if ALL in getattr(spec, key):
            meant, count = len(index(spec).expand([ALL])), len(index(spec).numbers)
            if meant < count:
                message = f"With this name taken, '{ALL}' means only {meant:,} of the {count:,} {kind}s."
                yield Fault(message, "Rename it.", keys=("model", key, ALL))
