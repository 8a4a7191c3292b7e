"""Checks a wall where it is recessed, where it leans, and under the columns and beams that bear on it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from bimlateral.arrays import Floats, rows_by_group
from bimlateral.checks.concrete.job import ConcreteJob
from bimlateral.checks.concrete.ratings import SIZE_DECIMALS
from bimlateral.checks.concrete.walls.out_of_plane import LoadedPier, WallStripLoads, check_out_of_plane
from bimlateral.checks.concrete.weak_places import tolerances as tol
from bimlateral.checks.status import Alternative
from bimlateral.codes.aci318.walls import SPREAD_IN_WALL
from bimlateral.geometry import dot, left_of, unit
from bimlateral.model.drawn import Wall
from bimlateral.model.framing import Member, Pier
from bimlateral.solver.components import V_MAJOR, N
from bimlateral.units import show_both

_THINNEST = Alternative.could_pass(
    "it is too weak if it is everywhere as thin as at its recess or taper; thicken it there"
)
_SLAB_MAY_HELP = Alternative.could_pass(
    "a column or a beam loads a short length of it beyond its strength, unless the floor spreads that load or holds "
    "its offset; center the load, or thicken the wall beneath it"
)


class _NetWall(NamedTuple):
    """What is left of a pier at one height."""

    thickness: float
    """The mean along the pier."""
    offset: float
    """Of its centroid from the middle of the wall."""


class _LocalLoad(NamedTuple):
    """The load that a column or a beam puts on a wall."""

    source: str
    point: Floats
    width: float
    """Of its bearing, along the wall."""
    offset: float
    """From the middle of the wall."""
    by_case: Floats


def check_weak_places_in_walls(job: ConcreteJob, pier_loads: Mapping[int, WallStripLoads]) -> None:
    """Log the checks of every concrete wall that leans, is recessed or carries a column or a heavy beam."""
    framing = job.framing
    for member in job.of_role("wall"):
        wall = framing.members[member]
        lean = max((panel.lean for panel in wall.panels), default=0.0)
        if lean > tol.STEEPEST_PLUMB_WALL * (wall.extent[1] - wall.extent[0]):
            reason = f"it leans by {show_both(lean, 'dimension')}, and the thrust of its load is not analysed"
            job.log.skip(job.subjects[member], "strength", reason)
    for n, whole in pier_loads.items():
        pier = framing.piers[n]
        nets = [net for panel in framing.members[pier.member].panels for net in _net_sections(job, pier, panel)]
        if nets and (net := min(nets)).thickness < tol.NOTABLE_LOSS * pier.thickness:
            loads = replace(whole, moments=abs(whole.moments) + abs(whole.compressions * net.offset))
            thinned = replace(pier, thickness=round(max(net.thickness, tol.LEAST_LEFT * pier.thickness), SIZE_DECIMALS))
            _check_strip(job, thinned, loads, _THINNEST, "at its least thickness")
    for n, column, segment in _columns_on(job, list(pier_loads)):
        for load in _load_of_column(job, framing.piers[n], column, segment):
            _check_under(job, framing.piers[n], pier_loads[n], load)
    for n, load in _loads_of_beams(job, list(pier_loads)):
        _check_under(job, framing.piers[n], pier_loads[n], load)


def _net_sections(job: ConcreteJob, pier: Pier, panel: Wall) -> Iterator[_NetWall]:
    """What one panel of its wall leaves of a pier, at each height at which its recesses differ."""
    if not panel.recesses:
        return
    along = unit(np.subtract([panel.end], panel.start))[0]
    stations = np.subtract([pier.start, pier.end], panel.start) @ along
    top = min(pier.top, job.framing.levels[pier.level].elevation - tol.FLOOR_IN_WALL)
    areas = [recess.area for recess in panel.recesses]
    head = panel.face.bounds[3]
    if shapely.bounds(areas)[:, 3].max() > head - tol.NARROWEST_SLOT and _is_under_slope(job, pier):
        top = min(top, head - tol.FLOOR_IN_WALL)
    whole = panel.recesses[0].whole
    for below, above in pairwise(np.unique(shapely.get_coordinates(areas)[:, 1].clip(pier.bottom, top))):
        line = shapely.LineString([(station, (below + above) / 2) for station in stations])
        shares = shapely.length(shapely.intersection(areas, line)) / math.dist(pier.start, pier.end)
        lost = shares * [recess.thickness for recess in panel.recesses]
        left = max(whole - lost.sum(), tol.LEAST_LEFT * whole)
        yield _NetWall(float(left), float(-lost @ [recess.offset for recess in panel.recesses] / left))


def _is_under_slope(job: ConcreteJob, pier: Pier) -> bool:
    """Whether a sloping roof lies over a pier, to which its head may be bevelled."""
    line = shapely.LineString([pier.start, pier.end])
    return any(any(roof.slope) and roof.outline.intersects(line) for roof in job.framing.surfaces)


def _columns_on(job: ConcreteJob, piers: list[int]) -> Iterator[tuple[int, Member, int]]:
    """Each pier, a column that stands on it with no column beneath, and that column's lowest segment."""
    framing, mesh = job.framing, job.framing.mesh
    columns = [(n, member) for n, member in enumerate(framing.members) if member.role == "column" and member.analyzed]
    if not piers or not columns:
        return
    axes = [member.axis for _, member in columns if member.axis is not None]
    feet, heads = np.array([axis[0] for axis in axes]), np.array([axis[-1] for axis in axes])
    sizes = np.array([min(each.section.width, each.section.depth) if each.section else 0.0 for _, each in columns])
    chosen = [framing.piers[n] for n in piers]
    plans = [shapely.LineString([pier.start, pier.end]).buffer(pier.thickness / 2, cap_style="flat") for pier in chosen]
    tops = np.array([framing.members[pier.member].extent[1] for pier in chosen])
    floors = np.array([framing.levels[pier.level].elevation for pier in chosen])
    rows, places = shapely.STRtree(plans).query(shapely.points(feet[:, :2]), "dwithin", sizes / 2)
    stands = abs(feet[rows, 2] - np.minimum(tops, floors)[places]) < tol.COLUMN_ON_WALL
    for row, own in rows_by_group(rows[stands]).items():
        gaps = heads - feet[row]
        if ((np.hypot(gaps[:, 0], gaps[:, 1]) < sizes[row] / 2) & (abs(gaps[:, 2]) < 2 * tol.COLUMN_ON_WALL)).any():
            continue
        segments = np.flatnonzero(mesh.segments.member == columns[row][0])
        if len(segments):
            foot = shapely.Point(feet[row, :2])
            nearest = min(places[stands][own].tolist(), key=lambda place: plans[place].distance(foot))
            lowest = segments[mesh.points[mesh.segments.nodes[segments], 2].min(axis=1).argmin()]
            yield piers[nearest], columns[row][1], int(lowest)


