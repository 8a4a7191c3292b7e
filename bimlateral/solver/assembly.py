"""All elements as one sparse system, on the coordinates that restraints and ties leave."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, diags_array, hstack, vstack

from bimlateral.arrays import Bools, Floats, Ints, marked, portions
from bimlateral.solver.displacements import DisplacementRows, Displacements
from bimlateral.solver.elements import ElementFamily
from bimlateral.solver.links import link_elements
from bimlateral.solver.plates import plate_elements
from bimlateral.solver.segments import SegmentElements, segment_elements
from bimlateral.solver.shells import shell_elements
from bimlateral.solver.structure import MasterSprings, Structure
from bimlateral.solver.validation import check_structure

_CASES_AT_ONCE = 4
"""There are far more deformations than freedoms, so those of all load cases at once would take much memory."""


class _PartialStiffness(NamedTuple):
    """Bᵀ, D and B, cut down to the deformations that bear on some freedoms."""

    equilibrium: csr_array
    stiffness: csr_array
    deformation: csr_array


@dataclass(frozen=True, eq=False, kw_only=True)
class Assembly:
    """The stiffness of a structure as Bᵀ D B, and how its freedoms follow its coordinates."""

    structure: Structure
    segments: SegmentElements
    shells: ElementFamily
    plates: ElementFamily
    links: ElementFamily
    diagonal: Floats
    """(nodes, 6): the diagonal of Bᵀ D B, without the links."""
    link_diagonal: Floats
    """The same of the links alone."""
    free: Ints
    """The freedoms that are coordinates themselves. Among the coordinates, the masters follow them."""
    expansion: csr_array
    """(freedoms, coordinates): the motion of the nodes for a unit of each coordinate."""
    spring_deformation: csr_array
    """(springs, coordinates): the deformations of the springs on the masters."""
    spring_matrix: csr_array
    """(coordinates, coordinates): their stiffness."""
    _partial_stiffnesses: dict[bytes, _PartialStiffness] = field(default_factory=dict, init=False)

    @property
    def size(self) -> int:
        """The number of freedoms."""
        return int(self.structure.restrained.size)

    @property
    def families(self) -> tuple[ElementFamily, ...]:
        """All the elements."""
        return self.segments.elements, self.shells, self.plates, self.links

    @cached_property
    def deformation(self) -> csr_array:
        """B: (deformations, freedoms). It is large, and a structure that is plainly stable never needs it."""
        return _deformation_matrix(self.families, self.size)

    @cached_property
    def stiffness(self) -> csr_array:
        """D: (deformations, deformations)."""
        return _stiffness_matrix(self.families)

    def on_coordinates(self) -> csr_array:
        """The stiffness matrix, (coordinates, coordinates)."""
        to_coordinates, matrix = self.expansion.T.tocsr(), self.spring_matrix
        for family in self.families:
            if len(family.freedoms):
                of_family = to_coordinates @ family.matrix(self.size) @ self.expansion
                # To add to an empty matrix would only copy a large one.
                matrix = matrix + of_family if matrix.nnz else of_family
        return matrix

    def without(self, plates: Ints, *, keeping: Ints) -> "Assembly":
        """The assembly without some plates, `keeping` only some of its coordinates, in their order."""
        if not len(plates):
            return self
        return replace(
            self,
            plates=self.plates.only(np.delete(np.arange(len(self.plates.freedoms)), plates)),
            free=self.free[keeping[keeping < len(self.free)]],
            expansion=self.expansion[:, keeping],
            spring_deformation=self.spring_deformation[:, keeping],
            spring_matrix=self.spring_matrix[keeping][:, keeping],
        )

    @cached_property
    def rows(self) -> DisplacementRows:
        """Where a solution keeps the displacement of each freedom that an element has."""
        tied = self.structure.ties.freedoms
        return DisplacementRows(self.expansion, free=self.free, tied=tied[_in_elements(self.families, self.size)[tied]])

    def scale(self, link_share: float = 1.0) -> Floats:
        """The size of the stiffness at each coordinate, with some share of that of the links; 1 where there is none.

        It is summed over the three axes, so that turning the structure does not change it.
        """
        diagonal = self.diagonal + link_share * self.link_diagonal
        by_freedom = np.repeat(diagonal.reshape(-1, 3).sum(axis=1), 3)
        scale = self.expansion.power(2).T @ by_freedom + self.spring_matrix.diagonal()
        return np.where(scale > 0, scale, 1.0)

    def resistance(self, displacements: Floats) -> Floats:
        """The elastic forces Bᵀ D B u that some displacements need. Both are (freedoms, cases)."""
        forces = np.empty_like(displacements, order="C")
        for cases in portions(forces.shape[1], _CASES_AT_ONCE):
            forces[:, cases] = self.deformation.T @ (self.stiffness @ (self.deformation @ displacements[:, cases]))
        return forces

    def resistance_at(self, freedoms: Ints, displacements: Displacements) -> Floats:
        """The rows of `resistance` for some freedoms, worked out from the few elements that reach them."""
        key = freedoms.tobytes()
        if key not in self._partial_stiffnesses:
            self._partial_stiffnesses[key] = self._partial_stiffness(freedoms)
        part = self._partial_stiffnesses[key]
        return np.asarray(part.equilibrium @ (part.stiffness @ (part.deformation @ displacements.rows)))

    def deformation_near(self, freedoms: Ints) -> csr_array:
        """The rows of B of the elements that have any of some freedoms."""
        return _deformation_matrix(self._elements_at(freedoms), self.size)

    def _partial_stiffness(self, freedoms: Ints) -> _PartialStiffness:
        """The parts of Bᵀ, D and B that give the forces on some freedoms."""
        families = self._elements_at(freedoms)
        deformation = _deformation_matrix(families, self.size)
        at_freedoms = deformation[:, freedoms]
        resultants = nonzero_rows(at_freedoms)
        stiffness = _stiffness_matrix(families)[resultants]
        needed = np.flatnonzero(np.bincount(stiffness.indices))
        return _PartialStiffness(
            equilibrium=at_freedoms[resultants].T,
            stiffness=stiffness[:, needed],
            deformation=self.rows.as_columns(deformation[needed]),
        )

    def _elements_at(self, freedoms: Ints) -> list[ElementFamily]:
        """The elements that have any of some freedoms."""
        is_wanted = marked(self.size, freedoms)
        return [family.only(np.flatnonzero(is_wanted[family.freedoms].any(axis=1))) for family in self.families]

    @cached_property
    def support_of(self) -> Ints:
        """For each node, its number among those with a restraint, or -1."""
        is_support = self.structure.restrained.any(axis=1)
        return np.where(is_support, np.cumsum(is_support) - 1, -1)


def assemble(structure: Structure) -> Assembly:
    """The elements of a structure, put together. Malformed arrays raise `ValueError`."""
    check_structure(structure)
    points, size = structure.points, structure.restrained.size
    segments = segment_elements(points, structure.segments)
    shells = shell_elements(points, structure.shells)
    plates = plate_elements(points, structure.plates)
    diagonal = segments.elements.diagonal(size) + shells.diagonal(size) + plates.diagonal(size)
    links = link_elements(points, structure.links, diagonal)
    free = _free_freedoms(structure, [segments.elements, shells, plates, links])
    springs = structure.master_springs or MasterSprings(csr_array((0, structure.ties.matrix.shape[1])), np.zeros(0))
    spring_deformation = hstack([csr_array((len(springs.stiffness), len(free))), springs.deformation], format="csr")
    return Assembly(
        structure=structure,
        segments=segments,
        shells=shells,
        plates=plates,
        links=links,
        diagonal=diagonal,
        link_diagonal=links.diagonal(size),
        free=free,
        expansion=_expansion(structure, free),
        spring_deformation=spring_deformation,
        spring_matrix=csr_array(spring_deformation.T @ diags_array(springs.stiffness) @ spring_deformation),
    )


def _deformation_matrix(families: Sequence[ElementFamily], size: int) -> csr_array:
    """B of some elements, in a structure with `size` freedoms."""
    return vstack([family.deformation_matrix(size) for family in families], format="csr")


def _stiffness_matrix(families: Sequence[ElementFamily]) -> csr_array:
    """D of some elements. SciPy's `block_diag` would take thrice the memory on the way."""
    blocks = [family.stiffness_matrix() for family in families]
    *starts, size = accumulate((block.shape[0] for block in blocks), initial=0)
    moved = [
        csr_array((block.data, block.indices + start, block.indptr), shape=(block.shape[0], size))
        for block, start in zip(blocks, starts, strict=True)
    ]
    return vstack(moved, format="csr")


