"""Decides which bars are part of a floor or roof, and which are braces."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from bimlateral.arrays import Bools, Ints
from bimlateral.framing.bar_table import IN_PLAN, BarTable
from bimlateral.framing.levels import tolerances as tol
from bimlateral.framing.levels.candidates import CandidateLevel
from bimlateral.framing.levels.decks import Deck
from bimlateral.framing.levels.trusses import Trusses, beams_in_each_other, find_trusses
from bimlateral.geometry import dot, filled, merged, norm, project, unit
from bimlateral.model.framing import Area


@dataclass(frozen=True, eq=False)
class BarLevels:
    """The floor or roof that each bar is part of."""

    level: Ints
    """-1 for a bar that is part of none."""
    flat: Bools
    """The bar is to be moved to the elevation of its level. One under a sloping roof is not."""
    trusses: Trusses

    @property
    def hung(self) -> Bools:
        """Which bars keep their distance below a floor's beams, as a bottom chord does."""
        return np.asarray(self.trusses.below_floor | ((self.trusses.follows >= 0) & ~self.flat))

    @property
    def raised_alone(self) -> Bools:
        """Which bars are moved to their level without the braces that point at them, unlike a top chord."""
        return np.asarray(self.flat & (self.trusses.follows < 0))


def with_roles_in_context(bars: BarTable, decks: Sequence[Deck]) -> BarTable:
    """The bars, with rafters counted as beams, and diagonals as braces however flat or steep they are.

    A role that a rule states is kept.
    """
    may_change = np.array([not bar.element.role_given for bar in bars.records], dtype=bool)
    skew_in_plan = abs(unit(bars.direction[:, :2])).min(axis=1) > tol.PLAN_BRACE_SKEW
    plan_brace = (skew_in_plan | _flats_and_rods(bars)) & (bars.length > tol.PLAN_BRACE_SLENDERNESS * bars.larger_side)
    at_roof_pitch = bars.is_brace & (abs(bars.direction[:, 2]) < tol.STEEPEST_RAFTER)
    rafter = _rafters(bars, decks, candidates=at_roof_pitch & ~plan_brace & may_change)
    diagonal = may_change & (_steep_diagonals(bars) | _shallow_diagonals(bars, decks))
    is_brace = (bars.is_brace & ~rafter) | (bars.is_beam & plan_brace & may_change) | diagonal
    return replace(bars, is_brace=is_brace, is_column=bars.is_column & ~diagonal)


def _flats_and_rods(bars: BarTable) -> Bools:
    """Which bars are thin, solid steel, and so can only be ties whichever way they run."""
    is_solid = np.array([bar.section.shape in ("rectangle", "circle") for bar in bars.records], dtype=bool)
    is_steel = np.array([bar.element.material.kind == "steel" for bar in bars.records], dtype=bool)
    return np.asarray(is_solid & is_steel & (np.minimum(bars.depth, bars.width) < tol.THICKEST_TIE))


def _rafters(bars: BarTable, decks: Sequence[Deck], candidates: Bools) -> Bools:
    """Those of some sloping bars that lie under a sloping roof, or have no floor or other bar over them."""
    if not candidates.any():
        return candidates
    under_roof = np.zeros(len(bars), dtype=bool)
    covered = np.zeros(len(bars), dtype=bool)
    middle = bars.middle
    for deck in decks:
        if deck.sloped:
            under_roof |= _under_sloping_deck(bars, deck)
        else:
            below = np.flatnonzero(candidates & ~covered & (middle[:, 2] < deck.top))
            covered[below] = shapely.dwithin(deck.outline, shapely.points(middle[below, :2]), tol.BAR_BEYOND_DECK)
    covered |= beneath_another(bars, lower=candidates & ~covered, upper=~bars.is_column, within=np.inf)
    return candidates & (under_roof | ~covered)


def _steep_diagonals(bars: BarTable) -> Bools:
    """Which bars lean, are not drawn as columns, and start or end beside a plumb column of their own storey."""
    lean = norm(bars.direction[:, :2])
    plumb_columns = bars.ends[bars.is_column & (lean < tol.PLUMB_LEAN)]
    diagonal = np.zeros(len(bars), dtype=bool)
    for n in np.flatnonzero(bars.is_column & (lean > tol.DIAGONAL_LEAN)):
        mid_height = bars.end_elevations[n].mean()
        same_storey = (plumb_columns[:, 0, 2] < mid_height) & (plumb_columns[:, 1, 2] > mid_height)
        column_to_end = norm(plumb_columns[same_storey, :1, :2] - bars.ends[n, :, :2])
        drawn_as_column = bars.records[n].element.ifc_class.startswith("IfcColumn")
        diagonal[n] = (column_to_end < tol.DIAGONAL_TO_COLUMN).any() and not drawn_as_column
    return diagonal


