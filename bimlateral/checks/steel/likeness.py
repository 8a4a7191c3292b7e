"""The members that are alike in design and forces, so that one can be checked for all."""

from collections.abc import Iterator, Sequence

import numpy as np

from bimlateral.arrays import Bools, Floats, Ints, take
from bimlateral.checks.analysis import Analysis
from bimlateral.checks.steel.bracing import Bracing
from bimlateral.checks.steel.designs import Design
from bimlateral.checks.steel.forces import Forces, T
from bimlateral.checks.steel.joints import Joints
from bimlateral.geometry import components

_PORTION = 1600
"""Rows. The forces in all the frames of a tall building would take much memory."""


class Likeness:
    """Among the members that have `frames`, each of which has one of the `designs`."""

    def __init__(
        self,
        analysis: Analysis,
        joints: Joints,
        bracing: Bracing,
        frames: Ints,
        designs: Sequence[Design],
        design: Ints,
    ) -> None:
        self._analysis, self._joints, self._frames = analysis, joints, frames
        self.original: dict[int, int] = {}
        """For each member met so far, the first one that has the same design and, to a newton, the same forces."""
        self._first: dict[object, int] = {}
        mesh = analysis.framing.mesh
        owner = mesh.frames.member
        slender = frames[np.array([each.slender_diagonal for each in designs])[design]]
        crossed = slender[bracing.crossed_by[slender] >= 0]
        pairs = [owner[np.column_stack([crossed, bracing.crossed_by[crossed]])]]
        # What a run beyond the member, a cantilever's root, a support or the other diagonal does is not in its forces.
        self._alone = bracing.free | mesh.restrained[mesh.frames.nodes, 2].any(axis=1)
        self._alone[slender] = self._alone[bracing.crossed_by[crossed]] = True
        for runs in (bracing.span, bracing.major, bracing.minor, bracing.bottom):
            ends = owner[runs.ends // 2]
            beyond = ends != owner[:, None]
            self._alone |= beyond.any(axis=1)
            pairs.append(np.column_stack([owner[beyond.nonzero()[0]], ends[beyond]]))
        self._group = components(len(analysis.framing.members), np.concatenate(pairs))[owner[frames]]

    def portions(self) -> Iterator[Ints]:
        """Rows of `frames`, a few at a time. Members whose checks need each other's forces are never parted."""
        _, first, group = np.unique(self._group, return_index=True, return_inverse=True)
        # Those of one role stay together, as they are checked together.
        key = (np.unique(self._joints.role[self._frames[first]], return_inverse=True)[1] * len(group) + first)[group]
        order = np.argsort(key, kind="stable")
        cuts = np.unique(np.searchsorted(key[order], key[order[::_PORTION]]))[1:]
        yield from map(np.sort, np.split(order, cuts))

    def originals(self, forces: Forces) -> Forces:
        """Only the members that are like none before them."""
        members, reduction, frames = self._analysis.framing.members, self._analysis.gravity.live_reduction, forces.frame
        numbers, starts, counts = np.unique(forces.member, return_index=True, return_counts=True)
        if np.logical_or.reduceat(self._alone[frames], starts).all():
            self.original.update((n, n) for n in numbers.tolist())
            return forces
        areas = reduction.frames.floor_area[frames], reduction.frames.roof_area[frames]
        parts = (
            # Of the torque, only whether it is negligible matters.
            _digest(forces.values, np.arange(6) != T),
            _digest(forces.scales * 1e5),
            _digest(forces.raised.astype(np.float64)),
            forces.design,
            self._alone[frames] * (frames + 1),
            forces.twisted,
            forces.collects,
            forces.optional,
            forces.connected,
            self._analysis.framing.mesh.frames.end_stiffness[frames] > 0,
            self._joints.upside_down(frames),
            np.column_stack([*areas, self._joints.length[frames]]).round(3),
        )
        table = np.column_stack(parts) + 0.0
        text, width = table.tobytes(), table[0].nbytes
        bounds, new = [*(width * starts).tolist(), len(text)], []
        for n, start, stop in zip(numbers.tolist(), bounds, bounds[1:], strict=False):
            member = members[n]
            key = (text[start:stop], member.doubt, member.grade.kind_assumed, member.grade.tensile_strength)
            self.original[n] = like = self._first.setdefault(key, n)
            new.append(like == n)
        return forces if all(new) else take(forces, np.repeat(new, counts))


def _digest(values: Floats, counted: Bools | bool = True) -> Floats:
    """(rows, 4): sums of the whole numbers with random whole weights, which are exact in any order."""
    weights = np.random.default_rng(0).integers(2**16, size=(4, *values.shape[1:])) * counted
    return np.asarray(np.rint(values, order="C").reshape(len(values), -1) @ weights.reshape(4, -1).T.astype(float))
