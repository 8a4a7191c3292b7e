import needs
import numpy as np
import pytest
from evidence import BRACED_OFFICE, verified
from gravity.weighing import BARE, Weighed
from pytest import approx
from shapely import box

from bimlateral.criteria import Criteria
from bimlateral.framing import join_structure
from bimlateral.gravity import gravity_loads
from bimlateral.ifc import read
from bimlateral.units import FOOT, GRAVITY, KIP, PLF, PSF
from ifc_samples.grid_building import Storey, grid_building

AREA, PERIMETER = 27 * 22.5, 2 * (27 + 22.5)


def test_mass_of_a_plate_and_its_cladding():
    w = Weighed(
        grid_building(storeys=[Storey(height=6), Storey()]),
        loads={**BARE, "floor_dead": "3 kPa", "roof_dead": "1 kPa", "cladding": "0.5 kPa"},
    )
    for level, pressure, height in [(1, 3e3, 5), (2, 1e3, 2)]:
        weight, center, inertia = w.mass(level)
        assert weight == approx(pressure * AREA + 500 * height * PERIMETER)
        assert center == approx([13.5, 11.25])
        plate, ring = pressure * AREA * (27**2 + 22.5**2) / 12, 500 * height * (27 + 22.5) ** 3 / 6
        assert inertia == approx((plate + ring) / GRAVITY)


def test_centre_of_an_l_shape():
    w = Weighed(grid_building(storeys=1, without=[(2, 2)]), loads={**BARE, "roof_dead": "1 kPa"})
    assert w.mass(1)[1] == approx([(9 * 13.5 - 22.5) / 8, (9 * 11.25 - 18.75) / 8])


def test_self_weight():
    storey = Storey(column="W14X90", beam="W18X35", girder="W24X76", slab=0.15)
    building = grid_building(storeys=[storey] * 2, bracing=[])
    w = Weighed(building, loads={**BARE, "self_weight": True}, materials={"concrete_unit_weight": "24 kN/m3"})
    floor, columns = 0.15 * 24e3 * AREA + (35 * 10 * 22.5 + 76 * 4 * 27) * PLF, 90 * PLF * 16 * 4
    assert [w.mass(1)[0], w.mass(2)[0]] == approx([floor + columns, floor + columns / 2], rel=1e-4)
    assert w.total("D") == approx(2 * (floor + columns), rel=1e-4)


def test_cladding_hangs_on_the_spandrels():
    w = Weighed(grid_building(storeys=2), loads={**BARE, "cladding": "1 kPa"})
    for x in (0.1, 2.9, 3.1, 13.4):
        assert w.line_load("D", x, 0, 4) == approx(4e3, rel=1e-3)
    assert w.line_load("D", 0, 4, 8) == approx(2e3, rel=1e-3)
    assert w.line_load("D", 3, 4, 4) == 0


@pytest.mark.parametrize(("cladding", "counted"), [("0 kPa", 1), ("1 kPa", 1 / 3), ("2 kPa", 0)])
def test_cladding_stands_for_as_much_of_an_outside_wall_as_it_weighs(cladding, counted):
    """The wall weighs 6 kN/m, and each kPa of cladding 4 kN/m."""
    building = grid_building(storeys=2)
    brick = building.concrete("Concrete infill", unit_weight=20e3, strength=20e6)
    loads = {**BARE, "self_weight": True, "cladding": cladding}
    before = Weighed(building, loads=loads)
    building.wall((0, 0), (9, 0), 4, 7, 0.1, name="Non-bearing", material=brick, load_bearing=False, external=True)
    building.wall((12, 7.5), (12, 15), 4, 7, 0.1, name="Non-bearing", material=brick, load_bearing=False)
    w = Weighed(building, loads=loads)
    assert w.total("D") - before.total("D") == approx(6e3 * (7.5 + 9 * counted))
    assert w.line_load("D", 12, 11, 4) - before.line_load("D", 12, 11, 4) == approx(6e3, rel=1e-3)
    assert w.mass(2)[0] - before.mass(2)[0] == approx(6e3 * (7.5 + 9 * counted) * 1.5 / 4)


def test_loads_by_storey_slab_and_space():
    building = grid_building(storeys=3)
    building.space("Safe", box(9, 7.5, 13, 10), 4, 7)
    areas = [
        {"select": 'IfcBuildingStorey, Name="Level 2"', "floor_live": "5 kPa"},
        {"select": "IfcSlab, Name=Roof", "roof_dead": "2 kPa", "rain": "1 kPa"},
        {"select": "IfcSpace, Name=Safe", "floor_live": "12 kPa", "floor_dead": "1 kPa", "storage": True},
    ]
    w = Weighed(building, loads=BARE, areas=areas)
    assert w.live() == approx(7e3 * AREA + 10e3 * 10)
    assert w.live(reducible=[True]) == approx(2e3 * (AREA - 10))
    assert w.total("D") == approx(2e3 * AREA + 1e3 * 10)
    assert w.total("R") == approx(1e3 * AREA)
    assert [w.line_load("D", 12, y, 4) for y in (8, 11)] == approx([2.5e3, 0], rel=1e-3)
    weight, center, _ = w.mass(1)
    assert (weight, *center) == approx([(1e3 + 12e3 / 4) * 10, 11, 8.75])
    assert not w.gravity.loads_assumed


