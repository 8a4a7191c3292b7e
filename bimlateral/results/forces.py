"""The forces along the bars and in the plates, worked out only when an exporter or a program asks for them."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from bimlateral.arrays import Bools, Floats, Ints, distinct_rows, portions, rows_by_group
from bimlateral.checks import Analysis
from bimlateral.checks.diaphragms.collectors import Collector
from bimlateral.checks.diaphragms.joint_forces import JointForces
from bimlateral.checks.steel.demand.collectors import drag_forces
from bimlateral.checks.steel.layout.joints import DEPTH, WIDTH, SegmentJoints, joints_of
from bimlateral.model.cases import DEAD, CaseId
from bimlateral.records import Check
from bimlateral.records.forces import BarForces, Forces, PlateMoments, Values
from bimlateral.response import Combinations, Effects, Response
from bimlateral.results import tolerances as tol
from bimlateral.solver import Solution
from bimlateral.solver.components import FREEDOMS, M_MAJOR, M_MINOR, V_MAJOR, V_MINOR, N

_STATIONS = np.linspace(0, 1, 17)
"""The fractions of a bar at which its forces are given. One is within 0.4 % of the peak under uniform load."""
_ENDS = np.array([0.0, 1.0])
_SHOWN_CASES = ("D", "L", "Lr", "S", "H", "Wx", "Wy", "Ex", "Ey")
_BARS_AT_ONCE = 400
_PLATES_AT_ONCE = _BARS_AT_ONCE * len(_STATIONS)
"""So many are combined at a time. The arrays of many more would outgrow the processor's cache."""

_AlongBars = Callable[[Solution, Ints, Floats, list[int]], Floats]
"""Gives a result of some bars, at some stations, in some columns of a solution."""


class ForcesOnDemand:
    """Gives the forces of a solved building when it is called. It holds the analysis until then."""

    def __init__(
        self, analysis: Analysis, response: Response, checks: Sequence[Check], collectors: Sequence[Collector]
    ) -> None:
        self._forces: Forces | Callable[[], Forces] = partial(_forces_of, analysis, response, checks, collectors)

    def __call__(self) -> Forces:
        """The forces, which are worked out once."""
        if not isinstance(self._forces, Forces):
            self._forces = self._forces()
        return self._forces

    def __getstate__(self) -> dict[str, Any]:
        # A factored stiffness cannot be copied or sent to another process.
        return {"_forces": self()}


class _Envelope(NamedTuple):
    """The greatest and least of some (rows, places) values, and the combination that gives each row's own."""

    greatest: Values
    least: Values
    greatest_in: Ints
    least_in: Ints


def _forces_of(
    analysis: Analysis, response: Response, checks: Sequence[Check], collectors: Sequence[Collector]
) -> Forces:
    """The forces of a solved building. `checks` are its own, the worst first."""
    return Forces(bars=_bar_forces(analysis, response, checks, collectors), plates=_plate_moments(analysis, response))


class _StrengthForces:
    """The forces of each load case as the checks of strength take them, and the combinations of those."""

    def __init__(
        self, analysis: Analysis, response: Response, joints: SegmentJoints, collectors: Sequence[Collector]
    ) -> None:
        self._analysis, self._response = analysis, response
        self._drag = drag_forces(analysis, response, JointForces(joints, response.reduced), collectors)
        self._overstrength = response.overstrength[analysis.framing.mesh.segments.member]
        dragged = self._drag.segments
        self._overstrength[dragged] = np.maximum(self._overstrength[dragged], self._drag.overstrength)

    def combinations(self, *, concrete: bool) -> Combinations:
        """Those of one material. Concrete is always designed for strength, and takes no notional load."""
        response = self._response
        if concrete:
            return _for_concrete(response)
        return response.strength if self._analysis.criteria.analysis.method == "LRFD" else response.allowable

    def by_case(self, bars: Ints, stations: Floats, *, concrete: bool) -> Floats:
        """The forces of some bars, (cases, bars, stations, 6), with live-load reduction and overstrength."""
        effects, reduction = self._response.reduced, self._analysis.gravity.live_reduction
        overstrength, unreduced = self._overstrength[bars], np.ones(len(bars))
        scales = effects.scales(reduction.segment_floor[bars], reduction.segment_roof[bars], overstrength)
        forces = _internal_forces(effects, bars, stations)
        forces *= scales[..., None, None]

        _, rows, in_drag = np.intersect1d(bars, self._drag.segments, return_indices=True)
        drag_scales = effects.scales(unreduced, unreduced, overstrength) if concrete else scales
        start, end = self._drag.tension[in_drag].T[..., None] * drag_scales[:, rows, None]
        forces[..., N][:, rows] += start * (1 - stations[rows]) + end * stations[rows]
        return forces


