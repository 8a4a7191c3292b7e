"""The findings and assumptions that come from making floors of slabs."""

from collections.abc import Iterable, Sequence

import numpy as np

from bimlateral.framing.joining import JoinedStructure
from bimlateral.framing.levels import tolerances as tol
from bimlateral.framing.levels.candidates import CandidateLevel
from bimlateral.framing.levels.decks import Deck
from bimlateral.framing.reporting.remedies import rule_for
from bimlateral.model.framing import Level
from bimlateral.model.selecting import member_rule
from bimlateral.notes import Assumption, Finding, Notes, Position
from bimlateral.units import show_both


def deck_notes(joined: JoinedStructure, levels: Sequence[Level]) -> Notes:
    """The findings and assumptions about a structure's floors and roofs. `levels` gives them their names."""
    notes = [
        _missing_floors(joined, levels),
        _bare_framing(joined),
        _framing_at_ground(joined),
        _diaphragm_action(joined, levels),
        _merged_levels(joined, levels),
        _minor_slabs(joined),
        _resting_roofs(joined, levels),
        _crawl_spaces(joined),
        _clear_of_floors(joined),
    ]
    return Notes.of(*notes)


def _names(levels: Sequence[Level], chosen: Iterable[int]) -> str:
    return ", ".join(levels[n].name for n in dict.fromkeys(chosen))


def _places(joined: JoinedStructure, decks: Iterable[Deck]) -> tuple[Position, ...]:
    """The outlines of some decks."""
    return tuple(place for deck in decks for place in joined.drawn.axes.positions_of(deck.outline, deck.top))


def _missing_floors(joined: JoinedStructure, levels: Sequence[Level]) -> Notes | None:
    """An error and an assumption for the levels at which a deck is assumed."""
    bare = [n for n, level in enumerate(joined.levels) if any(deck.slab is None for deck in level.decks)]
    if not bare:
        return None
    names = _names(levels, bare)
    area = sum(deck.outline.area for level in joined.levels for deck in level.decks if deck.slab is None)
    message = (
        f"No slab is drawn over {show_both(area, 'area')} at {names}. A weightless deck is assumed there, "
        "which carries the criteria's loads and holds the framing together in plan."
    )
    remedy = "Add the file that holds the floors, or give each level floor in [[add]]."
    places = _places(joined, (deck for n in bare for deck in joined.levels[n].decks if deck.slab is None))
    finding = Finding("missing_floor", "error", message, tuple(levels[n].id for n in bare), remedy, places)
    assumption = Assumption("loads.roof_dead", f"a weightless deck at {names}", "No slab is drawn.", doubtful=True)
    return Notes(findings=(finding,), assumptions=(assumption,))


def _bare_framing(joined: JoinedStructure) -> Notes | None:
    """A warning for the beams beside a floor that have no slab on them."""
    beams = [joined.table.members[n] for n in np.unique(joined.uncovered_members)]
    if not beams:
        return None
    message = f"No slab is drawn on {len(beams)} beam(s) that frame a bay beside a floor. They carry no load."
    remedy = rule_for(beams, "ignore = true", "Draw the slab or, if they are a pergola or the like:")
    return Notes(findings=(Finding("bare_framing", "warning", message, tuple(beam.id for beam in beams), remedy),))


def _framing_at_ground(joined: JoinedStructure) -> Notes | None:
    """An error for the steel or timber beams that were taken as foundation."""
    beams = []
    for member in joined.table.members:
        is_bar_in_ground = member.role == "footing" and member.axis is not None
        bottom, top = member.extent
        if is_bar_in_ground and member.grade.kind != "concrete" and top - bottom < tol.GROUND_BEAM_RISE:
            beams.append(member)
    if not beams:
        return None
    message = (
        f"{len(beams)} steel or timber beam(s) lie at the level on which the building stands. They are taken "
        "as foundation, so neither they nor any floor on them is analysed."
    )
    remedy = rule_for(beams, "ignore = true", "Check them separately, and then:")
    return Notes(findings=(Finding("framing_at_grade", "error", message, tuple(beam.id for beam in beams), remedy),))


def _diaphragm_action(joined: JoinedStructure, levels: Sequence[Level]) -> Notes:
    """The assumptions about which diaphragms are rigid."""
    assumptions = []
    doubtful_levels = [diaphragm.level for diaphragm in joined.diaphragms if diaphragm.action == "either"]
    if doubtful_levels:
        value = f"rigid or flexible at {_names(levels, doubtful_levels)}"
        reason = "These decks are not concrete, so a rigid diaphragm is doubtful. Checks take the worse of the two."
        assumptions.append(Assumption("areas.diaphragm", value, reason, doubtful=True))
    any_stated = any(rule.diaphragm for rule in joined.drawn.criteria.areas)
    if not any_stated and len(doubtful_levels) < len(joined.diaphragms):
        reason = "Each separate concrete plate is rigid in its plane."
        assumptions.append(Assumption("areas.diaphragm", "rigid", reason))
    return Notes(assumptions=tuple(assumptions))


