"""Moves floor beams and the ends of columns to their levels, and trusses with their top chords."""

from collections.abc import Sequence

import numpy as np
import shapely
from scipy.spatial import cKDTree

from bimlateral.arrays import Bools, Floats
from bimlateral.framing.bar_table import IN_PLAN, BarTable
from bimlateral.framing.joints import tolerances as joint_tol
from bimlateral.framing.joints.approach import best_of_each
from bimlateral.framing.levels import tolerances as tol
from bimlateral.framing.levels.candidates import CandidateLevel
from bimlateral.framing.levels.floor_framing import BarLevels
from bimlateral.geometry import as_segments, near_pairs, project


def ends_on_levels(bars: BarTable, levels: Sequence[CandidateLevel], bar_levels: BarLevels) -> Floats:
    """The ends (bars, 2, xyz) of the bars, with floor beams and the ends of columns moved to the levels."""
    ends = bars.ends.copy()
    elevations = np.array([level.elevation for level in levels])
    ends[bar_levels.flat, :, 2] = elevations[bar_levels.level[bar_levels.flat], None]
    ends[bars.is_column, :, 2] = _column_end_elevations(bars, levels, bar_levels)

    top_chord = bar_levels.trusses.follows
    hung = (top_chord >= 0) & ~bar_levels.flat & ~bars.is_column
    lift = ends[top_chord[hung], 0, 2] - bars.middle[top_chord[hung], 2]
    ends[hung, :, 2] = bars.end_elevations[hung] + lift[:, None]
    return _with_columns_on_chords(ends, bars, bar_levels)


def _column_end_elevations(bars: BarTable, levels: Sequence[CandidateLevel], bar_levels: BarLevels) -> Floats:
    """The elevations (columns, 2) of the ends of the columns, each at the level within whose reach it is drawn.

    At a split level an end is within reach of two. A floor that the column stands in outranks one across the step. Of
    those left, a foot and the head beneath it go to the nearest, and any other head carries the highest.
    """
    points = bars.ends[bars.is_column].reshape(-1, 3)
    z = points[:, 2]
    within = _within_reach(bars, levels, bar_levels, z)
    elevations = np.array([level.elevation for level in levels])
    chosen = within.argmax(axis=1)

    disputed = np.flatnonzero(within.sum(axis=1) > 1)
    if len(disputed):
        places = shapely.points(points[disputed, :2])
        beside = [shapely.dwithin(level.outline, places, tol.STEP_WIDTH) for level in levels[1:]]
        own = within[disputed] & np.column_stack([np.ones(len(disputed), dtype=bool), *beside])
        own = np.where(own.any(axis=1)[:, None], own, within[disputed])
        to_a_foot, _ = cKDTree(points[::2]).query(points[disputed])
        at_a_foot = to_a_foot < joint_tol.SPLICE_GAP
        rank = np.where(at_a_foot[:, None], abs(z[disputed, None] - elevations), -elevations)
        chosen[disputed] = np.where(own, rank, np.inf).argmin(axis=1)
    return np.where(within.any(axis=1), elevations[chosen], z).reshape(-1, 2)


def _within_reach(bars: BarTable, levels: Sequence[CandidateLevel], bar_levels: BarLevels, z: Floats) -> Bools:
    """Whether (ends, levels) the end of a column at each elevation `z` may be moved to each level."""
    underside = bars.end_elevations.min(axis=1) - bars.half_height
    within = np.zeros((len(z), len(levels)), dtype=bool)
    for n, level in enumerate(levels):
        if not level.flat:
            continue
        is_base = n == 0
        if is_base:
            low, high = level.elevation - joint_tol.COLUMN_AT_BASE, level.surface + joint_tol.COLUMN_AT_BASE
        else:
            lowest_beam = underside[bar_levels.level == n].min(initial=np.inf)
            low, high = _lowest_column_head(level, lowest_beam), level.surface + joint_tol.COLUMN_ABOVE_FLOOR
        within[:, n] = (z > low) & (z < high)
    return within


def _lowest_column_head(level: CandidateLevel, lowest_beam: float) -> float:
    """The elevation down to which a column still carries a floor: under a capital, or under the deepest beam."""
    under_capital_or_beam = min(level.soffit - joint_tol.COLUMN_BELOW_SOFFIT, lowest_beam - joint_tol.COLUMN_BELOW_BEAM)
    return max(under_capital_or_beam, level.soffit - joint_tol.COLUMN_BELOW_DEEP_FLOOR)


def _with_columns_on_chords(ends: Floats, bars: BarTable, bar_levels: BarLevels) -> Floats:
    """The ends, with each post of a truss reaching both chords, and each column that ends at a bottom chord on it."""
    webs, ends = bar_levels.trusses.webs, ends.copy()
    columns = np.flatnonzero(bars.is_column)
    drawn = bars.ends[columns].reshape(-1, 3)
    chords, first = np.unique(webs.bottom_chord, return_index=True)
    tip, found = near_pairs(as_segments(drawn), bars.ends[chords], 2 * tol.WEB_TO_CHORD)
    bottom, top = chords[found], webs.top_chord[first[found]]

    fraction, off_in_plan = project(drawn[tip] * IN_PLAN, bars.ends[bottom] * IN_PLAN)
    start_z, end_z = bars.end_elevations[bottom].T
    gap = abs(start_z + fraction * (end_z - start_z) - drawn[tip, 2])
    column, end = columns[tip // 2], tip % 2
    on_chord = (off_in_plan < bars.larger_side[column] / 2 + tol.WEB_TO_CHORD) & (
        gap < np.minimum(bars.half_height[bottom] + tol.WEB_TO_CHORD, abs(bars.middle[top, 2] - drawn[tip, 2]))
    )
    # A diagonal that lands beside a post is no chord to it, if a beam is there too.
    on_chord &= bars.is_beam[bottom] | ~np.isin(tip, tip[on_chord & bars.is_beam[bottom]])
    best = best_of_each(tip, gap + off_in_plan, allowed=on_chord)
    start_z, end_z = ends[bottom[best], :, 2].T
    ends[column[best], end[best], 2] = start_z + fraction[best] * (end_z - start_z)

    is_post = bars.is_column[webs.bar]
    ends[webs.bar[is_post], 1, 2] = ends[webs.top_chord[is_post], 0, 2]
    return ends
