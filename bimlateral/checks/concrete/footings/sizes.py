"""What each support needs where no footing is drawn: the side of a pad or the width of a strip, and its weight."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from bimlateral.arrays import Floats, Ints, rows_by_group
from bimlateral.calculation import Calculation, Working
from bimlateral.checks.concrete.footings import tolerances as tol
from bimlateral.checks.concrete.footings.blocks import Block, PeakPressure, most_pressed_rectangle, peak_over_mean
from bimlateral.checks.concrete.footings.pads import pressing_moments
from bimlateral.checks.concrete.job import ConcreteJob
from bimlateral.checks.concrete.ratings import first_highest
from bimlateral.codes import aci318
from bimlateral.codes.aci318.bearing import FootingLoad, record_pressure
from bimlateral.framing.walls.mesh import BOTTOM_EDGE
from bimlateral.geometry import GRID, norm, touching, unit
from bimlateral.model.framing import Support
from bimlateral.model.mesh import Mesh
from bimlateral.records import Check
from bimlateral.response import support_reactions
from bimlateral.solver.components import UX, UY, UZ

_WIDTHS = np.concatenate([np.arange(6, 60) / 20, np.arange(12, 161) / 4])
"""The widths of strip that are tried: from 0.3 m in steps of 0.05 m, and from 3 m to 40 m in steps of 0.25 m."""
_MOST_ECCENTRICITY = 0.5 - tol.LEAST_CONTACT / 3
"""e / l of a rectangle of which the least share bears, under a triangle of pressure."""
_MOST_OVERTURNING = 1 - 2 * tol.LEAST_CONTACT / 3
"""The same as a share of the way from the centroid to the edge."""
_AT_THE_EDGE = 0.49
"""e / l is taken as at most this in finding a pressure, which is infinite at 0.5."""
_TRIAL_SIDE = 1.2
"""Combinations are ranked on a pad this much wider than the greatest load needs without any moment."""
_TRIAL_WEIGHT = 0.05
"""And their eccentricities with a footing that weighs this share of the greatest load."""
_TOO_NARROW = "no strip is wide enough"
_NO_STRIP = "no strip footing can carry it on this soil; it needs piles, anchors or a higher soil.bearing_pressure"
_LOAD_FIGURES = 3
_LENGTH_DECIMALS = 3


class _RequiredSize(NamedTuple):
    """A size or weight, and the row of the combination that sets it."""

    calculation: Calculation
    combination: int


@dataclass(frozen=True, eq=False)
class _AssumedGround:
    """The soil and the footing that are assumed under every bare support."""

    allowed: float
    """The allowable pressure."""
    own_weight: float
    """The pressure of the footing itself."""
    factored_weight: Floats
    """The same in each combination."""


def require_sizes(job: ConcreteJob, bare_supports: Ints) -> None:
    """Log the requirements of the supports that have no footing drawn."""
    if not len(bare_supports):
        return
    framing, reduction = job.framing, job.analysis.gravity.live_reduction
    reactions = job.effects.of(lambda solution: support_reactions(framing, solution))
    reactions *= job.effects.scales(reduction.support_floor, reduction.support_roof)[..., None]
    allowed = job.criteria.soil.bearing_pressure or tol.ASSUMED_BEARING
    own_weight = min(
        tol.ASSUMED_THICKNESS * job.criteria.materials.concrete_unit_weight, tol.OWN_WEIGHT_SHARE * allowed
    )
    ground = _AssumedGround(allowed, own_weight, own_weight * job.dead_factors(job.allowable))
    joined_widths = _joined_widths(job, ground, bare_supports, reactions)
    for n in bare_supports.tolist():
        support, combined = framing.supports[n], job.allowable.apply(reactions[:, n]).round()
        extent = _longest_chord(framing.mesh.points[support.nodes, :2])
        for kind, size in _needs_of(job, ground, combined, extent, joined_widths.get(n)):
            job.log.require(support.id, kind, size.calculation, job.allowable.names[size.combination])
            if size.calculation.governs == _TOO_NARROW:
                _log_no_strip(job, support.member)


def _log_no_strip(job: ConcreteJob, wall: int) -> None:
    """Log that no strip can carry a wall, so that its building cannot pass."""
    member = job.framing.members[wall]
    level = job.framing.levels[member.level].id
    job.log.checks.append(Check(member.id, "bearing", "not_checked", level=level, location="soil", reason=_NO_STRIP))


def _longest_chord(points: Floats) -> Floats:
    """The vector from one end to the other of some points along a line; zero for a single point."""
    start = points[norm(points - points[0]).argmax()]
    end = points[norm(points - start).argmax()]
    return np.asarray(end - start)


def _needs_of(
    job: ConcreteJob, ground: _AssumedGround, reactions: Floats, extent: Floats, joined: _RequiredSize | None
) -> Iterator[tuple[str, _RequiredSize]]:
    """The kind and size of each requirement of one support.

    `reactions` are (combinations, 6), `extent` is the vector along the support, and `joined` is the width that it
    needs together with the walls that it meets, if there is one.
    """
    down = reactions[:, UZ]
    moments = pressing_moments(reactions) - (tol.ASSUMED_THICKNESS * reactions[:, [UX, UY]]).round()
    if norm(extent) > tol.SHORTEST_STRIP:
        length = round(float(norm(extent)), _LENGTH_DECIMALS)
        if joined:
            # The walls together take the moments, but one that bears more than its share needs more width.
            own = _strip_width(job, ground, down.clip(1.0), np.zeros(len(down)), length)
            yield "footing_width", own if own.calculation.value > joined.calculation.value else joined
        else:
            yield "footing_width", _strip_width(job, ground, down, abs(moments @ unit(extent)), length)
    elif down.max() > 0:
        yield "footing_size", _pad_side(job, ground, down, moments)
    if not joined and (weight := _weight_against_uplift(job, down)):
        yield "footing_weight", weight


def _pad_side(job: ConcreteJob, ground: _AssumedGround, down: Floats, moments: Floats) -> _RequiredSize:
    """The side of a square pad. `moments` are those that press on its +x and +y edges."""
    sides: list[_RequiredSize] = []
    for row in _combinations_to_try(down, moments, net_pressure=ground.allowed - ground.own_weight):
        m_y, m_x = moments[row].tolist()
        load = FootingLoad(
            p=_rounded_up(down.item(row)),
            m_x=_rounded_up(m_x),
            m_y=_rounded_up(m_y),
            q_allowable=ground.allowed,
            overburden=ground.factored_weight.item(row),
            least_contact=tol.LEAST_CONTACT,
        )
        # To try a side is far quicker than to find one.
        if not (sides and load.is_borne_by(sides[-1].calculation.value)):
            side = job.log.calculate(aci318.footing_size, **load._asdict(), edition=job.criteria.concrete.code)
            sides.append(_RequiredSize(side, row))
    return max(sides, key=lambda side: side.calculation.value)


def _rounded_up(value: float) -> float:
    """The size of a load rounded up to three figures, so that like supports share a calculation."""
    leading_digit = math.floor(math.log10(abs(value) or 1))
    step = 10 ** max(leading_digit + 1 - _LOAD_FIGURES, 0)
    return float(math.ceil(abs(value) / step) * step)


def _combinations_to_try(down: Floats, moments: Floats, *, net_pressure: float) -> list[int]:
    """The combinations that may set a pad's size: the heaviest, the most eccentric, and the most pressing."""
    heaviest = int(down.argmax())
    if not moments.any():
        return [heaviest]
    with_footing = down.clip(0) + _TRIAL_WEIGHT * down.max()
    most_eccentric = int(np.where(down > 0, abs(moments).sum(axis=1) / with_footing, -np.inf).argmax())
    side = _TRIAL_SIDE * math.sqrt(down.max() / net_pressure)
    return sorted({heaviest, most_eccentric, *most_pressed_rectangle(down, moments, np.full(2, side))})


