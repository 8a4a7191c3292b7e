"""The forces for the diagrams, against statics and against the demands of the checks."""

import copy
import dataclasses
import pickle

import buildings
import numpy as np
import pytest

from ifc_samples.grid_building import grid_building

AXIAL, SHEAR, _, _, MOMENT, MINOR_MOMENT = range(6)
SPAN, SPACING, DEAD, LIVE, HEIGHT = 9.0, 2.0, 5e3, 2e3, 4.0
TABLES = {
    "loads": buildings.BARE | {"floor_live": "2 kPa", "reduce_live": False},
    "wind": buildings.WIND,
    "seismic": buildings.SEISMIC,
    "analysis": {"second_order": False},
}


@pytest.fixture(scope="module")
def braced():
    return buildings.analyzed(grid_building(x_bays=(6.0, 6.0), y_bays=(SPAN,), storeys=2, infill=2), **TABLES)


@pytest.fixture(scope="module")
def flat_slab():
    return buildings.analyzed(grid_building(x_bays=(6.0,), y_bays=(6.0,), storeys=1, system="flat slab"), **TABLES)


def bars_of(building, member_id):
    return np.flatnonzero(building.model.bars.member == [member.id for member in building.members].index(member_id))


def test_a_simple_beam_has_the_diagrams_of_statics(braced):
    beam = next(m for m in braced.members if m.axis and m.level == braced.levels[1].id and m.axis[0][0] == SPACING)
    (bar,), forces = bars_of(braced, beam.id), braced.model.forces().bars
    x = forces.stations[bar] * SPAN
    factored = (1.2 * DEAD + 1.6 * LIVE) * SPACING
    for values, w in ((forces.cases["D"], DEAD * SPACING), (forces.governing, factored)):
        assert values[bar, :, MOMENT] == pytest.approx(w * x * (SPAN - x) / 2, abs=1e-3 * w * SPAN**2 / 8)
        assert values[bar, :, SHEAR] == pytest.approx(w * (SPAN / 2 - x), abs=1e-3 * w * SPAN)
    assert forces.greatest[bar, :, MOMENT].max() == pytest.approx(factored * SPAN**2 / 8, rel=1e-3)
    assert forces.least[bar, :, MOMENT].max() < 0.9 * DEAD * SPACING * SPAN**2 / 8
    assert forces.combinations[forces.greatest_in[bar, MOMENT]] == "1.2D + 1.6L"

    bars, w = braced.model.bars, LIVE * SPACING
    bending = 5 * w * SPAN**4 / (384 * bars.modulus[bar] * bars.inertia[bar, 0])
    shear = w * SPAN**2 / (8 * bars.shear_modulus[bar] * bars.shear_area[bar, 0])
    start, middle, end = forces.displacements["L"][bar, ::8, 2]
    assert (start + end) / 2 - middle == pytest.approx(bending + shear, rel=1e-3)


def test_the_lowest_storey_carries_the_wind_above_it(braced):
    model, forces = braced.model, braced.model.forces().bars
    lowest = np.flatnonzero(model.points[model.bars.nodes, 2].min(axis=1) < 0.01)
    axial, shear, minor_shear = forces.cases["Wx"][lowest, 0, :3].T[..., None]
    along, width, depth = forces.axes[lowest].swapaxes(0, 1)
    on_ground = (axial * along - shear * depth - minor_shear * width).sum(axis=0)
    assert on_ground[0] == pytest.approx(braced.wind.x.storey_shears[1], rel=1e-3)


def test_the_envelopes_hold_the_demands_of_the_checks(braced):
    forces, compared = braced.model.forces().bars, 0
    steel = {member.id for member in braced.members if member.material == "steel"}
    for check in braced.checks:
        if check.kind in ("compression", "tension", "shear") and check.demand and check.subject in steel:
            bars = bars_of(braced, check.subject)
            peak = {
                "compression": -forces.least[bars, :, AXIAL].min(),
                "tension": forces.greatest[bars, :, AXIAL].max(),
                "shear": max(forces.greatest[bars, :, SHEAR].max(), -forces.least[bars, :, SHEAR].min()),
            }[check.kind]
            assert peak == pytest.approx(check.demand, rel=1e-3), check
            compared += 1
    assert compared > 30


