"""Finds which loads overhang their carrier, and what holds the moment of each.

A load overhangs if the slab, followed on from the carrier through the load, ends before it meets another support. Its
moment then goes to the first of these that there is: the slab behind the carrier, if that reaches a support; beams or
walls close at both sides; supports that the slab reaches slantwise; the carrier itself.
"""

from dataclasses import dataclass

import numpy as np
import shapely

from bimlateral.arrays import Bools, Floats, stack, take
from bimlateral.geometry import dot, left_of, norm, unit
from bimlateral.gravity.carriers import Carriers
from bimlateral.gravity.overhangs import tolerances as tol
from bimlateral.gravity.overhangs.rays import FloorPlan
from bimlateral.gravity.overhangs.roots import Bearings, MovedLoads, Roots, directions_of
from bimlateral.gravity.tributary.edges import lengths
from bimlateral.gravity.tributary.tolerances import SAME_POINT, SHORTEST_EDGE
from bimlateral.model.framing import Diaphragm
from bimlateral.model.loading import Loading
from bimlateral.model.mesh import Mesh


@dataclass(frozen=True, eq=False)
class _Overhangs:
    """How each of some moved loads stands out from its carrier."""

    root: Floats
    outward: Floats
    """The unit vector square to the carrier, towards the load."""
    tip: Floats
    """The point on that line that is as far out as the load."""
    reach: Floats
    """From the root to the free edge."""
    across: Floats
    along: Floats
    """The shares that are kept of the moment across the carrier, and of that along it."""


