"""The joined structure as finite elements, for drawing it and for passing it to other programs."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from bimlateral.arrays import Bools, Floats, Ints
from bimlateral.model.axes import Axes
from bimlateral.model.loading import Loading
from bimlateral.records.forces import Forces
from bimlateral.records.on_demand import OnDemand, worked_out
from bimlateral.sections.section import Section


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Bars:
    """Columns, beams, joists and braces, cut at every joint: Timoshenko members with nominal (cracked) stiffness."""

    nodes: Ints
    member: Ints
    """Index into the building's `members`, as in the other elements."""
    section: Ints
    """Index into the model's `sections`."""
    depth_axis: Floats
    modulus: Floats
    shear_modulus: Floats
    area: Floats
    inertia: Floats
    """(n, 2): for bending in the plane of the depth, and in that of the width."""
    shear_area: Floats
    torsion_constant: Floats
    end_stiffness: Floats
    """(n, 2 ends): a spring in both planes of bending; 0 is a pin and inf is fixed. Torsion is never released."""


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Surfaces:
    """Walls as quadrilateral shells, or slabs as triangles that only bend. The modulus includes cracking."""

    nodes: Ints
    member: Ints
    modulus: Floats
    poisson: Floats
    thickness: Floats


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Links:
    """`node` follows, through a rigid offset, the point at `position` (0 to 1) between two `ends`."""

    node: Ints
    ends: Ints
    position: Floats
    rigid: Bools
    """False for a hinge at `node`."""


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Deck:
    """A diaphragm that does not simply hold all its nodes as one rigid body. It moves by a few numbers, its masters.

    `ties` and `strains` are SciPy sparse arrays.
    """

    nodes: Ints
    ties: Any
    """(ties, ux uy rz of each node and then the masters): sums of movements that are held at zero."""
    strains: Any
    """(strains, masters). Only a semi-rigid deck has any."""
    stiffness: Floats
    """Against each strain."""
    mass: Floats
    """(masters, masters)."""
    at_center: Floats
    """(ux uy rz, masters): the movement of its centre of mass."""
    loads: Mapping[str, Floats]
    """For each case, the force on each master. It is the same load as the case's `diaphragms`."""
    shear_stiffness: float | None
    """G′ of a semi-rigid deck, in N/m."""


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Tributary:
    """Patches of floor, each with the member that carries it, or -1."""

    polygon: Any
    """An array of shapely polygons."""
    level: Ints
    member: Ints


@dataclass(frozen=True, eq=False, kw_only=True)
class AnalysisModel:
    """Arrays in the building's own axes. Diaphragms are numbered upward through the building's levels."""

    axes: Axes
    points: Floats
    """(nodes, 3). Some may have nothing attached."""
    restrained: Bools
    """(nodes, 6)."""
    diaphragm: Ints
    """(nodes,): the diaphragm that holds each node in plan, or -1."""
    sections: tuple[Section, ...]
    materials: Floats
    """(members, 3): the uncracked modulus, Poisson's ratio and unit weight."""
    bars: Bars
    shells: Surfaces
    plates: Surfaces
    links: Links
    loads: Mapping[str, Loading]
    """For each case but `RSx` and `RSy`."""
    displacements: OnDemand[Mapping[str, Floats]] = OnDemand()
    """For each case, (nodes, 6)."""
    mode_shapes: OnDemand[Floats] = OnDemand()
    """(modes, nodes, 6), for the building's `modes`, each scaled to a largest translation of 1."""
    tributary: Tributary
    envelope: Floats
    """(triangles, 3 corners, 3)."""
    decks: OnDemand[Mapping[int, Deck]] = OnDemand(default=dict)
    """By the number of their diaphragm. Any other diaphragm is rigid, and holds ux, uy and rz of all its nodes."""
    forces: Callable[[], Forces] | None = None
    """Call it for the forces along the bars and in the plates. None if the structure could not be solved."""

    def __getstate__(self) -> dict[str, object]:
        return worked_out(self)

    def to_world(self, points: ArrayLike) -> Floats:
        """Points, (..., 2) or (..., 3), in the file's world coordinates."""
        return self.axes.to_world(points)

    def to_local(self, points: ArrayLike) -> Floats:
        """World points, (..., 2) or (..., 3), in the building's axes."""
        return self.axes.to_local(points)
