"""Decides whether decks at different heights are one floor, or are split levels that only columns and walls join."""

from collections.abc import Sequence
from itertools import combinations, permutations

import numpy as np
import shapely
from shapely import Geometry

from bimlateral.arrays import Bools, Floats, Ints
from bimlateral.framing.drawn_group import DrawnGroup, bottom_of, plan_line, top_of
from bimlateral.framing.levels import tolerances as tol
from bimlateral.framing.levels.candidates import CandidateLevel
from bimlateral.framing.levels.decks import Deck
from bimlateral.framing.levels.ground import ColumnsAndWalls
from bimlateral.geometry import closed, components, merged, polygons
from bimlateral.model.drawn import Element


def of_one_floor(drawn: DrawnGroup, surfaces: Sequence[Sequence[Deck]], leader: int) -> Bools:
    """Which of some floors and roofs of about one height are one level with the `leader` among them.

    Those across a step are not, if they stand on columns or walls of their own. A balcony or a pit has none, and goes
    with the nearest floor that has.
    """
    every = np.ones(len(surfaces), dtype=bool)
    tops = np.array([surface[0].top for surface in surfaces])
    if np.ptp(tops) <= tol.SET_DOWN:
        return every
    part = _continuous_parts(drawn, surfaces, tops)
    verticals = ColumnsAndWalls.of(drawn)
    plans, standing = {}, []
    for label in np.unique(part).tolist():
        rows = np.flatnonzero(part == label)
        plans[label] = merged(deck.outline for n in rows.tolist() for deck in surfaces[n])
        if _stands_by_itself(plans[label], float(tops[rows].min()), verticals):
            standing.append(label)
    if part[leader] not in standing:
        return every
    host = {label: min(standing, key=lambda other: plan.distance(plans[other])) for label, plan in plans.items()}
    host |= {label: label for label in standing}
    return np.array([host[label] == part[leader] for label in part.tolist()])


def columns_at_folds(drawn: DrawnGroup, level: CandidateLevel) -> list[Element]:
    """The steel and timber columns at each step in one level across which a single beam joins two floors.

    The analysis has no step there, and so lacks the moment that the shear across it puts on those columns.
    """
    decks = [deck for deck in level.decks if deck.slab and not deck.sloped and deck.outline.area > tol.LEAST_FLOOR]
    if not decks or np.ptp([deck.top for deck in decks]) <= tol.REPORTED_STEP:
        return []
    verticals = ColumnsAndWalls.of(drawn)
    is_point = shapely.get_type_id(verticals.shapes) == shapely.GeometryType.POINT
    is_framed = np.array([element.material.kind != "concrete" for element in verticals.elements], dtype=bool)
    in_storey = (verticals.bottom < level.soffit) & (verticals.top > level.soffit - tol.HEADROOM)
    standing = [deck for deck in decks if _stands_by_itself(deck.outline, deck.top, verticals)]
    at_a_fold = np.zeros(len(is_point), dtype=bool)
    for upper, lower in permutations(standing, 2):
        is_step = upper.top - lower.top > max(tol.REPORTED_STEP, upper.depth)
        if is_step and not _are_layers(upper, lower):
            beside = [shapely.dwithin(deck.outline, verticals.shapes, tol.STEP_WIDTH) for deck in (upper, lower)]
            at_a_fold |= np.all(beside, axis=0)
    return list(verticals.elements[at_a_fold & is_point & is_framed & in_storey])


def _are_layers(one: Deck, other: Deck) -> bool:
    overlap = one.outline.intersection(other.outline).area
    return bool(overlap > tol.LAYER_SHARE * min(one.outline.area, other.outline.area))


def _continuous_parts(drawn: DrawnGroup, surfaces: Sequence[Sequence[Deck]], tops: Floats) -> Ints:
    """A label for each surface, the same for those that are at one height or that run on into each other."""
    upward = np.argsort(tops)
    pairs = np.column_stack([upward[:-1], upward[1:]])[np.diff(tops[upward]) <= tol.SET_DOWN]
    part = components(len(surfaces), pairs)
    for first, second in combinations(range(len(surfaces)), 2):
        if part[first] != part[second] and any(
            _continuous(drawn, one, other) for one in surfaces[first] for other in surfaces[second]
        ):
            part[part == part[second]] = part[first]
    return part


