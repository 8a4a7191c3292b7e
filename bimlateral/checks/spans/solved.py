"""What holds each beam up, from the forces in the solved structure under dead load.

A beam's own span runs between the joints that it bears on. A hanger or a post that loads it is no support, and a
hanger that it bears on is one. The whole span of a truss, a portal or a line of cantilevers and drop-in beams runs on
across its webs and pins. Ends are numbered as in `SegmentJoints`.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from bimlateral.arrays import Bools, Floats, Ints, portions, rows_by_group
from bimlateral.checks.analysis import Analysis
from bimlateral.checks.spans import tolerances as tol
from bimlateral.checks.spans.lines import BeamLines, lines_of
from bimlateral.geometry import dot
from bimlateral.gravity.takedown import LoadPaths
from bimlateral.model.cases import DEAD
from bimlateral.precision import ROUNDING
from bimlateral.response import Effects
from bimlateral.solver.components import M_MAJOR, M_MINOR, UZ, V_MAJOR, V_MINOR, N

if TYPE_CHECKING:
    from bimlateral.checks.steel.layout.joints import SegmentJoints, SegmentRuns

_STATIONS = np.linspace(0, 1, 5)
_SEGMENTS_AT_ONCE = 2000
"""The most segments whose forces are found together. Those of a whole tower would take much memory."""


class Spans(NamedTuple):
    """The span that each segment is part of."""

    runs: SegmentRuns
    cantilever: Bools
    """Nothing holds up one end of it."""


@dataclass(frozen=True, eq=False, kw_only=True)
class SolvedSpans:
    """The spans of every segment. They have a meaning only for beams and joists."""

    own: Spans
    """Between the nearest joints that hold it up."""
    whole: Spans
    """Between the supports of the truss or the line of beams that it is part of, measured in plan."""
    has_whole_span: Bools
    """Its whole span is not the same as its own."""
    is_chord: Bools
    """Its whole span passes the web of a truss."""
    unsupported: Bools
    """For each end: it is in a beam that nothing holds up there, neither a support nor a web."""
    carries_floor: Bools
    """The live load of a floor reaches its own span, by whatever path."""
    dead_sagging: Floats
    """(segments, stations): the sagging moment under dead load, from its start to its end."""


class _EndActions(NamedTuple):
    """What acts on each end of every segment under one load."""

    lift: Floats
    """The upward force of the joint on the segment."""
    moments: Floats
    """(segments, stations): the sagging moment along each segment."""

    @property
    def sagging(self) -> Floats:
        """The sagging moment at each end."""
        return self.moments[:, [0, -1]].ravel()

    @property
    def shear_nearby(self) -> Floats:
        """The greater vertical force at the two ends of each end's segment."""
        return np.asarray(abs(self.lift).reshape(-1, 2).max(axis=1).repeat(2))


def solved_spans(analysis: Analysis, joints: SegmentJoints) -> SolvedSpans:
    """The own span and the whole span of every segment of a solved building."""
    assert analysis.response is not None
    effects, paths = analysis.response.nominal, analysis.gravity.takedown.paths
    lines = lines_of(joints)
    dead, floor_live = _end_actions(effects, joints)
    nodes = joints.framing.mesh.segments.nodes.ravel()
    sinking = -effects.solved[0].solution.displacements_at(nodes, UZ)[effects.index[DEAD]]

    on_post = _held_by_post(joints, dead)
    stops = _own_stops(joints, lines, paths, dead, on_post)
    own_runs = joints.runs(stops)
    own = Spans(own_runs, _own_cantilevers(joints, lines, paths=paths, dead=dead, runs=own_runs, sinking=sinking))
    stack_holds = _held_through_web(joints, lines, dead)
    whole_runs = joints.runs(
        _whole_stops(joints, lines, dead=dead, own_stops=stops, stack_holds=stack_holds, on_post=on_post),
        lines.pairs,
        in_plan=True,
    )
    whole = Spans(whole_runs, _whole_cantilevers(lines, own, whole_runs, stack_holds, sinking))

    is_beam = lines.is_beam[::2]
    same_ends = (np.sort(own_runs.ends) == np.sort(whole_runs.ends)).all(axis=1)
    floor_load = floor_live.lift[own_runs.ends].sum(axis=1)
    return SolvedSpans(
        own=own,
        dead_sagging=dead.moments,
        whole=whole,
        has_whole_span=is_beam & (~same_ends | (whole.cantilever != own.cantilever)),
        is_chord=_anywhere_in(whole_runs, lines.at_web[::2] | lines.at_web[1::2]),
        unsupported=lines.is_beam & ~lines.at_web & ~joints.on_wall[joints.of_end] & _not_held(own, stops, sinking),
        carries_floor=floor_load > tol.CARRIES_FLOOR * abs(dead.lift[own_runs.ends]).sum(axis=1),
    )


