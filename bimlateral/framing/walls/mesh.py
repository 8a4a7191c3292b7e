"""Meshes bearing walls storey by storey, so that walls which meet act as one."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from bimlateral.arrays import Bools, Floats, Ints, least_of_each, stack
from bimlateral.framing.bar_table import BarTable
from bimlateral.framing.levels.candidates import CandidateLevel
from bimlateral.framing.walls import tolerances as tol
from bimlateral.framing.walls.cells import WallCells, cells_of
from bimlateral.framing.walls.grids import grids_of
from bimlateral.framing.walls.panels import panels_of
from bimlateral.framing.walls.planes import touching_walls, wall_planes
from bimlateral.geometry import as_segments, coincident, near_pairs, project
from bimlateral.model.drawn import Wall
from bimlateral.model.mesh import LinkMesh, ShellMesh, WallTops

BOTTOM_START, BOTTOM_END, TOP_END, TOP_START = range(4)
"""The order of a shell's nodes."""

BOTTOM_EDGE = (BOTTOM_START, BOTTOM_END)
TOP_EDGE = (TOP_START, TOP_END)
_START_EDGE = (BOTTOM_START, TOP_START)
_END_EDGE = (BOTTOM_END, TOP_END)

_MORE_THAN_PIERS = 10_000
"""More than the piers of any panel, so that a panel and a pier can be packed into one number."""

_MORE_THAN_STOREYS = 1000
"""More than the storeys of any building, so that a node and a storey can be packed into one number."""


@dataclass(frozen=True, eq=False)
class WallMesh:
    """The shells of the bearing walls. Its nodes become the first of the whole mesh, and keep their numbers."""

    points: Floats
    shells: ShellMesh
    links: LinkMesh
    """The joints between walls that share no nodes."""
    tops: WallTops
    feet: Ints
    """The nodes at the bottom of a wall with no wall beneath them."""
    edges: Ints
    """(edges, 2): the nodes of every edge of a shell, once."""
    edge_shell: Ints
    """A shell that has each edge."""

    @classmethod
    def empty(cls) -> "WallMesh":
        """The mesh of a structure with no bearing walls."""
        indices, values = np.zeros(0, dtype=np.int64), np.zeros(0)
        pairs = indices.reshape(0, 2)
        return cls(
            points=np.zeros((0, 3)),
            shells=ShellMesh(
                indices.reshape(0, 4),
                indices,
                thickness=values,
                finish_weight=values,
                pier=indices,
                shear_factor=values,
            ),
            links=LinkMesh.between(indices, pairs, values),
            tops=WallTops(pairs, indices, indices),
            feet=indices,
            edges=pairs,
            edge_shell=indices,
        )

    @property
    def edge_lines(self) -> Floats:
        """The ends (edges, 2, xyz) of each edge."""
        return self.points[self.edges]

    @property
    def edge_thickness(self) -> Floats:
        """The thickness of the wall at each edge."""
        return self.shells.thickness[self.edge_shell]


def mesh_walls(walls: Sequence[Wall], members: Ints, levels: Sequence[CandidateLevel], bars: BarTable) -> WallMesh:
    """The shells of some walls, and the links between them. `members` gives each wall's index among the members."""
    if not walls:
        return WallMesh.empty()
    touching = touching_walls(walls)
    panels = panels_of(wall_planes(walls, touching, levels, bars), levels)
    if not panels:
        return WallMesh.empty()
    cells = cells_of(panels, grids_of(panels))

    corners = cells.corners.reshape(-1, 3)
    _, first_corner, node = np.unique(coincident(corners, tol.SAME_WALL_NODE), return_index=True, return_inverse=True)
    points = corners[first_corner]
    _, pier = np.unique(cells.panel * _MORE_THAN_PIERS + cells.pier, return_inverse=True)
    shells = ShellMesh(
        nodes=node.reshape(-1, 4),
        member=members[cells.wall],
        thickness=np.array([wall.thickness for wall in walls])[cells.wall],
        finish_weight=np.array([wall.finish_weight for wall in walls])[cells.wall],
        pier=np.where(cells.pier < 0, -1, pier),
        shear_factor=cells.shear_factor,
    )
    edges, edge_shell = _distinct_edges(shells, len(points))
    to_walls_beneath, feet = _links_to_walls_beneath(points, shells, cells)
    return WallMesh(
        points=points,
        shells=shells,
        links=stack([to_walls_beneath, _links_at_free_ends(points, shells, cells, touching)]),
        tops=_tops_under_floors(points, shells, cells, levels),
        feet=feet,
        edges=edges,
        edge_shell=edge_shell,
    )


def _distinct_edges(shells: ShellMesh, node_count: int) -> tuple[Ints, Ints]:
    """The nodes (edges, 2) of each edge once, and the first shell that has it."""
    sides = np.stack([shells.nodes, np.roll(shells.nodes, -1, axis=1)], axis=-1)
    sides = np.sort(sides.reshape(-1, 2), axis=1)
    _, distinct = np.unique(sides[:, 0] * node_count + sides[:, 1], return_index=True)
    return sides[distinct], distinct // 4


