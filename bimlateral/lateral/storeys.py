"""Sums of level forces, and how floors move past each other."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.sparse import csr_array

from bimlateral.arrays import Bools, Floats, Ints, rows_by_group, stack, take
from bimlateral.lateral import tolerances as tol
from bimlateral.model.framing import Framing
from bimlateral.stiffness import System


def level_elevations(framing: Framing) -> Floats:
    """The elevation of each level."""
    return np.array([level.elevation for level in framing.levels])


def diaphragm_levels(framing: Framing) -> Ints:
    """The level of each diaphragm."""
    return np.array([diaphragm.level for diaphragm in framing.diaphragms], dtype=np.int64)


def split_levels(framing: Framing, level: int) -> list[int]:
    """A level, and the suspended levels beside it that are too near in height to be another storey, upward."""
    own = framing.levels[level]
    return [
        n
        for n, other in enumerate(framing.levels)
        if n == level
        or (
            min(n, level) > 0
            and abs(other.elevation - own.elevation) < tol.HIGHEST_STEP
            and other.suspended.intersection(own.suspended).area
            < tol.MOSTLY_OVER_FLOOR * min(other.suspended.area, own.suspended.area)
        )
    ]


def one_for_each_storey(framing: Framing, levels: Sequence[int]) -> list[int]:
    """Some levels, with only the largest, or else the lowest, of those that are split levels of each other."""

    def rank(level: int) -> tuple[float, int]:
        """The greatest is kept. The area is rounded, so that noise does not choose between equal floors."""
        return round(framing.levels[level].suspended.area), -level

    return [n for n in levels if n == max((other for other in split_levels(framing, n) if other in levels), key=rank)]


def shears(forces: Floats) -> Floats:
    """The shear under each level, which is the sum of the forces from it upward. Levels are the last axis."""
    return np.cumsum(forces[..., ::-1], axis=-1)[..., ::-1]


def overturning(framing: Framing, forces: Floats) -> Floats:
    """The moment at each level of the forces above it."""
    elevations = level_elevations(framing)
    lever_arms = np.maximum(elevations - elevations[:, None], 0.0)
    return np.asarray(lever_arms @ forces)


@dataclass(frozen=True, eq=False)
class DriftPoints:
    """The points at which drift is measured, a row for each. The first of each diaphragm is its centre of mass."""

    diaphragm: Ints
    point: Floats
    """(points, xy)."""
    height: Floats
    """Above the floor or the ground beneath the point."""
    moves: tuple[csr_array, ...]
    """Along x and along y, each (points, masters): the movement for a unit of each master."""
    drifts: tuple[csr_array, ...]
    """The same, less the movement of the floor beneath."""
    across_step: Bools
    """The floor beneath is the other side of a split level, so the drift is that of a short column and of no storey."""

    def of(self, diaphragm: int) -> Ints:
        """The rows that give the drift of the storey under one diaphragm."""
        return np.flatnonzero((self.diaphragm == diaphragm) & ~self.across_step)


@dataclass(frozen=True, eq=False)
class _OverFloors:
    """Points as in `DriftPoints`, before their movements are known."""

    diaphragm: Ints
    point: Floats
    height: Floats
    across_step: Bools
    beneath: Ints
    """The diaphragm under each, or -1 for the ground."""


def drift_points_of(system: System, centers: Floats) -> DriftPoints:
    """The points at which drift is measured, on every diaphragm that has masters.

    `centers` is the centre of mass of each diaphragm.
    """
    framing = system.framing
    held = [n for n, constraint in enumerate(system.constraints) if constraint.master_count]
    corners = []
    for n in held:
        points = np.concatenate([centers[n : n + 1], _outer_points(system, n)])
        own_storey = split_levels(framing, framing.diaphragms[n].level)
        lower_storeys = [other for other in held if framing.diaphragms[other].level not in own_storey]
        corners.append(_over_floors(framing, n, points, lower_storeys, across_step=False))
        if len(own_storey) > 1:
            at_step = _over_floors(framing, n, points, held, across_step=True)
            corners.append(take(at_step, at_step.height < corners[-1].height))
    every = stack(corners)
    moves, beneath = (_translations(system, floor, every.point) for floor in (every.diaphragm, every.beneath))
    return DriftPoints(
        diaphragm=every.diaphragm,
        point=every.point,
        height=every.height,
        moves=moves,
        drifts=tuple(upper - lower for upper, lower in zip(moves, beneath, strict=True)),
        across_step=every.across_step,
    )


def _over_floors(
    framing: Framing, diaphragm: int, points: Floats, floors: Sequence[int], *, across_step: bool
) -> _OverFloors:
    """Some points of a diaphragm, each over the next of some `floors` beneath it, or over the ground."""
    beneath, elevation_beneath = _floor_beneath(framing, diaphragm, points, floors)
    return _OverFloors(
        diaphragm=np.full(len(points), diaphragm),
        point=points,
        height=framing.levels[framing.diaphragms[diaphragm].level].elevation - elevation_beneath,
        across_step=np.full(len(points), across_step),
        beneath=beneath,
    )


def _outer_points(system: System, diaphragm: int) -> Floats:
    """The corners of a rigid diaphragm, or the points of a flexible one at which the lines that resist cross.

    Between those lines it is the deck that moves, and not the storey. A semi-rigid deck takes its columns with it
    wherever it bends, so every corner of its membrane counts.
    """
    outline = system.framing.diaphragms[diaphragm].outline
    lines = system.constraints[diaphragm].lines
    if lines is None:
        corners = shapely.get_coordinates(outline.convex_hull.simplify(tol.CORNER_OUT_OF_LINE))[:-1]
        if membrane := system.constraints[diaphragm].membrane:
            on_deck = shapely.dwithin(outline, shapely.points(membrane.points), tol.DRIFT_POINT_NEAR_FLOOR)
            return np.concatenate([corners, membrane.points[on_deck]])
        return np.asarray(corners)
    along_x, along_y = lines
    crossings = np.array([(x, y) for y in along_x for x in along_y])
    return np.asarray(crossings[shapely.dwithin(outline, shapely.points(crossings), tol.DRIFT_POINT_NEAR_FLOOR)])


def _translations(system: System, diaphragm: Ints, points: Floats) -> tuple[csr_array, ...]:
    """The movements of points, as in `DriftPoints.moves`. Each moves with its `diaphragm`, or not at all for -1."""
    shape = (len(points), system.masters)
    parts = [(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros((0, 2)))]
    for number, rows in rows_by_group(diaphragm).items():
        if number >= 0:
            constraint = system.constraints[number]
            motion = constraint.motion(points[rows])[:, :2]
            row, master = np.nonzero(motion.any(axis=1))
            parts.append((rows[row], constraint.masters.start + master, motion[row, :, master]))
    point, master, along_axes = map(np.concatenate, zip(*parts, strict=True))
    return tuple(csr_array((movement, (point, master)), shape) for movement in along_axes.T)


def _floor_beneath(framing: Framing, diaphragm: int, points: Floats, held: Sequence[int]) -> tuple[Ints, Floats]:
    """The next of the `held` diaphragms under each point of a diaphragm, or -1 for the ground; and its elevation."""
    upper = framing.diaphragms[diaphragm]
    places = shapely.points(points)
    beneath = np.full(len(points), -1)
    elevation = np.full(len(points), framing.levels[0].elevation)
    found = np.zeros(len(points), dtype=bool)
    for n in range(upper.level - 1, 0, -1):
        level = framing.levels[n]
        for lower in (other for other in held if framing.diaphragms[other].level == n):
            hull = framing.diaphragms[lower].outline.convex_hull
            over = shapely.dwithin(hull, places, tol.DRIFT_POINT_NEAR_FLOOR)
            # An overhang drifts with the floor that is under the rest of its diaphragm.
            if not over.all() and hull.intersection(upper.outline).area > tol.MOSTLY_OVER_FLOOR * upper.outline.area:
                over[:] = True
            beneath[over & ~found] = lower
            elevation[over & ~found] = level.elevation
            found |= over
        if found.all():
            break
        over_ground = shapely.intersects(level.outline.difference(level.suspended), places)
        elevation[over_ground & ~found] = level.elevation
        found |= over_ground
    return beneath, elevation
