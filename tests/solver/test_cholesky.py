"""The sparse factor against dense linear algebra, on random structures large enough for many fronts."""

from itertools import product

import numpy as np
import pytest
from scipy.sparse import csr_array, diags_array
from solver import models

from bimlateral.solver.assembly import assemble
from bimlateral.solver.factoring.cholesky import cholesky, lower_triangle
from bimlateral.solver.factoring.conditioning import least_stiffness_near
from bimlateral.solver.planning import plan_for


def random_system(seed, floors, kept_back=()):
    """Two separate lattices, and a positive definite matrix with every coupling that their segments allow."""
    rng = np.random.default_rng(seed)
    count = 240
    points = rng.uniform(0, 30, (count, 3)) + np.outer(np.arange(count) % 2, [100, 0, 0])
    nearest = np.linalg.norm(points[:, None] - points, axis=2).argsort(axis=1)[:, 1:4]
    pairs = np.column_stack([np.arange(count).repeat(3), nearest.ravel()])
    tied = rng.permutation(np.arange(4, count))[: 20 * floors].reshape(floors, 20)
    ties = models.diaphragms(points, tied) if floors else None
    supports = {0: models.FIXED, 1: models.FIXED, 2: models.PINNED, 3: models.PINNED}
    assembly = assemble(models.structure(points, supports, models.segments(pairs), ties=ties))
    freedoms = assembly.segments.elements.freedoms
    rows = np.arange(len(freedoms)).repeat(12)
    root = csr_array((rng.normal(size=freedoms.size), (rows, freedoms.ravel())), (len(freedoms), 6 * count))
    root = root @ assembly.expansion
    return plan_for(assembly, kept_back), (root.T @ root + diags_array(np.ones(root.shape[1]))).tocsr(), rng


def factor_of(matrix, plan):
    return cholesky(lower_triangle(matrix, plan), plan)


@pytest.mark.parametrize(("seed", "floors"), [(0, 0), (1, 1), (2, 3), (3, 8)])
def test_it_solves_as_the_dense_inverse_does(seed, floors):
    plan, matrix, rng = random_system(seed, floors)
    assert len(plan.fronts) > 5
    factored, inverse = factor_of(matrix, plan), np.linalg.inv(matrix.toarray())
    masters = slice(len(inverse) - 3 * floors, None)
    for cases, loaded in product((0, 1, 3), (slice(None), masters)):
        right = np.zeros((len(inverse), cases))
        right[loaded] = rng.normal(size=right[loaded].shape)
        np.testing.assert_allclose(factored.solve(right), inverse @ right, atol=1e-9)
    np.testing.assert_allclose(factored.inverse_on_masters(), inverse[masters, masters], atol=1e-12)


@pytest.mark.parametrize("floors", [0, 3])
def test_a_change_to_the_coordinates_that_are_kept_back_needs_only_the_last_front(floors):
    kept_back = [5, 6, 40, 333, 334, 900]
    plan, matrix, rng = random_system(floors, floors, kept_back)
    factored, size = factor_of(matrix, plan), matrix.shape[0]
    masters = slice(size - 3 * floors, None)
    changed = [*kept_back, *range(size)[masters]]
    change = np.zeros((size, size))
    change[np.ix_(changed, changed)] = -np.cov(rng.normal(size=(len(changed), 30))) / 5
    loads = rng.normal(size=(size, 2))
    for state, dense in (
        (factored.with_last_front_changed(lower_triangle(csr_array(change), plan)), matrix + change),
        (factored, matrix.toarray()),
    ):
        inverse = np.linalg.inv(dense)
        np.testing.assert_allclose(state.solve(loads), inverse @ loads, atol=1e-9)
        np.testing.assert_allclose(state.inverse_on_masters(), inverse[masters, masters], atol=1e-12)

    # A spring of minus its own stiffness just sets a coordinate free.
    freeing = csr_array(([-1 / inverse[40, 40]], ([40], [40])), shape=matrix.shape)
    assert factored.with_last_front_changed(0.999 * lower_triangle(freeing, plan))
    assert factored.with_last_front_changed(1.001 * lower_triangle(freeing, plan)) is None


@pytest.mark.parametrize("seed", range(3))
def test_it_fails_as_soon_as_an_eigenvalue_is_negative(seed):
    plan, matrix, rng = random_system(seed, 2)
    matrix = matrix + diags_array(rng.uniform(0, 1, matrix.shape[0]))
    least = np.linalg.eigvalsh(matrix.toarray())[0] * diags_array(np.ones(matrix.shape[0]))
    assert factor_of(matrix - 0.999 * least, plan)
    assert factor_of(matrix - 1.001 * least, plan) is None


@pytest.mark.parametrize("least", [1e-6, 1e-9, 1e-12, 1e-15])
@pytest.mark.parametrize("place", [0, 1, 4321, 29_999])
def test_one_solve_finds_a_soft_motion_that_the_like_matrix_did_not_have(least, place):
    eigenvalues, known = np.geomspace(1e-6, 1, 30_000), np.eye(1, 30_000)[0]
    eigenvalues[1:] = eigenvalues[1:].clip(1e-3)
    eigenvalues[place] = least
    found = least_stiffness_near(lambda right: right / eigenvalues[:, None], np.ones(30_000), known)
    assert least <= found < 10 * least
