"""How each diaphragm may move in plan, as a few master coordinates."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from bimlateral.arrays import Floats, Ints, rounded_key, rows_by_group
from bimlateral.codes.aci318.cracking import WALL_STIFFNESS
from bimlateral.criteria import Criteria
from bimlateral.geometry import unit
from bimlateral.model.framing import Diaphragm, Framing
from bimlateral.model.loading import Loading
from bimlateral.stiffness import tolerances as tol
from bimlateral.stiffness.deck_parts import DeckParts, column_heads_and_wall_tops, parts_of
from bimlateral.stiffness.membranes import Membrane, membrane_of

PLAN_FREEDOMS = 3
"""A point of a diaphragm moves along x, moves along y, and turns about z."""

TURN = 2
"""The place of the turn, or of the moment about z, among those three."""

_SAME_PLAN_DECIMALS = 6
"""Floors whose supports agree to this many decimals of a metre may share a membrane."""


@dataclass(frozen=True, eq=False)
class DiaphragmConstraint:
    """The masters of one diaphragm, and how its points follow them.

    A rigid diaphragm has three masters: its motion at `center`. A flexible one has a master for each line that resists.
    It spans simply between those lines, which loads them by tributary width. A semi-rigid one has two masters at each
    corner of its membrane's cells.
    """

    masters: slice
    """Its place among the masters of the whole building. It is empty if the diaphragm holds no node."""
    center: Floats
    """The centroid of its outline."""
    lines: tuple[Floats, Floats] | None = None
    """For a flexible one: the y of each line that resists along x, and the x of each that resists along y."""
    membrane: Membrane | None = None

    @property
    def rigid(self) -> bool:
        """Whether the diaphragm moves as one body."""
        return self.lines is None and self.membrane is None

    @property
    def flexible(self) -> bool:
        """Whether it loads its lines by tributary width, and so passes on no torsion."""
        return self.lines is not None

    @cached_property
    def mean_motion(self) -> Floats:
        """The rigid motion of its centre that best fits the deck's, as (ux uy rz, masters). Not for a flexible one."""
        if self.membrane is None:
            return np.eye(PLAN_FREEDOMS, self.master_count)
        as_rigid = rigid_motion(self.membrane.points, self.center)[:, :TURN].reshape(-1, PLAN_FREEDOMS)
        weighted = as_rigid.T * np.repeat(self.membrane.corner_areas, 2)
        return np.asarray(np.linalg.solve(weighted @ as_rigid, weighted))

    @property
    def master_count(self) -> int:
        """The number of its masters."""
        return int(self.masters.stop - self.masters.start)

    def motion(self, points: Floats) -> Floats:
        """The motion of points in plan for a unit of each of its masters, as (points, ux uy rz, masters)."""
        if not len(points) or not self.master_count:
            return np.zeros((len(points), PLAN_FREEDOMS, self.master_count))
        if self.membrane:
            return self.membrane.motion(points)
        if self.lines is None:
            return rigid_motion(points, self.center)
        if min(map(len, self.lines)) == 1:
            return _motion_on_one_row(points, self.lines)
        return np.concatenate([_flexible_motion(points, self.lines[axis], axis) for axis in (0, 1)], axis=2)

    def motion_matrix(self, points: Floats) -> csr_array:
        """The `motion` as a sparse matrix, with three rows for each point."""
        if self.membrane:
            return self.membrane.motion_matrix(points).tocsr()
        return csr_array(self.motion(points).reshape(PLAN_FREEDOMS * len(points), self.master_count))


def rigid_motion(points: Floats, center: Floats) -> Floats:
    """The motion of points of a rigid body for a unit of each motion of its centre, as (points, ux uy rz, ux uy rz)."""
    motion = np.tile(np.eye(PLAN_FREEDOMS), (len(points), 1, 1))
    motion[:, 0, TURN] = center[1] - points[:, 1]
    motion[:, 1, TURN] = points[:, 0] - center[0]
    return motion


