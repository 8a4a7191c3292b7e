"""Tells the walls that hold a floor up from infill, partitions, parapets and cladding."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from bimlateral.arrays import Bools, Ints, rows_by_group
from bimlateral.framing.bar_table import BarTable
from bimlateral.framing.drawn_group import DrawnGroup, is_heavy
from bimlateral.framing.levels.candidates import CandidateLevel
from bimlateral.framing.levels.tolerances import BELOW_SOFFIT, FOUNDATION_UPSTAND, HEADROOM, SAME_LEVEL, STOREY_HEIGHT
from bimlateral.framing.tolerances import NEAR_ZERO
from bimlateral.framing.walls import tolerances as tol
from bimlateral.framing.walls.needed import walls_needed
from bimlateral.framing.walls.notes import inferred_structure, not_bearing, roofless_storey, wall_assumptions
from bimlateral.framing.walls.wall_table import WallTable
from bimlateral.geometry import as_segments, components, dot, filled, near_pairs, pairs_within, unit
from bimlateral.model.drawn import Wall
from bimlateral.notes import Notes

_NAMED_NON_BEARING = re.compile(
    r"\bNLB\b|non[- ]?(load[- ]?)?bearing|nicht ?tragend|niet[- ]?dragend|non[- ]porteur", re.I
)
_NAMED_CLADDING = re.compile(
    r"cladding|veneer|curtain|spandrel panel|rainscreen|verblend|vorsatz|bekleding|bardage|облицов", re.I
)


@dataclass(frozen=True, eq=False)
class SortedWalls(Notes):
    """The walls of a structure, by what they do."""

    bearing: tuple[Wall, ...] = ()
    in_ground: tuple[Wall, ...] = ()
    """Foundation walls, which end at or below the level on which the building stands."""
    nonstructural: tuple[Wall, ...] = ()


def sort_walls(drawn: DrawnGroup, levels: Sequence[CandidateLevel]) -> SortedWalls:
    """The walls of a structure, sorted into bearing, foundation and nonstructural."""
    if not drawn.walls:
        return SortedWalls()
    walls = WallTable.of(drawn.walls)
    level_reached = _level_reached(walls, levels)
    level_on_columns = [_stands_on_columns(level, drawn.bars, walls) for level in levels]
    solid = np.array([is_heavy(wall) or wall.element.role_given for wall in walls.records])
    in_ground = solid & (walls.top < levels[0].surface + FOUNDATION_UPSTAND)

    # A mark that is false on every wall above the foundations is the program's default, and not the author's word.
    marks_are_meant = bool((walls.marked_bearing & solid & ~in_ground).any())
    # A wall that reaches no level has the index -1, and so is judged by the top one.
    can_bear = np.array(
        [
            _can_bear(wall, marks_are_meant=marks_are_meant, floor_on_columns=level_on_columns[level])
            for wall, level in zip(walls.records, level_reached, strict=True)
        ]
    )
    not_infill = ~_infill(walls, drawn.bars, level_reached, level_on_columns)
    can_bear &= solid & not_infill
    can_bear |= solid & _retaining(walls, drawn.zero)
    in_reserve = np.array([_in_reserve(wall, marks_are_meant=marks_are_meant) for wall in walls.records])
    in_reserve &= walls.heavy & not_infill & ~in_ground
    can_bear |= walls_needed(walls, drawn.bars, levels, bearing=can_bear, reserve=in_reserve)

    loaded = (level_reached >= 0) | (~in_ground & (walls.role_given | _under_beam_ends(walls, drawn.bars)))
    bears = _with_adjoining_panels(walls, can_bear & loaded, can_bear)
    bears &= walls.marked_bearing | ~_hanging_bands(walls, bears, levels)
    bears = _with_whole_elements(walls, bears & ~in_ground)

    bearing, nonstructural = walls.chosen(bears), walls.chosen(~bears & ~in_ground)
    notes = Notes.of(
        not_bearing(nonstructural),
        inferred_structure(walls, bears, level_reached, level_on_columns),
        roofless_storey(walls, levels),
        wall_assumptions(bearing, nonstructural),
    )
    return SortedWalls(
        bearing=bearing,
        in_ground=walls.chosen(in_ground & ~bears),
        nonstructural=nonstructural,
        findings=notes.findings,
        assumptions=notes.assumptions,
    )


def _can_bear(wall: Wall, *, marks_are_meant: bool, floor_on_columns: bool) -> bool:
    """Whether a wall's labels, material and thickness allow it to be structure, wherever it stands."""
    element, material = wall.element, wall.element.material
    if element.role_given:
        return bool(element.load_bearing)
    if _NAMED_NON_BEARING.search(element.name):
        return False
    if element.load_bearing:
        # The stud walls that close a framed building are often marked as bearing.
        return wall.thickness >= tol.THINNEST_MARKED and not (material.framed and floor_on_columns)
    if element.ifc_class == "IfcPlate" or _NAMED_CLADDING.search(f"{element.name} {material.name}"):
        return False
    said_not_to_bear = element.load_bearing is False and marks_are_meant
    if material.kind == "concrete" and not material.assumed and wall.thickness >= tol.THINNEST_UNMARKED:
        # Revit writes LoadBearing false on shear walls; cladding panels are told by being external as well.
        return not (said_not_to_bear and element.external)
    if floor_on_columns or said_not_to_bear:
        return False
    return wall.thickness >= (tol.THINNEST_UNMARKED if element.load_bearing is None else tol.THINNEST_MARKED)


