"""Shells, plates and links against closed forms."""

from dataclasses import replace

import numpy as np
import pytest
from evidence import FAULTS, PLATE_THEORY, WALL_THEORY, verified
from numpy.testing import assert_allclose
from pytest import approx
from scipy.spatial.transform import Rotation
from solver.models import (
    CONCRETE,
    FIXED,
    POISSON,
    E,
    at_height,
    diaphragms,
    links,
    loads,
    plates,
    resultant,
    segments,
    shells,
    structure,
    wall_mesh,
)

from bimlateral.solver import BucklingError, Preload, factorize

SHEAR = CONCRETE / (2 * (1 + POISSON))
PATCH = np.array([(0, 0), (2.4, 0), (2.4, 1.2), (0, 1.2), (0.4, 0.2), (1.8, 0.3), (1.6, 0.8), (0.8, 0.8)])
PATCH_QUADS = np.array([(0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7), (4, 5, 6, 7)])


def walls(outline, heights, across=1, center=None, **section):
    points, quads = wall_mesh(outline, heights, across)
    ties = None if center is None else diaphragms(points, [at_height(points, z) for z in heights[1:]], center)
    return structure(points, dict.fromkeys(at_height(points, 0), FIXED), shells=shells(quads, **section), ties=ties)


def solve(model, nodal, preload=None):
    return factorize(model, preload).solve(loads(model, nodal))


def test_membrane_patch():
    points = np.insert(PATCH, 1, 0, axis=1)
    model = structure(points, {0: (1, 1, 1, 1, 0, 1), 1: (0, 0, 1, 0, 0, 0)}, shells=shells(PATCH_QUADS))
    stress = np.array([[3e6, 0, 1e6], [0, 0, 0], [1e6, 0, -2e6]])
    normals = [(-1, 0, -1), (1, 0, -1), (1, 0, 1), (-1, 0, 1)] * np.array([0.6, 0, 1.2])
    result = solve(model, dict(enumerate(0.25 * normals @ stress)))
    gradient = np.array([[3.4e6 / CONCRETE, 0, 1e6 / SHEAR], [0, 0, 0], [0, 0, -2.6e6 / CONCRETE]])
    assert_allclose(result.displacements[0, :, :3], points @ gradient.T, atol=1e-13)


def test_plate_patch():
    triangles = np.vstack([PATCH_QUADS[:, :3], PATCH_QUADS[:, [0, 3, 2]]])
    model = structure(np.insert(PATCH, 2, 0, axis=1), {0: FIXED}, plates=plates(triangles))
    mxx, myy, mxy = 3e3, -1e3, 2e3
    signs = [(-1, -1), (1, -1), (1, 1), (-1, 1)]
    nodal = {i: (0, 0, 2 * mxy * x * y, 1.2 * myy * y, -0.6 * mxx * x) for i, (x, y) in enumerate(signs)}
    result = solve(model, nodal)
    assert_allclose(result.plate_moments()[0], [[mxx, myy, mxy]] * 10)
    assert_allclose(result.plate_moments([7, 2])[0], [[mxx, myy, mxy]] * 2)
    gathered = np.zeros((8, 6))
    np.add.at(gathered, triangles, result.plate_forces()[0])
    assert_allclose(gathered, loads(model, nodal).nodal[0], atol=1e-6)


@pytest.mark.verification
@pytest.mark.parametrize(("clamped", "deflection", "moment"), [(0, 0.00406, 0.0479), (1, 0.00126, 0.0231)])
def test_square_plate_under_pressure(clamped, deflection, moment):
    """Timoshenko and Woinowsky-Krieger, Theory of Plates and Shells, Tables 8 and 35."""
    points, quads = wall_mesh([(0, 0), (6, 0)], np.linspace(0, 6, 25), 24)
    points = points[:, [0, 2, 1]]
    edge = np.flatnonzero((np.abs(points[:, :2] - 3) == 3).any(axis=1))
    triangles = np.vstack([quads[:, :3], quads[:, [0, 2, 3]]])
    model = structure(points, dict.fromkeys(edge, (0, 0, 1, clamped, clamped, 0)), plates=plates(triangles))
    result = solve(model, dict.fromkeys(range(len(points)), (0, 0, -1e4 / 16)))
    rigidity = CONCRETE * 0.2**3 / (12 * 0.91)
    plate = f"{'Clamped' if clamped else 'Simply supported'} square plate"
    sag, peaks = -result.displacements[0, :, 2].min(), result.plate_moments()[0, :, :2].max(axis=0)
    verified(PLATE_THEORY, f"{plate}, wD/qa⁴", deflection, sag * rigidity / (1e4 * 6**4), rel=0.015)
    verified(PLATE_THEORY, f"{plate}, M/qa² each way", moment, peaks / (1e4 * 36), rel=0.015)


