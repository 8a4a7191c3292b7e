"""Plan shapes, as shapely geometries, and straight lines, in bulk. A segment here is any line between two points."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import shapely
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

from bimlateral.arrays import Floats, Ints, least_of_each, numbered
from bimlateral.precision import TINY

NOTHING = shapely.Polygon()
GRID = 1e-7
"""Overlays are snapped to this: unsnapped, edges a rounding error apart can give a silently wrong shape."""
_SPECK = 1e-6
"""m². A smaller polygon is a leftover of an overlay."""
_HAIRLINE = 2e-3
"""m. A narrower gap between two shapes is rounding in the file."""
_STRAIGHT = 1e-5
"""m. A corner that stands off a straight edge by less is no corner."""
_SLACK = 1e-6
"""Added to a distance, or taken from a count, so that rounding does not decide a comparison."""
_NO_LENGTH_SQUARED = 1e-18
"""m². Stands in for the squared length of a segment that is a point."""
_STEPS_PER_METER = 1e5
"""Points that round to the same hundredth of a millimetre are one point."""
_MITER_FOR_GAPS, _MITER_FOR_SLIVERS = 3, 5
"""How many times the offset a sharp corner may reach out, before it is cut off."""
_SAMPLE_SPACING = 1.5
"""m. Segments are searched by points this far apart. It sets the speed, and how many needless pairs come back."""


def polygons(shape: Any, least_area: float = _SPECK) -> list[Any]:
    """The polygons of any geometry, without the lines and specks that overlays leave."""
    if isinstance(shape, shapely.Polygon):
        return [shape] if shape.area > least_area else []
    parts = shapely.get_parts(shapely.get_parts(shape))
    return list(
        parts[(shapely.get_type_id(parts) == shapely.GeometryType.POLYGON) & (shapely.area(parts) > least_area)]
    )


def solid(shape: Any, least_area: float = _SPECK) -> Any:
    """A geometry reduced to its polygons."""
    parts = polygons(shape, least_area)
    if not parts:
        return NOTHING
    return parts[0] if len(parts) == 1 else shapely.MultiPolygon(parts)


def closed(shape: Any, gap: float) -> Any:
    """A shape with gaps narrower than `gap` filled."""
    return solid(_offset(_offset(shape, gap / 2, _MITER_FOR_GAPS), -gap / 2, _MITER_FOR_GAPS))


def opened(shape: Any, width: float) -> Any:
    """A shape without its slivers narrower than `width`."""
    return solid(
        _offset(_offset(shape, -width / 2, _MITER_FOR_SLIVERS), width / 2, _MITER_FOR_SLIVERS).intersection(
            shape, grid_size=GRID
        )
    )


def _offset(shape: Any, distance: float, mitre_limit: float) -> Any:
    """A shape grown by a distance, or shrunk by a negative one, with sharp corners."""
    # GEOS divides by zero where it tries to mitre two edges in line, and then rightly does without.
    with np.errstate(divide="ignore", invalid="ignore"):
        moved = shape.buffer(distance, join_style="mitre", cap_style="square", mitre_limit=mitre_limit)
    return moved if moved.is_valid else shapely.make_valid(moved, method="structure")


def filled(shape: Any) -> Any:
    """A shape without its holes."""
    return solid(shapely.union_all([shapely.Polygon(part.exterior) for part in polygons(shape)]))


def merged(shapes: Iterable[Any]) -> Any:
    """The union of plan shapes, without the hairlines that rounding leaves between them."""
    parts = list(shapes)
    if len(parts) == 1:
        return parts[0]
    return closed(shapely.union_all(parts, grid_size=GRID), _HAIRLINE).simplify(_STRAIGHT)


def distances_to(shape: Any, points: Floats) -> Floats:
    """The distance of each of some (n, xy) points from a plan shape. Only those outside it need measuring."""
    outside = ~shapely.intersects_xy(shape, *points.T)
    distances = np.zeros(len(points))
    distances[outside] = shapely.distance(shape, shapely.points(points[outside]))
    return distances


def norm(vectors: Floats) -> Floats:
    """The length of each vector."""
    return np.sqrt(dot(vectors, vectors))


def dot(a: Floats, b: Floats) -> Floats:
    """The dot products along the last axis. NumPy's own sums over so short an axis take three times as long."""
    products = a * b
    total: Floats = products[..., 0]
    for axis in range(1, products.shape[-1]):
        total = total + products[..., axis]
    return total


