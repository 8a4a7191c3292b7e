"""Finds the bars that lie beneath the beams of a floor, and so must not be laid level in it.

A floor's beams are raised to its level. The webs and the bottom chord of a truss are raised by just as much as its top
chord, so that it keeps the depth between the chords' own axes.
"""

from dataclasses import dataclass, replace

import numpy as np

from bimlateral.arrays import Bools, Floats, Ints, least_of_each, rows_by_group, take
from bimlateral.framing.bar_table import IN_PLAN, BarTable
from bimlateral.framing.levels import tolerances as tol
from bimlateral.geometry import as_segments, dot, near_pairs, nearest, norm, project, unit


@dataclass(frozen=True, eq=False)
class Webs:
    """The diagonals and posts of the trusses under flat floors. Every bar is a row of the `BarTable`."""

    bar: Ints
    top_chord: Ints
    bottom_chord: Ints


@dataclass(frozen=True, eq=False)
class Trusses:
    """The bars that keep their distance below a floor's beams."""

    webs: Webs
    follows: Ints
    """For each bar, the top chord with which it is raised, or -1. A top chord follows itself."""
    below_floor: Bools
    """The bar is near enough to a floor to be part of it, but lies clear beneath one of its beams."""
    stacked: Bools
    """The bar lies directly on or under another beam of its floor, and both are laid level."""


def find_trusses(bars: BarTable, *, level: Ints, flat: Bools, covered: Bools, elevations: Floats) -> Trusses:
    """The trusses and stacked beams of a structure.

    `flat` bars are near enough to their `level` to be laid in it, and `covered` ones have its deck over them.
    `elevations` are those of the levels.
    """
    lower, upper, clearance = _one_over_another(bars, level, flat)
    is_lower = _mask(bars, lower)
    in_floor = flat & covered & ~is_lower
    foot = bars.end_elevations.min(axis=1)
    clear_of_ground = foot > elevations[0] + tol.HEADROOM
    # A brace that starts at a floor and climbs to the next is no chord.
    floor_at_foot = elevations[np.searchsorted(elevations, foot + tol.SAME_LEVEL).clip(1) - 1]
    climbs = bars.is_brace & (foot < floor_at_foot + tol.SAME_LEVEL)
    climbs &= bars.end_elevations.max(axis=1) > floor_at_foot + tol.HEADROOM
    bottom_chords = ~bars.is_column & ~in_floor & clear_of_ground & ~climbs
    webs = _without_spliced_columns(bars, _webs(bars, top_chords=in_floor & bars.is_beam, bottom_chords=bottom_chords))

    follows = np.full(len(bars), -1)
    for rows in (webs.bar, webs.bottom_chord, webs.top_chord):
        follows[rows] = webs.top_chord
    tie, top_chord = _ties(bars, webs, candidates=~bars.is_column & (follows < 0))
    follows[tie] = top_chord
    hung = (follows >= 0) & ~_mask(bars, webs.top_chord)

    touching = (clearance < tol.STACKED_BARS_TOUCH) & ~hung[lower] & bars.is_beam[lower]
    stacked = _mask(bars, lower[touching]) | _mask(bars, upper[touching])
    idle = is_lower & ~stacked & ~hung
    carrying = _carrying(bars, idle, carried=in_floor & bars.is_beam)
    idle &= ~carrying
    # One that carries the floor is laid level, and so comes to lie in the beam above it.
    stacked |= carrying | _mask(bars, upper[carrying[lower]])
    return Trusses(webs, follows, below_floor=flat & (hung | idle), stacked=stacked)


def with_webs_as_braces(bars: BarTable, webs: Webs) -> BarTable:
    """The bars, with the diagonals that are flat enough to be read as beams counted as braces.

    One on which another web lands between its ends is a sloping chord, and stays a beam.
    """
    feet = bars.ends[webs.bar, bars.end_elevations[webs.bar].argmin(axis=1)]
    to_ends = norm(feet[:, None, :2] - bars.ends[webs.bottom_chord, :, :2]).min(axis=1)
    is_chord = _mask(bars, webs.bottom_chord[to_ends > 2 * tol.WEB_TO_CHORD])
    may_change = np.array([not bar.element.role_given for bar in bars.records], dtype=bool)
    return replace(bars, is_brace=bars.is_brace | (_mask(bars, webs.bar) & bars.is_beam & ~is_chord & may_change))


