"""Names for frames and for places in plan, from the grid where there is one."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from bimlateral.arrays import Floats, Ints
from bimlateral.checks import tolerances as tol
from bimlateral.geometry import dot, norm, project, unit
from bimlateral.lateral_system.lines import LateralLine
from bimlateral.model.drawn import GridLine
from bimlateral.model.framing import Framing

_TIE_DECIMALS = 3
"""Distances are compared to the millimetre, so that the first of two equally near grid lines is taken."""


def frame_names(framing: Framing, lines: Sequence[LateralLine]) -> list[str]:
    """A name for each line: `Grid B`, or off the grid `Line X1`, `Line Y1` and, for a skew one, `Line S1`."""
    names = []
    counts: Counter[str] = Counter()
    for line in lines:
        (on_grid,) = _grid_lines_near(framing, line.ends[None], tol.ON_GRID)
        if len(on_grid):
            name = f"Grid {framing.grid[on_grid[0]].name}"
            counts[name] += 1
            names.append(name if counts[name] == 1 else f"{name} ({counts[name]})")
        else:
            is_skew = abs(line.along[1 - line.axis]) > tol.SKEW_LINE
            letter = "S" if is_skew else "XY"[line.axis]
            counts[letter] += 1
            names.append(f"Line {letter}{counts[letter]}")
    return names


def grid_point(framing: Framing, point: Floats, reach: float = tol.ON_GRID) -> str:
    """The name of the nearest grid point, such as `B/3`; empty unless two grid lines that cross are within reach."""
    return grid_points(framing, [point], reach)[0]


def grid_points(framing: Framing, points: Sequence[Floats], reach: float = tol.ON_GRID) -> list[str]:
    """The `grid_point` of each of many points."""
    places = np.reshape([point[:2] for point in points], (-1, 1, 2))
    return [_crossing([framing.grid[number] for number in near]) for near in _grid_lines_near(framing, places, reach)]


def _crossing(near: Sequence[GridLine]) -> str:
    """The name of the point where the first of some grid lines is crossed by the first that does so, or empty."""
    near = [line for line in near if line.name]
    if len(near) < 2:
        return ""
    directions = unit(np.array([np.subtract(line.end, line.start) for line in near]))
    crossing_the_nearest = np.flatnonzero(abs(directions @ directions[0]) < tol.CROSSING_GRID_LINES)
    if not len(crossing_the_nearest):
        return ""
    names = [near[0].name, near[crossing_the_nearest[0]].name]
    letters_first = sorted(names, key=lambda name: (name[:1].isdigit(), name))
    return "/".join(letters_first)


def place_of(framing: Framing, point: Floats) -> str:
    """A description of a point, such as `at B/3` or `near B/3`; without a grid, its world coordinates."""
    for word, reach in (("at", tol.ON_GRID), ("near", tol.NEAR_GRID)):
        if name := grid_point(framing, point, reach):
            return f"{word} {name}"
    x, y = framing.axes.to_world(point[:2])
    return f"at ({x:.1f}, {y:.1f}) m"


def _grid_lines_near(framing: Framing, groups: Floats, reach: float) -> list[Ints]:
    """For each of some (groups, k, xy) points, the grid lines that pass within reach of all k, the nearest first."""
    ends = np.array([(line.start, line.end) for line in framing.grid]).reshape(-1, 2, 2)
    vectors = ends[:, 1] - ends[:, 0]
    normals = unit(vectors)[:, ::-1] * [1, -1]
    offsets = abs(dot(groups[:, :, None] - ends[:, 0], normals)).max(axis=1)
    group, line = np.nonzero((offsets < reach) & (norm(vectors) > 0))
    # Offsets are from the endless line, so the distance from the line as drawn is limited too.
    _, distances = project(groups[group].mean(axis=1), ends[line])
    group, line = group[distances < tol.NEAR_GRID], line[distances < tol.NEAR_GRID]
    order = np.lexsort((offsets[group, line].round(_TIE_DECIMALS), group))
    return np.split(line[order], np.bincount(group, minlength=len(groups)).cumsum())[:-1]
