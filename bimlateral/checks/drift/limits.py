"""Drift under wind and earthquake at the worst corner, and the stability coefficient."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Literal

import numpy as np

from bimlateral.arrays import Floats
from bimlateral.calculation import Calculation, Working
from bimlateral.checks import tolerances as tol
from bimlateral.checks.analysis import Analysis, Checked
from bimlateral.checks.doubts import NEARLY_A_MECHANISM, StiffnessDoubts, is_braced_along, nearly_a_mechanism
from bimlateral.checks.drift.corner_drifts import CornerDrift, Swaying, swaying_parts, worst_corners
from bimlateral.checks.drift.light_decks import sway_of_light_decks, with_deck_bending
from bimlateral.checks.status import Alternative, decide, ratio_of
from bimlateral.codes import asce7
from bimlateral.codes.asce7.p_delta import p_delta_amplification
from bimlateral.criteria import Criteria
from bimlateral.lateral.seismic.drift_class import drift_row
from bimlateral.lateral.seismic.loads import SeismicAlong
from bimlateral.lateral.seismic.static_forces import level_weights
from bimlateral.lateral.storeys import DriftPoints, shears
from bimlateral.lateral.wind.envelope import eaves_elevation
from bimlateral.model.cases import CaseId
from bimlateral.model.framing import Framing
from bimlateral.precision import ROUNDING
from bimlateral.records import Check
from bimlateral.records.common import DIRECTIONS
from bimlateral.response import Response

_Extent = Literal["storey", "total"]
"""Whether a drift is that of one storey or of the whole height."""

_WIND_CLAUSE = "ASCE 7 Appendix C; the limit is the engineer's choice"

_MAY_BE_TIED = Alternative.could_pass(
    "this small deck stands clear of the floor beside it, and may be tied to it; if so, draw it up to that floor"
)

_BRACED_BY_ROOF = Alternative.could_pass(
    "the roof comes down to the floor beneath, and its planes brace it in a way that is not analysed"
)

_JUST_OVER = 1.001
"""A structure that buckles carries more than its known overload, which may be exactly 1."""


@dataclass(frozen=True, eq=False)
class _DriftAxis:
    """One axis of a solved building, with the doubts about its stiffness."""

    analysis: Analysis
    response: Response
    axis: int
    doubts: StiffnessDoubts

    def check(
        self,
        kind: str,
        *,
        part: Swaying,
        combination: str,
        demand: Calculation,
        limit: Calculation,
        extent: _Extent = "storey",
        height: float = 0.0,
    ) -> Check:
        """The check of one storey or annex, for a demand that is proportional to the sway over `height`."""
        ratio = ratio_of(demand.value, limit.value)
        framing = self.analysis.framing
        # A corner that has no floor beneath it, as beside a mezzanine, sways on its bases whatever its level.
        lowest_storey = [level.elevation for level in framing.levels[:2]]
        from_bases = framing.levels[part.level].elevation - height < sum(lowest_storey) / 2
        alternatives = self.doubts.alternatives(ratio, bases_matter=part.level == 1 or extent == "total" or from_bases)
        status, reason = decide(ratio, chain(_unseen_bracing(framing, part), alternatives))
        return Check(
            subject=part.subject(framing),
            kind=kind,
            status=status,
            demand=demand.value,
            capacity=limit.value,
            ratio=ratio,
            quantity=demand.quantity,
            level=framing.levels[part.level].id,
            direction=DIRECTIONS[self.axis],
            location=extent,
            combination=combination,
            clause=limit.clause,
            reason=reason,
            calculations=(demand, limit),
        )


def _unseen_bracing(framing: Framing, part: Swaying) -> Iterator[Alternative]:
    """What may hold a storey or an annex in the building, and does not in the analysis."""
    if _may_be_tied(framing, part):
        yield _MAY_BE_TIED
    eaves, floor = eaves_elevation(framing, part.level), framing.levels[part.level - 1].elevation
    if part.level > 1 and eaves < floor + tol.EAVES_AT_FLOOR:
        yield _BRACED_BY_ROOF


def _may_be_tied(framing: Framing, part: Swaying) -> bool:
    """Whether it is an annex that stands so near a larger deck of its level that fixings could join the two."""
    if part.annex < 0:
        return False
    outline = framing.diaphragms[part.annex].outline
    storey = [
        each for each, of in zip(framing.diaphragms, swaying_parts(framing), strict=True) if of == (part.level, -1)
    ]
    return any(outline.dwithin(each.outline, tol.ANNEX_WITHIN_FIXINGS) for each in storey)


def check_drift(analysis: Analysis, response: Response) -> Checked:
    """The checks of wind drift, seismic drift and stability along both axes."""
    building = analysis.framing.id
    if nearly_a_mechanism(analysis.framing):
        kinds = ("wind_drift", "seismic_drift", "stability")
        return Checked(tuple(Check(building, kind, "not_checked", reason=NEARLY_A_MECHANISM) for kind in kinds))
    directions = [_DriftAxis(analysis, response, axis, StiffnessDoubts.of(analysis, axis)) for axis in (0, 1)]
    parts = []
    for direction in directions:
        if analysis.lateral.wind:
            parts.append(_check_wind_drift(direction))
        along = analysis.lateral.seismic.along[direction.axis]
        if along and along.record.design_category != "A":
            stability = _stability_by_level(direction, along)
            parts.append(_check_seismic_drift(direction, along, stability))
            parts.append(_check_stability(direction, stability))
    if response.unstable:
        parts.append(Checked((_buckling_check(building, response, directions),)))
    return Checked.together(*parts)


def seismic_drift_case(along: SeismicAlong, axis: int) -> tuple[CaseId, float]:
    """The load case that gives the seismic drift, and the forces for drift over the design forces of that case."""
    if along.modal and along.spectrum:
        return CaseId("E", axis, spectrum=True), along.spectrum.drift_ratio
    return CaseId("E", axis), along.static.drift_ratio


def _check_wind_drift(direction: _DriftAxis) -> Checked:
    """The drift under service wind of each storey above the ground, and of the whole height."""
    analysis, movements = direction.analysis, direction.response.movements
    framing, case = analysis.framing, CaseId("W", direction.axis)
    deck_sways = sway_of_light_decks(analysis, direction.response, case)
    parts = [
        _wind_drift_check(direction, part, corner, "storey", deck_sways)
        for part, corner in worst_corners(framing, movements, case).items()
        if framing.levels[part.level].elevation > framing.ground_elevation
    ]
    totals = worst_corners(framing, movements, case, from_ground=True)
    if storeys := [part for part in totals if part.annex < 0]:
        roof = max([part for part in storeys if not _is_penthouse(framing, part.level)] or storeys)
        parts.append(_wind_drift_check(direction, roof, totals[roof], "total", deck_sways))
    return Checked.together(*parts, Checked(assumptions=tuple(analysis.criteria.assumptions("wind.drift_limit"))))


def _is_penthouse(framing: Framing, level: int) -> bool:
    """Whether the storey under a level is much smaller than the one below it."""
    area, area_below = framing.levels[level].enclosed.area, framing.levels[level - 1].enclosed.area
    return bool(area <= area_below / tol.BELOW_A_PENTHOUSE)


def _wind_drift_check(
    direction: _DriftAxis, part: Swaying, corner: CornerDrift, extent: _Extent, deck_sways: Mapping[int, float]
) -> Checked:
    """The check of one corner's drift, scaled from the full wind to the service wind."""
    analysis = direction.analysis
    assert analysis.lateral.wind
    service_ratio = analysis.lateral.wind.along[direction.axis].record.service_ratio
    drift = Working()
    drift("Δ_W", corner.drift, "dimension", note=f"under the full wind, {corner.place}")
    drift("r", service_ratio, note="service wind pressure over the full one")
    drift("Δ", service_ratio * corner.drift, "dimension", "{r} × {Δ_W}")
    limit = Working()
    divisor = limit("n", analysis.criteria.wind.drift_limit)
    height = limit("h", corner.height, "dimension")
    limit("Δ_a", height / divisor, "dimension", "{h} / {n}")
    check = direction.check(
        "wind_drift",
        part=part,
        extent=extent,
        height=corner.height,
        combination=f"service {corner.case}",
        demand=drift.result(f"Wind drift, {extent}", _WIND_CLAUSE),
        limit=limit.result("Drift limit", _WIND_CLAUSE),
    )
    return with_deck_bending(check, corner.drift, deck_sways.get(part.level))


