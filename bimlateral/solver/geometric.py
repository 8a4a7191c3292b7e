"""P-Δ: the geometric stiffness that axial forces add or take away as chords turn.

A chord of length L with a tension N resists a sideways movement of one end against the other as a taut string does,
with the stiffness N / L. In compression that is negative.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from bimlateral.arrays import Floats, Ints
from bimlateral.solver.assembly import Assembly
from bimlateral.solver.components import UX, UY, UZ
from bimlateral.solver.elements import ElementFamily, node_freedoms
from bimlateral.solver.validation import require

_UPRIGHT_EDGES = ((0, 3), (1, 2))
"""The bottom and the top corner of each upright edge of a shell."""

_NO_AXIAL_FORCE = 1e-15
"""A geometric stiffness below this share of the greatest is rounding, as it is in the many beams of a rigid floor."""


class BucklingError(ArithmeticError):
    """The preload is at or beyond the structure's elastic buckling load."""


@dataclass(frozen=True, eq=False)
class Preload:
    """Forces that the structure already carries, tension positive."""

    segment_axial: Floats
    """(segments,): the mean along each."""
    shell_vertical: Floats
    """(shells,): the total vertical membrane force of each."""


class GeometricElements(NamedTuple):
    """The geometric stiffness as elements, whose deformations are the sideways movements of chords."""

    segments: ElementFamily
    shells: ElementFamily

    def matrix(self, size: int) -> csr_array:
        """The geometric stiffness matrix of a structure with `size` freedoms."""
        matrix = csr_array((size, size))
        for family in (self.segments, self.shells):
            stiffness = abs(family.stiffness[:, 0, 0])
            matrix += family.only(np.flatnonzero(stiffness > _NO_AXIAL_FORCE * stiffness.max(initial=0.0))).matrix(size)
        return matrix


def geometric_elements(assembly: Assembly, preload: Preload) -> GeometricElements:
    """The geometric stiffness of the segments and shells under a preload."""
    _check("segment", preload.segment_axial, len(assembly.structure.segments.nodes))
    _check("shell", preload.shell_vertical, len(assembly.structure.shells.nodes))
    return GeometricElements(
        _of_segments(assembly, preload.segment_axial), _of_shells(assembly, preload.shell_vertical)
    )


def swaying_coordinates(assembly: Assembly) -> Ints:
    """The coordinates on which any preload can have a geometric stiffness: those that turn a chord."""
    structure = assembly.structure
    edges = structure.shells.nodes[:, _UPRIGHT_EDGES].reshape(-1, 2)
    chords = np.concatenate([structure.segments.nodes, edges])
    along = np.concatenate([assembly.segments.axes[:, UX], np.diff(structure.points[edges], axis=1)[:, 0]])
    # A movement along an axis turns every chord but one that lies along that axis.
    extends = along != 0
    lies_along = extends & (np.count_nonzero(extends, axis=1, keepdims=True) == 1)
    chord, axis = np.nonzero(~lies_along)
    turns_a_chord = np.zeros(structure.restrained.shape)
    turns_a_chord[chords[chord], axis[:, None]] = 1.0
    return np.flatnonzero(turns_a_chord.ravel() @ abs(assembly.expansion))


def _of_segments(assembly: Assembly, axial: Floats) -> ElementFamily:
    """Elements whose two deformations are the movement of a segment's end against its start, along local y and z."""
    segments = assembly.segments
    sideways = segments.axes[:, UY:]
    return ElementFamily(
        freedoms=node_freedoms(assembly.structure.segments.nodes, (UX, UY, UZ)),
        deformation=np.concatenate([-sideways, sideways], axis=2),
        stiffness=(axial / segments.length)[:, None, None] * np.eye(2),
    )


def _of_shells(assembly: Assembly, vertical: Floats) -> ElementFamily:
    """Elements whose deformations are the sideways movement of each upright edge, which carries half of the force."""
    nodes = assembly.structure.shells.nodes
    corners = assembly.structure.points[nodes]
    count = len(nodes)
    # By shell, by edge and axis of the deformation, and by corner (or edge) and axis of the motion.
    deformation = np.zeros((count, 2, 3, 4, 3))
    stiffness = np.zeros((count, 2, 3, 2, 3))
    for edge, (bottom, top) in enumerate(_UPRIGHT_EDGES):
        chord = corners[:, top] - corners[:, bottom]
        height = np.linalg.norm(chord, axis=1)[:, None, None]
        square_to_chord = np.eye(3) - chord[:, :, None] * chord[:, None] / height**2
        deformation[:, edge, :, bottom] = -square_to_chord
        deformation[:, edge, :, top] = square_to_chord
        stiffness[:, edge, :, edge] = vertical[:, None, None] / (2 * height) * np.eye(3)
    return ElementFamily(
        freedoms=node_freedoms(nodes, (UX, UY, UZ)),
        deformation=deformation.reshape(count, 2 * 3, 4 * 3),
        stiffness=stiffness.reshape(count, 2 * 3, 2 * 3),
    )


def _check(kind: str, forces: Floats, count: int) -> None:
    """Raise unless there is one finite force for each element of a kind."""
    if forces.shape != (count,):
        raise ValueError(f"the preload needs one force for each of the {count} {kind}s, not shape {forces.shape}")
    require(np.isfinite(forces), kind, "needs a finite preload")
