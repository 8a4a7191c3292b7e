"""Finds where a beam that is drawn in one piece, and is stated to be pinned, is really two simple spans."""

import numpy as np

from bimlateral.arrays import Bools, Floats, Ints
from bimlateral.framing.bar_table import BarTable
from bimlateral.framing.joints.columns import FOOT, HEAD
from bimlateral.framing.meshing import tolerances as tol
from bimlateral.geometry import components
from bimlateral.model.mesh import SegmentMesh


def between_simple_spans(
    bars: BarTable, bar: Ints, segments: SegmentMesh, ends: Bools, *, on_walls: Ints, supports: Bools
) -> Bools:
    """Those of some inner `ends` (segments, 2) at which a beam is drawn through a column or a deeper beam.

    A beam that passes over the top of its support is continuous, and so is the root of an overhang. `bar` is the bar of
    each segment, `on_walls` are the nodes that a wall holds, and `supports` is from `supporting_columns`.
    """
    nodes, is_beam = segments.nodes, bars.is_beam[bar]
    axis, half_height = bars.end_elevations[bar], bars.half_height[bar, None]
    underside = axis.min(axis=1, keepdims=True) - half_height

    def greatest_at_nodes(values: Floats, among: Bools) -> Floats:
        """For each end, the greatest of the values of some ends at its node."""
        greatest = np.full(nodes.max(initial=0) + 1, -np.inf)
        np.maximum.at(greatest, nodes[among], np.broadcast_to(values, nodes.shape)[among])
        return np.asarray(greatest[nodes])

    column_top = greatest_at_nodes(axis, supports[:, None] & (np.arange(2) == HEAD))
    on_column = np.isfinite(column_top)
    held = on_column | np.isin(nodes, on_walls)
    spans_on = _held_on_both_sides(segments, held | _ends_on_girders(segments, held, is_beam=is_beam))

    girders = is_beam[:, None] & spans_on
    on_girder = greatest_at_nodes(half_height, girders) > half_height + tol.SUPPORT_INTO_BEAM / 2
    girder_top = greatest_at_nodes(axis + half_height, girders & ~on_girder)
    support_top = np.where(on_column, column_top, np.where(on_girder, girder_top, -np.inf))
    return np.asarray(ends & spans_on & (support_top > underside + tol.SUPPORT_INTO_BEAM))


def supporting_columns(
    nodes: Ints, is_column: Bools, *, at_level: Bools, in_lowest_storey: Bools, transferred: Bools
) -> Bools:
    """The segments of columns that surely carry the beams at their heads.

    The posts of a truss do not, since they stand on other bars between the levels. A column that starts at an upper
    floor may hang from the beam at its very top, unless it is `transferred`. The other keywords mark ends of segments.
    """
    feet, heads = nodes[:, FOOT], nodes[:, HEAD]
    stack = components(nodes.max(initial=0) + 1, nodes[is_column])[feet]
    is_lowest = is_column & ~np.isin(feet, heads[is_column])
    is_post = np.isin(stack, stack[is_lowest & ~at_level[:, FOOT] & np.isin(feet, nodes[~is_column])])
    is_grounded = np.isin(stack, stack[is_lowest & in_lowest_storey[:, FOOT]])
    return np.asarray(
        is_column & ~is_post & (is_grounded | (transferred & at_level[:, HEAD]) | np.isin(heads, feet[is_column]))
    )


def on_transfer_girders(bars: BarTable, bar: Ints, nodes: Ints, *, runs_on: Bools) -> Bools:
    """The segments of columns that stand within a girder which is deeper than every beam at their head.

    Such a column carries those beams, and does not hang from them. `runs_on` marks the ends inside their members.
    """
    is_column, is_beam = bars.is_column[bar], bars.is_beam[bar]
    count = nodes.max(initial=0) + 1
    depth = np.broadcast_to(bars.depth[bar, None], nodes.shape)
    girder_depth, beam_depth = np.zeros(count), np.zeros(count)
    np.maximum.at(girder_depth, nodes[runs_on & is_beam[:, None]], depth[runs_on & is_beam[:, None]])
    np.maximum.at(beam_depth, nodes[is_beam], depth[is_beam])
    stack = components(count, nodes[is_column])[nodes[:, FOOT]]
    is_lowest = is_column & ~np.isin(nodes[:, FOOT], nodes[is_column, HEAD])
    under_stack = np.zeros(count)
    under_stack[stack[is_lowest]] = girder_depth[nodes[is_lowest, FOOT]]
    return np.asarray(is_column & (under_stack[stack] > beam_depth[nodes[:, HEAD]] + tol.SUPPORT_INTO_BEAM))


def _held_on_both_sides(segments: SegmentMesh, held: Bools) -> Bools:
    """The ends (segments, 2) that lie between two `held` ends of their member."""
    count = len(segments.member)
    # The places along a member are counted by its segments, which are in order.
    place = np.arange(count)[:, None] + np.array([0, 1])
    member = np.broadcast_to(segments.member[:, None], place.shape)
    first_held = np.full(member.max(initial=0) + 1, count)
    last_held = np.zeros_like(first_held)
    np.minimum.at(first_held, member[held], place[held])
    np.maximum.at(last_held, member[held], place[held])
    return np.asarray((place > first_held[member]) & (place < last_held[member]))


def _ends_on_girders(segments: SegmentMesh, held: Bools, *, is_beam: Bools) -> Bools:
    """The ends (segments, 2) at which a member stops against a beam that runs on, and that is `held` somewhere."""
    nodes, member = segments.nodes, segments.member
    is_girder = is_beam & np.isin(member, member[held.any(axis=1)])
    runs_on = segments.end_stiffness > 0
    return np.asarray(~runs_on & np.isin(nodes, nodes[is_girder[:, None] & runs_on]))