def _in_reserve(wall: Wall, *, marks_are_meant: bool) -> bool:
    """Whether a wall bears if a floor cannot stand without it: it is thick enough, and nothing says otherwise."""
    element = wall.element
    if element.role_given or wall.thickness < tol.THINNEST_MARKED or _NAMED_NON_BEARING.search(element.name):
        return False
    if element.load_bearing:
        return True
    is_cladding = element.ifc_class == "IfcPlate" or _NAMED_CLADDING.search(f"{element.name} {element.material.name}")
    return not is_cladding and not (element.load_bearing is False and marks_are_meant)


def _retaining(walls: WallTable, zero: float) -> Bools:
    """Which are the outer concrete walls of a basement. They hold back the earth, whatever else they do."""
    outer_concrete = np.array(
        [
            wall.element.material.kind == "concrete"
            and wall.thickness >= tol.THINNEST_UNMARKED
            and bool(wall.element.external)
            for wall in walls.records
        ]
    )
    in_basement = (walls.bottom < zero - HEADROOM) & (walls.top < zero + NEAR_ZERO)
    return np.asarray(outer_concrete & in_basement & ~walls.role_given)


def _stands_on_columns(level: CandidateLevel, bars: BarTable, walls: WallTable) -> bool:
    """Whether columns, with any walls marked as bearing, could carry most of a floor."""
    in_storey = level.soffit - tol.INTO_STOREY
    columns = bars.ends[bars.is_column]
    columns = columns[(columns[:, 0, 2] < in_storey) & (columns[:, 1, 2] > level.soffit - tol.COLUMN_HEAD_BELOW_FLOOR)]
    floor = level.suspended
    if not len(columns) or floor.is_empty:
        return False
    cores = walls.lines[walls.marked_bearing & (walls.bottom < in_storey) & (in_storey < walls.top)]
    supports = [*shapely.points(columns[:, 1, :2]), *cores]
    within_reach = shapely.union_all(shapely.buffer(supports, tol.COLUMN_REACH, quad_segs=3))
    mostly_reached = within_reach.intersection(floor).area > tol.FLOOR_SHARE_ON_COLUMNS * floor.area
    return bool(mostly_reached and len(columns) > floor.area / tol.FLOOR_AREA_PER_COLUMN)


def _level_reached(walls: WallTable, levels: Sequence[CandidateLevel]) -> Ints:
    """The highest level that each wall rises to and stands by, or -1."""
    reached = np.full(len(walls), -1)
    for n, level in enumerate(levels[1:], 1):
        if level.flat:
            reached[_under_flat_floor(walls, level)] = n
        reached[_under_sloping_roof(walls, level)] = n
    return reached


def _under_flat_floor(walls: WallTable, level: CandidateLevel) -> Bools:
    """Which heavy walls rise to a level, and are beside its floor or joined to a wall that is."""
    starts_below = walls.bottom < level.soffit - tol.HEIGHTS_MEET
    rising = np.flatnonzero(walls.heavy & starts_below & (walls.top > level.soffit - BELOW_SOFFIT))
    under = np.zeros(len(walls), dtype=bool)
    under[rising] = shapely.dwithin(filled(level.suspended), walls.lines[rising], tol.WALL_BESIDE_FLOOR)
    # The far walls of a stair core hold the floor through the walls that they are joined to.
    joined, _ = shapely.STRtree(walls.lines[under]).query(walls.lines[rising], "dwithin", tol.CORE_WALLS_MEET)
    under[rising[joined]] = True
    return under


def _under_sloping_roof(walls: WallTable, level: CandidateLevel) -> Bools:
    """Which heavy walls rise to a sloping deck of a level."""
    under = np.zeros(len(walls), dtype=bool)
    for deck in level.decks:
        if not deck.sloped:
            continue
        near = np.flatnonzero(walls.heavy & shapely.dwithin(deck.outline, walls.lines, tol.WALL_BESIDE_ROOF))
        ends = shapely.get_coordinates(walls.lines[near]).reshape(-1, 2, 2)
        eaves = deck.height_at(ends).min(axis=1) if deck.slab else deck.top - tol.EAVES_BELOW_ASSUMED_ROOF
        rises_to_roof = walls.top[near] > eaves - deck.depth - BELOW_SOFFIT
        starts_below_roof = walls.bottom[near] < deck.top + tol.FOOT_ABOVE_ROOF
        under[near[rises_to_roof & starts_below_roof]] = True
    return under


