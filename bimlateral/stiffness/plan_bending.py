"""How far a deck that was solved without its own stiffness would bend in plan."""

import numpy as np

from bimlateral.arrays import Floats
from bimlateral.stiffness.diaphragm_constraints import PLAN_FREEDOMS, TURN, DiaphragmConstraint, rigid_motion
from bimlateral.stiffness.membranes import Membrane


def bending_in_plan(membrane: Membrane, loads: Floats, points: Floats, on_nodes: Floats) -> Floats:
    """The movement of a deck's nodes out of its rigid shape, as (cases, nodes, ux uy).

    `loads` (cases, masters) are on the membrane. `on_nodes` (cases, nodes, ux uy rz) are the forces that the deck put
    on its nodes, at `points`, in the solution.
    """
    motion = membrane.motion_matrix(points)
    loads = loads - on_nodes.reshape(len(loads), -1) @ motion
    center = np.average(membrane.points, axis=0, weights=membrane.corner_areas)
    mean_motion = DiaphragmConstraint(slice(0, membrane.master_count), center, membrane=membrane).mean_motion
    as_rigid = rigid_motion(membrane.points, center)[:, :TURN].reshape(-1, PLAN_FREEDOMS)
    # What the grid leaves out of balance is taken off as a rigid body's inertia.
    loads -= loads @ as_rigid @ mean_motion
    moved = membrane.floating_under(loads)
    moved -= moved @ mean_motion.T @ as_rigid.T
    return np.asarray(motion @ moved.T).T.reshape(on_nodes.shape)[..., :TURN]
