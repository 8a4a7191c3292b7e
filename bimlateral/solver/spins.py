"""Spins: rotations that nothing resists and that move no node, as of an all-pinned joint or a bar about its own axis.

They do no harm, but make the stiffness matrix singular, so each is held by a spring.
"""

import numpy as np
from scipy.sparse import csc_array, csr_array

from bimlateral.arrays import Floats, Ints
from bimlateral.solver.assembly import Assembly, nonzero_rows
from bimlateral.solver.components import FREEDOMS, ROTATIONS, RX, RY, RZ, UY
from bimlateral.solver.factoring.nullspace import FREE_MOTION, null_space, unit_row_scaling


def spin_holds(assembly: Assembly) -> csc_array:
    """Rotations of single nodes which, when held, stop every spin and restrain nothing else: (coordinates, spins)."""
    coordinates = assembly.expansion.shape[1]
    nodes, axes = _axes_without_bending(assembly)
    count = len(nodes)
    if not count:
        return csc_array((coordinates, 0))
    freedoms = FREEDOMS * nodes[:, None] + np.array([RX, RY, RZ])
    columns = np.repeat(np.arange(count), 3)
    rotations = csr_array((axes.ravel(), (freedoms.ravel(), columns)), shape=(assembly.expansion.shape[0], count))

    # Torsion and links may still resist these rotations, or make several of them one spin.
    near = assembly.deformation_near(freedoms[axes != 0])
    deformations = near @ rotations
    reached = nonzero_rows(deformations)
    to_hold, _ = null_space(unit_row_scaling(near[reached]) @ deformations[reached], nodes)
    holds = rotations[assembly.free][:, to_hold].tocsc()
    # The masters, which follow the free freedoms, take no part.
    holds.resize((coordinates, len(to_hold)))
    return holds


def _axes_without_bending(assembly: Assembly) -> tuple[Ints, Floats]:
    """The nodes that can turn with no restraint, tie or bending against it, and the (k, xyz) axes about which they can.

    A node is listed once for each such axis.
    """
    holding = _holding_matrices(assembly)
    # The least eigenvalue is no less than the determinant over the square of the trace, which clears most nodes.
    doubtful = np.flatnonzero(np.linalg.det(holding) <= FREE_MOTION * np.trace(holding, axis1=1, axis2=2) ** 2)
    values, vectors = np.linalg.eigh(holding[doubtful])
    rows, columns = np.nonzero(values < FREE_MOTION**2)
    return doubtful[rows], vectors[rows, :, columns]


def _holding_matrices(assembly: Assembly) -> Floats:
    """For each node, the (3, 3) sum of a aᵀ over the axes a about which it is held while no node translates."""
    structure = assembly.structure
    # A segment's end holds its node about local y unless it is pinned in the major plane, and about z in the minor.
    is_fixed = structure.segments.end_stiffness > 0
    bending_axes = np.where(is_fixed[..., None], assembly.segments.axes[:, None, UY:], 0.0)
    holding = np.zeros((len(structure.points), 3, 3))
    np.add.at(holding, structure.segments.nodes, bending_axes.mT @ bending_axes)

    is_free = np.zeros(structure.restrained.shape, np.bool_)
    is_free.flat[assembly.free] = True
    is_held = ~is_free
    is_held[structure.shells.nodes, ROTATIONS] = True
    is_held[structure.plates.nodes, RX : RY + 1] = True
    return holding + np.where(is_held[:, None, ROTATIONS], np.eye(3), 0.0)