class FloorSupports:
    """One floor with the beams and walls under it."""

    def __init__(self, mesh: Mesh, diaphragm: Diaphragm, carriers: Carriers) -> None:
        self._mesh, self._meshed = mesh, diaphragm.bending
        self._lines = take(carriers, is_line(mesh, carriers))
        self._plan = FloorPlan(diaphragm.outline, mesh.points[self._lines.nodes, :2])

    def overhanging(self, moved: MovedLoads) -> Bools:
        """Whether each load, whose carrier must be a line, has a moment to keep."""
        overhangs = self._overhangs(moved)
        return np.asarray(overhangs.across + overhangs.along > 0)

    def roots(self, moved: MovedLoads) -> Roots:
        """What holds the moment of each load, whose carrier must be a line."""
        overhangs = self._overhangs(moved)
        behind = overhangs.root - tol.SHORTEST_BACK_SPAN * overhangs.outward
        into_plates = shapely.intersects_xy(self._meshed, *behind.T)
        far = self._plan.to_support(behind, -overhangs.outward)
        has_back_span = (far.edge >= 0) & ~into_plates
        back_span = np.where(has_back_span, far.distance + tol.SHORTEST_BACK_SPAN, 1.0)
        to_the_left = dot(overhangs.outward, left_of(directions_of(self._mesh, moved.carrier)))

        left = np.where(has_back_span, 0.0, overhangs.across)
        on_back_span = overhangs.across - left
        first_side, second_side = (side.taking(np.where(into_plates, 0.0, left)) for side in self._sides(overhangs))
        left = (left - first_side.share - second_side.share).clip(0)
        first_slant, second_slant = (end.taking(np.where(into_plates, 0.0, left)) for end in self._slants(overhangs))
        left = (left - first_slant.share - second_slant.share).clip(0)
        twists = np.interp(norm(overhangs.tip - overhangs.root), [tol.ON_THE_SPANDREL, tol.TWISTS_IN_FULL], [0.0, 1.0])
        is_lone_beam = (moved.carrier.segment >= 0) & ~into_plates
        return Roots(
            far=Bearings(take(self._lines, far.edge), far.fraction, on_back_span),
            far_offset=-to_the_left * back_span,
            first_side=first_side,
            second_side=second_side,
            first_slant=first_slant,
            second_slant=second_slant,
            on_carrier=np.where(is_lone_beam, twists * left, left),
            into_plates=into_plates,
            beyond_end=overhangs.along,
        )

    def root_moments(self, moved: MovedLoads, weight: Floats) -> Loading:
        """The loads that give back the moments of those weights that overhang a beam or wall."""
        rows = np.flatnonzero(is_line(self._mesh, moved.carrier))
        if not len(rows):
            return Loading()
        on_lines = take(moved, rows)
        return self.roots(on_lines).loading(self._mesh, on_lines, weight[rows])

    def _overhangs(self, moved: MovedLoads) -> _Overhangs:
        root, along = moved.root(self._mesh), directions_of(self._mesh, moved.carrier)
        arm = moved.center - root
        to_the_left = dot(arm, left_of(along))
        outward = np.where(to_the_left[:, None] < 0, -left_of(along), left_of(along))
        tip = root + np.maximum(abs(to_the_left), SHORTEST_EDGE)[:, None] * outward
        reach = abs(to_the_left) + self._plan.to_edge(tip, outward)
        spans_across = self._plan.to_support(tip, outward).edge >= 0

        # An even load has its centre halfway to the edge.
        past_end = _kept_share(2 * abs(dot(arm, along)))
        rows = np.flatnonzero(past_end)
        past_end[rows[self._plan.to_support(moved.center[rows], unit(arm[rows])).edge >= 0]] = 0.0
        return _Overhangs(
            root=root,
            outward=outward,
            tip=tip,
            reach=reach,
            across=np.where(spans_across, 0.0, _kept_share(reach)),
            along=past_end,
        )

    def _sides(self, overhangs: _Overhangs) -> list[Bearings]:
        """The supports square to the carrier at the two sides, with the share of the moment that each could take."""
        sides, _ = self._ends_of_span(overhangs, left_of(overhangs.outward))
        cosines = [abs(dot(directions_of(self._mesh, side.carrier), overhangs.outward)) for side in sides]
        both_square = np.minimum(*cosines) > tol.SIDE_SUPPORT
        return [side.taking(np.where(both_square, 1.0, 0.0)) for side in sides]

    def _slants(self, overhangs: _Overhangs) -> list[Bearings]:
        """The ends of the better line at 45° through each load that lies well inside its panel, with their shares."""
        outward, count = overhangs.outward, len(overhangs.reach)
        (one, one_span), (other, other_span) = (
            self._ends_of_span(overhangs, unit(outward + sense * left_of(outward))) for sense in (1, -1)
        )
        # The shorter is the stiffer, and takes no less. Their shares are often both whole, and cannot tell them apart.
        other_is_better = other_span < one_span - SAME_POINT
        rows = np.arange(count) + np.where(other_is_better, count, 0)
        reach_over_arm = overhangs.reach / norm(overhangs.tip - overhangs.root)
        inside = np.interp(reach_over_arm, [tol.AT_FREE_EDGE, tol.WITHIN_PANEL], [0.0, 1.0])
        return [take(stack(ends), rows).taking(inside) for ends in zip(one, other, strict=True)]

    def _ends_of_span(self, overhangs: _Overhangs, direction: Floats) -> tuple[list[Bearings], Floats]:
        """The supports at both ends of a line through each load, and its span, which is infinite without both.

        They share the load by the lever rule, if they are near.
        """
        hits = [self._plan.to_support(overhangs.tip, sense * direction) for sense in (1, -1)]
        held = (hits[0].edge >= 0) & (hits[1].edge >= 0)
        distances = [np.where(held, hit.distance, 1.0).clip(SHORTEST_EDGE) for hit in hits]
        span = distances[0] + distances[1]
        aspect = span / overhangs.reach.clip(SHORTEST_EDGE)
        share = np.where(held, np.interp(aspect, [tol.SIDES_HOLD_ALL, tol.SIDES_HOLD_NONE], [1.0, 0.0]), 0.0)
        ends = [
            Bearings(take(self._lines, hit.edge), hit.fraction, share * to_other_end / span)
            for hit, to_other_end in zip(hits, distances[::-1], strict=True)
        ]
        return ends, np.where(held, span, np.inf)


def is_line(mesh: Mesh, carriers: Carriers) -> Bools:
    """Whether each carrier has a length in plan."""
    return np.asarray(lengths(mesh.points[carriers.nodes, :2]) > SHORTEST_EDGE)


def _kept_share(reach: Floats) -> Floats:
    """The share of its moment that an overhang of some reach keeps."""
    return np.asarray(np.interp(reach, [tol.PLAIN_EDGE, tol.FULL_OVERHANG], [0.0, 1.0]))
