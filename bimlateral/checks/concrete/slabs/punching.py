"""Each joint of a flat slab with a column: the free edges and openings near it, and its checks."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
import shapely

from bimlateral.arrays import Bools, Floats, batches_of_likes, numbered
from bimlateral.calculation import Working
from bimlateral.checks.concrete import alternatives as alt
from bimlateral.checks.concrete.alternatives import MissingKey
from bimlateral.checks.concrete.cross_sections import UnitStrip
from bimlateral.checks.concrete.job import ConcreteJob
from bimlateral.checks.concrete.ratings import SIZE_DECIMALS, ConcreteRating
from bimlateral.checks.concrete.slabs import tolerances as tol
from bimlateral.checks.concrete.slabs.drops import drop_round, pieces_beneath
from bimlateral.checks.concrete.slabs.joints import NEEDS_STUDS, JointShape, SlabColumnJoint, governing_loads
from bimlateral.checks.concrete.slabs.openings import Openings, openings_near, with_free_edges_only
from bimlateral.checks.concrete.slabs.plate_cuts import BENDING_FORCES
from bimlateral.checks.concrete.slabs.plate_supports import SlabColumns, section_of, thinnest_plates
from bimlateral.checks.concrete.subjects import ConcreteSubject
from bimlateral.checks.concrete.tolerances import MAT_BAR
from bimlateral.codes.aci318 import Edition
from bimlateral.codes.aci318.limits import OPENING_DISTANCE
from bimlateral.codes.aci318.punching import Position
from bimlateral.geometry import norm, unit
from bimlateral.model.framing import Member
from bimlateral.progress import counted
from bimlateral.solver.components import RX, RY, UZ

_POSITIONS: tuple[Position, ...] = ("interior", "edge", "corner")
"""By the number of free edges."""
_EDGE_SEARCH = np.linspace(0, 1, 61)
"""The steps in which the edge of the slab is looked for."""


@dataclass(frozen=True, eq=False, kw_only=True)
class _ColumnInPlan:
    """A column and the edges of the slab beside it. Each array has a row for each of the column's two axes."""

    axes: Floats
    """Unit vectors in plan. Where there is a free edge, the axis points away from it."""
    half_size: Floats
    has_free_edge: Bools
    to_outer_face: Floats
    """From the centre, against the axis. At a free edge the column is taken to end where the slab does."""

    @property
    def directions(self) -> list[int]:
        """The axes that are the directions 1 and 2 of the clause, in which a single free edge is in direction 1."""
        return [1, 0] if self.has_free_edge[1] and not self.has_free_edge[0] else [0, 1]

    @cached_property
    def likeness(self) -> bytes:
        """A key that is equal for columns of one size and direction, with the same edges beside them."""
        return b"".join(each.tobytes() for each in (self.axes, self.half_size, self.has_free_edge, self.to_outer_face))

    @cached_property
    def sides_with_slab(self) -> tuple[int, int]:
        """How many of its sides have slab beyond them, in the directions 1 and 2."""
        first, second = np.where(self.has_free_edge, 1, 2)[self.directions].tolist()
        return first, second

    @cached_property
    def overhangs_slab(self) -> bool:
        """Whether the slab stops short of an outer face."""
        return bool((self.to_outer_face < tol.SLAB_SHORT_OF_FACE * self.half_size).any())


class _Surroundings(NamedTuple):
    """The free edges and the openings near a column."""

    plan: _ColumnInPlan | None
    """None if there are free edges on two opposite sides."""
    openings: Openings


class _ColumnHead(NamedTuple):
    """A node at which a column meets a slab that is checked."""

    column: Member
    node: int
    half_sides: Floats
    member: int
    """The slab."""
    slab: UnitStrip
    around: _Surroundings
    forces: Floats
    """(cases, Fz Mx My), with the slab's overstrength."""

    @property
    def likeness(self) -> Hashable:
        """A key that is equal for the heads in one slab that have the same critical section."""
        plan, openings = self.around
        return self.member, self.slab.d, openings, plan.likeness if plan else None