def _infill(walls: WallTable, bars: BarTable, level_reached: Ints, level_on_columns: Sequence[bool]) -> Bools:
    """Which walls are marked as not bearing, in a storey of columns where most such walls stand under beams."""
    beams = bars.ends[bars.is_beam]
    infill = np.zeros(len(walls), dtype=bool)
    for level, rows in rows_by_group(np.where(walls.marked_not_bearing, level_reached, -1)).items():
        if level > 0 and level_on_columns[level]:
            at_wall_tops = abs(beams[:, :, 2].mean(axis=1) - np.median(walls.top[rows])) < tol.BEAM_OVER_INFILL
            beam_lines = shapely.multilinestrings(beams[at_wall_tops, :, :2])
            under_beams = beam_lines.buffer(tol.INFILL_OFF_BEAM, cap_style="flat", quad_segs=1)
            length_under_beams = shapely.length(shapely.intersection(walls.lines[rows], under_beams)).sum()
            infill[rows] = length_under_beams > tol.INFILL_SHARE * shapely.length(walls.lines[rows]).sum()
    return infill


def _under_beam_ends(walls: WallTable, bars: BarTable) -> Bools:
    """Which walls have the end of a beam on their head, as those of a lift overrun do."""
    beam_ends = bars.ends[bars.is_beam].reshape(-1, 3)
    end, wall = near_pairs(as_segments(beam_ends), walls.top_edges(), tol.BEAM_END_SEARCH)
    in_plan = shapely.dwithin(walls.lines[wall], shapely.points(beam_ends[end, :2]), tol.BEAM_END_IN_PLAN)
    in_height = abs(beam_ends[end, 2] - walls.top[wall]) < tol.BEAM_END_IN_HEIGHT
    return np.isin(np.arange(len(walls)), wall[in_plan & in_height])


def _with_adjoining_panels(walls: WallTable, bears: Bools, can_bear: Bools) -> Bools:
    """The bearing walls, with the courses on which they stand, and the sills and lintels in line between them."""
    lines, bottom, top = walls.lines, walls.bottom, walls.top
    able = np.flatnonzero(can_bear)
    own, other = able[np.array(pairs_within(lines[able], tol.PANELS_ADJOIN))]
    middles = shapely.centroid(lines)
    same_plan = shapely.dwithin(middles[own], lines[other], tol.PANELS_ADJOIN)
    same_plan |= shapely.dwithin(middles[other], lines[own], tol.PANELS_ADJOIN)
    beneath = same_plan & (abs(bottom[other] - top[own]) < tol.HEIGHTS_MEET) & (bottom[own] < bottom[other])

    edges = walls.top_edges()
    heading = unit(edges[:, 1] - edges[:, 0])
    in_line = abs(dot(heading[own], heading[other])) > tol.LINTEL_IN_LINE
    within_height = (top[own] < top[other] + tol.HEIGHTS_MEET) & (bottom[own] > bottom[other] - tol.HEIGHTS_MEET)
    alongside = ~same_plan & in_line & within_height
    # A sill or lintel has a wall at each end. A low wall that only starts from the building is a garden wall.
    between = alongside & (np.bincount(own[alongside], minlength=len(walls))[own] > 1)

    bears = bears.copy()
    while True:
        added = (beneath | between) & bears[other] & ~bears[own]
        if not added.any():
            return bears
        bears[own[added]] = True


def _hanging_bands(walls: WallTable, bears: Bools, levels: Sequence[CandidateLevel]) -> Bools:
    """Which walls are in bands that hang at the edge of a floor, with no pier down to the floor beneath."""
    bottom, top = walls.bottom, walls.top
    bearing = np.flatnonzero(bears)
    first, second = bearing[np.array(pairs_within(walls.lines[bearing], tol.BAND_PANELS_MEET))]
    meet = np.maximum(bottom[first], bottom[second]) < np.minimum(top[first], top[second]) + tol.HEIGHTS_MEET
    band = components(len(walls), np.column_stack([first[meet], second[meet]]))
    band_bottom, band_top = np.full(len(walls), np.inf), np.full(len(walls), -np.inf)
    np.minimum.at(band_bottom, band, bottom)
    np.maximum.at(band_top, band, top)

    elevations = np.array([level.elevation for level in levels])
    floor_beneath = elevations[np.maximum(np.searchsorted(elevations, bottom + SAME_LEVEL) - 1, 0)]
    rises_from_floor = (bottom < floor_beneath + tol.FOOT_ABOVE_FLOOR) & (top > floor_beneath + HEADROOM)
    on_base = bottom < elevations[0] + FOUNDATION_UPSTAND
    tall = (top - bottom > tol.TALLEST_BAND) | ((band_top - band_bottom)[band] > STOREY_HEIGHT)
    return ~np.isin(band, band[rises_from_floor | on_base | tall])


def _with_whole_elements(walls: WallTable, bears: Bools) -> Bools:
    """Which panels belong to an element of which any panel bears."""
    ids = {wall.element.id for wall in walls.chosen(bears)}
    return np.array([wall.element.id in ids for wall in walls.records])
