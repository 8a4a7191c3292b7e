"""Which decks may stay rigid.

A structure is first made to stand with every deck rigid. A concrete floor then keeps that shortcut only if it earns it,
and the others act as what they are.
"""

import logging
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import shapely

from bimlateral import solver
from bimlateral.arrays import Floats
from bimlateral.codes.asce7.rigid_diaphragms import GREATEST_RIGID_SPAN_TO_DEPTH
from bimlateral.criteria import Criteria
from bimlateral.geometry import norm
from bimlateral.model.framing import Diaphragm, DiaphragmAction, Doubt, Framing
from bimlateral.model.selecting import member_rule
from bimlateral.notes import Assumption, Finding
from bimlateral.precision import TINY
from bimlateral.solver.components import FREEDOMS, RZ, UX, UY
from bimlateral.stability import tolerances as tol
from bimlateral.stiffness.deck_parts import parts_of
from bimlateral.stiffness.diaphragm_constraints import PLAN_FREEDOMS, TURN, DeckMembranes
from bimlateral.stiffness.plan_bending import bending_in_plan
from bimlateral.stiffness.system import System

logger = logging.getLogger(__name__)

_DECK_NEEDED = Doubt("the structure stands only if a deck is a stiffer diaphragm than what is drawn", "areas.diaphragm")


def with_actions(framing: Framing, actions: Mapping[int, DiaphragmAction]) -> Framing:
    """The framing with other actions for some of its diaphragms."""
    diaphragms = (replace(each, action=actions.get(n, each.action)) for n, each in enumerate(framing.diaphragms))
    return replace(framing, diaphragms=tuple(diaphragms))


def drawn_actions(framing: Framing) -> dict[int, DiaphragmAction]:
    """The action of each deck that is known to be semi-rigid, or no diaphragm at all.

    A deck that glass or loose planks part cannot move as one, so it is a membrane whatever the rest is made of.
    """
    actions: dict[int, DiaphragmAction] = {}
    for n, diaphragm in enumerate(framing.diaphragms):
        if diaphragm.action in ("semi-rigid", "none"):
            actions[n] = diaphragm.action
        elif parts_of(framing, n).is_parted:
            actions[n] = "semi-rigid"
    return actions


def bending_floors(system: System, stiffness: solver.Stiffness, criteria: Criteria) -> list[int]:
    """The floors that were only assumed rigid, and bend too much in plan for that, the worst first.

    Each floor is pushed along x and along y in proportion to its area. Its membrane is then bent by that load and by
    the reactions of the rigid solution.
    """
    framing = system.framing
    assumed = [
        n
        for n, diaphragm in enumerate(framing.diaphragms)
        if diaphragm.action == "rigid" and not diaphragm.action_given and system.constraints[n].master_count
    ]
    if not assumed:
        return []
    solution = _under_trial_load(system, stiffness)
    freedoms = np.add.outer(FREEDOMS * np.arange(len(framing.mesh.points)), [UX, UY, RZ])
    tied = np.flatnonzero(framing.mesh.diaphragm >= 0)
    on_nodes = solution.tie_forces(freedoms[tied].ravel()).reshape(2, len(tied), PLAN_FREEDOMS)
    membranes = DeckMembranes(framing, criteria)
    excess = {}
    for n in assumed:
        diaphragm, own = framing.diaphragms[n], framing.mesh.diaphragm[tied] == n
        membrane = membranes.of(n)
        pressure = tol.TRIAL_SIDEWAYS_LOAD * np.kron(membrane.corner_areas, np.eye(2))
        moved = bending_in_plan(membrane, pressure, framing.mesh.points[tied[own], :2], on_nodes[:, own])
        bending = norm(moved).max(axis=1)
        allowed = tol.RIGID_SHARE_OF_DRIFT * _storey_drifts(system, solution, n)
        if _is_compact(diaphragm):
            height = framing.levels[diaphragm.level].elevation - framing.levels[diaphragm.level - 1].elevation
            allowed = np.maximum(allowed, tol.COMPACT_FLOOR_BENDING * height)
        excess[n] = float((bending / np.maximum(allowed, TINY)).max())
        logger.info("%s bends in plan %.2f times as much as a rigid floor may", diaphragm.id, excess[n])
    return sorted((n for n in assumed if excess[n] > 1), key=lambda n: -excess[n])


