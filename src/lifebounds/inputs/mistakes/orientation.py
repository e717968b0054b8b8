"""A 3D model drawn with y up, as many CAD programs draw. Wind and gravity take z for the height."""

from collections.abc import Iterator

import numpy as np

from lifebounds.errors import Fault
from lifebounds.inputs.mistakes.geometry import Geometry
from lifebounds.inputs.schema.case import CaseSpec
from lifebounds.inputs.schema.model import ModelSpec


def drawn_with_y_up(spec: ModelSpec, geometry: Geometry, case: CaseSpec | None) -> Iterator[Fault]:
    """A model whose supports are at its least y, and whose members leave them along y and reach down to z = 0.

    A bracket on a wall looks the same. So a case is spared if no load depends on which way is up, and a single
    cantilever is spared unless it is in wind.
    """
    loads = [load for _, load in case.loads.values()] if case else []
    in_wind = any(load.wind for load in loads)
    if spec.dimension == 2 or (case and not in_wind and not any(load.self_weight for load in loads)):
        return
    used, feet = geometry.degree > 0, (geometry.degree > 0) & geometry.supported
    if not in_wind and feet.sum() < 2:
        return
    _, y, z = geometry.coordinates.T
    _, along_y, along_z = np.abs(np.diff(geometry.segments[feet[geometry.ends].any(axis=1)], axis=1)).sum(axis=(0, 1))
    if along_y > 2 * along_z and z[used].min() <= 0 and y[feet].max() <= y[used].min() + 0.1 * np.ptp(y[used]):
        yield Fault(
            "The model seems to be drawn with y up: it rises along y from its supports. In 3D the height is z.",
            "Turn it so that z is up; or, if it does stand out from a wall, raise it to its height above z = 0.",
            keys=("model", "nodes"),
        )
