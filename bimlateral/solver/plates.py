"""Discrete Kirchhoff triangles (Batoz, Bathe and Ho, 1980). A corner's freedoms are w, rx = ∂w/∂y and ry = −∂w/∂x.

The two slopes of w vary quadratically over the triangle, between their values at its corners and midsides. Kirchhoff's
condition, of no shear strain, is imposed at those six points, which leaves the nine freedoms of the corners.
"""

import numpy as np

from bimlateral.arrays import Floats, Ints, distinct_rows, take
from bimlateral.geometry import dot, plan_cross
from bimlateral.precision import TINY
from bimlateral.solver.components import RX, RY, UZ
from bimlateral.solver.displacements import Displacements
from bimlateral.solver.elements import SAME_SHAPE_DECIMALS, ElementFamily, node_freedoms, relative_to_first
from bimlateral.solver.structure import Plates
from bimlateral.solver.validation import require, require_poisson, require_positive

BENDING_COMPONENTS = (UZ, RX, RY)
"""The freedoms of a corner, among the six of its node."""
_W, _RX, _RY = range(3)
"""The same, among its own three."""

XX, YY, XY = range(3)
"""The order of plane strains and curvatures, and of the stresses and moments that go with them."""

_CORNERS = 3
_PLATE_FREEDOMS = _CORNERS * len(BENDING_COMPONENTS)
_SIDES = ((0, 1), (1, 2), (2, 0))

_MIDSIDES = np.array([[0.5, 0.5, 0.0], [0.0, 0.5, 0.5], [0.5, 0.0, 0.5]])
"""In area coordinates. With a third of the area each, they integrate a quadratic exactly."""
_CENTROID = np.full((1, 3), 1 / 3)


def plate_elements(points: Floats, plates: Plates) -> ElementFamily:
    """The elements of the plates, between some (nodes, xyz) points."""
    if not len(plates.nodes):
        return ElementFamily.empty(_PLATE_FREEDOMS)
    require_positive("plate", modulus=plates.modulus, thickness=plates.thickness)
    require_poisson("plate", plates.poisson)
    corners = points[plates.nodes]
    first, second = (corners[:, n, :2] - corners[:, 0, :2] for n in (1, 2))
    require(abs(plan_cross(first, second)) > TINY * (dot(first, first) + dot(second, second)), "plate", "has no area")
    distinct, same_as = _distinct_plates(points, plates)
    stiffness = bending_stiffness(corners[distinct, :, :2], _flexural_rigidity(take(plates, distinct)))
    after_first_corner = slice(len(BENDING_COMPONENTS), None)
    return ElementFamily(
        freedoms=node_freedoms(plates.nodes, BENDING_COMPONENTS),
        deformation=relative_to_first(corners[distinct], BENDING_COMPONENTS),
        stiffness=stiffness[:, after_first_corner, after_first_corner],
        same_as=same_as,
    )


def centroid_moments(
    points: Floats, plates: Plates, displacements: Displacements, same_as: Ints | None = None
) -> Floats:
    """The moments mxx, myy and mxy per width at each centroid, (cases, plates, 3).

    `same_as` has one number for plates that are alike, if the caller knows which those are.
    """
    if same_as is None:
        _, same_as = _distinct_plates(points, plates)
    _, distinct, same_as = np.unique(same_as, return_index=True, return_inverse=True)
    curvature, _ = _curvatures(points[plates.nodes[distinct], :2], _CENTROID)
    at_centroids = ElementFamily(
        freedoms=node_freedoms(plates.nodes, BENDING_COMPONENTS),
        deformation=curvature[:, 0],
        stiffness=_flexural_rigidity(take(plates, distinct)),
        same_as=same_as,
    )
    return np.moveaxis(at_centroids.resultants(displacements), -1, 0)


def _distinct_plates(points: Floats, plates: Plates) -> tuple[Ints, Ints]:
    """One plate of each shape and material, and for every plate the place of its like among those."""
    sides = np.diff(points[plates.nodes, :2], axis=1).reshape(-1, 4)
    shape = np.column_stack([sides, plates.thickness]).round(SAME_SHAPE_DECIMALS)
    return distinct_rows(np.column_stack([shape, plates.modulus, plates.poisson]))


def plane_stress(modulus: Floats, poisson: Floats) -> Floats:
    """The (n, 3, 3) elasticity matrix of an isotropic material in plane stress.

    With E t in place of the modulus it gives membrane forces, and with E t³ / 12 it gives moments.
    """
    matrix = np.zeros((len(modulus), 3, 3))
    matrix[:, XX, XX] = matrix[:, YY, YY] = 1
    matrix[:, XX, YY] = matrix[:, YY, XX] = poisson
    matrix[:, XY, XY] = (1 - poisson) / 2
    return matrix * (modulus / (1 - poisson**2))[:, None, None]


