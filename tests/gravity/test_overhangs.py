"""An overhang keeps its moment. Every expected value is from statics."""

from itertools import pairwise

import numpy as np
import pytest
from buildings import BARE, analyzed, checks, stages
from pytest import approx
from shapely import box

from bimlateral.gravity.compact import compacted
from bimlateral.gravity.overhangs.roots import Roots
from bimlateral.model.loading import Loading, NodeCouples, NodeLoads, SpanLoads, SpanTorques
from ifc_samples.kit import Builder, Rectangle

Q, H, BAY = 5e3, 3.5, 6.0
"""The pressure under `BARE`, the storey and the bay."""
FIRST_ORDER = {"analysis": {"second_order": False, "base": "fixed"}}
CONCRETE = FIRST_ORDER | {"materials": {"concrete_strength": "30 MPa"}, "concrete": {"bar_yield": "400 MPa"}}
BEAM_STEEL = {"select": "IfcBeam", "top_bars": "4 #8", "bottom_bars": "4 #8", "stirrups": "2 #3 @ 8 in"}


def outline(*bounds):
    return list(box(*bounds).exterior.coords)[:-1]


def storey():
    b = Builder()
    b.storey("Ground", 0)
    b.storey("Roof", H)
    return b


def frame(depths=(0, BAY), *, beam=None, column=None):
    """One bay wide, with a beam along x at each depth and along y at both sides. Also the first beam's id."""
    b, beam, column = storey(), beam or Rectangle(0.35, 0.6), column or Rectangle(0.45, 0.45)
    ids = [b.beam((0, y, H), (BAY, y, H), beam) for y in depths]
    for x in (0, BAY):
        for y in depths:
            b.column((x, y), 0, H, column)
        for start, end in pairwise(depths):
            b.beam((x, start, H), (x, end, H), beam)
    return b, ids[0]


def balcony(reach, *, void=False, **sections):
    b, edge = frame((0, BAY, 2 * BAY), **sections)
    b.slab(outline(0, -reach, BAY, 0), H, 0.25)
    b.slab(outline(0, BAY if void else 0, BAY, 2 * BAY), H, 0.2, name="Back")
    if void:
        b.slab(outline(-0.2, 0, 0.2, BAY), H, 0.2)
    return b, edge


def on_wall(reach, *, width=10.0):
    b = storey()
    b.wall((0, 0), (10, 0), 0, H, 0.25)
    b.slab(outline(5 - width / 2, -0.1, 5 + width / 2, reach), H, 0.25)
    return b


def resultant(building):
    """The upward reaction to the dead load, and the point in plan at which it acts."""
    force, moment = np.zeros(3), np.zeros(3)
    for support in building.supports:
        reaction = np.array(support.reactions["D"])
        force += reaction[:3]
        moment += reaction[3:] + np.cross(support.position, reaction[:3])
    return force[2], (-moment[1] / force[2], moment[0] / force[2])


def load_on_line(analysis, y):
    """The dead load along the beams that run along x at y."""
    mesh, spans = analysis.framing.mesh, analysis.gravity.cases[0].loading.spans
    ends = analysis.framing.axes.to_world(mesh.points)[mesh.segments.nodes[spans.segment], 1]
    return -spans.at_ends(mesh, 2)[(abs(ends - y) < 0.01).all(axis=1)].sum()


def kinds(building):
    return {finding.kind for finding in building.findings}


def test_a_back_span_lifts_its_far_support():
    analysis = stages(balcony(2.4)[0], **FIRST_ORDER)
    couple, triangle = Q * BAY * 2.4**2 / 2 / BAY, Q * BAY**2 / 4
    assert load_on_line(analysis, 0) == approx(Q * BAY * 2.4 + triangle + couple, rel=1e-3)
    assert load_on_line(analysis, BAY) == approx(2 * triangle - couple, rel=1e-3)
    assert not len(analysis.gravity.cases[0].loading.torques.segment)


def test_a_back_span_of_its_own_is_checked_for_the_root_moment():
    (check,) = checks(analyzed(balcony(2.4)[0], **CONCRETE), "flexure", location="hogging behind an overhang")
    assert check.demand == approx(1.4 * Q * (2.4 - 0.35 / 2) ** 2 / 2, rel=1e-3)


def test_with_a_void_behind_it_the_edge_beam_must_carry_the_whole_torque():
    b, edge = balcony(3.0, void=True)
    (check,) = checks(analyzed(b, reinforcement=[BEAM_STEEL], **CONCRETE), "torsion", subject=edge)
    to_critical_section = BAY / 2 - 0.45 / 2 - 0.54
    assert check.demand == approx(1.4 * Q * 3.0**2 / 2 * to_critical_section, rel=0.05)
    assert check.status == "fail"


