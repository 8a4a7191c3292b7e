"""Openings, recesses, steps and gaps in slabs, and recesses, leans and columns on walls."""

import pytest
from buildings import BARE, analyzed
from checks.concrete.checking import CONCRETE, MATERIALS, W_U, Run
from cutting import WAYS, cut
from ifcopenshell.util.schema import reassign_class
from pytest import approx
from shapely import Polygon, box

from bimlateral.checks.analysis import Checked
from bimlateral.checks.concrete.weak_places.columns import doubted_where_shortened
from bimlateral.records import Check
from ifc_samples.kit import Builder, Rectangle, Style

MAT = 1000e-6
MATS = {"select": "IfcSlab", "top_mat": "1000 mm2/m", "bottom_mat": "1000 mm2/m"}
WALL_BARS = {"select": "IfcWall", "vertical": "1000 mm2/m", "horizontal": "1000 mm2/m"}
TO_BARS = 0.0254
"""The cover of ¾ in, and ¼ in more."""
FLOOR = box(-0.1, -0.1, 5.1, 12.1)


class Drawn:
    def __init__(self, ifc):
        self.ifc = lambda: ifc


def room(style=None, *, first_wall=True):
    """Walls round a room of 5 by 12 m, whose slab spans one way."""
    building = Builder("Room", style)
    building.storey("Ground", 0)
    building.storey("Roof", 3)
    corners = [(0, 0), (0, 12), (5, 12), (5, 0), (0, 0)]
    for n in range(0 if first_wall else 1, 4):
        building.wall(corners[n], corners[n + 1], 0, 3, 0.2)
    return building


def moment_strength(a_s, d):
    return 0.9 * a_s * 400e6 * (d - a_s * 400e6 / (1.7 * 30e6))


@pytest.mark.parametrize("way", WAYS)
def test_a_recess_across_the_span_is_checked_with_the_depth_that_is_left(way):
    building = room(Style(unit="ft", angle=0.5))
    slab = building.slab(FLOOR, 3, 0.2)
    ifc = cut(building.ifc(), slab, (2.5, 6, 1.87), 0.8, 14, way=way, through=(0, 0, 1))
    run = Run(Drawn(ifc), reinforcement=[MATS])
    check = run.check("opening", location="sagging")
    assert check.demand == approx(W_U * 5**2 / 8, rel=0.01)
    assert check.capacity == approx(moment_strength(MAT, 0.13 - TO_BARS), rel=0.02)


@pytest.mark.parametrize(("depth", "status"), [(0.012, "pass"), (0.04, "not_checked")])
def test_a_chase_deeper_than_the_cover_cuts_the_bars(depth, status):
    building = room()
    slab = building.slab(FLOOR, 3, 0.2)
    ifc = cut(building.ifc(), slab, (2.5, 6, 1.8 + depth), 0.15, 14, through=(0, 0, 1))
    assert Run(Drawn(ifc), reinforcement=[MATS]).check("opening", location="sagging").status == status


def test_a_slab_spans_past_a_small_opening():
    building = room()
    building.slab(FLOOR, 3, 0.2, holes=[box(0.6, 3, 1.1, 3.5)])
    run = Run(building, reinforcement=[MATS])
    assert run.check("flexure", location="sagging").demand == approx(W_U * 5**2 / 8, rel=0.01)
    assert {check.status for check in run.checks("flexure") + run.checks("opening")} == {"pass"}


@pytest.mark.parametrize("weakened", [3, 6])
def test_of_two_like_floors_only_that_with_a_recess_is_checked_there(weakened):
    building, corners = room(), [(0, 0), (0, 12), (5, 12), (5, 0), (0, 0)]
    building.storey("Upper roof", 6)
    for n in range(4):
        building.wall(corners[n], corners[n + 1], 3, 6, 0.2)
    slabs = {top: building.slab(FLOOR, top, 0.2) for top in (3, 6)}
    ifc = cut(building.ifc(), slabs[weakened], (2.5, 6, weakened - 1.13), 0.8, 14, through=(0, 0, 1))
    checks = Run(Drawn(ifc), reinforcement=[MATS]).checks("opening")
    assert {check.subject for check in checks} == {slabs[weakened]}


