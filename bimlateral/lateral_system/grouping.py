"""Groups the parts that resist sway into lines, and gives each line the beams and columns that its parts need."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from bimlateral.arrays import Bools, Floats, Ints, marked, take
from bimlateral.geometry import left_of, norm, unit
from bimlateral.lateral_system import tolerances as tol
from bimlateral.lateral_system.line_storeys import storeys_of
from bimlateral.lateral_system.lines import LateralLine, nearer_axis
from bimlateral.lateral_system.parts import PartKind, Parts, parts_of
from bimlateral.lateral_system.skeleton import Skeleton
from bimlateral.model.framing import Framing
from bimlateral.model.mesh import Mesh
from bimlateral.precision import ROUNDING

_SORTING_DECIMALS = 2
"""Lengths are sorted to the centimetre, so that rounding does not decide the order of equal ones."""


@dataclass(frozen=True, eq=False)
class _PartsInPlane:
    """The parts in one vertical plane, which is given as in `LateralLine`."""

    along: Floats
    offset: float
    parts: Parts


@dataclass(frozen=True, eq=False)
class _NearbySegments:
    """The segments near one vertical plane, a row for each."""

    segment: Ints
    """Its number in the mesh."""
    nodes: Ints
    run: Ints
    column: Bools
    beam: Bools
    """It is a beam that runs along the plane."""


def lines_of(framing: Framing, skeleton: Skeleton) -> tuple[LateralLine, ...]:
    """The lines of a building: those along x first, and each set in order across the plan."""
    lines = []
    for group in _group_by_plane(framing.mesh, parts_of(framing, skeleton)):
        line = _line_of(framing.mesh, skeleton, group)
        storeys = storeys_of(framing, line, group.parts)
        if storeys:
            lines.append(replace(line, storeys=storeys))
    return tuple(sorted(lines, key=_order_in_plan))


def _order_in_plan(line: LateralLine) -> tuple[int, float]:
    """The axis of a line, and its place across that axis."""
    across = float(line.ends[:, 1 - line.axis].mean())
    return line.axis, round(across, _SORTING_DECIMALS)


def _group_by_plane(mesh: Mesh, parts: Parts) -> Iterator[_PartsInPlane]:
    """The parts, plane by plane. The longest part that is left sets each plane, and takes all others that lie in it."""
    ends = mesh.points[parts.nodes, :2]
    vector = ends[:, 1] - ends[:, 0]
    length = norm(vector)
    direction = unit(vector)
    # Rows of columns follow the axes, even where one column is out of line.
    direction[parts.between_columns] = np.eye(2)[abs(vector[parts.between_columns]).argmax(axis=1)]

    remaining = np.argsort(-length.round(_SORTING_DECIMALS), kind="stable")
    while len(remaining):
        along = _line_direction(direction[remaining[0]])
        across = left_of(along)
        offsets = ends[remaining] @ across
        near = (abs(offsets - offsets[0].mean()) < tol.IN_PLANE).all(axis=1)
        parallel = abs(direction[remaining] @ across) < math.sin(tol.PARALLEL)
        in_plane = near & parallel
        in_plane[0] = True

        group = remaining[in_plane]
        offset = np.average(offsets[in_plane].mean(axis=1), weights=length[group] + ROUNDING)
        yield _PartsInPlane(along, float(offset), take(parts, group))
        remaining = remaining[~in_plane]


def _line_direction(direction: Floats) -> Floats:
    """A unit vector in plan, pointed towards the positive end of the nearer axis, and put on it if it nearly is."""
    axis = nearer_axis(direction)
    if abs(direction[1 - axis]) < math.sin(tol.ON_AXIS):
        return np.asarray(np.eye(2)[axis])
    return np.asarray(direction * np.sign(direction[axis]))


def _line_of(mesh: Mesh, skeleton: Skeleton, group: _PartsInPlane) -> LateralLine:
    """The line of some parts, as yet without its storeys: the parts, the columns under them, and the struts between."""
    parts = group.parts
    nearby = _segments_near(mesh, skeleton, group)
    shells = parts.element[parts.kind == PartKind.wall]

    chosen = _braces_and_beams(mesh, skeleton, nearby, parts)
    on_line = marked(len(mesh.points), nearby.nodes[chosen], parts.nodes, mesh.shells.nodes[shells])
    chosen |= _columns_under(mesh, skeleton, nearby, on_line)
    on_line[nearby.nodes[chosen]] = True
    chosen |= _struts_between(skeleton, nearby, on_line)
    on_line[nearby.nodes[chosen]] = True
    nodes = np.flatnonzero(on_line)
    places = np.stack([mesh.points[nodes, :2] @ group.along, mesh.points[nodes, 2]])
    return LateralLine(
        along=group.along,
        offset=group.offset,
        segments=nearby.segment[chosen],
        shells=shells,
        strips=parts.nodes[parts.kind == PartKind.flat_slab],
        nodes=nodes[np.lexsort(places.round(_SORTING_DECIMALS))],
        storeys=(),
    )


def _segments_near(mesh: Mesh, skeleton: Skeleton, group: _PartsInPlane) -> _NearbySegments:
    """The segments with both ends near the plane of a group."""
    near = abs(mesh.points[:, :2] @ left_of(group.along) - group.offset) < tol.NEAR_PLANE
    segments = np.flatnonzero(near[mesh.segments.nodes].all(axis=1))
    nodes = mesh.segments.nodes[segments]
    direction = unit(mesh.points[nodes[:, 1], :2] - mesh.points[nodes[:, 0], :2])
    along_plane = abs(direction @ group.along) > tol.BEAM_IN_LINE
    return _NearbySegments(
        segment=segments,
        nodes=nodes,
        run=skeleton.run[segments],
        column=skeleton.column[segments],
        beam=skeleton.beam[segments] & along_plane,
    )


def _braces_and_beams(mesh: Mesh, skeleton: Skeleton, nearby: _NearbySegments, parts: Parts) -> Bools:
    """A flag for each nearby segment of a brace, of a moment beam, or of a span that a brace meets, as in a chevron."""
    braces = np.isin(mesh.segments.member[nearby.segment], parts.element[parts.kind == PartKind.braced])
    on_brace = skeleton.with_linked(marked(len(mesh.points), nearby.nodes[braces]))
    apexes = on_brace & ~skeleton.bearing
    braced_spans = nearby.run[nearby.beam & apexes[nearby.nodes].any(axis=1)]
    moment_spans = parts.element[parts.kind == PartKind.moment]
    return braces | np.isin(nearby.run, np.append(moment_spans, braced_spans))


def _columns_under(mesh: Mesh, skeleton: Skeleton, nearby: _NearbySegments, on_line: Bools) -> Bools:
    """A flag for each nearby segment of a column, from the highest node at which it meets the line down to its foot."""
    z = mesh.points[nearby.nodes, 2]
    segment, end = np.nonzero(nearby.column[:, None] & skeleton.with_linked(on_line)[nearby.nodes])
    highest_joint = np.full(len(skeleton.run), -np.inf)
    np.maximum.at(highest_joint, nearby.run[segment], z[segment, end])
    return np.asarray(nearby.column & (z.min(axis=1) < highest_joint[nearby.run] - tol.COLUMN_BELOW_JOINT))


def _struts_between(skeleton: Skeleton, nearby: _NearbySegments, on_line: Bools) -> Bools:
    """A flag for each nearby segment of a strut or coupling beam: a span with both ends on the line's own supports."""
    own_supports = skeleton.bearing & skeleton.with_linked(on_line)
    segment, _ = np.nonzero(nearby.beam[:, None] & own_supports[nearby.nodes])
    supported_ends = np.bincount(nearby.run[segment], minlength=len(skeleton.run))
    return nearby.beam & (supported_ends[nearby.run] > 1)
