"""Divides each level into separate diaphragms, and says which nodes each holds in plan."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from bimlateral.arrays import Ints, rows_by_group
from bimlateral.criteria.tables.areas import AreaRule
from bimlateral.framing import tolerances as tol
from bimlateral.framing.drawn_group import DrawnGroup, Shapes
from bimlateral.framing.levels.candidates import CandidateLevel
from bimlateral.framing.levels.deck_action import action_as_drawn, is_concrete_deck
from bimlateral.framing.levels.decks import Deck
from bimlateral.framing.levels.tolerances import BAR_ABOVE_ROOF, MOVEMENT_JOINT
from bimlateral.framing.member_table import MemberTable
from bimlateral.geometry import closed, components, distances_to, polygons, solid
from bimlateral.model.framing import Area, DiaphragmAction
from bimlateral.model.mesh import Mesh
from bimlateral.precision import ROUNDING
from bimlateral.sections.section import Section
from bimlateral.solver.components import UX

_OUTLINE_MARGIN = 0.005
"""The margin, in metres, with which a diaphragm is cut from its level, so that rounding takes nothing off it."""

_LEAST_OVERLAP = 1e-4
"""A deck that overlaps a diaphragm by less, in m², only touches it."""


@dataclass(frozen=True, eq=False)
class CandidateDiaphragm:
    """One connected piece of a level while the structure is being joined, before it has a name."""

    level: int
    outline: Area
    decks: tuple[Deck, ...]
    action: DiaphragmAction
    two_way: bool
    """It is cast concrete that is not on steel or timber framing."""
    rule: AreaRule
    """What the `[[areas]]` rules that select its slabs or its storey state."""

    @property
    def main_deck(self) -> Deck:
        """The largest of its decks."""
        return max(self.decks, key=lambda deck: deck.outline.area)


def find_diaphragms(
    drawn: DrawnGroup, levels: Sequence[CandidateLevel], mesh: Mesh, table: MemberTable, sections: Sequence[Section]
) -> list[CandidateDiaphragm]:
    """The diaphragms of each suspended level, upward, and the largest of each level first."""
    is_concrete = np.array([member.grade.kind == "concrete" for member in table.members], dtype=bool)
    beams_by_level = rows_by_group(mesh.segments.level)
    lengths = mesh.segment_lengths()
    diaphragms = []
    for n, level in enumerate(levels[1:], 1):
        beams = beams_by_level.get(n, np.zeros(0, dtype=np.int64))
        steel_or_timber = beams[~is_concrete[mesh.segments.member[beams]]]
        x, y, _ = mesh.points[mesh.segments.nodes[steel_or_timber]].mean(axis=1).T
        for outline in _separate_outlines(level.suspended, mesh, beams, n, sections):
            decks = tuple(deck for deck in level.decks if deck.outline.intersection(outline).area > _LEAST_OVERLAP)
            if not decks:
                continue
            concrete = is_concrete_deck(decks, outline)
            under_floor = shapely.intersects_xy(outline.buffer(tol.BEAM_BESIDE_DIAPHRAGM), x, y)
            unframed = lengths[steel_or_timber][under_floor].sum() < tol.FRAMING_DENSITY * outline.area
            rule = _stated(drawn, level, decks)
            action = rule.diaphragm or action_as_drawn(decks, outline, rule)
            two_way = bool(concrete and unframed)
            diaphragms.append(CandidateDiaphragm(n, outline, decks, action, two_way=two_way, rule=rule))
    return diaphragms


def _separate_outlines(floor: Area, mesh: Mesh, beams: Ints, level: int, sections: Sequence[Section]) -> list[Area]:
    """The pieces of a floor that neither touch nor share one of its `beams` or walls, the largest first."""
    parts = np.array(polygons(closed(floor, MOVEMENT_JOINT)), dtype=object)
    if len(parts) < 2:
        return [floor]
    groups = rows_by_group(_sharing_supports(parts, mesh, beams, level, sections)).values()
    if len(groups) == 1:
        return [floor]
    extents = [shapely.union_all(parts[rows]).buffer(_OUTLINE_MARGIN, join_style="mitre") for rows in groups]
    return sorted((solid(floor.intersection(extent)) for extent in extents), key=lambda outline: -outline.area)


def _sharing_supports(parts: Shapes, mesh: Mesh, beams: Ints, level: int, sections: Sequence[Section]) -> Ints:
    """A label for each part of a floor, the same for those that rest on one wall or beam."""
    wall_tops = mesh.wall_tops.level == level
    wall_thickness = dict(zip(mesh.shells.member.tolist(), mesh.shells.thickness.tolist(), strict=True))
    widths = [sections[section].width for section in mesh.segments.section[beams]]
    widths += [wall_thickness[member] for member in mesh.wall_tops.member[wall_tops]]
    supports = mesh.points[np.concatenate([mesh.segments.nodes[beams], mesh.wall_tops.nodes[wall_tops]])]
    middles = shapely.points(supports[:, :, :2].mean(axis=1))
    support, part = shapely.STRtree(parts).query(middles, "dwithin", np.array(widths) / 2 + MOVEMENT_JOINT)
    # In one graph, the supports are numbered after the parts.
    label = components(len(parts) + len(supports), np.column_stack([part, len(parts) + support]))
    return label[: len(parts)]


def _stated(drawn: DrawnGroup, level: CandidateLevel, decks: Sequence[Deck]) -> AreaRule:
    """The `[[areas]]` rules that select any of the decks or the level's storey, as one. Later rules win."""
    ids = {deck.slab.element.id for deck in decks if deck.slab}
    ids |= {storey.id for storey in drawn.storeys_at(level.elevation)}
    stated = AreaRule.model_construct()
    for rule in drawn.criteria.areas:
        if ids & drawn.model.selections[rule.select]:
            stated = stated.merged(rule)
    return stated


