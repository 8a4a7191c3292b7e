"""The equations of a structure: its panels, and the plan by which the rest is factored."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csc_array, csr_array, vstack

from bimlateral.arrays import Floats
from bimlateral.solver.assembly import Assembly
from bimlateral.solver.components import FREEDOMS
from bimlateral.solver.factoring.cholesky import CholeskyFactor, cholesky
from bimlateral.solver.factoring.fronts import Couplings, EliminationPlan, incidence, plan_of
from bimlateral.solver.panels import Panels


@dataclass(frozen=True, eq=False)
class Factor:
    """A stiffness matrix, factored within its panels and outside them."""

    panels: Panels
    outer: CholeskyFactor

    def solve(self, loads: Floats) -> Floats:
        """The displacements under some loads. Both are (coordinates, cases)."""
        x = np.array(loads, np.float64, order="C")
        self.solve_in_place(x)
        return x

    def solve_in_place(self, x: Floats) -> None:
        """Turn some (coordinates, cases) loads into displacements."""
        if x.size:
            self.panels.forward(x)
            self.outer.solve_in_place(x)
            self.panels.back(x)

    def with_last_front_changed(self, change: csc_array) -> "Factor | None":
        """The factor of the matrix plus a change that lies within the last front; None if not positive definite."""
        outer = self.outer.with_last_front_changed(change)
        return Factor(self.panels, outer) if outer else None


def factor_of(lower: csc_array, plan: EliminationPlan, panels: Panels) -> Factor | None:
    """The factor, from the `lower_triangle` of all but the panels; None if the matrix is not positive definite."""
    outer = cholesky(lower, plan, panels.elements)
    return Factor(panels, outer) if outer else None


def plan_outside(panels: Panels, assembly: Assembly, kept_back: Sequence[int] = ()) -> EliminationPlan:
    """The plan for the coordinates outside the panels, with those that are `kept_back` in the masters' front.

    It allows for any coupling between an element's nodes, and so serves with P-Δ too.
    """
    structure, expansion = assembly.structure, assembly.expansion.tocoo()
    in_last_front = np.arange(expansion.shape[1]) >= len(assembly.free)
    masters = int(in_last_front.sum())
    in_last_front[list(kept_back)] = True
    of_nodes = ~in_last_front
    of_nodes[panels.inner_coordinates] = False

    # A node's coordinates are one vertex, and each coordinate of the last front is one.
    vertex_of = np.full(len(in_last_front), -1)
    nodes, vertex_of[of_nodes] = np.unique(assembly.free[np.flatnonzero(of_nodes)] // FREEDOMS, return_inverse=True)
    vertices = len(nodes) + int(in_last_front.sum())
    vertex_of[in_last_front] = np.arange(len(nodes), vertices)

    # A node moves with its own vertex, and with the masters to which it is tied.
    is_outer = vertex_of[expansion.col] >= 0
    freedom_vertices = csr_array(
        (np.ones(is_outer.sum(), np.bool_), (expansion.row[is_outer], vertex_of[expansion.col[is_outer]])),
        shape=(assembly.size, vertices),
    )
    families = assembly.segments.elements, assembly.shells, assembly.plates.only(panels.other_plates), assembly.links
    elements = vstack([incidence(family.freedoms, assembly.size) for family in families], format="csr")
    boundaries = incidence([np.unique(vertex_of[element.coordinates]) for element in panels.elements], vertices)
    return plan_of(Couplings(vertex_of, structure.points[nodes], elements @ freedom_vertices, boundaries), masters)
