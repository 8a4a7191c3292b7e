"""A piece of wall under forces in its own plane."""

from dataclasses import dataclass

import numpy as np

from bimlateral.arrays import Floats
from bimlateral.checks.concrete.interaction import WALL_STEEL, Interaction, SteelMeasure, WallShape
from bimlateral.checks.concrete.log import CheckLog
from bimlateral.checks.concrete.outermost import outermost
from bimlateral.checks.concrete.ratings import ConcreteRating, MinimumSteel, SteelNeed, envelope_of, greatest
from bimlateral.checks.concrete.subjects import Mix
from bimlateral.codes import aci318
from bimlateral.codes.aci318.approximate import wall_shear_stress
from bimlateral.codes.aci318.limits import LEAST_HORIZONTAL_STEEL, LEAST_VERTICAL_STEEL, LITTLE_WALL_SHEAR, SHEAR_PHI


@dataclass(frozen=True, slots=True, kw_only=True)
class InPlaneWall:
    """A pier, or a lintel as a pier on its side. Its forces are (combinations, cuts)."""

    log: CheckLog
    is_lintel: bool
    length: float
    """Of the section that bends: a pier's length in plan, or a lintel's depth."""
    thickness: float
    height: float
    """h_w, whose ratio to the length sets the concrete's strength in shear."""
    compressions: Floats
    shears: Floats
    moments: Floats
    combinations: tuple[str, ...]

    def interaction(self, bars: float | None, steel_steps: tuple[float, ...] = WALL_STEEL) -> Interaction:
        """The section under axial load and moment. `bars` is the stated area of all the bars that cross it."""
        area = self.length * self.thickness
        out_of_plane = np.zeros(self.compressions.size)
        loads = np.column_stack([self.compressions.ravel(), abs(self.moments).ravel(), out_of_plane])
        kept = outermost(loads, self.length, 1.0)
        cut_count = self.compressions.shape[1]
        if self.is_lintel:
            measure = SteelMeasure("bars", area, "section_area")
        else:
            measure = SteelMeasure("vertical", self.thickness, "area_per_length")
        return Interaction(
            log=self.log,
            shape=WallShape(self.length, self.thickness),
            loads=loads[kept],
            combinations=[self.combinations[n] for n in (kept // cut_count).tolist()],
            steel_steps=steel_steps,
            given=bars / area if bars else None,
            measure=measure,
        )

    def rate_shear(self, mix: Mix, *, given: float | None) -> ConcreteRating:
        """The rating in shear. `given` is the stated area of the shear steel for a unit length.

        Only two loads are rated in full: the greatest shear, and that which leaves the most to the steel.
        """
        shears = abs(self.shears)
        loads = [greatest(shears)]
        # The concrete carries the same under any compression, so only tension can make another load govern.
        if self.compressions.min() < 0:
            area = self.length * self.thickness
            loads.append(greatest(shears / SHEAR_PHI - wall_shear_stress(mix.f_c, self.compressions / area) * area))
        candidates = {(load.combination, load.place) for load in loads}
        return envelope_of([self._rate_one(mix, given, combination, cut) for combination, cut in sorted(candidates)])

    def _rate_one(self, mix: Mix, given: float | None, combination: int, cut: int) -> ConcreteRating:
        """The rating in shear at one cut under one combination."""
        v_u = abs(float(self.shears[combination, cut]))
        n_u = float(self.compressions[combination, cut])
        l_w, t, h_w = self.length, self.thickness, self.height
        name = self.combinations[combination]
        design = self.log.calculate(
            aci318.wall_shear_steel, l_w=l_w, t=t, h_w=h_w, f_yt=mix.f_y, v_u=v_u, n_u=n_u, **mix.for_shear
        )
        least_ratio = LEAST_HORIZONTAL_STEEL if v_u <= LITTLE_WALL_SHEAR * design["φV_c"] else design["ρ_t,min"]
        if given is None:
            with_least_steel = design["φV_c"] + design["φ"] * least_ratio * design["f_yt"] * design["A_cv"]
            need = SteelNeed(
                "stirrups" if self.is_lintel else "horizontal", design.value * t, "area_per_length", design
            )
            return ConcreteRating(
                v_u,
                design["φV_n,max"],
                "force",
                (design,),
                combination=name,
                with_least_steel=v_u / with_least_steel,
                need=need,
            )
        strength = self.log.calculate(
            aci318.wall_shear_strength,
            rho_t=given / t,
            l_w=l_w,
            t=t,
            h_w=h_w,
            f_yt=mix.f_y,
            v_u=v_u,
            n_u=n_u,
            **mix.for_shear,
        )
        if self.is_lintel:
            # A lintel's shear steel is the wall's vertical steel.
            least_ratio = LEAST_VERTICAL_STEEL
        minimum = MinimumSteel(least_ratio * t, given, "area_per_length")
        return ConcreteRating(v_u, strength.value, "force", (strength,), combination=name, minimum=minimum)
