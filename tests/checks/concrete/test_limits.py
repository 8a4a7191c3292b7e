"""What is plainly inadequate fails, and what hangs on something unknown neither passes nor fails."""

import math

import pytest
from buildings import SEISMIC
from checks.concrete.checking import W_U, Run
from checks.concrete.test_footings import LOAD, PINNED, SHAKEN, SOIL, canopy, footing
from pytest import approx

from bimlateral.units import INCH, PSI
from ifc_samples.grid_building import Storey, grid_building
from ifc_samples.kit import Builder, Rectangle


def storey(height=3.0):
    builder = Builder()
    builder.storey("Ground", 0)
    builder.storey("Roof", height)
    return builder


def ring(builder, side, height, thickness=0.2, **wall):
    corners = [(0, 0), (side, 0), (side, side), (0, side)]
    for start, end in zip(corners, corners[1:] + corners[:1], strict=True):
        builder.wall(start, end, 0, height, thickness, **wall)
    return corners


def statuses(checks):
    return {check.status for check in checks}


def test_a_100_mm_flat_slab_on_9_m_bays_fails():
    run = Run(grid_building(x_bays=[9, 9], y_bays=[9], storeys=[Storey(slab=0.1)], system="flat slab"))
    assert "fail" in statuses(run.checks("punching")) & statuses(run.checks("flexure", location="hogging"))


@pytest.mark.parametrize(("size", "status"), [(0.3, "pass"), (0.23, "fail"), (0.16, "fail")])
def test_a_column_beyond_the_magnifier_is_settled_by_its_second_order_load(size, status):
    builder = storey(9.0)
    corners = [(1, -4), (9, -4), (9, 4), (1, 4)]
    for start, end in zip(corners, corners[1:] + corners[:1], strict=True):
        builder.column(start, 0, 9, Rectangle(size, size))
        builder.beam((*start, 9), (*end, 9), Rectangle(0.3, 0.6))
    builder.slab(corners, 9, 0.25, kind="roof")
    materials = {"concrete_strength": "30 MPa", "concrete_modulus": "25 GPa"}
    run = Run(
        builder,
        {"roof_dead": "9 kPa"},
        members=PINNED,
        materials=materials,
        analysis={"base": "fixed", "second_order": False},
    )
    check = run.check("compression", run.at("column", 1, -4), "second order")
    # Fixed at its foot and pinned at its head, k is 0.9; all of its load is sustained; the most steel gives 0.875 Ig.
    # A uniform moment grows by the secant of u / 2, so by 1.4 at this share of the Euler load.
    share = (2 * math.acos(1 / 1.4) / math.pi) ** 2
    euler = math.pi**2 * 25e9 * 0.875 / 2 * size**4 / 12 / (0.9 * 8.4) ** 2
    assert (check.demand, check.capacity) == approx((1.4 * 9e3 * 16, 0.75 * share * euler), 0.01)
    assert check.status == status


@pytest.mark.parametrize(
    ("members", "status"), [([], "not_checked"), ([{"select": "IfcColumn", "ends": "fixed"}], "fail")]
)
def test_a_column_that_only_the_fixity_of_the_floor_overloads(members, status):
    builder = storey()
    builder.wall((0, 0), (0, 8), 0, 3, 0.3)
    builder.wall((0, 4), (2, 4), 0, 3, 0.3)
    for y in (0, 8):
        builder.column((12, y), 0, 3, Rectangle(0.25, 0.25))
        builder.beam((0, y, 3), (12, y, 3), Rectangle(0.25, 0.35))
    builder.beam((12, 0, 3), (12, 8, 3), Rectangle(0.25, 0.35))
    builder.slab([(0, 0), (12, 0), (12, 8), (0, 8)], 3, 0.15, kind="roof")
    check = (run := Run(builder, {"roof_dead": "8 kPa"}, members=members)).check("interaction", run.at("column", 12, 0))
    assert check.ratio > 1 and check.status == status


