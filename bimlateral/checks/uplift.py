"""The force that must hold down the feet of each frame and wall, with the least dead load."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bimlateral import solver
from bimlateral.arrays import Floats
from bimlateral.calculation import Calculation, Working
from bimlateral.checks import tolerances as tol
from bimlateral.checks.analysis import Analysis, Checked
from bimlateral.checks.grid_names import place_of
from bimlateral.geometry import norm, unit
from bimlateral.lateral_system.lines import LateralLine
from bimlateral.model.framing import Framing, Support
from bimlateral.notes import Finding
from bimlateral.records import Frame, Requirement
from bimlateral.response import Combinations, Response, support_reactions
from bimlateral.solver.components import RX, RY, UZ

_TIE_DECIMALS = 3
"""Forces in N are rounded to this many decimals, so that the first of several equal ones is reported."""


@dataclass(frozen=True, slots=True)
class _HoldDown:
    """The greatest tension at one support."""

    tension: float
    """Negative if the support stays down."""
    support: Support
    is_wall: bool
    combination: str
    working: Calculation

    def requirement_of(self, frame: Frame, framing: Framing) -> Requirement:
        """The record of it, for one of the frames that stand on the support."""
        name = f"{self.support.id}, either end" if self.is_wall else self.support.id
        return Requirement(
            subject=frame.id,
            kind="uplift",
            value=self.working.value,
            quantity="force",
            location=f"{name} {place_of(framing, self.support.position)}",
            combination=self.combination,
            calculations=(self.working,),
        )


def hold_down_forces(analysis: Analysis, response: Response, frames: Sequence[Frame]) -> Checked:
    """A requirement for each foot that lifts. A frame that stays down has a zero for the foot that comes nearest."""
    framing, lines = analysis.framing, analysis.lateral_system.lines
    lightest = [
        number
        for number, row in enumerate(response.strength.rows)
        if row.factors["D"] < 1 and ("W" in row.factors or "E" in row.factors)
    ]
    feet_by_frame = [_feet(framing, frame, line) for frame, line in zip(frames, lines, strict=True)]
    all_feet = sorted({foot for feet in feet_by_frame for foot in feet})
    if not (lightest and all_feet):
        return Checked()
    supports = tuple(framing.supports[foot] for foot in all_feet)
    combinations = response.strength.only(np.array(lightest))
    by_foot = dict(zip(all_feet, _hold_downs(framing, response, supports, combinations), strict=True))

    requirements = []
    for frame, feet in zip(frames, feet_by_frame, strict=True):
        ranked = sorted((by_foot[foot] for foot in feet), key=lambda hold_down: -hold_down.tension)
        lifting = [hold_down for hold_down in ranked if hold_down.tension > 0]
        requirements += [hold_down.requirement_of(frame, framing) for hold_down in lifting or ranked[:1]]
    return Checked(requirements=tuple(requirements), findings=tuple(_prying_finding(requirements)))


def _feet(framing: Framing, frame: Frame, line: LateralLine) -> list[int]:
    """The indices of a frame's supports: those of its own walls, and any under its bars, even if they only carry it."""
    members, nodes = set(frame.members), set(line.nodes.tolist())
    feet = []
    for number, support in enumerate(framing.supports):
        member = framing.members[support.member]
        if member.role == "wall":
            is_foot = member.id in members and not nodes.isdisjoint(support.nodes.tolist())
        else:
            is_foot = support.nodes[0] in nodes
        if is_foot:
            feet.append(number)
    return feet


