"""Joins beams to the walls that they bear on, or that stand on them."""

from dataclasses import dataclass

import numpy as np

from bimlateral.arrays import Bools, Floats, Ints
from bimlateral.framing.bar_table import IN_PLAN, BarTable
from bimlateral.framing.joints import tolerances as tol
from bimlateral.framing.joints.approach import best_of_each
from bimlateral.framing.joints.pieces import BarPieces
from bimlateral.framing.walls.mesh import WallMesh
from bimlateral.geometry import as_segments, closest_approach, dot, near_pairs, nearest, norm, project


@dataclass(frozen=True, eq=False)
class _BeamsNearWalls:
    """Pairs of a beam piece and a level edge of a shell near it."""

    beam: Ints
    edge: Floats
    """(pairs, 2, xyz): the ends of the edge."""
    half_thickness: Floats
    """Of the wall."""
    half_height: Floats
    """Of the beam."""
    sine: Floats
    """Of the angle between them in plan."""
    along_beam: Floats
    """The distance from the start of the beam to where their lines cross in plan."""


def beams_to_walls(pieces: BarPieces, bars: BarTable, walls: WallMesh) -> tuple[BarPieces, Floats]:
    """The pieces, with beams ended and cut where they meet walls, and the points (n, xyz) at which they do."""
    edges = walls.edge_lines
    is_level = abs(edges[:, 1, 2] - edges[:, 0, 2]) < tol.LEVEL_WALL_EDGE
    half_thickness = walls.edge_thickness[is_level] / 2
    pairs = _beams_near_walls(pieces, bars, edges[is_level], half_thickness)
    beam, length = pairs.beam, pieces.length[pairs.beam]

    points = pieces.at(beam, pairs.along_beam)
    fraction, _ = project(points, pairs.edge)
    offset = points - pairs.edge[:, 0] - fraction[:, None] * (pairs.edge[:, 1] - pairs.edge[:, 0])
    off_in_plan, off_in_height = norm(offset[:, :2]), abs(offset[:, 2])
    reach = np.minimum((pairs.half_thickness + tol.END_TO_FACE) / pairs.sine, tol.END_TO_WALL_AXIS)
    crosses = (pairs.sine > tol.PARALLEL) & (off_in_plan < tol.BEAM_PAST_WALL_END)
    crosses &= off_in_height < np.maximum(pairs.half_height + tol.END_TO_FACE, tol.BEAM_TO_WALL_ROW)
    crosses &= pieces.covers(beam, pairs.along_beam, reach)

    # Each loose end goes to its nearest wall. At the walls between its ends, a beam is cut.
    passes_over = crosses & (off_in_height < pairs.half_height + tol.BEAM_OVER_WALL)
    at_ends = []
    seeks_wall = pieces.loose & ~_on_girders_clear_of_walls(pieces, bars, walls)
    for end, from_end in ((0, pairs.along_beam), (1, length - pairs.along_beam)):
        near = crosses & (from_end < reach) & (from_end <= length / 2)
        passes_over[near] = False
        best = best_of_each(beam, abs(from_end) + off_in_height, allowed=near & seeks_wall[beam, end])
        pieces = pieces.joined_at(beam[best], end, points[best])
        at_ends.append(points[best])
    pocket = float(half_thickness.max(initial=0.0)) + tol.WALL_POCKET
    pieces, at_wall_ends = _to_wall_ends(pieces, bars, walls, pocket, seeks_wall)

    lying_along, along_points = _along_walls(pieces, bars, pairs)
    cuts = np.concatenate([points[passes_over], along_points])
    pieces = pieces.cut(np.concatenate([beam[passes_over], lying_along]), cuts)
    return pieces, np.concatenate([*at_ends, cuts, at_wall_ends])


