"""Assumes moment connections where simple ones, the default, would let the structure fall over."""

from dataclasses import replace

import numpy as np
import shapely

from bimlateral.arrays import Bools, Ints
from bimlateral.criteria import Criteria
from bimlateral.framing import tolerances as tol
from bimlateral.framing.joints.columns import HEAD
from bimlateral.framing.levels.tolerances import HEADROOM
from bimlateral.framing.reporting.remedies import ADD_A_LATERAL_SYSTEM, rule_for
from bimlateral.framing.walls.mesh import BOTTOM_END, BOTTOM_START, TOP_EDGE
from bimlateral.geometry import components, unit
from bimlateral.model.framing import Doubt, Framing
from bimlateral.model.mesh import Mesh
from bimlateral.notes import Assumption, Finding

_SWAY = Doubt("moment connections are assumed, because nothing else resists sway", "members.ends")

_AXIS_NAMES = ("x", "y")


def with_a_lateral_system(framing: Framing, criteria: Criteria) -> Framing:
    """The framing, with moment connections for the floors that have no braces, walls, fixed ends or flat slabs."""
    framing = replace(framing, assumptions=(*framing.assumptions, *_default_connections(framing, criteria)))
    role = framing.roles[framing.mesh.segments.member]
    for axis in (0, 1):
        framing = _resisting_sway_along(framing, axis, is_column=role == "column", is_brace=role == "brace")
    return framing


def _default_connections(framing: Framing, criteria: Criteria) -> list[Assumption]:
    """The assumptions that state the default connections and bases, if the building uses them."""
    segments = framing.mesh.segments
    is_column = framing.roles[segments.member] == "column"
    assumptions = []
    if segments.pin_assumed[~is_column].any():
        reason = "Steel and timber beams and braces have simple connections, and columns are continuous."
        assumptions.append(Assumption("members.ends", "pinned", reason))
    if criteria.analysis.base is None and is_column.any():
        reason = "Steel and timber columns are pinned at the base, and concrete columns are fixed."
        assumptions.append(Assumption("analysis.base", "by material", reason))
    return assumptions


def _resisting_sway_along(framing: Framing, axis: int, *, is_column: Bools, is_brace: Bools) -> Framing:
    """The framing, with beams along one axis fixed to the columns wherever nothing else resists sway along it.

    A single storey whose columns run on to resisted floors gets a warning instead. The masks are over the segments.
    """
    mesh, segments, name = framing.mesh, framing.mesh.segments, _AXIS_NAMES[axis]
    along_axis = abs(unit(mesh.segment_vectors())[:, axis]) > tol.BEAM_ALONG_AXIS
    beams = ~is_column & ~is_brace & along_axis
    beam_ends_at_columns = beams[:, None] & np.isin(segments.nodes, segments.nodes[is_column])
    unresisted = _unresisted_diaphragms(framing, axis, is_column, is_brace, beam_ends_at_columns)
    on_continuous_columns = _held_by_continuous_columns(mesh, is_column, unresisted)
    swaying = unresisted & ~on_continuous_columns

    node_sways = np.isin(mesh.diaphragm, np.flatnonzero(swaying))
    where = f"along {name}"
    if unresisted.all():
        # Beams that no floor holds, such as the ties of a portal, go with the floors round them.
        node_sways |= mesh.diaphragm < 0
    else:
        where += f" below {_level_names(framing, swaying)}"
    hinges = np.isin(mesh.links.node, segments.nodes[beams]) & node_sways[mesh.links.node]
    framing = against_sway(framing, beam_ends_at_columns & node_sways[segments.nodes], hinges, where)

    if not on_continuous_columns.any():
        return framing
    level_names = _level_names(framing, on_continuous_columns)
    message = (
        f"No braces, walls or fixed ends resist sway along {name} below {level_names}. "
        "That storey stands only by the bending of columns that run on through it."
    )
    ids = tuple(framing.diaphragms[n].id for n in np.flatnonzero(on_continuous_columns))
    finding = Finding("unbraced_storey", "warning", message, ids, ADD_A_LATERAL_SYSTEM)
    return replace(framing, findings=(*framing.findings, finding))


