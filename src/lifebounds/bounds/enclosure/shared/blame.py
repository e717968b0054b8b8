"""Which parameter to split a box across. Any choice is valid."""

import numpy as np

from lifebounds.arrays import FloatArray, IntArray
from lifebounds.bounds.enclosure.box import Box
from lifebounds.bounds.enclosure.shared.bound import Shared
from lifebounds.bounds.enclosure.shared.centre import TooWideError
from lifebounds.bounds.enclosure.shared.setting import Setting

#: These only scale the stress, so the bound takes them at their worst ends without loss.
FACTORS = ("load", "scf", "strength")
#: The relative radius of the trial boxes, and how many load states are tried.
_RADIUS, _STATES = 0.02, 3
#: No parameter counts for less than this part of the one that counts most: in a wide box, any can do harm.
_LEAST = 0.1


def blame(setting: Setting, x: FloatArray, points: IntArray) -> FloatArray:
    """How wide the limits at `points` are near the structure `x`, for each unit of each parameter's radius."""
    problem, variation = setting.problem, setting.problem.variation
    selection, kinds = problem.points(points), np.array([each.kind for each in variation.parameters])
    by_state = problem.damage_by_state(problem.respond(x), selection)
    states = np.unique(np.argsort(-by_state, axis=0, kind="stable")[:_STATES])
    moving, found = (variation.high > variation.low) & ~np.isin(kinds, FACTORS), np.zeros(len(x))
    for number in np.flatnonzero(moving):
        step = 2 * _RADIUS * (1 + x) * (np.arange(len(x)) == number)
        low = np.maximum(np.minimum(x, variation.high - step), variation.low)
        box = Box(low, np.minimum(low + step, variation.high))
        try:
            limits = Shared(setting, box.low, box.high, states).damage(points, np.zeros(len(points)), True).sum(axis=1)
        except TooWideError:
            limits = np.array([[0.0], [1.0]])
        found[number] = np.mean(1 - limits[0] / np.maximum(limits[1], 1e-300)) / box.radius[number]
    least = _LEAST * (found.max() or 1.0)
    # Where the mean wind compresses, the worst end of the load need not be one end.
    return np.maximum(found, least * (moving + _LEAST * (kinds == "load") * problem.details.uses_mean))
