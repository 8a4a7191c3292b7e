"""How the floors move, to first order, under the equivalent lateral forces with accidental torsion."""

from dataclasses import dataclass

import numpy as np

from bimlateral.arrays import Floats
from bimlateral.codes import asce7
from bimlateral.gravity.mass import Masses
from bimlateral.lateral.seismic.static_forces import inertial_loading, level_weights
from bimlateral.lateral.storeys import DriftPoints, shears
from bimlateral.model.framing import Framing
from bimlateral.model.loading import DiaphragmLoads, Loading
from bimlateral.precision import TINY
from bimlateral.stiffness import Dynamics, System, lumped_masses
from bimlateral.stiffness.diaphragm_constraints import PLAN_FREEDOMS, TURN

WITHOUT_TORSION = 0
"""The row of `Sway.moves` and `Sway.drifts` that is for the forces alone."""

_WITH_TORSION = slice(1, 3)
"""Their rows with accidental torsion, in one sense and in the other."""


@dataclass(frozen=True, eq=False)
class Sway:
    """The movement of the points of `corners` in the direction of the forces."""

    corners: DriftPoints
    shears: Floats
    """For each level, in the storey beneath."""
    moves: Floats
    """(3, points): without accidental torsion, and with it in either sense."""
    drifts: Floats
    """The same, less the movement of the floor beneath."""

    def at_ends(self, values: Floats, diaphragm: int, axis: int) -> Floats:
        """The moves or drifts at the two ends of a diaphragm across the forces, as (2 senses of torsion, 2 ends)."""
        points = self.corners.of(diaphragm)
        across = self.corners.point[points, 1 - axis]
        ends = points[[across.argmin(), across.argmax()]]
        return values[_WITH_TORSION, ends]


def accidental_torsion(
    system: System, edition: asce7.Edition, masses: Masses, axis: int, *, accelerations: Floats, amplification: Floats
) -> Loading:
    """The accidental torsion on every diaphragm that is not flexible.

    `accelerations` are those of the levels, in g, and `amplification` is Ax of each diaphragm.
    """
    framing = system.framing
    lumped = lumped_masses(framing, masses)
    loads = np.zeros((len(framing.diaphragms), PLAN_FREEDOMS))
    for n, diaphragm in enumerate(framing.diaphragms):
        if not system.constraints[n].flexible:
            low, high = np.reshape(diaphragm.outline.bounds, (2, 2))[:, 1 - axis].tolist()
            eccentricity = asce7.accidental_eccentricity(
                edition=edition, width=high - low, amplification=float(amplification[n])
            )
            loads[n, TURN] = eccentricity.value * lumped.weight[n] * accelerations[diaphragm.level]
    return Loading(diaphragms=DiaphragmLoads(np.arange(len(loads)), lumped.center, loads))


def sway_along(
    system: System,
    edition: asce7.Edition,
    masses: Masses,
    axis: int,
    *,
    accelerations: Floats,
    dynamics: Dynamics,
    corners: DriftPoints,
) -> Sway:
    """The sway along an axis when each level has an acceleration in g. Accidental torsion is not amplified."""
    framing = system.framing
    unamplified = np.ones(len(framing.diaphragms))
    forces = inertial_loading(framing, masses, axis, accelerations)
    torsion = accidental_torsion(system, edition, masses, axis, accelerations=accelerations, amplification=unamplified)
    push, twist = system.on_masters([forces, torsion])
    masters = np.array([push, push + twist, push - twist]) @ dynamics.flexibility
    return Sway(
        corners=corners,
        shears=shears(accelerations * level_weights(framing, masses)),
        moves=masters @ corners.moves[axis].T,
        drifts=masters @ corners.drifts[axis].T,
    )


def torsional_amplifications(framing: Framing, edition: asce7.Edition, sway: Sway, axis: int) -> Floats:
    """Ax of each diaphragm, for the worse sense of the accidental torsion."""
    factors = np.ones(len(framing.diaphragms))
    for n in np.unique(sway.corners.diaphragm).tolist():
        for at_ends in sway.at_ends(sway.moves, n, axis):
            maximum = float(abs(at_ends).max())
            average = max(abs(float(at_ends.mean())), TINY)
            amplification = asce7.torsional_amplification(edition=edition, maximum=maximum, average=average)
            factors[n] = max(factors[n], amplification.value)
    return factors
