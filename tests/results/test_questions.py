"""Every answer works: with it pasted into the criteria, its question is not asked again."""

import ast
from pathlib import Path

import pytest
import shapely
from buildings import SEISMIC, WIND

import bimlateral
from bimlateral import Criteria
from bimlateral.results.questions.lines import rule_lines, table_lines
from bimlateral.results.questions.topics import SETTLED_BY_FINDINGS, TOPICS
from ifc_samples.grid_building import Storey, grid_building
from ifc_samples.kit import Builder, Rectangle, Style

LOADS = {"floor_dead": "1 kPa", "roof_dead": "1 kPa", "floor_live": "4 kPa"}
SITE = {"loads": LOADS, "wind": WIND, "seismic": SEISMIC | {"r": 3, "cd": 3}, "snow": {"ground": "0 psf"}}
PINNED = SITE | {"members": [{"select": "IfcColumn", "ends": "pinned"}]}
BAY = {"x_bays": [7], "y_bays": [7], "infill": 1}


def pergola():
    builder = grid_building(storeys=1, **BAY)
    builder.beam((1.5, 0, 3.7), (1.5, 7, 3.7), Rectangle(0.15, 0.4), material="Timber")
    builder.beam((20, 0, 3), (20, 5, 3), "W8X10")
    return builder


def bare_frame():
    style = Style(schema="IFC2X3", unit="ft", origin=(5e5, 4e6, 87), angle=0.6, drafted=True)
    builder = grid_building(storeys=2, style=style, **BAY)
    builder.parts = [part for part in builder.parts if part.kind not in ("slab", "roof")]
    return builder


def loose_planks():
    builder = grid_building(storeys=1, x_bays=[6, 6, 6], y_bays=[6, 6, 6], infill=1)
    builder.parts = [part for part in builder.parts if part.kind != "roof"]
    for x in range(15):
        builder.slab(shapely.box(1.2 * x + 0.005, 0, 1.2 * x + 1.195, 18), 4, 0.15, name="Plank")
    return builder


def on_three_braces(deck):
    """Three braces hold a rigid deck. A flexible one can still lozenge, square to the brace that is askew."""
    builder, corners = Builder(), [(0, 0), (6, 0), (12, 0), (12, 6), (6, 6), (0, 6)]
    builder.storey("Ground", 0)
    builder.storey("Roof", 4)
    for start, end in zip(corners, corners[1:] + corners[:1], strict=True):
        builder.column(start, 0, 4, "W10X49")
        builder.beam((*start, 4), (*end, 4), "W18X50")
    builder.beam((6, 0, 4), (6, 6, 4), "W18X50")
    for foot, top in [((6, 0), (0, 0)), ((0, 6), (0, 0)), ((12, 0), (6, 6))]:
        builder.brace((*foot, 0), (*top, 4), "HSS6X6X3/8")
    if deck:
        builder.slab(shapely.box(0, 0, 12, 6), 4, 0.04, material=deck)
    return builder


BUILDINGS = {
    "loose planks": (loose_planks, SITE, "make a rigid diaphragm"),
    "timber on three braces": (lambda: on_three_braces("Timber"), PINNED, "make a rigid diaphragm"),
    "no deck on three braces": (lambda: on_three_braces(None), PINNED, "make a rigid diaphragm"),
    "no floors": (bare_frame, SITE, "What does it carry?"),
    "nothing stated": (lambda: grid_building(storeys=2, **BAY), {}, "ground motion"),
    "no system": (lambda: grid_building(storeys=1, **BAY), SITE | {"seismic": {"sds": 1, "sd1": 0.6}}, "system"),
    "light beams": (
        lambda: grid_building(storeys=[Storey(beam="W14X22"), Storey()], footings=True, **BAY),
        SITE,
        "studs",
    ),
    "no braces": (lambda: grid_building(storeys=1, bracing=[], **BAY), SITE, "moment connections"),
    "flat slab": (lambda: grid_building(storeys=1, system="flat slab", x_bays=[6], y_bays=[6]), SITE, "bars"),
    "timber and a stray": (pergola, SITE, "check them yourself"),
}


def waiting(building):
    return [check for check in building.checks if check.status == "not_checked" and not check.accepted]


