"""Two-way shear around a rectangular column, with moment transfer. Take a round column as the square of equal area.

`c_1` is the side at right angles to an edge column's free edge. The slab ends flush with the outer faces.
"""

import math
from collections.abc import Sequence
from typing import Literal

import numpy as np

from bimlateral.calculation import Calculation, Working
from bimlateral.codes.aci318.common import LATEST, Edition, governing, record_root, record_shear_phi, record_shear_yield
from bimlateral.codes.aci318.perimeters import Opening, Perimeter, effective_perimeter
from bimlateral.codes.aci318.shear import record_size_factor
from bimlateral.codes.guards import finite, one_of, positive
from bimlateral.errors import OutOfRangeError

Position = Literal["interior", "edge", "corner"]

# How many faces of the critical section run along direction 1 and along direction 2, and α_s.
_FACES = {"interior": (2, 2, 40), "edge": (2, 1, 30), "corner": (1, 1, 20)}


def punching_strength(
    *,
    c_1: float,
    c_2: float,
    d: float,
    position: Position,
    f_c: float,
    lightweight: float = 1.0,
    size_effect: bool = True,
    edition: Edition = LATEST,
) -> Calculation:
    """φVc without shear reinforcement or moment. The term `φv_c` is the same as a stress."""
    w = Working()
    _, _, b_o = record_perimeter(w, c_1, c_2, d, position)
    stress, governs = record_strength(
        w,
        c_1=c_1,
        c_2=c_2,
        d=d,
        b_o=b_o,
        position=position,
        f_c=f_c,
        lightweight=lightweight,
        size_effect=size_effect,
        edition=edition,
    )
    w("φV_c", stress * b_o * d, "force", "{φv_c} × {b_o} × {d}")
    return w.result("Two-way shear strength", f"{edition} Table 22.6.5.2", governs)


def punching_ratio(
    *,
    v_u: float,
    m_1: float = 0.0,
    m_2: float = 0.0,
    c_1: float,
    c_2: float,
    d: float,
    position: Position,
    f_c: float,
    lightweight: float = 1.0,
    edition: Edition = LATEST,
    openings: Sequence[Opening] = (),
    size_effect: bool = True,
) -> Calculation:
    """The greatest shear stress `v_u` over `φv_c`, without shear reinforcement. A footing has no `size_effect`.

    `m_1` and `m_2` are the unbalanced moments about the column's centre, from spans along `c_1` and `c_2`. At a free
    edge they are positive where they add shear to the inner face, as gravity load does.

    `openings` are those near enough to count (§22.6.4.3), each as its corners along `c_1` and `c_2` from the column's
    centre. A free edge is on the negative side, and a positive moment adds shear on the positive side.
    """
    w = Working()
    stress, b_o = record_stress(
        w, v_u=v_u, m_1=m_1, m_2=m_2, c_1=c_1, c_2=c_2, d=d, position=position, openings=openings
    )
    strength, governs = record_strength(
        w,
        c_1=c_1,
        c_2=c_2,
        d=d,
        b_o=b_o,
        position=position,
        f_c=f_c,
        lightweight=lightweight,
        size_effect=size_effect,
        edition=edition,
    )
    w("ratio", stress / strength, "number", "{v_u} / {φv_c}")
    return w.result("Two-way shear", f"{edition} §8.4.4.2, Table 22.6.5.2", governs)


def punching_studs(
    *,
    v_u: float,
    m_1: float = 0.0,
    m_2: float = 0.0,
    c_1: float,
    c_2: float,
    d: float,
    position: Position,
    f_c: float,
    f_yt: float,
    lightweight: float = 1.0,
    edition: Edition = LATEST,
    openings: Sequence[Opening] = (),
) -> Calculation:
    """The area of headed studs in one ring around the column, per unit of ring spacing. Loads as in `punching_ratio`.

    How far out the studs must run is not worked out.
    """
    unreinforced = punching_ratio(
        v_u=v_u,
        m_1=m_1,
        m_2=m_2,
        c_1=c_1,
        c_2=c_2,
        d=d,
        position=position,
        f_c=f_c,
        lightweight=lightweight,
        edition=edition,
        openings=openings,
    )
    return studs_for(unreinforced, f_yt=f_yt, edition=edition)