def _for_concrete(response: Response) -> Combinations:
    """The strength combinations without the notional loads, which are for steel."""
    is_real = np.array([case.symbol != "N" for case in response.reduced.cases])
    factors = np.where(is_real, response.strength.factors, 0.0)
    return Combinations(response.strength.names, response.strength.rows, factors)


def _bar_forces(
    analysis: Analysis, response: Response, checks: Sequence[Check], collectors: Sequence[Collector]
) -> BarForces:
    """The factored and the unfactored forces along every bar."""
    framing = analysis.framing
    owners = framing.mesh.segments.member
    count, joints = len(owners), joints_of(framing)
    stations = analysis.gravity.carried.stations_under_loads(np.arange(count), np.tile(_STATIONS, (count, 1)))
    shape = (count, len(_STATIONS), FREEDOMS)
    greatest, least, governing = np.zeros((3, *shape), np.float32)
    greatest_in, least_in = np.zeros((2, count, FREEDOMS), np.int64)
    governing_in = np.full(count, -1)
    names = tuple(dict.fromkeys((*response.strength.names, *response.allowable.names)))
    number_of = {name: number for number, name in enumerate(names)}

    # A section that is drawn upside down is turned over, so that sagging is positive.
    turned = joints.upside_down(np.arange(count))
    axes = joints.axes.copy()
    axes[turned, WIDTH : DEPTH + 1] *= -1
    is_tie = np.isin(np.arange(count), analysis.system.tension_only.segments)
    strength = _StrengthForces(analysis, response, joints, collectors) if count else None
    for concrete, groups in _groups_of_bars(analysis):
        assert strength
        combinations = strength.combinations(concrete=concrete)
        numbers = np.array([number_of[name] for name in combinations.names])
        of_members = _governing_combinations(analysis, checks, combinations)
        for bars in groups:
            by_case = _as_shown(strength.by_case(bars, stations[bars], concrete=concrete), turned[bars], is_tie[bars])
            for component in range(FREEDOMS):
                envelope = _envelope(by_case[..., component], combinations.factors)
                greatest[bars, :, component], least[bars, :, component] = envelope.greatest, envelope.least
                greatest_in[bars, component] = numbers[envelope.greatest_in]
                least_in[bars, component] = numbers[envelope.least_in]
            own = of_members[owners[bars]]
            own_factors = np.where(own[:, None] >= 0, combinations.factors[own], 0.0)
            governing[bars] = np.einsum("bc,cbsf->bsf", own_factors, by_case)
            governing_in[bars] = np.where(own >= 0, numbers[own], -1)

    def unfactored_forces(solution: Solution, bars: Ints, at: Floats, columns: list[int]) -> Floats:
        return _as_shown(solution.internal_forces(bars, at, columns), turned[bars], is_tie[bars])

    return BarForces(
        stations=stations,
        axes=axes,
        greatest=greatest,
        least=least,
        greatest_in=greatest_in,
        least_in=least_in,
        governing=governing,
        governing_in=governing_in,
        combinations=names,
        cases=partial(_unfactored, response.nominal, stations, unfactored_forces, components=FREEDOMS),
        displacements=partial(_unfactored, response.nominal, stations, Solution.deflections, components=3),
    )


def _groups_of_bars(analysis: Analysis) -> Iterator[tuple[bool, list[Ints]]]:
    """The bars of concrete and the others, in portions of one role. Few cases act on a portion of joists."""
    framing = analysis.framing
    owners = framing.mesh.segments.member
    _, role = np.unique(framing.roles[owners], return_inverse=True)
    for concrete, bars in rows_by_group((framing.materials[owners] == "concrete").astype(np.int64)).items():
        of_roles = [bars[rows] for rows in rows_by_group(role[bars]).values()]
        yield bool(concrete), [own[some] for own in of_roles for some in portions(len(own), _BARS_AT_ONCE)]


def _governing_combinations(analysis: Analysis, checks: Sequence[Check], combinations: Combinations) -> Ints:
    """For each member, the combination of its worst check of strength, or -1."""
    row_of = {name: row for row, name in enumerate(combinations.names)}
    found: dict[str, int] = {}
    for check in checks:
        # A service load may have the name of an allowable-stress combination.
        if check.combination in row_of and "deflection" not in check.kind:
            found.setdefault(check.subject, row_of[check.combination])
    return np.array([found.get(member.id, -1) for member in analysis.framing.members], dtype=np.int64)


def _even_or_own(stations: Floats) -> Floats:
    """The stations of some bars, as one row if all are evenly spaced, which the solver takes much faster."""
    return _STATIONS if (stations == _STATIONS).all() else stations


