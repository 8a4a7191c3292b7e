"""Volumes and sections of meshes as exporters write them, against the sizes drawn."""

import subprocess
import sys

import numpy as np
import pytest
import shapely
from pytest import approx

from bimlateral.ifc import read
from bimlateral.ifc.shapes import meshes
from bimlateral.ifc.shapes.volumes import volume
from ifc_samples.kit import Builder


def box(low, high):
    triangles = meshes.extrude(shapely.box(*low[:2], *high[:2]), np.array([0, 0, high[2] - low[2]]))
    return triangles + np.array([0, 0, low[2]])


def turned(triangles, which):
    return np.where(which[:, None, None], triangles[:, ::-1], triangles)


SLAB = box((0, 0, 3), (8, 5, 3.2))
IS_END = np.ptp(SLAB[:, :, 2], axis=1) == 0


@pytest.mark.parametrize(
    "triangles",
    [
        SLAB[:, ::-1],
        turned(SLAB, IS_END),
        turned(SLAB, np.random.default_rng(1).random(len(SLAB)) < 0.5),
        np.concatenate([SLAB, SLAB[:, ::-1]]),
        np.concatenate([SLAB[~IS_END], box((0, 0, 3), (3, 5, 3.2))[IS_END], box((3, 0, 3), (8, 5, 3.2))[IS_END]]),
    ],
    ids=["inside out", "ends reversed", "any reversed", "two-sided", "corners not shared"],
)
def test_a_slab_weighs_the_same_however_its_faces_are_wound(draft, triangles):
    assert volume(triangles) == approx(8 * 5 * 0.2)
    points = draft.ifc.createIfcCartesianPointList3D(triangles.reshape(-1, 3).tolist())
    numbers = np.arange(1, 3 * len(triangles) + 1).reshape(-1, 3).tolist()
    draft.element("IfcSlab", draft.ifc.createIfcTriangulatedFaceSet(points, CoordIndex=numbers))
    assert read(draft.ifc).slabs[0].thickness == approx(0.2)


def test_a_tube_without_ends_has_no_volume():
    assert volume(SLAB[~IS_END]) is None


@pytest.mark.parametrize("sense", [1, -1])
def test_a_shell_is_a_void_within_another_and_a_solid_beside_it(sense):
    assert volume(np.concatenate([SLAB, box((1, 1, 3.05), (2, 2, 3.15))[:, ::sense]])) == approx(8 - 0.1)
    assert volume(np.concatenate([SLAB, box((9, 1, 3.05), (10, 2, 3.15))[:, ::sense]])) == approx(8 + 0.1)


@pytest.mark.parametrize(("level", "area"), [(3.0, 40), (3.1, 40), (3.2, 0), (4, 0)])
def test_a_section_in_a_face_is_that_just_above_it(level, area):
    assert meshes.cut(SLAB, level).area == approx(area)


def test_a_solid_that_is_nearly_an_extrusion_has_the_section_of_its_own_level():
    tapered = SLAB.copy()
    tapered[(SLAB[..., 0] == 8) & (SLAB[..., 2] > 3.1), 0] = 8.001
    assert meshes.cut(tapered, 3.1).area == approx(5 * 8.0005, abs=1e-4)
    step = shapely.Polygon([(0, 0), (4, 0), (4, 1), (2, 1), (2, 2), (0, 2)])
    on_its_side = meshes.extrude(step, np.array([0, 0, 3]))[..., [2, 0, 1]]
    assert [meshes.cut(on_its_side, level).area for level in (0.5, 1.5)] == approx([12, 6])


def test_trimesh_is_imported_only_when_it_is_needed(tmp_path):
    builder = Builder()
    builder.storey("Ground", 0)
    builder.wall((0, 0), (6, 0), 0, 3, 0.2, openings=[(2, 1, 1, 1)])
    program = "import sys, bimlateral; bimlateral.read(sys.argv[1]); assert 'trimesh' not in sys.modules"
    subprocess.run([sys.executable, "-c", program, builder.write(tmp_path / "wall.ifc")], check=True)