def test_the_plates_across_the_middle_of_a_slab_carry_its_static_moment(flat_slab):
    model, forces = flat_slab.model, flat_slab.model.forces()
    corners = model.points[model.plates.nodes]
    low, high = corners[..., :2].min(axis=(0, 1)), corners[..., :2].max(axis=(0, 1))
    (width, _), middle = high - low, (low + high) / 2
    sides = np.diff(corners, axis=1)
    near = abs(corners[..., 0].mean(axis=1) - middle[0]) < 0.1 * width
    areas = abs(np.cross(sides[:, 0], sides[:, 1])[near, 2])
    sagging = np.average(forces.plates.dead[near, 0], weights=areas) * width
    # The heads of the two columns on one side hold the rest of w L² / 8.
    heads = np.linalg.norm(forces.bars.cases["D"][:, -1, MOMENT:], axis=1).sum() / 2 / np.sqrt(2)
    assert sagging + heads == pytest.approx(DEAD * width * 6.0**2 / 8, rel=0.05)
    assert forces.plates.greatest[near, 0] == pytest.approx(1.4 * forces.plates.dead[near, 0], rel=0.05)


def test_a_building_can_still_be_sent_to_another_process(flat_slab):
    sent = pickle.loads(pickle.dumps(flat_slab))
    assert np.array_equal(sent.model.forces().bars.greatest, flat_slab.model.forces().bars.greatest)
    assert np.array_equal(sent.model.forces().bars.cases["D"], flat_slab.model.forces().bars.cases["D"])
    assert sent.model.displacements.keys() == flat_slab.cases.keys()
    assert sent.model.displacements["D"][:, 2].min() < 0


@pytest.mark.parametrize(
    "fields_of",
    [
        lambda record: {field.name: getattr(record, field.name) for field in dataclasses.fields(record)},
        dataclasses.asdict,
        lambda record: dataclasses.asdict(dataclasses.replace(record)),
        lambda record: dataclasses.asdict(copy.copy(record)),
        lambda record: dataclasses.asdict(copy.deepcopy(record)),
        lambda record: dataclasses.asdict(pickle.loads(pickle.dumps(record))),
    ],
    ids=["read", "asdict", "replace", "copy", "deepcopy", "pickle"],
)
def test_what_is_worked_out_on_demand_is_plain_dicts_and_arrays(fields_of):
    building = buildings.analyzed(grid_building(x_bays=(6.0,), y_bays=(6.0,), storeys=1), **TABLES)
    model, bars = fields_of(building.model), fields_of(building.model.forces().bars)
    for mapping in (model["displacements"], model["decks"], bars["cases"], bars["displacements"]):
        assert type(mapping) is dict
    assert model["displacements"].keys() == building.cases.keys()
    assert abs(model["mode_shapes"][..., :3]).max(axis=(1, 2)).tolist() == [1.0] * len(building.modes)
    assert building.model.displacements is building.model.displacements


def test_the_parts_of_the_seismic_weight_add_up():
    loads = {"floor_dead": "1 kPa", "roof_dead": "1 kPa", "partitions": "1 kPa", "cladding": "0.5 kPa"}
    building = buildings.analyzed(grid_building(x_bays=(6.0,), y_bays=(5.0,), storeys=2, infill=0), loads=loads)
    parts = building.levels[1].seismic_weight_parts
    assert parts["superimposed_dead"] == parts["partitions"] == pytest.approx(30e3, rel=1e-3)
    assert parts["cladding"] == pytest.approx(0.5e3 * 22 * HEIGHT, rel=1e-2)
    for level in building.levels:
        assert sum(level.seismic_weight_parts.values()) == pytest.approx(level.seismic_weight)


def test_what_is_left_out_is_named_with_its_shape():
    builder = grid_building(x_bays=(6.0,), y_bays=(5.0,), storeys=1, infill=0)
    for _ in range(2):
        builder.beam((3, 0, 4), (3, 5, 4), "W12X26", name="Twice")
    builder.beam((2, 0, 4), (2, 5, 4), "W12X26", name="Ignored")
    builder.wall((1, 1), (5, 1), 4, 5, 0.2, name="Parapet")
    building = buildings.analyzed(builder, members=[{"select": 'Name="Ignored"', "ignore": True}])
    left_out = {each.name: each for each in building.left_out}
    assert {name: each.reason for name, each in left_out.items()} == {
        "Twice": "Drawn twice, and merged",
        "Ignored": "Left out by a [[members]] rule",
        "Parapet": "Taken as non-bearing: it adds weight and no stiffness",
    }
    assert np.array(left_out["Twice"].lines)[0, :, 0] == pytest.approx([3, 3])
    assert {z for _, _, z in left_out["Parapet"].lines[0]} == {4, 5}
