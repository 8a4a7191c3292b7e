"""All the lines as one structure of plane frames that do not touch, so that one solution serves for them all.

Each line has its own copy of its nodes, turned to lie along x. Its nodes on one diaphragm share one master.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_array

from bimlateral import solver
from bimlateral.arrays import Bools, Floats, Ints, marked, rounded_key, stack, take
from bimlateral.geometry import components
from bimlateral.lateral_system import tolerances as tol
from bimlateral.lateral_system.lines import LateralLine
from bimlateral.lateral_system.skeleton import Skeleton
from bimlateral.lateral_system.slab_strips import equivalent_beams
from bimlateral.model.axes import turned
from bimlateral.model.framing import Framing
from bimlateral.solver.components import FREEDOMS, RX, RZ, UX, UY, UZ
from bimlateral.stiffness import System

_SAME_PLACE_DECIMALS = 6
"""The nodes of like frames agree to this many decimals of a metre."""
_SAME_VALUE_DECIMALS = 11
"""The properties of their elements agree to this many decimals, in SI."""


@dataclass(frozen=True, eq=False)
class SideBySide:
    """Some plane frames as one structure."""

    structure: solver.Structure
    """Nodes, segments and shells are those of one line after another. The slab strips follow all the segments."""
    storey_masters: Ints
    """The master at the top of each storey, line by line and upward in each."""


@dataclass(frozen=True, eq=False)
class PlaneFrame:
    """One line by itself, with its nodes numbered from 0."""

    points: Floats
    restrained: Bools
    diaphragm: Ints
    """That of each node, or -1."""
    storeys: Ints
    """The diaphragm at the top of each storey."""
    segments: solver.Segments
    slab_strips: solver.Segments
    shells: solver.Shells
    links: solver.Links

    @property
    def likeness(self) -> tuple[bytes, ...]:
        """A key that is equal for frames that differ only in where they stand."""
        elements = (self.segments, self.slab_strips, self.shells, self.links)
        properties = (values.astype(float) for kind in elements for values in vars(kind).values())
        return (
            rounded_key(self.points - self.points[0], _SAME_PLACE_DECIMALS),
            *(each.tobytes() for each in (self.restrained, self.diaphragm, self.storeys)),
            *(rounded_key(values, _SAME_VALUE_DECIMALS) for values in properties),
        )

    def renumbered(self, number: Ints) -> "PlaneFrame":
        """The frame with its elements on other nodes: `number` gives the new one for each."""
        return replace(
            self,
            segments=replace(self.segments, nodes=number[self.segments.nodes]),
            slab_strips=replace(self.slab_strips, nodes=number[self.slab_strips.nodes]),
            shells=replace(self.shells, nodes=number[self.shells.nodes]),
            links=replace(self.links, node=number[self.links.node], ends=number[self.links.ends]),
        )


def plane_frames_of(system: System, skeleton: Skeleton, lines: Sequence[LateralLine]) -> list[PlaneFrame]:
    """Each of some lines by itself."""
    beams = equivalent_beams(system, skeleton, np.concatenate([line.strips for line in lines]))
    line_of_beam = np.repeat(np.arange(len(lines)), [len(line.strips) for line in lines])
    return [_plane_frame(system, skeleton, line, take(beams, line_of_beam == n)) for n, line in enumerate(lines)]


def side_by_side(frames: Sequence[PlaneFrame]) -> SideBySide:
    """The structure in which each of some frames stands alone."""
    counts = [len(frame.points) for frame in frames]
    numbers = np.split(np.arange(sum(counts)), np.cumsum(counts)[:-1])
    frames = [frame.renumbered(number) for frame, number in zip(frames, numbers, strict=True)]
    restrained = np.concatenate([frame.restrained for frame in frames])
    ties, storey_masters = _floor_ties(frames, restrained)
    structure = solver.Structure(
        points=np.concatenate([frame.points for frame in frames]),
        restrained=restrained,
        segments=stack([frame.segments for frame in frames] + [frame.slab_strips for frame in frames]),
        shells=stack([frame.shells for frame in frames]),
        plates=solver.Plates.empty(),
        links=stack([frame.links for frame in frames]),
        ties=ties,
    )
    return SideBySide(_with_every_piece_supported(structure), storey_masters)


def _plane_frame(system: System, skeleton: Skeleton, line: LateralLine, slab_strips: solver.Segments) -> PlaneFrame:
    """A copy of one line's elements, turned to lie along x."""
    building = system.structure
    number = np.full(len(building.points), -1)
    number[line.nodes] = np.arange(len(line.nodes))
    in_line = number >= 0

    segments = take(building.segments, line.segments)
    return PlaneFrame(
        points=turned(building.points[line.nodes], -line.angle),
        restrained=_restraints(system, skeleton, line),
        diaphragm=system.framing.mesh.diaphragm[line.nodes],
        storeys=np.array([storey.diaphragm for storey in line.storeys]),
        segments=replace(
            segments, depth_axis=turned(segments.depth_axis, -line.angle), arms=turned(segments.arms, -line.angle)
        ),
        slab_strips=slab_strips,
        shells=take(building.shells, line.shells),
        links=take(building.links, in_line[building.links.node] & in_line[building.links.ends].all(axis=1)),
    ).renumbered(number)