def test_live_loads_from_room_names():
    building = grid_building(storeys=2)
    building.space("Corridor 2.01", box(0, 0, 27, 2), 4, 7)
    building.space("Mechanical", box(0, 2, 9, 12), 4, 7)
    w = Weighed(building)
    assert w.live() / PSF == approx(80 * 54 + 125 * 90 + (50 + 15) * (AREA - 144))
    proposed = [a for a in w.gravity.assumptions if a.key == "areas.floor_live"]
    assert len(proposed) == 2
    assert w.gravity.loads_assumed
    stated = Weighed(building, loads={"floor_live": "50 psf", "partitions": "0 psf"})
    assert stated.live() / PSF == approx(50 * AREA)
    assert "light_live_load" in stated.findings()


def test_a_terrace_with_a_roof_load_is_a_finding():
    building = grid_building(storeys=1)
    building.space("Roof terrace", box(0, 0, 9, 9), 4, 7)
    remedy = Weighed(building).findings()["light_live_load"].remedy
    w = Weighed(building, **{"areas": [{"select": remedy.split('"')[1], "roof_live": "100 psf"}]})
    assert 'roof_live = "100 psf"' in remedy
    # The terrace's load is that of an occupancy, and so is L.
    assert w.total("Lr") / PSF == approx(20 * (AREA - 81))
    assert sum(w.total(case.id.name) for case in w.gravity.cases if case.id.symbol == "L") / PSF == approx(100 * 81)
    assert "light_live_load" not in w.findings()


def test_pattern_live_load_lies_on_alternate_bays():
    w = Weighed(grid_building(storeys=2), loads=BARE)
    cases = {case.bays: case.id.name for case in w.gravity.cases if case.id.symbol == "L"}
    bays = {key: w.total(name) / (2e3 * 9 * 7.5) for key, name in cases.items()}
    assert bays == approx({(1, 1): 4, (0, 1): 2, (1, 0): 2, (0, 0): 1})
    assert [w.line_load(cases[0, 0], x, 11, 4) for x in (6, 9, 12)] == approx([0, 3e3, 6e3])
    whole = Weighed(grid_building(storeys=2), loads={**BARE, "pattern_live": False})
    assert [case.bays for case in whole.gravity.cases if case.id.symbol == "L"] == [None]


@pytest.mark.parametrize("rounding", [0.0, 1e-5, -1e-5])
def test_live_load_on_a_line_of_columns_lies_half_in_each_bay(rounding):
    bays = {"x_bays": [8 + rounding, 8], "y_bays": [6, 6 + rounding]}
    w = Weighed(grid_building(storeys=2, system="flat slab", **bays), loads=BARE)
    parts = [w.total(case.id.name) for case in w.gravity.cases if case.id.symbol == "L"]
    assert parts == approx([2e3 * 8 * 6] * 4, rel=1e-4)


@pytest.mark.verification
def test_seismic_weights_of_the_braced_office_report():
    """115 by 455 ft, with the report's floor, roof and wall loads. A fifth of the snow counts."""
    building = grid_building(
        x_bays=[455 / 13 * FOOT] * 13, y_bays=[115 / 3 * FOOT] * 3, storeys=[Storey(height=88 / 6 * FOOT)] * 6, infill=0
    )
    w = Weighed(
        building,
        code="ASCE 7-05",
        risk_category="III",
        loads={**BARE, "floor_dead": "50 psf", "roof_dead": "25 psf", "cladding": "15 psf"},
        snow={"ground": "50 psf", "exposure_factor": 0.9},
    )
    weights = [w.mass(n)[0] / KIP for n in range(1, 7)]
    verified(
        BRACED_OFFICE, "Seismic weights of the floors and roof", [2867.05] * 5 + [1796.14], weights, "kip", abs=0.01
    )
    verified(BRACED_OFFICE, "Seismic weight in all", 16131, sum(weights), "kip", abs=0.5)


def test_braced_office_sample():
    criteria = Criteria.load(needs.SAMPLES / "braced-office.toml")
    model = read(needs.SAMPLES / "braced-office.ifczip", criteria)
    framing = join_structure(model, criteria)[0]
    gravity = gravity_loads(framing, criteria, model.selections)
    assert gravity.snow.flat.value / PSF == approx(34.65)
    assert [drift.kind for drift in gravity.snow.drifts] == ["penthouse"] * 4
    assert {finding.severity for finding in gravity.findings} <= {"info"}
    area = gravity.takedown.area.support
    assert np.median(area[area > 0.8 * area.max()]) / FOOT**2 == approx(6 * 30 * (42 + 8 / 12 + 30) / 2, rel=1e-3)


def test_edge_beam_past_an_opening_stays_on_its_floor():
    storeys = [Storey(openings=[(1, 0)], slab=0.15), Storey(slab=0.15)]
    loads = {**BARE, "self_weight": True}
    notched = Weighed(grid_building(storeys=storeys, bracing=[], overhang=-0.05), loads=loads)
    whole = Weighed(grid_building(storeys=[storeys[1]] * 2, bracing=[], overhang=-0.05), loads=loads)
    assert notched.mass(2)[0] == approx(whole.mass(2)[0])