def levels_of_nodes(mesh: Mesh, levels: Sequence[CandidateLevel]) -> Ints:
    """The suspended level of each node that is at its elevation, or on what carries its sloping roof; else -1."""
    segments, links = mesh.segments, mesh.links
    node_level = np.full(len(mesh.points), -1)
    for carriers in (segments, mesh.wall_tops):
        loaded = carriers.level > 0
        node_level[carriers.nodes[loaded]] = carriers.level[loaded, None]
    # A column's node is at the level of the beam that is hinged over it.
    hinges = links.ends[:, 0] == links.ends[:, 1]
    node_level[links.ends[hinges, 0]] = node_level[links.node[hinges]]

    heads = np.setdiff1d(segments.nodes[:, 1], segments.nodes[:, 0])
    for n, level in enumerate(levels[1:], 1):
        for deck in level.decks:
            if deck.sloped and deck.slab:
                below_top = deck.height_at(mesh.points[heads]) - mesh.points[heads, 2]
                at_roof = (below_top > -BAR_ABOVE_ROOF) & (below_top < deck.depth + tol.HEAD_BELOW_SLOPING_ROOF)
                node_level[heads[at_roof & (node_level[heads] < 0)]] = n
        if level.flat:
            node_level[abs(mesh.points[:, 2] - level.elevation) < tol.NODE_AT_LEVEL] = n
    return np.where(mesh.in_use(), node_level, -1)


def tied_to_diaphragms(
    mesh: Mesh, diaphragms: Sequence[CandidateDiaphragm], levels: Sequence[CandidateLevel], *, clear: Ints
) -> Mesh:
    """The mesh, with each free node of a level tied to the nearest diaphragm within reach, unless it is `clear`."""
    holder = np.full(len(mesh.points), -1)
    least_distance = np.full(len(mesh.points), tol.BEYOND_FLOOR_EDGE)
    node_level = np.where(mesh.restrained[:, UX], -1, levels_of_nodes(mesh, levels))
    node_level[clear] = -1
    free_nodes_by_level = rows_by_group(node_level)
    for n, diaphragm in enumerate(diaphragms):
        nodes = free_nodes_by_level.get(diaphragm.level, np.zeros(0, dtype=np.int64))
        distance = distances_to(diaphragm.outline, mesh.points[nodes, :2])
        nearer = distance < least_distance[nodes]
        holder[nodes[nearer]] = n
        least_distance[nodes[nearer]] = distance[nearer]
    return _without_links_between_diaphragms(replace(mesh, diaphragm=holder))


def _without_links_between_diaphragms(mesh: Mesh) -> Mesh:
    """The mesh without links from one diaphragm to another, which would lock two floors together.

    Such a link is moved to the end of its edge that is in its own diaphragm. If neither is, its node leaves the
    diaphragm and is held by the link alone.
    """
    links, holder = mesh.links, mesh.diaphragm.copy()
    of_node, of_ends = holder[links.node, None], holder[links.ends]
    follows_end = np.column_stack([links.position < 1 - ROUNDING, links.position > ROUNDING])
    in_another = (of_node >= 0) & (of_ends >= 0) & (of_ends != of_node)
    crosses = (follows_end & in_another).any(axis=1)
    in_own = of_ends == of_node
    has_own_end = in_own.any(axis=1)
    position_of_own_end = np.where(in_own[:, 1], 1.0, 0.0)
    position = np.where(crosses & has_own_end, position_of_own_end, links.position)
    holder[links.node[crosses & ~has_own_end]] = -1
    return replace(mesh, diaphragm=holder, links=replace(links, position=position))
