"""Panels: pieces of slab that are condensed onto their boundaries once, and reused wherever they repeat.

Most nodes of a flat slab have only plates. Neither a diaphragm nor P-Δ changes the stiffness there, so one condensation
serves every like floor, every stiffness state, and every choice of diaphragms. What is left to factor each time is the
columns, the walls, and one dense element for each panel. Condensing is exact.
"""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, diags_array

from bimlateral.arrays import Bools, Floats, Ints, summing
from bimlateral.progress import counted
from bimlateral.solver.assembly import Assembly
from bimlateral.solver.elements import Displacements, node_freedoms
from bimlateral.solver.factoring.cholesky import Condensation, DenseElement, condensed, lower_triangle, symmetric
from bimlateral.solver.factoring.fronts import Couplings, incidence, plan_of
from bimlateral.solver.pieces import Piece, pieces_of
from bimlateral.solver.plates import BENDING_COMPONENTS

_PER_NODE = len(BENDING_COMPONENTS)


class _CondensedPanel(NamedTuple):
    """One kind of panel. Its freedoms are numbered three to a node, in the order of `Piece.nodes`."""

    order: Ints
    """Its freedoms in the order of their elimination. Those of the boundary are last."""
    condensation: Condensation
    """With the whole of its matrix, and not only the lower triangle."""


@dataclass(frozen=True, eq=False)
class PanelStore:
    """The panels that have been condensed. Structures that are factored with one store share their like panels."""

    by_likeness: dict[Hashable, _CondensedPanel | None] = field(default_factory=dict)


class _LikePanels(NamedTuple):
    """All the panels of one kind in a structure. They are solved together, as so many more load cases on one."""

    condensation: Condensation
    freedoms: Ints
    """(freedoms of one panel in their order of elimination, panels): their numbers in the structure."""

    @property
    def inner(self) -> slice:
        """The rows of `freedoms` that are condensed away."""
        return slice(self.condensation.last.start)

    @property
    def boundary(self) -> slice:
        """The other rows."""
        return self.condensation.last


class PanelLoads(NamedTuple):
    """Some load cases, with the loads inside the panels handed to their boundaries."""

    on_boundaries: csr_array
    """(freedoms, cases): what the panels put on their boundaries, if those are held."""
    inside: Floats
    """(rows, cases): what is needed to find the displacements inside. Each panel has a row for each of its freedoms."""


