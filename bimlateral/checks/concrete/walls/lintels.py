"""The wall over each opening, as a lintel or coupling beam.

A stack is a shell at the head of an opening with the shells straight above it. A lintel is a row of stacks.
"""

from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from bimlateral import solver
from bimlateral.arrays import Floats, Ints, rows_by_group, take
from bimlateral.checks.concrete import alternatives as alt
from bimlateral.checks.concrete import tolerances as tol
from bimlateral.checks.concrete.alternatives import MissingKey
from bimlateral.checks.concrete.interaction import WALL_STEEL, Interaction, rates_of
from bimlateral.checks.concrete.job import ConcreteJob
from bimlateral.checks.concrete.ratings import SIZE_DECIMALS, Rate
from bimlateral.checks.concrete.subjects import ConcreteSubject
from bimlateral.checks.concrete.walls.in_plane import InPlaneWall
from bimlateral.codes.aci318.limits import LEAST_HORIZONTAL_STEEL, TRIMMER_BARS
from bimlateral.geometry import components, unit
from bimlateral.model.mesh import Mesh
from bimlateral.progress import counted
from bimlateral.solver.components import RX, RY, RZ, UX, UY, UZ

_BOTTOM_START, _BOTTOM_END, _TOP_END, _TOP_START = range(4)
"""The corners of a shell."""
_BOTTOM, _TOP = [_BOTTOM_START, _BOTTOM_END], [_TOP_END, _TOP_START]
_COMPRESSION, _SHEAR, _MOMENT = range(3)
"""The forces on a vertical cut through a lintel."""


@dataclass(frozen=True, eq=False, kw_only=True)
class _ShellStacks:
    """Parallel arrays with a row for each stack."""

    member: Ints
    soffit: Ints
    """(n, 2): the nodes of its bottom edge."""
    bottom: Floats
    top: Floats
    thickness: Floats


class _Lintel(NamedTuple):
    """What the checks of one lintel rate."""

    subject: ConcreteSubject
    location: str
    interaction: Interaction
    rate_shear: Rate


def check_lintels(job: ConcreteJob) -> None:
    """Log the checks of bending and shear of every lintel in a concrete wall."""
    mesh = job.framing.mesh
    shells_by_stack = _find_stacks(mesh, job.of_role("wall"))
    if not shells_by_stack:
        return
    lowest = np.array([shells[0] for shells in shells_by_stack])
    highest = np.array([shells[-1] for shells in shells_by_stack])
    stacks = _ShellStacks(
        member=mesh.shells.member[lowest],
        soffit=mesh.shells.nodes[lowest][:, _BOTTOM],
        bottom=mesh.points[mesh.shells.nodes[lowest, _BOTTOM_START], 2],
        top=mesh.points[mesh.shells.nodes[highest, _TOP_START], 2],
        thickness=mesh.shells.thickness[lowest],
    )
    forces = _stack_forces(job, stacks, shells_by_stack)
    lintel = components(len(mesh.points), stacks.soffit)[stacks.soffit[:, 0]]
    lintels = [
        _lintel(job, take(stacks, rows), forces[:, rows]) for rows in counted(rows_by_group(lintel).values(), "lintels")
    ]
    rates = rates_of([each.interaction for each in lintels], [each.subject.mix for each in lintels])
    for (subject, location, _, rate_shear), rate in zip(lintels, rates, strict=True):
        job.log.judge(subject, "flexure", rate, location=location, unsettled=MissingKey("bars"))
        job.log.judge(subject, "shear", rate_shear, location=location, unsettled=MissingKey("stirrups"))


def _find_stacks(mesh: Mesh, walls: list[int]) -> list[list[int]]:
    """The shells of each stack in these walls, from the head of an opening up to the next opening or pier."""
    shells = mesh.shells
    outside_piers = np.flatnonzero((shells.pier < 0) & np.isin(shells.member, walls))
    if not len(outside_piers):
        return []
    # An edge is numbered by its two nodes.
    bottom_edges, top_edges = (shells.nodes[:, ends] @ [len(mesh.points), 1] for ends in (_BOTTOM, _TOP[::-1]))
    shell_on_edge = dict(zip(bottom_edges[outside_piers].tolist(), outside_piers.tolist(), strict=True))
    has_shell_beneath = np.isin(bottom_edges, top_edges)

    is_supported = mesh.restrained[:, UZ].copy()
    is_supported[mesh.links.node] = True
    is_supported[shells.nodes[:, _TOP]] = True
    # Both ends of a soffit one shell wide are supported too, by piers, so a sill must also stand at a floor.
    at_a_floor = (mesh.diaphragm >= 0) | mesh.restrained[:, UZ]
    is_sill = is_supported[shells.nodes[:, _BOTTOM]].all(axis=1) & at_a_floor[shells.nodes[:, _BOTTOM_START]]

    stacks = []
    for shell in shell_on_edge.values():
        if has_shell_beneath[shell] or is_sill[shell]:
            continue
        stack = [shell]
        while top_edges[stack[-1]] in shell_on_edge:
            stack.append(shell_on_edge[top_edges[stack[-1]]])
        stacks.append(stack)
    return stacks


