"""The ends of beams and braces: checked against what is stated, and otherwise reported as what they must carry."""

import math

import numpy as np

from bimlateral.arrays import Bools
from bimlateral.calculation import Calculation
from bimlateral.checks.steel import tolerances as tol
from bimlateral.checks.steel.alternatives import SteelAlternatives
from bimlateral.checks.steel.capacity.limits import SteelLimit
from bimlateral.checks.steel.capacity.schedule import SCHEDULE_KEY
from bimlateral.checks.steel.demand.diagrams import SteelForce
from bimlateral.checks.steel.demand.working import ExplainedDemand
from bimlateral.checks.steel.families.peaks import peak_demands
from bimlateral.checks.steel.outcomes import DemandOnCapacity, RowResults, SharedRequirement
from bimlateral.checks.steel.rated_batch import RatedBatch
from bimlateral.codes import aisc360
from bimlateral.codes.aisc360.shear_tabs import plate_tensile_strength
from bimlateral.codes.aisc360.tension import net_area_needed
from bimlateral.criteria import Criteria


def connection_checks(rated: RatedBatch, alternatives: SteelAlternatives) -> RowResults:
    """The axial force, the moment and the shear at the connections of each member that is not a column."""
    batch = rated.batch
    is_column = np.array([design.role == "column" for design in batch.designs])
    has_connection = batch.forces.connected.any(axis=1) & ~is_column
    yield from _axial_forces(rated, has_connection)
    yield from _end_moments(rated, alternatives, has_connection & batch.forces.fixed.any(axis=1))
    if batch.is_beam:
        yield from rated.for_all_that_bend_alike(_reactions(rated, alternatives, has_connection & batch.bends_first))


def _axial_forces(rated: RatedBatch, chosen: Bools) -> RowResults:
    """The compression and the tension on each member's connections, and the net area that a brace needs there."""
    for row, demand in peak_demands(rated, SteelForce.COMPRESSION, chosen):
        yield row, SharedRequirement.to_carry("connection_compression", demand)
    for row, demand in peak_demands(rated, SteelForce.TENSION, chosen):
        yield row, SharedRequirement.to_carry("connection_tension", demand)
        fu = rated.member(row).grade.tensile_strength
        if fu and not rated.batch.is_beam:
            capacities = rated.capacities
            area = capacities.clauses.work(net_area_needed, tension=demand.value, fu=fu, method=capacities.method)
            yield row, SharedRequirement.from_working("effective_net_area", (demand.working, area), demand.combination)


def _end_moments(rated: RatedBatch, alternatives: SteelAlternatives, chosen: Bools) -> RowResults:
    """The greater moment at each member's fixed ends: a check if a capacity is stated, and otherwise a requirement."""
    for row, demand in peak_demands(rated, SteelForce.END_MOMENT, chosen):
        capacity = rated.member(row).rule.moment_capacity
        if capacity:
            check = _against_stated("connection_moment", demand, capacity, "members.moment_capacity")
            yield row, check.decided(check.ratio, alternatives.for_stated_capacity(row))
        else:
            yield row, SharedRequirement.to_carry("connection_moment", demand, _which_end(demand))


def _reactions(rated: RatedBatch, alternatives: SteelAlternatives, chosen: Bools) -> RowResults:
    """The greater reaction of each beam: a check if a capacity is stated, and otherwise a requirement and its bolts."""
    limit, tab = SteelLimit.REACTION, _shear_tab(rated.analysis.criteria)
    for row, demand in peak_demands(rated, SteelForce.REACTION, chosen):
        design = rated.batch.designs[row]
        capacity = rated.capacities.connection_shear(design)
        if capacity:
            key = "members.shear_capacity" if design.shear_capacity else SCHEDULE_KEY
            check = _against_stated("connection_shear", demand, capacity, key)
            yield row, check.decided(rated.ratio(limit, row), alternatives.for_limit(limit, row))
            continue
        end = _which_end(demand)
        yield row, SharedRequirement.to_carry("connection_shear", demand, end)
        bolts = _bolts_in_tab(rated, row, demand.value, tab)
        if bolts:
            yield row, SharedRequirement.from_working("shear_tab_bolts", (bolts,), demand.combination, end)


def _against_stated(kind: str, demand: ExplainedDemand, capacity: float, key: str) -> DemandOnCapacity:
    """The check of a connection against the capacity that a key of the criteria states."""
    return DemandOnCapacity(
        kind=kind,
        quantity=demand.working.quantity,
        demand=demand.value,
        capacity=capacity,
        location=_which_end(demand),
        combination=demand.combination,
        clause=key,
        calculations=demand.calculations,
    )


def _which_end(demand: ExplainedDemand) -> str:
    return "end" if demand.place else "start"


def _bolts_in_tab(rated: RatedBatch, row: int, reaction: float, tab: aisc360.ShearTab) -> Calculation | None:
    """The bolts with which a conventional shear tab carries a reaction; None if no such tab suits the beam."""
    section = rated.batch.designs[row].section
    if section.shape not in ("I", "channel"):
        return None
    beam_fu = rated.member(row).grade.tensile_strength
    assert beam_fu is not None
    bolts = rated.capacities.clauses.attempt(
        aisc360.shear_tab_bolts,
        reaction=math.ceil(reaction / tol.TAB_REACTION_STEP) * tol.TAB_REACTION_STEP,
        tab=tab,
        beam=section,
        beam_fu=beam_fu,
        method=rated.capacities.method,
    )
    return bolts if isinstance(bolts, Calculation) else None


def _shear_tab(criteria: Criteria) -> aisc360.ShearTab:
    """The plate and the bolts that `[steel]` describes."""
    steel = criteria.steel
    usual_end_distance = aisc360.ShearTab().end_distance
    return aisc360.ShearTab(
        thickness=steel.tab_thickness,
        fy=steel.plate_yield,
        fu=plate_tensile_strength(fy=steel.plate_yield),
        diameter=steel.bolt_diameter,
        grade=steel.bolt_grade,
        end_distance=max(usual_end_distance, tol.TAB_END_DISTANCE * steel.bolt_diameter),
    )
