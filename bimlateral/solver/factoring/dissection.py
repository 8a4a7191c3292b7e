"""Orders the nodes for elimination by nested dissection (George, 1973).

A plane cuts the structure in two. The nodes along the cut, its separator, are eliminated after both halves, which then
never couple each other. Each half is cut again, until the parts are small enough for minimum degree order. The plane is
put where it cuts least: at a floor, whose nodes have fewer coordinates, through a row of openings, or between two
superelements.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from bimlateral.arrays import Floats, Ints

_LARGEST_PART = 80
"""A part with no more nodes than this is not cut."""


class Cut(NamedTuple):
    """A plane square to an axis. The nodes at it count as lying before it."""

    cost: float
    axis: int
    place: float


def dissection_parts(elements: csr_array, points: Floats, sizes: Ints) -> Ints:
    """For each node, the number of its part or separator in the order of elimination.

    `elements` is the (elements, nodes) matrix of which nodes each has, and `sizes` counts each node's coordinates.
    """
    part = np.zeros(len(points), np.int64)
    for number, nodes in enumerate(_parts(np.arange(len(points)), points, reach_of(elements, points), sizes)):
        part[nodes] = number
    return part


def _parts(nodes: Ints, points: Floats, reach: Floats, sizes: Ints) -> Iterator[Ints]:
    """The small parts and the separators of some nodes, in order."""
    if len(nodes) > _LARGEST_PART and (cut := best_cut(points[nodes], reach[nodes], sizes[nodes])):
        is_before, is_beyond = reach[nodes, cut.axis] <= cut.place, points[nodes, cut.axis] > cut.place
        yield from _parts(nodes[is_before], points, reach, sizes)
        yield from _parts(nodes[is_beyond], points, reach, sizes)
        nodes = nodes[~(is_before | is_beyond)]
    yield nodes


def reach_of(elements: csr_array, points: Floats) -> Floats:
    """For each node, the greatest x, y and z of any node with which it shares an element."""
    element, node = elements.tocoo().coords
    reach = points.copy()
    for along, furthest in zip(points.T, reach.T, strict=True):
        of_elements = np.full(elements.shape[0], -np.inf)
        np.maximum.at(of_elements, element, along[node])
        np.maximum.at(furthest, node, of_elements[element])
    return reach


def best_cut(points: Floats, reach: Floats, sizes: Ints) -> Cut | None:
    """The cut through some nodes with the least separator for the product of its halves; None if none parts them."""
    cut = min(_best_cut_along(axis, points[:, axis], reach[:, axis], sizes) for axis in range(points.shape[1]))
    return cut if cut.cost < np.inf else None


def _best_cut_along(axis: int, along: Floats, reach: Floats, sizes: Ints) -> Cut:
    """The best cut square to one axis. A node is in its separator if it lies before it and reaches beyond it."""
    places, own_place = np.unique(along, return_inverse=True)
    up_to = np.bincount(own_place, sizes).cumsum()
    before = np.bincount(places.searchsorted(reach), sizes, len(places) + 1).cumsum()[:-1]
    halves = before * (up_to[-1] - up_to)
    # One more in the separator prefers equal halves among cuts that cut nothing.
    cost = np.divide(up_to - before + 1, halves, out=np.full(len(places), np.inf), where=halves > 0)
    return Cut(cost.min(), axis, places[cost.argmin()])
