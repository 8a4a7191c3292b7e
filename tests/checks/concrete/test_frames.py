"""Beams and columns against closed forms."""

import math

import numpy as np
import pytest
from checks.concrete.checking import W_U, Run, steel_for
from evidence import STATICS, verified
from pytest import approx

from bimlateral.checks.concrete.outermost import outermost
from bimlateral.codes import aci318
from bimlateral.units import INCH, PSI
from ifc_samples.kit import Builder, Rectangle
from ifc_samples.parts import Circle

D = 0.6 - 2.5 * INCH
PINNED = [{"select": "IfcBeam", "ends": "pinned"}]


def table(column=None, beam=None, height=4.0, name=""):
    """Two 8 m beams, 3 m apart, on four columns. Each carries 1.5 m of slab."""
    builder = Builder()
    builder.storey("Ground", 0)
    builder.storey("Roof", height)
    for y in (0, 3):
        for x in (0, 8):
            builder.column((x, y), 0, height, column or Rectangle(0.4, 0.4))
        builder.beam((0, y, height), (8, y, height), beam or Rectangle(0.3, 0.6), name=name)
    builder.slab([(0, 0), (8, 0), (8, 3), (0, 3)], height, 0.2, kind="roof")
    return builder


def heavy(**tables):
    return Run(table(), {"roof_dead": "15 kPa"}, members=PINNED, **tables)


@pytest.fixture(scope="module")
def simple():
    return heavy()


@pytest.mark.verification
def test_a_simple_span_needs_the_steel_for_its_static_moment(simple):
    beam, moment = simple.at("beam", 4, 0), 3 * W_U * 1.5 * 8**2 / 8
    check = simple.check("flexure", beam)
    verified(STATICS, "Concrete beam, Mu = wL²/8", moment / 1e3, check.demand / 1e3, "kN·m", rel=1e-3)
    assert (check.location, check.combination) == ("sagging", "1.4D")
    assert simple.needs("bottom_bars", beam) == [approx(steel_for(moment, 0.3, D), 1e-3)]
    assert check.status == "not_checked" and check.ratio < 1 and "reinforcement.bottom_bars" in check.reason


def test_shear_is_taken_at_d_from_the_face_of_the_column(simple):
    check = simple.check("shear", simple.at("beam", 4, 0))
    assert (check.demand, check.status) == (approx(3 * W_U * 1.5 * (4 - 0.2 - D), 1e-3), "pass")


@pytest.mark.parametrize(("bars", "status"), [(3, "pass"), (2, "fail")])
def test_given_bars_settle_a_beam(bars, status):
    run = heavy(reinforcement=[{"select": "IfcBeam", "bottom_bars": f"{bars} x 25 mm"}])
    force = bars * math.pi * 0.025**2 / 4 * 400e6
    check = run.check("flexure", run.at("beam", 4, 0))
    assert (check.capacity, check.status) == (approx(0.9 * force * (D - force / (1.7 * 30e6 * 0.3))), status)
    assert not run.needs("bottom_bars")


def test_a_beam_that_cannot_hold_its_steel_fails_unless_its_concrete_is_unknown():
    small = table(beam=Rectangle(0.2, 0.4))
    known = Run(small, {"roof_dead": "15 kPa"}, members=PINNED)
    assert {c.status for c in known.checks("flexure", known.at("beam", 4, 0))} == {"fail"}
    unknown = Run(table(beam=Rectangle(0.25, 0.4)), {"roof_dead": "15 kPa"}, members=PINNED, materials={}, concrete={})
    check = unknown.check("flexure", unknown.at("beam", 4, 0))
    assert check.ratio > 1 and check.status == "not_checked" and "materials.concrete_strength" in check.reason


def test_a_beam_on_its_side_is_checked_over_its_upright_depth():
    run = Run(table(beam=Rectangle(0.6, 0.45)), members=PINNED)
    working = run.check("flexure", run.at("beam", 4, 0)).calculations[-1]
    assert (working["b"], working["d"]) == approx((0.6, 0.45 - 2.5 * INCH))


