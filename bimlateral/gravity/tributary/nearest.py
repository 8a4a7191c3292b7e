"""Gives each part of a panel to the support nearest to it.

Each support is stood for by points, called sites: one for a column, and a row of them for a beam or wall. The part of
the panel that is nearest to a site is its Voronoi cell.
"""

from dataclasses import dataclass, replace

import numpy as np
import shapely
from scipy.spatial import Delaunay, KDTree

from bimlateral.arrays import Bools, Floats, Ints, distinct_rows, portions, stack, take
from bimlateral.geometry import dot, left_of, plan_cross
from bimlateral.gravity.tributary import tolerances as tol
from bimlateral.gravity.tributary.edges import (
    Shapes,
    directions,
    distance_to_edges,
    edges_of,
    lengths,
    point_along,
    ring_edges,
)
from bimlateral.gravity.tributary.panels import PanelEdges
from bimlateral.gravity.tributary.pieces import PanelPieces, SlabAction
from bimlateral.precision import ROUNDING

_IN_LINE = 1e-11
"""A vertex this near (m) to the line between its neighbours is dropped."""
_NO_AREA = 1e-14
"""A smaller polygon (m²) is what an overlay leaves along a shared edge."""
_SAME_AREA = 1e-11
"""Pieces fill their convex hull if the areas agree to this (m²)."""
_EQUIDISTANT = 1e-7
"""A point lies between two cells if its distances to their sites agree to this (m)."""
_RIM = tol.SAME_POINT
"""Spans are measured without this rim (m) of the panel. A free edge that lies midway between two supports is then a
free edge whichever way it was rounded."""
_STEP_ROUNDING = 1e-3
"""An edge that exceeds a whole number of steps by less than this part of one gets no further site."""
_GREATEST_INSET = 0.25
"""On a very short edge the outer sites lie this fraction from its ends, so that they do not cross."""
_NEXT_SITE = 1.01 * tol.SITE_SPACING
"""Two sites on support lines that are nearer than this (m) are successive points of one support."""
_CELLS_AT_ONCE = 2000
"""The cells of all the nodes of a wide slab take much memory while they are made."""
_FAR_CORNERS = 4 * np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]])
"""Extra sites that close the outer cells, in multiples of the panel's radius: too far off to take any of it."""


@dataclass(frozen=True, slots=True)
class ColumnPoints:
    """The columns that carry a panel directly."""

    point: Floats
    """(columns, xy)."""
    support: Ints
    """As in `Shares.support`."""


@dataclass(frozen=True, slots=True)
class _SupportSites:
    """The points that stand for the supports of a panel."""

    point: Floats
    bearing: Floats
    """(sites, 2 ends, xy): the stretch of its support that each stands for."""
    support: Ints
    on_line: Bools
    """False for a column."""


@dataclass(frozen=True, slots=True)
class _PieceEdges:
    """The edges of some pieces."""

    ends: Floats
    piece: Ints
    at_rim: Bools
    """Its piece reaches the panel's edge. The piece then lies to its left."""


def share_nearest(
    polygon: shapely.Geometry, panel: int, edges: PanelEdges, columns: ColumnPoints, *, two_way: bool
) -> PanelPieces:
    """The pieces of one panel, each nearest to one of the held edges or the columns that carry it."""
    sites = _without_duplicates(stack([_sites_along(edges), _sites_at(columns)]))
    polygon = shapely.simplify(polygon, _IN_LINE)
    cells = _voronoi_cells(sites.point, shapely.get_coordinates(polygon))
    core = shapely.buffer(polygon, -_RIM, join_style="mitre")
    shapely.prepare(core)
    at_rim = ~shapely.contains_properly(core, cells)
    cells[at_rim] = shapely.intersection(cells[at_rim], polygon)
    polygons, site = _polygons_in(cells)

    span, cantilever = _spans(_piece_edges(polygons, at_rim[site], core), site, sites)
    both_ways = two_way | ~sites.on_line[site]
    pieces = PanelPieces(
        polygons=polygons,
        support=sites.support[site],
        bearing=sites.bearing[site],
        depth=np.ones((len(site), 2)),
        span=span,
        action=np.select([cantilever, both_ways], [SlabAction.CANTILEVER, SlabAction.TWO_WAY], SlabAction.ONE_WAY),
        panel=np.full(len(site), panel),
    )
    return _merge_even_runs(pieces)


def clipped(pieces: PanelPieces, regions: Shapes) -> PanelPieces:
    """The parts of the pieces that lie in the given regions of their panel."""
    region, piece = shapely.STRtree(pieces.polygons).query(regions, "intersects")
    polygons, row = _polygons_in(shapely.intersection(pieces.polygons[piece], regions[region]))
    return replace(take(pieces, piece[row]), polygons=polygons)


