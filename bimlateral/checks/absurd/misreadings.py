"""The signs that an absurd ratio comes from the model and not from the building, the surest first."""

import numpy as np
import shapely

from bimlateral.arrays import Floats, Ints
from bimlateral.checks.absurd import tolerances as tol
from bimlateral.checks.absurd.suspects import Cause, Suspect
from bimlateral.checks.doubts import nearly_a_mechanism
from bimlateral.framing.reporting.remedies import rule_for
from bimlateral.geometry import norm, opened, polygons
from bimlateral.model.cases import DEAD
from bimlateral.solver.components import UZ
from bimlateral.units import show_both

_JOIN_IT = "Draw it up to its support, or add the file that holds that support."
_OF_A_SPAN = ("deflection", "flexure", "shear", "interaction")
_ERRORS_OF_SUPPORT = ("column_stops_short", "held_by_torsion", "unsupported_slab")
"""The findings that say why a member has no proper support."""


def misreading_of(suspect: Suspect) -> Cause | None:
    """The first sign of a misreading that a suspect shows; None if it shows none."""
    if suspect.diaphragm:
        signs = [_assumed_deck, _neck]
    elif suspect.member and suspect.member.role == "footing":
        signs = [_flexible_mat, _piece_of_foundation]
    else:
        of_supports = [_ledger, _corbel, _free_end, _sinking_joint, _unused_support]
        signs = [_sliver, *of_supports, _no_floor_beam, _stub, _guessed_material]
    return next(filter(None, (sign(suspect) for sign in (*signs, _known_error))), None)


def _sliver(suspect: Suspect) -> Cause | None:
    """A section or a plate that is thinner than anything is made."""
    member = suspect.member
    if member is None or member.grade.kind not in ("steel", "concrete", "masonry"):
        return None
    thickness = member.section.web_thickness if member.section else member.thickness
    if not thickness or thickness >= (tol.THINNEST_STEEL if member.grade.kind == "steel" else tol.THINNEST_SOLID):
        return None
    text = (
        f"it is read as {member.grade.kind} only {show_both(thickness, 'dimension')} thick, so other elements were "
        "probably cut out of it, or it is a finish"
    )
    return Cause("sliver", text, "State its section, thickness or material in a [[members]] rule, or ignore it.")


def _ends_of(suspect: Suspect) -> Ints:
    """The nodes at the two ends of a beam; none for anything else."""
    if not len(suspect.segments) or suspect.member is None or suspect.member.role not in ("beam", "joist"):
        return np.zeros(0, dtype=np.int64)
    nodes = suspect.framing.mesh.segments.nodes[suspect.segments]
    return np.array([nodes[0, 0], nodes[-1, 1]])


def _ledger(suspect: Suspect) -> Cause | None:
    """A slender beam that lies along the face of a wall which is taken to carry nothing."""
    member = suspect.member
    if member is None or member.section is None or member.role != "beam" or (found := _long_span(suspect)) is None:
        return None
    plan, (low, high) = found
    for weight in suspect.framing.nonstructural_weights:
        if weight.wall is None or weight.element.role_given or not weight.bottom < low - tol.UNDER_MEMBER:
            continue
        reach = (weight.wall.thickness + member.section.width) / 2
        beside = plan.intersection(shapely.LineString([weight.start, weight.end]).buffer(reach))
        if weight.top > high + member.section.depth and beside.length > plan.length / 2:
            text = f"it is probably fixed along {weight.element.name!r}, which is taken to carry nothing"
            return Cause("ledger", text, rule_for([weight.element], 'role = "wall"', "If that bears:"))
    return None


def _corbel(suspect: Suspect) -> Cause | None:
    """A twisted beam that lies along the face of a bearing wall, which would keep it from twisting."""
    member = suspect.member
    if suspect.check.kind != "torsion" or member is None or member.section is None or member.axis is None:
        return None
    plan = shapely.LineString(member.axis[:, :2])
    for wall in (each for each in suspect.framing.members if each.role == "wall" and each.outline):
        is_beside = wall.extent[0] < member.extent[0] and wall.extent[1] > member.extent[1]
        if is_beside and plan.intersection(shapely.buffer(wall.outline, member.section.width)).length > plan.length / 2:
            text = f"it is a corbel along {wall.element.name!r}, and is analysed as a beam that twists by itself"
            return Cause("corbel", text, rule_for([member], "ignore = true", "Check it as a corbel separately:"))
    return None


