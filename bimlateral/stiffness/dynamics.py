"""Modes of vibration and centres of rigidity."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from scipy.sparse import diags_array

from bimlateral import solver
from bimlateral.arrays import Floats, rows_by_group
from bimlateral.gravity.mass import Masses
from bimlateral.model.framing import Framing
from bimlateral.stiffness import tolerances as tol
from bimlateral.stiffness.diaphragm_constraints import PLAN_FREEDOMS, TURN, DiaphragmConstraint, rigid_motion
from bimlateral.stiffness.system import System
from bimlateral.units import GRAVITY

_NO_MASS = 1e-300
"""Stands in for the mass of a building that has none, under a division."""


@dataclass(frozen=True, eq=False)
class Dynamics:
    """The modes of one building, from its nominal, first-order stiffness.

    The ground moves in three directions: along x, along y, and about z at the centre of all the mass.
    """

    mass: Floats
    """(masters, masters)."""
    flexibility: Floats
    """(masters, masters)."""
    periods: Floats
    """Of each mode, the longest first. The quickest are left out of a large building, if they move little mass."""
    shapes: Floats
    """(modes, masters), of unit generalised mass."""
    participation: Floats
    """(modes, 3 directions): the factor Γ, whose square is the effective mass."""
    total_mass: Floats
    """(3 directions,)."""
    inertial: Floats
    """(masters, 3 directions): the forces of a unit acceleration."""
    centers_of_mass: Floats
    """(diaphragms, xy)."""
    centers_of_rigidity: tuple[Floats | None, ...]
    """For each diaphragm; None if it is flexible or has no masters."""

    @property
    def mass_ratios(self) -> Floats:
        """The share of the mass that each mode moves, as (modes, 3 directions)."""
        return self.participation**2 / np.maximum(self.total_mass, _NO_MASS)

    def period_along(self, axis: int) -> float | None:
        """The period of the mode that moves the most mass along x (0) or y (1). None if there are no modes."""
        if not len(self.periods):
            return None
        return float(self.periods[self.mass_ratios[:, axis].argmax()])

    def longest_period_along(self, axis: int) -> float | None:
        """The period of the building's first sway along an axis. None if there are no modes.

        On a heavy podium, this is not the mode that moves the most mass.
        """
        if not len(self.periods):
            return None
        ratios = self.mass_ratios[:, axis]
        moves_the_building = ratios >= min(tol.LOCAL_MODE_MASS, ratios.max())
        return float(self.periods[moves_the_building].max())


class LumpedMasses(NamedTuple):
    """The seismic weight of each diaphragm, gathered at one point."""

    weight: Floats
    center: Floats
    """(diaphragms, xy): the centre of the weight, or the centroid of a diaphragm that has none."""
    inertia: Floats
    """The mass moment of inertia about that centre."""


class _MassOnMasters(NamedTuple):
    """The fields of `Dynamics` that follow from the mass alone."""

    matrix: Floats
    inertial: Floats
    total: Floats


def modal_analysis(system: System, stiffness: solver.Stiffness, masses: Masses) -> Dynamics:
    """The modes of a building, with the centres of mass and of rigidity of its diaphragms."""
    mass = _mass_on_masters(system, masses)
    flexibility = stiffness.flexibility()
    modes = solver.modes(flexibility, mass.matrix, most=tol.FIRST_MODES)
    moved = ((modes.shapes @ mass.inertial[:, :TURN]) ** 2).sum(axis=0)
    if (moved < (1 - tol.MASS_BEYOND_FIRST_MODES) * mass.total[:TURN]).any():
        modes = solver.modes(flexibility, mass.matrix)
    return Dynamics(
        mass=mass.matrix,
        flexibility=flexibility,
        periods=modes.periods,
        shapes=modes.shapes,
        participation=modes.shapes @ mass.inertial,
        total_mass=mass.total,
        inertial=mass.inertial,
        centers_of_mass=lumped_masses(system.framing, masses).center,
        centers_of_rigidity=tuple(_center_of_rigidity(constraint, flexibility) for constraint in system.constraints),
    )


def lumped_masses(framing: Framing, masses: Masses) -> LumpedMasses:
    """The weight of each diaphragm, its centre, and its mass moment of inertia."""
    weight = np.zeros(len(framing.diaphragms))
    inertia = np.zeros(len(framing.diaphragms))
    center = shapely.get_coordinates(shapely.centroid([diaphragm.outline for diaphragm in framing.diaphragms]))
    for n, lumped in masses.by_diaphragm.items():
        weight[n], center[n], inertia[n] = lumped
    return LumpedMasses(weight, center, inertia)


def _mass_on_masters(system: System, masses: Masses) -> _MassOnMasters:
    """The mass matrix Tᵀ m T, the inertial forces Tᵀ m r and the total mass rᵀ m r.

    Here m is the mass of each small part, T its motion for a unit of each master, and r that for a unit ground motion.
    """
    matrix = np.zeros((system.masters, system.masters))
    inertial = np.zeros((system.masters, PLAN_FREEDOMS))
    total = np.zeros(PLAN_FREEDOMS)
    _, center_of_all, _ = masses.lumped(np.arange(len(masses.weight)))
    for n, parts in rows_by_group(masses.diaphragm).items():
        constraint = system.constraints[n]
        if not constraint.master_count:
            continue
        mass = masses.weight[parts] / GRAVITY
        by_freedom = np.column_stack([mass, mass, mass * masses.gyration[parts]])
        with_masters = constraint.motion_matrix(masses.point[parts])
        with_ground = rigid_motion(masses.point[parts], center_of_all)

        weighted = with_masters.T @ diags_array(by_freedom.ravel())
        matrix[constraint.masters, constraint.masters] = (weighted @ with_masters).toarray()
        inertial[constraint.masters] = weighted @ with_ground.reshape(-1, PLAN_FREEDOMS)
        total += np.einsum("pi,pij->j", by_freedom, with_ground**2)
    return _MassOnMasters(matrix, inertial, total)


def _center_of_rigidity(constraint: DiaphragmConstraint, flexibility: Floats) -> Floats | None:
    """The point where a force on this diaphragm alone does not turn it. None if it is flexible or has no masters."""
    if constraint.flexible or not constraint.master_count:
        return None
    as_one_body = (
        constraint.mean_motion @ flexibility[constraint.masters, constraint.masters] @ constraint.mean_motion.T
    )
    turn_by_x, turn_by_y, turn_by_moment = as_one_body[TURN]
    return np.asarray(constraint.center + np.array([-turn_by_y, turn_by_x]) / turn_by_moment)
