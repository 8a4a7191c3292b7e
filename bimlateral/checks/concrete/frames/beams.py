"""Beams: bending, shear and torsion at and between the faces of their supports."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import shapely

from bimlateral.arrays import Bools, Floats, Ints, rows_by_group, take
from bimlateral.calculation import Calculation
from bimlateral.checks.concrete import alternatives as alt
from bimlateral.checks.concrete import tolerances as tol
from bimlateral.checks.concrete.alternatives import MissingKey
from bimlateral.checks.concrete.cross_sections import ShearWeb, is_rectangle
from bimlateral.checks.concrete.frames.beam_deflection import ReinforcedBeam, check_deflection
from bimlateral.checks.concrete.frames.torsion import BeamTorsion, TwistedWeb
from bimlateral.checks.concrete.job import ConcreteJob
from bimlateral.checks.concrete.log import CheckLog
from bimlateral.checks.concrete.ratings import (
    ConcreteRating,
    GreatestValue,
    MinimumSteel,
    SteelKey,
    SteelNeed,
    bending_without_given_steel,
    greatest,
)
from bimlateral.checks.concrete.spacing import check_stirrup_spacing
from bimlateral.checks.concrete.subjects import ConcreteSubject, Mix
from bimlateral.codes import aci318
from bimlateral.codes.aci318.limits import BEAM_AXIAL_SHARE, IN_PLACE_OF_MINIMUM, MOST_COLUMN_STEEL
from bimlateral.geometry import left_of, unit
from bimlateral.model.framing import Framing, Member
from bimlateral.precision import ROUNDING, TINY
from bimlateral.progress import counted
from bimlateral.sections.section import Section
from bimlateral.solver.components import M_MAJOR, M_MINOR, V_MAJOR, V_MINOR, N, T

# The stations of a segment: thirteen for moment from face to face, and then one for shear near each end.
_MOMENT_STATIONS = np.linspace(0, 1, 13)
_FOR_MOMENT = slice(0, 13)
_FOR_SHEAR = slice(13, 15)
_ENDS_AND_MIDDLE = [0, 6, 12]

AXES_SWAPPED = [N, V_MINOR, V_MAJOR, T, M_MINOR, M_MAJOR]
_FLANGED_SHAPES = ("I", "tee", "angle", "channel")


@dataclass(frozen=True, eq=False, kw_only=True)
class _BeamSegments:
    """Parallel arrays with a row for each segment of a beam."""

    segment: Ints
    length: Floats
    on_its_side: Bools
    """Its section's width is more nearly vertical than its depth."""
    sagging_sign: Floats
    """The sign that the solver gives to a sagging moment in it."""
    depth: Floats
    """The vertical size of its section."""


@dataclass(frozen=True, slots=True)
class BeamWeb:
    """The web of a beam, `b` wide and `h` deep, with its tension bars at the depth `d`."""

    log: CheckLog
    b: float
    h: float
    d: float

    def design(self, mix: Mix, moment: float) -> Calculation:
        """The tension steel that a moment needs."""
        return self.log.calculate(
            aci318.beam_flexural_steel, m_u=moment, b=self.b, d=self.d, d_prime=self.h - self.d, **mix.for_bending
        )

    def rate_flexure(
        self, mix: Mix, *, moment: float, key: SteelKey, given: float | None, opposite: float | None, combination: str
    ) -> ConcreteRating:
        """The rating in bending. `given` and `opposite` are the stated bars in tension and in compression."""
        design = self.design(mix, moment)
        if given is None:
            need = SteelNeed(key, design.value, "section_area", design)
            return bending_without_given_steel(moment, "moment", design, need, combination=combination)
        # Compression bars count only where the tension bars are more than the concrete alone can balance.
        if opposite and given > design["A_s1"]:
            strength = self.log.calculate(
                aci318.beam_flexural_strength,
                b=self.b,
                d=self.d,
                a_s=given,
                a_s_prime=opposite,
                d_prime=self.h - self.d,
                **mix.for_bending,
            )
        else:
            strength = self.log.calculate(
                aci318.beam_flexural_strength, b=self.b, d=self.d, a_s=given, **mix.for_bending
            )
        least = min(design["A_s,min"], IN_PLACE_OF_MINIMUM * design["A_s,req"])
        minimum = MinimumSteel(least, given, "section_area")
        return ConcreteRating(moment, strength.value, "moment", (strength,), combination=combination, minimum=minimum)


