"""How hard to search a problem, and the structures to analyse before any climb."""

from dataclasses import dataclass

import numpy as np

from lifebounds.arrays import FloatArray
from lifebounds.dynamics.problem import MANY_STATES, Problem
from lifebounds.dynamics.system import frequency_shift

_MOST_STEPS = 100
#: Up to so many parameters, each can move the structure far, and each is tried at its other end.
_FEW = 16


@dataclass(frozen=True)
class Effort:
    #: Structures on the line from the softest to the stiffest.
    steps: int
    #: Seeded structures from all over the box, half of them corners.
    samples: int
    #: Parameters that are tried singly at their other end.
    flips: int
    #: Whether every point gets every start, and every climb is polished.
    exhaustive: bool


def effort(problem: Problem) -> Effort:
    """Generous where an analysis is cheap, where parameters are few, and where the load makes the damage rugged.

    A table can have peaks and edges as narrow as a resonance, which no gradient feels from afar. So under such
    a load the line is scanned in steps that move the frequencies by about one damping ratio. Wind is smooth.
    """
    system, variation = problem.system, problem.variation
    omega = system.model.modes.omega
    omega = omega[omega < system.model.top_omega]
    rugged = omega.size > 0 and any(source.spectra.corners_hz.size for source in system.loading.sources)
    steps = 2
    if rugged:
        slowest, fastest = frequency_shift(variation)
        ratio = system.damping(variation.low).ratio(omega).min()
        steps = int(np.clip(np.ceil(np.log(fastest / slowest) / ratio) + 1, 2, _MOST_STEPS))
    if not system.model.reduced and len(system.loading.states) < MANY_STATES:
        return Effort(steps, samples=32, flips=_FEW, exhaustive=True)
    if rugged or len(variation.parameters) <= _FEW:
        return Effort(steps, samples=16, flips=_FEW, exhaustive=True)
    return Effort(steps, samples=0, flips=_FEW // 2, exhaustive=False)


def ends(problem: Problem) -> tuple[FloatArray, FloatArray]:
    """The softest structure and the stiffest."""
    variation = problem.variation
    is_mass = np.array([each.kind == "mass" for each in variation.parameters], dtype=bool)
    return np.where(is_mass, variation.high, variation.low), np.where(is_mass, variation.low, variation.high)


def survey(problem: Problem) -> FloatArray:
    """Structures that show the lie of the land; the best of them become starts."""
    plan, low, high = effort(problem), problem.variation.low, problem.variation.high
    shares = np.random.default_rng(0).random((plan.samples, len(low)))
    shares[::2] = shares[::2].round()
    samples = np.where(shares == 1, high, low + shares * (high - low))
    structures = np.vstack([np.linspace(*ends(problem), plan.steps), samples])
    return structures[np.sort(np.unique(structures, axis=0, return_index=True)[1])]
