"""A unit length of a pier, spanning between floors: compression, bending and shear across its thickness."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from bimlateral.arrays import Bools, Floats, Ints
from bimlateral.calculation import Calculation, Working
from bimlateral.checks.concrete import alternatives as alt
from bimlateral.checks.concrete import tolerances as tol
from bimlateral.checks.concrete.alternatives import MissingKey
from bimlateral.checks.concrete.cross_sections import UnitStrip
from bimlateral.checks.concrete.interaction import WALL_STEEL, Interaction, SteelMeasure, rates_of
from bimlateral.checks.concrete.job import ConcreteJob
from bimlateral.checks.concrete.outermost import outermost
from bimlateral.checks.concrete.ratings import SIZE_DECIMALS, ConcreteRating, greatest
from bimlateral.checks.concrete.slenderness import BracedLength, SlenderAxis, sustained_share
from bimlateral.checks.concrete.subjects import ConcreteSubject, Mix
from bimlateral.checks.concrete.walls import tolerances as wall_tol
from bimlateral.checks.concrete.walls.face_loads import FaceLoads
from bimlateral.checks.concrete.walls.slender import MidHeightLoad, SlenderWall
from bimlateral.checks.status import Alternative
from bimlateral.codes import aci318
from bimlateral.codes.aci318 import slender_walls
from bimlateral.codes.aci318.limits import LEAST_VERTICAL_STEEL, MOST_WALL_SLENDERNESS, THINNEST_BEARING_WALL
from bimlateral.errors import OutOfRangeError
from bimlateral.model.cases import EARTH
from bimlateral.model.framing import Framing, Pier
from bimlateral.precision import ROUNDING
from bimlateral.progress import counted

_LOCATION = "out of plane"
_SPANS_SIDEWAYS = Alternative.could_pass(
    "no floor holds it at some level, and it is taken to span up and down without help from the walls at its ends"
)


@dataclass(frozen=True, eq=False, kw_only=True)
class WallStripLoads:
    """The loads on a unit length of a pier. The factored forces are (combinations, base and top)."""

    dead: Floats
    """The compression at its base and top under the unfactored dead load."""
    compressions: Floats
    shears: Floats
    moments: Floats
    earth_thrust: float
    """Unfactored, over the height of the storey."""
    face: FaceLoads


class LoadedPier(NamedTuple):
    """A pier, and the loads on a unit length of it."""

    subject: ConcreteSubject
    pier: Pier
    loads: WallStripLoads


@dataclass(frozen=True, eq=False, kw_only=True)
class _WallStrip:
    """A unit length of a pier, with the greatest of each force over its height in each combination."""

    subject: ConcreteSubject
    t: float
    span: float
    cover: float
    """From a face to the centres of its bars."""
    compression: Floats
    shear: Floats
    moment: Floats
    mid_height_moment: Floats
    working: tuple[Calculation, ...] = ()
    """The calculation of the forces from earth pressure, if there is any."""


def earth_on_shells(job: ConcreteJob) -> Floats:
    """The earth's thrust on each shell of a pier. That over and under an opening goes to the piers of its wall."""
    framing, earth = job.framing, job.analysis.lateral.earth
    shells = framing.mesh.shells
    if not earth or earth.thrusts is None:
        return np.zeros(len(shells.member))
    mid_height = framing.mesh.points[shells.nodes, 2].mean(axis=1)
    storey = np.searchsorted([level.elevation for level in framing.levels], mid_height)
    wall_in_storey = shells.member * (len(framing.levels) + 1) + storey
    on_piers = np.where(shells.pier >= 0, earth.thrusts, 0.0)
    total_on_wall = np.bincount(wall_in_storey, earth.thrusts)[wall_in_storey]
    total_on_piers = np.bincount(wall_in_storey, on_piers)[wall_in_storey]
    return np.asarray(on_piers * total_on_wall / total_on_piers.clip(ROUNDING))


