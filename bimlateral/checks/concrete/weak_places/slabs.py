"""Checks what is left of a slab at its openings, recesses and steps, against the forces that its own checks found."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np
import shapely

from bimlateral.arrays import Bools, Floats, rows_by_group, take
from bimlateral.calculation import Calculation, Working
from bimlateral.checks.concrete.cross_sections import UnitStrip
from bimlateral.checks.concrete.job import ConcreteJob
from bimlateral.checks.concrete.ratings import ConcreteRating, Rate
from bimlateral.checks.concrete.slabs.tolerances import SLAB_EDGE
from bimlateral.checks.concrete.subjects import Mix
from bimlateral.checks.concrete.tolerances import MAT_BAR
from bimlateral.checks.concrete.weak_places import tolerances as tol
from bimlateral.checks.concrete.weak_places.cuts import (
    FloorPlan,
    NetSection,
    WeakPlaces,
    cuts_through,
    footprint_of,
    joints_under_beams,
    shared_depth,
    weak_places_of,
)
from bimlateral.checks.status import Alternative
from bimlateral.geometry import merged
from bimlateral.gravity.patches import Patches
from bimlateral.gravity.tributary.pieces import SlabAction
from bimlateral.model.framing import Floor
from bimlateral.records import Check

_Force = Literal["sagging", "hogging", "shear", "punching"]
_KIND = "opening"
_ANOTHER_PATH = Alternative.could_pass(
    "too little of the slab is left at an opening, a recess, a step or a gap to its support, unless the load finds "
    "another way round; thicken it there, close the gap or add a beam"
)
_CUT_THROUGH = (
    "a gap, an opening or a step leaves nothing of the slab between some of its load and the support, so that load "
    "must find another way round; close the gap or add a beam"
)
_FOLD = Alternative.could_pass(
    "the overhang is set off from the slab behind it, and neither the depth that they share nor the upright bars of "
    "the beam or wall between them carry its moment; set reinforcement.stirrups or vertical, or lessen the step"
)


class _WeakSection(NamedTuple):
    """A section of a slab under one kind of force, with the shares that it keeps."""

    point: Floats
    force_share: float
    """Of the greatest force in the slab."""
    width: float
    thickness: float
    bars: float = 1.0


@dataclass(frozen=True, eq=False)
class _CheckedSlab:
    """A slab, and the check that found its greatest force of each kind."""

    job: ConcreteJob
    member: int
    h: float
    worst: dict[_Force, Check]

    def strip(self, h: float) -> UnitStrip:
        """A unit width of it with this thickness."""
        return UnitStrip.with_cover(self.job.log, h, cover=self.job.criteria.concrete.slab_cover, to_bars=MAT_BAR / 2)

    def weakened(self, force: _Force, point: Floats, force_share: float, net: NetSection) -> _WeakSection:
        """The section that is left under one force. A narrow chase cuts the bars of the face that it is in."""
        side = 1 if force == "hogging" else -1
        to_bars = self.h - self.strip(self.h).d
        cut = sum(
            share
            for chase, share in net.chases
            if chase.offset and abs(side * (chase.whole / 2 - to_bars) - chase.offset) <= chase.thickness / 2
        )
        bars = max(1 - cut, tol.LEAST_LEFT) if force in ("sagging", "hogging") else 1.0
        thickness = float(np.clip(net.thickness, tol.LEAST_LEFT * self.h, self.h))
        return _WeakSection(point, force_share, net.width, thickness, bars)

    def share_left(self, section: _WeakSection) -> float:
        """Roughly the share of its strength that a section keeps, which serves to choose the worst."""
        return section.width * section.bars * self.strip(section.thickness).d / self.strip(self.h).d

    def is_cut_through(self, section: _WeakSection) -> bool:
        """Whether a section keeps no width, or less depth than covers a bar, so that a ratio would mean nothing."""
        return section.width <= tol.LEAST_LEFT or section.thickness < self.h - self.strip(self.h).d

    def rate(self, force: _Force, section: _WeakSection) -> Rate:
        """The rating of a section. The bars that an opening interrupts are taken to be laid beside it."""
        check, strip = self.worst[force], self.strip(section.thickness)
        demand = _force_on_what_is_left(check, section, self.job.subjects[self.member].mix)
        combination = check.combination or ""

        def rating(mix: Mix) -> ConcreteRating:
            """The rating with these materials."""
            if force == "punching":
                capacity = (check.capacity or 0.0) * self.share_left(section)
                return ConcreteRating(demand.value, capacity, check.quantity, (demand,), combination=combination)
            given = self.bars(force, mix) * section.bars * min(1 / section.width, tol.MOST_GATHERED_BARS)
            if force == "shear":
                return strip.rate_shear(
                    mix, shear=demand.value, moment=0.0, given=given, combination=combination, working=(demand,)
                )
            in_bending = strip.rate_flexure(
                mix, moment=demand.value, given=given, key="top_mat", combination=combination, working=(demand,)
            )
            return replace(in_bending, minimum=None)

        return rating

    def bars(self, force: _Force, mix: Mix) -> float:
        """The bars on the face in tension: as given, or else those that the whole slab needs."""
        steel = self.job.subjects[self.member].steel
        is_top = force == "hogging" or (force == "shear" and "hogging" in self.worst)
        over_columns = steel.column_mat if "punching" in self.worst else None
        given = (over_columns or steel.top_mat) if is_top else steel.bottom_mat
        bending = self.worst.get("hogging" if is_top else "sagging")
        return given or self.strip(self.h).design(mix, (bending.demand or 0.0) if bending else 0.0).value


def check_weak_places_in_slabs(job: ConcreteJob) -> None:
    """Log, for each slab that has weak places and each force, the check of the worst. Slabs are checked first."""
    framing, tributary = job.framing, job.analysis.gravity.tributary
    slabs = _checked_slabs(job)
    on_slabs: dict[tuple[object, ...], Bools] = {}
    plans: dict[bytes, FloorPlan] = {}
    for level, rows in rows_by_group(tributary.level).items():
        floors = [floor for floor in framing.floors if floor.level == level and floor.member in slabs]
        if not floors:
            continue
        # The load of a timber or steel deck beside the slabs does not pass through them.
        layout = tributary.likeness(rows), *(floor.outline.wkb for floor in floors)
        if layout not in on_slabs:
            inside = shapely.point_on_surface(tributary.polygon[rows])
            on_slabs[layout] = shapely.intersects(merged(floor.outline for floor in floors), inside)
        patches = take(tributary, rows[on_slabs[layout]])
        weak = weak_places_of(framing, floors, patches, plans)
        _check_worst_sections(job, slabs, floors, weak, patches)
        if len(floors) > 1:
            _check_folds(job, slabs, floors, patches)


def _checked_slabs(job: ConcreteJob) -> dict[int, _CheckedSlab]:
    """The slabs whose forces have been found, by their index."""
    index = {job.subjects[member].id: member for member in job.of_role("slab")}
    worst: dict[int, dict[_Force, Check]] = defaultdict(dict)
    for check in job.log.checks:
        if check.subject in index and check.demand and (force := _force_of(check)):
            own = worst[index[check.subject]]
            measure = "ratio" if force == "punching" else "demand"
            own[force] = max(own.get(force, check), check, key=lambda each: getattr(each, measure) or 0.0)
    return {n: _CheckedSlab(job, n, job.framing.members[n].thickness or 0.0, own) for n, own in worst.items()}


def _force_of(check: Check) -> _Force | None:
    """The force that a check of a slab is about."""
    if check.kind == "flexure" and check.quantity == "line_moment":
        location = check.location or ""
        return "sagging" if "sagging" in location else "hogging" if "hogging" in location else None
    if check.kind == "punching":
        return "punching"
    return "shear" if check.kind == "shear" and check.quantity == "line_load" else None


def _check_worst_sections(
    job: ConcreteJob, slabs: dict[int, _CheckedSlab], floors: Sequence[Floor], weak: WeakPlaces, patches: Patches
) -> None:
    """Log the worst cut through the weak places of one level, for each slab and force."""
    framing = job.framing
    meshed = shapely.union_all([each.bending for each in framing.diaphragms if each.level == floors[0].level])
    outlines = shapely.STRtree([floor.outline for floor in floors])
    sections: dict[tuple[int, _Force], list[_WeakSection]] = defaultdict(list)

    def add(force: _Force, point: Floats, force_share: float, net: NetSection) -> None:
        """Keep a section for the slab that it is in, if that has such a force and has lost enough to matter."""
        slab = slabs[floors[outlines.nearest(shapely.Point(point))].member]
        section = slab.weakened(force, point, force_share, net)
        if force in slab.worst and force_share > 0 and slab.share_left(section) < tol.NOTABLE_LOSS:
            sections[slab.member, force].append(section)

    # Like floors share their cuts, unless they have recesses, which are no part of the plan.
    own_recesses = (floors[0].level, *(floor.member for floor in floors)) if weak.recesses else ()
    key = weak.plan_key, patches.likeness(), meshed.wkb, own_recesses
    if key not in job.log.slab_cuts:
        job.log.slab_cuts[key] = list(cuts_through(weak, patches, patches.ends(framing.mesh), meshed))
    for cut in job.log.slab_cuts[key]:
        add("sagging", cut.point, cut.shares.sagging, cut.section)
        add("hogging", cut.point, cut.shares.hogging, cut.section)
        add("shear", cut.point, cut.shares.shear, cut.section)
    for point, depth in joints_under_beams(framing, floors, patches):
        add("shear", point, 1.0, NetSection(width=1.0, thickness=depth, chases=()))
    if weak.recesses:
        for column in (framing.members[n] for n in np.unique(patches.member[patches.member >= 0])):
            if column.role == "column" and column.axis is not None:
                ring = footprint_of(column).buffer(max(floor.depth for floor in floors) / 2).exterior
                # The check of punching has taken off the openings already.
                add("punching", column.axis[-1, :2], 1.0, weak.section_along(ring)._replace(width=1.0))

    for (member, force), found in sections.items():
        slab = slabs[member]
        subject = job.subjects[member].allowing_for(_ANOTHER_PATH)
        if severed := next(filter(slab.is_cut_through, found), None):
            job.log.skip(subject, _KIND, _CUT_THROUGH, location=f"{force} at {job.place_in_plan(severed.point)}")
            continue
        worst = found[int(np.argmax([each.force_share / slab.share_left(each) for each in found]))]
        job.log.judge(subject, _KIND, slab.rate(force, worst), location=f"{force} at {job.place_in_plan(worst.point)}")


def _check_folds(job: ConcreteJob, slabs: dict[int, _CheckedSlab], floors: Sequence[Floor], patches: Patches) -> None:
    """Log the check of each overhang that lies higher or lower than the slab behind its beam or wall."""
    framing, ends = job.framing, patches.ends(job.framing.mesh)
    outlines = shapely.STRtree([floor.outline for floor in floors])
    overhangs = (patches.action == SlabAction.CANTILEVER) & (patches.span > SLAB_EDGE) & (patches.member >= 0)
    folds: dict[tuple[int, int], _WeakSection] = {}
    for row in np.flatnonzero(overhangs):
        carrier = framing.members[patches.member[row]]
        if carrier.role == "column":
            continue
        inside = patches.polygon[row].representative_point()
        start, root = shapely.get_coordinates(shapely.shortest_line(inside, shapely.LineString(ends[row])))
        width = carrier.section.width if carrier.section else carrier.thickness or 0.0
        if not (distance := np.linalg.norm(root - start)):
            continue
        behind = shapely.Point(root + (root - start) / distance * (width / 2 + tol.BEHIND_A_FOLD))
        front = floors[outlines.nearest(inside)]
        for back in (floors[n] for n in outlines.query(behind, "within")):
            depth = shared_depth(front, back, shapely.Point(root))
            slab = slabs[front.member]
            if depth < tol.NOTABLE_LOSS * min(front.depth, back.depth) and "hogging" in slab.worst:
                thickness = float(np.clip(depth, tol.LEAST_LEFT * slab.h, slab.h))
                folds[front.member, int(patches.member[row])] = _WeakSection(root, 1.0, 1.0, thickness)
    for (member, support), section in folds.items():
        _check_fold(slabs[member], support, section)


def _check_fold(slab: _CheckedSlab, support: int, section: _WeakSection) -> None:
    """Log the root moment of an overhang against the better of the shared depth and the web of its support."""
    job, carrier = slab.job, slab.job.framing.members[support]
    through_slab = slab.rate("hogging", section)
    steel = job.subjects[support].steel if support in job.subjects else None
    both_faces = steel and (steel.stirrups if carrier.section else steel.vertical)
    width = carrier.section.width if carrier.section else carrier.thickness or 0.0
    cover = job.criteria.concrete.frame_cover if carrier.section else job.criteria.concrete.wall_cover

    def rate(mix: Mix) -> ConcreteRating:
        """The better of the two ratings."""
        rating = through_slab(mix)
        if not both_faces:
            return rating
        through_web = UnitStrip.with_cover(job.log, width, cover=cover, to_bars=MAT_BAR / 2).rate_flexure(
            mix,
            moment=rating.demand,
            given=both_faces / 2,
            key="stirrups",
            combination=rating.combination or "",
            working=rating.calculations[:1],
        )
        return replace(through_web, minimum=None) if through_web.ratio < rating.ratio else rating

    subject = job.subjects[slab.member].allowing_for(_FOLD)
    location = f"fold at {job.place_in_plan(section.point)}"
    if slab.is_cut_through(section) and not both_faces:
        job.log.skip(subject, "flexure", _FOLD.reason, location=location)
    else:
        job.log.judge(subject, "flexure", rate, location=location)


def _force_on_what_is_left(check: Check, section: _WeakSection, mix: Mix) -> Calculation:
    """The force in a unit width of the concrete that is left."""
    w = Working()
    greatest = w("F_max", check.demand or 0.0, check.quantity, note="the greatest in the slab")
    w("k_x", section.force_share, note="share of it at this place in the span")
    w("k_b", section.width, note="share of the width that is not open")
    w("h", section.thickness, "dimension", note="mean thickness that is left")
    w("F_u", greatest * section.force_share / section.width, check.quantity, "{F_max} × {k_x} / {k_b}")
    return w.result("Force on what is left of a slab", f"{mix.edition} §8.5.4")
