"""Cross-sections that several kinds of member share: a strip of unit width, and a web with stirrups."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from bimlateral.arrays import Floats
from bimlateral.calculation import Calculation
from bimlateral.checks.concrete import tolerances as tol
from bimlateral.checks.concrete.log import CheckLog
from bimlateral.checks.concrete.ratings import (
    TIE_DECIMALS,
    ConcreteRating,
    MinimumSteel,
    SteelKey,
    SteelNeed,
    bending_without_given_steel,
    envelope_of,
)
from bimlateral.checks.concrete.spacing import widest_spacing
from bimlateral.checks.concrete.subjects import Mix
from bimlateral.codes import aci318
from bimlateral.codes.aci318.approximate import web_shear_stresses
from bimlateral.codes.aci318.limits import SHEAR_PHI
from bimlateral.sections.section import Section

_STRESS_DECIMALS = -2
"""Axial stress is rounded to 100 Pa, so that like members share their calculations."""


def is_rectangle(section: Section) -> bool:
    """Whether a section fills so much of the rectangle around it that it is rated as that rectangle."""
    return section.area > tol.SOLID_RECTANGLE * section.depth * section.width


@dataclass(frozen=True, slots=True)
class UnitStrip:
    """A unit width of slab, wall or footing, `h` thick and with its tension bars at the depth `d`.

    Its ratings take `given`, the area of those bars for a unit width if the criteria state it, and `working`, the
    calculations that gave the forces.
    """

    log: CheckLog
    h: float
    d: float

    @classmethod
    def with_cover(cls, log: CheckLog, h: float, *, cover: float, to_bars: float) -> "UnitStrip":
        """A strip whose bars are centred `to_bars` inside the clear cover, but never beyond its middle."""
        return cls(log, h, max(h - cover - to_bars, h / 2))

    def design(self, mix: Mix, moment: float) -> Calculation:
        """The steel that a moment needs."""
        return self.log.calculate(aci318.slab_flexural_steel, m_u=moment, h=self.h, d=self.d, **mix.for_bending)

    def rate_flexure(
        self,
        mix: Mix,
        *,
        moment: float,
        given: float | None,
        key: SteelKey,
        combination: str,
        working: tuple[Calculation, ...],
    ) -> ConcreteRating:
        """The rating in bending. `key` names the steel that it needs, if none is given."""
        design = self.design(mix, moment)
        if given is None:
            need = SteelNeed(key, design.value, "area_per_length", design)
            return bending_without_given_steel(
                moment, "line_moment", design, need, combination=combination, working=working
            )
        # Steel beyond what stays ductile adds nothing that the code lets one count.
        a_s = min(given, design["A_s,max"])
        strength = self.log.calculate(aci318.slab_flexural_strength, h=self.h, d=self.d, a_s=a_s, **mix.for_bending)
        minimum = MinimumSteel(design["A_s,min"], given, design.quantity)
        return ConcreteRating(
            moment, strength.value, "line_moment", (*working, strength), combination=combination, minimum=minimum
        )

    def rate_shear(
        self,
        mix: Mix,
        *,
        shear: float,
        moment: float,
        given: float | None,
        combination: str,
        working: tuple[Calculation, ...],
        size_effect: bool = True,
    ) -> ConcreteRating:
        """The rating in one-way shear, on the concrete alone.

        Where no steel is given it is that which `moment` needs, since with less the strip would fail in bending.
        """
        design = self.design(mix, moment)

        def strength_with(steel: float) -> Calculation:
            """The strength with the given bars, or else with this much steel."""
            rho_w = min(given or steel, design["A_s,max"]) / self.d
            return self.log.calculate(
                aci318.one_way_shear_strength, b_w=1.0, d=self.d, rho_w=rho_w, size_effect=size_effect, **mix.for_shear
            )

        strength = strength_with(design.value)
        with_most_steel = strength_with(design["A_s,max"])
        return ConcreteRating(
            shear,
            strength.value,
            "line_load",
            (*working, strength),
            combination=combination,
            with_best_detailing=shear / with_most_steel.value,
        )


@dataclass(frozen=True, slots=True, kw_only=True)
class ShearWeb:
    """A beam or column in shear, `b` wide and with its tension bars at the depth `d`."""

    log: CheckLog
    b: float
    d: float
    area: float
    """The area on which its axial load acts."""
    rho_w: float
    """The tension steel over b d."""
    stirrups: float | None
    """A_v / s, if the criteria state it."""
    spacing: float | None
    """s, if the criteria state it. Stirrups further apart than d need not cross a crack, and do not count."""

    def rate(self, mix: Mix, *, shears: Floats, compressions: Floats, combinations: tuple[str, ...]) -> ConcreteRating:
        """The rating in shear, from the shear and the compression in each combination."""
        return LikeWebs(self, shears[None], compressions[None], combinations).rate(0, mix)

    def widest_spacing(self, mix: Mix, *, shears: Floats, compressions: Floats) -> Calculation | None:
        """The widest spacing of stirrups that these forces allow; None if they need no stirrups."""
        return LikeWebs(self, shears[None], compressions[None]).widest_spacing(0, mix)

    def design(self, mix: Mix, shear: float, axial_stress: float) -> Calculation:
        """The stirrups that one combination needs."""
        return self.log.calculate(
            aci318.beam_stirrups,
            v_u=shear,
            b_w=self.b,
            d=self.d,
            f_yt=mix.f_y,
            rho_w=self.rho_w,
            axial_stress=axial_stress,
            **mix.for_shear,
        )

    def rate_one(self, mix: Mix, shear: float, axial_stress: float, combination: str) -> ConcreteRating:
        """The rating under one combination."""
        if self.stirrups is not None:
            strength = self.log.calculate(
                aci318.beam_shear_strength,
                a_v_over_s=0.0 if self.spacing and self.spacing > self.d else self.stirrups,
                b_w=self.b,
                d=self.d,
                f_yt=mix.f_y,
                rho_w=self.rho_w,
                axial_stress=axial_stress,
                **mix.for_shear,
            )
            return ConcreteRating(shear, strength.value, "force", (strength,), combination=combination)
        design = self.design(mix, shear, axial_stress)
        with_least_stirrups = design["φV_c"] + design["φ"] * design["v_s,min"] * self.b * self.d
        return ConcreteRating(
            shear,
            design["φV_n,max"],
            "force",
            (design,),
            combination=combination,
            with_least_steel=shear / with_least_stirrups,
            need=SteelNeed("stirrups", design.value, "area_per_length", design),
        )


@dataclass(frozen=True, eq=False)
class LikeWebs:
    """Several members with the same web. Their forces are (members, combinations)."""

    web: ShearWeb
    shears: Floats
    compressions: Floats
    combinations: tuple[str, ...] = ()
    _candidates: dict[float, list[list[int]]] = field(default_factory=dict)
    """What `_candidates_of_each` gave, by f'c."""

    def rate(self, member: int, mix: Mix) -> ConcreteRating:
        """The rating of one member in shear."""
        loads = self._governing_loads(member, mix)
        return envelope_of([self.web.rate_one(mix, shear, stress, self.combinations[n]) for n, shear, stress in loads])

    def widest_spacing(self, member: int, mix: Mix) -> Calculation | None:
        """The widest spacing of stirrups that the forces on one member allow; None if they need no stirrups."""
        designs = [self.web.design(mix, shear, stress) for _, shear, stress in self._governing_loads(member, mix)]
        limits = [widest_spacing(design, f"{mix.edition} §9.7.6.2.2, §10.7.6.5.2") for design in designs]
        return min((limit for limit in limits if limit), key=lambda limit: limit.value, default=None)

    def _governing_loads(self, member: int, mix: Mix) -> Iterator[tuple[int, float, float]]:
        """The number, the shear and the axial stress of the combinations in which one member is rated in full."""
        if mix.f_c not in self._candidates:
            self._candidates[mix.f_c] = self._candidates_of_each(mix.f_c)
        for n in sorted(set(self._candidates[mix.f_c][member])):
            axial_stress = self.compressions.item(member, n) / self.web.area
            yield n, self.shears.item(member, n), round(axial_stress, _STRESS_DECIMALS)

    def _candidates_of_each(self, f_c: float) -> list[list[int]]:
        """For each member, the combination that needs the most stirrups, and that which comes nearest to crushing."""
        web = self.web
        concrete_stress, most_stress = web_shear_stresses(f_c, self.compressions / web.area)
        left_for_stirrups = self.shears / (SHEAR_PHI * web.b * web.d) - concrete_stress
        scores = np.stack([left_for_stirrups, self.shears / most_stress], axis=1)
        sizes = abs(scores).max(axis=2, keepdims=True)
        # Of scores that differ only by noise, the first counts.
        highest = (scores / np.where(sizes > 0, sizes, 1)).round(TIE_DECIMALS).argmax(axis=2)
        return list(highest.tolist())
