"""The findings and assumptions from making a structure stand, which are recorded on the framing."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from bimlateral import solver
from bimlateral.framing.reporting.remedies import ADD_A_LATERAL_SYSTEM, rule_for
from bimlateral.model.framing import Framing
from bimlateral.notes import Assumption, Finding
from bimlateral.stability.motions import describe_sway, tilting_members
from bimlateral.stiffness.system import System


@dataclass(frozen=True, kw_only=True)
class Fixity:
    """The words for one kind of moment connection that a repair assumes."""

    kind: str
    """That of its finding."""
    key: str
    """The key of `[[members]]` that states it."""
    noun: str
    cause: str


CONTINUITY = Fixity(
    kind="continuity_assumed",
    key="ends",
    noun="member",
    cause="cannot stand with simple connections: they are cantilevers, their back spans, or spliced between supports. "
    "Their ends are assumed to carry moment.",
)
FIXED_FEET = Fixity(
    kind="fixed_feet_assumed",
    key="base",
    noun="column",
    cause="cannot stand on pinned feet, because no floor or brace holds them. Their feet are assumed to be fixed, so "
    "their base plates and footings must carry moment.",
)


def with_no_structure_noted(framing: Framing) -> Framing:
    """The framing with the error that no diaphragm is held by anything."""
    if not framing.diaphragms:
        message = "The model has no suspended floor or roof, so there is no structure to analyse."
    else:
        message = (
            "No columns or bearing walls carry the floors to the ground, so there is no structure to analyse. "
            "Areas, weights, and wind and seismic forces are given; periods, drifts and member checks are not."
        )
    remedy = 'Add the structural model as a further file, or give bearing walls role = "wall" in a [[members]] rule.'
    return _with_first(framing, Finding("no_structure", "error", message, remedy=remedy))


def with_mechanism_noted(system: System, motions: Sequence[solver.Motion]) -> Framing:
    """The system's framing with the error that nothing resists some motions."""
    members = tilting_members(system.framing, motions)
    message = (
        f"The structure is a mechanism: nothing resists movement {describe_sway(system, motions)}, where "
        f"{len(members)} member(s) tilt freely. No periods, displacements or member forces can be given."
    )
    return _with_first(system.framing, Finding("mechanism", "error", message, members, ADD_A_LATERAL_SYSTEM))


def with_near_mechanism_noted(system: System, motions: Sequence[solver.Motion]) -> Framing:
    """The system's framing with the error that almost nothing resists some motions."""
    members = tilting_members(system.framing, motions)
    message = (
        f"The structure is nearly a mechanism: almost nothing resists movement {describe_sway(system, motions)}. "
        "Its period is far beyond that of any building of its height, so part of its lateral system must be missing."
    )
    return _with_first(system.framing, Finding("near_mechanism", "error", message, members, ADD_A_LATERAL_SYSTEM))


def with_fixity_noted(framing: Framing, fixity: Fixity, fixed: Collection[int]) -> Framing:
    """The framing with a warning and an assumption for the members that were given a fixity and not then left out."""
    members = [framing.members[n] for n in sorted(fixed) if framing.members[n].analyzed]
    if not members:
        return framing
    ids = tuple(member.id for member in members)
    counted = f"{len(ids)} {fixity.noun}(s)"
    remedy = rule_for(members, f'{fixity.key} = "fixed"')
    finding = Finding(fixity.kind, "warning", f"{counted} {fixity.cause}", ids, remedy)
    assumption = Assumption(
        f"members.{fixity.key}", f"fixed for {counted}", "They cannot stand otherwise.", doubtful=True, subjects=ids
    )
    return replace(framing, findings=(*framing.findings, finding), assumptions=(*framing.assumptions, assumption))


def _with_first(framing: Framing, finding: Finding) -> Framing:
    """The framing with a finding ahead of all its others."""
    return replace(framing, findings=(finding, *framing.findings))
