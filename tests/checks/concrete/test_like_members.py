"""Members that are rated together get the results that each would get alone, however little they differ."""

from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np
import pytest
from buildings import SEISMIC
from checks.concrete.checking import Run
from pytest import approx

from bimlateral.arrays import batches_of_likes
from bimlateral.checks.concrete.frames.beam_ties import beam_ties
from bimlateral.checks.concrete.frames.columns import check_columns
from bimlateral.checks.concrete.job import ConcreteJob
from bimlateral.checks.concrete.log import CheckLog
from bimlateral.checks.concrete.scope import covered_subjects
from bimlateral.checks.concrete.slabs import punching
from bimlateral.checks.concrete.slabs.joints import JointShape, SlabColumnJoint, governing_loads
from bimlateral.checks.concrete.slabs.plates import check_plates
from bimlateral.checks.concrete.subjects import Mix
from bimlateral.checks.concrete.walls.face_spans import FaceSpans
from bimlateral.checks.concrete.walls.lintels import check_lintels
from bimlateral.checks.concrete.walls.piers import check_piers
from bimlateral.codes import aci318
from ifc_samples.kit import Builder, Rectangle

REINFORCEMENT = [
    {"select": "Name=C1", "bars": "8 x 20 mm"},
    {"select": "Name=C2", "bars": "8 x 21 mm"},
    {"select": "Name=C4", "stirrups": "2 x 10 mm @ 150 mm"},
    {"select": "Name=C5", "stirrups": "2 x 10 mm @ 160 mm"},
    {"select": "Name=W1", "vertical": "600 mm2/m"},
    {"select": "Name=W2", "vertical": "610 mm2/m"},
]


@pytest.fixture(scope="module")
def job():
    """Two storeys with uneven bays. The upper one is 20 mm taller, and two of its doors are 0.2 m wider."""
    builder = Builder()
    builder.storey("Ground", 0)
    for bottom, top in ((0, 4), (4, 8.02)):
        builder.storey(f"At {top}", top)
        for n, at in enumerate(product((3, 8, 14), (3, 9, 14))):
            builder.column(at, bottom, top, Rectangle(0.3, 0.305 if n == 7 else 0.3), name=f"C{n}")
        for n, (start, end) in enumerate([((0, 0), (6, 0)), ((0, 17), (6, 17)), ((17, 0), (17, 6)), ((0, 9), (0, 15))]):
            door = (2, 0, 1.2 if bottom and n < 2 else 1.0, 2.5)
            builder.wall(start, end, bottom, top, 0.155 if n == 3 else 0.15, openings=[door], name=f"W{n}")
        builder.slab([(0, 0), (17, 0), (17, 17), (0, 17)], top, 0.25)
    seismic = SEISMIC | {"cs": 0.2}
    analysis = Run(builder, {"floor_dead": "6 kPa"}, seismic=seismic, reinforcement=REINFORCEMENT).analysis
    subjects = covered_subjects(analysis, CheckLog())
    for n, subject in subjects.items():
        mix = subject.mix._replace(f_c=31e6 if n % 5 == 0 else 30e6)
        subjects[n] = replace(subject, mix=mix, weak=mix._replace(f_c=20e6), strong=mix._replace(f_c=45e6))
    return ConcreteJob(analysis, analysis.response, CheckLog(), subjects, beam_ties(analysis, analysis.response, ()))


def results(job, check, members):
    """Every check and requirement of some members, as its words and its numbers."""
    job = replace(job, log=CheckLog(), subjects={member: job.subjects[member] for member in members})
    check(job)
    found = [((c.subject, c.kind, c.location, c.status, c.reason), c.ratio, c.calculations) for c in job.log.checks]
    found += [((r.subject, r.kind, r.location), r.value, r.calculations) for r in job.log.requirements]
    return {words: [value, *(each.value for each in working)] for words, value, working in found}


@pytest.mark.parametrize(
    ("role", "check"),
    [("column", lambda job: check_columns(job, list(job.subjects))), ("wall", check_piers), ("wall", check_lintels)],
    ids=["columns", "piers", "lintels"],
)
def test_members_together_are_rated_as_each_is_alone(job, role, check):
    members = job.of_role(role)
    together = results(job, check, members)
    alone = {words: numbers for member in members for words, numbers in results(job, check, [member]).items()}
    assert len(together) >= 3 * len(members)
    assert together == {words: approx(numbers, rel=1e-4) for words, numbers in alone.items()}


def test_joints_together_are_rated_as_each_is_alone(job, monkeypatch):
    slabs, check = job.of_role("slab"), partial(check_plates, too_thin=set())
    together = results(job, check, slabs)
    monkeypatch.setattr(punching, "batches_of_likes", partial(batches_of_likes, most=1))
    assert sum(words[1] == "punching" for words in together) >= 18
    assert together == {words: approx(numbers, rel=1e-5) for words, numbers in results(job, check, slabs).items()}


def test_joints_with_the_same_forces_share_the_design_of_their_studs():
    log, mix = CheckLog(), Mix(30e6, 400e6, 1.0, "ACI 318-19")
    shape = JointShape(c_1=0.4, c_2=0.4, d=0.2, position="interior", openings=())
    first, same, heavier = (
        SlabColumnJoint(log=log, shape=shape, loads=loads, combinations=("1.4D",), studs=None).rate_shear(mix).need
        for loads in governing_loads(shape, np.array([[900e3], [900e3], [901e3]]), np.zeros((2, 3, 1)))
    )
    assert same.calculation is first.calculation
    assert heavier.value > first.value


def test_a_pier_takes_half_of_the_door_of_its_own_storey(job):
    piers, spans = job.framing.piers, FaceSpans(job.framing)
    widths = [(spans.of(n).load_width - 1) * np.hypot(*np.subtract(p.end, p.start)) for n, p in enumerate(piers)]
    assert sorted(widths) == approx([0.5] * 12 + [0.6] * 4, abs=0.03)


@pytest.mark.parametrize(
    "section",
    [aci318.RectangularSection(b=1.0, h=0.2, cover=0.1, bars_b=2, bars_h=2), aci318.RoundSection(diameter=0.5)],
)
def test_many_loads_at_once_have_the_ratios_that_each_has_alone(section):
    # Their sizes differ so much that many lie next to pure tension, pure compression or bending about one axis.
    random = np.random.default_rng(3)
    p_u, m_ux, m_uy = random.normal(size=(3, 600)) * 10 ** random.uniform(0, 6, (3, 600))
    design = {"section": section, "a_st": 0.01 * section.area, "f_c": 30e6, "f_y": 400e6}
    alone = [
        aci318.column_ratio(p_u=p, m_ux=x, m_uy=y, **design).value for p, x, y in zip(p_u, m_ux, m_uy, strict=True)
    ]
    assert aci318.column_ratios(p_u=p_u, m_ux=m_ux, m_uy=m_uy, **design) == approx(alone, rel=1e-9)
