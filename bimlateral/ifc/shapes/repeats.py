"""Fits each distinct mesh once, however many elements repeat it."""

from collections.abc import Hashable

from bimlateral.arrays import Floats, rounded_key
from bimlateral.ifc.shapes.axes import fit_axis
from bimlateral.ifc.shapes.runs import AxisFit
from bimlateral.ifc.shapes.solids import Body, Prism
from bimlateral.ifc.shapes.transforms import as_point

_SAME_MESH_DECIMALS = 7
"""Meshes are the same if their corners agree to this many decimals of a metre, once one is moved onto the other."""


def mesh_key(body: Body, origin: Floats) -> Hashable:
    """A key that is equal for bodies with the same triangles, each measured from its own origin."""
    return tuple(rounded_key(solid - origin, _SAME_MESH_DECIMALS) for solid in body.solid_triangles)


class AxisFitter:
    """Fits axes to bodies. One that is an earlier one, moved without turning, gets that one's fit, moved likewise."""

    def __init__(self) -> None:
        self._fits: dict[Hashable, tuple[AxisFit, Floats]] = {}
        """Each with the first corner of the body that it was made for."""

    def fit(self, body: Body, *, upright: bool, joist: bool) -> AxisFit:
        """The straight runs that stand for a body, as `fit_axis` gives them."""
        if body.prism:
            return fit_axis(body, upright=upright, joist=joist)
        corner = body.triangles[0, 0].copy()
        profiles = [shape.profile for shape, _ in body.uncut.solids if isinstance(shape, Prism)]
        key = (mesh_key(body, corner), *profiles, upright, joist)
        if key not in self._fits:
            self._fits[key] = fit_axis(body, upright=upright, joist=joist), corner
        fit, first_corner = self._fits[key]
        shift = corner - first_corner
        transforms = (run.transform._replace(origin=as_point(shift + run.transform.origin)) for run in fit.runs)
        return fit._replace(runs=[run._replace(transform=each) for run, each in zip(fit.runs, transforms, strict=True)])