def _check_seismic_drift(
    direction: _DriftAxis, along: SeismicAlong, stability: dict[Swaying, asce7.Stability]
) -> Checked:
    """The design drift of each storey that has seismic weight at its top."""
    analysis, response, axis = direction.analysis, direction.response, direction.axis
    framing, criteria, hazard = analysis.framing, analysis.criteria, along.hazard
    if hazard.cd is None:
        reason = "the deflection amplification is not given; set seismic.cd"
        return Checked((Check(framing.id, "seismic_drift", "not_checked", direction=DIRECTIONS[axis], reason=reason),))

    row = drift_row(framing, hazard.stated.drift_class)
    moment_frame = hazard.system.moment_frame if hazard.system else not is_braced_along(framing, axis)
    case, force_ratio = seismic_drift_case(along, axis)
    deck_sways = sway_of_light_decks(analysis, response, CaseId("E", axis))

    parts = []
    for part, corner in worst_corners(framing, response.movements, case, with_torsion=bool(along.torsion)).items():
        if not along.static.weights[part.level]:
            continue
        p_delta = 1.0
        if part in stability and not response.second_order:
            p_delta = p_delta_amplification(theta=stability[part].coefficient.value)
        drift = _design_drift(criteria, corner, force_ratio=force_ratio, p_delta=p_delta, cd=hazard.cd)
        limit = asce7.allowable_drift(
            edition=criteria.code,
            storey_height=corner.height,
            risk_category=criteria.risk_category,
            design_category=analysis.lateral.seismic.category or "B",
            structure=row.name,
            moment_frame=moment_frame,
            redundancy=along.record.redundancy,
        )
        check = direction.check(
            "seismic_drift", part=part, height=corner.height, combination=corner.case, demand=drift, limit=limit
        )
        parts.append(with_deck_bending(check, corner.drift, deck_sways.get(part.level)))
    return Checked.together(*parts, Checked(findings=row.findings, assumptions=row.assumptions))