def test_enough_steel_carries_that_torque():
    b, edge = balcony(2.0, void=True)
    rule = BEAM_STEEL | {"stirrups": "2 #4 @ 5 in"}
    (check,) = checks(analyzed(b, reinforcement=[rule], **CONCRETE), "torsion", subject=edge)
    assert check.status == "pass"


@pytest.mark.parametrize(("reach", "void", "twisted"), [(1.5, True, True), (1.5, False, False), (0.5, True, False)])
def test_an_open_steel_beam_does_not_pass_under_a_real_torque(reach, void, twisted):
    b, edge = balcony(reach, void=void, beam="W18X35", column="W12X72")
    building = analyzed(b, members=[{"select": "IfcBeam", "ends": "fixed"}], **FIRST_ORDER)
    assert bool(checks(building, "torsion", subject=edge, status="not_checked")) == twisted


def test_a_torque_that_equilibrium_does_not_need_falls_to_cracking_and_bends_the_floor_beam():
    b, edge = frame((0, 9))
    floor_beam = b.beam((BAY / 2, 0, H), (BAY / 2, 9, H), Rectangle(0.3, 0.5))
    b.slab(outline(0, 0, BAY, 9), H, 0.15)
    loads = BARE | {"roof_dead": "9 kPa"}
    building = analyzed(b, loads=loads, reinforcement=[BEAM_STEEL], **CONCRETE)
    cracking = 0.75 * 0.332 * 30**0.5 * 1e6 * (0.35 * 0.6) ** 2 / 1.9
    (torsion,) = checks(building, "torsion", subject=edge)
    assert torsion.demand == approx(cracking, rel=0.01)
    (sagging,) = checks(building, "flexure", subject=floor_beam, location="sagging")
    assert sagging.demand == approx(1.4 * 9e3 * 3 * 9**2 / 8 - 2 * cracking, rel=0.02)


def test_a_free_wall_takes_the_root_moment_where_the_slab_meets_it():
    whole, narrow = (analyzed(on_wall(3.0, width=width), **CONCRETE) for width in (10.0, 3.0))
    assert resultant(whole)[1] == approx((5, 1.45), abs=0.01)
    ratios = [checks(each, "interaction", location="out of plane")[0].ratio for each in (whole, narrow)]
    assert ratios[1] > 0.6 * ratios[0]


@pytest.mark.parametrize("seed", range(4))
def test_the_supports_balance_a_slab_where_it_is_drawn(seed):
    left, front, right, back = np.random.default_rng(seed).uniform(0.7, 2.5, 4)
    b, _ = frame((0,) if seed % 2 else (0, BAY))
    slab = box(-left, -front, BAY + right, back + (0 if seed % 2 else BAY))
    b.slab(outline(*slab.bounds), H, 0.25)
    building = analyzed(b, **CONCRETE)
    force, center = resultant(building)
    assert force == approx(Q * slab.area, rel=1e-3)
    assert center == approx(slab.centroid.coords[0], abs=0.03)
    assert "lost_moment" not in kinds(building)


def test_a_parapet_at_the_tip_keeps_its_moment():
    def moment(b):
        force, (_, y) = resultant(analyzed(b, loads=BARE | {"self_weight": True}, **CONCRETE))
        return force, force * y

    b = on_wall(2.0)
    before = moment(b)
    b.wall((0, 1.9), (10, 1.9), H, H + 1, 0.12, name="Parapet", load_bearing=False)
    weight, added = np.subtract(moment(b), before)
    assert weight > 2e4
    assert added == approx(weight * 1.9, rel=0.01)


def test_beams_at_the_sides_take_the_moment_of_a_slab_between_them():
    b, edge = frame((0,))
    for x in (0, BAY):
        b.beam((x, 0, H), (x, 3.5, H), Rectangle(0.35, 0.6))
    b.slab(outline(0, 0, BAY, 3.5), H, 0.2)
    building = analyzed(b, **CONCRETE)
    hogging = [check.demand for check in checks(building, "flexure", location="hogging") if check.subject != edge]
    # At the face of the column, under the share of the slab that the beam carries itself.
    at_center = 1.4 * Q * BAY * 3.5**2 / 2 / 2
    assert hogging == approx([at_center - 1.4 * Q * 6 * 0.225] * 2, rel=0.03)
    assert not checks(building, "torsion", subject=edge)


