"""Timoshenko beam elements with pins and springs at their ends.

A segment has six deformations: its stretch, its twist, and two in each plane of bending. Both planes are treated alike.
In each, w is the deflection along the depth (major) or the width (minor), and end rotations and moments are positive
when they turn local x towards w. The chord is the straight line between the two displaced nodes.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bimlateral.arrays import Floats, Ints
from bimlateral.precision import ROUNDING
from bimlateral.solver.components import FREEDOMS, M_MAJOR, M_MINOR, RX, RY, RZ, UX, UY, UZ, V_MAJOR, V_MINOR
from bimlateral.solver.displacements import Displacements
from bimlateral.solver.elements import ElementFamily, node_freedoms, rigid_offset
from bimlateral.solver.structure import Segments
from bimlateral.solver.validation import require, require_positive

STRETCH, TWIST = range(2)
"""The first two deformations."""
_DEFORMATIONS = 6
_START, _END = range(2)

_END_LESS_START = np.array([[-1.0], [1.0]])
"""The factor on each end's motion in a difference along the segment."""
_SUM_AND_DIFFERENCE = np.array([[1.0, 1.0], [1.0, -1.0]])
"""Double curvature and single curvature, in terms of the two end rotations from the chord."""


class BendingPlane(NamedTuple):
    """Where the terms of one plane of bending lie in a segment's arrays."""

    number: int
    """Its place in pairs of (major, minor)."""
    deformations: slice
    deflection: int
    """The local freedom, and so the local axis, of w."""
    rotation: int
    """The local freedom of its rotation."""
    sign: float
    """That of a rotation about the local axis which turns x towards w."""
    shear: int
    moment: int
    """Both among the internal forces."""


PLANES = (
    BendingPlane(0, slice(2, 4), deflection=UZ, rotation=RY, sign=-1.0, shear=V_MAJOR, moment=M_MAJOR),
    BendingPlane(1, slice(4, 6), deflection=UY, rotation=RZ, sign=1.0, shear=V_MINOR, moment=M_MINOR),
)
"""The major plane and the minor plane."""


@dataclass(frozen=True, eq=False, kw_only=True)
class SegmentElements:
    """The segments with their geometry and stiffness worked out."""

    length: Floats
    axes: Floats
    """(n, local xyz, global xyz)."""
    axial_rigidity: Floats
    """EA."""
    bending_rigidity: Floats
    shear_rigidity: Floats
    """EI and GAs, each (n, plane)."""
    end_moments: Floats
    """(n, plane, 2 ends, 2 ends): the slope-deflection matrix, of end moments for unit rotations from the chord."""
    bending_modes: Floats
    """(n, plane, 2 deformations, 2 ends): the bending deformations in terms of the nodes' rotations from the chord."""
    elements: ElementFamily

    def end_forces(self, displacements: Displacements, rows: Ints) -> Floats:
        """The forces on both ends of some segments from their deformations alone, (rows, cases, 12).

        They are in local axes that follow the chord.
        """
        per_deformation = np.concatenate([self._unit_end_forces(rows, end) for end in (_START, _END)], axis=2)
        return np.asarray(self.elements.deformations(displacements, rows).mT @ per_deformation)

    def start_forces(self, displacements: Displacements, rows: Ints) -> Floats:
        """The first half of `end_forces`, (rows, cases, 6)."""
        return np.asarray(self.elements.deformations(displacements, rows).mT @ self._unit_start_forces[rows])

    @cached_property
    def _unit_start_forces(self) -> Floats:
        return self._unit_end_forces(slice(None), _START)

    def _unit_end_forces(self, rows: Ints | slice, end: int) -> Floats:
        """The local forces on one end of some segments for each unit deformation, (rows, deformations, 6)."""
        stiffness = self.elements.stiffness[rows]
        outward = 1 if end == _END else -1
        forces = np.zeros_like(stiffness)
        forces[:, STRETCH, UX] = outward * stiffness[:, STRETCH, STRETCH]
        forces[:, TWIST, RX] = outward * stiffness[:, TWIST, TWIST]
        for plane in PLANES:
            bending = plane.deformations
            moments = stiffness[:, bending, bending] @ self.bending_modes[rows, plane.number]
            shear = (moments[..., _START] + moments[..., _END]) / self.length[rows, None]
            forces[:, bending, plane.rotation] = plane.sign * moments[..., end]
            forces[:, bending, plane.deflection] = -outward * shear
        return forces


