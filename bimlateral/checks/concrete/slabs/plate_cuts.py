"""The moment and shear across short cuts through a meshed slab.

They are sums of the plates' nodal forces on one side of the cut, so they keep equilibrium however coarse the mesh.
"""

from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.spatial import KDTree

from bimlateral.arrays import Bools, Floats, Ints, least_of_each, take
from bimlateral.checks.concrete.slabs import tolerances as tol
from bimlateral.geometry import dot, left_of, norm
from bimlateral.model.mesh import Mesh
from bimlateral.solver.components import RX, RY, UZ

PLATE_CORNERS = 3
BENDING_FORCES = [UZ, RX, RY]
"""The nodal forces that bend a plate: Fz, Mx and My."""
LEVELS_APART = np.array([1.0, 1.0, 1e3])
"""Stretches elevations, so that a search for near points never finds those of another level."""
_POINTS_IN_LEAF = 32
"""A search finds some dozens of points, and is quickest in a tree whose leaves hold about as many."""
_HAIRLINE = 1e-6
"""In metres: a corner nearer than this lies on the cut, and no length is taken as shorter."""


@dataclass(frozen=True, eq=False)
class SlabCuts:
    """Parallel arrays with a row for each straight cut."""

    center: Floats
    normal: Floats
    """The unit vector in plan that points away from the support."""
    half_length: Floats
    member: Ints
    """The column, beam or wall at whose face it lies."""


class CutForces(NamedTuple):
    """The cuts that cross some slab, and their forces for a unit width.

    The forces are matrices, to be applied to the `BENDING_FORCES` at every corner of every plate in turn.
    """

    cuts: SlabCuts
    nearest_plate: Ints
    sagging_moment: csr_array
    shear: csr_array


@dataclass(frozen=True, eq=False, kw_only=True)
class _CutPlates:
    """Parallel arrays with a row for each pair of a cut and a plate near it. The last three are (pairs, corners)."""

    cut: Ints
    plate: Ints
    lever: Floats
    """The distance of each corner beyond the cut."""
    position: Floats
    """Its distance along the cut from the centre."""
    is_beyond: Bools


def forces_across(mesh: Mesh, cuts: SlabCuts) -> CutForces:
    """The mean moment and shear across each cut that passes through enough slab."""
    corners = mesh.points.take(mesh.plates.nodes, axis=0)
    centroids = (corners[:, 0] + corners[:, 1] + corners[:, 2]) / PLATE_CORNERS
    pairs = _crossed_plates(corners, centroids, cuts)
    cut_count = len(cuts.center)
    nearest_plate = np.zeros(cut_count, dtype=np.int64)
    nearest = least_of_each(pairs.cut, norm(centroids[pairs.plate] - cuts.center[pairs.cut]))
    nearest_plate[pairs.cut[nearest]] = pairs.plate[nearest]

    length_within, whole_length = _lengths_in_plates(pairs, cuts.half_length[pairs.cut])
    length_in_slab = np.bincount(pairs.cut, length_within, cut_count)
    plate_weight = length_within / whole_length / length_in_slab[pairs.cut].clip(_HAIRLINE)
    weight = np.where(pairs.is_beyond, plate_weight[:, None], 0.0)

    def matrix(on_force: Floats, on_moment_x: Floats, on_moment_y: Floats) -> csr_array:
        """The matrix with these factors (pairs, corners) on each corner's Fz, Mx and My."""
        per_plate = PLATE_CORNERS * len(BENDING_FORCES)
        factors = np.stack([on_force, on_moment_x, on_moment_y], axis=-1).ravel()
        acting = np.flatnonzero(factors)
        pair, force = np.divmod(acting, per_plate)
        places = pairs.cut[pair], per_plate * pairs.plate[pair] + force
        return csr_array((factors[acting], places), shape=(cut_count, per_plate * len(corners)))

    normal_x, normal_y = cuts.normal[pairs.cut].T[..., None]
    moment = matrix(pairs.lever * weight, normal_y * weight, -normal_x * weight)
    shear = matrix(weight, np.zeros_like(weight), np.zeros_like(weight))
    kept = np.flatnonzero(length_in_slab > tol.SHORTEST_CUT)
    return CutForces(take(cuts, kept), nearest_plate[kept], moment[kept], shear[kept])


def points_near(points: Floats, centers: Floats, reach: Floats) -> tuple[Ints, Ints]:
    """Each pair of a centre and a point of its level that lies within its `reach`, as two arrays of indices."""
    # A tree that is searched only once is not worth balancing.
    tree = KDTree(points * LEVELS_APART, leafsize=_POINTS_IN_LEAF, balanced_tree=False, compact_nodes=False)
    near = tree.query_ball_point(centers * LEVELS_APART, reach)
    center = np.repeat(np.arange(len(near)), [len(own) for own in near])
    return center, np.fromiter(chain.from_iterable(near), np.int64, len(center))


def _crossed_plates(corners: Floats, centroids: Floats, cuts: SlabCuts) -> _CutPlates:
    """The plates near each cut that have corners on both sides of its line. `corners` are (plates, 3, xyz)."""
    radius = np.maximum.reduce([norm(corners[:, n, :2] - centroids[:, :2]) for n in range(PLATE_CORNERS)])
    # A plate counts as far along the cut as the middles of its sides, which lie within half its radius of its centroid.
    widest = radius.max(initial=0.0) + _HAIRLINE
    cut, plate = points_near(centroids, cuts.center, np.hypot(cuts.half_length + widest / 2, widest))
    to_line = dot(centroids[:, :2].take(plate, axis=0), cuts.normal.take(cut, axis=0))
    to_line -= dot(cuts.center[:, :2], cuts.normal)[cut]
    reaches_line = abs(to_line) <= radius[plate] + _HAIRLINE
    cut, plate = cut[reaches_line], plate[reaches_line]

    offset = corners[plate, :, :2] - cuts.center[cut, None, :2]
    lever = dot(offset, cuts.normal[cut, None])
    position = dot(offset, left_of(cuts.normal[cut])[:, None])
    is_beyond = lever > _HAIRLINE
    pairs = _CutPlates(cut=cut, plate=plate, lever=lever, position=position, is_beyond=is_beyond)
    is_crossed = is_beyond.any(axis=1) & ~is_beyond.all(axis=1)
    return take(pairs, np.flatnonzero(is_crossed))


def _lengths_in_plates(pairs: _CutPlates, half_length: Floats) -> tuple[Floats, Floats]:
    """The length that each plate's nodal forces stand for: the part of it within the cut's ends, and the whole of it.

    It is that of the line which joins the middles of the two sides that are cut, measured along the cut.
    """
    side_is_cut = pairs.is_beyond != np.roll(pairs.is_beyond, 1, axis=1)
    side_middles = (pairs.position + np.roll(pairs.position, 1, axis=1)) / 2
    cut_middles = np.where(side_is_cut, side_middles, np.nan)
    start, end = np.nanmin(cut_middles, axis=1), np.nanmax(cut_middles, axis=1) + _HAIRLINE
    within = (np.minimum(end, half_length) - np.maximum(start, -half_length)).clip(0)
    return within, end - start
