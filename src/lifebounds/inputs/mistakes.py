"""Input that is valid, but more likely a mistake than meant."""

from collections.abc import Iterator

import numpy as np
from scipy.spatial import KDTree

from lifebounds.errors import Fault, Keys
from lifebounds.fatigue.curve import REFERENCE_THICKNESS_M
from lifebounds.inputs.ids import member_index
from lifebounds.inputs.schema.case import CaseSpec, DetailSpec, FatigueSpec
from lifebounds.inputs.schema.load import total_share
from lifebounds.inputs.schema.model import ModelSpec
from lifebounds.structure.assembly import Structure

_MOST_PAIRS = 5


def model_mistakes(spec: ModelSpec, structure: Structure) -> Iterator[Fault]:
    """Wrong units, and nodes that were meant to be one."""
    for name, material in spec.materials.items():
        keys = "model", "materials", name
        if material.E < 1e8:
            message = f"E = {material.E:g} Pa is softer than any structural material: is it in MPa or GPa?"
            yield Fault(message, "Give Pa, or a unit as in '210 GPa'.", keys=(*keys, "E"))
        if material.E > 1.2e12:
            message = f"E = {material.E:g} Pa is stiffer than diamond."
            yield Fault(message, "Give Pa, or a unit as in '210 GPa'.", keys=(*keys, "E"))
        if 0 < material.density < 50:
            message = f"A density of {material.density:g} kg/m³ is lighter than any solid: is it in t/m³ or t/mm³?"
            yield Fault(message, "Give kg/m³, or a unit as in '7.85 t/m3'.", keys=(*keys, "density"))

    model = structure.model
    length = np.bincount(structure.elements.member, structure.elements.length)
    if np.median(length) > 150:
        message = f"A typical member is {np.median(length):,.0f} m long: are the coordinates in mm?"
        yield Fault(
            message,
            "Give metres, or a unit as in '3000 mm'; a mesh takes a 'scale'.",
            keys=("model", "nodes"),
        )
    extent = np.ptp(model.coordinates, axis=0).max()
    for name, section in spec.sections.items():
        built = section.build()
        if built.area > min(extent**2 / 20, 30) or max(built.iy, built.iz) > built.area * extent**2 / 20:
            message = "This section is huge for the structure: is it in mm or cm?"
            yield Fault(message, "Give SI, or a unit as in '5 cm2'.", keys=("model", "sections", name))

    places, first, place = np.unique(model.coordinates, axis=0, return_index=True, return_inverse=True)
    distance, nearest = KDTree(places).query(places, k=[2])
    twins = [(first[place.ravel()[node]], node) for node in np.setdiff1d(np.arange(len(place)), first)]
    twins += [(first[i], first[nearest[i, 0]]) for i in np.flatnonzero(distance[:, 0] < 1e-6 * extent)]
    for one, other in sorted({tuple(sorted(pair)) for pair in twins})[:_MOST_PAIRS]:
        message = f"Nodes {model.node_ids[one]} and {model.node_ids[other]} coincide, but are not joined."
        yield Fault(message, "If they are one point, use one id.", keys=("model", "nodes", model.node_ids[other]))


def _detail_mistakes(spec: CaseSpec) -> Iterator[Fault]:
    fatigue, index = spec.fatigue, member_index(spec.model)
    entries: list[tuple[Keys, FatigueSpec | DetailSpec]] = [(("fatigue",), fatigue)]
    entries += [(("fatigue", "details", number), each) for number, each in enumerate(fatigue.details)]
    for keys, entry in entries:
        if (entry.thickness or 0.0) > REFERENCE_THICKNESS_M and not (entry.sn or fatigue.sn).build().thickness_exponent:
            message = "The thickness changes nothing: this S-N curve has no size effect."
            yield Fault(message, "Give the curve a 'thickness_exponent'.", keys=(*keys, "thickness"))
        if (entry.scf or 1.0) < 0.8:
            yield Fault(f"A factor of {entry.scf:g} lowers the stress.", "Check it.", keys=(*keys, "scf"))
        if entry.sn and entry.sn.C and entry.sn.C < 100:
            yield Fault("This C looks like its logarithm.", "Give C itself.", keys=(*keys, "sn", "C"))

    for key in ("sn", "scf", "thickness", "ultimate", "strength"):
        wider: set[int] = set()
        for number, detail in reversed(list(enumerate(fatigue.details))):
            if getattr(detail, key) is not None:
                members = set(index.expand(detail.members))
                if members < wider:
                    message = f"A later entry overrides this '{key}' for all its members."
                    yield Fault(message, "Put the general entry first.", keys=("fatigue", "details", number))
                wider |= members if len(members) > 1 else set()


def case_mistakes(spec: CaseSpec) -> Iterator[Fault]:
    """Factors and entries that do not do what they seem to."""
    fatigue = spec.fatigue
    yield from _detail_mistakes(spec)
    if (fatigue.design_life or 1.0) < 1e-5:
        yield Fault("The design life is a few minutes at most.", "Check its unit.", keys=("fatigue", "design_life"))
    if fatigue.goodman and not any(load.wind or load.static or load.self_weight for _, load in spec.loads.values()):
        message = "There is no mean stress to correct for."
        yield Fault(message, "Add 'self_weight' or 'static' to the load.", keys=("fatigue", "goodman"))
    if spec.load_cases and (total := total_share(spec.load_cases)) < 0.999:
        message = f"The shares add up to {total:.3g}, so {1 - total:.1%} of the life counts as unloaded."
        yield Fault(message, keys=("load_cases",))
