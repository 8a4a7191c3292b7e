"""The checks of a beam's deflection, and the camber that it needs."""

import numpy as np

from bimlateral.arrays import Bools, Floats, row_keys
from bimlateral.calculation import Calculation, Working
from bimlateral.checks.steel import tolerances as tol
from bimlateral.checks.steel.alternatives import SteelAlternatives
from bimlateral.checks.steel.capacity.limits import SteelLimit
from bimlateral.checks.steel.outcomes import DemandOnCapacity, RowResults, SharedRequirement
from bimlateral.checks.steel.rated_batch import ANY_RATIO, RatedBatch
from bimlateral.codes.aisc360.basis import STANDARD
from bimlateral.codes.aisc360.composite import HOGGING_INERTIA_SHARE, SAGGING_INERTIA_SHARE

CLAUSE = f"{STANDARD} §L2"
_SHARED_DECIMALS = 9
"""Rows whose deflections agree to this many decimals of a metre share their working."""


def deflection_checks(rated: RatedBatch, alternatives: SteelAlternatives) -> RowResults:
    """The live and the total deflection of each beam. A joist of unknown stiffness gets its limit as a requirement."""
    designs = rated.batch.designs
    stiffness_known = np.array([not design.is_joist or bool(design.section.family) for design in designs])
    checked = stiffness_known & rated.batch.bends_first
    yield from rated.for_all_that_bend_alike(_live_deflections(rated, alternatives, checked))
    yield from rated.for_all_that_bend_alike(_total_deflections(rated, alternatives, checked))
    for row in rated.rows_with_greatest(-rated.table.span).tolist():
        if not stiffness_known[row]:
            allowed = designs[row].span / designs[row].live_limit
            yield row, SharedRequirement("joist_deflection_limit", allowed, "dimension", location="live")


def _live_deflections(rated: RatedBatch, alternatives: SteelAlternatives, checked: Bools) -> RowResults:
    """The check of each beam that has live load or snow, among the `checked` rows."""
    limit, service = SteelLimit.LIVE_DEFLECTION, rated.service
    rows, _ = rated.governing(limit, np.where(checked, tol.NEGLIGIBLE_LIVE_DEFLECTION, np.inf))
    keys = _working_keys(rated, service.live)
    workings: dict[bytes, tuple[Calculation, ...]] = {}
    for row in rows.tolist():
        if keys[row] not in workings:
            workings[keys[row]] = _live_working(rated, row)
        check = check_of(workings[keys[row]], "live", str(service.live_name[row]))
        yield row, check.decided(rated.ratio(limit, row), alternatives.for_limit(limit, row))


def _total_deflections(rated: RatedBatch, alternatives: SteelAlternatives, checked: Bools) -> RowResults:
    """The check of each beam among the `checked` rows, and the camber of one that passes only with it."""
    limit, service, deflections = SteelLimit.TOTAL_DEFLECTION, rated.service, rated.deflections
    rows, _ = rated.governing(limit, np.where(checked, ANY_RATIO, np.inf))
    keys = _working_keys(rated, service.dead, service.added, deflections.wet, deflections.camber)
    workings: dict[bytes, tuple[Calculation, ...]] = {}
    for row in rows.tolist():
        if keys[row] not in workings:
            workings[keys[row]] = _total_working(rated, row)
        added_name = service.added_name[row]
        check = check_of(workings[keys[row]], "total", f"D + {added_name}" if added_name else "D")
        yield row, check.decided(rated.ratio(limit, row), alternatives.for_limit(limit, row))

        wet = deflections.wet.item(row)
        if deflections.cambered_for_wet[row] and check.demand <= check.capacity < check.demand + wet:
            camber = _least_camber(wet=wet, later=check.demand, allowed=check.capacity)
            yield row, SharedRequirement.from_working("camber", (camber,), check.combination)


def _working_keys(rated: RatedBatch, *deflections: Floats) -> list[bytes]:
    """For each row, a key that it shares with those that have the same design and the same deflections."""
    table = np.column_stack([rated.batch.forces.design, rated.service.continuous, *deflections])
    # Adding zero turns −0 into 0, whose bytes differ.
    return row_keys(table.round(_SHARED_DECIMALS) + 0.0)


def check_of(working: tuple[Calculation, ...], location: str, combination: str) -> DemandOnCapacity:
    """The check whose working ends with a deflection and its limit."""
    deflection, allowed = working[-2:]
    return DemandOnCapacity(
        kind="deflection",
        quantity="dimension",
        demand=deflection.value,
        capacity=allowed.value,
        location=location,
        combination=combination,
        clause=CLAUSE,
        calculations=working,
    )


