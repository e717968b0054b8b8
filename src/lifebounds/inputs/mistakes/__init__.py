"""Input that is valid, but more likely a mistake than meant. Each kind has a module, and each finding is a `Fault`."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice

from lifebounds.errors import Fault
from lifebounds.fatigue.details import Details
from lifebounds.inputs.mistakes.area_intervals import area_on_beams
from lifebounds.inputs.mistakes.end_details import strong_ends
from lifebounds.inputs.mistakes.factors import doubtful_factors, overridden_details
from lifebounds.inputs.mistakes.geometry import Geometry
from lifebounds.inputs.mistakes.loads import missing_loads
from lifebounds.inputs.mistakes.miner_sum import generous_miner_sum
from lifebounds.inputs.mistakes.names import shadowed_keyword
from lifebounds.inputs.mistakes.orientation import drawn_with_y_up
from lifebounds.inputs.mistakes.overlaps import overlapping_members
from lifebounds.inputs.mistakes.slivers import slivers
from lifebounds.inputs.mistakes.springs import idle_springs
from lifebounds.inputs.mistakes.units import wrong_units
from lifebounds.inputs.mistakes.unjoined import unjoined_nodes, unused_nodes
from lifebounds.inputs.mistakes.wind import forgotten_drag, steady_climates
from lifebounds.inputs.schema.case import CaseSpec
from lifebounds.inputs.schema.model import ModelSpec
from lifebounds.structure.assembly import Structure

_MOST_OF_A_KIND = 5


def model_mistakes(spec: ModelSpec, structure: Structure, case: CaseSpec | None = None) -> Iterator[Fault]:
    """Likely mistakes in a model. `case` is the case around it, if there is one."""
    geometry = Geometry.of(spec)
    return _first_of_each(
        wrong_units(spec, geometry),
        drawn_with_y_up(spec, geometry, case),
        overlapping_members(geometry),
        unjoined_nodes(geometry),
        unused_nodes(geometry),
        slivers(geometry),
        idle_springs(spec, structure),
        shadowed_keyword(spec),
    )


def case_mistakes(spec: CaseSpec, structure: Structure, details: Details) -> Iterator[Fault]:
    """Factors and entries of a case that do not do what they seem to."""
    return _first_of_each(
        generous_miner_sum(spec.fatigue),
        doubtful_factors(spec),
        overridden_details(spec),
        strong_ends(structure.model, details),
        area_on_beams(spec),
        missing_loads(spec),
        steady_climates(spec),
        forgotten_drag(spec, structure.model),
    )


def _first_of_each(*kinds: Iterable[Fault]) -> Iterator[Fault]:
    for kind in map(iter, kinds):
        faults = list(islice(kind, _MOST_OF_A_KIND))
        if more := sum(1 for _ in kind):
            faults[-1] = replace(faults[-1], mend=f"{faults[-1].mend} ({more:,} more of this kind are not listed.)")
        yield from faults
