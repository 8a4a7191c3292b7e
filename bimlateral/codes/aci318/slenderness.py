"""Slenderness of columns and the moment magnifier method.

`m_2` is the larger end moment. `m_1 / m_2` is negative in single curvature and positive in double curvature.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from bimlateral.arrays import Floats
from bimlateral.calculation import Calculation, Working
from bimlateral.codes.aci318.common import LATEST, Edition, require_materials
from bimlateral.codes.aci318.limits import BUCKLING_INERTIA, MOST_MAGNIFIER, STIFFNESS_PHI, least_eccentricity
from bimlateral.codes.guards import finite, not_negative, positive
from bimlateral.errors import OutOfRangeError

_MOMENTS_SWAPPED = "m_2 must be the end moment of the larger magnitude"


def slenderness_limit(
    *, m_1: float = 0.0, m_2: float = 0.0, sway: bool = False, edition: Edition = LATEST
) -> Calculation:
    """The k lu / r up to which slenderness may be neglected. Without end moments, single curvature is taken."""
    require_materials(edition)
    w = Working()
    if sway:
        w("(kl_u/r)_max", 22, note="not braced against sidesway")
    else:
        _record_limit(w, m_1, m_2)
    return w.result("Slenderness limit", f"{edition} §6.2.5")


def critical_buckling_load(
    *, l_u: float, e_c: float, i_g: float, k: float = 1.0, beta_dns: float = 0.6, edition: Edition = LATEST
) -> Calculation:
    """Pc. `beta_dns` is the sustained share of the factored axial load."""
    require_materials(edition)
    w = Working()
    _record_buckling(w, l_u=l_u, e_c=e_c, i_g=i_g, k=k, beta_dns=beta_dns)
    return w.result("Critical buckling load", f"{edition} Eq. 6.6.4.4.2")


def magnified_moment(
    *,
    p_u: float,
    m_1: float,
    m_2: float,
    l_u: float,
    h: float,
    a_g: float,
    i_g: float,
    e_c: float,
    k: float = 1.0,
    beta_dns: float = 0.6,
    transverse_load: bool = False,
    edition: Edition = LATEST,
) -> Calculation:
    """Mc about one axis, for a braced column or for end moments that already include sway. `h` is the depth in bending.

    A magnifier above 1.4, or buckling, is out of range: the code then wants a stiffer column.
    """
    require_materials(edition)
    positive(h=h, a_g=a_g)
    finite(p_u=p_u)
    w = Working()
    w("P_u", p_u, "force", note="compression positive")
    end_ratio, limit = _record_limit(w, m_1, m_2)
    p_c = _record_buckling(w, l_u=l_u, e_c=e_c, i_g=i_g, k=k, beta_dns=beta_dns)
    w("A_g", a_g, "section_area")
    slenderness = w("kl_u/r", k * l_u / math.sqrt(i_g / a_g), "number", "{k} × {l_u} / √({I_g} / {A_g})")
    if slenderness <= limit or p_u <= 0:
        w("M_c", abs(m_2), "moment", "{M_2}")
        return w.result("Magnified moment", f"{edition} §6.2.5", "slenderness neglected")
    w("h", h, "dimension")
    eccentricity = w("e_min", least_eccentricity(h), "dimension", "0.6 + 0.03 × {h}", "Eq. 6.6.4.5.4", us_units=True)
    least = w("M_2,min", p_u * eccentricity, "moment", "{P_u} × {e_min}")
    if transverse_load or least > abs(m_2):
        c_m = w("C_m", 1.0, note="transverse load, or the minimum moment")
    else:
        c_m = w("C_m", 0.6 - 0.4 * end_ratio, "number", "0.6 − 0.4 × {M_1/M_2}", "Eq. 6.6.4.5.3a")
    margin = 1 - p_u / (STIFFNESS_PHI * p_c)
    if c_m > MOST_MAGNIFIER * margin:
        clause = "§6.2.6" if edition == "ACI 318-14" else "§6.2.5.3"
        raise OutOfRangeError(
            f"the column is too slender: P_u is {1 - margin:.2f} of 0.75 P_c, so the moment grows by more than the "
            f"factor 1.4 that {edition} {clause} allows"
        )
    delta = w("δ", max(c_m / margin, 1), "number", "max({C_m} / (1 − {P_u} / (0.75 × {P_c})), 1)", "Eq. 6.6.4.5.2")
    w("M_c", delta * max(abs(m_2), least), "moment", "{δ} × max({M_2}, {M_2,min})")
    return w.result("Magnified moment", f"{edition} §6.6.4.5", "minimum moment" if least > abs(m_2) else "end moment")


def magnified_moments(
    *,
    p_u: ArrayLike,
    m_1: ArrayLike,
    m_2: ArrayLike,
    l_u: float,
    h: float,
    a_g: float,
    i_g: float,
    e_c: float,
    k: float = 1.0,
    beta_dns: ArrayLike = 0.6,
    transverse_load: bool = False,
    edition: Edition = LATEST,
) -> Floats:
    """`magnified_moment` for arrays of loads, without the working; infinity where that is out of range."""
    positive(h=h, a_g=a_g)
    finite(p_u=p_u)
    sustained = np.asarray(beta_dns, float)
    if not (abs(sustained - 0.5) <= 0.5).all():
        raise OutOfRangeError(f"beta_dns is a share from 0 to 1, got {beta_dns!r}")
    p_c = critical_buckling_load(l_u=l_u, e_c=e_c, i_g=i_g, k=k, beta_dns=0, edition=edition).value / (1 + sustained)
    axial, moment, end_ratio = np.asarray(p_u, float), abs(np.asarray(m_2, float)), _end_ratio(m_1, m_2)
    least = axial * least_eccentricity(h)
    c_m = np.where(transverse_load | (least > moment), 1.0, 0.6 - 0.4 * end_ratio)
    margin = 1 - axial / (STIFFNESS_PHI * p_c)
    magnified = np.maximum(c_m / np.maximum(margin, 1e-9), 1) * np.maximum(moment, least)
    short = (k * l_u / math.sqrt(i_g / a_g) <= np.minimum(34 + 12 * end_ratio, 40)) | (axial <= 0)
    return np.where(short, moment, np.where(c_m > MOST_MAGNIFIER * margin, np.inf, magnified))


def sway_magnifier(*, sum_p_u: float, drift: float, v_us: float, l_c: float, edition: Edition = LATEST) -> Calculation:
    """δs for a storey of height `l_c`, from its first-order `drift` under the shear `v_us`."""
    require_materials(edition)
    not_negative(sum_p_u=sum_p_u, drift=drift)
    positive(v_us=v_us, l_c=l_c)
    w = Working()
    w("ΣP_u", sum_p_u, "force")
    w("Δ_o", drift, "dimension")
    w("V_us", v_us, "force")
    w("l_c", l_c, "length")
    q = w("Q", sum_p_u * drift / (v_us * l_c), "number", "{ΣP_u} × {Δ_o} / ({V_us} × {l_c})", "Eq. 6.6.4.4.1")
    if q > 1 / 3:
        raise OutOfRangeError(f"Eq. 6.6.4.6.2a holds up to δs = 1.5 (Q = 0.33), got Q = {q:.3f}")
    w("δ_s", 1 / (1 - q), "number", "1 / (1 − {Q})")
    return w.result("Sway magnifier", f"{edition} Eq. 6.6.4.6.2a", "nonsway" if q <= 0.05 else "sway")


def _end_ratio(m_1: ArrayLike, m_2: ArrayLike) -> Floats:
    finite(m_1=m_1, m_2=m_2)
    smaller, larger = np.asarray(m_1, float), np.asarray(m_2, float)
    if (abs(smaller) > abs(larger)).any():
        raise OutOfRangeError(_MOMENTS_SWAPPED)
    return np.where(larger == 0, -1.0, smaller / np.where(larger == 0, 1, larger))


def _record_limit(w: Working, m_1: float, m_2: float) -> tuple[float, float]:
    finite(m_1=m_1, m_2=m_2)
    if abs(m_1) > abs(m_2):
        raise OutOfRangeError(_MOMENTS_SWAPPED)
    w("M_2", abs(m_2), "moment", note="larger end moment")
    end_ratio = w("M_1/M_2", m_1 / m_2 if m_2 else -1.0, note="negative in single curvature")
    return end_ratio, w("(kl_u/r)_max", min(34 + 12 * end_ratio, 40), "number", "min(34 + 12 × {M_1/M_2}, 40)")


def _record_buckling(w: Working, *, l_u: float, e_c: float, i_g: float, k: float, beta_dns: float) -> float:
    positive(l_u=l_u, e_c=e_c, i_g=i_g, k=k)
    if not 0 <= beta_dns <= 1:
        raise OutOfRangeError(f"beta_dns is a share from 0 to 1, got {beta_dns}")
    w("k", k)
    w("l_u", l_u, "length", note="unsupported length")
    w("E_c", e_c, "stress")
    w("I_g", i_g, "inertia")
    w("β_dns", beta_dns, note="sustained share of the axial load")
    inertia = w(
        "I_eff", BUCKLING_INERTIA * i_g / (1 + beta_dns), "inertia", "0.4 × {I_g} / (1 + {β_dns})", "Eq. 6.6.4.4.4a"
    )
    return w("P_c", math.pi**2 * e_c * inertia / (k * l_u) ** 2, "force", "π^2 × {E_c} × {I_eff} / ({k} × {l_u})^2")
