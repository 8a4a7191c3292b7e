"""The corner of each level that drifts the most for its height."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bimlateral.arrays import Floats, rows_by_group
from bimlateral.checks import tolerances as tol
from bimlateral.model.cases import CaseId
from bimlateral.model.framing import Framing
from bimlateral.response import Movement

_TIE_DECIMALS = 12
"""Drift ratios are rounded to this many decimals, so that the first of several equal corners is reported."""


@dataclass(frozen=True, slots=True)
class CornerDrift:
    """The elastic drift of one corner of a level."""

    drift: float
    height: float
    """That over which the drift is measured."""
    case: str
    place: str
    """Both are text for the report."""


class Swaying(NamedTuple):
    """What a drift is that of: the storey under a level, or a small deck of that level which stands by itself."""

    level: int
    annex: int = -1
    """The index of that deck's diaphragm; -1 for the storey."""

    def subject(self, framing: Framing) -> str:
        """Its id as the subject of a check."""
        return framing.levels[self.level].id if self.annex < 0 else framing.diaphragms[self.annex].id


def swaying_parts(framing: Framing) -> list[Swaying]:
    """For each diaphragm, whose drift its sway is. That of a balcony or a landing on its own posts is no storey's."""
    largest: dict[int, float] = {}
    for diaphragm in framing.diaphragms:
        largest[diaphragm.level] = max(largest.get(diaphragm.level, 0.0), diaphragm.outline.area)
    parts = []
    for n, diaphragm in enumerate(framing.diaphragms):
        is_annex = diaphragm.outline.area < min(tol.LARGEST_ANNEX, tol.ANNEX_SHARE * largest[diaphragm.level])
        parts.append(Swaying(diaphragm.level, n if is_annex else -1))
    return parts


def worst_corners(
    framing: Framing,
    movements: Sequence[Movement],
    case: CaseId,
    *,
    with_torsion: bool = False,
    from_ground: bool = False,
) -> dict[Swaying, CornerDrift]:
    """By storey or annex, the corner with the greatest drift for its height, along a load case and in any movement.

    `with_torsion` adds the drift under accidental torsion. With `from_ground` both the drift and the height count from
    the ground, and not from the floor beneath.
    """
    worst: dict[Swaying, CornerDrift] = {}
    for movement in movements:
        for part, corner in _worst_in(framing, movement, case, with_torsion=with_torsion, from_ground=from_ground):
            known = worst.get(part)
            if known is None or corner.drift / corner.height > known.drift / known.height:
                worst[part] = corner
    return worst


def _worst_in(
    framing: Framing, movement: Movement, case: CaseId, *, with_torsion: bool, from_ground: bool
) -> Iterator[tuple[Swaying, CornerDrift]]:
    """Each storey or annex with its worst corner, in one movement."""
    corners, index = movement.corners, movement.effects.index
    if case not in index:
        # Flexible diaphragms have no spectrum case, so the static forces stand in.
        case = CaseId("E", case.axis)
    assert case.axis is not None
    per_master = (corners.moves if from_ground else corners.drifts)[case.axis]
    by_case = abs(movement.effects.of(lambda solution: solution.masters @ per_master.T))
    drifts: Floats = by_case[index[case]]
    label = case.name
    if with_torsion:
        drifts = drifts + by_case[index[case.torsion]]
        label += " ± accidental torsion"

    levels = np.array([diaphragm.level for diaphragm in framing.diaphragms])[corners.diaphragm]
    heights = corners.height
    if from_ground:
        heights = np.array([level.elevation - framing.ground_elevation for level in framing.levels])[levels]
    ratios = (drifts / np.maximum(heights, tol.LEAST_STOREY_HEIGHT)).round(_TIE_DECIMALS)
    parts = swaying_parts(framing)
    first_of_part = np.array([parts.index(part) for part in parts])
    for first, rows in rows_by_group(first_of_part[corners.diaphragm]).items():
        row = rows[ratios[rows].argmax()]
        if heights[row] > tol.LEAST_STOREY_HEIGHT:
            x, y = framing.axes.to_world(corners.point[row])
            place = f"at ({x:.1f}, {y:.1f}) m"
            yield parts[first], CornerDrift(float(drifts[row]), float(heights[row]), label + movement.note, place)
