"""Batches of members that the same kinds of load reach, so that a beam under gravity is not tried under every wind."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from bimlateral.arrays import Bools, Floats, Ints, rows_by_group, take
from bimlateral.checks.steel import tolerances as tol
from bimlateral.checks.steel.demand.forces import END, START, SegmentForces, SolvedSteel
from bimlateral.checks.steel.demand.run_moments import RunMoments, run_moments
from bimlateral.checks.steel.layout.designs import SteelDesign
from bimlateral.model.cases import DEAD, WIND_ON_ROOFS, CaseId
from bimlateral.response import Combinations, LoadCase
from bimlateral.solver.components import M_MAJOR, V_MAJOR, V_MINOR, T

_BATCH_ROWS = 800
"""About the most rows in a batch. The arrays of many more would outgrow the processor's cache."""


@dataclass(frozen=True, eq=False, kw_only=True)
class MemberBatch:
    """Whole members, with a row for each segment, under only the cases that load some of them."""

    forces: SegmentForces
    cases: tuple[LoadCase, ...]
    combinations: Combinations
    designs: Sequence[SteelDesign]
    """For each row."""
    length: Floats
    """That of each row's segment."""
    is_beam: bool
    """The members are beams or joists, and not columns or braces."""
    has_lateral_load: bool
    has_span_load: bool
    """They have loads between their joints."""
    run_moments: RunMoments
    top_takes_cb: Bools
    """For each row: the moment gradient counts for its top flange."""
    bottom_takes_cb: Bools
    """The same for its bottom flange."""

    @cached_property
    def starts(self) -> Ints:
        """The first row of each member."""
        return first_rows(self.forces.member)

    @cached_property
    def place(self) -> Ints:
        """For each row, the place of its member in the batch."""
        return _places(self.forces.member)

    @cached_property
    def like_row(self) -> Ints:
        """For each row, the same row of the first member in the batch that differs from its own only in axial force."""
        _, first_row, like = np.unique(self.forces.bends_like, return_index=True, return_inverse=True)
        return first_row[like] + np.arange(len(like)) - self.starts[self.place]

    @cached_property
    def bends_first(self) -> Bools:
        """For each row, whether it is its own `like_row`."""
        return np.asarray(self.like_row == np.arange(len(self.place)))

    @cached_property
    def dead_case(self) -> int:
        """The place of the dead load among `cases`."""
        return [case.id for case in self.cases].index(DEAD)


class _MemberTraits(NamedTuple):
    """For each row, what sets the batch of its member."""

    is_beam: Bools
    has_span_load: Bools
    has_lateral_load: Bools
    bends_under_lateral_load: Bools
    """Most beams that have such a load only drag it along, and their moments need far fewer combinations."""
    has_floor_live_load: Bools
    has_other_load: Bools
    """Any other but the dead load: on the roof, or from earth."""

    def groups(self) -> Ints:
        """For each row, a number that it shares with all that have the same traits. Each trait is a binary digit."""
        return np.asarray(np.column_stack(self) @ 2 ** np.arange(len(self)))


def first_rows(member: Ints) -> Ints:
    """The rows at which a new member starts, given the member of each row."""
    return np.flatnonzero(np.diff(member, prepend=-1))


def _places(member: Ints) -> Ints:
    """For each row, the count of members that come before its own."""
    return np.cumsum(np.diff(member, prepend=member[0]) != 0)