def _hold_downs(
    framing: Framing, response: Response, supports: tuple[Support, ...], combinations: Combinations
) -> Iterator[_HoldDown]:
    """The greatest tension at each of some supports, at either end and in any of the combinations."""
    effects = response.reduced
    bases = np.array([_base_vector(framing, support) for support in supports])
    levers = tol.HOLD_DOWN_LEVER * norm(bases)
    overstrength = response.overstrength[[support.member for support in supports]]
    with_these_supports = replace(framing, supports=supports)

    def end_tensions(solution: solver.Solution) -> Floats:
        """The tension at the ends of the supports in each column of a solution."""
        return _end_tensions(support_reactions(with_these_supports, solution), bases, levers)

    unreduced = np.ones(len(supports))
    by_case = effects.of(end_tensions) * effects.scales(unreduced, unreduced, overstrength)[..., None]
    by_combination = combinations.apply(by_case).round(_TIE_DECIMALS)
    is_dead = np.array([case.symbol == "D" for case in effects.cases])
    for number, support in enumerate(supports):
        tensions = by_combination[:, number]
        row, end = np.unravel_index(tensions.argmax(), tensions.shape)
        factored = combinations.factors[row] * by_case[:, number, end]
        working = _working(
            lift=float(factored[~is_dead].sum()),
            weight=float(-factored[is_dead].sum()),
            lever=levers[number],
            overstrength=overstrength[number],
            clause=combinations.rows[row].clause,
        )
        yield _HoldDown(float(tensions[row, end]), support, bool(levers[number]), combinations.names[row], working)


def _base_vector(framing: Framing, support: Support) -> Floats:
    """The vector in plan from one end of a wall's foot to the other; zero for a column."""
    points = framing.mesh.points[support.nodes, :2]
    one_end = points[norm(points - points[0]).argmax()]
    other_end = points[norm(points - one_end).argmax()]
    return np.asarray(other_end - one_end)


def _end_tensions(reactions: Floats, bases: Floats, levers: Floats) -> Floats:
    """The tension at each end of some supports, (cases, supports, 2 ends), from their (cases, supports, 6) reactions.

    An end of a wall takes half of the axial force, and the moment in the wall's plane over the lever arm. A column has
    no lever arm, and its whole axial force stands for both ends.
    """
    is_wall = levers > 0
    normals = unit(bases)[:, ::-1] * [-1, 1]
    moment = np.vecdot(reactions[..., [RX, RY]], normals)
    couple = moment / np.where(is_wall, levers, np.inf)
    axial = -reactions[..., UZ] / np.where(is_wall, 2, 1)
    return np.stack([axial + couple, axial - couple], axis=-1)


def _working(*, lift: float, weight: float, lever: float, overstrength: float, clause: str) -> Calculation:
    """The hold-down force: the factored tension of the other loads, less the factored dead load."""
    work = Working()
    for_a_wall = ""
    if lever:
        work("d", lever, "length", note=f"from the hold-down to the toe: {tol.HOLD_DOWN_LEVER} of the wall's length")
        for_a_wall = ", as M / d and half of the axial force"
    if overstrength > 1:
        work("Ω_0/ρ", overstrength, note="included below, as it carries a frame or wall that stops")
    work("T_u", lift, "force", note=f"factored tension from the other loads{for_a_wall}")
    work("P_D", weight, "force", note=f"factored dead load{for_a_wall}; the foundation's weight is not counted")
    work("T", max(lift - weight, 0.0), "force", "max({T_u} − {P_D}, 0)")
    return work.result("Hold-down force", clause)


def _prying_finding(hold_downs: Sequence[Requirement]) -> Iterator[Finding]:
    """A finding on the hold-down forces that come largely from the dead load itself, which are seldom real."""
    doubtful = []
    for hold_down in hold_downs:
        tension_from_dead_load = -hold_down.calculations[0]["P_D"]
        if hold_down.value > 0 and tension_from_dead_load > tol.UPLIFT_BY_DEAD_LOAD * hold_down.value:
            doubtful.append(hold_down)
    if not doubtful:
        return
    worst = max(doubtful, key=lambda hold_down: hold_down.value)
    message = (
        f"Dead load alone pulls up {len(doubtful)} foot or feet of frames, the most at {worst.location}. Unless they "
        "anchor a cantilever, rigid supports close together are prying on each other, and their uplift is overstated."
    )
    frames = tuple(dict.fromkeys(hold_down.subject for hold_down in doubtful))
    yield Finding("uplift_under_dead_load", "info", message, frames)
