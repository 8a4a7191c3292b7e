"""Axial load with moment: the rating of a section under its `outermost` loads, and the steel that they need."""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from bimlateral.arrays import Floats, batches_of_likes
from bimlateral.calculation import Calculation
from bimlateral.checks.concrete.log import CheckLog
from bimlateral.checks.concrete.ratings import TIE_DECIMALS, ConcreteRating, MinimumSteel, Rate, SteelKey, SteelNeed
from bimlateral.checks.concrete.subjects import Mix
from bimlateral.codes.aci318.columns import column_working, rated_column_loads
from bimlateral.codes.aci318.limits import LEAST_VERTICAL_STEEL
from bimlateral.codes.aci318.sections import Section as ColumnShape
from bimlateral.codes.aci318.wall_bending import rated_wall_loads, wall_working
from bimlateral.units import Quantity

# Ratios of steel, from the code's least to the most that fits. What is needed is rounded up to one of them.
COLUMN_STEEL = (
    *(n / 400 for n in range(4, 16)),  # From 1 % in steps of 0.25 %.
    *(n / 200 for n in range(8, 17)),  # From 4 % to 8 % in steps of 0.5 %.
)
BEAM_COLUMN_STEEL = (0.0025, 0.005, 0.0075, *COLUMN_STEEL)
"""A beam that is also checked as a column need not have a column's 1 %."""
WALL_STEEL = (
    LEAST_VERTICAL_STEEL,
    *(n / 2000 for n in range(3, 10)),  # From 0.15 % in steps of 0.05 %.
    *(n / 1000 for n in range(5, 12)),  # From 0.5 % in steps of 0.1 %.
    *(n / 500 for n in range(6, 21)),  # From 1.2 % to 4 % in steps of 0.2 %.
)


class WallShape(NamedTuple):
    """The section of a wall that is bent in its plane, with evenly spread steel."""

    length: float
    thickness: float


class SteelMeasure(NamedTuple):
    """How a ratio of steel is reported: under which key, and as what amount."""

    key: SteelKey
    concrete: float
    """The area or thickness of concrete that turns the ratio into an amount."""
    quantity: Quantity


@dataclass(frozen=True, slots=True, kw_only=True)
class Interaction:
    """A section under several combinations of axial load and moment."""

    log: CheckLog
    shape: ColumnShape | WallShape
    loads: Floats
    """(n, 3), as `outermost` takes them."""
    combinations: Sequence[str]
    """The name of each load's combination."""
    steel_steps: tuple[float, ...]
    """The ratios of steel to choose from, rising from the least that the code allows."""
    given: float | None
    """The ratio of steel, if the criteria state it."""
    measure: SteelMeasure
    working_of_load: Callable[[int], tuple[Calculation, ...]] = lambda _: ()
    """The calculations that gave one of the loads."""

    def rate(self, mix: Mix) -> ConcreteRating:
        """The rating of this section alone. `rates_of` is much quicker for many."""
        return _LikeSections([self], mix).rate(0, mix)


def rates_of(interactions: Sequence[Interaction], reported: Sequence[Mix]) -> list[Rate]:
    """For each interaction, a function that rates it. Those with the same section and steel are rated together.

    `reported` is the mix that each is taken to have. With any other mix a rating has its ratios and no working, which
    is all that an alternative needs.
    """
    keys = [(each.shape, each.steel_steps, each.given, mix) for each, mix in zip(interactions, reported, strict=True)]
    rates: dict[int, Rate] = {}
    for batch in batches_of_likes(keys):
        sections = _LikeSections([interactions[n] for n in batch], reported[batch[0]])
        rates |= {n: partial(sections.rate, row) for row, n in enumerate(batch)}
    return [rates[n] for n in range(len(interactions))]


class _WorstLoad(NamedTuple):
    """The load with the highest ratio on one section, and its values in `RatedLoads`."""

    load: int
    """Its place among the section's own."""
    ratio: float
    nominal: float
    depth_ratio: float


