"""Displacements and forces for several load cases."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array

from bimlateral.arrays import Floats, Ints, take
from bimlateral.solver import spans
from bimlateral.solver.applied import AppliedLoads
from bimlateral.solver.assembly import Assembly
from bimlateral.solver.components import FREEDOMS, RY, TRANSLATIONS, UY, UZ
from bimlateral.solver.displacements import Displacements
from bimlateral.solver.geometric import GeometricElements, Preload
from bimlateral.solver.plates import centroid_moments
from bimlateral.solver.segments import STRETCH
from bimlateral.solver.superelements.condensing import CondensedStructure
from bimlateral.solver.validation import is_fraction

_SHELL_CORNERS, _PLATE_CORNERS = 4, 3
_TOP_CORNERS = slice(2, 4)
"""Those of a shell."""


@dataclass(frozen=True, eq=False)
class Solution:
    """The response to the loads alone: a preload changes the stiffness, and its own forces are not added."""

    masters: Floats
    """(cases, masters): the displacements of the diaphragms' masters."""
    _moved: Displacements
    """The displacements outside the superelements."""
    _loads: AppliedLoads
    _condensed: CondensedStructure
    _geometric: GeometricElements | None
    _geometric_matrix: csr_array
    """(freedoms, freedoms); all zero without a preload."""

    @cached_property
    def displacements(self) -> Floats:
        """The displacements of all nodes, (cases, nodes, 6). In a large structure, `displacements_at` saves memory."""
        return self.displacements_at()

    def displacements_at(self, nodes: Ints | slice = slice(None), components: slice | int = slice(None)) -> Floats:
        """The part `[:, nodes, components]` of `displacements`, worked out for those alone."""
        expansion, every_node = self._assembly.expansion, np.arange(len(self._assembly.structure.points))
        wanted = np.add.outer(FREEDOMS * every_node[nodes], np.arange(FREEDOMS)[components])
        freedoms, of_coordinates = wanted.ravel(), self._moved.rows[: expansion.shape[1]]
        # A tied freedom that no element has moves too, though it has no row of its own.
        moved = expansion[freedoms] @ of_coordinates
        is_inside = self._condensed.condensed_away[freedoms]
        if is_inside.any():
            moved[is_inside] = self._moved_everywhere.at(freedoms[is_inside])
        return np.asarray(moved).T.reshape(len(self.masters), *wanted.shape)

    @property
    def reactions(self) -> Floats:
        """The forces of the supports on the nodes, (cases, nodes, 6)."""
        return self.reactions_at(np.arange(len(self._assembly.structure.points)))

    def reactions_at(self, nodes: Ints) -> Floats:
        """The forces of the supports on k nodes, (cases, k, 6)."""
        return self._reactions[:, self._assembly.support_of[nodes]]

    def total_reactions(self) -> Floats:
        """The sum of the forces of all supports, (cases, xyz)."""
        return np.asarray(self._reactions[..., TRANSLATIONS].sum(axis=1))

    def tie_forces(self, freedoms: Ints) -> Floats:
        """The forces of the diaphragms along k freedoms, (cases, k). Freedoms are numbered six to a node."""
        is_tied = np.isin(freedoms, self._assembly.structure.ties.held)
        return np.where(is_tied, self._holding_forces(freedoms), 0.0)

    @property
    def unbalanced(self) -> Floats:
        """The load that no element, tie or support takes, (cases, nodes, 6), in the sense of the load."""
        structure = self._assembly.structure
        forces = -self._holding_forces(np.arange(structure.restrained.size))
        forces[:, structure.restrained.ravel()] = 0.0
        forces[:, structure.ties.held] = 0.0
        # The superelements are left out of those forces. They resist every load on their freedoms.
        forces[:, self._condensed.freedoms] = 0.0
        return forces.reshape(len(self.masters), *structure.restrained.shape)

    def end_forces(self, segments: ArrayLike | None = None) -> Floats:
        """The forces on k segments, or on all, (cases, k, 12): in their undeformed local axes, with the P-Δ shear."""
        rows = _chosen(segments, len(self._assembly.segments.length))
        forces = self._assembly.segments.end_forces(self._moved, rows)
        self._add_fixed_end_forces(forces, rows)
        if self._geometric:
            shears = self._geometric.segments.resultants(self._moved, rows).mT
            on_start, on_end = np.split(forces, 2, axis=2)
            on_start[..., UY : UZ + 1] -= shears
            on_end[..., UY : UZ + 1] += shears
        return forces.swapaxes(0, 1)

    def shell_forces(self, shells: ArrayLike | None = None) -> Floats:
        """The global nodal forces on k shells, or on all, (cases, k, 4, 6), with the P-Δ shear."""
        rows = _chosen(shells, len(self._assembly.shells.freedoms))
        shape = (len(self.masters), len(rows), _SHELL_CORNERS)
        forces = self._assembly.shells.forces(self._moved, rows).reshape(*shape, FREEDOMS)
        if self._geometric:
            forces[..., TRANSLATIONS] += self._geometric.shells.forces(self._moved, rows).reshape(*shape, 3)
        return forces

    def plate_forces(self, plates: ArrayLike | None = None) -> Floats:
        """The global nodal forces on k plates, or on all, (cases, k, 3, 6)."""
        bending = self.plate_bending_forces(plates)
        forces = np.zeros((*bending.shape[:-1], FREEDOMS))
        forces[..., UZ : RY + 1] = bending
        return forces

    def plate_bending_forces(self, plates: ArrayLike | None = None) -> Floats:
        """The three of those that a plate has, (cases, k, 3, Fz Mx My)."""
        rows = _chosen(plates, len(self._assembly.structure.plates.nodes))
        forces = self._condensed.whole.plates.forces(self._moved_everywhere, rows)
        return forces.reshape(len(self.masters), len(rows), _PLATE_CORNERS, 3)

    def plate_moments(self, plates: ArrayLike | None = None) -> Floats:
        """The moments mxx, myy and mxy per width at the centroids of k plates, or of all, (cases, k, 3).

        Sagging is positive.
        """
        structure, same_as = self._assembly.structure, self._condensed.whole.plates.same_as
        rows = _chosen(plates, len(structure.plates.nodes))
        alike = None if same_as is None else same_as[rows]
        return centroid_moments(structure.points, take(structure.plates, rows), self._moved_everywhere, alike)

    def preload(self, factors: ArrayLike) -> Preload:
        """The axial forces under the sum of the cases times `factors`."""
        as_one_case = replace(self._moved, rows=self._moved.rows @ np.asarray(factors, np.float64)[:, None])
        # The force from a segment's change of length is the mean along it, whatever its line loads.
        axial = self._assembly.segments.elements.resultants(as_one_case)[:, STRETCH, 0]
        on_shells = self._assembly.shells.forces(as_one_case).reshape(-1, _SHELL_CORNERS, FREEDOMS)
        return Preload(axial, on_shells[:, _TOP_CORNERS, UZ].sum(axis=1))

    def internal_forces(self, segments: ArrayLike, positions: ArrayLike, cases: ArrayLike | None = None) -> Floats:
        """The internal forces of k segments, (cases, k, p, 6), at fractions of their length given as (p,) or (k, p).

        The six are N (tension positive), V_major, V_minor, T, M_major and M_minor. M_major is positive with the +z
        face in compression and M_minor with the +y face; each V is dM/dx. They are exact under the line loads.

        With a preload the end moments hold P-Δ, and the shears are square to the displaced chord. The preload times
        the deflection from that chord (P-δ) is left out: amplify the moments for it, or subdivide the member.
        """
        at = self._result_points(segments, positions, cases)
        return spans.internal_forces(self._assembly.segments, self._loads.lines, at, self._start_forces(at))

    def deflections(self, segments: ArrayLike, positions: ArrayLike, cases: ArrayLike | None = None) -> Floats:
        """The global displacements along k segments, (cases, k, p, xyz), at positions as for `internal_forces`.

        They allow for shear strain, releases and line loads, and not for P-δ.
        """
        at = self._result_points(segments, positions, cases)
        freedoms = self._assembly.segments.elements.freedoms[at.segments].reshape(-1, 2, FREEDOMS)
        of_ends = np.moveaxis(self._moved.at(freedoms[..., TRANSLATIONS]), -1, 0)[at.cases]
        of_chord: Floats = np.stack([1 - at.positions, at.positions], axis=2) @ of_ends
        return of_chord + spans.deflections(self._assembly.segments, self._loads.lines, at, self._start_forces(at))

    @property
    def _assembly(self) -> Assembly:
        """The elements other than the superelements, which touch no support and no tie."""
        return self._condensed.rest

    @cached_property
    def _moved_everywhere(self) -> Displacements:
        """The displacements inside the superelements too. They are most of a flat slab, and are often not needed."""
        return self._condensed.displacements(self._moved, self._loads.in_superelements)

    @cached_property
    def _reactions(self) -> Floats:
        """The reactions, (cases, supported nodes + 1, 6). The last is zero, for the nodes whose support is -1."""
        support_of = self._assembly.support_of
        supports = support_of.max(initial=-1) + 1
        restrained = np.flatnonzero(self._assembly.structure.restrained)
        node, component = np.divmod(restrained, FREEDOMS)
        forces = np.zeros((len(self.masters), supports + 1, FREEDOMS))
        forces[:, support_of[node], component] = self._holding_forces(restrained)
        return forces

    def _holding_forces(self, freedoms: Ints) -> Floats:
        """The force that each of k freedoms needs beyond its loads to be in equilibrium, (cases, k)."""
        elastic = self._assembly.resistance_at(freedoms, self._moved)
        geometric = self._assembly.rows.as_columns(self._geometric_matrix[freedoms]) @ self._moved.rows
        return np.asarray(elastic + geometric - self._loads.nodal[freedoms].toarray()).T

    def _add_fixed_end_forces(self, forces: Floats, segments: Ints) -> None:
        """Add the fixed-end forces of k segments to their (k, cases, 12) end forces, or to the first 6 of those."""
        fixed_end = self._loads.fixed_end
        pair, row = spans.matching_pairs(fixed_end.segment, segments)
        forces[row, fixed_end.case[pair]] += fixed_end.forces[pair, : forces.shape[2]]

    def _start_forces(self, at: spans.ResultPoints) -> Floats:
        """The local forces on the start of each wanted segment, (k, wanted cases, 6)."""
        forces = self._assembly.segments.start_forces(self._moved, at.segments)
        self._add_fixed_end_forces(forces, at.segments)
        wants_all_cases = np.array_equal(at.cases, range(forces.shape[1]))
        return forces if wants_all_cases else forces.take(at.cases, axis=1)

    def _result_points(self, segments: ArrayLike, positions: ArrayLike, cases: ArrayLike | None) -> spans.ResultPoints:
        """A caller's choice of segments, positions and cases, as arrays."""
        rows = _chosen(segments, len(self._assembly.segments.length))
        fractions = np.atleast_2d(np.asarray(positions, np.float64))
        if not is_fraction(fractions).all():
            raise ValueError("positions must be fractions of the length, from 0 to 1")
        return spans.ResultPoints(_chosen(cases, len(self.masters)), rows, fractions)


def _chosen(indices: ArrayLike | None, count: int) -> Ints:
    """The indices, among `count` items, that an index, a list of them or a mask chooses; all of them for None."""
    every = np.arange(count)
    if indices is None:
        return every
    return every[np.atleast_1d(indices)] if np.size(indices) else every[:0]
