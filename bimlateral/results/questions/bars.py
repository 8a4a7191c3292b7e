"""The answer that gives concrete members real bars with the steel that their requirements ask for."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import get_args

from bimlateral.checks import Analysis
from bimlateral.checks.concrete.bodies import body_of, stock_for
from bimlateral.checks.concrete.callouts import Body, Callout, Stock, callouts_for
from bimlateral.checks.concrete.ratings import SteelKey
from bimlateral.records import Member, Requirement, Subjects
from bimlateral.results.questions.lines import members_to_select, rule_lines, selector_of
from bimlateral.units import FOOT, INCH

_UNITS = {"section_area": (INCH**2, "in²"), "area_per_length": (INCH**2 / FOOT, "in²/ft")}
_STEP = 0.05
"""Areas are rounded up to this, in their unit, so that like members share a rule."""


def required_bars(members: Iterable[Member], subjects: Subjects, analysis: Analysis) -> str:
    """`[[reinforcement]]` rules that state the required steel; empty if no member has a requirement."""
    requirements: dict[str, list[Requirement]] = defaultdict(list)
    for subject, required in subjects.requirements.items():
        for member in members_to_select(subject, subjects):
            requirements[member.id] += required
    framing = analysis.framing
    numbers = {member.id: number for number, member in enumerate(framing.members)}
    stock = stock_for(framing.members, analysis.criteria)
    alike = defaultdict(list)
    for member in members:
        if bars := _bars(requirements[member.id], body_of(framing, numbers[member.id], analysis.criteria), stock):
            alike[tuple(bars.items())].append(member)
    selectors = {bars: selector_of(group) for bars, group in alike.items()}
    return "\n\n".join(
        rule_lines("reinforcement", {"select": select, **dict(bars)}) for bars, select in selectors.items() if select
    )


def _bars(requirements: Sequence[Requirement], body: Body | None, stock: Stock) -> dict[str, str]:
    """Under each key, the lightest callout with the steel that is required, or else that area if none fits."""
    texts: dict[str, str] = {}
    chosen: dict[str, Callout] = {}
    for key in get_args(SteelKey):
        own = [each for each in requirements if each.kind == key and each.quantity in _UNITS and each.value > 0]
        if not own:
            continue
        most = max(own, key=lambda each: each.value)
        size, unit = _UNITS[most.quantity]
        texts[key] = f"{math.ceil(most.value / size / _STEP) * _STEP:.2f} {unit}"
        # What a beam needs as a column is shared by its two faces, and is no callout of its own.
        if body and (body.kind, key) != ("beam", "bars"):
            ladder = callouts_for(key, body, stock, widest=_widest_spacing(requirements), held=chosen.get("bars"))
            if enough := [each for each in ladder if each.area * each.depth_share >= most.value]:
                chosen[key] = enough[0]
    return texts | {key: callout.text for key, callout in chosen.items()}


def _widest_spacing(requirements: Iterable[Requirement]) -> float:
    """The least limit on the spacing of stirrups in the working of some requirements."""
    terms = (term for required in requirements for working in required.calculations for term in working.terms)
    return min((term.value for term in terms if term.symbol == "s_max"), default=math.inf)
