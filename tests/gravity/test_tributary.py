import itertools

import numpy as np
import pytest
import shapely
from shapely import Polygon, box

from bimlateral.gravity.tributary.pieces import UNSUPPORTED, SlabAction
from bimlateral.gravity.tributary.sharing import share_floor
from bimlateral.units import FOOT

NONE = np.empty((0, 2))


def ring(*corners):
    return [[a, b] for a, b in itertools.pairwise([*corners, corners[0]])]


def rectangle_sides(x0, y0, x1, y1):
    """South, east, north and west."""
    return ring((x0, y0), (x1, y0), (x1, y1), (x0, y1))


def grid(xs, ys):
    """Lines along y, then lines along x, cut at every joint."""
    along_y = [[(x, a), (x, b)] for x in xs for a, b in itertools.pairwise(ys)]
    return np.array(along_y + [[(a, y), (b, y)] for y in ys for a, b in itertools.pairwise(xs)], dtype=float)


def carried(outline, lines, points=NONE, *, two_way=False, noise=1e-9):
    """The area on each support and the shares, once what must hold for every floor has been checked."""
    lines = np.array(lines, dtype=float).reshape(-1, 2, 2)
    shares = share_floor(outline, lines, np.array(points), two_way=two_way)
    assert shares.area.sum() == pytest.approx(outline.area, rel=1e-9)
    assert shapely.area(shares.polygons).sum() == pytest.approx(outline.area, rel=noise)
    assert shares.area @ shapely.get_coordinates(shapely.centroid(shares.polygons)) / outline.area == pytest.approx(
        outline.centroid.coords[0], abs=1e3 * noise
    )
    on = (shares.support >= 0) & (shares.support < len(lines))
    length = np.linalg.norm(np.diff(lines[shares.support[on]], axis=1)[:, 0], axis=1)
    assert shares.width[on].mean(axis=1) * np.diff(shares.extent[on])[:, 0] * length == pytest.approx(shares.area[on])
    assert (shares.width >= 0).all() and (shares.extent >= 0).all() and (shares.extent <= 1).all()
    assert np.isfinite(shares.span).all()
    held = shares.support != UNSUPPORTED
    return np.bincount(shares.support[held], shares.area[held], len(lines) + len(points)), shares


@pytest.mark.parametrize("two_way", [False, True])
def test_infill_beams_take_the_deck_and_girders_none(two_way):
    lines = grid([0, 10, 20, 30], [0, 30]) * FOOT
    areas, shares = carried(box(0, 0, 30 * FOOT, 30 * FOOT), lines, two_way=two_way)
    assert areas / FOOT**2 == pytest.approx([150, 300, 300, 150, 0, 0, 0, 0, 0, 0], abs=1e-9)
    assert shares.span == pytest.approx(10 * FOOT)
    assert set(shares.action) == {SlabAction.ONE_WAY}
    assert len(shares.panels) == 3


def test_two_way_rectangle_gives_trapezoids_and_triangles():
    areas, shares = carried(box(0, 0, 6, 4), rectangle_sides(0, 0, 6, 4), two_way=True)
    assert areas == pytest.approx([8, 4, 8, 4])
    assert shares.extent[shares.support == 0] == pytest.approx(np.array([[0, 1], [1, 2], [2, 3]]) / 3)
    assert shares.width[shares.support == 0] == pytest.approx(np.array([[0, 2], [2, 2], [2, 0]]))
    assert set(shares.action) == {SlabAction.TWO_WAY}
    assert shares.span == pytest.approx(6)


@pytest.mark.parametrize(("length", "short_side"), [(7.9, 4), (8, 0)])
def test_concrete_spans_one_way_from_an_aspect_of_two(length, short_side):
    assert carried(box(0, 0, length, 4), rectangle_sides(0, 0, length, 4), two_way=True)[0][1] == pytest.approx(
        short_side
    )


@pytest.mark.parametrize(
    ("sides", "expected"), [([0, 1, 3], [9, 7.5, 7.5]), ([0, 3], [16, 8]), ([1, 3], [12, 12]), ([0], [24])]
)
def test_two_way_panel_with_free_sides(sides, expected):
    assert carried(box(0, 0, 6, 4), np.array(rectangle_sides(0, 0, 6, 4))[sides], two_way=True)[0] == pytest.approx(
        expected
    )


