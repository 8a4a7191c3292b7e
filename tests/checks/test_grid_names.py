"""The names of places in plan."""

from types import SimpleNamespace

import numpy as np

from bimlateral.checks.grid_names import grid_points
from bimlateral.model.drawn import GridLine


def framing(**lines):
    return SimpleNamespace(grid=[GridLine(name=name, start=start, end=end) for name, (start, end) in lines.items()])


def test_each_of_many_points_is_named_by_its_own_nearest_crossing():
    upright = {name: ((x, -1), (x, 7)) for name, x in (("A", 0), ("B", 6), ("C", 6.1))}
    grid = framing(**upright, **{name: ((-1, y), (7, y)) for name, y in (("1", 0), ("2", 6))})
    places = {(6.09, 6): "C/2", (3, 3): "", (0, 0): "A/1", (0, 3): "", (6.01, 0): "B/1", (0, 600): "", (0, 6): "A/2"}
    assert grid_points(grid, np.array(list(places), float)) == list(places.values())


def test_no_grid_or_no_points_give_no_names():
    assert grid_points(framing(), [np.zeros(3)]) == [""]
    assert grid_points(framing(A=((0, 0), (0, 1))), []) == []