def _strip_width(
    job: ConcreteJob, ground: _AssumedGround, down: Floats, moments: Floats, length: float
) -> _RequiredSize:
    """The narrowest strip under a wall with these moments in its plane; or the widest tried, if none would do.

    The strip reaches as far beyond the wall's ends as it does beyond its centre line.
    """
    # These are (widths, combinations).
    widths = _WIDTHS[:, None]
    lengths = length + widths
    total = down + ground.factored_weight * widths * lengths
    eccentricity = moments / (total.clip(1.0) * lengths)
    pressure = peak_over_mean(eccentricity.clip(0, _AT_THE_EDGE)) * total / (widths * lengths)
    ratios = np.where(total > 0, np.maximum(pressure / ground.allowed, eccentricity / _MOST_ECCENTRICITY), np.inf)
    is_enough = ratios.max(axis=1) <= 1
    if not is_enough.any():
        w = Working()
        w("B_req", _WIDTHS[-1], "length", note="the widest that is tried, which is not enough")
        widest = w.result("Width of a wall footing", f"{job.criteria.concrete.code} §13.3.1.1", _TOO_NARROW)
        return _RequiredSize(widest, first_highest(ratios[-1]))
    narrowest = int(is_enough.argmax())
    row = first_highest(ratios[narrowest])
    width = job.log.calculate(
        _strip_working,
        p=down[row],
        m=moments[row],
        length=length,
        width=_WIDTHS[narrowest],
        weight=ground.factored_weight[row],
        edition=job.criteria.concrete.code,
    )
    return _RequiredSize(width, row)


