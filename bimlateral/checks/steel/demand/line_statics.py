"""The axial force, by statics, along straight lines of beams whose joints a diaphragm ties together.

The solver finds none, because the ties keep each beam's ends the same distance apart and take the force themselves.
So the forces of the ties on the joints of a line are taken off, and put back evenly along the whole line. That gives
the force in a collector, in the beam of a braced bay or a moment frame, and in the top chord of a truss.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from bimlateral import solver
from bimlateral.arrays import Bools, Floats, Ints
from bimlateral.checks.steel import tolerances as tol
from bimlateral.checks.steel.layout.joints import ALONG, SegmentJoints, SegmentRuns
from bimlateral.geometry import dot, norm, unit
from bimlateral.solver.spans import matching_pairs

_FREEDOMS_OF_NODE = 6


@dataclass(frozen=True, eq=False, kw_only=True)
class LineStatics:
    """The tension in the lines of beams that a diagonal or a column loads, for any forces in the ties."""

    segments: Ints
    """Those of the lines."""
    in_frame_bay: Bools
    """For each segment of the mesh: its member is the beam of a braced bay or of a moment frame."""
    freedoms: Ints
    """The freedoms of the mesh whose ties load the lines."""
    influence: csr_array
    """(ends of `segments`, `freedoms`): the tension under a unit force in each tie."""

    def tension(self, solution: solver.Solution) -> Floats:
        """(cases, segments, 2): the tension at both ends of each segment."""
        tie_forces = solution.tie_forces(self.freedoms)
        at_ends = (self.influence @ tie_forces.T).T
        return np.asarray(at_ends.reshape(len(tie_forces), len(self.segments), 2))


def line_statics(joints: SegmentJoints, tied: Bools, pulled: Bools) -> LineStatics:
    """The statics of the lines.

    `tied` marks the segments that have both ends in one diaphragm, and `pulled` those whose line is loaded whatever it
    meets.
    """
    segments = joints.framing.mesh.segments
    outward = unit(joints.outward[:, :2])

    def cosines(pairs: Ints) -> Floats:
        """The cosine in plan between the directions in which two segments leave their joint."""
        return dot(outward.take(pairs[:, 0], axis=0), outward.take(pairs[:, 1], axis=0))

    pairs = np.concatenate([joints.meeting, joints.continuing])
    lines = joints.runs(~tied.repeat(2), pairs[cosines(pairs) < -tol.IN_LINE])

    end = joints.meeting[:, 0]
    beam, other = (joints.meeting // 2).T
    cosine = cosines(joints.meeting)
    leans = norm(joints.axes[:, ALONG, :2]) > tol.DIAGONAL_LEANS
    meets_diagonal = ~tied[other] & leans[other] & (abs(cosine) > tol.DIAGONAL_IN_PLANE)
    fixed_to_column = joints.is_column[other] & (segments.end_stiffness.ravel()[end] > 0) & joints.ends_member[end]
    loaded_lines = np.append(lines.number[beam[meets_diagonal | fixed_to_column]], lines.number[pulled])
    loaded = np.flatnonzero(tied & np.isin(lines.number, loaded_lines))
    # A diagonal that leaves the joint on the beam's own side lies in the same bay.
    bay_members = segments.member[beam[(meets_diagonal & (cosine > 0)) | fixed_to_column]]

    influence = _influence_of_joints(joints, lines, loaded) @ _sum_over_joints(joints)
    freedoms = np.unique(influence.indices).astype(np.int64)
    return LineStatics(
        segments=loaded,
        in_frame_bay=np.isin(segments.member, bay_members),
        freedoms=freedoms,
        influence=influence[:, freedoms],
    )


def _influence_of_joints(joints: SegmentJoints, lines: SegmentRuns, loaded: Ints) -> csr_array:
    """(ends of the `loaded` segments, x and y of each joint): the tension under a unit force of a tie on a joint.

    Cut a line at a fraction t of its length. A tie behind the cut is taken off whole, and the share t of every tie is
    put back behind it. So the tension is (1 − t) times the force of a tie behind, and −t times that of one ahead.
    """
    _, first_of_line, line = np.unique(lines.number[loaded], return_index=True, return_inverse=True)
    fractions, in_plan = lines.along[loaded], joints.axes[loaded, ALONG, :2]
    forward = (unit(in_plan) * np.sign(np.diff(fractions)))[first_of_line][line]

    # Each joint of a line is stood for by the first end of that line at it.
    joint_of_end = joints.of_end.reshape(-1, 2)[loaded].ravel()
    _, ends = np.unique(line.repeat(2) * joints.count + joint_of_end, return_index=True)
    # The tie on a joint of a wall loads the wall, and not the beams.
    ends = ends[~joints.on_wall[joint_of_end[ends]]]
    segment, of_its_line = matching_pairs(line, line[ends // 2])
    tie = ends[of_its_line]

    cut = fractions[segment]
    is_behind = fractions.ravel()[tie, None] < cut.mean(axis=1, keepdims=True)
    # A sloping beam carries the horizontal force over the cosine of its slope.
    share = np.where(is_behind, 1 - cut, -cut) / norm(in_plan)[segment, None]
    tension = share[..., None] * forward[segment, None]
    rows = np.broadcast_to(2 * segment[:, None, None] + [[0], [1]], tension.shape)
    columns = np.broadcast_to(2 * joint_of_end[tie, None, None] + [0, 1], tension.shape)
    return csr_array((tension.ravel(), (rows.ravel(), columns.ravel())), (2 * len(loaded), 2 * joints.count))


def _sum_over_joints(joints: SegmentJoints) -> csr_array:
    """(x and y of each joint, freedoms of the mesh): the matrix that adds up the forces on the nodes of each joint."""
    mesh = joints.framing.mesh
    node, axis = np.divmod(np.arange(2 * len(mesh.points)), 2)
    rows = 2 * joints.of_node[node] + axis
    columns = _FREEDOMS_OF_NODE * node + axis
    return csr_array((np.ones(len(node)), (rows, columns)), (2 * joints.count, mesh.restrained.size))
