"""All horizontal loads of one building."""

from bimlateral.criteria import Criteria
from bimlateral.errors import OutOfRangeError
from bimlateral.frozen import bundle
from bimlateral.gravity import Gravity
from bimlateral.lateral.earth import Earth, earth_on
from bimlateral.lateral.seismic import Seismic, seismic_on
from bimlateral.lateral.silhouette import Silhouette, silhouette_of
from bimlateral.lateral.storeys import Corners, corners_of
from bimlateral.lateral.wind import Wind, wind_on
from bimlateral.stiffness import Dynamics, System


@bundle
class Lateral:
    silhouettes: tuple[Silhouette, ...]
    """For wind along x and along y."""
    corners: Corners | None
    wind: Wind | None
    seismic: Seismic
    earth: Earth | None
    calm: str = ""
    """Why there is no wind, although a speed is given."""


def load_laterally(system: System, criteria: Criteria, gravity: Gravity, dynamics: Dynamics | None) -> Lateral:
    """`dynamics` is None for a structure that could not be solved; the forces are still given."""
    framing = system.framing
    seen = tuple(silhouette_of(framing, axis) for axis in (0, 1))
    corners = corners_of(system, dynamics.centers_of_mass) if dynamics else None
    try:
        wind = wind_on(framing, criteria, gravity, dynamics, seen)
        calm = "" if wind else "nothing above grade faces the wind along x and along y; see wind.grade"
    except OutOfRangeError as error:
        wind, calm = None, f"the building is beyond the standard's procedure for wind: {error}; see wind.grade"
    return Lateral(
        seen,
        corners,
        wind,
        seismic_on(system, criteria, gravity.masses, dynamics, corners),
        earth_on(framing, criteria),
        calm,
    )
