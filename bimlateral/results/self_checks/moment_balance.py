"""The run's proof that no moment is lost: gravity loads act where they are drawn, and the supports balance them there.

With the three forces of `balance`, these are the six components. A vertical load has no moment about the vertical.
"""

from collections.abc import Iterator

import numpy as np
import shapely

from bimlateral.arrays import Floats, rows_by_group, take
from bimlateral.checks import Analysis
from bimlateral.geometry import norm
from bimlateral.model.cases import DEAD
from bimlateral.model.framing import Framing
from bimlateral.model.loading import Loading
from bimlateral.model.mesh import Mesh
from bimlateral.notes import Finding, Position
from bimlateral.response import Response
from bimlateral.results import tolerances as tol
from bimlateral.results.shapes import triple
from bimlateral.solver.components import ROTATIONS, RX, RY, UX, UZ
from bimlateral.units import show_both


def lost_moments(analysis: Analysis) -> Iterator[Finding]:
    """An error for each way in which a gravity load has lost its moment."""
    if analysis.response:
        yield from _shifted_floors(analysis)
        yield from _shifted_reactions(analysis, analysis.response)
        yield from _unheld_couples(analysis, analysis.response)


def _shifted_floors(analysis: Analysis) -> Iterator[Finding]:
    """An error for each floor on which an even pressure is not applied at the floor's centroid."""
    framing, patches = analysis.framing, analysis.gravity.bearing
    centers = patches.centers()
    for number, rows in rows_by_group(patches.diaphragm).items():
        # Floor that nothing carries has a finding of its own.
        carried = rows[patches.member[rows] >= 0]
        own, diaphragm = take(patches, carried), framing.diaphragms[number]
        if not own.area.sum():
            continue
        drawn = own.area @ centers[carried] / own.area.sum()
        shift = _center_of(own.loading(framing.mesh, 1.0), framing.mesh) - drawn
        if _is_too_far(shift, shapely.get_coordinates(diaphragm.outline)):
            level = framing.levels[diaphragm.level]
            floors = [floor for floor in framing.floors if floor.level == diaphragm.level and floor.member >= 0]
            yield Finding(
                "lost_moment",
                "error",
                f"The load of a floor at {level.name} reaches its supports {show_both(float(norm(shift)), 'length')} "
                "from where it is drawn, so they are not checked for that moment.",
                subjects=tuple(
                    framing.members[each.member].id for each in floors if each.outline.intersects(diaphragm.outline)
                ),
                remedy="Draw the beams that carry this floor to its columns and walls.",
                positions=(_position(framing, np.append(drawn, level.elevation)),),
            )


def _shifted_reactions(analysis: Analysis, response: Response) -> Iterator[Finding]:
    """An error if the resultant of the reactions to the dead load is not under that load."""
    mesh, effects = analysis.framing.mesh, response.nominal
    feet = np.flatnonzero(mesh.restrained.any(axis=1))
    row = effects.index[DEAD]
    dead, reactions = effects.cases[row].loading, effects.of(lambda solution: solution.reactions_at(feet))[row]
    upward = reactions[:, UZ].sum()
    if not dead or dead.is_empty or upward <= 0:
        return
    about_x, about_y, _ = (np.cross(mesh.points[feet], reactions[:, UX:RX]) + reactions[:, ROTATIONS]).sum(axis=0)
    shift = np.array([-about_y, about_x]) / upward - _center_of(dead, mesh)
    if _is_too_far(shift, mesh.points[mesh.in_use(), :2]):
        message = (
            f"The reactions to the dead load act {show_both(float(norm(shift)), 'length')} from it: part of its moment "
            "reaches no support, or the structure leans that far under it."
        )
        yield Finding("lost_moment", "error", message, remedy="Give what overhangs a back span or a fixed support.")


def _unheld_couples(analysis: Analysis, response: Response) -> Iterator[Finding]:
    """An error if the moment of an overhang acts on joints that are free to turn."""
    framing = analysis.framing
    loadings = [case.loading for case in analysis.gravity.cases]
    if not any(len(each.couples.node) or len(each.torques.segment) for each in loadings):
        return
    unbalanced = response.nominal.of(lambda solution: solution.unbalanced[..., RX : RY + 1])
    moments = norm(unbalanced[[case.symbol in ("D", "L", "Lr", "S") for case in response.nominal.cases]]).max(axis=0)
    nodes = np.flatnonzero(moments > tol.UNHELD_COUPLE)
    if len(nodes):
        segments = framing.mesh.segments
        members = np.unique(segments.member[np.isin(segments.nodes, nodes).any(axis=1)])
        yield Finding(
            "lost_moment",
            "error",
            f"An overhang puts up to {show_both(float(moments.max()), 'moment')} on beams that are free to roll over.",
            subjects=tuple(framing.members[member].id for member in members),
            remedy='Give the overhang a back span, or state ends = "fixed" for those beams in a [[members]] rule.',
            positions=tuple(_position(framing, point) for point in framing.mesh.points[nodes]),
        )


def _center_of(loading: Loading, mesh: Mesh) -> Floats:
    """The point in plan at which the resultant of some vertical loads and their couples acts."""
    weights = -loading.at_nodes(mesh)[:, UZ]
    about_x, about_y, _ = loading.total_couple(mesh)
    return np.asarray((weights @ mesh.points[:, :2] + [about_y, -about_x]) / weights.sum())


def _is_too_far(shift: Floats, plan: Floats) -> bool:
    """Whether a shift in plan is too great for a floor or a building with these (n, xy) points."""
    distance = float(norm(shift))
    if distance <= tol.RESULTANT_SHIFT:
        return False
    return distance > tol.RESULTANT_SHIFT_SHARE * float(np.ptp(plan @ shift)) / distance


def _position(framing: Framing, point: Floats) -> Position:
    """A point of the building as the position of a finding."""
    return (triple(framing.axes.to_world(point)),)