def _polygons_in(shapes: Shapes) -> tuple[Shapes, Ints]:
    """The parts of some shapes that have an area, and the shape that each belongs to."""
    # `get_parts` would copy each polygon, so it is kept for the few shapes that have several.
    is_whole = shapely.get_type_id(shapes) == shapely.GeometryType.POLYGON
    shape = np.repeat(np.arange(len(shapes)), np.where(is_whole, 1, shapely.get_num_geometries(shapes)))
    parts = shapes[shape]
    parts[~is_whole[shape]] = shapely.get_parts(shapes[~is_whole])
    has_area = shapely.area(parts) > _NO_AREA
    return parts[has_area], shape[has_area]


def _sites_along(edges: PanelEdges) -> _SupportSites:
    """Evenly spaced sites along each edge, the outer ones just short of its ends."""
    length = lengths(edges.ends)
    steps = np.ceil(length / tol.SITE_SPACING - _STEP_ROUNDING).astype(np.int64).clip(1)
    edge = np.repeat(np.arange(len(length)), steps + 1)
    number_on_edge = np.arange(len(edge)) - np.searchsorted(edge, edge)

    # These are fractions of the edge.
    inset = np.minimum(tol.SITE_INSET / length, _GREATEST_INSET)[edge]
    spacing = (1 - 2 * inset) / steps[edge]
    place = inset + number_on_edge * spacing
    start = np.where(number_on_edge == 0, 0, place - spacing / 2)
    end = np.where(number_on_edge == steps[edge], 1, place + spacing / 2)
    return _SupportSites(
        point=point_along(edges.ends[edge], place),
        bearing=point_along(edges.ends[edge, None], np.column_stack([start, end])),
        support=edges.line[edge],
        on_line=np.ones(len(edge), dtype=bool),
    )


def on_both_sides(edges: PanelEdges) -> PanelEdges:
    """Each edge twice, a hair to either side, so that no piece lies astride a support that ends inside its panel."""
    aside = tol.SAME_POINT * left_of(directions(edges.ends))[:, None]
    return stack([replace(edges, ends=edges.ends + aside), replace(edges, ends=edges.ends - aside)])


def _sites_at(columns: ColumnPoints) -> _SupportSites:
    """A site at each column."""
    bearing = np.stack([columns.point, columns.point], axis=1)
    return _SupportSites(columns.point, bearing, columns.support, on_line=np.zeros(len(bearing), dtype=bool))


def _without_duplicates(sites: _SupportSites) -> _SupportSites:
    """The sites without those that coincide with an earlier one."""
    coincident = KDTree(sites.point).query_pairs(tol.SAME_POINT, output_type="ndarray")
    distinct = np.ones(len(sites.point), dtype=bool)
    distinct[coincident[:, 1]] = False
    return take(sites, distinct)


def _voronoi_cells(sites: Floats, corners: Floats) -> Shapes:
    """The Voronoi cell of each site, closed well beyond the corners. Qhull copes with the ties of a regular grid."""
    points = np.concatenate([sites, corners])
    center = points.mean(axis=0)
    radius = np.abs(points - center).max()
    triangles = Delaunay(np.concatenate([sites - center, radius * _FAR_CORNERS]))
    # A cell's vertices are the centres of the circles of its site's triangles. Those on one circle have one equation.
    distinct, same_as = distinct_rows(triangles.equations)
    vertices = _circle_centers(triangles.points[triangles.simplices[distinct]]) + center
    # Each pair of a site and a vertex is written as one number, so that it is kept once.
    pairs = np.unique(triangles.simplices.astype(np.int64) * len(vertices) + same_as[:, None])
    site, vertex = np.divmod(pairs, len(vertices))
    cells = np.full(len(sites), shapely.LineString())
    for some in portions(len(sites), _CELLS_AT_ONCE):
        rows = slice(*np.searchsorted(site, [some.start, some.stop]))
        shapely.linestrings(vertices[vertex[rows]], indices=site[rows] - some.start, out=cells[some])
        cells[some] = shapely.convex_hull(cells[some])
    return cells


def _circle_centers(triangles: Floats) -> Floats:
    """The centre of the circle through the corners of each of some triangles (n, 3 corners, xy)."""
    a, b = triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]
    offset = left_of(dot(b, b)[:, None] * a - dot(a, a)[:, None] * b) / (2 * plan_cross(a, b))[:, None]
    return np.asarray(triangles[:, 0] + offset)


