"""Frames and wall lines: all that resists sway in one vertical plane, storey by storey."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bimlateral.arrays import Floats, Ints
from bimlateral.geometry import left_of
from bimlateral.lateral_system.parts import PartKind
from bimlateral.model.framing import Framing

_DIAGONAL_MARGIN = 1e-6
"""A line at 45° counts for x, whatever the rounding of its direction."""


@dataclass(frozen=True, eq=False)
class LineStorey:
    """A line in the storey under one diaphragm. Places are distances along the line."""

    diaphragm: int
    level: int
    """That of the diaphragm."""
    beneath: int
    """The next diaphragm down that holds the line, or -1 if it goes on to the ground."""
    kinds: frozenset[PartKind]
    stretches: Floats
    """(k, start and end): the stretches in which it resists, in order."""
    bays: Floats
    """(k, start and end): each beam with moment connections."""
    segments: Ints
    """Those that a level cut through the storey crosses, as indices into the line's own `segments`."""
    shells: Ints
    """Likewise, as indices into the line's own `shells`."""

    @property
    def extent(self) -> Floats:
        """The first and the last place at which it resists."""
        return np.array([self.stretches[0, 0], self.stretches[-1, 1]])

    @property
    def has_braces_or_walls(self) -> bool:
        """Whether any of its parts is a brace or a wall."""
        return PartKind.braced in self.kinds or PartKind.wall in self.kinds


@dataclass(frozen=True, eq=False)
class LateralLine:
    """The vertical plane of a frame, with the segments, shells and nodes of the mesh that make up that frame."""

    along: Floats
    """A unit vector in plan, towards the positive end of the nearer axis."""
    offset: float
    """The distance of the plane from the origin, to the left of `along`."""
    segments: Ints
    shells: Ints
    strips: Ints
    """(k, 2): the nodes between which a flat slab acts as a beam."""
    nodes: Ints
    """Upward, and along the line at each height, so that like lines have theirs in the same order."""
    storeys: tuple[LineStorey, ...]
    """Upward."""

    @cached_property
    def across(self) -> Floats:
        """The unit vector in plan to the left of `along`."""
        return left_of(self.along)

    @cached_property
    def axis(self) -> int:
        """The axis that the line is nearer to: 0 for x and 1 for y."""
        return nearer_axis(self.along)

    @cached_property
    def angle(self) -> float:
        """The angle from x to the line, anticlockwise."""
        return float(np.arctan2(self.along[1], self.along[0]))

    @cached_property
    def ends(self) -> Floats:
        """The two points in plan between which the line resists in any storey, as (2 ends, xy)."""
        places = np.concatenate([storey.stretches for storey in self.storeys])
        return self.at(np.array([places.min(), places.max()]))

    def at(self, places: Floats) -> Floats:
        """The points in plan at some distances along the line."""
        return places[..., None] * self.along + self.offset * self.across


def nearer_axis(direction: Floats) -> int:
    """The axis that a unit vector in plan is nearer to: 0 for x and 1 for y."""
    return 1 if abs(direction[1]) > abs(direction[0]) + _DIAGONAL_MARGIN else 0


def members_in(framing: Framing, line: LateralLine, storey: LineStorey) -> tuple[str, ...]:
    """The ids of a line's walls, braces and columns in one storey."""
    bars = framing.mesh.segments.member[line.segments[storey.segments]]
    walls = framing.mesh.shells.member[line.shells[storey.shells]]
    return tuple(framing.members[n].id for n in np.union1d(bars, walls))
