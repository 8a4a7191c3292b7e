"""Each group's share of every drift, by virtual work, and so the drift that other sections would give.

A drift is the work that the real forces do on the deformations under a pair of unit forces at its floors. A member's
part of that falls in step with its area or its inertia, as long as the forces stay as they are.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from bimlateral import solver
from bimlateral.arrays import Floats, Ints, rows_by_group
from bimlateral.checks import Analysis
from bimlateral.checks.doubts import StiffnessDoubts
from bimlateral.designing.steel import tolerances as tol
from bimlateral.designing.steel.groups import Group
from bimlateral.lateral.storeys import DriftPoints, diaphragm_levels
from bimlateral.model.cases import CaseId, Symbol
from bimlateral.records import Check
from bimlateral.records.common import DIRECTIONS
from bimlateral.response import LoadCase
from bimlateral.response.load_sets import loads_on_masters, solve_on_masters
from bimlateral.sections import Section
from bimlateral.solver.components import M_MAJOR, M_MINOR, N
from bimlateral.stiffness import System, system_of

LOAD_OF_KIND: dict[str, Symbol] = {"wind_drift": "W", "seismic_drift": "E", "stability": "E"}
"""The checks whose ratios are in step with the sway, and the load that gives it."""

_PROPERTIES = ("area", "ix", "iy", "shear_area_depth")
_IDLE = 1e-7
"""A segment with less than this share of the most strain energy in any is left out of the sums."""


def flexibilities(sections: Sequence[Section]) -> Floats:
    """(4, sections): one over the area, the two inertias and the shear area."""
    return np.array([[1 / getattr(section, name) for section in sections] for name in _PROPERTIES])


@dataclass(frozen=True, eq=False)
class Drifts:
    """The drifts of a building, each over its limit: `rest`, plus each group's shares times its flexibilities."""

    rest: Floats
    """What no choice of steel changes."""
    shares: Mapping[Group, Floats]
    """(drifts, 4), for the groups that have any."""
    is_check: Floats
    """For each drift, 1 if a check limits it, and 0 if it only guards the rounds against buckling."""

    @staticmethod
    def none() -> "Drifts":
        """Those of a building that does not sway."""
        return Drifts(np.zeros(0), {}, np.zeros(0))

    def scaled(self, factors: Floats) -> "Drifts":
        """The same drifts, each times a factor."""
        shares = {group: share * factors[:, None] for group, share in self.shares.items()}
        return Drifts(self.rest * factors, shares, self.is_check)


class _Limit(NamedTuple):
    """The drift of one level under one load."""

    case: CaseId
    level: int
    from_ground: bool


class _Followed(NamedTuple):
    """The drift of one point."""

    limit: _Limit
    per_master: Floats
    """Its size for a unit of each master, which is also the pair of unit forces."""
    lean: float
    """Its size under the load, over its height."""


def drifts_of(analysis: Analysis, checks: Sequence[Check], group_of: Mapping[int, Group], target: float) -> Drifts:
    """The drifts that a building's checks limit. `group_of` gives the group of each member that may be resized."""
    response = analysis.response
    if not (response and group_of):
        return Drifts.none()
    ratios = _checked_ratios(analysis, checks, target)
    cases = {case.id: case for case in (*response.reduced.cases, *response.nominal.cases) if case.loading}
    guards = [CaseId("N", axis) for axis in (0, 1) if CaseId("N", axis) in cases]
    limits = [
        *ratios,
        *(_Limit(case, level, False) for case in guards for level in range(len(analysis.framing.levels))),
    ]
    used = [cases[case] for case in dict.fromkeys(limit.case for limit in limits)]
    if not used:
        return Drifts.none()

    groups = list(dict.fromkeys(group_of.values()))
    followed: list[_Followed] = []
    shares = []
    for number, movement in enumerate(response.movements):
        system = system_of(analysis.framing, analysis.criteria, flexible=True) if number else analysis.system
        points, of_groups = _shares_in(
            system, movement.corners, cases=used, limits=limits, group_of=group_of, groups=groups
        )
        followed += points
        shares.append(of_groups)
    return _against_limits(
        analysis, followed, shares=np.concatenate(shares), ratios=ratios, group_of=group_of, groups=groups
    )


def _checked_ratios(analysis: Analysis, checks: Sequence[Check], target: float) -> dict[_Limit, float]:
    """The ratio of each drift to the most that lets its checks pass, whatever is assumed about the stiffness."""
    levels = {level.id: number for number, level in enumerate(analysis.framing.levels)}
    allowed = []
    for axis in (0, 1):
        # An endless doubt is one that no stiffness settles.
        worst = [each.worst for each in StiffnessDoubts.of(analysis, axis).alternatives(1.0) if each.worst < math.inf]
        allowed.append(min(target, 1 / max(worst, default=1.0)))
    ratios: dict[_Limit, float] = {}
    for check in checks:
        if check.kind in LOAD_OF_KIND and check.ratio and check.level and check.direction in DIRECTIONS:
            axis = DIRECTIONS.index(check.direction)
            limit = _Limit(CaseId(LOAD_OF_KIND[check.kind], axis), levels[check.level], check.location == "total")
            ratios[limit] = max(ratios.get(limit, 0.0), check.ratio / allowed[axis])
    return {limit: ratio for limit, ratio in ratios.items() if tol.SLIGHT_DRIFT < ratio < math.inf}