def _flexible_motion(points: Floats, lines: Floats, axis: int) -> Floats:
    """The motion of points of a flexible deck when each line moves along an axis, as (points, ux uy rz, lines).

    It is linear between two lines, and the end spans are carried on over any overhang.
    """
    across = points[:, 1 - axis]
    before = np.clip(np.searchsorted(lines, across) - 1, 0, len(lines) - 2)
    after = before + 1
    span = lines[after] - lines[before]
    fraction = (across - lines[before]) / span
    # The deck shears, and turns by (∂uy/∂x − ∂ux/∂y) / 2.
    sign = -1 if axis == 0 else 1
    turn = sign / span / 2

    rows = np.arange(len(points))
    motion = np.zeros((len(points), PLAN_FREEDOMS, len(lines)))
    motion[rows, axis, before] = 1 - fraction
    motion[rows, axis, after] = fraction
    motion[rows, TURN, before] = -turn
    motion[rows, TURN, after] = turn
    return motion


def _motion_on_one_row(points: Floats, lines: tuple[Floats, Floats]) -> Floats:
    """The same for both axes, as (points, ux uy rz, lines), of a deck on a single row of columns.

    Each column moves across the row by itself. The two at its ends take the moment of a load that is beside the row.
    """
    axis = 0 if len(lines[0]) == 1 else 1
    (row,), columns = lines[axis], lines[1 - axis]
    along = np.zeros((len(points), PLAN_FREEDOMS, 1))
    along[:, axis] = 1.0
    across = _flexible_motion(points, columns, 1 - axis)
    lever = (points[:, 1 - axis] - row) / (columns[-1] - columns[0])
    across[:, axis, 0] += lever
    across[:, axis, -1] -= lever
    across[:, TURN] *= 2
    return np.concatenate([along, across] if axis == 0 else [across, along], axis=2)


def diaphragm_constraints(
    framing: Framing, criteria: Criteria, *, flexible: bool, membranes: bool = True
) -> tuple[DiaphragmConstraint, ...]:
    """A constraint for each diaphragm.

    `flexible` decides for those that may be either rigid or flexible. Without `membranes`, semi-rigid ones are rigid.
    """
    constraints = []
    first_master = 0
    decks = DeckMembranes(framing, criteria)
    for n, diaphragm in enumerate(framing.diaphragms):
        lines, membrane, count = None, None, PLAN_FREEDOMS
        if diaphragm.action == "none":
            lines = _lines_through(framing, n, [column_heads_and_wall_tops(framing)] * 2)
        elif diaphragm.action == "flexible" or (flexible and diaphragm.action == "either"):
            lines = _lines_through(framing, n, [_resisting_nodes(framing, axis) for axis in (0, 1)])
        # A deck on fewer than two lines along some axis can stand only by acting as a rigid body. Glass cannot,
        # so each column of a single row stands alone.
        fewest = 1 if diaphragm.action == "none" else 2
        if lines and (min(map(len, lines)) < fewest or max(map(len, lines)) < 2):
            lines = None
        if not (framing.mesh.diaphragm == n).any():
            count = 0
        elif lines:
            count = len(lines[0]) + len(lines[1])
        elif membranes and diaphragm.action == "semi-rigid":
            membrane = decks.of(n)
            count = membrane.master_count
        center = np.array(diaphragm.outline.centroid.coords[0])
        constraints.append(DiaphragmConstraint(slice(first_master, first_master + count), center, lines, membrane))
        first_master += count
    return tuple(constraints)


def loads_on_masters(constraints: Sequence[DiaphragmConstraint], loadings: Sequence[Loading]) -> Floats:
    """The forces on the masters that do the same work as the loads on the diaphragms, as (cases, masters)."""
    forces = np.zeros((len(loadings), sum(constraint.master_count for constraint in constraints)))
    for case, loading in enumerate(loadings):
        loads = loading.diaphragms
        for n, rows in rows_by_group(loads.diaphragm).items():
            constraint = constraints[n]
            points, force = loads.point[rows], loads.force[rows]
            if constraint.membrane:
                # A torque stands for load that is off centre all over the deck, and does not twist one cell.
                torque = force[:, TURN].sum() * constraint.mean_motion[TURN]
                force[:, TURN] = 0.0
                forces[case, constraint.masters] = force.ravel() @ constraint.membrane.motion_matrix(points) + torque
            else:
                forces[case, constraint.masters] = np.einsum("pi,pim->m", force, constraint.motion(points))
    return forces


