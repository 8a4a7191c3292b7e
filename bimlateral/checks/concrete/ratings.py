"""A demand against a capacity, with the range of ratios that the reinforcement leaves open."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Literal, NamedTuple

from bimlateral.arrays import Floats
from bimlateral.calculation import Calculation
from bimlateral.checks.concrete.subjects import Mix
from bimlateral.checks.status import ratio_of
from bimlateral.precision import ROUNDING
from bimlateral.units import Quantity

SteelKey = Literal[
    "bars",
    "top_bars",
    "bottom_bars",
    "stirrups",
    "vertical",
    "horizontal",
    "top_mat",
    "bottom_mat",
    "column_mat",
    "studs",
    "slab_stirrups",
    "deck_capacity",
]
"""A key of `[[reinforcement]]`. It is also the `kind` of the requirement that says what to give it."""

TIE_DECIMALS = 9
"""Ratios are rounded to this before the greatest is picked, so that noise does not choose among equal combinations."""
SIZE_DECIMALS = 4
"""Sizes in metres are rounded to this, so that like members share their calculations."""


class SteelNeed(NamedTuple):
    """The steel that a demand calls for."""

    key: SteelKey
    value: float
    quantity: Quantity
    calculation: Calculation


class MinimumSteel(NamedTuple):
    """The least steel that the code allows, beside the steel that is given."""

    least: float
    given: float
    quantity: Quantity


@dataclass(frozen=True, slots=True)
class ConcreteRating:
    """A demand, and the capacity with the steel that is given or else with the most that the section can hold."""

    demand: float
    capacity: float
    quantity: Quantity
    calculations: tuple[Calculation, ...]
    """The working. The last calculation gives the clause."""
    _: KW_ONLY
    combination: str | None = None
    with_least_steel: float = 0.0
    """Where no steel is given: what is needed over what the code's minimum steel gives."""
    with_best_detailing: float | None = None
    """The ratio under the most favourable detailing, where `capacity` does not already count on it."""
    need: SteelNeed | None = None
    minimum: MinimumSteel | None = None
    cause: str | None = None
    """What to say if it fails."""
    hangs_on_cracking: bool = False
    """Weaker concrete may crack where this does not, and so raise the ratio by far more than it lowers f'c."""

    @property
    def ratio(self) -> float:
        """Demand over capacity."""
        return ratio_of(self.demand, self.capacity)

    @property
    def lowest_ratio(self) -> float:
        """The ratio with the best detailing that the criteria leave open."""
        return self.ratio if self.with_best_detailing is None else min(self.with_best_detailing, self.ratio)

    @property
    def highest_ratio(self) -> float:
        """The ratio with the least steel that the criteria leave open."""
        return max(self.with_least_steel, self.ratio)

    @property
    def fails_with_best_detailing(self) -> bool:
        """Whether no reinforcement could make it hold."""
        return self.lowest_ratio > 1

    @property
    def holds_with_least_steel(self) -> bool:
        """Whether it holds with the steel that is given, or else with the code's minimum."""
        return self.highest_ratio <= 1


Rate = Callable[[Mix], ConcreteRating]
"""Rates one check with any materials, so that weak and strong ones can be tried."""


def bending_without_given_steel(
    moment: float,
    quantity: Quantity,
    design: Calculation,
    need: SteelNeed,
    *,
    combination: str,
    working: tuple[Calculation, ...] = (),
) -> ConcreteRating:
    """The rating of a moment from the `design` of its steel: with the most that is allowed, and with the least."""
    return ConcreteRating(
        moment,
        design["φM_n,max"],
        quantity,
        (*working, design),
        combination=combination,
        with_least_steel=design["A_s,req"] / design["A_s,min"],
        need=need,
    )


def governing(ratings: Iterable[ConcreteRating]) -> ConcreteRating:
    """The rating with the highest ratio; the first of equals."""
    return max(ratings, key=lambda rating: rating.ratio)


def envelope_of(ratings: Sequence[ConcreteRating]) -> ConcreteRating:
    """The governing rating with the greatest need for steel, which another combination may give."""
    if len(ratings) == 1:
        return ratings[0]
    neediest = max(ratings, key=lambda rating: rating.need.value if rating.need else 0.0)
    with_least_steel = max(rating.with_least_steel for rating in ratings)
    return replace(governing(ratings), need=neediest.need, with_least_steel=with_least_steel)


class GreatestValue(NamedTuple):
    """The greatest value of a table of combinations and places, and where in the table it is."""

    combination: int
    place: int
    value: float


def greatest(values: Floats) -> GreatestValue:
    """The greatest of values (combinations, places); of equals the first, which has the plainest combination."""
    most = float(values.max())
    first = int((values >= most - ROUNDING * abs(most)).argmax())
    combination, place = divmod(first, values.shape[1])
    return GreatestValue(combination, place, most)


def first_highest(ratios: Floats) -> int:
    """The index of the highest ratio; the first of those that differ only by noise."""
    return int(ratios.round(TIE_DECIMALS).argmax())
