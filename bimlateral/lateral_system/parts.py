"""The parts of a mesh that resist sway in their own vertical plane: braces, walls, moment beams and rows of columns."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np
import shapely

from bimlateral.arrays import Bools, Floats, Ints, least_of_each, marked, rows_by_group, stack
from bimlateral.geometry import dot, norm, unit
from bimlateral.lateral_system import tolerances as tol
from bimlateral.lateral_system.skeleton import Skeleton, with_attached
from bimlateral.model.framing import Framing
from bimlateral.model.mesh import Mesh
from bimlateral.solver.components import RX, RY

SHELL_DIAGONAL = [0, 2]
"""Of the four nodes of a shell, the bottom start and the top end, which give both its length and its height."""

_OBLIQUE = np.array([1.0, 0.618])
"""A direction in plan that no usual beam is square to, so that the distance along it orders the nodes of any span."""

_NO_PAIRS = np.zeros((0, 2), dtype=np.int64)


class PartKind(IntEnum):
    """The kind of a part. Its name is that of a frame which has only such parts."""

    braced = 0
    wall = 1
    moment = 2
    flat_slab = 3
    cantilever = 4


@dataclass(frozen=True, eq=False)
class Parts:
    """Parts that resist sway, a row for each."""

    kind: Ints
    """A `PartKind`."""
    nodes: Ints
    """(parts, 2): the two ends in plan. The second is at the top."""
    element: Ints
    """A brace's member, a wall's shell or a beam's run; -1 for the floor between two columns."""

    @property
    def between_columns(self) -> Bools:
        """A flag for each part that is only the floor between two supports, with no bar or wall of its own."""
        return np.isin(self.kind, (PartKind.flat_slab, PartKind.cantilever))

    @property
    def in_a_floor(self) -> Bools:
        """A flag for each part that has both its nodes at the top of its storey."""
        return np.isin(self.kind, (PartKind.moment, PartKind.flat_slab, PartKind.cantilever))


def parts_of(framing: Framing, skeleton: Skeleton) -> Parts:
    """All the parts of a building that resist sway."""
    mesh = framing.mesh
    parts = stack(
        [_braces(mesh, skeleton), _walls(mesh), _moment_beams(mesh, skeleton), _slab_strips(framing, skeleton)]
    )
    return stack([parts, _cantilevers(framing, skeleton, parts)])


def _parts(kind: PartKind, nodes: Ints, element: Ints | None = None) -> Parts:
    """Parts that are all of one kind."""
    if element is None:
        element = np.full(len(nodes), -1)
    return Parts(np.full(len(nodes), kind.value), nodes, element)


def _walls(mesh: Mesh) -> Parts:
    """A part for each shell."""
    shells = mesh.shells.nodes
    return _parts(PartKind.wall, shells[:, SHELL_DIAGONAL], np.arange(len(shells)))


def _braces(mesh: Mesh, skeleton: Skeleton) -> Parts:
    """A part for each whole brace that is a diagonal of a vertical plane."""
    segments = np.flatnonzero(skeleton.brace)
    member = mesh.segments.member[segments]
    # The segments of a member are numbered in order along it.
    order = segments.astype(np.float64)
    first = segments[least_of_each(member, order)]
    last = segments[least_of_each(member, -order)]
    ends = np.column_stack([mesh.segments.nodes[first, 0], mesh.segments.nodes[last, 1]])
    vector = mesh.points[ends[:, 1]] - mesh.points[ends[:, 0]]
    falls = vector[:, 2] < 0
    ends[falls] = ends[falls, ::-1]

    diaphragm = mesh.diaphragm[ends]
    in_a_roof = (diaphragm[:, 0] == diaphragm[:, 1]) & (diaphragm[:, 0] >= 0)
    rises = abs(unit(vector)[:, 2]) > tol.LEAST_BRACE_RISE
    leans = norm(vector[:, :2]) > tol.IN_PLANE
    diagonal = rises & leans & ~in_a_roof
    return _parts(PartKind.braced, ends[diagonal], mesh.segments.member[first[diagonal]])


def _moment_beams(mesh: Mesh, skeleton: Skeleton) -> Parts:
    """A part for each span between columns or walls that has an end fixed to a column."""
    count, nodes = len(mesh.points), mesh.segments.nodes
    fixed = mesh.segments.end_stiffness > 0
    fixed_to_column = with_attached(mesh, marked(count, nodes[skeleton.column[:, None] & fixed]), rigidly=True)

    # A row for each place where a span meets a column or a wall.
    segment, end = np.nonzero(skeleton.beam[:, None] & skeleton.bearing[nodes])
    node, span = nodes[segment, end], skeleton.run[segment]
    is_moment_connection = fixed[segment, end] & fixed_to_column[node]
    of_moment_beam = np.isin(span, span[is_moment_connection])
    node, span = node[of_moment_beam], span[of_moment_beam]

    place = mesh.points[node, :2] @ _OBLIQUE
    first, last = least_of_each(span, place), least_of_each(span, -place)
    ends = np.column_stack([node[first], node[last]])
    length = norm(mesh.points[ends[:, 1], :2] - mesh.points[ends[:, 0], :2])
    on_wall = with_attached(mesh, marked(count, mesh.shells.nodes))
    is_bay = (length > tol.SHORTEST_BAY) & ~on_wall[ends].all(axis=1)
    return _parts(PartKind.moment, ends[is_bay], span[first][is_bay])


