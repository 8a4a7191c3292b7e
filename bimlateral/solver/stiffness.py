"""A structure, assembled and factored.

How far a factor can be trusted is judged by its least stiffness, which `conditioning` defines. Without refinement, a
result has a relative error of about 1e-15 over the least stiffness.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from scipy.sparse import csc_array, csr_array, diags_array

from bimlateral.arrays import Floats, Ints
from bimlateral.solver.applied import AppliedLoads, applied_to
from bimlateral.solver.assembly import Assembly, assemble
from bimlateral.solver.factoring.cholesky import CholeskyFactor, DenseElement, cholesky, lower_triangle
from bimlateral.solver.factoring.conditioning import least_stiffness_near, softest_motions
from bimlateral.solver.factoring.factor import SHIFT, factor
from bimlateral.solver.factoring.fronts import EliminationPlan
from bimlateral.solver.geometric import (
    BucklingError,
    GeometricElements,
    Preload,
    geometric_elements,
    swaying_coordinates,
)
from bimlateral.solver.links import PENALTY
from bimlateral.solver.mechanisms import CoordinateMotion, MechanismError, check_stable, motions_of_nodes
from bimlateral.solver.planning import plan_for
from bimlateral.solver.solution import Solution
from bimlateral.solver.spins import spin_holds
from bimlateral.solver.structure import Loads, Structure
from bimlateral.solver.superelements.condensing import CondensedStructure, SuperelementStore, condensed_structure

_NEEDS_NO_REFINEMENT = 1e-7
"""From this least stiffness a solution is good to about eight digits as it is."""

_PLAINLY_STABLE = 1e-9
"""From this least stiffness a structure cannot be a mechanism, and the costly search for one is skipped."""

_FLEXIBILITY_FROM_FACTOR = 1e-11
"""From this least stiffness the masters' flexibility is read off the factor, to about four digits or better."""

_CLEAR_OF_ROUNDING = 1e-13
"""From this least stiffness a factor is good enough to tell whether links alone make the structure look soft."""

_LOST_IN_ROUNDING = 1e-14
"""Below this least stiffness hardly a digit is right, and the structure counts as a mechanism, or as buckled."""

_REFINED_ERROR = 1e-12
"""Refinement stops when the relative error that is left is expected to be smaller than this."""

_MOST_REFINEMENTS = 20
"""Each step gains about a digit or more unless the least stiffness is lost in rounding, so these are enough."""

_MOST_KEPT_BACK = 10
"""The swaying coordinates are eliminated last if their dense block has no more entries than this for each coordinate of
the structure. A slab's factor has hundreds, so that costs little."""


@dataclass(frozen=True, eq=False, kw_only=True)
class _ElasticStiffness:
    """What all stiffness states of a structure share."""

    condensed: CondensedStructure
    matrix: csc_array
    """The `lower_triangle` on the coordinates, with `spin_springs` and the shift of the diagonal."""
    spin_springs: csr_array
    """Springs that stop spins. They carry nothing unless a load drives a spin, and that shows as unbalanced."""
    plan: EliminationPlan
    scale: Floats
    """The size of the stiffness at each coordinate."""
    shared_factor: CholeskyFactor | None
    """The first-order factor, if its last front holds all that P-Δ can change. The rest is then condensed only once."""

    @property
    def assembly(self) -> Assembly:
        """The elements other than the superelements, on whose coordinates every state is factored."""
        return self.condensed.rest

    def factor_with(self, geometric_matrix: csr_array) -> CholeskyFactor | None:
        """The factor with a geometric stiffness on the freedoms added; None if that is not positive definite."""
        expansion = self.assembly.expansion
        change = lower_triangle(expansion.T.tocsr() @ (geometric_matrix @ expansion), self.plan)
        if self.shared_factor:
            return self.shared_factor.with_last_front_changed(change)
        return cholesky(self.matrix + change, self.plan, self.condensed.superelements)


