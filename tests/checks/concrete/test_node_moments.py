"""The nodes of a slab that are kept for its checks, against the eigenvalues of the moments at every node."""

from types import SimpleNamespace

import numpy as np
import pytest
from scipy.spatial import Delaunay

from bimlateral.checks.concrete.slabs import node_moments


def test_the_nodes_that_govern_any_set_of_combinations_are_kept(monkeypatch):
    monkeypatch.setattr(node_moments, "_NODES_AT_ONCE", 70)
    random = np.random.default_rng(2)
    points = random.random((300, 3))
    corners = Delaunay(points[:, :2]).simplices
    of_plates = random.normal(size=(5, len(corners), 3))
    solution = SimpleNamespace(plate_moments=lambda plates: of_plates[:, plates])
    effects = SimpleNamespace(cases=range(5), of=lambda result: result(solution))
    mesh = SimpleNamespace(points=points, plates=SimpleNamespace(nodes=corners))
    plates, is_singular = np.arange(100, len(corners)), random.random(300) < 0.2
    factors = [random.normal(size=(count, 5)) for count in (40, 1)]

    kept = node_moments.governing_nodes(mesh, effects, plates, is_singular=is_singular, factors=factors)

    areas = abs(np.linalg.det(np.diff(points[corners, :2], axis=1)))
    nodes = np.setdiff1d(corners[plates], np.flatnonzero(is_singular))
    around = [plates[(corners[plates] == node).any(axis=1)] for node in nodes]
    at_nodes = np.stack([np.average(of_plates[:, own], axis=1, weights=areas[own]) for own in around], axis=1)
    assert len(kept.node) < len(nodes) / 5
    for each in factors:
        least, greatest = np.linalg.eigvalsh(np.tensordot(each, at_nodes, 1)[..., [[0, 2], [2, 1]]]).T
        for found, true in zip(node_moments.principal_moments(kept.moments, each), (greatest, -least), strict=True):
            assert found.max() == pytest.approx(true.max())
            assert kept.node[found.max(axis=0).argmax()] == nodes[true.max(axis=1).argmax()]
