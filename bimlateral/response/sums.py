"""Nodal forces summed for each pier and each support."""

import numpy as np
from scipy.sparse import csr_array

from bimlateral import solver
from bimlateral.arrays import Floats
from bimlateral.geometry import unit
from bimlateral.model.framing import Framing


def pier_forces(framing: Framing, solution: solver.Solution) -> Floats:
    """(cases, piers, base and top, 5): compression, in-plane shear and moment, out-of-plane shear and moment.

    They are the forces of what is above a level cut on what is beneath it, about the pier's middle. In-plane shear is
    positive from `start` to `end`, and its moment has the sign that this shear gives beneath it.
    """
    piers, mesh = framing.piers, framing.mesh
    if not piers:
        return np.zeros((len(solution.masters), 0, 2, 5))
    forces = solution.shell_forces()
    ends = np.array([(pier.start, pier.end) for pier in piers])
    middle, along = ends.mean(axis=1), unit(ends[:, 1] - ends[:, 0])
    result = []
    for rows, corners, sign in (
        ([p.bottom_shells for p in piers], [0, 1], -1),
        ([p.top_shells for p in piers], [2, 3], 1),
    ):
        shell, owner = np.concatenate(rows), np.repeat(np.arange(len(piers)), [len(own) for own in rows])
        on_edge = sign * forces[:, shell][:, :, corners]
        t = along[owner, None]
        n = t[..., ::-1] * [-1.0, 1.0]
        arm = ((mesh.points[mesh.shells.nodes[shell][:, corners], :2] - middle[owner, None]) * t).sum(axis=-1)
        down, level, turning = -on_edge[..., 2], on_edge[..., :2], on_edge[..., 3:5]
        parts = [
            down,
            np.vecdot(level, t),
            np.vecdot(turning, n) + down * arm,
            np.vecdot(level, n),
            -np.vecdot(turning, t),
        ]
        adder = csr_array((np.ones(len(owner)), (owner, np.arange(len(owner)))), shape=(len(piers), len(owner)))
        result.append(np.stack([(adder @ part.sum(axis=2).T).T for part in parts], axis=-1))
    return np.stack(result, axis=2)


def support_reactions(framing: Framing, solution: solver.Solution) -> Floats:
    """(cases, supports, 6): the ground's forces and moments on the structure, about each support's position."""
    totals = np.zeros((len(solution.masters), len(framing.supports), 6))
    for n, support in enumerate(framing.supports):
        reactions = solution.reactions_at(support.nodes)
        totals[:, n] = reactions.sum(axis=1)
        if len(support.nodes) > 1:
            totals[:, n, 3:] += np.cross(framing.mesh.points[support.nodes] - support.position, reactions[..., :3]).sum(
                axis=1
            )
    return totals
