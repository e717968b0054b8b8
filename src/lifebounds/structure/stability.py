"""Finding a mechanism, and naming a node that it moves."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from lifebounds.structure.assembly import Structure

#: Strain energy of a unit motion, against its nodes' own stiffness, under which nothing resists it.
_LOOSE = 1e-15
_SHIFT = 1e-14
_ITERATIONS = 6


def loose_freedom(structure: Structure) -> tuple[int, int] | None:
    """A node (of the elements) and a direction that moves without strain, or None if there is none."""
    stiffness = structure.nominal.stiffness
    matrix = structure.stiffness.matrix(stiffness)
    # One scale for a node's three translations, so that a direction held by rounding error alone stays weak.
    triple = structure.freedoms.tocsc().indices[structure.freedoms.tocsc().indptr[:-1]] // 3
    own = np.bincount(triple, matrix.diagonal())[triple]
    scale = sparse.diags_array(1 / np.sqrt(np.where(own > 0, own, 1.0)))
    factor = splu((scale @ matrix @ scale + _SHIFT * sparse.eye_array(structure.size)).tocsc())

    motion = np.random.default_rng(0).standard_normal(structure.size)
    for _ in range(_ITERATIONS):
        motion = factor.solve(motion)
        motion /= np.linalg.norm(motion)
    # Summed term by term, a mechanism's energy is of the order of the square of the rounding error.
    if stiffness @ (structure.stiffness.vectors @ (scale @ motion)) ** 2 > _LOOSE:
        return None
    moved = np.abs(structure.freedoms @ motion).reshape(-1, 6)
    named = moved[: len(structure.model.node_ids)]
    node, direction = divmod(int(np.argmax(named if named.max() > 1e-3 * moved.max() else moved)), 6)
    return node, direction