def _slab_strips(framing: Framing, skeleton: Skeleton) -> Parts:
    """A part between each column that is fixed to a slab and the next column or wall, where no beam joins them."""
    mesh = framing.mesh
    count, nodes = len(mesh.points), mesh.segments.nodes
    on_diaphragm = mesh.diaphragm >= 0
    on_slab = with_attached(mesh, marked(count, mesh.plates.nodes), rigidly=True) & on_diaphragm
    fixed_at_top = skeleton.column & (mesh.segments.end_stiffness[:, 1] > 0)
    heads = marked(count, nodes[fixed_at_top, 1]) & on_slab
    if not heads.any():
        return _parts(PartKind.flat_slab, _NO_PAIRS)

    wall_tops = marked(count, mesh.wall_tops.nodes) & on_diaphragm
    direction = unit(mesh.segment_vectors())
    strips = []
    for axis in (0, 1):
        beams = skeleton.beam & (abs(direction[:, axis]) > tol.BEAM_ALONG_AXIS)
        on_beam = marked(count, nodes[beams])
        bays = _bays(framing, heads & ~wall_tops, wall_tops, axis)
        strips.append(bays[~on_beam[bays].all(axis=1)])
    return _parts(PartKind.flat_slab, np.concatenate(strips))


def _cantilevers(framing: Framing, skeleton: Skeleton, others: Parts) -> Parts:
    """A part between neighbouring columns with fixed feet, under floors that no other part holds along an axis."""
    mesh = framing.mesh
    count, nodes = len(mesh.points), mesh.segments.nodes
    on_fixed_support = mesh.restrained[nodes[:, 0]][:, [RX, RY]].all(axis=1)
    fixed_at_foot = skeleton.column & on_fixed_support & (mesh.segments.end_stiffness[:, 0] > 0)
    in_cantilever = np.isin(skeleton.run, skeleton.run[fixed_at_foot])
    heads = marked(count, nodes[in_cantilever, 1]) & (mesh.diaphragm >= 0)

    direction = unit(mesh.points[others.nodes[:, 1], :2] - mesh.points[others.nodes[:, 0], :2])
    no_walls = np.zeros(count, dtype=bool)
    bays = []
    for axis in (0, 1):
        tops_of_others = others.nodes[abs(direction[:, axis]) > tol.HOLDS_ALONG_AXIS, 1]
        held_by_others = np.isin(mesh.diaphragm, mesh.diaphragm[tops_of_others])
        bays.append(_bays(framing, heads & ~held_by_others, no_walls, axis))
    return _parts(PartKind.cantilever, np.concatenate(bays))


def _bays(framing: Framing, heads: Bools, wall_tops: Bools, axis: int) -> Ints:
    """Pairs of nodes (k, 2) that follow each other along an axis with floor between them.

    `heads` and `wall_tops` flag nodes. Each pair is two column heads, or a column head and the top of a wall.
    """
    if not heads.any():
        return _NO_PAIRS
    mesh = framing.mesh
    supports = np.flatnonzero(heads | wall_tops)
    bays = [_NO_PAIRS]
    for diaphragm, own in rows_by_group(mesh.diaphragm[supports]).items():
        nodes = supports[own]
        if not heads[nodes].any():
            continue
        row = _column_rows(mesh.points[nodes, 1 - axis], heads[nodes])
        order = np.lexsort((mesh.points[nodes, axis], row))
        nodes, row = nodes[order], row[order]
        in_one_row = (row[1:] == row[:-1]) & (row[1:] >= 0)
        pairs = np.column_stack([nodes[:-1], nodes[1:]])[in_one_row]

        ends = mesh.points[pairs, :2]
        span = ends[:, 1] - ends[:, 0]
        long_enough = dot(span, span) > tol.SHORTEST_BAY**2
        middles = shapely.points(ends.mean(axis=1))
        has_floor = shapely.dwithin(framing.diaphragms[diaphragm].outline, middles, tol.IN_PLANE)
        bays.append(pairs[heads[pairs].any(axis=1) & long_enough & has_floor])
    return np.concatenate(bays)


def _column_rows(across: Floats, is_head: Bools) -> Ints:
    """The row of columns in which each of some supports stands, or -1. `across` is their place across the rows."""
    places = np.sort(across[is_head])
    row_of_head = np.cumsum(np.diff(places, prepend=places[0]) > tol.IN_PLANE)
    place_of_row = np.bincount(row_of_head, places) / np.bincount(row_of_head)
    distance = abs(across[:, None] - place_of_row)
    return np.where(distance.min(axis=1) < tol.IN_PLANE, distance.argmin(axis=1), -1)
