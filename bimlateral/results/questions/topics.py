"""The questions that a criteria key answers.

The reason of an unsettled check names the key that settles it. A topic gathers the checks whose reasons hold its words.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from bimlateral.results.questions.lines import Values


@dataclass(frozen=True)
class Topic:
    """A question, and its usual answers."""

    words: str
    """What the reason of a check says if it waits for this answer."""
    question: str
    answers: Mapping[str, Values]
    """For each label, the keys to state: dotted, or those of `rule`."""
    rule: str = ""
    """The kind of rule, such as `members`, if the answer selects the members concerned."""
    roles: tuple[str, ...] = ()
    """The roles that the rule may select, where a subject has members of several."""


_CONCRETE = {
    f"{strength} concrete and Grade 60 bars": {"materials.concrete_strength": strength, "concrete.bar_yield": "60 ksi"}
    for strength in ("3000 psi", "4000 psi", "5000 psi")
}
_SLIDING = {
    "Sand or gravel": {"soil.friction": 0.35, "soil.passive_pressure": "200 pcf"},
    "Silty or clayey sand": {"soil.friction": 0.25, "soil.passive_pressure": "150 pcf"},
}
_BRACING = {"At both ends and every 5 ft": "5 ft", "At both ends and every 10 ft": "10 ft"}

# The soils' values are the presumptive ones of IBC Tables 1806.2 and 1610.1.
TOPICS = (
    Topic(
        "set soil.lateral_pressure",
        "What pressure does the earth put on the basement walls?",
        {
            "Drained sand or gravel, at rest": {"soil.lateral_pressure": "60 pcf"},
            "Clayey soil, at rest": {"soil.lateral_pressure": "100 pcf"},
        },
    ),
    Topic(
        "soil.bearing_pressure",
        "What bearing pressure does the geotechnical report allow?",
        {
            "Clay or silt": {"soil.bearing_pressure": "1500 psf"},
            "Gravel": {"soil.bearing_pressure": "3000 psf"},
            "Crystalline rock": {"soil.bearing_pressure": "12000 psf"},
        },
    ),
    Topic(
        "soil.footings_tied",
        "Does a slab or do tie beams join the footings?",
        {"Yes": {"soil.footings_tied": True}, "No": {"soil.footings_tied": False}},
    ),
    Topic("soil.friction", "What resistance to sliding does the geotechnical report allow?", _SLIDING),
    Topic("soil.passive_pressure", "What resistance to sliding does the geotechnical report allow?", _SLIDING),
    Topic("materials.concrete_strength", "How strong are the concrete and its bars?", _CONCRETE),
    Topic("concrete.bar_yield", "How strong are the concrete and its bars?", _CONCRETE),
    Topic(
        "materials.steel_yield",
        "What is the yield stress of the steel?",
        {"50 ksi, as A992": {"materials.steel_yield": "50 ksi"}, "36 ksi, as A36": {"materials.steel_yield": "36 ksi"}},
    ),
    Topic(
        "analysis.wall_stiffness",
        "Do the walls crack?",
        {"Yes": {"analysis.wall_stiffness": 0.35}, "No": {"analysis.wall_stiffness": 0.7}},
    ),
    Topic(
        "analysis.base",
        "Are the column bases pinned or fixed?",
        {"Pinned": {"analysis.base": "pinned"}, "Fixed": {"analysis.base": "fixed"}},
    ),
    Topic(
        "steel.shored",
        "Are the composite beams propped while the concrete is wet?",
        {"Yes": {"steel.shored": True}, "No": {"steel.shored": False}},
    ),
    Topic(
        "set storage = true",
        "Are the heavily loaded floors used for storage?",
        {"Yes, so a quarter of the live load is seismic weight": {"loads.storage": True}},
    ),
    Topic(
        "concrete is assumed",
        "These elements name no material. What are they made of?",
        {"Concrete": {"material": "concrete"}, "Masonry": {"material": "masonry"}},
        rule="members",
    ),
    Topic(
        "its shape says that it is steel",
        "These members have the shape of steel, and name no material. What are they made of?",
        {"A992 steel": {"material": "A992"}, "A36 steel": {"material": "A36"}},
        rule="members",
    ),
    Topic(
        "taken as non-composite",
        "Do these beams have studs, so that they act with the slab?",
        {"Yes": {"composite": True}, "No": {"composite": False}},
        rule="members",
    ),
    Topic(
        "see members.camber",
        "Are these beams cambered?",
        {"By 1 in": {"camber": "1 in"}, "No": {"camber": "0 in"}},
        rule="members",
    ),
    Topic(
        "taken as continuous there",
        "These beams are drawn in one piece through their supports. Are they cut there?",
        {"Yes, with shear connections": {"ends": "pinned"}, "No, and their ends carry moment": {"ends": "fixed"}},
        rule="members",
    ),
    Topic(
        "named as precast, but its joints",
        "Do the joints of these precast members carry moment?",
        {"No": {"ends": "pinned"}, "Yes": {"ends": "fixed"}},
        rule="members",
    ),
    Topic(
        "as a pinned column",
        "Are these columns designed as pinned between the floors?",
        {"Yes": {"ends": "pinned"}, "No": {"ends": "fixed"}},
        rule="members",
    ),
    Topic(
        "no slab is drawn on it",
        "No slab is drawn on these beams. Are they a pergola or the like, and no part of the structure?",
        {"Yes, leave them out": {"ignore": True}},
        rule="members",
    ),
    Topic(
        "see members.bottom_unbraced_length",
        "Where are the bottom flanges of these beams braced?",
        {label: {"bottom_unbraced_length": length} for label, length in _BRACING.items()},
        rule="members",
    ),
    Topic(
        "see members.unbraced_length",
        "Where are these members held sideways?",
        {label: {"unbraced_length": length} for label, length in _BRACING.items()},
        rule="members",
    ),
    Topic(
        "members.joist_capacity",
        "What total load does the maker allow on these joists?",
        {"450 plf, by ASD": {"joist_capacity": "450 plf"}},
        rule="members",
    ),
    Topic(
        "set reinforcement.deck_capacity",
        "Are these floors on steel deck, and what load does its maker allow?",
        {f"Yes, {load} on top of its own weight": {"deck_capacity": load} for load in ("150 psf", "250 psf")},
        rule="reinforcement",
        roles=("slab",),
    ),
    Topic(
        "reinforcement.post_tensioned",
        "These members seem to be prestressed. Are they?",
        {"No": {"post_tensioned": False}},
        rule="reinforcement",
    ),
    Topic(
        "areas.diaphragm_capacity",
        "What shear does the maker allow in the plane of these decks?",
        {f"{load}, by LRFD": {"diaphragm_capacity": load} for load in ("1000 plf", "2000 plf")},
        rule="areas",
        roles=("slab",),
    ),
    Topic(
        "areas.diaphragm_stiffness",
        "What shear stiffness G′ does the maker give for these decks?",
        {stiffness: {"diaphragm_stiffness": stiffness} for stiffness in ("20 kip/in", "80 kip/in")},
        rule="areas",
        roles=("slab",),
    ),
)

SETTLED_BY_FINDINGS = {
    "no_lateral_system": ("moment connections are assumed", "Nothing else resists sway. Are these moment connections?"),
    "continuity_assumed": (
        "its ends are assumed to carry moment",
        "These members cannot stand with simple connections. Do their ends carry moment?",
    ),
    "crawl_space": ("may span a crawl space", "Does the lowest floor lie on the ground?"),
    "diaphragm_needed": (
        "a deck is a stiffer diaphragm than what is drawn",
        "Does a topping, or do ties, make a rigid diaphragm of these decks? If not, they need bracing in plan.",
    ),
}
"""For a kind of finding: the words in the reasons of the checks that its rule settles, and the question.

The members in doubt are then not the ones that the rule must select.
"""