def check_out_of_plane(job: ConcreteJob, piers: Sequence[LoadedPier]) -> None:
    """Log the checks of some piers out of their plane.

    The simplified method of §11.5.3 rates the combinations that it can, and §11.8 those in which the load on its face
    cracks a pier. The others are rated as a slender column. Shear is checked under earth or a heavy face load.
    """
    as_columns, in_shear = [], []
    for subject, pier, loads in counted(piers, "piers out of plane"):
        try:
            strip = _strip_of(job, subject, pier, loads)
            rated = _check_by_simplified_method(job, strip)
            if not rated.all():
                rated = rated | _check_as_slender_wall(job, strip, pier, loads, np.flatnonzero(~rated))
            if not rated.all():
                as_columns.append(_as_column(job, strip, pier, loads, np.flatnonzero(~rated)))
            if loads.earth_thrust or loads.face.factored("V").max() > wall_tol.SLIGHT_FACE_SHEAR * strip.t:
                in_shear.append((strip, loads.face))
        except OutOfRangeError as error:
            job.log.skip(subject, "interaction", str(error), location=_LOCATION)
    rates = rates_of([interaction for _, interaction in as_columns], [subject.mix for subject, _ in as_columns])
    for (subject, _), rate in zip(as_columns, rates, strict=True):
        job.log.judge(subject, "interaction", rate, location=_LOCATION, unsettled=MissingKey("vertical"))
    for strip, face in in_shear:
        _check_shear(job, strip, face)


def _strip_of(job: ConcreteJob, subject: ConcreteSubject, pier: Pier, loads: WallStripLoads) -> _WallStrip:
    """The strip under the forces of the analysis, with those of earth, wind and earthquake between floors."""
    strip, face = _strip_with_earth(job, subject, pier, loads), loads.face
    # A wall that passes a level without touching its floor spans further than its storey.
    free_span = face.span.as_simple_span
    if free_span > strip.span + wall_tol.GAP_IN_HEIGHT:
        strip = replace(strip, span=free_span)
        if face.span.between_cross_walls and math.dist(pier.start, pier.end) < 2 * free_span:
            strip = replace(strip, subject=strip.subject.allowing_for(_SPANS_SIDEWAYS))
    is_cantilever = face.span.held_by is None
    # A cantilever has its greatest moment at its foot, and a span at mid-height.
    beside_face = strip.moment if is_cantilever or loads.earth_thrust else strip.mid_height_moment
    with_face = beside_face + face.factored("M")
    parapet = face.factored("M_p") * face.span.load_width
    return replace(
        strip,
        shear=strip.shear + face.factored("V"),
        moment=np.max([strip.moment, with_face, parapet], axis=0),
        mid_height_moment=with_face,
    )


def _strip_with_earth(job: ConcreteJob, subject: ConcreteSubject, pier: Pier, loads: WallStripLoads) -> _WallStrip:
    """The strip under the forces of the analysis, or those of earth pressure between floors where they are greater."""
    to_middle = pier.thickness / 2
    in_faces = min(job.criteria.concrete.wall_cover + tol.MAT_BAR / 2, to_middle)
    strip = _WallStrip(
        subject=subject,
        t=pier.thickness,
        span=_span_of(job.framing, pier),
        cover=to_middle if subject.steel.vertical_layers == 1 else in_faces,
        compression=loads.compressions.max(axis=1),
        shear=abs(loads.shears).max(axis=1),
        moment=abs(loads.moments).max(axis=1),
        mid_height_moment=abs(loads.moments).mean(axis=1),
    )
    if loads.earth_thrust:
        factors = job.strength.factors[:, job.effects.index[EARTH]]
        from_earth = job.log.calculate(
            _forces_from_earth,
            thrust=loads.earth_thrust,
            span=strip.span,
            factor=float(factors.max()),
            edition=subject.mix.edition,
        )
        share = factors / factors.max()
        shear = np.maximum(strip.shear, share * from_earth["V_u"])
        moment = np.maximum(strip.moment, share * from_earth["M_u"])
        return replace(strip, shear=shear, moment=moment, working=(from_earth,))
    earth = job.analysis.lateral.earth
    if earth and earth.missing and pier.bottom < job.framing.ground_elevation - tol.BURIED_WALL:
        return replace(strip, subject=subject.allowing_for(alt.unknown_earth_pressure(earth.missing)))
    return strip


