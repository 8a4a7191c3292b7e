"""The axial force in beams whose ends a diaphragm ties together, which the solver cannot see.

It is found by statics, and then raised to the design force of the line's collector, which allows for Fpx and for walls.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bimlateral.arrays import Bools, Floats, Ints, rows_by_group
from bimlateral.checks.analysis import Analysis
from bimlateral.checks.diaphragms.collectors import Collector
from bimlateral.checks.diaphragms.joint_forces import JointForces
from bimlateral.checks.steel import tolerances as tol
from bimlateral.checks.steel.demand.line_statics import line_statics
from bimlateral.checks.steel.layout.joints import ALONG, SegmentJoints
from bimlateral.codes.aisc360.loads import CATEGORIES_WITH_COLLECTOR_OVERSTRENGTH
from bimlateral.geometry import norm
from bimlateral.model.cases import CaseId
from bimlateral.response import Effects, Response
from bimlateral.solver.components import N

_LATERAL_LOADS = (CaseId("W", 0), CaseId("W", 1), CaseId("E", 0), CaseId("E", 1))
_TENSION = 6 + N
"""Among a segment's twelve end forces, the axial force on its far end."""


@dataclass(frozen=True, eq=False, kw_only=True)
class DragForces:
    """The axial forces to add to the solver's, with a row for each segment that has some."""

    segments: Ints
    tension: Floats
    """(rows, cases, 2): at both ends."""
    overstrength: Floats
    """The least factor on its earthquake cases: Ω0 / ρ for a collector that needs it, and otherwise 1."""
    raised: Bools
    """(rows, cases): it has the collector's design force, which is more than statics gives."""
    slab_could_collect: Bools
    """It leads only to walls, under a concrete slab whose bars could do the work."""


def drag_forces(
    analysis: Analysis, response: Response, at_joints: JointForces, collectors: Sequence[Collector]
) -> DragForces:
    """The axial forces in the beams that drag a diaphragm's force to a frame or a wall, or are chords of a truss."""
    framing, effects = analysis.framing, response.reduced
    diaphragm_at_start = framing.mesh.diaphragm[framing.mesh.segments.nodes[:, 0]]
    joints, tied = at_joints.joints, at_joints.tied

    # A rafter slides along its deck, so the solver finds its axial force.
    slides = np.zeros(len(tied), dtype=bool)
    for line in analysis.system.rafters:
        slides[line.segments] = True
    statics = line_statics(joints, tied & ~slides, at_joints.pulled_beams())
    on_lines, design_forces = _design_forces(joints, tied, collectors)
    segments = np.union1d(statics.segments, on_lines)
    tension = np.zeros((len(segments), len(effects.cases), 2))
    by_statics = effects.of(lambda solution: statics.tension(at_joints.of_ties(solution, statics.ties.joint)))
    tension[np.searchsorted(segments, statics.segments)] = by_statics.swapaxes(0, 1)
    overstrength = np.where(statics.in_frame_bay[segments], 1.0, _collector_overstrength(analysis))

    rows = np.searchsorted(segments, on_lines)
    member_overstrength = response.overstrength[framing.mesh.segments.member[on_lines]]
    earthquake_scale = np.maximum(overstrength[rows], member_overstrength)[:, None]
    # A design force is already factored, so what the combinations will multiply it by is taken out.
    unfactored = {}
    for load, force in design_forces.items():
        scale = earthquake_scale if load.symbol == "E" else 1.0
        unfactored[load] = force / _load_factor(analysis, response, load) / scale
    raised = np.zeros(tension.shape[:2], dtype=bool)
    tension[rows], raised[rows] = _raised_to_design_forces(effects, on_lines, tension[rows], unfactored)

    is_rigid = np.array([diaphragm.is_stiff for diaphragm in framing.diaphragms], dtype=bool)
    return DragForces(
        segments=segments,
        tension=tension,
        overstrength=overstrength,
        raised=raised,
        slab_could_collect=~np.isin(segments, statics.segments) & is_rigid[diaphragm_at_start[segments]],
    )


