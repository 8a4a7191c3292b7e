"""Which segments meet at each joint, and the runs that they make from one chosen joint to the next.

The ends of segments are numbered through the whole mesh: segment `s` starts at end `2s` and stops at end `2s + 1`.
So `end // 2` is an end's segment, and `values.repeat(2)` gives each end the value of its segment.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from bimlateral.arrays import Bools, Floats, Ints, least_of_each
from bimlateral.checks.steel import tolerances as tol
from bimlateral.geometry import components, dot, unit
from bimlateral.model.framing import Framing
from bimlateral.model.mesh import Mesh
from bimlateral.precision import ROUNDING

ALONG, WIDTH, DEPTH = range(3)
"""The order of a segment's own axes in `SegmentJoints.axes`."""


@dataclass(frozen=True, eq=False)
class SegmentRuns:
    """For each segment of the mesh, the straight run of segments that it is part of, such as a span."""

    number: Ints
    """The same for all the segments of one run."""
    length: Floats
    """That of the whole run."""
    along: Floats
    """(segments, 2): where the segment's ends lie, as fractions of the run."""
    ends: Ints
    """(segments, 2): the first and the last end of the run."""

    def locate(self, segments: Ints, fractions: Floats) -> tuple[Ints, Floats]:
        """The segment at some fractions of each given segment's run, and how far along that segment the point lies.

        Both are (segments, fractions).
        """
        starts, order = self._sorted_starts
        wanted = place_in_runs(self.number[segments, None], fractions) + ROUNDING
        found = order[np.searchsorted(starts, wanted) - 1]
        start, stop = self.along[found, 0], self.along[found, 1]
        extent = np.where(start == stop, 1.0, stop - start)
        return found, ((fractions - start) / extent).clip(0, 1)

    @cached_property
    def _sorted_starts(self) -> tuple[Floats, Ints]:
        """The sort keys of the places where the segments start, in order, and the segment of each."""
        starts = place_in_runs(self.number, self.along.min(axis=1))
        return np.sort(starts), np.argsort(starts)


def place_in_runs(run: Ints, fraction: Floats | float) -> Floats:
    """A number that orders places by run, and then along it. Halving keeps a run's end before the next one's start."""
    return np.asarray(run + fraction / 2)


