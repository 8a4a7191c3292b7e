"""Puts the results of one building together."""

from bimlateral.checks import Analysis, Checked, not_covered
from bimlateral.checks.lateral_forces import LateralForces
from bimlateral.model.drawn import Model
from bimlateral.model.framing import Framing
from bimlateral.records import XY, Building, Entity, GridLine, Mode, Snow, SnowDrift
from bimlateral.results import shapes
from bimlateral.results.cases import case_records, combination_records, reported_cases
from bimlateral.results.elements import analysis_model
from bimlateral.results.levels import levels_of
from bimlateral.results.members import column_schedule, members_of, piers_of, steel_weight, supports_of
from bimlateral.results.notes import notes_of
from bimlateral.results.self_checks.balance import balance_of
from bimlateral.results.verdict import verdict_of, worst_first


def building_of(
    analysis: Analysis, model: Model, forces: LateralForces | None, checked: Checked, elsewhere: frozenset[str]
) -> Building:
    """The results of one building, with its verdict.

    `elsewhere` holds the ids of the members of the model's other buildings.
    """
    framing, criteria, lateral, response = analysis.framing, analysis.criteria, analysis.lateral, analysis.response
    reported = reported_cases(analysis, response) if response else None
    levels = levels_of(analysis, reported)
    checks = worst_first(checked.checks)
    cases = case_records(analysis, reported, levels) if reported else {}
    balance = balance_of(analysis, cases)
    notes = notes_of(analysis, checked, model, balance, elsewhere)
    verdict, reasons = verdict_of(checks, notes.findings, loads_assumed=analysis.gravity.loads_assumed)
    named, wind = framing.named, lateral.wind
    return Building(
        id=framing.id,
        name=framing.name,
        entity=Entity(input=named.source, step_id=named.step_id, name=named.name) if named else None,
        verdict=verdict,
        verdict_reasons=reasons,
        code=criteria.code,
        risk_category=criteria.risk_category,
        method=criteria.analysis.method,
        axis_angle=framing.axes.angle,
        grade=framing.ground_elevation,
        seismic_base=framing.seismic_base,
        second_order=bool(response and response.second_order),
        grid=_grid(framing),
        levels=levels,
        members=members_of(analysis, model.sources, checks),
        modes=_modes(analysis),
        wind=XY(wind.along[0].record, wind.along[1].record) if wind else XY(None, None),
        seismic=XY(*(along.record if along else None for along in lateral.seismic.along)),
        snow=_snow(analysis),
        irregularities=lateral.seismic.irregularities.found,
        cases=cases,
        combinations=combination_records(response) if response else (),
        supports=supports_of(analysis, reported),
        piers=piers_of(analysis, reported),
        frames=forces.frames if forces else (),
        column_schedule=column_schedule(analysis),
        checks=checks,
        requirements=checked.requirements,
        steel_weight=steel_weight(analysis, checks),
        balance=balance,
        findings=notes.findings,
        assumptions=notes.assumptions,
        not_covered=not_covered(analysis),
        model=analysis_model(analysis, reported, checks, forces.collectors if forces else ()),
    )


def _grid(framing: Framing) -> tuple[GridLine, ...]:
    """The grid lines, in world coordinates."""
    axes = framing.axes
    return tuple(
        GridLine(name=line.name, start=shapes.plan_point(axes, line.start), end=shapes.plan_point(axes, line.end))
        for line in framing.grid
    )


def _modes(analysis: Analysis) -> tuple[Mode, ...]:
    """The modes that the analysis used."""
    dynamics, response = analysis.dynamics, analysis.response
    if not (dynamics and response):
        return ()
    return tuple(
        Mode(period=float(dynamics.periods[mode]), mass_ratios=shapes.triple(dynamics.mass_ratios[mode]))
        for mode in range(len(response.modes.masters))
    )


def _snow(analysis: Analysis) -> Snow | None:
    """The snow loads and drifts; None where there is no snow."""
    snow = analysis.gravity.snow
    if snow is None:
        return None
    axes = analysis.framing.axes
    drifts = tuple(
        SnowDrift(
            level=analysis.framing.levels[drift.level].id,
            kind=drift.kind,
            start=shapes.plan_point(axes, drift.wall[0]),
            end=shapes.plan_point(axes, drift.wall[1]),
            outline=shapes.outline(axes, drift.outline),
            height=drift.height.value,
            width=drift.width.value,
            surcharge=drift.surcharge.value,
            calculations=(drift.width, drift.surcharge),
        )
        for drift in snow.drifts
    )
    return Snow(
        flat_roof=snow.flat.value,
        uniform=snow.uniform.value,
        drifts=drifts,
        calculations=(snow.flat, snow.uniform, *snow.sloped),
    )
