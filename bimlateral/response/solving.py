"""Solves the load cases: with nominal stiffness for movement and reactions, and with reduced stiffness for strength.

P-delta is taken in by softening the structure under one level of gravity load. Each such stiffness state is factored
once, and the cases solved in it can still be added:

- service: nominal stiffness under D + L, for deflection, drift and the reactions that are reported;
- strength: reduced stiffness under the heaviest combination. Where it matters, the horizontal cases have a state of
  their own, under the heaviest combination that has wind or earthquake;
- both again with flexible diaphragms, for the horizontal cases, if it is uncertain whether the decks are rigid.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from bimlateral import solver
from bimlateral.arrays import Floats
from bimlateral.codes.aisc360 import direct_analysis
from bimlateral.criteria import Criteria
from bimlateral.gravity import GravityLoads
from bimlateral.lateral import LateralLoads
from bimlateral.lateral.storeys import DriftPoints, drift_points_of
from bimlateral.model.cases import WITH_FLEXIBLE_DIAPHRAGMS
from bimlateral.model.framing import Framing
from bimlateral.notes import Finding, Notes
from bimlateral.response import tolerances as tol
from bimlateral.response.cases import notional_cases
from bimlateral.response.combinations import Combinations, Notional, combinations_of
from bimlateral.response.effects import Effects
from bimlateral.response.load_sets import (
    LoadSets,
    load_sets_of,
    loads_on_masters,
    solve_on_diaphragms,
    solve_on_masters,
)
from bimlateral.response.preloads import SERVICE, GravityLevel, Preloads
from bimlateral.response.slack import Tightening, with_slack_diagonals
from bimlateral.stability.decks import diaphragm_needed
from bimlateral.stiffness import Dynamics, System, system_of

_DECKS_NEEDED = "The structure stands only if its bare or timber decks act as rigid plates, which is in doubt."


@dataclass(frozen=True, eq=False)
class Movement:
    """The horizontal cases with nominal stiffness, with the uncertain diaphragms taken as rigid or as flexible."""

    effects: Effects
    corners: DriftPoints
    note: str
    """What to add to the name of a case: nothing for rigid diaphragms."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Response(Notes):
    """The structure under every load case, and the combinations of those."""

    nominal: Effects
    """For deflections, drifts and the reactions that are reported."""
    reduced: Effects
    """For strength: second-order, by the direct analysis method where there is steel. Use its forces only."""
    strength: Combinations
    """LRFD, on the cases of `reduced`."""
    allowable: Combinations
    """ASD, on the cases of `reduced`."""
    overstrength: Floats
    """For each member, the factor on earthquake cases: Ω0 / ρ where that is required, and otherwise 1."""
    movements: tuple[Movement, ...]
    """With rigid diaphragms, and then with flexible ones if some are uncertain."""
    modes: solver.Solution
    """The shapes of the modes that are used."""
    second_order: bool
    """Whether `nominal` includes P-delta."""
    unstable: str
    """Under which load the structure buckles, so that `reduced` is only first-order; empty if it does not."""
    overload: float = 1.0
    """How many times its buckling load an unstable structure carries, at least."""
    compressed_ties: frozenset[int] = frozenset()
    """The segments of tension-only braces that are compressed, since no partner takes over from them."""
    slack_sway: tuple[float, float] = (1.0, 1.0)
    """Along x and y: the factor by which drift with slack diagonals may exceed that of `movements`."""


@dataclass(frozen=True, eq=False, kw_only=True)
class _ServiceState:
    """What is solved with nominal stiffness."""

    vertical: Effects
    horizontal: Effects
    modes: solver.Solution
    second_order: bool


@dataclass(frozen=True, eq=False, kw_only=True)
class _StrengthState:
    """What is solved with reduced stiffness."""

    effects: Effects
    notional: Notional | None
    stiffness_factor: float
    with_lateral: GravityLevel
    """The heaviest gravity load that acts with wind or earthquake."""
    tightenings: tuple[Tightening, ...]


@dataclass(frozen=True, eq=False)
class _FlexibleStates(Notes):
    """The horizontal cases with the uncertain diaphragms flexible. Both are empty if none is uncertain."""

    movements: tuple[Movement, ...] = ()
    strength: tuple[Effects, ...] = ()
    tightenings: tuple[Tightening, ...] = ()


