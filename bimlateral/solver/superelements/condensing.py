"""A structure as its superelements and the rest, and how loads and displacements pass between the two."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, diags_array

from bimlateral.arrays import Bools, Floats, Ints, indices_by_key, marked, summing
from bimlateral.progress import counted
from bimlateral.solver.assembly import Assembly
from bimlateral.solver.displacements import Displacements
from bimlateral.solver.elements import node_freedoms
from bimlateral.solver.factoring.cholesky import Condensation, DenseElement, condensation_of, lower_triangle, symmetric
from bimlateral.solver.factoring.fronts import Couplings, incidence, plan_of
from bimlateral.solver.plates import BENDING_COMPONENTS
from bimlateral.solver.superelements.pieces import Piece, pieces_of

_PER_NODE = len(BENDING_COMPONENTS)


class _CondensedPiece(NamedTuple):
    """One kind of superelement. Its freedoms are numbered three to a node, in the order of `Piece.nodes`."""

    order: Ints
    """Its freedoms in the order of their elimination. Those of the boundary are last."""
    condensation: Condensation
    """With the whole of its matrix, and not only the lower triangle."""


@dataclass(frozen=True, eq=False)
class SuperelementStore:
    """The pieces that have been condensed. Structures that are factored with one store share their like pieces."""

    by_likeness: dict[Hashable, _CondensedPiece | None] = field(default_factory=dict)


class _LikeSuperelements(NamedTuple):
    """All those of one kind in a structure. They are solved together, as so many more load cases on one."""

    condensation: Condensation
    freedoms: Ints
    """(freedoms of one in their order of elimination, superelements): their numbers in the structure."""

    @property
    def is_inner(self) -> Bools:
        """For each of `freedoms`, whether it is condensed away."""
        is_inner = np.ones(self.freedoms.shape, np.bool_)
        is_inner[self.condensation.last] = False
        return is_inner


class SuperelementLoads(NamedTuple):
    """Some load cases, with the loads inside the superelements handed to their boundaries."""

    on_boundaries: csr_array
    """(freedoms, cases): what the superelements put on their boundaries, if those are held."""
    inside: Floats
    """(`CondensedStructure.freedoms`, cases): the loads after `Condensation.forward`."""


@dataclass(frozen=True, eq=False)
class CondensedStructure:
    """A structure as its superelements and the rest. Without a flat slab it has none, and the rest is the whole."""

    whole: Assembly
    kinds: list[_LikeSuperelements]
    plates: Ints
    """Those in the superelements."""

    @cached_property
    def rest(self) -> Assembly:
        """All the other elements, and the coordinates that are not condensed away."""
        return self.whole.without(self.plates, keeping=self._kept_coordinates())

    @cached_property
    def superelements(self) -> list[DenseElement]:
        """The stiffness of each, on the coordinates of `rest`."""
        return [
            DenseElement(self.rest.rows.of_freedom[boundary], like.condensation.matrix)
            for like in self.kinds
            for boundary in like.freedoms[like.condensation.last].T
        ]

    @cached_property
    def freedoms(self) -> Ints:
        """Those of all the superelements, kind after kind. One on a boundary is listed for each that has it."""
        return np.concatenate([np.arange(0), *(like.freedoms.ravel() for like in self.kinds)])

    @cached_property
    def condensed_away(self) -> Bools:
        """For each freedom of the structure, whether it is inside a superelement."""
        return marked(self.whole.size, self.freedoms[self._is_inner])

    def to_whole(self) -> csr_array:
        """The matrix that puts each coordinate of `rest` in its place among those of the `whole`."""
        return summing(self._kept_coordinates(), self.whole.expansion.shape[1])

    def loads_of(self, nodal: csr_array) -> SuperelementLoads:
        """The share that the boundaries take of those of some (freedoms, cases) loads that act inside."""
        only_inner = diags_array(self._is_inner, dtype=np.float64)
        inside = csr_array(only_inner @ nodal[self.freedoms]).toarray()
        for condensation, of_kind in self._by_kind(inside):
            condensation.forward(of_kind)
        is_boundary = ~self._is_inner
        on_boundaries = summing(self.freedoms[is_boundary], self.whole.size) @ csr_array(inside[is_boundary])
        return SuperelementLoads(on_boundaries, inside)

    def displacements(self, of_rest: Displacements, loads: SuperelementLoads) -> Displacements:
        """The displacements of all the elements. A row for each of `freedoms` follows the rows of the rest."""
        if not self.kinds:
            return of_rest
        rows, first_own = np.concatenate([of_rest.rows, loads.inside]), len(of_rest.rows)
        own_rows, is_boundary = rows[first_own:], ~self._is_inner
        own_rows[is_boundary] = of_rest.at(self.freedoms[is_boundary])
        for condensation, of_kind in self._by_kind(own_rows):
            condensation.back(of_kind)
        row_of = of_rest.row_of.copy()
        row_of[self.freedoms[self._is_inner]] = first_own + np.flatnonzero(self._is_inner)
        return Displacements(rows, row_of)

    @cached_property
    def _is_inner(self) -> Bools:
        """For each of `freedoms`, whether it is condensed away."""
        return np.concatenate([np.zeros(0, np.bool_), *(like.is_inner.ravel() for like in self.kinds)])

    def _kept_coordinates(self) -> Ints:
        """Those of the `whole` that are not condensed away."""
        inside = np.flatnonzero(self.condensed_away[self.whole.free])
        return np.delete(np.arange(self.whole.expansion.shape[1]), inside)

    def _by_kind(self, values: Floats) -> Iterator[tuple[Condensation, Floats]]:
        """Each kind's part of some (`freedoms`, cases), as a view with a column for each superelement and case."""
        start, cases = 0, values.shape[1]
        for condensation, freedoms in self.kinds:
            size, count = freedoms.shape
            yield condensation, values[start : start + size * count].reshape(size, count * cases)
            start += size * count


