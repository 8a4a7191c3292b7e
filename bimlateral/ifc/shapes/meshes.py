"""Measurements on triangles, given as arrays of (triangles, 3 corners, xyz), and on the flat regions cut from them."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, TypeAlias

import numpy as np
import shapely
from shapely import MultiPolygon, Polygon
from shapely.affinity import affine_transform

from bimlateral.arrays import Bools, Floats
from bimlateral.geometry import plan_cross
from bimlateral.ifc.shapes import tolerances as tol
from bimlateral.ifc.shapes.transforms import Transform
from bimlateral.precision import ROUNDING

if TYPE_CHECKING:
    from trimesh import Trimesh

Region: TypeAlias = Polygon | MultiPolygon

NEXT_CORNER = [1, 2, 0]
"""For each corner of a triangle, the one after it."""

_GRID = 1e-6
"""In m. Coordinates are rounded to this, so that the edges of neighbouring triangles meet."""

_OFF_HALF = 0.0137
"""A share of the grid. Rounding turns this far off the half, where sizes in inches often lie and would go both ways."""

_NODING_GRID = 2 * _GRID
"""In m. Line segments are joined on this grid, which is coarser than the rounding of their ends."""

_OFF_STRAIGHT = 20 * _GRID
"""In m. A point of an outline that is this near a straight edge is there only through rounding."""

_EDGE_ON = 1e-10
"""In m². A triangle is seen edge on if twice its projected area is no more than this."""

_NO_LENGTH = 1e-30
"""Stands in for the length of the normal of a triangle that has no area."""

_NORMAL_CANDIDATES = 48
"""How many of the largest triangles are tried for the main normal."""


def region(geometry: shapely.Geometry, least_area: float = ROUNDING) -> Region:
    """The polygons of any geometry that are larger than `least_area`."""
    if isinstance(geometry, Polygon) and geometry.area > least_area:
        return geometry
    # Twice, because a collection may hold a multipolygon.
    parts = shapely.get_parts(shapely.get_parts(geometry))
    parts = parts[shapely.area(parts) > least_area]
    return parts[0] if len(parts) == 1 else MultiPolygon(list(parts))


def tidy(shape: Region) -> Region:
    """The region with its hairline cracks closed, and without the points that lie on straight edges."""
    if not isinstance(shape, Polygon) or shape.interiors:
        shape = shape.buffer(tol.HAIRLINE, join_style="mitre").buffer(-tol.HAIRLINE, join_style="mitre")
    return region(shape.simplify(tol.HAIRLINE / 10))


def placed_in_plane(outline: Region, transform: Transform) -> Region:
    """An outline in a transform's xy plane, in the outer x and y."""
    x, y, _, origin = transform
    return affine_transform(outline, (x[0], y[0], x[1], y[1], origin[0], origin[1]))


def crossed_area(ring: Floats) -> float:
    """The area that a ring of points in a plane encloses, less the area that it has as it is written.

    That is nothing unless it crosses itself. It is positive for a figure of eight, one of whose loops runs backwards,
    and negative for a ring that goes round some area twice.
    """
    polygon = Polygon(ring - ring[0])
    return 0.0 if polygon.is_valid else float(shapely.make_valid(polygon).area - polygon.area)


def mean_width(shape: Region) -> float:
    """The short side of the rectangle that has the same area and perimeter."""
    mean_side = shape.length / 4
    return float(mean_side - np.sqrt(max(mean_side**2 - shape.area, 0.0)))


def y_range(shape: Region) -> tuple[float, float]:
    """The least and greatest second coordinate of a region: of a wall's face, its foot and its top."""
    _, low, _, high = shape.bounds
    return low, high


def facets(triangles: Floats) -> tuple[Floats, Floats]:
    """The unit normal and the area of each triangle."""
    first_edge = triangles[:, 1] - triangles[:, 0]
    second_edge = triangles[:, 2] - triangles[:, 0]
    # The vector product, written out because np.cross is slow on small arrays.
    yzx, zxy = [1, 2, 0], [2, 0, 1]
    products = first_edge[:, yzx] * second_edge[:, zxy] - first_edge[:, zxy] * second_edge[:, yzx]
    doubled_areas = np.sqrt((products**2).sum(axis=1))
    return products / np.maximum(doubled_areas, _NO_LENGTH)[:, None], doubled_areas / 2


def as_mesh(triangles: Floats) -> "Trimesh":
    """The triangles as a mesh, each with corners of its own."""
    # Imported here, so that a model of plain extrusions does not wait for it.
    from trimesh import Trimesh

    corners = triangles.reshape(-1, 3)
    return Trimesh(corners, np.arange(len(corners)).reshape(-1, 3), process=False)


def main_normal(triangles: Floats) -> Floats:
    """The direction, either way, that most of the surface faces."""
    normals, areas = facets(triangles)
    candidates = normals[np.argsort(-areas)[:_NORMAL_CANDIDATES]]
    is_parallel = np.abs(candidates @ normals.T) > tol.PARALLEL_FACES
    best: Floats = candidates[np.argmax(is_parallel @ areas)]
    return best


