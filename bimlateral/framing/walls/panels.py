"""Cuts the planes of walls into panels, one for each connected piece in each storey."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely
from shapely import Geometry, LineString, Polygon

from bimlateral.arrays import Floats
from bimlateral.framing.levels.candidates import CandidateLevel
from bimlateral.framing.walls import tolerances as tol
from bimlateral.framing.walls.outlines import Outline, outline_of
from bimlateral.framing.walls.planes import ELEVATION, STATION, WallPlane
from bimlateral.geometry import polygons
from bimlateral.model.framing import Area

_FAR = 1e5
"""Stands in for infinity, in metres, in the boxes with which faces are cut."""

_INSET = 1e-4
"""How far inside the levels a face is cut, in metres."""


@dataclass(frozen=True, eq=False)
class PanelEdges:
    """The upright edges of a panel, or its level edges."""

    position: Floats
    """The station of an upright edge, or the elevation of a level one."""
    length: Floats


@dataclass(frozen=True, eq=False)
class WallPanel:
    """One connected piece of a plane, in one storey."""

    plane: WallPlane
    storey: int
    """Counted upward between the flat levels; 0 is below the base."""
    face: Polygon
    edges: tuple[PanelEdges, PanelEdges]
    """Its upright edges at index `STATION`, and its level ones at `ELEVATION`. Sloping edges are in neither."""
    outline: Outline

    def extent(self, axis: int) -> tuple[float, float]:
        """Its least and its greatest `STATION` or `ELEVATION`."""
        left, bottom, right, top = self.face.bounds
        return (left, right) if axis == STATION else (bottom, top)

    def plan_line(self) -> LineString:
        """Its centre line in plan."""
        return LineString(self.plane.at(np.array(self.extent(STATION))))

    def junction_stations(self) -> Floats:
        """The stations at which other walls meet its plane, within its own height."""
        bottom, top = self.extent(ELEVATION)
        junctions = self.plane.junctions
        beside = (junctions.bottom < top - tol.HEIGHTS_MEET) & (junctions.top > bottom + tol.HEIGHTS_MEET)
        return junctions.station[beside]


def panels_of(planes: Sequence[WallPlane], levels: Sequence[CandidateLevel]) -> list[WallPanel]:
    """The panels of some planes, without the slivers that the cuts at the levels leave."""
    cuts = [-_FAR, *(level.elevation for level in levels if level.flat), _FAR]
    # Like planes are cut once.
    of_like: dict[Hashable, list[WallPanel]] = {}
    for plane in planes:
        if plane.likeness not in of_like:
            of_like[plane.likeness] = [] if plane.face.is_empty else _panels_in(plane, cuts)
    return [replace(panel, plane=plane) for plane in planes for panel in of_like[plane.likeness]]


def _panels_in(plane: WallPlane, cuts: Sequence[float]) -> list[WallPanel]:
    """The panels of one plane, between some elevations."""
    _, face_bottom, _, face_top = plane.face.bounds
    panels = []
    for storey, (low, high) in enumerate(pairwise(cuts)):
        if face_bottom < high and face_top > low:
            parts = polygons(_between(plane.face, low, high), tol.LEAST_PANEL_AREA)
            panels += [_panel(plane, storey, part) for part in parts if _least_side(part) > tol.LEAST_PANEL_SIDE]
    return panels


def _least_side(face: Polygon) -> float:
    left, bottom, right, top = face.bounds
    return float(min(right - left, top - bottom))


def _between(face: Area, low: float, high: float) -> Geometry:
    """The part of a face between two elevations.

    It is cut just inside them and stretched back, or rounding would leave a hairline of wall across each doorway.
    """
    inner = face.intersection(shapely.box(-_FAR, low + _INSET, _FAR, high - _INSET))

    def to_levels(points: Floats) -> Floats:
        """The corners, with those on the two cuts moved out to the levels."""
        station, z = points.T
        return np.column_stack([station, np.select([z < low + 2 * _INSET, z > high - 2 * _INSET], [low, high], z)])

    return shapely.transform(inner, to_levels)


def _panel(plane: WallPlane, storey: int, part: Polygon) -> WallPanel:
    """A panel, with the edges and the corners that its grid should follow."""
    face = shapely.orient_polygons(part.simplify(tol.FACE_DETAIL))
    outline = outline_of(face)
    middles, (run, rise) = outline.sides.mean(axis=1), (outline.sides[:, 1] - outline.sides[:, 0]).T
    lengths = np.hypot(run, rise)
    upright = abs(run) < tol.EDGE_OUT_OF_SQUARE * lengths
    level = abs(rise) < tol.EDGE_OUT_OF_SQUARE * lengths
    edges = (
        PanelEdges(middles[upright, STATION], lengths[upright]),
        PanelEdges(middles[level, ELEVATION], lengths[level]),
    )
    return WallPanel(plane, storey, face, edges, outline)
