"""A semi-rigid diaphragm as a membrane: a grid of plane-stress rectangles, whose corners are its masters.

A cell is as stiff as the share of it that the deck covers. Its shear strain is taken at its centre, and Poisson's
effect is left out, so one row of cells bends exactly as a beam does. A cell of glass or loose planks takes no shear,
and only hands its load to the lines on each side.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, product

import numpy as np
import shapely
from scipy.linalg import lu_factor, lu_solve
from scipy.sparse import coo_array, csr_array

from bimlateral.arrays import Floats, Ints
from bimlateral.geometry import norm
from bimlateral.model.framing import Area
from bimlateral.stiffness import tolerances as tol
from bimlateral.stiffness.deck_parts import DeckParts, simple_spans

_CORNERS = np.array([(0, 0), (1, 0), (0, 1), (1, 1)])
"""The corners of a cell, as steps along x and y from its lowest."""
_GAUSS_POINTS = (0.5 - 0.5 / math.sqrt(3), 0.5 + 0.5 / math.sqrt(3))
"""The two-point rule, on the interval from 0 to 1."""
_SLIGHT_SPRING = 1e-12
"""A spring of this share of a membrane's stiffness holds each master, so that a deck that floats can be solved."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Membrane:
    """The cells of one deck. Its masters are ux and uy of the first corner, then of the second, and so on."""

    low: Floats
    size: Floats
    """(cells, xy): the lowest corner of each cell, and its sides."""
    covered: Floats
    """The area of deck in each cell."""
    corners: Ints
    """(cells, 4): the numbers of its corners, in the order of `_CORNERS`."""
    points: Floats
    """(corners, xy)."""
    axial_stiffness: float
    shear_stiffness: float
    """E t and G t of its main material, in N/m."""
    axial_shares: Floats
    shear_shares: Floats
    """The share of those that each cell has, by what it is made of."""
    spans: Floats
    """(conditions, masters): how the cells that take no shear span between the lines that are held."""

    @property
    def master_count(self) -> int:
        """Two for each corner."""
        return 2 * len(self.points)

    def motion(self, points: Floats) -> Floats:
        """The motion of points for a unit of each master, as (points, ux uy rz, masters)."""
        return np.asarray(self.motion_matrix(points).toarray()).reshape(len(points), 3, self.master_count)

    def motion_matrix(self, points: Floats) -> coo_array:
        """The same as a sparse matrix, with three rows for each point. One beyond the deck follows the nearest cell."""
        cell = self._nearest_cells(points)
        value, by_x, by_y = _shape_functions((points - self.low[cell]) / self.size[cell], self.size[cell])
        first_row, along_x = (3 * np.arange(len(points))[:, None]).repeat(len(_CORNERS), axis=1), 2 * self.corners[cell]
        along_y = along_x + 1
        # The turn is (∂uy/∂x − ∂ux/∂y) / 2.
        rows = np.ravel([first_row, first_row + 1, first_row + 2, first_row + 2])
        masters, values = np.ravel([along_x, along_y, along_y, along_x]), np.ravel([value, value, by_x / 2, -by_y / 2])
        return coo_array((values, (rows, masters)), shape=(3 * len(points), self.master_count))

    def _nearest_cells(self, points: Floats) -> Ints:
        """The first cell that holds each point, or else the nearest."""
        squared_distance = np.zeros((len(points), len(self.low)))
        for own, low, size in zip(points.T, self.low.T, self.size.T, strict=True):
            places, place = np.unique(own, return_inverse=True)
            squared_distance += (np.maximum(low - places[:, None], places[:, None] - low - size).clip(0) ** 2)[place]
        return np.asarray(squared_distance.argmin(axis=1))

    @cached_property
    def corner_areas(self) -> Floats:
        """The area of deck that belongs to each corner."""
        quarters = np.repeat(self.covered / len(_CORNERS), len(_CORNERS))
        return np.bincount(self.corners.ravel(), quarters).astype(float)

    @cached_property
    def springs(self) -> tuple[csr_array, Floats]:
        """The strains at the cells' integration points, as (strains, masters), and the stiffness against each."""
        along_x = 2 * self.corners
        along_y = along_x + 1
        strains, stiffnesses = [], []
        for place in _GAUSS_POINTS:
            _, by_x, by_y = _shape_functions(np.full_like(self.size, place), self.size)
            strains += [self._rows(by_x, along_x), self._rows(by_y, along_y)]
            stiffnesses += [self.axial_stiffness * self.axial_shares * self.covered / len(_GAUSS_POINTS)] * 2
        _, by_x, by_y = _shape_functions(np.full_like(self.size, 0.5), self.size)
        strains.append(self._rows(by_y, along_x) + self._rows(by_x, along_y))
        stiffnesses.append(self.shear_stiffness * self.shear_shares * self.covered)
        strains.append(self.spans)
        stiffnesses.append(np.full(len(self.spans), tol.LIGHT_DECK_AXIAL_STIFFNESS))
        stiffness = np.concatenate(stiffnesses)
        return csr_array(np.concatenate(strains)[stiffness > 0]), stiffness[stiffness > 0]

    def floating_under(self, loads: Floats) -> Floats:
        """The movement of the deck by itself under loads that balance. Both are (cases, masters)."""
        return np.asarray(lu_solve(self._floating_factor, loads.T).T)

    @cached_property
    def _floating_factor(self) -> tuple[Floats, Ints]:
        strains, stiffness = self.springs
        matrix = (strains.T @ (stiffness[:, None] * strains)).toarray()
        lu, pivots = lu_factor(matrix + _SLIGHT_SPRING * matrix.max() * np.eye(len(matrix)))
        return lu, pivots

    def _rows(self, values: Floats, masters: Ints) -> Floats:
        """A (cells, masters) matrix with four values in each row."""
        rows = np.zeros((len(values), self.master_count))
        np.put_along_axis(rows, masters, values, axis=1)
        return rows