def test_the_ribs_between_slots_carry_the_shear_of_the_whole_width():
    building = room()
    building.slab(FLOOR, 3, 0.2, holes=[box(0.12, 0.15 + n, 0.4, 1.05 + n) for n in range(11)])
    check = Run(building, reinforcement=[MATS]).check("opening", location="shear")
    assert 0.7 < check.demand / (W_U * 2.38 / 0.1) < 1.4
    assert check.status == "not_checked"


@pytest.mark.parametrize(("step", "status"), [(0.05, "pass"), (0.17, "not_checked")])
def test_a_step_in_the_span_leaves_the_depth_that_both_slabs_share(step, status):
    building = room()
    building.slab(box(-0.1, -0.1, 2.5, 12.1), 3, 0.2)
    building.slab(box(2.5, -0.1, 5.1, 12.1), 3 - step, 0.2)
    checks = Run(building, reinforcement=[MATS]).checks("opening", location="sagging")
    assert {check.status for check in checks} == {status}
    if status == "pass":
        assert checks[0].capacity == approx(moment_strength(MAT, 0.2 - step - TO_BARS), rel=0.01)


def bay():
    building = Builder("Bay")
    building.storey("Ground", 0)
    building.storey("Roof", 3)
    corners = [(0, 0), (4, 0), (4, 9), (0, 9), (0, 0)]
    for n in range(4):
        building.column(corners[n], 0, 3, Rectangle(0.45, 0.45))
        building.beam((*corners[n], 3), (*corners[n + 1], 3), Rectangle(0.3, 0.7))
    return building


@pytest.mark.parametrize(("gap", "doubted"), [(0.0, False), (0.015, False), (0.1, True)])
def test_a_slab_that_stops_short_of_its_beam_cannot_pass(gap, doubted):
    building = bay()
    building.slab(box(0.15 + gap, -0.15, 4.15, 9.15), 3, 0.2)
    checks = Run(building, reinforcement=[MATS]).checks("opening")
    assert any(check.status == "not_checked" for check in checks) == doubted


def test_a_slab_with_nothing_left_at_a_step_has_a_reason_and_no_ratio():
    building = room()
    building.slab(box(-0.1, -0.1, 2.5, 12.1), 3, 0.2)
    building.slab(box(2.5, -0.1, 5.1, 12.1), 2.81, 0.2)
    checks = Run(building, reinforcement=[MATS]).checks("opening", location="sagging")
    assert {(check.status, check.ratio) for check in checks} == {("not_checked", None)}
    assert "leaves nothing of the slab" in checks[0].reason


def test_a_slab_that_is_notched_round_a_column_passes():
    building = bay()
    building.slab(box(-0.15, -0.15, 4.15, 9.15).difference(box(-1, -1, 0.26, 0.26)), 3, 0.2)
    assert {check.status for check in Run(building, reinforcement=[MATS]).checks("opening")} <= {"pass"}


def test_the_stirrups_of_a_beam_carry_the_moment_of_a_balcony_that_is_set_down():
    building = bay()
    building.slab(box(-0.15, -0.15, 4, 9.15), 3, 0.2)
    building.slab(box(4, -0.15, 6.5, 9.15), 2.7, 0.2)
    stirrups = {"select": "IfcBeam", "stirrups": "400 mm2/m"}
    check = Run(building, reinforcement=[MATS, stirrups]).check("flexure", location="fold")
    assert check.demand == approx(W_U * 2.35**2 / 2, rel=0.01)
    assert check.capacity == approx(moment_strength(200e-6, 0.3 - 0.0381 - 0.00635), rel=0.01)
    assert check.status == "not_checked"


def on_first_wall(load):
    return [{"name": "Above", "start": ["0 m", "0 m", "Roof"], "end": ["0 m", "12 m", "Roof"], "dead": load}]