@dataclass(frozen=True, eq=False, kw_only=True)
class _LoadedBeam:
    """One beam with its forces."""

    member: int
    subject: ConcreteSubject
    own: _BeamSegments
    area: float
    on_its_side: bool
    web: BeamWeb
    forces: Floats
    """(cases, segments, stations, 6)."""
    axial: Floats
    """(combinations, segments, stations), with tension positive."""

    @property
    def tension(self) -> Floats:
        """The greatest tension in each combination, or zero."""
        return np.asarray(self.axial.max(axis=(1, 2)).clip(0))


def check_beams(job: ConcreteJob) -> list[int]:
    """Log the checks of beams, and return those that axial load or sideways bending makes into columns as well."""
    framing, segments = job.framing, job.framing.mesh.segments
    chosen = np.flatnonzero(np.isin(segments.member, job.of_role("beam", "joist")))
    if not len(chosen):
        return []
    beams = _beam_segments(framing, chosen)
    cover = job.criteria.concrete.frame_cover + tol.COVER_TO_FRAME_BARS
    forces = _upright_forces(job, beams, cover)
    by_member = rows_by_group(segments.member[chosen])
    loaded = [
        _loaded_beam(job, member, take(beams, rows), forces[:, rows], cover) for member, rows in by_member.items()
    ]
    covered = [beam for beam in loaded if beam]
    # Torsion comes first, because what a cracked beam lets go of bends the beams that frame into it.
    torsion = BeamTorsion(job)
    for beam in covered:
        torsion.check(_twisted_web(job, beam))
    reinforced = [_check_strength(job, beam, torsion) for beam in counted(covered, "beams")]
    check_deflection(job, reinforced)
    return [beam.member for beam in covered if _acts_as_column(job, beam)]


def _loaded_beam(job: ConcreteJob, member: int, own: _BeamSegments, forces: Floats, cover: float) -> _LoadedBeam | None:
    """A beam at its shallowest section; None, with the reason logged, if its shape is not covered."""
    shallowest = own.depth.argmin()
    section = job.framing.sections[job.framing.mesh.segments.section[own.segment[shallowest]]]
    on_its_side = bool(own.on_its_side[shallowest])
    b, h = _web_width(section, on_its_side=on_its_side), float(own.depth[shallowest])
    if not b:
        job.log.skip(job.subjects[member], "flexure", "only rectangular and flanged concrete beams are covered")
        return None
    return _LoadedBeam(
        member=member,
        subject=_with_alternatives(job, member, section, own),
        own=own,
        area=section.area,
        on_its_side=on_its_side,
        web=BeamWeb(job.log, b, h, h - min(cover, tol.DEEPEST_BEAM_BARS * h)),
        forces=forces,
        axial=job.ties.left_for_web(own.segment, job.strength.apply(forces[..., N])).round(),
    )


def _twisted_web(job: ConcreteJob, beam: _LoadedBeam) -> TwistedWeb:
    """A beam's web with its forces at the ends and the middle of each segment. Torque counts where shear does."""
    forces = beam.forces[:, :, _ENDS_AND_MIDDLE]
    for component in (V_MAJOR, T):
        forces[:, :, ::2, component] = beam.forces[:, :, _FOR_SHEAR, component]
    web = beam.web
    return TwistedWeb(
        subject=beam.subject,
        segments=beam.own.segment,
        b=web.b,
        h=web.h,
        d=web.d,
        forces=job.strength.apply(forces).round(),
        tension=beam.tension,
    )


def _check_strength(job: ConcreteJob, beam: _LoadedBeam, torsion: BeamTorsion) -> ReinforcedBeam:
    """Log a beam's checks of bending and shear, and return it with its steel."""
    subject, web, own = beam.subject, beam.web, beam.own
    added_sagging = torsion.added_sagging(own.segment, _MOMENT_STATIONS)
    bottom_steel, top_steel = _check_bending(job, beam, added_sagging)
    rho_w = min(bottom_steel / (web.b * web.d), MOST_COLUMN_STEEL)
    in_shear = ShearWeb(
        log=job.log,
        b=web.b,
        d=web.d,
        area=beam.area,
        rho_w=rho_w,
        stirrups=subject.steel.stirrups,
        spacing=subject.steel.stirrup_spacing,
    )
    _check_shear(job, beam, in_shear, added_shear=abs(added_sagging[:, -1] - added_sagging[:, 0]) / own.length)
    return ReinforcedBeam(
        subject=subject,
        grade=job.framing.members[beam.member].grade,
        b=web.b,
        h=web.h,
        d=web.d,
        bottom_steel=bottom_steel,
        top_steel=top_steel,
        segments=own.segment,
        sagging_sign=own.sagging_sign,
        on_its_side=beam.on_its_side,
    )


