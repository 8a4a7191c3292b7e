"""Where a meshed slab is supported, and the section of the slab there."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from bimlateral.arrays import Bools, Floats, Ints, least_of_each, marked, stack
from bimlateral.checks.concrete.cross_sections import UnitStrip
from bimlateral.checks.concrete.job import ConcreteJob
from bimlateral.checks.concrete.ratings import SIZE_DECIMALS
from bimlateral.checks.concrete.slabs import tolerances as tol
from bimlateral.checks.concrete.slabs.plate_cuts import LEVELS_APART, PLATE_CORNERS, SlabCuts, points_near
from bimlateral.checks.concrete.tolerances import MAT_BAR
from bimlateral.codes.aci318.limits import HALF_COLUMN_STRIP
from bimlateral.geometry import left_of, unit
from bimlateral.model.framing import Framing
from bimlateral.model.mesh import Mesh


@dataclass(frozen=True, eq=False, kw_only=True)
class SlabColumns:
    """Parallel arrays with a row for each node at which a column meets the plates, from beneath or else from above."""

    node: Ints
    member: Ints
    half_sides: Floats
    """(n, 2, xy): half the depth and half the width, as vectors. A round column is the square of its area."""
    half_strip: Floats
    """Half the width of the column strip."""


class PlateSupports(NamedTuple):
    """All that holds the plates up."""

    columns: SlabColumns
    cuts: SlabCuts
    """One at each face of a column, and one on each side of every node on a wall or beam."""
    is_singular: Bools
    """For each node: it is at or near a support, where the moment at a point depends on the mesh and means nothing."""


def supports_of(framing: Framing) -> PlateSupports:
    """The columns, walls and beams that meet the plates of a building."""
    mesh = framing.mesh
    is_meshed = np.zeros(len(mesh.points), dtype=bool)
    is_meshed[mesh.plates.nodes] = True
    sizes = np.array([(s.area**0.5,) * 2 if s.shape == "circle" else (s.depth, s.width) for s in framing.sections])
    segment_sizes = sizes.reshape(-1, 2)[mesh.segments.section]

    line_nodes, beside_lines = _cuts_beside_lines(mesh, is_meshed, segment_widths=segment_sizes[:, 1])
    wall_nodes = np.intersect1d(line_nodes, mesh.shells.nodes)
    columns = _columns_at_plates(framing, is_meshed, segment_sizes, wall_nodes)
    centers = mesh.points[columns.node]
    at_columns = [
        _cuts_on_both_sides(centers, columns.half_sides[:, side], columns.half_strip, columns.member) for side in (0, 1)
    ]
    _, near_columns = points_near(mesh.points, centers, columns.half_strip)
    is_singular = marked(len(mesh.points), line_nodes, near_columns)
    return PlateSupports(columns, stack([beside_lines, *at_columns]), is_singular)


def _cuts_beside_lines(mesh: Mesh, is_meshed: Bools, *, segment_widths: Floats) -> tuple[Ints, SlabCuts]:
    """The nodes of the plates that lie on a wall or beam, and the cuts at both its faces there.

    Where several meet at a node, a wall beneath comes first, then a wall above, and then a beam.
    """
    shells, segments = mesh.shells, mesh.segments
    beams = np.flatnonzero(segments.level > 0)
    wall_tops, wall_bottoms = shells.nodes[:, 2:], shells.nodes[:, :2]
    edges = np.concatenate([wall_tops, wall_bottoms, segments.nodes[beams]])
    widths = np.concatenate([shells.thickness, shells.thickness, segment_widths[beams]])
    members = np.concatenate([shells.member, shells.member, segments.member[beams]])

    nodes, first_use = np.unique(edges, return_index=True)
    edge = first_use[is_meshed[nodes]] // 2
    nodes = nodes[is_meshed[nodes]]
    across = left_of(unit(mesh.points[edges[edge, 1], :2] - mesh.points[edges[edge, 0], :2]))
    half_length = np.full(len(nodes), tol.HALF_CUT_ALONG_A_LINE)
    return nodes, _cuts_on_both_sides(mesh.points[nodes], across * widths[edge, None] / 2, half_length, members[edge])


def _columns_at_plates(framing: Framing, is_meshed: Bools, segment_sizes: Floats, wall_nodes: Ints) -> SlabColumns:
    """The columns that share a node with the plates. Each one's span is the distance to the nearest column or wall."""
    mesh, segments = framing.mesh, framing.mesh.segments
    in_column = (framing.roles == "column")[segments.member]
    meets_plates = in_column[:, None] & is_meshed[segments.nodes] & ~np.isin(segments.nodes, mesh.links.node)
    segment, end = np.nonzero(meets_plates)
    # A column's head is its end 1, so this prefers the column beneath a node to the one above.
    chosen = least_of_each(segments.nodes[segment, end], -end.astype(float))
    segment, nodes = segment[chosen], segments.nodes[segment, end][chosen]
    depth_axis = unit(segments.depth_axis[segment, :2])

    supports = KDTree(mesh.points[np.union1d(nodes, wall_nodes)] * LEVELS_APART)
    distances, _ = supports.query(mesh.points[nodes] * LEVELS_APART, k=2, distance_upper_bound=tol.LONGEST_FLAT_SPAN)
    span = distances[:, 1]  # The nearest support of all is the column itself.
    half_strip = np.where(np.isfinite(span), HALF_COLUMN_STRIP * span, 0.0)
    return SlabColumns(
        node=nodes,
        member=segments.member[segment],
        half_sides=np.stack([depth_axis, left_of(depth_axis)], axis=1) * segment_sizes[segment, :, None] / 2,
        half_strip=np.maximum(half_strip, tol.LEAST_HALF_STRIP),
    )


def _cuts_on_both_sides(points: Floats, to_face: Floats, half_length: Floats, member: Ints) -> SlabCuts:
    """Two cuts for each point, at the plan vector `to_face` from it and at the opposite one."""
    offsets = np.concatenate([to_face, -to_face])
    centers = np.tile(points, (2, 1))
    centers[:, :2] += offsets
    return SlabCuts(centers, unit(offsets), np.tile(half_length, 2), np.tile(member, 2))


def thinnest_plates(mesh: Mesh, nodes: Ints) -> list[int]:
    """The thinnest of the plates that meet at each of these nodes."""
    corner_nodes = mesh.plates.nodes.ravel()
    corners = np.flatnonzero(np.isin(corner_nodes, nodes))
    plates = corners // PLATE_CORNERS
    thinnest = least_of_each(corner_nodes[corners], mesh.plates.thickness[plates])
    found: list[int] = plates[thinnest[np.searchsorted(corner_nodes[corners[thinnest]], nodes)]].tolist()
    return found


def section_of(job: ConcreteJob, plate: int) -> UnitStrip:
    """A unit width of the slab at one plate, with the mean depth of two layers of bars."""
    h = round(float(job.framing.mesh.plates.thickness[plate]), SIZE_DECIMALS)
    return UnitStrip.with_cover(job.log, h, cover=job.criteria.concrete.slab_cover, to_bars=MAT_BAR)
