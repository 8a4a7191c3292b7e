"""The true forces in a structure whose tension-only diagonals go slack.

The linear analysis keeps every diagonal, with a share of its stiffness. Each then gets a load case of its own, T, in
which it is drawn tight as if by a turnbuckle. In each combination the factors on those cases are found such that a
diagonal that shortens carries nothing, and one that stretches has its whole stiffness. The sum of the cases is then the
solution of the nonlinear problem, in every member and support.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from bimlateral import solver
from bimlateral.arrays import Bools, Floats, Ints
from bimlateral.lateral.storeys import DriftPoints
from bimlateral.model.cases import CaseId, Variant
from bimlateral.response import tolerances as tol
from bimlateral.response.combinations import Combinations
from bimlateral.response.effects import Effects, LoadCase, Solved
from bimlateral.solver.components import FREEDOMS, N
from bimlateral.stiffness import System
from bimlateral.stiffness.tension_only import TensionOnly

_MIDDLE = np.array([0.5])


@dataclass(frozen=True, eq=False)
class Tightening:
    """A state in which lateral loads were solved, with the diaphragms rigid or flexible."""

    system: System
    state: solver.Stiffness
    corners: DriftPoints
    flexible: bool

    def solved(self, segments: Ints, forces: Floats) -> solver.Solution:
        """A case for each of some segments, in which it is drawn tight by a force."""
        nodal = np.zeros((len(segments), len(self.system.structure.points), FREEDOMS))
        masters = np.zeros((len(segments), self.system.masters))
        tensions = solver.Pretensions(np.arange(len(segments)), segments, forces)
        return self.state.solve(solver.Loads(nodal, masters, solver.LineLoads.empty(), tensions))


@dataclass(frozen=True, eq=False, kw_only=True)
class Slackened:
    """The cases and the combinations, with those that let diagonals go slack."""

    effects: Effects
    combinations: tuple[Combinations, ...]
    compressed: frozenset[int] = frozenset()
    """The tension-only segments that are left in compression, since nothing takes over from them."""
    sway: tuple[float, float] = (1.0, 1.0)
    """Along x and y: the most by which a floor's true drift exceeds that of the linear analysis, as a factor."""


def with_slack_diagonals(
    effects: Effects, combinations: Sequence[Combinations], tightenings: Sequence[Tightening]
) -> Slackened:
    """The cases and combinations with no compression in the paired tension-only diagonals."""
    if not tightenings:
        return Slackened(effects=effects, combinations=tuple(combinations))
    braces = tightenings[0].system.tension_only
    factors = np.vstack([each.factors for each in combinations])
    is_flexible = factors[:, [case.id.flexible for case in effects.cases]].any(axis=1)
    by_case = effects.of(lambda solution: _tensions(solution, braces))
    tension = factors @ by_case

    parts, columns, sway = [effects], [factors], np.ones(2)
    for tightening in tightenings if braces.paired.any() else ():
        paired, rows = braces.segments[braces.paired], is_flexible == tightening.flexible
        unit = tightening.solved(paired, np.ones(len(paired)))
        influence = _tensions(unit, braces)
        forces = np.zeros((len(factors), len(paired)))
        forces[rows] = _tightening_forces(tension[rows], influence, braces)
        tension += forces @ influence
        sway = np.maximum(sway, _sway_factors(effects, tightening, unit))

        # Each case has the greatest force that it needs, so that its factors run up to 1.
        greatest = abs(forces).max(axis=0)
        used = greatest > tol.SLACK_FORCE_ERROR
        if used.any():
            solution = tightening.solved(paired[used], greatest[used])
            parts.append(Effects(_cases(used, flexible=tightening.flexible), [Solved(solution, int(used.sum()))]))
            columns.append(forces[:, used] / greatest[used])

    by_method = np.split(np.hstack(columns), np.cumsum([len(each.names) for each in combinations])[:-1])
    is_compressed = -tension.min(axis=0) > tol.LEAST_COMPRESSION_IN_A_TIE
    return Slackened(
        effects=Effects.together(parts),
        combinations=tuple(replace(each, factors=own) for each, own in zip(combinations, by_method, strict=True)),
        compressed=frozenset(braces.segments[is_compressed].tolist()),
        sway=(float(sway[0]), float(sway[1])),
    )


def _cases(used: Bools, *, flexible: bool) -> tuple[LoadCase, ...]:
    """The load cases of those of the paired diagonals that need one."""
    return tuple(
        LoadCase(CaseId("T", part=n + 1, flexible=flexible), "A tension-only diagonal drawn tight", None)
        for n in np.flatnonzero(used).tolist()
    )


def _tensions(solution: solver.Solution, braces: TensionOnly) -> Floats:
    """(cases, segments): the tension at the middle of each tension-only segment."""
    return solution.internal_forces(braces.segments, _MIDDLE)[:, :, 0, N]


def _tightening_forces(linear: Floats, influence: Floats, braces: TensionOnly) -> Floats:
    """(loads, paired segments): the force by which each must be drawn tight under each load.

    `linear` is (loads, segments), the tensions without any, and `influence` is what a unit of each force adds to them.
    Each round is a step of the initial stiffness method, which converges from the stiff side.
    """
    linear, influence, share = linear[:, braces.paired], influence[:, braces.paired], braces.share[braces.paired]
    forces = np.zeros(linear.shape)
    unsettled = np.arange(len(linear))
    for _ in range(tol.MOST_SLACK_ROUNDS):
        tension = linear[unsettled] + forces[unsettled] @ influence
        from_stretch = tension - forces[unsettled]
        missing = from_stretch.clip(0) / share - tension
        forces[unsettled] += share * missing
        unsettled = unsettled[abs(missing).max(axis=1) > tol.SLACK_FORCE_ERROR]
        if not len(unsettled):
            break
    return forces


def _sway_factors(effects: Effects, tightening: Tightening, unit: solver.Solution) -> Floats:
    """Along x and y: the greatest ratio of a floor's true drift to its linear one, under wind or earthquake either way.

    It exceeds 1 by as much as the columns and struts yield to the one-sided pull of the taut diagonals.
    """
    braces, corners = tightening.system.tension_only, tightening.corners
    influence, factors = _tensions(unit, braces), np.ones(2)
    first_case = 0
    for state in effects.solved:
        for column, case in enumerate(effects.cases[first_case : first_case + state.plain]):
            pushes = case.symbol in ("W", "E") and case.id.variant is Variant.PLAIN
            if not pushes or case.id.axis is None or case.id.flexible != tightening.flexible:
                continue
            senses, drifts = np.array([[1.0], [-1.0]]), corners.drifts[case.id.axis].T
            forces = _tightening_forces(senses * _tensions(state.solution, braces)[column], influence, braces)
            linear = senses * state.solution.masters[column] @ drifts
            true = linear + forces @ unit.masters @ drifts
            for diaphragm in np.unique(corners.diaphragm):
                before, after = (abs(each[:, corners.diaphragm == diaphragm]).max() for each in (linear, true))
                if before > tol.SMALL_DRIFT * abs(linear).max():
                    factors[case.id.axis] = max(factors[case.id.axis], after / before)
        first_case += state.plain + len(state.spectra)
    return factors