def test_a_pad_too_small_for_rock_fails_without_a_soil_report():
    run = Run(canopy(0.5), {"roof_dead": "35 kPa"}, members=PINNED)
    check = run.check("bearing", footing(run))
    assert (check.demand, check.status) == (approx(35e3 * 16 / 0.25 + 12e3), "fail")


def test_a_pad_on_a_ground_beam_does_not_fail_alone():
    builder = canopy(0.6)
    builder.strip_footing((0.3, 0), (7.7, 0), 0, 0.4, 0.5)
    run = Run(builder, members=PINNED, soil=SOIL)
    assert run.check("bearing", footing(run)).status == "not_checked"
    assert run.check("bearing", run.at("footing", 0, 8, level=0)).status == "fail"


@pytest.mark.parametrize(("tied", "status"), [(None, "not_checked"), (False, "fail"), (True, "pass")])
def test_ties_take_the_thrust_of_a_frame_off_its_pads(tied, status):
    soil = {"bearing_pressure": "118 kPa", "friction": 0.4} | ({} if tied is None else {"footings_tied": tied})
    run = Run(canopy(1.0, 1.5), soil=soil, analysis={"base": "pinned", "second_order": False})
    check = run.check("bearing", footing(run))
    assert check.status == status
    assert not tied or check.demand == approx(LOAD + 1.5 * 24e3, 1e-3)


def test_ties_do_not_take_the_storey_shear_off_the_pads():
    run = Run(canopy(3.0), members=PINNED, soil=SOIL | {"footings_tied": True}, seismic=SHAKEN)
    pressure = (1 + 0.14 * 0.2) * (LOAD + 9 * 12e3) / 9 + 0.7 * 0.1 * LOAD * 4.5 * 6 / 27
    assert run.check("bearing", footing(run)).demand == approx(pressure, 0.01)


@pytest.mark.parametrize("cs", [0.05, 0.09])
def test_the_width_that_a_core_needs_passes_when_drawn_and_a_narrower_fails(cs):
    def run(width):
        builder = storey(20.0)
        corners = ring(builder, 6, 20.0, 0.3)
        for (x, y), (u, v) in zip(corners, corners[1:] + corners[:1], strict=True) if width else ():
            # Each strip covers one corner.
            dx, dy = (u - x) / 12 * width, (v - y) / 12 * width
            builder.strip_footing((x - dx, y - dy), (u - dx, v - dy), 0, width, 0.6096)
        builder.slab(corners, 20, 0.2, kind="roof")
        soil = SOIL | {"footings_tied": False}
        return Run(builder, {"roof_dead": "40 kPa"}, soil=soil, seismic=SHAKEN | {"cs": cs})

    bare = run(0)
    # The walls stand as one block, so none needs a weight of its own to hold it down.
    assert not bare.needs("footing_weight")
    width = max(bare.needs("footing_width"))
    ratios = [max(check.ratio for check in run(share * width).checks("bearing")) for share in (1, 0.8)]
    assert ratios[0] <= 1.005 < ratios[1]


@pytest.mark.parametrize("angle", [0, 17, 40])
def test_strips_under_crossing_walls_end_half_their_width_beyond_them(angle):
    builder = storey()
    for start, end in (((-4, 0), (4, 0)), ((0, -4), (0, 4))):
        builder.wall(start, end, 0, 3, 0.3)
    builder.slab([(-4, 0), (0, -4), (4, 0), (0, 4)], 3, 0.3, kind="roof")
    run = Run(builder, {"roof_dead": "100 kPa"}, soil=SOIL, analysis={"axis_angle": f"{angle} deg"})
    joined = [need.calculations[-1] for need in run.checked.requirements if need.kind == "footing_width"]
    width, *_ = (each.value for each in joined if each.title == "Width of joined wall footings")
    area, *_ = (each["A"] for each in joined if each.title == "Width of joined wall footings")
    assert area == approx(2 * (8 + width) * width - width**2, rel=1e-3)


