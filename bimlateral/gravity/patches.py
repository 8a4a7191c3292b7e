"""Patches of floor, each with the beam, wall or column that carries it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from bimlateral.arrays import Bools, Floats, Ints, rows_by_group, stack, take
from bimlateral.geometry import dot, opened, solid
from bimlateral.gravity import tolerances as tol
from bimlateral.gravity.carriers import Carriers, plan_key, plate_carriers
from bimlateral.gravity.overhangs.roots import MovedLoads, RootRows
from bimlateral.gravity.overlay import parts_inside, without
from bimlateral.gravity.tributary.edges import Shapes, edges_of
from bimlateral.gravity.tributary.pieces import UNSUPPORTED
from bimlateral.gravity.tributary.sharing import Shares, share_floor
from bimlateral.gravity.zones import Zone
from bimlateral.model.framing import Area, Framing
from bimlateral.model.loading import Loading
from bimlateral.model.mesh import Mesh
from bimlateral.precision import ROUNDING, TINY

_SLIVER = 1e-5
"""An outline that takes or leaves less than this share of a patch does not cut it."""
_LEAST_EXTENT = 1e-3
"""A part of a patch that lies beside less than this share of its carrier keeps the extent of the whole patch."""
_OUTLINE_DECIMALS = 5
"""Two floors are alike only if their outlines agree to this many decimals of a metre."""


@dataclass(frozen=True, eq=False)
class Patches:
    """Pieces of floor that each have one carrier, as parallel arrays."""

    polygon: Shapes
    area: Floats
    diaphragm: Ints
    level: Ints
    zone: Ints
    """Index into `GravityLoads.zones`."""
    member: Ints
    """What carries it, or -1 if nothing does."""
    segment: Ints
    """The segment that carries it, or -1 for a wall or a point."""
    nodes: Ints
    """(patches, 2): the ends of its carrier."""
    extent: Floats
    """(patches, 2): the part of the carrier that it loads, as fractions."""
    share: Floats
    """(patches, 2): the intensity at those two places, relative to the mean."""
    span: Floats
    """A cantilever's reach, a one-way slab's span, or a two-way slab's longer span."""
    action: Ints
    """A `SlabAction`."""
    roots: RootRows
    """What holds its moment, if it overhangs. Only bearing patches have any."""

    def loading(self, mesh: Mesh, pressure: Floats | float) -> Loading:
        """The loads from a downward pressure on each patch. That on a patch with no carrier is lost."""
        weight = np.where(self.member < 0, 0, self.area * pressure)
        carriers = Carriers(self.nodes, self.segment, self.member)
        on_carriers = carriers.loading(mesh, weight, extent=self.extent, share=self.share)
        rows = np.flatnonzero((self.roots.row >= 0) & (weight != 0))
        if not len(rows):
            return on_carriers
        overhanging = take(self, rows)
        roots = overhanging.roots.looked_up()
        return Loading.together(on_carriers, roots.loading(mesh, overhanging.moved(), weight[rows]))

    def moved(self) -> MovedLoads:
        """Where the load of each patch acts, and where it is put on its carrier."""
        # The centroid of a trapezoid. A wall's nodes take the load as if it were even.
        in_extent = np.where(self.segment >= 0, (self.share[:, 0] + 2 * self.share[:, 1]) / 6, 0.5)
        fraction = self.extent[:, 0] + in_extent * np.diff(self.extent)[:, 0]
        return MovedLoads(Carriers(self.nodes, self.segment, self.member), self.extent, fraction, self.centers())

    def zone_loading(self, mesh: Mesh, pressure: Floats) -> Loading:
        """The loads from a downward pressure on each zone."""
        return self.loading(mesh, pressure[self.zone])

    def ends(self, mesh: Mesh) -> Floats:
        """The ends of each patch's carrier in plan, as (patches, 2 ends, xy). They are zero where it has none."""
        supported = self.member >= 0
        ends = np.zeros((len(self.area), 2, 2))
        ends[supported] = mesh.points[self.nodes[supported], :2]
        return ends

    def distinct(self) -> tuple[Shapes, Ints]:
        """The distinct polygons, and the index of each patch's among them. The floors of a tower share theirs."""
        identities = np.fromiter(map(id, self.polygon), dtype=np.int64, count=len(self.polygon))
        _, first, which = np.unique(identities, return_index=True, return_inverse=True)
        return self.polygon[first], which

    def likeness(self, rows: Ints | slice = slice(None)) -> tuple[int, ...]:
        """A key that is equal for the patches of like floors, which share the very same polygons."""
        return tuple(map(id, self.polygon[rows]))

    def centers(self) -> Floats:
        """The centroid of each patch."""
        shapes, which = self.distinct()
        return np.asarray(shapely.get_coordinates(shapely.centroid(shapes))[which])

    def within(self, mesh: Mesh, outline: Area) -> "Patches":
        """The parts of the patches that lie in a plan outline."""
        parts, _ = self.cut(mesh, np.array([outline], dtype=object))
        return parts

    def cut(self, mesh: Mesh, outlines: Shapes) -> tuple["Patches", Ints]:
        """The parts of the patches that lie in each of some plan outlines, and the outline of each part."""
        shapely.prepare(outlines)
        outline, patch = self._tree.query(outlines)
        # If a patch's box is clear of the boxes of an outline's edges, all of it lies on the side that its corner does.
        rings, owner = shapely.get_parts(shapely.boundary(outlines), return_index=True)
        edges, ring = edges_of(rings)
        edge, beside = self._tree.query(shapely.linestrings(edges))
        count = len(self.area)
        clear = ~np.isin(outline * count + patch, owner[ring[edge]] * count + beside)
        meets = shapely.intersects_xy(outlines[outline], *self._box_corners[patch].T)
        meets[~clear] = shapely.intersects(outlines[outline[~clear]], self.polygon[patch[~clear]])
        return self.cut_each(mesh, patch[meets], outlines, outline[meets], may_cross=~clear[meets])

    def cut_each(
        self, mesh: Mesh, patch: Ints, outlines: Shapes, outline: Ints, *, may_cross: Bools | None = None
    ) -> tuple["Patches", Ints]:
        """The parts and their outlines as `cut` gives them, for some pairs of a patch and an outline.

        A pair that `may_cross` leaves out is known to have its patch inside its outline.
        """
        polygon, area = self.polygon[patch], self.area[patch]
        tried = np.arange(len(patch)) if may_cross is None else np.flatnonzero(may_cross)
        crossing = tried[~shapely.covers(outlines[outline[tried]], polygon[tried])]
        inside = parts_inside(polygon[crossing], outlines, outline[crossing])
        fraction = shapely.area(inside) / shapely.area(polygon[crossing])
        divided = (fraction > _SLIVER) & (fraction < 1 - _SLIVER)
        all_inside = fraction >= 1 - _SLIVER
        area[crossing] *= np.select([divided, all_inside], [fraction, 1.0], 0.0)
        polygon[crossing[divided]] = _areas_only(inside[divided])

        kept = np.flatnonzero(area > ROUNDING)
        parts = replace(take(self, patch[kept]), polygon=polygon[kept], area=area[kept])
        rows = np.flatnonzero(np.isin(kept, crossing[divided]))
        if len(rows):
            parts.extent[rows], parts.share[rows] = _loaded_extent(mesh, take(parts, rows))
        return parts, outline[kept]

    @cached_property
    def _tree(self) -> shapely.STRtree:
        """The index of the polygons. A roof is cut once for each wind."""
        return shapely.STRtree(self.polygon)

    @cached_property
    def _box_corners(self) -> Floats:
        """One corner of the bounding box of each polygon."""
        return np.asarray(shapely.bounds(self.polygon)[:, :2])