@pytest.mark.parametrize(("depth", "statuses"), [(0.005, set()), (0.02, {"pass"}), (0.09, {"not_checked"})])
def test_a_chase_along_a_wall_thins_it_and_puts_its_load_off_center(depth, statuses):
    building = room(first_wall=False)
    wall = building.wall((0, 0), (0, 12), 0, 3, 0.2)
    building.slab(FLOOR, 3, 0.2)
    ifc = cut(building.ifc(), wall, (-1.1 + depth, 6, 1.5), 14, 0.2, through=(1, 0, 0), along=(0, 1, 0))
    run = Run(Drawn(ifc), reinforcement=[WALL_BARS], line_loads=on_first_wall("500 kN/m"))
    assert {check.status for check in run.checked.checks if check.location == "at its least thickness"} == statuses


@pytest.mark.parametrize(("foot", "leans"), [((0.1, 0.3), True), ((-0.1, 0.2), False)])
def test_a_wall_that_leans_cannot_pass_and_one_with_a_battered_face_can(foot, leans):
    building = room(first_wall=False)
    profile = Polygon([(foot[0], 0), (foot[1], 0), (0.1, 3), (-0.1, 3)])
    axes = {"axis": (0, -1, 0), "x_axis": (1, 0, 0)}
    wall = building._add("wall", "Wall", profile, (0, 12, 0), 12, place=(0,), material="Concrete", **axes)
    building.slab(FLOOR, 3, 0.2)
    assert bool(Run(building).checks("strength", wall)) == leans


def test_the_bevel_of_a_wall_under_a_pitched_roof_is_no_recess():
    building = Builder("Lean-to")
    building.storey("Ground", 0)
    building.storey("Roof", 3)
    profile = Polygon([(-0.15, 0), (0.15, 0), (0.15, 2.15), (-0.15, 2)])
    axes = {"axis": (0, -1, 0), "x_axis": (1, 0, 0)}
    building._add("wall", "Wall", profile, (0, 12, 0), 12, place=(0,), material="Concrete", **axes)
    building.wall((4, 0), (4, 12), 0, 4.05, 0.3)
    building.slab(box(-0.3, 0, 4.3, 12), 3.275, 0.2, slope=(0.5, 0), kind="roof")
    run = Run(building, reinforcement=[WALL_BARS])
    assert run.checks("compression") + run.checks("interaction")
    assert not [check for check in run.checked.checks if check.location == "at its least thickness"]


@pytest.mark.parametrize(("offset", "status"), [(0.0, "pass"), (0.12, "not_checked")])
def test_a_column_loads_a_short_length_of_the_wall_beneath_with_its_offset(offset, status):
    building = room()
    building.storey("Top", 6)
    building.slab(FLOOR, 3, 0.2)
    for at in [(offset, 6), (5, 2), (5, 10)]:
        building.column(at, 3, 6, Rectangle(0.4, 0.4))
    building.slab(box(-0.2, 1.8, 5.2, 10.2), 6, 0.3)
    load = {"name": "Above", "at": [f"{offset} m", "6 m", "Top"], "dead": "700 kN"}
    run = Run(building, {"roof_dead": "0.1 kPa"}, reinforcement=[WALL_BARS], point_loads=[load])
    worst = max((c for c in run.checked.checks if "under the column" in (c.location or "")), key=lambda c: c.ratio)
    assert worst.status == status
    if not offset:
        assert worst.demand == approx(1.4 * 700e3 / (0.4 + 4 * 0.2) + W_U * 2.5, rel=0.05)


def test_a_beam_loads_a_short_length_of_the_wall_that_it_bears_on():
    building = room()
    building.beam((0, 6, 3), (5, 6, 3), Rectangle(0.4, 0.9))
    building.slab(FLOOR, 3, 0.2)
    load = {"name": "Above", "at": ["2.5 m", "6 m", "Roof"], "dead": "1000 kN"}
    run = Run(building, {"roof_dead": "0.1 kPa"}, reinforcement=[WALL_BARS], point_loads=[load])
    demands = [check.demand for check in run.checks("compression", location="under the beam")]
    assert demands == approx([1.4 * 500e3 / (0.4 + 4 * 0.2)] * 2, rel=0.05)