def _end_actions(effects: Effects, joints: SegmentJoints) -> tuple[_EndActions, _EndActions]:
    """The actions under dead load, and under all floor live load. Both are solved in the first stiffness state."""
    solution, count = effects.solved[0].solution, len(joints.role)
    cases = [effects.index[DEAD], *(row for row, case in enumerate(effects.cases) if case.symbol == "L")]
    shear, sagging = np.zeros((2, len(cases), count, len(_STATIONS)))
    for rows in portions(count, _SEGMENTS_AT_ONCE):
        forces = solution.internal_forces(np.arange(count)[rows], _STATIONS, cases)
        along, width, depth = joints.axes[rows, :, 2].T[..., None]
        shear[:, rows] = forces[..., V_MAJOR] * depth + forces[..., V_MINOR] * width - forces[..., N] * along
        sagging[:, rows] = forces[..., M_MAJOR] * depth + forces[..., M_MINOR] * width
    lift = shear[..., [0, -1]] * [1.0, -1.0]
    return _EndActions(lift[0].ravel(), sagging[0]), _EndActions(lift[1:].sum(axis=0).ravel(), sagging[1:].sum(axis=0))


def _held_by_post(joints: SegmentJoints, dead: _EndActions) -> Bools:
    """For each end, whether a post or a hanger lifts its joint by much, beside the greatest shear in its member."""
    of_post, member = joints.is_column.repeat(2), joints.framing.mesh.segments.member.repeat(2)
    lift_on_joint = -np.bincount(joints.of_end[of_post], dead.lift[of_post], joints.count)
    greatest_shear = np.zeros(len(joints.framing.members))
    np.maximum.at(greatest_shear, member, abs(dead.lift))
    return np.asarray(lift_on_joint[joints.of_end] > tol.HELD_UP * greatest_shear[member])


def _own_stops(joints: SegmentJoints, lines: BeamLines, paths: LoadPaths, dead: _EndActions, on_post: Bools) -> Bools:
    """The ends at which a beam's own span stops.

    Where a beam continues past another member, it stops if both sides bear on the joint, or if it is `on_post`. At the
    ground's columns, at walls and at the webs of trusses, the takedown decides.
    """
    stops = ~paths.holds_up.ravel()
    pairs = joints.continuing[lines.is_beam[joints.continuing].all(axis=1)]
    first = pairs[:, 0]
    shear = dead.shear_nearby[pairs].max(axis=1)
    meets_third_member = np.bincount(joints.of_end)[joints.of_end[first]] > pairs.shape[1]
    is_pinned = (joints.framing.mesh.segments.end_stiffness.ravel()[pairs] == 0).any(axis=1)
    bears = meets_third_member & (dead.lift[pairs].min(axis=1) > tol.BEARS * shear)

    by_forces = ~lines.on_ground[first] & ~joints.on_wall[joints.of_end[first]] & ~lines.at_web[first] & (shear > 0)
    stops[pairs[by_forces]] = (bears | is_pinned | on_post[pairs].all(axis=1))[by_forces, None]
    # The takedown cannot follow a web upward, and takes a chord that hangs from one for an overhang.
    stops[lines.at_web & paths.overhangs.repeat(2)] = True
    return stops


