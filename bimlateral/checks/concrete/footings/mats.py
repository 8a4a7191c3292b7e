"""A mat as a plate under its columns and walls: rigid, under a plane of pressure, or bending on springs."""

import math
from typing import NamedTuple

import numpy as np
import scipy  # It loads `ndimage` on first use, which spares every building without a mat.
import shapely
from scipy.sparse import coo_array, csr_array, diags_array
from scipy.sparse.linalg import splu

from bimlateral import solver
from bimlateral.arrays import Bools, Floats, Ints
from bimlateral.checks.concrete.footings import tolerances as tol
from bimlateral.framing.tolerances import CONCRETE_POISSON
from bimlateral.solver.components import RY, UZ
from bimlateral.solver.displacements import Displacements
from bimlateral.solver.plates import XX, XY, YY, bending_stiffness, centroid_moments, plane_stress

_CELL_CORNERS = np.array([[0, 0], [1, 0], [1, 1], [0, 1]])
_HALVES = np.array([[0, 1, 2], [0, 2, 3]])
"""The two triangles of a cell, by its corners."""
_FREEDOMS = 3
"""Of a node: w, rx and ry."""
_SOFT_BED = 1e-4
"""Springs of this stiffness over the fourth power of its length hold a plate of unit rigidity, and do not bend it."""
_STIFF_WALL = 1e3
"""Springs of this stiffness over a cell's area keep a plate of unit rigidity straight beneath a wall."""
_IN_ONE_LINE = 1e-2
"""Feet are in one line if their spread across it is less than this share of that along it."""


class MatLoads(NamedTuple):
    """The loads on a mat in each combination. Places are from its centroid, along its sides."""

    feet: Floats
    sides: Floats
    """(feet, xy)."""
    down: Floats
    """(combinations, feet)."""
    moments: Floats
    """(combinations, feet, xy): about the centroid, pressing on the +x and the +y edge."""
    planes: Floats
    """(combinations, 3): the soil's pressure a + b x + c y, where that is positive."""
    overburden: Floats


class Bed(NamedTuple):
    """The soil as springs, and the walls that keep a mat straight on them."""

    stiffness: float
    """The modulus of subgrade reaction over the mat's rigidity in bending, in 1/m⁴."""
    walls: tuple[Ints, ...] = ()
    """The feet of each."""


class MatForces(NamedTuple):
    """The forces for a unit width, (combinations, places), each the mean over a band."""

    sagging: Floats
    hogging: Floats
    shear: Floats


class _Grid(NamedTuple):
    """The cells of a rectangular grid that lie in a mat."""

    is_in: Bools
    """(cells along x, cells along y)."""
    size: Floats
    """Of a cell."""
    points: Floats
    corners: Ints
    """(cells in the mat, 4)."""

    @property
    def centers(self) -> Floats:
        """Those of its cells."""
        return np.asarray(self.points[self.corners].mean(axis=1))

    @property
    def triangles(self) -> Ints:
        """The two of each cell in turn."""
        return self.corners[:, _HALVES].reshape(-1, 3)

    def shares_at(self, point: Floats) -> tuple[Ints, Floats]:
        """The corners of the cell at a point, and the share of each in that point."""
        corners = self.corners[np.hypot(*(self.centers - point).T).argmin()]
        shares = (1 - abs(self.points[corners] - point) / self.size).clip(0, 1).prod(axis=1)
        return corners, shares / shares.sum() if shares.any() else np.full(len(corners), 1 / len(corners))


def pressure_on_springs(outline: shapely.Geometry, d: float, loads: MatLoads, bed: Bed) -> float:
    """The greatest pressure under a mat that bends on springs, over the greatest under a rigid one."""
    grid = _grid_over(outline, d)
    rises = _motions(grid, _plate_stiffness(grid), loads, bed)[..., 0]
    rigid = _rigid_pressure(grid, loads)
    return float((rigid - bed.stiffness * rises).max() / rigid.max())


def mat_forces(outline: shapely.Geometry, d: float, loads: MatLoads, bed: Bed | None = None) -> MatForces:
    """The moments, with those of twisting added, and the shears beyond d from every foot. Without a bed it is rigid."""
    grid = _grid_over(outline, d)
    triangles, stiffness = grid.triangles, _plate_stiffness(grid)
    unit = np.ones(len(triangles))
    motions = _motions(grid, stiffness, loads, bed or Bed(_SOFT_BED / np.ptp(grid.points, axis=0).max() ** 4))

    in_space = np.zeros((*motions.shape[:2], 6))
    in_space[..., UZ : RY + 1] = motions
    plates = solver.Plates(triangles, 12 * unit, CONCRETE_POISSON * unit, unit)
    moments = centroid_moments(np.pad(grid.points, ((0, 0), (0, 1))), plates, Displacements.of_nodes(in_space))
    moments = moments.reshape(len(motions), -1, len(_HALVES), 3).mean(axis=2)
    of_plates = np.moveaxis(motions, 0, 2)[triangles].reshape(len(triangles), -1, len(motions))
    at_corners = (stiffness[:, ::_FREEDOMS] @ of_plates).reshape(len(grid.corners), -1, len(motions))
    is_far = (abs(grid.centers[:, None] - loads.feet) - (loads.sides - grid.size) / 2).max(axis=2).min(axis=1) >= d

    narrowest = float(loads.sides.min())
    sagging, hogging, shear = [], [], []
    for axis, bending in enumerate((XX, YY)):
        on_far_side = _CELL_CORNERS[_HALVES, axis].ravel()
        through = (on_far_side @ at_corners).T / grid.size[1 - axis]
        # The middle of a cell may lie beyond the face of a thin wall, where the moment is greater.
        added = abs(moments[..., XY]) + abs(through) * max(grid.size[axis] - narrowest, 0.0) / 2
        sagging.append(_band_means(grid, added + moments[..., bending], 1 - axis, narrowest + 2 * tol.CROSS_BAND * d))
        hogging.append(_band_means(grid, added - moments[..., bending], 1 - axis, narrowest + 2 * tol.CROSS_BAND * d))
        shear.append(abs(_band_means(grid, through, 1 - axis, tol.MAT_SHEAR_BAND * d)) * is_far)
    return MatForces(np.hstack(sagging), np.hstack(hogging), np.hstack(shear))