@pytest.mark.parametrize(
    ("name", "own_load", "status"),
    [
        ("Office", False, "pass"),
        ("Pool table room", False, "pass"),
        ("Swimming pool", False, "not_checked"),
        ("Library stacks", False, "not_checked"),
        ("Library stacks", True, "pass"),
    ],
)
def test_a_pool_or_a_store_with_an_ordinary_load_is_a_doubt_on_its_floor(name, own_load, status):
    building = room()
    slab = building.slab(FLOOR, 3, 0.2)
    space = building.space(name, box(0, 0, 5, 12), 3, 5)
    areas = [{"select": space, "roof_live": "1 kPa"}] if own_load else []
    mats = MATS | {"bottom_mat": "500 mm2/m"}
    results = analyzed(building, loads=BARE, materials=MATERIALS, concrete=CONCRETE, reinforcement=[mats], areas=areas)
    (sagging,) = (check for check in results.checks if check.subject == slab and check.location == "sagging")
    assert sagging.status == status


def test_soil_that_is_drawn_as_a_slab_is_a_weight_on_the_slab_beneath():
    building = room()
    building.slab(FLOOR, 3, 0.2)
    building.slab(FLOOR, 4, 1.0, material="Soil", name="Planting")
    assert Run(building).check("flexure", location="sagging").demand == approx(1.4 * 19e3 * 5**2 / 8, rel=0.01)


@pytest.mark.parametrize(("beam", "lap", "status"), [(0.7, 0, None), (0.5, 0, "not_checked"), (0.45, 0.35, None)])
def test_the_lower_slab_of_a_fold_must_reach_its_beam(beam, lap, status):
    building = Builder("Fold")
    building.storey("Ground", 0)
    corners = [(0, 0), (0, 10), (8, 10), (8, 0), (0, 0)]
    for n in range(4):
        building.wall(corners[n], corners[n + 1], 0, 3, 0.2)
    building.beam((4, 0, 3), (4, 10, 3), Rectangle(0.35, beam))
    building.slab(box(0, 0, 3.825, 10), 3, 0.2)
    lower = building.slab(box(4.175 - lap, 0, 8, 10), 2.55, 0.2)
    checks = Run(building, reinforcement=[MATS]).checks("opening", lower, "shear")
    assert [check.status for check in checks] == [status] * bool(status)


@pytest.mark.parametrize("has_trimmer", [False, True])
def test_a_stair_bends_the_edge_of_slab_that_it_lands_on(has_trimmer):
    building = room()
    slab = building.slab(box(-0.1, -0.1, 7, 12.1), 3, 0.2)
    if has_trimmer:
        building.beam((6.85, 0, 3), (6.85, 12, 3), Rectangle(0.3, 0.8))
        for y in (0, 12):
            building.column((6.85, y), 0, 3, Rectangle(0.3, 0.3))
    side = Polygon([(7, 3), (12, 0), (11.5, 0), (7, 2.7)])
    axes = {"axis": (0, -1, 0), "x_axis": (1, 0, 0)}
    flight = building._add("wall", "Flight", side, (0, 7, 0), 2, place=(0,), material="Concrete", **axes)
    ifc = building.ifc()
    reassign_class(ifc, ifc.by_guid(flight), "IfcStairFlight")
    run = Run(Drawn(ifc), reinforcement=[MATS])
    hogging = max(check.demand for check in run.checks("flexure", slab, "hogging"))
    # Half of the flight bears on the tip, 2 m out. It spreads over its own width, or at most 1 m more.
    reaction = (1.2 * 24e3 * side.area * 2 + 1.6 * 4790 * 10) / 2
    least, most = (1.2 * 5e3 * 2**2 / 2 + reaction * 2 / width for width in (3, 2))
    assert hogging < W_U * 5**2 / 8 if has_trimmer else least < hogging < 1.05 * most
    carried = run.analysis.gravity.carried
    on_structure = -carried.bearing.loading(carried.dead).at_nodes(run.analysis.framing.mesh)[:, 2].sum()
    assert on_structure == approx(24e3 * side.area * 2 / 2)


