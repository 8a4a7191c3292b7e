"""Leaves out the braces that meet nothing, and reports the feet and heads that are not properly supported."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from bimlateral.arrays import Bools, Ints
from bimlateral.framing import tolerances as tol
from bimlateral.framing.joints.columns import FOOT, HEAD
from bimlateral.framing.load_path import without
from bimlateral.framing.reporting.closed_gaps import large_gap_findings
from bimlateral.framing.reporting.part_bearings import with_part_bearings_doubted
from bimlateral.framing.reporting.remedies import rule_for
from bimlateral.framing.walls.mesh import BOTTOM_EDGE
from bimlateral.model.framing import Doubt, Framing, Member
from bimlateral.model.mesh import Mesh
from bimlateral.notes import Finding, Severity
from bimlateral.solver.components import UX

_STOPS_SHORT = Doubt("the column stops short of any support", "members.ignore")


def with_loose_ends_settled(framing: Framing, *, feet_in_the_air: Ints, feet_on_a_slope: Ints) -> Framing:
    """The framing without the members that float, and with a finding for each doubtful foot or head.

    The feet are nodes, as `meshing.feet.StandingMesh` lists them.
    """
    mesh, segments = framing.mesh, framing.mesh.segments
    connection_count = np.bincount(mesh.connections().ravel(), minlength=len(mesh.points))
    meets_nothing = (connection_count == 1) & ~mesh.restrained[:, UX]
    is_brace = framing.roles[segments.member] == "brace"
    loose_braces = segments.member[is_brace & meets_nothing[segments.nodes].any(axis=1)]
    feet_on_slabs = np.unique(feet_in_the_air[np.isin(feet_in_the_air, mesh.plates.nodes)])
    unsupported_feet = np.setdiff1d(feet_in_the_air, feet_on_slabs)
    hanging = set(segments.member[np.isin(segments.nodes[:, FOOT], unsupported_feet)].tolist())
    short, idle = _columns_with_free_heads(framing, meets_nothing)

    framing = without(framing, loose_braces.tolist(), "has an end that meets nothing")
    findings = [
        *_column_findings(framing, hanging=hanging, short=short, idle=idle),
        *_foot_findings(framing, feet_on_slabs, feet_on_a_slope),
        *_wall_rule_findings(framing),
        *large_gap_findings(framing),
    ]
    members = list(framing.members)
    for n in hanging:
        members[n] = replace(members[n], doubt=_STOPS_SHORT)
    return with_part_bearings_doubted(replace(framing, members=tuple(members), findings=(*framing.findings, *findings)))


def _columns_with_free_heads(framing: Framing, meets_nothing: Bools) -> tuple[set[int], set[int]]:
    """The columns that stop short of a floor over them, and the other columns that carry nothing.

    `meets_nothing` tells the nodes that only one element touches.
    """
    mesh, segments = framing.mesh, framing.mesh.segments
    is_column = framing.roles[segments.member] == "column"
    column, heads = segments.member[is_column], segments.nodes[is_column, HEAD]
    free = meets_nothing[heads]
    plan, z = mesh.points[heads, :2], mesh.points[heads, 2]

    under_floor = np.zeros(len(heads), dtype=bool)
    for below, level in pairwise(framing.levels):
        in_upper_half = (z > (below.elevation + level.elevation) / 2) & (z < level.elevation - tol.HEAD_OFF_LEVEL)
        near = in_upper_half & free & (mesh.diaphragm[heads] < 0)
        under_floor[near] = shapely.dwithin(level.suspended, shapely.points(plan[near]), tol.HEAD_BESIDE_FLOOR)
    short = set(column[under_floor].tolist())

    elevations = [level.elevation for level in framing.levels]
    between_levels = abs(z[:, None] - elevations).min(axis=1) > tol.HEAD_OFF_LEVEL
    idle = set(np.setdiff1d(column[free & between_levels], column[~free]).tolist())
    return short, idle - short


def _column_findings(
    framing: Framing, *, hanging: Collection[int], short: Collection[int], idle: Collection[int]
) -> list[Finding]:
    """The findings for columns with nothing under the foot, with a head short of its floor, or with no load."""
    cases: list[tuple[Collection[int], Severity, str]] = [
        (hanging, "error", "column(s) stop short: nothing is under the foot, so each hangs from what is above it."),
        (short, "error", "column(s) stop short of the floor over them, and so do not carry it."),
        (idle, "warning", "column(s) reach no floor and carry nothing."),
    ]
    findings = []
    for indices, severity, text in cases:
        findings += _finding("column_stops_short", severity, _analyzed(framing, indices), text, rule="ignore = true")
    return findings


def _foot_findings(framing: Framing, feet_on_slabs: Ints, feet_on_a_slope: Ints) -> list[Finding]:
    """The findings for what stands on a slab alone, and for what stands on higher ground with no rule to say so."""
    on_slabs = _analyzed(framing, _standing_at(framing.mesh, feet_on_slabs))
    text = "member(s) stand on a slab with nothing under them. The slab carries them in bending."
    findings = _finding("stands_on_slab", "warning", on_slabs, text)

    on_a_slope = _analyzed(framing, _standing_at(framing.mesh, feet_on_a_slope))
    unstated = [member for member in on_a_slope if not member.rule.base]
    text = (
        "column(s) or wall(s) start well above the others, with no footing. They are taken to stand on higher ground."
    )
    return findings + _finding("stepped_base", "error", unstated, text, rule='base = "pinned"')


def _wall_rule_findings(framing: Framing) -> list[Finding]:
    """The finding for walls that a rule tries to take out of the lateral system."""
    walls = [member for member in framing.members if member.role == "wall" and member.analyzed and not member.lateral]
    text = "wall(s) are set to lateral = false, but a wall is always part of the lateral system here."
    return _finding("rule_not_applied", "error", walls, text, rule='role = "nonstructural"')


def _finding(kind: str, severity: Severity, members: Sequence[Member], text: str, *, rule: str = "") -> list[Finding]:
    """A finding whose message is the number of members and then `text`, or none if there are no members."""
    if not members:
        return []
    ids = tuple(member.id for member in members)
    return [Finding(kind, severity, f"{len(ids)} {text}", ids, rule_for(members, rule) if rule else "")]


def _analyzed(framing: Framing, indices: Collection[int]) -> list[Member]:
    return [framing.members[n] for n in sorted(indices) if framing.members[n].analyzed]


def _standing_at(mesh: Mesh, feet: Ints) -> set[int]:
    """The bars that end at some nodes, and the walls that stand on them."""
    bars = mesh.segments.member[np.isin(mesh.segments.nodes, feet).any(axis=1)]
    walls = mesh.shells.member[np.isin(mesh.shells.nodes[:, BOTTOM_EDGE], feet).any(axis=1)]
    return {*bars.tolist(), *walls.tolist()}
