"""Meshes the slab panels that must bend: those that rest directly on a column, or that something stands on."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import Delaunay, cKDTree

from bimlateral.arrays import Bools, Floats, Ints, least_of_each, stack, take
from bimlateral.framing.diaphragms import CandidateDiaphragm, levels_of_nodes
from bimlateral.framing.joints.columns import HEAD
from bimlateral.framing.levels.candidates import CandidateLevel
from bimlateral.framing.member_table import MemberTable
from bimlateral.framing.meshing import tolerances as tol
from bimlateral.framing.meshing.segments import FIXED
from bimlateral.framing.meshing.size import NodeEstimate, nodes_of_plates, refuse_if_too_large
from bimlateral.framing.tolerances import BEYOND_FLOOR_EDGE, NODE_AT_LEVEL
from bimlateral.geometry import NOTHING, coincident, distances_to, merged, norm, plan_cross, polygons
from bimlateral.model.drawn import Slab
from bimlateral.model.framing import Area
from bimlateral.model.mesh import Mesh, PlateMesh
from bimlateral.progress import counted

_CUT_HALF_WIDTH = 0.01
"""Half the width, in metres, of the cuts along beams and walls that divide a floor into panels."""

_REGROWTH = 0.011
"""By how many metres the chosen panels are grown again: a little more than was cut, so that neighbours merge."""

_SAME_DECIMALS = 9
"""The slabs of like floors are equally thick to this many decimals of a metre."""

_ROW_SPACING = 0.866
"""The height of an equilateral triangle, over its side."""


class _FloorPlates(NamedTuple):
    """The plates of one floor, in plan."""

    new_points: Floats
    triangles: Ints
    """(plates, 3): their corners, which count through the floor's given points and then the new ones."""
    slab: Ints
    thickness: Floats


def mesh_slabs(
    mesh: Mesh,
    diaphragms: Sequence[CandidateDiaphragm],
    levels: Sequence[CandidateLevel],
    table: MemberTable,
    feet_in_the_air: Ints,
    *,
    clear: Ints,
    frame_nodes: Sequence[NodeEstimate],
) -> tuple[Mesh, list[Area]]:
    """The mesh with plates added, and the part of each diaphragm that they cover. They join no `clear` node.

    Raises `TooLargeError` if their nodes are too many, together with the `frame_nodes`.
    """
    point_loads = np.concatenate([_column_heads_without_beams(mesh, table), feet_in_the_air])
    point_loads = np.setdiff1d(point_loads, clear)
    load_level = levels_of_nodes(mesh, levels)[point_loads]
    regions = [
        _panels_around(mesh, diaphragm, mesh.points[point_loads[load_level == diaphragm.level], :2])
        for diaphragm in diaphragms
    ]
    slabs_of = [[deck.slab for deck in diaphragm.decks if deck.slab] for diaphragm in diaphragms]
    refuse_if_too_large([*frame_nodes, *chain.from_iterable(map(nodes_of_plates, slabs_of, regions))])
    of_like_floors: dict[Hashable, _FloorPlates | None] = {}
    for diaphragm, slabs, region in zip(counted(diaphragms, "floors"), slabs_of, regions, strict=True):
        if region.is_empty:
            continue
        elevation = levels[diaphragm.level].elevation
        mesh = _with_beams_divided(mesh, diaphragm.level, region)
        neighbors = [other for other in diaphragms if other.level == diaphragm.level and other is not diaphragm]
        nodes = np.setdiff1d(_nodes_of_diaphragm(mesh, diaphragm, neighbors, elevation), clear)
        nodes = _distinct_nodes_in(mesh, region, nodes, preferred=feet_in_the_air)
        # Like floors share their plates in plan.
        given = mesh.points[nodes, :2]
        floor = (region, given.tobytes(), *((slab.outline, round(slab.thickness, _SAME_DECIMALS)) for slab in slabs))
        if floor not in of_like_floors:
            of_like_floors[floor] = _floor_plates(region, given, slabs)
        if floor_plates := of_like_floors[floor]:
            members = table.indices_of(slab.element for slab in slabs)
            mesh = _with_plates(mesh, floor_plates, nodes, elevation=elevation, members=members)
    return mesh, regions


def _column_heads_without_beams(mesh: Mesh, table: MemberTable) -> Ints:
    """The nodes at the heads of column segments that meet neither a floor beam nor a link."""
    segments, links = mesh.segments, mesh.links
    is_column = np.array([member.role == "column" for member in table.members], dtype=bool)[segments.member]
    framed = np.concatenate([segments.nodes[segments.level > 0].ravel(), links.ends.ravel(), links.node])
    return np.setdiff1d(segments.nodes[is_column, HEAD], framed)


