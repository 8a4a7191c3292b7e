"""Nodal forces summed for each pier and each support."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array

from bimlateral import solver
from bimlateral.arrays import Floats, Ints
from bimlateral.geometry import left_of, unit
from bimlateral.model.framing import Framing
from bimlateral.solver.components import FREEDOMS, RX, RY, RZ, UX, UY, UZ

BASE, TOP = range(2)
"""The two cuts through a pier."""
COMPRESSION, IN_PLANE_SHEAR, IN_PLANE_MOMENT, OUT_OF_PLANE_SHEAR, OUT_OF_PLANE_MOMENT = range(5)
"""The forces on a cut through a pier."""

_BOTTOM_CORNERS, _TOP_CORNERS = [0, 1], [2, 3]


def pier_forces(framing: Framing, solution: solver.Solution) -> Floats:
    """The five forces on the base and the top of each pier, (cases, piers, 2, 5).

    They are the forces of what is above a level cut on what is beneath it, about the pier's middle. In-plane shear is
    positive from `start` to `end`, and its moment has the sign that this shear gives beneath it.
    """
    top = _across_cut(framing, solution, [pier.top_shells for pier in framing.piers], _TOP_CORNERS)
    return np.stack([pier_base_forces(framing, solution), top], axis=2)


def pier_base_forces(framing: Framing, solution: solver.Solution) -> Floats:
    """The forces on the bases of the piers, as in `pier_forces`, (cases, piers, 5)."""
    # The shells above the base receive the opposite of what they put on the structure beneath.
    return -_across_cut(framing, solution, [pier.bottom_shells for pier in framing.piers], _BOTTOM_CORNERS)


def _across_cut(framing: Framing, solution: solver.Solution, rows: Sequence[Ints], corners: list[int]) -> Floats:
    """The sum of the forces on two corners of one row of shells in each pier, in the pier's axes: (cases, piers, 5)."""
    piers, mesh = framing.piers, framing.mesh
    if not piers:
        return np.zeros((len(solution.masters), 0, 5))
    shell = np.concatenate(rows)
    pier = np.repeat(np.arange(len(piers)), [len(row) for row in rows])
    ends = np.array([(each.start, each.end) for each in piers])
    middle = ends.mean(axis=1)[pier, None]
    along = unit(ends[:, 1] - ends[:, 0])[pier, None]
    across = left_of(along)
    lever = ((mesh.points[mesh.shells.nodes[shell][:, corners], :2] - middle) * along).sum(axis=-1)

    nodal = solution.shell_forces(shell)[:, :, corners]
    down, horizontal, moment = -nodal[..., UZ], nodal[..., [UX, UY]], nodal[..., [RX, RY]]
    at_corners = [
        down,
        np.vecdot(horizontal, along),
        np.vecdot(moment, across) + down * lever,
        np.vecdot(horizontal, across),
        -np.vecdot(moment, along),
    ]
    sum_by_pier = csr_array((np.ones(len(pier)), (pier, np.arange(len(pier)))), shape=(len(piers), len(pier)))
    return np.stack([(sum_by_pier @ force.sum(axis=2).T).T for force in at_corners], axis=-1)


def support_reactions(framing: Framing, solution: solver.Solution) -> Floats:
    """The ground's forces and moments on the structure, about each support's position: (cases, supports, 6)."""
    totals = np.zeros((len(solution.masters), len(framing.supports), FREEDOMS))
    for n, support in enumerate(framing.supports):
        reactions = solution.reactions_at(support.nodes)
        totals[:, n] = reactions.sum(axis=1)
        if len(support.nodes) > 1:
            levers = framing.mesh.points[support.nodes] - support.position
            totals[:, n, [RX, RY, RZ]] += np.cross(levers, reactions[..., [UX, UY, UZ]]).sum(axis=1)
    return totals