def _restraints(system: System, skeleton: Skeleton, line: LateralLine) -> Bools:
    """The restraints of a line's nodes, as (nodes, 6): its supports, and stand-ins for the rest of the building."""
    framing = system.framing
    restrained = system.structure.restrained[line.nodes]
    # Nothing moves out of the plane.
    restrained[:, [UY, RX, RZ]] = True
    # A line that starts on an upper floor is fixed there.
    lower_diaphragms = [n for n, diaphragm in enumerate(framing.diaphragms) if diaphragm.level < line.storeys[0].level]
    restrained[np.isin(framing.mesh.diaphragm[line.nodes], lower_diaphragms)] = True
    restrained[_carried_by_others(framing, skeleton, line), UZ] = True
    return restrained


def _carried_by_others(framing: Framing, skeleton: Skeleton, line: LateralLine) -> Bools:
    """A flag for each node of a line that rests on a column or wall outside the line, and on none that is in it."""
    mesh = framing.mesh
    segment_tops = mesh.segments.nodes[:, 1]
    shell_tops = mesh.shells.nodes[:, 2:]
    own_columns = line.segments[skeleton.column[line.segments]]
    on_own = marked(len(mesh.points), segment_tops[own_columns], shell_tops[line.shells])
    on_any = marked(len(mesh.points), segment_tops[skeleton.column], shell_tops)
    return (skeleton.with_linked(on_any) & ~skeleton.with_linked(on_own))[line.nodes]


def _floor_ties(frames: Sequence[PlaneFrame], restrained: Bools) -> tuple[solver.Ties, Ints]:
    """The ties that move a line's nodes on each diaphragm along x together, and the master of each storey."""
    diaphragm = np.concatenate([frame.diaphragm for frame in frames])
    line_of_node = np.repeat(np.arange(len(frames)), [len(frame.points) for frame in frames])
    tied = np.flatnonzero((diaphragm >= 0) & ~restrained[:, UX])

    # There is a master for each pair of a line and a diaphragm, and each pair is written as one number.
    count = diaphragm.max() + 1
    pairs, master = np.unique(line_of_node[tied] * count + diaphragm[tied], return_inverse=True)
    storey_pairs = np.concatenate([n * count + frame.storeys for n, frame in enumerate(frames)])
    matrix = csr_array((np.ones(len(tied)), (np.arange(len(tied)), master)), shape=(len(tied), len(pairs)))
    return solver.Ties(FREEDOMS * tied + UX, matrix), np.searchsorted(pairs, storey_pairs)


def _with_every_piece_supported(structure: solver.Structure) -> solver.Structure:
    """The structure with a vertical support under each piece that stands on a beam or slab outside its line."""
    shells, links = structure.shells.nodes, structure.links
    z = structure.points[:, 2]
    shell_edges = [shells[:, corner : corner + 2] for corner in range(3)]
    joined = [structure.segments.nodes, *shell_edges, np.column_stack([links.node, links.ends[:, 0]])]
    piece = components(len(z), np.concatenate(joined))

    lowest = np.full(piece.max() + 1, np.inf)
    np.minimum.at(lowest, piece, z)
    at_foot = z < lowest[piece] + tol.AT_FOOT
    supported = np.isin(piece, piece[structure.restrained[:, UZ]])
    restrained = structure.restrained.copy()
    restrained[at_foot & ~supported, UZ] = True
    return replace(structure, restrained=restrained)
