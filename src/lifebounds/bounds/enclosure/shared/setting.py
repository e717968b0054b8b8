"""What all boxes of one problem have in common."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from lifebounds.arrays import FloatArray, IntArray
from lifebounds.bounds.enclosure.shared.pieces import Pieces, Spectra, pieces_of, spectra_of
from lifebounds.bounds.enclosure.shared.spread import Classes, classes_of
from lifebounds.dynamics.problem import Problem
from lifebounds.dynamics.reduction import dense
from lifebounds.dynamics.system import System


@dataclass(frozen=True, eq=False)
class Setting:
    problem: Problem
    classes: Classes
    #: The unknowns that the random loads can move, and the deformation and the motion of each term from those.
    live: IntArray
    strain: FloatArray
    motion: FloatArray
    pieces: Pieces
    spectra: list[Spectra]


def setting_of(problem: Problem) -> Setting:
    system = problem.system
    live, pieces = _live(system), pieces_of(system, problem.orders)
    strain, motion = (terms.vectors[:, live].toarray() for terms in (system.structure.stiffness, system.structure.mass))
    return Setting(problem, classes_of(system.variation), live, strain, motion, pieces, spectra_of(system, pieces))


def _live(system: System) -> IntArray:
    """Those that some chain of terms joins to a loaded one: a plane frame's own plane is at rest in a wind across it."""
    structure = system.structure
    terms = sparse.vstack([structure.stiffness.vectors, structure.mass.vectors], format="csr") != 0
    part = connected_components(terms.T @ terms, directed=False)[1]
    loaded = np.zeros(structure.size)
    for number, pattern in enumerate(system.patterns):
        forces = abs(structure.mass.vectors.T) @ np.abs(system.base_motion(number)) if pattern is None else pattern
        loaded += np.abs(dense(forces)).sum(axis=1)
    return np.flatnonzero(np.isin(part, part[loaded > 0]) | ~loaded.any())
