"""Pressure under a rigid rectangular footing, `l_x` by `l_y`, on soil that takes no tension."""

import math
from typing import NamedTuple

import numpy as np

from bimlateral.arrays import Floats
from bimlateral.calculation import Calculation, Working
from bimlateral.codes.aci318.common import LATEST, Edition, require_materials
from bimlateral.codes.aci318.polygons import clipped_moments, rectangle
from bimlateral.codes.guards import finite, not_negative, positive
from bimlateral.errors import OutOfRangeError

_UNIT_SQUARE = rectangle(-0.5, 0.5, -0.5, 0.5)
_ACCURACY = 3e-7
_NEAREST_EDGE = 0.495
"""The furthest that the resultant may lie from the centre, as a share of the side."""


def bearing_pressure(
    *, p: float, m_x: float = 0.0, m_y: float = 0.0, l_x: float, l_y: float, edition: Edition = LATEST
) -> Calculation:
    """The greatest soil pressure. `p` includes the footing's weight; the moments are about x and y at its underside.

    The term `contact` is the share of the base that bears. Uplift and overturning are out of range.
    """
    require_materials(edition)
    w = Working()
    w("P", p, "force")
    _, contact = record_pressure(w, p=p, m_x=m_x, m_y=m_y, l_x=l_x, l_y=l_y)
    return w.result("Bearing pressure", f"{edition} §13.3.1.1", "full contact" if contact == 1 else "partial contact")


class FootingLoad(NamedTuple):
    """The load on a square footing and the limits that it must meet, as `footing_size` takes them."""

    p: float
    m_x: float
    m_y: float
    q_allowable: float
    overburden: float
    least_contact: float

    def is_borne_by(self, side: float) -> bool:
        """Whether a footing with this side meets both limits."""
        return max(self.excesses(side).values()) <= 0

    def excesses(self, side: float) -> dict[str, float]:
        """How far a footing with this side is beyond each limit; negative where it is within it."""
        total, least = self.p + self.overburden * side**2, self.least_contact
        u, v = abs(self.m_y) / (total * side), abs(self.m_x) / (total * side)
        if max(u, v) > 0.5 - least / 4:
            # About one axis the contact is 3 (0.5 − u), and about two it is less.
            return {"contact": max(u, v) - 0.5 + least / 2}
        plane, contact = _unit_pressure(u, v)
        bearing = {"pressure": 1 - self.q_allowable * side**2 / (_peak(plane) * total)}
        return bearing | {"contact": 6 * (u + v) - 1 if least == 1 else least - contact}


def footing_size(
    *,
    p: float,
    m_x: float = 0.0,
    m_y: float = 0.0,
    q_allowable: float,
    overburden: float = 0.0,
    least_contact: float = 1.0,
    edition: Edition = LATEST,
) -> Calculation:
    """The side of the smallest square footing for a column's service loads.

    `overburden` is the pressure from the footing itself and the soil on it; `least_contact` the share that must bear.
    """
    require_materials(edition)
    positive(p=p, q_allowable=q_allowable)
    not_negative(overburden=overburden)
    finite(m_x=m_x, m_y=m_y)
    if overburden >= q_allowable:
        raise OutOfRangeError("the weight of the footing and the soil on it uses up the allowable pressure")
    if not 0.1 <= least_contact <= 1:
        raise OutOfRangeError(f"least_contact is a share from 0.1 to 1, got {least_contact}")

    load = FootingLoad(
        p=p, m_x=m_x, m_y=m_y, q_allowable=q_allowable, overburden=overburden, least_contact=least_contact
    )
    small = large = math.sqrt(p / (q_allowable - overburden))
    if m_x or m_y:
        # With the whole base in contact the side is the root of a cubic. If part lifts, it is no smaller.
        small = large = _side_in_full_contact(small, 6 * (abs(m_x) + abs(m_y)) / p) * (1 + _ACCURACY)
        while not load.is_borne_by(large):
            small, large = large, 1.5 * large
        # Halving ends on the safe side, and the excesses have jumps, which would slow any cleverer search as much.
        while large > small * (1 + _ACCURACY):
            middle = (small + large) / 2
            small, large = (small, middle) if load.is_borne_by(middle) else (middle, large)
    limits = load.excesses(large)
    w = Working()
    w("P_col", p, "force")
    w("q_o", overburden, "pressure", note="footing and soil")
    w("q_a", q_allowable, "pressure", note="allowable")
    side = w("B", large, "length", note="found by trial")
    record_pressure(
        w, p=w("P", p + overburden * side**2, "force", "{P_col} + {q_o} × {B}^2"), m_x=m_x, m_y=m_y, l_x=side, l_y=side
    )
    w("B_req", side, "length", "{B}")
    return w.result("Size of a square footing", f"{edition} §13.3.1.1", max(limits, key=limits.__getitem__))