def _panels_around(mesh: Mesh, diaphragm: CandidateDiaphragm, points: Floats) -> Area:
    """The panels of a flat slab, between its beams and walls, that hold any of some plan points."""
    deck = diaphragm.main_deck
    if deck.slab is None or deck.sloped or not len(points):
        return NOTHING
    places = shapely.points(points)
    places = places[shapely.dwithin(diaphragm.outline, places, BEYOND_FLOOR_EDGE)]
    if not len(places):
        return NOTHING
    beams = mesh.segments.nodes[mesh.segments.level == diaphragm.level]
    walls = mesh.wall_tops.nodes[mesh.wall_tops.level == diaphragm.level]
    lines = shapely.multilinestrings(mesh.points[np.concatenate([beams, walls])][:, :, :2])
    if lines.is_empty:
        return diaphragm.outline
    cuts = lines.buffer(_CUT_HALF_WIDTH, quad_segs=1)
    panels = np.array(polygons(diaphragm.outline.difference(cuts)), dtype=object)
    _, nearest_panel = shapely.STRtree(panels).query_nearest(places)
    grown = shapely.buffer(panels[np.unique(nearest_panel)], _REGROWTH, join_style="mitre")
    return merged(polygons(shapely.union_all(grown).intersection(diaphragm.outline)))


def _with_points(mesh: Mesh, points: Floats) -> Mesh:
    """The mesh with more nodes, which are free and in no diaphragm."""
    return replace(
        mesh,
        points=np.concatenate([mesh.points, points]),
        restrained=np.concatenate([mesh.restrained, np.zeros((len(points), 6), dtype=bool)]),
        fixity_assumed=np.concatenate([mesh.fixity_assumed, np.zeros(len(points), dtype=bool)]),
        diaphragm=np.concatenate([mesh.diaphragm, np.full(len(points), -1)]),
    )


def _with_beams_divided(mesh: Mesh, level: int, region: Area) -> Mesh:
    """The mesh with the beams under a region cut into equal parts, so that plates bear on them along their length."""
    segments = mesh.segments
    ends = mesh.points[segments.nodes] + segments.arms
    under: Bools = segments.level == level
    under[under] = shapely.dwithin(region, shapely.points(ends[under].mean(axis=1)[:, :2]), tol.BEYOND_BENDING_PANEL)
    part_count = np.where(under, np.maximum(np.round(mesh.segment_lengths() / tol.PLATE_SIZE), 1), 1).astype(np.int64)

    # Each segment is copied once for each of its parts, and the copies are then made to meet at new nodes.
    parent = np.repeat(np.arange(len(part_count)), part_count)
    parts = take(segments, parent)
    before_cut = np.flatnonzero(parent[1:] == parent[:-1])
    new_nodes = len(mesh.points) + np.arange(len(before_cut))
    for rows, end in ((before_cut, 1), (before_cut + 1, 0)):
        parts.nodes[rows, end] = new_nodes
        parts.end_stiffness[rows, end] = FIXED
        parts.pin_assumed[rows, end] = False
        parts.arms[rows, end] = 0.0

    cut = parent[before_cut]
    first_part = np.cumsum(part_count) - part_count
    fraction = (before_cut - first_part[cut] + 1) / part_count[cut]
    new_points = ends[cut, 0] + fraction[:, None] * (ends[cut, 1] - ends[cut, 0])
    return _with_points(replace(mesh, segments=parts), new_points)


def _nodes_of_diaphragm(
    mesh: Mesh, diaphragm: CandidateDiaphragm, neighbors: Sequence[CandidateDiaphragm], elevation: float
) -> Ints:
    """The nodes at a diaphragm's elevation, but for those that are nearer to a neighbour across a joint."""
    nodes = np.flatnonzero(mesh.in_use() & (abs(mesh.points[:, 2] - elevation) < NODE_AT_LEVEL))
    for neighbor in neighbors:
        places = shapely.points(mesh.points[nodes, :2])
        nodes = nodes[shapely.distance(diaphragm.outline, places) <= shapely.distance(neighbor.outline, places)]
    return nodes


def _distinct_nodes_in(mesh: Mesh, region: Area, nodes: Ints, preferred: Ints) -> Ints:
    """Those of some nodes that a region holds. Of several at almost one place, one is kept: a preferred one, if any."""
    nodes = nodes[distances_to(region, mesh.points[nodes, :2]) <= BEYOND_FLOOR_EDGE]
    place = coincident(mesh.points[nodes], tol.SAME_PLATE_NODE)
    return np.asarray(nodes[least_of_each(place, np.where(np.isin(nodes, preferred), 0.0, 1.0))])


