"""Which slab a triangle of the mesh belongs to."""

from types import SimpleNamespace

import numpy as np
import pytest
from shapely import box

from bimlateral.framing.meshing.slabs import _slabs_at


@pytest.mark.parametrize("plank_edge", [6 - 1e-9, 6.0, 6 + 1e-9])
def test_a_triangle_beyond_the_edge_of_two_layers_belongs_to_the_thicker(plank_edge):
    planks = SimpleNamespace(outline=box(0, 0, plank_edge, 6), thickness=0.06)
    topping = SimpleNamespace(outline=box(0, 0, 6, 6), thickness=0.14)
    balcony = SimpleNamespace(outline=box(0, 6, 6, 8), thickness=0.1)
    slab, thickness = _slabs_at(np.array([(3, 3), (6.1, 3), (6.1, 7)]), [planks, topping, balcony])
    assert slab.tolist() == [1, 1, 2]
    assert thickness == pytest.approx([0.2, 0.14, 0.1])