@pytest.mark.parametrize("aspect", [0.05, 1, 20])
def test_one_element_is_exact_in_pure_bending(aspect):
    model = walls([(0, 0), (2, 0)], [0, 2 * aspect], poisson=0)
    result = solve(model, {2: (0, 0, -1e3), 3: (0, 0, 1e3)})
    assert_allclose(result.displacements[0, 2:, 0], 2e3 * (2 * aspect) ** 2 / (2 * CONCRETE * 0.25 * 8 / 12), rtol=1e-6)


@pytest.mark.verification
@pytest.mark.parametrize(("length", "storeys"), [(6, 10), (3, 5), (0.6, 6), (8, 40)])
def test_cantilever_wall_at_one_element_a_storey(length, storeys):
    height = 3.0 * storeys
    heights = np.linspace(0, height, storeys + 1)
    model = walls([(0, 0), (length, 0)], heights, center=(length / 2, 0), bending=0.25, poisson=0)
    flexibility = factorize(model).flexibility()
    in_plane = 4 * height**3 / (CONCRETE * 0.25 * length**3) + 2.4 * height / (CONCRETE * 0.25 * length)
    what = f"Wall {length} m long and {height:.0f} m high, in its plane"
    verified(WALL_THEORY, what, in_plane * 1e6, flexibility[-3, -3] * 1e6, "mm/kN", rel=0.02)
    assert flexibility[-2, -2] == approx(4 * height**3 / (0.25 * CONCRETE * length * 0.25**3), rel=0.01)


@pytest.mark.verification
def test_box_core_bends_and_twists_as_a_tube():
    """Without Poisson's effect, which floors restrain and beam theory does not."""
    outline = [(-3, -3), (3, -3), (3, 3), (-3, 3), (-3, -3)]
    flexibility = factorize(walls(outline, np.arange(0, 61, 3.0), center=(0, 0), poisson=0)).flexibility()
    sway, twist = 60**3 / (3 * CONCRETE * 36) + 120 / (CONCRETE * 2.5), 120 / (CONCRETE * 216 * 0.25)
    verified(WALL_THEORY, "Box core, sway", sway * 1e6, flexibility[-3, -3] * 1e6, "mm/kN", rel=0.02)
    verified(WALL_THEORY, "Box core, twist", twist * 1e9, flexibility[-1, -1] * 1e9, "µrad/kN·m", rel=0.02)


@pytest.mark.verification
def test_channel_core_has_its_shear_centre_and_warping_stiffness():
    """Vlasov's theory for a web h on the y axis with flanges b."""
    b, h, t, height = 3, 6, 0.25, 90
    outline = [(b, -h / 2), (0, -h / 2), (0, h / 2), (b, h / 2)]
    center = -3 * b**2 / (6 * b + h)
    flexibility = factorize(walls(outline, np.arange(0, height + 1, 3.0), center=(center, 0))).flexibility()
    assert flexibility[-2, -1] / flexibility[-1, -1] == approx(0, abs=0.02)
    sway = height**3 / (3 * CONCRETE * t * h**2 * (6 * b + h) / 12)
    verified(WALL_THEORY, "Channel core, sway", sway * 1e6, flexibility[-2, -2] * 1e6, "mm/kN", rel=0.025)
    torsion, warping = SHEAR * (2 * b + h) * t**3 / 3, CONCRETE * t * b**3 * h**2 * (3 * b + 2 * h) / (12 * (6 * b + h))
    k = np.sqrt(torsion / warping)
    twist = (height - np.tanh(k * height) / k) / torsion
    verified(
        WALL_THEORY, "Channel core, twist with warping", twist * 1e9, flexibility[-1, -1] * 1e9, "µrad/kN·m", rel=0.04
    )


