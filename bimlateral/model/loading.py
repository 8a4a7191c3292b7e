"""The loads of one case, on a building's mesh and in its axes."""

from dataclasses import dataclass, field, replace

import numpy as np

from bimlateral.arrays import Floats, Ints, stack
from bimlateral.model.mesh import Mesh


@dataclass(frozen=True, slots=True, eq=False)
class NodeLoads:
    """Forces on nodes, along x, y and z."""

    node: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int64))
    force: Floats = field(default_factory=lambda: np.zeros((0, 3)))


@dataclass(frozen=True, slots=True, eq=False)
class SpanLoads:
    """Loads that vary linearly along part of a segment."""

    segment: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int64))
    extent: Floats = field(default_factory=lambda: np.zeros((0, 2)))
    """Where each starts and ends, as fractions of the segment."""
    intensity: Floats = field(default_factory=lambda: np.zeros((0, 2, 3)))
    """At those two places, per length of the segment."""

    @property
    def frame(self) -> Ints:
        """The released name of `segment`, which plugins reach through `building.model.loads`."""
        return self.segment

    def at_ends(self, mesh: Mesh, axis: int) -> Floats:
        """Each load along one axis, shared between the ends of its segment by the lever rule: (loads, 2 ends)."""
        start, stop = self.extent.T
        at_start, at_stop = self.intensity[:, :, axis].T
        loaded_length = (stop - start) * mesh.segment_lengths(self.segment)
        total = loaded_length * (at_start + at_stop) / 2
        # A trapezoid is two triangles, each with its centroid a third of the way from its high end.
        far_end = loaded_length * (at_start * (2 * start + stop) + at_stop * (start + 2 * stop)) / 6
        return np.column_stack([total - far_end, far_end])


@dataclass(frozen=True, slots=True, eq=False)
class NodeCouples:
    """Moments on nodes, about x, y and z."""

    node: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int64))
    moment: Floats = field(default_factory=lambda: np.zeros((0, 3)))


@dataclass(frozen=True, slots=True, eq=False)
class SpanTorques:
    """Even torques along part of a segment, about the line from its start to its end."""

    segment: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int64))
    extent: Floats = field(default_factory=lambda: np.zeros((0, 2)))
    """Where each starts and ends, as fractions of the segment."""
    intensity: Floats = field(default_factory=lambda: np.zeros(0))
    """Per length of the segment."""

    def at_ends(self, points: Floats, segment_nodes: Ints) -> NodeCouples:
        """The torques shared between the ends of their segments by the lever rule, which is exact for the joints."""
        nodes = segment_nodes[self.segment]
        start, stop = self.extent.T
        total = ((stop - start) * self.intensity)[:, None] * (points[nodes[:, 1]] - points[nodes[:, 0]])
        middle = self.extent.mean(axis=1, keepdims=True)
        return NodeCouples(nodes.T.ravel(), np.concatenate([(1 - middle) * total, middle * total]))


@dataclass(frozen=True, slots=True, eq=False)
class DiaphragmLoads:
    """Forces in the plane of a diaphragm. A flexible one needs them spread over it as they really act."""

    diaphragm: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int64))
    point: Floats = field(default_factory=lambda: np.zeros((0, 2)))
    force: Floats = field(default_factory=lambda: np.zeros((0, 3)))
    """Along x, along y, and the moment about z."""


@dataclass(frozen=True, slots=True, eq=False)
class Loading:
    """All the loads of one case."""

    nodes: NodeLoads = field(default_factory=NodeLoads)
    spans: SpanLoads = field(default_factory=SpanLoads)
    diaphragms: DiaphragmLoads = field(default_factory=DiaphragmLoads)
    couples: NodeCouples = field(default_factory=NodeCouples)
    torques: SpanTorques = field(default_factory=SpanTorques)
    """This and `couples` are the moments of loads that were moved to their supports."""

    @classmethod
    def together(cls, *parts: "Loading") -> "Loading":
        """The sum of several loadings."""
        parts = (cls(), *parts)
        return cls(
            nodes=stack([part.nodes for part in parts]),
            spans=stack([part.spans for part in parts]),
            diaphragms=stack([part.diaphragms for part in parts]),
            couples=stack([part.couples for part in parts]),
            torques=stack([part.torques for part in parts]),
        )

    def times(self, factor: float) -> "Loading":
        """The same loads, multiplied by a factor."""
        return Loading(
            replace(self.nodes, force=factor * self.nodes.force),
            replace(self.spans, intensity=factor * self.spans.intensity),
            replace(self.diaphragms, force=factor * self.diaphragms.force),
            replace(self.couples, moment=factor * self.couples.moment),
            replace(self.torques, intensity=factor * self.torques.intensity),
        )

    @property
    def is_empty(self) -> bool:
        """Whether every load is zero."""
        forces = (self.nodes.force, self.spans.intensity, self.diaphragms.force)
        return not any(values.any() for values in (*forces, self.couples.moment, self.torques.intensity))

    def all_couples(self, points: Floats, segment_nodes: Ints) -> NodeCouples:
        """The couples, and the torques as statically equivalent couples on the ends of their segments."""
        return stack([self.couples, self.torques.at_ends(points, segment_nodes)])

    def total_force(self, mesh: Mesh) -> Floats:
        """The sum of the loads on nodes and segments, along x, y and z."""
        return np.array([self.nodes.force[:, axis].sum() + self.spans.at_ends(mesh, axis).sum() for axis in range(3)])

    def total_couple(self, mesh: Mesh) -> Floats:
        """The sum of the couples and torques, about x, y and z. `at_nodes` leaves it out."""
        return np.asarray(self.all_couples(mesh.points, mesh.segments.nodes).moment.sum(axis=0))

    def at_nodes(self, mesh: Mesh) -> Floats:
        """The loads on nodes and segments as statically equivalent forces on the nodes, (nodes, xyz)."""
        forces = np.zeros((len(mesh.points), 3))
        ends = mesh.segments.nodes.take(self.spans.segment, axis=0).ravel()
        for axis in range(3):
            forces[:, axis] = np.bincount(self.nodes.node, self.nodes.force[:, axis], len(forces))
            if self.spans.intensity[:, :, axis].any():
                forces[:, axis] += np.bincount(ends, self.spans.at_ends(mesh, axis).ravel(), len(forces))
        return forces


def downward(weight: Floats) -> Floats:
    """Weights as force vectors."""
    forces = np.zeros((*weight.shape, 3))
    forces[..., 2] = -weight
    return forces
