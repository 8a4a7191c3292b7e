"""The sway that a bare steel or timber deck adds by bending in plan.

Such a deck is solved as rigid and as flexible, and neither form gives it any bending. Its fasteners are
designed later. So the stiffness that it needs is a requirement, and drift is in doubt only if an ordinary deck would
not have it.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from bimlateral.calculation import Working
from bimlateral.checks import tolerances as tol
from bimlateral.checks.analysis import Analysis, Checked
from bimlateral.checks.doubts import reconsidered
from bimlateral.checks.status import Alternative
from bimlateral.model.cases import CaseId
from bimlateral.precision import ROUNDING
from bimlateral.records import Check, Requirement
from bimlateral.response import Response
from bimlateral.solver import Solution
from bimlateral.solver.components import FREEDOMS, RZ, UX, UY
from bimlateral.stiffness.diaphragm_constraints import PLAN_FREEDOMS, DeckMembranes
from bimlateral.stiffness.plan_bending import bending_in_plan

_DECK_BENDS = "an ordinary deck would bend too far in plan; add lines of bracing, or set areas.diaphragm_stiffness"


def with_deck_bending(check: Check, drift: float, deck_sway: float | None) -> Checked:
    """A check of drift once its level's light deck bends, with the stiffness that the deck then needs.

    `drift` and `deck_sway` are both under the unscaled load case.
    """
    if not deck_sway or check.status != "pass" or check.ratio is None:
        return Checked((check,))
    added = check.ratio * deck_sway / max(drift, ROUNDING)
    check = reconsidered(check, Alternative(_DECK_BENDS, worst=check.ratio + added))
    if check.status != "pass" or check.ratio is None:
        return Checked((check,))
    work = Working()
    ordinary = work("G_0", tol.ORDINARY_DECK_STIFFNESS, "stiffness", note="G′ of an ordinary deck")
    work("r_d", added, note="its bending in plan, over the limit on drift")
    work("r", check.ratio, note="the drift without it, over the limit")
    needed = work("G", ordinary * added / max(1 - check.ratio, ROUNDING), "stiffness", "{G_0} × {r_d} / (1 − {r})")
    requirement = Requirement(
        check.subject,
        "diaphragm_stiffness",
        needed,
        "stiffness",
        location=f"for {check.kind.replace('_', ' ')} along {check.direction}, {check.location}",
        combination=check.combination,
        calculations=(work.result("Least shear stiffness G′ of a deck", "The deck as a membrane"),),
    )
    return Checked((check,), (requirement,))


def sway_of_light_decks(analysis: Analysis, response: Response, case: CaseId) -> dict[int, float]:
    """By level, the most that an ordinary light deck adds to the sway of a node, along a lateral load case."""
    framing, effects = analysis.framing, response.nominal
    row = effects.index[case]
    loading = effects.cases[row].loading
    assert loading
    membranes = DeckMembranes(framing, analysis.criteria, light_deck=tol.ORDINARY_DECK_STIFFNESS)
    sways: dict[int, float] = {}
    for number, diaphragm in enumerate(framing.diaphragms):
        nodes = np.flatnonzero(framing.mesh.diaphragm == number)
        if diaphragm.action not in ("either", "flexible") or diaphragm.assumed or not len(nodes):
            continue
        membrane = membranes.of(number)
        # Two chords at its edges bend as a sheet of 6 EA over its depth does.
        depth = float(np.ptp(membrane.points[:, case.axis]))
        membrane = replace(membrane, axial_stiffness=max(membrane.axial_stiffness, 6 * tol.ORDINARY_CHORD / depth))
        own = loading.diaphragms.diaphragm == number
        loads = np.einsum("pi,pim->m", loading.diaphragms.force[own], membrane.motion(loading.diaphragms.point[own]))
        freedoms = np.add.outer(FREEDOMS * nodes, [UX, UY, RZ]).ravel()
        held = effects.of(partial(Solution.tie_forces, freedoms=freedoms))[row]
        on_nodes = held.reshape(1, -1, PLAN_FREEDOMS)
        (moved,) = bending_in_plan(membrane, loads[None], framing.mesh.points[nodes, :2], on_nodes)
        # The nodes that resist the load sway as was found, and the others that much further.
        resisting = abs(on_nodes[0, :, case.axis])
        along = moved[:, case.axis]
        at_supports = np.average(along, weights=resisting) if resisting.any() else 0.0
        sways[diaphragm.level] = max(sways.get(diaphragm.level, 0.0), float(abs(along - at_supports).max()))
    return sways
