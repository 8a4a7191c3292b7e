"""Panels: pieces of slab that are condensed onto their boundaries once, and reused wherever they repeat.

Most nodes of a flat slab have only plates. Neither a diaphragm nor P-Δ changes the stiffness there, so one condensation
serves every like floor, every stiffness state, and every choice of diaphragms. What is left to factor each time is the
columns, the walls, and one dense element for each panel. Condensing is exact.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, diags_array

from bimlateral.arrays import Bools, Floats, Ints, rows_by_group
from bimlateral.geometry import components
from bimlateral.progress import counted
from bimlateral.solver.assembly import Assembly
from bimlateral.solver.elements import SAME_SHAPE_DECIMALS, Displacements, node_freedoms, summing
from bimlateral.solver.factoring.cholesky import Condensation, DenseElement, condensed, lower_triangle, symmetric
from bimlateral.solver.factoring.dissection import best_cut, reach_of
from bimlateral.solver.factoring.fronts import Couplings, incidence, plan_of
from bimlateral.solver.plates import BENDING_COMPONENTS

# These decide only which plates are condensed together, and so the speed and the last digits of a solution.

_MOST_BOUNDARY_NODES = 320
"""A piece of slab with more is cut in two, since the stiffness between them all is a dense matrix."""

_BOUNDARY_PER_WIDTH = 6
"""A square of n by n nodes has 4 n round its edge. A piece with more than this times n is not worth condensing."""

_FEWEST_INNER_NODES = 100
"""Nor is one with fewer."""

_MOST_RIGIDITY_RATIO = 1e3
"""Nor one whose plates differ more in stiffness. That costs digits, and a solution is refined only outside panels."""

_PER_NODE = len(BENDING_COMPONENTS)


class _Piece(NamedTuple):
    """Some plates that are to be a panel."""

    plates: Ints
    inner: Ints
    """The nodes that nothing else touches."""
    boundary: Ints
    """Its other nodes."""

    @property
    def nodes(self) -> Ints:
        """The inner nodes, and then the boundary."""
        return np.concatenate([self.inner, self.boundary])


class _CondensedPanel(NamedTuple):
    """One kind of panel. Its freedoms are numbered three to a node, in the order of `_Piece.nodes`."""

    order: Ints
    """Its freedoms in the order of their elimination. Those of the boundary are last."""
    condensation: Condensation
    """With the whole of its matrix, and not only the lower triangle."""


@dataclass(frozen=True, eq=False)
class PanelStore:
    """The panels that have been condensed. Structures that are factored with one store share their like panels."""

    by_likeness: dict[bytes, _CondensedPanel | None] = field(default_factory=dict)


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
        for like, rows in self._by_kind(inside):
            like.condensation.forward(rows)
        is_boundary = ~self._is_inner
        return PanelLoads(summing(self.freedoms[is_boundary], nodal.shape[0]) @ csr_array(inside[is_boundary]), inside)

    def displacements(self, of_rest: Displacements, loads: PanelLoads) -> Displacements:
        """The displacements of the freedoms of all the elements, from those of the rest."""
        if not self.kinds:
            return of_rest
        moved = np.concatenate([of_rest.rows, loads.inside])
        inside, is_boundary = moved[len(of_rest.rows) :], ~self._is_inner
        inside[is_boundary] = of_rest.at(self.freedoms[is_boundary])
        for like, rows in self._by_kind(inside):
            like.condensation.back(rows)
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

    def _by_kind(self, rows: Floats) -> Iterator[tuple[_LikePanels, Floats]]:
        """Each kind's part of some (rows, cases), as a view with a column for each panel and case."""
        start = 0
        for like in self.kinds if rows.size else ():
            yield like, rows[start : start + like.freedoms.size].reshape(len(like.freedoms), -1)
            start += like.freedoms.size


