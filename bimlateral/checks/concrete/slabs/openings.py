"""The openings and notches in a slab that shorten the critical section round a support."""

import numpy as np
import shapely

from bimlateral.arrays import Floats
from bimlateral.checks.concrete.ratings import SIZE_DECIMALS
from bimlateral.checks.concrete.slabs import tolerances as tol
from bimlateral.geometry import opened, polygons

Openings = tuple[tuple[tuple[float, float], ...], ...]
"""The corners of each, as `aci318.punching_ratio` takes them."""


def with_free_edges_only(outline: shapely.Geometry, center: Floats, half_size: Floats) -> shapely.Geometry:
    """A slab with its holes filled, but for those that a support stands in, whose sides are free edges to it."""
    point, reach = shapely.Point(center), tol.HOLE_FOR_COLUMN * half_size.min()
    parts = [
        shapely.Polygon(
            part.exterior, [ring for ring in part.interiors if shapely.Polygon(ring).distance(point) < reach]
        )
        for part in polygons(outline)
    ]
    return parts[0] if len(parts) == 1 else shapely.union_all(parts)


def openings_near(
    outline: shapely.Geometry,
    *,
    center: Floats,
    axes: Floats,
    half_size: Floats,
    has_free_edge: tuple[bool, bool],
    d: float,
    within: float,
) -> Openings:
    """The holes `within` a distance of a support, and the other places where its critical section leaves the slab.

    They are in the support's `axes`, from its `center`. A free edge lies at its face on the negative side of an axis.
    What lies beyond that edge is already left out of the critical section, and is not counted again.
    """
    beyond = half_size + d / 2 + tol.SLAB_PAST_SECTION
    # Most supports are far from every edge.
    point, reach = shapely.Point(center), max(np.hypot(*beyond), np.hypot(*half_size) + within)
    if outline.contains(point) and outline.boundary.distance(point) > reach:
        return ()
    local = shapely.transform(outline, lambda points: (points - center) @ axes.T)
    support = shapely.box(*-half_size, *half_size)
    inside_section = shapely.box(*np.where(has_free_edge, -half_size, -beyond), *beyond)
    holes = [shapely.Polygon(ring) for part in polygons(local) for ring in part.interiors]
    near = [hole for hole in holes if hole.distance(support) < within]
    # A hole that the support stands in is its own, or else gives it a free edge.
    clear = [hole for hole in near if hole.distance(shapely.Point(0, 0)) >= tol.HOLE_FOR_COLUMN * half_size.min()]
    if not clear and local.covers(inside_section):
        return ()
    notches = inside_section.difference(shapely.make_valid(local)).difference(shapely.union_all(clear))
    voids = shapely.union_all([*clear, opened(notches.difference(support), tol.JOINT_IN_SLAB)])
    return tuple(
        tuple((x, y) for x, y in shapely.get_coordinates(void.exterior)[:-1].round(SIZE_DECIMALS).tolist())
        for void in polygons(voids)
    )