def studs_for(known: Calculation, *, f_yt: float, edition: Edition) -> Calculation:
    """The studs as `punching_studs` gives them, for a joint whose `punching_ratio` is `known`."""
    w = Working()
    # The last term is the ratio without studs, and gives way to that with them.
    w.terms += known.terms[:-1]
    stress, strength, b_o, root, phi = (known[symbol] for symbol in ("v_u", "φv_c", "b_o", "√f'_c", "φ"))
    most = w("φv_n,max", phi * 8 * root, "stress", "{φ} × 8 × {√f'_c}", "with headed studs, §22.6.6")
    ratio = w("ratio", stress / most, "number", "{v_u} / {φv_n,max}")
    f_yt = record_shear_yield(w, f_yt)
    title, clause = "Headed studs for two-way shear", f"{edition} §22.6.6, §22.6.8"
    if stress <= strength:
        w("A_v/s", 0.0, "area_per_length", note="v_u is at most φv_c")
        return w.result(title, clause, "no studs needed")
    concrete = min(3 * known["λ_s"] * known["λ"] * root, known["v_c"])
    w("v_c,s", concrete, "stress", "min(3 × {λ_s} × {λ} × {√f'_c}, {v_c})", "Table 22.6.6.1")
    # Studs are spread round the whole column, so those in the shadow of an opening do not count either.
    least = w("A_v/s,min", 2 * root * b_o / f_yt, "area_per_length", "2 × {√f'_c} × {b_o} / {f_yt}", "Eq. 22.6.8.3")
    needed = (stress / phi - concrete) * b_o / f_yt
    w("A_v/s", max(needed, least), "area_per_length", "max(({v_u} / {φ} − {v_c,s}) × {b_o} / {f_yt}, {A_v/s,min})")
    return w.result(title, clause, governing(ratio, needed, least))


def record_perimeter(w: Working, c_1: float, c_2: float, d: float, position: Position) -> tuple[float, float, float]:
    positive(c_1=c_1, c_2=c_2, d=d)
    one_of("position", position, _FACES)
    along_1, along_2, _ = _FACES[position]
    w("c_1", c_1, "dimension")
    w("c_2", c_2, "dimension")
    w("d", d, "dimension", note="mean depth to the tension bars")
    b_1 = w("b_1", c_1 + along_2 * d / 2, "dimension", "{c_1} + {d}" + (" / 2" if along_2 == 1 else ""))
    b_2 = w("b_2", c_2 + along_1 * d / 2, "dimension", "{c_2} + {d}" + (" / 2" if along_1 == 1 else ""))
    formula = f"{along_1} × {{b_1}} + {along_2} × {{b_2}}"
    return b_1, b_2, w("b_o", along_1 * b_1 + along_2 * b_2, "dimension", formula, f"{position} column, §22.6.4.1")


def record_strength(
    w: Working,
    *,
    c_1: float,
    c_2: float,
    d: float,
    b_o: float,
    position: Position,
    f_c: float,
    lightweight: float,
    size_effect: bool,
    edition: Edition,
) -> tuple[float, str]:
    """Record φv_c after the perimeter, and return it with the row that governs."""
    root = record_root(w, f_c, edition, lightweight)
    size = record_size_factor(w, d, size_effect and edition != "ACI 318-14")
    beta = w("β", max(c_1, c_2) / min(c_1, c_2), "number", "max({c_1}, {c_2}) / min({c_1}, {c_2})")
    alpha = w("α_s", _FACES[position][2], note="§22.6.5.3")
    rows = {"basic strength": 4.0, "oblong column": 2 + 4 / beta, "long perimeter": 2 + alpha * d / b_o}
    governs = min(rows, key=rows.__getitem__)
    formula = "min(4, 2 + 4 / {β}, 2 + {α_s} × {d} / {b_o}) × {λ_s} × {λ} × {√f'_c}"
    v_c = w("v_c", rows[governs] * size * lightweight * root, "stress", formula, "Table 22.6.5.2")
    return w("φv_c", record_shear_phi(w) * v_c, "stress", "{φ} × {v_c}"), governs


