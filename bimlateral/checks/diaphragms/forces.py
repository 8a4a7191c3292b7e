"""The shear, chord and collector forces that each diaphragm must carry, and the checks of its strength."""

from collections.abc import Collection, Hashable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from bimlateral.arrays import Floats, Ints, rows_by_group
from bimlateral.checks.analysis import Analysis, Checked
from bimlateral.checks.diaphragms.chords import shear_and_chord_requirements
from bimlateral.checks.diaphragms.collectors import Collector, collector_lines, collector_of, collector_requirement
from bimlateral.checks.diaphragms.cuts import CutForces, StandingLoads, by_hand, from_ties, tie_forces_by_diaphragm
from bimlateral.checks.diaphragms.deep_beam import DeepBeam, deep_beam_of
from bimlateral.checks.diaphragms.design_loads import design_loads_by_diaphragm
from bimlateral.checks.diaphragms.edge_beams import EdgeBeams
from bimlateral.checks.diaphragms.joint_forces import JointForces
from bimlateral.checks.diaphragms.outlines import edges_of
from bimlateral.checks.diaphragms.reactions import LoadedDiaphragm, loaded_diaphragm
from bimlateral.checks.diaphragms.sheets import sheets_of
from bimlateral.checks.diaphragms.strength import CutDiaphragm
from bimlateral.checks.diaphragms.transfer import FloorAtFrames
from bimlateral.checks.diaphragms.wings import Wing, wings_of
from bimlateral.checks.hand_method.idealizations import DiaphragmIdealization
from bimlateral.model.framing import Framing
from bimlateral.notes import Finding
from bimlateral.records import Frame
from bimlateral.response import Response
from bimlateral.stiffness.deck_parts import parts_of

_SAME_PLAN_DECIMALS = 6
"""Floors whose outlines and frames agree to this many decimals of a metre share their deep beams."""

_NO_ROWS = np.zeros(0, dtype=np.int64)


@dataclass(frozen=True, eq=False, kw_only=True)
class DiaphragmForces(Checked):
    """The checks and requirements of the diaphragms, and the force all along each collector and chord."""

    collectors: tuple[Collector, ...]


def diaphragm_forces(
    analysis: Analysis,
    response: Response,
    at_joints: JointForces,
    idealizations: Sequence[DiaphragmIdealization],
    frames: Sequence[Frame],
) -> DiaphragmForces:
    """The forces in every diaphragm. One that may be rigid or flexible is given the worse of the two."""
    diaphragms = _Diaphragms(analysis, response, at_joints, idealizations, frames)
    parts = [part for diaphragm in sorted(diaphragms.ties) for part in diaphragms.forces_in(diaphragm)]
    checked = Checked.together(*parts)
    return DiaphragmForces(
        checks=checked.checks,
        requirements=checked.requirements,
        collectors=tuple(collector for part in parts for collector in part.collectors),
        findings=tuple(_not_held_finding(analysis.framing, diaphragms.not_held)),
    )