def nonzero_rows(matrix: csr_array) -> Ints:
    """The rows of a sparse matrix that have any entry."""
    return np.flatnonzero(np.diff(matrix.indptr))


def _in_elements(families: Sequence[ElementFamily], size: int) -> Bools:
    """For each freedom, whether some element has it."""
    return marked(size, *(family.freedoms for family in families))


def _free_freedoms(structure: Structure, families: Sequence[ElementFamily]) -> Ints:
    """The freedoms that some element has, and that are neither restrained nor tied."""
    is_free = _in_elements(families, structure.restrained.size)
    is_free[structure.restrained.ravel()] = False
    is_free[structure.ties.freedoms] = False
    return np.flatnonzero(is_free)


def _expansion(structure: Structure, free: Ints) -> csr_array:
    """The (freedoms, coordinates) matrix by which free freedoms are coordinates, and tied ones follow the masters."""
    on_free = structure.ties.on_free
    on_free = csr_array((len(structure.ties.freedoms), len(free))) if on_free is None else on_free[:, free]
    ties = hstack([on_free, structure.ties.matrix], format="coo")
    rows = np.concatenate([free, structure.ties.freedoms[ties.row]]).astype(np.int32)
    columns = np.concatenate([np.arange(len(free)), ties.col]).astype(np.int32)
    values = np.concatenate([np.ones(len(free)), ties.data])
    return csr_array((values, (rows, columns)), shape=(structure.restrained.size, ties.shape[1]))
