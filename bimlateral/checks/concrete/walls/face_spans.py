"""How each pier spans under a load on its face: what holds it, how much wall it takes, and where it is exposed."""

from dataclasses import dataclass

import numpy as np
import shapely

from bimlateral.arrays import Bools, Floats, Ints, marked, rows_by_group
from bimlateral.checks.concrete.walls import tolerances as tol
from bimlateral.geometry import dot, left_of, norm, samples, unit
from bimlateral.model.framing import Framing

_DECIMALS = 3
"""Lengths in metres are rounded to this, so that like piers share their calculations."""


@dataclass(frozen=True, eq=False, kw_only=True)
class FaceSpan:
    """The height of wall that one pier is part of, between the floors that hold it."""

    bottom: float
    top: float
    held_by: int | None
    """The level that holds its top; None for a cantilever."""
    parapet: float
    """The height of wall that stands free above that level."""
    runs_on: float
    """The height of wall up to the next floor above that level, where there is one."""
    on_floor: bool
    """A suspended floor holds its bottom."""
    load_width: float
    """The width that loads the pier, with its share of the openings beside it, over its own length."""
    points: Floats
    """Evenly spaced along the pier, in plan."""
    exposed_faces: int
    """How many of its two faces the wind reaches."""
    between_cross_walls: bool

    @property
    def height(self) -> float:
        """The span, or the height of a cantilever."""
        return round(self.top - self.bottom, _DECIMALS)

    @property
    def as_simple_span(self) -> float:
        """The simple span with the same moment and buckling load: twice the height of a cantilever."""
        return 2 * self.height if self.held_by is None else self.height