def _grid_over(outline: shapely.Geometry, d: float) -> _Grid:
    low, high = np.reshape(outline.bounds, (2, 2))
    counts = np.ceil((high - low) / max(tol.MAT_CELL * d, math.sqrt(outline.area / tol.MOST_MAT_CELLS))).astype(int)
    size = (high - low) / counts
    cells = np.moveaxis(np.indices(counts.tolist()), 0, -1)
    is_in = shapely.contains_xy(outline, *np.moveaxis(low + (cells + 0.5) * size, -1, 0))
    nodes, corners = np.unique((cells[is_in][:, None] + _CELL_CORNERS).reshape(-1, 2), axis=0, return_inverse=True)
    return _Grid(is_in, size, low + nodes * size, corners.reshape(-1, len(_CELL_CORNERS)))


def _nodal_loads(grid: _Grid, loads: MatLoads) -> Floats:
    """The upward force and the moments about x and y at each node, (combinations, nodes, 3)."""
    nodal = np.zeros((len(loads.down), len(grid.points), _FREEDOMS))
    nodal[..., 0] = (_rigid_pressure(grid, loads) - loads.overburden[:, None]) * _areas(grid)
    for foot, point in enumerate(loads.feet):
        corners, shares = grid.shares_at(point)
        along_x, along_y = (loads.moments[:, foot] - np.outer(loads.down[:, foot], shares @ grid.points[corners])).T
        nodal[:, corners] += np.column_stack([-loads.down[:, foot], -along_y, along_x])[:, None] * shares[:, None]
    return nodal


def _areas(grid: _Grid) -> Floats:
    """The area round each node."""
    return np.asarray(np.bincount(grid.corners.ravel()) * grid.size.prod() / len(_CELL_CORNERS))


def _rigid_pressure(grid: _Grid, loads: MatLoads) -> Floats:
    """The soil's pressure (combinations, nodes) under a rigid mat."""
    return np.asarray((loads.planes[:, :1] + loads.planes[:, 1:] @ grid.points.T).clip(0))


def _plate_stiffness(grid: _Grid) -> Floats:
    """That of each triangle, for a unit rigidity."""
    unit = np.ones(len(grid.triangles))
    return bending_stiffness(grid.points[grid.triangles], plane_stress(unit, CONCRETE_POISSON * unit))


def _motions(grid: _Grid, stiffness: Floats, loads: MatLoads, bed: Bed) -> Floats:
    """The motions (combinations, nodes, 3) beyond those of a rigid mat. The bed takes what that bending sheds."""
    freedoms = (_FREEDOMS * grid.triangles[..., None] + np.arange(_FREEDOMS)).reshape(len(stiffness), -1)
    rows, columns = np.broadcast_arrays(freedoms[:, :, None], freedoms[:, None])
    springs = np.outer(_areas(grid) * bed.stiffness, [1, 0, 0]).ravel()
    matrix = coo_array((stiffness.ravel(), (rows.ravel(), columns.ravel()))) + diags_array(springs)
    for feet in bed.walls:
        matrix += _wall_stiffness(grid, loads.feet[feet])
    nodal = _nodal_loads(grid, loads)
    return np.asarray(splu(matrix.tocsc()).solve(nodal.reshape(len(nodal), -1).T).T.reshape(nodal.shape))


def _wall_stiffness(grid: _Grid, feet: Floats) -> csr_array:
    """The stiffness that keeps the feet of a wall in one plane, and so those of a straight wall in one line."""
    at_feet = np.zeros((len(feet), len(grid.points), _FREEDOMS))
    for foot, point in enumerate(feet):
        corners, shares = grid.shares_at(point)
        at_feet[foot, corners, 0] = shares
    motions = at_feet.reshape(len(feet), -1)
    plane = np.column_stack([np.ones(len(feet)), feet - feet.mean(axis=0)])
    off_plane = csr_array(motions - plane @ np.linalg.pinv(plane, _IN_ONE_LINE) @ motions)
    return csr_array(off_plane.T @ off_plane * _STIFF_WALL / grid.size.prod())


def _band_means(grid: _Grid, values: Floats, across: int, width: float) -> Floats:
    """For each cell, the mean of some values (combinations, cells) over a band that is no wider than `width`."""
    cells = max(int(width / grid.size[across]), 1)
    whole = np.zeros((len(values), *grid.is_in.shape))
    whole[:, grid.is_in] = values
    sums = scipy.ndimage.uniform_filter1d(whole, cells, axis=1 + across, mode="constant")
    shares = scipy.ndimage.uniform_filter1d(grid.is_in.astype(float), cells, axis=across, mode="constant")
    return np.asarray(sums[:, grid.is_in] / shares[grid.is_in])