@pytest.mark.verification
def test_equal_walls_share_the_storey_shear():
    near, quads = wall_mesh([(0, -4), (5, -4)], [0, 3], 2)
    points = np.vstack([near, near * (1, -1, 1)])
    panels, ties = shells(np.vstack([quads, quads + len(near)])), diaphragms(points, [at_height(points, 3)])
    model = structure(points, dict.fromkeys(at_height(points, 0), FIXED), shells=panels, ties=ties)
    forces = factorize(model).solve(loads(model, masters=(200e3, 0, 0))).shell_forces()
    shears = forces[0, :, 2:, 0].reshape(2, -1).sum(axis=1)
    verified(FAULTS, "Two equal walls share 200 kN", [100, 100], shears / 1e3, "kN")


@pytest.mark.verification
@pytest.mark.parametrize(("axis", "inertia"), [(0, 0.25 / 12), (1, 0.25**3 / 12)])
def test_wall_p_delta(axis, inertia):
    model = walls([(0, 0), (1, 0)], np.linspace(0, 20, 21), poisson=0)
    if axis == 0:
        model.restrained[:, 1] = True
    top, euler = at_height(model.points, 20), np.pi**2 * CONCRETE * inertia / 1600
    weight = solve(model, dict.fromkeys(top, (0, 0, -euler / 2)))
    assert_allclose(weight.preload([0.5]).shell_vertical, -euler / 2)
    result = solve(model, dict.fromkeys(top, 500 * np.eye(3)[axis]), weight.preload([0.5]))
    k = np.sqrt(euler / 2 / (CONCRETE * inertia))
    sway = 1e3 * (np.tan(20 * k) / k - 20) / (euler / 2)
    what = f"Wall at half its Euler load, sway {'out of' if axis else 'in'} its plane"
    verified(WALL_THEORY, what, sway * 1e3, result.displacements[0, top[0], axis] * 1e3, "mm", rel=0.01)
    assert_allclose(result.shell_forces()[0, :, 2:, axis].sum(axis=1), 1e3, rtol=0.01)
    with pytest.raises(BucklingError):
        factorize(model, Preload(np.zeros(0), np.full(20, -1.02 * euler)))


def test_warped_shells_ride_on_a_rigid_motion_without_strain():
    points, quads = wall_mesh([(0, 0), (4, 1), (4, 4)], [3, 6, 9], 2)
    points = np.vstack([points + np.random.default_rng(2).uniform(-0.08, 0.08, points.shape), (0, 0, 0)])
    foot = len(points) - 1
    model = structure(points, {foot: FIXED}, segments([(foot, 0)], (1, 0, 0)), shells(quads))
    result = solve(model, {0: (1e3, 2e3, 3e3, 4e3, 5e3, 6e3)})
    assert_allclose(result.shell_forces(), 0, atol=1e-3)
    assert_allclose(result.displacements[0, :foot, 3:] / result.displacements[0, 0, 3:], 1, rtol=1e-7)


def test_slight_warping_changes_little():
    model = walls([(0, 0), (4, 0), (4, 4), (0, 4), (0, 0)], np.arange(0, 19, 3.0), 2, center=(2, 2))
    moved = model.points + np.random.default_rng(3).uniform(-0.02, 0.02, model.points.shape)
    warped = replace(
        model, points=moved, ties=diaphragms(moved, [at_height(model.points, z) for z in range(3, 19, 3)], (2, 2))
    )
    assert_allclose(factorize(warped).flexibility().diagonal(), factorize(model).flexibility().diagonal(), rtol=0.03)


def test_folded_shell_is_refused():
    model = walls([(0, 0), (2, 0)], [0, 3])
    model.points[2] = (0.5, 0, 0.5)
    with pytest.raises(ValueError, match="shell 0 is not a convex"):
        factorize(model)


