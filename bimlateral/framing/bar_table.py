"""The drawn columns, beams and braces of one structure, as arrays with a row for each bar."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bimlateral.arrays import Bools, Floats, Ints
from bimlateral.geometry import dot, norm, unit
from bimlateral.model.axes import Axes, turned
from bimlateral.model.drawn import Bar

UP = np.array([0.0, 0.0, 1.0])
"""The unit vector along z."""

IN_PLAN = np.array([1.0, 1.0, 0.0])
"""Multiplying a point or a vector by this projects it on to the plan."""


@dataclass(frozen=True, eq=False)
class BarTable:
    """Bars as they are drawn, in the structure's own axes. One that is neither a column nor a brace is a beam."""

    records: tuple[Bar, ...]
    """The bars as read. These alone are in world coordinates."""
    ends: Floats
    """(bars, 2, xyz). A column or brace starts at its lower end."""
    depth_axis: Floats
    """(bars, xyz): the unit vector along the depth of the section."""
    depth: Floats
    width: Floats
    is_column: Bools
    is_brace: Bools
    is_concrete: Bools

    @classmethod
    def of(cls, bars: Sequence[Bar], world_ends: Floats, axes: Axes) -> "BarTable":
        """The table of some bars, whose ends in the world are `world_ends`, with the roles that their slopes give."""
        roles = np.array([bar.role for bar in bars], dtype=object)
        depth_axis = np.array([bar.depth_axis for bar in bars]).reshape(-1, 3)
        return cls(
            records=tuple(bars),
            ends=axes.to_local(world_ends),
            depth_axis=turned(depth_axis, -axes.angle),
            depth=np.array([bar.section.depth for bar in bars]),
            width=np.array([bar.section.width for bar in bars]),
            is_column=np.asarray(roles == "column", dtype=bool),
            is_brace=np.asarray(roles == "brace", dtype=bool),
            is_concrete=np.array([bar.element.material.kind == "concrete" for bar in bars], dtype=bool),
        )

    def __len__(self) -> int:
        return len(self.records)

    @property
    def is_beam(self) -> Bools:
        """Which bars are beams, joists or rafters."""
        return ~(self.is_column | self.is_brace)

    @cached_property
    def direction(self) -> Floats:
        """The unit vector from the start of each bar to its end."""
        return unit(self.ends[:, 1] - self.ends[:, 0])

    @property
    def length(self) -> Floats:
        """The drawn length of each bar."""
        return norm(self.ends[:, 1] - self.ends[:, 0])

    @cached_property
    def middle(self) -> Floats:
        """The midpoint of each bar."""
        return (self.ends[:, 0] + self.ends[:, 1]) / 2

    @property
    def end_elevations(self) -> Floats:
        """The elevations (bars, 2) of the two ends of each axis."""
        return self.ends[:, :, 2]

    @property
    def larger_side(self) -> Floats:
        """The greater of the depth and the width of each section."""
        return np.maximum(self.depth, self.width)

    def half_size(self, which: Ints, toward: Floats) -> Floats:
        """The distances from the axes of the bars `which` to their faces, along the unit vectors `toward`."""
        depth_axis = self.depth_axis[which]
        width_axis = np.cross(depth_axis, self.direction[which])
        from_depth = abs(dot(toward, depth_axis)) * self.depth[which]
        from_width = abs(dot(toward, width_axis)) * self.width[which]
        return (from_depth + from_width) / 2

    @cached_property
    def half_height(self) -> Floats:
        """The vertical distance from the axis of each bar to its top face."""
        return self.half_size(np.arange(len(self)), UP)