def _load_of_column(job: ConcreteJob, pier: Pier, column: Member, segment: int) -> Iterator[_LocalLoad]:
    """The load that a column puts on the pier that it stands on."""
    if column.axis is not None and column.section is not None:
        along = unit(np.subtract([pier.end], pier.start))[0]
        depth_axis, section = job.framing.mesh.segments.depth_axis[segment, :2], column.section
        width = section.depth * abs(depth_axis @ along) + section.width * abs(depth_axis @ left_of(along))
        by_case = -job.segment_forces(np.array([segment]), np.array([[0.5]]))[:, 0, 0, N]
        offset = abs((column.axis[0, :2] - pier.start) @ left_of(along))
        yield _LocalLoad("column", column.axis[0, :2], float(width), float(offset), by_case)


def _loads_of_beams(job: ConcreteJob, piers: list[int]) -> Iterator[tuple[int, _LocalLoad]]:
    """Each pier, and the heaviest reaction of a beam that bears across it away from any column, if that is notable."""
    framing, mesh = job.framing, job.framing.mesh
    roles = framing.roles[mesh.segments.member]
    beams = np.flatnonzero(roles == "beam")
    if not piers or not len(beams):
        return
    ends = mesh.points[mesh.segments.nodes[beams]].reshape(-1, 3)
    chosen = [framing.piers[n] for n in piers]
    lines = np.array([(pier.start, pier.end) for pier in chosen])
    end, place = shapely.STRtree(shapely.linestrings(lines)).query(
        shapely.points(ends[:, :2]), "dwithin", tol.BEAM_ON_WALL
    )
    segments, side = beams[end // 2], end % 2
    nodes = mesh.segments.nodes[segments, side]
    floors = np.array([framing.levels[pier.level].elevation for pier in chosen])
    cosine = dot(unit(mesh.segment_vectors()[segments, :2]), unit(lines[place, 1] - lines[place, 0]))
    bears = (abs(ends[end, 2] - floors[place]) < tol.COLUMN_ON_WALL) & (abs(cosine) < math.cos(tol.ALONG_WALL))
    bears &= ~np.isin(nodes, mesh.segments.nodes[roles == "column", 1])
    if not bears.any():
        return
    segments, nodes, place = segments[bears], nodes[bears], place[bears]
    shears = job.segment_forces(segments, side[bears, None].astype(float))[:, :, 0, V_MAJOR]
    # The dead load shows which way is down.
    reactions = shears * np.sign(shears[job.dead_case])
    for n, on_pier in rows_by_group(place).items():
        joints = [on_pier[rows] for rows in rows_by_group(nodes[on_pier]).values()]
        heaviest = max(joints, key=lambda rows: job.strength.apply(reactions[:, rows].sum(axis=1)[:, None]).max())
        width = max(framing.sections[section].width for section in mesh.segments.section[segments[heaviest]])
        by_case, pier = reactions[:, heaviest].sum(axis=1), chosen[n]
        area = (width + SPREAD_IN_WALL * pier.thickness) * pier.thickness
        if job.strength.apply(by_case[:, None]).max() > tol.NOTABLE_BEARING * job.subjects[pier.member].mix.f_c * area:
            yield piers[n], _LocalLoad("beam", mesh.points[nodes[heaviest[0]], :2], width, 0.0, by_case)


def _check_under(job: ConcreteJob, pier: Pier, spread: WallStripLoads, load: _LocalLoad) -> None:
    """Log the check of the length of wall that §11.2.3.1 lets carry a load, with the moment of its offset."""
    length = math.dist(pier.start, pier.end)
    along = unit(np.subtract([pier.end], pier.start))[0]
    station = float(np.clip((load.point - pier.start) @ along, 0, length))
    each_side = (load.width + SPREAD_IN_WALL * pier.thickness) / 2
    loaded = min(station + each_side, length) - max(station - each_side, 0.0)
    force = job.strength.apply(load.by_case[:, None]).clip(0)
    # The pier's own force holds this load already, spread along its whole length.
    gathered = 1 / loaded - 1 / length
    loads = replace(
        spread,
        dead=spread.dead + max(load.by_case[job.dead_case], 0.0) * gathered,
        compressions=spread.compressions + force * gathered,
        moments=abs(spread.moments) + force * load.offset / loaded,
    )
    _check_strip(job, pier, loads, _SLAB_MAY_HELP, f"under the {load.source} at {job.place_in_plan(load.point)}")


def _check_strip(job: ConcreteJob, pier: Pier, loads: WallStripLoads, alternative: Alternative, location: str) -> None:
    """Log the checks of a pier out of its plane once more, for one place in it."""
    subject = replace(job.subjects[pier.member], id=pier.id, level=job.framing.levels[pier.level].id)
    trial = job.log.trial()
    check_out_of_plane(replace(job, log=trial), [LoadedPier(subject.allowing_for(alternative), pier, loads)])
    job.log.checks += [replace(check, location=location) for check in trial.checks]
    job.log.requirements += [replace(need, location=location) for need in trial.requirements]
