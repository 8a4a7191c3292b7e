"""Restrains the feet that are on the ground, and finds those that stand on nothing."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra

from bimlateral.arrays import Bools, Floats, Ints, take
from bimlateral.framing.bar_table import BarTable
from bimlateral.framing.drawn_group import DrawnGroup
from bimlateral.framing.joints.columns import FOOT, HEAD
from bimlateral.framing.levels.candidates import CandidateLevel
from bimlateral.framing.levels.tolerances import FOUNDATION_UPSTAND, HEADROOM
from bimlateral.framing.member_table import MemberTable
from bimlateral.framing.meshing import tolerances as tol
from bimlateral.framing.meshing.segments import PINNED, MeshedBars
from bimlateral.framing.walls.mesh import BOTTOM_EDGE, TOP_EDGE
from bimlateral.geometry import filled, norm
from bimlateral.model.drawn import Support
from bimlateral.model.framing import Member
from bimlateral.model.mesh import LinkMesh, Mesh
from bimlateral.precision import ROUNDING
from bimlateral.solver.components import RX, RY, RZ, UX, UY, UZ

_TRANSLATIONS = [UX, UY, UZ]


@dataclass(frozen=True, eq=False)
class StandingMesh:
    """A mesh with its supports, and the nodes at its doubtful feet."""

    mesh: Mesh
    feet_in_the_air: Ints
    """The feet of columns and walls with neither ground nor a member beneath them."""
    feet_on_a_slope: Ints
    """The feet, well above the others, that are taken to stand on higher ground. One that is below the ground, and
    within an ordinary difference in the depth of footings, is not among them."""


@dataclass(frozen=True, eq=False)
class _ColumnFoot:
    """The lower end of a column that has no column beneath it."""

    segment: int
    node: int
    member: Member
    support_in_file: Support | None
    """What an analysis model in the file puts there."""


def stand_on_ground(
    meshed: MeshedBars,
    *,
    drawn: DrawnGroup,
    bars: BarTable,
    table: MemberTable,
    wall_feet: Ints,
    levels: Sequence[CandidateLevel],
) -> StandingMesh:
    """The mesh with every foot on the ground restrained. `wall_feet` are the nodes with no wall beneath them."""
    mesh, segments = meshed.mesh, meshed.mesh.segments
    is_column = bars.is_column[meshed.bar_of_segment]
    column_heads = segments.nodes[is_column, HEAD]
    lowest_segments = np.flatnonzero(is_column & ~np.isin(segments.nodes[:, FOOT], column_heads))
    column_feet = segments.nodes[lowest_segments, FOOT]
    use_count = np.bincount(np.concatenate([segments.nodes.ravel(), mesh.links.node]), minlength=len(mesh.points))

    # Beams and braces may also rest on the ground, at a free end or anywhere near the base.
    foundation_top = levels[0].surface + FOUNDATION_UPSTAND
    other_ends = np.setdiff1d(segments.nodes[~is_column], column_heads)
    other_ends = other_ends[(use_count[other_ends] == 1) | (mesh.points[other_ends, 2] < foundation_top)]
    feet = np.unique(np.concatenate([column_feet, wall_feet, other_ends]))

    carried = _carried_by_members(mesh, column_feet)
    on_member_above_base = carried[feet] & (mesh.points[feet, 2] > foundation_top)
    grounded = _near_the_ground(drawn, levels, mesh.points[feet]) & ~on_member_above_base
    of_column_or_wall = np.isin(feet, np.concatenate([column_feet, wall_feet]))
    unsupported = feet[of_column_or_wall & ~grounded & ~carried[feet] & (use_count[feet] <= 1)]
    shallower = _on_shallower_footings(mesh, levels, unsupported, ground=drawn.zero)
    on_a_slope = _on_rising_ground(mesh, levels, np.setdiff1d(unsupported, shallower), column_feet)

    mesh = _restrained_at(mesh, np.concatenate([feet[grounded], shallower, on_a_slope]), wall_feet)
    columns = [
        _ColumnFoot(
            segment=segment,
            node=node,
            member=table.members[segments.member[segment]],
            support_in_file=bars.records[meshed.bar_of_segment[segment]].supports[FOOT],
        )
        for segment, node in zip(lowest_segments.tolist(), column_feet.tolist(), strict=True)
    ]
    mesh = _with_column_bases(mesh, columns, default_base=drawn.criteria.analysis.base, carried=carried)
    mesh = _without_links_between_supports(_with_free_heads_pinned(mesh, is_column, table))
    in_the_air = _not_bridged(mesh, unsupported[~mesh.restrained[unsupported, UX]])
    return StandingMesh(mesh, feet_in_the_air=in_the_air, feet_on_a_slope=on_a_slope)


def _share_of_ends(links: LinkMesh) -> Floats:
    """The shares (links, 2) in which each link follows the two ends of its edge."""
    return np.column_stack([1 - links.position, links.position])


def _carried_by_members(mesh: Mesh, column_feet: Ints) -> Bools:
    """Which nodes are of a wall that stands on a beam or a column, or of anything that stands on a wall."""
    links = mesh.links
    carried = np.zeros(len(mesh.points), dtype=bool)
    from_bar_beneath = np.isin(links.node, mesh.segments.nodes) & ~np.isin(links.node, column_feet)
    carried[links.ends[from_bar_beneath[:, None] & (_share_of_ends(links) > tol.CARRIED_SHARE)]] = True
    to_wall_top = np.isin(links.ends, mesh.shells.nodes[:, TOP_EDGE]).all(axis=1)
    carried[links.node[to_wall_top]] = True
    return carried


def _near_the_ground(drawn: DrawnGroup, levels: Sequence[CandidateLevel], points: Floats) -> Bools:
    """Which points are at the base, on a footing, or at a floor that lies on the ground."""
    base = levels[0]
    # Each is an outline in plan, with the lowest and the highest elevation at which a foot stands on it.
    grounds = [
        (footing.outline, footing.top - tol.FOOT_INTO_FOOTING, footing.top + tol.FOOT_ABOVE_FOOTING)
        for footing in drawn.footings
    ]
    grounds += [(deck.outline, deck.top - HEADROOM, deck.top + tol.FOOT_ABOVE_GROUND) for deck in base.decks]
    grounds += [
        (level.ground, level.elevation - HEADROOM - tol.FOOT_INTO_FOOTING, level.surface + tol.FOOT_ABOVE_GROUND)
        for level in levels[1:]
    ]
    z, places = points[:, 2], shapely.points(points[:, :2])
    grounded = z < base.elevation + tol.FOOT_ABOVE_GROUND
    for outline, low, high in grounds:
        near = np.flatnonzero(~grounded & (z > low) & (z < high))
        if len(near) and not outline.is_empty:
            grounded[near] = shapely.dwithin(outline, places[near], tol.FOOT_BESIDE_GROUND)
    return np.asarray(grounded)


def _on_shallower_footings(mesh: Mesh, levels: Sequence[CandidateLevel], unsupported: Ints, *, ground: float) -> Ints:
    """Those of some unsupported feet that are in the ground, a little above the base, with no floor beneath them."""
    feet, base = _not_bridged(mesh, unsupported), levels[0]
    highest = min(ground + tol.FOOT_AT_GROUND, base.elevation + tol.FOOTING_DEPTHS_DIFFER)
    over_floor = shapely.dwithin(filled(base.outline), shapely.points(mesh.points[feet, :2]), tol.FOOT_OVER_SLAB)
    return np.asarray(feet[(mesh.points[feet, 2] < highest) & ~over_floor])


def _on_rising_ground(mesh: Mesh, levels: Sequence[CandidateLevel], unsupported: Ints, column_feet: Ints) -> Ints:
    """Those of some unsupported feet that are in the lowest storey, with no floor at or beneath them."""
    feet = _not_bridged(mesh, unsupported)
    base = levels[0]
    first_floor = levels[1].elevation if len(levels) > 1 else np.inf
    low_enough = mesh.points[feet, 2] < min(first_floor - HEADROOM, base.elevation + tol.GROUND_RISE)
    over_floor = shapely.dwithin(filled(base.outline), shapely.points(mesh.points[feet, :2]), tol.FOOT_OVER_SLAB)
    feet = feet[low_enough & ~over_floor]
    # Ground that rises lifts a row of feet. One column alone has stopped short.
    if len(feet) == 1 and len(np.unique(column_feet)) >= tol.COLUMNS_TO_SHOW_GROUND:
        return np.asarray(feet[~np.isin(feet, column_feet)])
    return np.asarray(feet)


def _not_bridged(mesh: Mesh, unsupported: Ints) -> Ints:
    """Those of some unsupported feet that no wall bridges to, as it does over a door or a window beneath."""
    edges = mesh.shells.nodes[:, BOTTOM_EDGE]
    edges = edges[np.isin(edges, unsupported).any(axis=1)]
    supported = np.setdiff1d(edges, unsupported)
    if not len(supported):
        return unsupported
    lengths = norm(mesh.points[edges[:, 1]] - mesh.points[edges[:, 0]])
    # Before SciPy 1.15, `dijkstra` takes only 32-bit indices.
    along_walls = coo_array((lengths, tuple(edges.T.astype(np.int32))), shape=(len(mesh.points), len(mesh.points)))
    distance = dijkstra(along_walls, directed=False, indices=supported, limit=tol.WALL_BRIDGES, min_only=True)
    return np.asarray(unsupported[np.isinf(distance[unsupported])])


def _restrained_at(mesh: Mesh, feet: Ints, wall_feet: Ints) -> Mesh:
    """The mesh with some feet pinned to the ground, or fixed to it if they are the feet of walls."""
    restrained = mesh.restrained.copy()
    restrained[feet[:, None], _TRANSLATIONS] = True
    restrained[np.intersect1d(feet, wall_feet)] = True
    return replace(mesh, restrained=restrained)


def _with_column_bases(
    mesh: Mesh, columns: Sequence[_ColumnFoot], *, default_base: Support | None, carried: Bools
) -> Mesh:
    """The mesh with each column foot pinned or fixed, on the ground or on whatever member it stands on.

    `default_base` is that of `[analysis]`, and `carried` tells the nodes that stand on a wall.
    """
    restrained, fixity_assumed = mesh.restrained.copy(), mesh.fixity_assumed.copy()
    stiffness, pin_assumed = mesh.segments.end_stiffness.copy(), mesh.segments.pin_assumed.copy()
    for column in columns:
        member, node = column.member, column.node
        stated = member.rule.base or column.support_in_file or (default_base if member.lateral else "pinned")
        fixed = stated == "fixed" if stated else member.grade.kind in ("concrete", "masonry")
        if column.support_in_file is not None:
            restrained[node, _TRANSLATIONS] = True
        if restrained[node, UX]:
            # Even a pinned base stops the column from twisting.
            restrained[node, [RX, RY]] = fixed
            restrained[node, RZ] = True
            fixity_assumed[node] = not fixed and not stated
        elif _is_simply_connected(member) and not (fixed and carried[node]):
            stiffness[column.segment, FOOT] = PINNED
            pin_assumed[column.segment, FOOT] = member.lateral
    segments = replace(mesh.segments, end_stiffness=stiffness, pin_assumed=pin_assumed)
    return replace(mesh, restrained=restrained, fixity_assumed=fixity_assumed, segments=segments)


def _is_simply_connected(column: Member) -> bool:
    return column.grade.kind != "concrete" and not column.ends_given


def _with_free_heads_pinned(mesh: Mesh, is_column: Bools, table: MemberTable) -> Mesh:
    """The mesh with a pin at the head of each steel or timber post, so that it takes no moment from a wall or slab."""
    segments = mesh.segments
    heads = segments.nodes[:, HEAD]
    meets_no_bar = np.bincount(segments.nodes.ravel(), minlength=len(mesh.points))[heads] == 1
    stiffness, pin_assumed = segments.end_stiffness.copy(), segments.pin_assumed.copy()
    for segment in np.flatnonzero(is_column & meets_no_bar & ~np.isin(heads, mesh.links.ends)).tolist():
        member = table.members[segments.member[segment]]
        if _is_simply_connected(member):
            stiffness[segment, HEAD] = PINNED
            pin_assumed[segment, HEAD] = member.lateral
    return replace(mesh, segments=replace(segments, end_stiffness=stiffness, pin_assumed=pin_assumed))


def _without_links_between_supports(mesh: Mesh) -> Mesh:
    """The mesh without the links that join two supports, which would pry on each other."""
    links, is_support = mesh.links, mesh.restrained[:, UX]
    follows_support = (is_support[links.ends] & (_share_of_ends(links) > ROUNDING)).any(axis=1)
    return replace(mesh, links=take(links, ~(is_support[links.node] & follows_support)))