def check_punching(job: ConcreteJob, columns: SlabColumns, forces: Floats) -> None:
    """Log the checks at each column. `forces` are (cases, columns, Fz Mx My), of the column on the plates."""
    heads = list(_column_heads(job, columns, forces))
    joints: dict[int, SlabColumnJoint] = {}
    for batch in batches_of_likes(head.likeness for head in heads):
        first = heads[batch[0]]
        plan, openings = first.around
        if plan:
            like = _joints_of(job, [heads[n] for n in batch], plan, d=first.slab.d, openings=openings)
            joints |= zip(batch, like, strict=True)
    for n, head in enumerate(counted(heads, "slabs at columns")):
        _check_joint(job, head, joints.get(n))


def _column_heads(job: ConcreteJob, columns: SlabColumns, forces: Floats) -> Iterator[_ColumnHead]:
    """Each column that meets a checked slab, with the slab as it is at the thinnest plate there."""
    framing, mesh = job.framing, job.framing.mesh
    plates = thinnest_plates(mesh, columns.node)
    slabs = mesh.plates.member[plates].tolist()
    scales = {member: job.slab_scales(member) for member in set(slabs)}
    # A tower repeats its plan, so the surroundings of each place are worked out once.
    plan_of = numbered(diaphragm.outline.wkb for diaphragm in framing.diaphragms).tolist()
    known: dict[Hashable, _Surroundings] = {}
    for n, (node, plate, member) in enumerate(zip(columns.node.tolist(), plates, slabs, strict=True)):
        diaphragm = mesh.diaphragm.item(node)
        if member not in job.subjects or diaphragm < 0:
            continue
        slab, center, half_sides = section_of(job, plate), mesh.points[node, :2], columns.half_sides[n]
        key = plan_of[diaphragm], center.tobytes(), half_sides.tobytes(), slab.d, slab.h
        if key not in known:
            outline = framing.diaphragms[diaphragm].outline
            known[key] = _surroundings(outline, center, half_sides, slab, job.subjects[member].mix.edition)
        yield _ColumnHead(
            column=framing.members[columns.member[n]],
            node=node,
            half_sides=half_sides,
            member=member,
            slab=slab,
            around=known[key],
            forces=forces[:, n] * scales[member],
        )


def _check_joint(job: ConcreteJob, head: _ColumnHead, joint: SlabColumnJoint | None) -> None:
    """Log the checks of punching and of moment transfer at one column. It has no joint if it has no plan."""
    framing, mesh = job.framing, job.framing.mesh
    subject, slab, location = job.subjects[head.member], head.slab, f"at column {head.column.id}"
    plan, openings = head.around
    if plan is None or joint is None:
        reason = "the slab has free edges on two opposite sides of the column"
        job.log.skip(subject, "punching", reason, location=location)
        return
    if not joint.perimeter:
        job.log.judge_rating(subject, "punching", _without_perimeter(joint, subject.mix.edition), location=location)
        return

    if head.column.grade.kind != "concrete":
        subject = subject.allowing_for(alt.COLUMN_NOT_CONCRETE)
    in_shear = subject
    if plan.overhangs_slab:
        flush_plan = replace(plan, to_outer_face=np.maximum(plan.to_outer_face, plan.half_size))
        (flush,) = _joints_of(job, [head], flush_plan, d=slab.d, openings=openings)
        in_shear = in_shear.allowing_for(alt.slab_to_outer_face(flush.rate_shear(subject.mix).lowest_ratio))
    pieces = []
    slab_thickness = framing.members[head.member].thickness
    if slab_thickness and slab.h > tol.DROP_PANEL * slab_thickness:
        level, center = framing.diaphragms[mesh.diaphragm[head.node]].level, mesh.points[head.node, :2]
        if not _check_round_drop(job, subject, head, location):
            in_shear = in_shear.allowing_for(alt.DROP_PANEL)
        pieces = [framing.members[floor.member].id for floor in pieces_beneath(framing, level, center)]
    if joint.has_light_shear(subject.mix):
        in_shear = in_shear.allowing_for(alt.LIGHT_DIRECT_SHEAR)
    job.log.judge(in_shear, "punching", joint.rate_shear, location=location, unsettled=NEEDS_STUDS)
    # A drop panel that is drawn apart shares the check.
    at_column = job.log.checks[-1]
    job.log.checks += [replace(at_column, subject=piece) for piece in pieces if piece != subject.id]

    given = subject.steel.column_mat or subject.steel.top_mat
    rate = partial(joint.rate_transfer, slab=slab, given=given, sides_with_slab=plan.sides_with_slab)
    job.log.judge(subject, "flexure", rate, location=location, unsettled=MissingKey("column_mat"))