def _merged_levels(joined: JoinedStructure, levels: Sequence[Level]) -> Notes | None:
    """A warning for the suspended levels that have a step in them."""
    stepped = [n for n, level in enumerate(joined.levels[1:], 1) if _step_in(level) > tol.REPORTED_STEP]
    if not stepped:
        return None
    message = f"Floors at different heights are taken as one level at {_names(levels, stepped)}."
    places = _places(joined, (deck for n in stepped for deck in _off_level(joined.levels[n])))
    ids = tuple(levels[n].id for n in stepped)
    return Notes(findings=(Finding("levels_merged", "warning", message, ids, positions=places),))


def _off_level(level: CandidateLevel) -> list[Deck]:
    """The flat decks of a stepped level that are not at the height of its largest."""
    flat_decks = [deck for deck in level.decks if not deck.sloped]
    main = max(flat_decks, key=lambda deck: deck.outline.area)
    return [deck for deck in flat_decks if abs(deck.top - main.top) > tol.REPORTED_STEP / 2]


def _step_in(level: CandidateLevel) -> float:
    """The step in a level, measured from its lowest top face to its highest soffit so that layers do not count."""
    flat_decks = [deck for deck in level.decks if not deck.sloped]
    highest_soffit = max((deck.soffit for deck in flat_decks), default=0.0)
    lowest_top = min((deck.top for deck in flat_decks), default=0.0)
    return highest_soffit - lowest_top + tol.STEP_SLAB_DEPTH


def _minor_slabs(joined: JoinedStructure) -> Notes | None:
    """A note of the slabs that are part of no level."""
    ids = tuple(dict.fromkeys(slab.element.id for slab in joined.minor_slabs))
    if not ids:
        return None
    message = f"{len(ids)} slab(s) are too small or too steep to be floors. They count for weight and wind only."
    return Notes(findings=(Finding("minor_slab", "info", message, ids),))


def _resting_roofs(joined: JoinedStructure, levels: Sequence[Level]) -> Notes | None:
    """A warning for the pitched roofs that sit on a floor."""
    hosts = [n for n, level in enumerate(joined.levels) if level.resting]
    if not hosts:
        return None
    ids = tuple(dict.fromkeys(deck.slab.element.id for n in hosts for deck in joined.levels[n].resting if deck.slab))
    message = (
        f"A pitched roof sits on the floor at {_names(levels, hosts)}, with no other support. Its weight bears along "
        "its eaves, and its other loads are spread over that floor. The roof and its thrust are not checked."
    )
    remedy = "Check the roof, and the tie that the floor gives it, separately. If it has rafters or posts, draw them."
    return Notes(findings=(Finding("roof_on_slab", "warning", message, ids, remedy),))


def _crawl_spaces(joined: JoinedStructure) -> Notes | None:
    """An error for the slabs that are taken to lie on the ground, and may be suspended."""
    slabs = list({space.slab.id: space.slab for space in joined.crawl_spaces}.values())
    if not slabs:
        return None
    height = show_both(max(space.height for space in joined.crawl_spaces), "length")
    message = (
        f"{len(slabs)} slab(s) lie up to {height} above the feet of their columns or walls, and nothing says that they "
        "rest on the ground. They are not analysed, and load nothing."
    )
    advice = "If they rest on the ground, say so. If they span a crawl space, write false, and they are analysed:"
    remedy = member_rule([slab.global_id for slab in slabs], "on_ground = true", advice, table="areas")
    return Notes(findings=(Finding("crawl_space", "error", message, tuple(slab.id for slab in slabs), remedy),))


def _clear_of_floors(joined: JoinedStructure) -> Notes | None:
    """A warning for the columns and walls that pass close to a floor without touching it."""
    ids = tuple(joined.table.members[n].id for n in joined.clear_members)
    if not ids:
        return None
    message = (
        f"{len(ids)} column(s) or wall(s) pass close to a floor without touching it. "
        "They neither carry that floor nor hold it, and it does not hold them."
    )
    remedy = "If they are meant to be joined, draw the slab up to them."
    return Notes(findings=(Finding("clear_of_floor", "warning", message, ids, remedy),))
