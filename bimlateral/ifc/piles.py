"""Tells piles from columns by their shape and place, whatever they are called."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from bimlateral.arrays import Bools, Floats
from bimlateral.ifc import tolerances as tol
from bimlateral.ifc.shapes.meshes import y_range
from bimlateral.ifc.shaping import ShapesRead
from bimlateral.model.drawn import Bar, Storey, ends_of


@dataclass(frozen=True, eq=False)
class _Bodies:
    """All the structure other than columns and piles, as parallel arrays."""

    plans: shapely.STRtree
    bottom: Floats
    top: Floats
    is_footing: Bools

    @classmethod
    def of(cls, shapes: ShapesRead) -> "_Bodies":
        """The footings, slabs, walls, beams and braces of a model."""
        rows = [(each.outline, each.bottom, each.top) for each in shapes.footings if not each.pile]
        footing_count = len(rows)
        rows += [(slab.outline, slab.top - slab.depth, slab.top) for slab in shapes.slabs]
        rows += [(shapely.LineString([wall.start, wall.end]), *y_range(wall.face)) for wall in shapes.walls]
        bars = [bar for bar in shapes.bars if bar.role != "column"]
        ends = ends_of(bars)
        heights, half_depths = ends[..., 2], np.array([bar.section.depth / 2 for bar in bars])
        lows, highs = heights.min(axis=1) - half_depths, heights.max(axis=1) + half_depths
        rows += zip(shapely.linestrings(ends[..., :2]), lows, highs, strict=True)
        bottom, top = np.reshape([row[1:] for row in rows], (-1, 2)).T
        return cls(shapely.STRtree([row[0] for row in rows]), bottom, top, np.arange(len(rows)) < footing_count)


def shafts_in_the_ground(shapes: ShapesRead, storeys: list[Storey]) -> set[int]:
    """The places among the bars of the columns that are piles.

    A pile is a slender shaft that carries something on its head, meets nothing below that, and goes well beneath all
    else that is drawn. It is under a footing, or else wholly below the ground. The columns of a basement differ: a
    floor, a wall, a footing or a storey is at their feet.
    """
    shafts = {n: bar for n, bar in enumerate(shapes.bars) if _is_shaft(bar)}
    lowest_toe = min((bar.start[2] for bar in shafts.values()), default=math.inf)
    if any(footing.bottom < lowest_toe and not footing.pile for footing in shapes.footings) or not shafts:
        return set()
    bodies = _Bodies.of(shapes)
    highest_toe = bodies.bottom.min(initial=math.inf) - tol.UNNAMED_PILE_BELOW_ALL
    return {n for n, bar in shafts.items() if bar.start[2] < highest_toe and _is_pile(bar, bodies, storeys)}


def _is_shaft(bar: Bar) -> bool:
    """Whether a bar is a slender column with no role by a rule."""
    if bar.role != "column" or bar.element.role_given:
        return False
    return math.dist(bar.start, bar.end) > tol.PILE_SLENDERNESS * max(bar.section.depth, bar.section.width)


def _is_pile(shaft: Bar, bodies: _Bodies, storeys: list[Storey]) -> bool:
    """Whether a shaft meets something only at its head, and that is a footing or the shaft is in the ground."""
    *place, head = shaft.end
    near = bodies.plans.query(shapely.Point(place), "dwithin", tol.CAP_ON_PILE)
    if (bodies.bottom[near] < head - tol.PILE_HEAD_ABOVE_FEET).any():
        return False
    on_head = near[bodies.bottom[near] < head + tol.CAP_ON_PILE]
    return bool(bodies.is_footing[on_head].any()) or (len(on_head) > 0 and _is_buried(shaft, storeys))


def _is_buried(shaft: Bar, storeys: list[Storey]) -> bool:
    """Whether a shaft is below the ground, with no storey at its toe.

    The ground is the model's zero or, in a model that stands at its height above the sea, its lowest storey.
    """
    toe, head = shaft.start[2], shaft.end[2]
    lowest_storey = min((storey.elevation for storey in storeys), default=math.inf)
    is_above_the_sea = len(storeys) > 1 and toe > tol.UNNAMED_PILE_BELOW_ALL
    ground = lowest_storey if is_above_the_sea else 0.0
    return head < ground + tol.CAP_ON_PILE and lowest_storey > toe + tol.PILE_TOE_BELOW_FEET
