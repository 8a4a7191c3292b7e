"""Suspended slabs: which part of each spans as strips, which is on steel deck, and which is a flat slab."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import shapely

from bimlateral.arrays import Floats, rows_by_group, stack, take
from bimlateral.calculation import Calculation, Working
from bimlateral.checks.concrete.job import Job
from bimlateral.checks.concrete.ledger import Rating
from bimlateral.checks.concrete.ratings import SLAB_BAR, Strip, thickness_rating
from bimlateral.checks.concrete.slab_spans import (
    LOADS,
    OVERHANG,
    SLAB_EDGE,
    Spans,
    pressures_of,
    spans_of,
    superimposed,
)
from bimlateral.checks.concrete.slab_strips import Strips, check_strips
from bimlateral.checks.concrete.subjects import Mix
from bimlateral.codes import aci318
from bimlateral.geometry import NOTHING, merged
from bimlateral.model.framing import Floor, Framing, Member
from bimlateral.records import Requirement

_LONGEST_DECK = 5.0
_WALL_STIFFNESS = 10.0
_THIN_FLAT_SLAB = "it is thinner than §8.3.1 asks, and the computed deflection of a flat slab is not covered"


def check_slabs(job: Job) -> None:
    analysis, framing = job.analysis, job.analysis.framing
    floors = [floor for floor in framing.floors if floor.member in job.subjects]
    if not floors:
        return
    by_level = rows_by_group(analysis.gravity.tributary.level)
    width, stiffness = np.array([_as_support(member) for member in framing.members]).T
    steel = framing.materials == "steel"
    known: dict[tuple[Any, ...], Spans] = {}
    parts: dict[int, list[tuple[Floor, Spans, Strips, bool]]] = {}
    for level in sorted({floor.level for floor in floors} & by_level.keys()):
        patches = take(analysis.gravity.tributary, by_level[level])
        ends = patches.ends(framing.mesh)
        pressures = pressures_of(analysis, level, patches, ends)
        bent = [d.bending for d in framing.diaphragms if d.level == level and not d.bending.is_empty]
        bending = merged(bent) if bent else NOTHING
        # A tower repeats one floor many times, and its floors share their polygons.
        layout = (tuple(map(id, patches.polygon)), bending.wkb)
        own = [floor for floor in floors if floor.level == level]
        for floor, layer in zip(own, _layers(framing, own), strict=True):
            if layer:
                continue
            key = (layout, shapely.get_coordinates(floor.outline).round(4).tobytes())
            if key not in known:
                known[key] = spans_of(floor.outline, bending, patches, ends)
            spans, drawn = known[key], framing.members[floor.member]
            carrier = patches.member[spans.rows]
            slab = drawn.grade.modulus * spans.span.clip(0.1) * (drawn.thickness or floor.depth) ** 3 / 12
            alpha = np.minimum(stiffness[carrier] / slab, _WALL_STIFFNESS)
            strips = Strips(
                spans.span, spans.long_span, width[carrier], alpha, spans.support, spans.exterior, pressures[spans.rows]
            )
            on_steel = bool(patches.area[spans.rows] @ (steel[carrier] - 0.5) > 0)
            parts.setdefault(floor.member, []).append((floor, spans, strips, on_steel))
    # An earthquake's vertical part is in the factor on the dead load.
    rows = {row.name: row for row in job.strength.rows if "W" not in row.factors}
    factors = np.array([[row.factors.get(load, 0.0) for load in LOADS] for row in rows.values()])
    for member in dict.fromkeys(floor.member for floor in floors):
        if member in parts:
            _check_slab(job, member, parts[member], factors, list(rows))
        elif member not in framing.mesh.plates.member:
            reason = "it is a layer over or under a thicker slab, and counts only as weight"
            job.ledger.skip(job.subjects[member], "flexure", reason)


def _as_support(member: Member) -> tuple[float, float]:
    """The width on which a slab bears, and EI. The tips of steel flanges hold nothing up."""
    if section := member.section:
        width = section.width * (1.0 if member.grade.kind == "concrete" else 0.5)
        return width, member.grade.modulus * section.ix
    return member.thickness or 0.0, np.inf


def _layers(framing: Framing, floors: Sequence[Floor]) -> list[bool]:
    """Whether each floor of a level is covered by thicker ones."""
    level = [floor for floor in framing.floors if floor.level == floors[0].level and floor.member >= 0]
    if len(level) < 2:
        return [False] * len(floors)
    tree, found = shapely.STRtree([floor.outline for floor in level]), []
    for floor in floors:
        near = [level[n] for n in tree.query(floor.outline.representative_point(), "within")]
        thicker = [other.outline for other in near if (other.depth, -other.member) > (floor.depth, -floor.member)]
        if thicker:
            near = [level[n] for n in tree.query(floor.outline)]
            thicker = [other.outline for other in near if (other.depth, -other.member) > (floor.depth, -floor.member)]
        found.append(
            bool(thicker) and shapely.union_all(thicker).intersection(floor.outline).area > 0.9 * floor.outline.area
        )
    return found


def _check_slab(
    job: Job, member: int, parts: Sequence[tuple[Floor, Spans, Strips, bool]], factors: Floats, names: list[str]
) -> None:
    ledger, subject, drawn = job.ledger, job.subjects[member], job.analysis.framing.members[member]
    floors, on_steel = [part[0] for part in parts], any(part[3] for part in parts)
    spans, strips = stack([part[1] for part in parts]), stack([part[2] for part in parts])
    h = round(min(drawn.thickness or np.inf, *(floor.depth for floor in floors)), 5)
    if spans.meshed.any():
        flat = take(strips, spans.meshed)
        ledger.judge(
            subject, "deflection", "flat slab", lambda mix: _flat_thickness(job, flat, h, mix), _THIN_FLAT_SLAB
        )
    if (spans.on_a_point & ~spans.meshed).any():
        ledger.skip(subject, "punching", "part of it rests directly on columns, and was not analysed as a plate")
    plain = ~spans.meshed & ~spans.on_a_point
    if not plain.any():
        if not len(plain):
            ledger.skip(subject, "flexure", "no beam, wall or column carries it")
        return
    strips = take(strips, plain)
    ribbed = h < 0.9 * max(floor.depth for floor in floors)
    if spans.irregular[plain].any():
        reason = (
            "a panel that is no rectangle held on four sides is taken to span one way, which overstates its moments"
        )
        subject = subject.doubting(reason, passes=False)
    d = max(h - job.analysis.criteria.concrete.slab_cover - SLAB_BAR * (1.0 if strips.long_span.any() else 0.5), h / 2)
    check = partial(check_strips, Strip(ledger, h, d), grade=drawn.grade, factors=factors, names=names)
    overhang = strips.support == OVERHANG
    if not (on_steel and 0 < (strips.span * ~overhang).max() < _LONGEST_DECK):
        if ribbed:
            subject = subject.doubting("it is layered, and only its structural layer is counted", passes=False)
        check(subject, strips=strips, on_steel=False)
        return
    load = _superimposed(job, take(strips, ~overhang), min(floor.weight for floor in floors))
    if (capacity := subject.steel.get("deck_capacity")) is not None:
        rating = Rating(load.value, capacity, "pressure", (load,), "D + L")
        ledger.judge(replace(subject, weak=subject.mix, strong=subject.mix), "deck", None, lambda _: rating)
        # A maker's table does not cover a cantilever beyond the pour stop.
        if (long := overhang & (strips.span > SLAB_EDGE)).any():
            subject = subject.doubting("only the concrete over the deck is counted in the overhang", passes=False)
            check(subject, strips=take(strips, long), on_steel=False)
        return
    checks, needs = len(ledger.checks), len(ledger.requirements)
    reason = (
        "the concrete with the least steel does not span alone, but a steel deck may; set reinforcement.deck_capacity"
    )
    check(subject.doubting(reason, passes=False), strips=strips, on_steel=True)
    if any(each.status != "pass" for each in ledger.checks[checks:]):
        if ribbed and not subject.steel.keys() & {"top_mat", "bottom_mat"}:
            del ledger.checks[checks:], ledger.requirements[needs:]
            ledger.skip(subject, "deck", reason)
        ledger.requirements.append(
            Requirement(subject.id, "deck_capacity", load.value, "pressure", None, "D + L", (load,))
        )


def _deck_load(*, dead: float, live: float, span: float) -> Calculation:
    w = Working()
    w("l", span, "length", note="the longest span, at which to read the maker's table")
    w("D", dead, "pressure", note="without the slab's own weight")
    w("w", dead + w("L", live, "pressure", note="floor live load, or the worst roof load"), "pressure", "{D} + {L}")
    return w.result("Superimposed load on a deck", "Deck manufacturer's load table")


def _superimposed(job: Job, strips: Strips, weight: float) -> Calculation:
    dead, live = superimposed(job.analysis, strips.pressures, weight)
    return job.ledger.once(_deck_load, dead=dead, live=live, span=float(strips.span.max()))


def _flat_thickness(job: Job, strips: Strips, h: float, mix: Mix) -> Rating:
    found, overhang = [], strips.support == OVERHANG
    common: dict[str, Any] = {"f_y": mix.f_y, "edition": mix.edition}
    if (reach := (strips.clear * overhang).max()) > 0:
        found.append(job.ledger.once(aci318.one_way_slab_thickness, span=float(reach), support="cantilever", **common))
    for panel, chosen in (("exterior", strips.exterior), ("interior", ~strips.exterior)):
        span = max(float(((strips.span - strips.bearing) * (chosen & ~overhang)).max()), 0.1)
        found.append(
            job.ledger.once(aci318.two_way_slab_thickness, long_span=span, short_span=span, panel=panel, **common)
        )
    return replace(thickness_rating(max(found, key=lambda least: least.value), h), best=0.0)
