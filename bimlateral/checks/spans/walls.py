"""The stretches of wall that have nothing beneath them, and the shear and moment that they carry as beams.

The moment is the area under the diagram of the shells' vertical shear. The horizontal forces in the shells would miss
most of it, because rigid floors act as the flanges of the wall. A stretch between supports is taken as simply
supported, which is safe for a continuous one whose bars are evenly spread.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from bimlateral.arrays import Bools, Floats, Ints, rows_by_group
from bimlateral.checks.analysis import Analysis
from bimlateral.checks.spans import tolerances as tol
from bimlateral.checks.spans.wall_shears import shell_shears
from bimlateral.geometry import unit
from bimlateral.model.cases import DEAD
from bimlateral.model.framing import Framing
from bimlateral.solver.components import UZ

_BOTTOM, _TOP = [0, 1], [2, 3]
"""Corners of a shell."""
_QUARTERS = np.array([[0.75, 0.25], [0.25, 0.75]])
"""The weights of the ends of an edge in its quarter points."""


class WallBearing(NamedTuple):
    """A column or a crossing wall on whose head a wall stands."""

    is_at_end: bool
    """The wall stops over it."""
    width: float
    """Along the wall."""
    returns: float
    """The area in plan of a crossing wall that goes on up, joined to the wall, and so bears with it."""
    shells: Ints
    signs: Floats
    """The factors on the shears of `shells` that add up to the reaction."""


@dataclass(frozen=True, eq=False, kw_only=True)
class WallSpan:
    """A stretch of wall between two supports, or beyond the last. It is divided into upright strips."""

    members: list[int]
    """The walls along its foot."""
    level: int
    """The level above its foot."""
    foot: float
    """The elevation of its underside."""
    ends: Floats
    """(2, xy)."""
    widths: Floats
    """Of the strips."""
    shells: Ints
    in_strip: Floats
    """(strips, shells): ±1 where a shell crosses a strip, by the way that it runs, and otherwise 0."""
    free_end: int | None
    """0 or 1 if it is a cantilever."""
    built_in_ends: int
    """How many of its ends run on over a wall in the same plane."""
    is_continuous: bool
    """The wall runs on past a support."""
    is_cranked: bool
    """At an end with nothing beneath, it runs on at an angle."""
    beams: list[int]
    """The members that lie along its foot."""
    has_beam_throughout: bool
    bearings: list[WallBearing]

    @property
    def length(self) -> float:
        """The span, or the overhang."""
        return float(self.widths.sum())

    def shears(self, on_shells: Floats) -> Floats:
        """(cases, strips): the shear in each strip, from the result of `shell_shears`."""
        return np.asarray(on_shells[:, self.shells] @ self.in_strip.T)

    def mean_shear(self, shears: Floats) -> Floats:
        """(cases, 1): the part of the shear that passes from one support to the other. A cantilever has none."""
        if self.free_end is not None:
            return np.zeros((len(shears), 1))
        return np.asarray(shears @ self.widths[:, None] / self.length)

    def moments(self, shears: Floats) -> Floats:
        """(cases, strips, 2): the sagging moment at both sides of each strip."""
        growth = (shears - self.mean_shear(shears)) * self.widths
        at_far_side = growth.cumsum(axis=1)
        if self.free_end == 1:
            at_far_side -= at_far_side[:, -1:].copy()
        return np.stack([at_far_side - growth, at_far_side], axis=2)


def wall_spans(analysis: Analysis) -> list[WallSpan]:
    """Every stretch of wall, of any material, that spans or overhangs."""
    framing = analysis.framing
    soffits = _soffit_shells(framing)
    if not len(soffits):
        return []
    assert analysis.response is not None
    effects = analysis.response.nominal
    dead_shears = shell_shears(framing.mesh, effects.solved[0].solution)[effects.index[DEAD]]
    seen = np.zeros(len(dead_shears), dtype=bool)
    spans: list[WallSpan] = []
    for shell in soffits.tolist():
        if not seen[shell]:
            panel = _WallPanel(framing, shell, soffits, dead_shears)
            seen[panel.foot_shells] = True
            spans += panel.spans()
    return spans


def _soffit_shells(framing: Framing) -> Ints:
    """The shells that stand neither on the ground nor on another wall, apart from those at the head of an opening."""
    mesh = framing.mesh
    if not len(mesh.shells.member):
        return np.zeros(0, dtype=np.int64)
    feet, heads = mesh.shells.nodes[:, _BOTTOM], mesh.shells.nodes[:, _TOP]
    # An edge is numbered by its two nodes, the lower first.
    foot_edges, head_edges = np.sort([feet, heads]) @ [len(mesh.points), 1]
    stands = mesh.restrained[feet, UZ].all(axis=1) | np.isin(foot_edges, head_edges)
    # Walls whose meshes differ share no edge. A wall that only crosses beneath is not near both quarter points.
    bottoms = mesh.points[feet[:, 0], 2]
    at_a_floor = (abs(bottoms[:, None] - [level.elevation for level in framing.levels]) < tol.SAME_STATION).any(axis=1)
    lowest_of_wall = np.full(len(framing.members), np.inf)
    np.minimum.at(lowest_of_wall, mesh.shells.member, bottoms)
    starts_wall = bottoms < lowest_of_wall[mesh.shells.member] + tol.SAME_STATION
    others = np.flatnonzero(~stands & (at_a_floor | starts_wall | (mesh.shells.pier >= 0)))
    for rows in rows_by_group(np.rint(mesh.points[feet[others, 0], 2] / tol.SAME_STATION).astype(np.int64)).values():
        edges = mesh.points[feet[others[rows]]]
        beneath = mesh.points[heads[abs(mesh.points[heads[:, 0], 2] - edges[0, 0, 2]) < tol.SAME_STATION], :2]
        quarter_points = shapely.points(_QUARTERS @ edges[..., :2])
        is_near = shapely.dwithin(shapely.multilinestrings(beneath), quarter_points, tol.IN_WALL_PLANE)
        stands[others[rows]] = is_near.all(axis=1)
    return np.asarray(others[~stands[others]])


class _WallPanel:
    """All the wall that is in one plane with a shell, from its foot upward, as far as it is unbroken in that storey.

    Stations are the places along it at which a shell starts or stops, and a strip lies between each two.
    """

    def __init__(self, framing: Framing, shell: int, soffits: Ints, dead_shears: Floats) -> None:
        self.framing, self.shell, self.soffits = framing, shell, soffits
        mesh = framing.mesh
        self.corners = mesh.points[mesh.shells.nodes[:, _BOTTOM], :2]
        self.bottoms, self.tops = mesh.points[mesh.shells.nodes[:, [0, 3]], 2].T
        self.origin, self.along = self.corners[shell, 0], unit(self.corners[shell, 1] - self.corners[shell, 0])
        self.foot = float(self.bottoms[shell])
        elevations = [level.elevation for level in framing.levels]
        self.level = min(int(np.searchsorted(elevations, self.foot + tol.IN_WALL_PLANE)), len(elevations) - 1)
        self.storey_top = max(elevations[self.level], float(self.tops[shell]))
        self.places = self._place_of(self.corners)
        self.in_plane = self._is_in_plane(self.corners)

        above = np.flatnonzero(self.in_plane & (self.bottoms > self.foot - tol.SAME_STATION))
        self.stations = self._stations(above)
        self.middles = (self.stations[:-1] + self.stations[1:]) / 2
        crosses = self._crosses(self.places[above]) & (self.bottoms[above] < self._next_soffits()[:, None])
        self.shells, crosses = above[crosses.any(axis=0)], crosses[:, crosses.any(axis=0)]
        self.in_strip = np.where(crosses, np.sign(np.diff(self.places[self.shells]).T), 0.0)
        self.at_foot = self.bottoms[self.shells] < self.foot + tol.SAME_STATION
        self.foot_shells = self.shells[self.at_foot]
        self.dead_shears = self.in_strip @ dead_shears[self.shells]

    def spans(self) -> Iterator[WallSpan]:
        """The stretches between its supports, and beyond them."""
        stands = self._standing_strips()
        on_wall = np.append(stands, False) | np.append(False, stands)
        widths = self._widths_of_heads()
        reactions = np.diff(self.dead_shears, prepend=0.0, append=0.0)
        on_head = (widths > 0) & (reactions > 0) & ~on_wall
        supported = on_wall | on_head
        last = len(self.stations) - 1
        beams, under_strip = self._beams_beneath()
        for start, stop in pairwise(np.union1d(np.flatnonzero(supported), [0, last]).tolist()):
            strips = slice(start, stop)
            along_foot = self.in_strip[strips].any(axis=0) & self.at_foot
            free_end = self._free_end(strips, supported[[start, stop]])
            shortest = tol.SHORTEST_WALL_SPAN if free_end is None else tol.SHORTEST_WALL_SPAN / 2
            # A stretch with no shell at its foot is a lintel.
            if stands[start] or not along_foot.any() or self.stations[stop] - self.stations[start] < shortest:
                continue
            own = self.in_strip[strips].any(axis=0)
            yield WallSpan(
                members=np.unique(self.framing.mesh.shells.member[self.shells[along_foot]]).tolist(),
                level=self.level,
                foot=self.foot,
                ends=self._points(self.stations[[start, stop]]),
                widths=self._widths(start, stop, on_wall),
                shells=self.shells[own],
                in_strip=self.in_strip[strips][:, own],
                free_end=free_end,
                built_in_ends=int(on_wall[[start, stop]].sum()),
                is_continuous=start > 0 or stop < last,
                is_cranked=any(not supported[end] and self._runs_on_at_angle(end) for end in (start, stop)),
                beams=np.unique(beams[under_strip[strips].any(axis=0)]).tolist(),
                has_beam_throughout=bool(under_strip[strips].any(axis=1).all()),
                bearings=[self._bearing(end, widths[end]) for end in (start, stop) if on_head[end]],
            )

    def _widths(self, start: int, stop: int, on_wall: Bools) -> Floats:
        """The widths of the strips between two stations. The outer ones reach to any wall beneath that stops short."""
        widths = np.diff(self.stations[start : stop + 1])
        beneath = self.places[self.in_plane & (abs(self.tops - self.foot) < tol.SAME_STATION)].ravel()
        for strip, station in ((0, start), (-1, stop)):
            if on_wall[station] and len(beneath):
                beyond = (beneath - self.stations[station]) * (-1 if station == start else 1)
                gap = beyond[beyond > -widths[strip] / 2].min(initial=np.inf)
                widths[strip] += gap if 0 < gap < np.diff(self.stations).max() else 0.0
        return widths

    def _place_of(self, points: Floats) -> Floats:
        return np.asarray((points[..., :2] - self.origin) @ self.along)

    def _points(self, places: Floats) -> Floats:
        return np.asarray(self.origin + np.multiply.outer(places, self.along))

    def _is_in_plane(self, ends: Floats) -> Bools:
        """For each of some lines (n, 2, xy), whether it runs along the panel."""
        offsets = (ends[..., :2] - self.origin) @ [-self.along[1], self.along[0]]
        is_parallel = abs(unit(ends[:, 1, :2] - ends[:, 0, :2]) @ self.along) > tol.STRAIGHT_ON_IN_PLAN
        return np.asarray((abs(offsets) < tol.IN_WALL_PLANE).all(axis=1) & is_parallel)

    def _crosses(self, places: Floats) -> Bools:
        """(strips, n): whether each of some lines, with its ends at `places`, crosses the middle of each strip."""
        return np.asarray((places.min(axis=1) < self.middles[:, None]) & (self.middles[:, None] <= places.max(axis=1)))

    def _stations(self, above: Ints) -> Floats:
        """The stations of the shells `above`, from the first shell both ways until its storey has a gap."""
        places = np.sort(self.places[above].ravel())
        stations = places[np.diff(places, prepend=-np.inf) > tol.SAME_STATION]
        middles = (stations[:-1] + stations[1:])[:, None] / 2
        in_storey = self.places[above[self.bottoms[above] < self.storey_top - tol.SAME_STATION]]
        gaps = np.flatnonzero(~((in_storey.min(axis=1) < middles) & (middles <= in_storey.max(axis=1))).any(axis=1))
        first = self.places[self.shell].mean()
        before, after = gaps[middles[gaps, 0] < first], gaps[middles[gaps, 0] > first]
        return np.asarray(stations[before.max(initial=-1) + 1 : after.min(initial=len(stations)) + 1])

    def _next_soffits(self) -> Floats:
        """For each strip, the elevation at which wall starts again above a storey that has none; otherwise infinite."""
        soffits = np.full(len(self.middles), np.inf)
        higher = self.soffits[self.in_plane[self.soffits] & (self.bottoms[self.soffits] > self.storey_top)]
        for shell, over in zip(higher, self._crosses(self.places[higher]).T, strict=True):
            soffits[over] = np.minimum(soffits[over], self.bottoms[shell] - tol.SAME_STATION)
        return soffits

    def _on_wall(self, elevation: float) -> Bools:
        """The strips in which a wall in the same plane comes up to some elevation."""
        beneath = self.in_plane & (abs(self.tops - elevation) < tol.SAME_STATION)
        return np.asarray(self._crosses(self.places[beneath]).any(axis=1))

    def _standing_strips(self) -> Bools:
        """The strips that stand on the ground, or on a wall in the same plane."""
        mesh = self.framing.mesh
        on_ground = mesh.restrained[mesh.shells.nodes[self.shells][:, _BOTTOM], UZ].all(axis=1)
        return np.asarray(self.in_strip[:, on_ground].any(axis=1) | self._on_wall(self.foot))

    def _return_over(self, shell: int) -> float:
        """The area in plan through which concrete wall that is joined to the panel bears on a crossing wall's shell.

        Its load comes to it as shear in the joint, so a low joint can feed only a short length.
        """
        shells = self.framing.mesh.shells
        is_joined = np.isin(shells.nodes[:, _TOP], shells.nodes[self.shells]).any(axis=1) & ~self.in_plane
        in_storey = (self.bottoms > self.foot - tol.SAME_STATION) & (self.bottoms < self.storey_top - tol.SAME_STATION)
        joined = np.flatnonzero(is_joined & in_storey & (self.framing.materials[shells.member] == "concrete"))
        middles = self.corners[joined].mean(axis=1)
        beneath = shapely.linestrings(self.corners[shell]).buffer(shells.thickness[shell] / 2, cap_style="flat")
        area = 0.0
        for lowest in joined[self.bottoms[joined] < self.foot + tol.SAME_STATION]:
            stack = joined[np.linalg.norm(middles - self.corners[lowest].mean(axis=0), axis=1) < tol.SAME_STATION]
            height = (self.tops - self.bottoms)[stack].sum()
            thickness = min(shells.thickness[shell], shells.thickness[stack].min())
            standing = beneath.intersection(shapely.linestrings(self.corners[lowest])).length
            area += thickness * min(standing, tol.RETURN_BY_THICKNESS * thickness, tol.RETURN_BY_HEIGHT * height)
        return float(area)

    def _crossing_walls(self) -> Iterator[tuple[int, int]]:
        """Each shell of another wall that comes up under the panel's foot, and the station at which it does."""
        line = shapely.linestrings(self._points(self.stations[[0, -1]]))
        for shell in np.flatnonzero(~self.in_plane & (abs(self.tops - self.foot) < tol.SAME_STATION)).tolist():
            gap = shapely.shortest_line(line, shapely.linestrings(self.corners[shell]))
            if gap.length < tol.SAME_STATION:
                yield shell, self._station_at(np.array(gap.coords[0]))

    def _station_at(self, point: Floats) -> int:
        return int(abs(self.stations - self._place_of(point)).argmin())

    def _widths_of_heads(self) -> Floats:
        """For each station, the width of the column or crossing wall beneath it, or zero.

        It is infinite for a column that goes on up within the wall, and so takes the load along its height.
        """
        framing, mesh = self.framing, self.framing.mesh
        widths = np.zeros(len(self.stations))
        line = shapely.linestrings(self._points(self.stations[[0, -1]]))
        for shell, station in self._crossing_walls():
            widths[station] = max(widths[station], mesh.shells.thickness[shell])

        columns = np.flatnonzero(framing.roles[mesh.segments.member] == "column")
        ends = mesh.points[mesh.segments.nodes[columns]]
        ends = np.where((ends[:, :1, 2] > ends[:, 1:, 2])[..., None], ends[:, ::-1], ends)
        at_wall = (abs(ends[..., 2] - self.foot) < tol.SAME_STATION) & shapely.dwithin(
            line, shapely.points(ends[..., :2]), tol.IN_WALL_PLANE
        )
        for row in np.flatnonzero(at_wall[:, 1]):
            section = framing.sections[mesh.segments.section[columns[row]]]
            share = abs(float(unit(mesh.segments.depth_axis[columns[row], :2]) @ self.along)) ** 2
            widths[self._station_at(ends[row, 1])] = share * section.depth + (1 - share) * section.width
        for row in np.flatnonzero(at_wall[:, 0]):
            if widths[self._station_at(ends[row, 0])]:
                widths[self._station_at(ends[row, 0])] = np.inf
        return widths

    def _free_end(self, strips: slice, supported: Bools) -> int | None:
        """The end of a stretch that nothing holds up, from beneath or from the side, if just one is so."""
        shears = self.dead_shears[strips]
        is_held = supported | (np.array([shears[0], -shears[-1]]) > tol.HELD_UP * abs(shears).max())
        return int(is_held.argmin()) if is_held.sum() == 1 else None

    def _runs_on_at_angle(self, station: int) -> bool:
        """Whether another wall starts at an end of the panel, and turns only a little from its line."""
        point = self._points(self.stations[station])
        turns = abs(unit(self.corners[:, 1] - self.corners[:, 0]) @ self.along) > tol.WALL_RUNS_ON
        starts_here = (np.linalg.norm(self.corners - point, axis=2) < tol.IN_WALL_PLANE).any(axis=1)
        others = turns & starts_here & (abs(self.bottoms - self.foot) < tol.SAME_STATION)
        others[self.shells] = False
        return bool(others.any())

    def _beams_beneath(self) -> tuple[Ints, Bools]:
        """The member of each segment along the panel's foot, and (strips, segments): the strips that it lies under."""
        mesh = self.framing.mesh
        ends = mesh.points[mesh.segments.nodes]
        rows = np.flatnonzero((abs(ends[..., 2] - self.foot) < tol.IN_WALL_PLANE).all(axis=1) & self._is_in_plane(ends))
        return mesh.segments.member[rows], self._crosses(self._place_of(ends[rows]))

    def _bearing(self, station: int, width: float) -> WallBearing:
        """The bearing at a station. Its reaction is the step in the shear there."""
        signs = np.diff(self.in_strip, axis=0, prepend=0.0, append=0.0)[station]
        returns = sum(self._return_over(shell) for shell, at in self._crossing_walls() if at == station)
        return WallBearing(station in (0, len(self.middles)), float(width), returns, self.shells, signs)
