"""Runs every family of checks, and makes sure that no member is passed over in silence."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from bimlateral.checks.added_loads.carried_loads import with_carried_loads
from bimlateral.checks.added_loads.footings_behind_walls import doubted_beside_footings
from bimlateral.checks.added_loads.heavy_rooms import doubted_under_heavy_rooms
from bimlateral.checks.analysis import Analysis, Checked
from bimlateral.checks.concrete import check_concrete
from bimlateral.checks.concrete.weak_places.columns import doubted_where_shortened
from bimlateral.checks.doubts import UNSOLVED, doubted, reconsidered
from bimlateral.checks.drift.limits import check_drift
from bimlateral.checks.drift.separation import check_separation
from bimlateral.checks.lateral_forces import LateralForces, lateral_forces
from bimlateral.checks.layers import lying_on_slabs
from bimlateral.checks.omissions.running import with_omissions
from bimlateral.checks.overturning import check_overturning
from bimlateral.checks.provisions import check_provisions
from bimlateral.checks.seismic_system import check_seismic_system
from bimlateral.checks.sloping_decks import doubted_at_sloping_decks
from bimlateral.checks.spans.under_walls import doubted_under_walls
from bimlateral.checks.status import Alternative
from bimlateral.checks.steel.checking import RatedSteel, check_steel
from bimlateral.checks.steel.decks import check_decks
from bimlateral.model.framing import Member
from bimlateral.records import Check
from bimlateral.response import Response


def run_checks(
    analysis: Analysis, neighbors: Sequence[Analysis] = (), kept: RatedSteel | None = None
) -> tuple[LateralForces | None, Checked]:
    """The forces in a building's lateral system, if it is solved, and all its checks.

    `neighbors` are the model's other buildings. The forces in the steel are left in `kept`, if that is given, and no
    section is then suggested.
    """
    parts = [check_provisions(analysis), check_overturning(analysis)]
    forces = None
    if response := analysis.response:
        forces = lateral_forces(analysis, response)
        members = _check_members(analysis, response, forces, kept)
        parts += [check_drift(analysis, response), check_separation(analysis, neighbors), forces, members]
        parts.append(check_seismic_system(analysis, response, members))
        checked = with_omissions(analysis, response, Checked.together(*parts))
    else:
        checked = Checked.together(*parts)
    return forces, replace(checked, checks=(*checked.checks, *_passed_over(analysis, checked)))


def _check_members(analysis: Analysis, response: Response, forces: LateralForces, kept: RatedSteel | None) -> Checked:
    """The checks of steel, decks and concrete, under the doubts that apply whatever the material."""
    members = Checked.together(
        check_steel(analysis, response, forces.at_joints, forces.collectors, kept),
        check_decks(analysis),
        check_concrete(analysis, response, forces.collectors),
    )
    members = with_carried_loads(analysis, members)
    members = doubted_under_heavy_rooms(analysis, members)
    members = doubted_beside_footings(analysis, members)
    members = doubted_where_shortened(analysis, members)
    members = doubted(members, forces.doubts)
    members = doubted_at_sloping_decks(analysis, response, members)
    members = doubted_under_walls(analysis, members)
    if not response.unstable:
        return members
    second_order = Alternative.could_fail(
        f"the structure buckles under {response.unstable}, so its forces are only first-order"
    )
    return replace(members, checks=tuple(reconsidered(check, second_order) for check in members.checks))


def _passed_over(analysis: Analysis, checked: Checked) -> Iterator[Check]:
    """A `not_checked` for each member that no family dealt with, apart from slabs on the ground or on others."""
    framing = analysis.framing
    done = {check.subject for check in checked.checks}
    done |= {required.subject for required in checked.requirements if required.kind == "deck_capacity"}
    done |= {framing.members[pier.member].id for pier in framing.piers if pier.id in done}
    suspended = {floor.member for floor in framing.floors}
    suspended -= lying_on_slabs(framing, {n for n in suspended if n >= 0 and framing.members[n].id not in done})
    for number, member in enumerate(framing.members):
        is_borne = member.role == "slab" and number not in suspended and member.analyzed and not member.doubt
        if member.id not in done and not is_borne:
            yield Check(
                member.id,
                "strength",
                "not_checked",
                level=framing.levels[member.level].id,
                reason=_why_passed_over(analysis, member),
            )


def _why_passed_over(analysis: Analysis, member: Member) -> str:
    """The reason that a member has no check."""
    if member.left_out:
        return f"it is left out of the analysis: it {member.left_out}"
    if analysis.response is None:
        return UNSOLVED
    if member.role == "slab" and member.doubt:
        return member.doubt.worded("see")
    if member.grade.kind not in ("steel", "concrete"):
        kind = "a light material" if member.grade.kind == "light" else member.grade.kind
        return f"the strength of {kind} is not covered; if it is something else, set members.material"
    return f"no check covers a {member.grade.kind} {member.role} like this one"
