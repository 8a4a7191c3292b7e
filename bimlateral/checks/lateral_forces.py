"""The forces in the lateral system: each frame's shear by the hand method, hold-downs, and diaphragm forces."""

from collections.abc import Mapping
from dataclasses import dataclass

from bimlateral.checks.analysis import Analysis, Checked
from bimlateral.checks.diaphragms.collectors import Collector
from bimlateral.checks.diaphragms.forces import diaphragm_forces
from bimlateral.checks.diaphragms.joint_forces import JointForces
from bimlateral.checks.diaphragms.joint_ties import check_joint_ties
from bimlateral.checks.hand_method.frames import frames_by_hand
from bimlateral.checks.hand_method.idealizations import idealizations_of
from bimlateral.checks.status import Alternative
from bimlateral.checks.steel.layout.joints import joints_of
from bimlateral.checks.uplift import hold_down_forces
from bimlateral.notes import Notes
from bimlateral.records import Frame
from bimlateral.response import Response


@dataclass(frozen=True, eq=False, kw_only=True)
class LateralForces(Checked):
    """The frames' records and the collectors' forces, with the diaphragms' checks and requirements."""

    frames: tuple[Frame, ...]
    collectors: tuple[Collector, ...]
    at_joints: JointForces
    doubts: Mapping[str, Alternative]
    """By id, on the members at a joint whose force the floor is not shown to hold."""


def lateral_forces(analysis: Analysis, response: Response) -> LateralForces:
    """The forces in the lateral system. The frames' records take the uncertain diaphragms as rigid."""
    idealizations = idealizations_of(analysis, response)
    by_hand = frames_by_hand(analysis, idealizations[0])
    hold_downs = hold_down_forces(analysis, response, by_hand.frames)
    at_joints = JointForces(joints_of(analysis.framing), response.reduced)
    diaphragms = diaphragm_forces(analysis, response, at_joints, idealizations, by_hand.frames)
    ties = check_joint_ties(analysis, response, at_joints)
    notes = Notes.of(by_hand, hold_downs, diaphragms)
    return LateralForces(
        frames=by_hand.frames,
        collectors=diaphragms.collectors,
        at_joints=at_joints,
        doubts=ties.doubts,
        checks=(*diaphragms.checks, *ties.checks),
        requirements=(*hold_downs.requirements, *diaphragms.requirements),
        findings=notes.findings,
        assumptions=notes.assumptions,
    )
