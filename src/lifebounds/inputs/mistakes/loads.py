"""Loads that a case seems to count on, but does not have."""

from collections.abc import Iterator

from lifebounds.errors import Fault
from lifebounds.inputs.schema.case import CaseSpec
from lifebounds.inputs.schema.load import total_share


def missing_loads(spec: CaseSpec) -> Iterator[Fault]:
    steady = any(load.wind or load.static or load.self_weight for _, load in spec.loads.values())
    if spec.fatigue.goodman and not steady:
        message = "There is no mean stress to correct for."
        yield Fault(message, "Add 'self_weight' or 'static' to the load.", keys=("fatigue", "goodman"))
    if spec.load_cases and (total := total_share(spec.load_cases)) < 0.999:
        message = f"The shares add up to {total:.3g}, so {1 - total:.1%} of the life counts as unloaded."
        yield Fault(message, keys=("load_cases",))