def _internal_forces(effects: Effects, bars: Ints, stations: Floats) -> Floats:
    """The forces of some bars in every case, (cases, bars, stations, 6)."""
    parts = []
    for state in effects.solved:
        alone = Effects((), [state])
        if state.spectra:
            # These cases load only the floors, so their forces are straight along a bar.
            ends = alone.of(lambda solution: solution.internal_forces(bars, _ENDS))
            parts.append(np.stack([1 - stations, stations], axis=2) @ ends)
        else:
            parts.append(alone.of(lambda solution: solution.internal_forces(bars, _even_or_own(stations))))
    return np.concatenate(parts)


def _as_shown(forces: Floats, turned: Bools, is_tie: Bools) -> Floats:
    """Forces (..., bars, stations, 6) with sagging positive, and none but the axial one in a tension-only brace."""
    for component in (V_MAJOR, V_MINOR, M_MAJOR, M_MINOR):
        forces[..., component][..., turned, :] *= -1
    forces[..., is_tie, :, V_MAJOR:] = 0.0
    forces[..., N][..., is_tie, :] = forces[..., N][..., is_tie, len(_STATIONS) // 2, None]
    return forces


def _envelope(by_case: Floats, factors: Floats) -> _Envelope:
    """The envelope of (cases, rows, places) values under (combinations, cases) factors."""
    values = by_case.astype(np.float32, order="C")
    acting = abs(values).max(axis=(1, 2)) > tol.DIAGRAM_NOISE
    # Of combinations that differ only in cases that do not act, the first has the plainest name.
    firsts = np.sort(distinct_rows(factors * acting)[0])
    combined = np.tensordot(factors[firsts][:, acting].astype(np.float32), values[acting], 1)
    greatest, least, rows = combined.max(axis=0), combined.min(axis=0), np.arange(by_case.shape[1])

    def first_to_give(extreme: Values, place: Ints) -> Ints:
        """For each row, the first combination that gives its extreme value, which lies at `place`."""
        gaps = abs(combined[:, rows, place] - extreme[rows, place])
        return np.asarray(firsts[(gaps <= tol.SAME_FORCE * abs(extreme[rows, place])).argmax(axis=0)])

    at_greatest, at_least = greatest.argmax(axis=1), least.argmin(axis=1)
    return _Envelope(greatest, least, first_to_give(greatest, at_greatest), first_to_give(least, at_least))


def _shown_cases(effects: Effects) -> dict[str, list[int]]:
    """The rows that make up each unfactored case that is shown. The parts of the live load are one case."""
    rows: dict[str, list[int]] = {}
    for row, case in enumerate(effects.cases):
        rows.setdefault((CaseId("L") if case.symbol == "L" else case.id).name, []).append(row)
    return {name: rows[name] for name in _SHOWN_CASES if name in rows}


def _unfactored(effects: Effects, stations: Floats, result: _AlongBars, *, components: int) -> dict[str, Values]:
    """A result along every bar, (bars, stations, components), in each unfactored case that is shown."""
    shown, first = _shown_cases(effects), 0
    values = {name: np.zeros((*stations.shape, components), np.float32) for name in shown}
    for state in effects.solved:
        own = {name: rows for name, rows in shown.items() if first <= rows[0] < first + state.plain}
        columns = [row - first for rows in own.values() for row in rows]
        for bars in portions(len(stations), _BARS_AT_ONCE) if columns else ():
            by_column = result(state.solution, np.arange(len(stations))[bars], _even_or_own(stations[bars]), columns)
            for name, rows in own.items():
                values[name][bars] = by_column[np.isin(columns, np.subtract(rows, first))].sum(axis=0)
        first += state.plain + len(state.spectra)
    return values


def _plate_moments(analysis: Analysis, response: Response) -> PlateMoments:
    """The moments in the plates. Live load on a slab is not reduced."""
    owners, effects = analysis.framing.mesh.plates.member, response.reduced
    greatest, least, dead = np.zeros((3, len(owners), 3), np.float32)
    factors = _for_concrete(response).factors
    for some in portions(len(owners), _PLATES_AT_ONCE):
        rows = np.arange(some.start, some.stop)
        by_case, unreduced = effects.of(partial(Solution.plate_moments, plates=rows)), np.ones(len(rows))
        dead[rows] = by_case[effects.index[DEAD]]
        scales = effects.scales(unreduced, unreduced, response.overstrength[owners[rows]])
        greatest[rows], least[rows], _, _ = _envelope(by_case * scales[..., None], factors)
    return PlateMoments(greatest=greatest, least=least, dead=dead)
