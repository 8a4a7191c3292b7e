"""The kinds of frame and wall that resist the earthquake along one axis."""

from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from bimlateral.arrays import Bools, Floats, Ints, least_of_each, marked
from bimlateral.codes.aisc360.basis import SIMPLE_CONNECTION_STIFFNESS
from bimlateral.codes.asce7.system_kinds import MINOR_SUPPORTED_WEIGHT, Form, Resistance
from bimlateral.gravity import GravityLoads
from bimlateral.lateral.seismic import tolerances as tol
from bimlateral.lateral.seismic.static_forces import heights_above_base
from bimlateral.lateral.storeys import diaphragm_levels
from bimlateral.lateral_system import LateralSystem
from bimlateral.lateral_system.lines import LateralLine, LineStorey
from bimlateral.lateral_system.parts import PartKind
from bimlateral.lateral_system.skeleton import with_attached
from bimlateral.model.framing import Framing

_RANKS: dict[Form, int] = {
    "walls": 0,
    "bearing walls": 0,
    "concentric braces": 0,
    "eccentric braces": 0,
    "moment frames": 1,
    "knee braces or trusses": 1,
    "flat slabs": 2,
    "cantilever columns": 3,
}
"""Beside a form of a lower rank, another is usually there for gravity load and only follows the sway."""


@dataclass(frozen=True, eq=False)
class _Held:
    """The seismic weight that one storey of one line holds sideways."""

    resistance: Resistance
    weight: float


@dataclass(frozen=True, eq=False)
class _Braces:
    """The braces of one line. Each array has a value for each of them."""

    base: float
    """The elevation of the line's lowest point."""
    foot: Floats
    head: Floats
    """The elevations of its two ends."""
    has_link: Bools


def resistances_along(
    framing: Framing, system: LateralSystem, gravity: GravityLoads, axis: int
) -> dict[Resistance, float]:
    """Each kind that holds more than a minor share of the weight, with the share of storeys in which it does.

    The weight of each diaphragm is handed down its lines in proportion to their stiffness along the axis.
    """
    levels, masses = diaphragm_levels(framing), gravity.masses
    above_base = heights_above_base(framing)[levels] > tol.AT_SEISMIC_BASE
    weights = np.where(above_base, np.bincount(masses.diaphragm, masses.weight, len(levels)), 0.0)
    minor = MINOR_SUPPORTED_WEIGHT * weights.sum()
    alignment = system.along[:, axis] ** 2
    stiffness = np.where(alignment > tol.LINE_ALONG_AXIS, system.stiffness * alignment, 0.0)
    if not (stiffness > 0).any():
        return _lone_columns(framing)

    walls: Form = "bearing walls" if _share_on_walls(framing, gravity) > tol.MOSTLY_ON_WALLS else "walls"
    braces = {
        line: _braces_of(framing, line)
        for line in system.lines
        if any(PartKind.braced in storey.kinds for storey in line.storeys)
    }
    by_level: dict[tuple[int, Resistance], float] = defaultdict(float)
    for diaphragm in np.argsort(-levels, kind="stable").tolist():
        rows = [row for row in system.under.get(diaphragm, ()) if stiffness[row] > 0]
        if not (rows and above_base[diaphragm]):
            continue
        held, on_base = [], True
        for row, share in zip(rows, stiffness[rows] / stiffness[rows].sum(), strict=True):
            line, storey = system.storeys[row]
            weight = float(share * weights[diaphragm])
            held.append(_Held(_resistance_of(framing, line, storey, walls, braces.get(line)), weight))
            if storey.beneath >= 0 and above_base[storey.beneath]:
                weights[storey.beneath] += weight
                on_base = False
        for each in _resisting(held, on_base=on_base):
            by_level[levels[diaphragm], each.resistance] += each.weight
    counted = [key for key, weight in by_level.items() if weight > minor]
    storeys = len({level for level, _ in counted})
    return {resistance: count / storeys for resistance, count in sorted(Counter(kind for _, kind in counted).items())}


def _resisting(held: list[_Held], *, on_base: bool) -> list[_Held]:
    """Those of a storey's lines that belong to the seismic system: all of the first rank that it has.

    Lines of later ranks belong to it too if they take most of the shear at the base. Higher up that proves nothing,
    as the frames round a tall core are stiffer than the core itself at the top.
    """
    first_rank = min(_RANKS[each.resistance.form] for each in held)
    leading = [each for each in held if _RANKS[each.resistance.form] == first_rank]
    others = [each for each in held if _RANKS[each.resistance.form] > first_rank]
    if on_base and sum(each.weight for each in others) > sum(each.weight for each in leading):
        return [*leading, *_resisting(others, on_base=on_base)]
    return leading


def _share_on_walls(framing: Framing, gravity: GravityLoads) -> float:
    """The share of the floors and roofs that walls hold up, over all the storeys above the base together."""
    counts = heights_above_base(framing) > tol.AT_SEISMIC_BASE
    area_above = np.cumsum([level.suspended.area for level in reversed(framing.levels)])[::-1]
    on_walls = gravity.takedown.area.pier[counts[[pier.level for pier in framing.piers]]].sum()
    return float(on_walls / area_above[counts].sum()) if on_walls else 0.0