def _links_to_walls_beneath(points: Floats, shells: ShellMesh, cells: WallCells) -> tuple[LinkMesh, Ints]:
    """The links from the bottom of each panel to the top of the wall beneath, and the bottom nodes that find none."""
    foot_cells = np.flatnonzero(cells.at_foot)
    feet, first_use = np.unique(shells.nodes[foot_cells][:, BOTTOM_EDGE], return_index=True)
    cell_of_foot = foot_cells[first_use // 2]
    not_shared = ~np.isin(feet, shells.nodes[:, TOP_EDGE])
    feet, cell_of_foot = feet[not_shared], cell_of_foot[not_shared]

    head_cells = np.flatnonzero(cells.at_head)
    edges = shells.nodes[head_cells][:, TOP_EDGE]
    foot, edge = near_pairs(as_segments(points[feet]), points[edges], _search_radius(shells))
    fraction, distance = project(points[feet[foot]], points[edges[edge]])
    touch = _panels_touch(shells, cells, cell_of_foot[foot], head_cells[edge], distance)
    best = np.flatnonzero(touch)[least_of_each(foot[touch], distance[touch])]
    return LinkMesh.between(feet[foot[best]], edges[edge[best]], fraction[best]), np.delete(feet, foot[best])


def _links_at_free_ends(points: Floats, shells: ShellMesh, cells: WallCells, touching: tuple[Ints, Ints]) -> LinkMesh:
    """The links for the ends of panels that touch another wall of their storey without sharing its nodes."""
    nodes, cell_of_node = _free_end_nodes(shells, cells)
    edges = np.concatenate([shells.nodes[:, BOTTOM_EDGE], shells.nodes[:, TOP_EDGE]])
    cell_of_edge = np.tile(np.arange(len(shells.nodes)), 2)
    found, edge = near_pairs(as_segments(points[nodes]), points[edges], _search_radius(shells))
    fraction, distance = project(points[nodes[found]], points[edges[edge]])
    own, other = cell_of_node[found], cell_of_edge[edge]
    touch = _panels_touch(shells, cells, own, other, distance) & (cells.storey[own] == cells.storey[other])
    # They must also touch as drawn, or a movement joint would be closed.
    first_wall, second_wall = touching
    # Each pair is written as one number. Every wall is among them, since it touches itself.
    wall_count = first_wall.max() + 1
    touch &= np.isin(cells.wall[own] * wall_count + cells.wall[other], first_wall * wall_count + second_wall)
    best = np.flatnonzero(touch)[least_of_each(found[touch], distance[touch])]
    return LinkMesh.between(nodes[found[best]], edges[edge[best]], fraction[best])


def _free_end_nodes(shells: ShellMesh, cells: WallCells) -> tuple[Ints, Ints]:
    """The nodes at the ends of panels that no other panel of the storey shares, and a cell that has each."""
    first_strip, last_strip = np.flatnonzero(cells.at_ends[:, 0]), np.flatnonzero(cells.at_ends[:, 1])
    node = np.concatenate([shells.nodes[first_strip][:, _START_EDGE], shells.nodes[last_strip][:, _END_EDGE]]).ravel()
    cell = np.concatenate([first_strip, last_strip]).repeat(2)

    # A place is a node in one storey.
    places = shells.nodes * _MORE_THAN_STOREYS + cells.storey[:, None]
    _, first_use, place = np.unique(places.ravel(), return_index=True, return_inverse=True)
    panel = cells.panel.repeat(4)
    shared = places.ravel()[panel != panel[first_use][place]]
    alone = ~np.isin(node * _MORE_THAN_STOREYS + cells.storey[cell], shared)
    free_nodes, first_use = np.unique(node[alone], return_index=True)
    return free_nodes, cell[alone][first_use]


def _search_radius(shells: ShellMesh) -> float:
    return float(shells.thickness.max()) + tol.WALL_LINK_SEARCH


def _panels_touch(shells: ShellMesh, cells: WallCells, own: Ints, other: Ints, distance: Floats) -> Bools:
    """Which pairs of cells, whose middle planes are `distance` apart, are of different panels and touch."""
    touching_distance = (shells.thickness[own] + shells.thickness[other]) / 2 + tol.WALL_FACES_TOUCH
    return np.asarray((distance < touching_distance) & (cells.panel[own] != cells.panel[other]))


def _tops_under_floors(
    points: Floats, shells: ShellMesh, cells: WallCells, levels: Sequence[CandidateLevel]
) -> WallTops:
    """The top edges of the shells on which a floor or a sloping roof bears."""
    edges = shells.nodes[:, TOP_EDGE]
    middle = points[edges].mean(axis=1)
    edge_level = np.full(len(edges), -1)
    for n, level in enumerate(levels[1:], 1):
        for deck in level.decks:
            if deck.sloped and deck.slab:
                below_top = deck.height_at(middle) - middle[:, 2]
                at_roof = (below_top > -tol.HEAD_ABOVE_ROOF) & (below_top < deck.depth + tol.HEAD_BELOW_ROOF)
                near = np.flatnonzero(cells.at_head & at_roof & (edge_level < 0))
                under = shapely.dwithin(deck.outline, shapely.points(middle[near, :2]), tol.WALL_BESIDE_ROOF)
                edge_level[near[under]] = n
        if level.flat:
            edge_level[abs(middle[:, 2] - level.elevation) < tol.HEAD_AT_LEVEL] = n
    loaded = edge_level > 0
    return WallTops(edges[loaded], shells.member[loaded], edge_level[loaded])
