"""The loads that give back the moment which a load loses by being moved to its carrier.

A moment here is a weight times its arm in plan. It is split into a part across the carrier, which is the root moment
of an overhang, and a part along it, from what lies beyond the carrier's end.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from bimlateral.arrays import Bools, Floats, Ints, take
from bimlateral.geometry import dot, left_of, norm, unit
from bimlateral.gravity.carriers import Carriers
from bimlateral.gravity.overhangs import tolerances as tol
from bimlateral.gravity.tributary.edges import point_along
from bimlateral.model.loading import Loading, NodeCouples, NodeLoads, SpanTorques, downward
from bimlateral.model.mesh import Mesh


@dataclass(frozen=True, eq=False)
class MovedLoads:
    """Loads that act at one place and were put on a carrier at another, as parallel arrays."""

    carrier: Carriers
    extent: Floats
    """(loads, 2): the part of the carrier that each loads, as fractions."""
    fraction: Floats
    """Where along the carrier its resultant was put."""
    center: Floats
    """(loads, xy): where it acts."""

    def root(self, mesh: Mesh) -> Floats:
        """The point in plan at which each was put."""
        return point_along(mesh.points[self.carrier.nodes, :2], self.fraction)


@dataclass(frozen=True, eq=False)
class Bearings:
    """For each of some moved loads, a place on another support to which the slab can reach."""

    carrier: Carriers
    fraction: Floats
    """Along that carrier."""
    share: Floats
    """The part of the load's moment that goes this way."""

    def taking(self, share: Floats) -> "Bearings":
        """The same bearings, with a share of what they could take."""
        return replace(self, share=share * self.share)

    def moved_here(self, mesh: Mesh, moved: MovedLoads, force: Floats) -> Loading:
        """The loads that take some forces off the loads' own carriers and put them here, over the same width."""
        held = force != 0
        own, here = take(moved, held), take(self, held)
        width = np.diff(own.extent)[:, 0] * _lengths(mesh, own.carrier)
        half = np.minimum(width / _lengths(mesh, here.carrier), 1)[:, None] / 2
        extent = here.fraction[:, None].clip(half, 1 - half) + half * [-1, 1]
        even = np.ones_like(extent)
        return Loading.together(
            here.carrier.loading(mesh, force[held], extent=extent, share=even),
            own.carrier.loading(mesh, -force[held], extent=own.extent, share=even),
        )


@dataclass(frozen=True, eq=False)
class Roots:
    """What holds the moment of each of some moved loads, as parallel arrays. The shares are of the whole moment."""

    far: Bearings
    """The far support of the back span."""
    far_offset: Floats
    """How far that is to the left of the carrier."""
    first_side: Bearings
    second_side: Bearings
    """The beams or walls at the two sides, which take the moment in their own planes."""
    first_slant: Bearings
    second_slant: Bearings
    """The ends of a slanting line through the load, which take the load itself."""
    on_carrier: Floats
    """The share that twists the beam, or bends the wall out of its plane."""
    into_plates: Bools
    """That share goes straight to the carrier's nodes, because the slab behind is meshed and takes it from there."""
    beyond_end: Floats
    """The share that is kept of the moment along the carrier."""

    @property
    def keeps_moment(self) -> Bools:
        """Whether each load has any moment to give back."""
        elsewhere = (self.far, self.first_side, self.second_side, self.first_slant, self.second_slant)
        return np.asarray(sum(each.share for each in elsewhere) + self.on_carrier + self.beyond_end > 0)

    def loading(self, mesh: Mesh, moved: MovedLoads, weight: Floats) -> Loading:
        """The loads, with no net force, that give back the moments of these weights."""
        moment = weight[:, None] * (moved.center - moved.root(mesh))
        along = directions_of(mesh, moved.carrier)
        across, lengthwise = dot(moment, left_of(along)), dot(moment, along)
        parts = [
            # M / l lifts the far support of a back span, and as much again bears on the carrier.
            self.far.moved_here(mesh, moved, self.far.share * across / self.far_offset),
            self.first_slant.moved_here(mesh, moved, self.first_slant.share * weight),
            self.second_slant.moved_here(mesh, moved, self.second_slant.share * weight),
            _twisting(mesh, moved, self.on_carrier * across, on_nodes=self.into_plates),
            _at_end(mesh, moved, self.beyond_end * lengthwise),
        ]
        for side in (self.first_side, self.second_side):
            held = side.share > 0
            carrier = take(side.carrier, held)
            cosine = dot(directions_of(mesh, carrier), left_of(along[held]))
            parts.append(_in_plane(mesh, carrier, (side.share * across)[held] / cosine))
        return Loading.together(*parts)


