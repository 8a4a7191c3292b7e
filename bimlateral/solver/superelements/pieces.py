"""Divides the slabs into the pieces that are worth condensing into superelements.

The limits here decide only the speed, and the last digits of a solution.
"""

import math
from collections.abc import Hashable, Iterator
from typing import NamedTuple

import numpy as np

from bimlateral.arrays import Floats, Ints, marked, rounded_key, rows_by_group
from bimlateral.geometry import components
from bimlateral.solver.assembly import Assembly
from bimlateral.solver.elements import SAME_SHAPE_DECIMALS
from bimlateral.solver.factoring.dissection import best_cut, reach_of
from bimlateral.solver.factoring.fronts import incidence
from bimlateral.solver.structure import Structure

_MOST_BOUNDARY_NODES = 320
"""A piece with more is cut in two, since the stiffness between them all is a dense matrix."""

_BOUNDARY_PER_WIDTH = 6
"""A square of n by n nodes has 4 n round its edge. A piece with more than this times n is not worth condensing."""

_FEWEST_INNER_NODES = 100
"""A piece with fewer is not worth condensing."""

_MOST_RIGIDITY_RATIO = 1e3
"""A piece whose plates differ more in stiffness is not condensed. That costs digits, which refinement would not win
back inside a superelement."""


class Piece(NamedTuple):
    """Some plates that are to be a superelement."""

    plates: Ints
    inner: Ints
    """The nodes that no other element touches."""
    boundary: Ints
    """Its other nodes: at columns, walls and beams, and along its cuts."""

    @property
    def nodes(self) -> Ints:
        """The inner nodes, and then the boundary."""
        return np.concatenate([self.inner, self.boundary])

    def corners(self, structure: Structure) -> Ints:
        """The corners of its plates, as places among its own `nodes`."""
        place = np.empty(len(structure.points), np.int64)
        place[self.nodes] = np.arange(len(self.nodes))
        return np.asarray(place[structure.plates.nodes[self.plates]])

    def likeness(self, structure: Structure) -> Hashable:
        """A key of all that decides its stiffness: its mesh and shape, and each plate's thickness and material."""
        plates, plan = structure.plates, structure.points[self.nodes, :2]
        return (
            len(self.inner),
            self.corners(structure).tobytes(),
            rounded_key(plan - plan[0], SAME_SHAPE_DECIMALS),
            rounded_key(plates.thickness[self.plates], SAME_SHAPE_DECIMALS),
            plates.modulus[self.plates].tobytes(),
            plates.poisson[self.plates].tobytes(),
        )


def pieces_of(assembly: Assembly) -> Iterator[Piece]:
    """The pieces of a structure's slabs. Plates that a support or a tie holds in bending are left out."""
    structure, plates = assembly.structure, _free_plates(assembly)
    if not len(plates):
        return
    corners, plan, count = structure.plates.nodes, structure.points[:, :2], len(structure.points)
    elements_at = np.bincount(np.concatenate([nodes.ravel() for nodes in structure.element_nodes]))
    rigidity = structure.plates.modulus * structure.plates.thickness**3
    reach = reach_of(incidence(corners, count), plan)
    slab = components(count, np.concatenate([corners[plates, :2], corners[plates, 1:]]))
    pending = [plates[rows] for rows in rows_by_group(slab[corners[plates, 0]]).values()]
    while pending:
        plates = pending.pop()
        plates_at = np.bincount(corners[plates].ravel())
        nodes = np.flatnonzero(plates_at)
        is_inner = plates_at[nodes] == elements_at[nodes]
        piece = Piece(plates, nodes[is_inner], nodes[~is_inner])
        if len(piece.boundary) <= _MOST_BOUNDARY_NODES:
            if _is_worth_condensing(piece, rigidity[plates]):
                yield piece
        elif len(piece.inner) >= _FEWEST_INNER_NODES:
            cut = best_cut(plan[nodes], reach[nodes], sizes=np.ones_like(nodes))
            if cut:
                is_before = (plan[corners[plates], cut.axis] <= cut.place).all(axis=1)
                pending += [plates[is_before], plates[~is_before]]


def _free_plates(assembly: Assembly) -> Ints:
    """The plates whose freedoms are all coordinates, on which no tie acts."""
    is_free = marked(assembly.size, assembly.free)
    is_free[assembly.structure.ties.held] = False
    return np.flatnonzero(is_free[assembly.plates.freedoms].all(axis=1))


def _is_worth_condensing(piece: Piece, rigidity: Floats) -> bool:
    """Whether condensing a piece saves time and keeps enough digits. One with no boundary is held by nothing."""
    return bool(
        len(piece.inner) >= _FEWEST_INNER_NODES
        and 0 < len(piece.boundary) <= _BOUNDARY_PER_WIDTH * math.sqrt(len(piece.inner))
        and rigidity.max() <= _MOST_RIGIDITY_RATIO * rigidity.min()
    )
