"""A level while the structure is being joined, before it has a name and diaphragms."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from shapely import Geometry

from bimlateral.framing.levels import tolerances as tol
from bimlateral.framing.levels.decks import Deck
from bimlateral.geometry import GRID, NOTHING, opened
from bimlateral.model.framing import Area


@dataclass(frozen=True, eq=False)
class CandidateLevel:
    """The decks at about one height. In a list of levels, the first is the base, on which the structure stands."""

    elevation: float
    """The height at which its joints lie."""
    decks: tuple[Deck, ...]
    outline: Area
    ground: Area = NOTHING
    """The part of the plan that is on the ground at this height."""
    resting: tuple[Deck, ...] = ()
    """The planes of the pitched roofs that sit on its floor. They are in its outline, and not among its decks."""

    @property
    def flat(self) -> bool:
        """Whether members near it are moved to its elevation. Those under a sloping roof stay where they are."""
        return not self.decks or not all(deck.sloped for deck in self.decks)

    @cached_property
    def soffit(self) -> float:
        """The elevation of the lowest underside of its flat decks."""
        return min((deck.soffit for deck in self.decks if not deck.sloped), default=self.elevation)

    @cached_property
    def surface(self) -> float:
        """The elevation of the highest top face of its flat decks."""
        return max((deck.top for deck in self.decks if not deck.sloped), default=self.elevation)

    @property
    def suspended(self) -> Area:
        """The part of its outline that is not on the ground."""
        if self.ground.is_empty:
            return self.outline
        return opened(self.outline.difference(self.ground, grid_size=GRID), tol.SUSPENDED_SLIVER)


def across_a_step(place: Geometry, levels: Sequence[CandidateLevel], number: int) -> bool:
    """Whether a place in plan is away from a suspended level, and in the floor of another of about the same height."""
    level = levels[number]
    split = [other for other in levels[1:] if 0 < abs(other.elevation - level.elevation) < tol.HEADROOM]
    if number == 0 or not split or level.outline.dwithin(place, tol.STEP_WIDTH):
        return False
    return any(other.outline.dwithin(place, tol.STEP_WIDTH) for other in split)
