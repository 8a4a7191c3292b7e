"""A batch of members with its demands, its strengths and its ratios, as the building is assumed to be."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from bimlateral.arrays import Bools, Floats, Ints, indices_by_key, least_of_each, take
from bimlateral.checks.analysis import Analysis
from bimlateral.checks.steel import tolerances as tol
from bimlateral.checks.steel.capacity.limits import SteelLimit
from bimlateral.checks.steel.capacity.rating import deflections_of, rate
from bimlateral.checks.steel.capacity.strengths import SteelCapacities
from bimlateral.checks.steel.capacity.table import DesignTabulator
from bimlateral.checks.steel.demand.batches import MemberBatch
from bimlateral.checks.steel.demand.envelopes import envelopes_of
from bimlateral.checks.steel.demand.service import BeamService
from bimlateral.checks.steel.demand.working import DemandExplainer
from bimlateral.checks.steel.layout.designs import SteelDesign
from bimlateral.checks.steel.outcomes import RowResults
from bimlateral.model.framing import Member

ANY_RATIO = -math.inf
"""The least ratio of a check that is always reported."""


class RatedBatch:
    """All that the families of checks need to know about one batch. Every list and array has its rows."""

    def __init__(
        self,
        analysis: Analysis,
        batch: MemberBatch,
        service: BeamService,
        capacities: SteelCapacities,
        tabulator: DesignTabulator,
    ) -> None:
        self.analysis = analysis
        self.batch = batch
        self.service = service
        self.capacities = capacities
        self.tabulator = tabulator
        self.explainer = DemandExplainer(analysis, batch)
        self.envelopes = envelopes_of(batch)

        _, first_rows, self._design_of_row = np.unique(batch.forces.design, return_index=True, return_inverse=True)
        self._designs = [batch.designs[row] for row in first_rows.tolist()]
        strengths = [capacities.of(design) for design in self._designs]
        self.strengths = [strengths[number] for number in self._design_of_row.tolist()]
        self.table = take(tabulator.table_of(self._designs), self._design_of_row)
        self.deflections = deflections_of(service, self.table)
        self.ratios = rate(self.envelopes, service, self.table, capacities.method)

    def member(self, row: int) -> Member:
        """The member that a row is part of."""
        return self.analysis.framing.members[self.batch.forces.member.item(row)]

    def ratio(self, limit: SteelLimit, row: int) -> float:
        """The worst ratio of one row against one limit."""
        return self.ratios.ratio.item(limit, row)

    def rows_with_greatest(self, values: Floats) -> Ints:
        """For each member, the row in which it has the greatest of some values."""
        return least_of_each(self.batch.place, -values)

    def governing(self, limit: SteelLimit, least_ratio: Floats | float = tol.NEGLIGIBLE_RATIO) -> tuple[Ints, Ints]:
        """The row and the combination that govern each member whose ratio exceeds `least_ratio`.

        A ratio that is not a number governs, so that its check is reported as unsettled and is not left out.
        """
        ratio = self.ratios.ratio[limit]
        ratio = np.where(np.isnan(ratio), np.inf, ratio)
        rows = self.rows_with_greatest(ratio)
        rows = rows[(ratio > least_ratio)[rows]]
        return rows, self.ratios.combination[limit, rows]

    def for_all_that_bend_alike(self, results: RowResults) -> RowResults:
        """The results of the rows that `bends_first` marks, for their likes too. No axial force may change them."""
        for row, result in results:
            for like in self._likes[row]:
                yield like, result

    @cached_property
    def _likes(self) -> dict[int, list[int]]:
        """For each row that `bends_first` marks, all the rows that bend as it does."""
        return indices_by_key(self.batch.like_row.tolist())

    def ratios_with(self, rows: Ints, designs: Sequence[SteelDesign], which: Ints) -> Floats:
        """(limits, rows): the ratios of some rows under the same forces, each with the design that `which` picks."""
        table = take(self.tabulator.table_of(designs), which)
        return rate(self.envelopes.only(rows), take(self.service, rows), table, self.capacities.method).ratio

    def member_ratios_if(self, change: Callable[[SteelDesign], SteelDesign], chosen: Bools) -> Floats:
        """(limits, members): the worst ratios in each member, were the designs of the chosen rows changed."""
        changed = [change(design) for design in self._designs]
        differs = np.array([new != old for new, old in zip(changed, self._designs, strict=True)])
        rows = np.flatnonzero(differs[self._design_of_row] & chosen)
        ratios = self.ratios.ratio.copy()
        if len(rows):
            used, which = np.unique(self._design_of_row[rows], return_inverse=True)
            ratios[:, rows] = self.ratios_with(rows, [changed[number] for number in used.tolist()], which)
        return np.asarray(np.maximum.reduceat(ratios, self.batch.starts, axis=1))
