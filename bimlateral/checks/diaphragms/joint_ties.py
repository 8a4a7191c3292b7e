"""The owner of the force that each column or brace puts on a diaphragm, where no long line of beams takes it.

A line of beams is checked for the forces along it, and hands their sum to the floor over its own length. What is left
at a joint goes straight into the floor: into a band of a concrete slab, or into the fastenings of a deck. Where the
floor cannot be shown to take it, the members at that joint are in doubt as well.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bimlateral.arrays import Bools, Floats, Ints, rows_by_group
from bimlateral.calculation import Calculation, Working
from bimlateral.checks.analysis import Analysis
from bimlateral.checks.diaphragms import tolerances as tol
from bimlateral.checks.diaphragms.joint_forces import JointForces
from bimlateral.checks.diaphragms.sheets import Sheet, Sheets, sheets_of
from bimlateral.checks.diaphragms.strength import DiaphragmPlace
from bimlateral.checks.grid_names import place_of
from bimlateral.checks.status import Alternative
from bimlateral.checks.steel.layout.joints import SegmentJoints
from bimlateral.geometry import dot, norm, unit
from bimlateral.precision import TINY
from bimlateral.records import Check
from bimlateral.response import Response
from bimlateral.response.combinations import has_lateral_load

_SOURCE = "The forces of the diaphragm's ties in the 3D model"
_NEEDS_TIE = Alternative.could_pass(
    "members push or pull on the floor there with more than it is shown to hold; add a beam along that force as a tie "
    "or, in a slab, set reinforcement.bottom_mat"
)
_UNOWNED = Alternative.could_fail(
    "the floor holds one of its joints in the analysis, and is not shown to be strong enough for that; "
    "add a beam along the force as a tie"
)


class JointTies(NamedTuple):
    """The checks of the floors at their joints, and the doubts on the members where those do not pass."""

    checks: tuple[Check, ...]
    doubts: dict[str, Alternative]
    """By the id of a member."""


@dataclass(frozen=True, eq=False, kw_only=True)
class _Pull:
    """A force on the floor, and the strength of the floor against it."""

    diaphragm: int
    sheet: Sheet
    joints: Ints
    point: Floats
    force: float
    combination: int
    width: float = 0.0
    steel: float = 0.0
    """Those of the band of slab that takes it in tension."""
    length: float = 0.0
    """That of the floor that takes it in shear."""

    @property
    def ratio(self) -> float:
        """The force over the strength."""
        band = self.width * self.sheet.concrete.tension_per_width(self.steel) if self.sheet.concrete else 0.0
        return self.force / max(band + self.length * self.sheet.strength.value, TINY)

    def capacity(self) -> Calculation:
        """The strength, with its working."""
        slab = self.sheet.concrete
        if slab and not self.length:
            return slab.band_strength(self.width, self.steel)
        work = Working()
        in_shear = work.include(self.sheet.strength) * work("l_v", self.length, "length", note="floor that takes it")
        if slab:
            band = work("φT_n", slab.band_strength(self.width, self.steel).value, "force", note="band of slab")
            work("φV_n", in_shear + band, "force", "{φv_n} × {l_v} + {φT_n}")
        else:
            work("φV_n", in_shear, "force", "{φv_n} × {l_v}")
        return work.result("Strength of the floor at a joint", self.sheet.strength.clause)


@dataclass(frozen=True, eq=False, kw_only=True)
class _LoadedJoints:
    """The joints at which members load the diaphragms. Arrays have a row for each."""

    joints: SegmentJoints
    tied: Bools
    number: Ints
    diaphragm: Ints
    point: Floats
    forces: Floats
    """(cases, joints, xy), on the diaphragm."""
    factors: Floats
    """(combinations, cases)."""
    is_lateral: Bools
    """For each combination."""


def check_joint_ties(analysis: Analysis, response: Response, at_joints: JointForces) -> JointTies:
    """For each slab or deck, the check of its worst joint and of every other that does not hold."""
    framing, mesh = analysis.framing, analysis.framing.mesh
    joints, chosen = at_joints.joints, at_joints.loading
    if not len(chosen):
        return JointTies((), {})
    in_diaphragm = np.flatnonzero(mesh.diaphragm >= 0)
    node_of = np.zeros(joints.count, dtype=np.int64)
    node_of[joints.of_node[in_diaphragm]] = in_diaphragm
    loaded = _LoadedJoints(
        joints=joints,
        tied=at_joints.tied,
        number=chosen,
        diaphragm=mesh.diaphragm[node_of[chosen]],
        point=mesh.points[node_of[chosen], :2],
        forces=at_joints.pulls(),
        factors=response.strength.factors,
        is_lateral=np.array([has_lateral_load(row) for row in response.strength.rows]),
    )
    sheets = sheets_of(analysis)
    worst: dict[str, _Pull] = {}
    unheld = []
    for pull in (*_pulls_without_beams(loaded, sheets), *_pulls_of_beam_lines(loaded, sheets)):
        if pull.ratio > 1:
            unheld.append(pull.joints)
        if pull.sheet.subject not in worst or pull.ratio > worst[pull.sheet.subject].ratio:
            worst[pull.sheet.subject] = pull
    checks = tuple(check for pull in worst.values() for check in _check(analysis, response, pull))
    at_unheld = np.isin(joints.of_end, np.concatenate([chosen[:0], *unheld]))
    members = np.unique(mesh.segments.member.repeat(2)[at_unheld])
    return JointTies(checks, {framing.members[member].id: _UNOWNED for member in members})


def _check(analysis: Analysis, response: Response, pull: _Pull) -> Iterator[Check]:
    """The check of the floor against one force."""
    location, combination = place_of(analysis.framing, pull.point), response.strength.names[pull.combination]
    work = Working()
    work("T_u", pull.force, "force", note="force on the floor that no beam carries away")
    working = (work.result("Force at a joint", _SOURCE), pull.capacity())
    place = DiaphragmPlace(analysis.framing, pull.diaphragm, pull.sheet, location, combination)
    return place.check("diaphragm_tie", working, [_NEEDS_TIE])


def _across_beams(loaded: _LoadedJoints) -> Floats:
    """(joints, xy, xy): the projection of a force on to the directions in which no beam leaves each joint."""
    joints = loaded.joints
    ends = np.flatnonzero(loaded.tied.repeat(2) & np.isin(joints.of_end, loaded.number))
    along = unit(joints.outward[ends, :2])
    held = np.zeros((len(loaded.number), 2, 2))
    np.add.at(held, np.searchsorted(loaded.number, joints.of_end[ends]), along[:, :, None] * along[:, None, :])
    resistance, directions = np.linalg.eigh(held)
    is_free = resistance <= tol.CROSSING_BEAMS * resistance[:, 1:]
    return np.asarray(np.where(is_free[:, None, :], directions, 0.0) @ directions.mT)


def _pulls_without_beams(loaded: _LoadedJoints, all_sheets: Sequence[Sheets]) -> Iterator[_Pull]:
    """The forces that go straight into the floor at a joint, since no beam runs along them."""
    left = np.einsum("jik,cjk->cji", _across_beams(loaded), loaded.forces)
    at_most = abs(loaded.factors).max(axis=0) @ norm(left)
    counted = np.where(at_most > tol.LEAST_JOINT_FORCE, loaded.diaphragm, -1)
    for diaphragm, rows in rows_by_group(counted).items():
        if diaphragm < 0:
            continue
        sheets, points = all_sheets[diaphragm], loaded.point[rows]
        forces = np.tensordot(loaded.factors, left[:, rows], 1)
        for axis in (0, 1):
            tension = _tension_in_bands(forces[..., axis], points, axis, np.reshape(sheets.outline.bounds, (2, 2)))
            sheet_of, widths = _bands_round(sheets, points, np.tile(np.eye(2)[axis], (len(rows), 1)))
            for n, row in enumerate(rows):
                sheet = sheets.each[sheet_of[n]]
                for demands, steel in _demands(loaded, sheet, abs(forces[:, n, axis]), tension[:, n]):
                    if demands.max() > tol.LEAST_JOINT_FORCE:
                        yield _Pull(
                            diaphragm=diaphragm,
                            sheet=sheet,
                            joints=loaded.number[row : row + 1],
                            point=points[n],
                            force=float(demands.max()),
                            combination=int(demands.round().argmax()),
                            width=float(widths[n]),
                            steel=steel,
                            length=0.0 if sheet.concrete else tol.DECK_ROUND_A_JOINT,
                        )


def _demands(loaded: _LoadedJoints, sheet: Sheet, force: Floats, tension: Floats) -> Iterator[tuple[Floats, float]]:
    """The forces at one joint in each combination, with the ratio of steel that may be counted on against them.

    A slab holds gravity with the bars that it has. For wind and earthquake, bars can be added as for any collector.
    """
    yield force, tol.ORDINARY_BAND_STEEL
    if sheet.concrete:
        yield np.where(loaded.is_lateral, 0.0, tension), sheet.concrete.through_steel


def _bands_round(sheets: Sheets, points: Floats, along: Floats) -> tuple[Ints, Floats]:
    """The sheet at each of some joints, and the widest band of it just before or just beyond, along a direction."""
    across = along[:, ::-1] * [-1, 1]
    step = tol.CLEAR_OF_JOINT * along
    (sheet, width), (next_sheet, next_width) = (sheets.bands(at, across) for at in (points - step, points + step))
    return np.where(next_width > width, next_sheet, sheet), np.maximum(width, next_width)


def _tension_in_bands(forces: Floats, points: Floats, axis: int, bounds: Floats) -> Floats:
    """The part of each of some (combinations, joints) forces along an axis that stretches the slab.

    Each row of joints is one band, from edge to edge of the floor, whose net force the floor takes evenly along it.
    """
    low, high = bounds[:, axis]
    tension = np.zeros_like(forces)
    remaining = np.argsort(points[:, 1 - axis])
    while len(remaining):
        in_row = points[remaining, 1 - axis] <= points[remaining[0], 1 - axis] + tol.JOINTS_IN_A_ROW
        row, remaining = remaining[in_row], remaining[~in_row]
        row = row[np.argsort(points[row, axis])]
        own = forces[:, row]
        taken = own.sum(axis=1, keepdims=True) * ((points[row, axis] - low) / (high - low)).clip(0, 1)
        beyond = taken - own.cumsum(axis=1)
        tension[:, row] = np.maximum(beyond, beyond + own).clip(0, abs(own))
    return tension


def _pulls_of_beam_lines(loaded: _LoadedJoints, all_sheets: Sequence[Sheets]) -> Iterator[_Pull]:
    """The net force along each straight line of beams that does not lead to a wall."""
    joints, tied = loaded.joints, loaded.tied
    mesh = joints.framing.mesh
    outward = unit(joints.outward[:, :2])
    pairs = np.concatenate([joints.meeting, joints.continuing])
    lines = joints.runs(~tied.repeat(2), pairs[dot(outward[pairs[:, 0]], outward[pairs[:, 1]]) < -tol.ALONG_LINE])
    line_of_end = lines.number.repeat(2)
    to_wall = np.isin(line_of_end, line_of_end[joints.on_wall[joints.of_end]])
    ends = np.flatnonzero(tied.repeat(2) & ~to_wall & np.isin(joints.of_end, loaded.number))
    largest_factors = abs(loaded.factors).max(axis=0)
    for own in rows_by_group(line_of_end[ends]).values():
        rows = np.unique(np.searchsorted(loaded.number, joints.of_end[ends[own]]))
        along, length = outward[ends[own[0]]], float(lines.length[ends[own[0]] // 2])
        diaphragm = int(mesh.diaphragm[mesh.segments.nodes.ravel()[ends[own[0]]]])
        sheets, net = all_sheets[diaphragm], loaded.forces[:, rows].sum(axis=1) @ along
        # A deck that passes no shear leaves each line to stand by itself, and only hands it the load upon it.
        weakest = sheets.each[-1].strength.value
        if not sheets.each[0].strength.value or largest_factors @ abs(net) <= length * weakest:
            continue
        forces = abs(loaded.factors @ net)
        sheet_of, widths = _bands_round(sheets, loaded.point[rows[:1]], along[None])
        yield _Pull(
            diaphragm=diaphragm,
            sheet=sheets.each[sheet_of[0]],
            joints=loaded.number[rows],
            point=loaded.point[rows].mean(axis=0),
            force=float(forces.max()),
            combination=int(forces.round().argmax()),
            width=float(widths[0]),
            steel=tol.ORDINARY_BAND_STEEL,
            length=2 * length,
        )
