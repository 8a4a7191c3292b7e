"""Deflection, the construction stage, studs, and the loads that a joist must carry."""

import numpy as np

from bimlateral.arrays import row_keys, take
from bimlateral.calculation import Calculation, Working
from bimlateral.checks.steel.demands import Demands
from bimlateral.checks.steel.designs import Design
from bimlateral.checks.steel.judging import Found, Judge, Need
from bimlateral.checks.steel.rating import FORCES, LIMITS, rate, wet_factors
from bimlateral.codes import aisc360

_CLAUSE = "AISC 360-22 §L2"
_WITH_SLAB = [LIMITS.index(limit) for limit in ("sagging", "interaction", "live", "total")]
_LEAST_JOIST_LOAD, _LEAST_JOIST_FORCE = 10.0, 500.0


def beam_checks(judge: Judge) -> Found:
    if judge.batch.beams:
        for family in (_deflections, _construction, _studs, _joist_loads):
            yield from family(judge)


def _deflections(judge: Judge) -> Found:
    batch, service, sag = judge.batch, judge.service, judge.sag
    # A joist with no designation has no known stiffness.
    known = np.array([not design.is_joist or bool(design.section.family) for design in batch.designs])
    for limit, *inputs in (("live", service.live), ("total", service.dead, service.added, sag.wet, sag.camber)):
        keys = row_keys(np.column_stack([batch.forces.design, service.continuous, *inputs]).round(9) + 0.0)
        rows, _ = judge.governing(limit, np.where(known, 1e-4 if limit == "live" else -1.0, np.inf))
        loads = (service.live_load if limit == "live" else service.added_load)[rows].tolist()
        shared: dict[bytes, tuple[Calculation, ...]] = {}
        details = []
        for row, load in zip(rows.tolist(), loads, strict=True):
            combination = load if limit == "live" else f"D + {load}" if load else "D"
            working = shared.get(keys[row]) or shared.setdefault(keys[row], _deflection(judge, limit, row))
            found, allowed = working[-2:]
            if limit == "total" and sag.levelled[row] and found.value <= allowed.value < found.value + sag.wet[row]:
                yield row, _camber(sag.wet[row], found.value, allowed.value, combination)
            details.append((found.value, allowed.value, limit, combination, _CLAUSE, working))
        yield from judge.outcomes(limit, "deflection", "dimension", rows, details)
    for row in judge.greatest(-judge.numbers["span"]).tolist():
        if not known[row]:
            design = batch.designs[row]
            yield row, Need("joist_deflection_limit", design.span / design.live_limit, "dimension", "live")


def _deflection(judge: Judge, limit: str, row: int) -> tuple[Calculation, ...]:
    """The working, which ends with the deflection and its limit."""
    design, strengths, service, sag = judge.batch.designs[row], judge.strengths[row], judge.service, judge.sag
    w = Working()
    note = f"of the bare {design.section.name}, from " + ("the root" if design.cantilever else "the supports")
    if limit == "live":
        formula = "{δ_L}"
        w("δ_L", service.live[row], "dimension", note=note)
    else:
        formula = "{δ_D} + {δ_L}"
        w("δ_D", service.dead[row], "dimension", note=note)
        w("δ_L", service.added[row], "dimension")
    if strengths.inertia:
        w("I_x", design.section.ix, "inertia")
        w("I_LB", strengths.inertia.value, "inertia")
        gain = "0.6 × {I_LB} / {I_x} + 0.4" if service.continuous[row] else "{I_LB} / {I_x}"
        w("g", sag.gain[row], formula=gain, note="gain in stiffness from the slab")
        formula = "{δ_L} / {g}"
        if limit == "total":
            w("δ_wet", sag.wet[row], "dimension", note="the part of δ_D before the concrete has set")
            formula = "{δ_wet} + ({δ_D} − {δ_wet} + {δ_L}) / {g}"
    title = "Deflection"
    if limit == "total" and sag.levelled[row]:
        title, formula = "Deflection after the concrete has set", "({δ_D} − {δ_wet} + {δ_L}) / {g}"
    elif limit == "total" and sag.camber[row]:
        w("c", sag.camber[row], "dimension", note="camber, up to the dead-load deflection")
        formula += " − {c}"
    w("Δ", getattr(sag, limit)[row], "dimension", formula)
    ratio = design.live_limit if limit == "live" else design.total_limit
    allowed = judge.capacities.worked(_allowed, design.span, ratio, design.cantilever)
    return *filter(None, [strengths.inertia]), w.result(title, _CLAUSE), allowed


def _camber(wet: float, later: float, limit: float, combination: str) -> Need:
    w = Working()
    w("δ_wet", wet, "dimension", note="deflection before the concrete has set")
    w("Δ", later, "dimension", note="deflection after")
    w("Δ_max", limit, "dimension")
    w("c", wet + later - limit, "dimension", "{δ_wet} + {Δ} − {Δ_max}")
    found = w.result("Least camber for total deflection", _CLAUSE)
    return Need("camber", found.value, "dimension", None, combination, (found,))


def _allowed(span: float, ratio: float, cantilever: bool) -> Calculation:
    w = Working()
    w("L", span, "length", note="overhang" if cantilever else "span")
    w("Δ_max", span * (1 + cantilever) / ratio, "dimension", f"{'2 × ' * cantilever}{{L}} / {ratio:g}")
    return w.result("Deflection limit", _CLAUSE)