def _acts_as_column(job: ConcreteJob, beam: _LoadedBeam) -> bool:
    """Whether a beam's compression or its sideways bending is too great to neglect."""
    f_c = beam.subject.mix.f_c
    is_compressed = -beam.axial.min() > BEAM_AXIAL_SHARE * f_c * beam.area
    return bool(is_compressed or _sideways_stress(job, beam.web, beam.forces) > tol.SIDEWAYS_BENDING * f_c)


def _beam_segments(framing: Framing, chosen: Ints) -> _BeamSegments:
    """The length of each chosen segment, and which way up its section is."""
    mesh = framing.mesh
    depth_axis = mesh.segments.depth_axis[chosen]
    width_axis = np.cross(depth_axis, unit(mesh.segment_vectors()[chosen]))
    on_its_side = abs(width_axis[:, 2]) > abs(depth_axis[:, 2])
    depth = np.array([section.depth for section in framing.sections])[mesh.segments.section[chosen]]
    width = np.array([section.width for section in framing.sections])[mesh.segments.section[chosen]]
    return _BeamSegments(
        segment=chosen,
        length=mesh.segment_lengths()[chosen],
        on_its_side=on_its_side,
        sagging_sign=np.sign(np.where(on_its_side, width_axis[:, 2], depth_axis[:, 2])),
        depth=np.where(on_its_side, width, depth),
    )


def _upright_forces(job: ConcreteJob, beams: _BeamSegments, cover: float) -> Floats:
    """Forces (cases, segments, stations, 6), with the major axis horizontal and sagging positive.

    Moments count from the face of a column, and shears from d beyond it (§9.4.2.1, §9.4.3.2).
    """
    to_face = _distances_to_column_faces(job.framing, beams.segment)
    length, d = beams.length[:, None], (beams.depth - cover).clip(0)[:, None]
    # As shares of the length from each end, never past the middle.
    face = (to_face / length).clip(0, 0.5)
    beyond_face = np.where(to_face > 0, (to_face + d) / length, 0).clip(0, 0.5)
    for_moment = face[:, :1] + np.outer(1 - face.sum(axis=1), _MOMENT_STATIONS)
    for_moment = job.analysis.gravity.carried.stations_under_loads(beams.segment, for_moment)
    forces = job.segment_forces(beams.segment, np.column_stack([for_moment, beyond_face[:, 0], 1 - beyond_face[:, 1]]))
    forces[:, beams.on_its_side] = forces[:, beams.on_its_side][..., AXES_SWAPPED]
    forces[..., M_MAJOR] *= beams.sagging_sign[:, None]
    return forces


def _distances_to_column_faces(framing: Framing, chosen: Ints) -> Floats:
    """The distance from each end of a segment to the face of the column beneath it, or zero: (segments, 2)."""
    mesh = framing.mesh
    half_sides = _column_half_sides(framing)[mesh.segments.nodes[chosen]]
    along = unit(mesh.segment_vectors()[chosen])[:, :2]
    # A unit step along the beam covers this share of each half side. It leaves by the face that it reaches first.
    squared_sizes = np.maximum((half_sides**2).sum(axis=-1), TINY)
    share_per_step = (abs(np.einsum("sekx,sx->sek", half_sides, along)) / squared_sizes).max(axis=-1)
    return np.asarray(np.where(share_per_step > 0, 1 / np.maximum(share_per_step, ROUNDING), 0.0))


def _column_half_sides(framing: Framing) -> Floats:
    """Half the depth and half the width of the column beneath each node, as vectors in plan: (nodes, 2, xy)."""
    segments = framing.mesh.segments
    columns = np.flatnonzero((framing.roles == "column")[segments.member])
    sizes = np.array([(s.depth, s.width) for s in framing.sections]).reshape(-1, 2)[segments.section[columns]]
    depth_axis = unit(segments.depth_axis[columns, :2])
    half_sides = np.zeros((len(framing.mesh.points), 2, 2))
    half_sides[segments.nodes[columns, 1]] = np.stack([depth_axis, left_of(depth_axis)], axis=1) * sizes[..., None] / 2
    return half_sides


