"""The checks of a member against each force alone: flexure, shear, compression and tension."""

from typing import NamedTuple

import numpy as np

from bimlateral.arrays import Floats
from bimlateral.checks.steel import tolerances as tol
from bimlateral.checks.steel.alternatives import SteelAlternatives
from bimlateral.checks.steel.capacity.clauses import NotCovered
from bimlateral.checks.steel.capacity.limits import FORCE_OF_LIMIT, SteelLimit
from bimlateral.checks.steel.families.capacities import capacities_of
from bimlateral.checks.steel.outcomes import DemandOnCapacity, Outcome, RowResults
from bimlateral.checks.steel.rated_batch import ANY_RATIO, RatedBatch
from bimlateral.units import Quantity

_CANNOT_GO_SLACK = (
    "it works in tension alone, but is compressed, and no diagonal that leans the other way takes over; add one, "
    "give members.section a stocky one, or see members.tension_only"
)


class _CheckLabel(NamedTuple):
    """How the results name the check against one limit."""

    kind: str
    location: str | None
    quantity: Quantity


_BEAM_CHECKS = {
    SteelLimit.SAGGING: _CheckLabel("flexure", "sagging", "moment"),
    SteelLimit.HOGGING: _CheckLabel("flexure", "hogging", "moment"),
    SteelLimit.MINOR_MOMENT: _CheckLabel("flexure", "minor axis", "moment"),
    SteelLimit.SHEAR: _CheckLabel("shear", "major axis", "force"),
    SteelLimit.MINOR_SHEAR: _CheckLabel("shear", "minor axis", "force"),
    SteelLimit.COMPRESSION: _CheckLabel("compression", None, "force"),
    SteelLimit.TENSION: _CheckLabel("tension", None, "force"),
}
_COLUMN_AND_BRACE_CHECKS = _BEAM_CHECKS | {SteelLimit.SAGGING: _CheckLabel("flexure", "major axis", "moment")}


def strength_checks(rated: RatedBatch, alternatives: SteelAlternatives) -> RowResults:
    """The check of each member against each force that it has, and against those that it is always checked for."""
    batch = rated.batch
    if batch.is_beam:
        labels = _BEAM_CHECKS
        always_checked = dict.fromkeys((SteelLimit.SAGGING, SteelLimit.SHEAR), np.ones(len(batch.place), dtype=bool))
    else:
        labels = _COLUMN_AND_BRACE_CHECKS
        is_compressed = np.logical_or.reduceat(rated.envelopes.compression.any(axis=1), batch.starts)[batch.place]
        always_checked = {SteelLimit.COMPRESSION: is_compressed, SteelLimit.TENSION: ~is_compressed}
    for limit, label in labels.items():
        least_ratio = np.where(always_checked.get(limit, False), ANY_RATIO, tol.NEGLIGIBLE_RATIO)
        if limit in (SteelLimit.COMPRESSION, SteelLimit.TENSION):
            yield from _checks_against(rated, alternatives, limit, label, least_ratio)
        else:
            # Only the first of the members that bend alike is checked. An endless least ratio leaves out the others.
            least_ratio = np.where(batch.bends_first, least_ratio, np.inf)
            yield from rated.for_all_that_bend_alike(_checks_against(rated, alternatives, limit, label, least_ratio))
    yield from _compressed_ties(rated)


def _compressed_ties(rated: RatedBatch) -> RowResults:
    """An open check for each tension-only brace that the analysis needs as a strut."""
    assert rated.analysis.response
    is_compressed = np.isin(rated.batch.forces.segment, list(rated.analysis.response.compressed_ties))
    for row in rated.rows_with_greatest(is_compressed.astype(float)).tolist():
        if is_compressed[row]:
            yield row, Outcome("compression", "not_checked", "force", reason=_CANNOT_GO_SLACK)


def _checks_against(
    rated: RatedBatch, alternatives: SteelAlternatives, limit: SteelLimit, label: _CheckLabel, least_ratio: Floats
) -> RowResults:
    """The check against one limit of each member whose ratio exceeds `least_ratio`."""
    rows, combinations = rated.governing(limit, least_ratio)
    demands = rated.explainer.demands(FORCE_OF_LIMIT[limit], rows, combinations)
    capacities = capacities_of(rated, limit, rows, combinations)
    for row, demand, capacity in zip(rows.tolist(), demands, capacities, strict=True):
        if isinstance(capacity, NotCovered):
            outcome = Outcome(
                label.kind,
                "not_checked",
                label.quantity,
                demand=demand.value,
                location=label.location,
                combination=demand.combination,
                reason=capacity.reason,
                calculations=demand.calculations,
            )
        else:
            check = DemandOnCapacity(
                kind=label.kind,
                quantity=label.quantity,
                demand=demand.value,
                capacity=capacity.value,
                location=label.location,
                combination=demand.combination,
                clause=capacity.clause,
                calculations=demand.calculations + capacity.calculations,
            )
            outcome = check.decided(rated.ratio(limit, row), alternatives.for_limit(limit, row))
        yield row, outcome
