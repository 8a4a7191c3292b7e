"""Roofs that overhang, whose load there may be missing. The values are from statics."""

import pytest
from buildings import BARE, analyzed, checks, stages
from pytest import approx
from shapely import box

from ifc_samples.kit import Builder, Rectangle

LOADS = BARE | {"roof_dead": "1 kPa", "roof_live": "0.95 kPa", "reduce_live": False}


def shed(overhang):
    """Two girders, 4 m apart, span 8 m between columns and run on. A deck spans between them."""
    building = Builder("Shed")
    building.storey("Ground", 0)
    corners = [(0, 0), (8, 0), (8, 4), (0, 4), (0, 0)]
    for n in range(4):
        building.column(corners[n], 0, 4, "W10X49")
        building.brace((*corners[n], 0), (*corners[n + 1], 4), "HSS6X6X3/8")
    girders = [building.beam((0, y, 4), (8 + overhang, y, 4), "W14X30") for y in (0, 4)]
    building.slab(box(0, 0, 8 + overhang, 4), 4.22, 0.04, material="Metal Deck")
    return building, girders[0]


def test_a_back_span_sags_most_with_its_overhang_bare():
    building, girder = shed(3)
    results = analyzed(building, loads=LOADS, analysis={"second_order": False})
    sagging = max(check.demand for check in checks(results, "flexure", subject=girder, location="sagging"))
    dead, full = 1.2 * 2e3, 1.2 * 2e3 + 1.6 * 1.9e3
    reaction = full * 8 / 2 - dead * 3**2 / 2 / 8
    # With the overhang loaded too it would be a sixth less.
    assert sagging == approx(reaction**2 / (2 * full), rel=0.03)


@pytest.mark.parametrize(("overhang", "partial"), [(0.6, []), (3, ["Lrp1", "Sp1"])])
def test_only_a_notable_overhang_has_partial_cases(overhang, partial):
    analysis = stages(shed(overhang)[0], loads=LOADS, snow={"ground": "2 kPa"})
    mesh = analysis.framing.mesh
    totals = {case.id.name: -case.loading.at_nodes(mesh)[:, 2].sum() for case in analysis.gravity.cases}
    assert [name for name in totals if "p" in name] == partial
    if partial:
        assert (totals["Lrp1"] / totals["Lr"], totals["Sp1"] / totals["S"]) == approx((8 / 11, 9.5 / 11), rel=1e-3)


def test_the_two_wings_of_a_canopy_are_loaded_in_turn():
    building = Builder("Canopy")
    building.storey("Ground", 0)
    for y in (0, 6):
        column = building.column((0, y), 0, 3, Rectangle(0.5, 0.5))
    building.beam((0, 0, 3), (0, 6, 3), Rectangle(0.4, 0.7))
    building.slab(box(-3, 0, 3, 6), 3, 0.25)
    analysis = stages(building, loads=LOADS, analysis={"base": "fixed"})
    framing = analysis.framing
    (support,) = (each for each in framing.supports if framing.members[each.member].id == column)
    effects = analysis.response.nominal
    reactions = effects.of(lambda solution: solution.reactions)[:, support.nodes[0]]
    moments = {case.name: reactions[row, 4] for row, case in enumerate(effects.cases)}
    one_wing = 950 * 3**2 / 2 * 3
    assert moments["Lr"] == approx(0, abs=10)
    assert sorted([moments["Lrp2"], moments["Lrp3"]]) == approx([-one_wing, one_wing], rel=0.03)


def test_a_roof_that_is_all_overhang_is_loaded_on_each_side_in_turn():
    building = Builder("Umbrella")
    building.storey("Ground", 0)
    building.column((0, 0), 0, 3, Rectangle(0.9, 0.9))
    building.slab(box(-6, -6, 6, 6), 3, 0.4)
    results = analyzed(building, loads=LOADS, analysis={"base": "fixed", "second_order": False})
    (support,) = results.supports
    moments = [max(map(abs, forces[3:5])) for case, forces in support.reactions.items() if case.startswith("Lrp")]
    # With every overhang bare there is no load, and so no case.
    assert moments == approx([950 * 12 * 6**2 / 2] * 4, rel=0.03)