class _Diaphragms:
    """Works out the diaphragms of one building in turn, with what they share."""

    def __init__(
        self,
        analysis: Analysis,
        response: Response,
        at_joints: JointForces,
        idealizations: Sequence[DiaphragmIdealization],
        frames: Sequence[Frame],
    ) -> None:
        self.analysis, self.response, self.idealizations = analysis, response, idealizations
        self.framing, self.system = analysis.framing, analysis.lateral_system
        self.frame_names = {line: frame.name for line, frame in zip(self.system.lines, frames, strict=True)}
        self.design_loads = [design_loads_by_diaphragm(analysis, response, each) for each in idealizations]
        self.ties = tie_forces_by_diaphragm(at_joints, response.reduced)
        self.standing = StandingLoads.of(response)
        self.sheets = sheets_of(analysis)
        self.beams = _beams_by_diaphragm(self.framing)
        self.not_held = set(self.design_loads[0].keys() - self.system.under.keys())
        self._deep_beams: dict[tuple[bytes, ...], list[DeepBeam]] = {}
        self._wings: dict[DeepBeam, list[Wing]] = {}
        self._cut_sheets: dict[Hashable, Ints] = {}

    def forces_in(self, diaphragm: int) -> Iterator[DiaphragmForces]:
        """The forces and checks of one diaphragm: along x, along y, and at its frames."""
        mesh = self.framing.mesh
        edges = edges_of(self.framing.diaphragms[diaphragm].outline)
        beam_ends = mesh.points[mesh.segments.nodes[self.beams.get(diaphragm, _NO_ROWS)], :2]
        deep_beams = self._deep_beams_of(diaphragm, edges)
        loadings, on_cuts = self._lateral_loadings(diaphragm, deep_beams)
        # Glass and loose planks only hand their load to each line of columns, unless nothing else holds them.
        is_loose = self.framing.diaphragms[diaphragm].action == "none"
        spans = not (is_loose and self.analysis.system.constraints[diaphragm].flexible)
        if spans:
            for beam, lateral in zip(deep_beams, on_cuts, strict=True):
                if forces := self.standing.added_to(lateral, self.ties[diaphragm], beam):
                    yield self._as_deep_beam(diaphragm, beam, forces, beam_ends)
        if not loadings:
            return
        lines = collector_lines(self.system, diaphragm, self.idealizations[0].sharings[diaphragm], edges)
        # A frame under a loose part that parts the deck takes only the load of that part.
        if not parts_of(self.framing, diaphragm).is_parted:
            edges = edges_of(self.sheets[diaphragm].outline)
        floor = FloorAtFrames(
            framing=self.framing, diaphragm=diaphragm, sheets=self.sheets[diaphragm], edges=edges, beam_ends=beam_ends
        )
        yield DiaphragmForces(
            checks=tuple(floor.check(lines, loadings, self.frame_names)) if spans else (),
            requirements=tuple(
                required
                for line in lines
                for required in collector_requirement(self.framing, line, loadings, self.frame_names[line.line])
            ),
            collectors=tuple(collector_of(line, loadings) for line in lines),
        )

    def _deep_beams_of(self, diaphragm: int, edges: Floats) -> list[DeepBeam]:
        """The beams for load along x and along y. A tower repeats one floor many times, so each plan is made once."""
        system = self.system
        rows = np.append(system.under.get(diaphragm, _NO_ROWS), system.standing_on.get(diaphragm, _NO_ROWS))
        ends, directions = system.ends[rows], system.along[rows]
        of_sheet = edges_of(self.sheets[diaphragm].outline)
        plan = tuple(part.round(_SAME_PLAN_DECIMALS).tobytes() for part in (edges, of_sheet, ends, directions))
        if plan not in self._deep_beams:
            self._deep_beams[plan] = [deep_beam_of(edges, axis, ends, directions, of_sheet) for axis in (0, 1)]
            outline, sheet = self.framing.diaphragms[diaphragm].outline, self.sheets[diaphragm].outline
            self._wings |= {beam: wings_of(outline, sheet, beam, ends, directions) for beam in self._deep_beams[plan]}
        return self._deep_beams[plan]

    def _lateral_loadings(
        self, diaphragm: int, beams: Sequence[DeepBeam]
    ) -> tuple[list[LoadedDiaphragm], list[list[CutForces]]]:
        """The design loads that the frames hold, and for each axis the forces on the cuts under every design load."""
        loadings = []
        on_cuts: list[list[CutForces]] = [[], []]
        for idealization, loads in zip(self.idealizations, self.design_loads, strict=True):
            for load in loads.get(diaphragm, []):
                beam, has_frames = beams[load.axis], diaphragm in self.system.under
                if has_frames and (loaded := loaded_diaphragm(idealization, diaphragm, load, beam)):
                    loadings.append(loaded)
                    on_cuts[load.axis].append(by_hand(loaded, self._wings[beam]))
                    continue
                self.not_held.add(diaphragm)
                if idealization is self.idealizations[0]:
                    on_cuts[load.axis].append(from_ties(self.ties[diaphragm], self.response.reduced, load, beam))
        return loadings, on_cuts

    def _as_deep_beam(
        self, diaphragm: int, beam: DeepBeam, forces: Sequence[CutForces], beam_ends: Floats
    ) -> DiaphragmForces:
        """The shear and chord forces along one axis, with their checks. A slab is its own chord, and a deck is not."""
        sheets = self.sheets[diaphragm]
        is_slab = max(sheets.each, key=lambda sheet: sheet.outline.area).concrete is not None
        edge_beams = EdgeBeams.of(beam, beam_ends[:0] if is_slab else beam_ends)
        plan = (beam, *(sheet.outline for sheet in sheets.each))
        if plan not in self._cut_sheets:
            self._cut_sheets[plan] = sheets.along(beam.cut_lines)
        checked = CutDiaphragm(
            framing=self.framing,
            diaphragm=diaphragm,
            sheet_of_cut=[sheets.each[number] for number in self._cut_sheets[plan]],
            beam=beam,
            loadings=forces,
            has_chord_beams=edge_beams.on_both_edges,
        ).checked()
        return DiaphragmForces(
            checks=checked.checks,
            requirements=(*shear_and_chord_requirements(self.framing, diaphragm, beam, forces), *checked.requirements),
            collectors=tuple(edge_beams.chords(diaphragm, forces)),
        )


def _beams_by_diaphragm(framing: Framing) -> dict[int, Ints]:
    """The segments that lie in each diaphragm, and may be its collectors and chords."""
    segments = framing.mesh.segments
    at_start, at_end = framing.mesh.diaphragm[segments.nodes].T
    is_lateral = np.array([member.lateral and member.role != "column" for member in framing.members], dtype=bool)
    return rows_by_group(np.where((at_start == at_end) & is_lateral[segments.member], at_start, -1))


def _not_held_finding(framing: Framing, diaphragms: Collection[int]) -> Iterator[Finding]:
    """A finding on the diaphragms that the frames cannot hold, if there are any."""
    if not diaphragms:
        return
    ids = tuple(framing.diaphragms[diaphragm].id for diaphragm in sorted(diaphragms))
    message = (
        f"The frames and walls found do not hold {len(ids)} diaphragm(s) in every direction. The 3D model holds "
        "them by other members, such as lone columns. Their shear and chord forces are from that model, and their "
        "collector forces are missing or incomplete."
    )
    yield Finding("diaphragm_without_frames", "info", message, ids)