def _free_end(suspect: Suspect) -> Cause | None:
    """A beam that was made a cantilever because one end meets nothing, and is far too long to be one."""
    member, mesh = suspect.member, suspect.framing.mesh
    if member is None or member.section is None or member.ends_given:
        return None
    for node in _ends_of(suspect).tolist():
        if suspect.lookup.meets_nothing[node] and suspect.length > tol.SLENDEREST_CANTILEVER * member.section.depth:
            text = f"its end {suspect.place(mesh.points[node])} meets nothing, so it is analysed as a cantilever"
            return Cause("free end", text, _JOIN_IT, point=mesh.points[node])
    return None


def _sinking_joint(suspect: Suspect) -> Cause | None:
    """A beam's end that sinks far under dead load, where it meets only its own continuation or a far lighter bar."""
    return _sinking_among(suspect, _ends_of(suspect))


def _sinking_among(suspect: Suspect, ends: Ints) -> Cause | None:
    """That one of some ends of a beam which sinks the most, if it sinks far and has no support."""
    response, framing, member = suspect.analysis.response, suspect.framing, suspect.member
    segments = framing.mesh.segments
    if response is None or member is None or member.section is None or not len(ends):
        return None
    effects = response.nominal
    sinking = effects.of(lambda solution: -solution.displacements_at(ends, UZ))[effects.index[DEAD]]
    node = int(ends[sinking.argmax()])
    if sinking.max() < tol.SINKING_JOINT or (framing.mesh.links.node == node).any():
        return None
    # A member that runs on through the joint has two segments there, and is a girder unless it is feeble.
    others, counts = np.unique(segments.member[(segments.nodes == node).any(axis=1)], return_counts=True)
    for other in (framing.members[n] for n in others[counts > 1]):
        if other.section and other.section.ix > tol.FEEBLE_SUPPORT * member.section.ix:
            return None
    point = framing.mesh.points[node]
    text = (
        f"its end {suspect.place(point)} meets no column, wall or girder, and sinks "
        f"{show_both(float(sinking.max()), 'length')} under dead load alone"
    )
    remedy = rule_for([member], 'ends = "fixed"', "Draw its support or, if that joint is a rigid splice:")
    return Cause("sinking joint", text, remedy, point=point)


def loose_splice(suspect: Suspect) -> Cause | None:
    """A beam that sinks far where it is pinned to its own continuation, and meets nothing else."""
    ends = _ends_of(suspect)
    return _sinking_among(suspect, ends[suspect.lookup.is_pinned_splice[ends]])


def _long_span(suspect: Suspect) -> tuple[shapely.Geometry, Floats] | None:
    """The plan of what a beam or slab spans too far, and the lowest and highest elevation of its underside."""
    member = suspect.member
    if member and member.role == "slab":
        return shapely.union_all(suspect.overlong_patches.polygon), np.full(2, member.extent[0])
    if member is None or member.section is None or member.axis is None or member.role not in ("beam", "joist"):
        return None
    if suspect.length < tol.LONG_BEAM * member.section.depth:
        return None
    return shapely.LineString(member.axis[:, :2]), np.array(member.extent) - member.section.depth / 2


def _unused_support(suspect: Suspect) -> Cause | None:
    """A wall or column that is drawn under too long a span of a beam or slab, and is taken to carry nothing."""
    if suspect.check.kind not in _OF_A_SPAN or (found := _long_span(suspect)) is None:
        return None
    plan, (low, high) = found
    for weight in suspect.framing.nonstructural_weights:
        reaches = weight.bottom < low - tol.UNDER_MEMBER < weight.top < high + tol.UNDER_MEMBER
        line = shapely.LineString([weight.start, weight.end])
        if reaches and not weight.element.role_given and plan.dwithin(line, tol.BESIDE_MEMBER):
            point = np.append(line.centroid.coords[0] if line.length else weight.start, weight.top)
            text = f"{weight.element.name!r} stands under it {suspect.place(point)}, and is taken to carry nothing"
            remedy = rule_for([weight.element], 'role = "wall"', "If that bears:") if weight.wall else _JOIN_IT
            return Cause("unused support", text, remedy, point=point)
    return None


def _no_floor_beam(suspect: Suspect) -> Cause | None:
    """A light steel bar that is analysed as a beam, though no floor could be meant to rest on it."""
    member = suspect.member
    if member is None or member.section is None or member.role != "beam" or member.grade.kind != "steel":
        return None
    length = suspect.length
    is_light = member.section.shape in ("angle", "rectangle", "circle", "other")
    if not is_light or member.element.role_given or length < tol.SLENDEREST_BEAM * member.section.depth:
        return None
    text = (
        f"it is {length / member.section.depth:.0f} times as long as it is deep, so it is a tie, a trim or part of a "
        "truss, or has supports that are not drawn"
    )
    return Cause("no floor beam", text, rule_for([member], 'role = "brace"', "Draw its supports or, if it is a tie:"))