def solve_load_cases(
    system: System,
    stiffness: solver.Stiffness,
    *,
    criteria: Criteria,
    gravity: GravityLoads,
    dynamics: Dynamics,
    lateral: LateralLoads,
) -> Response:
    """The response of a structure that stands, from its first-order `stiffness`."""
    assert lateral.corners
    framing = system.framing
    loads = load_sets_of(system, stiffness, gravity, dynamics, lateral)
    preloads = Preloads(system, loads.vertical, loads.first_order, gravity.live_reduction)

    service = _solve_service_state(loads, preloads, criteria)
    strength = _solve_strength_state(loads, preloads, criteria, gravity, dynamics)
    flexible = _solve_with_flexible_diaphragms(loads, preloads, criteria, dynamics, service=service, strength=strength)

    reduced = Effects.together([strength.effects, *flexible.strength])
    combinations = partial(
        combinations_of,
        criteria=criteria,
        gravity=gravity,
        lateral=lateral,
        index=reduced.index,
        notional=strength.notional,
    )
    tightenings = (*strength.tightenings, *flexible.tightenings)
    slackened = with_slack_diagonals(reduced, [combinations("LRFD"), combinations("ASD")], tightenings)
    lrfd, asd = slackened.combinations
    return Response(
        nominal=Effects.together([service.vertical, service.horizontal]),
        reduced=slackened.effects,
        strength=lrfd,
        allowable=asd,
        overstrength=_overstrength(lateral, len(framing.members)),
        movements=(Movement(service.horizontal, lateral.corners, ""), *flexible.movements),
        modes=service.modes,
        second_order=service.second_order,
        unstable=preloads.buckled[0].load if preloads.buckled else "",
        overload=max((buckling.overload for buckling in preloads.buckled), default=1.0),
        compressed_ties=slackened.compressed,
        slack_sway=slackened.sway,
        findings=(*flexible.findings, *_local_buckling(framing, preloads.bowed)),
    )


def _solve_service_state(loads: LoadSets, preloads: Preloads, criteria: Criteria) -> _ServiceState:
    """All cases and the mode shapes with nominal stiffness, under D + L if the analysis is second-order."""
    modes = solve_on_masters(loads.system, loads.nominal, loads.modal_loads)
    state = loads.nominal
    # A factor is large, so each goes before the next is made.
    if criteria.analysis.second_order:
        loads.nominal.release()
        state = preloads.softened(loads.nominal, SERVICE)
    service = _ServiceState(
        horizontal=loads.solve_horizontal(state, spectrum_axes=(0, 1)),
        modes=modes,
        vertical=loads.solve_vertical(state),
        second_order=state is not loads.nominal,
    )
    state.release()
    return service


def _solve_strength_state(
    loads: LoadSets, preloads: Preloads, criteria: Criteria, gravity: GravityLoads, dynamics: Dynamics
) -> _StrengthState:
    """All cases to second order: by the direct analysis method, with notional loads, if steel holds the building up."""
    system, lateral = loads.system, loads.lateral
    steel = _has_steel_columns_or_braces(system.framing)
    stiffness_factor = direct_analysis.STIFFNESS_FACTOR if steel else 1.0
    heaviest, with_lateral = preloads.heaviest(criteria, lateral)

    state = preloads.softened(loads.nominal, heaviest, stiffness_factor)
    notional = solve_on_diaphragms(system, state, notional_cases(system.framing, gravity, preloads.totals["D"]))
    sway_growth = _sway_growth(loads, dynamics, notional)
    parts = [loads.solve_vertical(state)]
    if steel:
        parts.append(notional)

    # The growth of sway is about proportional to the weight, and less of that acts with wind or earthquake.
    overstated = (sway_growth - 1) * (preloads.weight(heaviest) - preloads.weight(with_lateral))
    if loads.horizontal and (preloads.buckled or overstated > tol.SHARED_STATE_ERROR * preloads.weight(heaviest)):
        state.release()
        state = preloads.softened(loads.nominal, with_lateral, stiffness_factor)
    modal_axes = [axis for axis, along in enumerate(lateral.seismic.along) if along and along.modal]
    parts.append(loads.solve_horizontal(state, modal_axes))
    return _StrengthState(
        effects=Effects.together(parts),
        notional=_notional_shares(preloads, sway_growth) if steel and notional.cases else None,
        stiffness_factor=stiffness_factor,
        with_lateral=with_lateral,
        tightenings=_tightenings(system, state, lateral.corners, flexible=False),
    )