def _span_of(framing: Framing, pier: Pier) -> float:
    """The height of a pier's wall within its storey, and at least that of the pier."""
    floor_below = framing.levels[max(pier.level - 1, 0)].elevation
    floor_above = framing.levels[pier.level].elevation
    wall_bottom, wall_top = framing.members[pier.member].extent
    within_storey = min(floor_above, wall_top) - max(floor_below, wall_bottom)
    return round(max(within_storey, pier.top - pier.bottom), SIZE_DECIMALS)


def _forces_from_earth(*, thrust: float, span: float, factor: float, edition: aci318.Edition) -> Calculation:
    """The shear and moment from earth pressure, by hand: the mesh is too coarse to show bending between floors."""
    w = Working()
    w("γ", factor)
    w("W", thrust, "line_load", note="earth on this storey")
    load = w("W_u", factor * thrust, "line_load", "{γ} × {W}")
    note = "at the foot, under a triangle of pressure"
    w("V_u", tol.EARTH_SHEAR * load, "line_load", f"{tol.EARTH_SHEAR} × {{W_u}}", note)
    w("l", span, "length")
    w("M_u", load * span / tol.EARTH_MOMENT_DIVISOR, "line_moment", f"{{W_u}} × {{l}} / {tol.EARTH_MOMENT_DIVISOR}")
    return w.result("Earth pressure on a wall that spans between floors", f"{edition} §11.4.1")


def _check_by_simplified_method(job: ConcreteJob, strip: _WallStrip) -> Bools:
    """Log the check of compression by §11.5.3, and return which combinations it has rated.

    It rates none unless it holds with the weakest plausible concrete, since the method leaves out the steel.
    """
    t = strip.t
    within_middle_third = strip.moment <= strip.compression * t / 6
    is_stocky = strip.span <= MOST_WALL_SLENDERNESS * t and t >= THINNEST_BEARING_WALL
    none_rated = np.zeros_like(within_middle_third)
    if not (is_stocky and within_middle_third.any()):
        return none_rated
    load = greatest(np.where(within_middle_third, strip.compression, 0.0)[:, None])

    def rate(mix: Mix) -> ConcreteRating:
        """The rating of the greatest compression within the middle third."""
        strength = job.log.calculate(
            aci318.wall_axial_strength, l_w=1.0, t=t, l_c=strip.span, f_c=mix.f_c, edition=mix.edition
        )
        combination = job.strength.names[load.combination]
        return ConcreteRating(load.value, strength.value, "line_load", (strength,), combination=combination)

    if not rate(strip.subject.weak).holds_with_least_steel:
        return none_rated
    job.log.judge(strip.subject, "compression", rate, location=_LOCATION)
    return within_middle_third


def _slender_axis(job: ConcreteJob, strip: _WallStrip, pier: Pier, loads: WallStripLoads, rows: Ints) -> SlenderAxis:
    """The strip as a column in single curvature, under the combinations `rows`."""
    subject, t = strip.subject, strip.t
    modulus = job.framing.members[pier.member].grade.modulus
    return SlenderAxis(
        length=BracedLength(l_u=strip.span, h=t, a_g=t, i_g=t**3 / 12, e_c=modulus, k=1.0, edition=subject.mix.edition),
        p_u=strip.compression[rows],
        m_1=-strip.moment[rows],
        m_2=strip.moment[rows],
        beta_dns=sustained_share(job, loads.dead.max(), strip.compression[:, None])[rows, 0],
    )


