"""Overlays of plan shapes on a fine grid. In floating point, edges that all but coincide can give a wrong answer."""

import numpy as np
import shapely

from bimlateral.arrays import Ints
from bimlateral.geometry import GRID, solid
from bimlateral.gravity.tributary.edges import Shapes
from bimlateral.model.framing import Area

_CLEAR_OF_EDGE = 100 * GRID
"""A corner this far (m) from an edge lies on one side of it, whatever the rounding."""
_MANY_SHAPES = 20
"""An outline that cuts fewer is not worth treating on its own."""


def common(one: Area, other: Area) -> Area:
    """The area that lies in both shapes."""
    return solid(shapely.intersection(_valid(one), _valid(other), grid_size=GRID))


def without(one: Area, *others: Area) -> Area:
    """The area of one shape that lies outside the others."""
    valid = [_valid(other) for other in others]
    together = valid[0] if len(valid) == 1 else solid(shapely.union_all(valid, grid_size=GRID), 0.0)
    return solid(shapely.difference(_valid(one), together, grid_size=GRID))


def parts_inside(shapes: Shapes, outlines: Shapes, outline: Ints) -> Shapes:
    """The part of each shape that lies in its `outline`, which is an index into `outlines`.

    Snapping takes most of the time, and is needed only where a corner of one lies next to an edge of the other.
    """
    edges, corners = shapely.boundary(outlines), shapely.extract_unique_points(outlines)
    shapely.prepare(edges)
    shapely.prepare(corners)
    is_close = shapely.dwithin(edges[outline], shapely.extract_unique_points(shapes), _CLEAR_OF_EDGE)
    is_close |= shapely.dwithin(corners[outline], shapes, _CLEAR_OF_EDGE)
    parts = np.empty_like(shapes)
    parts[is_close] = shapely.intersection(shapes[is_close], outlines[outline[is_close]], grid_size=GRID)
    is_left = ~is_close
    # The strips of wind on a roof are mostly boxes, which are far quicker to cut with.
    for number in np.flatnonzero(np.bincount(outline) >= _MANY_SHAPES):
        if outlines[number].equals(outlines[number].envelope):
            rows = is_left & (outline == number)
            parts[rows] = shapely.clip_by_rect(shapes[rows], *outlines[number].bounds)
            is_left[rows] = False
    parts[is_left] = shapely.intersection(shapes[is_left], outlines[outline[is_left]])
    return parts


def _valid(shape: Area) -> Area:
    return shape if shape.is_valid else shapely.make_valid(shape, method="structure", keep_collapsed=False)
