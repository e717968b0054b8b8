"""The same case over other boxes of parameters."""

import math
from dataclasses import replace

from lifebounds.arrays import FloatArray
from lifebounds.bounds.allowance.growth import Box
from lifebounds.dynamics.cycles import modes_hz
from lifebounds.dynamics.problem import Problem
from lifebounds.dynamics.system import build_system, reduce
from lifebounds.structure.parameters import Variation

#: Modes serve a structure while they reach this multiple of the highest frequency of its loads.
_LEAST_REACH = 1.8


def box_of(problem: Problem) -> Box:
    return Box(problem.variation.low, problem.variation.high)


def over(problem: Problem, box: Box, keep_modes: bool = False) -> Problem:
    """The problem of a case with the intervals `box`, with the very modes and quadrature that its run takes.

    A large model needs many modes for the softest structure of a wide box. With `keep_modes` it gets no more than it
    has, and `has_modes_for` tells which structures that serves.
    """
    system, model = problem.system, problem.system.model
    limits = zip(system.variation.parameters, box.low.tolist(), box.high.tolist(), strict=True)
    variation = Variation(system.structure, tuple(replace(each, low=low, high=high) for each, low, high in limits))
    if not keep_modes:
        model = reduce(variation, system.loading, system.max_hz, modes_hz(problem.cyclic))
    return replace(problem, system=build_system(model, variation, system.loading, system.max_hz))


def has_modes_for(problem: Problem, x: FloatArray) -> bool:
    """Whether the modes of the structure at `x` still reach well past its loads."""
    model = problem.system.model
    if not model.reduced:
        return True
    wanted = min(_LEAST_REACH * _top_omega(problem), 0.9 * model.modes.omega.max())
    return bool(problem.respond(x).expansion.modes.omega.max() >= wanted)


def _top_omega(problem: Problem) -> float:
    return max(problem.system.top_omega, 2 * math.pi * modes_hz(problem.cyclic))