@dataclass(frozen=True, eq=False, kw_only=True)
class SegmentJoints:
    """How the segments of a mesh meet. Nodes that a hinge or an offset links together are one joint."""

    framing: Framing
    of_node: Ints
    """The joint of each node."""
    of_end: Ints
    """The joint of each end."""
    on_wall: Bools
    """For each joint: it lies on a wall."""
    role: NDArray[np.str_]
    """For each segment, that of its member."""
    length: Floats
    """For each segment."""
    axes: Floats
    """(segments, 3, xyz): unit vectors along each segment, its width and its depth."""
    continuing: Ints
    """(pairs, 2): the ends at which a member runs on, into its next segment or across a splice."""
    meeting: Ints
    """(pairs, 2): every two ends of different members at one joint, both ways round."""
    attached: Bools
    """For each end: it meets another member, a wall, a slab or the ground."""
    ends_member: Bools
    """For each end: its member stops there, or is a beam that a pin parts there."""

    @property
    def count(self) -> int:
        """The number of joints."""
        return len(self.on_wall)

    @cached_property
    def is_column(self) -> Bools:
        """For each segment, whether it is part of a column."""
        return np.asarray(self.role == "column")

    @cached_property
    def outward(self) -> Floats:
        """(ends, xyz): the unit vector from each end into its segment, and so away from its joint."""
        along = self.axes[:, ALONG]
        return np.stack([along, -along], axis=1).reshape(-1, 3)

    @cached_property
    def connected(self) -> Bools:
        """(segments, 2): the ends at which a member stops and is connected to something."""
        return (self.ends_member & self.attached).reshape(-1, 2)

    def upside_down(self, segments: Ints) -> Bools:
        """Whether the depth axis of each of these segments points downward."""
        return np.asarray(self.axes[segments, DEPTH, 2] < -tol.UPSIDE_DOWN)

    def runs(self, stops: Bools, pairs: Ints | None = None, *, in_plan: bool = False) -> SegmentRuns:
        """The runs that are left when the segments are parted at every end that `stops` marks.

        A run goes on across the `pairs` of ends, which by default are those at which a member continues. One that
        changes its slope is measured `in_plan`.
        """
        mesh = self.framing.mesh
        pairs = self.continuing if pairs is None else pairs
        unbroken = pairs[~stops[pairs].any(axis=1)]
        run = components(len(self.length), unbroken // 2)

        # Places are measured along the first segment of each run.
        _, first_segment = np.unique(run, return_index=True)
        heading = self.axes[first_segment, ALONG][run]
        if in_plan:
            level_heading = unit(heading * [1.0, 1.0, 0.0])
            heading = np.where(level_heading.any(axis=1, keepdims=True), level_heading, heading)
        place = dot(mesh.points.take(mesh.segments.nodes, axis=0), heading[:, None])
        place_of_end, run_of_end = place.ravel(), run.repeat(2)
        first_end = least_of_each(run_of_end, place_of_end)[run]
        last_end = least_of_each(run_of_end, -place_of_end)[run]
        start, stop = place_of_end[first_end, None], place_of_end[last_end, None]
        lengths = np.hypot(*mesh.segment_vectors()[:, :2].T) if in_plan else self.length
        return SegmentRuns(
            number=run,
            length=np.bincount(run, lengths).astype(float)[run],
            along=(place - start) / (stop - start),
            ends=np.column_stack([first_end, last_end]),
        )


def joints_of(framing: Framing) -> SegmentJoints:
    """The joints of a building's mesh, and how its segments meet at them."""
    mesh = framing.mesh
    segments = mesh.segments
    of_node, node_on_wall = _joints_of_nodes(mesh)
    of_end = of_node[segments.nodes].ravel()
    along = unit(mesh.segment_vectors())
    width = unit(np.cross(segments.depth_axis, along))

    pairs = _ends_at_one_joint(of_end)
    own, other = (pairs // 2).T
    same_member = segments.member[own] == segments.member[other]
    both_carry_moment = (segments.end_stiffness.ravel()[pairs] > 0).all(axis=1)
    spliced = _in_line(pairs, along) & both_carry_moment

    supported = mesh.restrained.any(axis=1) | node_on_wall
    supported[mesh.plates.nodes] = True
    attached = (np.bincount(of_node, supported) > 0)[of_end]
    attached[pairs[~same_member, 0]] = True
    # Every end is paired with itself, so the last one of a member has no other pair in that member.
    ends_of_same_member = np.bincount(pairs[same_member, 0], minlength=len(of_end))
    parts_beam = ((framing.roles[segments.member] != "column")[:, None] & (segments.end_stiffness == 0)).ravel()
    return SegmentJoints(
        framing=framing,
        of_node=of_node,
        of_end=of_end,
        on_wall=np.bincount(of_node, node_on_wall) > 0,
        role=framing.roles[segments.member],
        length=mesh.segment_lengths(),
        axes=np.stack([along, width, np.cross(along, width)], axis=1),
        continuing=pairs[(own < other) & (same_member | spliced)],
        meeting=pairs[~same_member],
        attached=attached,
        ends_member=(ends_of_same_member == 1) | parts_beam,
    )


def _joints_of_nodes(mesh: Mesh) -> tuple[Ints, Bools]:
    """The joint of each node, and whether the node is on a wall.

    A linked node shares a joint with the nearer of the two nodes that it follows. If that one is on a wall, the linked
    node is on the wall too, and is a joint by itself.
    """
    links = mesh.links
    on_wall = np.zeros(len(mesh.points), dtype=bool)
    on_wall[mesh.shells.nodes] = True
    nearer = np.where(links.position > 1 / 2, links.ends[:, 1], links.ends[:, 0])
    on_wall[links.node[on_wall[nearer]]] = True
    joined = np.column_stack([links.node, nearer])[~on_wall[nearer]]
    return components(len(mesh.points), joined), on_wall


def _ends_at_one_joint(of_end: Ints) -> Ints:
    """(pairs, 2): every two ends that share a joint, both ways round, and every end with itself."""
    count = len(of_end)
    incidence = csr_array((np.ones(count), (np.arange(count), of_end)), shape=(count, of_end.max(initial=-1) + 1))
    return np.column_stack((incidence @ incidence.T).nonzero()).astype(np.int64)


def _in_line(pairs: Ints, along: Floats) -> Bools:
    """For each pair of ends, whether their segments leave the joint in opposite directions."""
    own, other = (pairs // 2).T
    cosine = dot(along.take(own, axis=0), along.take(other, axis=0))
    # A segment leaves its start along its axis, and its far end against it.
    start_meets_far_end = pairs[:, 0] % 2 != pairs[:, 1] % 2
    return np.where(start_meets_far_end, -cosine, cosine) < -tol.IN_LINE
