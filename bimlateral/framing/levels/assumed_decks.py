"""Assumes a deck where framing or walls are drawn without a slab."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import LineString

from bimlateral.arrays import Bools, Floats, Ints, rows_by_group
from bimlateral.framing.bar_table import BarTable
from bimlateral.framing.drawn_group import DrawnGroup, bottom_of, is_heavy, plan_line, top_of
from bimlateral.framing.levels import tolerances as tol
from bimlateral.framing.levels.candidates import CandidateLevel
from bimlateral.framing.levels.decks import Deck
from bimlateral.framing.levels.floor_framing import beneath_another, nearest_levels
from bimlateral.geometry import (
    NOTHING,
    closed,
    components,
    filled,
    near_pairs,
    opened,
    plan_cross,
    polygons,
    project,
    unit,
)
from bimlateral.model.framing import Area

_STOREY_DECIMALS = 2
"""In metres. Storeys whose elevations agree to a centimetre are one."""


@dataclass(frozen=True, eq=False)
class BareFraming:
    """What is made of the beams that have no slab on them."""

    decks: list[Deck]
    uncovered_bars: Ints
    """Beams that frame a lesser bay beside a drawn floor. They get no deck, since it may be a pergola or a void."""


def decks_on_framing(drawn: DrawnGroup, bars: BarTable, levels: Sequence[CandidateLevel]) -> BareFraming:
    """A deck over each layer of beams and rafters that has no slab."""
    wall_tops = [(plan_line(wall), top_of(wall)) for wall in drawn.walls if is_heavy(wall)]
    slab_decks = [deck for level in levels for deck in level.decks]
    decks: list[Deck] = []
    uncovered = [np.zeros(0, dtype=np.int64)]
    for layer in _layers(bars, _bare_beams(bars, levels)):
        tops = bars.end_elevations[layer] + bars.half_height[layer, None]
        top = float(np.average(tops.mean(axis=1), weights=bars.length[layer]))
        # The layers come highest first, so the decks already assumed are above this one.
        above = [deck.outline for deck in decks]
        above += [level.outline for level in levels if level.elevation > top + tol.SAME_LEVEL]
        walls = [line for line, wall_top in wall_tops if abs(wall_top - top) < tol.WALL_TOP_NEAR_DECK]
        outline = _plan_covered(bars.ends[layer, :, :2], above, walls)
        for other in [*decks, *slab_decks]:
            if -tol.SAME_LEVEL < other.top - top < tol.NO_DECK_BENEATH:
                outline = opened(outline.difference(filled(other.outline)), tol.DECK_SLIVER)
        if outline.area <= tol.LEAST_DECK:
            continue
        floor_beside = sum(
            level.outline.area for level in levels[1:] if -tol.SAME_LEVEL < top - level.elevation < tol.HEADROOM
        )
        if outline.area < floor_beside and np.ptp(tops) < tol.HEADROOM:
            uncovered.append(layer)
        else:
            decks.append(_deck_on(layer, outline, tops, mean_top=top))
    return BareFraming(decks, np.concatenate(uncovered))


def decks_on_walls(drawn: DrawnGroup, base: float) -> list[Deck]:
    """A deck wherever a storey or the top of the walls suggests one, for a model with walls and no floors at all."""
    if not drawn.walls:
        return []
    lines = np.array([plan_line(wall) for wall in drawn.walls])
    bottom = np.array([bottom_of(wall) for wall in drawn.walls])
    top = np.array([top_of(wall) for wall in drawn.walls])
    storeys = {round(storey.elevation, _STOREY_DECIMALS) for storey in drawn.model.storeys}
    decks: list[Deck] = []
    for height in sorted({*storeys, float(top.max())}):
        floor_below = decks[-1].top if decks else base
        reaching = (bottom < height - tol.WALL_UNDER_DECK) & (top > height - tol.BELOW_SOFFIT)
        if reaching.any() and height > floor_below + tol.HEADROOM:
            walls = shapely.union_all(lines[reaching])
            walls = walls.buffer(tol.WALL_HALF_THICKNESS, cap_style="square", join_style="mitre")
            outline = opened(filled(closed(walls, tol.SPAN_BETWEEN_WALLS)), tol.NARROWEST_DECK)
            if outline.area > tol.LEAST_DECK:
                decks.append(Deck(outline, height, tol.DECK_ON_WALLS_DEPTH, sloped=False))
    return decks


def _deck_on(layer: Ints, outline: Area, tops: Floats, mean_top: float) -> Deck:
    """The deck on a layer of bars, the tops of whose ends are at the elevations `tops`."""
    if np.ptp(tops) > tol.SAME_LEVEL:
        return Deck(outline, mean_top, depth=0.0, sloped=True, bars=layer)
    top = float(np.median(tops))
    return Deck(outline, top, depth=max(top - float(tops.min()), 0.0), sloped=False, bars=layer)


def _bare_beams(bars: BarTable, levels: Sequence[CandidateLevel]) -> Bools:
    """Which bars are beams, a storey or more above the base, with no slab over them."""
    middle = bars.middle
    bare = bars.is_beam & (middle[:, 2] > levels[0].elevation + tol.HEADROOM)
    bar_level, _ = nearest_levels(bars, levels)
    for level, rows in rows_by_group(bar_level).items():
        if level > 0:
            cover = filled(levels[level].outline).buffer(tol.BEAM_BEYOND_FLOOR)
            bare[rows] &= ~shapely.intersects_xy(cover, middle[rows, 0], middle[rows, 1])
    return np.asarray(bare)


def _layers(bars: BarTable, bare: Bools) -> list[Ints]:
    """The bars of each layer of bare framing that would carry one deck, the highest layer first."""
    beams = np.flatnonzero(bare)
    ends = bars.ends[beams]
    first, second = near_pairs(ends, ends, tol.BARE_BEAMS_MEET)
    meet = _least_end_gap(ends[first], ends[second]) < tol.BARE_BEAMS_MEET
    connected = components(len(beams), np.column_stack([first[meet], second[meet]]))
    # The bottom chord of a truss and the girts of a wall carry no deck.
    hidden = beneath_another(bars, lower=bare, upper=bare, within=tol.NO_DECK_BENEATH)
    groups = [beams[rows][~hidden[beams[rows]]] for rows in rows_by_group(connected).values()]
    layers = _merged_side_by_side(bars, [group for group in groups if len(group)])
    return sorted(layers, key=lambda layer: -bars.end_elevations[layer].mean())


def _least_end_gap(first: Floats, second: Floats) -> Floats:
    """The least distance from an end of either of two lines to the other line, row by row."""
    gaps = []
    for own, other in ((first, second), (second, first)):
        for end in (0, 1):
            _, distance = project(own[:, end], other)
            gaps.append(distance)
    return np.asarray(np.min(gaps, axis=0))


def _merged_side_by_side(bars: BarTable, groups: Sequence[Ints]) -> list[Ints]:
    """Groups of bars, merged where they lie near each other at one height, as joists between walls do."""
    if not groups:
        return []
    height = np.array([bars.end_elevations[group].max() for group in groups])
    shapes = np.array([shapely.multilinestrings(bars.ends[group, :, :2]) for group in groups])
    first, second = shapely.STRtree(shapes).query(shapes, "dwithin", tol.LONE_BEAM_SPACING)
    # Two grids of beams that do not meet are two structures; lone beams and frames are parts of one.
    is_grid = np.array([_runs_two_ways(bars, group) for group in groups])
    together = (abs(height[first] - height[second]) < tol.SAME_LEVEL) & ~(is_grid[first] & is_grid[second])
    layer = components(len(groups), np.column_stack([first[together], second[together]]))
    return [np.concatenate([groups[n] for n in rows]) for rows in rows_by_group(layer).values()]


def _runs_two_ways(bars: BarTable, group: Ints) -> bool:
    """Whether any bar of a group crosses the direction of its first in plan."""
    heading = unit(bars.direction[group, :2])
    sine = abs(plan_cross(heading[0], heading))
    return bool(sine.max() > tol.GRID_CROSSING)


def _plan_covered(lines: Floats, above: Sequence[Area], walls: Sequence[LineString]) -> Area:
    """The plan that a deck on some beams would cover; empty if they carry none.

    `lines` (beams, 2, xy) are the beams, `above` the floors and roofs higher up, and `walls` those that rise to them.
    """
    beams = shapely.multilinestrings(lines)
    hull = beams.convex_hull
    if hull.area < tol.LEAST_DECK:
        return NOTHING
    edges = shapely.union_all([beams, *(wall for wall in walls if wall.dwithin(beams, tol.WALL_BESIDE_BEAMS))])
    strips = edges.buffer(tol.BEAM_STRIP, join_style="mitre", cap_style="square")
    bays = closed(strips, tol.SPAN_BETWEEN_BEAMS)

    # Beneath a roof, beams that run one way, far apart, are the ties of its trusses, and a ring of beams with nothing
    # across it is the rail of a wall.
    roofed = shapely.union_all(list(above)).intersection(hull).area > tol.ROOFED_SHARE * hull.area
    heading = unit(lines[:, 1] - lines[:, 0])
    ties = abs(heading @ heading[0]).min() > tol.TIES_PARALLEL and beams.length < hull.area / tol.TIE_SPACING
    if roofed and (ties or bays.area < tol.RING_SHARE * filled(bays).area):
        return NOTHING

    to_center_lines = filled(bays).buffer(-tol.BEAM_STRIP, join_style="mitre")
    outline = to_center_lines.intersection(hull.buffer(tol.DECK_BEYOND_BEAMS, join_style="mitre"))
    parts = polygons(opened(outline, tol.NARROWEST_DECK), tol.LEAST_DECK)
    return shapely.union_all(parts).union(NOTHING)