def _own_cantilevers(
    joints: SegmentJoints, lines: BeamLines, paths: LoadPaths, dead: _EndActions, runs: SegmentRuns, sinking: Floats
) -> Bools:
    """For each segment, whether the end of its own span that sinks more is held up by next to nothing.

    A back span that a girder holds down bears on nothing either, and the takedown tells it from an overhang.
    """
    root, tip = _root_and_tip(runs, sinking)
    is_held = lines.on_ground[tip] | lines.at_web[tip] | (dead.lift[tip] > tol.HELD_UP * abs(dead.lift[root]))
    is_held |= np.isin(tip, joints.continuing) & lines.at_post[tip]
    may_overhang = _anywhere_in(runs, paths.overhangs) | lines.at_post[tip] | ~joints.attached[tip]
    root_takes_moment = joints.framing.mesh.segments.end_stiffness.ravel()[root] > 0
    is_unloaded = dead.shear_nearby[root] == 0
    by_takedown = is_unloaded | joints.on_wall[joints.of_end[tip]]
    return np.asarray(
        np.where(by_takedown, paths.overhangs & ~lines.at_web[tip], ~is_held & may_overhang) & root_takes_moment
    )


def _held_through_web(joints: SegmentJoints, lines: BeamLines, dead: _EndActions) -> Bools:
    """For each end at a web, whether something outside its truss holds the truss up there, such as a girder.

    The lifts on all the bars along the truss are added over the joints of the stack. Those of the web cancel, and leave
    the reaction less the load.
    """
    holds = np.zeros(len(lines.stack), dtype=bool)
    bars = np.flatnonzero(~joints.is_column.repeat(2) & np.isin(lines.stack, lines.stack[lines.at_web]))
    for rows in rows_by_group(lines.stack[bars]).values():
        ends = bars[rows]
        for end in ends[lines.at_web[ends]]:
            along = ends[abs(dot(lines.heading[ends], lines.heading[end])) > tol.WEB_ALONG_CHORD]
            holds[end] = dead.lift[along].sum() > tol.HELD_UP * abs(dead.lift[along]).sum()
    return holds


def _whole_stops(
    joints: SegmentJoints, lines: BeamLines, dead: _EndActions, own_stops: Bools, stack_holds: Bools, on_post: Bools
) -> Bools:
    """The ends at which a whole span stops.

    It passes the web of a truss, a pin or a ridge that nothing holds up, and a crossing beam that helps so little that
    the line still sags there.
    """
    pairs, first = lines.pairs, lines.pairs[:, 0]
    shear = dead.shear_nearby[pairs].max(axis=1)
    is_held_up = dead.lift[pairs].sum(axis=1) >= tol.HELD_UP * shear
    is_held_up |= on_post[pairs].all(axis=1)
    still_sags = (dead.sagging[pairs].min(axis=1) > tol.BEARS * shear * joints.length[first // 2]) & ~lines.at_post[
        first
    ]
    passes = np.where(lines.at_web[first], ~stack_holds[first], ~is_held_up | still_sags)
    passes &= ~lines.on_ground[first] & ~joints.on_wall[joints.of_end[first]]
    stops = own_stops.copy()
    stops[pairs[passes]] = False
    return stops


def _whole_cantilevers(lines: BeamLines, own: Spans, runs: SegmentRuns, stack_holds: Bools, sinking: Floats) -> Bools:
    """For each segment, whether its whole span has a free tip, or is a truss that is held up at one end only."""
    root, tip = _root_and_tip(runs, sinking)
    _, own_tip = _root_and_tip(own.runs, sinking)
    is_free_tip = own.cantilever[tip // 2] & (own_tip[tip // 2] == tip)
    hangs_from_web = lines.at_web & ~stack_holds
    return np.asarray(is_free_tip | (hangs_from_web[tip] & ~hangs_from_web[root]))


def _not_held(own: Spans, stops: Bools, sinking: Floats) -> Bools:
    """The ends within a span, and those at the tips of cantilevers."""
    not_held = ~stops
    _, tip = _root_and_tip(own.runs, sinking)
    not_held[tip[own.cantilever]] = True
    return not_held


def _root_and_tip(runs: SegmentRuns, sinking: Floats) -> tuple[Ints, Ints]:
    """For each segment, the end of its run that sinks less, and the one that sinks more."""
    first, last = runs.ends.T
    last_is_root = sinking[last] < sinking[first] - ROUNDING
    return np.where(last_is_root, last, first), np.where(last_is_root, first, last)


def _anywhere_in(runs: SegmentRuns, marked: Bools) -> Bools:
    """For each segment, whether any segment of its run is marked."""
    return np.asarray(np.isin(runs.number, runs.number[marked]))
