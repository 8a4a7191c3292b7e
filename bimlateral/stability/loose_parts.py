"""Finds the members that are held, but so slightly that they are as good as a local mechanism, and repairs them.

Such a part hangs by the twisting of an open section, or by a joint that is a little out of line. It shows in the
solved displacements: it topples or sags far under its own weight, and hardly at all once its joints carry moment. A
member that is only slender gains much less from that, and is left to the checks.
"""

import logging
from dataclasses import dataclass

import numpy as np

from bimlateral import solver
from bimlateral.arrays import Bools, Floats, Ints
from bimlateral.criteria import Criteria
from bimlateral.geometry import components, norm
from bimlateral.model.loading import Loading
from bimlateral.solver.components import TRANSLATIONS, UX, UY, UZ
from bimlateral.stability import tolerances as tol
from bimlateral.stability.repairs import Repair, assume_continuity
from bimlateral.stiffness.system import System, system_of

logger = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False)
class Tightened:
    """The structure with its loose parts repaired."""

    repair: Repair
    system: System
    stiffness: solver.Stiffness


def with_loose_parts_held(system: System, stiffness: solver.Stiffness, criteria: Criteria) -> Tightened | None:
    """The structure with moment connections at each loose part that they cure; None if there is no such part."""
    if not len(system.structure.segments.nodes):
        return None
    before = _trial_movements(system, stiffness)
    part = _loose_parts(system, before)
    # The parts that prove to be only slender are given back their pins.
    while (part >= 0).any() and (repair := assume_continuity(system.framing, part >= 0)):
        repaired = system_of(repair.framing, criteria)
        tightened = Tightened(repair, repaired, solver.factorize(repaired.structure))
        after = _trial_movements(repaired, tightened.stiffness)
        uncured = [n for n in np.unique(part[part >= 0]) if not _is_cured(before, after, part == n)]
        if not uncured:
            logger.info("%s: %d part(s) were nearly a mechanism", system.framing.name, len(np.unique(part[part >= 0])))
            return tightened
        part[np.isin(part, uncured)] = -1
    return None


def _is_cured(before: Floats, after: Floats, nodes: Bools) -> bool:
    """Whether some nodes move far less than they did, in the trial case that moved them the most."""
    was, now = norm(before[:, nodes]).max(axis=1), norm(after[:, nodes]).max(axis=1)
    return bool(was.max() > tol.CURED_BY_CONTINUITY * now[was.argmax()])


def _trial_movements(system: System, stiffness: solver.Stiffness) -> Floats:
    """The movements (3 cases, nodes, xyz) under part of the bars' weight along x and y, and all of it with a floor."""
    framing, mesh = system.framing, system.framing.mesh
    segments, half_length = mesh.segments, mesh.segment_lengths() / 2
    unit_weight = np.array([member.grade.unit_weight for member in framing.members])[segments.member]
    per_length = unit_weight * np.array([section.area for section in framing.sections])[segments.section]
    weight, floor = (
        np.bincount(segments.nodes.ravel(), np.repeat(load * half_length, 2), len(mesh.points))
        for load in (per_length, np.where(segments.level > 0, tol.TRIAL_BEAM_LOAD, 0.0))
    )
    loads = system.loads([Loading()] * 3)
    loads.nodal[UX, :, UX] = loads.nodal[UY, :, UY] = np.where(mesh.diaphragm < 0, tol.TRIAL_SWAY * weight, 0.0)
    loads.nodal[UZ, :, UZ] = -(weight + floor)
    # Only the nodes of bars and links can be loose. The others are left at zero.
    nodes = np.unique(np.concatenate([segments.nodes.ravel(), mesh.links.node, mesh.links.ends.ravel()]))
    moved = np.zeros_like(loads.nodal[..., TRANSLATIONS])
    moved[:, nodes] = stiffness.solve(loads).displacements_at(nodes, TRANSLATIONS)
    return moved


def _loose_parts(system: System, moved: Floats) -> Ints:
    """For each node, a number for the loose part that it is in, or -1.

    A part is some joined nodes that move, of which one sinks far and tilts a segment much, or lets a column topple.
    """
    mesh = system.framing.mesh
    nodes, links = mesh.segments.nodes, mesh.links
    distance = norm(moved)
    tilts = norm(moved[:, nodes[:, 1]] - moved[:, nodes[:, 0]]) > tol.LOOSE_TILT * mesh.segment_lengths()
    topples = tilts[:UZ].any(axis=0) & (system.framing.roles == "column")[mesh.segments.member]
    far = topples[:, None] | (tilts[UZ, :, None] & (distance[UZ, nodes] > tol.LOOSE_MOVEMENT))
    if not far.any():
        return np.full(len(mesh.points), -1)
    # What only sways with a floor is no part of it.
    distance[:UZ, mesh.diaphragm >= 0] = 0.0
    moves = distance.max(axis=0) > tol.MOVES_WITH_LOOSE_PART * tol.LOOSE_MOVEMENT
    joined = np.concatenate([nodes, np.column_stack([links.node, links.ends[:, 0]])])
    part = components(len(mesh.points), joined[moves[joined].all(axis=1)])
    return np.where(moves & np.isin(part, part[nodes[far]]), part, -1)
