"""Gives weights to the floors that hold them, and puts them on the beams and walls of those floors."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from bimlateral.arrays import Floats, Ints, least_of_each, rows_by_group, stack, take
from bimlateral.geometry import NOTHING, dot, norm
from bimlateral.gravity import tolerances as tol
from bimlateral.gravity.carriers import Carriers, plan_key, plate_carriers
from bimlateral.gravity.overhangs.holding import FloorSupports
from bimlateral.gravity.overhangs.roots import MovedLoads
from bimlateral.gravity.overhangs.tolerances import PLAIN_EDGE
from bimlateral.gravity.overlay import without
from bimlateral.gravity.weights import PointWeights
from bimlateral.model.framing import Area, Diaphragm, Framing
from bimlateral.model.loading import Loading
from bimlateral.model.mesh import Mesh
from bimlateral.precision import ROUNDING, TINY

GROUND = -1
"""In place of the index of a diaphragm: the weight rests on the ground."""
_CARRIERS_CROSSED = 3
"""A weight runs on from one carrier to the next until it is on this many in turn. It is short, so that is enough."""
_POINT_AS_LINE = 1e-6
"""A point carrier is searched for as a line this long (m) in x and in y."""
_AS_NEAR = 1e-3
"""Carriers are equally near to a weight within this (m). A beam's end on a spandrel must not win by rounding."""
_PARALLEL_DECIMALS = 6
"""Carriers are equally parallel to a weight if its lengths along them agree to this many decimals of a metre."""


@dataclass(frozen=True, eq=False)
class FloorWeights:
    """Weights as the diaphragms share them, in parallel arrays."""

    diaphragm: Ints
    point: Floats
    """(weights, xy)."""
    weight: Floats
    run: Floats
    """(weights, xy): the plan vector of the length over which each is spread."""


@dataclass(frozen=True, eq=False)
class _WeightParts:
    """Parts of the weights of one floor, in plan."""

    weight: Ints
    """Which of the floor's weights it is part of."""
    share: Floats
    """Its share of that weight."""
    point: Floats
    run: Floats


@dataclass(frozen=True, eq=False)
class _PlacedParts:
    """Parts of the weights of one floor, each on a carrier."""

    weight: Ints
    share: Floats
    carrier: Ints
    extent: Floats
    """(parts, 2): the part of the carrier that it loads, as fractions."""
    center: Floats
    """(parts, xy): where it stands."""


def shared_between_floors(framing: Framing, weights: PointWeights) -> FloorWeights:
    """Each weight shared between the floors below and above it by the lever rule. The ground's share is dropped.

    Floors that are not beside it, such as a mezzanine at the far end, are passed over.
    """
    elevations = np.array([level.elevation for level in framing.levels])
    past_top = len(elevations)
    z = weights.point[:, 2]
    next_below = _level_below(framing, z + tol.AT_FLOOR_LEVEL)
    level_below, diaphragm_below = _floor_beside(framing, weights.point, next_below, upward=False)
    between_floors = z > elevations[level_below] + tol.AT_FLOOR_LEVEL
    next_above = np.where(between_floors, next_below + 1, past_top)
    level_above, diaphragm_above = _floor_beside(framing, weights.point, next_above, upward=True)

    # With no floor above, the storey is endless and all the weight goes down.
    storey_height = np.append(elevations, np.inf)[level_above] - elevations[level_below]
    share_above = np.clip((z - elevations[level_below]) / storey_height, 0.0, 1.0)
    below = _on_diaphragms(weights, diaphragm_below, 1 - share_above)
    above = _on_diaphragms(weights, diaphragm_above, share_above)
    return stack([below, above])


def floor_beneath(framing: Framing, feet: Floats) -> Ints:
    """The diaphragm on which each of some (n, xyz) points stands, or `GROUND`."""
    next_below = _level_below(framing, feet[:, 2] + tol.FOOT_BELOW_FLOOR)
    _, diaphragm = _floor_beside(framing, feet, next_below, upward=False)
    return diaphragm