def test_links_join_meshes_that_do_not_match():
    lower, coarse = wall_mesh([(0, 0), (4, 0)], np.arange(0, 13, 3.0))
    upper, fine = wall_mesh([(0, 0), (4, 0)], np.arange(12, 25, 3.0), 3)
    points, ends = np.vstack([lower, upper]), sorted(at_height(lower, 12), key=lambda node: lower[node, 0])
    joints = links(*[(len(lower) + node, *ends, upper[node, 0] / 4, True) for node in at_height(upper, 12)])
    panels = shells(np.vstack([coarse, fine + len(lower)]))
    model = structure(points, dict.fromkeys(at_height(points, 0), FIXED), shells=panels, links=joints)
    top = at_height(points, 24)
    applied = loads(model, dict.fromkeys(top, (250, 250, 0)))
    result = factorize(model).solve(applied)
    in_plane = 4e3 * 24**3 / (CONCRETE * 0.25 * 64) + 1.2e3 * 24 / SHEAR
    assert_allclose(result.displacements[0, top, 0], in_plane, rtol=0.015)
    assert_allclose(result.displacements[0, top, 1], 4e3 * 24**3 / (CONCRETE * 4 * 0.25**3), rtol=0.02)
    assert_allclose(resultant(points, applied.nodal + result.reactions), 0, atol=1e-3)


def test_chained_and_repeated_links_are_rigid():
    points = [(0, 0, 0), (0, 0, 3), *[(x, 0, 3) for x in (0.5, 1, 1.5, 2, 2.5)]]
    chain = links(*[(i + 1, i, i, 0, True) for i in (1, 2, 2, 3, 4, 5)])
    model = structure(points, {0: FIXED}, segments([(0, 1)], (1, 0, 0)), links=chain)
    result = solve(model, {6: (0, 0, -1e3)})
    assert -result.displacements[0, 6, 2] == approx(1e3 * 2.5**2 * 3 / (E * 1e-4) + 3e3 / (E * 0.01), rel=1e-4)
    assert_allclose(result.reactions[0, 0], [0, 0, 1e3, 0, -2.5e3, 0], atol=1e-5)


def test_hinged_link_passes_no_moment():
    points = [(0, 0, 0), (0, 0, 3), (0.2, 0, 3), (6.2, 0, 3)]
    bars = segments([(0, 1), (2, 3)], [(1, 0, 0), (0, 0, 1)])
    model = structure(points, {0: FIXED, 3: (0, 1, 1, 1, 0, 0)}, bars, links=links((2, 1, 1, 0, False)))
    result = factorize(model).solve(loads(model, lines=[(1, (0, 1), (0, 0, -1e3))]))
    assert_allclose(result.reactions[0, 0, [2, 4]], [3e3, -600])


def test_turning_and_moving_the_structure_changes_nothing():
    points, quads = wall_mesh([(0, 0), (4, 0), (4, 3)], [0, 3, 6])
    top, count = at_height(points, 6), len(points)
    points = np.vstack([points, (1, -0.2, 6), (1, -5, 6), (1, -5, 0)])
    supports = dict.fromkeys(at_height(points, 0), FIXED)
    results = []
    for angle, shift in ((0, 0), (0.47, (3e3, -7e3, 100))):
        turn = Rotation.from_rotvec([0, 0, angle]).as_matrix()
        bars = segments([(count, count + 1), (count + 1, count + 2)], turn.T[[2, 0]], inertia=(2e-4, 3e-5))
        joint = links((count, top[0], top[1], 0.75, True))
        model = structure(points @ turn.T + shift, supports, bars, shells(quads), plates([top]), joint)
        applied = loads(model, {count + 1: turn @ (1e3, 2e3, -9e4)}, [(0, (0.1, 0.8), turn @ (300, 100, -2e3))])
        preload = factorize(model).solve(applied).preload([1])
        result = factorize(model, preload).solve(applied)
        results.append(
            (
                result.displacements.reshape(-1, 3) @ turn,
                result.end_forces(),
                result.shell_forces().reshape(-1, 3) @ turn,
            )
        )
    for plain, turned in zip(*results, strict=True):
        assert_allclose(turned, plain, atol=1e-7 * np.abs(plain).max())
