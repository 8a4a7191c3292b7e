"""Steel bars that repeat are read once. Those that differ only slightly are not confused with them."""

import logging

import pytest
from pytest import approx

from bimlateral import Criteria
from bimlateral.ifc import read


@pytest.fixture
def beam(draft):
    """Draws a steel W18X40 of 6 m along x, at a distance along y."""
    steel = draft.ifc.createIfcMaterial("Steel A992")

    def drawn(y, *, material=steel, profile="W18X40", web=(0, 1, 0), **attributes):
        solid = draft.extrusion(draft.w18x40(profile), 6)
        placement = draft.placement((0, y, 3), (1, 0, 0), web)
        return draft.element("IfcBeam", solid, material=material, placement=placement, **attributes)

    return drawn


def noted(model, kind):
    return {each for finding in model.findings if finding.kind == kind for each in finding.subjects}


def test_a_repeated_bar_has_its_own_place_and_element(draft, beam, caplog):
    first, second = beam(0, Name="B1"), beam(2, Name="B2")
    with caplog.at_level(logging.DEBUG, logger="bimlateral.ifc"):
        _, bar = read(draft.ifc).bars
    assert f"{second.GlobalId} 'B2': read as a bar like {first.GlobalId}" in caplog.text
    assert (bar.element.name, bar.role, bar.section.name) == ("B2", "beam", "W18X40")
    assert (*bar.start, *bar.end) == approx((0, 2, 3, 6, 2, 3))


def test_a_bar_on_its_side_is_no_repeat(draft, beam):
    beam(0), beam(2, web=(0, 0, 1))
    assert [abs(bar.depth_axis[2]) for bar in read(draft.ifc).bars] == approx([1, 0])


def test_a_repeat_keeps_its_hole(draft, beam):
    beam(0)
    draft.void(beam(2), draft.block((2.9, 1.5, 2.9), (3.1, 2.5, 3.1)))
    assert [len(bar.cuts) for bar in read(draft.ifc).bars] == [0, 1]


def test_a_repeat_with_a_wrong_name_is_noted_each_time(draft, beam):
    beam(0, profile=None, Name="W18X40")
    wrong = [beam(y, profile=None, Name="W24X68") for y in (2, 4)]
    assert noted(read(draft.ifc), "section_mismatch") == {each.GlobalId for each in wrong}


def test_a_repeat_keeps_its_material_and_its_rule(draft, beam):
    beam(0), beam(2, material="Steel A36"), beam(4, Name="Tie")
    criteria = Criteria.from_toml('[[members]]\nselect = "IfcBeam, Name=Tie"\nrole = "brace"')
    bars = read(draft.ifc, criteria).bars
    assert [(bar.element.material.name, bar.role) for bar in bars] == [
        ("Steel A992", "beam"),
        ("Steel A36", "beam"),
        ("Steel A992", "brace"),
    ]


def test_a_repeat_out_of_range_is_noted(draft, beam):
    beam(0)
    lost = beam(1e9)
    assert noted(read(draft.ifc), "unreadable_shape") == {lost.GlobalId}
