"""Axial load with in-plane moment in a wall `l_w` long and `t` thick, whose steel is spread evenly.

In terms of stress, one interaction diagram serves walls of every size. Compression is positive.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from bimlateral.arrays import Floats
from bimlateral.calculation import Calculation, Working
from bimlateral.codes.aci318.common import (
    CRUSHING_STRAIN,
    E_S,
    LATEST,
    Edition,
    governing,
    record_materials,
    require_materials,
)
from bimlateral.codes.aci318.interaction import RatedLoads, net_strain
from bimlateral.codes.aci318.materials import phi_at, record_phi, stress_block_factor
from bimlateral.codes.guards import finite, positive
from bimlateral.errors import OutOfRangeError
from bimlateral.units import KSI

_DEPTHS = np.concatenate([[1e-9], np.geomspace(1e-3, 0.1, 60), np.linspace(0.1, 1.6, 151)[1:], [2, 3, 5, 1e3]])
"""Of the neutral axis, over the wall's length."""


def wall_ratio(
    *, l_w: float, t: float, rho_l: float, p_u: float, m_u: float, f_c: float, f_y: float, edition: Edition = LATEST
) -> Calculation:
    """The load over the design strength at the same eccentricity, for the ratio `rho_l` of vertical steel."""
    rated = rated_wall_loads(l_w=l_w, t=t, rho=rho_l, p_u=p_u, m_u=m_u, f_c=f_c, f_y=f_y, edition=edition)
    return wall_working(
        l_w=l_w,
        t=t,
        rho_l=rho_l,
        p_u=p_u,
        m_u=m_u,
        nominal=float(rated.nominal),
        depth_ratio=float(rated.depth_ratio),
        f_c=f_c,
        f_y=f_y,
        edition=edition,
    )


def wall_ratios(
    *,
    l_w: float,
    t: float,
    rho_l: float,
    p_u: ArrayLike,
    m_u: ArrayLike,
    f_c: float,
    f_y: float,
    edition: Edition = LATEST,
) -> Floats:
    """`wall_ratio` for arrays of loads, without the working."""
    return rated_wall_loads(l_w=l_w, t=t, rho=rho_l, p_u=p_u, m_u=m_u, f_c=f_c, f_y=f_y, edition=edition).ratio


def wall_vertical_steel(
    *,
    l_w: float,
    t: float,
    p_u: float,
    m_u: float,
    f_c: float,
    f_y: float,
    rho_min: float = 0.0025,
    rho_max: float = 0.04,
    edition: Edition = LATEST,
) -> Calculation:
    """The total vertical steel that one load needs.

    The code sets no maximum for walls; 4 % is what can be placed and lapped. Above 1 % it needs ties (§11.7.4.1).
    """
    from scipy.optimize import brentq

    if not 0 < rho_min <= rho_max:
        raise OutOfRangeError(f"the steel ratios must satisfy 0 < rho_min ≤ rho_max, got {rho_min}, {rho_max}")
    w = Working()
    ratio = w.include(wall_ratio(l_w=l_w, t=t, rho_l=rho_max, p_u=p_u, m_u=m_u, f_c=f_c, f_y=f_y, edition=edition))

    def excess(rho: float) -> float:
        return float(wall_ratios(l_w=l_w, t=t, rho_l=rho, p_u=p_u, m_u=m_u, f_c=f_c, f_y=f_y, edition=edition)) - 1

    if ratio > 1:
        needed = w("ρ_req", ratio * rho_max, "number", "{ratio} × {ρ_l}", "a lower bound")
    elif excess(rho_min) <= 0:
        needed = w("ρ_req", rho_min, note="the minimum")
    else:
        needed = w("ρ_req", brentq(excess, rho_min, rho_max, rtol=1e-5), note="with which the ratio is 1")
    w("A_st,req", needed * l_w * t, "section_area", "{ρ_req} × {A_g}")
    return w.result("Vertical steel of a wall", f"{edition} §11.5.2, §11.6, §22.4", governing(ratio, needed, rho_min))


