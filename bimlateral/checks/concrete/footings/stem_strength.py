"""The concrete of a stem: a cantilever from its footing, a pier, and a beam that spreads its loads along the strip."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import shapely

from bimlateral.arrays import Floats
from bimlateral.calculation import Calculation, Working
from bimlateral.checks.concrete import alternatives as alt
from bimlateral.checks.concrete import tolerances as concrete_tol
from bimlateral.checks.concrete.alternatives import MissingKey
from bimlateral.checks.concrete.cross_sections import UnitStrip
from bimlateral.checks.concrete.footings import tolerances as tol
from bimlateral.checks.concrete.footings.pads import pressing_moments
from bimlateral.checks.concrete.footings.stems import Stem, area_on
from bimlateral.checks.concrete.interaction import WALL_STEEL, Interaction, SteelMeasure
from bimlateral.checks.concrete.job import ConcreteJob
from bimlateral.checks.concrete.outermost import outermost
from bimlateral.checks.concrete.ratings import SIZE_DECIMALS, greatest
from bimlateral.checks.concrete.slenderness import BracedLength, SlenderAxis
from bimlateral.checks.concrete.subjects import ConcreteSubject
from bimlateral.checks.concrete.walls.in_plane import InPlaneWall
from bimlateral.checks.status import Alternative
from bimlateral.codes import aci318
from bimlateral.codes.aci318.limits import LEAST_HORIZONTAL_STEEL, LEAST_VERTICAL_STEEL
from bimlateral.errors import OutOfRangeError
from bimlateral.geometry import left_of, unit
from bimlateral.model.levels import elevation_of
from bimlateral.solver.components import UX, UY, UZ

_CUTS = 41
"""A stem is cut at so many evenly spaced places, and at each foot."""
_ALONG, _ACROSS = 0, 1
_RETAINS = Alternative.could_fail(
    "it is tall enough to retain earth, whose thrust on its footing is not covered; if it is buried, under a "
    "floor on the ground, set soil.surface"
)
_HELD_AT_ITS_TOP = Alternative.could_pass(
    "it is taken as a cantilever with earth on one side, but a floor or the soil may hold it; give it more "
    "reinforcement.vertical, or thicken it"
)
_SPREADS_ALONE = Alternative.could_pass(
    "it is taken to spread its loads along the strip alone, but the walls that it meets may help; give it more "
    "reinforcement.bars and stirrups"
)


@dataclass(frozen=True, eq=False, kw_only=True)
class _LoadedStem:
    """A stem `t` thick, and the factored loads from its feet, which are (combinations, feet)."""

    subject: ConcreteSubject
    stem: Stem
    length: float
    height: float
    t: float
    places: Floats
    """Those of the feet, from its start."""
    down: Floats
    push: Floats
    moments: Floats
    """These two have a last axis: along it and across it. Moments are at its foot, and on its centre line."""
    own_weight: Floats
    """For a unit length, in each combination."""


def check_stems(job: ConcreteJob, stems: Sequence[Stem]) -> None:
    """Log the checks of each stem."""
    for stem in stems:
        loaded = _loaded(job, stem)
        is_bent = len(job.framing.members[stem.member].panels) > 1
        where = f" at {job.place_in_plan(np.append(stem.panel.start, stem.top))}" if is_bent else ""
        try:
            _check_across(job, loaded, f"out of plane{where}")
            if len(stem.nodes):
                _check_as_pier(job, loaded, f"in plane{where}")
                _check_as_beam(job, loaded, f"as a beam on its footing{where}")
        except OutOfRangeError as error:
            job.log.skip(loaded.subject, "strength", str(error))


def _loaded(job: ConcreteJob, stem: Stem) -> _LoadedStem:
    """A stem with its loads. Live load is not reduced."""
    panel, points = stem.panel, job.framing.mesh.points[stem.nodes]
    along = unit(np.subtract(panel.end, panel.start))
    axes, length = np.column_stack([along, left_of(along)]), math.dist(panel.start, panel.end)
    offsets = (points[:, :2] - panel.start) @ axes
    places = offsets[:, _ALONG].clip(0, length)
    offsets[:, _ALONG] -= places
    height, t = round(stem.top - stem.bottom, SIZE_DECIMALS), round(panel.thickness, SIZE_DECIMALS)

    reactions = np.zeros((len(job.strength.names), 0, 6))
    if len(stem.nodes):
        reactions = job.strength.apply(job.effects.of(lambda solution: solution.reactions_at(stem.nodes)))
    down, push = reactions[..., UZ], -reactions[..., [UX, UY]] @ axes
    from_push = push * (points[:, 2:] - stem.bottom)
    unit_weight = job.framing.members[stem.member].grade.unit_weight
    return _LoadedStem(
        subject=_subject_of(job, stem),
        stem=stem,
        length=round(length, SIZE_DECIMALS),
        height=height,
        t=t,
        places=places,
        down=down,
        push=push,
        moments=pressing_moments(reactions) @ axes + down[..., None] * offsets + from_push,
        own_weight=job.dead_factors(job.strength) * unit_weight * t * height,
    )


def _subject_of(job: ConcreteJob, stem: Stem) -> ConcreteSubject:
    """A stem with the doubts on the loads of the building and of the footings beneath it."""
    framing, subject = job.framing, job.subjects[stem.member]
    wall = framing.members[stem.member]
    beneath = {footing.element.id for footing in framing.footings if area_on(wall, footing)}
    doubts = [framing.lateral_doubt, *(member.doubt for member in framing.members if member.id in beneath)]
    for doubt in dict.fromkeys(filter(None, doubts)):
        subject = subject.allowing_for(alt.uncertain_forces(doubt))
    return subject


def _retained_height(job: ConcreteJob, stem: Stem) -> float:
    """How much higher the earth may stand on one side than on the other. It is all of its height unless stated."""
    height, surface = stem.top - stem.bottom, job.criteria.soil.surface
    if surface is None:
        return height
    levels = job.framing.levels
    on_ground = levels[0].outline.difference(levels[0].suspended)
    line = shapely.LineString([stem.panel.start, stem.panel.end])
    # Only a floor on the ground beside it shows that it is filled on the inside.
    inside = levels[0].elevation if on_ground.dwithin(line, stem.panel.thickness) else stem.bottom
    return float(np.ptp(np.clip([elevation_of(surface, "soil.surface", levels), inside], stem.bottom, stem.top)))


def _earth_forces(*, fluid: float, height: float, retained: float, edition: aci318.Edition) -> Calculation:
    """The factored shear and moment at the foot of a unit length, with the earth lower on one side by `retained`."""
    w = Working()
    w("γ", tol.EARTH_FACTOR)
    w("w", fluid, "unit_weight", note="earth as a fluid")
    w("h", height, "length")
    low = w("h_1", height - retained, "length", note="of the earth on its other side")
    load = tol.EARTH_FACTOR * fluid
    w("V_u", load * (height**2 - low**2) / 2, "line_load", "{γ} × {w} × ({h}^2 − {h_1}^2) / 2")
    w("M_u", load * (height**3 - low**3) / 6, "line_moment", "{γ} × {w} × ({h}^3 − {h_1}^3) / 6")
    return w.result("Earth against a stem", f"{edition} §5.3.8")


def _spreading(stem: _LoadedStem) -> Floats:
    """The load on a unit length under each foot from a unit load at each, (loaded feet, feet).

    A load spreads as a triangle that reaches the stem's height to each side, and gathers where the stem ends.
    """
    reach, places = stem.height, stem.places
    beyond_ends = (1 - np.stack([places, stem.length - places]) / reach).clip(0) ** 2 / 2
    triangles = (1 - abs(places[:, None] - places) / reach).clip(0) / reach
    return np.asarray(triangles / (1 - beyond_ends.sum(axis=0))[:, None])


def _check_across(job: ConcreteJob, stem: _LoadedStem, location: str) -> None:
    """Log the checks of a unit length as a cantilever from its footing."""
    subject, t, names = stem.subject.allowing_for(_HELD_AT_ITS_TOP), stem.t, job.strength.names
    retained, steel = _retained_height(job, stem.stem), subject.steel
    if retained > tol.RETAINING_STEM:
        subject = subject.allowing_for(_RETAINS)
    earth = job.log.calculate(
        _earth_forces,
        fluid=job.criteria.soil.lateral_pressure or tol.HEAVIEST_BACKFILL,
        height=stem.height,
        retained=min(retained, stem.height),
        edition=subject.mix.edition,
    )
    # The last place has no load from above.
    spread = np.pad(_spreading(stem), ((0, 0), (0, 1)))
    from_above = stem.down @ spread
    shears = abs(stem.push[..., _ACROSS] @ spread) + earth["V_u"]
    moments = (abs(stem.moments[..., _ACROSS] @ spread) + earth["M_u"]).ravel()
    # Its own weight is counted only where it adds to compression.
    compressions = np.where(from_above > 0, from_above + stem.own_weight[:, None], from_above).ravel()

    modulus = job.framing.members[stem.stem.member].grade.modulus
    length = BracedLength(
        l_u=2 * stem.height, h=t, a_g=t, i_g=t**3 / 12, e_c=modulus, k=1.0, edition=subject.mix.edition
    )
    axis = SlenderAxis(length=length, p_u=compressions, m_1=-moments, m_2=moments, beta_dns=np.ones_like(moments))
    magnified, too_slender = axis.magnified_moments()
    if too_slender.any():
        subject = subject.allowing_for(alt.too_slender(names[int(too_slender.argmax()) // spread.shape[1]]))
    loads = np.column_stack([compressions, magnified, np.zeros_like(moments)])
    kept = outermost(loads, t, 1.0)
    in_faces = min(job.criteria.concrete.footing_cover + concrete_tol.MAT_BAR / 2, t / 2)
    cover = t / 2 if steel.vertical_layers == 1 else in_faces
    interaction = Interaction(
        log=job.log,
        shape=aci318.RectangularSection(b=1.0, h=t, cover=cover, bars_b=2, bars_h=2),
        loads=loads[kept],
        combinations=[names[n] for n in kept // spread.shape[1]],
        steel_steps=WALL_STEEL,
        given=steel.vertical / t if steel.vertical else None,
        measure=SteelMeasure("vertical", t, "area_per_length"),
        working_of_load=lambda _: (earth,),
    )
    job.log.judge(subject, "interaction", interaction.rate, location=location, unsettled=MissingKey("vertical"))
    shear = greatest(shears)
    rate_shear = partial(
        UnitStrip(job.log, t, t - cover).rate_shear,
        shear=shear.value,
        moment=float(moments.max()),
        given=(steel.vertical or LEAST_VERTICAL_STEEL * t) / (steel.vertical_layers or 2),
        combination=names[shear.combination],
        working=(earth,),
    )
    job.log.judge(subject, "shear", rate_shear, location=location)


def _check_as_pier(job: ConcreteJob, stem: _LoadedStem, location: str) -> None:
    """Log the checks of its whole length in its plane, at its foot."""
    subject, from_middle = stem.subject, stem.places - stem.length / 2
    down = stem.down.sum(axis=1)
    moment = stem.down @ from_middle + stem.moments[..., _ALONG].sum(axis=1)
    pier = InPlaneWall(
        log=job.log,
        is_lintel=False,
        length=stem.length,
        thickness=stem.t,
        height=max(stem.height, concrete_tol.LINTEL_ASPECT * stem.length),
        compressions=(down + stem.own_weight * stem.length)[:, None].round(),
        shears=stem.push[..., _ALONG].sum(axis=1)[:, None].round(),
        moments=moment[:, None].round(),
        combinations=job.strength.names,
    )
    # Less than the least vertical steel is reported once, by the check out of its plane.
    vertical = subject.steel.vertical
    interaction = pier.interaction(max(vertical, LEAST_VERTICAL_STEEL * stem.t) * stem.length if vertical else None)
    job.log.judge(subject, "interaction", interaction.rate, location=location, unsettled=MissingKey("vertical"))
    rate_shear = partial(pier.rate_shear, given=subject.steel.horizontal)
    job.log.judge(subject, "shear", rate_shear, location=location, unsettled=MissingKey("horizontal"))


def _beam_forces(stem: _LoadedStem) -> tuple[Floats, Floats]:
    """The shears and the moments (combinations, cuts) under its feet and the linear pressure that balances them."""
    length, couples = stem.length, stem.moments[..., _ALONG]
    cuts = np.concatenate([np.linspace(0, length, _CUTS), stem.places, np.nextafter(stem.places, -np.inf)])
    behind = cuts - stem.places[:, None]
    is_behind = np.where(behind >= 0, 1.0, 0.0)
    mean = stem.down.sum(axis=1, keepdims=True) / length
    slope = 12 * (stem.down @ (stem.places - length / 2) + couples.sum(axis=1))[:, None] / length**3
    shears = mean * cuts + slope * cuts * (cuts - length) / 2 - stem.down @ is_behind
    from_pressure = mean * cuts**2 / 2 + slope * cuts**2 * (cuts / 6 - length / 4)
    return shears, from_pressure - stem.down @ behind.clip(0) + couples @ is_behind


def _check_as_beam(job: ConcreteJob, stem: _LoadedStem, location: str) -> None:
    """Log bending and shear along it, with its horizontal bars and any `bars` spread over its height."""
    subject, (shears, moments) = stem.subject.allowing_for(_SPREADS_ALONE), _beam_forces(stem)
    beam = InPlaneWall(
        log=job.log,
        is_lintel=True,
        length=stem.height,
        thickness=stem.t,
        height=max(stem.length, concrete_tol.LINTEL_ASPECT * stem.height),
        compressions=np.zeros_like(moments),
        shears=shears.round(),
        moments=moments.round(),
        combinations=job.strength.names,
    )
    steel = subject.steel
    horizontal = steel.horizontal or LEAST_HORIZONTAL_STEEL * stem.t
    least = min(horizontal / stem.t, WALL_STEEL[-2])
    steps = (least, *(step for step in WALL_STEEL if step > least))
    interaction = beam.interaction(steel.bars + horizontal * stem.height if steel.bars else None, steps)
    job.log.judge(subject, "flexure", interaction.rate, location=location, unsettled=MissingKey("bars"))
    stirrups = None if steel.stirrup_spacing and steel.stirrup_spacing > stem.height else steel.stirrups
    rate_shear = partial(beam.rate_shear, given=stirrups or steel.vertical)
    job.log.judge(subject, "shear", rate_shear, location=location, unsettled=MissingKey("stirrups"))
