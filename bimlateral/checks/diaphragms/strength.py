"""The checks of a diaphragm in shear and of its chords, on the cuts of its deep beam."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from bimlateral.arrays import Bools, Floats
from bimlateral.calculation import Calculation, Working
from bimlateral.checks import tolerances as deep_beam_tol
from bimlateral.checks.analysis import Checked
from bimlateral.checks.concrete.tolerances import STRONG_CONCRETE, WEAK_CONCRETE
from bimlateral.checks.diaphragms import tolerances as tol
from bimlateral.checks.diaphragms.chords import chord_force, unit_shear_working
from bimlateral.checks.diaphragms.cuts import CutForces
from bimlateral.checks.diaphragms.deep_beam import DeepBeam
from bimlateral.checks.diaphragms.reactions import METHOD
from bimlateral.checks.diaphragms.sheets import Sheet
from bimlateral.checks.doubts import NEARLY_A_MECHANISM, nearly_a_mechanism
from bimlateral.checks.grid_names import place_of
from bimlateral.checks.status import Alternative, decide, finite, ratio_of
from bimlateral.codes.aci318.diaphragms import CHORD_BAND, SHRINKAGE_STEEL
from bimlateral.model.framing import Framing
from bimlateral.precision import TINY
from bimlateral.records import Check, Requirement
from bimlateral.records.common import DIRECTIONS

RATIO_DECIMALS = 9
"""Ratios are rounded to this many decimals, so that the first of several equal cuts is reported."""

_BEYOND_ORDINARY_DECK = Alternative.could_pass(
    "its shear is more than an ordinary deck of its kind provides; set areas.diaphragm_capacity"
)
_BEYOND_ORDINARY_CHORD = Alternative.could_pass(
    "its chord force is more than an ordinary edge of floor provides; add frames or walls, or widen the floor there"
)
_MORE_BARS = "its mats do not carry its shear, but more bars could; set reinforcement.top_mat and bottom_mat"
_LESS_TRANSFER = (
    "it holds its own load, but not what it passes from frame to frame, which a rigid floor may overstate; "
    'thicken it, or set areas.diaphragm = "semi-rigid"'
)


@dataclass(frozen=True, eq=False)
class DiaphragmPlace:
    """A place in a diaphragm at which a check is made."""

    framing: Framing
    diaphragm: int
    sheet: Sheet
    location: str
    combination: str
    direction: str | None = None

    def check(self, kind: str, working: Sequence[Calculation], alternatives: Iterable[Alternative]) -> Iterator[Check]:
        """The check whose `working` ends with its demand and its capacity.

        A deck of no stated strength that is within what ordinary construction provides has only its requirement.
        """
        *_, demand, capacity = working
        ratio = ratio_of(demand.value, capacity.value)
        status, reason = decide(ratio, [*alternatives, *self._doubts(ratio)])
        if status == "pass" and not self.sheet.is_known:
            return
        yield Check(
            subject=self.sheet.subject,
            kind=kind,
            status=status,
            demand=demand.value,
            capacity=capacity.value,
            ratio=finite(ratio),
            quantity=demand.quantity,
            level=self.framing.levels[self.framing.diaphragms[self.diaphragm].level].id,
            direction=self.direction,
            location=self.location,
            combination=self.combination,
            clause=capacity.clause,
            reason=reason,
            calculations=tuple(working),
        )

    def _doubts(self, ratio: float) -> Iterator[Alternative]:
        """The alternatives that every check of a diaphragm has."""
        if nearly_a_mechanism(self.framing):
            yield Alternative.could_pass(NEARLY_A_MECHANISM)
        if doubt := self.framing.lateral_doubt:
            yield Alternative.could_pass(doubt.worded("set"))
        slab = self.sheet.concrete
        if slab and slab.f_c_assumed and not self.sheet.stated_capacity:
            # No strength of a diaphragm varies faster than √f'c.
            yield Alternative(
                "it hangs on the assumed concrete; set materials.concrete_strength",
                best=ratio * math.sqrt(slab.f_c / STRONG_CONCRETE),
                worst=ratio * math.sqrt(slab.f_c / WEAK_CONCRETE),
            )


@dataclass(frozen=True, eq=False, kw_only=True)
class CutDiaphragm:
    """One diaphragm as a deep beam under its loads along one axis."""

    framing: Framing
    diaphragm: int
    sheet_of_cut: Sequence[Sheet]
    beam: DeepBeam
    loadings: Sequence[CutForces]
    has_chord_beams: Bools
    """For each cut: beams along both edges are checked for the chord force of wind and earthquake."""

    def checked(self) -> Checked:
        """The checks of shear and of the chords, each at its worst cut, and the bars that the shear needs."""
        shear = self._check_shear()
        return Checked((*shear.checks, *self._check_chords()), shear.requirements)

    def _place(self, sheet: Sheet, loading: CutForces, cut: int) -> DiaphragmPlace:
        """One cut under one load."""
        direction = DIRECTIONS[self.beam.axis]
        location = f"load along {direction}, on a cut {place_of(self.framing, self.beam.cut_centers[cut])}"
        return DiaphragmPlace(
            framing=self.framing,
            diaphragm=self.diaphragm,
            sheet=sheet,
            location=location,
            combination=loading.name,
            direction=direction,
        )

    def _check_shear(self) -> Checked:
        """The check of the shear for each unit of net depth."""
        depths = self.beam.net_depths
        unit_shears = np.array([loading.shear for loading in self.loadings]) / depths
        if not unit_shears.any():
            return Checked()
        number, cut = _worst(unit_shears, np.array([sheet.strength.value for sheet in self.sheet_of_cut]))
        loading, sheet = self.loadings[number], self.sheet_of_cut[cut]
        demand = unit_shear_working(loading.shear[cut], depths[cut]).result("Diaphragm shear", METHOD)
        place = self._place(sheet, loading, cut)
        own_shear = float(loading.own_shear[cut] / depths[cut])
        working = (*loading.working, demand, sheet.strength)
        checks = place.check("diaphragm_shear", working, _shear_alternatives(sheet, demand.value, own_shear))
        return Checked(tuple(checks), tuple(_bars_needed(place, demand)))

    def _check_chords(self) -> Iterator[Check]:
        """A `not_checked` if a chord force that no beam is checked for is more than ordinary construction provides."""
        depths = self.beam.depths
        moments = np.array(
            [each.moment - np.where(self.has_chord_beams, each.lateral_moment, 0.0) for each in self.loadings]
        )
        capacities = [_ordinary_chord(sheet, depth) for sheet, depth in zip(self.sheet_of_cut, depths, strict=True)]
        number, cut = _worst(moments / (deep_beam_tol.CHORD_LEVER * depths), np.array(capacities))
        loading, demand = self.loadings[number], chord_force(moments[number, cut], depths[cut])
        if demand.value > capacities[cut]:
            work = Working()
            work("φT_n", capacities[cut], "force", note="the most that an ordinary chord provides")
            working = (*loading.working, demand, work.result("Strength of an ordinary chord", "Ordinary construction"))
            place = self._place(self.sheet_of_cut[cut], loading, cut)
            yield from place.check("diaphragm_chord", working, [_BEYOND_ORDINARY_CHORD])


def _worst(demands: Floats, capacities: Floats) -> tuple[int, int]:
    """The loading and the cut with the greatest ratio of some (loadings, cuts) demands."""
    ratios = demands / np.maximum(capacities, TINY)
    scaled = (ratios / max(ratios.max(), TINY)).round(RATIO_DECIMALS)
    loading, cut = np.unravel_index(scaled.argmax(), ratios.shape)
    return int(loading), int(cut)


def _ordinary_chord(sheet: Sheet, depth: float) -> float:
    """The most tension that the edge of a floor can be built for, where the floor has this depth."""
    if not sheet.concrete:
        return tol.ORDINARY_DECK_CHORD
    return min(CHORD_BAND * depth, tol.WIDEST_CHORD) * sheet.concrete.tension_per_width(tol.ORDINARY_BAND_STEEL)


def _shear_alternatives(sheet: Sheet, shear: float, own_shear: float) -> Iterator[Alternative]:
    """The ways in which a sheet that seems too weak for a unit shear may yet hold."""
    if not sheet.is_known:
        yield _BEYOND_ORDINARY_DECK
        return
    most = sheet.strength.value
    if sheet.concrete and not sheet.stated_capacity:
        most = sheet.strength["φv_n,max"]
        yield Alternative(_MORE_BARS, best=shear / most)
    yield Alternative(_LESS_TRANSFER, best=own_shear / most)


def _bars_needed(place: DiaphragmPlace, shear: Calculation) -> Iterator[Requirement]:
    """The distributed bars that a concrete diaphragm needs, if none are stated and the least would not do."""
    slab = place.sheet.concrete
    if not slab or slab.mats or place.sheet.stated_capacity:
        return
    least = slab.shear_strength(SHRINKAGE_STEEL)
    if shear.value <= least.value:
        return
    work = Working()
    work.include(least)
    work("v_u", shear.value, "line_load")
    steel = SHRINKAGE_STEEL * slab.thickness + (shear.value - least.value) / (slab.phi * least["f_yt"])
    work("A_s", steel, "area_per_length", "{ρ_t} × {t} + ({v_u} − {φv_n}) / ({φ} × {f_yt})")
    yield Requirement(
        place.sheet.subject,
        "diaphragm_bars",
        steel,
        "area_per_length",
        location=place.location,
        combination=place.combination,
        calculations=(shear, work.result("Distributed bars of a diaphragm", least.clause)),
    )