def test_square_panel_follows_its_neighbours_or_else_spans_along_x():
    assert carried(box(0, 0, 4, 4), rectangle_sides(0, 0, 4, 4))[0] == pytest.approx([0, 8, 0, 8])
    areas, _ = carried(box(0, 0, 4, 10), grid([0, 4], [0, 2, 6, 10]))
    assert areas == pytest.approx([0] * 6 + [4, 12, 16, 8])


def test_overhang_all_round_goes_to_the_edge_beams():
    areas, shares = carried(box(-0.5, -0.5, 9.5, 3.5), rectangle_sides(0, 0, 9, 3))
    assert areas == pytest.approx([13.5 + 4.75, 1.75, 13.5 + 4.75, 1.75])
    assert shares.area[shares.action == SlabAction.CANTILEVER].sum() == pytest.approx(13)
    assert shares.span[shares.action == SlabAction.CANTILEVER] == pytest.approx(0.5, abs=1e-3)


def test_strips_that_end_at_an_opening_go_to_one_side():
    areas, shares = carried(box(0, 0, 9, 3) - box(4, 0.5, 5, 2), rectangle_sides(0, 0, 9, 3))
    assert areas == pytest.approx([12.5, 0, 13, 0])
    assert sorted(shares.span[shares.action == SlabAction.CANTILEVER]) == pytest.approx([0.5, 1])


def test_skewed_edge_beam_takes_half_of_the_strips_that_end_on_it():
    corners = [(0, 0), (10, 0), (8, 3), (0, 3)]
    assert carried(Polygon(corners), ring(*corners))[0] == pytest.approx([13.5, 1.5, 12, 0])


def test_two_way_triangle_parts_at_its_incentre():
    corners = [(0, 0), (12, 0), (0, 9)]
    # Each side takes half its length times the inradius, which is 3.
    assert carried(Polygon(corners), ring(*corners), two_way=True)[0] == pytest.approx([18, 22.5, 13.5], rel=0.01)


@pytest.mark.parametrize(("offset", "expected"), [(0.1, [13.5, 0, 13.5, 0]), (0.6, [13.5, 0, 13.5, 0]), (1, [0] * 4)])
def test_walls_just_outside_the_edge_carry_the_slab(offset, expected):
    assert carried(box(0, 0, 9, 3), rectangle_sides(-offset, -offset, 9 + offset, 3 + offset))[0] == pytest.approx(
        expected
    )


def test_walls_inside_a_shaft_hold_its_whole_edge():
    lines = rectangle_sides(0, 0, 12, 12) + rectangle_sides(4.15, 4.15, 7.85, 7.85)
    areas, shares = carried(box(0, 0, 12, 12) - box(4, 4, 8, 8), lines, two_way=True)
    assert areas[4:] == pytest.approx(areas[4])
    assert SlabAction.CANTILEVER not in shares.action


def test_flat_slab_columns_take_their_bays():
    points = list(itertools.product([0, 8, 16], [0, 6, 12]))
    areas, shares = carried(box(0, 0, 16, 12), [], points, two_way=True)
    assert areas == pytest.approx(np.outer([4, 8, 4], [3, 6, 3]).ravel())
    assert shares.span == pytest.approx(8)
    assert set(shares.action) == {SlabAction.TWO_WAY}


@pytest.mark.parametrize("rounding", [0.0, 1e-12, -1e-12, 1e-8, -1e-8, 2e-6, -2e-6])
@pytest.mark.parametrize("angle", [0, 31])
def test_an_openings_edge_midway_between_columns_is_a_free_edge(rounding, angle):
    # The edge at x = 12 is midway between the columns at (8, 8) and (16, 8). The slab spans past its ends.
    outline = box(0, 0, 24, 16).difference(box(12 + rounding, 6, 14, 10))
    points = shapely.multipoints(list(itertools.product([0, 8, 16, 24], [0, 8, 16])))
    outline, points = (shapely.affinity.rotate(shape, angle, origin=(0, 0)) for shape in (outline, points))
    _, shares = carried(outline, [], shapely.get_coordinates(points), two_way=True)
    facing, behind = (np.where(shares.support == column, shares.area, 0).argmax() for column in (4, 7))
    assert shares.action[facing] == SlabAction.CANTILEVER
    assert shares.span[facing] == pytest.approx(4, abs=1e-5)
    assert shares.action[behind] == SlabAction.TWO_WAY
    assert shares.span[behind] == pytest.approx(2 * np.hypot(4, 2), abs=1e-3)