def _areas_only(shapes: Shapes) -> Shapes:
    """The shapes without the lines and points that an overlay leaves where outlines only touch."""
    mixed = shapely.get_type_id(shapes) == shapely.GeometryType.GEOMETRYCOLLECTION
    shapes[mixed] = [solid(shape, 0.0) for shape in shapes[mixed]]
    return shapes


def _loaded_extent(mesh: Mesh, parts: Patches) -> tuple[Floats, Floats]:
    """The `extent` and `share` of patches whose polygons have been cut down.

    Each loads the length of its carrier that it lies beside, as a trapezoid with its centroid in the right place.
    """
    ends = parts.ends(mesh)
    start, vector = ends[:, 0], ends[:, 1] - ends[:, 0]
    fraction_per_length = vector / np.maximum(dot(vector, vector), TINY)[:, None]
    corners, part = shapely.get_coordinates(parts.polygon, return_index=True)
    along = dot(corners - start[part], fraction_per_length[part])
    first_corner = np.flatnonzero(np.diff(part, prepend=-1))
    extent = np.column_stack([np.minimum.reduceat(along, first_corner), np.maximum.reduceat(along, first_corner)])
    extent = extent.clip(parts.extent[:, :1], parts.extent[:, 1:])
    length = np.diff(extent)[:, 0]

    centroid = dot(shapely.get_coordinates(shapely.centroid(parts.polygon)) - start, fraction_per_length)
    eccentricity = centroid - extent.mean(axis=1)
    # As for the pressure under a footing: 1 ∓ 6 e / L, and at most a triangle.
    tilt = (6 * eccentricity / np.maximum(length, _LEAST_EXTENT)).clip(-1, 1)
    share = 1 + np.outer(tilt, [-1, 1])
    beside = (length > _LEAST_EXTENT)[:, None]
    return np.where(beside, extent, parts.extent), np.where(beside, share, parts.share)