def _construction(judge: Judge) -> Found:
    """The bare beam under wet concrete, which lies on it as the whole dead load does."""
    service, details = judge.service, []
    rows, _ = judge.governing("wet")
    on_wet, on_live = wet_factors(service.wet, service.construction, judge.capacities.method)
    for row in rows.tolist():
        w, strength = Working(), judge.strengths[row].wet
        dead = service.dead_moment[row]
        wet = w("M_wet", dead * service.wet[row], "moment", note="slab and steel")
        live = w("M_c", dead * service.construction[row], "moment", note="steel.construction_live")
        formula = f"{on_wet[row]:g} × {{M_wet}} + {on_live[row]:g} × {{M_c}}"
        demand = w("M_r", on_wet[row] * wet + on_live[row] * live, "moment", formula)
        working = w.result("Moment before the concrete has set", "AISC 360-22 §I3.1b")
        assert isinstance(strength, Calculation)
        if service.gradient[row] > 1 and strength.value < judge.numbers["wet_most"][row]:
            design = judge.batch.designs[row]
            strength = judge.capacities.flexure(design, design.wet, cb=float(service.gradient[row]))
            assert isinstance(strength, Calculation)
        details.append((demand, strength.value, None, "wet concrete", strength.clause, (working, strength)))
    yield from judge.outcomes("wet", "construction_flexure", "moment", rows, details)


def _studs(judge: Judge) -> Found:
    """The fewest on each span with which flexure, interaction and deflection all pass."""
    batch, capacities = judge.batch, judge.capacities
    composite = np.array(
        [bool(s.inertia) and d.studs is None for s, d in zip(judge.strengths, batch.designs, strict=True)]
    )
    moments = batch.demands.sagging.max(axis=1) * composite
    least: dict[int, tuple[int, int, Calculation]] = {}
    for row in judge.greatest(moments).tolist():
        if composite[row] and (found := _for_strength(judge, batch.designs[row], round(moments[row], -1))):
            least[int(judge.place[row])] = row, int(found.value), found
    counts = {place: count for place, (_, count, _) in least.items()}
    # What even the most studs cannot cure is reported by its own check.
    curable = judge.rating.ratio[_WITH_SLAB] <= 1
    pending = np.flatnonzero(np.isin(judge.place, list(least)) & composite)
    while len(pending):
        places = judge.place[pending]
        designs = [
            batch.designs[row]._replace(studs=counts[n])
            for row, n in zip(pending.tolist(), places.tolist(), strict=True)
        ]
        demands = Demands(*(part[pending] for part in batch.demands))
        rating = rate(demands, take(judge.service, pending), capacities.numbers(designs), capacities.method)
        short = np.unique(places[((rating.ratio[_WITH_SLAB] > 1) & curable[:, pending]).any(axis=0)])
        for place in short.tolist():
            counts[place] += 2
        pending = pending[np.isin(places, short)]
    for place, (row, count, found) in least.items():
        location = "each span" if counts[place] == count else "each span, for stiffness or axial load"
        combination = batch.combinations.names[judge.rating.combination[FORCES.index("sagging"), row]]
        yield (
            row,
            Need(
                "studs", counts[place], "number", location, combination, (*judge.strengths[row].slab_working[:1], found)
            ),
        )


def _for_strength(judge: Judge, design: Design, moment: float) -> Calculation | None:
    capacities, slab = judge.capacities, design.slab
    assert slab
    _, values = capacities.with_slab(design, slab)
    stud = capacities.stud(design, slab, 1)
    while isinstance(stud, Calculation):
        found = capacities.clause(
            aisc360.studs_needed, moment=moment, span=design.span, stud=stud.value, method=capacities.method, **values
        )
        if isinstance(found, str):
            break
        # Studs that must share ribs are weaker, so that more are needed.
        shared = capacities.stud(design, slab, found.value)
        if isinstance(shared, str) or shared.value >= stud.value:
            return found
        stud = shared
    return None


def _joist_loads(judge: Judge) -> Found:
    """What the manufacturer must be told: the load where no capacity is known, and whatever the tables leave out."""
    batch, d = judge.batch, judge.batch.demands
    joist = np.array([design.is_joist for design in batch.designs])
    if not joist.any():
        return
    unknown = np.array([isinstance(strengths.sagging, str) for strengths in judge.strengths])
    span, overhang = judge.numbers["span"][:, None], judge.numbers["cantilever"][:, None] > 0
    simple = ~overhang & ~judge.service.continuous[:, None]
    for kind, name, values, formula in (
        ("joist_load", "sagging", 8 * d.sagging / span**2 * unknown[:, None], "8 × {M_r} / {L}²"),
        ("joist_uplift", "hogging", 8 * d.hogging / span**2 * simple, "8 × {M_r} / {L}²"),
        ("joist_hogging_moment", "hogging", d.hogging * ~simple, ""),
    ):
        rows = judge.greatest(values.max(axis=1))
        rows = rows[joist[rows] & (values[rows].max(axis=1) > (_LEAST_JOIST_LOAD if formula else _LEAST_JOIST_FORCE))]
        demands = judge.explainer.demands(name, rows, values[rows].argmax(axis=1))
        for row, demand in zip(rows.tolist(), demands, strict=True):
            working = demand.calculations
            if formula:
                w = Working()
                w("M_r", demand.value, "moment")
                w("L", span[row, 0], "length", note="span")
                w("w", values[row].max(), "line_load", formula)
                working += (w.result("Equivalent uniform load", "SJI 100-2015 standard load tables"),)
            yield row, Need(kind, working[-1].value, working[-1].quantity, None, demand.combination, working)