def with_membranes_noted(framing: Framing, floors: list[int]) -> Framing:
    """The framing with the assumption that some concrete floors are semi-rigid."""
    if not floors:
        return framing
    reason = "These floors bend too much in plan, beside their storey's drift, to be taken as rigid."
    subjects = tuple(framing.diaphragms[n].id for n in sorted(floors))
    assumption = Assumption("areas.diaphragm", "semi-rigid", reason, subjects=subjects)
    return replace(framing, assumptions=(*framing.assumptions, assumption))


def with_rigid_decks_doubted(framing: Framing, decks: list[int], cause: str) -> Framing:
    """The framing with an error for decks that are wrongly solved as rigid, and a doubt on their columns."""
    if not decks:
        return framing
    levels = sorted({framing.diaphragms[n].level for n in decks})
    names = ", ".join(framing.levels[level].name for level in levels)
    message = f"The deck at {names} is analysed as a rigid diaphragm, which as drawn it is not: {cause}."
    mesh = framing.mesh
    held = set(mesh.segments.member[np.isin(mesh.diaphragm[mesh.segments.nodes], decks).any(axis=1)].tolist())
    members = tuple(
        replace(member, doubt=member.doubt or _DECK_NEEDED) if n in held and member.role == "column" else member
        for n, member in enumerate(framing.members)
    )
    return replace(
        framing,
        members=members,
        lateral_doubt=framing.lateral_doubt or _DECK_NEEDED,
        findings=(*framing.findings, diaphragm_needed(framing, decks, message)),
    )


def diaphragm_needed(framing: Framing, decks: list[int], message: str) -> Finding:
    """The error that the structure relies on some decks being rigid, with the rule that states that they are."""
    diaphragms = [framing.diaphragms[n] for n in sorted(decks)]
    selected = []
    for diaphragm in diaphragms:
        slabs = [
            framing.members[floor.member].element.global_id
            for floor in framing.floors
            if floor.level == diaphragm.level and floor.member >= 0 and floor.outline.intersects(diaphragm.outline)
        ]
        selected += slabs or [storey.id for storey in framing.levels[diaphragm.level].storeys]
    advice = "Add bracing in the plane of the deck or under it. If it is a rigid diaphragm, state that."
    remedy = member_rule(selected, 'diaphragm = "rigid"', advice, table="areas") or advice
    return Finding("diaphragm_needed", "error", message, tuple(each.id for each in diaphragms), remedy)


def _under_trial_load(system: System, stiffness: solver.Stiffness) -> solver.Solution:
    """The response to the trial pressure on the area of every deck, along x and then along y."""
    forces = np.zeros((2, system.masters))
    for diaphragm, constraint in zip(system.framing.diaphragms, system.constraints, strict=True):
        at_center = constraint.motion(constraint.center[None])[0, :TURN]
        forces[:, constraint.masters] = tol.TRIAL_SIDEWAYS_LOAD * diaphragm.outline.area * at_center
    nodal = np.zeros((2, len(system.structure.points), FREEDOMS))
    return stiffness.solve(solver.Loads(nodal, forces, solver.LineLoads.empty()))


def _storey_drifts(system: System, solution: solver.Solution, number: int) -> Floats:
    """How far a deck's centre moves past the floor beneath, under the trial load along x and along y."""
    diaphragms, center = system.framing.diaphragms, system.constraints[number].center[None]
    moved = system.movement(solution.masters, number, center)
    upper = diaphragms[number]
    beneath = [n for n, lower in enumerate(diaphragms) if lower.level < upper.level]
    for lower in sorted(beneath, key=lambda n: -diaphragms[n].level):
        if diaphragms[lower].outline.intersects(upper.outline):
            moved = moved - system.movement(solution.masters, lower, center)
            break
    return norm(moved[:, 0, :TURN])


def _is_compact(diaphragm: Diaphragm) -> bool:
    """Whether a floor has a shape that ASCE 7 lets be taken as rigid: short for its depth, and nearly a rectangle."""
    box = shapely.oriented_envelope(diaphragm.outline)
    sides = norm(np.diff(shapely.get_coordinates(box), axis=0))
    is_short = sides.max() <= GREATEST_RIGID_SPAN_TO_DEPTH * sides.min()
    return bool(is_short and diaphragm.outline.area >= tol.COMPACT_FLOOR_COVER * box.area)