def _shallow_diagonals(bars: BarTable, decks: Sequence[Deck]) -> Bools:
    """Which bars are nearly level, yet climb a storey to the floor over them, and carry no ramp."""
    climbing = bars.is_beam & (np.ptp(bars.end_elevations, axis=1) > tol.HEADROOM)
    reaches_floor = np.zeros(len(bars), dtype=bool)
    if not climbing.any():
        return reaches_floor
    head = bars.end_elevations.max(axis=1)
    middle = shapely.points(bars.middle[:, :2])
    for deck in decks:
        if deck.sloped:
            climbing &= ~_under_sloping_deck(bars, deck)
        else:
            head_at_deck = (head > deck.top - tol.HEADROOM) & (head < deck.top + tol.DIAGONAL_ABOVE_FLOOR)
            near = np.flatnonzero(climbing & head_at_deck)
            reaches_floor[near] |= shapely.dwithin(deck.outline, middle[near], tol.BAR_BEYOND_DECK)
    return np.asarray(reaches_floor & climbing)


def levels_of_bars(bars: BarTable, levels: Sequence[CandidateLevel]) -> BarLevels:
    """The suspended level that each bar is part of. What lies beneath a floor's beams is part of none."""
    bar_level, flat = nearest_levels(bars, levels)
    covered = np.zeros(len(bars), dtype=bool)
    for n, level in enumerate(levels[1:], 1):
        rows = np.flatnonzero(flat & (bar_level == n))
        covered[rows] = _under_floor(bars, rows, level.outline)
    elevations = np.array([level.elevation for level in levels])
    trusses = find_trusses(bars, level=bar_level, flat=flat, covered=covered, elevations=elevations)
    # At a set-down each slab may be drawn with its own beam. Laid in one line, one of the two would take all the load.
    stepped = [n for n, level in enumerate(levels) if len({round(deck.top, 2) for deck in level.decks}) > 1]
    steel_or_timber = flat & ~trusses.below_floor & bars.is_beam & ~bars.is_concrete & np.isin(bar_level, stepped)
    trusses = replace(trusses, stacked=trusses.stacked | beams_in_each_other(bars, among=steel_or_timber))
    return BarLevels(np.where(trusses.below_floor, -1, bar_level), flat & ~trusses.below_floor, trusses)


def nearest_levels(bars: BarTable, levels: Sequence[CandidateLevel]) -> tuple[Ints, Bools]:
    """The suspended level within whose depth each bar lies, or -1; and whether that is a flat floor."""
    bar_level = np.full(len(bars), -1)
    low, high = bars.end_elevations.min(axis=1), bars.end_elevations.max(axis=1)
    half_height = bars.half_height
    underside, top = low - half_height, high + half_height
    horizontal = ~bars.is_column & (high - low < tol.SAME_LEVEL) & (abs(bars.direction[:, 2]) < tol.STEEPEST_FLOOR_BEAM)
    in_floor = np.zeros((len(bars), len(levels)), dtype=bool)
    under_slope = np.zeros(len(bars), dtype=bool)
    for n, level in enumerate(levels[1:], 1):
        for deck in level.decks:
            if deck.sloped:
                rafters = np.flatnonzero(bars.is_beam & _under_sloping_deck(bars, deck)) if deck.slab else deck.bars
                bar_level[rafters] = n
                under_slope[rafters] |= deck.slab is not None
        if level.flat:
            in_depth = (top > level.soffit - tol.BELOW_SOFFIT) & (underside < level.surface + tol.BEAM_ABOVE_FLOOR)
            in_floor[:, n] = horizontal & in_depth

    # The rafters of a sloping roof are not laid in a flat floor that is only beside it, as a lean-to's is.
    for n in np.flatnonzero(in_floor.any(axis=0)).tolist():
        rafters = np.flatnonzero(in_floor[:, n] & under_slope)
        if len(rafters):
            floor = merged(deck.outline for deck in levels[n].decks if not deck.sloped)
            in_floor[rafters, n] = _under_floor(bars, rafters, floor)
    flat = np.asarray(in_floor.any(axis=1))
    disputed = np.flatnonzero(in_floor.sum(axis=1) > 1)
    bar_level[flat] = in_floor[flat].argmax(axis=1)
    if len(disputed):
        bar_level[disputed] = _own_side_of_step(bars, levels, in_floor, disputed)
    return bar_level, flat