@dataclass(eq=False, kw_only=True)
class Stiffness:
    """One stiffness state of a structure: first-order, or under one preload. Make it with `factorize`."""

    _elastic: _ElasticStiffness
    _kept_factor: CholeskyFactor | None
    """None after `release`."""
    _least_stiffness: float
    _softest_motion: Floats
    """That of the first-order state."""
    _geometric: GeometricElements | None
    _geometric_matrix: csr_array
    """(freedoms, freedoms); all zero without a preload."""

    def with_preload(self, preload: Preload) -> "Stiffness":
        """The same state as `factorize(structure, preload)`, without assembling or seeking mechanisms again."""
        elastic = self._elastic
        geometric = geometric_elements(elastic.assembly, preload)
        geometric_matrix = geometric.matrix(elastic.assembly.size)
        factored = elastic.factor_with(geometric_matrix)
        least_stiffness = least_stiffness_near(factored.solve, elastic.scale, self._softest_motion) if factored else 0.0
        if least_stiffness < _LOST_IN_ROUNDING:
            raise BucklingError("the structure buckles under its preload: its P-Δ stiffness is not positive definite")
        return Stiffness(
            _elastic=elastic,
            _kept_factor=factored,
            _least_stiffness=least_stiffness,
            _softest_motion=self._softest_motion,
            _geometric=geometric,
            _geometric_matrix=geometric_matrix,
        )

    def release(self) -> None:
        """Give up the memory of the factor, for the next state to use. It is made again if it is needed."""
        self._kept_factor = None

    def flexibility(self) -> Floats:
        """The masters' displacements under a unit force on each, (masters, masters)."""
        return self._flexibility

    @cached_property
    def _flexibility(self) -> Floats:
        """The same, found once for the test of stability and for the modes."""
        if self._least_stiffness >= _FLEXIBILITY_FROM_FACTOR:
            return self._factor.inverse_on_masters()
        assembly = self._elastic.assembly
        coordinates, first_master = assembly.expansion.shape[1], len(assembly.free)
        unit_loads = np.eye(coordinates, coordinates - first_master, k=-first_master)
        matrix = self._displacements_under(unit_loads)[first_master:]
        return (matrix + matrix.T) / 2

    def solve(self, loads: Loads) -> Solution:
        """The response to some load cases."""
        return self._solve(applied_to(self._elastic.condensed, loads))

    def solve_again(self, solution: Solution) -> Solution:
        """The response to the loads of a solution that was found in another state of the same structure."""
        return self._solve(solution._loads)

    @property
    def _factor(self) -> CholeskyFactor:
        """The factor, made again if it was released."""
        if self._kept_factor is None:
            self._kept_factor = self._elastic.factor_with(self._geometric_matrix)
        assert self._kept_factor
        return self._kept_factor

    def _solve(self, loads: AppliedLoads) -> Solution:
        """The response to loads that are already on the nodes and masters."""
        assembly = self._elastic.assembly
        first_master, to_coordinates = len(assembly.free), assembly.expansion.T
        from_superelements = to_coordinates @ loads.in_superelements.on_boundaries
        on_coordinates = (to_coordinates @ loads.nodal + from_superelements).toarray("C")
        on_coordinates[first_master:] += loads.masters.T
        displacements = self._displacements_under(on_coordinates)
        return Solution(
            masters=displacements[first_master:].T.copy(),
            _loads=loads,
            _moved=assembly.rows.displacements(displacements),
            _condensed=self._elastic.condensed,
            _geometric=self._geometric,
            _geometric_matrix=self._geometric_matrix,
        )

    def _displacements_under(self, loads: Floats) -> Floats:
        """The displacements under some loads. Both are (coordinates, cases).

        Where a wide spread of stiffness costs digits, iterative refinement wins them back: the load that is still out
        of balance is solved for, and the correction added.
        """
        displacements = self._factor.solve(loads)
        if self._least_stiffness >= _NEEDS_NO_REFINEMENT:
            return displacements
        previous_error = 1.0
        for _ in range(_MOST_REFINEMENTS):
            correction = self._factor.solve(loads - self._resistance(displacements))
            displacements += correction
            largest = np.abs(displacements).max(axis=0)
            error = float((np.abs(correction).max(axis=0) / np.where(largest > 0, largest, 1)).max(initial=0))
            # Each step shrinks the error by the same ratio, until rounding stops it.
            next_error = error * error / previous_error
            has_stalled = error > previous_error / 2
            if next_error < _REFINED_ERROR or has_stalled:
                break
            previous_error = error
        return displacements

    def _resistance(self, displacements: Floats) -> Floats:
        """The loads that some displacements need, element by element. Both are (coordinates, cases)."""
        assembly = self._elastic.assembly
        of_nodes = assembly.expansion @ displacements
        on_nodes = assembly.resistance(of_nodes) + self._geometric_matrix @ of_nodes
        springs = self._elastic.spin_springs + assembly.spring_matrix
        forces = assembly.expansion.T @ on_nodes + springs @ displacements
        for coordinates, matrix in self._elastic.condensed.superelements:
            forces[coordinates] += matrix @ displacements[coordinates]
        return np.asarray(forces)


@dataclass(frozen=True, eq=False)
class _FactoringTrial:
    """An attempt to factor the first-order matrix."""

    matrix: csc_array
    factor: CholeskyFactor | None
    """None if the matrix is not positive definite."""
    least_stiffness: float
    softest_motion: Floats


def factorize(
    structure: Structure, preload: Preload | None = None, *, store: SuperelementStore | None = None
) -> Stiffness:
    """The structure assembled and factored, with P-Δ stiffness if there is a preload.

    Structures that have floors in common are quicker to factor with one `store`.
    Raises `MechanismError` if the structure is not stable without the preload, and `BucklingError` if not with it.
    """
    stiffness = _first_order(condensed_structure(assemble(structure), store or SuperelementStore()))
    return stiffness if preload is None else stiffness.with_preload(preload)


