"""Checking identical members once, and a few members at a time, changes no result."""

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


def test_forces_that_differ_by_a_few_newtons_at_one_station_are_told_apart():
    values = np.full((4, 3, 5, 6), 2e6)
    values[:, 0] = 0.1
    values[1, 0] = -0.1
    values[2, 2, 3, M_MINOR] += 2
    values[3, 1, 0, N] *= -1
    rounded = identical_members._rounded_forces(SimpleNamespace(values=values))
    first, with_other_noise, *others = map(identical_members._fingerprint, rounded)
    assert first == with_other_noise
    assert len({first, *others}) == 3
