"""The forces with which the members at each joint pull on its diaphragm."""

import numpy as np

from bimlateral import solver
from bimlateral.arrays import Bools, Floats, Ints
from bimlateral.checks.diaphragms import tolerances as tol
from bimlateral.checks.steel.layout.joints import ALONG, SegmentJoints
from bimlateral.checks.steel.tolerances import STEEPEST_TIED_BEAM
from bimlateral.geometry import unit
from bimlateral.response import Effects
from bimlateral.solver.components import FREEDOMS, UX, UY, N
from bimlateral.solver.elements import summing
from bimlateral.stiffness.tolerances import LEVEL_SLOPE


def tied_beams(joints: SegmentJoints) -> Bools:
    """For each segment, whether it is a beam with both ends in one diaphragm."""
    mesh = joints.framing.mesh
    at_start, at_end = mesh.diaphragm[mesh.segments.nodes].T
    is_beam = ~joints.is_column & (abs(joints.axes[:, ALONG, 2]) < STEEPEST_TIED_BEAM)
    return np.asarray((at_start >= 0) & (at_start == at_end) & is_beam)


def loading_joints(joints: SegmentJoints, tied: Bools) -> Ints:
    """The joints of a diaphragm at which a column, a brace or another member from outside it arrives.

    Those on a wall are left out, since a wall takes its force along its whole length.
    """
    arrivals = np.unique(joints.of_end[~tied.repeat(2)])
    reached = arrivals[np.isin(arrivals, joints.of_node[joints.framing.mesh.diaphragm >= 0])]
    return np.asarray(reached[~joints.on_wall[reached]])


def pulls_on_diaphragm(joints: SegmentJoints, chosen: Ints, solution: solver.Solution) -> Floats:
    """The force on the diaphragm at each of the `chosen` joints, which are in rising order: (cases, joints, xy).

    A deck that stretches puts force in its level beams. The solver finds that, so it is left out here.
    """
    nodes = np.flatnonzero(np.isin(joints.of_node, chosen))
    on_nodes = -solution.tie_forces(np.add.outer(FREEDOMS * nodes, [UX, UY]).ravel())
    is_level = tied_beams(joints) & (abs(joints.axes[:, ALONG, 2]) < LEVEL_SLOPE)
    ends = np.flatnonzero(is_level.repeat(2) & np.isin(joints.of_end, chosen))
    tension, outward = solution.internal_forces(ends // 2, 1.0)[..., 0, N].T, joints.outward[ends]
    of_nodes = summing(np.searchsorted(chosen, joints.of_node[nodes]), len(chosen))
    of_ends = summing(np.searchsorted(chosen, joints.of_end[ends]), len(chosen))
    pulls = [of_nodes @ on_nodes[:, axis::2].T - of_ends @ (tension * outward[:, axis, None]) for axis in (0, 1)]
    return np.stack(pulls).T


def pulled_beams(joints: SegmentJoints, tied: Bools, effects: Effects) -> Bools:
    """For each segment, whether it is a tied beam along which a joint pulls notably in some load case.

    That finds a column that leans only slightly, or is out of line with the next, or is bent between two floors.
    """
    chosen = loading_joints(joints, tied)
    pulled = np.zeros(len(tied), dtype=bool)
    ends = np.flatnonzero(tied.repeat(2) & np.isin(joints.of_end, chosen))
    if not len(ends):
        return pulled
    place, along = np.searchsorted(chosen, joints.of_end[ends]), unit(joints.outward[ends, :2])
    forces = effects.of(lambda solution: (pulls_on_diaphragm(joints, chosen, solution)[:, place] * along).sum(axis=2))
    pulled[ends[abs(forces).max(axis=0) > tol.PULL_ON_BEAMS] // 2] = True
    return pulled