def bending_stiffness(corners: Floats, rigidity: Floats) -> Floats:
    """The (n, 9, 9) stiffness matrices ∫ Bᵀ D B dA of triangles with (n, 3, xy) corners and (n, 3, 3) rigidities D."""
    curvature, area = _curvatures(corners, _MIDSIDES)
    weight = area / len(_MIDSIDES)
    moments = (rigidity * weight[:, None, None])[:, None] @ curvature
    # With the rows of the three points one beneath another, one product sums over them.
    shape = (len(corners), -1, _PLATE_FREEDOMS)
    return curvature.reshape(shape).mT @ moments.reshape(shape)


def _flexural_rigidity(plates: Plates) -> Floats:
    """The (n, 3, 3) moments for each unit curvature."""
    return plane_stress(plates.modulus * plates.thickness**3 / 12, plates.poisson)


def _curvatures(corners: Floats, places: Floats) -> tuple[Floats, Floats]:
    """The curvature matrices B, (n, places, 3, 9), at some places in area coordinates; and the triangles' areas.

    The three curvatures are ∂²w/∂x², ∂²w/∂y² and 2 ∂²w/∂x∂y.
    """
    count = len(corners)
    sides = np.roll(corners, -1, axis=1) - corners
    twice_area = sides[:, 0, 0] * sides[:, 1, 1] - sides[:, 0, 1] * sides[:, 1, 0]
    # The gradient of a corner's area coordinate is the inward normal of the opposite side, over twice the area.
    opposite_sides = np.roll(sides, -1, axis=1)
    area_gradients = opposite_sides[..., ::-1] * [-1, 1] / twice_area[:, None, None]
    shape_gradients = area_gradients.mT[:, None] @ _shape_derivatives(places)

    slopes = _slopes_at_six_points(sides).reshape(count, 1, 2 * _CORNERS, 2 * _PLATE_FREEDOMS)
    # By triangle, place, axis of the derivative, axis of the slope, and freedom.
    second = (shape_gradients @ slopes).reshape(count, len(places), 2, 2, _PLATE_FREEDOMS)
    curvature = np.stack([second[:, :, 0, 0], second[:, :, 1, 1], second[:, :, 0, 1] + second[:, :, 1, 0]], axis=2)
    return curvature, np.abs(twice_area) / 2


def _shape_derivatives(places: Floats) -> Floats:
    """The derivatives of the quadratic shape functions by the area coordinates L, (places, 3, 6 points).

    The function of corner i is Li (2 Li − 1), and that of the middle of side ij is 4 Li Lj.
    """
    derivatives = np.zeros((len(places), _CORNERS, 2 * _CORNERS))
    for i, j in _SIDES:
        midside = _CORNERS + i
        derivatives[:, i, i] = 4 * places[:, i] - 1
        derivatives[:, i, midside] = 4 * places[:, j]
        derivatives[:, j, midside] = 4 * places[:, i]
    return derivatives


def _slopes_at_six_points(sides: Floats) -> Floats:
    """The slopes ∂w/∂x and ∂w/∂y at the corners and midsides, in terms of the freedoms: (n, 6, xy, 3 corners, 3).

    Along a side of length l, w is cubic, so its slope at the middle is 3 (wj − wi) / 2l less a quarter of the sum of
    those at the ends. The slope across the side is linear, and so is the mean of those at the ends.
    """
    slopes = np.zeros((len(sides), 2 * _CORNERS, 2, _CORNERS, len(BENDING_COMPONENTS)))
    for corner in range(_CORNERS):
        slopes[:, corner, 0, corner, _RY] = -1
        slopes[:, corner, 1, corner, _RX] = 1
    for i, j in _SIDES:
        side, midside = sides[:, i], _CORNERS + i
        tangent_over_length = side / (side**2).sum(axis=1, keepdims=True)
        # Half of the ends' slopes in every direction, less three quarters of them along the side.
        from_ends = np.eye(2) / 2 - 3 / 4 * side[:, :, None] * tangent_over_length[:, None]
        slopes[:, midside] = np.einsum("nab,nbcf->nacf", from_ends, slopes[:, i] + slopes[:, j])
        slopes[:, midside, :, i, _W] = -3 / 2 * tangent_over_length
        slopes[:, midside, :, j, _W] = 3 / 2 * tangent_over_length
    return slopes
