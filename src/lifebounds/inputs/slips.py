"""Input that is valid, but more likely a slip than meant."""

from collections.abc import Iterator

import numpy as np
from scipy.spatial import KDTree

from lifebounds.errors import Fault
from lifebounds.fatigue.curve import REFERENCE_THICKNESS_M
from lifebounds.inputs.curves import CurveSpec
from lifebounds.inputs.schema.case import CaseSpec
from lifebounds.inputs.schema.load import total_share
from lifebounds.inputs.schema.model import ModelSpec
from lifebounds.structure.assembly import Structure

_MOST_PAIRS = 5


def model_slips(spec: ModelSpec, structure: Structure) -> Iterator[Fault]:
    """Wrong units, and nodes that were meant to be one."""
    for name, material in spec.materials.items():
        keys = "model", "materials", name
        if material.E < 1e8:
            message = f"E = {material.E:g} Pa is softer than any structural material: is it in MPa or GPa?"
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


def case_slips(spec: CaseSpec) -> Iterator[Fault]:
    fatigue = spec.fatigue
    entries: list[tuple[tuple[str | int, ...], float | None, CurveSpec]]
    entries = [(("fatigue",), fatigue.thickness, fatigue.sn)]
    entries += [
        (("fatigue", "details", i), each.thickness, each.sn or fatigue.sn) for i, each in enumerate(fatigue.details)
    ]
    for keys, thickness, sn in entries:
        if (thickness or 0.0) > REFERENCE_THICKNESS_M and not sn.build().thickness_exponent:
            message = "The thickness changes nothing: this S-N curve has no size effect."
            yield Fault(message, "Give the curve a 'thickness_exponent'.", keys=(*keys, "thickness"))
    if spec.load_cases and (total := total_share(spec.load_cases)) < 0.999:
        message = f"The shares add up to {total:.3g}, so {1 - total:.1%} of the life counts as unloaded."
        yield Fault(message, keys=("load_cases",))