def unit(vectors: Floats) -> Floats:
    """Each vector scaled to a length of 1; one of no length stays so."""
    return vectors / np.maximum(norm(vectors), TINY)[..., None]


def left_of(vectors: Floats) -> Floats:
    """Each plan vector turned a quarter turn anticlockwise."""
    return np.asarray(vectors[..., ::-1] * np.array([-1.0, 1.0]))


def plan_cross(a: Floats, b: Floats) -> Floats:
    """The cross products of plan vectors, which are positive where `b` points to the left of `a`."""
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def as_pair(values: Floats) -> tuple[float, float]:
    """An array of xy as a tuple."""
    return float(values[0]), float(values[1])


def components(count: int, pairs: Ints) -> Ints:
    """A label for each of `count` things, the same for those that a chain of pairs connects."""
    graph = coo_array((np.ones(len(pairs), dtype=bool), (pairs[:, 0], pairs[:, 1])), shape=(count, count))
    return np.asarray(connected_components(graph, directed=False)[1], dtype=np.int64)


def touching(shapes: Any, gap: float) -> Ints:
    """A label for each plan shape, the same for those that come within `gap` of each other."""
    shapes = np.asarray(shapes, dtype=object)
    return components(len(shapes), shapely.STRtree(shapes).query(shapes, "dwithin", gap).T)


def pairs_within(shapes: Any, gap: Floats | float) -> tuple[Ints, Ints]:
    """The indices of the pairs of plan shapes within the `gap` of either: in order, both ways, and each with itself.

    Storeys repeat their plans, so each distinct shape is searched for once.
    """
    gaps = np.broadcast_to(gap, len(shapes))
    plan = numbered(zip(shapely.to_wkb(shapes).tolist(), gaps.tolist(), strict=True))
    _, distinct = np.unique(plan, return_index=True)
    pairs = shapely.STRtree(shapes[distinct]).query(shapes[distinct], "dwithin", gaps[distinct])
    is_near = csr_array((np.ones(pairs.shape[1], dtype=bool), pairs), shape=(len(distinct), len(distinct)))
    first, second = (is_near + is_near.T)[plan][:, plan].sorted_indices().nonzero()
    return first.astype(np.int64), second.astype(np.int64)


def samples(segments: Floats, spacing: float) -> tuple[Ints, Floats]:
    """The middles of equal parts of each segment (n, 2 ends, xyz), none longer than `spacing`, and whose they are."""
    spans = segments[:, 1] - segments[:, 0]
    counts = np.maximum(np.ceil(norm(spans) / spacing - _SLACK).astype(np.int64), 1)
    owner = np.repeat(np.arange(len(segments)), counts)
    first_part = np.cumsum(counts) - counts
    part = np.arange(len(owner)) - first_part[owner]
    fraction = (part + 0.5) / counts[owner]
    return owner, segments[:, 0].repeat(counts, axis=0) + fraction[:, None] * spans.repeat(counts, axis=0)


