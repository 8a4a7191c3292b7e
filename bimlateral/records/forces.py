"""The forces along the bars and in the plates of the joined structure, from which diagrams are drawn."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bimlateral.arrays import Floats, Ints
from bimlateral.records.on_demand import OnDemand, worked_out

Values = NDArray[np.float32]
"""Seven figures are enough for a diagram, and halve the memory of a tower."""


@dataclass(frozen=True, eq=False, kw_only=True)
class BarForces:
    """The internal forces of the model's bars, each as (bars, stations, 6).

    The six are the axial force, the shears along the depth and the width, the torque, and the major and minor moments.
    Tension is positive, and so is a moment that compresses the face towards which the depth or width axis points.

    The factored forces are those that the checks use: second-order, with live-load reduction, overstrength and what a
    floor drags into a beam. They do not hold a member's own amplification for P-δ.
    """

    stations: Floats
    """(bars, stations): fractions of each bar's length. They are evenly spaced, but for those under short loads."""
    axes: Floats
    """(bars, 3, xyz): unit vectors along the bar, its width and its depth. The last never points down."""
    greatest: Values
    least: Values
    """The envelope of the strength combinations."""
    greatest_in: Ints
    least_in: Ints
    """(bars, 6): the combination that gives each bar's greatest and least value, as an index into `combinations`."""
    governing: Values
    """Under the combination of the member's worst check of strength."""
    governing_in: Ints
    """(bars,): that combination; -1, with no forces, if the member has no such check."""
    combinations: tuple[str, ...]
    cases: OnDemand[Mapping[str, Values]] = OnDemand()
    """Unfactored and unreduced, with nominal stiffness: those of D, L, Lr, S, H, Wx, Wy, Ex and Ey that exist."""
    displacements: OnDemand[Mapping[str, Values]] = OnDemand()
    """For the same cases, (bars, stations, xyz) in the building's axes."""

    def __getstate__(self) -> dict[str, object]:
        return worked_out(self)


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class PlateMoments:
    """The moments for each unit of width at the centroids of the model's plates, each as (plates, 3).

    The three are m_xx, which bars along x resist, m_yy, and the twisting moment m_xy. Sagging is positive.
    """

    greatest: Values
    least: Values
    """The envelope of the strength combinations."""
    dead: Values
    """Unfactored."""


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Forces:
    """What the loads do inside a solved structure."""

    bars: BarForces
    plates: PlateMoments