def _check_as_slender_wall(job: ConcreteJob, strip: _WallStrip, pier: Pier, loads: WallStripLoads, rows: Ints) -> Bools:
    """Log the checks by §11.8 of the `rows` in which the load on its face cracks the wall, and return which they are.

    It rates none unless the bars are stated and the wall is within the method's limits.
    """
    subject, face, t = strip.subject, loads.face, strip.t
    mix, vertical = subject.mix, subject.steel.vertical
    rated = np.zeros(len(strip.moment), dtype=bool)
    if not (vertical and face.loads) or face.span.held_by is None or loads.earth_thrust:
        return rated
    magnified, _ = _slender_axis(job, strip, pier, loads, rows).magnified_moments()
    cracks = magnified > slender_walls.cracking_moment(b=1.0, h=t, f_c=mix.f_c, lightweight=mix.lightweight)
    compression = loads.compressions.mean(axis=1)
    lightly_loaded = compression <= slender_walls.MOST_AXIAL_STRESS * mix.f_c * t
    in_the_span = (face.factored("M") > 0) & (strip.mid_height_moment >= strip.moment)
    rows = rows[cracks & (lightly_loaded & in_the_span)[rows]]
    if not len(rows):
        return rated
    kept = rows[outermost(np.column_stack([compression[rows], strip.moment[rows], np.zeros(len(rows))]), t, 1.0)]
    in_service = max(face.loads, key=lambda load: load.service_factor * load.forces["M"])
    from_analysis = float((strip.moment - face.factored("M"))[rows].max())
    wall = SlenderWall(
        log=job.log,
        subject=subject,
        vertical=vertical,
        t=t,
        cover=strip.cover,
        span=strip.span,
        modulus=job.framing.members[pier.member].grade.modulus,
        loads=[
            MidHeightLoad(float(compression[n]), float(strip.moment[n]), job.strength.names[n], face.working(n))
            for n in kept.tolist()
        ],
        service=MidHeightLoad(
            compression=max(float(loads.dead.mean()), 0.0),
            moment=in_service.service_factor * (in_service.forces["M"] + from_analysis),
            combination=f"D + {in_service.service_factor:.2g}{in_service.symbol}",
            working=in_service.working,
        ),
    )
    if wall.is_within_limits:
        wall.check(_LOCATION)
        rated[rows] = True
    return rated


def _as_column(
    job: ConcreteJob, strip: _WallStrip, pier: Pier, loads: WallStripLoads, rows: Ints
) -> tuple[ConcreteSubject, Interaction]:
    """The strip as a slender column in single curvature under the combinations `rows`, and the subject of its check."""
    subject, t, names = strip.subject, strip.t, job.strength.names
    axis = _slender_axis(job, strip, pier, loads, rows)
    magnified, too_slender = axis.magnified_moments()
    # Each combination is tried with the greatest and with the least of its compression.
    compression = np.append(axis.p_u, loads.compressions[rows].min(axis=1))
    tried = np.column_stack([compression, np.tile(magnified, 2), np.zeros_like(compression)])
    kept = outermost(tried, t, 1.0)
    source = kept % len(rows)

    def working_of_load(n: int) -> tuple[Calculation, ...]:
        """The forces between floors, and the magnifying of a kept load's moment where the clause covers it."""
        working = (*strip.working, *loads.face.working(rows[source[n]]))
        return working if too_slender[source[n]] else (*working, axis.working(job.log, source[n]))

    interaction = _interaction(job, strip, tried[kept], [names[n] for n in rows[source]], working_of_load)
    if too_slender.any():
        subject = subject.allowing_for(alt.too_slender(names[rows[too_slender][0]]))
    return subject, interaction


def _interaction(
    job: ConcreteJob,
    strip: _WallStrip,
    loads: Floats,
    combinations: Sequence[str],
    working_of_load: Callable[[int], tuple[Calculation, ...]],
) -> Interaction:
    """The strip's section under some loads, given as `outermost` takes them."""
    t, vertical = strip.t, strip.subject.steel.vertical
    return Interaction(
        log=job.log,
        shape=aci318.RectangularSection(b=1.0, h=t, cover=strip.cover, bars_b=2, bars_h=2),
        loads=loads,
        combinations=combinations,
        steel_steps=WALL_STEEL,
        # Less than the minimum is reported once, by the check in the pier's plane.
        given=max(vertical / t, LEAST_VERTICAL_STEEL) if vertical else None,
        measure=SteelMeasure("vertical", t, "area_per_length"),
        working_of_load=working_of_load,
    )


def _check_shear(job: ConcreteJob, strip: _WallStrip, face: FaceLoads) -> None:
    """Log the check of shear across the wall, with the vertical bars of one face in tension."""
    shear = greatest(strip.shear[:, None])
    steel = strip.subject.steel
    rate = partial(
        UnitStrip(job.log, strip.t, strip.t - strip.cover).rate_shear,
        shear=shear.value,
        moment=float(strip.moment.max()),
        given=steel.vertical / (steel.vertical_layers or 2) if steel.vertical else None,
        combination=job.strength.names[shear.combination],
        working=(*strip.working, *face.working(shear.combination)),
    )
    job.log.judge(strip.subject, "shear", rate, location=_LOCATION, unsettled=MissingKey("vertical"))
