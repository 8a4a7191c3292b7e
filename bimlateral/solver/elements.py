"""The one form that every element takes: deformations, which rigid motion leaves at zero, and their stiffness.

An element's stiffness matrix is K = Bᵀ D B. The compatibility matrix B gives its deformations from the displacements u
of its nodes, and D gives the stress resultants from those. Forces found as Bᵀ (D B u) balance on each element whatever
the error in u. And B alone, without the wide spread of stiffness in D, tells whether the structure is a mechanism.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.sparse import csr_array

from bimlateral.arrays import Floats, Ints, portions, summing
from bimlateral.solver.components import FREEDOMS, ROTATIONS, TRANSLATIONS
from bimlateral.solver.displacements import Displacements

_ALL_COMPONENTS = tuple(range(FREEDOMS))

_ELEMENTS_AT_ONCE = 1000
"""So many elements are worked on together. The matrices of all of them would take much memory."""

SAME_SHAPE_DECIMALS = 11
"""Elements whose shapes agree to this many decimals of a metre share one stiffness matrix."""


@dataclass(frozen=True, eq=False)
class ElementFamily:
    """All n elements of one kind, each with f freedoms and d deformations."""

    freedoms: Ints
    """(n, f): their numbers in the whole structure."""
    deformation: Floats
    """(n, d, f): B. A deformation that meets no resistance has a row of zeros."""
    stiffness: Floats
    """(n, d, d): D."""
    same_as: Ints | None = None
    """(n,). If it is given, B and D are held only once for elements that are alike, and this is each one's row."""

    @classmethod
    def empty(cls, freedoms: int) -> Self:
        """No elements, of a kind that has this many freedoms."""
        return cls(np.zeros((0, freedoms), np.int64), np.zeros((0, 0, freedoms)), np.zeros((0, 0, 0)))

    def only(self, rows: Ints) -> "ElementFamily":
        """Some of the elements."""
        if self.same_as is None:
            return ElementFamily(self.freedoms[rows], self.deformation[rows], self.stiffness[rows])
        distinct, same_as = np.unique(self.same_as[rows], return_inverse=True)
        return ElementFamily(self.freedoms[rows], self.deformation[distinct], self.stiffness[distinct], same_as)

    def matrix(self, size: int) -> csr_array:
        """The sum of the elements' stiffness matrices, in a structure with `size` freedoms."""
        matrices = self.deformation.mT @ self.stiffness @ self.deformation
        return csr_array(summing(self.freedoms.ravel(), size) @ stacked(matrices, self.freedoms, size, self.same_as))

    def deformation_matrix(self, size: int) -> csr_array:
        """B of all the elements, (n × d, size), in a structure with `size` freedoms."""
        return stacked(self.deformation, self.freedoms, size, self.same_as)

    def stiffness_matrix(self) -> csr_array:
        """D of all the elements, (n × d, n × d), as blocks on the diagonal."""
        count, deformations = len(self.freedoms), self.stiffness.shape[1]
        size = count * deformations
        return stacked(self.stiffness, np.arange(size).reshape(count, deformations), size, self.same_as)

    def diagonal(self, size: int) -> Floats:
        """The diagonal of the family's stiffness matrix, (nodes, 6), in a structure with `size` freedoms."""
        by_element = self._of(np.einsum("ndf,ndf->nf", self.stiffness @ self.deformation, self.deformation))
        summed = np.bincount(self.freedoms.ravel(), weights=by_element.ravel(), minlength=size)
        return np.asarray(summed, np.float64).reshape(-1, FREEDOMS)

    def deformations(self, displacements: Displacements, rows: Ints | slice = slice(None)) -> Floats:
        """B u of all or some of the elements, (n, d, cases)."""
        return np.asarray(self._of(self.deformation, rows) @ displacements.at(self.freedoms[rows]))

    def resultants(self, displacements: Displacements, rows: Ints | slice = slice(None)) -> Floats:
        """The stress resultants D B u of all or some of the elements, (n, d, cases)."""
        return np.asarray(self._of(self.stiffness, rows) @ self.deformations(displacements, rows))

    def forces(self, displacements: Displacements, rows: Ints | slice = slice(None)) -> Floats:
        """The nodal forces Bᵀ D B u on all or some of the elements, (cases, n, f), in global axes."""
        rows = np.arange(len(self.freedoms))[rows]
        forces = np.empty((len(rows), displacements.rows.shape[1], self.freedoms.shape[1]))
        for some in portions(len(rows), _ELEMENTS_AT_ONCE):
            forces[some] = self.resultants(displacements, rows[some]).mT @ self._of(self.deformation, rows[some])
        return forces.swapaxes(0, 1)

    def _of(self, held: Floats, rows: Ints | slice = slice(None)) -> Floats:
        """The rows for all or some of the elements, of an array that is held as B and D are."""
        return held[rows if self.same_as is None else self.same_as[rows]]


