"""Makes sure that the framing stands: by stated assumption where defaults are to blame, else by saying what moves.

An IFC model seldom says which connections carry moment, and steel and timber are pinned by default. So a sound
building often arrives as a mechanism. Each round assembles the stiffness, looks for motions that nothing resists, and
makes one repair from `repairs`. Every repair is reported, and the members that it fixes carry a doubt into the checks.
"""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, replace

from bimlateral import solver
from bimlateral.criteria import Criteria
from bimlateral.model.framing import Framing
from bimlateral.stability import decks, findings
from bimlateral.stability import tolerances as tol
from bimlateral.stability.loose_parts import with_loose_parts_held
from bimlateral.stability.near_mechanisms import near_mechanism
from bimlateral.stability.repairs import Repair, repair
from bimlateral.stability.torsion import with_torsion_at_pins_doubted
from bimlateral.stiffness.system import System, system_of

logger = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False)
class Stabilized:
    """The structure that is analysed."""

    framing: Framing
    """After the repairs. It holds the findings and assumptions of this stage."""
    system: System
    stiffness: solver.Stiffness | None
    """First-order and nominal. None if the structure is a mechanism or there is none; a finding then says which."""


@dataclass(frozen=True, eq=False)
class _StabilityTest:
    """The outcome of one attempt to factorise the stiffness."""

    stiffness: solver.Stiffness | None
    """None if the structure is a mechanism."""
    motions: Sequence[solver.Motion]
    """Those that nothing resists, or almost nothing if there is a stiffness. Empty if the structure is stable."""


def stabilize(framing: Framing, criteria: Criteria) -> Stabilized:
    """The framing after the repairs that it needs in order to stand, with its solver model and its stiffness."""
    actions, store = decks.drawn_actions(framing), solver.SuperelementStore()
    rigid = _with_repairs(decks.with_actions(framing, dict.fromkeys(actions, "rigid")), criteria, store)
    if rigid.stiffness is None:
        return rigid
    bending = [n for n in decks.bending_floors(rigid.system, rigid.stiffness, criteria) if n not in actions]
    membranes, too_many = bending[: tol.MOST_MEMBRANES], bending[tol.MOST_MEMBRANES :]
    actions |= dict.fromkeys(membranes, "semi-rigid")
    if not actions:
        return rigid

    # A factored stiffness is large, so this one goes before the next is made.
    rigid = replace(rigid, stiffness=None)
    framing = decks.with_membranes_noted(decks.with_actions(rigid.framing, actions), membranes)
    framing = decks.with_rigid_decks_doubted(framing, too_many, "it bends in plan, and too many floors do")
    system = system_of(framing, criteria)
    test = _test_stability(system, store)
    if test.stiffness and not test.motions:
        return Stabilized(framing, system, test.stiffness)
    logger.info("%s: it does not stand with its decks as drawn, so they stay rigid", framing.name)
    framing = decks.with_rigid_decks_doubted(rigid.framing, [*actions, *too_many], "nothing else holds the columns")
    return Stabilized(
        framing, replace(rigid.system, framing=framing), solver.factorize(rigid.system.structure, store=store)
    )


def _with_repairs(framing: Framing, criteria: Criteria, store: solver.SuperelementStore) -> Stabilized:
    """The framing after round upon round of repairs, until it stands or none is left."""
    repairs: list[Repair] = []
    for round_number in range(1, tol.MOST_ROUNDS + 1):
        system = system_of(framing, criteria)
        if not system.masters:
            logger.info("%s: nothing holds a floor, so there is no structure", framing.name)
            return Stabilized(findings.with_no_structure_noted(framing), system, None)
        test = _test_stability(system, store)
        if not test.motions or round_number == tol.MOST_ROUNDS:
            break
        logger.info("%s: round %d finds %d unresisted motion(s)", framing.name, round_number, len(test.motions))
        repaired = repair(system, test.motions)
        if repaired is None:
            break
        framing = repaired.framing
        repairs.append(repaired)

    if test.stiffness is None:
        logger.info("%s: no repair is left, and the structure is a mechanism", framing.name)
        return Stabilized(findings.with_mechanism_noted(system, test.motions), system, None)
    if test.motions:
        logger.info("%s: no repair is left, and the structure is nearly a mechanism", framing.name)
        framing = findings.with_near_mechanism_noted(system, test.motions)
    stiffness = test.stiffness
    if not test.motions and (held := with_loose_parts_held(system, stiffness, criteria)):
        framing, system, stiffness = held.repair.framing, held.system, held.stiffness
        repairs.append(held.repair)
    continuous = {n for each in repairs for n in each.made_continuous}
    framing = findings.with_fixity_noted(framing, findings.CONTINUITY, continuous)
    framing = findings.with_fixity_noted(framing, findings.FIXED_FEET, {n for each in repairs for n in each.feet_fixed})
    framing = with_torsion_at_pins_doubted(replace(system, framing=framing), stiffness)
    return Stabilized(framing, replace(system, framing=framing), stiffness)


def _test_stability(system: System, store: solver.SuperelementStore) -> _StabilityTest:
    """The factorised stiffness if there is one, and the motions that need a repair."""
    try:
        stiffness = solver.factorize(system.structure, store=store)
    except solver.MechanismError as error:
        return _StabilityTest(None, error.motions)
    motion = near_mechanism(system, stiffness)
    return _StabilityTest(stiffness, () if motion is None else (motion,))