def near_pairs(first: Floats, second: Floats, reach: float) -> tuple[Ints, Ints]:
    """Indices of every pair of segments within `reach` of each other, and of some a little farther apart."""
    if not len(first) or not len(second):
        return np.zeros(0, dtype=np.int64), np.zeros(0, dtype=np.int64)
    owners, trees = [], []
    for segments in (first, second):
        owner, points = samples(segments, _SAMPLE_SPACING)
        reach += min(_SAMPLE_SPACING, float(norm(segments[:, 1] - segments[:, 0]).max())) / 2
        owners.append(owner)
        trees.append(cKDTree(points, balanced_tree=False, compact_nodes=False))
    close = trees[0].sparse_distance_matrix(trees[1], reach + _SLACK, output_type="ndarray")
    return _distinct(owners[0][close["i"]], owners[1][close["j"]], len(second))


def near_each_other(segments: Floats, reach: float) -> tuple[Ints, Ints]:
    """The pairs that `near_pairs` would give within one set: each once, the lesser index first."""
    owner, points = samples(segments, _SAMPLE_SPACING)
    reach += min(_SAMPLE_SPACING, float(norm(segments[:, 1] - segments[:, 0]).max(initial=0.0)))
    tree = cKDTree(points, balanced_tree=False, compact_nodes=False)
    first, second = owner[tree.query_pairs(reach + _SLACK, output_type="ndarray")].T
    return _distinct(first[first < second], second[first < second], len(segments))


def _distinct(first: Ints, second: Ints, count: int) -> tuple[Ints, Ints]:
    """The pairs of indices, each once and sorted. `count` exceeds every second index."""
    # One number for each pair, so that a plain sort brings the repeats together.
    codes = np.sort(first * count + second)
    return np.divmod(codes[np.diff(codes, prepend=-1) > 0], count)


def as_segments(points: Floats) -> Floats:
    """Points as segments of no length."""
    return np.stack([points, points], axis=1)


def project(points: Floats, segments: Floats) -> tuple[Floats, Floats]:
    """Row by row, the fraction along a segment of its point nearest to a point, and the distance between them."""
    spans = segments[:, 1] - segments[:, 0]
    fraction = np.clip(
        dot(points - segments[:, 0], spans) / np.maximum(dot(spans, spans), _NO_LENGTH_SQUARED), 0.0, 1.0
    )
    return fraction, norm(segments[:, 0] + fraction[:, None] * spans - points)


def nearest(points: Floats, segments: Floats, reach: Floats | float) -> tuple[Ints, Ints, Floats]:
    """The points that have a segment within their reach, the nearest segment to each, and the fraction along it."""
    reaches = np.broadcast_to(reach, len(points))
    point, segment = near_pairs(as_segments(points), segments, float(reaches.max(initial=0.0)))
    fraction, distance = project(points[point], segments[segment])
    best = least_of_each(point, distance.round(6))
    best = best[distance[best] <= reaches[point[best]]]
    return point[best], segment[best], fraction[best]


def closest_approach(first: Floats, second: Floats) -> tuple[Floats, Floats, Floats]:
    """Row by row, how far from its start each of two lines comes nearest the other, and the sine between them."""
    u, v = unit(first[:, 1] - first[:, 0]), unit(second[:, 1] - second[:, 0])
    offset = second[:, 0] - first[:, 0]
    cosine = dot(u, v)
    sine_squared = np.maximum(1 - cosine**2, TINY)
    along_first = (dot(offset, u) - cosine * dot(offset, v)) / sine_squared
    along_second = (cosine * dot(offset, u) - dot(offset, v)) / sine_squared
    return along_first, along_second, np.sqrt(sine_squared)


def coincident(points: Floats, gap: float) -> Ints:
    """A label for each point, the same for those within `gap` of each other."""
    if not len(points):
        return np.zeros(0, dtype=np.int64)
    steps = np.ascontiguousarray(np.round(points * _STEPS_PER_METER).astype(np.int64))
    # Most points repeat exactly, and are searched for only once. Each row is compared as one string of bytes.
    rows = steps.view(f"V{steps.itemsize * steps.shape[1]}").ravel()
    _, first, exact = np.unique(rows, return_index=True, return_inverse=True)
    return components(len(first), cKDTree(points[first]).query_pairs(gap, output_type="ndarray"))[exact]
