"""The carriers of each floor: the beams, wall tops and points that take its load."""

from dataclasses import dataclass

import numpy as np

from bimlateral.arrays import Floats, Ints, rows_by_group, stack, take
from bimlateral.model.framing import Framing
from bimlateral.model.loading import Loading, NodeLoads, SpanLoads, downward
from bimlateral.model.mesh import Mesh

_TOP_DECIMALS = 2
"""The tops of beams are compared to the centimetre, so that beams drawn level keep their order."""
_PLAN_STEPS = 1e5
"""Two floors are alike if their coordinates agree in whole numbers of these parts of a metre."""


@dataclass(frozen=True, eq=False)
class Carriers:
    """Beams, wall tops and points that carry a floor, as parallel arrays."""

    nodes: Ints
    """(carriers, 2). A point has the same node twice."""
    segment: Ints
    """-1 for a wall or a point."""
    member: Ints

    @classmethod
    def at_points(cls, nodes: Ints, member: Ints) -> "Carriers":
        """Carriers that are single nodes, such as the heads of columns."""
        return cls(np.column_stack([nodes, nodes]), np.full(len(nodes), -1), member)

    def loading(self, mesh: Mesh, weight: Floats, *, extent: Floats, share: Floats) -> Loading:
        """The loads from one weight on each carrier: along its segment, or else on its two nodes by the lever rule.

        `extent` and `share` are as in `Patches`.
        """
        on_segment = np.flatnonzero((self.segment >= 0) & (weight != 0))
        length = mesh.segment_lengths(self.segment[on_segment])
        loaded = extent.take(on_segment, axis=0)
        mean_intensity = weight[on_segment] / ((loaded[:, 1] - loaded[:, 0]) * length)
        intensity = mean_intensity[:, None] * share.take(on_segment, axis=0)
        spans = SpanLoads(self.segment[on_segment], loaded, downward(intensity))

        on_nodes = np.flatnonzero((self.segment < 0) & (weight != 0))
        middle = extent[on_nodes].mean(axis=1)
        forces = (weight[on_nodes, None] * np.column_stack([1 - middle, middle])).ravel()
        # A point has its whole load at its first end.
        acting = np.flatnonzero(forces)
        return Loading(NodeLoads(self.nodes[on_nodes].ravel()[acting], downward(forces[acting])), spans)


def carriers_of(framing: Framing) -> list[Carriers]:
    """The carriers of each diaphragm: its beams, the highest first, then its walls, then its columns.

    Where carriers coincide in plan, the first takes the load.
    """
    mesh = framing.mesh
    segments, walls = mesh.segments, mesh.wall_tops
    top = member_tops(framing).round(_TOP_DECIMALS)
    highest_first = np.argsort(-top[segments.member], kind="stable")
    beams = highest_first[segments.level[highest_first] > 0]
    columns = np.flatnonzero((framing.roles == "column")[segments.member])
    heads = segments.nodes[columns, 1]
    carriers = stack(
        [
            Carriers(_at_joints(mesh, segments.nodes[beams]), beams, segments.member[beams]),
            Carriers(walls.nodes, np.full(len(walls.member), -1), walls.member),
            Carriers.at_points(heads, segments.member[columns]),
        ]
    )

    # The last entry is read for a node in no diaphragm, whose index is -1.
    diaphragm_level = np.array([diaphragm.level for diaphragm in framing.diaphragms] + [-1])
    level = np.concatenate([segments.level[beams], walls.level, diaphragm_level[mesh.diaphragm[heads]]])
    rows_of_level = rows_by_group(level)
    by_diaphragm = []
    for number, diaphragm in enumerate(framing.diaphragms):
        rows = rows_of_level.get(diaphragm.level, np.zeros(0, dtype=np.int64))
        held_by = mesh.diaphragm[carriers.nodes[rows]]
        # What only another diaphragm holds is across a joint.
        on_this_side = (held_by == number).any(axis=1) | (held_by < 0).all(axis=1)
        by_diaphragm.append(take(carriers, rows[on_this_side]))
    return by_diaphragm


def _at_joints(mesh: Mesh, nodes: Ints) -> Ints:
    """Some nodes of beams, with the column's own for each hinge that lies beside a column, so that panels close."""
    links = mesh.links
    is_hinge = links.ends[:, 0] == links.ends[:, 1]
    beside = is_hinge & (mesh.points[links.node] != mesh.points[links.ends[:, 0]]).any(axis=1)
    joint = np.arange(len(mesh.points))
    joint[links.node[beside]] = links.ends[beside, 0]
    return np.asarray(joint[nodes])


def plate_carriers(mesh: Mesh, diaphragm: int) -> Carriers:
    """The nodes of the plates of one diaphragm, as points that carry load. There are none unless its slab is meshed."""
    plates = mesh.plates
    own = np.flatnonzero(np.any([(mesh.diaphragm == diaphragm)[corner] for corner in plates.nodes.T], axis=0))
    first_plate = np.full(len(mesh.points), len(plates.member))
    for corner in plates.nodes[own].T:
        np.minimum.at(first_plate, corner, own)
    nodes = np.flatnonzero(first_plate < len(plates.member))
    return Carriers.at_points(nodes, plates.member[first_plate[nodes]])


def member_tops(framing: Framing) -> Floats:
    """The elevation of the top of each member. For a bar it is half its depth above the highest point of its axis."""
    half_depth = [member.section.depth / 2 if member.section else 0.0 for member in framing.members]
    return np.asarray(np.array([member.extent[1] for member in framing.members]) + half_depth)


def plan_key(coordinates: Floats) -> bytes:
    """A key that is equal for equal plan coordinates. With it, a floor that a tower repeats is worked out once."""
    return np.round(coordinates * _PLAN_STEPS).astype(np.int64).tobytes()