def _live_working(rated: RatedBatch, row: int) -> tuple[Calculation, ...]:
    """The working of a row's deflection under live load, and of its limit."""
    w = Working()
    w("δ_L", rated.service.live[row], "dimension", note=_note_on_bare_deflection(rated, row))
    formula = "{δ_L}"
    inertia = rated.strengths[row].composite_inertia
    if inertia:
        _record_gain(w, rated, row, inertia)
        formula = "{δ_L} / {g}"
    w("Δ", rated.deflections.live[row], "dimension", formula)
    return _with_inertia_and_limit(rated, row, w.result("Deflection", CLAUSE), rated.batch.designs[row].live_limit)


def _total_working(rated: RatedBatch, row: int) -> tuple[Calculation, ...]:
    """The working of a row's total deflection, and of its limit."""
    deflections = rated.deflections
    w = Working()
    w("δ_D", rated.service.dead[row], "dimension", note=_note_on_bare_deflection(rated, row))
    w("δ_L", rated.service.added[row], "dimension")
    title, formula = "Deflection", "{δ_D} + {δ_L}"
    inertia = rated.strengths[row].composite_inertia
    if inertia:
        _record_gain(w, rated, row, inertia)
        w("δ_wet", deflections.wet[row], "dimension", note="the part of δ_D before the concrete has set")
        formula = "{δ_wet} + ({δ_D} − {δ_wet} + {δ_L}) / {g}"
    if deflections.cambered_for_wet[row]:
        title, formula = "Deflection after the concrete has set", "({δ_D} − {δ_wet} + {δ_L}) / {g}"
    elif deflections.camber[row]:
        w("c", deflections.camber[row], "dimension", note="camber, up to the dead-load deflection")
        formula += " − {c}"
    w("Δ", deflections.total[row], "dimension", formula)
    return _with_inertia_and_limit(rated, row, w.result(title, CLAUSE), rated.batch.designs[row].total_limit)


def _note_on_bare_deflection(rated: RatedBatch, row: int) -> str:
    design = rated.batch.designs[row]
    return f"of the bare {design.section.name}, from {'the root' if design.cantilever else 'the supports'}"


def _record_gain(w: Working, rated: RatedBatch, row: int, inertia: Calculation) -> None:
    """Add to a working the factor `g` by which the slab stiffens a composite beam."""
    w("I_x", rated.batch.designs[row].section.ix, "inertia")
    w("I_LB", inertia.value, "inertia")
    formula = "{I_LB} / {I_x}"
    if rated.service.continuous[row]:
        formula = f"{SAGGING_INERTIA_SHARE:g} × {formula} + {HOGGING_INERTIA_SHARE:g}"
    w("g", rated.deflections.gain[row], formula=formula, note="gain in stiffness from the slab")


def _with_inertia_and_limit(
    rated: RatedBatch, row: int, deflection: Calculation, span_ratio: float
) -> tuple[Calculation, ...]:
    """A deflection's working, after that of any composite inertia and before that of its limit."""
    design, inertia = rated.batch.designs[row], rated.strengths[row].composite_inertia
    allowed = rated.capacities.clauses.work(allowed_deflection, design.span, span_ratio, design.cantilever)
    return (inertia, deflection, allowed) if inertia else (deflection, allowed)


def allowed_deflection(span: float, span_ratio: float, cantilever: bool) -> Calculation:
    """The span over a ratio such as 360. A cantilever is held to the limit of a span twice as long."""
    w = Working()
    if cantilever:
        w("L", span, "length", note="overhang")
        w("Δ_max", 2 * span / span_ratio, "dimension", f"2 × {{L}} / {span_ratio:g}")
    else:
        w("L", span, "length", note="span")
        w("Δ_max", span / span_ratio, "dimension", f"{{L}} / {span_ratio:g}")
    return w.result("Deflection limit", CLAUSE)


def _least_camber(*, wet: float, later: float, allowed: float) -> Calculation:
    """The camber that brings a composite beam's whole deflection down to its limit."""
    w = Working()
    w("δ_wet", wet, "dimension", note="deflection before the concrete has set")
    w("Δ", later, "dimension", note="deflection after")
    w("Δ_max", allowed, "dimension")
    w("c", wet + later - allowed, "dimension", "{δ_wet} + {Δ} − {Δ_max}")
    return w.result("Least camber for total deflection", CLAUSE)