def test_the_short_columns_under_a_slope_that_is_laid_level_are_in_doubt():
    building = Builder("Slope")
    building.storey("Ground", 0)
    building.storey("Roof", 2.6)
    columns = {}
    for x, top in ((0, 2.25), (7, 2.95)):
        for y in (0, 5):
            columns[x] = building.column((x, y), 0, top, Rectangle(0.4, 0.4))
        building.beam((x, 0, top), (x, 5, top), Rectangle(0.4, 0.6))
    for y in (0, 5):
        building.beam((0, y, 2.25), (7, y, 2.95), Rectangle(0.4, 0.6))
    building.slab(box(0, 0, 7, 5), 2.6, 0.2, slope=(0.1, 0))
    analysis = Run(building).analysis

    def status(x, ratio):
        checked = Checked(checks=(Check(columns[x], "shear", "pass", ratio=ratio),))
        return doubted_where_shortened(analysis, checked).checks[0].status

    # Under one sway the shear grows by (2.6 / 2.25)³ = 1.54.
    assert [status(0, 0.63), status(0, 0.67), status(7, 0.99)] == ["pass", "not_checked", "pass"]


def test_a_concrete_truss_sags_more_once_its_tie_has_cracked():
    building = Builder("Truss")
    building.storey("Ground", 0)
    building.storey("Roof", 6)
    for y in (0, 4):
        for x in (0, 24):
            building.column((x, y), 0, 6, Rectangle(0.3, 0.3))
        building.beam((0, y, 6), (24, y, 6), Rectangle(0.35, 0.35))
        tie = building.beam((0, y, 4.9), (24, y, 4.9), Rectangle(0.35, 0.35))
        for n in range(12):
            start, end = (4.725, 5.825) if n % 2 else (5.825, 4.725)
            building.brace((2 * n, y, start), (2 * n + 2, y, end), Rectangle(0.3, 0.3))
    building.slab(box(0, 0, 24, 4), 6, 0.18)
    bars = {"select": "IfcBeam", "top_bars": "1500 mm2", "bottom_bars": "1500 mm2"}
    check = Run(building, reinforcement=[bars]).check("deflection", tie)
    # Two chords 1.1 m apart: one of concrete and one of its bars alone. Creep doubles the sag under 10 kN/m.
    rigidity = 1.1**2 / (1 / (25.7e9 * 0.35**2) + 1 / (200e9 * 3000e-6))
    assert check.demand == approx(2 * 5 * 10e3 * 24**4 / (384 * rigidity), rel=0.15)


def test_the_corner_that_another_wall_fills_is_no_gap():
    # A floor on beams wraps round the corner of a core. It spans on to one wall, and the other makes the corner.
    building = Builder("Core")
    building.storey("Ground", 0)
    building.storey("Roof", 3)
    for start, end in (((0, 4), (3.85, 4)), ((4, 0), (4, 4.15))):
        building.wall(start, end, 0, 4, 0.3)
    for x, y in ((0, 5.6), (0, 7.2), (4, 7.2), (12, 7.2), (12, 0)):
        building.column((x, y), 0, 3, "W10X33")
    building.beam((4, 4, 3), (4, 7.2, 3), "W16X26")
    building.beam((12, 0, 3), (12, 7.2, 3), "W16X26")
    for y in (0, 2, 4, 5.6, 7.2):
        building.beam((4, y, 3), (12, y, 3), "W16X26")
    for y in (5.6, 7.2):
        building.beam((0, y, 3), (4, y, 3), "W16X26")
    building.slab(box(0, 0, 12, 7.2).difference(box(0, 0, 4.15, 4.15)), 3.1, 0.15)
    run = Run(building, reinforcement=[MATS])
    assert run.checks("flexure")
    assert [check.location for check in run.checks("opening") if check.status != "pass"] == []
