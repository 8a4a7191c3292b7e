"""Like walls, floors and lines are worked out once. Those that differ only slightly must keep their differences."""

from itertools import product

import numpy as np
import pytest
import shapely
from pytest import approx

from bimlateral import Criteria, read
from bimlateral.checks.diaphragms.cuts import tie_forces_by_diaphragm
from bimlateral.checks.diaphragms.joint_forces import JointForces
from bimlateral.checks.steel.layout.joints import joints_of
from bimlateral.framing import join_structure
from bimlateral.lateral_system import find_lateral_system
from bimlateral.pipeline import analyses_of, joined_structure
from bimlateral.solver.components import FREEDOMS, RZ, UX, UY
from bimlateral.stiffness import system_of
from bimlateral.stiffness.diaphragm_constraints import DeckMembranes
from ifc_samples.kit import Builder, Rectangle, Style

STYLES = {"clean": Style(), "far and turned": Style(unit="ft", angle=0.4, origin=(5e5, 4e6, 87))}


@pytest.mark.parametrize("style", STYLES)
def test_each_wall_has_its_own_place_thickness_and_window(style):
    builder = Builder(style=STYLES[style])
    builder.storey("Ground", 0)
    drawn = [(0.2, 1.0, 1.5), (0.2, 1.0, 1.5), (0.201, 1.0, 1.5), (0.2, 1.001, 1.5), (0.2, 1.0, 1.501), (0.2, 1.0, 1.5)]
    for n, (thickness, sill, width) in enumerate(drawn):
        builder.wall((0, 2 * n), (6, 2 * n), 3 * n, 3 * n + 3, thickness, openings=[(2, sill, width, 1)])
    model = read(builder.ifc())
    assert len({wall.element.id for wall in model.walls}) == len({skin.element.id for skin in model.skins}) == 6

    first, base = model.walls[0], STYLES[style].origin[2]
    for n, (wall, skin, (thickness, sill, width)) in enumerate(zip(model.walls, model.skins, drawn, strict=True)):
        foot = base + 3 * n
        assert wall.thickness == approx(thickness, abs=1e-5)
        assert np.hypot(*np.subtract(wall.start, first.start)) == approx(2 * n, abs=1e-5)
        assert wall.face.bounds == approx((0, foot, 6, foot + 3), abs=1e-5)
        assert wall.face.interiors[0].bounds == approx((2, foot + sill, 2 + width, foot + sill + 1), abs=1e-5)
        assert skin.triangles[..., 2].min() == approx(foot + sill, abs=1e-5)


def flat_slabs(floors):
    """Storeys on four columns. Each floor is (thickness, length)."""
    builder = Builder()
    builder.storey("Ground", 0)
    for n, (thickness, length) in enumerate(floors):
        for at in product((0, 6), (0, 6)):
            builder.column(at, 3 * n, 3 * n + 3, Rectangle(0.4, 0.4))
        builder.slab(shapely.box(-1, -1, length - 1, 7), 3 * n + 3, thickness)
    return builder


def test_each_floor_has_the_plates_and_the_membrane_of_its_own_slab():
    floors = [(0.2, 8), (0.2, 8), (0.201, 8), (0.2, 8.01), (0.2, 8)]
    _, (framing,) = joined_structure(flat_slabs(floors).ifc())
    mesh, decks = framing.mesh, DeckMembranes(framing, Criteria())
    for n, (thickness, length) in enumerate(floors):
        own = mesh.diaphragm[mesh.plates.nodes[:, 0]] == n
        corners = mesh.points[mesh.plates.nodes[own]]
        assert set(mesh.plates.member[own]) == {framing.floors[n].member}
        assert mesh.plates.thickness[own] == approx(thickness)
        assert corners[..., 2] == approx(3 * n + 3)
        assert shapely.area(shapely.polygons(corners[..., :2])).sum() == approx(8 * length)
        assert decks.of(n).covered.sum() == approx(8 * length)
        assert decks.of(n).axial_stiffness / decks.of(0).axial_stiffness == approx(thickness / 0.2)
    assert decks.of(4) is decks.of(0)


def test_each_plane_of_walls_has_the_shells_of_its_own_face():
    builder, doors = Builder(), [1.0, 1.0, 1.002, 1.0]
    builder.storey("Ground", 0)
    walls = [
        builder.wall((0, 4 * n), (6, 4 * n), 0, 3, 0.2, openings=[(2, 0, door, 2)]) for n, door in enumerate(doors)
    ]
    builder.slab(shapely.box(0, 0, 6, 12), 3, 0.2)
    (framing,) = join_structure(read(builder.ifc()), Criteria())
    mesh = framing.mesh
    widths, heights = mesh.shell_sizes()
    wall_of_shell = np.array([framing.members[member].id for member in mesh.shells.member])
    for n, (wall, door) in enumerate(zip(walls, doors, strict=True)):
        own = wall_of_shell == wall
        assert widths[own] @ heights[own] == approx(6 * 3 - 2 * door)
        assert mesh.points[mesh.shells.nodes[own], 1] == approx(4 * n, abs=1e-6)


def test_each_wall_line_has_its_own_stiffness():
    builder = Builder()
    builder.storey("Ground", 0)
    for n, (thickness, length) in enumerate([(0.2, 6), (0.2, 6), (0.201, 6), (0.2, 6.01), (0.2, 6)]):
        builder.wall((0, 4 * n), (length, 4 * n), 0, 3, thickness)
    builder.wall((7, 0), (7, 16), 0, 3, 0.2)
    builder.slab(shapely.box(0, 0, 7, 16), 3, 0.2)
    _, (framing,) = joined_structure(builder.ifc())
    first, same, thicker, longer, last, _ = find_lateral_system(system_of(framing, Criteria())).stiffness
    assert same == last == first
    assert thicker / first == approx(0.201 / 0.2, rel=1e-3)
    # Its stiffness in shear grows as its length, and that in bending as the cube.
    assert 6.01 / 6 < longer / first < (6.01 / 6) ** 3


def test_the_nodes_that_are_left_out_of_a_floors_ties_put_no_force_on_it():
    criteria = Criteria(seismic={"cs": 0.1})
    (analysis,) = analyses_of(read(flat_slabs([(0.2, 8)]).ifc()), criteria)
    mesh, effects = analysis.framing.mesh, analysis.response.reduced
    freedoms = np.add.outer(FREEDOMS * np.flatnonzero(mesh.diaphragm == 0), [UX, UY, RZ]).ravel()
    at_every_node = effects.of(lambda solution: solution.tie_forces(freedoms))
    kept = tie_forces_by_diaphragm(JointForces(joints_of(analysis.framing), effects), effects)[0].forces
    assert kept.size < at_every_node.size
    assert abs(kept).sum(axis=(1, 2)) == approx(abs(at_every_node).sum(axis=1))
