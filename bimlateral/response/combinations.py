"""The standard's load combinations, written out in every arrangement as a matrix on the load cases."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Literal, NamedTuple

import numpy as np

from bimlateral.arrays import Bools, Floats, Ints
from bimlateral.codes import asce7
from bimlateral.criteria import Criteria
from bimlateral.gravity import GravityLoads
from bimlateral.lateral import LateralLoads
from bimlateral.model.cases import EARTH, WITH_FLEXIBLE_DIAPHRAGMS, CaseId, Symbol, Variant
from bimlateral.records.common import DIRECTIONS
from bimlateral.response import arrangements
from bimlateral.response import tolerances as tol
from bimlateral.response.arrangements import SIGNS, Arrangement

Method = Literal["LRFD", "ASD"]

_ROOF_LOADS = {"Lr", "S", "R"}
_LOADS_OF_ONE_FORM: tuple[Symbol, ...] = ("D", "R", "H")
_LATER = 10
"""Added to the rank of a combination with lateral load, and again with flexible diaphragms, to sort it later."""


@dataclass(frozen=True, eq=False)
class Combinations:
    """Load combinations. Plain arrangements come first, so that of equal results the first has the simplest name."""

    names: tuple[str, ...]
    rows: tuple[asce7.LoadCombination, ...]
    """The row of the standard that each is an arrangement of."""
    factors: Floats
    """(combinations, cases)."""

    def apply(self, values: Floats) -> Floats:
        """The combined values, (combinations, ...), from the values of each case, (cases, ...)."""
        # This is `np.tensordot`, without its overhead, which counts for the small arrays of one member.
        combined = self.factors @ values.reshape(len(values), math.prod(values.shape[1:]))
        return combined.reshape(len(combined), *values.shape[1:])

    def only(self, chosen: Ints) -> "Combinations":
        """The chosen combinations."""
        names, rows = tuple(self.names[n] for n in chosen), tuple(self.rows[n] for n in chosen)
        return Combinations(names, rows, self.factors[chosen])

    def distinct(self, active: Bools) -> "Combinations":
        """The combinations that differ on the active cases: all that a subject needs if no other case loads it."""
        _, first_of_each = np.unique(self.factors[:, active], axis=0, return_index=True)
        return self.only(np.sort(first_of_each))


@dataclass(frozen=True, slots=True)
class Notional:
    """How much of the notional cases, which are horizontal loads equal to the dead load, a combination takes."""

    loads: Mapping[str, float]
    """The total of each gravity load over that of the dead load."""
    alone: float
    """The share of the gravity load that acts sideways in a combination without wind or earthquake."""
    with_lateral: float
    """The same in a combination with one."""


class _Arranged(NamedTuple):
    """One row of the standard in one arrangement."""

    rank: int
    """Lower for a simpler one."""
    name: str
    row: asce7.LoadCombination
    factors: dict[CaseId, float]


def has_lateral_load(row: asce7.LoadCombination) -> bool:
    """Whether a row of the standard has wind or earthquake in it."""
    return "W" in row.factors or "E" in row.factors


def standard_rows(
    criteria: Criteria, lateral: LateralLoads, method: Method, loads: set[str]
) -> Iterator[tuple[asce7.LoadCombination, int | None]]:
    """The standard's rows for the loads that exist, each once, with the axis of its earthquake if it has one."""
    seen = set()
    for row, axis in _rows_with_repeats(criteria, lateral, method, loads):
        if (row.name, axis) not in seen:
            seen.add((row.name, axis))
            yield row, axis


def _rows_with_repeats(
    criteria: Criteria, lateral: LateralLoads, method: Method, loads: set[str]
) -> Iterator[tuple[asce7.LoadCombination, int | None]]:
    """The rows with all loads, and again without each load that may relieve: earth pressure, and load on the roofs."""
    for earth_resists in (False, True) if "H" in loads else (False,):
        rows = partial(
            asce7.load_combinations, edition=criteria.code, method=method, earth_pressure_resists=earth_resists
        )
        for row in rows(loads=loads):
            yield row, None
        for axis, along in enumerate(lateral.seismic.along):
            if along:
                site = along.hazard.site
                sds = site.sds if site and site.category != "A" else 0.0
                for row in rows(loads=loads, sds=sds, redundancy=along.record.redundancy):
                    if "E" in row.factors:
                        yield row, axis
        for row in rows(loads=loads - _ROOF_LOADS):
            if "L" in row.factors and "W" not in row.factors:
                yield row, None