def _piece_edges(polygons: Shapes, at_rim: Bools, core: shapely.Geometry) -> _PieceEdges:
    """The edges of the pieces within the `core` of their panel. Those that are not `at_rim` are whole cells."""
    whole, trimmed = np.flatnonzero(~at_rim), np.flatnonzero(at_rim)
    of_whole, cell = edges_of(polygons[whole])
    parts, shape = _polygons_in(shapely.intersection(polygons[trimmed], core))
    of_trimmed, part = ring_edges(parts)
    piece = np.concatenate([whole[cell], trimmed[shape[part]]])
    return _PieceEdges(np.concatenate([of_whole, of_trimmed]), piece, at_rim[piece])


def _spans(edges: _PieceEdges, site: Ints, sites: _SupportSites) -> tuple[Floats, Bools]:
    """The span of each piece, and whether it is a cantilever. `site` is that of each piece.

    An edge that a piece shares with that of another support is at midspan. Any other edge is a free one. The piece is
    a cantilever if its reach to a free edge is more demanding than its span, and its span is then that reach.
    """
    own, length = site[edges.piece], lengths(edges.ends)
    # Every edge of a column's whole cell is shared with another support.
    doubtful = np.flatnonzero(edges.at_rim | sites.on_line[own])
    shared, same_support = np.ones(len(own), dtype=bool), np.zeros(len(own), dtype=bool)
    shared[doubtful], same_support[doubtful] = _what_lies_beyond(edges.ends[doubtful], own[doubtful], sites)

    span = np.zeros(len(site))
    at_midspan = shared & ~same_support & (length > tol.SHORTEST_SHARED_EDGE)
    np.maximum.at(span, edges.piece[at_midspan], 2 * distance_to_edges(sites.point[own], edges.ends)[at_midspan])
    reach = np.zeros(len(site))
    free = ~shared & (length > tol.SHORTEST_EDGE)
    with_rim = edges.ends[free] - _RIM * left_of(directions(edges.ends[free]))[:, None]
    np.maximum.at(reach, edges.piece[free], distance_to_edges(sites.point[own[free]], with_rim))
    # A reach of about the inset of a site is only the distance to the end of its own support.
    least_span = tol.CANTILEVER_TO_SPAN * 2 * tol.SITE_INSET
    cantilever = tol.CANTILEVER_TO_SPAN * reach > np.maximum(span, least_span)
    return np.where(cantilever, reach, np.maximum(span, 2 * reach)), cantilever


def _what_lies_beyond(ends: Floats, own: Ints, sites: _SupportSites) -> tuple[Bools, Bools]:
    """Whether the cell of another site lies beyond each edge, and whether that site is of the `own` site's support."""
    tree = KDTree(sites.point, balanced_tree=False, compact_nodes=False)
    two_distances, two_nearest = tree.query(ends.mean(axis=1), k=2)
    shared = two_distances[:, 1] - two_distances[:, 0] < _EQUIDISTANT
    # One of the two nearest sites is the piece's own, so their sum gives the other.
    other = np.where(shared, two_nearest.sum(axis=1) - own, own).clip(0, len(sites.point) - 1)
    apart = np.linalg.norm(sites.point[own] - sites.point[other], axis=1)
    return shared, sites.on_line[own] & sites.on_line[other] & (apart < _NEXT_SITE)


def _merge_even_runs(pieces: PanelPieces) -> PanelPieces:
    """The pieces, with each run that loads a support evenly made one, as on an overhang, to keep their number down."""
    area, length = shapely.area(pieces.polygons), lengths(pieces.bearing)
    same_support = (pieces.support[1:] == pieces.support[:-1]) & (pieces.action[1:] == pieces.action[:-1])
    adjoining = np.abs(pieces.bearing[1:, 0] - pieces.bearing[:-1, 1]).max(axis=1) < ROUNDING
    same_load = np.isclose(area[1:] * length[:-1], area[:-1] * length[1:], rtol=tol.EVEN_LOAD, atol=0)
    continues = same_support & adjoining & same_load
    if not continues.any():
        return pieces

    starts_run = np.concatenate([[True], ~continues])
    run = np.cumsum(starts_run) - 1
    first = np.flatnonzero(starts_run)
    last = np.append(first[1:], len(run)) - 1
    corners, piece = shapely.get_coordinates(pieces.polygons, return_index=True)
    hulls = shapely.convex_hull(shapely.linestrings(corners, indices=run[piece]))
    merged = replace(
        take(pieces, first),
        polygons=hulls,
        bearing=np.stack([pieces.bearing[first, 0], pieces.bearing[last, 1]], axis=1),
        span=np.maximum.reduceat(pieces.span, first),
    )
    # The hull stands for a run only if the run fills it.
    convex = np.abs(shapely.area(hulls) - np.bincount(run, area)) < _SAME_AREA
    return stack([take(merged, convex), take(pieces, ~convex[run])])
