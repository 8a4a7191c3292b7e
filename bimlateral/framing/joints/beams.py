"""Joins beams to the columns and to the other beams that they stop short of, run past or cross."""

from dataclasses import dataclass

import numpy as np

from bimlateral.arrays import Bools, Floats, Ints, take
from bimlateral.framing.bar_table import BarTable
from bimlateral.framing.joints import tolerances as tol
from bimlateral.framing.joints.approach import approach, best_of_each
from bimlateral.framing.joints.columns import FOOT, HEAD
from bimlateral.framing.joints.pieces import BarPieces
from bimlateral.geometry import as_segments, closest_approach, coincident, dot, near_each_other, near_pairs, norm, unit


@dataclass(frozen=True, eq=False)
class _BeamsAtColumns:
    """Pairs of a beam piece and a column piece that meet."""

    beam: Ints
    column: Ints
    along_beam: Floats
    along_column: Floats
    miss: Floats
    """The distance between their axes."""
    beside: Floats
    """(pairs, xyz): the way in plan from the column's axis to the beam's."""
    beam_reach: Floats
    """An end of the beam this near the meeting point is moved to it."""
    column_reach: Floats
    """The same for a loose end of the column."""


def beams_to_columns(pieces: BarPieces, bars: BarTable, flat: Bools) -> BarPieces:
    """The pieces, joined on the column's axis wherever a beam meets a column. `flat` bars lie at their levels.

    A beam that passes beside that axis keeps its line, and is joined by an arm.
    """
    pairs = _beams_at_columns(pieces, bars, flat)
    pairs = take(pairs, ~_at_foot_over_a_head(pieces, pairs))
    # A column that is not spliced, and starts at the beam, stands on it.
    stands_on_beam = pieces.loose[pairs.column, FOOT] & (pairs.along_column < pairs.column_reach)
    beam, column = pairs.beam, pairs.column
    length, height = pieces.length[beam], pieces.length[column]
    points = pieces.at(column, pairs.along_column)

    # A loose end of a column goes to the nearest beam, and the other beams there follow it.
    for end, from_end in ((FOOT, pairs.along_column), (HEAD, height - pairs.along_column)):
        near = pieces.loose[column, end] & (from_end < pairs.column_reach) & (from_end < height / 2)
        best = best_of_each(column, abs(from_end), allowed=near)
        pieces = pieces.joined_at(column[best], end, points[best])
        points[near] = pieces.ends[column[near], end]

    # Each end of a beam goes to its nearest column. At the columns between its ends, it is cut.
    cuts_column = ~_farther_of_twin_columns(pairs)
    cuts_beam = cuts_column.copy()
    for end, from_end in ((0, pairs.along_beam), (1, length - pairs.along_beam)):
        near = (from_end < pairs.beam_reach) & (from_end <= length / 2)
        best, passed = _columns_at_beam_ends(pairs, from_end, near=near, stands_on_beam=stands_on_beam)
        pieces = pieces.joined_at(beam[best], end, points[best], pairs.beside[best])
        cuts_beam[near] = passed[near]
        cuts_column[near] = passed[near]
        cuts_column[best] = True
    cut_pieces = np.concatenate([beam[cuts_beam], column[cuts_column]])
    arms = np.concatenate([pairs.beside[cuts_beam], np.zeros_like(points[cuts_column])])
    return pieces.cut(cut_pieces, np.concatenate([points[cuts_beam], points[cuts_column]]), arms)


def _at_foot_over_a_head(pieces: BarPieces, pairs: _BeamsAtColumns) -> Bools:
    """Which pairs are at a splice, with the upper column, though the beam also meets the lower one that carries it."""
    at_foot = abs(pairs.along_column) < tol.SAME_JOINT
    at_head = abs(pairs.along_column - pieces.length[pairs.column]) < tol.SAME_JOINT
    joint = coincident(pieces.joints[pairs.column, np.where(at_foot, FOOT, HEAD)], tol.SAME_JOINT)
    beam_and_joint = pairs.beam * len(joint) + joint
    return np.asarray(at_foot & np.isin(beam_and_joint, beam_and_joint[at_head]))


def _columns_at_beam_ends(
    pairs: _BeamsAtColumns, from_end: Floats, *, near: Bools, stands_on_beam: Bools
) -> tuple[Ints, Bools]:
    """The pairs at which beams end, and which of the others that are `near` that end the beam passes on its way.

    Where one column carries the end and another stands close by, the beam reaches both if it is drawn to the outer one.
    """
    distance = abs(from_end) + pairs.miss
    support = best_of_each(pairs.beam, distance, allowed=near & ~stands_on_beam)
    load = best_of_each(pairs.beam, distance, allowed=near & stands_on_beam)
    _, of_support, of_load = np.intersect1d(pairs.beam[support], pairs.beam[load], return_indices=True)
    alone = np.concatenate([np.delete(support, of_support), np.delete(load, of_load)])
    support, load = support[of_support], load[of_load]

    load_is_inside = from_end[load] > from_end[support]
    overhangs = ~load_is_inside & (abs(from_end[load]) < from_end[support])
    passed = np.zeros_like(near)
    passed[load[load_is_inside]] = True
    passed[support[overhangs]] = True
    return np.concatenate([alone, np.where(overhangs, load, support)]), passed