def condensed_structure(assembly: Assembly, store: SuperelementStore) -> CondensedStructure:
    """A structure with its slabs condensed. A kind of piece that the store does not have yet is added to it."""
    pieces = list(pieces_of(assembly))
    likes = indices_by_key(piece.likeness(assembly.structure) for piece in pieces)
    kinds, plates = [], [np.arange(0)]
    for likeness, numbers in counted(likes.items(), "pieces of slab"):
        if likeness not in store.by_likeness:
            store.by_likeness[likeness] = _condensed_piece(assembly, pieces[numbers[0]])
        if kind := store.by_likeness[likeness]:
            freedoms = node_freedoms(np.array([pieces[n].nodes for n in numbers]), BENDING_COMPONENTS)
            kinds.append(_LikeSuperelements(kind.condensation, freedoms.T[kind.order]))
            plates += [pieces[n].plates for n in numbers]
    return CondensedStructure(assembly, kinds, np.concatenate(plates))


def _condensed_piece(assembly: Assembly, piece: Piece) -> _CondensedPiece | None:
    """A piece condensed onto its boundary; None if rounding defeats that, and it must be solved with the rest."""
    corners, nodes = piece.corners(assembly.structure), len(piece.nodes)
    freedoms = np.add.outer(_PER_NODE * corners, np.arange(_PER_NODE)).reshape(len(corners), -1)
    matrix = replace(assembly.plates.only(piece.plates), freedoms=freedoms).matrix(_PER_NODE * nodes)
    # The boundary's nodes are given no points, which keeps them back for the last front.
    couplings = Couplings(
        vertex_of=np.arange(nodes).repeat(_PER_NODE),
        points=assembly.structure.points[piece.inner],
        elements=incidence(corners, nodes),
        superelements=incidence([], nodes),
    )
    plan = plan_of(couplings)
    condensation = condensation_of(lower_triangle(matrix, plan), plan)
    if condensation is None:
        return None
    condensation.matrix[:] = symmetric(condensation.matrix)
    return _CondensedPiece(plan.order, condensation)
