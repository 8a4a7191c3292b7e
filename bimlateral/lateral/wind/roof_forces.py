"""From pressures on a roof to loads on what carries it. Pressure acts normal to the slope."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from scipy.spatial import KDTree

from bimlateral.arrays import Floats
from bimlateral.geometry import dot, polygons, solid, unit
from bimlateral.gravity.overlay import common
from bimlateral.gravity.patches import Patches
from bimlateral.lateral.wind.roof_pressures import Pressed
from bimlateral.lateral.wind.roof_shapes import Roof
from bimlateral.model.framing import Area
from bimlateral.model.loading import Loading, NodeLoads
from bimlateral.model.mesh import Mesh


def normal_loading(mesh: Mesh, roof: Roof, slopes: Floats, pattern: Sequence[Pressed]) -> Loading:
    """The loads from a pattern of pressure on one roof. `slopes` is (zones, xy), the rise of each load zone.

    A pressure p on a plane that rises by s gives p × (s, −1) on each unit of plan area. A beam takes the part that lies
    in its own vertical plane. The rest lies in the plane of the deck, which hands it to the ends of the beam.
    """
    if not pattern:
        return Loading()
    patches, part = roof.patches.cut(mesh, np.array([_on_roof(roof, each.area) for each in pattern], dtype=object))
    pressure = np.array([each.pressure for each in pattern])[part]
    slope = slopes[patches.zone]
    if not slope.any():
        return patches.loading(mesh, pressure)
    ends = patches.ends(mesh)
    direction = unit(ends[:, 1] - ends[:, 0])
    along = dot(slope, direction)[:, None] * direction
    across = slope - along
    on_beam = np.column_stack([along, -1 - dot(across, across)])
    in_deck = np.column_stack([across, dot(across, across)])
    at_ends = replace(patches, segment=np.full(len(pressure), -1))
    return Loading.together(
        _vector_loading(mesh, patches, pressure[:, None] * on_beam),
        _vector_loading(mesh, at_ends, pressure[:, None] * in_deck),
    )


def _on_roof(roof: Roof, area: Area) -> Area:
    """An area without its polygons that lie beside the roof, which touch many patches and cover none."""
    on_roof = [part for part in polygons(area) if not common(part, roof.outline).is_empty]
    return solid(shapely.MultiPolygon(on_roof))


def thrust_of(mesh: Mesh, loading: Loading) -> Floats:
    """The horizontal resultant of a loading, along x and y."""
    return np.asarray(loading.at_nodes(mesh)[:, :2].sum(axis=0))


def held_at_heads(mesh: Mesh, roof: Roof, thrust: Floats) -> Loading:
    """Forces that balance a horizontal thrust, on the heads of a roof's columns and walls by the area nearest each."""
    if not (thrust.any() and len(roof.heads)):
        return Loading()
    _, nearest = KDTree(mesh.points[roof.heads, :2]).query(roof.patches.centers())
    share = np.bincount(nearest, roof.patches.area, len(roof.heads)) / roof.patches.area.sum()
    return Loading(NodeLoads(roof.heads, -np.outer(share, [*thrust, 0.0])))


def _vector_loading(mesh: Mesh, patches: Patches, pressure: Floats) -> Loading:
    """The loads from a force on each unit of plan area, (patches, xyz)."""
    parts = []
    for axis in range(3):
        # Patches give downward loads, which are then turned to lie along the axis.
        weights, towards = patches.loading(mesh, pressure[:, axis]), -np.eye(3)[axis]
        nodes = replace(weights.nodes, force=weights.nodes.force[..., 2:] * towards)
        spans = replace(weights.spans, intensity=weights.spans.intensity[..., 2:] * towards)
        parts.append(Loading(nodes, spans))
    return Loading.together(*parts)
