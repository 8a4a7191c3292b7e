"""Columns, braces, and beams that work like them: axial load with biaxial moment, slenderness, and shear."""

from collections.abc import Iterator, Sequence
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from bimlateral.arrays import Floats, batches_of_likes, rows_by_group
from bimlateral.checks.concrete import alternatives as alt
from bimlateral.checks.concrete import tolerances as tol
from bimlateral.checks.concrete.alternatives import MissingKey
from bimlateral.checks.concrete.cross_sections import LikeWebs, ShearWeb, is_rectangle
from bimlateral.checks.concrete.frames.beams import AXES_SWAPPED
from bimlateral.checks.concrete.frames.column_lengths import lengths_of
from bimlateral.checks.concrete.frames.column_loads import (
    STATIONS,
    ColumnForces,
    ColumnType,
    MagnifiedLoads,
    magnified_loads,
)
from bimlateral.checks.concrete.frames.cores import core_of
from bimlateral.checks.concrete.frames.second_order import VerySlenderColumn
from bimlateral.checks.concrete.frames.stubs import ends_beside
from bimlateral.checks.concrete.interaction import COLUMN_STEEL, rates_of
from bimlateral.checks.concrete.job import ConcreteJob
from bimlateral.checks.concrete.ratings import Rate
from bimlateral.checks.concrete.slenderness import SlenderAxis
from bimlateral.checks.concrete.spacing import check_stirrup_spacing, check_tie_spacing
from bimlateral.checks.concrete.subjects import ConcreteSubject
from bimlateral.codes import aci318
from bimlateral.codes.aci318.limits import MOST_COLUMN_STEEL, ROUND_SHEAR_DEPTH
from bimlateral.codes.aci318.sections import Section as ColumnShape
from bimlateral.criteria.tables.reinforcement import ReinforcementRule
from bimlateral.errors import OutOfRangeError
from bimlateral.model.cases import GRAVITY_SYMBOLS
from bimlateral.model.framing import Member
from bimlateral.progress import counted
from bimlateral.sections.section import Section
from bimlateral.solver.components import M_MAJOR, M_MINOR, V_MAJOR, V_MINOR, N


class _CheckedColumn(NamedTuple):
    """One member as a column."""

    member: Member
    subject: ConcreteSubject
    kind: ColumnType
    forces: Floats
    """(cases, segments, `STATIONS`, 6)."""


def check_columns(job: ConcreteJob, members: Sequence[int]) -> None:
    """Log the checks of these members as columns."""
    in_mesh = job.framing.mesh.segments.member
    stubs, others = np.setdiff1d(members, in_mesh).tolist(), np.intersect1d(members, in_mesh).tolist()
    with job.log.in_order_of([job.subjects[member].id for member in stubs + others]):
        found = [*(_stub(job, stub) for stub in stubs), *_columns(job, others)]
        columns = [column for column in found if column]
        batches = batches_of_likes((column.kind, column.forces.shape) for column in columns)
        for batch in counted(batches, "groups of columns"):
            _check_like_columns(job, [columns[n] for n in batch])


def _columns(job: ConcreteJob, members: Sequence[int]) -> Iterator[_CheckedColumn | None]:
    """Each of some members that have segments as a column, or None if its section is not covered."""
    if not members:
        return
    framing, segments = job.framing, job.framing.mesh.segments
    chosen = np.flatnonzero(np.isin(segments.member, members))
    lengths = lengths_of(job, chosen)
    forces = job.segment_forces(chosen, np.outer(lengths.clear_share, STATIONS))
    for member, rows in rows_by_group(segments.member[chosen]).items():
        subject = job.subjects[member]
        sections = [framing.sections[n] for n in segments.section[chosen[rows]].tolist()]
        smallest = min(sections, key=lambda section: section.area)
        if sections.count(smallest) < len(sections):
            subject = subject.allowing_for(alt.VARYING_SECTION)
        core = core_of(smallest) if framing.members[member].role == "column" else None
        section = core.section if core else smallest
        k_major, k_minor = lengths.k[rows].max(axis=0).tolist()
        yield _as_column(
            job,
            framing.members[member],
            subject.allowing_for(alt.ONLY_ITS_CORE) if core else subject,
            core.forces(forces[:, rows]) if core else forces[:, rows],
            section=section,
            share=section.area / smallest.area,
            unbraced_length=float(lengths.unbraced[rows].max()),
            has_joints=bool(lengths.has_joints[rows].any()),
            k=(k_major, k_minor),
            depth_is_level=bool(segments.depth_axis[chosen[rows[0]], 2] ** 2 < 1 / 2),
        )


