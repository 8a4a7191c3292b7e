"""Chooses the grid lines of each wall panel: fine at the corners of openings, or coarse if there are very many."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from bimlateral.arrays import Floats, rows_by_group, stack
from bimlateral.framing.walls import tolerances as tol
from bimlateral.framing.walls.panels import WallPanel
from bimlateral.framing.walls.planes import ELEVATION, STATION
from bimlateral.geometry import touching

_GRADING_STEPS = 40
"""The number of steps in which the size of cells is integrated between two fixed lines."""

_LENGTHS_REMEMBERED = 1024
"""Hundreds of panels have piers, openings and storeys of the same few sizes."""

_EXTRA_CELL = 0.01
"""The fraction of a cell by which a length may exceed a whole number of cells, so that rounding adds none."""


@dataclass(frozen=True, slots=True)
class MeshFineness:
    """One choice of the size of wall cells."""

    largest: float
    least_at_corners: float
    """Stresses crowd at the corners of openings, so cells start small there."""
    coarse: bool
    """Cells at a corner are as long as the lintel, sill or pier is deep. `softening` makes up for what they miss."""


_FINE = MeshFineness(tol.LARGEST_FINE_CELL, tol.FINE_CELL_AT_CORNERS, coarse=False)
_COARSE = MeshFineness(tol.LARGEST_COARSE_CELL, tol.LEAST_COARSE_CELL_AT_CORNERS, coarse=True)


@dataclass(frozen=True, eq=False)
class PanelGrid:
    """The lines that divide one panel into rectangles."""

    panel: int
    stations: Floats
    elevations: Floats
    """Shared with the panels that it meets, so some may lie above or below it."""
    coarse: bool


def grids_of(panels: Sequence[WallPanel]) -> list[PanelGrid]:
    """The fine grids if they keep the model quick to solve, and otherwise the coarse ones."""
    storeys = rows_by_group(np.array([panel.storey for panel in panels])).values()
    # Walls that meet share their rows of nodes.
    groups = [
        storey[rows].tolist()
        for storey in storeys
        for rows in rows_by_group(touching([panels[n].plan_line() for n in storey], tol.PANELS_SHARE_ROWS)).values()
    ]
    has_openings = any(len(panel.outline.corners) for panel in panels)
    budget = _cell_budget(len(panels), len(storeys)) if has_openings else math.inf
    fine = _fine_grids_within(budget, panels, groups)
    return fine or [grid for group in groups for grid in _grids_of_group(panels, group, _COARSE)]


def _cell_budget(panel_count: int, storey_count: int) -> int:
    """The number of cells that the walls of a building may have."""
    budget = max(tol.CELLS_IN_ANY_BUILDING, tol.CELLS_PER_STOREY * storey_count)
    if panel_count <= tol.PANELS_PER_CORE_STOREY * storey_count:
        return max(budget, min(tol.CELLS_IN_CORES, tol.CELLS_PER_CORE_STOREY * storey_count))
    return budget


def _fine_grids_within(budget: float, panels: Sequence[WallPanel], groups: Sequence[Sequence[int]]) -> list[PanelGrid]:
    """The fine grids of all the groups of panels, or none as soon as they are seen to have too many cells."""
    grids = []
    cell_count = 0.0
    for group in groups:
        for grid in _grids_of_group(panels, group, _FINE):
            grids.append(grid)
            cell_count += _estimated_cells(panels[grid.panel], grid)
        if cell_count > budget:
            return []
    return grids


def _grids_of_group(panels: Sequence[WallPanel], group: Sequence[int], fineness: MeshFineness) -> list[PanelGrid]:
    """The grids of the panels of one storey that meet each other."""
    elevations = _grid_lines([panels[n] for n in group], ELEVATION, (), fineness)
    return [
        PanelGrid(
            n, _grid_lines([panels[n]], STATION, panels[n].junction_stations(), fineness), elevations, fineness.coarse
        )
        for n in group
    ]


def _estimated_cells(panel: WallPanel, grid: PanelGrid) -> float:
    """About how many cells a grid gives a panel: those of its bounding rectangle, times the share that is solid."""
    bottom, top = panel.extent(ELEVATION)
    rows = np.sum((grid.elevations > bottom + tol.ROW_AT_EDGE) & (grid.elevations < top + tol.ROW_AT_EDGE))
    return float((len(grid.stations) - 1) * rows * panel.face.area / panel.face.envelope.area)


def _grid_lines(panels: Sequence[WallPanel], axis: int, junctions: Iterable[float], fineness: MeshFineness) -> Floats:
    """The positions of the lines of a grid along one axis: the fixed lines, and others spaced between them."""
    fixed = _fixed_lines(panels, axis, junctions)
    corners = np.concatenate([panel.outline.corners[:, axis] for panel in panels])
    at_corners = np.concatenate([_cells_at_corners(panel, axis, fineness) for panel in panels])
    is_on_line = abs(corners - np.array(fixed)[:, None]) < tol.LEAST_CELL
    at_lines = np.where(is_on_line, at_corners, np.inf).min(axis=1, initial=np.inf).tolist()
    spaced = [
        start + _lines_along(end - start, at_ends, fineness.largest)
        for (start, end), at_ends in zip(pairwise(fixed), pairwise(at_lines), strict=True)
    ]
    return np.concatenate([*spaced, fixed[-1:]])


def _cells_at_corners(panel: WallPanel, axis: int, fineness: MeshFineness) -> Floats:
    """The size along one axis of the cells at each re-entrant corner of a panel."""
    if not (fineness.coarse and len(panel.outline.corners)):
        return np.full(len(panel.outline.corners), fineness.least_at_corners)
    beside = panel.outline.corners[:, axis, None] + [-tol.BESIDE_CORNER, tol.BESIDE_CORNER]
    depths = panel.outline.least_depths(beside.ravel(), axis).reshape(-1, 2)
    return np.asarray(depths.min(axis=1).clip(fineness.least_at_corners))


def _fixed_lines(panels: Sequence[WallPanel], axis: int, junctions: Iterable[float]) -> list[float]:
    """The lines that the shape of some panels asks for, in order. Of two that are too close, the lesser is dropped.

    The outer edges rank first, then junctions, then the other edges by their length, then the ends of each panel.
    """
    edges = stack([panel.edges[axis] for panel in panels])
    # Rounded, so that noise neither splits an edge nor decides between edges of equal length.
    positions, position_of_edge = np.unique(edges.position.round(4), return_inverse=True)
    length_at = np.bincount(position_of_edge, weights=edges.length).round(3)
    longest_first = positions[np.argsort(-length_at, kind="stable")]
    extents = np.array([panel.extent(axis) for panel in panels])

    wanted = [(position, tol.LEAST_CELL) for position in (*junctions, *longest_first)]
    # A short panel must not fall between two lines.
    wanted += [(position, min(tol.LEAST_CELL, (high - low) / 2)) for low, high in extents for position in (low, high)]
    first, last = float(extents.min()), float(extents.max())
    lines = [first, last]
    for position, clearance in wanted:
        if first < position < last and min(abs(position - line) for line in lines) > clearance:
            lines.append(float(position))
    return sorted(lines)


@lru_cache(maxsize=_LENGTHS_REMEMBERED)
def _lines_along(length: float, at_ends: tuple[float, float], largest: float) -> Floats:
    """The lines from 0 up to but without a length. Their spacing grows from the sizes `at_ends` to the `largest`."""
    if min(at_ends) >= largest:
        count = max(math.ceil(length / largest - _EXTRA_CELL), 1)
        return np.asarray(length / count * np.arange(count))
    steps = np.linspace(0, length, _GRADING_STEPS + 1)
    middles = (steps[1:] + steps[:-1]) / 2
    from_ends = abs(middles[:, None] - [0, length])
    size = (at_ends + tol.CELL_GROWTH * from_ends).min(axis=1).clip(max=largest)
    # The integral of 1 / size counts the cells from 0. Lines go where it passes equal parts of its total.
    cells_from_start = np.concatenate([[0.0], np.cumsum(np.diff(steps) / size)])
    total = cells_from_start[-1]
    equal_parts = np.linspace(0, total, max(math.ceil(total - _EXTRA_CELL), 1) + 1)[:-1]
    return np.asarray(np.interp(equal_parts, cells_from_start, steps))
