"""The plan of a multifrontal elimination: which coordinates go together, and which later ones they touch.

Eliminating a coordinate couples all the later ones that it touches. A front is a group of coordinates that are
eliminated together, with those later ones: few enough to be held as one dense matrix. What the elimination leaves on
the later coordinates is handed to the front that owns the first of them, its parent, so the fronts form a tree. It is
substructuring by static condensation, with the substructures chosen automatically. `cholesky` does the arithmetic.

The plan is made on a graph, whose vertices are the nodes and the masters, and whose edges are the elements:

1. The nodes are ordered by `dissection`, and the masters last. Some other coordinates may be kept back with those.
2. Each node starts as a front of its own. Its later vertices are its later neighbours and those of its children.
3. A child is merged into its parent where one larger front is quicker than two (relaxed amalgamation).
4. The fronts are listed depth first, each after its children.

See Duff and Reid, "The multifrontal solution of indefinite sparse symmetric linear equations", ACM Transactions on
Mathematical Software 9 (1983), and Liu, "The multifrontal method for sparse matrix solution: theory and practice", SIAM
Review 34 (1992).
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, triu, vstack

from bimlateral.arrays import Floats, Ints
from bimlateral.solver.factoring.dissection import dissection_parts
from bimlateral.solver.factoring.factor import minimum_degree

# A rough model of the time that a front takes. It decides only which fronts are merged, and so the speed and the last
# digits of a solution.

_NANOSECONDS_PER_FRONT = 60_000
"""The calls from Python that a front needs whatever its size, in factoring and in the solves that follow."""

_OPERATIONS_PER_NANOSECOND = 20
"""The speed of dense arithmetic in BLAS, on one core."""

_NANOSECONDS_PER_STORED_ENTRY = 40
"""Writing an entry of the factor to fresh memory, and reading it again in every solve."""

_NANOSECONDS_PER_UPDATE_ENTRY = 3
"""Adding an entry of a front's update matrix into its parent."""


class Couplings(NamedTuple):
    """Which coordinates may be coupled. A vertex is a group of coordinates that stay together, as those of a node."""

    vertex_of: Ints
    """For each coordinate."""
    points: Floats
    """(nodes, xyz): the places of the leading vertices. The others are kept back for the last front, in their order."""
    elements: csr_array
    """(elements, vertices): which vertices each element has."""
    superelements: csr_array
    """The same for superelements, which have far more."""


class Front(NamedTuple):
    """Some coordinates that are eliminated together. Coordinates are counted in the order of elimination."""

    own: slice
    later: Ints
    """Those that eliminating its own couples, ascending. The front that owns the first is its parent."""


@dataclass(frozen=True, eq=False)
class EliminationPlan:
    """The order of elimination, divided into fronts."""

    order: Ints
    """The coordinates, in the order of their elimination."""
    fronts: list[Front]
    """Each follows its children. The last holds any coordinates that are kept back, and then the masters in order."""
    masters: int
    """How many there are."""

    @cached_property
    def rank(self) -> Ints:
        """Each coordinate's place in the order."""
        return np.argsort(self.order).astype(np.int32)


class _Supernode:
    """A front while the tree is being built, in terms of the graph's vertices."""

    __slots__ = ("children", "cost", "later", "later_size", "own", "own_size")

    def __init__(self, own: list[int], own_size: int, later: set[int], later_size: int) -> None:
        """The sizes count the coordinates of the vertices."""
        self.own = own
        self.own_size = own_size
        self.later = later
        self.later_size = later_size
        self.cost = _cost(own_size, later_size)
        self.children: list[_Supernode] = []

    def adopt(self, child: "_Supernode") -> None:
        """Merge a child into this front if the zeros that it brings cost less than a front of its own; else keep it."""
        merged_cost = _cost(self.own_size + child.own_size, self.later_size)
        if merged_cost < self.cost + child.cost:
            self.own = child.own + self.own
            self.own_size += child.own_size
            self.cost = merged_cost
            self.children += child.children
        else:
            self.children.append(child)


def _cost(own: int, later: int) -> float:
    """The time in nanoseconds that a front takes, roughly, from its numbers of own and of later coordinates."""
    # own³/3 operations factor its own block, own² × later give the rows below, and own × later² the update matrix.
    operations = own * (own * own / 3 + later * (own + later))
    return (
        _NANOSECONDS_PER_FRONT
        + operations / _OPERATIONS_PER_NANOSECOND
        + _NANOSECONDS_PER_STORED_ENTRY * own * (own + later)
        + _NANOSECONDS_PER_UPDATE_ENTRY * later * later
    )


