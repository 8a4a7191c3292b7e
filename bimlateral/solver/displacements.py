"""The displacements of a structure, kept only for the freedoms that its elements have."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.sparse import csr_array

from bimlateral.arrays import Floats, Ints
from bimlateral.solver.components import FREEDOMS


@dataclass(frozen=True, eq=False)
class Displacements:
    """The displacements of the elements' freedoms, in some load cases.

    Only the freedoms that elements have need a row. In a flat slab that is half of them.
    """

    rows: Floats
    """(rows, cases)."""
    row_of: Ints
    """(freedoms,)."""

    @classmethod
    def of_nodes(cls, displacements: Floats) -> Self:
        """Some (cases, nodes, 6) displacements, with a row for every freedom."""
        cases, nodes, _ = displacements.shape
        return cls(displacements.reshape(cases, FREEDOMS * nodes).T, np.arange(FREEDOMS * nodes))

    def at(self, freedoms: Ints) -> Floats:
        """The displacements of some freedoms, with a last axis for the cases."""
        return np.asarray(self.rows.take(self.row_of[freedoms], axis=0))


class DisplacementRows:
    """The rows of a solution's `Displacements`: the coordinates, some `tied` freedoms, and one for all at rest.

    `expansion` and `free` are as in `Assembly`. The row of a free freedom is thus also its coordinate.
    """

    def __init__(self, expansion: csr_array, *, free: Ints, tied: Ints) -> None:
        freedoms, coordinates = expansion.shape
        self._tied_per_coordinate = expansion[tied]
        self._at_rest = coordinates + len(tied)
        self.of_freedom = np.full(freedoms, self._at_rest)
        self.of_freedom[free] = np.arange(len(free))
        self.of_freedom[tied] = coordinates + np.arange(len(tied))

    def displacements(self, of_coordinates: Floats) -> Displacements:
        """The displacements of the elements, from those of the (coordinates, cases)."""
        of_tied, at_rest = self._tied_per_coordinate @ of_coordinates, np.zeros((1, of_coordinates.shape[1]))
        return Displacements(np.concatenate([of_coordinates, of_tied, at_rest]), self.of_freedom)

    def as_columns(self, matrix: csr_array) -> csr_array:
        """A matrix with a column for each freedom, as one that multiplies these rows instead."""
        shape = matrix.shape[0], self._at_rest + 1
        return csr_array((matrix.data, self.of_freedom[matrix.indices], matrix.indptr), shape=shape)
