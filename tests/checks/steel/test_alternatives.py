"""The shortcut that leaves low ratios unrated under the lowest plausible grade, held against the ranges of grades."""

import numpy as np
import pytest
from checks.steel.steelwork import BARE, BAY, BEAM, HEIGHT, block, checked, term

from bimlateral.checks.steel import tolerances as tol
from bimlateral.checks.steel.alternatives import plausible_yields
from bimlateral.codes import aisc360
from bimlateral.sections import by_name


@pytest.mark.parametrize("name", ["W21X44", "WT9X20", "HSS12X6X1/2", "C15X50", "IPE300"])
def test_no_plausible_grade_takes_a_ratio_that_is_taken_as_safe_past_one(name):
    lowest, highest = plausible_yields(by_name(name).family)
    assumed = term(checked(block(1, beam=name), members=[BARE]).check(BEAM, "shear"), "F_y")
    assert lowest <= assumed <= highest

    # No strength falls by more than the yield stress does, so no ratio of a single force grows by more.
    growth = highest / lowest
    axial, bending = np.meshgrid(*[np.linspace(0, tol.SAFE_WITH_ANY_GRADE, 201)] * 2)
    as_assumed = aisc360.interaction_ratios(pr=axial, pc=1.0, mrx=bending, mcx=1.0)
    at_worst = aisc360.interaction_ratios(pr=growth * axial, pc=1.0, mrx=growth * bending, mcx=1.0)
    assert growth * tol.SAFE_WITH_ANY_GRADE < 1
    assert at_worst[as_assumed <= tol.SAFE_WITH_ANY_GRADE].max() < 1


@pytest.mark.parametrize("metal", ["Stainless Steel", "Metal - Cast iron", "Wrought iron"])
def test_other_metals_are_not_passed_as_steel(metal):
    builder = block(1)
    builder.beam((BAY / 2, 0, HEIGHT - 0.4), (BAY / 2, BAY, HEIGHT - 0.4), "W21X44", name="Odd", material=metal)

    def status(*rules):
        return next(each for each in checked(builder, members=rules).building.members if each.name == "Odd").status

    assert status() == "not_checked"
    assert status({"select": "IfcBeam, Name=Odd", "material": "A992"}) == "pass"


def test_another_metal_does_not_share_the_pass_of_a_like_steel_beam():
    builder = block(1)
    for x, material in ((0.5 * BAY, "Steel"), (2.5 * BAY, "Stainless Steel")):
        builder.beam((x, 0, HEIGHT - 0.4), (x, BAY, HEIGHT - 0.4), "W21X44", name=material, material=material)
    status = {each.name: each.status for each in checked(builder).building.members}
    assert (status["Steel"], status["Stainless Steel"]) == ("pass", "not_checked")
