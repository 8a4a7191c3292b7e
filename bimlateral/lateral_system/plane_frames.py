"""Each line as a plane frame by itself: its stiffness under a unit load, and its forces when the building moves."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bimlateral.arrays import Floats, Ints, numbered, rows_by_group, take
from bimlateral.lateral_system import tolerances as tol
from bimlateral.lateral_system.grouping import lines_of
from bimlateral.lateral_system.lines import LateralLine, LineStorey
from bimlateral.lateral_system.side_by_side import PlaneFrame, plane_frames_of, side_by_side
from bimlateral.lateral_system.skeleton import Skeleton, skeleton_of
from bimlateral.model.axes import turned
from bimlateral.solver.assembly import Assembly, assemble
from bimlateral.solver.components import FREEDOMS, RY, UX
from bimlateral.solver.displacements import Displacements
from bimlateral.solver.elements import ElementFamily
from bimlateral.solver.factoring.factor import LUFactor, elimination_order, factor
from bimlateral.solver.segments import segment_elements
from bimlateral.solver.shells import shell_elements
from bimlateral.solver.structure import Structure
from bimlateral.stiffness import System

_UPPER_CORNERS = slice(2, 4)
"""Of a shell's four nodes."""
_GROUND_SPRING = 1e-14
"""This share of its stiffness ties each node to the ground, so that a line that cannot stand alone is merely soft."""


class _FrameElements(NamedTuple):
    """What gives the forces in the lines. Their assembled stiffness is large, and is not kept."""

    structure: Structure
    segments: ElementFamily
    cut_shells: ElementFamily
    """The shells that each storey's cut crosses, row after row."""


@dataclass(frozen=True, eq=False)
class LateralSystem:
    """All the frames of a building. A row is one storey of one line, and arrays have a row for each of `storeys`."""

    skeleton: Skeleton
    lines: tuple[LateralLine, ...]
    storeys: tuple[tuple[LateralLine, LineStorey], ...]
    """Line by line, and upward in each."""
    stiffness: Floats
    """A load at the top of the storey over the movement there, with the line standing alone."""
    plane_frames: _FrameElements | None
    """The lines side by side; None if there are none."""

    @cached_property
    def under(self) -> dict[int, Ints]:
        """The rows under each diaphragm."""
        return rows_by_group(np.array([storey.diaphragm for _, storey in self.storeys], dtype=np.int64))

    @cached_property
    def standing_on(self) -> dict[int, Ints]:
        """The rows that stand on each diaphragm, or pass it. Those on the ground are under -1."""
        return rows_by_group(np.array([storey.beneath for _, storey in self.storeys], dtype=np.int64))

    @cached_property
    def along(self) -> Floats:
        """The direction of each row, as (rows, xy)."""
        return np.array([line.along for line, _ in self.storeys]).reshape(-1, 2)

    @cached_property
    def ends(self) -> Floats:
        """The points in plan between which each row resists, as (rows, 2 ends, xy)."""
        return np.array([line.at(storey.extent) for line, storey in self.storeys]).reshape(-1, 2, 2)

    @cached_property
    def major(self) -> list[bool]:
        """A flag for each row: false if another under the same diaphragm is far stiffer in its direction."""
        major = np.zeros(len(self.storeys), dtype=bool)
        for rows in self.under.values():
            cosines = self.along[rows] @ self.along[rows].T
            stiffest = (self.stiffness[rows] * cosines**2).max(axis=1)
            major[rows] = self.stiffness[rows] >= tol.MINOR_LINE * stiffest
        return list(major.tolist())

    @property
    def nodes(self) -> Ints:
        """The building's nodes in the lines, one line after another."""
        return np.concatenate([line.nodes for line in self.lines])

    def forces(self, displacements: Floats) -> tuple[Floats, Floats]:
        """The storey shears and the end moments of the lines, when their `nodes` move by (cases, nodes, 6).

        The shears are (cases, rows). The moments are in each line's plane, as (cases, segments, 2 ends), with the
        segments of one line after another.
        """
        frames = self.plane_frames
        assert frames
        by_line = np.split(displacements, np.cumsum([len(line.nodes) for line in self.lines])[:-1], axis=1)
        in_line_axes = list(map(_in_line_axes, by_line, self.lines))
        moved = Displacements.of_nodes(np.concatenate(in_line_axes, axis=1))
        segment_forces = _by_node(frames.segments.forces(moved))
        shell_forces = _by_node(frames.cut_shells.forces(moved))

        # The shear that an element carries is the force along the line on its upper nodes.
        z = frames.structure.points[frames.structure.segments.nodes, 2]
        rises = z[:, 1] > z[:, 0]
        segment_shears = np.where(rises, segment_forces[:, :, 1, UX], segment_forces[:, :, 0, UX])
        shell_shears = shell_forces[:, :, _UPPER_CORNERS, UX].sum(axis=2)

        segment_count = sum(len(line.segments) for line in self.lines)
        return self._storey_shears(segment_shears, shell_shears), segment_forces[:, :segment_count, :, RY]

    def _storey_shears(self, segment_shears: Floats, shell_shears: Floats) -> Floats:
        """The sum of the shears in the elements that each storey's cut crosses, as (cases, rows)."""
        shears = []
        first_segment = first_shell = 0
        for line in self.lines:
            for storey in line.storeys:
                in_segments = segment_shears[:, first_segment + storey.segments].sum(axis=1)
                in_shells = shell_shears[:, first_shell : first_shell + len(storey.shells)].sum(axis=1)
                first_shell += len(storey.shells)
                shears.append(in_segments + in_shells)
            first_segment += len(line.segments)
        return np.column_stack(shears)