def _raised_to_design_forces(
    effects: Effects, segments: Ints, by_statics: Floats, design_forces: Mapping[CaseId, Floats]
) -> tuple[Floats, Bools]:
    """The tension to add so that no load gives less than its design force, and (segments, cases) where it is raised.

    `by_statics` and the tension are (segments, cases, 2), and each design force is (segments, 2).
    """
    tension = by_statics.copy()
    raised = np.zeros(tension.shape[:2], dtype=bool)
    # A flexible diaphragm does not tie the ends, so there the solver has found some of the force.
    solved = effects.of(lambda solution: solution.end_forces(segments)[..., _TENSION]).T[..., None]
    for load, design_force in design_forces.items():
        for case_id in _forms_of(load, effects):
            case = effects.index[case_id]
            torsion = effects.index.get(case_id.torsion)
            direct = tension[:, case] + solved[:, case]
            from_torsion = np.zeros_like(direct) if torsion is None else tension[:, torsion] + solved[:, torsion]
            found = (abs(direct) + abs(from_torsion)).max(axis=1)
            short = design_force.max(axis=1) > tol.SHORT_OF_COLLECTOR_FORCE * found + tol.LEAST_FORCE

            in_compression = direct.sum(axis=1, keepdims=True) < 0
            wanted = np.where(in_compression, -design_force, design_force)
            tension[short, case] = (wanted - solved[:, case])[short]
            raised[short, case] = True
            if torsion is not None:
                # The design force has the torsion in it, so that case is cancelled.
                tension[short, torsion] = -solved[short, torsion]
    return tension, raised


def _forms_of(load: CaseId, effects: Effects) -> list[CaseId]:
    """The cases in which a lateral load was solved: as static forces or a spectrum, and with flexible diaphragms."""
    forms = [load, replace(load, spectrum=True), load.with_flexible_diaphragms]
    return [form for form in forms if form in effects.index]


def _design_forces(
    joints: SegmentJoints, tied: Bools, collectors: Sequence[Collector]
) -> tuple[Ints, dict[CaseId, Floats]]:
    """The segments on the collectors' lines, and for each load (segments, 2): the design force at their ends."""
    framing = joints.framing
    mesh = framing.mesh
    along_wall = joints.on_wall[joints.of_end].reshape(-1, 2).all(axis=1)
    is_level = norm(joints.axes[:, ALONG, :2]) > tol.IN_LINE
    is_lateral = np.array([member.lateral for member in framing.members], dtype=bool)[mesh.segments.member]
    can_collect = tied & ~along_wall & is_level & is_lateral
    beams_by_diaphragm = rows_by_group(np.where(can_collect, mesh.diaphragm[mesh.segments.nodes[:, 0]], -1))

    ends = mesh.points[mesh.segments.nodes, :2]
    greatest = {load: np.zeros((len(tied), 2)) for load in _LATERAL_LOADS}
    for collector in collectors:
        if collector.diaphragm not in beams_by_diaphragm:
            continue
        line, beams = collector.line, beams_by_diaphragm[collector.diaphragm]
        beams = beams[(abs(ends[beams] @ line.across - line.offset) < tol.ON_COLLECTOR_LINE).all(axis=1)]
        beams = beams[abs(joints.axes[beams, ALONG, :2] @ line.along) > tol.IN_LINE]
        order = np.argsort(collector.places)
        weights = _interpolation_weights(ends[beams] @ line.along, collector.places[order])
        for load, forces in collector.forces.items():
            # Statics already gives the wind on a collector that leads to no wall.
            if load.symbol == "E" or len(line.shells) or collector.is_chord:
                at_ends = abs(weights @ forces[:, order].T).max(axis=2)
                greatest[load][beams] = np.maximum(greatest[load][beams], at_ends)
    loaded = np.flatnonzero(np.hstack(list(greatest.values())).max(axis=1) > tol.LEAST_FORCE)
    return loaded, {load: force[loaded] for load, force in greatest.items() if force.any()}


def _interpolation_weights(wanted: Floats, known: Floats) -> Floats:
    """(..., known): the weights that interpolate linearly, at the `wanted` places, between the sorted `known` ones."""
    numbers = np.arange(len(known))
    fractional_number = np.interp(wanted, known, numbers)
    return np.asarray((1 - abs(fractional_number[..., None] - numbers)).clip(0))


def _load_factor(analysis: Analysis, response: Response, load: CaseId) -> float:
    """The factor that the strength combinations put on a lateral load. On an earthquake it is the redundancy, ρ."""
    if load.symbol == "W":
        return max(row.factors.get("W", 0.0) for row in response.strength.rows)
    assert load.axis is not None
    seismic = analysis.lateral.seismic.along[load.axis]
    return seismic.record.redundancy if seismic else 1.0


def _collector_overstrength(analysis: Analysis) -> float:
    """Ω0 / ρ where ASCE 7 §12.10.2.1 asks for it, since the combinations already have ρ in them; otherwise 1."""
    factor = 1.0
    for seismic in analysis.lateral.seismic.along:
        if seismic and seismic.hazard.site and seismic.hazard.site.category in CATEGORIES_WITH_COLLECTOR_OVERSTRENGTH:
            factor = max(factor, seismic.hazard.overstrength / seismic.record.redundancy)
    return factor