def combinations_of(
    method: Method,
    *,
    criteria: Criteria,
    gravity: GravityLoads,
    lateral: LateralLoads,
    index: Mapping[CaseId, int],
    notional: Notional | None,
) -> Combinations:
    """Every distinct combination of one design method. `index` gives the column of each load case."""
    loads: set[str] = {"D", "E", *(case.id.symbol for case in gravity.cases)}
    if EARTH in index:
        loads.add("H")
    if lateral.wind:
        loads.add("W")
    rows = list(standard_rows(criteria, lateral, method, loads))
    full_wind = max(row.factors.get("W", 0.0) for row, _ in rows)
    winds = {uplift: arrangements.winds(criteria.code, lateral, index, uplift=uplift) for uplift in (False, True)}
    options: dict[str, list[Arrangement]] = {
        load: [Arrangement("", {CaseId(load): 1.0})] for load in _LOADS_OF_ONE_FORM
    }
    options["L"] = arrangements.live_patterns(gravity)
    options["Lr"] = arrangements.roof_patterns(gravity, "Lr")
    options["S"] = arrangements.roof_patterns(gravity, "S")

    arranged: list[_Arranged] = []
    for row, axis in rows:
        options["E"] = [] if axis is None else arrangements.earthquakes(lateral, axis)
        # The roof is lifted in the rows where dead load resists.
        options["W"] = winds[row.factors["D"] < 1]
        if row.factors.get("W", 0.0) < tol.COMPANION_WIND * full_wind:
            options["W"] = [wind for wind in options["W"] if wind.basic]
        arranged += _arrangements_of(row, options, notional)
    arranged += list(_with_flexible_diaphragms(arranged, index))
    arranged.sort(key=lambda combination: combination.rank)
    return _as_matrix(arranged, index).distinct(np.ones(len(index), dtype=bool))


def _arrangements_of(
    row: asce7.LoadCombination, options: Mapping[str, Sequence[Arrangement]], notional: Notional | None
) -> Iterator[_Arranged]:
    """One row of the standard, with its loads in each of their arrangements."""
    sideways = has_lateral_load(row)
    for choice in product(*(options[load] for load in row.factors)):
        chosen = dict(zip(row.factors, choice, strict=True))
        patterned_live = "L" in chosen and not chosen["L"].basic
        uneven_roof = any(load in chosen and chosen[load] is not options[load][0] for load in ("Lr", "S"))
        skew_wind = "W" in chosen and not chosen["W"].basic
        # Two loads are not both taken in a special arrangement.
        if (patterned_live and (sideways or uneven_roof)) or (uneven_roof and skew_wind):
            continue
        factors = {
            case: row.factors[load] * factor
            for load, arrangement in chosen.items()
            for case, factor in arrangement.factors.items()
        }
        for imperfection in _notional_loads(row, factors, notional, every_direction=not patterned_live):
            labels = [arrangement.label for arrangement in (*choice, imperfection) if arrangement.label]
            name = f"{row.name} [{', '.join(labels)}]" if labels else row.name
            rank = len(labels) + (_LATER if sideways else 0)
            yield _Arranged(rank, name, row, {**factors, **imperfection.factors})


def _notional_loads(
    row: asce7.LoadCombination, factors: Mapping[CaseId, float], notional: Notional | None, *, every_direction: bool
) -> Iterator[Arrangement]:
    """The notional loads of one combination: along its wind or earthquake, or else none and then in each direction."""
    if notional is None:
        yield Arrangement("", {})
        return
    gravity = sum(factor * notional.loads.get(load, 0.0) for load, factor in row.factors.items())
    push = [_push_along(factors, axis) for axis in (0, 1)]
    if size := math.hypot(*push):
        share = notional.with_lateral * gravity
        yield Arrangement("", {CaseId("N", axis): share * push[axis] / size for axis in (0, 1)})
        return
    yield Arrangement("", {})
    if every_direction:
        for axis, sign in product((0, 1), SIGNS):
            label = f"notional {SIGNS[sign]}{DIRECTIONS[axis]}"
            yield Arrangement(label, {CaseId("N", axis): sign * notional.alone * gravity})


def _push_along(factors: Mapping[CaseId, float], axis: int) -> float:
    """The sum of the factors on the cases that push the building along one axis."""
    pushing = (Variant.PLAIN, Variant.MINIMUM)
    return sum(factor for case, factor in factors.items() if case.axis == axis and case.variant in pushing)


def _with_flexible_diaphragms(arranged: Sequence[_Arranged], index: Mapping[CaseId, int]) -> Iterator[_Arranged]:
    """Each combination again, if some of its cases were also solved with flexible diaphragms."""
    twins = {case: case.with_flexible_diaphragms for case in index if case.with_flexible_diaphragms in index}
    for rank, name, row, factors in arranged:
        if factors.keys() & twins.keys():
            flexible = {twins.get(case, case): factor for case, factor in factors.items()}
            yield _Arranged(rank + _LATER, name + WITH_FLEXIBLE_DIAPHRAGMS, row, flexible)


def _as_matrix(arranged: Sequence[_Arranged], index: Mapping[CaseId, int]) -> Combinations:
    """The combinations, with their factors as a matrix on the load cases."""
    matrix = np.zeros((len(arranged), len(index)))
    for n, combination in enumerate(arranged):
        matrix[n, [index[case] for case in combination.factors]] = list(combination.factors.values())
    return Combinations(tuple(each.name for each in arranged), tuple(each.row for each in arranged), matrix)