def membrane_of(
    outline: Area, parts: DeckParts, supports: tuple[Floats, Floats], axial: float, shear: float
) -> Membrane:
    """The membrane of a deck. `supports` are the x and the y of lines that hold it, where its shear changes."""
    longest_cell = math.sqrt(outline.area / tol.MEMBRANE_CELLS)
    xs, ys = (_grid_lines(outline, parts, axis, supports[axis], longest_cell) for axis in (0, 1))
    steps = np.array(list(product(range(len(xs) - 1), range(len(ys) - 1))))
    low = np.column_stack([xs[steps[:, 0]], ys[steps[:, 1]]])
    high = np.column_stack([xs[steps[:, 0] + 1], ys[steps[:, 1] + 1]])
    cells = shapely.box(*low.T, *high.T)
    covered = shapely.area(shapely.intersection(cells, outline))
    share = covered / (high - low).prod(axis=1)
    used = share >= min(tol.LEAST_CELL_COVER, share.max())
    crossings, corners = np.unique((steps[used, None] + _CORNERS).reshape(-1, 2), axis=0, return_inverse=True)
    corners = corners.reshape(-1, len(_CORNERS))
    points = np.column_stack([xs[crossings[:, 0]], ys[crossings[:, 1]]])
    cells, covered = cells[used], covered[used]

    is_loose = parts.takes_no_shear(cells, covered)
    is_light = 2 * shapely.area(shapely.intersection(cells, parts.light)) > covered
    of_sheet = 1 - shapely.area(shapely.intersection(cells, parts.loose)) / covered
    in_shear = np.where(is_light, min(tol.ASSUMED_DECK_STIFFNESS / shear, 1.0), 1.0) * of_sheet
    is_held = np.isin(np.arange(len(points)), corners[~is_loose])
    is_held[norm(parts.columns[:, None] - points).argmin(axis=1)] = True
    return Membrane(
        low=low[used],
        size=(high - low)[used],
        covered=covered,
        corners=corners,
        points=points,
        axial_stiffness=axial,
        shear_stiffness=shear,
        axial_shares=np.where(is_loose | is_light, min(tol.LIGHT_DECK_AXIAL_STIFFNESS / axial, 1.0), of_sheet),
        shear_shares=np.where(is_loose, 0.0, in_shear),
        spans=simple_spans(points, corners, is_held),
    )


def _grid_lines(outline: Area, parts: DeckParts, axis: int, supports: Floats, longest_cell: float) -> Floats:
    """The coordinates along an axis at which the grid is cut.

    They are the deck's ends, then the columns under its loose parts, then the longest edges of its parts that run
    across the axis, then its supports, as far as those stay apart. Long cells are then divided evenly.
    """
    first, last = np.reshape(outline.bounds, (2, 2))[:, axis].tolist()
    places = [first, last]
    for place in (*parts.columns[:, axis], *_edges_across([parts.sheet, parts.light], axis), *supports):
        is_apart = min(abs(place - other) for other in places) >= tol.SHORTEST_CELL
        if is_apart and first < place < last and len(places) < tol.MOST_GRID_LINES:
            places.append(float(place))
    lines = [first]
    for start, stop in pairwise(sorted(places)):
        lines += np.linspace(start, stop, math.ceil((stop - start) / longest_cell) + 1)[1:].tolist()
    return np.array(lines)


def _edges_across(outlines: list[Area], axis: int) -> Floats:
    """The coordinate along an axis of the middle of each edge and opening that runs across it, the longest first."""
    rings = shapely.get_rings(shapely.get_parts(outlines))
    edges = np.concatenate([list(pairwise(ring.coords)) for ring in rings])
    extent = abs(edges[:, 1] - edges[:, 0])
    across = np.flatnonzero((extent[:, 1 - axis] > tol.SHORTEST_CELL) & (extent[:, axis] < tol.SHORTEST_CELL))
    longest_first = across[np.argsort(-extent[across, 1 - axis].round(2), kind="stable")]
    return np.asarray(edges[longest_first, :, axis].mean(axis=1))


def _shape_functions(within: Floats, size: Floats) -> tuple[Floats, Floats, Floats]:
    """The bilinear weights of a cell's corners and their derivatives by x and y, each (points, 4).

    `within` is each point's place in its cell, from 0 to 1 along x and y.
    """
    weight_x, weight_y = np.moveaxis(np.where(_CORNERS, within[:, None], 1 - within[:, None]), 2, 0)
    slope_x, slope_y = np.moveaxis(np.where(_CORNERS, 1.0, -1.0) / size[:, None], 2, 0)
    return weight_x * weight_y, slope_x * weight_y, weight_x * slope_y