def batches_of(steel: SolvedSteel, forces: SegmentForces, designs: Sequence[SteelDesign]) -> Iterator[MemberBatch]:
    """The members of `forces`, in batches. `designs` are the distinct ones of the building."""
    response, restraints = steel.response, steel.restraints
    cases = response.reduced.cases
    combinations = response.strength if steel.analysis.criteria.analysis.method == "LRFD" else response.allowable
    loaded = _loaded_by(forces)
    traits = _traits_of(forces, designs, cases, loaded)
    moments = run_moments(steel.joints, restraints, forces)
    for rows in _batch_rows(traits.groups(), forces.member):
        active = np.asarray(loaded[rows].any(axis=0))
        active[response.reduced.index[DEAD]] = True
        own_forces = take(forces, rows)
        own_designs = [designs[number] for number in own_forces.design.tolist()]
        own_moments = moments.only(rows, active)

        # The moments are known between the bottom flange's braces, so C_b holds only for that very length.
        segments = own_forces.segment
        between_braces = restraints.bottom_flange.length[segments]
        takes_cb = ~restraints.cantilever[segments] & own_moments.between_braces.any(axis=(1, 2))
        lb_top = np.array([design.lb_top for design in own_designs])
        lb_bottom = np.array([design.lb_bottom for design in own_designs])
        yield MemberBatch(
            forces=own_forces if active.all() else own_forces.under(active),
            cases=tuple(case for case, is_active in zip(cases, active, strict=True) if is_active),
            combinations=_combinations_of_cases(combinations, tuple(active.tolist())),
            designs=own_designs,
            length=steel.joints.length[segments],
            is_beam=bool(traits.is_beam[rows[0]]),
            has_lateral_load=bool(traits.has_lateral_load[rows[0]]),
            has_span_load=bool(traits.has_span_load[rows[0]]),
            run_moments=own_moments,
            top_takes_cb=takes_cb & (abs(lb_top - between_braces) < tol.SAME_LENGTH),
            bottom_takes_cb=takes_cb & (abs(lb_bottom - between_braces) < tol.SAME_LENGTH),
        )


def _loaded_by(forces: SegmentForces) -> Bools:
    """(rows, cases): whether a case gives the segment a force, or its base a reaction. Few torques count."""
    # A load between the joints changes the shear, so the forces at the ends tell all.
    sizes = abs(forces.values[:, :, START]) + abs(forces.values[:, :, END])
    sizes[~forces.twisted, :, T] = 0.0
    return np.asarray(sizes.sum(axis=2) + abs(forces.base_reaction).sum(axis=2) > tol.FORCE_NOISE)


def _is_lateral(case: CaseId) -> bool:
    """Whether a case pushes the diaphragms sideways: an earthquake, a notional load, or wind on the walls."""
    return case.symbol in ("E", "N") or (case.symbol == "W" and case.variant not in WIND_ON_ROOFS)


def _traits_of(
    forces: SegmentForces, designs: Sequence[SteelDesign], cases: Sequence[LoadCase], loaded: Bools
) -> _MemberTraits:
    """The traits of each row's member, which has any trait that one of its rows has. `loaded` is (rows, cases)."""
    starts, place = first_rows(forces.member), _places(forces.member)

    def in_member(of_rows: Bools) -> Bools:
        """For each row, whether any value of (rows, ...) is true in any row of its member."""
        in_row = of_rows.reshape(len(place), -1).any(axis=1)
        return np.asarray(np.logical_or.reduceat(in_row, starts)[place])

    lateral = np.array([_is_lateral(case.id) for case in cases])
    floor_live = np.array([case.symbol == "L" for case in cases])
    dead = np.array([case.id == DEAD for case in cases])
    other = ~(lateral | floor_live | dead)
    shears = [V_MAJOR, V_MINOR]
    change_of_shear = abs(forces.values[:, :, START, shears] - forces.values[:, :, END, shears])
    end_moments = forces.values[:, :, START::END, M_MAJOR]
    has_lateral_load = in_member(loaded[:, lateral])
    # Nearly every case loads a member that sways, so those members are not parted any further.
    return _MemberTraits(
        is_beam=in_member(np.array([design.is_beam for design in designs])[forces.design]),
        has_span_load=in_member(change_of_shear > tol.FORCE_NOISE),
        has_lateral_load=has_lateral_load,
        bends_under_lateral_load=has_lateral_load & in_member(abs(end_moments[:, lateral]) > tol.LOAD_CASE_NOISE),
        has_floor_live_load=has_lateral_load | in_member(loaded[:, floor_live]),
        has_other_load=has_lateral_load | in_member(loaded[:, other]),
    )


def _batch_rows(group: Ints, member: Ints) -> Iterator[Ints]:
    """The rows of each group, in pieces of about `_BATCH_ROWS` that are cut only between members."""
    for rows in rows_by_group(group).values():
        first_members = member[rows[::_BATCH_ROWS]]
        piece_starts = np.unique(np.searchsorted(member[rows], first_members))
        yield from np.split(rows, piece_starts[1:])


@lru_cache(maxsize=16)
def _combinations_of_cases(combinations: Combinations, active: tuple[bool, ...]) -> Combinations:
    """The combinations that differ on the active cases, with factors for those cases alone."""
    cases = np.array(active)
    distinct = combinations.distinct(cases)
    return Combinations(distinct.names, distinct.rows, distinct.factors[:, cases])