class FaceSpans:
    """Finds the span of any pier of one building."""

    def __init__(self, framing: Framing) -> None:
        self._framing = framing
        self._ends = np.array([(pier.start, pier.end) for pier in framing.piers])
        self._directions = unit(self._ends[:, 1] - self._ends[:, 0])
        self._lines = shapely.linestrings(self._ends)
        self._in_storey = rows_by_group(np.array([pier.level for pier in framing.piers]))
        corners = framing.mesh.points[framing.mesh.shells.nodes]
        self._shell_ends = corners[:, :2, :2]
        self._shell_heights = corners[:, [0, 3], 2]
        self._shell_directions = unit(self._shell_ends[:, 1] - self._shell_ends[:, 0])
        self._shells = shapely.STRtree(shapely.points(self._shell_ends.mean(axis=1)))
        self._sloping_decks = [deck for deck in framing.floors if any(deck.slope)]
        self._holding: dict[tuple[bytes, int], float | None] = {}
        self._stretches: dict[bytes, list[list[float]]] = {}

        owner, points = _points_along(self._ends)
        self._points = [points[rows] for rows in rows_by_group(owner).values()]
        self._load_widths = 1 + self._beside_openings() / shapely.length(self._lines)
        self._exposed_faces = np.zeros(len(framing.piers), dtype=np.int64)
        self._between_cross_walls = np.zeros(len(framing.piers), dtype=bool)
        for level, piers in self._in_storey.items():
            self._exposed_faces[piers] = self._count_exposed_faces(level)
            self._between_cross_walls[piers] = self._ends_at_cross_walls(level).all(axis=1)

    def of(self, number: int) -> FaceSpan:
        """The span of the pier with this index in `Framing.piers`."""
        pier = self._framing.piers[number]
        foot, head = self._wall_through(number)
        middle = (pier.bottom + pier.top) / 2
        upward = range(len(self._framing.levels))
        below = self._first_hold(number, upward[pier.level :: -1], foot - tol.GAP_IN_HEIGHT, middle)
        above = self._first_hold(number, upward[pier.level :], middle, head + tol.GAP_IN_HEIGHT)
        top, parapet, runs_on = head, 0.0, 0.0
        if above:
            top = min(above[1], head)
            next_above = self._first_hold(number, upward[above[0] + 1 :], top, head + tol.GAP_IN_HEIGHT)
            if next_above:
                runs_on = next_above[1] - top
            elif head - top >= tol.LOWEST_PARAPET:
                parapet = head - top
        return FaceSpan(
            bottom=max(below[1], foot) if below else foot,
            top=top,
            held_by=above[0] if above else None,
            parapet=round(parapet, _DECIMALS),
            runs_on=round(runs_on, _DECIMALS),
            on_floor=bool(below and below[0] > 0),
            load_width=round(self._load_widths.item(number), _DECIMALS),
            points=self._points[number],
            exposed_faces=self._exposed_faces.item(number),
            between_cross_walls=self._between_cross_walls.item(number),
        )

    def _wall_through(self, number: int) -> tuple[float, float]:
        """The lowest and the highest elevation of the unbroken wall that a pier is part of."""
        pier = self._framing.piers[number]
        line = self._ends[number].tobytes()
        if line not in self._stretches:
            near = self._shells.query(self._lines[number], "dwithin", tol.IN_WALL_LINE)
            in_line = near[abs(self._shell_directions[near] @ self._directions[number]) > tol.PARALLEL_WALLS]
            self._stretches[line] = _unbroken(self._shell_heights[in_line]).tolist()
        foot, head = pier.bottom, pier.top
        for bottom, top in self._stretches[line]:
            if bottom <= pier.top + tol.GAP_IN_HEIGHT and pier.bottom <= top + tol.GAP_IN_HEIGHT:
                foot, head = min(foot, bottom), max(head, top)
        return foot, head

    def _first_hold(self, number: int, levels: range, low: float, high: float) -> tuple[int, float] | None:
        """The first of some levels that holds a pier's wall between two elevations, and the elevation there."""
        for level in levels:
            key = (self._ends[number].tobytes(), level)
            if key not in self._holding:
                self._holding[key] = self._held_at(number, level)
            elevation = self._holding[key]
            if elevation is not None and low <= elevation <= high:
                return level, elevation
        return None

    def _held_at(self, number: int, level: int) -> float | None:
        """The elevation at which a level would hold a wall on a pier's line, or None if it does not reach all of it."""
        framing, points = self._framing, self._points[number]
        places = shapely.points(points)
        floor = framing.levels[level].outline
        if not shapely.dwithin(floor, places, tol.HOLDS_FACE).all():
            longer = self._ends[number] + np.outer([-1, 1], self._directions[number]) * tol.REACH_ALONG_WALL
            along_wall = shapely.linestrings(longer).buffer(tol.HOLDS_FACE)
            holders = shapely.intersection([floor, self._cross_walls(number, level)], along_wall)
            if not shapely.dwithin(holders[:, None], places, tol.REACH_ALONG_WALL).any(axis=0).all():
                return None
        on_slopes = [
            deck.top + (points[near] - deck.outline.centroid.coords[0]) @ deck.slope
            for deck in self._sloping_decks
            if deck.level == level
            if (near := shapely.dwithin(deck.outline, places, tol.HOLDS_FACE)).any()
        ]
        return float(np.concatenate(on_slopes).max()) if on_slopes else framing.levels[level].elevation

    def _others(self, level: int) -> Ints:
        """The piers of the storey under a level."""
        return self._in_storey.get(level, np.zeros(0, dtype=np.int64))

    def _cross_walls(self, number: int, level: int) -> shapely.MultiLineString:
        """The piers under a level that lie across one pier's line."""
        others = self._others(level)
        across = others[abs(self._directions[others] @ self._directions[number]) <= tol.PARALLEL_WALLS]
        return shapely.MultiLineString(list(self._lines[across]))

    def _ends_at_cross_walls(self, level: int) -> Bools:
        """(piers under a level, 2): whether each of their ends is at another that lies across it."""
        piers = self._in_storey[level]
        ends = shapely.points(self._ends[piers].reshape(-1, 2))
        end, other = shapely.STRtree(self._lines[piers]).query(ends, "dwithin", tol.HOLDS_FACE)
        across = abs(dot(self._directions[piers[end // 2]], self._directions[piers[other]])) <= tol.PARALLEL_WALLS
        return marked(len(ends), end[across]).reshape(-1, 2)

    def _count_exposed_faces(self, level: int) -> Ints:
        """For each pier under a level, how many of its faces look out of the storey's plan."""
        piers, plan = self._in_storey[level], self._framing.levels[level].enclosed
        owner, points = _points_along(self._ends[piers])
        left = left_of(self._directions[piers[owner]])
        # These are (faces, points).
        sides = np.stack([-left, left])
        near, far = points + sides * tol.HOLDS_FACE, points + sides * tol.SET_BACK_WALL
        open_air = ~shapely.intersects_xy(plan, near[..., 0], near[..., 1])
        set_back = ~open_air & ~shapely.intersects_xy(plan, far[..., 0], far[..., 1])
        rays = shapely.linestrings(np.stack([near[set_back], far[set_back]], axis=1))
        sheltered, _ = shapely.STRtree(self._lines[piers]).query(rays, "intersects")
        faces = np.zeros(len(piers), dtype=np.int64)
        _, point_of_ray = set_back.nonzero()
        faces[np.delete(owner[point_of_ray], sheltered)] = 1
        np.maximum.at(faces, owner, open_air.sum(axis=0))
        return faces

    def _beside_openings(self) -> Floats:
        """For each pier, the width of the openings that is nearer to it than to any other pier of its wall."""
        framing = self._framing
        widths = np.zeros(len(framing.piers))
        shells = np.flatnonzero(framing.mesh.shells.pier < 0)
        elevations = [level.elevation for level in framing.levels]
        storeys = np.searchsorted(elevations, self._shell_heights[shells].mean(axis=1))
        of_like_storeys: dict[tuple[bytes, bytes], Floats] = {}
        for storey, rows in rows_by_group(storeys).items():
            piers = self._others(storey)
            if not len(piers):
                continue
            pieces = self._shell_ends[shells[rows]].round(_DECIMALS)
            plan = self._ends[piers].tobytes(), pieces.tobytes()
            if plan not in of_like_storeys:
                of_like_storeys[plan] = _nearest_widths(self._ends[piers], pieces)
            widths[piers] = of_like_storeys[plan]
        return widths


def _nearest_widths(piers: Floats, pieces: Floats) -> Floats:
    """The width of the pieces of wall over and under openings that is nearest to each pier. Both are lines in plan."""
    # The rows of shells over and under an opening stand for the same width.
    ends = np.unique(pieces, axis=0)
    owner, points = _points_along(ends, tol.WALL_STEP / 5)
    along = ends[:, 1] - ends[:, 0]
    width = (norm(along) / np.bincount(owner))[owner]
    offset = points[:, None] - piers[:, 0]
    direction, length = unit(piers[:, 1] - piers[:, 0]), norm(piers[:, 1] - piers[:, 0])
    off_line = abs(offset[..., 0] * direction[:, 1] - offset[..., 1] * direction[:, 0])
    in_line = (off_line < tol.IN_WALL_LINE) & (abs(unit(along)[owner] @ direction.T) > tol.PARALLEL_WALLS)
    place = dot(offset, direction)
    beyond_end = np.where(in_line, np.maximum(-place, place - length), np.inf)
    nearest = beyond_end.min(axis=1)
    in_opening = (nearest > 0) & np.isfinite(nearest)
    return np.bincount(beyond_end.argmin(axis=1)[in_opening], width[in_opening], len(piers)).astype(float)


def _points_along(lines: Floats, step: float = tol.WALL_STEP) -> tuple[Ints, Floats]:
    """The middles of equal parts of some lines in plan, and whose they are."""
    owner, points = samples(np.pad(lines, ((0, 0), (0, 0), (0, 1))), step)
    return owner, points[:, :2]


def _unbroken(heights: Floats) -> Floats:
    """The bottom and the top of each unbroken stretch that some pieces of wall, (n, bottom and top), make up."""
    if not len(heights):
        return heights
    bottoms, tops = heights[np.argsort(heights[:, 0])].T
    starts = np.flatnonzero(np.append(True, bottoms[1:] > np.maximum.accumulate(tops)[:-1] + tol.GAP_IN_HEIGHT))
    return np.column_stack([bottoms[starts], np.maximum.reduceat(tops, starts)])