def _level_names(framing: Framing, diaphragms: Bools) -> str:
    levels = sorted({framing.diaphragms[n].level for n in np.flatnonzero(diaphragms)})
    return ", ".join(framing.levels[n].name for n in levels)


def _unresisted_diaphragms(
    framing: Framing, axis: int, is_column: Bools, is_brace: Bools, beam_ends_at_columns: Bools
) -> Bools:
    """Which diaphragms stand on columns, and have nothing else to resist sway along an axis."""
    mesh, segments = framing.mesh, framing.mesh.segments
    braces = _braces_along(mesh, axis, is_brace)
    wall_tops = _wall_tops_along(mesh, axis)
    # A beam or column that is linked to a wall hands its floor's load on to it.
    linked_to_walls = mesh.links.node[np.isin(mesh.links.ends, wall_tops).any(axis=1)]
    fixed_beam_ends = segments.nodes[beam_ends_at_columns & (segments.end_stiffness > 0)]
    column_heads = segments.nodes[is_column, HEAD]
    under_flat_slabs = column_heads[np.isin(column_heads, mesh.plates.nodes)]
    resisting = np.concatenate([braces[:, HEAD], wall_tops, linked_to_walls, fixed_beam_ends, under_flat_slabs])

    every = np.arange(len(framing.diaphragms))
    unresisted = np.isin(every, mesh.diaphragm[column_heads]) & ~np.isin(every, mesh.diaphragm[resisting])
    for n in np.flatnonzero(unresisted).tolist():
        unresisted[n] = not _braced_in_passing(framing, n, braces)
    return unresisted


def _braces_along(mesh: Mesh, axis: int, is_brace: Bools) -> Ints:
    """The lower and the upper node (n, 2) of each brace segment that can resist sway along an axis."""
    vectors = mesh.segment_vectors()
    direction = abs(unit(vectors))
    rise, steepness = vectors[:, 2], direction[:, 2]
    least_lean = np.where(steepness > tol.STEEP_BRACE, tol.STEEP_BRACE_ALONG_AXIS, tol.ALONG_AXIS)
    climbs = (steepness > tol.FLATTEST_VERTICAL_BRACE) | (abs(rise) > HEADROOM)
    upward = np.where(rise[:, None] < 0, mesh.segments.nodes[:, ::-1], mesh.segments.nodes)
    return np.asarray(upward[is_brace & (direction[:, axis] > least_lean) & climbs])


def _wall_tops_along(mesh: Mesh, axis: int) -> Ints:
    """The top nodes of the shells that can resist sway along an axis."""
    nodes = mesh.shells.nodes
    direction = unit(mesh.points[nodes[:, BOTTOM_END]] - mesh.points[nodes[:, BOTTOM_START]])
    return np.asarray(nodes[abs(direction[:, axis]) > tol.ALONG_AXIS][:, TOP_EDGE].ravel())


def _braced_in_passing(framing: Framing, diaphragm_index: int, braces: Ints) -> bool:
    """Whether a brace in the storey under a diaphragm ends on a column short of that floor, or runs on past it."""
    mesh, diaphragm = framing.mesh, framing.diaphragms[diaphragm_index]
    floor, floor_below = framing.levels[diaphragm.level].elevation, framing.levels[diaphragm.level - 1].elevation
    low, high = mesh.points[braces, 2].T
    in_storey = (low < floor - tol.BRACE_CLEAR_OF_FLOOR) & (high > floor_below + tol.BRACE_CLEAR_OF_FLOOR)
    ends_off_any_floor = mesh.diaphragm[braces[:, HEAD]] < 0
    passes_floor = high > floor + tol.BRACE_CLEAR_OF_FLOOR
    middles = mesh.points[braces[in_storey & (ends_off_any_floor | passes_floor)], :2].mean(axis=1)
    return bool(shapely.dwithin(diaphragm.outline.convex_hull, shapely.points(middles), tol.BRACE_BESIDE_FLOOR).any())