def _stub(suspect: Suspect) -> Cause | None:
    """A bar or a pier so short that it is part of a joint."""
    member, pier = suspect.member, suspect.pier
    if pier:
        length, size = float(norm(np.subtract(pier.end, pier.start))), pier.thickness
    elif member and member.section and len(suspect.segments):
        length, size = suspect.length, member.section.depth
    else:
        return None
    if length > tol.STUB_LENGTH * size:
        return None
    text = f"it is only {show_both(length, 'length')} long, so it is a piece of a joint, and takes that joint's forces"
    return Cause("stub", text, "Draw it as part of the member that it continues.")


def _guessed_material(suspect: Suspect) -> Cause | None:
    """A member whose material is only a guess."""
    member = suspect.member
    if member is None or not member.grade.kind_assumed or suspect.check.status == "fail":
        return None
    text = f"nothing names its material, and it is probably not the {member.grade.kind} that is assumed"
    return Cause("material", text, "State its material in a [[members]] rule.")


def _flexible_mat(suspect: Suspect) -> Cause | None:
    """A footing that is checked as one rigid mat, and is far too long and thin to act as one."""
    member = suspect.member
    if member is None or not member.thickness or "as a mat" not in (suspect.check.location or ""):
        return None
    slenderness = 2 * shapely.minimum_bounding_radius(member.outline) / member.thickness
    if slenderness < tol.SLENDEREST_SPAN:
        return None
    text = f"it is checked as one rigid mat, though it is {slenderness:.0f} times as long as it is thick"
    return Cause("flexible mat", text, "Draw each straight strip as an element, or check it separately on springs.")


def _piece_of_foundation(suspect: Suspect) -> Cause | None:
    """A footing that is checked alone, though it touches another or the floor on the ground."""
    member = suspect.member
    assert member
    bottom, top = member.extent
    for other in suspect.framing.members:
        is_in_ground = other.role == "footing" or (other.role == "slab" and other.level == 0)
        in_height = other.extent[0] < top + tol.BESIDE_MEMBER and other.extent[1] > bottom - tol.BESIDE_MEMBER
        # A slab that only lies over a pad does not spread its load.
        lies_over = other.role == "slab" and other.extent[0] > (bottom + top) / 2
        if other is member or not is_in_ground or not in_height or lies_over:
            continue
        if shapely.dwithin(other.outline, member.outline, tol.BESIDE_MEMBER):
            text = f"it is checked as a footing by itself, though it is joined to {other.element.name!r}"
            return Cause("foundation", text, "Draw the foundation as one element, or check it as a whole separately.")
    return None


def _assumed_deck(suspect: Suspect) -> Cause | None:
    """A diaphragm that is not drawn at all."""
    if not (suspect.diaphragm and suspect.diaphragm.assumed):
        return None
    text = "no slab is drawn there, so its outline and its strength are guesses"
    return Cause("assumed deck", text, "Add the file that holds the floors.")


def _neck(suspect: Suspect) -> Cause | None:
    """A diaphragm that is several floors which barely touch."""
    assert suspect.diaphragm
    parts = polygons(opened(suspect.diaphragm.outline, tol.NECK), tol.PART_OF_FLOOR)
    if len(parts) < 2 or suspect.failure:
        return None
    text = f"it is {len(parts)} floors that only walls or narrow necks join, which are made to move as one"
    return Cause("neck", text, 'Draw a joint between them, or state diaphragm = "flexible" in an [[areas]] rule.')


def _known_error(suspect: Suspect) -> Cause | None:
    """An error that an earlier stage found in the subject's supports, or in the whole structure's."""
    analysis = suspect.analysis
    if nearly_a_mechanism(suspect.framing):
        text = "the structure is nearly a mechanism, because the model lacks part of it"
        return Cause("near mechanism", text, "See the finding near_mechanism.")
    subject = suspect.member.id if suspect.member else suspect.check.subject
    for finding in (*analysis.framing.findings, *analysis.gravity.findings):
        if finding.kind in _ERRORS_OF_SUPPORT and finding.severity == "error" and subject in finding.subjects:
            text = f"it lacks a support, as the finding {finding.kind} says"
            return Cause(finding.kind, text, finding.remedy)
    return None