def _check_round_drop(job: ConcreteJob, subject: ConcreteSubject, head: _ColumnHead, location: str) -> bool:
    """Log the punching of a column's drop panel through the slab round it, and return whether that could be done.

    It takes the column's whole shear and moment.
    """
    framing, center = job.framing, job.framing.mesh.points[head.node, :2]
    diaphragm, axes = framing.diaphragms[framing.mesh.diaphragm[head.node]], unit(head.half_sides)
    drop = drop_round(framing, diaphragm.level, center, axes, head.slab.h)
    if drop is None:
        return False
    slab = UnitStrip.with_cover(job.log, drop.beyond, cover=job.criteria.concrete.slab_cover, to_bars=MAT_BAR)
    half_size = np.full(2, drop.half_side)
    plan = _column_in_plan(
        with_free_edges_only(diaphragm.outline, center, half_size), center, axes * drop.half_side, slab.d
    )
    if plan is None:
        return False
    openings = _openings_round(diaphragm.outline, center, plan, slab, subject.mix.edition)
    (joint,) = _joints_of(job, [head], plan, d=slab.d, openings=openings)
    if joint.perimeter:
        job.log.judge(
            subject, "punching", joint.rate_shear, location=f"round the drop {location}", unsettled=NEEDS_STUDS
        )
    return bool(joint.perimeter)


def _surroundings(
    outline: shapely.Geometry, center: Floats, half_sides: Floats, slab: UnitStrip, edition: Edition
) -> _Surroundings:
    """What lies round a column in a slab with this outline."""
    half_size = norm(half_sides)
    # Most columns are farther from every edge than any is looked for.
    reach = 2 * (half_size.sum() + slab.d) + OPENING_DISTANCE[edition] * slab.h
    shapely.prepare(outline)
    if outline.covers(shapely.box(*center - reach, *center + reach)):
        axes, no_edges = half_sides / half_size[:, None], np.zeros(2, dtype=bool)
        interior = _ColumnInPlan(axes=axes, half_size=half_size, has_free_edge=no_edges, to_outer_face=half_size)
        return _Surroundings(interior, ())
    plan = _column_in_plan(with_free_edges_only(outline, center, half_size), center, half_sides, slab.d)
    return _Surroundings(plan, _openings_round(outline, center, plan, slab, edition) if plan else ())


def _openings_round(
    outline: shapely.Geometry, center: Floats, plan: _ColumnInPlan, slab: UnitStrip, edition: Edition
) -> Openings:
    """The openings that cut the critical section round a column."""
    return openings_near(
        outline,
        center=center + (plan.half_size - plan.to_outer_face) / 2 @ plan.axes,
        axes=plan.axes[plan.directions],
        half_size=(plan.half_size + plan.to_outer_face)[plan.directions] / 2,
        has_free_edge=(bool(plan.has_free_edge.any()), bool(plan.has_free_edge.all())),
        d=slab.d,
        within=OPENING_DISTANCE[edition] * slab.h,
    )