def _solve_with_flexible_diaphragms(
    loads: LoadSets,
    preloads: Preloads,
    criteria: Criteria,
    dynamics: Dynamics,
    *,
    service: _ServiceState,
    strength: _StrengthState,
) -> _FlexibleStates:
    """The horizontal cases again, for service and for strength, with the bare and timber decks flexible."""
    framing = loads.system.framing
    uncertain = [n for n, diaphragm in enumerate(framing.diaphragms) if diaphragm.action == "either"]
    if not (loads.horizontal and uncertain):
        return _FlexibleStates()
    system = system_of(framing, criteria, flexible=True)
    if system.masters == loads.system.masters:
        return _FlexibleStates()
    try:
        nominal = solver.factorize(system.structure)
    except solver.MechanismError:
        return _FlexibleStates(findings=(diaphragm_needed(framing, uncertain, _DECKS_NEEDED),))

    note = WITH_FLEXIBLE_DIAPHRAGMS
    state = preloads.softened(nominal, SERVICE, note=note) if service.second_order else nominal
    corners = drift_points_of(system, dynamics.centers_of_mass)
    movement = Movement(solve_on_diaphragms(system, state, loads.horizontal), corners, note)

    state = preloads.softened(nominal, strength.with_lateral, strength.stiffness_factor, note)
    twins = [replace(case, id=case.id.with_flexible_diaphragms) for case in loads.horizontal]
    tightenings = _tightenings(system, state, corners, flexible=True)
    return _FlexibleStates((movement,), (solve_on_diaphragms(system, state, twins),), tightenings)


def _tightenings(
    system: System, state: solver.Stiffness, corners: DriftPoints | None, *, flexible: bool
) -> tuple[Tightening, ...]:
    """The state, if there are tension-only braces to solve for in it. A factor is too large to keep for nothing."""
    assert corners
    return (Tightening(system, state, corners, flexible),) if len(system.tension_only.segments) else ()


def _has_steel_columns_or_braces(framing: Framing) -> bool:
    """Whether the stability of the building depends on steel."""
    return any(
        member.grade.kind == "steel" and member.analyzed and member.role in ("column", "brace")
        for member in framing.members
    )


def _sway_growth(loads: LoadSets, dynamics: Dynamics, notional: Effects) -> float:
    """The greatest ratio of second-order to first-order drift under notional load, in storeys that drift much."""
    if not notional.cases:
        return 1.0
    corners = loads.lateral.corners
    assert corners

    def drifts(masters: Floats) -> Floats:
        """The larger of each corner's drifts along x and y, (cases, corners)."""
        return np.asarray(np.max([abs(masters @ along.T) for along in corners.drifts], axis=0))

    first = drifts(loads_on_masters(loads.system, notional.cases) @ dynamics.flexibility)
    second = drifts(notional.of(lambda solution: solution.masters))
    least = tol.SMALL_DRIFT * first.max(axis=1, keepdims=True)
    return float((second / np.maximum(first, least)).max())


def _notional_shares(preloads: Preloads, sway_growth: float) -> Notional:
    """How much of the notional cases the combinations take."""
    relative_weights = {load: total / preloads.totals["D"] for load, total in preloads.totals.items()}
    alone, with_lateral = direct_analysis.notional_shares(drift_ratio=sway_growth)
    return Notional(relative_weights, alone, with_lateral)


def _overstrength(lateral: LateralLoads, member_count: int) -> Floats:
    """The factor on earthquake cases for each member: Ω0 / ρ for those that carry a discontinued frame or wall."""
    factors = np.ones(member_count)
    ratios = [along.hazard.overstrength / along.record.redundancy for along in lateral.seismic.along if along]
    factors[list(lateral.seismic.irregularities.overstrength)] = max([1.0, *ratios])
    return factors


def _local_buckling(framing: Framing, members: Collection[int]) -> Iterator[Finding]:
    """A finding on the members that buckle between floors, if there are any."""
    if members:
        yield Finding(
            "local_buckling",
            "error",
            "Under gravity load, braces or beams buckle at a joint that nothing holds sideways. The rest of the "
            "structure is analysed as if they kept their load.",
            tuple(framing.members[n].id for n in sorted(members)),
            "Hold those joints, or give the members a stockier section.",
        )
