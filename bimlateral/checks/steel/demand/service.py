"""What beams do under service loads and under wet concrete, with the sections as drawn and bare."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bimlateral.arrays import Bools, Floats, Ints
from bimlateral.checks.analysis import Analysis
from bimlateral.checks.spans.sags import sags_of
from bimlateral.checks.spans.solved import Spans
from bimlateral.checks.steel import tolerances as tol
from bimlateral.checks.steel.demand.batches import MemberBatch
from bimlateral.checks.steel.demand.diagrams import SteelForce, diagram
from bimlateral.checks.steel.demand.forces import SolvedSteel
from bimlateral.codes import aisc360
from bimlateral.gravity.takedown import TakedownLoad
from bimlateral.gravity.weights import self_weight
from bimlateral.model.cases import DEAD, CaseId
from bimlateral.response import LoadCase
from bimlateral.response.arrangements import live_patterns
from bimlateral.solver.components import M_MAJOR

SERVICE_LOADS = ("D", "L", "Lr", "S")
"""The loads under which deflection is checked."""
_PLACES = np.linspace(0, 1, 17)
"""The fractions of a segment at which its deflection is looked at."""
_DEFLECTION_DECIMALS = 7
"""Of deflections that agree to this many decimals of a metre, the first governs, which has the plainest name."""


@dataclass(frozen=True, eq=False, kw_only=True)
class BeamService:
    """The unfactored deflections and construction loads of each row of a batch.

    Deflections are from the line between the supports, or from a cantilever's root.
    """

    live: Floats
    """The greatest deflection under live load or snow."""
    live_name: NDArray[np.str_]
    """The arrangement that gives it."""
    dead: Floats
    """The dead load's part in the greatest total deflection. It is positive in the direction of that total."""
    added: Floats
    """The part of live load and snow in that total."""
    added_name: NDArray[np.str_]
    """The arrangement that gives it."""
    dead_moment: Floats
    """The greatest sagging moment under dead load."""
    wet_cb: Floats
    """C_b under dead load, for a segment that is one unbraced length before the concrete has set; otherwise 1."""
    wet_share: Floats
    """The share of the dead load that the bare steel carries, if the beam is composite."""
    construction_share: Floats
    """The construction live load, over the dead load."""
    continuous: Bools
    """An end of its span carries moment."""


def framing_weight_on_spans(analysis: Analysis) -> Floats:
    """The weight of the framing that each span of the takedown carries."""
    framing_weight = self_weight(analysis.framing)[0]
    return analysis.gravity.takedown.paths.carry([framing_weight]).span.ravel()


def service_of(steel: SolvedSteel, batch: MemberBatch, framing_weight: Floats) -> BeamService:
    """The deflections and construction loads of a batch. `framing_weight` is from `framing_weight_on_spans`."""
    if not batch.is_beam:
        return _no_service(len(batch.length))
    segments = batch.forces.segment
    distinct, like = np.unique(batch.like_row, return_inverse=True)
    rows = np.arange(len(distinct))
    names, dead, live = arranged_deflections(steel, steel.restraints.spans.own, segments[distinct], batch.cases)
    worst_live, _ = _worst_arrangement_and_place(live)
    total = dead + live
    worst_total, place = _worst_arrangement_and_place(total)
    sign = np.sign(total[worst_total, rows, place])

    dead_only = slice(batch.dead_case, batch.dead_case + 1)
    dead_moments = diagram(batch, SteelForce.SAGGING, cases=dead_only)[:, 0]
    wet_share, construction_share = _construction_shares(steel.analysis, batch, framing_weight)
    end_stiffness = steel.analysis.framing.mesh.segments.end_stiffness.ravel()
    return BeamService(
        live=abs(live[worst_live, rows]).max(axis=1)[like],
        live_name=names[worst_live[like]],
        dead=(sign * dead[rows, place])[like],
        added=(sign * live[worst_total, rows, place])[like],
        added_name=names[worst_total[like]],
        dead_moment=dead_moments.max(axis=1).clip(0),
        wet_cb=_wet_cb(batch, abs(dead_moments).max(axis=1)),
        wet_share=wet_share,
        construction_share=construction_share,
        continuous=end_stiffness[steel.restraints.span.ends[segments]].max(axis=1) > 0,
    )