def _without_perimeter(joint: SlabColumnJoint, edition: Edition) -> ConcreteRating:
    """The rating of a joint whose openings leave none of its critical section."""
    worst = joint.loads.most_sheared
    w = Working()
    shear = w("V_u", abs(worst.v_u), "force")
    w("b_o,eff", 0.0, "dimension", note="outside the tangents to the openings")
    working = (w.result("Openings near the column", f"{edition} §22.6.4.3"),)
    cause = "openings leave none of the critical section"
    return ConcreteRating(shear, 0.0, "force", working, combination=joint.combinations[worst.combination], cause=cause)


def _joints_of(
    job: ConcreteJob, heads: Sequence[_ColumnHead], plan: _ColumnInPlan, *, d: float, openings: Openings
) -> list[SlabColumnJoint]:
    """The joints at some columns of one slab that have the same critical section."""
    by_case = np.array([head.forces.T for head in heads])
    # These are (columns, combinations).
    shears, about_x, about_y = (
        by_case[:, BENDING_FORCES.index(force)] @ job.strength.factors.T for force in (UZ, RX, RY)
    )
    # The moment that bends the slab along an axis (x, y) is that about the vector (y, −x).
    at_node = np.array([y * about_x - x * about_y for x, y in plan.axes])
    # A column that is taken to end at the slab's edge has its centre this far from the node.
    eccentricity = (plan.half_size - plan.to_outer_face) / 2
    moments = at_node - eccentricity[:, None, None] * shears
    c_1, c_2 = (plan.half_size + plan.to_outer_face)[plan.directions].round(SIZE_DECIMALS).tolist()
    shape = JointShape(c_1=c_1, c_2=c_2, d=d, position=_POSITIONS[plan.has_free_edge.sum()], openings=openings)
    studs = job.subjects[heads[0].member].steel.studs
    return [
        SlabColumnJoint(log=job.log, shape=shape, loads=loads, combinations=job.strength.names, studs=studs)
        for loads in governing_loads(shape, shears, moments[plan.directions])
    ]


def _column_in_plan(outline: shapely.Geometry, center: Floats, half_sides: Floats, d: float) -> _ColumnInPlan | None:
    """A column with the free edges beside it; None if there are free edges on two opposite sides."""
    half_size = norm(half_sides)
    axes = half_sides / half_size[:, None]
    to_edge = _distances_to_edges(outline, center, axes, half_size, d)
    is_free = np.isfinite(to_edge)
    if is_free.all(axis=1).any():
        return None
    free_edge_ahead, has_free_edge = is_free[:, 0], np.asarray(is_free.any(axis=1))
    return _ColumnInPlan(
        axes=np.where(free_edge_ahead[:, None], -axes, axes),
        half_size=half_size,
        has_free_edge=has_free_edge,
        to_outer_face=np.where(has_free_edge, to_edge.min(axis=1), half_size),
    )


def _distances_to_edges(outline: shapely.Geometry, center: Floats, axes: Floats, half_size: Floats, d: float) -> Floats:
    """How far the slab reaches from a column's centre, (2 axes, ahead and behind).

    It is infinite where the slab reaches so far that a closed perimeter is shorter than one that runs out to the edge.
    The slab is looked for along both sides of the critical section, clear of any notch that the column makes in it.
    """
    farthest = half_size + d + half_size[::-1]
    distances = _EDGE_SEARCH[:, None] * farthest  # (steps, axes)
    directions = np.stack([axes, -axes], axis=1)  # (axes, senses, xy)
    sideways = ((half_size + d / 2)[:, None] * axes)[::-1]
    sides = np.stack([sideways, -sideways], axis=1)  # (axes, sides, xy)
    along = distances[:, :, None, None] * directions  # (steps, axes, senses, xy)
    points = center + along[:, :, :, None] + sides[:, None]  # (steps, axes, senses, sides, xy)
    shapely.prepare(outline)
    in_slab = shapely.intersects_xy(outline, points[..., 0], points[..., 1]).any(axis=-1)
    last_in_slab = np.where(in_slab, distances[..., None], 0.0).max(axis=0)
    return np.where(in_slab[-1], np.inf, last_in_slab)