def beams_in_each_other(bars: BarTable, among: Bools) -> Bools:
    """Those of some beams of one floor that overlap another along their length, a little higher or lower."""
    rows = np.flatnonzero(among)
    first, second = rows[np.array(near_pairs(as_segments(bars.middle[rows]), bars.ends[rows], tol.SAME_LEVEL))]
    on_second, off_in_plan = _in_plan_on(bars, bars.middle[first], second)
    rise, half_height = abs(on_second[:, 2] - bars.middle[first, 2]), bars.half_height
    overlap = _parallel_in_plan(bars, first, second) & (off_in_plan < bars.width[second] / 2)
    overlap &= (rise > tol.SAME_TOP) & (rise < half_height[first] + half_height[second])
    return _mask(bars, first[overlap]) | _mask(bars, second[overlap])


def _mask(bars: BarTable, rows: Ints) -> Bools:
    return np.isin(np.arange(len(bars)), rows)


def _one_over_another(bars: BarTable, level: Ints, flat: Bools) -> tuple[Ints, Ints, Floats]:
    """The lower and the upper bar of each pair in one floor that lie along each other, and the gap between them."""
    # A bar that slopes, such as the web of a very shallow truss, is judged toward its lower end.
    lower_end = bars.ends[np.arange(len(bars)), bars.end_elevations.argmin(axis=1)]
    is_level = np.ptp(bars.end_elevations, axis=1, keepdims=True) < tol.SAME_TOP
    points = np.where(is_level, bars.middle, lower_end + tol.WEB_JUDGED_AT * (bars.middle - lower_end))
    z, half_height = points[:, 2], bars.half_height
    # In most floors no bar is lower than the underside of another, and then nothing more is searched.
    is_low, underside = np.zeros(len(bars), dtype=bool), bars.end_elevations.max(axis=1) - half_height
    for n, rows in rows_by_group(np.where(flat, level, -1)).items():
        if n >= 0:
            is_low[rows] = z[rows] < underside[rows].max()
    lows, beams = np.flatnonzero(is_low), np.flatnonzero(flat & bars.is_beam)
    low, beam = near_pairs(as_segments(points[lows]), bars.ends[beams], tol.HEADROOM)
    lower, upper = lows[low], beams[beam]

    over, off_in_plan = _in_plan_on(bars, points[lower], upper)
    clearance = over[:, 2] - z[lower] - half_height[upper] - half_height[lower]
    along = _parallel_in_plan(bars, lower, upper) & (off_in_plan < np.maximum(bars.width[lower], bars.width[upper]) / 2)
    chosen = along & (level[lower] == level[upper]) & (clearance > -tol.STACKED_BARS_TOUCH)
    return lower[chosen], upper[chosen], clearance[chosen]


def _in_plan_on(bars: BarTable, points: Floats, host: Ints) -> tuple[Floats, Floats]:
    """The point of the axis of each host that is nearest in plan to a point, and the distance in plan between them."""
    fraction, distance = project(points * IN_PLAN, bars.ends[host] * IN_PLAN)
    return bars.ends[host, 0] + fraction[:, None] * (bars.ends[host, 1] - bars.ends[host, 0]), distance


def _parallel_in_plan(bars: BarTable, first: Ints, second: Ints) -> Bools:
    cosine = dot(unit(bars.direction[first, :2]), unit(bars.direction[second, :2]))
    return np.asarray(abs(cosine) > tol.STACKED_BARS_PARALLEL)


def _landings(bars: BarTable, rows: Ints, points: Floats, hosts: Bools) -> tuple[Ints, Ints, Floats]:
    """Each pair of a bar among `rows`, whose end is at one of `points`, and a host there; and the gap to its axis."""
    candidates = np.flatnonzero(hosts)
    point, found = near_pairs(as_segments(points), bars.ends[candidates], 2 * tol.WEB_TO_CHORD)
    bar, host = rows[point], candidates[found]
    _, gap = project(points[point], bars.ends[host])
    lands = (gap < bars.larger_side[host] / 2 + tol.WEB_TO_CHORD) & (bar != host)
    return bar[lands], host[lands], gap[lands]