def stacked(blocks: Floats, columns: Ints, width: int, same_as: Ints | None = None) -> csr_array:
    """A sparse matrix of some (n, rows, k) blocks, one beneath another, each in its own (n, k) columns.

    With `same_as`, the blocks are `blocks[same_as]`.
    """
    _, rows, block_width = blocks.shape
    flat = blocks.reshape(len(blocks) * rows, block_width)
    nonzero = flat != 0
    row_starts = np.append(0, nonzero.sum(axis=1).cumsum()).astype(np.int32)
    own_columns = np.broadcast_to(np.arange(block_width, dtype=np.int32), flat.shape)[nonzero]
    matrix = csr_array((flat[nonzero], own_columns, row_starts), shape=flat.shape)
    if same_as is not None:
        matrix = matrix[np.add.outer(rows * same_as, np.arange(rows)).ravel()]
    block = np.arange(len(columns), dtype=np.int32).repeat(rows).repeat(np.diff(matrix.indptr))
    indices = columns.astype(np.int32)[block, matrix.indices]
    return csr_array((matrix.data, indices, matrix.indptr), shape=(len(columns) * rows, width))


def node_freedoms(nodes: Ints, components: tuple[int, ...] = _ALL_COMPONENTS) -> Ints:
    """The numbers of some components of each element's (n, corners) nodes, as (n, corners × components)."""
    freedoms: Ints = FREEDOMS * nodes[:, :, None] + np.array(components)
    return freedoms.reshape(len(nodes), nodes.shape[1] * len(components))


def rigid_offset(offset: Floats) -> Floats:
    """The (..., 6, 6) matrix that gives the motion at the end of a rigid arm (..., xyz) from that at its start.

    The end turns by the same θ, and moves by u + θ × offset.
    """
    matrix = np.zeros((*offset.shape[:-1], FREEDOMS, FREEDOMS))
    matrix[..., range(FREEDOMS), range(FREEDOMS)] = 1
    matrix[..., TRANSLATIONS, ROTATIONS] = np.cross(offset[..., None, :], np.eye(3))
    return matrix


def relative_to_first(corners: Floats, components: tuple[int, ...] = _ALL_COMPONENTS) -> Floats:
    """B of elements with some (n, corners, xyz) corners, whose deformations are motions relative to the first corner.

    Each other corner's is its own motion, less that which a rigid body on the first would give it. The D that goes with
    this B is the element's usual stiffness matrix without the rows and columns of the first corner.
    """
    count, deformations = len(corners), (corners.shape[1] - 1) * len(components)
    rigid_body = rigid_offset(corners[:, 1:] - corners[:, :1])[:, :, components][..., components]
    own_motion = np.broadcast_to(np.eye(deformations), (count, deformations, deformations))
    return np.concatenate([-rigid_body.reshape(count, deformations, len(components)), own_motion], axis=2)