def tributary_patches(framing: Framing, carriers: Sequence[Carriers]) -> Patches:
    """The patches of every suspended floor, shared among the `carriers` of its diaphragm."""
    known: dict[tuple[bytes, bytes, bool], Shares] = {}
    parts = [_no_patches()]
    for number, (diaphragm, own) in enumerate(zip(framing.diaphragms, carriers, strict=True)):
        ends = framing.mesh.points[own.nodes, :2]
        corners = shapely.get_coordinates(diaphragm.outline).round(_OUTLINE_DECIMALS)
        key = (plan_key(ends), corners.tobytes(), diaphragm.two_way)
        if key not in known:
            is_line = own.nodes[:, 0] != own.nodes[:, 1]
            known[key] = share_floor(diaphragm.outline, ends[is_line], ends[~is_line, 0], two_way=diaphragm.two_way)
        parts.append(_as_patches(known[key], own, number, diaphragm.level))
    return stack(parts)


def bearing_patches(framing: Framing, tributary: Patches) -> Patches:
    """The patches as they load the mesh. Where a slab is meshed its load goes to its own nodes, and not to beams."""
    mesh = framing.mesh
    known: dict[tuple[bytes, bytes], Shares] = {}
    parts = [_no_patches()]
    for number, rows in rows_by_group(tributary.diaphragm).items():
        diaphragm, own = framing.diaphragms[number], take(tributary, rows)
        plate_nodes = plate_carriers(mesh, number)
        if diaphragm.bending.is_empty or not len(plate_nodes.member):
            parts.append(own)
            continue
        unmeshed = opened(without(diaphragm.outline, diaphragm.bending), tol.NARROWEST_UNMESHED_FLOOR)
        meshed = diaphragm.outline
        if not unmeshed.is_empty:
            meshed = opened(without(diaphragm.outline, unmeshed), tol.NARROWEST_MESHED_FLOOR)
        points = mesh.points[plate_nodes.nodes[:, 0], :2]
        key = (plan_key(points), shapely.get_coordinates(meshed).round(_OUTLINE_DECIMALS).tobytes())
        if key not in known:
            known[key] = share_floor(meshed, np.zeros((0, 2, 2)), points, two_way=True)
        parts.append(_as_patches(known[key], plate_nodes, number, diaphragm.level))
        parts.append(own.within(mesh, unmeshed))
    return stack(parts)


def zoned(mesh: Mesh, patches: Patches, zones: Sequence[Zone]) -> Patches:
    """The patches cut along the outlines of the zones, each with its zone."""
    parts = [_no_patches()]
    patches_of_level = rows_by_group(patches.level)
    zones_of_level = rows_by_group(np.array([zone.level for zone in zones], dtype=np.int64))
    outlines = np.array([zone.outline for zone in zones], dtype=object)
    for level, zone_numbers in zones_of_level.items():
        if level not in patches_of_level:
            continue
        own = take(patches, patches_of_level[level])
        if len(zone_numbers) > 1:
            own, which = own.cut(mesh, outlines[zone_numbers])
        else:
            which = np.zeros_like(own.zone)
        parts.append(replace(own, zone=zone_numbers[which]))
    return stack(parts)


def _as_patches(shares: Shares, carriers: Carriers, diaphragm: int, level: int) -> Patches:
    """The shares of one floor as patches on its carriers, not yet cut into zones."""
    nothing = Carriers.at_points(np.array([0]), member=np.array([-1]))
    row = np.where(shares.support == UNSUPPORTED, len(carriers.member), shares.support)
    carrier = take(stack([carriers, nothing]), row)
    mean_width = shares.width.mean(axis=1, keepdims=True)
    count = len(shares.area)
    return Patches(
        polygon=shares.polygons,
        area=shares.area,
        diaphragm=np.full(count, diaphragm, dtype=np.int64),
        level=np.full(count, level, dtype=np.int64),
        zone=np.zeros(count, dtype=np.int64),
        member=carrier.member,
        segment=carrier.segment,
        nodes=carrier.nodes,
        extent=shares.extent,
        share=np.divide(shares.width, mean_width, out=np.ones_like(shares.width), where=mean_width > 0),
        span=shares.span,
        action=shares.action,
        roots=RootRows.none(count),
    )


def _no_patches() -> Patches:
    """An empty set of patches, so that a building with no floor has arrays of the right shapes."""
    indices = np.zeros(0, dtype=np.int64)
    return Patches(
        polygon=np.zeros(0, dtype=object),
        area=np.zeros(0),
        diaphragm=indices,
        level=indices,
        zone=indices,
        member=indices,
        segment=indices,
        nodes=indices.reshape(0, 2),
        extent=np.zeros((0, 2)),
        share=np.zeros((0, 2)),
        span=np.zeros(0),
        action=indices,
        roots=RootRows.none(0),
    )
