"""The joint of a flat slab with a column: two-way shear with moment transfer, and the bars that transfer the rest."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple, TypedDict

import numpy as np

from bimlateral.arrays import Floats, Ints
from bimlateral.calculation import Calculation, Working
from bimlateral.checks.concrete.alternatives import Reason
from bimlateral.checks.concrete.cross_sections import UnitStrip
from bimlateral.checks.concrete.log import CheckLog
from bimlateral.checks.concrete.ratings import ConcreteRating, SteelNeed
from bimlateral.checks.concrete.slabs.openings import Openings
from bimlateral.checks.concrete.subjects import Mix
from bimlateral.codes import aci318
from bimlateral.codes.aci318.limits import LIGHT_PUNCHING_SHEAR, OUTER_PUNCHING_STRESS, TRANSFER_BAND
from bimlateral.codes.aci318.punching import Position, critical_perimeter, record_perimeter, share_by_shear, studs_for

NEEDS_STUDS = Reason("the concrete alone is not enough; set reinforcement.studs, or thicken the slab")


class JointShape(TypedDict):
    """The arguments of `aci318.punching_ratio` that give the critical section."""

    c_1: float
    c_2: float
    d: float
    position: Position
    openings: Openings


class _CriticalSection(NamedTuple):
    """What openings leave of a critical section. Its pairs are in the directions 1 and 2."""

    length: float
    centroid: Floats
    """From the centre of the column."""
    gamma_v: tuple[float, float]
    stress_per_moment: Floats
    """(2 directions, corners): the shear stress under a unit moment about its centroid, of which shear takes γ_v."""


class JointLoad(NamedTuple):
    """The forces on a joint in one combination. The moments are about the centre of the column."""

    combination: int
    v_u: float
    m_1: float
    m_2: float


class GoverningLoads(NamedTuple):
    """All that the checks of a joint need of its forces."""

    most_stressed: JointLoad
    """The load that gives the greatest shear stress at a corner of the critical section."""
    most_sheared: JointLoad
    moments: list[float]
    """The greatest about the centroid of the critical section, in the directions 1 and 2."""
    moment_combinations: list[int]


def governing_loads(shape: JointShape, shears: Floats, moments: Floats) -> list[GoverningLoads]:
    """The loads that govern each of some joints of one shape.

    `shears` are (joints, combinations), and `moments` are (2 directions, joints, combinations).
    """
    section, joint = _critical_section(**shape), np.arange(len(shears))
    about_centroid = moments - section.centroid[:, None, None] * shears
    direct = shears / (section.length * shape["d"]) if section.length else shears
    at_corners = direct + np.tensordot(section.stress_per_moment.T, about_centroid, 1)
    stresses, sizes = abs(at_corners).max(axis=0, initial=0.0), abs(about_centroid).round()

    def loads_in(combination: Ints) -> list[JointLoad]:
        """The load on each joint in one combination of its own."""
        v_u, (m_1, m_2) = shears[joint, combination].tolist(), moments[:, joint, combination].tolist()
        return [JointLoad(*values) for values in zip(combination.tolist(), v_u, m_1, m_2, strict=True)]

    most_stressed, most_sheared = loads_in(stresses.round().argmax(axis=1)), loads_in(abs(shears).argmax(axis=1))
    greatest, combinations = sizes.max(axis=2).T.tolist(), sizes.argmax(axis=2).T.tolist()
    return [GoverningLoads(*each) for each in zip(most_stressed, most_sheared, greatest, combinations, strict=True)]


@dataclass(frozen=True, eq=False, kw_only=True)
class SlabColumnJoint:
    """A critical section and its loads, in the directions 1 and 2 of `aci318.punching_ratio`."""

    log: CheckLog
    shape: JointShape
    loads: GoverningLoads
    combinations: tuple[str, ...]
    studs: float | None
    """A_v / s, if the criteria state it."""

    @property
    def perimeter(self) -> float:
        """The length of the critical section that openings leave."""
        return _critical_section(**self.shape).length

    def rate_shear(self, mix: Mix) -> ConcreteRating:
        """The rating on the concrete alone; if that is not enough, with the studs that are given or needed."""
        worst, *forces = self.loads.most_stressed
        v_u, m_1, m_2 = (float(round(force)) for force in forces)
        unreinforced = self.log.calculate(
            aci318.punching_ratio, v_u=v_u, m_1=m_1, m_2=m_2, **self.shape, **mix.for_shear
        )
        capacity, with_best_detailing, need = unreinforced["φv_c"], None, None
        working: tuple[Calculation, ...] = (unreinforced,)
        if unreinforced.value > 1:
            design = self.log.continued(studs_for, unreinforced, f_yt=mix.f_y, edition=mix.edition)
            if self.studs is None:
                with_best_detailing, need = design["ratio"], SteelNeed("studs", design.value, design.quantity, design)
            else:
                strength = self.log.continued(_strength_with_studs, design, studs=self.studs)
                capacity, working = strength.value, (unreinforced, strength)
        return ConcreteRating(
            unreinforced["v_u"],
            capacity,
            "stress",
            working,
            combination=self.combinations[worst],
            with_best_detailing=with_best_detailing,
            need=need,
        )

    def has_light_shear(self, mix: Mix) -> bool:
        """Whether the direct shear is low enough for §8.4.2 to let flexure transfer more of the moment."""
        unloaded = self.log.calculate(aci318.punching_ratio, v_u=0.0, **self.shape, **mix.for_shear)
        limit = LIGHT_PUNCHING_SHEAR[self.shape["position"]] * unloaded["φv_c"] * self.perimeter * self.shape["d"]
        return abs(self.loads.most_sheared.v_u) <= limit

    def rate_transfer(
        self, mix: Mix, *, slab: UnitStrip, given: float | None, sides_with_slab: tuple[int, int]
    ) -> ConcreteRating:
        """The rating of the band of slab at the column, which bends under the moment that shear leaves (§8.4.2.2).

        `sides_with_slab` counts the sides of the column that have slab beyond them, in the directions 1 and 2.
        """
        moments, gamma_v = self.loads.moments, _critical_section(**self.shape).gamma_v
        beside = TRANSFER_BAND * slab.h
        bands = self.shape["c_2"] + beside * sides_with_slab[1], self.shape["c_1"] + beside * sides_with_slab[0]
        # The bars are the same both ways, so the greater moment for a unit width governs.
        along = max((0, 1), key=lambda n: (1 - gamma_v[n]) * moments[n] / bands[n])
        moment = self.log.calculate(
            _moment_in_band, moment=moments[along], gamma_v=gamma_v[along], band=bands[along], edition=mix.edition
        )
        combination = self.combinations[self.loads.moment_combinations[along]]
        return slab.rate_flexure(
            mix, moment=moment.value, given=given, key="column_mat", combination=combination, working=(moment,)
        )


@lru_cache(maxsize=256)
def _critical_section(*, c_1: float, c_2: float, d: float, position: Position, openings: Openings) -> _CriticalSection:
    """The critical section of a `JointShape`. Most joints of a floor have the same one."""
    left = critical_perimeter(c_1=c_1, c_2=c_2, d=d, position=position, openings=openings)
    if not len(left.ends):
        return _CriticalSection(0.0, np.zeros(2), (0.0, 0.0), np.zeros((2, 0)))
    b_1, b_2, _ = record_perimeter(Working(), c_1, c_2, d, position)
    gamma_v = share_by_shear(b_1, b_2), share_by_shear(b_2, b_1)
    corners = left.ends.reshape(-1, 2) - left.centroid
    stress_per_moment = np.array(gamma_v)[:, None] * (np.linalg.pinv(left.inertia(d)) @ corners.T)
    return _CriticalSection(float(left.lengths.sum()), left.centroid, gamma_v, stress_per_moment)


def _moment_in_band(*, moment: float, gamma_v: float, band: float, edition: aci318.Edition) -> Calculation:
    """The moment that flexure transfers, for a unit width of the band."""
    w = Working()
    w("M_sc", moment, "moment", note="about the centroid of the critical section")
    w("γ_v", gamma_v)
    w("b_slab", band, "length", note=f"the column, and {TRANSFER_BAND} h of slab on each side")
    w("M_u", (1 - gamma_v) * moment / band, "line_moment", "(1 − {γ_v}) × {M_sc} / {b_slab}")
    return w.result("Moment transferred by flexure", f"{edition} §8.4.2")


def _strength_with_studs(design: Calculation, *, studs: float) -> Calculation:
    """The strength with the given studs, and the perimeter that they must reach, from `aci318.punching_studs`."""
    w = Working()
    w.include(design)
    w("A_v/s,given", studs, "area_per_length")
    outer_stress = design["φ"] * OUTER_PUNCHING_STRESS * design["λ_s"] * design["λ"] * design["√f'_c"]
    outer_perimeter = abs(design["V_u"]) / (outer_stress * design["d"])
    formula = f"{{V_u}} / ({{φ}} × {OUTER_PUNCHING_STRESS} × {{λ_s}} × {{λ}} × {{√f'_c}} × {{d}})"
    w("b_o,out", outer_perimeter, "length", formula, "needed at d / 2 beyond the last ring")
    if studs < design["A_v/s,min"]:
        w("φv_n", design["φv_c"], "stress", "{φv_c}", "the studs are fewer than the minimum")
    else:
        with_studs = design["φ"] * (design["v_c,s"] + studs * design["f_yt"] / design["b_o"])
        formula = "min({φ} × ({v_c,s} + {A_v/s,given} × {f_yt} / {b_o}), {φv_n,max})"
        w("φv_n", min(with_studs, design["φv_n,max"]), "stress", formula)
    return w.result("Two-way shear strength with studs", design.clause)
