"""Panels: pieces of slab that are condensed onto their boundaries once, and reused wherever they repeat.

Most nodes of a flat slab have only plates. Neither a diaphragm nor P-Δ changes the stiffness there, so one condensation
serves every like floor, every stiffness state, and every choice of diaphragms. What is left to factor each time is the
columns, the walls, and one dense element for each panel. Condensing is exact.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from bimlateral.arrays import Floats, Ints, rows_by_group
from bimlateral.geometry import components
from bimlateral.progress import counted
from bimlateral.solver.assembly import Assembly
from bimlateral.solver.elements import SAME_SHAPE_DECIMALS, node_freedoms
from bimlateral.solver.factoring.cholesky import Condensation, DenseElement, condensed, lower_triangle, symmetric
from bimlateral.solver.factoring.dissection import best_cut, reach_of
from bimlateral.solver.factoring.fronts import Couplings, incidence, plan_of
from bimlateral.solver.plates import BENDING_COMPONENTS

# These decide only which plates are condensed together, and so the speed and the last digits of a solution.

_MOST_BOUNDARY_NODES = 400
"""A piece of slab with more is cut in two, since the stiffness between them all is a dense matrix."""

_BOUNDARY_PER_WIDTH = 6
"""A square of n by n nodes has 4 n round its edge. A piece with more than this times n is not worth condensing."""

_FEWEST_INNER_NODES = 100
"""Nor is one with fewer."""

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
    on_boundary: Floats
    """Its stiffness there."""


@dataclass(frozen=True, eq=False)
class PanelStore:
    """The panels that have been condensed. Structures that are factored with one store share their like panels."""

    _by_likeness: dict[bytes, _CondensedPanel | None] = field(default_factory=dict)


class _LikePanels(NamedTuple):
    """All the panels of one kind in a structure."""

    kind: _CondensedPanel
    coordinates: Ints
    """(freedoms of the kind in their order of elimination, panels)."""


@dataclass(frozen=True, eq=False)
class Panels:
    """The panels of one structure."""

    kinds: list[_LikePanels]
    other_plates: Ints
    """The plates that are in no panel."""

    @property
    def elements(self) -> list[DenseElement]:
        """The stiffness of each panel on the coordinates of its boundary."""
        return [
            DenseElement(boundary, kind.on_boundary)
            for kind, coordinates in self.kinds
            for boundary in coordinates[kind.condensation.last].T
        ]

    @property
    def inner_coordinates(self) -> Ints:
        """The coordinates that are condensed away."""
        inner = [coordinates[: kind.condensation.last.start].ravel() for kind, coordinates in self.kinds]
        return np.concatenate([np.arange(0), *inner])

    def forward(self, x: Floats) -> None:
        """Hand the (coordinates, cases) loads within the panels on to their boundaries, in place."""
        for kind, coordinates in self.kinds:
            boundary = kind.condensation.last
            inner, loads = slice(boundary.start), x.take(coordinates, axis=0)
            loads[boundary] = 0.0
            # Like panels are solved together, as so many more load cases on one.
            kind.condensation.forward(loads.reshape(len(loads), -1))
            x[coordinates[inner]] = loads[inner]
            np.add.at(x, coordinates[boundary], loads[boundary])

    def back(self, x: Floats) -> None:
        """Turn what `forward` left within the panels into displacements, once their boundaries hold theirs."""
        for kind, coordinates in self.kinds:
            moved = x.take(coordinates, axis=0)
            kind.condensation.back(moved.reshape(len(moved), -1))
            x[coordinates] = moved


def panels_of(assembly: Assembly, store: PanelStore) -> Panels:
    """The panels of a structure. A kind that the store does not have yet is condensed, and added to it."""
    pieces_by_likeness: dict[bytes, list[_Piece]] = {}
    for piece in _pieces(assembly):
        pieces_by_likeness.setdefault(_likeness(assembly, piece), []).append(piece)
    kinds, in_panel = [], np.zeros(len(assembly.plates.freedoms), np.bool_)
    for likeness, pieces in counted(pieces_by_likeness.items(), "floor panels"):
        if likeness not in store._by_likeness:
            store._by_likeness[likeness] = _condensed_panel(assembly, pieces[0])
        if kind := store._by_likeness[likeness]:
            freedoms = node_freedoms(np.array([piece.nodes for piece in pieces]), BENDING_COMPONENTS)
            kinds.append(_LikePanels(kind, np.searchsorted(assembly.free, freedoms).T[kind.order]))
            in_panel[np.concatenate([piece.plates for piece in pieces])] = True
    return Panels(kinds, np.flatnonzero(~in_panel))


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
    plan = structure.points[:, :2]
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
    """A piece condensed onto its boundary; None if part of it is loose, which the search for mechanisms will find."""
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
    return _CondensedPanel(plan.order, condensation, symmetric(condensation.matrix)) if condensation else None
