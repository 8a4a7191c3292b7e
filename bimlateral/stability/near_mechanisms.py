"""Finds a sway that is resisted, but so slightly that the structure is as good as a mechanism."""

import math

import numpy as np

from bimlateral import solver
from bimlateral.arrays import Floats
from bimlateral.codes.asce7.systems import STEEL_FRAME_PERIOD_SI
from bimlateral.model.framing import Framing
from bimlateral.model.loading import Loading
from bimlateral.stability import tolerances as tol
from bimlateral.stiffness.system import System
from bimlateral.units import GRAVITY

_MASS_POINTS = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) / math.sqrt(12)
"""Four equal masses at these points have the moments of inertia of a uniform unit square about its centre."""


def near_mechanism(system: System, stiffness: solver.Stiffness) -> solver.Motion | None:
    """The first mode under the floors' own weight, if its period is beyond that of any building of this height."""
    mass = _trial_mass(system)
    modes = solver.modes(stiffness.flexibility(), mass, most=1)
    if not len(modes.periods) or modes.periods[0] < _longest_credible_period(system.framing):
        return None
    return _motion_under(system, stiffness, mass @ modes.shapes[0])


def _trial_mass(system: System) -> Floats:
    """A rough mass matrix on the masters: each diaphragm is a uniform rectangle, as heavy as the slabs of its level."""
    framing = system.framing
    mass = np.zeros((system.masters, system.masters))
    for diaphragm, constraint in zip(framing.diaphragms, system.constraints, strict=True):
        floors = [floor for floor in framing.floors if floor.level == diaphragm.level]
        slab_weight = sum(floor.weight * floor.outline.area for floor in floors)
        pressure = slab_weight / framing.levels[diaphragm.level].suspended.area + tol.TRIAL_FLOOR_LOAD
        point_mass = pressure * diaphragm.outline.area / GRAVITY / len(_MASS_POINTS)

        size = np.ptp(np.reshape(diaphragm.outline.bounds, (2, 2)), axis=0)
        translation = constraint.motion(constraint.center + _MASS_POINTS * size)[:, :2]
        mass[constraint.masters, constraint.masters] = point_mass * np.einsum("pim,pin->mn", translation, translation)
    return mass


def _longest_credible_period(framing: Framing) -> float:
    """The period from which a building of this height must be missing part of its lateral system."""
    height = framing.levels[-1].elevation - framing.levels[0].elevation
    ct, x = STEEL_FRAME_PERIOD_SI
    return float(max(tol.NEAR_MECHANISM_LEAST_PERIOD, tol.NEAR_MECHANISM_PERIOD_RATIO * ct * height**x))


def _motion_under(system: System, stiffness: solver.Stiffness, master_forces: Floats) -> solver.Motion:
    """The deflected shape under forces on the masters, scaled as a mechanism is: its greatest movement is 1."""
    loads = system.loads([Loading()])
    loads.masters[0] = master_forces
    solution = stiffness.solve(loads)
    translation = solution.displacements[0, :, :3]
    distance = np.linalg.norm(translation, axis=1)
    greatest = distance.max()
    nodes = np.flatnonzero(distance > tol.MOVES_IN_NEAR_MECHANISM * greatest)
    return solver.Motion(nodes, translation[nodes] / greatest, solution.masters[0] / greatest)
