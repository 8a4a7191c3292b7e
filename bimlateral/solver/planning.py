"""Which of a structure's coordinates are coupled, and from that the plan by which it is factored."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array, vstack

from bimlateral.solver.assembly import Assembly
from bimlateral.solver.components import FREEDOMS
from bimlateral.solver.factoring.cholesky import DenseElement
from bimlateral.solver.factoring.fronts import Couplings, EliminationPlan, incidence, plan_of


def plan_for(
    assembly: Assembly, kept_back: Sequence[int] = (), superelements: Sequence[DenseElement] = ()
) -> EliminationPlan:
    """The plan for a structure and its superelements, with the coordinates `kept_back` in the masters' front.

    It allows for any coupling between an element's freedoms, and so serves with P-Δ too.
    """
    expansion = assembly.expansion.tocoo()
    in_last_front = np.arange(expansion.shape[1]) >= len(assembly.free)
    masters = int(in_last_front.sum())
    in_last_front[list(kept_back)] = True

    # A node's coordinates are one vertex, and each coordinate of the last front is one.
    of_nodes, vertex_of = np.flatnonzero(~in_last_front), np.empty(len(in_last_front), np.int64)
    nodes, vertex_of[of_nodes] = np.unique(assembly.free[of_nodes] // FREEDOMS, return_inverse=True)
    vertices = len(nodes) + int(in_last_front.sum())
    vertex_of[in_last_front] = np.arange(len(nodes), vertices)

    # A freedom moves with its node's vertex, or with the masters to which it is tied.
    freedom_vertices = csr_array(
        (np.ones(expansion.nnz, np.bool_), (expansion.row, vertex_of[expansion.col])), shape=(assembly.size, vertices)
    )
    element_freedoms = vstack([incidence(family.freedoms, assembly.size) for family in assembly.families], format="csr")
    couplings = Couplings(
        vertex_of=vertex_of,
        points=assembly.structure.points[nodes],
        elements=element_freedoms @ freedom_vertices,
        superelements=incidence([np.unique(vertex_of[each.coordinates]) for each in superelements], vertices),
    )
    return plan_of(couplings, masters)