def _stub(job: ConcreteJob, number: int) -> _CheckedColumn | None:
    """A piece within a joint, under the forces at the ends of the columns that it continues.

    Nothing says how it is turned, so one of another section than those is tried both ways.
    """
    framing = job.framing
    member, ends = framing.members[number], ends_beside(framing, framing.members[number])
    assert member.section
    positions = ends.position * lengths_of(job, ends.segment).clear_share
    forces = job.segment_forces(ends.segment, np.repeat(positions[:, None], len(STATIONS), axis=1))
    if any(framing.sections[n] != member.section for n in framing.mesh.segments.section[ends.segment]):
        forces = np.concatenate([forces, forces[..., AXES_SWAPPED]], axis=1)
    return _as_column(
        job, member, job.subjects[number], forces, section=member.section, unbraced_length=tol.WITHIN_A_JOINT
    )


def _as_column(
    job: ConcreteJob,
    member: Member,
    subject: ConcreteSubject,
    forces: Floats,
    *,
    section: Section,
    unbraced_length: float,
    share: float = 1.0,
    has_joints: bool = False,
    k: tuple[float, float] = (1.0, 1.0),
    depth_is_level: bool = True,
) -> _CheckedColumn | None:
    """A member as a column; or None, with the reason in the log, if its section is not covered."""
    try:
        shape = _shape_of(section, job.criteria.concrete.frame_cover)
    except OutOfRangeError as error:
        job.log.skip(subject, "interaction", str(error))
        return None
    bars = _given_bars(subject.steel)
    kind = ColumnType(
        section=section,
        shape=shape,
        bars=bars and share * bars,
        share=share,
        stirrups=subject.steel.stirrups,
        stirrup_spacing=subject.steel.stirrup_spacing,
        modulus=member.grade.modulus,
        edition=subject.mix.edition,
        unbraced_length=unbraced_length,
        has_joints=has_joints,
        k=k,
        is_beam=member.role not in ("column", "brace"),
        depth_is_level=depth_is_level,
    )
    if kind.bars and kind.bars > MOST_COLUMN_STEEL * shape.area:
        subject = subject.allowing_for(alt.TOO_MUCH_STEEL)
    return _CheckedColumn(member, subject, kind, forces)


def _shape_of(section: Section, clear_cover: float) -> ColumnShape:
    """The rectangle or circle as which a section is rated, with the place of its bars."""
    cover = min(clear_cover + tol.COVER_TO_FRAME_BARS, tol.DEEPEST_COLUMN_BARS * min(section.depth, section.width))
    if section.shape == "circle":
        return aci318.RoundSection(diameter=section.depth, cover=cover)
    if is_rectangle(section):
        return aci318.RectangularSection(b=section.width, h=section.depth, cover=cover)
    raise OutOfRangeError("its section is neither round nor rectangular, and is not covered in axial load")


def _given_bars(steel: ReinforcementRule) -> float | None:
    """The area of the stated longitudinal bars. Of a beam's top and bottom bars, only the symmetrical part counts."""
    if steel.bars:
        return steel.bars
    if steel.top_bars and steel.bottom_bars:
        return 2 * min(steel.top_bars, steel.bottom_bars)
    return None


def _check_like_columns(job: ConcreteJob, columns: Sequence[_CheckedColumn]) -> None:
    """Log all the checks of some columns of one type."""
    kind, forces = columns[0].kind, ColumnForces.of(job, [column.forces for column in columns])
    try:
        loads = magnified_loads(job, kind, forces)
    except OutOfRangeError as error:
        for column in columns:
            job.log.skip(column.subject, "interaction", str(error))
        return
    rates = rates_of([each.interaction for each in loads], [column.subject.mix for column in columns])
    webs = _loaded_webs(job, kind, forces)
    for n, column in enumerate(columns):
        try:
            _check_interaction(job, column, loads[n], rates[n])
            for location, web in webs.items():
                job.log.judge(
                    column.subject, "shear", partial(web.rate, n), location=location, unsettled=MissingKey("stirrups")
                )
                place = f"for shear {location}" if location else "for shear"
                check_stirrup_spacing(job.log, column.subject, partial(web.widest_spacing, n), location=place)
            if not kind.is_beam:
                check_tie_spacing(job.log, column.subject, min(kind.section.depth, kind.section.width))
        except OutOfRangeError as error:
            job.log.skip(column.subject, "interaction", str(error))


