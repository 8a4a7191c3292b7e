"""Concrete's modulus and stress block, and the strength reduction factor."""

import math

import numpy as np
from numpy.typing import ArrayLike

from bimlateral.arrays import Floats
from bimlateral.calculation import Calculation, Working
from bimlateral.codes.aci318.common import E_S, LATEST, Edition, require_materials
from bimlateral.codes.guards import finite
from bimlateral.errors import OutOfRangeError
from bimlateral.units import KSI, PCF, PSI


def concrete_modulus(*, f_c: float, w_c: float | None = None, edition: Edition = LATEST) -> Calculation:
    """Modulus of elasticity, §19.2.2.1. `w_c` is the unit weight without bars; None means normalweight."""
    require_materials(edition, f_c=f_c)
    w = Working()
    w("f'_c", f_c, "stress", note="specified strength of the concrete")
    root = math.sqrt(f_c / PSI) * PSI
    if w_c is None:
        w("E_c", 57_000 * root, "stress", "57 × √(1000 × {f'_c})", us_units=True)
        return w.result("Modulus of concrete", f"{edition} Eq. 19.2.2.1.b")
    if not 90 * PCF <= w_c <= 160 * PCF:
        raise OutOfRangeError(f"Eq. 19.2.2.1.a holds from 90 to 160 pcf, got {w_c / PCF:.4g} pcf")
    w("w_c", w_c, "unit_weight")
    w("E_c", 33 * (w_c / PCF) ** 1.5 * root, "stress", "0.033 × {w_c}^1.5 × √(1000 × {f'_c})", us_units=True)
    return w.result("Modulus of concrete", f"{edition} Eq. 19.2.2.1.a")


def stress_block_factor(*, f_c: float, edition: Edition = LATEST) -> Calculation:
    """β1, the depth of the rectangular stress block over that of the neutral axis."""
    require_materials(edition, f_c=f_c)
    w = Working()
    w("f'_c", f_c, "stress", note="specified strength of the concrete")
    beta_1 = min(max(0.85 - 0.05 * (f_c / KSI - 4), 0.65), 0.85)
    w("β_1", beta_1, "number", "min(max(0.85 − 0.05 × ({f'_c} − 4), 0.65), 0.85)", "Table 22.2.2.4.3", us_units=True)
    return w.result("Stress block factor", f"{edition} Table 22.2.2.4.3")


def strength_reduction_factor(
    *, epsilon_t: float, f_y: float, spiral: bool = False, edition: Edition = LATEST
) -> Calculation:
    """φ for moment and axial force, from the net tensile strain in the furthest bars (tension positive)."""
    require_materials(edition, f_y=f_y)
    finite(epsilon_t=epsilon_t)
    w = Working()
    w("f_y", f_y, "stress", note="yield strength of the bars")
    w("ε_t", epsilon_t, note="net tensile strain")
    return w.result(
        "Strength reduction factor", f"{edition} Table 21.2.2", record_phi(w, epsilon_t, f_y, spiral, edition)
    )


def tension_controlled_strain(f_y: float, edition: Edition) -> float:
    return 0.005 if edition == "ACI 318-14" else f_y / E_S + 0.003


def compression_phi(spiral: bool) -> float:
    return 0.75 if spiral else 0.65


def phi_at(epsilon_t: ArrayLike, f_y: float, spiral: bool, edition: Edition) -> Floats:
    strains = [f_y / E_S, tension_controlled_strain(f_y, edition)]
    return np.asarray(np.interp(np.asarray(epsilon_t, float), strains, [compression_phi(spiral), 0.9]))


def record_strain_limits(w: Working, f_y: float, edition: Edition) -> float:
    """Record the limits of the transition zone, and return the upper one."""
    w("E_s", E_S, "stress", note="§20.2.2.2")
    w("ε_ty", f_y / E_S, "number", "{f_y} / {E_s}")
    formula = "" if edition == "ACI 318-14" else "{ε_ty} + 0.003"
    return w("ε_tc", tension_controlled_strain(f_y, edition), "number", formula, "tension-controlled limit")


def record_phi(w: Working, epsilon_t: float, f_y: float, spiral: bool, edition: Edition) -> str:
    """Record φ after `ε_t` and `f_y`, and return the section's class."""
    limit = record_strain_limits(w, f_y, edition)
    least = compression_phi(spiral)
    formula = f"{least} + {0.9 - least:.2f}" + " × min(max(({ε_t} − {ε_ty}) / ({ε_tc} − {ε_ty}), 0), 1)"
    # This is `phi_at` for one strain, as the formula shows it.
    into_transition = min(max((epsilon_t - f_y / E_S) / (limit - f_y / E_S), 0), 1)
    w("φ", least + (0.9 - least) * into_transition, "number", formula, "Table 21.2.2")
    if epsilon_t >= limit * (1 - 1e-9):
        return "tension-controlled"
    return "compression-controlled" if epsilon_t <= f_y / E_S else "transition"
