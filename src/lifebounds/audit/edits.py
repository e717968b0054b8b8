"""Changes to the keys of a plan's case."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from lifebounds.audit.protocol import Plan
from lifebounds.inputs.schema.wind import WindSpec


def with_keys(plan: Plan, entry: str, **keys: Any) -> Plan:
    """With other `keys` in one entry of the case, such as `fatigue`."""
    changed = getattr(plan.spec, entry).model_copy(update=keys)
    return replace(plan, spec=plan.spec.model_copy(update={entry: changed}))


def with_members(plan: Plan, ids: Iterable[str], **keys: Any) -> Plan:
    members = plan.spec.model.members
    return with_keys(plan, "model", members=members | {name: members[name].model_copy(update=keys) for name in ids})


def with_winds(plan: Plan, keys: Callable[[str, WindSpec], dict[str, Any]]) -> Plan:
    """`keys` gives the changes to each wind, from the name of its load case and that wind."""
    loads = {
        name: load.model_copy(update={"wind": load.wind.model_copy(update=keys(name, load.wind))})
        if load.wind
        else load
        for name, (_, load) in plan.spec.loads.items()
    }
    return replace(
        plan, spec=plan.spec.model_copy(update={"load": loads[""]} if plan.spec.load else {"load_cases": loads})
    )
