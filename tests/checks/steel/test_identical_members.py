"""Checking identical members once, and a few members at a time, changes no result."""

from collections import defaultdict
from types import SimpleNamespace

import numpy as np
import pytest
from checks.steel.steelwork import WIND, block, checked
from pytest import approx

from bimlateral.checks.steel import identical_members
from bimlateral.solver.components import M_MINOR, N
from ifc_samples.kit import Style


def ratios(building):
    return {(c.subject, c.kind, c.location, c.level): c.ratio for c in building.checks}


@pytest.mark.parametrize("system", ["braced", "moment frame"])
def test_each_member_checked_by_itself_has_the_same_ratios(system, monkeypatch):
    model = block(4, system=system, overhang=1.0, style=Style(drafted=True)).ifc()
    loads = {"self_weight": True, "reduce_live": True, "pattern_live": True}
    together = checked(model, loads=loads, wind=WIND).building
    monkeypatch.setattr(identical_members, "_PORTION_ROWS", 30)
    monkeypatch.setattr(identical_members, "_fingerprint", lambda rows: object())
    apart = checked(model, loads=loads, wind=WIND).building
    assert len({id(c.calculations) for c in together.checks}) < 0.9 * len({id(c.calculations) for c in apart.checks})
    assert ratios(together) == approx(ratios(apart), abs=1e-4)


def test_beams_that_differ_only_in_axial_force_share_their_bending_and_keep_their_own_axial_force(monkeypatch):
    model = block(5).ifc()
    together = checked(model, wind=WIND).building
    monkeypatch.setattr(identical_members, "_fingerprint", lambda rows: object())
    apart = checked(model, wind=WIND).building

    def needs(building):
        return {(need.subject, need.kind): need.value for need in building.requirements}

    def decisions(building):
        return {(c.subject, c.kind, c.location, c.level): (c.status, c.reason) for c in building.checks}

    needed, drags_by_working = needs(together), defaultdict(set)
    for check in together.checks:
        if check.location == "sagging":
            drags_by_working[id(check.calculations)].add(needed.get((check.subject, "connection_tension")))
    assert max(len(drags - {None}) for drags in drags_by_working.values()) > 1
    assert decisions(together) == decisions(apart)
    assert ratios(together) == approx(ratios(apart), abs=1e-4)
    assert needed == approx(needs(apart), rel=1e-4)


def test_forces_that_differ_by_a_few_newtons_at_one_station_are_told_apart():
    values = np.full((4, 3, 5, 6), 2e6)
    values[:, 0] = 0.1
    values[1, 0] = -0.1
    values[2, 2, 3, M_MINOR] += 2
    values[3, 1, 0, N] *= -1
    rounded = identical_members._rounded_forces(SimpleNamespace(values=values))
    bending, axial = ([identical_members._fingerprint(row) for row in part] for part in rounded)
    assert bending[0] == bending[1] == bending[3] != bending[2]
    assert axial[0] == axial[1] == axial[2] != axial[3]
