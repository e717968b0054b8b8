"""Enough elements and stress stations in beams to carry every mode that the wind can drive."""

from dataclasses import replace

import numpy as np

from lifebounds import limits
from lifebounds.aeroelastic.exposed import Exposed
from lifebounds.aeroelastic.tubes import hinged_hz
from lifebounds.structure.model import Model

#: For each half wave of the highest mode: elements, which give its frequency to 0.4 %; and stress stations.
_ELEMENTS, _STATIONS = 2, 6
#: Lumped masses converge more slowly.
_LUMPED = 8


def resolved(model: Model, exposed: Exposed) -> Model:
    """The model with its shedding beams divided finely enough; the same object if they are already."""
    if exposed.swaying is None:
        return model
    top_hz = np.zeros(len(model.ends))
    np.maximum.at(top_hz, exposed.swaying.bodies.member, exposed.swaying.top_hz.max(axis=0))
    beams = np.flatnonzero(model.is_beam & (top_hz > 0))
    hinged = np.minimum(hinged_hz(model, beams, 0.0), hinged_hz(model, beams, 1.0)).min(axis=1)
    half_waves = np.sqrt(top_hz[beams] / hinged)

    divisions, stations = model.divisions.copy(), model.stations.copy()
    needed = np.ceil((_LUMPED if model.lumped else _ELEMENTS) * half_waves).astype(np.intp)
    divisions[beams] = np.maximum(divisions[beams], np.minimum(needed, limits.DIVISIONS))
    parts = np.maximum(stations[beams], np.ceil(_STATIONS * half_waves / divisions[beams]).astype(np.intp))
    # A beam that can bend between its ends has its greatest stress near the middle.
    stations[beams] = parts + (parts * divisions[beams] % 2) * (half_waves > 0.5)
    if np.array_equal(divisions, model.divisions) and np.array_equal(stations, model.stations):
        return model
    return replace(model, divisions=divisions, stations=stations)