def _webs(bars: BarTable, *, top_chords: Bools, bottom_chords: Bools) -> Webs:
    """The bars that run from one of `bottom_chords` up to one of `top_chords` that lies over it."""
    every = np.arange(len(bars))
    lower_end = bars.end_elevations.argmin(axis=1)
    feet, heads = bars.ends[every, lower_end], bars.ends[every, 1 - lower_end]
    rises = np.flatnonzero(heads[:, 2] - feet[:, 2] > tol.SAME_TOP)
    bar, bottom, foot_gap = _landings(bars, rises, feet[rises], bottom_chords)
    # Diagonals that meet each other are bracing. Only a post makes a chord of a steep bar, as in a king-post truss.
    kept = bars.is_beam[bottom] | bars.is_column[bar]
    bar, bottom, foot_gap = bar[kept], bottom[kept], foot_gap[kept]

    # Each landing of a foot is tried with each landing of the same bar's head.
    candidates = np.flatnonzero(top_chords)
    landing, found = near_pairs(as_segments(heads[bar]), bars.ends[candidates], 2 * tol.WEB_TO_CHORD)
    bar, bottom, foot_gap, top = bar[landing], bottom[landing], foot_gap[landing], candidates[found]
    _, head_gap = project(heads[bar], bars.ends[top])
    foot, _ = _in_plan_on(bars, feet[bar], bottom)
    head, _ = _in_plan_on(bars, heads[bar], top)

    heading = unit(bars.direction[top] * IN_PLAN)
    out_of_plane = abs(np.cross(heading, foot - head)[:, 2])
    is_web = (head_gap < bars.larger_side[top] / 2 + tol.WEB_TO_CHORD) & _parallel_in_plan(bars, top, bottom)
    is_web &= (out_of_plane < tol.STACKED_BARS_IN_PLAN) & (head[:, 2] - foot[:, 2] > bars.half_height[top])
    # The beam of the next bay starts where the last web ends, and is no chord.
    _, beyond_chord = _in_plan_on(bars, bars.middle[bar], top)
    is_web &= beyond_chord < tol.STACKED_BARS_IN_PLAN
    webs = take(Webs(bar, top, bottom), is_web)
    return webs if not len(webs.bar) else _nearest_chords(webs, (foot_gap + head_gap)[is_web])


def _without_spliced_columns(bars: BarTable, webs: Webs) -> Webs:
    """The webs of those chords that have more than a column of the building for a web, as a landing's beam has."""
    heads = as_segments(bars.ends[bars.is_column, 1])
    on_a_column, _, _ = nearest(bars.ends[webs.bar, 0], heads, 2 * tol.WEB_TO_CHORD)
    is_web = np.ones(len(webs.bar), dtype=bool)
    # The head of a short post is near its own foot.
    is_web[on_a_column] = ~bars.is_column[webs.bar[on_a_column]] | (bars.length[webs.bar[on_a_column]] < tol.SAME_LEVEL)
    return take(webs, np.isin(webs.bottom_chord, webs.bottom_chord[is_web]))


def _nearest_chords(webs: Webs, gap: Floats) -> Webs:
    """The rows in which a web is paired with its nearest chords. At a splice of a chord there are several."""
    least = np.full(webs.bar.max() + 1, np.inf)
    np.minimum.at(least, webs.bar, gap)
    return take(webs, gap < least[webs.bar] + tol.WEB_TO_CHORD)


def _ties(bars: BarTable, webs: Webs, candidates: Bools) -> tuple[Ints, Ints]:
    """The bars that end on a bottom chord, at its own height, and the top chord over each."""
    top_chord = np.full(len(bars), -1)
    top_chord[webs.bottom_chord] = webs.top_chord
    rows = np.flatnonzero(candidates & (abs(bars.direction[:, 2]) < tol.STEEPEST_FLOOR_BEAM))
    bar, chord, gap = _landings(bars, np.repeat(rows, 2), bars.ends[rows].reshape(-1, 3), top_chord >= 0)
    top_of_bar = bars.end_elevations[bar].max(axis=1) + bars.half_height[bar]
    beneath = top_of_bar < bars.end_elevations[top_chord[chord]].min(axis=1) - bars.half_height[top_chord[chord]]
    best = np.flatnonzero(beneath)[least_of_each(bar[beneath], gap[beneath])]
    return bar[best], top_chord[chord[best]]


def _carrying(bars: BarTable, girders: Bools, *, carried: Bools) -> Bools:
    """Those of some girders on which one of the `carried` beams rests, across them."""
    rows, beams = np.flatnonzero(girders), np.flatnonzero(carried)
    girder, beam = near_pairs(bars.ends[rows], bars.ends[beams], tol.HEADROOM)
    girder, beam = rows[girder], beams[beam]
    half_height = bars.half_height
    gap = bars.middle[beam, 2] - bars.middle[girder, 2] - half_height[beam] - half_height[girder]
    off_in_plan = np.minimum(*(_in_plan_on(bars, bars.ends[beam, end], girder)[1] for end in (0, 1)))
    to_girder_end = norm(bars.ends[beam, :, None, :2] - bars.ends[girder, None, :, :2]).min(axis=(1, 2), initial=np.inf)
    # A beam that ends where the girder does is on the same column, and not on the girder.
    at_a_column = (off_in_plan < tol.BEAM_BEYOND_FLOOR) & (to_girder_end < tol.BEAM_BEYOND_FLOOR)
    rests = (gap < tol.WEB_TO_CHORD) & ~_parallel_in_plan(bars, girder, beam) & ~at_a_column
    return _mask(bars, girder[rests])