def test_the_earth_on_a_wall_under_its_window_goes_to_its_piers():
    def thrust(openings):
        builder = storey()
        builder.slab(ring(builder, 8, 3.0, 0.3, openings=openings), 3, 0.25, kind="roof")
        run = Run(builder, soil={"lateral_pressure": "10 kN/m3", "surface": "3 m"})
        return [check.calculations[0]["W"] for check in run.checks("shear", location="out of plane")]

    assert thrust([]) == approx([10e3 * 9 / 2] * 4)
    # The window is 4 m wide, from 1 to 2 m deep.
    assert thrust([(2, 1, 4, 1)]) == approx([(8 * 45e3 - 4 * 10e3 * (4 - 1) / 2) / 4] * 8)


def between_walls(**slab):
    builder = storey()
    for y in (0, 4):
        builder.wall((0, y), (14, y), 0, 3, 0.2)
    builder.slab([(0, 0), (14, 0), (14, 4), (0, 4)], 3, 0.3, kind="roof", **slab)
    return builder


@pytest.mark.parametrize(("name", "status"), [("Slab", "pass"), ("Waffle slab", "not_checked")])
def test_the_ribs_of_a_voided_slab_do_not_pass_as_a_solid(name, status):
    run = Run(between_walls(name=name))
    assert run.check("shear", run.at("slab", 7, 2)).status == status


def test_a_strip_feels_the_vertical_part_of_an_earthquake():
    run = Run(between_walls(), seismic=SEISMIC | {"sds": 1.5})
    assert run.check("flexure", run.at("slab", 7, 2), "sagging").demand == approx(1.5 * 5e3 * 16 / 8)


def test_a_strip_carries_unbalanced_snow():
    builder = storey()
    for y, top in ((0, 3), (4, 4), (8, 3)):
        builder.wall((0, y), (14, y), 0, top, 0.2)
    for y, rise in ((0, 0.25), (4, -0.25)):
        builder.slab([(0, y), (14, y), (14, y + 4), (0, y + 4)], 3.5, 0.2, kind="roof", slope=(0, rise))
    run = Run(builder, snow={"ground": "3 kPa"})
    # On a narrow gable the leeward side takes the whole ground load; the balanced load is 0.7 of it.
    assert min(check.calculations[0]["S"] for check in run.checks("flexure", location="sagging")) >= 3e3 - 1


@pytest.mark.parametrize(("load", "status"), [(5e3, "pass"), (20e3, "not_checked")])
def test_punching_at_the_ends_of_a_blade_wall(load, status):
    builder = storey()
    for x, y in [(x, y) for x in (0, 6, 12) for y in (0, 6, 12) if (x, y) != (6, 6)]:
        builder.column((x, y), 0, 3, Rectangle(0.4, 0.4))
    builder.wall((5.4, 6), (6.6, 6), 0, 3, 0.2)
    builder.slab([(0, 0), (12, 0), (12, 12), (0, 12)], 3, 0.25, kind="roof")
    checks = Run(builder, {"roof_dead": f"{load} Pa"}).checks("punching", location="end of a wall")
    d = 0.25 - 1.25 * INCH
    assert [check.status for check in checks] == [status] * 2
    assert checks[0].capacity == approx(0.75 * 4 * math.sqrt(30e6 * PSI))
    # The middle support of two spans each way takes 1 to 1.25² times its tributary area.
    carried = sum(check.demand for check in checks) * (0.8 + 2 * d) * d
    assert 1 < carried / (W_U * load / 5e3 * 36) < 1.6


def test_a_slab_drawn_only_to_the_grid_does_not_fail_for_the_half_column_that_it_misses():
    def corner(overhang):
        storeys = [Storey(slab=0.22, column=Rectangle(0.35, 0.35))]
        builder = grid_building(x_bays=[6], y_bays=[6], storeys=storeys, system="flat slab", overhang=overhang)
        return Run(builder, {"roof_dead": "7 kPa"}).checks("punching")[0]

    short, flush = corner(0.0), corner(0.175)
    # Studs can at most double the strength.
    assert short.ratio > 2 > flush.ratio
    assert short.status == "not_checked" and "outer face" in short.reason
