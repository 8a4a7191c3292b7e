"""Members, supports, piers and the column schedule, as results."""

from collections.abc import Sequence
from itertools import islice

import numpy as np

from bimlateral.checks import Analysis
from bimlateral.checks.grid_names import grid_points
from bimlateral.gravity.takedown import TakedownLoad
from bimlateral.gravity.weights import segment_weights
from bimlateral.model.drawn import Source
from bimlateral.model.framing import Framing
from bimlateral.records import Check, ColumnLoad, ColumnStack, Member, Pier, SteelWeight, Support
from bimlateral.records.common import Point3
from bimlateral.results import shapes
from bimlateral.results.cases import ReportedCases
from bimlateral.results.verdict import WorstResult, worst_by_subject
from bimlateral.sections import by_name


def members_of(analysis: Analysis, sources: Sequence[Source], checks: Sequence[Check]) -> tuple[Member, ...]:
    """The record of each member, with the worst of its `checks`, which are sorted worst first."""
    framing, takedown = analysis.framing, analysis.gravity.takedown
    areas = takedown.area.member.tolist()
    worst = worst_by_subject(checks, {pier.id: framing.members[pier.member].id for pier in framing.piers})
    axes = _drawn_axes(framing)
    members = []
    for member, axis, area in zip(framing.members, axes, areas, strict=True):
        element = member.element
        status, ratio = worst.get(member.id, WorstResult("not_checked", None))
        members.append(
            Member(
                id=member.id,
                file=sources[element.source].name,
                input=element.source,
                step_id=element.step_id,
                global_id=element.global_id,
                ifc_class=element.ifc_class,
                name=element.name,
                role=member.role,
                level=framing.levels[member.level].id,
                material=member.grade.kind,
                strength=member.grade.strength,
                section=member.section.name if member.section else None,
                thickness=member.thickness,
                axis=axis,
                outline=None if member.outline is None else shapes.outline(framing.axes, member.outline),
                bottom=float(member.extent[0]),
                top=float(member.extent[1]),
                tributary_area=area,
                analyzed=member.analyzed,
                status=status,
                ratio=ratio,
                as_drawn=element.as_drawn,
                drawn_section=member.section.name if member.section and element.as_drawn else element.drawn_size,
            )
        )
    return tuple(members)


def _drawn_axes(framing: Framing) -> list[tuple[Point3, ...] | None]:
    """The points of each member's axis in world coordinates; None for a member that is no bar."""
    # All points are turned together, and then dealt out to their members.
    local = np.concatenate([np.zeros((0, 3)), *(member.axis for member in framing.members if member.axis is not None)])
    points = map(tuple, framing.axes.to_world(local).round(shapes.DECIMALS).tolist())
    return [None if member.axis is None else tuple(islice(points, len(member.axis))) for member in framing.members]


def supports_of(analysis: Analysis, cases: ReportedCases | None) -> tuple[Support, ...]:
    """The record of each support, with its takedown and its reactions."""
    framing, takedown = analysis.framing, analysis.gravity.takedown
    areas = takedown.area.support.tolist()
    dead, live = takedown.loads.support[:, [TakedownLoad.DEAD, TakedownLoad.FLOOR_LIVE]].T.tolist()
    return tuple(
        Support(
            id=support.id,
            member=framing.members[support.member].id,
            footing=framing.footings[support.footing].element.id if support.footing >= 0 else None,
            position=shapes.point(framing.axes, support.position),
            tributary_area=areas[n],
            dead=dead[n],
            live=live[n],
            reactions=cases.by_name(cases.supports[:, n]) if cases else {},
        )
        for n, support in enumerate(framing.supports)
    )


def piers_of(analysis: Analysis, cases: ReportedCases | None) -> tuple[Pier, ...]:
    """The record of each pier, with the forces at its base."""
    framing = analysis.framing
    return tuple(
        Pier(
            id=pier.id,
            member=framing.members[pier.member].id,
            level=framing.levels[pier.level].id,
            start=shapes.plan_point(framing.axes, pier.start),
            end=shapes.plan_point(framing.axes, pier.end),
            thickness=pier.thickness,
            bottom=pier.bottom,
            top=pier.top,
            forces=cases.by_name(cases.piers[:, n]) if cases else {},
        )
        for n, pier in enumerate(framing.piers)
    )


def column_schedule(analysis: Analysis) -> tuple[ColumnStack, ...]:
    """One line for each stack of columns, named by its grid crossing if it stands on one."""
    framing, schedule, stacks = analysis.framing, analysis.gravity.column_schedule, []
    crossings = grid_points(framing, [stack.position for stack in schedule])
    for number, (stack, crossing) in enumerate(zip(schedule, crossings, strict=True), 1):
        loads = tuple(
            ColumnLoad(
                level=framing.levels[stack.level[row]].id,
                member=framing.members[stack.member[row]].id,
                tributary_area=float(stack.tributary_area[row]),
                dead=float(stack.dead[row]),
                live=float(stack.live[row]),
                reduced_live=float(stack.reduced_live[row]),
                roof_live=float(stack.roof_live[row]),
                snow=float(stack.snow[row]),
            )
            for row in range(len(stack.level))
        )
        support = framing.supports[stack.support].id if stack.support >= 0 else None
        name = crossing or f"C{number}"
        stacks.append(
            ColumnStack(
                name=name, position=shapes.plan_point(framing.axes, stack.position), support=support, loads=loads
            )
        )
    return tuple(stacks)


def steel_weight(analysis: Analysis, checks: Sequence[Check]) -> SteelWeight:
    """The weight of the analysed steel, as drawn and with every suggested section in place."""
    framing = analysis.framing
    owner = framing.mesh.segments.member
    segment_lengths = framing.mesh.segment_lengths()
    drawn = np.bincount(owner, segment_weights(framing) * segment_lengths, minlength=len(framing.members))
    length = np.bincount(owner, segment_lengths, minlength=len(framing.members))
    suggestions = {check.subject: check.suggestion for check in checks if check.suggestion}
    sections = {name: by_name(name) for name in set(suggestions.values())}
    suggested = drawn.copy()
    for n, member in enumerate(framing.members):
        if member.id in suggestions and (section := sections[suggestions[member.id]]):
            suggested[n] = (section.weight or section.area * member.grade.unit_weight) * length[n]
    steel = framing.materials == "steel"
    return SteelWeight(drawn=float(drawn[steel].sum()), suggested=float(suggested[steel].sum()))
