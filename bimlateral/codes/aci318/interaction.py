"""The P-Mx-My strength surface of a section by strain compatibility (§22.2), and where a load's ray meets it."""

from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple, TypeVar

import numpy as np

from bimlateral.arrays import Floats, Ints, portions
from bimlateral.codes.aci318.common import CRUSHING_STRAIN, E_S, Edition
from bimlateral.codes.aci318.materials import compression_phi, phi_at, stress_block_factor, tension_controlled_strain
from bimlateral.codes.aci318.polygons import clipped_moments
from bimlateral.codes.aci318.sections import Section
from bimlateral.units import INCH, KSI

_Depth = TypeVar("_Depth", float, Floats)

_ANGLES = 17
_LOADS_AT_ONCE = 128
_NO_VOLUME = 1e-7
"""A facet has no area if its corners span less volume than this, over the product of their lengths."""
_DEEPEST_AXIS = 10
"""c / d_t is taken as at most this where it is interpolated. It has no bound in pure compression."""
_BESIDE_FACET = 0.02
"""In radians of latitude: a facet is tried for loads this far from it, which covers the gaps at the poles."""


@dataclass(frozen=True)
class Design:
    """All that sets the surface, apart from the amount of steel."""

    section: Section
    f_c: float
    f_y: float
    edition: Edition


class RatedLoads(NamedTuple):
    """Where the rays of some loads meet a section's strength. Each array has a value for each load."""

    ratio: Floats
    """The load over the design strength."""
    nominal: Floats
    """The load over the nominal strength."""
    depth_ratio: Floats
    """c / d_t at that strength."""


class _Facets(NamedTuple):
    """One quadrant of the nominal surface, as triangles."""

    scale: Floats
    """The greatest P, Mx and My, by which the corners are divided."""
    inverses: Floats
    """(3 corners, 3, facets): each corner's share in a load is the load times this."""
    depth_ratios: Floats
    """(facets, 3 corners)."""
    lowest: Floats
    """The least `_latitude` of each facet."""
    highest: Floats


def resultants(design: Design, angle: Floats, depth_ratio: Floats) -> tuple[Floats, Floats]:
    """(P, Mx, My) of the concrete, and of a unit area of steel, in an array (angles, depths, 3) each.

    `angle` turns the neutral axis from x to y on the section scaled to a square. `depth_ratio` is its depth c over
    the depth d_t of the furthest bar.
    """
    outline, bars = design.section._outline(), design.section._bars()
    normal = np.column_stack([np.sin(angle), np.cos(angle)]) / np.ptp(outline, axis=0)
    normal /= np.linalg.norm(normal, axis=1, keepdims=True)
    top = (normal @ outline.T).max(axis=1, keepdims=True)
    bar_depth = (top - normal @ bars.T)[:, None, :]
    c = bar_depth.max(axis=2) * depth_ratio
    a = stress_block_factor(f_c=design.f_c, edition=design.edition).value * c
    planes = np.concatenate([(a - top)[..., None], np.broadcast_to(normal[:, None], (*a.shape, 2))], axis=2)
    concrete = 0.85 * design.f_c * clipped_moments(outline, planes)[..., 0, [0, 2, 1]]
    stress = np.clip(E_S * CRUSHING_STRAIN * (1 - bar_depth / c[..., None]), -design.f_y, design.f_y)
    # A bar displaces concrete gradually, as the edge of the block crosses it.
    displaced = np.clip((a[..., None] - bar_depth) / min(INCH, design.section.cover) + 0.5, 0, 1)
    arms = np.column_stack([np.ones(len(bars)), bars[:, 1], bars[:, 0]])
    return concrete, (stress - 0.85 * design.f_c * displaced) @ arms / len(bars)


def net_strain(depth_ratio: _Depth) -> _Depth:
    return CRUSHING_STRAIN * (1 / depth_ratio - 1)


def axial_limit(design: Design, a_st: float) -> tuple[float, float]:
    """P_o (§22.4.2.2) and φP_n,max (Table 22.4.2.1)."""
    spiral = design.section.spiral
    p_o = 0.85 * design.f_c * (design.section.area - a_st) + min(design.f_y, 80 * KSI) * a_st
    return p_o, compression_phi(spiral) * (0.85 if spiral else 0.8) * p_o


def rated_loads(design: Design, a_st: float, loads: Floats) -> RatedLoads:
    """The ratios of loads (n, 3), each against the strength in its own direction."""
    on_surface = _on_surface(design, a_st, loads)
    return on_surface._replace(ratio=np.maximum(on_surface.ratio, loads[:, 0] / axial_limit(design, a_st)[1]))


def steel_areas(design: Design, loads: Floats, least: float, most: float) -> Floats:
    """The steel that each load needs, from `least` up. Where `most` is too little, `most` times the load's ratio."""
    areas = np.full(len(loads), least)
    before = _on_surface(design, least, loads).ratio
    waiting = np.flatnonzero(before > 1)
    before, previous = before[waiting], least
    steps = max(int(np.ceil(np.log(most / least) / np.log(1.25))), 1)
    for area in np.geomspace(least, most, steps + 1)[1:]:
        if not len(waiting):
            break
        now = _on_surface(design, float(area), loads[waiting]).ratio
        enough = now <= 1
        # Strength is close to linear in the steel over one step.
        share = (1 - 1 / before[enough]) / (1 / now[enough] - 1 / before[enough])
        areas[waiting[enough]] = previous + share * (area - previous)
        waiting, before, previous = waiting[~enough], now[~enough], float(area)
    areas[waiting] = most * before
    lowest, highest = axial_limit(design, least)[1], axial_limit(design, most)[1]
    axial = loads[:, 0]
    for_axial = np.where(axial > highest, most * axial / highest, np.interp(axial, [lowest, highest], [least, most]))
    return np.asarray(np.maximum(areas, for_axial))


