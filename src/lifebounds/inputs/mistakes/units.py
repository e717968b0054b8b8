"""Bare numbers that are plausible only in another unit than SI."""

from collections.abc import Iterator

import numpy as np

from lifebounds.errors import Fault
from lifebounds.inputs.mistakes.geometry import Geometry
from lifebounds.inputs.schema.model import ModelSpec


def wrong_units(spec: ModelSpec, geometry: Geometry) -> Iterator[Fault]:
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

    if (typical := np.median(geometry.length)) > 150:
        message = f"A typical member is {typical:,.0f} m long: are the coordinates in mm?"
        yield Fault(
            message,
            "Give metres, or a unit as in '3000 mm'; a mesh takes a 'scale'.",
            keys=("model", "nodes"),
        )
    extent = np.ptp(geometry.coordinates, axis=0).max()
    for name, section in spec.sections.items():
        built = section.build()
        if built.area > min(extent**2 / 20, 30) or max(built.iy, built.iz) > built.area * extent**2 / 20:
            message = "This section is huge for the structure: is it in mm or cm?"
            yield Fault(message, "Give SI, or a unit as in '5 cm2'.", keys=("model", "sections", name))