def _beams_at_columns(pieces: BarPieces, bars: BarTable, flat: Bools) -> _BeamsAtColumns:
    """Every pair of a beam and a column that touch, or would if either were a little longer."""
    beams, columns = pieces.of_bars(bars.is_beam), pieces.of_bars(bars.is_column)
    beam, column = near_pairs(pieces.ends[beams], pieces.ends[columns], tol.SUPPORT_SEARCH)
    beam, column = beams[beam], columns[column]
    beam_bar = pieces.bar[beam]
    closest = approach(pieces, bars, pieces.ends[beam], beam_bar, column)

    beam_reach = bars.half_size(pieces.bar[column], pieces.direction[beam]) + tol.END_TO_FACE
    # Columns are already at the level of a flat beam. Under any other, they may stop at its underside.
    to_underside = bars.half_size(beam_bar, pieces.direction[column]) + tol.COLUMN_TO_RAFTER
    column_reach = np.where(flat[beam_bar], tol.SAME_JOINT, to_underside)
    meet = closest.touches & pieces.covers(beam, closest.along_own, beam_reach)
    meet &= pieces.covers(column, closest.along_host, column_reach)
    # A column that is spliced is not stretched to a beam that its next length carries.
    meet &= pieces.loose[column, FOOT] | (closest.along_host > -tol.SAME_JOINT)
    meet &= pieces.loose[column, HEAD] | (closest.along_host < pieces.length[column] + tol.SAME_JOINT)
    pairs = _BeamsAtColumns(
        beam=beam,
        column=column,
        along_beam=closest.along_own,
        along_column=closest.along_host,
        miss=closest.miss,
        beside=closest.beside,
        beam_reach=beam_reach,
        column_reach=column_reach,
    )
    return take(pairs, meet)


def _farther_of_twin_columns(pairs: _BeamsAtColumns) -> Bools:
    """Which pairs have a column beside one that is nearer to the beam's line, as at a movement joint."""
    order = np.lexsort((pairs.along_beam, pairs.beam))
    miss = pairs.miss[order]
    next_beam = np.diff(pairs.beam[order], prepend=-1) != 0
    farther_along = np.diff(pairs.along_beam[order], prepend=0.0) > tol.TWIN_COLUMNS_ALONG
    place = np.cumsum(next_beam | farther_along)
    least_miss = np.full(len(order) + 1, np.inf)
    np.minimum.at(least_miss, place, miss)
    farther = np.zeros(len(order), dtype=bool)
    farther[order] = miss > least_miss[place] + tol.TWIN_COLUMNS_ACROSS
    return farther


def beams_to_girders(pieces: BarPieces, bars: BarTable) -> BarPieces:
    """The pieces, with each loose end of a beam joined to the nearest beam that lies across it."""
    beams = pieces.of_bars(bars.is_beam)
    tips = pieces.loose_ends(np.isin(np.arange(len(pieces.bar)), beams))
    tip, girder = near_pairs(as_segments(tips.points), pieces.ends[beams], tol.SUPPORT_SEARCH)
    other_bar = pieces.bar[tips.piece[tip]] != pieces.bar[beams[girder]]
    tip, girder = tip[other_bar], beams[girder[other_bar]]
    beam = tips.piece[tip]
    closest = approach(pieces, bars, tips.lines[tip], pieces.bar[beam], girder)

    inward = -tips.outward[tip]
    sine = norm(np.cross(inward, pieces.direction[girder]))
    square_reach = bars.half_size(pieces.bar[girder], inward) + tol.END_TO_FACE
    reach = np.minimum(square_reach / np.maximum(sine, tol.PARALLEL), tol.END_TO_GIRDER_AXIS)
    near_tip = (closest.along_own > -reach) & (closest.along_own < np.minimum(reach, pieces.length[beam] / 2))
    past_end = np.where(pieces.loose[girder].T, tol.PAST_LOOSE_GIRDER, tol.PAST_JOINED_GIRDER)
    before_start, after_end = bars.width[pieces.bar[beam]] / 2 + past_end
    on_girder = (closest.along_host > -before_start) & (closest.along_host < pieces.length[girder] + after_end)
    score = abs(closest.along_own) + closest.miss + tol.BEAM_OVERRUN_WEIGHT * pieces.overrun(girder, closest.along_host)
    best = best_of_each(tip, score, allowed=closest.touches & (sine > tol.PARALLEL) & near_tip & on_girder)
    tip, girder, along_girder = tip[best], girder[best], closest.along_host[best]

    # At a corner, both loose ends go to where the lines cross. A girder that is already joined keeps its end.
    length = pieces.length[girder]
    lengthened = np.column_stack([along_girder < 0, along_girder > length]) & pieces.loose[girder]
    points = pieces.at(girder, np.where(lengthened.any(axis=1), along_girder, np.clip(along_girder, 0.0, length)))
    corner, girder_end = np.nonzero(lengthened)
    pieces = pieces.joined_at(tips.piece[tip], tips.end[tip], points)
    pieces = pieces.joined_at(girder[corner], girder_end, points[corner])
    return pieces.cut(girder, points)


