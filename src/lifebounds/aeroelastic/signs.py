"""Signs and signals on cantilevers, which gallop whatever the section of their arm.

AASHTO's specifications for sign supports stand for that by a vertical range of pressure on their faces.
"""

import numpy as np

from lifebounds.arrays import BoolArray, IntArray
from lifebounds.structure.model import Model

#: The range of pressure in Pa, 21 psf, for the most important structures.
GALLOPING_PRESSURE = 1005.0
#: How far beyond its supports, in m, a sign must hang for its structure to count as a cantilever.
_OVERHANG = 2.0


def cantilevered(model: Model, nodes: IntArray) -> BoolArray:
    """Whether each node lies, in plan, well outside the polygon of the supports."""
    angles = np.radians(np.arange(0, 360, 2))
    outward = np.array([np.cos(angles), np.sin(angles)])[: model.vertical]
    reach = model.coordinates[:, : model.vertical] @ outward
    supported = model.fixed.any(axis=1) | model.springs.any(axis=1)
    return (reach[nodes] - reach[supported].max(axis=0)).max(axis=1) > _OVERHANG