def _resistance_of(
    framing: Framing, line: LateralLine, storey: LineStorey, walls: Form, braces: _Braces | None
) -> Resistance:
    """The kind of one storey of a line: that of its stiffest form of part. `walls` is the form of any wall."""
    mesh = framing.mesh
    members = mesh.segments.member[line.segments]
    if PartKind.wall in storey.kinds:
        shells = line.shells[storey.shells] if len(storey.shells) else line.shells
        return Resistance(_commonest_material(framing, mesh.shells.member[shells]), walls)
    is_frame = PartKind.moment in storey.kinds
    if braces and PartKind.braced in storey.kinds:
        form = _form_of_braces(framing, braces, storey)
        if form != "knee braces or trusses" or not is_frame:
            return Resistance(_commonest_material(framing, members[framing.roles[members] == "brace"]), form)
    if PartKind.flat_slab in storey.kinds and not is_frame:
        return Resistance("concrete", "flat slabs")
    material = _commonest_material(framing, members[storey.segments] if len(storey.segments) else members)
    if is_frame and _has_moment_connections(framing, line):
        return Resistance(material, "moment frames")
    return Resistance(material, "knee braces or trusses" if PartKind.braced in storey.kinds else "cantilever columns")


def _has_moment_connections(framing: Framing, line: LateralLine) -> bool:
    """Whether the beams of a moment frame are joined stiffly. Springs that are next to pins make no such frame."""
    mesh = framing.mesh
    owner = mesh.segments.member
    beams = line.segments[np.isin(framing.roles[owner[line.segments]], ("beam", "joist"))]
    springs = mesh.segments.end_stiffness[beams]
    span = np.bincount(owner, mesh.segment_lengths())[owner[beams]]
    inertia = np.array([section.ix for section in framing.sections])[mesh.segments.section[beams]]
    modulus = np.array([framing.members[member].grade.modulus for member in owner[beams].tolist()])
    is_simple = springs <= (SIMPLE_CONNECTION_STIFFNESS * modulus * inertia / span)[:, None]
    on_columns = mesh.segments.nodes[framing.roles[owner] == "column"]
    at_column = with_attached(mesh, marked(len(mesh.points), on_columns), rigidly=True)[mesh.segments.nodes[beams]]
    return bool((at_column & ~is_simple).any() or not (is_simple & (springs > 0)).any())


def _commonest_material(framing: Framing, members: Ints) -> str:
    """The material of most of some members."""
    materials, counts = np.unique(framing.materials[members], return_counts=True)
    return str(materials[counts.argmax()])


def _braces_of(framing: Framing, line: LateralLine) -> _Braces:
    """The braces of a line, in all its storeys."""
    mesh = framing.mesh
    nodes, members = mesh.segments.nodes[line.segments], mesh.segments.member[line.segments]
    roles = framing.roles[members]

    def in_elevation(some_nodes: Ints) -> Floats:
        """The places of some nodes in the plane of the line, as (nodes, along and up)."""
        points = mesh.points[some_nodes.ravel()]
        return np.column_stack([points[:, :2] @ line.along, points[:, 2]])

    columns = np.unique(in_elevation(nodes[roles == "column"])[:, 0])
    braces = in_elevation(nodes[roles == "brace"])
    _, owner = np.unique(np.repeat(members[roles == "brace"], 2), return_inverse=True)
    middles = np.bincount(owner, braces[:, 0]) / np.bincount(owner)
    base = float(mesh.points[line.nodes, 2].min())

    def are_clear(ends: Floats) -> Bools:
        """Whether one end of each brace is on a beam, clear of the columns and of any brace that runs on beyond."""
        along, up = ends.T
        at_column = (abs(columns - along[:, None]) < tol.SHORTEST_LINK).any(axis=1)
        near = cKDTree(ends).sparse_distance_matrix(cKDTree(braces), tol.SHORTEST_LINK, output_type="ndarray")
        own, other = near["i"], owner[near["j"]]
        beyond = (middles[other] - along[own]) * (middles[own] - along[own]) < 0
        at_brace = marked(len(ends), own[beyond & (near["v"] < tol.SHORTEST_LINK)])
        return np.asarray(~(at_column | at_brace) & (up > base + tol.SHORTEST_LINK))

    feet, heads = (braces[least_of_each(owner, sense * braces[:, 1])] for sense in (1, -1))
    return _Braces(base, feet[:, 1], heads[:, 1], are_clear(heads) | are_clear(feet))


def _form_of_braces(framing: Framing, braces: _Braces, storey: LineStorey) -> Form:
    """The form of the braces in one storey of a line. They are eccentric only if each of them leaves a link."""
    bottom = max(framing.levels[storey.level - 1].elevation, braces.base)
    top = framing.levels[storey.level].elevation
    in_storey = (braces.foot < top - tol.SHORTEST_LINK) & (braces.head > bottom + tol.SHORTEST_LINK)
    if braces.foot[in_storey].min(initial=top) - bottom > tol.BARE_COLUMN_UNDER_BRACES * (top - bottom):
        return "knee braces or trusses"
    return "eccentric braces" if in_storey.any() and braces.has_link[in_storey].all() else "concentric braces"


def _lone_columns(framing: Framing) -> dict[Resistance, float]:
    """The kind of a building with no line along an axis: its columns, which can only act as cantilevers."""
    columns = [support.member for support in framing.supports if framing.roles[support.member] == "column"]
    if not columns:
        return {}
    return {Resistance(_commonest_material(framing, np.array(columns)), "cantilever columns"): 1.0}