def unheld_floors(framing: Framing, carriers: Sequence[Carriers]) -> list[int]:
    """The diaphragms with nothing under them. `on_carriers` can put their weights nowhere."""
    bare = [number for number, own in enumerate(carriers) if not len(own.member)]
    return [number for number in bare if not len(plate_carriers(framing.mesh, number).member)]


def _level_below(framing: Framing, z: Floats) -> Ints:
    """The highest level that is below each elevation, or level 0."""
    return np.maximum(np.searchsorted([level.elevation for level in framing.levels], z) - 1, 0)


def _on_diaphragms(weights: PointWeights, diaphragm: Ints, share: Floats | float) -> FloorWeights:
    """A share of each weight on its diaphragm, without those that are on the ground or are nothing."""
    given = FloorWeights(diaphragm, weights.point[:, :2], weights.weight * share, weights.run)
    return take(given, (diaphragm != GROUND) & (given.weight > 0))


def _floor_beside(framing: Framing, points: Floats, start: Ints, *, upward: bool) -> tuple[Ints, Ints]:
    """The first level, from `start` up or down, that has a floor beside each point; and that floor's diaphragm.

    Where there is none the level is 0, or one past the top, and the diaphragm is `GROUND`.
    """
    level = start.copy()
    diaphragm = np.full(len(points), GROUND)
    step = 1 if upward else -1
    for number in range(1, len(framing.levels))[::step]:
        rows = np.flatnonzero(level == number)
        if not len(rows):
            continue
        floors = _floors_of_level(framing, number)
        distance = np.full(len(rows), tol.FLOOR_BESIDE_WEIGHT)
        for candidate, outline in floors.items():
            to_outline = _distance_outside(outline, points[rows, :2])
            nearer = to_outline < distance
            diaphragm[rows[nearer]] = candidate
            distance[nearer] = to_outline[nearer]

        # What stands in a shaft or an atrium is held by the floor around it, as is the edge beam past an opening.
        far = rows[distance >= tol.FLOOR_BESIDE_WEIGHT]
        hull = _framed_plan(framing, number) if len(far) else NOTHING
        in_opening = shapely.dwithin(hull, shapely.points(points[far, :2]), tol.WEIGHT_IN_OPENING)
        if in_opening.any() and floors:
            to_floors = [_distance_outside(outline, points[far[in_opening], :2]) for outline in floors.values()]
            diaphragm[far[in_opening]] = np.array(list(floors))[np.argmin(to_floors, axis=0)]
        level[far[~in_opening]] += step
    return level, diaphragm


def _framed_plan(framing: Framing, number: int) -> shapely.Geometry:
    """The convex hull of a level's suspended floor and of its beams, which may frame an opening at a corner."""
    mesh = framing.mesh
    beams = mesh.points[mesh.segments.nodes[_beams_at(framing, number)].ravel(), :2]
    corners = np.concatenate([shapely.get_coordinates(framing.levels[number].suspended), beams])
    return shapely.multipoints(corners).convex_hull


def _beams_at(framing: Framing, number: int) -> Ints:
    """The segments of the beams at a level, with a floor on them or without."""
    mesh, level = framing.mesh, framing.levels[number]
    bare = np.flatnonzero((mesh.segments.level < 0) & (framing.roles == "beam")[mesh.segments.member])
    is_level = (abs(mesh.points[mesh.segments.nodes[bare], 2] - level.elevation) < tol.FOOT_BELOW_FLOOR).all(axis=1)
    return np.sort(np.append(bare[is_level], np.flatnonzero(mesh.segments.level == number)))


def with_open_beams(framing: Framing, carriers: Sequence[Carriers]) -> list[Carriers]:
    """The carriers of each diaphragm, and then the beams beside it that have no slab on them.

    They take no floor, but they do take the walls, cladding and stairs that are nearest to them.
    """
    mesh = framing.mesh
    beams_of_level = {number: _beams_at(framing, number) for number in {each.level for each in framing.diaphragms}}
    result = []
    for diaphragm, own in zip(framing.diaphragms, carriers, strict=True):
        beams = beams_of_level[diaphragm.level]
        beams = beams[mesh.segments.level[beams] < 0]
        middles = mesh.points[mesh.segments.nodes[beams], :2].mean(axis=1)
        beams = beams[~shapely.intersects_xy(framing.levels[diaphragm.level].outline, *middles.T)]
        result.append(stack([own, Carriers(mesh.segments.nodes[beams], beams, mesh.segments.member[beams])]))
    return result