class _LikeSections:
    """Sections of one shape, each under its own loads. A mix and steel that one of them tries is rated for all."""

    def __init__(self, interactions: Sequence[Interaction], reported: Mix) -> None:
        self._interactions, self._reported = interactions, reported
        self._shape = interactions[0].shape
        counts = [len(each.loads) for each in interactions]
        self._loads = np.concatenate([each.loads for each in interactions]).round()
        self._owner = np.repeat(np.arange(len(counts)), counts)
        self._first_load = np.cumsum(counts) - counts
        self._rated: dict[tuple[Mix, float], list[_WorstLoad]] = {}

    def rate(self, row: int, mix: Mix) -> ConcreteRating:
        """One section's rating with the given steel; or else with the most, together with the least that would do."""
        section = self._interactions[row]
        most_steel = section.steel_steps[-1]
        steel = min(section.given, most_steel) if section.given else most_steel
        worst = self._worst(row, mix, steel)
        if section.given:
            with_least_steel = 0.0
        elif worst.ratio > 1:
            with_least_steel = math.inf
        else:
            with_least_steel = self._worst(row, mix, section.steel_steps[0]).ratio
        if mix == self._reported:
            return self._rating_with_working(row, steel, with_least_steel)
        return ConcreteRating(worst.ratio, 1.0, "number", (), with_least_steel=with_least_steel)

    def _rating_with_working(self, row: int, steel: float, with_least_steel: float) -> ConcreteRating:
        """One section's rating with the reported mix and this ratio of steel, and the steel that it needs."""
        section, mix = self._interactions[row], self._reported
        worst, ratio = self._worst(row, mix, steel), self._calculation(row, mix, steel)
        working, least_steel = section.working_of_load(worst.load), section.steel_steps[0]
        key, concrete, quantity = section.measure
        need, minimum = None, None
        if section.given:
            minimum = MinimumSteel(least_steel * concrete, section.given * concrete, quantity)
        elif worst.ratio > 1:
            need = SteelNeed(key, ratio.value * steel * concrete, quantity, ratio)
        else:
            needed = least_steel
            if with_least_steel > 1:
                needed = self._least_that_holds(row, mix, with_least=with_least_steel, with_most=worst.ratio)
            with_needed_steel = self._calculation(row, mix, needed)
            need = SteelNeed(key, needed * concrete, quantity, with_needed_steel)
            # The ratio is that with the most steel, so the status rests on the working with the steel that is needed.
            working = (*working, with_needed_steel)
        return ConcreteRating(
            ratio.value,
            1.0,
            "number",
            (*working, ratio),
            combination=section.combinations[worst.load],
            with_least_steel=with_least_steel,
            need=need,
            minimum=minimum,
        )

    def _least_that_holds(self, row: int, mix: Mix, *, with_least: float, with_most: float) -> float:
        """The lowest step of steel that holds every load on one section.

        `with_least` and `with_most` are the ratios at the first step, which does not hold, and at the last, which does.
        """
        steps = self._interactions[row].steel_steps
        last = len(steps) - 1

        def holds(step: int) -> bool:
            return self._worst(row, mix, steps[step]).ratio <= 1

        # Strength is nearly linear in the steel, which tells where to start.
        share = (1 - 1 / with_least) / (1 / with_most - 1 / with_least)
        step = min(max(bisect_left(steps, steps[0] + share * (steps[last] - steps[0])) - 1, 1), last)
        while holds(step) and step > 1 and holds(step - 1):
            step -= 1
        while not holds(step) and step < last:
            step += 1
        return steps[step]

    def _worst(self, row: int, mix: Mix, steel: float) -> _WorstLoad:
        """The worst load on one section with this ratio of steel."""
        if (mix, steel) not in self._rated:
            self._rated[mix, steel] = self._worst_of_each(mix, steel)
        return self._rated[mix, steel][row]

    def _worst_of_each(self, mix: Mix, steel: float) -> list[_WorstLoad]:
        """The worst load on every section. Of loads that differ only by noise, the first counts."""
        if isinstance(self._shape, WallShape):
            (l_w, t), (p_u, m_u, _) = self._shape, self._loads.T
            rated = rated_wall_loads(l_w=l_w, t=t, rho=steel, p_u=p_u, m_u=m_u, **mix.for_bending)
        else:
            rated = rated_column_loads(self._shape, steel * self._shape.area, self._loads, **mix.for_bending)
        # Sorted by section and then by falling ratio, each section's worst load takes the place of its first.
        worst = np.lexsort((-rated.ratio.round(TIE_DECIMALS), self._owner))[self._first_load]
        fields = (worst - self._first_load, rated.ratio[worst], rated.nominal[worst], rated.depth_ratio[worst])
        return [_WorstLoad(*values) for values in zip(*(field.tolist() for field in fields), strict=True)]

    def _calculation(self, row: int, mix: Mix, steel: float) -> Calculation:
        """The ratio of the worst load on one section with this ratio of steel, and its working."""
        log, shape = self._interactions[row].log, self._shape
        load, _, nominal, depth_ratio = self._worst(row, mix, steel)
        p_u, m_ux, m_uy = self._loads[self._first_load[row] + load].tolist()
        if isinstance(shape, WallShape):
            l_w, t = shape
            return log.calculate(
                wall_working,
                l_w=l_w,
                t=t,
                rho_l=steel,
                p_u=p_u,
                m_u=m_ux,
                nominal=nominal,
                depth_ratio=depth_ratio,
                **mix.for_bending,
            )
        return log.calculate(
            column_working,
            section=shape,
            a_st=steel * shape.area,
            p_u=p_u,
            m_ux=m_ux,
            m_uy=m_uy,
            nominal=nominal,
            depth_ratio=depth_ratio,
            **mix.for_bending,
        )
