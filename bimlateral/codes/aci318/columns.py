"""Short columns under axial load (compression positive) and biaxial moment. Magnify a slender one's moments first."""

import numpy as np
from numpy.typing import ArrayLike

from bimlateral.arrays import Floats
from bimlateral.calculation import Calculation, Working
from bimlateral.codes.aci318 import interaction
from bimlateral.codes.aci318.common import LATEST, Edition, governing, record_materials, require_materials
from bimlateral.codes.aci318.interaction import Design, RatedLoads
from bimlateral.codes.aci318.limits import MOST_COLUMN_STEEL
from bimlateral.codes.aci318.materials import compression_phi, record_phi
from bimlateral.codes.aci318.sections import Section
from bimlateral.codes.guards import finite
from bimlateral.errors import OutOfRangeError


def column_axial_strength(
    *, section: Section, a_st: float, f_c: float, f_y: float, edition: Edition = LATEST
) -> Calculation:
    """φPn,max, the most compression allowed however small the moment."""
    w = Working()
    _record_axial_limit(w, _record_design(w, section, f_c, f_y, edition), _record_steel(w, section, a_st))
    return w.result("Axial strength of a column", f"{edition} §22.4.2")


def column_moment_strength(
    *, section: Section, a_st: float, p_n: float, f_c: float, f_y: float, edition: Edition = LATEST
) -> Calculation:
    """φMn about x at the nominal axial load `p_n`: one point of the interaction diagram, before the cap φPn,max."""
    from scipy.optimize import brentq

    w = Working()
    design = _record_design(w, section, f_c, f_y, edition)
    _record_steel(w, section, a_st)
    w("P_n", p_n, "force")

    def strength(depth_ratio: float) -> Floats:
        concrete, steel = interaction.resultants(design, np.zeros(1), np.array([depth_ratio]))
        return np.asarray((concrete + a_st * steel)[0, 0])

    lowest, highest = strength(1e-9)[0], strength(1e3)[0]
    if not lowest < p_n < highest:
        raise OutOfRangeError(f"p_n must lie between the section's axial strengths, {lowest:.4g} and {highest:.4g} N")
    depth_ratio = brentq(lambda ratio: strength(ratio)[0] - p_n, 1e-9, 1e3)
    w("c/d_t", depth_ratio, note="depth of the neutral axis over that of the furthest bar, from equilibrium")
    m_n = w("M_n", strength(depth_ratio)[1], "moment", note="by strain compatibility, §22.2")
    strain = w("ε_t", float(interaction.net_strain(depth_ratio)), "number", "0.003 × (1 / {c/d_t} − 1)")
    governs = record_phi(w, strain, f_y, section.spiral, edition)
    phi = w.terms[-1].value
    w("φP_n", phi * p_n, "force", "{φ} × {P_n}")
    w("φM_n", phi * m_n, "moment", "{φ} × {M_n}")
    return w.result("Moment strength of a column", f"{edition} §22.4", governs)


def column_ratio(
    *,
    section: Section,
    a_st: float,
    p_u: float,
    m_ux: float,
    m_uy: float = 0.0,
    f_c: float,
    f_y: float,
    edition: Edition = LATEST,
) -> Calculation:
    """The load over the design strength at the same eccentricities, for total steel `a_st`."""
    rated = rated_column_loads(section, a_st, _loads(p_u, m_ux, m_uy)[None], f_c=f_c, f_y=f_y, edition=edition)
    return column_working(
        section=section,
        a_st=a_st,
        p_u=p_u,
        m_ux=m_ux,
        m_uy=m_uy,
        nominal=rated.nominal.item(),
        depth_ratio=rated.depth_ratio.item(),
        f_c=f_c,
        f_y=f_y,
        edition=edition,
    )


