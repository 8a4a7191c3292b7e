"""The load cases and combinations as results show them. The parts of the live load are one case there."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from bimlateral.arrays import Floats
from bimlateral.checks import Analysis
from bimlateral.model.cases import CaseId
from bimlateral.model.loading import Loading
from bimlateral.records import Case, Combination, Level
from bimlateral.records.common import Point3
from bimlateral.response import Response, support_reactions
from bimlateral.response.sums import pier_base_forces
from bimlateral.results.shapes import triple
from bimlateral.solver import Solution

_AT_REST = (0.0, 0.0, 0.0)


@dataclass(frozen=True, eq=False, kw_only=True)
class ReportedCases:
    """What each load case does to the structure, with nominal stiffness. Arrays have a row for each case."""

    names: list[str]
    descriptions: list[str]
    loadings: list[Loading | None]
    """None for a response spectrum."""
    diaphragms: Floats
    """(cases, diaphragms, 3): ux, uy and rz at the centres of mass."""
    supports: Floats
    """(cases, supports, 6): the reactions."""
    piers: Floats
    """(cases, piers, 5): the forces at their bases."""
    nodes: Callable[[], dict[str, Floats]]
    """Works out the displacements, (nodes, 6), by the case's name."""
    reactions: Floats
    """(cases, 3): the total force of the supports."""

    def by_name(self, values: Floats) -> dict[str, tuple[float, ...]]:
        """Each case's row of some values, under the case's name."""
        return dict(zip(self.names, map(tuple, values.tolist()), strict=True))


def reported_cases(analysis: Analysis, response: Response) -> ReportedCases:
    """The results of each load case, with those of the parts of the live load added up."""
    framing, effects = analysis.framing, response.nominal
    assert analysis.dynamics
    centers = analysis.dynamics.centers_of_mass
    rows_of: dict[CaseId, list[int]] = {}
    for row, case in enumerate(effects.cases):
        rows_of.setdefault(CaseId("L") if case.symbol == "L" else case.id, []).append(row)
    names = [case.name for case in rows_of]

    def summed(values: Floats) -> Floats:
        return np.array([values[rows].sum(axis=0) for rows in rows_of.values()])

    def whole_loading(rows: Sequence[int]) -> Loading | None:
        parts = [loading for row in rows if (loading := effects.cases[row].loading)]
        return Loading.together(*parts) if parts else None

    def at_centers(solution: Solution) -> Floats:
        moved = [analysis.system.movement(solution.masters, n, center[None]) for n, center in enumerate(centers)]
        return np.concatenate(moved, axis=1)

    def at_nodes() -> dict[str, Floats]:
        return dict(zip(names, summed(effects.of(Solution.displacements_at)), strict=True))

    return ReportedCases(
        names=names,
        descriptions=[effects.cases[rows[0]].description for rows in rows_of.values()],
        loadings=[whole_loading(rows) for rows in rows_of.values()],
        diaphragms=summed(effects.of(at_centers)),
        supports=summed(effects.of(lambda solution: support_reactions(framing, solution))),
        piers=summed(effects.of(lambda solution: pier_base_forces(framing, solution))),
        nodes=at_nodes,
        reactions=summed(effects.of(Solution.total_reactions)),
    )


def case_records(analysis: Analysis, reported: ReportedCases, levels: Sequence[Level]) -> dict[str, Case]:
    """The record of each load case, by its name."""
    records = {}
    for row, (name, loading) in enumerate(zip(reported.names, reported.loadings, strict=True)):
        # Only a level that is one rigid diaphragm has one displacement, and only such a level has a centre of rigidity.
        moved = [level.diaphragms[0].displacements[name] if level.center_of_rigidity else None for level in levels[1:]]
        records[name] = Case(
            description=reported.descriptions[row],
            displacements=(_AT_REST, *moved),
            load=_total_force(analysis, loading) if loading else None,
            reaction=triple(reported.reactions[row]) if loading else None,
        )
    return records


def combination_records(response: Response) -> tuple[Combination, ...]:
    """The rows of the standard that were used, each once."""
    methods: tuple[Literal["LRFD", "ASD"], ...] = ("LRFD", "ASD")
    records = (
        Combination(name=row.name, method=method, clause=row.clause)
        for method, combinations in zip(methods, (response.strength, response.allowable), strict=True)
        for row in combinations.rows
    )
    return tuple(dict.fromkeys(records))


def _total_force(analysis: Analysis, loading: Loading) -> Point3:
    """The sum of the forces of one case, along x, y and z."""
    along_x, along_y, _torsion = loading.diaphragms.force.sum(axis=0)
    return triple(loading.total_force(analysis.framing.mesh) + np.array([along_x, along_y, 0.0]))