def _first_order(condensed: CondensedStructure) -> Stiffness:
    """The first-order state, with a spring on each spin. Raises `MechanismError` if the structure is not stable."""
    assembly = condensed.rest
    kept_back = _worth_keeping_back(condensed)
    plan = plan_for(assembly, kept_back, condensed.superelements)
    of_elements, scale = lower_triangle(assembly.on_coordinates(), plan), assembly.scale()
    holds = spin_holds(assembly)
    springs = (diags_array(scale) @ holds @ holds.T).tocsr()

    try_factoring = partial(_try_factoring, of_elements, condensed.superelements, plan=plan, scale=scale)
    trial = try_factoring(springs=springs)
    if not _is_plainly_stable(assembly, trial):
        near_spins = _near_spins(condensed, holds)
        if near_spins.size:
            springs += csr_array((scale[near_spins], (near_spins, near_spins)), shape=springs.shape)
            trial = try_factoring(springs=springs)
    if trial.factor is None or trial.least_stiffness < _LOST_IN_ROUNDING:
        # What holds the softest motion is too slight beside its neighbours for any answer to be trusted.
        raise _softest_as_mechanism(condensed, springs)

    return Stiffness(
        _elastic=_ElasticStiffness(
            condensed=condensed,
            matrix=trial.matrix,
            spin_springs=springs,
            plan=plan,
            scale=scale,
            shared_factor=trial.factor if kept_back else None,
        ),
        _kept_factor=trial.factor,
        _least_stiffness=trial.least_stiffness,
        _softest_motion=trial.softest_motion,
        _geometric=None,
        _geometric_matrix=csr_array((assembly.size, assembly.size)),
    )


def _worth_keeping_back(condensed: CondensedStructure) -> list[int]:
    """All the coordinates that P-Δ can change, if they are few enough to be eliminated last; otherwise none."""
    swaying = swaying_coordinates(condensed.rest)
    other_than_masters = np.count_nonzero(swaying < len(condensed.rest.free))
    are_few = other_than_masters**2 <= _MOST_KEPT_BACK * condensed.whole.expansion.shape[1]
    return list(swaying.tolist()) if are_few else []


def _near_spins(condensed: CondensedStructure, holds: csc_array) -> Ints:
    """The coordinates that need a spring besides the `holds` on spins. Raises `MechanismError` for a mechanism.

    The search needs the deformations of every plate, so it is made on the whole structure.
    """
    to_whole = condensed.to_whole()
    in_whole = check_stable(condensed.whole, csc_array(to_whole @ holds))
    return np.asarray(to_whole[in_whole].indices)


def _try_factoring(
    of_elements: csc_array,
    superelements: Sequence[DenseElement],
    *,
    springs: csr_array,
    plan: EliminationPlan,
    scale: Floats,
) -> _FactoringTrial:
    """The factor of the elements' stiffness with that of the springs on spins, and its least stiffness."""
    matrix = of_elements + lower_triangle(csr_array(springs + diags_array(SHIFT * scale)), plan)
    factored = cholesky(matrix, plan, superelements)
    if factored is None:
        return _FactoringTrial(matrix, None, least_stiffness=0.0, softest_motion=np.zeros(len(scale)))
    if not scale.size:
        # Every freedom is restrained.
        return _FactoringTrial(matrix, factored, least_stiffness=1.0, softest_motion=np.zeros(0))
    stiffnesses, motions = softest_motions(factored.solve, scale)
    return _FactoringTrial(matrix, factored, least_stiffness=float(stiffnesses[0]), softest_motion=motions[:, 0])


def _softest_as_mechanism(condensed: CondensedStructure, springs: csr_array) -> MechanismError:
    """The error for the softest motion of the whole structure, with some springs on the coordinates of the rest."""
    assembly, to_whole = condensed.whole, condensed.to_whole()
    matrix, scale = assembly.on_coordinates() + to_whole @ springs @ to_whole.T, assembly.scale()
    _, motions = softest_motions(factor(matrix, plan_for(assembly).order, scale).solve, scale)
    return MechanismError(motions_of_nodes(assembly, [CoordinateMotion(np.arange(len(scale)), motions[:, 0])]))


def _is_plainly_stable(assembly: Assembly, trial: _FactoringTrial) -> bool:
    """Whether the least stiffness rules out a mechanism."""
    if trial.least_stiffness >= _PLAINLY_STABLE:
        return True
    if trial.factor is None or trial.least_stiffness < _CLEAR_OF_ROUNDING:
        return False
    # Beside the penalty stiffness of its links every structure looks soft, so it is measured again without that.
    stiffnesses, _ = softest_motions(trial.factor.solve, assembly.scale(link_share=1 / PENALTY))
    return bool(stiffnesses[0] >= _PLAINLY_STABLE)
