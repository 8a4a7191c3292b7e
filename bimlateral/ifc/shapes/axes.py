"""The axis and the cross-sections of a bar-shaped body."""

import math

import numpy as np

from bimlateral import sections
from bimlateral.ifc.shapes import meshes
from bimlateral.ifc.shapes import tolerances as tol
from bimlateral.ifc.shapes.ribbons import center_lines
from bimlateral.ifc.shapes.runs import AxisFit, BarRun, basis_along, run_of_prism, run_through, runs_along, volume_of
from bimlateral.ifc.shapes.slicing import fit_by_slicing
from bimlateral.ifc.shapes.solids import Body, Prism
from bimlateral.ifc.shapes.transforms import Z, as_point
from bimlateral.model.drawn import Point3

_AXIS_CANDIDATES = 150
"""The most edges that are tried as the axis of a body, which bounds the work on a fine mesh."""


def fit_axis(body: Body, *, upright: bool, joist: bool = False) -> AxisFit:
    """The straight runs that stand for a body.

    With `upright`, the axis is vertical even if the body is wider than it is tall. A `joist` is never taken apart into
    its chords and web.
    """
    if run := extruded_run(body, upright=upright):
        return AxisFit([run])

    profile_name = next((shape.profile.name for shape, _ in body.uncut.solids if isinstance(shape, Prism)), "")
    whole = fit_by_slicing(body, Z if upright else main_axis(body), profile_name)
    if joist or upright:
        return whole
    box = body.box
    if whole.form == "open_web" and box.breadth < tol.DEEPEST_JOIST:
        return whole
    may_be_several_bars = len(body.solids) > 1 and (whole.form == "irregular" or box.breadth > tol.DEEPEST_BUILT_UP_BAR)
    if may_be_several_bars and (pieces := _fit_pieces(body)):
        return pieces
    if whole.form != "prismatic" and box.breadth > tol.ARCH_RISE_TO_SPAN * box.length:
        return _fit_plane_curve(body, profile_name) or whole
    return whole


def _is_named_section(run: BarRun) -> bool:
    """Whether a profile is named for a catalogue section and has its area, so is a cross-section however short."""
    section = sections.by_name(run.profile.name) if run.profile.name else None
    return section is not None and math.isclose(section.area, run.profile.area, rel_tol=tol.NAMED_AREA)


def extruded_run(body: Body, *, upright: bool) -> BarRun | None:
    """The run of a body that is one profile extruded along its axis, perhaps with small cuts. Otherwise None."""
    uncut = body.uncut
    if not uncut.prism:
        return None
    run = run_of_prism(uncut.prism, uncut.solids[0].transform)
    # A bar may also be drawn as its elevation, extruded across its width.
    if upright:
        is_along_axis = abs(run.transform.z[2]) > tol.UPRIGHT_EXTRUSION
    else:
        long_side, _ = run.profile.sides
        is_along_axis = run.length >= tol.EXTRUSION_TO_PROFILE * math.hypot(*long_side) or _is_named_section(run)
    if not is_along_axis:
        return None
    if uncut is body:
        return run
    trimmed = run_through(run.profile, run.transform, body.triangles)
    if body.volume and body.volume > tol.VOLUME_LEFT_BY_CUTS * trimmed.profile.area * trimmed.length:
        return trimmed
    return None


def main_axis(body: Body) -> Point3:
    """The direction of the long edge that most of the surface runs along, or else the long axis of the box."""
    triangles = body.triangles
    edges = (triangles - triangles[:, meshes.NEXT_CORNER]).reshape(-1, 3)
    lengths = np.sqrt((edges**2).sum(axis=1))
    long_edges = np.flatnonzero(lengths > tol.LONG_EDGE * lengths.max())
    tried = long_edges[:: len(long_edges) // _AXIS_CANDIDATES + 1]
    box_axis = body.box.long_axis
    candidates = np.vstack([edges[tried] / lengths[tried, None], box_axis])
    candidates = candidates[np.abs(candidates @ box_axis) > tol.EDGE_ALONG_BOX]

    # A face counts in full if it is exactly parallel to a candidate, and less as it tilts, so that the truest wins.
    normals, areas = meshes.facets(triangles)
    tilts = np.abs(candidates @ normals.T)
    area_along = np.clip(1 - tilts / tol.FACE_ALONG_AXIS, 0, 1) @ areas
    if area_along.max() > tol.SURFACE_ALONG_AXIS * areas.sum():
        return as_point(candidates[np.argmax(area_along)])
    return box_axis


def _fit_pieces(body: Body) -> AxisFit | None:
    """The runs of several bars under one name, such as a truss, without its plates and cleats. None if it is not."""
    slender = [
        piece
        for piece in body.pieces
        if piece.box.length > max(tol.SHORTEST_PIECE, tol.PIECE_SLENDERNESS * piece.box.breadth)
    ]
    fits = [fit_axis(piece, upright=False) for piece in slender]
    if len(fits) < 2 or any(fit.form == "irregular" for fit in fits):
        return None
    runs = [run for fit in fits for run in fit.runs]
    if body.volume and volume_of(runs) < tol.VOLUME_IN_PIECES * body.volume:
        return None
    return AxisFit(runs)


def _fit_plane_curve(body: Body, profile_name: str) -> AxisFit | None:
    """The runs of an arch, ring or bent in one plane, which parallel slices cannot follow. None if it is not one."""
    basis = np.array(basis_along(body.box.thin_axis))
    in_plane, normal = basis[:2], basis[2]
    origin = body.triangles[0, 0]
    local = (body.triangles - origin) @ basis.T
    side_view = meshes.tidy(meshes.shadow(local[:, :, :2]))
    if body.box.breadth < tol.ARCH_RISE_TO_DEPTH * meshes.mean_width(side_view):
        return None
    on_middle_plane = origin + normal * (local[:, :, 2].min() + local[:, :, 2].max()) / 2
    stretches = [line.ends @ in_plane + on_middle_plane for line in center_lines(side_view)]
    runs = runs_along(body, stretches, profile_name)
    if not runs:
        return None
    fitted_volume = volume_of(runs)
    # An open surface has no volume to disagree with.
    volume_ratio = (body.volume or fitted_volume) / fitted_volume
    return AxisFit(runs, "curved") if tol.ARCH_LEAST_VOLUME < volume_ratio < tol.ARCH_MOST_VOLUME else None
