"""The members that have the same design and the same forces, so that one can be checked for all.

A tower repeats most of its members many times. They then share their working too, which keeps the results small.
Many more differ only in axial force, as the beams of like floors do, and share their checks of bending.
"""

import hashlib
from collections.abc import Hashable, Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from bimlateral.arrays import Bools, Floats, Ints, take
from bimlateral.checks.spans.sags import sags_of
from bimlateral.checks.steel.demand.forces import SegmentForces, SolvedSteel
from bimlateral.checks.steel.demand.service import SERVICE_LOADS
from bimlateral.checks.steel.layout.designs import SegmentDesigns
from bimlateral.geometry import components
from bimlateral.model.framing import Member
from bimlateral.solver.components import UZ, N, T

_PORTION_ROWS = 1600
"""About the most segments whose forces are found together. Those of a whole tower would take much memory."""
_SCALE_DECIMALS = 5
"""Live-load reductions and overstrengths must agree to this many decimals."""
_SAG_PLACES = np.array([0.5])
"""Sags are compared at the middle of each segment."""
_SAG_DECIMALS = 5
"""They must agree to this many decimals of a metre."""
_SIZE_DECIMALS = 3
"""Lengths and tributary areas must agree to this many decimals, in SI."""


class IdenticalMembers:
    """Sorts the steel members of a building into identical ones, as their forces are found."""

    def __init__(self, steel: SolvedSteel, designs: SegmentDesigns) -> None:
        self._steel = steel
        self._segments = designs.segments
        self._is_unique, linked_members = _dependencies(steel)
        framing = steel.analysis.framing
        owners = framing.mesh.segments.member[designs.segments]
        self._group = components(len(framing.members), linked_members)[owners]
        """For each segment, a number that it shares with all whose forces its checks need."""
        self._first_to_bend_so: dict[Hashable, int] = {}
        self._first_with_forces: dict[tuple[int, bytes], int] = {}
        self.representative: dict[int, int] = {}
        """For each member met so far, the first that is identical to it, which may be itself."""

    def portions(self) -> Iterator[Ints]:
        """The rows of the segments, a few at a time. Members whose checks need each other's forces are never parted."""
        _, first_row, group = np.unique(self._group, return_index=True, return_inverse=True)
        _, role = np.unique(self._steel.joints.role[self._segments[first_row]], return_inverse=True)
        # Groups are ordered by role and then by their first row, since those of one role are checked together.
        rank = (role * len(group) + first_row)[group]
        order = np.argsort(rank, kind="stable")
        portion_starts = np.unique(np.searchsorted(rank[order], rank[order[::_PORTION_ROWS]]))
        for rows in np.split(order, portion_starts[1:]):
            yield np.sort(rows)

    def without_repeats(self, forces: SegmentForces) -> SegmentForces:
        """The forces in only those members that are identical to none before them. The others are noted."""
        members = self._steel.analysis.framing.members
        numbers, starts, counts = np.unique(forces.member, return_index=True, return_counts=True)
        is_unique = np.logical_or.reduceat(self._is_unique[forces.segment] | forces.twisted, starts)
        if is_unique.all():
            self.representative.update((number, number) for number in numbers.tolist())
            return forces

        bending, axial = _rounded_forces(forces)
        table = self._rounded_table(forces)
        bends_like = []
        for number, start, count, unique in zip(numbers.tolist(), starts, counts, is_unique, strict=True):
            first = like = number
            if not unique:
                rows = slice(start, start + count)
                key = _fingerprint(bending[rows]), table[rows].tobytes(), _doubts_and_grade(members[number])
                like = self._first_to_bend_so.setdefault(key, number)
                first = self._first_with_forces.setdefault((like, _fingerprint(axial[rows])), number)
            self.representative[number] = first
            bends_like.append(like)
        forces = replace(forces, bends_like=np.repeat(bends_like, counts))
        is_new = [self.representative[number] == number for number in numbers.tolist()]
        return forces if all(is_new) else take(forces, np.repeat(is_new, counts))

    def _rounded_table(self, forces: SegmentForces) -> Ints:
        """A row of whole numbers for each segment, with all that its checks depend on besides its forces."""
        analysis, joints, segments = self._steel.analysis, self._steel.joints, forces.segment
        influence = analysis.gravity.live_reduction.segments
        sizes = np.column_stack(
            [influence.floor_area[segments], influence.roof_area[segments], joints.length[segments]]
        )
        columns = [
            self._service_sags(segments) * 10**_SAG_DECIMALS,
            forces.scales * 10**_SCALE_DECIMALS,
            sizes * 10**_SIZE_DECIMALS,
            forces.design,
            forces.axial_by_statics,
            forces.raised,
            forces.slab_could_collect,
            forces.connected,
            analysis.framing.mesh.segments.end_stiffness[segments] > 0,
            joints.upside_down(segments),
        ]
        return np.rint(np.column_stack(columns)).astype(np.int64, order="C")

    def _service_sags(self, segments: Ints) -> Floats:
        """(segments, cases): the sags of beams in service, which the forces for strength do not always settle."""
        steel = self._steel
        cases = [n for n, case in enumerate(steel.response.nominal.cases) if case.symbol in SERVICE_LOADS]
        is_beam = np.isin(steel.joints.role[segments], ("beam", "joist"))
        sags = np.zeros((len(segments), len(cases)))
        if is_beam.any():
            spans = steel.restraints.spans.own
            sags[is_beam] = sags_of(steel.analysis, spans, segments[is_beam], _SAG_PLACES, cases)[..., 0].T
        return sags


def _doubts_and_grade(member: Member) -> Hashable:
    """What a member's checks depend on that is in neither its design nor its forces."""
    grade = member.grade
    return member.doubt, member.element.material.other_metal, grade.kind_assumed, grade.tensile_strength


def _rounded_forces(forces: SegmentForces) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
    """The shears and moments, and the axial forces, to a newton or a newton-metre and to no more than seven figures.

    A member whose torque counts is identical to no other, so torques are left out.
    """
    rounded = np.rint(forces.values, dtype=np.float32, order="C")
    rounded += 0.0  # This turns −0 into 0, whose bytes differ.
    axial = rounded[..., N].copy()
    rounded[..., N] = rounded[..., T] = 0.0
    return rounded, axial


def _fingerprint(rows: NDArray[np.float32]) -> bytes:
    """A hash of a member's forces, which is kept in place of them because they run to thousands of numbers."""
    return hashlib.sha256(rows.data).digest()


def _dependencies(steel: SolvedSteel) -> tuple[Bools, Ints]:
    """The segments whose checks depend on more than their own forces, and the pairs of members that need each other's.

    Such a segment is a cantilever, stands on a support, is tension-only, has a span or an
    unbraced length that runs on into another member, or is in a member with a cut. Its member is never taken as
    identical to another.
    """
    mesh, restraints = steel.analysis.framing.mesh, steel.restraints
    owner = mesh.segments.member
    is_unique = restraints.cantilever | mesh.restrained[mesh.segments.nodes, UZ].any(axis=1)
    is_unique |= np.array([bool(member.cuts) for member in steel.analysis.framing.members])[owner]

    is_unique[steel.analysis.system.tension_only.segments] = True

    pairs = []
    for runs in (restraints.span, restraints.major, restraints.minor, restraints.bottom_flange):
        owner_at_ends = owner[runs.ends // 2]
        segments, ends = np.nonzero(owner_at_ends != owner[:, None])
        is_unique[segments] = True
        pairs.append(np.column_stack([owner[segments], owner_at_ends[segments, ends]]))
    return is_unique, np.concatenate(pairs)