def test_columns_under_beams_take_nothing_directly():
    areas, _ = carried(box(0, 0, 9, 3), rectangle_sides(0, 0, 9, 3), [(0, 0), (9, 3), (4, 0)])
    assert areas == pytest.approx([13.5, 0, 13.5, 0, 0, 0, 0])


def test_loose_wall_takes_what_is_nearest():
    areas, _ = carried(box(0, 0, 8, 4), [[(2, 1), (2, 3)], [(6, 1), (6, 3)]])
    assert areas == pytest.approx([16, 16])


def test_load_never_crosses_a_gap():
    outline = box(0, 0, 9, 3) | box(9.05, 0, 12, 3)
    areas, shares = carried(outline, rectangle_sides(0, 0, 9, 3), [(8.9, 1.5)])
    assert areas.sum() == pytest.approx(27)
    assert shares.area[shares.support == UNSUPPORTED].sum() == pytest.approx(2.95 * 3)


def test_duplicate_crossing_and_empty_lines():
    lines = [*rectangle_sides(0, 0, 9, 4), [(-1, 2), (10, 2)], [(10, 2), (-1, 2)], [(3, 1), (3, 1)]]
    assert carried(box(0, 0, 9, 4), lines)[0] == pytest.approx([9, 0, 9, 0, 18, 0, 0])


def test_bad_input_is_named():
    with pytest.raises(ValueError, match="Self-intersection"):
        share_floor(Polygon([(0, 0), (1, 1), (1, 0), (0, 1)]), NONE, NONE, two_way=False)
    with pytest.raises(ValueError, match="polygon with an area"):
        share_floor(Polygon(), NONE, NONE, two_way=False)
    with pytest.raises(ValueError, match="finite"):
        share_floor(box(0, 0, 1, 1), NONE, np.array([[np.nan, 0]]), two_way=False)


def random_plan(seed):
    random = np.random.default_rng(seed)
    xs, ys = np.cumsum(random.uniform(2, 8, (2, 5)), axis=1)
    lines = grid(xs, ys)
    lines = np.concatenate([lines[random.random(len(lines)) > 0.15], random.uniform(0, 25, (seed % 3, 2, 2))])
    edge = random.choice([0, 0.3, -0.15, 1.5])
    outline = box(xs[0] - edge, ys[0] - edge, xs[-1] + edge, ys[-1] + edge) - box(xs[3], ys[3], 99, 99)
    x, y = random.uniform(5, 15, 2)
    outline -= box(x, y, x + 2, y + 3) | Polygon([(0, 0), (random.uniform(5, 20), 0), (0, random.uniform(5, 20))])
    return outline, lines, random.uniform(3, 25, (seed % 4, 2))


@pytest.mark.parametrize("two_way", [False, True])
@pytest.mark.parametrize("seed", range(15))
def test_shares_survive_moving_turning_mirroring_and_noise(seed, two_way):
    outline, lines, points = random_plan(seed)
    expected, _ = carried(outline, lines, points, two_way=two_way)
    random = np.random.default_rng(seed)
    angle = random.uniform(0, 2 * np.pi)
    matrix = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]]) * [[1], [(-1) ** seed]]

    def moved(xy):
        return xy @ matrix + [3e4, -7e4]

    shaken = moved(lines) + random.uniform(-1e-6, 1e-6, lines.shape)
    areas, _ = carried(shapely.transform(outline, moved), shaken, moved(points), two_way=two_way, noise=1e-5)
    assert areas == pytest.approx(expected, abs=0.02)
