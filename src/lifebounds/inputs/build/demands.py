"""What a case asks of its model's elements and stress points."""

from dataclasses import dataclass

from lifebounds.inputs.ids import ALL
from lifebounds.inputs.schema.case import CaseSpec
from lifebounds.inputs.schema.load import LoadSpec


@dataclass(frozen=True)
class Demands:
    """Members are given as ids, groups or `all`. The defaults serve a model without a case."""

    #: For `divisions: auto`: the highest frequency of the response, and the members with a load along them.
    top_hz: float = 0.0
    loaded: tuple[str, ...] = ()
    #: The members with a detail at an end, and those with a curve for shear stress.
    detailed: tuple[str, ...] = ()
    sheared: tuple[str, ...] = ()
    #: Whether some random load is a table, whose band ends abruptly.
    edged: bool = False


def case_demands(spec: CaseSpec, max_hz: float) -> Demands:
    """`max_hz` is the frequency at which the integrals end."""
    loads = [load for _, load in spec.loads.values()]
    tops = [max_hz if load.wind else _table_top(load) for load in loads]
    loaded = [name for load in loads for force in load.forces for name in force.members]
    loaded += [name for load in loads for each in load.ranges for force in each.forces for name in force.members]
    loaded += [name for load in loads if load.wind for name in load.wind.members]
    details = spec.fatigue.details
    sheared = [ALL] if spec.fatigue.shear_sn else [name for each in details if each.shear_sn for name in each.members]
    detailed = [name for each in details if each.at for name in each.members]
    edged = any(load.forces or load.base for load in loads)
    return Demands(min(max_hz, max(tops)), tuple(loaded), tuple(detailed), tuple(sheared), edged)


def _table_top(load: LoadSpec) -> float:
    return max((each.psd[-1][0] for each in (*load.forces, *load.base)), default=0.0)