def _design_drift(
    criteria: Criteria, corner: CornerDrift, *, force_ratio: float, p_delta: float, cd: float
) -> Calculation:
    """A corner's elastic drift, scaled to the forces for drift and amplified for P-delta and for yielding."""
    work = Working()
    work("Δ_E", corner.drift, "dimension", note=f"under the design forces, {corner.place}")
    work("r", force_ratio, note="forces for drift over design forces")
    work("a", p_delta, note="1 / (1 − θ), where P-delta counts and the analysis leaves it out")
    elastic = work("Δ_e", corner.drift * force_ratio * p_delta, "dimension", "{Δ_E} × {r} × {a}")
    drift = asce7.design_drift(
        edition=criteria.code, elastic_drift=elastic, cd=cd, risk_category=criteria.risk_category
    )
    # The clause's working starts with Δ_e, which is above already.
    work.terms += drift.terms[1:]
    return work.result(drift.title, drift.clause)


def _check_stability(direction: _DriftAxis, stability: dict[Swaying, asce7.Stability]) -> Checked:
    """The stability coefficient of each storey against its limit."""
    case = CaseId("E", direction.axis)
    checks = (
        direction.check("stability", part=part, combination=case.name, demand=storey.coefficient, limit=storey.limit)
        for part, storey in stability.items()
    )
    return Checked(tuple(checks))