def _under_floor(bars: BarTable, rows: Ints, floor: Area) -> Bools:
    """Which of some bars have their middle within the plan of a floor, or at its edge."""
    plan = filled(floor)
    shapely.prepare(plan)
    return np.asarray(shapely.dwithin(plan, shapely.points(bars.middle[rows, :2]), tol.STEP_WIDTH))


def _own_side_of_step(bars: BarTable, levels: Sequence[CandidateLevel], in_floor: Bools, disputed: Ints) -> Ints:
    """The level of each `disputed` bar, which lies within the depth of several: `in_floor` is (bars, levels).

    It is the one whose deck is over the bar. On the line of a step both are, and then it is the one whose other beams
    are drawn at the same height.
    """
    own = in_floor.copy()
    for n in np.flatnonzero(in_floor[disputed].any(axis=0)).tolist():
        own[disputed, n] &= _under_floor(bars, disputed, levels[n].outline)
    own = np.where(own.any(axis=1, keepdims=True), own, in_floor)
    settled = np.asarray(own.sum(axis=1) == 1)

    axis = bars.middle[:, 2]
    top = axis + bars.half_height
    misfit = np.full((len(disputed), len(levels)), np.inf)
    for n in np.flatnonzero(own[disputed].any(axis=0)).tolist():
        others = settled & own[:, n]
        if others.any():
            # Some programs align the tops of a floor's beams, and some their axes.
            off_top, off_axis = (
                abs(z[disputed, None] - np.unique(z[others].round(3))).min(axis=1) for z in (top, axis)
            )
            misfit[:, n] = off_top + off_axis
        else:
            misfit[:, n] = abs(top[disputed] - levels[n].soffit)
    return np.asarray(np.where(own[disputed], misfit, np.inf).argmin(axis=1))


def _under_sloping_deck(bars: BarTable, deck: Deck) -> Bools:
    """Which bars lie along the underside of a sloping deck."""
    below_top = deck.height_at(bars.ends) - bars.end_elevations
    deepest = deck.depth + tol.BELOW_SOFFIT + bars.depth / 2
    under = (below_top.min(axis=1) > -tol.BAR_ABOVE_ROOF) & (below_top.max(axis=1) < deepest)
    near = np.flatnonzero(under)
    middles = shapely.points(bars.ends[near, :, :2].mean(axis=1))
    under[near] = shapely.dwithin(deck.outline, middles, tol.BAR_BEYOND_DECK)
    return np.asarray(under)


def beneath_another(bars: BarTable, *, lower: Bools, upper: Bools, within: float) -> Bools:
    """Those of the `lower` bars along which one of the `upper` bars runs, less than `within` higher."""
    if not lower.any():
        return lower
    plan = bars.ends * IN_PLAN
    lower_rows, upper_rows = np.flatnonzero(lower), np.flatnonzero(upper)
    middles = bars.ends[lower_rows].mean(axis=1)
    tree = shapely.STRtree(shapely.linestrings(plan[upper_rows, :, :2]))
    found, over = tree.query(shapely.points(middles[:, :2]), "dwithin", tol.STACKED_BARS_IN_PLAN)
    bar, middle, over = lower_rows[found], middles[found], upper_rows[over]

    fraction, _ = project(middle * IN_PLAN, plan[over])
    start_z, end_z = bars.end_elevations[over].T
    clear_height = start_z + fraction * (end_z - start_z) - middle[:, 2]
    heading = unit(plan[:, 1] - plan[:, 0])
    parallel = abs(dot(heading[bar], heading[over])) > tol.STACKED_BARS_PARALLEL
    beneath = np.zeros(len(bars), dtype=bool)
    beneath[bar[parallel & (clear_height > tol.STACKED_BARS_APART) & (clear_height < within)]] = True
    return beneath