def segment_elements(points: Floats, segments: Segments) -> SegmentElements:
    """The elements of the segments, between some (nodes, xyz) points."""
    _check_properties(segments)
    length, axes = _local_axes(points, segments)
    axial_rigidity = segments.modulus * segments.area
    torsional_rigidity = segments.shear_modulus * segments.torsion_constant
    bending_rigidity = segments.modulus[:, None] * segments.inertia
    shear_rigidity = segments.shear_modulus[:, None] * segments.shear_area
    modes, mode_stiffness = _bending(length, bending_rigidity, shear_rigidity, segments.end_stiffness.mT)

    stiffness = np.zeros((len(length), _DEFORMATIONS, _DEFORMATIONS))
    stiffness[:, STRETCH, STRETCH] = axial_rigidity / length
    stiffness[:, TWIST, TWIST] = torsional_rigidity / length
    for plane in PLANES:
        stiffness[:, plane.deformations, plane.deformations] = mode_stiffness[:, plane.number]
    deformation = _compatibility(length, axes, modes)
    deformation[torsional_rigidity == 0, TWIST] = 0.0
    with_arms = np.flatnonzero(segments.arms.any(axis=(1, 2)))
    deformation[with_arms] = deformation[with_arms] @ through_arms(segments.arms[with_arms])
    return SegmentElements(
        length=length,
        axes=axes,
        axial_rigidity=axial_rigidity,
        bending_rigidity=bending_rigidity,
        shear_rigidity=shear_rigidity,
        end_moments=modes.mT @ mode_stiffness @ modes,
        bending_modes=modes,
        elements=ElementFamily(node_freedoms(segments.nodes), deformation, stiffness),
    )


def through_arms(arms: Floats) -> Floats:
    """The (n, 12, 12) matrices that give the motion of the ends of segments from that of their nodes."""
    matrix = np.zeros((len(arms), 2 * FREEDOMS, 2 * FREEDOMS))
    matrix[:, :FREEDOMS, :FREEDOMS] = rigid_offset(arms[:, _START])
    matrix[:, FREEDOMS:, FREEDOMS:] = rigid_offset(arms[:, _END])
    return matrix


def chord_rotations(length: Floats, plane: BendingPlane) -> Floats:
    """Each node's rotation from the chord in terms of the local end displacements, (n, 2 ends, 12)."""
    rows = np.zeros((len(length), 2, 2 * FREEDOMS))
    rows[:, :, plane.deflection] = 1 / length[:, None]
    rows[:, :, FREEDOMS + plane.deflection] = -1 / length[:, None]
    rows[:, _START, plane.rotation] = plane.sign
    rows[:, _END, FREEDOMS + plane.rotation] = plane.sign
    return rows


def _check_properties(segments: Segments) -> None:
    """Raise for the first segment with a property that is out of range."""
    require_positive(
        "segment",
        modulus=segments.modulus,
        shear_modulus=segments.shear_modulus,
        area=segments.area,
        inertia=segments.inertia,
    )
    require(segments.shear_area > 0, "segment", "needs a positive shear_area")
    require(segments.end_stiffness >= 0, "segment", "needs an end_stiffness of zero or more")
    torsion = segments.shear_modulus * segments.torsion_constant
    require(np.isfinite(torsion) & (torsion >= 0), "segment", "needs a finite torsion_constant of zero or more")