def rated_column_loads(
    section: Section, a_st: float, loads: Floats, *, f_c: float, f_y: float, edition: Edition
) -> RatedLoads:
    """The ratios of loads (n, 3) of P_u, M_ux and M_uy, each against the strength at its own eccentricities."""
    require_materials(edition, f_c=f_c, f_y=f_y)
    _require_steel(section, a_st)
    finite(loads=loads)
    return interaction.rated_loads(Design(section, f_c, f_y, edition), a_st, loads)


def column_working(
    *,
    section: Section,
    a_st: float,
    p_u: float,
    m_ux: float,
    m_uy: float,
    nominal: float,
    depth_ratio: float,
    f_c: float,
    f_y: float,
    edition: Edition,
) -> Calculation:
    """`column_ratio` of a load whose `nominal` and `depth_ratio` are known from `rated_column_loads`."""
    w = Working()
    design = _record_design(w, section, f_c, f_y, edition)
    load = _record_load(w, p_u, m_ux, m_uy)
    governs = _record_ratio(w, design, _record_steel(w, section, a_st), load, nominal, depth_ratio)
    return w.result("Axial load with moment", f"{edition} §22.4", governs)


def column_steel(
    *,
    section: Section,
    p_u: float,
    m_ux: float,
    m_uy: float = 0.0,
    f_c: float,
    f_y: float,
    rho_min: float = 0.01,
    rho_max: float = MOST_COLUMN_STEEL,
    edition: Edition = LATEST,
) -> Calculation:
    """The total longitudinal steel that one load needs. The limits default to those of §10.6.1.1."""
    from scipy.optimize import brentq

    w = Working()
    design = _record_design(w, section, f_c, f_y, edition)
    load, loads = _record_load(w, p_u, m_ux, m_uy), _loads(p_u, m_ux, m_uy)[None]
    least, most = _steel_limits(section, rho_min, rho_max)
    w("A_st,min", least, "section_area", f"{rho_min:.6g} × {{A_g}}")
    w("A_st,max", most, "section_area", f"{rho_max:.6g} × {{A_g}}")
    w("A_st", most, "section_area", "{A_st,max}", "the strength below is with the most steel allowed")
    with_most = interaction.rated_loads(design, most, loads)
    _record_ratio(w, design, most, load, with_most.nominal.item(), with_most.depth_ratio.item())
    ratio = w.terms[-1].value

    def excess(area: float) -> float:
        return interaction.rated_loads(design, area, loads).ratio.item() - 1

    if ratio > 1:
        needed = w("A_st,req", ratio * most, "section_area", "{ratio} × {A_st,max}", "a lower bound")
    elif excess(least) <= 0:
        needed = w(
            "A_st,req", least, "section_area", "{A_st,min}", f"the ratio with this steel is {excess(least) + 1:.2f}"
        )
    else:
        area = min(brentq(excess, least, most, rtol=1e-5) * (1 + 1e-4), most)
        needed = w("A_st,req", area, "section_area", note="the steel with which the ratio is 1")
    return w.result("Longitudinal steel of a column", f"{edition} §22.4, §10.6.1.1", governing(ratio, needed, least))


def column_ratios(
    *,
    section: Section,
    a_st: float,
    p_u: ArrayLike,
    m_ux: ArrayLike,
    m_uy: ArrayLike = 0.0,
    f_c: float,
    f_y: float,
    edition: Edition = LATEST,
) -> Floats:
    """`column_ratio` for arrays of loads, without the working."""
    loads = _loads(p_u, m_ux, m_uy)
    rated = rated_column_loads(section, a_st, loads.reshape(-1, 3), f_c=f_c, f_y=f_y, edition=edition)
    return rated.ratio.reshape(loads.shape[:-1])


