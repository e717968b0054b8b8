"""The whole structure as rank-one terms over its unknowns: K = Vᵀ diag(k) V and M = Wᵀ diag(m) W."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from lifebounds.arrays import FloatArray, IntArray, Sparse
from lifebounds.structure.elements import PARALLEL, Elements, divide
from lifebounds.structure.model import ACTIVE, Model
from lifebounds.structure.stress import StressPoints, stress_points
from lifebounds.structure.terms import Batch, Property, element_terms


@dataclass(frozen=True)
class Coefficients:
    """The scalars that differ between structures of one geometry; or derivatives with respect to them."""

    stiffness: FloatArray  # per stiffness term
    mass: FloatArray  # per mass term
    recovery: FloatArray  # per stress component


@dataclass(frozen=True, eq=False)
class Terms:
    """Rank-one terms: those of the elements first, then springs or nodal masses."""

    vectors: Sparse  # (terms, unknowns)
    #: The mass; or the compliance apart from shear.
    value: FloatArray
    shear_compliance: FloatArray
    #: The member, or -1 for a nodal term.
    member: IntArray
    #: The `Property` of that member to which the term is proportional; for a nodal term, its node.
    follows: IntArray

    def matrix(self, coefficients: FloatArray) -> Sparse:
        """Σ c v vᵀ."""
        return (self.vectors.T @ (self.vectors * coefficients[:, None])).tocsc()


@dataclass(frozen=True, eq=False)
class Structure:
    """An assembled model."""

    model: Model
    elements: Elements
    #: All six freedoms of every node, from the unknowns.
    freedoms: Sparse  # (6 * nodes, unknowns)
    stiffness: Terms
    mass: Terms
    #: How each mass term moves when the whole structure, supports included, moves by one along x, y or z.
    rigid: FloatArray  # (mass terms, 3)
    points: StressPoints

    @property
    def size(self) -> int:
        """The number of unknowns."""
        return self.freedoms.shape[1]

    @property
    def nominal(self) -> Coefficients:
        stiffness = 1 / (self.stiffness.value + self.stiffness.shear_compliance)
        return Coefficients(stiffness, self.mass.value, self.points.recovery)

    @property
    def total_mass(self) -> float:
        """In kg, nodal masses included."""
        return float(self.mass.value @ self.rigid[:, 0] ** 2)

    def stress_matrix(self, coefficients: Coefficients) -> Sparse:
        """Stress components in MPa from the unknowns."""
        section_forces = (self.points.signs * coefficients.stiffness) @ self.stiffness.vectors
        return (section_forces * coefficients.recovery[:, None]).tocsr()


def assemble(model: Model) -> Structure:
    """Build the terms of every element, spring and nodal mass."""
    elements = divide(model)
    stiffness_batches, mass_batches = element_terms(model, elements)
    sprung = np.flatnonzero(model.springs)
    weighted = (6 * np.flatnonzero(model.masses)[:, None] + np.arange(model.dimension)).ravel()
    stiffness = _stack(elements, stiffness_batches, sprung, 1 / model.springs.ravel()[sprung])
    mass = _stack(elements, mass_batches, weighted, model.masses[weighted // 6])

    freedoms = _freedoms(model, elements, stiffness)
    translations = np.tile(np.eye(6, 3), (len(elements.coordinates), 1))
    counts = len(stiffness.value), len(mass.value)
    return Structure(
        model=model,
        elements=elements,
        freedoms=freedoms,
        stiffness=_restrict(stiffness, freedoms),
        mass=_restrict(mass, freedoms),
        rigid=mass.vectors @ translations,
        points=stress_points(model, elements, stiffness_batches, mass_batches, counts),
    )


def _stack(elements: Elements, batches: list[Batch], nodal: IntArray, nodal_values: FloatArray) -> Terms:
    """Element terms and one term for each `nodal` freedom, over all freedoms."""
    chosen = np.concatenate([batch.elements for batch in batches])
    of_elements = elements.to_global(chosen, np.vstack([batch.local for batch in batches]))
    of_nodes = sparse.eye_array(of_elements.shape[1], format="csr")[nodal]
    follows: list[Property] = [batch.follows for batch in batches]
    return Terms(
        vectors=sparse.vstack([of_elements, of_nodes], format="csr"),
        value=np.concatenate([*(batch.value for batch in batches), nodal_values]),
        shear_compliance=np.concatenate([*(batch.shear_compliance for batch in batches), 0 * nodal_values]),
        member=np.concatenate([elements.member[chosen], np.full(len(nodal), -1)]),
        follows=np.concatenate([np.repeat(follows, [len(batch.elements) for batch in batches]), nodal // 6]),
    )


def _restrict(terms: Terms, freedoms: Sparse) -> Terms:
    vectors = (terms.vectors @ freedoms).tocsr()
    return Terms(vectors, terms.value, terms.shear_compliance, terms.member, terms.follows)


def _freedoms(model: Model, elements: Elements, stiffness: Terms) -> Sparse:
    """The unknowns: every unsupported translation, and the rotations that some moment resists.

    At a node whose beams are partly released, those rotations need not be about the global axes.
    """
    count = len(elements.coordinates)
    free = np.zeros((count, 6), dtype=bool)
    free[:, ACTIVE[model.dimension]] = True
    free[: len(model.fixed)] &= ~model.fixed

    reach = (stiffness.vectors.T @ stiffness.vectors).tocsr()
    turning = 6 * np.arange(count)[:, None] + np.arange(3, 6)
    block = reach[np.repeat(turning, 3, axis=1).ravel(), np.tile(turning, 3).ravel()].reshape(count, 3, 3)
    strength, axes = np.linalg.eigh(block * free[:, 3:, None] * free[:, None, 3:])
    resisted = strength > PARALLEL**2
    skew = resisted.sum(axis=1) < free[:, 3:].sum(axis=1)

    basis = np.tile(np.eye(6), (count, 1, 1))
    basis[skew, 3:, 3:] = axes[skew]
    free[skew, 3:] = resisted[skew]
    whole = sparse.bsr_array((basis, np.arange(count), np.arange(count + 1))).tocsc()
    whole.eliminate_zeros()
    return whole[:, np.flatnonzero(free)].tocsr()