def splice_beams(pieces: BarPieces, bars: BarTable) -> BarPieces:
    """The pieces, with each end of a beam that is still loose joined to a nearby end of another beam."""
    is_beam = bars.is_beam[pieces.bar]
    tips = pieces.loose_ends(is_beam)
    hosts, host_ends = np.nonzero(pieces.is_bar_end & is_beam[:, None])
    tip, found = near_pairs(
        as_segments(tips.points), as_segments(pieces.ends[hosts, host_ends]), tol.BEAM_SPLICE_SEARCH
    )
    host, host_end = hosts[found], host_ends[found]
    own_bar, host_bar = pieces.bar[tips.piece[tip]], pieces.bar[host]

    target = pieces.ends[host, host_end]
    gap, outward = target - tips.points[tip], tips.outward[tip]
    ahead = dot(gap, outward)
    sideways = gap - ahead[:, None] * outward
    to_faces = bars.half_size(own_bar, unit(sideways)) + bars.half_size(host_bar, unit(sideways))
    meet = (own_bar != host_bar) & (abs(ahead) < tol.END_TO_END) & (norm(sideways) < to_faces + tol.BEAM_SPLICE_OFFSET)
    # Beams that lie side by side do not carry each other.
    into_host = unit(pieces.ends[host, 1 - host_end] - target)
    meet &= dot(outward, into_host) > -tol.SIDE_BY_SIDE
    best = best_of_each(tip, norm(gap), allowed=meet)
    tip, host, host_end, target = tip[best], host[best], host_end[best], target[best]

    both_loose = pieces.loose[host, host_end]
    points = np.where(both_loose[:, None], (target + tips.points[tip]) / 2, target)
    return pieces.joined_at(tips.piece[tip], tips.end[tip], points).joined_at(host, host_end, points)


def join_crossing_beams(pieces: BarPieces, bars: BarTable) -> BarPieces:
    """The pieces, cut where beams pass over or through each other."""
    beams = pieces.of_bars(bars.is_beam)
    first, second = near_each_other(pieces.ends[beams], tol.CROSSING_SEARCH)
    first, second = beams[first], beams[second]
    cosine = dot(pieces.direction.take(first, axis=0), pieces.direction.take(second, axis=0))
    at_an_angle = cosine**2 < 1 - tol.PARALLEL**2
    first, second = first[at_an_angle], second[at_an_angle]

    # One of the two may already be cut there, but not both.
    along_first, along_second, _ = closest_approach(pieces.ends.take(first, axis=0), pieces.ends.take(second, axis=0))
    margin = tol.CROSSING_AT_JOINT
    cross = pieces.covers(first, along_first, -margin) & pieces.covers(second, along_second, margin)
    cross |= pieces.covers(first, along_first, margin) & pieces.covers(second, along_second, -margin)
    first, along_first = first[cross], along_first[cross]
    second, along_second = second[cross], along_second[cross]

    first_bar, second_bar = pieces.bar[first], pieces.bar[second]
    touch = approach(pieces, bars, pieces.ends[first], first_bar, second).touches
    touch &= _overlap_as_drawn(bars, first_bar, second_bar)
    # The joint lies on the deeper beam, which stays straight.
    first_is_deeper = bars.depth[first_bar] > bars.depth[second_bar]
    points = np.where(first_is_deeper[:, None], pieces.at(first, along_first), pieces.at(second, along_second))
    return pieces.cut(np.concatenate([first[touch], second[touch]]), np.tile(points[touch], (2, 1)))


def _overlap_as_drawn(bars: BarTable, first: Ints, second: Ints) -> Bools:
    """Which pairs of bars share some height as drawn. Once they are moved to their level, all of a floor's beams do."""
    middle = bars.end_elevations.mean(axis=1)
    half_extent = bars.half_height + np.ptp(bars.end_elevations, axis=1) / 2
    return np.asarray(abs(middle[first] - middle[second]) < half_extent[first] + half_extent[second] + tol.CROSSING_GAP)
