"""What a drawing shows of members beyond their lines: tapers, and their description."""

import numpy as np

from lifebounds.arrays import FloatArray
from lifebounds.report.words import number
from lifebounds.structure.model import Model
from lifebounds.structure.sections import Section

NOTE_TITLES = ("Type", "Section", "Area", "E", "Density", "Line mass")
#: The width, in points, at which the wider end of a taper is drawn.
_WIDEST = 11.0


def taper_widths(model: Model) -> dict[int, FloatArray]:
    """For each tapered member, its drawn width at each end, in points. All tapers share one scale."""
    members = np.flatnonzero(model.tapered)
    widths = model.values_at("width", members[:, None], np.arange(2.0))
    return dict(zip(members.tolist(), _WIDEST * widths / widths.max(initial=1e-300), strict=True))


def member_notes(model: Model, member: int) -> list[str]:
    """One text for each of `NOTE_TITLES`; empty where the member has no such thing."""
    line_mass = f"{number(model.line_mass[member])} kg/m" if model.line_mass[member] else ""
    if model.is_rigid[member]:
        return ["rigid link", "", "", "", "", line_mass]
    ends, material = (model.sections[member], model.end_sections[member]), model.materials[member]
    ends_shown = ends if model.tapered[member] else ends[:1]
    count = int(model.divisions[member])
    return [
        ("beam" + f" of {count} elements" * (count > 1)) if model.is_beam[member] else "truss",
        _shape(ends[0]) + " " + " to ".join(map(_sizes, ends_shown)) + " mm" if ends[0].shape else "",
        " to ".join(number(1e4 * section.area) for section in ends_shown) + " cm²",
        f"{number(material.elasticity / 1e9)} GPa",
        f"{number(material.density)} kg/m³",
        line_mass,
    ]


def mass_note(model: Model, node: int) -> str:
    inertias = model.inertias[node, 2 * (model.dimension == 2) :]
    rotary = f", {', '.join(map(number, inertias))} kg·m²" if inertias.any() else ""
    return f"{number(model.masses[node])} kg{rotary}"


def _shape(section: Section) -> str:
    return f"{section.sides}-sided tube" if section.sides else section.shape


def _sizes(section: Section) -> str:
    return " × ".join(number(1e3 * size) for size in section.dimensions)