def _floors_of_level(framing: Framing, number: int) -> dict[int, Area]:
    """The outline of each diaphragm of a level, and last that of any part of it that rests on the ground."""
    floors = {index: each.outline for index, each in enumerate(framing.diaphragms) if each.level == number}
    level = framing.levels[number]
    if level.outline.area > level.suspended.area + tol.LEAST_FLOOR_ON_GROUND:
        floors[GROUND] = without(level.outline, level.suspended.buffer(tol.SUSPENDED_FLOOR_MARGIN))
    return floors


def _distance_outside(outline: Area, points: Floats) -> Floats:
    """The distance of each plan point from an outline, which is zero inside it."""
    distance = np.zeros(len(points))
    outside = ~shapely.intersects_xy(outline, points[:, 0], points[:, 1])
    distance[outside] = shapely.distance(outline, shapely.points(points[outside]))
    return distance


def on_carriers(framing: Framing, carriers: Sequence[Carriers], weights: FloorWeights) -> Loading:
    """The loads from weights, each on the nearest beam or wall of its floor, or on the slab where that is meshed.

    One that stands on an overhang keeps its moment.
    """
    mesh = framing.mesh
    known: dict[tuple[bytes, bytes, bytes], _PlacedParts] = {}
    loadings = []
    for diaphragm, rows in rows_by_group(weights.diaphragm).items():
        own_carriers = stack([carriers[diaphragm], plate_carriers(mesh, diaphragm)])
        if not len(own_carriers.segment):
            continue
        own = take(weights, rows)
        ends = mesh.points[own_carriers.nodes, :2]
        key = (plan_key(ends), plan_key(own.point), plan_key(own.run))
        if key not in known:
            known[key] = _placed(ends, own)
        parts = known[key]
        loadings.append(_loading(mesh, own_carriers, own, parts))
        moved = MovedLoads(take(own_carriers, parts.carrier), parts.extent, parts.extent.mean(axis=1), parts.center)
        weight = own.weight[parts.weight] * parts.share
        loadings.append(_root_moments(mesh, framing.diaphragms[diaphragm], carriers[diaphragm], moved, weight))
    return Loading.together(*loadings)


def _root_moments(mesh: Mesh, floor: Diaphragm, carriers: Carriers, moved: MovedLoads, weight: Floats) -> Loading:
    """The loads that give back the moments of those weights that stand on an overhang of a floor."""
    rows = np.flatnonzero(norm(moved.center - moved.root(mesh)) > PLAIN_EDGE)
    rows = rows[shapely.dwithin(floor.outline, shapely.points(moved.center[rows]), tol.WALL_AT_FACADE)]
    if not len(rows):
        return Loading()
    overhanging = take(moved, rows)
    # A weight beyond the end of its beam loads no length of it, and a torque needs some.
    half = tol.SHORTEST_LINE_LOAD / 2
    shortest = overhanging.fraction[:, None].clip(half, 1 - half) + np.array([-half, half])
    extent = np.where(np.diff(overhanging.extent) < half, shortest, overhanging.extent)
    return FloorSupports(mesh, floor, carriers).root_moments(replace(overhanging, extent=extent), weight[rows])


def on_nearest(mesh: Mesh, carriers: Carriers, weights: FloorWeights) -> Loading:
    """The loads from weights, each on the nearest of some carriers, whatever its floor."""
    return _loading(mesh, carriers, weights, _placed(mesh.points[carriers.nodes, :2], weights))


def _loading(mesh: Mesh, carriers: Carriers, weights: FloorWeights, parts: _PlacedParts) -> Loading:
    """The loads from the parts of weights, once those are placed."""
    carrier = take(carriers, parts.carrier)
    # A part that lies beyond the end of its beam loads no length of it, and goes to the node there.
    has_length = parts.extent[:, 0] < parts.extent[:, 1]
    carrier = Carriers(carrier.nodes, np.where(has_length, carrier.segment, -1), carrier.member)
    weight = weights.weight[parts.weight] * parts.share
    return carrier.loading(mesh, weight, extent=parts.extent, share=np.ones_like(parts.extent))


