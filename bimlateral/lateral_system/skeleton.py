"""How the bars of a mesh hang together: stacks of columns, spans of beams, and the nodes that links join."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from bimlateral.arrays import Bools, Ints, marked
from bimlateral.geometry import components
from bimlateral.lateral_system import tolerances as tol
from bimlateral.model.framing import Framing
from bimlateral.model.mesh import Mesh

_HEADINGS = 64
"""Half a turn in plan is rounded to this many headings, about 3° apart, to tell which beams continue each other."""


@dataclass(frozen=True, eq=False)
class Skeleton:
    """The bars of one building. Arrays have a row for each segment unless they say otherwise."""

    brace: Bools
    column: Bools
    run: Ints
    """The same for columns that stand on one another, and for the parts of a beam between two columns or walls."""
    bearing: Bools
    """For each node: it is on a column or a wall."""
    linked: csr_array
    """(nodes, nodes): true where a link joins the two."""

    @property
    def beam(self) -> Bools:
        """A flag for each segment of a beam or joist."""
        return ~self.column & ~self.brace

    def with_linked(self, nodes: Bools) -> Bools:
        """The flagged nodes, and all that one link joins to any of them."""
        return np.asarray(nodes | (self.linked @ nodes))


def with_attached(mesh: Mesh, nodes: Bools, *, rigidly: bool = False) -> Bools:
    """The flagged nodes, and those that a link attaches wholly to them. With `rigidly`, hinges do not count.

    Unlike `Skeleton.with_linked`, a node that follows a point between two others counts only if both are flagged.
    """
    links = mesh.links
    counted = links.rigid if rigidly else np.ones(len(links.node), dtype=bool)
    follows_flagged = counted & nodes[links.ends].all(axis=1)
    follows_one_node = links.ends[:, 0] == links.ends[:, 1]
    leads_flagged = counted & follows_one_node & nodes[links.node]
    return nodes | marked(len(nodes), links.node[follows_flagged], links.ends[leads_flagged, 0])


def skeleton_of(framing: Framing) -> Skeleton:
    """The skeleton of a building's mesh."""
    mesh = framing.mesh
    role = framing.roles[mesh.segments.member]
    column = role == "column"
    brace = role == "brace"
    bearing = with_attached(mesh, marked(len(mesh.points), mesh.segments.nodes[column], mesh.shells.nodes))
    return Skeleton(brace, column, _runs(mesh, column, brace, bearing), bearing, _linked_nodes(mesh))


def _linked_nodes(mesh: Mesh) -> csr_array:
    """A symmetric matrix that is true between the node of each link and each end that it follows."""
    links = mesh.links
    follows_start = links.position < 1 - tol.LINK_AT_END
    follows_end = links.position > tol.LINK_AT_END
    followers = np.concatenate([links.node[follows_start], links.node[follows_end]])
    leaders = np.concatenate([links.ends[follows_start, 0], links.ends[follows_end, 1]])
    rows = np.concatenate([followers, leaders])
    columns = np.concatenate([leaders, followers])
    return csr_array((np.ones(len(rows), dtype=bool), (rows, columns)), shape=(len(mesh.points), len(mesh.points)))


def _runs(mesh: Mesh, column: Bools, brace: Bools, bearing: Bools) -> Ints:
    """A label for each segment, as in `Skeleton.run`.

    A column runs on through every node. A beam runs on through a node that is on no column or wall, into the beams
    that have its heading. A brace does not run on.
    """
    nodes = mesh.segments.nodes
    vectors = mesh.segment_vectors()
    angle = np.arctan2(vectors[:, 1], vectors[:, 0])
    heading = np.round(angle * _HEADINGS / np.pi).astype(np.int64) % _HEADINGS
    # Columns get a heading that no beam has.
    heading[column] = _HEADINGS

    segment, end = np.nonzero(column[:, None] | (~brace[:, None] & ~bearing[nodes]))
    # A splice is a node and a heading. Segments that share one are in the same run.
    splices, splice = np.unique(nodes[segment, end] * (_HEADINGS + 1) + heading[segment], return_inverse=True)
    segment_to_splice = np.column_stack([segment, len(nodes) + splice])
    return components(len(nodes) + len(splices), segment_to_splice)[: len(nodes)]