def _no_service(count: int) -> BeamService:
    """The record for columns and braces, whose deflection is not checked."""
    zero, no_name = np.zeros(count), np.full(count, "")
    return BeamService(
        live=zero,
        live_name=no_name,
        dead=zero,
        added=zero,
        added_name=no_name,
        dead_moment=zero,
        wet_cb=np.ones(count),
        wet_share=zero,
        construction_share=zero,
        continuous=np.zeros(count, dtype=bool),
    )


def _worst_arrangement_and_place(deflections: Floats) -> tuple[Ints, Ints]:
    """For each row of (arrangements, rows, places), the arrangement and the place of its greatest deflection."""
    by_row = abs(deflections).swapaxes(0, 1).reshape(deflections.shape[1], -1)
    return np.divmod(by_row.round(_DEFLECTION_DECIMALS).argmax(axis=1), len(_PLACES))


def _construction_shares(analysis: Analysis, batch: MemberBatch, framing_weight: Floats) -> tuple[Floats, Floats]:
    """The weight of slab and steel that each row's span carries unshored, and its construction load, over its dead."""
    takedown, criteria = analysis.gravity.takedown, analysis.criteria.steel
    span = takedown.paths.span[batch.forces.segment]
    area = takedown.area.span[span]
    dead_load = np.maximum(takedown.loads.span[span, TakedownLoad.DEAD], tol.FORCE_NOISE)
    construction_share = criteria.construction_live * area / dead_load
    if criteria.shored:
        return np.zeros(len(span)), construction_share
    slab_weight = np.array([design.slab.weight if design.slab else 0.0 for design in batch.designs])
    return (slab_weight * area + framing_weight[span]) / dead_load, construction_share


def _wet_cb(batch: MemberBatch, m_max: Floats) -> Floats:
    """C_b under dead load in each row that is braced at its own two ends while the concrete is wet; otherwise 1."""
    _, m_a, m_b, m_c, _ = abs(batch.forces.values[:, batch.dead_case, :, M_MAJOR]).T
    cb = aisc360.moment_gradient_factors(m_max=m_max, m_a=m_a, m_b=m_b, m_c=m_c)
    lb_wet = np.array([design.lb_wet for design in batch.designs])
    return np.where(abs(lb_wet - batch.length) < tol.SAME_LENGTH, cb.clip(1, tol.GREATEST_CB), 1.0)


def arranged_deflections(
    steel: SolvedSteel, spans: Spans, segments: Ints, acting: Sequence[LoadCase]
) -> tuple[NDArray[np.str_], Floats, Floats]:
    """The names of the arrangements of live load and snow, and the downward deflections under dead load and each.

    Those under dead load are (segments, places), and the others (arrangements, segments, places). Only the `acting`
    cases count, and live load is reduced.
    """
    effects, reduction = steel.response.nominal, steel.analysis.gravity.live_reduction
    ids = {case.id for case in acting}
    used = [n for n, case in enumerate(effects.cases) if case.symbol in SERVICE_LOADS and case.id in ids]
    cases = [effects.cases[n] for n in used]
    scales = effects.scales(reduction.segment_floor[segments], reduction.segment_roof[segments])
    by_case = sags_of(steel.analysis, spans, segments, _PLACES, used) * scales[used, :, None]

    arrangements = _arrangements(steel.analysis, cases)
    factors = [[each.get(case.id, 0.0) for case in cases] for each in ({DEAD: 1.0}, *arrangements.values())]
    deflections = np.tensordot(np.array(factors), by_case, 1)
    return np.array(list(arrangements)), deflections[0], deflections[1:]


def _arrangements(analysis: Analysis, cases: Sequence[LoadCase]) -> dict[str, Mapping[CaseId, float]]:
    """The factors on the cases in each arrangement, by its name. With no live load or snow there is one, empty.

    They are the patterns of floor live load, each roof load alone, and each roof load with the whole floor live load.
    """
    acting = {case.id for case in cases}
    on_floor: dict[str, Mapping[CaseId, float]] = {}
    for pattern in live_patterns(analysis.gravity):
        if acting & pattern.factors.keys():
            on_floor[f"L [{pattern.label}]" if pattern.label else "L"] = pattern.factors
    on_roof = {case.name: {case.id: 1.0} for case in cases if case.symbol in ("Lr", "S")}
    arrangements = {**on_floor, **on_roof}
    if on_floor:
        arrangements |= {f"L + {name}": {**on_floor["L"], **factors} for name, factors in on_roof.items()}
    return arrangements or {"": {}}