def _stability_by_level(direction: _DriftAxis, along: SeismicAlong) -> dict[Swaying, asce7.Stability]:
    """The stability coefficient and its limit in the storey under each level, from first-order drift.

    The drift is that at the centre of mass, or the mean over a deck that is not rigid if that is more. Of a level's
    diaphragms, the one that leans the most counts, and each annex has a coefficient of its own.
    """
    analysis = direction.analysis
    framing, criteria, sway = analysis.framing, analysis.criteria, along.sway
    if sway is None or not along.hazard.cd or not along.static.forces.any():
        return {}
    load_above = shears(_gravity_load_by_level(analysis))
    # A diaphragm's first corner is its centre of mass, and the first row of drifts has no accidental torsion.
    diaphragms, centers = np.unique(sway.corners.diaphragm, return_index=True)
    drifts = abs(sway.drifts[0, centers])
    is_rigid = np.array([analysis.system.constraints[number].rigid for number in diaphragms])
    mean = _mean_by_diaphragm(sway.corners, sway.drifts[0])
    drifts = np.where(is_rigid, drifts, np.maximum(drifts, mean)) * _growth_if_flexible(direction)
    heights = sway.corners.height[centers]
    by_level, parts = {}, swaying_parts(framing)
    for row in np.argsort(drifts / heights).tolist():
        level = framing.diaphragms[diaphragms[row]].level
        if along.static.weights[level]:
            by_level[parts[diaphragms[row]]] = asce7.stability(
                edition=criteria.code,
                gravity_load=float(load_above[level]),
                storey_shear=float(sway.shears[level]),
                storey_height=float(heights[row]),
                elastic_drift=float(drifts[row]),
                cd=along.hazard.cd,
                risk_category=criteria.risk_category,
            )
    return dict(sorted(by_level.items()))


def _mean_by_diaphragm(corners: DriftPoints, drifts: Floats) -> Floats:
    """The mean size of some drifts at the corners, for each diaphragm that has any."""
    _, number, counts = np.unique(corners.diaphragm, return_inverse=True, return_counts=True)
    return np.asarray(np.bincount(number, abs(drifts)) / counts)


def _growth_if_flexible(direction: _DriftAxis) -> Floats:
    """The factor on the seismic drift of each diaphragm if the uncertain ones are flexible; at least 1."""
    means = []
    for movement in direction.response.movements:
        masters = movement.effects.of(lambda solution: solution.masters)
        moved = masters[movement.effects.index[CaseId("E", direction.axis)]]
        means.append(_mean_by_diaphragm(movement.corners, movement.corners.drifts[direction.axis] @ moved))
    return np.asarray((np.max(means, axis=0) / np.maximum(means[0], ROUNDING)).clip(1))


def _gravity_load_by_level(analysis: Analysis) -> Floats:
    """The weight of each level, with the live load that is likely to be on it in an earthquake."""
    loads = level_weights(analysis.framing, analysis.gravity.masses)
    for zone in analysis.gravity.zones:
        share = tol.SUSTAINED_LIVE if zone.reducible else 1.0
        loads[zone.level] += zone.outline.area * zone.live * share
    return loads


def _buckling_check(building: str, response: Response, directions: Sequence[_DriftAxis]) -> Check:
    """The check of a structure that buckles. It fails unless a doubt about the stiffness could rescue it."""
    ratio = response.overload * _JUST_OVER
    alternatives = [alternative for direction in directions for alternative in direction.doubts.alternatives(ratio)]
    status, doubt = decide(ratio, alternatives)
    reason = f"the structure buckles under {response.unstable}"
    if doubt:
        reason += f", but {doubt}"
    return Check(building, "stability", status, combination=response.unstable, reason=reason)