def test_a_panel_that_spans_across_its_corner_still_balances():
    b = storey()
    b.wall((0, 0), (8, 0), 0, H, 0.25)
    b.wall((0, 0), (0, 8), 0, H, 0.25)
    b.slab([(0, 0), (8, 0), (0, 8)], H, 0.25)
    building = analyzed(b, **CONCRETE)
    assert resultant(building)[1] == approx((8 / 3, 8 / 3), abs=0.05)
    assert "lost_moment" not in kinds(building)


def test_a_flat_slab_behind_an_edge_beam_takes_the_root_moment():
    b, _ = frame((0,))
    for x in (0, BAY):
        b.column((x, BAY), 0, H, Rectangle(0.45, 0.45))
    b.slab(outline(0, -2, BAY, BAY), H, 0.25)
    assert resultant(analyzed(b, **CONCRETE))[1] == approx((3, 2), abs=0.05)


def test_a_lost_moment_prevents_a_pass(monkeypatch):
    monkeypatch.setattr(Roots, "loading", lambda *_: Loading())
    building = analyzed(on_wall(1.5), **CONCRETE)
    assert [finding.severity for finding in building.findings if finding.kind == "lost_moment"] == ["error"]


def test_no_demand_jumps_as_an_overhang_grows():
    jitter = np.random.default_rng(1).uniform(0.002, 0.01)
    reaches = np.array([0.3 - jitter, 0.3 + jitter, 0.45, 0.6 - jitter, 0.6 + jitter, 1.0])
    on_edge_beam = [load_on_line(stages(balcony(reach)[0], **FIRST_ORDER), 0) for reach in reaches]
    assert on_edge_beam == approx(Q * BAY * (reaches + reaches**2 / 2 / BAY + BAY / 4), rel=0.01)

    analyses = [stages(on_wall(reach), **FIRST_ORDER) for reach in reaches]
    on_the_wall = np.array([abs(a.gravity.cases[0].loading.total_couple(a.framing.mesh)).max() for a in analyses])
    exact = Q * 10 * reaches**2 / 2
    assert (np.diff(on_the_wall) >= 0).all()
    assert on_the_wall[3:] == approx(exact[3:], rel=0.04)
    assert on_the_wall[1] < 0.1 * exact[1]


def test_the_torque_on_a_lone_beam_does_not_jump_as_an_overhang_grows():
    jitter = np.random.default_rng(3).uniform(0.002, 0.01)
    reaches = np.array([0.6 + jitter, 0.75, 0.9 - jitter, 0.9 + jitter])
    torques = []
    for reach in reaches:
        analysis = stages(balcony(reach, void=True)[0], **FIRST_ORDER)
        torques.append(abs(analysis.gravity.cases[0].loading.torques.intensity).max())
    share = np.array(torques) / (Q * reaches**2 / 2)
    assert share == approx([0, 0.5, 1, 1], abs=0.05)


def test_compacting_keeps_every_component():
    mesh = stages(frame()[0]).framing.mesh
    random = np.random.default_rng(2)
    segment, extent = random.integers(0, 3, 30), np.sort(random.uniform(size=(30, 2)))
    intensity = random.normal(size=(30, 2, 3)) * random.integers(0, 2, (30, 1, 1)) + [0, 0, 1] * random.normal(
        size=(30, 1, 1)
    )
    loading = Loading(
        NodeLoads(segment, random.normal(size=(30, 3))),
        SpanLoads(segment, extent, intensity),
        couples=NodeCouples(segment, random.normal(size=(30, 3))),
        torques=SpanTorques(segment, extent, random.normal(size=30)),
    )
    assert compacted(loading).at_nodes(mesh) == approx(loading.at_nodes(mesh), abs=0.01)
    assert compacted(loading).total_couple(mesh) == approx(loading.total_couple(mesh), abs=0.01)


def test_rounding_does_not_choose_between_two_slanting_lines_that_could_both_hold_a_load():
    def dead_loads(shift):
        b = storey()
        for y in (3, 9, 14):
            b.beam((3, y, H), (19, y, H), Rectangle(0.3, 0.6))
            for x in (3, 8, 14, 19):
                b.column((x, y), 0, H, Rectangle(0.45, 0.45))
        for start, end in [((22, 0), (22, 6)), ((22, 6), (21, 12)), ((0, 9), (0, 15)), ((0, 0), (6, 0))]:
            b.wall(start, end, 0, H, 0.25)
        b.slab(outline(-shift, -shift, 22 + shift, 17), H, 0.25)
        analysis = stages(b, **FIRST_ORDER)
        return analysis.gravity.cases[0].loading.at_nodes(analysis.framing.mesh)

    assert dead_loads(1e-7) == approx(dead_loads(0.0), abs=10.0)
