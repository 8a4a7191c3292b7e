"""The unbraced length of columns, and their effective length factor. Sway is in the analysis, so k is at most 1."""

from typing import NamedTuple

import numpy as np

from bimlateral.arrays import Bools, Floats, Ints
from bimlateral.checks.concrete import tolerances as tol
from bimlateral.checks.concrete.job import ConcreteJob
from bimlateral.checks.concrete.ratings import SIZE_DECIMALS
from bimlateral.codes.aci318.approximate import braced_length_factor
from bimlateral.geometry import components, left_of, unit
from bimlateral.model.framing import Framing
from bimlateral.model.mesh import Mesh
from bimlateral.solver.components import RX, UX

_PINNED_PSI = 1e3
"""Stands in for the infinite Ψ of a pinned end."""
_LEAST_RESTRAINT = 1e-3
"""In N·m: stands in for no restraint under the division."""
_K_DECIMALS = 2


class ColumnLengths(NamedTuple):
    """Parallel arrays with a row for each segment."""

    clear_share: Floats
    """The share of its length that is below the floor at its head."""
    unbraced: Floats
    """l_u: the clear length of all the segments between the two braced nodes that it lies between."""
    has_joints: Bools
    """Whether that is more than one segment."""
    k: Floats
    """(segments, 2): the effective length factors for bending over its depth and over its width."""


def lengths_of(job: ConcreteJob, chosen: Ints) -> ColumnLengths:
    """The lengths of the chosen segments. Those of braces and beams count in full, with k = 1."""
    framing, mesh = job.framing, job.framing.mesh
    length = mesh.segment_lengths()[chosen]
    in_column = (framing.roles == "column")[mesh.segments.member]
    upright = in_column[chosen]
    floor_at_head = _floor_depths(framing)[mesh.segments.nodes[chosen, 1]]
    clear_share = np.where(upright, np.maximum(1 - floor_at_head / length, tol.LEAST_CLEAR_HEIGHT), 1.0)

    run = _unbraced_runs(mesh, chosen, upright)
    unbraced = np.bincount(run, clear_share * length).astype(float)[run].round(SIZE_DECIMALS)
    has_joints = np.bincount(run)[run] > 1
    k = np.where((upright & ~has_joints)[:, None], _length_factors(job, chosen, in_column), 1.0)
    return ColumnLengths(clear_share, unbraced, has_joints, k)


def _floor_beams(mesh: Mesh) -> Ints:
    """The segments on which a suspended floor bears."""
    return np.flatnonzero(mesh.segments.level > 0)


def _floor_depths(framing: Framing) -> Floats:
    """The depth of the floor at each node: that of its beams, or else of its slab.

    Of beams of several depths the shallowest counts, since it leaves the column the longest clear length.
    """
    mesh = framing.mesh
    beams = _floor_beams(mesh)
    beam_depth = np.array([section.depth for section in framing.sections])[mesh.segments.section[beams]]
    shallowest_beam = np.full(len(mesh.points), np.inf)
    np.minimum.at(shallowest_beam, mesh.segments.nodes[beams], beam_depth[:, None])
    return np.where(
        np.isfinite(shallowest_beam),
        shallowest_beam,
        _greatest_at_nodes(mesh, mesh.plates.nodes, mesh.plates.thickness),
    )


def _greatest_at_nodes(mesh: Mesh, corners: Ints, values: Floats) -> Floats:
    """For each node, the greatest value of the plates that have a corner there, or zero."""
    greatest = np.zeros(len(mesh.points))
    np.maximum.at(greatest, corners.ravel(), values.repeat(corners.shape[1]))
    return greatest


def _unbraced_runs(mesh: Mesh, chosen: Ints, upright: Bools) -> Ints:
    """A label for each chosen segment, the same for those that meet at nodes which nothing braces."""
    node_count = len(mesh.points)
    segments_at_node = np.bincount(mesh.segments.nodes.ravel(), minlength=node_count)
    braced = (mesh.diaphragm >= 0) | mesh.restrained[:, UX] | (segments_at_node >= tol.SEGMENTS_AT_BRACED_JOINT)
    braced[mesh.links.node] = True
    ends = mesh.segments.nodes[chosen]
    segment, end = np.nonzero(~braced[ends])
    # The graph joins segments to their unbraced nodes. Columns get their own copy of each node, so that a run does not
    # turn from a column into a beam.
    node = ends[segment, end] + np.where(upright[segment], node_count, 0)
    labels = components(len(chosen) + 2 * node_count, np.column_stack([segment, len(chosen) + node]))
    return labels[: len(chosen)]


def _length_factors(job: ConcreteJob, chosen: Ints, in_column: Bools) -> Floats:
    """k of each chosen segment for bending over its depth and over its width, (segments, 2).

    The stiffness EI / l at a node is summed as a 2 × 2 tensor in plan, so that members at any angle add up. Ψ is that
    of the columns over that of the floor, in the direction of bending.
    """
    mesh, properties = job.framing.mesh, job.analysis.system.structure.segments
    segments = mesh.segments
    rigidity = properties.modulus[:, None] * properties.inertia
    depth_axis = unit(segments.depth_axis[:, :2])
    section_axes = np.stack([depth_axis, left_of(depth_axis)], axis=1)
    is_fixed = np.isinf(segments.end_stiffness)

    own = np.einsum("sa,sax,say->sxy", rigidity / mesh.segment_lengths()[:, None], section_axes, section_axes)
    of_columns = np.zeros((len(mesh.points), 2, 2))
    np.add.at(of_columns, segments.nodes[in_column], own[in_column, None])
    of_floors = _floor_restraint(job, rigidity[:, 0], is_fixed)
    ends, axes = segments.nodes[chosen], section_axes[chosen]

    def along_section_axes(tensors: Floats) -> Floats:
        """(segments, 2 ends, 2 axes)."""
        return np.asarray(np.einsum("sexy,sax,say->sea", tensors[ends], axes, axes))

    psi = along_section_axes(of_columns) / along_section_axes(of_floors).clip(_LEAST_RESTRAINT)
    psi = np.where(mesh.restrained[ends, RX, None], tol.FIXED_BASE_PSI, psi)
    psi = np.where(is_fixed[chosen, :, None], psi, _PINNED_PSI)
    return braced_length_factor(psi).round(_K_DECIMALS)


def _floor_restraint(job: ConcreteJob, major_rigidity: Floats, is_fixed: Bools) -> Floats:
    """EI / l of the beams and the flat slab at each node, (nodes, 2, 2). Overhangs and pinned ends give none."""
    mesh, paths = job.framing.mesh, job.analysis.gravity.takedown.paths
    beams = _floor_beams(mesh)
    span_length = np.bincount(paths.span, mesh.segment_lengths())[paths.span[beams]]
    stiffness = major_rigidity[beams] / span_length
    restrains = is_fixed[beams] & ~paths.overhangs[beams, None]
    at_ends = np.where(restrains, stiffness[:, None], 0.0)
    along = unit(mesh.segment_vectors()[beams, :2])
    restraint = np.zeros((len(mesh.points), 2, 2))
    np.add.at(restraint, mesh.segments.nodes[beams], np.einsum("se,sx,sy->sexy", at_ends, along, along))

    # The width of slab is a share of its span, so the span cancels from EI / l.
    plates = job.analysis.system.structure.plates
    plate_stiffness = tol.SLAB_RESTRAINING_WIDTH * plates.modulus * plates.thickness**3 / 12
    slab = _greatest_at_nodes(mesh, plates.nodes, plate_stiffness)
    return np.asarray(restraint + slab[:, None, None] * np.eye(2))
