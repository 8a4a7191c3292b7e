"""The equations of a takedown, solved part by part, against one solution of the whole."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.sparse import csr_array, eye_array
from scipy.sparse.linalg import spsolve

from bimlateral.gravity.paths.equations import FlowEquations

SLAB = 600
"""Nodes in a row, each of which hands load to both its neighbours. Every tenth is on a column."""


def stacked_slabs(count, *, columns_stop, last_share):
    """The shares of some slabs on columns. Columns that stop stand on the slab beneath, beside its own columns."""
    shares = []
    for floor in range(count):
        for n in range(SLAB):
            node = floor * SLAB + n
            if n % 10:
                ahead = last_share if (floor, n) == (count - 1, 5) else 0.5
                shares += [(floor * SLAB + (n + 1) % SLAB, node, ahead * 0.9)]
                shares += [(node - 1, node, (1 - ahead) * 0.9)]
                # The rest passes the column, so that load can circle through the whole slab.
                shares += [(floor * SLAB + (n + step) % SLAB, node, 0.05) for step in (-2, 2)]
            elif floor:
                shares.append((node - SLAB + 3 * columns_stop, node, 1.0))
    receiver, giver, share = zip(*shares, strict=True)
    return csr_array((share, (receiver, giver)), shape=(count * SLAB,) * 2)


@pytest.mark.parametrize("columns_stop", [False, True])
@pytest.mark.parametrize("last_share", [0.5, 0.50001])
@pytest.mark.parametrize("shuffled", [False, True])
def test_parts_give_the_solution_of_the_whole(columns_stop, last_share, shuffled):
    random = np.random.default_rng(1)
    order = random.permutation(4 * SLAB) if shuffled else np.arange(4 * SLAB)
    handed_on = stacked_slabs(4, columns_stop=columns_stop, last_share=last_share)[order][:, order]
    applied = random.random((4 * SLAB, 3))
    applied[order < 3 * SLAB, 1] = applied[:, 2] = 0.0

    passing = FlowEquations(handed_on).passing(applied)

    assert_allclose(passing, spsolve((eye_array(4 * SLAB) - handed_on).tocsc(), applied), rtol=1e-10, atol=1e-12)
    on_ground = (order < SLAB) & (order % 10 == 0)
    assert_allclose(passing[on_ground].sum(axis=0), applied.sum(axis=0))