def plan_of(couplings: Couplings, masters: int = 0) -> EliminationPlan:
    """The plan for any matrix that has no other couplings. So many of the last coordinates are `masters`."""
    place, later_neighbors = _ordered_graph(couplings, np.bincount(couplings.vertex_of))
    vertex_of = place[couplings.vertex_of]
    sizes = np.bincount(vertex_of, minlength=len(place))
    root = _elimination_tree(later_neighbors, sizes.tolist(), nodes=len(couplings.points))
    supernodes = _children_first(root)

    vertex_place = np.argsort([vertex for supernode in supernodes for vertex in supernode.own])
    order = np.argsort(vertex_place[vertex_of], kind="stable")
    bounds = np.cumsum([0, *(supernode.own_size for supernode in supernodes)]).tolist()
    later = _later_coordinates(supernodes, vertex_of[order], vertices=len(sizes))
    fronts = [Front(slice(start, stop), rows) for (start, stop), rows in zip(pairwise(bounds), later, strict=True)]
    return EliminationPlan(order, fronts, masters)


def _ordered_graph(couplings: Couplings, sizes: Ints) -> tuple[Ints, csr_array]:
    """Each vertex's place in the order of elimination, and the matrix of its later neighbours, by those places."""
    _, points, elements, superelements = couplings
    nodes, graph = len(points), elements.T.tocsr() @ elements
    part = dissection_parts(vstack([elements, superelements], format="csr")[:, :nodes], points, sizes[:nodes])
    order = np.concatenate([np.lexsort([minimum_degree(graph[:nodes, :nodes]), part]), np.arange(nodes, len(sizes))])

    # A superelement couples its whole boundary. To couple the first vertex to the rest is enough, since eliminating
    # that one then couples them all.
    superelements = superelements[:, order]
    first = np.minimum.reduceat(superelements.indices, superelements.indptr[:-1])
    first_to_rest = incidence(first[:, None], len(order)).T @ superelements
    return np.argsort(order), triu(graph[order][:, order] + first_to_rest, 1, format="csr")


def incidence(rows: Ints | Sequence[Collection[int]], width: int) -> csr_array:
    """A sparse matrix that is true in the columns that are listed for each row."""
    if isinstance(rows, np.ndarray):
        columns, row_starts = rows.ravel(), rows.shape[1] * np.arange(len(rows) + 1)
    else:
        columns, row_starts = np.fromiter(chain.from_iterable(rows), np.int64), np.cumsum([0, *map(len, rows)])
    return csr_array((np.ones(len(columns), np.bool_), columns, row_starts), shape=(len(rows), width))


def _elimination_tree(later_neighbors: csr_array, sizes: list[int], *, nodes: int) -> _Supernode:
    """The root of the tree of fronts, which holds the masters.

    `later_neighbors` is the graph above its diagonal, `sizes` counts each vertex's coordinates, and the first `nodes`
    vertices are nodes.
    """
    row_starts, columns = later_neighbors.indptr.tolist(), later_neighbors.indices.tolist()
    children_of: dict[int, list[_Supernode]] = {}
    for vertex in range(nodes):
        children = children_of.pop(vertex, [])
        neighbors = set(columns[row_starts[vertex] : row_starts[vertex + 1]])
        # Most of a vertex's later ones are those of its last child, whose coordinates are counted already.
        inherited: set[int] = set()
        later_size = 0
        if children:
            inherited = children[-1].later
            later_size = children[-1].later_size - sizes[vertex]
        added = neighbors.union(*[child.later for child in children[:-1]]) - inherited
        later_size += sum([sizes[other] for other in added])
        later = inherited | added
        later.discard(vertex)

        supernode = _Supernode([vertex], sizes[vertex], later, later_size)
        for child in children:
            supernode.adopt(child)
        # The parent is the first later vertex. That is usually the very next one, which saves the search.
        parent = vertex + 1 if vertex + 1 in later else min(later, default=nodes)
        children_of.setdefault(parent, []).append(supernode)

    root = _Supernode(list(range(nodes, len(sizes))), sum(sizes[nodes:]), set(), 0)
    root.children = [child for children in children_of.values() for child in children]
    return root


def _children_first(root: _Supernode) -> list[_Supernode]:
    """The fronts depth first, each after its children. Few update matrices then wait for their parent at once."""
    parents_first, pending = [], [root]
    while pending:
        supernode = pending.pop()
        parents_first.append(supernode)
        pending += supernode.children
    return parents_first[::-1]


def _later_coordinates(supernodes: list[_Supernode], vertex_of: Ints, *, vertices: int) -> list[Ints]:
    """The later coordinates of each front, ascending. `vertex_of` is by coordinate, in the order of elimination."""
    count = len(vertex_of)
    vertex_coordinates = csr_array((np.ones(count, np.bool_), (vertex_of, np.arange(count))), shape=(vertices, count))
    later = incidence([supernode.later for supernode in supernodes], vertices) @ vertex_coordinates
    later.sort_indices()
    return np.split(later.indices.astype(np.int64), later.indptr[1:-1])
