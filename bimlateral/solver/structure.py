"""The finite-element model as arrays. Z is up; a node's six freedoms are ux, uy, uz, rx, ry, rz.

A segment's local x runs from its first node to its second, local z along the section's depth, and y = z × x.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.sparse import csr_array

from bimlateral.arrays import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class Segments:
    """Straight prismatic Timoshenko beam elements. Every array has a row for each."""

    nodes: Ints
    """(n, 2)."""
    depth_axis: Floats
    """(n, 3); only its part square to the segment counts."""
    modulus: Floats
    shear_modulus: Floats
    area: Floats
    inertia: Floats
    """(n, 2): for bending in the plane of the depth (major), and in the plane of the width (minor)."""
    shear_area: Floats
    """(n, 2), in the same order; inf leaves shear deformation out."""
    torsion_constant: Floats
    end_stiffness: Floats
    """(n, 2 ends, major and minor): a rotational spring; 0 is a pin and inf a fixed end. Torsion is never released."""
    arms: Floats
    """(n, 2 ends, xyz): a rigid arm from each node to the end of the segment, where its spring is."""

    @classmethod
    def empty(cls) -> Self:
        """No segments."""
        return cls(
            nodes=np.zeros((0, 2), np.int64),
            depth_axis=np.zeros((0, 3)),
            modulus=np.zeros(0),
            shear_modulus=np.zeros(0),
            area=np.zeros(0),
            inertia=np.zeros((0, 2)),
            shear_area=np.zeros((0, 2)),
            torsion_constant=np.zeros(0),
            end_stiffness=np.zeros((0, 2, 2)),
            arms=np.zeros((0, 2, 3)),
        )


@dataclass(frozen=True, eq=False)
class Shells:
    """Upright rectangular wall elements with membrane, drilling and bending stiffness."""

    nodes: Ints
    """(n, 4): bottom start, bottom end, top end, top start. Joining may have moved them a little off a rectangle."""
    modulus: Floats
    poisson: Floats
    thickness: Floats
    bending_factor: Floats
    """The factor on the out-of-plane stiffness."""
    shear_factor: Floats | None = None
    """The factor on the stiffness in shear in its own plane; 1 if it is not given."""

    @classmethod
    def empty(cls) -> Self:
        """No shells."""
        return cls(np.zeros((0, 4), np.int64), np.zeros(0), np.zeros(0), np.zeros(0), np.zeros(0), np.zeros(0))


@dataclass(frozen=True, eq=False)
class Plates:
    """Level triangles that bend only (uz, rx, ry); a diaphragm holds their plane."""

    nodes: Ints
    """(n, 3), in either sense."""
    modulus: Floats
    poisson: Floats
    thickness: Floats

    @classmethod
    def empty(cls) -> Self:
        """No plates."""
        return cls(np.zeros((0, 3), np.int64), np.zeros(0), np.zeros(0), np.zeros(0))


@dataclass(frozen=True, eq=False)
class Links:
    """Near-rigid joints between meshes that do not match.

    `node` follows, through a rigid offset, the point at `position` (0 to 1) between the two `ends`, whose
    motion is interpolated linearly. The two ends may be one node. Links may chain and may repeat each other.
    """

    node: Ints
    ends: Ints
    position: Floats
    rigid: Bools
    """True: rotations follow as well. False: a hinge at `node`."""

    @classmethod
    def empty(cls) -> Self:
        """No links."""
        return cls(np.zeros(0, np.int64), np.zeros((0, 2), np.int64), np.zeros(0), np.zeros(0, np.bool_))


@dataclass(frozen=True, eq=False)
class Ties:
    """Diaphragms: some freedoms are exact linear combinations of a few master coordinates."""

    freedoms: Ints
    """(t,) as 6 × node + component, each at most once and none restrained."""
    matrix: csr_array
    """(t, masters)."""
    on_free: csr_array | None = None
    """(t, freedoms): where a deck holds only the mean of some nodes, a tied freedom follows free ones as well."""

    @property
    def held(self) -> Ints:
        """The freedoms on which the ties can put a force."""
        return self.freedoms if self.on_free is None else np.union1d(self.freedoms, self.on_free.indices)

    @classmethod
    def empty(cls) -> Self:
        """No ties."""
        return cls(np.zeros(0, np.int64), csr_array((0, 0)))


@dataclass(frozen=True, eq=False)
class MasterSprings:
    """The stiffness that diaphragms have in their own plane, as springs on combinations of their masters."""

    deformation: csr_array
    """(springs, masters)."""
    stiffness: Floats


@dataclass(frozen=True, eq=False)
class Structure:
    """Nodes, their restraints, and the elements and ties that join them."""

    points: Floats
    """(nodes, 3). A node that no element or link touches is allowed, and stays at rest."""
    restrained: Bools
    """(nodes, 6)."""
    segments: Segments
    shells: Shells
    plates: Plates
    links: Links
    ties: Ties
    master_springs: MasterSprings | None = None

    @property
    def element_nodes(self) -> tuple[Ints, Ints, Ints, Ints]:
        """The nodes of each segment, shell, plate and link."""
        links = np.column_stack([self.links.node, self.links.ends])
        return self.segments.nodes, self.shells.nodes, self.plates.nodes, links


@dataclass(frozen=True, eq=False)
class LineLoads:
    """Linearly varying loads on parts of segments, per length of the segment and in global axes."""

    case: Ints
    segment: Ints
    extent: Floats
    """(k, 2): where the load starts and ends, as fractions of the segment's length."""
    intensity: Floats
    """(k, at start and at end, xyz)."""
    torque: Floats | None = None
    """(k,): an even torque per length about the segment's own axis, over the same extent."""

    @classmethod
    def empty(cls) -> Self:
        """No line loads."""
        return cls(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros((0, 2)), np.zeros((0, 2, 3)))


@dataclass(frozen=True, eq=False)
class Pretensions:
    """Segments that are drawn tight. None may be listed twice in a case, or carry a line load in it."""

    case: Ints
    segment: Ints
    force: Floats
    """The tension that it would have if its nodes were held."""


@dataclass(frozen=True, eq=False)
class Loads:
    """Several load cases, solved together."""

    nodal: Floats
    """(cases, nodes, 6)."""
    masters: Floats
    """(cases, masters): forces on the master coordinates."""
    lines: LineLoads
    pretensions: Pretensions | None = None