def panels_of(assembly: Assembly, store: PanelStore) -> Panels:
    """The panels of a structure. A kind that the store does not have yet is condensed, and added to it."""
    pieces_by_likeness: dict[bytes, list[_Piece]] = {}
    for piece in _pieces(assembly):
        pieces_by_likeness.setdefault(_likeness(assembly, piece), []).append(piece)
    kinds, plates = [], [np.arange(0)]
    for likeness, pieces in counted(pieces_by_likeness.items(), "floor panels"):
        if likeness not in store.by_likeness:
            store.by_likeness[likeness] = _condensed_panel(assembly, pieces[0])
        if kind := store.by_likeness[likeness]:
            freedoms = node_freedoms(np.array([piece.nodes for piece in pieces]), BENDING_COMPONENTS)
            kinds.append(_LikePanels(kind.condensation, freedoms.T[kind.order]))
            plates += [piece.plates for piece in pieces]
    return Panels(assembly, kinds, np.concatenate(plates))


def _pieces(assembly: Assembly) -> Iterator[_Piece]:
    """The pieces of slab that are worth condensing. Plates at a support or a tie in bending are left out."""
    structure = assembly.structure
    corners, count = structure.plates.nodes, len(structure.points)
    is_free = np.zeros(assembly.size, np.bool_)
    is_free[assembly.free] = True
    is_free[structure.ties.held] = False
    plates = np.flatnonzero(is_free[assembly.plates.freedoms].all(axis=1))
    if not len(plates):
        return
    elements_at = np.bincount(np.concatenate([nodes.ravel() for nodes in structure.element_nodes]))
    slab = components(count, np.concatenate([corners[plates, :2], corners[plates, 1:]]))
    plan, rigidity = structure.points[:, :2], structure.plates.modulus * structure.plates.thickness**3
    reach = reach_of(incidence(corners, count), plan)
    pending = [plates[rows] for rows in rows_by_group(slab[corners[plates, 0]]).values()]
    while pending:
        plates = pending.pop()
        plates_at = np.bincount(corners[plates].ravel(), minlength=count)
        nodes = np.flatnonzero(plates_at)
        is_inner = plates_at[nodes] == elements_at[nodes]
        piece = _Piece(plates, nodes[is_inner], nodes[~is_inner])
        if len(piece.inner) < _FEWEST_INNER_NODES or not len(piece.boundary):
            continue
        if rigidity[plates].max() > _MOST_RIGIDITY_RATIO * rigidity[plates].min():
            continue
        if len(piece.boundary) <= min(_MOST_BOUNDARY_NODES, _BOUNDARY_PER_WIDTH * math.sqrt(len(piece.inner))):
            yield piece
        elif len(piece.boundary) > _MOST_BOUNDARY_NODES and (
            cut := best_cut(plan[nodes], reach[nodes], np.ones_like(nodes))
        ):
            is_before = (plan[corners[plates], cut.axis] <= cut.place).all(axis=1)
            pending += [plates[is_before], plates[~is_before]]


def _own_corners(assembly: Assembly, piece: _Piece) -> Ints:
    """The corners of a piece's plates, as places among its own nodes."""
    place = np.empty(len(assembly.structure.points), np.int64)
    place[piece.nodes] = np.arange(len(piece.nodes))
    return np.asarray(place[assembly.structure.plates.nodes[piece.plates]])


def _likeness(assembly: Assembly, piece: _Piece) -> bytes:
    """All that decides the stiffness of a piece: its mesh, its shape, and the material of each plate."""
    plates, plan = assembly.structure.plates, assembly.structure.points[piece.nodes, :2]
    counts = np.array([len(piece.plates), len(piece.inner), len(piece.boundary)])
    # Adding zero turns −0.0, whose bytes differ, into 0.0.
    shape = (plan - plan[0]).round(SAME_SHAPE_DECIMALS) + 0.0
    material = (
        plates.modulus[piece.plates],
        plates.poisson[piece.plates],
        plates.thickness[piece.plates].round(SAME_SHAPE_DECIMALS),
    )
    return b"".join(values.tobytes() for values in (counts, _own_corners(assembly, piece), shape, *material))


def _condensed_panel(assembly: Assembly, piece: _Piece) -> _CondensedPanel | None:
    """A piece condensed onto its boundary; None if rounding defeats that, and it must be solved with the rest."""
    corners, nodes = _own_corners(assembly, piece), len(piece.nodes)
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