def record_stress(
    w: Working,
    *,
    v_u: float,
    m_1: float,
    m_2: float,
    c_1: float,
    c_2: float,
    d: float,
    position: Position,
    openings: Sequence[Opening] = (),
) -> tuple[float, float]:
    """Record the perimeter and the greatest stress on it (§8.4.4.2.3); return that stress and the whole b_o."""
    finite(v_u=v_u, m_1=m_1, m_2=m_2)
    b_1, b_2, b_o = record_perimeter(w, c_1, c_2, d, position)
    along_1, along_2, _ = _FACES[position]
    w("V_u", v_u, "force")
    if openings:
        left = critical_perimeter(c_1=c_1, c_2=c_2, d=d, position=position, openings=openings)
        return _record_stress_beside_openings(w, left, v_u=v_u, moments=(m_1, m_2), sides=(b_1, b_2), d=d), b_o
    inner_1, j_1, moment_1 = _record_direction(
        w, i="1", j="2", v_u=v_u, moment=m_1, c=c_1, b=b_1, width=b_2, b_o=b_o, d=d, sides=along_1, ends=along_2
    )
    inner_2, j_2, moment_2 = _record_direction(
        w, i="2", j="1", v_u=v_u, moment=m_2, c=c_2, b=b_2, width=b_1, b_o=b_o, d=d, sides=along_2, ends=along_1
    )
    corners = [(inner_1, inner_2), (inner_1 - b_1, inner_2), (inner_1, inner_2 - b_2)]
    if position == "corner":
        # An L-shaped section's principal axes are not those of the column, so the two moments couple.
        formula = "−{d} × {b_1}^2 × {b_2}^2 / (4 × {b_o})"
        j_12 = w("J_12", -d * b_1**2 * b_2**2 / (4 * b_o), "inertia", formula, "product of inertia")
        bending = (
            "(({M_v1} × {J_2} − {M_v2} × {J_12}) × {x_1} + ({M_v2} × {J_1} − {M_v1} × {J_12}) × {x_2})"
            " / ({J_1} × {J_2} − {J_12}^2)"
        )
    else:
        j_12, bending = 0.0, "{M_v1} × {x_1} / {J_1} + {M_v2} × {x_2} / {J_2}"
        corners.append((inner_1 - b_1, inner_2 - b_2))
    determinant = j_1 * j_2 - j_12**2
    slope_1 = (moment_1 * j_2 - moment_2 * j_12) / determinant
    slope_2 = (moment_2 * j_1 - moment_1 * j_12) / determinant
    stresses = [abs(v_u / (b_o * d) + (x_1 * slope_1 + x_2 * slope_2)) for x_1, x_2 in corners]
    x_1, x_2 = corners[stresses.index(max(stresses))]
    w("x_1", x_1, "dimension", note="the most stressed point, from the centroid of the critical section")
    w("x_2", x_2, "dimension")
    return w("v_u", max(stresses), "stress", "abs({V_u} / ({b_o} × {d}) + " + bending + ")"), b_o


def share_by_shear(b_1: float, b_2: float) -> float:
    """γ_v of Eq. 8.4.4.2.2, for a moment from spans along the side `b_1` of the critical section."""
    return 1 - 1 / (1 + 2 / 3 * math.sqrt(b_1 / b_2))


def critical_perimeter(
    *, c_1: float, c_2: float, d: float, position: Position, openings: Sequence[Opening]
) -> Perimeter:
    """The pieces of the critical section that count, with the arguments of `punching_ratio`."""
    high_1, high_2 = (c_1 + d) / 2, (c_2 + d) / 2
    low_1 = -high_1 if position == "interior" else -c_1 / 2
    low_2 = -c_2 / 2 if position == "corner" else -high_2
    faces = [[(high_1, low_2), (high_1, high_2)], [(low_1, high_2), (high_1, high_2)]]
    if position != "corner":
        faces.append([(low_1, low_2), (high_1, low_2)])
    if position == "interior":
        faces.append([(low_1, low_2), (low_1, high_2)])
    return effective_perimeter(np.array(faces), openings)


