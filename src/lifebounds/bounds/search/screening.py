"""A first look at stress points, from the gradient at the nominal structure."""

import numpy as np

from lifebounds.arrays import FloatArray, IntArray
from lifebounds.dynamics.problem import Problem

#: The most that the first-order change in log damage is taken at its word.
_LARGEST_LOG = 200.0


def reach(problem: Problem, points: IntArray) -> FloatArray:
    """Least and greatest damage over the nominal, (2, points), were it a power law in each parameter."""
    response, step = problem.respond(problem.centre), 32
    parts = [problem.gradient(response, problem.points(points[at : at + step])) for at in range(0, len(points), step)]
    damage, gradient = (np.hstack(each) for each in zip(*parts, strict=True))
    slope = np.divide(gradient, damage, out=np.zeros_like(gradient), where=damage > 1e-300)
    changes = np.log1p([problem.variation.low, problem.variation.high])[:, :, None] * slope
    return np.exp(np.minimum([changes.min(axis=0).sum(axis=0), changes.max(axis=0).sum(axis=0)], _LARGEST_LOG))