@pytest.mark.parametrize("name", BUILDINGS)
def test_each_answer_settles_its_question(name):
    build, values, expected = BUILDINGS[name]
    model, given = build().ifc(), Criteria(**values)
    (building,) = bimlateral.analyze(model, given).buildings
    assert any(expected in question.question for question in building.questions)
    assert sum(question.settles for question in building.questions) == len(waiting(building))
    errors = {finding.kind for finding in building.findings if finding.severity == "error"}
    for question in building.questions:
        for answer in dict.fromkeys([question.answers[0], question.answers[-1]]):
            (after,) = bimlateral.analyze(
                model, given.overridden_by(Criteria.from_toml(answer.toml, partial=True))
            ).buildings
            assert question.question not in [each.question for each in after.questions], answer
            assert {finding.kind for finding in after.findings if finding.severity == "error"} <= errors, answer


def test_a_level_floor_is_offered_beneath_bare_rafters():
    builder = grid_building(storeys=1, **BAY)
    builder.parts = [part for part in builder.parts if part.kind != "roof"]
    for y in (0, 7):
        for x in (0, 7):
            builder.column((x, y), 4, 7 + x / 3, "W14X61")
        builder.beam((0, y, 7), (7, y, 7 + 7 / 3), "W18X35")
    for x in (0, 3.5, 7):
        builder.beam((x, 0, 7 + x / 3), (x, 7, 7 + x / 3), "W18X35")
    model, given = builder.ifc(), Criteria(**SITE)
    (question,) = [
        each for each in bimlateral.analyze(model, given).buildings[0].questions if "carry?" in each.question
    ]
    answered = given.overridden_by(Criteria.from_toml(question.answers[0].toml, partial=True))
    assert len(answered.add) == 1
    reasons = [check.reason for check in waiting(bimlateral.analyze(model, answered).buildings[0])]
    assert any("no sloping roof is drawn" in reason for reason in reasons)
    assert not any("add.outline" in reason for reason in reasons)


def test_loads_and_site_come_first():
    (building,) = bimlateral.analyze(grid_building(storeys=2, **BAY).ifc()).buildings
    for question, words in zip(building.questions, ("floors used for", "wind", "ground motion", "snow"), strict=False):
        assert words in question.question
    counts = [question.settles for question in building.questions[4:]]
    assert counts == sorted(counts, reverse=True)


def test_every_answer_is_valid_criteria():
    for topic in TOPICS:
        for values in topic.answers.values():
            text = rule_lines(topic.rule, {"select": "IfcBeam", **values}) if topic.rule else table_lines(values)
            assert Criteria.from_toml(text).stated()


def test_the_words_of_every_topic_are_those_of_some_reason():
    sources = [path for path in Path(bimlateral.__file__).parent.rglob("*.py") if path.parent.name != "questions"]
    nodes = (node for path in sources for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
    texts = "\n".join(node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str))
    every = [*(topic.words for topic in TOPICS), *(words for words, _ in SETTLED_BY_FINDINGS.values())]
    assert [words for words in every if words not in texts] == []


def test_the_answer_on_bars_calls_out_real_ones_that_pass():
    """Short, heavily loaded beams need their stirrups closer than d / 2."""
    builder, corners = Builder(), [(0, 0), (4, 0), (4, 4), (0, 4)]
    builder.storey("Ground", 0)
    builder.storey("Roof", 3)
    for start, end in zip(corners, corners[1:] + corners[:1], strict=True):
        builder.column(start, 0, 3, Rectangle(0.4, 0.4))
        builder.beam((*start, 3), (*end, 3), Rectangle(0.3, 0.6))
    builder.slab(corners, 3, 0.25)
    given = Criteria(**SITE | {"loads": {"roof_dead": "90 kPa"}, "materials": {"concrete_strength": "30 MPa"}})
    model = builder.ifc()
    (building,) = bimlateral.analyze(model, given).buildings
    (answer,) = next(question.answers for question in building.questions if "bars" in question.question)
    assert " mm @ " in answer.toml
    assert "in²" not in answer.toml
    (after,) = bimlateral.analyze(model, given.overridden_by(Criteria.from_toml(answer.toml, partial=True))).buildings
    framing = {member.id for member in after.members if member.role in ("beam", "column")}
    assert [(c.kind, c.ratio, c.reason) for c in after.checks if c.subject in framing and c.status != "pass"] == []