def _web_width(section: Section, *, on_its_side: bool) -> float:
    """The width of a rectangle, or of the web of an upright flanged section; zero for any other section."""
    if is_rectangle(section):
        return section.depth if on_its_side else section.width
    if section.shape in _FLANGED_SHAPES and not on_its_side:
        return section.web_thickness
    return 0.0


def _with_alternatives(job: ConcreteJob, member: int, section: Section, own: _BeamSegments) -> ConcreteSubject:
    """A beam's subject, with the ways in which it may be stronger than its shallowest web."""
    subject, h = job.subjects[member], float(own.depth.min())
    if not is_rectangle(section) or np.ptp(own.depth) > tol.SAME_BEAM_DEPTH:
        subject = subject.allowing_for(alt.ONLY_THE_WEB)
    if _is_under_a_slab(job.framing, job.framing.members[member], h):
        subject = subject.allowing_for(alt.BEAM_UNDER_SLAB)
    if own.length.sum() < tol.DEEP_BEAM * h:
        subject = subject.allowing_for(alt.DEEP_BEAM)
    return subject


def _is_under_a_slab(framing: Framing, beam: Member, h: float) -> bool:
    """Whether a beam stops short of the top of a slab over it.

    Floors of every level are tried, since that of a split level may lie well off the elevation of its level.
    """
    assert beam.axis is not None
    top = beam.extent[1] + h / 2
    above = [
        floor.outline
        for floor in framing.floors
        if tol.FLUSH_WITH_SLAB < floor.top - top < max(tol.BELOW_SLAB_TOP, floor.depth + tol.BELOW_SLAB_SOFFIT)
    ]
    return bool(above and shapely.dwithin(above, shapely.LineString(beam.axis[:, :2]), tol.BEAM_BESIDE_SLAB).any())


def _check_bending(job: ConcreteJob, beam: _LoadedBeam, added_sagging: Floats) -> tuple[float, float]:
    """Log the checks of sagging and hogging, and return the bottom and the top steel, given or needed.

    The tension of each combination counts as the moment that needs as much steel. `added_sagging` is (segments,
    stations), and does not relieve the hogging.
    """
    subject, web, forces, tension = beam.subject, beam.web, beam.forces, beam.tension
    moments = job.strength.apply(forces[:, :, _FOR_MOMENT, M_MAJOR]).round().reshape(len(tension), -1)
    from_tension = tension[:, None] * (web.d - web.h / 2)
    sagging, hogging = greatest(moments + added_sagging.ravel() + from_tension), greatest(-moments + from_tension)
    bottom, top = subject.steel.bottom_bars, subject.steel.top_bars

    def check(
        location: str, moment: GreatestValue, key: SteelKey, *, given: float | None, opposite: float | None
    ) -> None:
        rate = partial(
            web.rate_flexure,
            moment=max(moment.value, 0.0),
            key=key,
            given=given,
            opposite=opposite,
            combination=job.strength.names[moment.combination],
        )
        job.log.judge(subject, "flexure", rate, location=location, unsettled=MissingKey(key))

    check("sagging", sagging, "bottom_bars", given=bottom, opposite=top)
    bottom_steel = bottom or web.design(subject.mix, max(sagging.value, 0.0)).value
    if hogging.value > tol.TRACE_OF_HOGGING * abs(moments).max():
        check("hogging", hogging, "top_bars", given=top, opposite=bottom)
    top_steel = top or web.design(subject.mix, max(hogging.value, 0.0)).value
    return bottom_steel, top_steel


def _check_shear(job: ConcreteJob, beam: _LoadedBeam, web: ShearWeb, *, added_shear: Floats) -> None:
    """Log the check of shear. Tension weakens the web, and compression is not counted on."""
    shears = abs(job.strength.apply(beam.forces[:, :, _FOR_SHEAR, V_MAJOR]).round()) + added_shear[:, None]
    shears = shears.max(axis=(1, 2))
    rate = partial(web.rate, shears=shears, compressions=-beam.tension, combinations=job.strength.names)
    job.log.judge(beam.subject, "shear", rate, unsettled=MissingKey("stirrups"))
    widest = partial(web.widest_spacing, shears=shears, compressions=-beam.tension)
    check_stirrup_spacing(job.log, beam.subject, widest, location="for shear")


def _sideways_stress(job: ConcreteJob, web: BeamWeb, forces: Floats) -> float:
    """The greatest elastic stress from bending about the vertical axis."""
    moments = job.strength.apply(forces[..., M_MINOR][:, :, _ENDS_AND_MIDDLE])
    return float(abs(moments).max() / (web.h * web.b**2 / 6))
