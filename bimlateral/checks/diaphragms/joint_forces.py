"""The forces with which the members at each joint pull on its diaphragm."""

import numpy as np

from bimlateral import solver
from bimlateral.arrays import Bools, Floats, Ints, marked, summing
from bimlateral.checks.diaphragms import tolerances as tol
from bimlateral.checks.steel.layout.joints import ALONG, SegmentJoints
from bimlateral.checks.steel.tolerances import STEEPEST_TIED_BEAM
from bimlateral.geometry import unit
from bimlateral.model.mesh import Mesh
from bimlateral.response import Effects
from bimlateral.solver.components import FREEDOMS, RZ, UX, UY, N
from bimlateral.stiffness.diaphragm_constraints import PLAN_FREEDOMS
from bimlateral.stiffness.tolerances import LEVEL_SLOPE


class JointForces:
    """The forces between the joints of a building and its diaphragms. Those of each solution are found once."""

    def __init__(self, joints: SegmentJoints, effects: Effects) -> None:
        self.joints = joints
        self.tied = _tied_beams(joints)
        """For each segment, whether it is a beam with both ends in one diaphragm."""
        self.loading = _loading_joints(joints, self.tied)
        """The joints at which a member from outside a diaphragm arrives, in rising order."""
        mesh, solutions = joints.framing.mesh, [state.solution for state in effects.solved]
        self.nodes = np.flatnonzero((mesh.diaphragm >= 0) & _may_push_in_plan(mesh, effects))
        """The nodes whose ties can have a force."""
        self.on_nodes = {solution: _tie_forces(solution, self.nodes) for solution in solutions}
        """(cases, `nodes`, x y and moment about z): the forces of the ties."""
        self._effects = effects
        self._pulls = {solution: self._pulls_in(solution) for solution in solutions}

    def of_ties(self, solution: solver.Solution, chosen: Ints) -> Floats:
        """(joints, xy, cases): the force of the ties on some joints, added over the nodes of each."""
        of_nodes = summing(self.joints.of_node[self.nodes], self.joints.count)[chosen]
        return np.stack([of_nodes @ self.on_nodes[solution][..., axis].T for axis in (0, 1)], axis=1)

    def pulls(self) -> Floats:
        """(cases, joints, xy): the force on the diaphragm at each of the `loading` joints."""
        return self._effects.of(lambda solution: self._pulls[solution].transpose(2, 0, 1))

    def pulled_beams(self) -> Bools:
        """For each segment, whether it is a tied beam along which a joint pulls notably in some load case.

        That finds a column that leans only slightly, or is out of line with the next, or is bent between two floors.
        """
        ends, place = self._ends_at_loading_joints(self.tied)
        along = unit(self.joints.outward[ends, :2])
        forces = self._effects.of(lambda solution: np.einsum("ex,exc->ce", along, self._pulls[solution][place]))
        return marked(len(self.tied), ends[abs(forces).max(axis=0) > tol.PULL_ON_BEAMS] // 2)

    def _pulls_in(self, solution: solver.Solution) -> Floats:
        """(`loading` joints, xy, cases): the force on the diaphragm.

        A deck that stretches puts force in its level beams. The solver finds that, so it is left out here.
        """
        ends, place = self._ends_at_loading_joints(self.tied & (abs(self.joints.axes[:, ALONG, 2]) < LEVEL_SLOPE))
        beams, beam_of_end = np.unique(ends // 2, return_inverse=True)
        tension = solution.internal_forces(beams, 1.0)[..., 0, N].T[beam_of_end]
        of_ends, outward = summing(place, len(self.loading)), self.joints.outward[ends]
        in_beams = np.stack([of_ends @ (tension * outward[:, axis, None]) for axis in (0, 1)], axis=1)
        return np.asarray(-self.of_ties(solution, self.loading) - in_beams)

    def _ends_at_loading_joints(self, segments: Bools) -> tuple[Ints, Ints]:
        """The ends of the marked segments that are at `loading` joints, and the place of each one's joint in those."""
        ends = np.flatnonzero(segments.repeat(2) & np.isin(self.joints.of_end, self.loading))
        return ends, np.searchsorted(self.loading, self.joints.of_end[ends])


def _may_push_in_plan(mesh: Mesh, effects: Effects) -> Bools:
    """Which nodes can put a force on a floor. Most of a flat slab's have only plates, which resist nothing in plan."""
    may_push = marked(len(mesh.points), mesh.segments.nodes, mesh.shells.nodes, mesh.links.node, mesh.links.ends)
    for loading in (case.loading for case in effects.cases if case.loading):
        may_push[loading.nodes.node[loading.nodes.force[:, :2].any(axis=1)]] = True
        may_push[loading.couples.node] = True
    return may_push


def _tie_forces(solution: solver.Solution, nodes: Ints) -> Floats:
    """(cases, nodes, 3): the forces of the ties in plan."""
    forces = solution.tie_forces(np.add.outer(FREEDOMS * nodes, [UX, UY, RZ]).ravel())
    return forces.reshape(len(forces), len(nodes), PLAN_FREEDOMS)


def _tied_beams(joints: SegmentJoints) -> Bools:
    """For each segment, whether it is a beam with both ends in one diaphragm."""
    mesh = joints.framing.mesh
    at_start, at_end = mesh.diaphragm[mesh.segments.nodes].T
    is_beam = ~joints.is_column & (abs(joints.axes[:, ALONG, 2]) < STEEPEST_TIED_BEAM)
    return np.asarray((at_start >= 0) & (at_start == at_end) & is_beam)


def _loading_joints(joints: SegmentJoints, tied: Bools) -> Ints:
    """The joints of a diaphragm at which a column, a brace or another member from outside it arrives.

    Those on a wall are left out, since a wall takes its force along its whole length.
    """
    arrivals = np.unique(joints.of_end[~tied.repeat(2)])
    reached = arrivals[np.isin(arrivals, joints.of_node[joints.framing.mesh.diaphragm >= 0])]
    return np.asarray(reached[~joints.on_wall[reached]])
