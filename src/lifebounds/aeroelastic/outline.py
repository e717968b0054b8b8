"""What the air sees of members: the form and outside size of their sections."""

from dataclasses import dataclass

import numpy as np

from lifebounds.aeroelastic.coefficients import Form
from lifebounds.arrays import FloatArray, IntArray
from lifebounds.structure.model import Model
from lifebounds.structure.sections import Section

#: From so many sides a polygon counts as round.
_ROUNDED = 8


@dataclass(frozen=True, eq=False)
class Outline:
    """At some places. Only a rectangle's two sizes differ."""

    form: IntArray
    #: Along local y and z, in m; zero if it is not known.
    size: FloatArray  # (places, 2)


@dataclass(frozen=True, eq=False)
class Outlines:
    """The outline anywhere in a model."""

    model: Model
    #: The width that the wind load gives a member in place of its section's, as for cladding; otherwise zero.
    widths: FloatArray  # (members,)

    def at(self, members: IntArray, along: FloatArray | float) -> Outline:
        """At shares of some members' lengths."""
        sampled = self.model.sections_at(members, along)
        form = np.array([_form(each) for each in sampled.sections], dtype=np.intp)[sampled.which]
        size = np.array([_size(each) for each in sampled.sections]).reshape(-1, 2)[sampled.which]
        given, own = self.widths[members, None], size.max(axis=1, keepdims=True)
        proportions = np.divide(size, own, out=np.ones_like(size), where=own > 0)
        return Outline(form, np.where(given > 0, given * proportions, size))


def _form(section: Section) -> Form:
    if section.sides:
        named = {4: Form.RECTANGLE, 6: Form.HEXAGON}
        return Form.POLYGON if section.sides >= _ROUNDED else named.get(section.sides, Form.UNKNOWN)
    return Form.CIRCLE if section.round else Form.RECTANGLE if section.shape else Form.UNKNOWN


def _size(section: Section) -> tuple[float, float]:
    if _form(section) == Form.RECTANGLE:
        return section.breadth, section.depth
    # A polygon is taken across its flats.
    width = section.dimensions[0] if section.sides else section.width
    return width, width