def _local_axes(points: Floats, segments: Segments) -> tuple[Floats, Floats]:
    """The length of each segment, and its direction cosines as (n, local xyz, global xyz)."""
    ends = points[segments.nodes] + segments.arms
    span = ends[:, _END] - ends[:, _START]
    length = np.linalg.norm(span, axis=1)
    require(length > 0, "segment", "has no length")
    x = span / length[:, None]
    y = np.cross(segments.depth_axis, x)
    y_size = np.linalg.norm(y, axis=1)
    is_across = y_size > ROUNDING * np.linalg.norm(segments.depth_axis, axis=1)
    require(is_across, "segment", "needs a depth_axis across its length")
    y /= y_size[:, None]
    return length, np.stack([x, y, np.cross(x, y)], axis=1)


def _compatibility(length: Floats, axes: Floats, bending_modes: Floats) -> Floats:
    """B, (n, deformations, 12): the deformations in terms of the global displacements of the two ends."""
    matrix = np.zeros((len(length), _DEFORMATIONS, 2, FREEDOMS))
    # Views of its two halves, each by segment, deformation, end and global axis.
    of_translation, of_rotation = np.split(matrix, 2, axis=3)
    along = axes[:, None, UX]
    of_translation[:, STRETCH] = _END_LESS_START * along
    of_rotation[:, TWIST] = _END_LESS_START * along
    for plane in PLANES:
        modes = bending_modes[:, plane.number, :, :, None]
        # A node's rotation from the chord is its own, less the chord's (w_end − w_start) / L.
        per_chord_rotation = -modes.sum(axis=2, keepdims=True)
        w_over_length = axes[:, plane.deflection] / length[:, None]
        rotation_axis = plane.sign * axes[:, plane.rotation - RX]
        of_translation[:, plane.deformations] = per_chord_rotation * _END_LESS_START * w_over_length[:, None, None]
        of_rotation[:, plane.deformations] = modes * rotation_axis[:, None, None]
    return matrix.reshape(len(length), _DEFORMATIONS, 2 * FREEDOMS)


def _bending(
    length: Floats, bending_rigidity: Floats, shear_rigidity: Floats, springs: Floats
) -> tuple[Floats, Floats]:
    """The two bending deformations in each plane, as combinations of the end rotations, and their stiffness.

    Both are (n, plane, 2, 2), and `springs` is (n, plane, 2 ends). Without a pin the deformations are double and single
    curvature, which stay distinct however short the segment is. With one they are the rotation of each end that is not
    pinned.
    """
    is_held = springs > 0
    has_no_pin = (is_held[..., _START] & is_held[..., _END])[..., None, None]
    held_ends = np.where(is_held[..., None], np.eye(2), 0.0)
    modes = np.where(has_no_pin, _SUM_AND_DIFFERENCE, held_ends)

    # Flexibilities: L/EI in single curvature, L/3EI + 4/(GAs L) in double curvature, and 1/k of each spring.
    single = length[:, None] / bending_rigidity
    double = single / 3 + 4 / (shear_rigidity * length[:, None])
    spring = 1 / np.where(is_held, springs, np.inf)
    spring_sum = spring.sum(axis=2)
    spring_difference = spring[..., _END] - spring[..., _START]

    # The inverse of the 2 × 2 flexibility is written out, so that neither a very soft spring nor a stub loses digits.
    determinant = single * double + (single + double) * spring_sum + 4 * spring.prod(axis=2)
    adjugate = np.stack([single + spring_sum, spring_difference, spring_difference, double + spring_sum], axis=-1)
    without_pin = (adjugate / determinant[..., None]).reshape(modes.shape)
    # With its far end pinned, an end has the flexibility L/3EI + 1/(GAs L) + 1/k.
    with_pin = held_ends / ((single + double)[..., None] / 4 + spring)[..., None]
    return modes, np.where(has_no_pin, without_pin, with_pin)
