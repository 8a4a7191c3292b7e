"""A flat slab whose floors are condensed, against OpenSees shells that are built from its dimensions."""

import math
from itertools import count, pairwise, product

import needs
import numpy as np
import pytest
import shapely
from buildings import stages
from pytest import approx
from scipy.interpolate import griddata
from solver.peers import opensees_static

from bimlateral import solver
from bimlateral.model.cases import DEAD
from bimlateral.solver.components import UZ
from ifc_samples.kit import Builder, Rectangle

XS, YS, HEIGHT, FLOORS = (1, 7, 14, 20), (1, 7, 12, 19), 3.5, 3
PLAN, OPENING = shapely.box(0, 0, 21, 20), shapely.box(9, 8, 12, 11)
THICKNESS, COLUMN, MODULUS, POISSON, PRESSURE, CELL = 0.25, 0.4, 25e9, 0.2, 5e3, 1.0
COLUMNS = list(product(XS, YS))
CORNER_PANELS = list(product((4, 17), (4, 15.5)))


def outline(floor):
    """The middle floor alone has an opening."""
    return PLAN.difference(OPENING) if floor == 2 else PLAN


@pytest.fixture(scope="module")
def analysis():
    builder = Builder()
    builder.storey("Ground", 0)
    for floor in range(1, FLOORS + 1):
        builder.storey(f"Level {floor}", floor * HEIGHT)
        builder.slab(outline(floor), floor * HEIGHT, THICKNESS)
        for at in COLUMNS:
            builder.column(at, (floor - 1) * HEIGHT, floor * HEIGHT, Rectangle(COLUMN, COLUMN))
    gross = {"second_order": False, "slab_stiffness": 1, "frame_stiffness": 1, "base": "fixed", "axis_angle": "0 deg"}
    return stages(builder, analysis=gross, materials={"concrete_modulus": f"{MODULUS} Pa"})


def grid(columns, others):
    """Lines through the middles and faces of the columns and through other places, and no further apart than a cell."""
    fixed = np.union1d(np.add.outer(columns, [-COLUMN / 2, 0, COLUMN / 2]), others)
    between = [np.linspace(start, end, math.ceil((end - start) / CELL) + 1) for start, end in pairwise(fixed)]
    return np.unique(np.concatenate(between).round(6)).tolist()


def opensees(*, rigid_joints):
    """The reactions of the columns, and how far each (x, y, floor) rises.

    A column holds the slab at one point, or with `rigid_joints` over its whole section. A real joint lies between.
    """
    ops, tags = needs.module("openseespy.opensees"), {}

    def node(x, y, floor):
        if (x, y, floor) not in tags:
            tags[x, y, floor] = len(tags) + 1
            ops.node(len(tags), float(x), float(y), floor * HEIGHT)
        return tags[x, y, floor]

    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.section("ElasticMembranePlateSection", 1, MODULUS, POISSON, THICKNESS, 0.0)
    ops.geomTransf("Linear", 1, 1.0, 0.0, 0.0)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    elements = count(1)
    inertia, torsion = COLUMN**4 / 12, 0.141 * COLUMN**4
    section = COLUMN**2, MODULUS, MODULUS / (2 + 2 * POISSON), torsion, inertia, inertia
    xs, ys = grid(XS, [0, 4, 9, 12, 17, 21]), grid(YS, [0, 4, 8, 11, 15.5, 20])
    for floor in range(1, FLOORS + 1):
        for (x0, x1), (y0, y1) in product(pairwise(xs), pairwise(ys)):
            if shapely.contains_xy(outline(floor), (x0 + x1) / 2, (y0 + y1) / 2):
                corners = [node(x, y, floor) for x, y in ((x0, y0), (x1, y0), (x1, y1), (x0, y1))]
                ops.element("ShellDKGQ", next(elements), *corners, 1)
                for corner in corners:
                    ops.load(corner, 0.0, 0.0, -PRESSURE * (x1 - x0) * (y1 - y0) / 4, 0.0, 0.0, 0.0)
        for x, y in COLUMNS:
            ops.element("elasticBeamColumn", next(elements), node(x, y, floor - 1), node(x, y, floor), *section, 1)
            for place in product(xs, ys) if rigid_joints else ():
                if 0 < math.dist(place, (x, y)) < COLUMN:
                    ops.rigidLink("beam", node(x, y, floor), node(*place, floor))
    for at in COLUMNS:
        ops.fix(node(*at, 0), *[1] * 6)
    opensees_static(ops)
    ops.analyze(1)
    ops.reactions()
    reactions = [ops.nodeReaction(node(*at, 0), 3) for at in COLUMNS]
    return np.array(reactions), {place: ops.nodeDisp(tag, 3) for place, tag in tags.items()}


@pytest.fixture(scope="module")
def peers():
    return opensees(rigid_joints=False), opensees(rigid_joints=True)


def test_like_floors_are_condensed_as_one_kind(analysis):
    kinds = solver.factorize(analysis.system.structure)._elastic.condensed.kinds
    assert sorted(like.freedoms.shape[1] for like in kinds) == [1, 2]


def test_the_columns_carry_what_they_do_under_fine_shells(analysis, peers):
    effects, points = analysis.response.nominal, analysis.framing.mesh.points
    reactions = effects.of(lambda solution: solution.reactions)[effects.index[DEAD], :, UZ]
    feet = [np.linalg.norm(analysis.framing.axes.to_world(points) - (*at, 0), axis=1).argmin() for at in COLUMNS]
    assert reactions[feet] == approx(np.mean([each for each, _ in peers], axis=0), rel=0.02)
    assert reactions[feet].sum() == approx(PRESSURE * (FLOORS * PLAN.area - OPENING.area))


@pytest.mark.parametrize("floor", range(1, FLOORS + 1))
def test_the_corner_panels_sag_as_fine_shells_do(analysis, peers, floor):
    effects, points = analysis.response.nominal, analysis.framing.axes.to_world(analysis.framing.mesh.points)
    on_floor = np.flatnonzero(abs(points[:, 2] - floor * HEIGHT) < 0.01)
    sinking = effects.solved[0].solution.displacements[effects.index[DEAD], on_floor, UZ]
    sags = griddata(points[on_floor, :2], sinking, CORNER_PANELS, method="cubic")
    on_points, on_rigid_joints = (np.array([moved[(*at, floor)] for at in CORNER_PANELS]) for _, moved in peers)
    assert (on_points < sags).all()
    assert (sags < on_rigid_joints).all()