def shadow(flat: Floats) -> Region:
    """The area covered by triangles that are given in two coordinates."""
    polygons = shapely.polygons(_on_grid(flat[~_edge_on(flat)]))
    return region(shapely.union_all(polygons[shapely.is_valid(polygons)]))


def _edge_on(flat: Floats) -> Bools:
    """Which of some triangles, given in two coordinates, cover no area."""
    return np.abs(plan_cross(flat[:, 1] - flat[:, 0], flat[:, 2] - flat[:, 0])) <= _EDGE_ON


def cut(triangles: Floats, level: float) -> Region:
    """The section of a solid, in x and y, where z equals `level`."""
    heights = triangles[:, :, 2]
    crossing = triangles[(heights.min(axis=1) <= level) & (heights.max(axis=1) > level)]
    if not len(crossing):
        return MultiPolygon()
    if _is_extruded(crossing, level):
        # The lower edges of an extrusion's sides are its profile.
        edges = np.stack([crossing, crossing[:, NEXT_CORNER]], axis=2).reshape(-1, 2, 3)
        return enclosed(edges[(edges[:, :, 2] <= level).all(axis=1), :, :2])
    from trimesh.intersections import mesh_plane

    edges = mesh_plane(as_mesh(crossing), plane_normal=(0, 0, 1), plane_origin=(0, 0, level))
    return enclosed(edges[:, :, :2])


def _is_extruded(sides: Floats, level: float) -> bool:
    """Whether some triangles all rise straight along z, from one height below a level to one above it."""
    heights = sides[:, :, 2]
    have_two_ends = max(np.ptp(heights[heights <= level]), np.ptp(heights[heights > level])) < _GRID
    return bool(have_two_ends and _edge_on(sides[:, :, :2]).all())


def cut_all(solids: Sequence[Floats], level: float) -> Region:
    """The section through several solids, which may overlap."""
    sections = [cut(solid, level) for solid in solids]
    return sections[0] if len(sections) == 1 else region(shapely.union_all(sections))


def enclosed(edges: Floats) -> Region:
    """The area inside loose edges, (edges, 2 ends, xy), less its holes."""
    edges = _on_grid(edges)
    has_length = (edges[:, 0] != edges[:, 1]).any(axis=1)
    lines = shapely.union_all(shapely.linestrings(edges[has_length]), grid_size=_NODING_GRID)
    # Without its grid, which later operations would otherwise inherit.
    area = shapely.set_precision(shapely.build_area(lines), 0)
    return region(area.simplify(_OFF_STRAIGHT))


def fill(shape: Region) -> Floats:
    """Triangles that cover a region, anticlockwise, in two coordinates."""
    triangles = shapely.orient_polygons(shapely.get_parts(shapely.constrained_delaunay_triangles(shape)))
    # Each ring repeats its first corner.
    corners: Floats = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3]
    return corners


def extrude(shape: Region, vector: Floats) -> Floats:
    """The closed surface swept by a region of the xy plane along a vector."""
    flat = fill(shape)
    base = np.zeros((len(flat), 3, 3))
    base[:, :, :2] = flat
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(shape)))
    points, ring_of_point = shapely.get_coordinates(rings, return_index=True)
    points = np.column_stack([points, np.zeros(len(points))])
    is_edge = ring_of_point[:-1] == ring_of_point[1:]
    start, end = points[:-1][is_edge], points[1:][is_edge]
    lower_triangle = [start, end, end + vector]
    upper_triangle = [start, end + vector, start + vector]
    sides = np.stack(lower_triangle + upper_triangle, axis=1).reshape(-1, 3, 3)
    return np.concatenate([turned_over(base), base + vector, sides])


def turned_over(triangles: Floats) -> Floats:
    """The same triangles facing the other way."""
    return triangles[:, ::-1]


def to_left(vectors: Floats) -> Floats:
    """Vectors in a plane, (..., xy), each turned a quarter turn anticlockwise."""
    turned: Floats = vectors[..., ::-1] * (-1, 1)
    return turned


def long_direction(points: Floats) -> Floats:
    """The direction of the long side of the smallest rectangle round points in a plane."""
    hull = shapely.get_coordinates(shapely.convex_hull(shapely.linestrings(points - points[0])))
    edges = np.diff(hull, axis=0)
    if not len(edges):
        return np.array([1.0, 0.0])
    # The smallest rectangle has a side along an edge of the hull, so each edge is tried.
    along = edges / np.hypot(edges[:, 0], edges[:, 1])[:, None]
    across = to_left(along)
    lengths = np.ptp(hull @ along.T, axis=0)
    widths = np.ptp(hull @ across.T, axis=0)
    best = np.argmin(lengths * widths)
    direction: Floats = along[best] if lengths[best] >= widths[best] else across[best]
    return direction


def _on_grid(points: Floats) -> Floats:
    rounded: Floats = np.round(points / _GRID + _OFF_HALF) * _GRID
    return rounded
