"""Cuts the patches that overhang into strips, and gives each strip its root."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from bimlateral.arrays import Bools, rows_by_group, stack, take
from bimlateral.geometry import left_of
from bimlateral.gravity.carriers import Carriers, plan_key
from bimlateral.gravity.overhangs import tolerances as tol
from bimlateral.gravity.overhangs.holding import FloorSupports
from bimlateral.gravity.overhangs.roots import RootRows
from bimlateral.gravity.patches import Patches
from bimlateral.gravity.tributary.edges import directions, lengths, point_along
from bimlateral.gravity.tributary.tolerances import SAME_POINT, SHORTEST_EDGE
from bimlateral.model.framing import Framing
from bimlateral.model.mesh import Mesh

_NEAR_THE_ENDS = (0.1, 0.9)
"""The shares of a patch's length at which it is tried besides its middle."""


def with_roots(framing: Framing, carriers: Sequence[Carriers], patches: Patches) -> Patches:
    """The patches, with what holds the moment of each that overhangs a beam or wall. They are the same if none does."""
    mesh = framing.mesh
    on_line = lengths(patches.ends(mesh)) > SHORTEST_EDGE
    candidates = np.flatnonzero(on_line)
    overhangs = np.zeros(len(on_line), dtype=bool)
    known: dict[tuple[object, ...], Bools] = {}
    strips, roots = [], []
    for number, own in rows_by_group(patches.diaphragm[candidates]).items():
        rows = candidates[own]
        key = (patches.likeness(rows), plan_key(mesh.points[carriers[number].nodes, :2]))
        if key in known and not known[key].any():
            continue
        floor = FloorSupports(mesh, framing.diaphragms[number], carriers[number])
        if key not in known:
            known[key] = _may_overhang(mesh, floor, take(patches, rows))
        overhangs[rows] = known[key]
        if known[key].any():
            strips.append(_in_strips(mesh, take(patches, rows[known[key]])))
            roots.append(floor.roots(strips[-1].moved()))
    if not strips:
        return patches
    return stack([take(patches, ~overhangs), replace(stack(strips), roots=RootRows.of(stack(roots)))])


def _may_overhang(mesh: Mesh, floor: FloorSupports, patches: Patches) -> Bools:
    """Whether each patch overhangs, as a whole or in any of its strips."""
    moved = patches.moved()
    overhangs = floor.overhanging(moved)
    # A patch may span at its middle, and yet face a free edge or an opening near one end.
    for near_end in _NEAR_THE_ENDS:
        fraction = moved.extent[:, 0] + near_end * np.diff(moved.extent)[:, 0]
        shifted = replace(moved, fraction=fraction)
        overhangs |= floor.overhanging(replace(shifted, center=moved.center + shifted.root(mesh) - moved.root(mesh)))
    return overhangs


def _in_strips(mesh: Mesh, patches: Patches) -> Patches:
    """The patches cut square to their carriers into equal strips."""
    ends = patches.ends(mesh)
    bearing = point_along(ends[:, None], patches.extent)
    count = np.ceil(lengths(bearing) / tol.STRIP_WIDTH - SAME_POINT).astype(np.int64).clip(1)
    patch = np.repeat(np.arange(len(count)), count)
    number = np.arange(len(patch)) - np.searchsorted(patch, patch)
    limits = point_along(bearing[patch, None], np.column_stack([number, number + 1]) / count[patch, None])

    # The outer strips take whatever lies beyond the ends.
    far_along = tol.FARTHEST_SUPPORT * directions(ends)[patch]
    is_first, is_last = number == 0, number == count[patch] - 1
    limits[is_first, 0] -= far_along[is_first]
    limits[is_last, 1] += far_along[is_last]
    far_across = left_of(far_along)[:, None]
    bands = shapely.polygons(np.concatenate([limits - far_across, limits[:, ::-1] + far_across], axis=1))
    strips, band = patches.cut_each(mesh, patch, bands, np.arange(len(patch)))
    # Whatever the cutting has lost is spread over the strips of its patch.
    owner = patch[band]
    return replace(strips, area=strips.area * patches.area[owner] / np.bincount(owner, strips.area)[owner])
