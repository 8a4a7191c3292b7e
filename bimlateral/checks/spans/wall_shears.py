"""The vertical shear that crosses each shell of a wall."""

import numpy as np

from bimlateral import solver
from bimlateral.arrays import Floats, Ints
from bimlateral.checks.spans import tolerances as tol
from bimlateral.geometry import norm, unit
from bimlateral.model.mesh import Mesh
from bimlateral.solver.components import UZ, V_MAJOR, V_MINOR, N

_BOTTOM, _START_SIDE = [0, 1], [0, 3]
"""Corners of a shell."""


def shell_shears(mesh: Mesh, solution: solver.Solution) -> Floats:
    """(cases, shells): the upward force on the start side of each shell.

    A beam that is built into a wall at a column passes part of the column's reaction along the wall's foot, by a link,
    to the next node. That force really crosses the wall, so it is added to the shell that the link runs along.
    """
    on_shells = solution.shell_forces()[..., UZ]
    shears: Floats = on_shells[:, :, _START_SIDE].sum(axis=2)
    bypassed, far_corner = _bypassed_shells(mesh)
    far_nodes = mesh.shells.nodes[bypassed, far_corner]
    on_plates = solution.plate_forces()[..., UZ] if len(bypassed) else on_shells
    for shell, corner, node in zip(bypassed, far_corner, far_nodes, strict=True):
        here = norm(mesh.points - mesh.points[node]) < tol.SAME_STATION
        brought = on_shells[:, here[mesh.shells.nodes]].sum(axis=1) + on_plates[:, here[mesh.plates.nodes]].sum(axis=1)
        brought += _lifts_on_segments(mesh, solution, *np.nonzero(here[mesh.segments.nodes]))
        shears[:, shell] += (brought if corner == 1 else -brought) / np.count_nonzero(far_nodes == node)
    return shears


def _bypassed_shells(mesh: Mesh) -> tuple[Ints, Ints]:
    """The shells along whose foot a link runs from a column's head at one corner, and the other corner of each."""
    links, feet = mesh.links, mesh.shells.nodes[:, _BOTTOM]
    shell_on_edge = {frozenset(edge): shell for shell, edge in enumerate(feet.tolist())}
    ends = mesh.points[mesh.segments.nodes, 2]
    rising = ends[:, 1] - ends[:, 0] > norm(mesh.segment_vectors()[:, :2])
    from_a_head = np.isin(links.node, mesh.segments.nodes[rising, 1]) & (links.position > 0) & (links.position < 1)
    found = set()
    for node, edge in zip(links.node[from_a_head], links.ends[from_a_head].tolist(), strict=True):
        shell = shell_on_edge.get(frozenset(edge))
        if shell is not None and not mesh.restrained[edge, UZ].any():
            distances = norm(mesh.points[feet[shell]] - mesh.points[node])
            if distances.min() < tol.IN_WALL_PLANE:
                found.add((shell, int(distances.argmax())))
    shells, corners = np.array(sorted(found), dtype=np.int64).reshape(-1, 2).T
    return shells, corners


def _lifts_on_segments(mesh: Mesh, solution: solver.Solution, segments: Ints, ends: Ints) -> Floats:
    """For each case, the sum of the upward forces on one end, 0 or 1, of each of some segments."""
    if not len(segments):
        return np.zeros(len(solution.masters))
    along = unit(mesh.segment_vectors()[segments])
    width = unit(np.cross(mesh.segments.depth_axis[segments], along))
    depth = np.cross(along, width)
    forces = solution.internal_forces(segments, ends[:, None])[:, :, 0]
    shears = forces[..., V_MAJOR] * depth[:, 2] + forces[..., V_MINOR] * width[:, 2] - forces[..., N] * along[:, 2]
    return np.asarray(shears @ np.where(ends == 0, 1.0, -1.0))