@dataclass(frozen=True, eq=False)
class Panels:
    """A structure as its panels and the rest."""

    whole: Assembly
    kinds: list[_LikePanels]
    plates: Ints
    """Those in the panels."""

    @cached_property
    def rest(self) -> Assembly:
        """All the other elements, and the coordinates that are not condensed away."""
        return self.whole.without(self.plates, self.freedoms[self._is_inner])

    @cached_property
    def elements(self) -> list[DenseElement]:
        """The stiffness of each panel, on the coordinates of `rest`."""
        return [
            DenseElement(self.rest.row_of[boundary], like.condensation.matrix)
            for like in self.kinds
            for boundary in like.freedoms[like.boundary].T
        ]

    @cached_property
    def freedoms(self) -> Ints:
        """The freedom in each of the panels' rows. One on a boundary is there for each panel that has it."""
        return np.concatenate([np.arange(0), *(like.freedoms.ravel() for like in self.kinds)])

    def to_whole(self) -> csr_array:
        """The matrix that puts each coordinate of `rest` in its place among those of the `whole`."""
        is_kept = np.ones(self.whole.expansion.shape[1], np.bool_)
        is_kept[: len(self.whole.free)] = ~self.condensed_away[self.whole.free]
        return summing(np.flatnonzero(is_kept), len(is_kept))

    def condensed_loads(self, nodal: csr_array) -> PanelLoads:
        """The share that the boundaries take of some (freedoms, cases) loads inside the panels."""
        inside = csr_array(diags_array(self._is_inner, dtype=np.float64) @ nodal[self.freedoms]).toarray()
        for condensation, rows in self._by_kind(inside):
            condensation.forward(rows)
        is_boundary = ~self._is_inner
        return PanelLoads(summing(self.freedoms[is_boundary], nodal.shape[0]) @ csr_array(inside[is_boundary]), inside)

    def displacements(self, of_rest: Displacements, loads: PanelLoads) -> Displacements:
        """The displacements of the freedoms of all the elements, from those of the rest."""
        if not self.kinds:
            return of_rest
        moved = np.concatenate([of_rest.rows, loads.inside])
        inside, is_boundary = moved[len(of_rest.rows) :], ~self._is_inner
        inside[is_boundary] = of_rest.at(self.freedoms[is_boundary])
        for condensation, rows in self._by_kind(inside):
            condensation.back(rows)
        row_of = of_rest.row_of.copy()
        row_of[self.freedoms[self._is_inner]] = len(of_rest.rows) + np.flatnonzero(self._is_inner)
        return Displacements(moved, row_of)

    @cached_property
    def condensed_away(self) -> Bools:
        """For each freedom of the structure, whether it is inside a panel."""
        return np.bincount(self.freedoms[self._is_inner], minlength=self.whole.size) > 0

    @cached_property
    def _is_inner(self) -> Bools:
        """For each of the panels' rows, whether it is condensed away."""
        of_kinds = (np.arange(like.freedoms.size) < like.freedoms[like.inner].size for like in self.kinds)
        return np.concatenate([np.zeros(0, np.bool_), *of_kinds])

    def _by_kind(self, rows: Floats) -> Iterator[tuple[Condensation, Floats]]:
        """Each kind's part of some (rows, cases), as a view with a column for each panel and case."""
        start = 0
        for like in self.kinds if rows.size else ():
            yield like.condensation, rows[start : start + like.freedoms.size].reshape(len(like.freedoms), -1)
            start += like.freedoms.size


def panels_of(assembly: Assembly, store: PanelStore) -> Panels:
    """The panels of a structure. A kind that the store does not have yet is condensed, and added to it."""
    pieces_by_likeness: dict[Hashable, list[Piece]] = {}
    for piece in pieces_of(assembly):
        pieces_by_likeness.setdefault(piece.likeness(assembly.structure), []).append(piece)
    kinds, plates = [], [np.arange(0)]
    for likeness, pieces in counted(pieces_by_likeness.items(), "floor panels"):
        if likeness not in store.by_likeness:
            store.by_likeness[likeness] = _condensed_panel(assembly, pieces[0])
        if kind := store.by_likeness[likeness]:
            freedoms = node_freedoms(np.array([piece.nodes for piece in pieces]), BENDING_COMPONENTS)
            kinds.append(_LikePanels(kind.condensation, freedoms.T[kind.order]))
            plates += [piece.plates for piece in pieces]
    return Panels(assembly, kinds, np.concatenate(plates))


def _condensed_panel(assembly: Assembly, piece: Piece) -> _CondensedPanel | None:
    """A piece condensed onto its boundary; None if rounding defeats that, and it must be solved with the rest."""
    corners, nodes = piece.corners(assembly.structure), len(piece.nodes)
    freedoms = np.add.outer(_PER_NODE * corners, np.arange(_PER_NODE)).reshape(len(corners), -1)
    matrix = replace(assembly.plates.only(piece.plates), freedoms=freedoms).matrix(_PER_NODE * nodes)
    couplings = Couplings(
        vertex_of=np.arange(nodes).repeat(_PER_NODE),
        points=assembly.structure.points[piece.inner],
        elements=incidence(corners, nodes),
        panels=incidence([], nodes),
    )
    plan = plan_of(couplings)
    condensation = condensed(lower_triangle(matrix, plan), plan)
    if condensation is None:
        return None
    condensation.matrix[:] = symmetric(condensation.matrix)
    return _CondensedPanel(plan.order, condensation)
