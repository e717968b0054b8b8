"""A first look at every member, from the gradient at the nominal structure."""

import numpy as np

from lifebounds.arrays import FloatArray, IntArray
from lifebounds.dynamics.problem import Problem

#: The most that the first-order change in log damage is taken at its word.
_LARGEST_LOG = 200.0


def extrapolate(problem: Problem, points: IntArray) -> FloatArray:
    """Each point's least and greatest damage, (2, points), were it a power law in every parameter."""
    response, step = problem.respond(problem.centre), problem.system.outputs_at_a_time
    parts = [problem.gradient(response, problem.points(points[at : at + step])) for at in range(0, len(points), step)]
    damage, gradient = (np.hstack(each) for each in zip(*parts, strict=True))
    slope = np.divide(gradient, damage, out=np.zeros_like(gradient), where=damage > 1e-300)
    changes = np.log1p([problem.variation.low, problem.variation.high])[:, :, None] * slope
    reach = np.array([changes.min(axis=0).sum(axis=0), changes.max(axis=0).sum(axis=0)])
    return damage * np.exp(np.minimum(reach, _LARGEST_LOG))