def _with_plates(mesh: Mesh, floor_plates: _FloorPlates, nodes: Ints, *, elevation: float, members: Ints) -> Mesh:
    """The mesh with the plates of a floor on some of its nodes. `members` are the indices of its slabs."""
    node_of_corner = np.concatenate([nodes, len(mesh.points) + np.arange(len(floor_plates.new_points))])
    plates = PlateMesh(node_of_corner[floor_plates.triangles], members[floor_plates.slab], floor_plates.thickness)
    mesh = _with_points(
        mesh, np.column_stack([floor_plates.new_points, np.full(len(floor_plates.new_points), elevation)])
    )
    return replace(mesh, plates=stack([mesh.plates, plates]))


def _floor_plates(region: Area, given: Floats, slabs: Sequence[Slab]) -> _FloorPlates | None:
    """Triangles over a region, on some plan points and new ones round and between them; None if there is no room."""
    plan = given
    along_edges = shapely.get_coordinates(region.simplify(tol.SLAB_EDGE_DETAIL).segmentize(tol.PLATE_SIZE))
    for candidates in (along_edges, _lattice(region)):
        plan = np.concatenate([plan, _well_spaced(candidates, placed=plan)])
    if len(plan) < 3 or shapely.linestrings(plan).convex_hull.area < tol.LEAST_BENDING_AREA:
        return None

    triangles = Delaunay(plan).simplices
    centers = plan[triangles].mean(axis=1)
    keep = _well_shaped(plan[triangles]) & (distances_to(region, centers) <= tol.BEYOND_BENDING_PANEL)
    return _FloorPlates(plan[len(given) :], triangles[keep], *_slabs_at(centers[keep], slabs))


def _well_shaped(corners: Floats) -> Bools:
    """Which triangles (n, 3 corners, xy) are not slivers."""
    sides = np.roll(corners, -1, axis=1) - corners
    first, second = sides[:, 0], sides[:, 1]
    area = abs(plan_cross(first, second)) / 2
    return np.asarray(area > tol.SLIVER_PLATE * norm(sides).max(axis=1) ** 2)


def _slabs_at(places: Floats, slabs: Sequence[Slab]) -> tuple[Ints, Floats]:
    """The index of the thickest slab at each of some plan points, or else of those nearest, and the thickness there.

    Planks and their topping bend together, so the thicknesses of slabs that lie on each other are added.
    """
    slab_thickness = np.array([slab.thickness for slab in slabs])
    thickest, thickness = np.full(len(places), -1), np.zeros(len(places))
    for n in np.argsort(-slab_thickness, kind="stable"):
        inside = shapely.contains_xy(slabs[n].outline, *places.T)
        thickest[inside & (thickest < 0)] = n
        thickness[inside] += slab_thickness[n]
    outside = thickest < 0
    tree = shapely.STRtree([slab.outline for slab in slabs])
    points = shapely.points(places[outside])
    _, distance = tree.query_nearest(points, return_distance=True, all_matches=False)
    # Layers share their edges, and rounding must not choose between them.
    point, near = tree.query(points, "dwithin", distance + tol.EQUALLY_NEAR_SLAB)
    nearest = near[least_of_each(point, -slab_thickness[near])]
    thickest[outside], thickness[outside] = nearest, slab_thickness[nearest]
    return thickest, thickness


def _lattice(region: Area) -> Floats:
    """The corners (n, xy) of equilateral triangles inside a region, in rows that are symmetric about its middle."""
    left, bottom, right, top = region.bounds
    columns_each_side = int((right - left) / tol.PLATE_SIZE / 2) + 1
    rows_each_side = int((top - bottom) / tol.PLATE_SIZE / _ROW_SPACING / 2) + 1
    column, row = np.meshgrid(
        np.arange(-columns_each_side, columns_each_side + 1), np.arange(-rows_each_side, rows_each_side + 1)
    )
    stagger = np.where(row % 2, 0.5, 0.0)
    x = (left + right) / 2 + (column + stagger) * tol.PLATE_SIZE
    y = (bottom + top) / 2 + row * _ROW_SPACING * tol.PLATE_SIZE
    inside = shapely.contains_xy(region, x, y)
    return np.column_stack([x[inside], y[inside]])


def _well_spaced(candidates: Floats, placed: Floats) -> Floats:
    """The candidate points that keep clear of the placed points, and of the earlier candidates that are kept."""
    if len(placed) and len(candidates):
        distance, _ = cKDTree(placed).query(candidates)
        candidates = candidates[distance > tol.CLEAR_OF_PLACED_NODES * tol.PLATE_SIZE]
    keep = np.ones(len(candidates), dtype=bool)
    for earlier, later in sorted(cKDTree(candidates).query_pairs(tol.CLEAR_OF_NEW_NODES * tol.PLATE_SIZE)):
        if keep[earlier]:
            keep[later] = False
    return candidates[keep]