def _side_in_full_contact(concentric: float, six_e: float) -> float:
    """The root B of B³ = B₀² (B + 6 e), where B₀ is the side that the load would need without any moment."""
    # The greatest root of a cubic with no square term: by cosines if it has three real roots, and else by cosh.
    shape = math.sqrt(27) / 2 * six_e / concentric
    factor = math.cos(math.acos(shape) / 3) if shape <= 1 else math.cosh(math.acosh(shape) / 3)
    return 2 / math.sqrt(3) * concentric * factor


def record_pressure(w: Working, *, p: float, m_x: float, m_y: float, l_x: float, l_y: float) -> tuple[Floats, float]:
    """Record `q_max` after `P`. Return (q at the centre, dq/dx, dq/dy), rising to +x and +y, and the contact."""
    positive(l_x=l_x, l_y=l_y)
    finite(p=p, m_x=m_x, m_y=m_y)
    if p <= 0:
        raise OutOfRangeError(f"the footing lifts off: the net downward load is {p:.4g} N")
    w("M_x", abs(m_x), "moment")
    w("M_y", abs(m_y), "moment")
    w("L_x", l_x, "length")
    w("L_y", l_y, "length")
    u = w("e_x", abs(m_y) / p, "length", "{M_y} / {P}") / l_x
    v = w("e_y", abs(m_x) / p, "length", "{M_x} / {P}") / l_y
    if max(u, v) > _NEAREST_EDGE:
        raise OutOfRangeError("the footing overturns: the resultant lies at or beyond the edge of its base")
    plane, contact = _unit_pressure(u, v)
    w("contact", contact, note="share of the base that bears")
    mean = w("q_mean", p / (l_x * l_y), "pressure", "{P} / ({L_x} × {L_y})")
    if contact == 1:
        w("K", _peak(plane), "number", "1 + 6 × {e_x} / {L_x} + 6 × {e_y} / {L_y}")
    else:
        w("K", _peak(plane), note="from equilibrium of a plane pressure on the part that bears")
    w("q_max", _peak(plane) * mean, "pressure", "{K} × {q_mean}")
    return mean * plane / [1, l_x, l_y], contact


def _peak(plane: Floats) -> float:
    at_center, along_x, along_y = plane.tolist()
    return float(at_center + (along_x + along_y) / 2)


def _unit_pressure(u: float, v: float) -> tuple[Floats, float]:
    """The plane of pressure under a unit square with a unit load at (u, v), and the area in contact."""
    plane = np.array([1, 12 * u, 12 * v])
    if 6 * (u + v) <= 1 + 1e-12:
        return plane, 1.0
    # Start from the triangle of pressure that the greater eccentricity alone would give.
    reach = min(3 * (0.5 - max(u, v)), 1.0)
    if reach < 1:
        plane = np.array([reach - 0.5, u >= v, u < v])
    for _ in range(100):
        # Newton's method: solve on the part that bears now, then drop what went into tension.
        moments = clipped_moments(_UNIT_SQUARE, plane)
        previous, plane = plane, np.linalg.solve(moments, [1, u, v]).astype(float)
        if abs(plane - previous).max() <= 1e-7 * abs(plane).max():
            return plane, float(moments[0, 0])
    raise OutOfRangeError("no pressure without tension balances the load: the footing is about to overturn")
