"""The order of elimination."""

from itertools import product

import numpy as np
from scipy.sparse import csc_array, csr_array, diags_array, kronsum, triu
from scipy.sparse.linalg import splu

from bimlateral.solver.factoring.dissection import dissection_parts

SIDE = 60


def grid():
    line = diags_array([-1.0, 2.0, -1.0], offsets=[-1, 0, 1], shape=(SIDE, SIDE))
    return csr_array(kronsum(line, line)), np.array([(x, y, 0.0) for x, y in product(range(SIDE), repeat=2)])


def order_of(matrix, points, sizes=None):
    """Each row of the matrix is taken as an element on a node and its later neighbours."""
    sizes = np.ones(len(points), int) if sizes is None else sizes
    return np.argsort(dissection_parts(triu(matrix, format="csr"), points, sizes), kind="stable")


def test_a_square_grid_ends_with_one_line_across_its_middle_and_fills_far_less_than_a_band():
    matrix, points = grid()
    order = order_of(matrix, points)
    assert set(points[order[-SIDE:], 0]) == {SIDE // 2 - 1}
    factor = splu(csc_array(matrix[order][:, order]), permc_spec="NATURAL", options={"SymmetricMode": True})
    assert factor.L.nnz < SIDE**3 / 2


def test_the_cut_leaves_the_middle_for_a_line_whose_nodes_have_fewer_coordinates():
    matrix, points = grid()
    order = order_of(matrix, points, sizes=np.where(points[:, 1] == 24, 3, 6))
    assert set(points[order[-SIDE:], 1]) == {24}


def test_nodes_that_no_plane_can_part_are_still_ordered():
    matrix, points = grid()
    assert sorted(order_of(matrix, 0 * points)) == list(range(SIDE**2))
