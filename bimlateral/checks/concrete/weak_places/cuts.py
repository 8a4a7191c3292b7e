"""Straight cuts across the spans of one level, through its openings, recesses and steps."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from bimlateral.arrays import Floats, rows_by_group
from bimlateral.checks.concrete.slabs.tolerances import SLAB_EDGE
from bimlateral.checks.concrete.weak_places import tolerances as tol
from bimlateral.geometry import closed, left_of, opened, polygons, solid, unit
from bimlateral.gravity.carriers import plan_key
from bimlateral.gravity.patches import Patches
from bimlateral.gravity.tributary.edges import Shapes
from bimlateral.gravity.tributary.pieces import SlabAction
from bimlateral.model.framing import Area, Floor, Framing, Member
from bimlateral.model.recesses import Recess
from bimlateral.precision import ROUNDING


class DemandShares(NamedTuple):
    """The forces at a place in a span, as shares of the greatest in the slab."""

    sagging: float
    hogging: float
    shear: float


class NetSection(NamedTuple):
    """What is left of a slab along a line."""

    width: float
    """The share of the line that is not in an opening."""
    thickness: float
    """The mean over that share. It is infinite if the line meets no recess."""
    chases: tuple[tuple[Recess, float], ...]
    """Each narrow recess, with the share of the line that lies in it."""


class SlabCut(NamedTuple):
    """A line through a weak place, across a span."""

    point: Floats
    section: NetSection
    shares: DemandShares


class FloorPlan:
    """A floor between its supports, and the slots in it, from its outline, its carriers and the walls through it.

    Most floors have no weak place, so no more is worked out at first than their slots.
    """

    def __init__(self, outline: Area, carriers: Sequence[Member], walls: Area) -> None:
        self._footprints = np.array([footprint_of(member) for member in carriers], dtype=object)
        shapely.prepare(outline)
        at_edges = self._footprints[~shapely.covers(outline, self._footprints)]
        drawn = solid(outline.union(shapely.union_all(at_edges)))
        self._closed = closed(drawn, tol.WIDEST_SLOT)
        gaps = solid(self._closed.difference(drawn))
        # A wall that carries none of the floor still fills its place, as where it makes a corner with one that does.
        self._in_gaps = solid(gaps.intersection(walls))
        self.slots = shapely.STRtree(polygons(opened(solid(gaps.difference(walls)), tol.NARROWEST_SLOT)))
        """The small openings, and the gaps between a slab and its supports."""

    @cached_property
    def supports(self) -> Area:
        """The plan of the beams, walls and columns under the floors."""
        return solid(shapely.union_all(self._footprints).union(self._in_gaps))

    @cached_property
    def slab(self) -> Area:
        """The floors between their supports, with the slots filled."""
        return solid(self._closed.difference(self.supports))


@dataclass(frozen=True, eq=False)
class WeakPlaces:
    """The places of one level that have less concrete than the slab round them."""

    plan: FloorPlan
    recesses: list[Recess]
    """One for each separate area. A step in a slab is one too."""
    plan_key: bytes
    """A key that is equal for levels with the same plan."""

    def section_along(self, line: shapely.Geometry) -> NetSection:
        """What is left along a line. A support that it crosses takes load as the slab would, so counts in the width."""
        over_supports = line.intersection(self.plan.supports).length
        line = line.intersection(self.plan.slab)
        length = max(line.length, ROUNDING)
        slots = self.plan.slots.geometries[self.plan.slots.query(line)]
        solid_length = max(length - shapely.length(shapely.intersection(slots, line)).sum(), ROUNDING)
        lengths = shapely.length(shapely.intersection([recess.area for recess in self.recesses], line)).tolist()
        met = [(recess, part / solid_length) for recess, part in zip(self.recesses, lengths, strict=True) if part]
        whole = min((recess.whole for recess, _ in met), default=math.inf)
        return NetSection(
            width=max(float((solid_length + over_supports) / (length + over_supports)), tol.LEAST_LEFT),
            thickness=whole - sum(recess.thickness * share for recess, share in met),
            chases=tuple((recess, share) for recess, share in met if _width_of(recess.area) < tol.NARROW_CHASE),
        )


def footprint_of(member: Member) -> shapely.Geometry:
    """The plan of a wall or a beam, or a circle of the same area as a column."""
    if member.section is None or member.axis is None:
        return member.outline
    if member.role == "column":
        return shapely.Point(member.axis[-1, :2]).buffer(math.sqrt(member.section.area / math.pi))
    return shapely.LineString(member.axis[:, :2]).buffer(member.section.width / 2, cap_style="square")


def top_at(floor: Floor, point: shapely.Point) -> float:
    """The elevation of the top of a floor at a point in plan."""
    center = floor.outline.centroid
    return float(floor.top + floor.slope[0] * (point.x - center.x) + floor.slope[1] * (point.y - center.y))


def shared_depth(first: Floor, second: Floor, point: shapely.Point) -> float:
    """The depth over which two floors face each other at a point. It is negative if one lies clear above the other."""
    tops = top_at(first, point), top_at(second, point)
    return min(tops) - max(tops[0] - first.depth, tops[1] - second.depth)


def weak_places_of(
    framing: Framing, floors: Sequence[Floor], patches: Patches, known: dict[bytes, FloorPlan]
) -> WeakPlaces:
    """The weak places in some floors of one level, clear of the supports that carry its `patches`.

    A tower repeats its plan, so `known` keeps those that have been worked out.
    """
    mesh = framing.mesh
    at_level = np.isin(mesh.segments.nodes[:, 1], patches.nodes[patches.member >= 0])
    columns = mesh.segments.member[at_level & (framing.roles == "column")[mesh.segments.member]]
    carriers = [framing.members[n] for n in np.union1d(patches.member[patches.member >= 0], columns)]
    outline, walls = framing.levels[floors[0].level].outline, _walls_through(framing, floors)
    key = plan_key(np.concatenate([shapely.get_coordinates([outline, *walls]), *map(_place_and_size, carriers)]))
    if key not in known:
        known[key] = FloorPlan(outline, carriers, solid(shapely.union_all(walls)))
    plan = known[key]
    recesses = [recess for n in {floor.member for floor in floors} for recess in framing.members[n].recesses]
    recesses += _steps(floors)
    # Where a support is cut out of the slab, its own concrete fills the recess.
    filled = plan.supports.buffer(tol.NARROWEST_SLOT, join_style="mitre") if recesses else None
    apart = [
        Recess(area, recess.thickness, recess.offset, recess.whole)
        for recess in recesses
        for area in polygons(recess.area.difference(filled))
    ]
    return WeakPlaces(plan, apart, key)


def _place_and_size(member: Member) -> Floats:
    """Pairs of numbers that settle the `footprint_of` a member."""
    if member.section is None or member.axis is None:
        return np.asarray(shapely.get_coordinates(member.outline))
    return np.concatenate([member.axis[:, :2], [(member.section.width, math.sqrt(member.section.area))]])


def cuts_through(weak: WeakPlaces, patches: Patches, ends: Floats, meshed: Area) -> Iterator[SlabCut]:
    """The cuts through each weak place that lies between some load and its support.

    `ends` are those of each patch's carrier. The openings in the `meshed` part are in its plates already.
    """
    slots = [slot for slot in weak.plan.slots.geometries if not meshed.dwithin(slot, tol.NARROWEST_SLOT)]
    places = [*slots, *(recess.area for recess in weak.recesses)]
    if not places:
        return
    is_edge = (patches.action == SlabAction.CANTILEVER) & (patches.span <= SLAB_EDGE)
    rows = np.flatnonzero((patches.member >= 0) & ~is_edge)
    carriers = shapely.convex_hull(shapely.multipoints(ends[rows]))
    bands = _bands(patches.polygon[rows], ends[rows])
    for place, n in shapely.STRtree(bands).query(places, "intersects").T.tolist():
        inside = places[place].intersection(bands[n]).buffer(-tol.INSIDE_WEAK_PLACE, join_style="mitre")
        row, carrier = rows[n], carriers[n]
        if inside.is_empty or _depth_of(patches.polygon[row], ends[row]) < tol.SHALLOWEST_PATCH:
            continue
        is_overhang = patches.action[row] == SlabAction.CANTILEVER
        reach = patches.span[row] if is_overhang else patches.span[row] / 2
        if patches.action[row] == SlabAction.TWO_WAY:
            reach = min(reach, shapely.distance(carrier, _corners(patches.polygon[row])).max())
        spread = max(tol.SPREAD_PAST_OPENING * 2 * reach, tol.LEAST_SPREAD)
        corners = _corners(inside)
        distances = shapely.distance(carrier, corners)
        for point in (corners[distances.argmin()], inside.representative_point(), corners[distances.argmax()]):
            shares = _shares_at(min(carrier.distance(point) / max(reach, ROUNDING), 1.0), is_overhang=is_overhang)
            xy = shapely.get_coordinates(point)[0]
            for along in _directions(places[place], ends[row]):
                yield SlabCut(xy, weak.section_along(_line_through(places[place], xy, along, spread)), shares)


def joints_under_beams(framing: Framing, floors: Sequence[Floor], patches: Patches) -> Iterator[tuple[Floats, float]]:
    """A point of each patch whose slab lies lower than the soffit of its beam, and the depth by which they are joined.

    A slab that touches the soffit is joined over the width by which it passes beneath, as under an upstand.
    """
    outlines = shapely.STRtree([floor.outline for floor in floors])
    lowest = min(floor.top - floor.depth for floor in floors)
    carried = np.flatnonzero(
        (patches.member >= 0) & ((patches.action != SlabAction.CANTILEVER) | (patches.span > SLAB_EDGE))
    )
    for member, rows in rows_by_group(patches.member[carried]).items():
        beam = framing.members[member]

        if beam.role != "beam" or beam.section is None or (soffit := beam.extent[0] - beam.section.depth / 2) <= lowest:
            continue
        footprint = footprint_of(beam)
        for patch in patches.polygon[carried[rows]]:
            inside = patch.representative_point()
            floor = floors[outlines.nearest(inside)]
            root = shapely.get_point(shapely.shortest_line(footprint, inside), 0)
            depth = top_at(floor, root) - soffit
            lap = footprint.intersection(floor.outline).area / (footprint.area / beam.section.width)
            if depth < floor.depth:
                joined = max(depth, lap) if depth > -tol.NARROWEST_SLOT else 0.0
                yield shapely.get_coordinates(inside)[0], joined if joined >= tol.LEAST_JOINT * floor.depth else 0.0


def _walls_through(framing: Framing, floors: Sequence[Floor]) -> list[Area]:
    """The plan of each bearing wall that rises from below some floors to their top, or further."""
    top = max(floor.top for floor in floors) - tol.NARROWEST_SLOT
    walls = [framing.members[n] for n in np.flatnonzero(framing.roles == "wall").tolist()]
    return [wall.outline for wall in walls if wall.analyzed and wall.extent[0] < top <= wall.extent[1]]


def _steps(floors: Sequence[Floor]) -> Iterator[Recess]:
    """A recess along each edge at which two floors meet and share less than the depth of the thinner."""
    grown = shapely.buffer([floor.outline for floor in floors], tol.NARROWEST_SLOT, join_style="mitre")
    for first, second in shapely.STRtree(grown).query(grown, "intersects").T.tolist():
        if first >= second:
            continue
        whole = min(floors[first].depth, floors[second].depth)
        for joint in polygons(grown[first].intersection(grown[second])):
            depth = shared_depth(floors[first], floors[second], joint.representative_point())
            # Slabs that lap over each other are joined over the width of the lap.
            lap = _width_of(joint) - 2 * tol.NARROWEST_SLOT if depth > -tol.NARROWEST_SLOT else 0.0
            left = max(depth, lap, 0.0)
            if left < tol.NOTABLE_LOSS * whole:
                yield Recess(joint, whole - left, offset=0.0, whole=whole)


def _bands(patches: Shapes, ends: Floats) -> Shapes:
    """Each patch with the floor between it and its carrier, through which its load passes."""
    points, patch = shapely.get_coordinates(patches, return_index=True)
    start, along = ends[patch, 0], unit(ends[:, 1] - ends[:, 0])[patch]
    on_carrier = start + np.vecdot(points - start, along)[:, None] * along
    corners = np.stack([points, on_carrier], axis=1).reshape(-1, 2)
    return np.asarray(shapely.convex_hull(shapely.linestrings(corners, indices=patch.repeat(2))))


def _depth_of(patch: shapely.Geometry, ends: Floats) -> float:
    """The size of a patch square to its carrier. It is infinite if that is a point."""
    if math.dist(*ends) < ROUNDING:
        return math.inf
    return float(np.ptp(shapely.get_coordinates(patch) @ left_of(unit(ends[1:] - ends[:1])[0])))


def _shares_at(position: float, *, is_overhang: bool) -> DemandShares:
    """The forces at a share of the way from a support to midspan, or to a tip that may carry a wall."""
    if is_overhang:
        return DemandShares(sagging=0.0, hogging=1 - position, shear=1 - position / 2)
    return DemandShares(
        sagging=1 - (1 - position) ** 2,
        hogging=max(1 - position / tol.HOGGING_REACH, 0.0),
        shear=max(1 - position, tol.LEAST_SHEAR),
    )


def _directions(place: shapely.Geometry, ends: Floats) -> list[Floats]:
    """The directions in which to cut: along the carrier, and along a weak place that is skew to it."""
    sides = np.diff(shapely.get_coordinates(shapely.oriented_envelope(place))[:3], axis=0)
    lengthwise = unit(sides)[np.linalg.norm(sides, axis=1).argmax()]
    if math.dist(*ends) < ROUNDING:
        return [lengthwise, left_of(lengthwise)]
    along = unit(ends[1:] - ends[:1])[0]
    is_skew = math.cos(tol.SKEW_CUT) < abs(lengthwise @ along) < 1 - ROUNDING
    return [along, lengthwise] if is_skew else [along]


def _line_through(place: shapely.Geometry, point: Floats, along: Floats, spread: float) -> shapely.LineString:
    """The line through a point that crosses a weak place and runs on by `spread` at each side."""
    endless = shapely.LineString(point + np.outer((-place.length, place.length), along))
    stations = np.append((shapely.get_coordinates(endless.intersection(place)) - point) @ along, 0.0)
    return shapely.LineString(point + np.outer((stations.min() - spread, stations.max() + spread), along))


def _corners(shape: shapely.Geometry) -> Floats:
    return np.asarray(shapely.points(shapely.get_coordinates(shape)))


def _width_of(area: shapely.Geometry) -> float:
    """The short side of the rectangle that has the same area and perimeter."""
    mean_side = area.length / 4
    return float(mean_side - math.sqrt(max(mean_side**2 - area.area, 0.0)))
