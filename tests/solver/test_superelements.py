"""Superelements, against SciPy's solution of the whole matrix and against plate theory."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.sparse.linalg import spsolve
from solver import models

from bimlateral.solver import (
    BucklingError,
    LineLoads,
    Loads,
    MechanismError,
    Preload,
    SuperelementStore,
    factorize,
)
from bimlateral.solver.assembly import assemble
from bimlateral.solver.geometric import geometric_elements
from bimlateral.solver.superelements import pieces

SIDE, FLOORS = 25, 3
GRID = np.arange(SIDE**2).reshape(SIDE, SIDE)
COLUMNS = GRID[::6, ::6].ravel()


def floor(z):
    points = [(x, y, z) for x, y in product(range(SIDE), repeat=2)]
    a, b, c, d = (corner.ravel() for corner in (GRID[:-1, :-1], GRID[1:, :-1], GRID[1:, 1:], GRID[:-1, 1:]))
    return points, np.concatenate([np.column_stack([a, b, c]), np.column_stack([a, c, d])])


def flat_slab(**more):
    """Like floors on columns. The nodes of the ground come first, and only those under columns are used."""
    points = np.array([point for level in range(FLOORS + 1) for point in floor(3.0 * level)[0]])
    first = SIDE**2 * np.arange(FLOORS + 1)
    columns = [(start + node, start + SIDE**2 + node) for start in first[:-1] for node in COLUMNS]
    return models.structure(
        points,
        dict.fromkeys(COLUMNS, models.FIXED),
        models.segments(columns, depth=(1, 0, 0)),
        plates=models.plates(np.concatenate([start + floor(0)[1] for start in first[1:]])),
        ties=models.diaphragms(points, [start + COLUMNS for start in first[1:]]),
        **more,
    )


def assert_solves_as_the_whole_matrix(model, store=None, preload=None):
    rng, assembly = np.random.default_rng(0), assemble(model)
    nodal, masters = rng.normal(size=(2, len(model.points), 6)), rng.normal(size=(2, 3 * FLOORS))
    expansion = assembly.expansion
    whole = assembly.deformation.T @ assembly.stiffness @ assembly.deformation
    if preload:
        whole = whole + geometric_elements(assembly, preload).matrix(assembly.size)
    loads = expansion.T @ nodal.reshape(2, -1).T
    loads[-3 * FLOORS :] += masters.T
    expected = (expansion @ spsolve((expansion.T @ whole @ expansion).tocsc(), loads)).T.reshape(nodal.shape)

    stiffness = factorize(model, preload, store=store)
    solution = stiffness.solve(Loads(nodal, masters, LineLoads.empty()))
    assert_allclose(solution.displacements, expected, atol=1e-7 * abs(expected).max())
    assert_allclose(solution.displacements_at(np.array([[700, 9]]), 2), expected[:, [[700, 9]], 2], rtol=1e-5)
    return [like.freedoms.shape[1] for like in stiffness._elastic.condensed.kinds]


def test_like_floors_are_one_kind_of_superelement_with_and_without_p_delta():
    model = flat_slab()
    assert assert_solves_as_the_whole_matrix(model) == [FLOORS]
    pressed = Preload(np.full(FLOORS * len(COLUMNS), -1e6), np.zeros(0))
    assert assert_solves_as_the_whole_matrix(model, preload=pressed) == [FLOORS]
    with pytest.raises(BucklingError):
        factorize(model, Preload(100 * pressed.segment_axial, np.zeros(0)))


def test_a_floor_with_a_long_boundary_is_cut_into_pieces(monkeypatch):
    monkeypatch.setattr(pieces, "_MOST_BOUNDARY_NODES", 150)
    model = flat_slab()
    hung = [(start + node, node) for start in SIDE**2 * np.arange(1, FLOORS + 1) for node in GRID[::2, ::2].ravel()]
    restrained = model.restrained.copy()
    restrained[GRID[::2, ::2]] = True
    propped = replace(model, restrained=restrained, segments=models.segments(hung, depth=(1, 0, 0)))
    monkeypatch.setattr(pieces, "_BOUNDARY_PER_WIDTH", 10)
    assert sum(assert_solves_as_the_whole_matrix(propped)) >= 2 * FLOORS


@pytest.mark.parametrize("change", ["thickness", "modulus", "poisson", "node", "support", "link"])
def test_a_floor_that_differs_in_one_place_is_not_taken_for_the_others(change):
    store, node = SuperelementStore(), SIDE**2 + GRID[3, 4]
    factorize(flat_slab(), store=store)
    head = SIDE**2 + GRID[6, 6]
    model = flat_slab(links=models.links((node, head, head, 0, True)) if change == "link" else None)
    if change == "node":
        model.points[node, 0] += 0.001
    elif change == "support":
        model.restrained[node, 2] = True
    elif change != "link":
        getattr(model.plates, change)[100] *= 1.001
    assert sorted(assert_solves_as_the_whole_matrix(model, store)) == [1, FLOORS - 1]


def test_a_floor_on_pinned_columns_in_one_line_is_a_mechanism():
    points, triangles = floor(3.0)
    heads, feet = GRID[12, ::6], SIDE**2 + np.arange(5)
    points += [(*points[head][:2], 0.0) for head in heads]
    pinned_heads = [[models.RIGID] * 2, [0, 0]]
    columns = models.segments(np.column_stack([feet, heads]), depth=(1, 0, 0), ends=pinned_heads)
    model = models.structure(points, dict.fromkeys(feet, models.FIXED), columns, plates=models.plates(triangles))
    with pytest.raises(MechanismError) as raised:
        factorize(model)
    assert [set(motion.nodes) for motion in raised.value.motions] == [set(GRID.ravel()) - set(GRID[12])]


def test_a_simply_supported_square_sags_as_in_navier_s_solution():
    points, triangles = floor(0.0)
    edge = np.setdiff1d(GRID, GRID[1:-1, 1:-1])
    model = models.structure(points, dict.fromkeys(edge, models.PINNED), plates=models.plates(triangles))
    stiffness = factorize(model)
    assert stiffness._elastic.condensed.kinds
    solution = stiffness.solve(models.loads(model, dict.fromkeys(GRID.ravel(), (0, 0, -1e3))))
    rigidity = models.CONCRETE * 0.2**3 / 12 / (1 - 0.3**2)
    sag = 0.00406 * 1e3 * (SIDE - 1) ** 4 / rigidity
    assert solution.displacements[0, GRID[12, 12], 2] == pytest.approx(-sag, rel=0.005)
    assert solution.total_reactions()[0, 2] == pytest.approx(1e3 * SIDE**2)
