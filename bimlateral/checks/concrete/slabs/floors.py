"""Sorts each suspended slab into the parts that span as strips, lie on steel deck, or are a flat slab."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from bimlateral.arrays import Floats, rows_by_group, stack, take
from bimlateral.checks.concrete import alternatives as alt
from bimlateral.checks.concrete.cross_sections import UnitStrip
from bimlateral.checks.concrete.deflection import LEAST_THICKNESS
from bimlateral.checks.concrete.job import ConcreteJob
from bimlateral.checks.concrete.ratings import SIZE_DECIMALS
from bimlateral.checks.concrete.slabs import tolerances as tol
from bimlateral.checks.concrete.slabs.decks import above_ribs, check_on_deck
from bimlateral.checks.concrete.slabs.drops import hangs_beneath
from bimlateral.checks.concrete.slabs.pressures import pressures_of
from bimlateral.checks.concrete.slabs.spans import SlabSpans, spans_of
from bimlateral.checks.concrete.slabs.strip_checks import GravityCombinations, StripSlab, check_back_span, check_strips
from bimlateral.checks.concrete.slabs.strip_deflection import rate_flat_slab_thickness
from bimlateral.checks.concrete.slabs.strips import SlabStrips
from bimlateral.checks.concrete.tolerances import MAT_BAR, SOLID_SLAB
from bimlateral.checks.layers import lying_on_slabs
from bimlateral.geometry import NOTHING, merged
from bimlateral.model.framing import Floor, Framing, Member

_THICKNESS_DECIMALS = 5
_ONLY_A_LAYER = "it is a layer that hangs under a thicker slab or does not lie wholly on it, and counts only as weight"


class _SpanningFloor(NamedTuple):
    """One floor of a slab, with a row in `spans` and in `strips` for each of its patches."""

    floor: Floor
    spans: SlabSpans
    strips: SlabStrips
    on_steel: bool
    """Steel members carry most of its area."""


def check_slabs(job: ConcreteJob) -> set[int]:
    """Log the checks of every suspended concrete slab, apart from those that need the forces in the plates.

    Return the flat slabs that are thinner than §8.3.1 asks, whose deflection must be computed.
    """
    floors = [floor for floor in job.framing.floors if floor.member in job.subjects]
    too_thin: set[int] = set()
    if not floors:
        return too_thin
    by_member = defaultdict(list)
    for spanning in _spanning_floors(job, floors):
        by_member[spanning.floor.member].append(spanning)
    combinations = GravityCombinations.of(job.strength)
    for member in dict.fromkeys(floor.member for floor in floors):
        if member in by_member:
            for parts in _by_thickness(by_member[member]):
                _check_slab(job, member, parts, combinations, too_thin)
        elif member not in job.framing.mesh.plates.member and not (
            _is_drop_panel(job.framing, member) or lying_on_slabs(job.framing, {member})
        ):
            job.log.skip(job.subjects[member], "flexure", _ONLY_A_LAYER)
    _check_back_spans(job, [part for parts in by_member.values() for part in parts], combinations)
    return too_thin


def _is_drop_panel(framing: Framing, member: int) -> bool:
    """Whether a slab is a piece beneath another, which the punching of its column checks if it has one."""
    pieces = [floor for floor in framing.floors if floor.member == member]
    return all(any(hangs_beneath(framing, piece, slab) for slab in framing.floors) for piece in pieces)


def _thickness_of(floor: Floor) -> float:
    return round(min(floor.thickness, floor.depth), _THICKNESS_DECIMALS)


def _by_thickness(parts: Sequence[_SpanningFloor]) -> list[list[_SpanningFloor]]:
    """The parts of one slab in sets of about one thickness, so that a thin lip does not set that of the main span."""
    sets: list[list[_SpanningFloor]] = []
    for part in sorted(parts, key=lambda part: _thickness_of(part.floor)):
        if not sets or _thickness_of(sets[-1][0].floor) < SOLID_SLAB * _thickness_of(part.floor):
            sets.append([])
        sets[-1].append(part)
    return sets


def _check_back_spans(job: ConcreteJob, parts: Sequence[_SpanningFloor], combinations: GravityCombinations) -> None:
    """Log the hogging of each slab that is the back span of a balcony which is drawn as a slab of its own."""
    held: dict[tuple[int, float], list[tuple[Floor, SlabStrips]]] = defaultdict(list)
    for balcony in parts:
        strips, spans = balcony.strips, balcony.spans
        overhangs = strips.is_overhang & (strips.span > tol.SLAB_EDGE) & ~spans.meshed & ~spans.on_a_column
        overhangs[overhangs] = ~shapely.intersects_xy(balcony.floor.outline, *spans.behind[overhangs].T)
        if not overhangs.any():
            continue
        for back in (part.floor for part in parts if part.floor.level == balcony.floor.level):
            rows = overhangs & shapely.intersects_xy(back.outline, *spans.behind.T)
            if rows.any():
                held[back.member, _thickness_of(back)].append((back, take(strips, rows)))
    for (member, h), pairs in held.items():
        drawn = job.framing.members[member]
        section = UnitStrip.with_cover(job.log, h, cover=job.criteria.concrete.slab_cover, to_bars=MAT_BAR / 2)
        subject, strips = job.subjects[member], stack([strips for _, strips in pairs])
        slab = StripSlab(subject=subject, grade=drawn.grade, section=section, strips=strips, combinations=combinations)
        thinner = above_ribs(job, slab, [floor for floor, _ in pairs])
        check_back_span(thinner if thinner and strips.ribs_along_edge.any() else slab)


def _spanning_floors(job: ConcreteJob, floors: Sequence[Floor]) -> Iterator[_SpanningFloor]:
    """Each floor that is more than a layer on another, with the spans and loads of its patches."""
    framing, tributary = job.framing, job.analysis.gravity.tributary
    patches_by_level = rows_by_group(tributary.level)
    bearing_width = np.array([_bearing_width(member) for member in framing.members])
    rigidity = np.array([_rigidity(member) for member in framing.members])
    is_steel = framing.materials == "steel"
    known_spans: dict[tuple[object, ...], SlabSpans] = {}
    for level in sorted({floor.level for floor in floors} & patches_by_level.keys()):
        patches = take(tributary, patches_by_level[level])
        ends = patches.ends(framing.mesh)
        pressures = pressures_of(job.analysis, level, patches, ends)
        meshed_part = _meshed_part(framing, level)
        layout = (patches.likeness(), meshed_part.wkb)
        for floor in _without_layers(framing, [floor for floor in floors if floor.level == level]):
            key = (layout, shapely.get_coordinates(floor.outline).round(SIZE_DECIMALS).tobytes())
            if key not in known_spans:
                known_spans[key] = spans_of(floor.outline, meshed_part, patches, ends)
            spans = known_spans[key]
            carrier = patches.member[spans.patch]
            strips = SlabStrips(
                span=spans.span,
                long_span=spans.long_span,
                bearing_width=bearing_width[carrier],
                alpha_f=_relative_stiffness(rigidity[carrier], framing.members[floor.member], floor, spans.span),
                support=spans.support,
                exterior=spans.exterior,
                ribs_along_edge=spans.ribs_along_edge,
                even=pressures.even[spans.patch],
                concentrated=pressures.concentrated[spans.patch],
                loaded_span=patches.span[spans.patch],
            )
            more_on_steel = patches.area[spans.patch] @ np.where(is_steel[carrier], 1.0, -1.0)
            yield _SpanningFloor(floor, spans, strips, on_steel=bool(more_on_steel > 0))


def _bearing_width(member: Member) -> float:
    """The width on which a slab bears on a member."""
    if not member.section:
        return member.thickness or 0.0
    if member.grade.kind == "concrete":
        return member.section.width
    return tol.BEARING_ON_FLANGE * member.section.width


def _rigidity(member: Member) -> float:
    """EI of a beam; infinite for a wall."""
    return member.grade.modulus * member.section.ix if member.section else np.inf


def _relative_stiffness(support_rigidity: Floats, slab: Member, floor: Floor, span: Floats) -> Floats:
    """αf: EI of each support over that of a width of slab equal to the span."""
    slab_rigidity = slab.grade.modulus * span.clip(tol.SHORTEST_SPAN) * (slab.thickness or floor.depth) ** 3 / 12
    return np.asarray(np.minimum(support_rigidity / slab_rigidity, tol.STIFFEST_SUPPORT))


def _meshed_part(framing: Framing, level: int) -> shapely.Geometry:
    """The part of a level that is meshed as plates."""
    parts = [each.bending for each in framing.diaphragms if each.level == level and not each.bending.is_empty]
    return merged(parts) if parts else NOTHING


def _without_layers(framing: Framing, floors: Sequence[Floor]) -> Sequence[Floor]:
    """Those of some floors of one level that thicker floors do not cover. Of equals, the first member is the slab."""
    drawn = [floor for floor in framing.floors if floor.level == floors[0].level and floor.member >= 0]
    if len(drawn) < 2:
        return floors
    tree = shapely.STRtree([floor.outline for floor in drawn])

    def thicker_than(floor: Floor, candidates: Sequence[int]) -> list[shapely.Geometry]:
        """The outlines of those candidates that take precedence over a floor."""
        others = [drawn[n] for n in candidates]
        return [other.outline for other in others if (other.depth, -other.member) > (floor.depth, -floor.member)]

    def is_layer(floor: Floor) -> bool:
        """Whether it is covered. One point is tried first, which is far quicker than the overlay."""
        if not thicker_than(floor, tree.query(floor.outline.representative_point(), "within")):
            return False
        cover = shapely.union_all(thicker_than(floor, tree.query(floor.outline)))
        return bool(cover.intersection(floor.outline).area > tol.COVERED_LAYER * floor.outline.area)

    return [floor for floor in floors if not is_layer(floor)]


def _check_slab(
    job: ConcreteJob,
    member: int,
    parts: Sequence[_SpanningFloor],
    combinations: GravityCombinations,
    too_thin: set[int],
) -> None:
    """Log the checks of some parts of one slab, at their least thickness. A flat one may be added to `too_thin`."""
    log, subject, drawn = job.log, job.subjects[member], job.framing.members[member]
    spans, strips = stack([part.spans for part in parts]), stack([part.strips for part in parts])
    depths = [part.floor.depth for part in parts]
    h = min(_thickness_of(part.floor) for part in parts)
    if not len(spans.patch):
        log.skip(subject, "flexure", "no beam, wall or column carries it")
        return
    if spans.meshed.any():
        by_thickness = rate_flat_slab_thickness(log, take(strips, spans.meshed), h, subject.mix)
        if by_thickness.ratio > 1:
            too_thin.add(member)
        else:
            log.judge_rating(subject, LEAST_THICKNESS, by_thickness, location="flat slab")
    if (spans.on_a_column & ~spans.meshed).any():
        log.skip(subject, "punching", "part of it rests directly on columns, and was not analysed as a plate")
    as_strips = ~spans.meshed & ~spans.on_a_column
    if not as_strips.any():
        return

    strips = take(strips, as_strips)
    if spans.irregular[as_strips].any():
        subject = subject.allowing_for(alt.IRREGULAR_PANEL)
    # The mean depth of two layers of bars, or that of the one layer of a one-way slab.
    to_bars = MAT_BAR if strips.long_span.any() else MAT_BAR / 2
    section = UnitStrip.with_cover(log, h, cover=job.criteria.concrete.slab_cover, to_bars=to_bars)
    slab = StripSlab(subject=subject, grade=drawn.grade, section=section, strips=strips, combinations=combinations)
    is_ribbed = h < SOLID_SLAB * max(depths)
    longest_span = strips.span[~strips.is_overhang].max(initial=0.0)
    if any(part.on_steel for part in parts) and 0 < longest_span < tol.LONGEST_DECK:
        check_on_deck(job, slab, [part.floor for part in parts], is_ribbed=is_ribbed)
    elif is_ribbed:
        check_strips(replace(slab, subject=subject.allowing_for(alt.LAYERED_SLAB)))
    else:
        check_strips(slab)