def _shares_in(
    system: System,
    corners: DriftPoints,
    cases: Sequence[LoadCase],
    limits: Sequence[_Limit],
    group_of: Mapping[int, Group],
    groups: Sequence[Group],
) -> tuple[list[_Followed], Floats]:
    """The points whose drift is followed, and (points, groups, 4) each group's share of each, to first order."""
    stiffness = solver.factorize(system.structure)
    real = solve_on_masters(system, stiffness, loads_on_masters(system, cases))
    column = {case.id: number for number, case in enumerate(cases)}
    followed = [
        point for limit in limits for point in _points_of(system, corners, limit, real.masters[column[limit.case]])
    ]
    if not followed:
        return [], np.zeros((0, len(groups), len(_PROPERTIES)))
    pairs = np.array([point.per_master for point in followed])
    drifts = np.einsum("pm,pm->p", pairs, real.masters[[column[point.limit.case] for point in followed]])
    distinct_pairs, pair_of_point = np.unique(pairs, axis=0, return_inverse=True)
    virtual = solve_on_masters(system, stiffness, distinct_pairs)

    owners = system.framing.mesh.segments.member
    segments = np.flatnonzero(np.isin(owners, list(group_of)))
    forces = _end_forces(real, segments)
    energy = _work(system, segments, forces, forces).sum(axis=2)
    is_busy = (energy > _IDLE * energy.max(axis=1, keepdims=True)).any(axis=0)
    segments, forces = segments[is_busy], forces[:, is_busy]
    unit_forces = _end_forces(virtual, segments)

    place = {group: number for number, group in enumerate(groups)}
    in_group = [place[group_of[owner]] for owner in owners[segments].tolist()]
    summing = csr_array((np.ones(len(segments)), (in_group, np.arange(len(segments)))), (len(groups), len(segments)))
    shares = [
        summing @ _work(system, segments, forces[column[point.limit.case]], unit_forces[pair]) / drift
        for point, pair, drift in zip(followed, pair_of_point.ravel().tolist(), drifts, strict=True)
    ]
    return followed, np.array(shares)


def _points_of(system: System, corners: DriftPoints, limit: _Limit, masters: Floats) -> Iterator[_Followed]:
    """The points of a level that lean the most under a load that moves the `masters`."""
    framing = system.framing
    rows = np.flatnonzero(diaphragm_levels(framing)[corners.diaphragm] == limit.level)
    assert limit.case.axis is not None
    per_master = (corners.moves if limit.from_ground else corners.drifts)[limit.case.axis][rows].toarray()
    heights = corners.height[rows]
    if limit.from_ground:
        heights = np.full(len(rows), framing.levels[limit.level].elevation - framing.ground_elevation)
    leans = np.divide(abs(per_master @ masters), heights, out=np.zeros(len(rows)), where=heights > 0)
    # A rigid floor drifts the most at one of its two edges, and its first point is its centre.
    for number, of_diaphragm in rows_by_group(corners.diaphragm[rows]).items():
        if system.constraints[number].rigid and len(of_diaphragm) > 1:
            leans[of_diaphragm[0]] = 0.0
    _, distinct = np.unique(per_master.round(3), axis=0, return_index=True)
    for row in distinct[np.argsort(-leans[distinct], kind="stable")[: tol.MOST_CORNERS]].tolist():
        if leans[row] > tol.SLIGHT_DRIFT * leans.max():
            yield _Followed(limit, per_master[row], float(leans[row]))


def _end_forces(solution: solver.Solution, segments: Ints) -> Floats:
    """(cases, segments, 2 ends, 3): the axial force and the two moments."""
    return solution.internal_forces(segments, [0.0, 1.0])[..., [N, M_MAJOR, M_MINOR]]


def _work(system: System, segments: Ints, real: Floats, virtual: Floats) -> Floats:
    """(..., segments, 4): the virtual work in stretching, bending about each axis and shear, from `_end_forces`."""
    bars, length = system.structure.segments, system.framing.mesh.segment_lengths()[segments, None]
    (start, end), (unit_start, unit_end) = np.moveaxis(real, -2, 0), np.moveaxis(virtual, -2, 0)
    # The integral of the product of two straight lines.
    products = length * (start * (2 * unit_start + unit_end) + end * (unit_start + 2 * unit_end)) / 6
    rigidity = bars.modulus[segments, None] * np.column_stack([bars.area[segments], bars.inertia[segments]])
    shears = ((end - start) * (unit_end - unit_start) / length)[..., 1]
    in_shear = shears / (bars.shear_modulus[segments] * bars.shear_area[segments, 0])
    return np.concatenate([products / rigidity, in_shear[..., None]], axis=-1)


def _against_limits(
    analysis: Analysis,
    followed: Sequence[_Followed],
    shares: Floats,
    ratios: Mapping[_Limit, float],
    group_of: Mapping[int, Group],
    groups: Sequence[Group],
) -> Drifts:
    """The drifts of the points, scaled so that the worst for each limit has the ratio of its checks."""
    worst: dict[_Limit, float] = {}
    for point in followed:
        worst[point.limit] = max(worst.get(point.limit, 0.0), point.lean)
    sizes = np.array(
        [
            point.lean * (ratios[point.limit] / worst[point.limit] if point.limit in ratios else 1 / tol.GRAVITY_SWAY)
            for point in followed
        ]
    )
    # A member that works against a drift is not counted on to lessen it by growing softer.
    parts = shares.clip(0) * sizes[:, None, None]
    rest = sizes - parts.sum(axis=(1, 2))

    framing = analysis.framing
    section_of = {group: framing.members[number].section for number, group in group_of.items()}
    by_group = {}
    for place, group in enumerate(groups):
        section = section_of[group]
        if section and parts[:, place].any():
            by_group[group] = parts[:, place] / flexibilities([section]).T
    return Drifts(rest, by_group, np.array([float(point.limit in ratios) for point in followed]))