def wall_working(
    *,
    l_w: float,
    t: float,
    rho_l: float,
    p_u: float,
    m_u: float,
    nominal: float,
    depth_ratio: float,
    f_c: float,
    f_y: float,
    edition: Edition,
) -> Calculation:
    """`wall_ratio` of a load whose `nominal` and `depth_ratio`, c / l_w, are known from `rated_wall_loads`."""
    w = Working()
    area = w("A_g", w("l_w", l_w, "length") * w("t", t, "dimension"), "section_area", "{l_w} × {t}")
    record_materials(w, f_c, f_y, edition)
    w("P_u", p_u, "force", note="compression positive")
    w("M_u", abs(m_u), "moment")
    w("ρ_l", rho_l, note="ratio of steel, spread evenly")
    formula = "0.65 × 0.8 × (0.85 × {f'_c} × (1 − {ρ_l}) + min({f_y}, 80) × {ρ_l}) × {A_g}"
    limit = w("φP_n,max", 0.52 * _squash_stress(rho_l, f_c, f_y) * area, "force", formula, "§22.4.2", us_units=True)
    w("c", depth_ratio * l_w, "length", note="depth of the neutral axis at the load's eccentricity (§22.2)")
    if nominal:
        w("P_n", p_u / nominal, "force", note="nominal strength there, by strain compatibility")
        w("M_n", abs(m_u) / nominal, "moment")
    w("U/S_n", nominal, note="the load over that nominal strength")
    strain = w("ε_t", net_strain(depth_ratio), "number", "0.003 × ({l_w} / {c} − 1)")
    governs = record_phi(w, strain, f_y, False, edition)
    bending = nominal / w.terms[-1].value
    w("ratio", max(bending, p_u / limit), "number", "max({U/S_n} / {φ}, {P_u} / {φP_n,max})")
    governs = "axial limit" if p_u / limit > bending else governs
    return w.result("Axial load with moment in a wall", f"{edition} §11.5.2, §22.4", governs)


def rated_wall_loads(
    *, l_w: float, t: float, rho: float, p_u: ArrayLike, m_u: ArrayLike, f_c: float, f_y: float, edition: Edition
) -> RatedLoads:
    """The ratios of some loads, each against the strength at its own eccentricity."""
    positive(l_w=l_w, t=t)
    finite(p_u=p_u, m_u=m_u)
    require_materials(edition, f_c=f_c, f_y=f_y)
    if not 0 < rho <= 0.08:
        raise OutOfRangeError(f"the ratio of vertical steel must lie between 0 and 0.08, got {rho}")
    axial, moment, angles = _diagram(rho, f_c, f_y)
    p, m = np.asarray(p_u, float) / (l_w * t), abs(np.asarray(m_u, float)) / (l_w**2 * t)
    n = np.searchsorted(angles, np.arctan2(p, m)).clip(1, len(angles) - 1)
    # The load is a sum of the two points of the diagram that flank it.
    cross = axial[n] * moment[n - 1] - axial[n - 1] * moment[n]
    first, second = (axial[n] * m - p * moment[n]) / cross, (p * moment[n - 1] - axial[n - 1] * m) / cross
    total = first + second
    share = (second / np.where(total > 0, total, 1)).clip(0, 1)
    depth = _DEPTHS[n - 1] + share * (_DEPTHS[n] - _DEPTHS[n - 1])
    in_bending = total / phi_at(net_strain(depth), f_y, False, edition)
    return RatedLoads(np.asarray(np.maximum(in_bending, p / (0.52 * _squash_stress(rho, f_c, f_y)))), total, depth)


def _squash_stress(rho: float, f_c: float, f_y: float) -> float:
    return 0.85 * f_c * (1 - rho) + min(f_y, 80 * KSI) * rho


@lru_cache(maxsize=512)
def _diagram(rho: float, f_c: float, f_y: float) -> tuple[Floats, Floats, Floats]:
    """P_n / A_g and M_n / (A_g l_w) at each of `_DEPTHS`, and the rising angle of each point."""
    block = np.minimum(stress_block_factor(f_c=f_c).value * _DEPTHS, 1)
    concrete = 0.85 * f_c * (1 - rho) * block
    # The steel's stress is linear between these places, so Simpson's rule is exact.
    reach = f_y / (E_S * CRUSHING_STRAIN)
    knees = np.outer(_DEPTHS, [0, 1 - reach, 1 + reach, np.inf]).clip(0, 1)
    places = np.stack([knees[:, :-1], (knees[:, :-1] + knees[:, 1:]) / 2, knees[:, 1:]], axis=-1)
    stress = (E_S * CRUSHING_STRAIN * (1 - places / _DEPTHS[:, None, None])).clip(-f_y, f_y)
    steel = rho * stress * np.diff(knees)[..., None] * np.array([1, 4, 1]) / 6
    axial = concrete + steel.sum(axis=(1, 2))
    moment = concrete * (1 - block) / 2 + (steel * (0.5 - places)).sum(axis=(1, 2))
    # Every fibre may have yielded short of the last depth.
    angles = np.arctan2(axial, moment)
    kept = slice(int(np.argmax(angles >= angles[-1] - 1e-9)) + 1)
    return axial[kept], moment[kept], angles[kept]
