"""The principal moments at the nodes of a meshed slab, and the few nodes at which they can govern."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from bimlateral import solver
from bimlateral.arrays import Bools, Floats, Ints, portions
from bimlateral.checks.concrete.slabs.plate_cuts import PLATE_CORNERS
from bimlateral.geometry import plan_cross
from bimlateral.model.mesh import Mesh
from bimlateral.precision import ROUNDING
from bimlateral.response import Effects

_NODES_AT_ONCE = 2500
_COMBINATIONS_AT_ONCE = 16
"""The moments at all the nodes of a wide slab, in every combination, would take much memory."""


class NodeMoments(NamedTuple):
    """The moments at some nodes."""

    node: Ints
    moments: Floats
    """(cases, nodes, 3): m_xx, m_yy and m_xy."""


def governing_nodes(
    mesh: Mesh, effects: Effects, plates: Ints, *, is_singular: Bools, factors: Sequence[Floats]
) -> NodeMoments:
    """Some nodes of these plates, which include those that sag and hog most under each set of combinations.

    Each set of `factors` is (combinations, cases). Nodes that are singular are left out.
    """
    nodes, averaging = _averaging(mesh, plates)
    rows = np.flatnonzero(~is_singular[nodes])
    kept, moments = [rows[:0]], [np.zeros((len(effects.cases), 0, 3))]
    for some in portions(len(rows), _NODES_AT_ONCE):
        by_case = _mean_moments(effects, plates, averaging[rows[some]])
        governs = np.any([_has_greatest(by_case, each) for each in factors], axis=0)
        kept.append(rows[some][governs])
        moments.append(by_case[:, governs])
    return NodeMoments(nodes[np.concatenate(kept)], np.concatenate(moments, axis=1))


def principal_moments(moments: Floats, factors: Floats) -> tuple[Floats, Floats]:
    """The sagging and the hogging moments, (combinations, nodes), from the `NodeMoments.moments` of each case."""
    return _principal(factors @ _mohr_circles(moments))


def _averaging(mesh: Mesh, plates: Ints) -> tuple[Ints, csr_array]:
    """The nodes of some plates, and the matrix (nodes, plates) that takes the mean by area of those round each."""
    corner_nodes = mesh.plates.nodes[plates]
    is_corner = np.bincount(corner_nodes.ravel()) > 0
    nodes, row = np.flatnonzero(is_corner), (np.cumsum(is_corner) - 1)[corner_nodes.ravel()]
    sides = np.diff(mesh.points[corner_nodes, :2], axis=1)
    twice_area = abs(plan_cross(sides[:, 0], sides[:, 1])).repeat(PLATE_CORNERS)
    weights = twice_area / np.bincount(row, twice_area)[row]
    return nodes, csr_array((weights, (row, np.arange(len(plates)).repeat(PLATE_CORNERS))))


def _mean_moments(effects: Effects, plates: Ints, averaging: csr_array) -> Floats:
    """The moments (cases, nodes, 3) at the nodes that are the rows of `averaging`."""
    around = np.flatnonzero(averaging.sum(axis=0))
    averaging = averaging[:, around]

    def in_each_column(solution: solver.Solution) -> Floats:
        of_plates = np.moveaxis(solution.plate_moments(plates[around]), 0, -1)
        means: Floats = averaging @ of_plates.reshape(len(around), -1)
        return np.moveaxis(means.reshape(len(means), 3, -1), -1, 0)

    return effects.of(in_each_column)


def _has_greatest(moments: Floats, factors: Floats) -> Bools:
    """Whether each node has the greatest sagging or the greatest hogging moment of any combination, to rounding."""
    circles = _mohr_circles(moments)
    envelope = np.full((2, moments.shape[1]), -np.inf)
    for some in portions(len(factors), _COMBINATIONS_AT_ONCE):
        faces = _principal(factors[some] @ circles)
        envelope = np.maximum(envelope, [face.max(axis=0) for face in faces])
    most = envelope.max(axis=1, keepdims=True)
    return np.asarray((envelope >= most - ROUNDING * abs(most)).any(axis=0))


def _mohr_circles(moments: Floats) -> Floats:
    """The centre of Mohr's circle and the two components of its radius, (3, cases, nodes). All are linear in load."""
    m_xx, m_yy, m_xy = np.moveaxis(moments, -1, 0)
    return np.array([(m_xx + m_yy) / 2, (m_xx - m_yy) / 2, m_xy])


def _principal(circles: Floats) -> tuple[Floats, Floats]:
    """The greatest sagging and the greatest hogging moment on each of some `_mohr_circles`."""
    center, half_difference, twist = circles
    radius = np.sqrt(half_difference**2 + twist**2)
    return radius + center, radius - center
