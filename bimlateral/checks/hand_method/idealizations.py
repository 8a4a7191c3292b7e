"""The building with its uncertain diaphragms idealised as rigid, and again as flexible."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bimlateral.arrays import Floats
from bimlateral.checks.analysis import Analysis
from bimlateral.checks.hand_method.sharing import LoadSharing, load_sharing_of
from bimlateral.lateral_system import LateralSystem
from bimlateral.model.cases import CaseId
from bimlateral.model.loading import Loading
from bimlateral.response import Movement, Response
from bimlateral.stiffness.diaphragm_constraints import DiaphragmConstraint, diaphragm_constraints

_GROUND = -1
"""Stands for the ground where the index of a diaphragm is expected."""


@dataclass(frozen=True, eq=False, kw_only=True)
class DiaphragmIdealization:
    """The lateral system under the static horizontal cases, with the uncertain diaphragms all rigid or all flexible."""

    system: LateralSystem
    constraints: tuple[DiaphragmConstraint, ...]
    """One for each diaphragm."""
    note: str
    """What to add to the name of a case: nothing for rigid diaphragms."""
    cases: dict[CaseId, Loading]
    shears: Floats
    """(cases, rows of the system): the shear in each storey of each frame, in the 3D model."""
    moments: Floats
    """(cases, the segments of one line after another, 2 ends): the moments in each line's plane, in the 3D model."""

    @cached_property
    def index(self) -> dict[CaseId, int]:
        """The place of each case in `shears` and `moments`."""
        return {case: number for number, case in enumerate(self.cases)}

    @cached_property
    def sharings(self) -> dict[int, LoadSharing]:
        """By diaphragm, for those that a frame meets, how it shares its load."""
        diaphragms = {*self.system.under, *self.system.standing_on} - {_GROUND}
        return {number: load_sharing_of(self.system, number, self.constraints[number]) for number in diaphragms}


def idealizations_of(analysis: Analysis, response: Response) -> list[DiaphragmIdealization]:
    """The rigid idealisation, and then the flexible one if some diaphragms are uncertain."""
    framing, criteria = analysis.framing, analysis.criteria
    # By hand, a semi-rigid deck is rigid. The 3D model beside it shows what its bending changes.
    return [
        _idealization(
            analysis.lateral_system,
            movement,
            diaphragm_constraints(framing, criteria, flexible=number > 0, membranes=False),
        )
        for number, movement in enumerate(response.movements)
    ]


def constraints_by_movement(analysis: Analysis, response: Response) -> list[tuple[DiaphragmConstraint, ...]]:
    """The diaphragms' constraints under which each of the response's movements was solved."""
    constraints = [analysis.system.constraints]
    if len(response.movements) > 1:
        constraints.append(diaphragm_constraints(analysis.framing, analysis.criteria, flexible=True))
    return constraints


def _idealization(
    system: LateralSystem, movement: Movement, constraints: tuple[DiaphragmConstraint, ...]
) -> DiaphragmIdealization:
    """The forces in the frames in one movement. Spectrum cases, which have no loading, are left out."""
    cases = {case.id: case.loading for case in movement.effects.cases if case.loading}
    if cases and system.lines:
        displacements = [
            state.solution.displacements_at(system.nodes)[: state.plain] for state in movement.effects.solved
        ]
        shears, moments = system.forces(np.concatenate(displacements))
    else:
        shears, moments = np.zeros((len(cases), len(system.storeys))), np.zeros(0)
    return DiaphragmIdealization(
        system=system, constraints=constraints, note=movement.note, cases=cases, shears=shears, moments=moments
    )
