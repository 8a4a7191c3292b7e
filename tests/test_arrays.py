"""Bulk searches against plain loops."""

from itertools import combinations

import numpy as np
import pytest
import shapely

from bimlateral.arrays import least_of_each, portions, rounded_key
from bimlateral.geometry import near_each_other


@pytest.mark.parametrize("count", [0, 1, 7, 300])
def test_the_least_of_each_group_is_its_first_lowest_row(count):
    rng = np.random.default_rng(count)
    group, score = rng.integers(-2, 40, count), rng.choice([-1.0, 0.0, 2.5, np.inf, np.nan], count)
    expected = [
        min(np.flatnonzero(group == value), key=lambda row: (np.isnan(score[row]), np.nan_to_num(score[row])))
        for value in np.unique(group)
    ]
    assert least_of_each(group, score).tolist() == expected


@pytest.mark.parametrize("count", [0, 1, 80])
def test_no_two_segments_within_reach_are_missed(count):
    rng = np.random.default_rng(count)
    segments = (rng.uniform(0, 30, (count, 1, 3)) + rng.uniform(-4, 4, (count, 2, 3))) * [1, 1, 0]
    lines = [shapely.LineString(ends) for ends in segments]
    distances = {(a, b): lines[a].distance(lines[b]) for a, b in combinations(range(count), 2)}
    found = list(zip(*near_each_other(segments, 0.3), strict=True))
    assert found == sorted(set(found))
    assert {pair for pair, distance in distances.items() if distance <= 0.3} <= set(found)
    assert all(distances[pair] < 2 for pair in found)


def test_portions_cover_every_row_once():
    assert portions(5, 2) == [slice(0, 2), slice(2, 4), slice(4, 5)]
    assert portions(4, 4) == [slice(0, 4)]
    assert portions(0, 3) == []


def test_a_rounded_key_ignores_noise_and_the_sign_of_zero_but_no_more():
    key = rounded_key(np.array([0.0, 1.5]), 6)
    assert rounded_key(np.array([-1e-9, 1.5 + 1e-9]), 6) == key
    assert rounded_key(np.array([0.0, 1.500002]), 6) != key
