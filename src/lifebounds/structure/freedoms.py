"""The unknowns of a structure: what its supports, hinges and rigid links leave free."""

import numpy as np
from scipy import linalg, sparse

from lifebounds.arrays import BoolArray, FloatArray, Sparse
from lifebounds.structure.elements import PARALLEL, Elements, joined
from lifebounds.structure.model import ACTIVE, Model


def freedoms(model: Model, elements: Elements, deformations: Sparse) -> Sparse:
    """All six freedoms of every node, from the unknowns. `deformations` are the stiffness terms over those freedoms.

    The unknowns are every unsupported translation, and the rotations that some moment resists. At a node whose
    beams are partly released, those rotations need not be about the global axes. Nodes that rigid links join
    share the unknowns of one rigid body.
    """
    count = len(elements.coordinates)
    free = np.zeros((count, 6), dtype=bool)
    free[:, ACTIVE[model.dimension]] = True
    free[: len(model.fixed)] &= ~model.fixed

    reach = (deformations.T @ deformations).tocsr()
    turning = 6 * np.arange(count)[:, None] + np.arange(3, 6)
    resistance = reach[np.repeat(turning, 3, axis=1).ravel(), np.tile(turning, 3).ravel()].reshape(count, 3, 3)

    links = model.ends[model.is_rigid]
    linked, bodies = np.unique(links), []
    body = joined(links, count)[linked]
    for label in np.unique(body):
        nodes = linked[body == label]
        motions = _body(elements.coordinates[nodes], free[nodes], resistance[nodes].sum(axis=0))
        row, column = np.nonzero(motions)
        entries = motions[row, column], (6 * nodes[row // 6] + row % 6, column)
        bodies.append(sparse.csc_array(entries, shape=(6 * count, motions.shape[1])))
    free[linked] = False
    return sparse.hstack([_single_nodes(free, resistance), *bodies], format="csc").tocsr()


def _single_nodes(free: BoolArray, resistance: FloatArray) -> Sparse:
    count, free = len(free), free.copy()
    strength, axes = np.linalg.eigh(resistance * free[:, 3:, None] * free[:, None, 3:])
    resisted = strength > PARALLEL**2
    skew = resisted.sum(axis=1) < free[:, 3:].sum(axis=1)

    basis = np.tile(np.eye(6), (count, 1, 1))
    basis[skew, 3:, 3:] = axes[skew]
    free[skew, 3:] = resisted[skew]
    whole = sparse.bsr_array((basis, np.arange(count), np.arange(count + 1))).tocsc()
    whole.eliminate_zeros()
    return whole[:, np.flatnonzero(free)]


def _body(coordinates: FloatArray, free: BoolArray, resistance: FloatArray) -> FloatArray:
    """The motions (6 * nodes, unknowns) of one rigid body, apart from a spin that moves no node and meets nothing."""
    arms = coordinates - coordinates[0]
    motions = np.tile(np.eye(6), (len(arms), 1, 1))
    motions[:, :3, 3:] = np.cross(arms[:, None], np.eye(3))
    # Lengths are taken in units of the body's size, so that one tolerance serves translations and rotations.
    size = np.abs(arms).max()
    scaled = motions.copy()
    scaled[:, :3, 3:] /= size
    felt = np.einsum("nij,nik->jk", scaled[:, :3], scaled[:, :3]) + linalg.block_diag(np.zeros((3, 3)), resistance)

    held = scaled[~free]
    untouched = ~held.any(axis=0)
    basis = np.eye(6)[:, untouched]
    if held.size:
        basis = np.hstack([basis, np.eye(6)[:, ~untouched] @ linalg.null_space(held[:, ~untouched], PARALLEL)])
    strength, axes = np.linalg.eigh(basis.T @ felt @ basis)
    if (strength <= PARALLEL**2).any():
        basis = basis @ axes[:, strength > PARALLEL**2]
    basis[np.abs(basis) < 1e-14] = 0
    basis[:3] *= size
    return (motions @ basis * free[:, :, None]).reshape(6 * len(arms), -1)
