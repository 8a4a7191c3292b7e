"""Gathers walls into planes, and stretches them to the floors and to the walls and columns that they meet.

A station is a distance along the line of a plane. A face is the elevation of a wall, in (station, z).
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from bimlateral.arrays import Floats, Ints, rows_by_group
from bimlateral.framing.bar_table import BarTable
from bimlateral.framing.drawn_group import Shapes, bottom_of, plan_line, top_of
from bimlateral.framing.levels.candidates import CandidateLevel, across_a_step
from bimlateral.framing.levels.tolerances import BELOW_SOFFIT, HEADROOM, MOVEMENT_JOINT
from bimlateral.framing.walls import tolerances as tol
from bimlateral.framing.walls.outlines import Outline, outline_of
from bimlateral.geometry import closed, components, norm, pairs_within, plan_cross, solid, unit
from bimlateral.model.drawn import Wall
from bimlateral.model.framing import Area

STATION, ELEVATION = 0, 1
"""The two coordinates of a face."""

SAME_FACE_DECIMALS = 7
"""The faces of like planes, and their grids, agree to this many decimals of a metre."""


@dataclass(frozen=True, eq=False)
class WallJunctions:
    """The places at which other walls meet a plane."""

    station: Floats
    bottom: Floats
    """The lowest elevation of the other wall."""
    top: Floats


@dataclass(frozen=True, eq=False)
class WallPlane:
    """The walls on one line in plan."""

    origin: Floats
    """The plan point at station zero."""
    direction: Floats
    walls: Ints
    """Indices into the bearing walls."""
    faces: Shapes
    """The stretched face of each of `walls`."""
    junctions: WallJunctions

    @cached_property
    def face(self) -> Area:
        """The faces of all its walls as one."""
        return self.faces[0] if len(self.faces) == 1 else closed(shapely.union_all(self.faces), tol.PANEL_JOINT)

    @cached_property
    def likeness(self) -> bytes:
        """A key that is equal for planes whose faces are the same."""
        # Adding zero turns −0.0, whose bytes differ, into 0.0.
        return bytes(shapely.transform(self.face, lambda points: points.round(SAME_FACE_DECIMALS) + 0.0).wkb)

    @cached_property
    def outline(self) -> Outline:
        """The outline of that face, through all its storeys."""
        return outline_of(self.face.simplify(tol.FACE_DETAIL))

    def at(self, stations: Floats) -> Floats:
        """The plan points at some stations."""
        return np.asarray(self.origin + stations[..., None] * self.direction)


@dataclass(frozen=True, eq=False)
class _WallLines:
    """The bearing walls as arrays, each with the line of the plane that it lies in."""

    start: Floats
    direction: Floats
    thickness: Floats
    bottom: Floats
    top: Floats
    plane_origin: Floats
    plane_direction: Floats


@dataclass(frozen=True, eq=False)
class _WallCrossings:
    """Pairs of walls that meet at an angle, both ways round."""

    wall: Ints
    other: Ints
    station: Floats
    """Where the centre line of `other` crosses the plane of `wall`."""
    reach: Floats
    """How far from that station the end of `wall` may lie, and still be moved to it."""


class _Snap(NamedTuple):
    """An order to move every coordinate from `low` to `high` on to `target`."""

    low: float
    high: float
    target: float


def footprint(wall: Wall) -> Area:
    """The plan of a wall's structural layer."""
    return plan_line(wall).buffer(wall.thickness / 2, cap_style="flat")


def touching_walls(walls: Sequence[Wall]) -> tuple[Ints, Ints]:
    """The indices of each pair of walls that touch in plan, both ways round. Walls at a movement joint do not."""
    gap = np.array([tol.GAP_WITH_FINISHES if wall.finish_weight else MOVEMENT_JOINT for wall in walls])
    return pairs_within(np.array([footprint(wall) for wall in walls]), gap)