def _placed(ends: Floats, weights: FloorWeights) -> _PlacedParts:
    """The weights of one floor on carriers with these `ends` (carriers, 2 ends, xy).

    What runs past the end of one carrier goes on to the next, and what is beyond them all to the nearest end.
    """
    is_point = norm(ends[:, 1] - ends[:, 0]) < ROUNDING
    as_lines = ends.copy()
    as_lines[is_point, 1] += _POINT_AS_LINE
    tree = shapely.STRtree(shapely.linestrings(as_lines))

    count = len(weights.weight)
    remaining = _WeightParts(np.arange(count), np.ones(count), weights.point, weights.run)
    placed = []
    for turn in range(1, _CARRIERS_CROSSED + 1):
        carrier = _nearest_carriers(tree, ends, remaining)
        on_carrier, remaining = _place_once(remaining, carrier, ends[carrier], pass_on=turn < _CARRIERS_CROSSED)
        placed.append(on_carrier)
    return stack(placed)


def _nearest_carriers(tree: shapely.STRtree, ends: Floats, parts: _WeightParts) -> Ints:
    """The carrier nearest to each part. Of those that tie it is the most nearly parallel, and then the first.

    A column therefore loses a tie with the beam that ends on it.
    """
    points = shapely.points(parts.point)
    _, distance = tree.query_nearest(points, return_distance=True, all_matches=False)
    part, carrier = tree.query(points, "dwithin", distance + _AS_NEAR)
    vector = ends[carrier, 1] - ends[carrier, 0]
    length_along = abs(dot(vector, parts.run[part])) / np.maximum(norm(vector), ROUNDING)
    # One step of the rounded length outweighs any difference between the carriers' numbers.
    order = -length_along.round(_PARALLEL_DECIMALS) * len(ends) * 10**_PARALLEL_DECIMALS + carrier
    return np.asarray(carrier[least_of_each(part, order)])


def _place_once(
    parts: _WeightParts, carrier: Ints, ends: Floats, *, pass_on: bool
) -> tuple[_PlacedParts, _WeightParts]:
    """What lies on each part's carrier, whose `ends` are given; and, if `pass_on`, what runs past those ends."""
    vector = ends[:, 1] - ends[:, 0]
    fraction_per_length = vector / np.maximum(dot(vector, vector), TINY)[:, None]
    # These are fractions of the carrier.
    middle = dot(parts.point - ends[:, 0], fraction_per_length)
    signed_size = dot(parts.run, fraction_per_length)
    size = np.maximum(abs(signed_size), tol.SHORTEST_LINE_LOAD)[:, None]
    covered = middle[:, None] + size * [-0.5, 0.5]
    is_line = norm(fraction_per_length) > 0
    extent = np.where(is_line[:, None], covered.clip(0.0, 1.0), 0.0)

    # The share of each part that lies before the start of its carrier, and that which lies past the end.
    overrun = abs(covered - extent) / size
    lies_along = (np.diff(extent) > 0) & (size > tol.SHORTEST_LINE_LOAD)
    overrun = np.where(pass_on & lies_along & (overrun > tol.LEAST_OVERRUN), overrun, 0.0)
    forward = np.where(signed_size[:, None] < 0, -parts.run, parts.run)
    center = parts.point + (overrun[:, :1] - overrun[:, 1:]) / 2 * forward
    placed = _PlacedParts(parts.weight, parts.share * (1 - overrun.sum(axis=1)), carrier, extent, center)

    row, end = np.nonzero(overrun)
    share = overrun[row, end]
    run = forward[row]
    to_middle_of_overrun = np.where(end == 0, -0.5, 0.5) * (1 - share)
    remaining = _WeightParts(
        weight=parts.weight[row],
        share=parts.share[row] * share,
        point=parts.point[row] + to_middle_of_overrun[:, None] * run,
        run=run * share[:, None],
    )
    return placed, remaining
