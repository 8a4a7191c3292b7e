"""Divides wall panels into rectangles along their grids, and groups the rectangles into piers."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from bimlateral.arrays import Bools, Floats, Ints, rounded_key, stack
from bimlateral.framing.walls import tolerances as tol
from bimlateral.framing.walls.grids import PanelGrid
from bimlateral.framing.walls.panels import WallPanel
from bimlateral.framing.walls.planes import ELEVATION, SAME_FACE_DECIMALS, STATION
from bimlateral.framing.walls.softening import shear_factors
from bimlateral.progress import counted


@dataclass(frozen=True, eq=False)
class WallCells:
    """Rectangles of wall, each of which becomes a shell. A strip is the cells of a panel that lie over each other."""

    corners: Floats
    """(cells, 4, xyz), in the order of a shell's nodes."""
    wall: Ints
    """An index into the bearing walls."""
    panel: Ints
    storey: Ints
    pier: Ints
    """Counted within the panel; -1 above and below openings."""
    at_foot: Bools
    """It is the lowest of its strip, and is not the underside of a lintel."""
    at_head: Bools
    """It is the highest of its strip."""
    at_ends: Bools
    """(cells, 2): it is in the first strip of its panel, and in the last."""
    shear_factor: Floats


class _Division(NamedTuple):
    """The cells of a panel, wherever its plane lies. The fields that `WallCells` has too mean the same."""

    corners: Floats
    """(cells, 4, station and elevation)."""
    pier: Ints
    at_foot: Bools
    at_head: Bools
    at_ends: Bools
    shear_factor: Floats


def cells_of(panels: Sequence[WallPanel], grids: Sequence[PanelGrid]) -> WallCells:
    """The cells of some panels, grid after grid. The same panel of like planes is divided once."""
    divisions: dict[Hashable, _Division] = {}
    cells = []
    for grid in counted(grids, "walls"):
        panel = panels[grid.panel]
        lines = (rounded_key(each, SAME_FACE_DECIMALS) for each in (grid.stations, grid.elevations))
        # The panels of like planes share their outlines, which are told apart by identity.
        key = (panel.outline, *lines)
        if key not in divisions:
            divisions[key] = _division_of(panel, grid)
        cells.append(_placed(divisions[key], panel, grid.panel))
    return stack(cells)


def _placed(division: _Division, panel: WallPanel, number: int) -> WallCells:
    """The cells of a division in the plane of a panel, which has this number."""
    corners = division.corners
    return WallCells(
        corners=np.concatenate([panel.plane.at(corners[..., STATION]), corners[..., ELEVATION, None]], axis=2),
        wall=_walls_at(panel, corners.mean(axis=1)),
        panel=np.full(len(corners), number, dtype=np.int64),
        storey=np.full(len(corners), panel.storey, dtype=np.int64),
        pier=division.pier,
        at_foot=division.at_foot,
        at_head=division.at_head,
        at_ends=division.at_ends,
        shear_factor=division.shear_factor,
    )


def _division_of(panel: WallPanel, grid: PanelGrid) -> _Division:
    """The cells of a grid whose centres lie in a panel. So arches and gables are stepped."""
    stations, elevations = grid.stations, grid.elevations
    middle_stations, middle_elevations = (stations[1:] + stations[:-1]) / 2, (elevations[1:] + elevations[:-1]) / 2
    center_s, center_z = np.meshgrid(middle_stations, middle_elevations, indexing="ij")
    solid = _solid_cells(panel, center_s, center_z)
    strip, row = np.nonzero(solid)

    corner_stations = stations[np.column_stack([strip, strip + 1, strip + 1, strip])]
    corner_elevations = elevations[np.column_stack([row, row, row + 1, row + 1])]
    centers = np.column_stack([middle_stations[strip], middle_elevations[row]])
    sizes = np.column_stack([np.diff(stations)[strip], np.diff(elevations)[row]])

    strip_count, row_count = solid.shape
    lowest_row = solid.argmax(axis=1)
    highest_row = row_count - 1 - solid[:, ::-1].argmax(axis=1)
    bottom, _ = panel.extent(ELEVATION)
    below_any_lintel = (elevations[row] < bottom + tol.LOWEST_LINTEL) | (panel.storey == 0)
    return _Division(
        corners=np.stack([corner_stations, corner_elevations], axis=2),
        pier=_pier_numbers(solid, lowest_row, highest_row)[strip, row],
        at_foot=(row == lowest_row[strip]) & below_any_lintel,
        at_head=row == highest_row[strip],
        at_ends=np.column_stack([strip == 0, strip == strip_count - 1]),
        shear_factor=shear_factors(panel, centers, sizes) if grid.coarse else np.ones(len(strip)),
    )


def _walls_at(panel: WallPanel, centers: Floats) -> Ints:
    """The wall of a panel's plane that is nearest to each of some (cells, station and elevation) points."""
    plane, (bottom, top) = panel.plane, panel.extent(ELEVATION)
    _, foot, _, head = shapely.bounds(plane.faces).T
    in_storey = plane.walls[(foot < top) & (head > bottom)]
    if len(in_storey) == 1:
        return np.asarray(in_storey.repeat(len(centers)))
    _, nearest = shapely.STRtree(plane.faces).query_nearest(shapely.points(centers), all_matches=False)
    return np.asarray(plane.walls[nearest])


def _solid_cells(panel: WallPanel, center_s: Floats, center_z: Floats) -> Bools:
    """Which cells (strips, rows) of a grid are wall, given the stations and the elevations of their centres."""
    solid = shapely.intersects_xy(panel.face, center_s, center_z)
    # Every row keeps a cell: a point of the face, such as the tip of a dormer's cheek, may be all that it stands on.
    bottom, top = panel.extent(ELEVATION)
    within_panel = (center_z[0] > bottom) & (center_z[0] < top)
    for row in np.flatnonzero(within_panel & ~solid.any(axis=0)):
        distance = shapely.distance(panel.face, shapely.points(center_s[:, row], center_z[:, row]))
        solid[distance.argmin(), row] = True
    return np.asarray(solid)


def _pier_numbers(solid: Bools, lowest_row: Ints, highest_row: Ints) -> Ints:
    """The pier of each cell (strips, rows), or -1. A pier is a run of strips that stand unbroken from the foot."""
    unbroken = (solid.sum(axis=1) == highest_row - lowest_row + 1) & (lowest_row == lowest_row.min())
    in_pier = unbroken & (highest_row >= tol.PIER_HEIGHT_SHARE * highest_row[unbroken].max(initial=0))
    starts_and_stops = np.flatnonzero(np.diff(np.concatenate([[0], in_pier, [0]]))).reshape(-1, 2)
    pier = np.full(solid.shape, -1)
    for number, (start, stop) in enumerate(starts_and_stops):
        rows = np.flatnonzero(_pier_rows(solid, start, stop))
        if len(rows):
            pier[start:stop, rows[0] : rows[-1] + 1] = number
    return pier


def _pier_rows(solid: Bools, start: int, stop: int) -> Bools:
    """The rows in the clear height of the pier whose strips run from `start` up to `stop`.

    They are the rows with an opening on each side; failing those, on either side; failing those, all its rows.
    """
    full_width = solid[start:stop].all(axis=0)
    neighbors = [strip for strip in (start - 1, stop) if 0 <= strip < len(solid)]
    opening_beside = ~solid[neighbors]
    for flanked in (opening_beside.all(axis=0), opening_beside.any(axis=0)):
        if (full_width & flanked).any():
            return np.asarray(full_width & flanked)
    return np.asarray(full_width)