def _check_interaction(job: ConcreteJob, column: _CheckedColumn, loads: MagnifiedLoads, rate: Rate) -> None:
    """Log the check of axial load with moment, and that of the growth of the moments if it is very slender."""
    subject, rate = column.subject, cache(rate)
    if loads.is_very_slender:
        subject = subject.allowing_for(alt.greater_growth(_check_growth(job, column, loads.axes)))
    fixity_assumed = column.member.role == "column" and not column.member.ends_given
    if fixity_assumed and rate(subject.mix).fails_with_best_detailing and _storey_has_walls(job, column.member):
        subject = subject.allowing_for(alt.pinned_column(_ratio_if_pinned(job, column)))
    job.log.judge(subject, "interaction", rate, unsettled=MissingKey("bars"))


def _storey_has_walls(job: ConcreteJob, member: Member) -> bool:
    return any(pier.level == member.level for pier in job.framing.piers)


def _ratio_if_pinned(job: ConcreteJob, column: _CheckedColumn) -> float:
    """The lowest ratio of a column without the moments of the gravity loads, and without restraint at its ends."""
    is_gravity = np.array([case.symbol in GRAVITY_SYMBOLS for case in job.effects.cases])
    forces = column.forces.copy()
    forces[is_gravity, ..., M_MAJOR] = 0.0
    forces[is_gravity, ..., M_MINOR] = 0.0
    (loads,) = magnified_loads(job, column.kind._replace(k=(1.0, 1.0)), ColumnForces.of(job, [forces]))
    return loads.interaction.rate(column.subject.strong).lowest_ratio


def _check_growth(job: ConcreteJob, column: _CheckedColumn, axes: Sequence[SlenderAxis]) -> float:
    """Log the second-order check of a very slender column, and return the highest ratio that it could have."""
    subject, kind = column.subject, column.kind
    slender = VerySlenderColumn(
        log=job.log,
        axes=axes,
        combinations=job.strength.names,
        f_c=subject.mix.f_c,
        steel_steps=[step * kind.shape.area for step in kind.steel_steps],
        given=kind.bars,
    )
    if kind.is_beam:
        subject = subject.allowing_for(alt.BEAM_HELD_BY_FLOOR)
    rate = cache(slender.rate)
    job.log.judge(subject, "compression", rate, location="second order", unsettled=MissingKey("bars"))
    return rate(subject.weak).highest_ratio


def _loaded_webs(job: ConcreteJob, kind: ColumnType, forces: ColumnForces) -> dict[str | None, LikeWebs]:
    """The webs of some columns under their shears, by the location of their check.

    A rectangular column has one along each side, and a round one takes the resultant. Of a beam, only the sideways
    shear is left to check.
    """
    shape = kind.shape
    along_depth = abs(forces.combined[V_MAJOR]).max(axis=0).max(axis=-1)
    along_width = abs(forces.combined[V_MINOR]).max(axis=0).max(axis=-1)
    least_compression = -forces.combined[N].max(axis=0).max(axis=-1)
    steel_ratio = min(kind.bars / shape.area, MOST_COLUMN_STEEL) if kind.bars else COLUMN_STEEL[0]
    tension_steel = tol.COLUMN_BARS_IN_TENSION * steel_ratio * shape.area

    def webs(shears: Floats, *, b: float, d: float) -> LikeWebs:
        """The webs that are `b` wide and have their tension bars at the depth `d`."""
        web = ShearWeb(
            log=job.log,
            b=b,
            d=d,
            area=shape.area,
            rho_w=tension_steel / (b * d),
            stirrups=kind.stirrups,
            spacing=kind.stirrup_spacing,
        )
        return LikeWebs(web, shears, least_compression, job.strength.names)

    if isinstance(shape, aci318.RoundSection):
        return {None: webs(np.hypot(along_depth, along_width), b=shape.diameter, d=ROUND_SHEAR_DEPTH * shape.diameter)}
    over_depth = webs(along_depth, b=shape.b, d=shape.h - shape.cover)
    over_width = webs(along_width, b=shape.h, d=shape.b - shape.cover)
    if kind.is_beam:
        return {"sideways": over_depth if kind.depth_is_level else over_width}
    return {"along its depth": over_depth, "along its width": over_width}