def _held_by_continuous_columns(mesh: Mesh, is_column: Bools, unresisted: Bools) -> Bools:
    """Those of the unresisted diaphragms whose columns run on to a resisted floor, and to no unresisted one."""
    nodes = mesh.segments.nodes[is_column]
    # Segments that meet between floors, as at a splice, are one length of column. In the graph that finds the lengths,
    # the nodes are numbered after the segments.
    segment, end = np.nonzero(mesh.diaphragm[nodes] < 0)
    joints = np.column_stack([segment, len(nodes) + nodes[segment, end]])
    length_of_segment = components(len(nodes) + len(mesh.points), joints)[: len(nodes)]
    floors_at_ends = np.full((length_of_segment.max(initial=0) + 1, 2), -1)
    np.maximum.at(floors_at_ends, length_of_segment, mesh.diaphragm[nodes])
    floors_at_ends = floors_at_ends[(floors_at_ends >= 0).all(axis=1)]

    floor, next_floor = np.concatenate([floors_at_ends, floors_at_ends[:, ::-1]]).T
    every = np.arange(len(unresisted))
    return unresisted & np.isin(every, floor) & ~np.isin(every, floor[unresisted[next_floor]])


def against_sway(framing: Framing, ends: Bools, links: Bools, where: str, feet: Bools | bool = False) -> Framing:
    """The framing with some default pins fixed, and a finding and an assumption that say so prominently.

    `ends`, `links` and `feet` are as for `fixed`. `where` completes the words "resist sway".
    """
    framing, indices = fixed(framing, ends, links, np.broadcast_to(feet, len(framing.mesh.points)), _SWAY)
    if not indices:
        return framing
    members = [framing.members[n] for n in indices]
    ids = tuple(member.id for member in members)
    assumed = "Fixed feet" if np.any(feet) else "Moment connections"
    message = (
        f"No braces, walls or fixed ends resist sway {where}. {assumed} are assumed for {len(ids)} member(s); "
        "periods, drifts and member forces all depend on that."
    )
    key, line = ("members.base", 'base = "fixed"') if np.any(feet) else ("members.ends", 'ends = "fixed"')
    finding = Finding("no_lateral_system", "warning", message, ids, rule_for(members, line))
    value = f"{assumed.lower()} {where}"
    assumption = Assumption(key, value, "Nothing else resists sway.", doubtful=True, subjects=ids)
    return replace(
        framing,
        findings=(*framing.findings, finding),
        assumptions=(assumption, *framing.assumptions),
        lateral_doubt=_SWAY,
    )


def fixed(framing: Framing, ends: Bools, links: Bools, feet: Bools, doubt: Doubt | None) -> tuple[Framing, list[int]]:
    """The framing with some pins fixed, and the indices of the members that changed, which are given any doubt.

    `ends` (segments, 2), `links` and `feet` (nodes) choose the pins. Only those that are pinned by default are fixed.
    """
    mesh, segments = framing.mesh, framing.mesh.segments
    ends = ends & segments.pin_assumed
    links = links & mesh.links.pin_assumed
    feet = feet & mesh.fixity_assumed
    changed_nodes = feet.copy()
    changed_nodes[mesh.links.node[links]] = True
    changed_members = np.unique(segments.member[(ends | changed_nodes[segments.nodes]).any(axis=1)]).tolist()

    end_stiffness = np.where(ends, np.inf, segments.end_stiffness)
    mesh = replace(
        mesh,
        segments=replace(segments, end_stiffness=end_stiffness, pin_assumed=segments.pin_assumed & ~ends),
        links=replace(mesh.links, rigid=mesh.links.rigid | links, pin_assumed=mesh.links.pin_assumed & ~links),
        restrained=mesh.restrained | feet[:, None],
        fixity_assumed=mesh.fixity_assumed & ~feet,
    )
    members = list(framing.members)
    for n in changed_members:
        members[n] = replace(members[n], doubt=doubt or members[n].doubt)
    return replace(framing, mesh=mesh, members=tuple(members)), changed_members
