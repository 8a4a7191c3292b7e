"""The mesh as a network of edges along which load can pass."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import breadth_first_order

from bimlateral.arrays import Bools, Floats, Ints
from bimlateral.geometry import norm
from bimlateral.gravity import tolerances as tol
from bimlateral.model.framing import Framing
from bimlateral.model.mesh import Mesh
from bimlateral.solver.components import UZ

_SHELL_SIDES = 4
_RISING_SIDE, _FALLING_SIDE = 1, 3
"""The sides of a shell run round it from its bottom start: along the bottom, up, back along the top, and down."""
_LEAST_LINK_SHARE = 1e-6
"""Each end of a link has at least this share of it, so that no way out of a node has a weight of zero."""


@dataclass(frozen=True, eq=False)
class LoadNetwork:
    """The edges of the mesh: the segments first, then the sides of shells and of plates, and then two for each link.

    An exit is one end of an edge, by which load may leave the node there. Arrays of exits are (edges, 2 ends).
    """

    edges: Ints
    """(edges, 2 ends): their nodes."""
    inverse_length: Floats
    """Load that leaves a node by several exits divides in proportion to this. Along a beam that is the lever rule.
    A side that two plates share counts twice."""
    descends: Bools
    """The exits that lead down a column or wall."""
    bears: Bools
    """The exits that lead through a link on to a column, wall or support."""
    grounded: Bools
    """(nodes,): a support holds it up."""
    propped: Bools
    """(nodes,): it is grounded, or has a column or wall under it."""

    def handed_on(self, share: Floats) -> csr_array:
        """The share of each giver's load that each receiver gets, (receivers, givers), from the share of each exit."""
        used = share != 0
        places = self.edges[:, ::-1][used], self.edges[used]
        # Parallel exits must be summed, which `tocsr` does. SciPy 1.13 never ends a search for circuits otherwise.
        return coo_array((share[used], places), shape=(len(self.grounded),) * 2).tocsr()

    def reaches_ground(self, used: Bools) -> Bools:
        """Whether the used exits lead from each node to the ground."""
        # The search runs against the load, from one extra node that stands for the ground.
        ground = len(self.grounded)
        feet = np.flatnonzero(self.grounded)
        receivers = np.concatenate([self.edges[:, ::-1][used], np.full(len(feet), ground)])
        givers = np.concatenate([self.edges[used], feet])
        graph = csr_array((np.ones(len(receivers)), (receivers, givers)), shape=(ground + 1, ground + 1))
        return np.isin(np.arange(ground), breadth_first_order(graph, ground, return_predecessors=False))


def load_network(framing: Framing) -> LoadNetwork:
    """The network of one building."""
    mesh = framing.mesh
    links = mesh.links
    shell_sides = _sides(mesh.shells.nodes)
    plate_sides, plates_beside = _plate_sides(mesh)
    link_edges = np.column_stack([np.repeat(links.node, 2), links.ends.ravel()])
    edges = np.concatenate([mesh.segments.nodes, shell_sides, plate_sides, link_edges])
    is_link = np.arange(len(edges)) >= len(edges) - len(link_edges)

    vectors = mesh.points[edges[:, 1]] - mesh.points[edges[:, 0]]
    length = norm(vectors)
    inverse_length = 1 / np.maximum(length, tol.LINK_LENGTH)
    inverse_length[edges_before_plates(mesh) : len(edges) - len(link_edges)] *= plates_beside
    lever_share = np.column_stack([1 - links.position, links.position]).ravel()
    inverse_length[is_link] = lever_share.clip(_LEAST_LINK_SHARE) / tol.LINK_LENGTH

    is_column = (framing.roles == "column")[mesh.segments.member]
    in_column_or_wall = np.zeros(len(edges), dtype=bool)
    in_column_or_wall[: len(is_column)] = is_column
    in_column_or_wall[len(is_column) : len(is_column) + len(shell_sides)] = True
    drop = np.column_stack([-vectors[:, 2], vectors[:, 2]])
    descends = in_column_or_wall[:, None] & (drop > tol.DESCENDING * length[:, None])

    grounded = mesh.restrained[:, UZ]
    propped = grounded.copy()
    propped[edges[descends]] = True
    short_link = is_link & (inverse_length > tol.LINK_BEARS / tol.LINK_LENGTH)
    bears = short_link[:, None] & propped[edges[:, ::-1]]
    # A node that is linked between two propped ones, as on the top of a wall, bears on both wherever it lies.
    bears[is_link, 0] |= np.repeat(propped[links.ends].all(axis=1), 2)
    return LoadNetwork(
        edges=edges, inverse_length=inverse_length, descends=descends, bears=bears, grounded=grounded, propped=propped
    )


def edges_before_plates(mesh: Mesh) -> int:
    """How many edges of the network are segments or sides of shells."""
    return len(mesh.segments.member) + _SHELL_SIDES * len(mesh.shells.member)


def upright_shell_edges(mesh: Mesh) -> tuple[Ints, Ints]:
    """The edge of the network that runs up each shell, and the one that runs down it."""
    first_side = len(mesh.segments.member) + _SHELL_SIDES * np.arange(len(mesh.shells.member))
    return first_side + _RISING_SIDE, first_side + _FALLING_SIDE


def _plate_sides(mesh: Mesh) -> tuple[Ints, Floats]:
    """The two nodes of each distinct side of the plates, and how many plates it belongs to."""
    start, end = _sides(mesh.plates.nodes).T
    ends = np.minimum(start, end), np.maximum(start, end)
    counted = csr_array((np.ones(len(start)), ends), shape=(len(mesh.points),) * 2).tocoo()
    return np.column_stack(counted.coords), counted.data


def _sides(corners: Ints) -> Ints:
    """The two nodes of each side of some shells or plates, in order round each."""
    return np.stack([corners, np.roll(corners, -1, axis=1)], axis=-1).reshape(-1, 2)