def column_steel_areas(
    *,
    section: Section,
    p_u: ArrayLike,
    m_ux: ArrayLike,
    m_uy: ArrayLike = 0.0,
    f_c: float,
    f_y: float,
    rho_min: float = 0.01,
    rho_max: float = MOST_COLUMN_STEEL,
    edition: Edition = LATEST,
) -> Floats:
    """`column_steel` for arrays of loads, interpolated. An area above `rho_max` × Ag cannot be held."""
    require_materials(edition, f_c=f_c, f_y=f_y)
    loads, limits = _loads(p_u, m_ux, m_uy), _steel_limits(section, rho_min, rho_max)
    areas = interaction.steel_areas(Design(section, f_c, f_y, edition), loads.reshape(-1, 3), *limits)
    return areas.reshape(loads.shape[:-1])


def _loads(p_u: ArrayLike, m_ux: ArrayLike, m_uy: ArrayLike) -> Floats:
    finite(p_u=p_u, m_ux=m_ux, m_uy=m_uy)
    loads = np.empty((*np.broadcast(p_u, m_ux, m_uy).shape, 3))
    loads[..., 0], loads[..., 1], loads[..., 2] = p_u, m_ux, m_uy
    return loads


def _steel_limits(section: Section, rho_min: float, rho_max: float) -> tuple[float, float]:
    if not 0 < rho_min <= rho_max <= MOST_COLUMN_STEEL:
        raise OutOfRangeError(f"the steel ratios must satisfy 0 < rho_min ≤ rho_max ≤ 0.08, got {rho_min}, {rho_max}")
    return rho_min * section.area, rho_max * section.area


def _require_steel(section: Section, a_st: float) -> None:
    if not 0 < a_st <= MOST_COLUMN_STEEL * section.area * (1 + 1e-9):
        raise OutOfRangeError(f"§10.6.1.1 allows steel up to 8 % of the section, got {a_st / section.area:.2%}")


def _record_steel(w: Working, section: Section, a_st: float) -> float:
    _require_steel(section, a_st)
    return w("A_st", a_st, "section_area", note="total longitudinal steel")


def _record_design(w: Working, section: Section, f_c: float, f_y: float, edition: Edition) -> Design:
    section._record(w)
    record_materials(w, f_c, f_y, edition)
    return Design(section, f_c, f_y, edition)


def _record_load(w: Working, p_u: float, m_ux: float, m_uy: float) -> tuple[float, float, float]:
    return w("P_u", p_u, "force", note="compression positive"), w("M_ux", m_ux, "moment"), w("M_uy", m_uy, "moment")


def _record_axial_limit(w: Working, design: Design, a_st: float) -> float:
    p_o, limit = interaction.axial_limit(design, a_st)
    formula = "0.85 × {f'_c} × ({A_g} − {A_st}) + min({f_y}, 80) × {A_st}"
    w("P_o", p_o, "force", formula, "Eq. 22.4.2.2", us_units=True)
    phi = compression_phi(design.section.spiral)
    return w("φP_n,max", limit, "force", f"{phi} × {limit / p_o / phi:.2f} × {{P_o}}", "Table 22.4.2.1")


def _record_ratio(
    w: Working, design: Design, a_st: float, load: tuple[float, float, float], nominal: float, depth_ratio: float
) -> str:
    limit = _record_axial_limit(w, design, a_st)
    p_u, m_ux, m_uy = load
    if nominal:
        note = "nominal strength at the load's eccentricities, by strain compatibility (§22.2)"
        w("P_n", p_u / nominal, "force", note=note)
        w("M_nx", m_ux / nominal, "moment")
        w("M_ny", m_uy / nominal, "moment")
    w("U/S_n", nominal, note="the load over that nominal strength")
    strain = w("ε_t", interaction.net_strain(depth_ratio), note="net tensile strain at that strength")
    governs = record_phi(w, strain, design.f_y, design.section.spiral, design.edition)
    bending, axial = nominal / w.terms[-1].value, p_u / limit
    w("ratio", max(bending, axial), "number", "max({U/S_n} / {φ}, {P_u} / {φP_n,max})")
    return "axial limit" if axial > bending else governs