def wall_planes(
    walls: Sequence[Wall], touching: tuple[Ints, Ints], levels: Sequence[CandidateLevel], bars: BarTable
) -> list[WallPlane]:
    """The planes of some walls, of which some pairs are `touching`. Each plane follows the line of its longest wall."""
    ends = np.array([(wall.start, wall.end) for wall in walls])
    direction, length = unit(ends[:, 1] - ends[:, 0]), norm(ends[:, 1] - ends[:, 0])
    first, second = touching
    sine = np.minimum(abs(plan_cross(direction[first], direction[second])), 1.0)
    # The ends of the shorter wall are measured from the line of the longer.
    offset = abs(plan_cross(direction[first, None], ends[second] - ends[first, :1])).max(axis=1)
    in_line = (sine < tol.SAME_PLANE_ANGLE) & (offset < tol.SAME_PLANE_OFFSET) & (length[first] >= length[second])
    groups = rows_by_group(components(len(walls), np.column_stack([first[in_line], second[in_line]]))).values()
    longest = np.zeros(len(walls), dtype=np.int64)
    for group in groups:
        longest[group] = group[length[group].argmax()]
    lines = _WallLines(
        start=ends[:, 0],
        direction=direction,
        thickness=np.array([wall.thickness for wall in walls]),
        bottom=np.array([bottom_of(wall) for wall in walls]),
        top=np.array([top_of(wall) for wall in walls]),
        plane_origin=ends[longest, 0],
        plane_direction=direction[longest],
    )
    crossings = _crossings(lines, first, second, sine)
    crossings_of = rows_by_group(crossings.wall)

    planes = []
    for group in groups:
        own_crossings = [crossings_of.get(n, np.zeros(0, dtype=np.int64)) for n in group.tolist()]
        faces = []
        for n, rows in zip(group.tolist(), own_crossings, strict=True):
            column_stations, column_reach = _columns_in_line(lines, n, bars)
            stations = np.concatenate([crossings.station[rows], column_stations])
            reach = np.concatenate([crossings.reach[rows], column_reach])
            face = _in_stations(walls[n].face, lines, n)
            faces.append(_stretched_to_levels(_stretched_to_stations(face, stations, reach), walls[n], levels))
        rows = np.concatenate(own_crossings)
        others = crossings.other[rows]
        junctions = WallJunctions(crossings.station[rows], lines.bottom[others], lines.top[others])
        origin, heading = lines.plane_origin[group[0]], lines.plane_direction[group[0]]
        planes.append(WallPlane(origin, heading, group, np.array(faces), junctions))
    return planes


def _crossings(lines: _WallLines, first: Ints, second: Ints, sine: Floats) -> _WallCrossings:
    """Those of the touching pairs of walls that meet at an angle, whose sine is given, and share some height."""
    shared_top = np.minimum(lines.top[first], lines.top[second])
    shared_bottom = np.maximum(lines.bottom[first], lines.bottom[second])
    meet = (sine > tol.JUNCTION_ANGLE) & (shared_top - shared_bottom > tol.HEIGHTS_MEET)
    wall, other, sine = first[meet], second[meet], sine[meet]
    origin, heading = lines.plane_origin, lines.plane_direction
    station = plan_cross(origin[other] - origin[wall], heading[other]) / plan_cross(heading[wall], heading[other])
    # A square-cut end whose corner just touches the face of the other wall stops this far from its centre line.
    cosine = np.sqrt(1 - sine**2)
    to_face = (lines.thickness[other] / 2 + lines.thickness[wall] / 2 * cosine) / sine
    reach = np.minimum(to_face + tol.END_TO_WALL_FACE, tol.END_TO_WALL_CENTER)
    return _WallCrossings(wall, other, station, reach)


