"""An element's body as placed solids. Nothing is meshed until its triangles are asked for."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bimlateral.arrays import Floats
from bimlateral.ifc.file.entities import MAX_COORDINATE, ShapeError
from bimlateral.ifc.shapes import meshes, volumes
from bimlateral.ifc.shapes.meshes import Region
from bimlateral.ifc.shapes.profiles import Profile
from bimlateral.ifc.shapes.transforms import (
    IDENTITY,
    Basis,
    Transform,
    as_point,
    compose,
    cross,
    dot,
    place_all,
    plane_axes,
    scaled,
    turn,
)
from bimlateral.model.drawn import Point3

_NO_LEAN = 1e-6
"""In m. An extrusion that moves less than this sideways over its whole length does not lean."""


@dataclass(frozen=True, slots=True)
class BoundingBox:
    """A tight box round a body, turned to fit it: its sizes from the longest down, and two unit directions."""

    length: float
    breadth: float
    thickness: float
    long_axis: Point3
    thin_axis: Point3


@dataclass(frozen=True, eq=False)
class Prism:
    """A profile in the xy plane, swept along a vector."""

    profile: Profile
    vector: Point3
    _boxes: dict[Basis, BoundingBox] = field(default_factory=dict)

    @property
    def is_right(self) -> bool:
        """Whether it is swept square to its profile."""
        return abs(self.vector[0]) + abs(self.vector[1]) < _NO_LEAN

    def box(self, transform: Transform) -> BoundingBox:
        """The box round a right prism, which is worked out once for each way that it faces."""
        basis = transform.basis
        box = self._boxes.get(basis)
        if box is None:
            edges = [turn(transform, edge) for edge in (*self.profile.sides, self.vector)]
            by_size = sorted((math.hypot(*edge), edge) for edge in edges)
            (thickness, thin_edge), (breadth, _), (length, long_edge) = by_size
            long_axis, thin_axis = scaled(long_edge, 1 / length), scaled(thin_edge, 1 / thickness)
            box = BoundingBox(length, breadth, thickness, long_axis, thin_axis)
            self._boxes[basis] = box
        return box

    @property
    def volume(self) -> float:
        """The volume, in the profile's coordinates."""
        return abs(self.profile.area * self.vector[2])

    @cached_property
    def triangles(self) -> Floats:
        """The closed surface, in the profile's coordinates."""
        return meshes.extrude(self.profile.outline, np.array(self.vector))


@dataclass(frozen=True, eq=False)
class MeshedShape:
    """Any shape other than a prism, which is known only by its triangles."""

    make_triangles: Callable[[], Floats]
    uncut: "Solid | None" = None
    """The solid that it was cut from, if any."""

    @cached_property
    def triangles(self) -> Floats:
        """The surface, in the shape's own coordinates."""
        return self.make_triangles()

    @cached_property
    def volume(self) -> float | None:
        """The volume, in the shape's own coordinates. None if its surface is not closed."""
        return volumes.volume(self.triangles) if len(self.triangles) else 0.0


class Solid(NamedTuple):
    """A shape, which many elements may share, in one place."""

    shape: Prism | MeshedShape
    transform: Transform

    def before_cutting(self) -> "Solid":
        """The solid that this one was cut from, or else itself."""
        if isinstance(self.shape, MeshedShape) and self.shape.uncut:
            uncut = self.shape.uncut
            return Solid(uncut.shape, compose(self.transform, uncut.transform))
        return self


class Body:
    """The solids of one element, in world coordinates."""

    def __init__(self, solids: list[Solid], placement: Transform = IDENTITY) -> None:
        self.solids = solids
        self.placement = placement
        """The element's own axes."""
        only_shape = solids[0].shape if len(solids) == 1 else None
        self.prism = only_shape if isinstance(only_shape, Prism) else None
        """The shape, if the body is one plain extrusion."""
        self._box: BoundingBox | None = None

    @cached_property
    def solid_triangles(self) -> list[Floats]:
        """The triangles of each solid."""
        placed = [place_all(transform, shape.triangles) for shape, transform in self.solids if len(shape.triangles)]
        if not placed or not all(np.abs(triangles).max() < MAX_COORDINATE for triangles in placed):
            raise ShapeError("its body is empty or out of range")
        return placed

    @cached_property
    def triangles(self) -> Floats:
        """The triangles of all solids together."""
        return np.concatenate(self.solid_triangles)

    @cached_property
    def volume(self) -> float | None:
        """The sum of the solids' volumes, or None if any surface is not closed."""
        total = 0.0
        for shape, (x, y, z, _) in self.solids:
            if shape.volume is None:
                return None
            # The transform may scale the shape.
            total += shape.volume * abs(dot(cross(x, y), z))
        return total

    @cached_property
    def pieces(self) -> list["Body"]:
        """Each solid as a body of its own."""
        return [self] if len(self.solids) == 1 else [Body([solid], self.placement) for solid in self.solids]

    @property
    def uncut(self) -> "Body":
        """The body before any cuts, which is no smaller and is known without the kernel. Itself if it has none."""
        if self.prism or not any(isinstance(shape, MeshedShape) and shape.uncut for shape, _ in self.solids):
            return self
        return Body([solid.before_cutting() for solid in self.solids])

    @property
    def box(self) -> BoundingBox:
        """A tight box round the body."""
        # Cached by hand because every element needs it, and `cached_property` takes a lock.
        if self._box is None:
            self._box = self._measure_box()
        return self._box

    @property
    def is_in_range(self) -> bool:
        """Whether the position of its first solid could be a place on earth."""
        return abs(sum(self.solids[0].transform.origin)) < MAX_COORDINATE

    def footprint(self) -> Region:
        """The area that the body covers in plan."""
        if self.prism:
            transform = self.solids[0].transform
            lean_x, lean_y, _ = turn(transform, self.prism.vector)
            if np.hypot(lean_x, lean_y) < _NO_LEAN:
                return meshes.placed_in_plane(self.prism.profile.outline, transform)
        return meshes.tidy(meshes.shadow(self.triangles[:, :, :2]))

    def _measure_box(self) -> BoundingBox:
        """The box from the sizes of a right prism, and otherwise from the triangles."""
        if self.prism and self.prism.is_right:
            if not self.is_in_range:
                raise ShapeError("its position is out of range")
            return self.prism.box(self.solids[0].transform)
        return _box_round(self.triangles)


def _box_round(triangles: Floats) -> BoundingBox:
    """The smallest box that has a side parallel to the greater part of a surface."""
    points = triangles.reshape(-1, 3)
    normal = as_point(meshes.main_normal(triangles))
    plane = np.array(plane_axes(normal))
    along = as_point(meshes.long_direction(points @ plane.T) @ plane)
    axes = (along, cross(normal, along), normal)
    sizes = np.ptp(points @ np.array(axes).T, axis=0).tolist()
    (thickness, thin_axis), (breadth, _), (length, long_axis) = sorted(zip(sizes, axes, strict=True))
    return BoundingBox(length, breadth, thickness, long_axis, thin_axis)
