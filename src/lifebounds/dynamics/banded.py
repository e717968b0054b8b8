"""The matrices of a slender structure as dense blocks along the diagonal.

Towers and masts can be numbered so that each unknown meets only near ones. Their matrices are then block tridiagonal,
and products and solves with many vectors run several times faster than in a general sparse form.
"""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import as_strided
from scipy import sparse
from scipy.linalg import LinAlgError, lapack
from scipy.sparse.csgraph import reverse_cuthill_mckee

from lifebounds.arrays import FloatArray, IntArray, Sparse
from lifebounds.dynamics.modes import Solve
from lifebounds.structure.assembly import Structure

#: The rows of a block. Smaller ones are all overhead, and larger ones mostly zeros.
_NARROWEST, _WIDEST = 32, 96
#: The most entries that the rank-one terms may have together.
_MOST_ENTRIES = 5_000_000


@dataclass(frozen=True, eq=False)
class Layout:
    """The row of each unknown, among `count` blocks of `width` rows."""

    row: IntArray
    count: int
    width: int

    def placing(self, vectors: Sparse) -> Sparse:
        """The entries of each rank-one term in `Banded.blocks`, as (entries, terms)."""
        lengths, width = np.diff(vectors.indptr), self.width
        starts = np.concatenate([[0], np.cumsum(lengths**2)])
        term = np.repeat(np.arange(len(lengths)), lengths**2)
        first, second = np.divmod(np.arange(len(term)) - starts[term], lengths[term]) + vectors.indptr[term]
        rows = self.row[vectors.indices]
        places = 3 * width * rows[first] + rows[second] - (rows[first] // width - 1) * width
        entries = vectors.data[first] * vectors.data[second], places, starts
        return sparse.csc_array(entries, shape=(3 * self.count * width**2, len(lengths)))

    def windows(self, vectors: FloatArray) -> FloatArray:
        """The rows of each block with those of both its neighbours, (count, 3 · width, n)."""
        rows = np.zeros(((self.count + 2) * self.width, vectors[0].size))
        rows[self.width :][self.row] = vectors.reshape(len(vectors), -1)
        shape = self.count, 3 * self.width, rows.shape[1]
        return as_strided(rows, shape, (self.width * rows.strides[0], *rows.strides), writeable=False)

    def own(self, vectors: FloatArray) -> FloatArray:
        """The rows of each block, (count, width, n)."""
        return self.windows(vectors)[:, self.width : 2 * self.width]

    def unknowns(self, blocks: FloatArray, like: FloatArray) -> FloatArray:
        return blocks.reshape(self.count * self.width, -1)[self.row].reshape(like.shape)


@dataclass(frozen=True, eq=False)
class Banded:
    """A symmetric matrix."""

    layout: Layout
    #: Left of the diagonal, on it and right of it: (count, width, 3 · width).
    blocks: FloatArray

    def __matmul__(self, vectors: FloatArray) -> FloatArray:
        return self.layout.unknowns(self.blocks @ self.layout.windows(vectors), vectors)

    def solver(self) -> Solve:
        """By Cholesky's factors, with those on the diagonal inverted."""
        layout, width = self.layout, self.layout.width
        left, diagonal = self.blocks[..., :width], self.blocks[..., width : 2 * width].copy()
        spare = np.arange(len(layout.row) - (layout.count - 1) * width, width)
        diagonal[-1, spare, spare] = 1.0
        inverse, below = np.zeros((2, *diagonal.shape))
        for block in range(layout.count):
            below[block] = left[block] @ inverse[block - 1].T
            factor, status = lapack.dpotrf(diagonal[block] - below[block] @ below[block].T, lower=True)
            if status:
                raise LinAlgError("the stiffness matrix is not positive definite")
            inverse[block] = lapack.dtrtri(factor, lower=True)[0]
        down, up = inverse[1:] @ below[1:], (below[1:] @ inverse[:-1]).swapaxes(1, 2)

        def solve(forces: FloatArray) -> FloatArray:
            found = inverse @ layout.own(forces)
            for factor, before, after in zip(down, found, found[1:], strict=False):
                after -= factor @ before
            found = inverse.swapaxes(1, 2) @ found
            for factor, after, before in zip(up[::-1], found[::-1], found[-2::-1], strict=False):
                before -= factor @ after
            return layout.unknowns(found, forces)

        return solve


@dataclass(frozen=True, eq=False)
class BandedTerms:
    """The stiffness terms or the mass terms."""

    layout: Layout
    placing: Sparse

    def matrix(self, coefficients: FloatArray) -> Banded:
        """Σ c v vᵀ."""
        return Banded(self.layout, (self.placing @ coefficients).reshape(self.layout.count, self.layout.width, -1))

    def products(self, left: FloatArray, right: FloatArray) -> FloatArray:
        """vᵀ left rightᵀ v for each term."""
        return self.placing.T @ (self.layout.own(left) @ self.layout.windows(right).swapaxes(1, 2)).ravel()


def banded_terms(structure: Structure) -> tuple[BandedTerms, BandedTerms] | None:
    """Of the stiffness and of the mass; None if the structure is not slender."""
    vectors = structure.stiffness.vectors.tocsr(), structure.mass.vectors.tocsr()
    terms = abs(sparse.vstack(vectors, format="csr"))
    if (np.diff(terms.indptr) ** 2).sum() > _MOST_ENTRIES:
        return None
    # An entry that is stored counts even if it is zero.
    terms.data[:] = 1.0
    meeting = (terms.T @ terms).tocsr()
    row = np.argsort(reverse_cuthill_mckee(meeting, symmetric_mode=True))
    one, other = meeting.nonzero()
    if (width := max(int((row[one] - row[other]).max()), _NARROWEST)) > _WIDEST:
        return None
    layout = Layout(row, -(-structure.size // width), width)
    stiffness, mass = (BandedTerms(layout, layout.placing(each)) for each in vectors)
    return stiffness, mass
