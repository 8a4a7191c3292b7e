"""The few of a section's many loads that can govern it under axial load with moment."""

import numpy as np

from bimlateral.arrays import Floats, Ints, marked
from bimlateral.checks.concrete.ratings import TIE_DECIMALS
from bimlateral.precision import ROUNDING

_LATITUDES = np.radians(range(-90, 91, 10))
"""Directions in which to look for the outermost load, from pure tension to pure compression."""
_LONGITUDES = np.radians(range(0, 91, 15))
"""The same from bending over the depth to bending over the width."""
_TYPICAL_LEVER = 0.25
"""Moments are divided by this share of the section's size, which makes the strength surface roughly a sphere."""


def _directions() -> Floats:
    """Unit vectors (n, 3) that cover the quarter of a sphere in which both moments are positive."""
    latitude, longitude = (angles.ravel() for angles in np.meshgrid(_LATITUDES, _LONGITUDES))
    return np.stack([np.sin(latitude), np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude)]).T


_DIRECTIONS = _directions()


def outermost(loads: Floats, depth: float, width: float) -> Ints:
    """The rows of the loads that lie on their convex hull. The strength surface is convex, so one of them governs.

    `loads` are (n, 3): the compression, and the sizes of the moments over the section's depth and over its width.
    """
    levers = np.array([1.0, depth * _TYPICAL_LEVER, width * _TYPICAL_LEVER])
    as_forces = np.ascontiguousarray(loads.T) / levers[:, None]
    as_forces = (as_forces / (abs(as_forces).max() or 1)).round(TIE_DECIMALS)
    furthest = (_DIRECTIONS @ as_forces).argmax(axis=1)
    reach = (_DIRECTIONS.T * as_forces.take(furthest, axis=1)).sum(axis=0)
    is_loaded_direction = reach >= min(reach.max(), ROUNDING)
    return np.flatnonzero(marked(len(loads), furthest[is_loaded_direction]))