def find_lateral_system(system: System) -> LateralSystem:
    """The lines of a building, with the stiffness of each storey of each."""
    skeleton = skeleton_of(system.framing)
    lines = lines_of(system.framing, skeleton)
    storeys = tuple((line, storey) for line in lines for storey in line.storeys)
    if not lines:
        return LateralSystem(skeleton, lines, storeys, np.zeros(0), None)
    frames = plane_frames_of(system, skeleton, lines)
    # Like lines are solved once.
    _, distinct, same_as = np.unique(numbered(each.likeness for each in frames), return_index=True, return_inverse=True)
    of_distinct = _storey_stiffness([frames[n] for n in distinct])
    stiffness = np.concatenate([of_distinct[n] for n in same_as])
    return LateralSystem(skeleton, lines, storeys, stiffness, _elements_of(side_by_side(frames).structure, lines))


def _elements_of(structure: Structure, lines: Sequence[LateralLine]) -> _FrameElements:
    """The elements that give the forces in some lines, from the structure in which those stand side by side."""
    firsts = np.cumsum([0, *(len(line.shells) for line in lines[:-1])])
    cut = [first + storey.shells for first, line in zip(firsts, lines, strict=True) for storey in line.storeys]
    return _FrameElements(
        structure,
        segments=segment_elements(structure.points, structure.segments).elements,
        cut_shells=shell_elements(structure.points, take(structure.shells, np.concatenate(cut))),
    )


def _storey_stiffness(frames: Sequence[PlaneFrame]) -> list[Floats]:
    """For each of some frames, the stiffness of its storeys, from a unit load on the master of each.

    They do not touch, so one load case serves for the first storey of them all, another for the second, and so on.
    """
    model = side_by_side(frames)
    assembly = assemble(model.structure)
    coordinate = len(assembly.free) + model.storey_masters
    case = np.concatenate([np.arange(len(frame.storeys)) for frame in frames])
    loads = np.zeros((assembly.expansion.shape[1], case.max() + 1))
    loads[coordinate, case] = 1.0
    movement = _factor_with_ground_springs(assembly).solve(loads)[coordinate, case]
    return np.split(1 / abs(movement), np.flatnonzero(case == 0)[1:])


def _factor_with_ground_springs(frames: Assembly) -> LUFactor:
    """The factored stiffness of the plane frames, with a very slight spring to the ground on every coordinate."""
    matrix = frames.on_coordinates()
    # Each spring is sized by its node's stiffness in all three directions, as the node may have none in its own.
    along_xyz = frames.diagonal.reshape(-1, 3)
    node_stiffness = np.repeat(along_xyz.sum(axis=1), 3)
    scale = frames.expansion.power(2).T @ node_stiffness
    # Links are far stiffer than what they join, and a slighter spring would be lost beside them in rounding.
    scale = np.maximum(np.maximum(scale, matrix.diagonal()), 1.0)
    node_of_coordinate = frames.free // FREEDOMS
    return factor(matrix, elimination_order(matrix, node_of_coordinate), scale, _GROUND_SPRING)


def _in_line_axes(displacements: Floats, line: LateralLine) -> Floats:
    """The displacements of a line's nodes, turned so that x is along the line, as (cases, its nodes, 6)."""
    cases = len(displacements)
    translations_and_rotations = displacements.reshape(cases, -1, 2, 3)
    return turned(translations_and_rotations, -line.angle).reshape(cases, -1, FREEDOMS)


def _by_node(forces: Floats) -> Floats:
    """The nodal forces on elements, from (cases, elements, freedoms) to (cases, elements, nodes, 6)."""
    cases, elements, freedoms = forces.shape
    return forces.reshape(cases, elements, freedoms // FREEDOMS, FREEDOMS)