class DeckMembranes:
    """Makes the membranes of a building's diaphragms. Like floors share one."""

    def __init__(self, framing: Framing, criteria: Criteria, *, light_deck: float = tol.ASSUMED_DECK_STIFFNESS) -> None:
        """`light_deck` is the G′ of a deck that is not concrete, and whose own is not given."""
        self._framing, self._criteria, self._light_deck = framing, criteria, light_deck
        self._made: dict[Hashable, Membrane] = {}

    def of(self, number: int) -> Membrane:
        """One diaphragm as a membrane."""
        diaphragm, parts = self._framing.diaphragms[number], parts_of(self._framing, number)
        axial, shear = self._stiffness(diaphragm, parts)
        ys, xs = _lines_through(self._framing, number, self._resisting)
        places = (rounded_key(each, _SAME_PLAN_DECIMALS) for each in (xs, ys, parts.columns))
        key = (diaphragm.outline, parts.light, parts.loose, *places, round(axial), round(shear))
        if key not in self._made:
            self._made[key] = membrane_of(diaphragm.outline, parts, (xs, ys), axial=axial, shear=shear)
        return self._made[key]

    @cached_property
    def _resisting(self) -> list[Ints]:
        return [_resisting_nodes(self._framing, axis) for axis in (0, 1)]

    def _stiffness(self, diaphragm: Diaphragm, parts: DeckParts) -> tuple[float, float]:
        """E t and G t of a deck: of its largest slab if that is concrete, cracked as walls are, or from its G′."""
        floors = [floor for floor in self._framing.floors if floor.level == diaphragm.level and floor.member >= 0]
        main = parts.sheet.difference(parts.light)
        floor = max(floors, key=lambda floor: floor.outline.intersection(main).area, default=None)
        slab = self._framing.members[floor.member] if floor else None
        if not (floor and slab) or diaphragm.shear_stiffness is not None or slab.grade.kind != "concrete":
            shear = diaphragm.shear_stiffness or self._light_deck
            return max(tol.LIGHT_DECK_AXIAL_STIFFNESS, 2 * shear), shear
        # The concrete in the ribs of a steel deck carries no shear across them.
        thickness = (slab.thickness or floor.depth) - floor.deck_height / 2
        axial = slab.grade.modulus * (self._criteria.analysis.wall_stiffness or WALL_STIFFNESS) * thickness
        return axial, axial / (2 + 2 * slab.grade.poisson)


def _lines_through(framing: Framing, diaphragm: int, nodes_by_axis: Sequence[Ints]) -> tuple[Floats, Floats]:
    """The lines along x and along y on which those of some nodes lie that are in a deck: their y, and their x."""
    mesh = framing.mesh
    lines = []
    for axis, nodes in enumerate(nodes_by_axis):
        places = np.sort(mesh.points[nodes[mesh.diaphragm[nodes] == diaphragm], 1 - axis])
        groups = np.split(places, np.flatnonzero(np.diff(places) > tol.SAME_RESISTING_LINE) + 1)
        lines.append(np.array([group.mean() for group in groups if len(group)]))
    along_x, along_y = lines
    return along_x, along_y


def _resisting_nodes(framing: Framing, axis: int) -> Ints:
    """The nodes that resist sway along an axis: tops of braces, moment connections at column heads, and wall tops."""
    mesh = framing.mesh
    segments = mesh.segments
    # The webs of a truss that only rests on its columns hold nothing against sway.
    role = np.where(mesh.hung_from_one_deck[segments.nodes[:, 0]], "web", framing.roles[segments.member])
    direction = unit(mesh.segment_vectors())
    along_axis = abs(direction[:, axis]) > tol.ALONG_AXIS * np.hypot(direction[:, 0], direction[:, 1])

    rises = abs(direction[:, 2]) > tol.LEAST_BRACE_RISE
    brace_tops = segments.nodes[(role == "brace") & along_axis & rises, 1]

    is_column_head = np.zeros(len(mesh.points), dtype=bool)
    is_column_head[segments.nodes[role == "column", 1]] = True
    fixed_to_head = (segments.end_stiffness > 0) & is_column_head[segments.nodes]
    moment_connections = segments.nodes[(~np.isin(role, ("column", "web")) & along_axis)[:, None] & fixed_to_head]

    top_edges = mesh.shells.nodes[:, 2:]
    wall_direction = unit(mesh.points[top_edges[:, 1]] - mesh.points[top_edges[:, 0]])
    wall_tops = top_edges[abs(wall_direction[:, axis]) > tol.ALONG_AXIS].ravel()
    return np.concatenate([brace_tops, moment_connections, wall_tops])
