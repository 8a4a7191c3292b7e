"""Chapter H: axial force with flexure. Signs are ignored; the caller pairs each demand with its own strength."""

import numpy as np
from numpy.typing import ArrayLike

from bimlateral.arrays import Floats
from bimlateral.calculation import Calculation, Working
from bimlateral.codes.aisc360.basis import STANDARD

_AXIAL_SHARE = 0.2


def interaction_ratios(
    *,
    pr: ArrayLike,
    pc: ArrayLike,
    mrx: ArrayLike,
    mcx: ArrayLike,
    mry: ArrayLike = 0.0,
    mcy: ArrayLike = 0.0,
    symmetric: ArrayLike = True,
) -> Floats:
    """The left side of Eq. H1-1, or of Eq. H2-1 where not `symmetric`. A demand on no strength gives infinity."""
    axial, bending = _ratio(pr, pc), _ratio(mrx, mcx) + _ratio(mry, mcy)
    ratio = np.where(axial >= _AXIAL_SHARE, axial + 8 / 9 * bending, axial / 2 + bending)
    plain = np.all(symmetric) and np.broadcast_shapes(np.shape(symmetric), ratio.shape) == ratio.shape
    return ratio if plain else np.where(symmetric, ratio, axial + bending)


def interaction(
    *, pr: float, pc: float, mrx: float, mcx: float, mry: float = 0.0, mcy: float = 0.0, symmetric: bool = True
) -> Calculation:
    """The interaction ratio with its working: §H1 for doubly and singly symmetric members, §H2 for angles."""
    w = Working()
    w("P_r", abs(pr), "force", note="required axial strength")
    w("P_c", pc, "force", note="available axial strength")
    axial, bending, moments = _share(pr, pc), 0.0, []
    for axis, required, strength in (("x", mrx, mcx), ("y", mry, mcy)):
        if required:
            w(f"M_r{axis}", abs(required), "moment", note=f"required flexural strength about {axis}")
            w(f"M_c{axis}", strength, "moment", note=f"available flexural strength about {axis}")
            moments.append(f"{{M_r{axis}}} / {{M_c{axis}}}")
            bending += _share(required, strength)
    summed = " + ".join(moments) or "0"
    if not symmetric:
        clause, ratio, formula = "Eq. H2-1", axial + bending, f"{{P_r}} / {{P_c}} + {summed}"
    elif axial >= _AXIAL_SHARE:
        clause, ratio, formula = "Eq. H1-1a", axial + 8 / 9 * bending, f"{{P_r}} / {{P_c}} + 8 / 9 × ({summed})"
    else:
        clause, ratio, formula = "Eq. H1-1b", axial / 2 + bending, f"{{P_r}} / (2 × {{P_c}}) + {summed}"
    w("ratio", ratio, formula=formula, note=clause)
    return w.result("Axial force with flexure", f"{STANDARD} {clause}")


def _share(required: float, strength: float) -> float:
    return abs(required) / strength if strength > 0 else np.inf if required else 0.0


def _ratio(required: ArrayLike, strength: ArrayLike) -> Floats:
    demand = np.abs(np.asarray(required, dtype=float))
    with np.errstate(divide="ignore", invalid="ignore"):
        if np.all(np.greater(strength, 0)):
            return np.asarray(demand / np.asarray(strength))
        return np.where(demand == 0, 0.0, demand / np.maximum(strength, 0.0))
