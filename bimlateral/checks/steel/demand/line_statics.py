"""The axial force, by statics, along straight lines of beams whose joints a diaphragm ties together.

The solver finds none, because the ties keep each beam's ends the same distance apart and take the force themselves.
So the forces of the ties on the joints of a line are taken off, and put back evenly along the whole line. That gives
the force in a collector, in the beam of a braced bay or a moment frame, and in the top chord of a truss.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bimlateral.arrays import Bools, Floats, Ints
from bimlateral.checks.steel import tolerances as tol
from bimlateral.checks.steel.layout.joints import ALONG, SegmentJoints, SegmentRuns, place_in_runs
from bimlateral.geometry import dot, norm, unit


class _Ties(NamedTuple):
    """The joints whose ties load the lines, one line after another, and in order along each."""

    joint: Ints
    forward: Floats
    """(ties, xy): the direction of its line."""
    place: Floats
    """Its `place_in_runs`."""


@dataclass(frozen=True, eq=False, kw_only=True)
class LineStatics:
    """The tension in the lines of beams that a diagonal or a column loads, for any forces in the ties."""

    segments: Ints
    """Those of the lines."""
    in_frame_bay: Bools
    """For each segment of the mesh: its member is the beam of a braced bay or of a moment frame."""
    ties: _Ties
    line: Ints
    """For each of `segments`, the number of its line."""
    fractions: Floats
    """(`segments`, 2): where its ends lie along its line."""
    slope_cosine: Floats
    """For each of `segments`."""

    def tension(self, on_joints: Floats) -> Floats:
        """(cases, segments, 2): the tension at both ends of each segment, under the (ties, xy, cases) forces of `ties`.

        Cut a line at a fraction t of its length. A tie behind the cut is taken off whole, and the share t of every tie
        is put back behind it. So the tension is the sum of the ties behind, less t times the sum of them all.
        """
        along_line = np.einsum("tx,txc->ct", self.ties.forward, on_joints)
        running_sum = np.pad(along_line.cumsum(axis=1), [(0, 0), (1, 0)])

        def before(line: Ints, fraction: Floats | float) -> Floats:
            """(cases, segments, 1): the sum of the ties before a place, with those of all earlier lines."""
            return running_sum[:, np.searchsorted(self.ties.place, place_in_runs(line, fraction)), None]

        of_earlier_lines = before(self.line, 0.0)
        behind = before(self.line, self.fractions.mean(axis=1)) - of_earlier_lines
        of_all = before(self.line + 1, 0.0) - of_earlier_lines
        # A sloping beam carries the horizontal force over the cosine of its slope.
        return np.asarray((behind - self.fractions * of_all) / self.slope_cosine[:, None])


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

    return LineStatics(
        segments=loaded,
        in_frame_bay=np.isin(segments.member, bay_members),
        ties=_ties_along(joints, lines, loaded),
        line=lines.number[loaded],
        fractions=lines.along[loaded],
        slope_cosine=norm(joints.axes[loaded, ALONG, :2]),
    )


def _ties_along(joints: SegmentJoints, lines: SegmentRuns, loaded: Ints) -> _Ties:
    """The ties on the lines of the `loaded` segments."""
    _, first_of_line, line = np.unique(lines.number[loaded], return_index=True, return_inverse=True)
    fractions, in_plan = lines.along[loaded], joints.axes[loaded, ALONG, :2]
    forward = (unit(in_plan) * np.sign(np.diff(fractions)))[first_of_line][line]

    # Each joint of a line is stood for by the first end of that line at it.
    joint_of_end = joints.of_end.reshape(-1, 2)[loaded].ravel()
    _, ends = np.unique(line.repeat(2) * joints.count + joint_of_end, return_index=True)
    # The tie on a joint of a wall loads the wall, and not the beams.
    ends = ends[~joints.on_wall[joint_of_end[ends]]]
    place = place_in_runs(lines.number[loaded, None], fractions).ravel()
    ends = ends[np.argsort(place[ends])]
    return _Ties(joint_of_end[ends], forward[ends // 2], place[ends])
