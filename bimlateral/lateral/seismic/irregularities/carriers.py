"""The members that carry a discontinued frame or wall, which the standard has designed with overstrength."""

from collections.abc import Sequence

import numpy as np

from bimlateral.arrays import Bools, marked
from bimlateral.geometry import norm
from bimlateral.lateral.seismic import tolerances as tol
from bimlateral.lateral.seismic.irregularities.offsets import Discontinuity
from bimlateral.lateral_system.skeleton import Skeleton
from bimlateral.model.framing import Framing
from bimlateral.model.mesh import Mesh
from bimlateral.solver.components import UZ

_DEEPER_THAN_ANY_BEAM = 10.0
"""In metres. A fixed end adds this to the depth by which beams are ranked, so that continuity comes before depth."""


def carriers(framing: Framing, skeleton: Skeleton, discontinuities: Sequence[Discontinuity]) -> frozenset[int]:
    """The beams, slabs and columns on the way from the feet of some discontinuities down to a wall or to the ground.

    Each round takes the load from some nodes into what carries them, and so to the nodes of the next round.
    """
    if not discontinuities:
        return frozenset()
    mesh = framing.mesh
    count, nodes = len(mesh.points), mesh.segments.nodes
    column_heads = marked(count, nodes[skeleton.column, 1])
    wall_tops = marked(count, mesh.shells.nodes[:, 2:])
    supported = skeleton.with_linked(column_heads | wall_tops) | mesh.restrained[:, UZ]
    on_plate = marked(count, mesh.plates.nodes)

    carrying = np.zeros(len(nodes), dtype=bool)
    slabs: set[int] = set()
    visited = np.zeros(count, dtype=bool)
    loaded = marked(count, *(discontinuity.feet for discontinuity in discontinuities))
    while loaded.any():
        loaded = skeleton.with_linked(loaded) & ~visited
        visited |= loaded
        # A load goes down a column if there is one, else along a beam, else through the slab.
        columns = _columns_under(mesh, skeleton, loaded)
        beams = _beams_under(framing, skeleton, loaded & ~supported)
        on_slab = loaded & ~supported & ~marked(count, nodes[beams]) & on_plate
        slabs.update(mesh.plates.member[on_slab[mesh.plates.nodes].any(axis=1)].tolist())

        beam_ends = marked(count, nodes[beams & ~carrying])
        column_feet = marked(count, nodes[columns & ~carrying, 0]) & ~column_heads
        carrying |= columns | beams
        loaded = (beam_ends | column_feet | _column_heads_round(mesh, on_slab, column_heads)) & ~visited
    return frozenset({*mesh.segments.member[carrying].tolist(), *slabs})


def _columns_under(mesh: Mesh, skeleton: Skeleton, loaded: Bools) -> Bools:
    """A flag for each segment of a column that has a `loaded` node at its top, or higher in the same stack."""
    top_node = mesh.segments.nodes[:, 1]
    top = mesh.points[top_node, 2]
    directly_under = skeleton.column & loaded[top_node]
    highest_load = np.full(len(skeleton.run), -np.inf)
    np.maximum.at(highest_load, skeleton.run[directly_under], top[directly_under])
    return np.asarray(skeleton.column & (top <= highest_load[skeleton.run]))


def _beams_under(framing: Framing, skeleton: Skeleton, loaded: Bools) -> Bools:
    """A flag for each segment of a beam that carries a `loaded` node.

    Of the beams at a node, it is the one with most fixed ends there (two if it runs through), and then the deepest.
    """
    segments = framing.mesh.segments
    # A row for each end of a beam's segment at a loaded node.
    segment, end = np.nonzero(skeleton.beam[:, None] & loaded[segments.nodes])
    node = segments.nodes[segment, end]
    _, beam_at_node = np.unique(node * len(framing.members) + segments.member[segment], return_inverse=True)
    is_fixed = segments.end_stiffness[segment, end] > 0
    fixed_ends = np.bincount(beam_at_node, is_fixed)[beam_at_node]
    depth = np.array([section.depth for section in framing.sections])[segments.section[segment]]

    rank = _DEEPER_THAN_ANY_BEAM * fixed_ends + depth
    best_rank = np.zeros(len(loaded))
    np.maximum.at(best_rank, node, rank)
    return marked(len(segments.member), segment[rank > best_rank[node] - tol.SAME_BEAM_DEPTH])


def _column_heads_round(mesh: Mesh, on_slab: Bools, column_heads: Bools) -> Bools:
    """A flag for each column head that takes a share of the loads at some nodes of a flat slab."""
    sharing = np.zeros(len(column_heads), dtype=bool)
    for node in np.flatnonzero(on_slab):
        heads = np.flatnonzero(column_heads & (mesh.diaphragm == mesh.diaphragm[node]))
        distance = norm(mesh.points[heads] - mesh.points[node])
        sharing[heads[distance <= tol.SHARING_COLUMNS * distance.min(initial=np.inf)]] = True
    return sharing