def test_a_monolithic_beam_shares_its_static_moment_between_faces_and_midspan():
    run = Run(table())
    moments = [c.demand for c in run.checks("flexure", run.at("beam", 4, 0))]
    assert len(moments) == 2 and sum(moments) == approx(W_U * 1.5 * 7.6**2 / 8, 1e-3)


def test_a_shallow_beam_has_its_deflection_computed(simple):
    assert simple.check("least_thickness", simple.at("beam", 4, 0)).demand == approx(8 / 16 * (0.4 + 400 / 689.5), 1e-3)
    run = Run(table(beam=Rectangle(0.4, 0.4)), members=PINNED)
    check = run.check("deflection", run.at("beam", 4, 0))
    modulus = run.members[0].grade.modulus
    long_term = 2 * 5 * 7.5e3 * 8**4 / (384 * modulus * check.calculations[0].value)
    assert (check.demand, check.capacity) == approx((long_term, 8 / 240), 0.01)


@pytest.mark.parametrize(("section", "area"), [(Rectangle(0.4, 0.4), 0.16), (Circle(0.5), math.pi / 16)])
def test_a_short_column_under_a_central_load(section, area):
    run = Run(table(section, height=2.5), members=PINNED, reinforcement=[{"select": "IfcColumn", "bars": "3000 mm2"}])
    strength = 0.65 * 0.8 * (0.85 * 30e6 * (area - 0.003) + 400e6 * 0.003)
    check = run.check("interaction", run.at("column", 0, 0))
    assert (check.ratio, check.status) == (approx(W_U * 6 / strength, 0.01), "pass")


def test_a_slender_column_takes_the_magnified_minimum_moment():
    run = Run(table(Rectangle(0.25, 0.25), height=6), {"roof_dead": "15 kPa"}, members=PINNED)
    load, modulus = 3 * W_U * 6, run.members[0].grade.modulus
    # Fixed at the foot and pinned at the head, and all of the load is sustained.
    euler = math.pi**2 * 0.2 * modulus * 0.25**4 / 12 / (0.9 * 5.4) ** 2
    moment = load * (0.6 * INCH + 0.03 * 0.25) / (1 - load / (0.75 * euler))
    assert run.check("interaction", run.at("column", 0, 0)).calculations[-1]["M_ux"] == approx(moment, 0.005)


def test_a_column_beyond_the_magnifier_does_not_pass():
    run = Run(table(Rectangle(0.2, 0.2), height=8), {"roof_dead": "15 kPa"}, members=PINNED)
    check = run.check("interaction", run.at("column", 0, 0))
    assert check.status == "not_checked" and "slender" in check.reason


def test_too_few_bars_fail_even_where_they_are_strong_enough():
    run = Run(table(), members=PINNED, reinforcement=[{"select": "IfcColumn", "bars": "4 #4"}])
    check = run.check("minimum_steel", run.at("column", 0, 0))
    assert (check.demand, check.capacity, check.status) == (approx(0.0016), approx(0.8 * INCH**2), "fail")


@pytest.mark.parametrize(("name", "words"), [("Prestressed beam", "prestressed"), ("Precast beam", "members.ends")])
def test_a_name_can_put_a_member_in_doubt(name, words):
    run = Run(table(name=name))
    own = [c for c in run.checked.checks if c.subject == run.at("beam", 4, 0)]
    assert own and all(c.status == "not_checked" and words in c.reason for c in own)


def test_the_loads_kept_for_a_column_include_the_one_that_governs():
    random = np.random.default_rng(5)
    for _ in range(30):
        b, h = random.uniform(0.3, 0.9, 2).round(1)
        scale = b * h * 4000 * PSI * np.array([0.3, 0.05 * h, 0.05 * b])
        loads = random.normal(size=(200, 3)) * scale * random.uniform(0.1, 1, 3) + [scale[0], 0, 0]
        loads[:, 1:] = abs(loads[:, 1:])
        section = aci318.RectangularSection(b=b, h=h)
        ratios = aci318.column_ratios(
            section=section, a_st=0.01 * b * h, p_u=loads[:, 0], m_ux=loads[:, 1], m_uy=loads[:, 2], f_c=30e6, f_y=4e8
        )
        assert ratios[outermost(loads, h, b)].max() > 0.995 * ratios.max()
