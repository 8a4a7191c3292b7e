"""Overlays that are snapped only where they need to be."""

import numpy as np
import pytest
import shapely

from bimlateral.gravity.overlay import parts_inside


@pytest.mark.parametrize("angle", [0.0, 17.0, 45.0])
@pytest.mark.parametrize("overlap", [-1e-13, 0.0, 1e-13, 1e-6, 1e-4, 0.3, 1 - 1e-13, 1.0])
def test_a_square_keeps_what_overlaps_an_outline_however_near_their_edges(angle, overlap):
    squares = [shapely.box(10 - overlap, y, 11 - overlap, y + 1) for y in (0.0, 4.0, 9.5)]
    *shapes, outline = (shapely.affinity.rotate(each, angle, (3, 7)) for each in (*squares, shapely.box(0, 0, 10, 10)))

    parts = parts_inside(np.array(shapes), np.array([outline]), np.zeros(3, dtype=np.int64))

    assert shapely.area(parts) == pytest.approx(overlap * np.array([1, 1, 0.5]), abs=3e-7)


@pytest.mark.parametrize("angle", [0.0, 1e-4, 30.0])
def test_many_shapes_keep_their_parts_in_a_box_and_in_what_is_nearly_one(angle):
    # Each is a frame with one side missing, so that its two arms cross the edge apart.
    frames = [shapely.box(9, y, 11, y + 0.3).difference(shapely.box(8, y + 0.1, 10.5, y + 0.2)) for y in range(1, 31)]
    *shapes, outline = (shapely.affinity.rotate(each, angle, (3, 7)) for each in (*frames, shapely.box(0, 0, 10, 40)))

    parts = parts_inside(np.array(shapes), np.array([outline]), np.zeros(30, dtype=np.int64))

    assert shapely.is_valid(parts).all()
    assert shapely.area(parts) == pytest.approx(0.2, abs=1e-9)
