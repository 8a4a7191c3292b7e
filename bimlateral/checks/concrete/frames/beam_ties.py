"""Concrete beams as ties, struts and collectors: the axial force that a floor hands them, and the slab's part in it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bimlateral.arrays import Floats, Ints, rows_by_group
from bimlateral.checks.analysis import Analysis
from bimlateral.checks.diaphragms.collectors import Collector
from bimlateral.checks.diaphragms.joint_forces import JointForces
from bimlateral.checks.diaphragms.sheets import sheets_of
from bimlateral.checks.steel.demand.collectors import drag_forces
from bimlateral.checks.steel.layout.joints import joints_of
from bimlateral.codes.aci318.limits import BEAM_AXIAL_SHARE
from bimlateral.geometry import left_of, unit
from bimlateral.response import Response


@dataclass(frozen=True, eq=False, kw_only=True)
class BeamTies:
    """The axial forces that the solver cannot see, because a diaphragm ties the ends of a beam together."""

    row: Ints
    """For each segment of the mesh, its row in the other arrays. The first row is for those that have no such force."""
    tension: Floats
    """(rows, cases, 2): at both ends."""
    overstrength: Floats
    """The least factor on its earthquake cases."""
    slab_tension: Floats
    slab_compression: Floats
    """What the flange of slab beside it carries: by the bars that run through, and at a stress too low to count."""

    def along(self, segments: Ints, positions: Floats) -> Floats:
        """The tension, (cases, segments, positions), at (segments, positions) shares of each segment's length."""
        start, end = self.tension[self.row[segments]].T[..., None]
        return np.asarray(start * (1 - positions) + end * positions)

    def left_for_web(self, segments: Ints, tension: Floats) -> Floats:
        """The part of some (combinations, segments, positions) factored tensions that the slab does not carry."""
        rows = self.row[segments, None]
        return np.asarray(tension - tension.clip(-self.slab_compression[rows], self.slab_tension[rows]))


def beam_ties(analysis: Analysis, response: Response, collectors: Sequence[Collector]) -> BeamTies:
    """The axial forces by statics in the concrete beams of a building, raised to those of its collectors."""
    framing = analysis.framing
    is_beam = ((framing.materials == "concrete") & (framing.roles != "column"))[framing.mesh.segments.member]
    segments = np.zeros(0, dtype=np.int64)
    tension, overstrength = np.zeros((1, len(response.reduced.cases), 2)), np.ones(1)
    if is_beam.any():
        drag = drag_forces(analysis, response, JointForces(joints_of(framing), response.reduced), collectors)
        own = is_beam[drag.segments]
        segments = drag.segments[own]
        tension = np.concatenate([tension, drag.tension[own]])
        overstrength = np.concatenate([overstrength, drag.overstrength[own]])
    row = np.zeros(len(is_beam), dtype=np.int64)
    row[segments] = np.arange(1, len(segments) + 1)
    in_tension, in_compression = _flange_strengths(analysis, segments)
    return BeamTies(
        row=row,
        tension=tension,
        overstrength=overstrength,
        slab_tension=np.append(0.0, in_tension),
        slab_compression=np.append(0.0, in_compression),
    )


def _flange_strengths(analysis: Analysis, segments: Ints) -> tuple[Floats, Floats]:
    """The tension and the compression that the slab beside each of some segments can carry along it."""
    mesh = analysis.framing.mesh
    tension, compression = np.zeros(len(segments)), np.zeros(len(segments))
    if not len(segments):
        return tension, compression
    all_sheets = sheets_of(analysis)
    middles = mesh.points[mesh.segments.nodes[segments], :2].mean(axis=1)
    across = left_of(unit(mesh.segment_vectors()[segments, :2]))
    for diaphragm, rows in rows_by_group(mesh.diaphragm[mesh.segments.nodes[segments, 0]]).items():
        sheet, width = all_sheets[diaphragm].bands(middles[rows], across[rows])
        for number, own in rows_by_group(sheet).items():
            if slab := all_sheets[diaphragm].each[number].concrete:
                tension[rows[own]] = width[own] * slab.tension_per_width(slab.through_steel)
                compression[rows[own]] = width[own] * BEAM_AXIAL_SHARE * slab.f_c * slab.thickness
    return tension, compression