def _record_stress_beside_openings(
    w: Working, left: Perimeter, *, v_u: float, moments: tuple[float, float], sides: tuple[float, float], d: float
) -> float:
    """Record the greatest stress on what openings leave of a critical section, about its centroid, and return it."""
    if not len(left.ends):
        raise OutOfRangeError("openings leave none of the critical section")
    b_o = w("b_o,eff", left.lengths.sum(), "dimension", note="outside the tangents to the openings, §22.6.4.3")
    inertia, by_shear = left.inertia(d), []
    for n, (i, j) in enumerate((("1", "2"), ("2", "1"))):
        w(f"M_{i}", moments[n], "moment", note="about the column's centre")
        w(f"J_{i}", inertia[n, n], "inertia", note="of what is left, R8.4.4.2.3")
        share = share_by_shear(sides[n], sides[1 - n])
        w(f"γ_v{i}", share, "number", f"1 − 1 / (1 + 2 / 3 × √({{b_{i}}} / {{b_{j}}}))", "Eq. 8.4.4.2.2")
        offset = w(f"e_{i}", left.centroid[n], "dimension", note="centre to centroid")
        formula = f"{{γ_v{i}}} × ({{M_{i}}} − {{V_u}} × {{e_{i}}})"
        by_shear.append(w(f"M_v{i}", share * (moments[n] - v_u * offset), "moment", formula))
    w("J_12", inertia[0, 1], "inertia", note="product of inertia")
    points = left.ends.reshape(-1, 2) - left.centroid
    # A single straight face has no inertia across itself, and leaves that moment to flexure.
    stresses = abs(v_u / (b_o * d) + points @ np.linalg.pinv(inertia) @ by_shear)
    x_1, x_2 = points[stresses.argmax()]
    w("x_1", x_1, "dimension", note="the most stressed point, from the centroid of the critical section")
    w("x_2", x_2, "dimension")
    from_moments = (points @ np.linalg.pinv(inertia) @ by_shear)[stresses.argmax()]
    w("v_u,min", stresses.min(), "stress", note="at the least stressed corner")
    w("v_M", from_moments, "stress", note="from M_v1 and M_v2 there, with J_1, J_2 and J_12")
    return w("v_u", stresses.max(), "stress", "abs({V_u} / ({b_o,eff} × {d}) + {v_M})")


def _record_direction(
    w: Working,
    *,
    i: str,
    j: str,
    v_u: float,
    moment: float,
    c: float,
    b: float,
    width: float,
    b_o: float,
    d: float,
    sides: int,
    ends: int,
) -> tuple[float, float, float]:
    """For spans along direction `i`: the inner face's distance from the centroid, J and the moment carried by shear."""
    b_i, b_j, c_ab = f"{{b_{i}}}", f"{{b_{j}}}", f"{{c_AB{i}}}"
    w(f"M_{i}", moment, "moment", note="about the column's centre")
    if ends == 2:
        inner = w(f"c_AB{i}", b / 2, "dimension", f"{b_i} / 2")
    else:
        inner = w(f"c_AB{i}", sides * b**2 / (2 * b_o), "dimension", f"{sides} × {b_i}^2 / (2 × {{b_o}})")
    polar = sides * (d * b**3 / 12 + b * d**3 / 12 + b * d * (b / 2 - inner) ** 2) + ends * width * d * inner**2
    formula = (
        f"{sides} × ({{d}} × {b_i}^3 / 12 + {b_i} × {{d}}^3 / 12 + {b_i} × {{d}} × ({b_i} / 2 − {c_ab})^2)"
        f" + {ends} × {b_j} × {{d}} × {c_ab}^2"
    )
    w(f"J_{i}", polar, "inertia", formula, "R8.4.4.2.3")
    share = share_by_shear(b, width)
    w(f"γ_v{i}", share, "number", f"1 − 1 / (1 + 2 / 3 × √({b_i} / {b_j}))", "Eq. 8.4.4.2.2")
    offset = w(f"e_{i}", (c + d) / 2 - inner, "dimension", f"({{c_{i}}} + {{d}}) / 2 − {c_ab}", "centre to centroid")
    formula = f"{{γ_v{i}}} × ({{M_{i}}} − {{V_u}} × {{e_{i}}})"
    return inner, polar, w(f"M_v{i}", share * (moment - v_u * offset), "moment", formula)