@dataclass(frozen=True, eq=False)
class RootRows:
    """Where the roots of some loads are kept, as parallel arrays. Few of a building's loads have any."""

    table: NDArray[np.object_]
    """For each load, the same `Roots` of the whole building, or None. As an array it survives `take` and `stack`."""
    row: Ints
    """In that table, or -1 for a load that has no moment to give back."""

    @classmethod
    def none(cls, count: int) -> "RootRows":
        """The rows of loads that have no moment to give back."""
        return cls(np.full(count, None), np.full(count, -1))

    @classmethod
    def of(cls, roots: Roots) -> "RootRows":
        """The rows of all the loads in a table."""
        keeps_moment = roots.keeps_moment
        count = len(keeps_moment)
        return cls(np.full(count, roots, dtype=object), np.where(keeps_moment, np.arange(count), -1))

    def looked_up(self) -> Roots:
        """The roots themselves, of loads that all have one."""
        table: Roots = self.table[0]
        return take(table, self.row)


def directions_of(mesh: Mesh, carriers: Carriers) -> Floats:
    """The unit vector in plan along each carrier."""
    return unit(np.diff(mesh.points[carriers.nodes, :2], axis=1)[:, 0])


def _lengths(mesh: Mesh, carriers: Carriers) -> Floats:
    """The length of each carrier in plan."""
    return norm(np.diff(mesh.points[carriers.nodes, :2], axis=1)[:, 0])


def _couples(nodes: Ints, fraction: Floats, moment: Floats) -> Loading:
    """Moments (n, xy) of weights, as couples on pairs of nodes by the lever rule."""
    # A weight that lies towards +x turns about +y, and one that lies towards +y turns about −x.
    couple = np.column_stack([left_of(moment), np.zeros(len(moment))])
    shared = np.concatenate([(1 - fraction[:, None]) * couple, fraction[:, None] * couple])
    return Loading(couples=NodeCouples(nodes.T.ravel(), shared))


def _twisting(mesh: Mesh, moved: MovedLoads, moment: Floats, *, on_nodes: Bools) -> Loading:
    """Moments across carriers, as torques along beams and as couples on the tops of walls."""
    along_beam = (moved.carrier.segment >= 0) & ~on_nodes
    twisted = along_beam & (moment != 0)
    beams = take(moved, twisted)
    length = mesh.segment_lengths()[beams.carrier.segment]
    level = _lengths(mesh, beams.carrier) / length
    # A weight to the left turns about the reverse of the beam's direction.
    torque = -moment[twisted] * level
    torques = SpanTorques(beams.carrier.segment, beams.extent, torque / (np.diff(beams.extent)[:, 0] * length))

    # About a sloping beam only a part of the moment is torque. The rest bends it sideways, and goes to its nodes.
    run = unit(mesh.segment_vectors()[beams.carrier.segment])
    whole = np.column_stack([-moment[twisted, None] * unit(run[:, :2]), np.zeros(len(run))])
    rest = np.repeat((whole - torque[:, None] * run) / 2, 2, axis=0)
    sideways = NodeCouples(beams.carrier.nodes.ravel(), rest)

    direct = ~along_beam & (moment != 0)
    others = take(moved, direct)
    in_plan = moment[direct, None] * left_of(directions_of(mesh, others.carrier))
    return Loading.together(
        Loading(couples=sideways, torques=torques), _couples(others.carrier.nodes, others.fraction, in_plan)
    )


def _at_end(mesh: Mesh, moved: MovedLoads, moment: Floats) -> Loading:
    """Moments along carriers: on the joint at the nearer end of a beam that is fixed there, and else on the carrier."""
    end = np.where(moved.fraction < 0.5, 0, 1)
    is_fixed = moved.carrier.segment >= 0
    is_fixed[is_fixed] = mesh.segments.end_stiffness[moved.carrier.segment[is_fixed], end[is_fixed]] > 0
    on_joint, on_carrier = is_fixed & (moment != 0), ~is_fixed & (moment != 0)
    fixed = take(moved.carrier, on_joint)
    return Loading.together(
        _couples(fixed.nodes, end[on_joint].astype(float), moment[on_joint, None] * directions_of(mesh, fixed)),
        _in_plane(mesh, take(moved.carrier, on_carrier), moment[on_carrier]),
    )


def _in_plane(mesh: Mesh, carriers: Carriers, moment: Floats) -> Loading:
    """Moments along carriers, as opposed loads on the two halves of a beam or on the two nodes of a wall's top."""
    length = _lengths(mesh, carriers)
    is_wall = carriers.segment < 0
    is_short = ~is_wall & (length < tol.SHORTEST_COUPLE)
    is_long = ~is_wall & ~is_short

    on_wall = np.outer(moment[is_wall] / length[is_wall], [-1, 1])
    parts = [Loading(NodeLoads(carriers.nodes[is_wall].ravel(), downward(on_wall.ravel())))]
    short = take(carriers, is_short)
    middle = np.full(len(short.member), 0.5)
    parts.append(_couples(short.nodes, middle, moment[is_short, None] * directions_of(mesh, short)))

    # Two triangles of load, whose centroids are two thirds of the length apart.
    beams, force = take(carriers, is_long), moment[is_long] / (2 / 3 * length[is_long])
    for sign, extent, share in ((-1, (0.0, 0.5), (2.0, 0.0)), (1, (0.5, 1.0), (0.0, 2.0))):
        rows = (len(force), 1)
        parts.append(beams.loading(mesh, sign * force, extent=np.tile(extent, rows), share=np.tile(share, rows)))
    return Loading.together(*parts)