def _on_surface(design: Design, a_st: float, loads: Floats) -> RatedLoads:
    """The ratios as in `rated_loads`, but without the cap φP_n,max."""
    facets = _facets(design, a_st)
    scaled = np.column_stack([loads[:, 0], abs(loads[:, 1:])]) / facets.scale
    length = np.linalg.norm(scaled, axis=1)
    rays = np.where(length[:, None] > 0, scaled / np.where(length > 0, length, 1)[:, None], [1.0, 0.0, 0.0])
    facet = _facets_met(facets, rays)
    shares = np.einsum("cin,ni->nc", facets.inverses[:, :, facet], rays)
    total = shares.sum(axis=1)
    depth_ratio = (shares.clip(0) * facets.depth_ratios[facet]).sum(axis=1) / total
    phi = phi_at(net_strain(depth_ratio), design.f_y, design.section.spiral, design.edition)
    return RatedLoads(total * length / phi, total * length, depth_ratio)


def _facets_met(facets: _Facets, rays: Floats) -> Ints:
    """The facet that each ray passes through: that whose three corners all have a positive share in it.

    The rays are taken in order of latitude, so that only the facets in a narrow band need be tried for each batch.
    """
    latitude = _latitude(rays)
    order = np.argsort(latitude)
    met = np.empty(len(rays), dtype=np.int64)
    for some in portions(len(rays), _LOADS_AT_ONCE):
        batch = order[some]
        low, high = latitude[batch[0]] - _BESIDE_FACET, latitude[batch[-1]] + _BESIDE_FACET
        band = np.flatnonzero((facets.highest >= low) & (facets.lowest <= high))
        shares = rays[batch] @ facets.inverses.take(band, axis=2)
        met[batch] = band[shares.min(axis=0).argmax(axis=1)]
    return met


def _latitude(points: Floats) -> Floats:
    """The angle of (..., 3) from pure bending towards compression. Over a facet it is extreme at a corner."""
    return np.asarray(np.arctan2(points[..., 0], points[..., 1] + points[..., 2]))


@lru_cache(maxsize=256)
def _grid(design: Design) -> tuple[Floats, Floats, Floats]:
    ductile = CRUSHING_STRAIN / (CRUSHING_STRAIN + tension_controlled_strain(design.f_y, design.edition))
    balanced = CRUSHING_STRAIN / (CRUSHING_STRAIN + design.f_y / E_S)
    depth_ratio = np.concatenate(
        [
            [1e-9],
            ductile * np.linspace(0, 1, 17)[1:] ** 1.6,
            np.linspace(ductile, balanced, 9)[1:],
            np.linspace(balanced, 1.2, 10)[1:],
            [1.35, 1.6, 2.0, 1e9],
        ]
    )
    # The direction of the moment changes fastest while the neutral axis is nearly parallel to a face.
    even = np.linspace(0, 1, _ANGLES)
    angle = np.pi / 2 * (even - 0.4 * np.sin(2 * np.pi * even) / (2 * np.pi))
    return *resultants(design, angle, depth_ratio), depth_ratio


@lru_cache(maxsize=256)
def _facets(design: Design, a_st: float) -> _Facets:
    """The nominal surface with this area of steel."""
    concrete, steel, depth_ratio = _grid(design)
    nodes = (concrete + a_st * steel).reshape(-1, 3).T
    scale = abs(nodes).max(axis=1)
    nodes = nodes / scale[:, None]
    triangles = _triangles(len(depth_ratio))
    # These are (P, Mx and My; facets). Each cofactor is the cross product of the two other corners.
    a, b, c = (nodes.take(corner, axis=1) for corner in triangles)
    cofactors = np.stack([np.cross(b, c, axis=0), np.cross(c, a, axis=0), np.cross(a, b, axis=0)])
    volume = (cofactors[0] * a).sum(axis=0)
    # The triangles that meet at the poles have no area.
    kept = np.flatnonzero(abs(volume) > _NO_VOLUME * np.linalg.norm(nodes, axis=0)[triangles].prod(axis=0))
    corners = triangles.take(kept, axis=1)
    depth_ratios = np.minimum(depth_ratio, _DEEPEST_AXIS)[corners.T % len(depth_ratio)]
    latitudes = _latitude(nodes.T)[corners]
    inverses = cofactors.take(kept, axis=2) / volume[kept]
    return _Facets(scale, inverses, depth_ratios, latitudes.min(axis=0), latitudes.max(axis=0))


@cache
def _triangles(depths: int) -> Ints:
    """(3 corners, triangles): the nodes of the two halves of each cell of the grid of angles and depths."""
    index = np.arange(_ANGLES * depths).reshape(_ANGLES, depths)
    quads = np.stack([index[:-1, :-1], index[1:, :-1], index[1:, 1:], index[:-1, 1:]]).reshape(4, -1)
    return np.hstack([quads[[0, 1, 2]], quads[[0, 2, 3]]])