def _columns_in_line(lines: _WallLines, wall: int, bars: BarTable) -> tuple[Floats, Floats]:
    """The stations of the columns in a wall's line, and from how far each draws the wall's end to itself."""
    foot, head = bars.end_elevations.T
    beside = bars.is_column & (foot < lines.top[wall] - tol.COLUMN_OVERLAP)
    beside &= head > lines.bottom[wall] + tol.COLUMN_OVERLAP
    heading = lines.plane_direction[wall]
    offset = bars.ends[beside, 0, :2] - lines.plane_origin[wall]
    half_column = bars.larger_side[beside] / 2
    on_line = abs(plan_cross(heading, offset)) < np.maximum(half_column, lines.thickness[wall] / 2)
    return offset[on_line] @ heading, half_column[on_line] + tol.WALL_TO_COLUMN_FACE


def _in_stations(face: Area, lines: _WallLines, wall: int) -> Area:
    """The face of a wall, which is drawn from the wall's own start, in the stations of its plane."""
    heading = lines.plane_direction[wall]
    start = float((lines.start[wall] - lines.plane_origin[wall]) @ heading)
    sense = float(lines.direction[wall] @ heading)
    return shapely.transform(face, lambda points: points * [sense, 1.0] + [start, 0.0])


def _stretched_to_stations(face: Area, stations: Floats, reach: Floats) -> Area:
    """A face whose ends are moved to the centre lines that they stop short of or overshoot."""
    if not len(stations):
        return face
    start, _, end, _ = face.bounds
    new_start, new_end = _nearest_station(start, stations, reach), _nearest_station(end, stations, reach)
    if new_end - new_start < tol.SHORTEST_STRETCHED_WALL:
        return face
    snaps = [
        _Snap(low=-np.inf, high=max(start + tol.SAME_EDGE, new_start), target=new_start),
        _Snap(low=min(end - tol.SAME_EDGE, new_end), high=np.inf, target=new_end),
    ]
    return _snapped(face, STATION, snaps)


def _nearest_station(end: float, stations: Floats, reach: Floats) -> float:
    """The nearest of the stations that have a wall's end within their reach, else the end itself."""
    gap = abs(stations - end)
    within_reach = gap <= reach
    if not within_reach.any():
        return end
    return float(stations[np.where(within_reach, gap, np.inf).argmin()])


def _stretched_to_levels(face: Area, wall: Wall, levels: Sequence[CandidateLevel]) -> Area:
    """A face that runs from level to level, though it is drawn from the top of a slab to the underside of the next."""
    _, bottom, _, top = face.bounds
    snaps = []
    for n, level in enumerate(levels):
        is_near = level.soffit - HEADROOM < top and bottom < level.surface + HEADROOM
        if not (is_near and level.flat) or across_a_step(plan_line(wall), levels, n):
            continue
        is_base, z = n == 0, level.elevation
        lowest = z - tol.EDGE_BELOW_BASE if is_base else level.soffit - tol.EDGE_BELOW_SOFFIT
        snaps.append(_Snap(low=lowest, high=level.surface + tol.EDGE_ABOVE_FLOOR, target=z))
        if not is_base and level.soffit - BELOW_SOFFIT < top < z:
            snaps.append(_Snap(low=top - tol.SAME_EDGE, high=z, target=z))
        if z < bottom < level.surface + tol.FOOT_TO_FLOOR < top:
            snaps.append(_Snap(low=z, high=bottom + tol.SAME_EDGE, target=z))
    return _snapped(face, ELEVATION, snaps)


def _snapped(face: Area, axis: int, snaps: Sequence[_Snap]) -> Area:
    """A face with its corners moved along one axis. Where snaps overlap, the later wins."""

    def move(points: Floats) -> Floats:
        """The corners after every snap."""
        moved = points.copy()
        for low, high, target in snaps:
            moved[(points[:, axis] >= low) & (points[:, axis] <= high), axis] = target
        return moved

    face = shapely.transform(face, move)
    return face if face.is_valid else solid(shapely.make_valid(face, method="structure"))