def _stack_forces(job: ConcreteJob, stacks: _ShellStacks, shells_by_stack: list[list[int]]) -> Floats:
    """The compression, shear and moment on both sides of each stack, (cases, stacks, 2, 3).

    A rigid floor acts as a flange. The couple between it and the lintel is given to the lintel as a moment, by taking
    moments about the floor and dropping the axial force.
    """
    mesh, count = job.framing.mesh, len(shells_by_stack)
    shells = np.concatenate(shells_by_stack)
    stack_of_shell = np.repeat(np.arange(count), [len(stack) for stack in shells_by_stack])
    top_nodes = mesh.shells.nodes[shells][:, _TOP]
    floor_at_shell = np.where(mesh.diaphragm[top_nodes] >= 0, mesh.points[top_nodes, 2], -np.inf).max(axis=1)
    floor = np.full(count, -np.inf)
    np.maximum.at(floor, stack_of_shell, floor_at_shell)
    has_floor = np.isfinite(floor)
    moment_center = np.where(has_floor, floor, (stacks.bottom + stacks.top) / 2)

    forces = job.effects.of(partial(_forces_on_sides, mesh, shells, stack_of_shell, moment_center))
    forces[:, has_floor, :, _COMPRESSION] = 0.0
    # A lintel carries too little floor for its live load to be reduced.
    unreduced = np.ones(count)
    scales = job.effects.scales(unreduced, unreduced, job.response.overstrength[stacks.member])
    return np.asarray(forces * scales[..., None, None])


def _forces_on_sides(
    mesh: Mesh, shells: Ints, stack_of_shell: Ints, moment_center: Floats, solution: solver.Solution
) -> Floats:
    """The forces of `_stack_forces` in one solution, with each stack's moment about the elevation `moment_center`."""
    nodal, corners = solution.shell_forces(shells), mesh.points[mesh.shells.nodes[shells]]
    along = unit(corners[:, _BOTTOM_END] - corners[:, _BOTTOM_START])[:, None]
    normal = np.cross([0.0, 0.0, 1.0], along)
    push = np.vecdot(nodal[..., [UX, UY, UZ]], along)
    lever = corners[..., 2] - moment_center[stack_of_shell, None]
    moment = np.vecdot(nodal[..., [RX, RY, RZ]], normal) + push * lever
    at_corners = np.stack([push, nodal[..., UZ], moment], axis=-1)
    at_start = at_corners[:, :, _BOTTOM_START] + at_corners[:, :, _TOP_START]
    at_end = -at_corners[:, :, _BOTTOM_END] - at_corners[:, :, _TOP_END]
    first_shells = np.flatnonzero(np.diff(stack_of_shell, prepend=-1))
    return np.add.reduceat(np.stack([at_start, at_end], axis=2), first_shells, axis=1)


def _lintel(job: ConcreteJob, stacks: _ShellStacks, forces: Floats) -> _Lintel:
    """The lintel that these stacks make, at its least depth."""
    depths = stacks.top - stacks.bottom
    shallowest = int(depths.argmin())
    subject = _subject_of(job, int(stacks.member[shallowest]), float(stacks.bottom[shallowest]))
    if np.ptp(depths) > tol.SAME_LINTEL_DEPTH:
        subject = subject.allowing_for(alt.VARYING_LINTEL)
    soffit = job.framing.mesh.points[stacks.soffit]
    span = float(np.linalg.norm(soffit[:, 1] - soffit[:, 0], axis=1).sum())
    depth, t = round(float(depths[shallowest]), SIZE_DECIMALS), float(stacks.thickness.min())
    combined = job.strength.apply(forces).reshape(len(job.strength.names), -1, 3).round()
    lintel = InPlaneWall(
        log=job.log,
        is_lintel=True,
        length=depth,
        thickness=t,
        height=max(span, tol.LINTEL_ASPECT * depth),
        compressions=combined[..., _COMPRESSION],
        shears=combined[..., _SHEAR],
        moments=combined[..., _MOMENT],
        combinations=job.strength.names,
    )
    location = f"lintel at {job.place_in_plan(soffit.mean(axis=(0, 1)))}"

    # The wall's horizontal bars run through the lintel, with at least the bars that trim an opening.
    steel = subject.steel
    horizontal = steel.horizontal or LEAST_HORIZONTAL_STEEL * t
    wall_bars = horizontal * depth
    # However shallow the lintel, one step of steel is left above the least.
    least_ratio = min((wall_bars + TRIMMER_BARS) / (depth * t), WALL_STEEL[-2])
    steel_steps = (least_ratio, *(step for step in WALL_STEEL if step > least_ratio))
    interaction = lintel.interaction(steel.bars + wall_bars if steel.bars else None, steel_steps)
    # Stirrups further apart than its depth need not cross a crack.
    stirrups = None if steel.stirrup_spacing and steel.stirrup_spacing > depth else steel.stirrups
    return _Lintel(subject, location, interaction, partial(lintel.rate_shear, given=stirrups or steel.vertical))


def _subject_of(job: ConcreteJob, wall: int, soffit_elevation: float) -> ConcreteSubject:
    """The subject of a lintel: its wall, at the first level above its soffit."""
    levels = job.framing.levels
    above = int(np.searchsorted([level.elevation for level in levels], soffit_elevation))
    return replace(job.subjects[wall], level=levels[min(above, len(levels) - 1)].id)