def _continuous(drawn: DrawnGroup, one: Deck, other: Deck) -> bool:
    """Whether two decks are layers of one floor, meet edge to edge, or are joined by a fold along their step."""
    if not one.outline.dwithin(other.outline, tol.STEP_WIDTH):
        return False
    if one.slab is None or other.slab is None:
        return True
    if _are_layers(one, other):
        return True
    step = one.outline.boundary.intersection(other.outline.buffer(tol.STEP_WIDTH, join_style="mitre"))
    if step.is_empty:
        return False
    along_step = shapely.get_coordinates(step.segmentize(tol.STEP_WIDTH))
    rise = one.height_at(along_step) - other.height_at(along_step)
    upper, lower = (one, other) if rise.mean() > 0 else (other, one)
    if abs(rise).min() <= max(tol.SET_DOWN, upper.depth):
        return True
    soffit, top = upper.height_at(along_step).mean() - upper.depth, lower.height_at(along_step).mean()
    return _has_fold(drawn, step, upper_soffit=float(soffit), lower_top=float(top))


def _has_fold(drawn: DrawnGroup, step: Geometry, *, upper_soffit: float, lower_top: float) -> bool:
    """Whether one line of beams or upstands runs along a step and reaches both slabs.

    Where each slab has a beam of its own, nothing but the columns joins the two. But concrete beams that
    are drawn almost in each other are cast as one.
    """
    bars = drawn.bars
    beams = np.flatnonzero(bars.is_beam)
    upstands = [
        wall
        for wall in drawn.walls
        if wall.element.material.kind == "concrete" and top_of(wall) - bottom_of(wall) < tol.HEADROOM
    ]
    lines = np.array([*shapely.linestrings(bars.ends[beams, :, :2]), *map(plan_line, upstands)], dtype=object)
    middle, half_height = bars.middle[beams, 2], bars.half_height[beams]
    bottom = np.array([*(middle - half_height), *map(bottom_of, upstands)])
    top = np.array([*(middle + half_height), *map(top_of, upstands)])

    near = np.flatnonzero((top > lower_top - tol.BELOW_SOFFIT) & (bottom < upper_soffit + tol.STEP_WIDTH))
    length = shapely.length(shapely.intersection(lines[near], step.buffer(tol.STEP_WIDTH)))
    # A beam that only ends at the step, or crosses it, has less than this length beside it.
    length[length < tol.ALONG_STEP] = 0.0
    reaches_both = (bottom[near] < lower_top + tol.SAME_TOP) & (top[near] > upper_soffit - tol.SAME_TOP)
    has_two_beams = length[near < len(beams)].sum() > tol.TWO_BEAMS_SHARE * step.length
    if upper_soffit - lower_top < tol.CAST_SET_DOWN and bars.is_concrete[beams[near[near < len(beams)]]].all():
        has_two_beams = False
    has_upstand = length[reaches_both & (near >= len(beams))].sum() > tol.FOLD_SHARE * step.length
    return bool(has_upstand or (length[reaches_both].sum() > tol.FOLD_SHARE * step.length and not has_two_beams))


def _stands_by_itself(plan: Geometry, top: float, verticals: ColumnsAndWalls) -> bool:
    """Whether a floor is large enough to be a level, and has columns or walls round it and not only along one side."""
    if max((part.area for part in polygons(closed(plan, tol.FLOOR_PARTS_GAP))), default=0.0) <= tol.LEAST_FLOOR:
        return False
    beneath = (verticals.bottom < top - tol.HEADROOM) & (verticals.top > top - tol.STOREY_HEIGHT)
    under = shapely.intersection(verticals.shapes[beneath], plan.buffer(tol.STEP_WIDTH))
    spanned = shapely.GeometryCollection(list(under)).convex_hull
    return bool(spanned.intersection(plan).area > tol.OWN_SUPPORTS_SHARE * plan.area)