def _on_girders_clear_of_walls(pieces: BarPieces, bars: BarTable, walls: WallMesh) -> Bools:
    """Which ends (pieces, 2) of beams stop at a girder that stands clear of a wall, and so do not reach that wall."""
    tips = pieces.loose_ends(bars.is_beam[pieces.bar])
    near_wall, edge, _ = nearest(tips.points, walls.edge_lines, tol.SUPPORT_SEARCH + tol.BEAM_TO_WALL_ROW)
    girders = pieces.of_bars(bars.is_beam)
    found, girder = near_pairs(as_segments(tips.points[near_wall]), pieces.ends[girders], tol.SUPPORT_SEARCH)
    tip, edge, girder = near_wall[found], edge[found], girders[girder]

    fraction, to_girder = project(tips.points[tip], pieces.ends[girder])
    half_width = bars.width[pieces.bar[girder]] / 2
    across = norm(np.cross(tips.outward[tip], pieces.direction[girder])) > tol.PARALLEL
    stops = across & (to_girder < half_width + tol.END_TO_FACE)
    to_face, wall_lines = walls.edge_thickness[edge] / 2 + tol.BEAM_BESIDE_WALL, walls.edge_lines[edge] * IN_PLAN
    _, tip_to_wall = project(tips.points[tip] * IN_PLAN, wall_lines)
    _, girder_to_wall = project(pieces.at(girder, fraction * pieces.length[girder]) * IN_PLAN, wall_lines)
    stops &= (tip_to_wall > to_face) & (girder_to_wall > to_face + half_width) & (to_girder < tip_to_wall)
    on_girder = np.zeros_like(pieces.loose)
    on_girder[tips.piece[tip[stops]], tips.end[tip[stops]]] = True
    return on_girder


def _beams_near_walls(pieces: BarPieces, bars: BarTable, edges: Floats, half_thickness: Floats) -> _BeamsNearWalls:
    """Every pair of a beam and one of some edges (n, 2, xyz) that are near enough to meet."""
    beams = pieces.of_bars(bars.is_beam)
    beam, edge = near_pairs(pieces.ends[beams], edges, tol.SUPPORT_SEARCH)
    beam = beams[beam]
    along_in_plan, _, sine = closest_approach(pieces.ends[beam] * IN_PLAN, edges[edge] * IN_PLAN)
    cosine_of_pitch = np.maximum(norm(pieces.direction[beam] * IN_PLAN), tol.STEEPEST_BEAM_ON_WALL)
    return _BeamsNearWalls(
        beam=beam,
        edge=edges[edge],
        half_thickness=half_thickness[edge],
        half_height=bars.half_height[pieces.bar[beam]],
        sine=sine,
        along_beam=along_in_plan / cosine_of_pitch,
    )


def _along_walls(pieces: BarPieces, bars: BarTable, pairs: _BeamsNearWalls) -> tuple[Ints, Floats]:
    """The beams that lie along a wall, and their points beside its nodes. A beam is given once for each point."""
    parallel = np.flatnonzero(pairs.sine <= tol.PARALLEL)
    wall_nodes = pairs.edge[parallel].reshape(-1, 3)
    pair = np.repeat(parallel, 2)
    beam = pairs.beam[pair]
    fraction, _ = project(wall_nodes, pieces.ends[beam])
    points = pieces.at(beam, fraction * pieces.length[beam])
    offset = points - wall_nodes
    to_faces = pairs.half_thickness[pair] + bars.width[pieces.bar[beam]] / 2
    on_wall = norm(offset[:, :2]) < to_faces + tol.BEAM_BESIDE_WALL
    on_wall &= abs(offset[:, 2]) < pairs.half_height[pair] + tol.BEAM_ALONG_WALL
    return beam[on_wall], points[on_wall]


def _to_wall_ends(
    pieces: BarPieces, bars: BarTable, walls: WallMesh, pocket: float, seeks_wall: Bools
) -> tuple[BarPieces, Floats]:
    """The pieces, with loose beam ends joined to a wall in line with them or within `pocket`, and those points.

    Each end is carried forward to the wall, so that no gap is left for load to pass through.
    """
    tips = pieces.loose_ends(bars.is_beam[pieces.bar])
    edges = walls.edge_lines
    tip, edge, fraction = nearest(tips.points, edges, max(pocket, tol.END_TO_END))
    on_wall = edges[edge, 0] + fraction[:, None] * (edges[edge, 1] - edges[edge, 0])
    gap, outward = on_wall - tips.points[tip], tips.outward[tip]
    ahead = np.maximum(dot(gap, outward), 0.0)[:, None] * outward
    in_line = norm(gap - ahead) < walls.edge_thickness[edge] / 2
    meet = (in_line | (norm(gap) <= pocket)) & seeks_wall[tips.piece[tip], tips.end[tip]]
    points = (tips.points[tip] + ahead)[meet]
    return pieces.joined_at(tips.piece[tip[meet]], tips.end[tip[meet]], points), points
