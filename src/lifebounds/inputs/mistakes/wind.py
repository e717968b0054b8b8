"""Winds that load a structure less than their author is likely to mean."""

from collections.abc import Iterator

import numpy as np

from lifebounds.errors import Fault, Keys
from lifebounds.inputs.ids import member_index, node_index
from lifebounds.inputs.schema.case import CaseSpec
from lifebounds.inputs.schema.wind import WindSpec
from lifebounds.structure.model import Model

#: Wind climates have a Weibull shape of about 1.5 to 3; steady trade winds reach 4.
_STEADIEST = 4.5


def steady_climates(spec: CaseSpec) -> Iterator[Fault]:
    for keys, wind in _winds(spec):
        places = [(keys, wind.weibull), *(((*keys, "rose", at), each.weibull) for at, each in enumerate(wind.rose))]
        for place, climate in places:
            if climate and climate.shape > _STEADIEST:
                message = f"A climate whose shape is {climate.shape:g} has almost no storms."
                fix = "The 'shape' is k, usually near 2, and the 'scale' is A in m/s: check that they are not swapped."
                yield Fault(message, fix, keys=(*place, "weibull"))


def forgotten_drag(spec: CaseSpec, model: Model) -> Iterator[Fault]:
    """Members that are said to shed vortices stand in the wind, so their drag must be on them or on nodes."""
    members, nodes = member_index(spec.model), node_index(spec.model)
    for keys, wind in _winds(spec):
        if wind.vortex is None:
            continue
        bare = np.setdiff1d(members.expand(wind.vortex.members), members.expand(list(wind.members))).astype(np.intp)
        if not bare.size:
            continue
        areas = model.values_at("width", bare, 0.5) * model.lengths[bare]
        on_nodes = sum(each.area * len(nodes.expand([name])) for name, each in wind.nodes.items())
        # Seen from one side, a lattice shows less than the sum of its members, but hardly under a quarter.
        if on_nodes < areas.sum() / 4:
            yield Fault(
                f"Members with {areas.sum():.3g} m² of area shed vortices but have no drag, such as "
                f"{model.member_ids[bare[areas.argmax()]]}; the wind's 'nodes' have only {on_nodes:.3g} m².",
                "Give them a 'drag' under the wind's 'members'.",
                keys=keys,
            )


def _winds(spec: CaseSpec) -> Iterator[tuple[Keys, WindSpec]]:
    for name, (_, load) in spec.loads.items():
        if load.wind:
            yield ("load", "wind") if spec.load else ("load_cases", name, "wind"), load.wind