def _strip_working(
    *, p: float, m: float, length: float, width: float, weight: float, edition: aci318.Edition
) -> Calculation:
    """A strip's width, with the pressure under it."""
    w = Working()
    w("P_wall", p, "force")
    w("q_o", weight, "pressure", note="the footing itself")
    w("l", length, "length")
    w("B", width, "length", note="found by trial")
    strip_length = w("L", length + width, "length", "{l} + {B}")
    total = w("P", p + weight * width * strip_length, "force", "{P_wall} + {q_o} × {B} × {L}")
    record_pressure(w, p=total, m_x=0.0, m_y=m, l_x=strip_length, l_y=width)
    w("B_req", width, "length", "{B}")
    return w.result("Width of a wall footing", f"{edition} §13.3.1.1")


def _joined_widths(
    job: ConcreteJob, ground: _AssumedGround, bare_supports: Ints, reactions: Floats
) -> dict[int, _RequiredSize]:
    """For each support of a wall that meets others, the width of the strips on which they all stand as one block."""
    framing, supports = job.framing, job.framing.supports
    walls = [n for n in bare_supports.tolist() if framing.members[supports[n].member].role == "wall"]
    if not walls:
        return {}
    lines = _feet_in_plan(framing.mesh, [supports[n] for n in walls])
    cluster = touching(shapely.buffer(lines, tol.WALLS_MEET), tol.TOUCHING_FOOTINGS)
    widths: dict[int, _RequiredSize] = {}
    for rows in rows_by_group(cluster).values():
        if len(rows) < 2:
            continue
        joined = [walls[row] for row in rows]
        combined = job.allowable.apply(reactions[:, joined])
        down, positions = combined[..., UZ], np.array([supports[n].position[:2] for n in joined])
        at_underside = pressing_moments(combined) - tol.ASSUMED_THICKNESS * combined[..., [UX, UY]]
        about_origin = at_underside + down[..., None] * positions
        plan = shapely.multilinestrings(shapely.get_parts([lines[row] for row in rows]))
        if width := _joined_width(job, ground, plan, down.sum(axis=1), about_origin.sum(axis=1)):
            widths |= dict.fromkeys(joined, width)
    return widths


def _feet_in_plan(mesh: Mesh, supports: Sequence[Support]) -> list[shapely.Geometry]:
    """The line of each of some walls' feet. It runs on to a corner whose node belongs to another wall's support."""
    edges = mesh.shells.nodes[:, BOTTOM_EDGE]
    on_ground = mesh.restrained[edges, UX].any(axis=1)
    edges, member = edges[on_ground], mesh.shells.member[on_ground]
    feet = (edges[(member == each.member) & np.isin(edges, each.nodes).any(axis=1)] for each in supports)
    lines = (shapely.line_merge(shapely.multilinestrings(mesh.points[foot, :2])) for foot in feet)
    return [line.simplify(GRID) for line in lines]


def _joined_width(
    job: ConcreteJob, ground: _AssumedGround, plan: shapely.Geometry, down: Floats, moments: Floats
) -> _RequiredSize | None:
    """The narrowest strips along the lines `plan`, under `moments` about the origin; None if no strips would do."""

    def peak_if_enough(width: float) -> PeakPressure | None:
        """The greatest pressure under strips of this width, or None if they are too narrow."""
        outline = plan.buffer(width / 2, cap_style="square", join_style="mitre")
        centroid = shapely.get_coordinates(outline.centroid)
        block = Block.unloaded(shapely.transform(outline, lambda xy: xy - centroid))
        total = (down + ground.factored_weight * outline.area).round()
        about_centroid = (moments - down[:, None] * centroid).round()
        if total.min() <= 0 or block.overturning_ratios(total, about_centroid).max() > _MOST_OVERTURNING:
            return None
        peak = block.peak(job.log, job.criteria.concrete.code, total, about_centroid)
        return peak if peak and peak.pressure.value <= ground.allowed else None

    narrowest = bisect_left(_WIDTHS.tolist(), True, key=lambda width: peak_if_enough(width) is not None)
    peak = peak_if_enough(_WIDTHS[narrowest]) if narrowest < len(_WIDTHS) else None
    if peak is None:
        return None
    w = Working()
    w.include(peak.pressure)
    w("B_req", _WIDTHS[narrowest], "length", note="found by trial, for all the walls that are joined, standing as one")
    return _RequiredSize(w.result("Width of joined wall footings", peak.pressure.clause), peak.combination)


def _weight_against_uplift(job: ConcreteJob, down: Floats) -> _RequiredSize | None:
    """The weight of footing that holds a support down; None if it has no net uplift."""
    dead_factors = job.dead_factors(job.allowable)
    weights = -down / dead_factors
    if not weights.max() > 0:
        return None
    row = int(weights.round().argmax())
    clause = job.allowable.rows[row].clause
    return _RequiredSize(job.log.calculate(_ballast, pull=-down[row], factor=dead_factors[row], clause=clause), row)


def _ballast(*, pull: float, factor: float, clause: str) -> Calculation:
    """The weight that balances a net uplift once it is factored as dead load."""
    w = Working()
    w("T", pull, "force", note="net uplift")
    w("γ_D", factor)
    w("W", pull / factor, "force", "{T} / {γ_D}")
    return w.result("Weight that holds a support down", clause)
