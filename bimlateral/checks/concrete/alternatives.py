"""Every way in which a concrete member or a footing may differ from what was assumed.

`bimlateral.checks.status.decide` turns a ratio and these into a status. `alternatives_to` gives the order in which they
are tried. The rest of the module lists those that a check adds to its subject where they apply.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from bimlateral.checks.concrete import tolerances as tol
from bimlateral.checks.concrete.footings import tolerances as soil_tol
from bimlateral.checks.concrete.ratings import ConcreteRating, Rate, SteelKey
from bimlateral.checks.concrete.subjects import ConcreteSubject
from bimlateral.checks.status import Alternative
from bimlateral.model.framing import Doubt
from bimlateral.units import show_both


@dataclass(frozen=True, slots=True)
class MissingKey:
    """The key of `[[reinforcement]]` that would settle a check, and perhaps another that would do as well."""

    key: SteelKey
    or_else: SteelKey | None = None


@dataclass(frozen=True, slots=True)
class Reason:
    """The whole reason why a check is not settled, where it takes more than to name a key."""

    text: str


def alternatives_to(
    rating: ConcreteRating, subject: ConcreteSubject, rate: Rate, unsettled: MissingKey | Reason | None
) -> Iterator[Alternative]:
    """The alternatives to one check: other reinforcement, those of its subject, and then other materials.

    `unsettled` is what to say if the outcome depends on the reinforcement, and None if it cannot. The member is rated
    again with other materials only if the alternatives before them leave the outcome standing.
    """
    if unsettled and not (rating.holds_with_least_steel or rating.fails_with_best_detailing):
        yield _other_reinforcement(rating, unsettled)
    yield from subject.alternatives
    if rating.ratio > 1:
        if subject.strong != subject.mix:
            yield _strong_materials(subject, rate)
    elif subject.weak != subject.mix and (
        rating.hangs_on_cracking or rating.highest_ratio > tol.SAFE_WITH_WEAK_CONCRETE
    ):
        yield _weak_concrete(subject, rate)


def _other_reinforcement(rating: ConcreteRating, unsettled: MissingKey | Reason) -> Alternative:
    """Anything from the least steel to the best detailing, as far as the criteria leave that open."""
    if isinstance(unsettled, Reason):
        reason = unsettled.text
    else:
        amount = f" {show_both(rating.need.value, rating.need.quantity)}," if rating.need else ""
        keys = f"{unsettled.key} or {unsettled.or_else}" if unsettled.or_else else unsettled.key
        reason = f"it needs{amount} more than the least steel, and none is given; set reinforcement.{keys}"
    return Alternative(reason, best=rating.lowest_ratio, worst=rating.highest_ratio)


def _strong_materials(subject: ConcreteSubject, rate: Rate) -> Alternative:
    """The strongest concrete and bars that are plausible where they are only assumed."""
    keys = []
    if subject.strong.f_c != subject.mix.f_c:
        keys.append("materials.concrete_strength")
    if subject.strong.f_y != subject.mix.f_y:
        keys.append("concrete.bar_yield")
    reason = f"it fails with the assumed materials, but not with strong ones; set {' and '.join(keys)}"
    return Alternative(reason, best=rate(subject.strong).lowest_ratio)


def _weak_concrete(subject: ConcreteSubject, rate: Rate) -> Alternative:
    """The weakest concrete that is plausible where it is only assumed."""
    reason = "it holds with the assumed concrete, but not with a weak one; set materials.concrete_strength"
    return Alternative(reason, worst=rate(subject.weak).highest_ratio)


# Any member


def uncertain_forces(doubt: Doubt) -> Alternative:
    """Other forces, because of something that was assumed in joining the structure."""
    return Alternative.could_go_either_way(doubt.worded("set"))


NO_MATERIAL = Alternative.could_go_either_way("no material is named, and concrete is assumed; set members.material")
SHARE_OF_CONCRETE = Alternative.could_go_either_way(
    "it is of several materials, and all of its drawn thickness is taken as concrete; set members.thickness"
)
PRECAST_JOINTS = Alternative.could_go_either_way(
    "it is named as precast, but its joints are taken as monolithic; set members.ends"
)

# Beams

ONLY_THE_WEB = Alternative.could_pass("only its web, at its least depth, is counted")
BEAM_UNDER_SLAB = Alternative.could_pass(
    "it is drawn beneath the slab, and would be deeper if cast with it; draw it to the top of the slab"
)
DEEP_BEAM = Alternative.could_pass("it is a deep beam, and the strut-and-tie method is not covered")
BEAM_HELD_BY_FLOOR = Alternative.could_pass(
    "it is too slender as a pinned strut, but its floor and its joints may hold it; widen or deepen it"
)

# Columns and walls

VARYING_SECTION = Alternative.could_pass("its section varies, and the smallest is taken throughout")
ONLY_ITS_CORE = Alternative.could_pass(
    "it is neither rectangular nor round, and only the largest rectangle within it is counted; give it more "
    "reinforcement.bars, or a members.section"
)
VARYING_LINTEL = Alternative.could_pass("the lintel's depth varies, and the least is taken")
TOO_MUCH_STEEL = Alternative.could_fail("more than the 8 % of steel that §10.6.1.1 allows is given")


def too_slender(combination: str) -> Alternative:
    """Greater moments than the magnifier can give, under the named combination."""
    reason = "it is so slender that its moments grow by more than the 40 % that the magnifier of §6.6.4 covers"
    return Alternative.could_fail(f"{reason}, under {combination}")


def greater_growth(ratio: float) -> Alternative:
    """Moments beyond the code's limit on their growth, if a column's second-order check may have this ratio."""
    reason = "it is so slender that its moments may grow by more than the 40 % taken; see its check of compression"
    return Alternative(reason, worst=ratio)


def pinned_column(ratio: float) -> Alternative:
    """A column that takes no moment from the weight of the floors, and then has this ratio."""
    reason = (
        "it cannot hold the moments that the floors put in it, but could hold their weight as a pinned column between "
        "floors that the walls brace; set members.ends"
    )
    return Alternative(reason, best=ratio)


def unknown_earth_pressure(reason: str) -> Alternative:
    """Earth against a wall below the ground, where its pressure could not be worked out."""
    return Alternative.could_fail(reason)


# Slabs

SLAB_OF_NO_MATERIAL = Alternative.could_pass(NO_MATERIAL.reason)
PRECAST_SLAB = Alternative.could_pass(
    "it is named as precast, and may have a topping or prestress that is not drawn; draw its whole depth"
)
VOIDED_SLAB = Alternative.could_go_either_way(
    "it is ribbed or voided, and is taken as a solid slab of the same weight; its ribs are not covered"
)
LAYERED_SLAB = Alternative.could_pass("it is layered, and only its structural layer is counted")
IRREGULAR_PANEL = Alternative.could_pass(
    "a panel that is no rectangle held on four sides is taken to span one way, which overstates its moments"
)
STEEL_DECK = Alternative.could_pass(
    "the concrete with the least steel does not span alone, but a steel deck may; set reinforcement.deck_capacity"
)
DECK_IN_OVERHANG = Alternative.could_pass(
    "its overhang is taken at the mean thickness, without the deck; give it more top bars, or thicken it"
)
OVERHANG_ACROSS_RIBS = Alternative.could_pass(
    "the deck's ribs may run along its overhang, so only the concrete above them counts; give it more top bars, "
    "thicken it, or carry it on outriggers"
)
OVERHANG_ACROSS_UNDRAWN_RIBS = Alternative.could_pass(
    "the deck's ribs may run along its overhang, and are not drawn, so they are taken as tall; set steel.deck_height"
)

# The joints of flat slabs with columns

COLUMN_NOT_CONCRETE = Alternative.could_go_either_way(
    "the column is not concrete, and its cap plate or shearhead is not covered"
)
DROP_PANEL = Alternative.could_fail(
    "the slab is thicker at the column than elsewhere, in no shape that can be checked as a drop panel"
)
LIGHT_DIRECT_SHEAR = Alternative.could_pass(
    "its direct shear is low enough for §8.4.2 to let bars carry more of the moment, which is not covered"
)


def slab_to_outer_face(ratio: float) -> Alternative:
    """A slab that reaches the outer face of its edge column, and then has this ratio."""
    reason = "the slab is drawn short of the column's outer face, and would do if it reached it; extend it"
    return Alternative(reason, best=ratio)


# Footings

GROUND_BEAMS = Alternative.could_pass(
    "beams or walls in the ground run on from it and may share its load, which is not counted on"
)
TOUCHING_FOOTINGS = Alternative.could_pass(
    "it touches other footings, which may help, and is taken as a rigid block on its own"
)
LIFTS = Alternative.could_fail("under some loads it lifts, and they are left out")
LIFTS_OR_OVERTURNS = Alternative.could_fail("under some loads it lifts or overturns, and they are left out")
FLEXIBLE_MAT = Alternative.could_fail("it is a mat too thin to be rigid, and its bending is not covered")
BENDS_ON_SOIL = (
    "it is too thin for its length to be rigid, and the pressure gathers under its heaviest loads; thicken it"
)
MAT_IN_GROUP = Alternative.could_go_either_way(
    "it is a mat that stands under some loads only with the footings joined to it, which is not covered; widen it"
)
MISSING_FOOTINGS = Alternative.could_go_either_way("some supports have no footing drawn, and their share is left out")
TIED_FOOTINGS = Alternative.could_pass("alone it slides, but a slab or tie beams may hold it; set soil.footings_tied")
FLEXIBLE_STRIP = Alternative.could_fail(
    "it is too thin to spread the load of its columns over the length between them; thicken it, or draw a pad for each"
)
RIGID_STRIP = Alternative.could_pass(
    "it is taken as rigid, and its moments would be less if the soil gathered under its columns; thicken it"
)
WALL_STIFFENS_STRIP = Alternative.could_pass(
    "it is taken to spread its load without help from the wall on it; thicken it, or give it more bars"
)
SOIL_UNDER_BEAM = Alternative.could_pass(
    "it is taken as a simple span and as the only tie of its footings, but continuity or the soil may help; deepen it"
)
BASE_PLATE = Alternative.could_pass("the base plate is not drawn, and would shorten the cantilever")
STEM_ON_FOOTING = Alternative.could_pass(
    "its cantilever is taken from the wall above, and the foundation wall on it may shorten that; thicken it"
)
STEPPED_WALL_FOOTING = Alternative.could_pass("it is stepped, and only its least thickness is counted")
UNEVEN_WALL_FOOTING = Alternative.could_pass(
    "its greatest pressure is taken to act on its longest cantilever, which overstates its forces"
)


def other_bearing_soil(pressure: float) -> Alternative:
    """Anything from the poorest soil to the best rock under this pressure, where no allowable one is given."""
    reason = "the allowable pressure is assumed; set soil.bearing_pressure"
    return Alternative(reason, best=pressure / soil_tol.BEST_BEARING, worst=pressure / soil_tol.POOREST_BEARING)


def other_sliding_soil(keys: list[str], *, best: float, worst: float) -> Alternative:
    """The best and the poorest soil against sliding, where these criteria keys are not given."""
    return Alternative(f"it hangs on the soil's resistance; set {' and '.join(keys)}", best=best, worst=worst)


def least_footing_moments(ratio: float, *, ties_unknown: bool) -> Alternative:
    """Pinned feet and tie beams, as far as the criteria leave them open, which give a footing this ratio."""
    ties = " or tie beams take its shear" if ties_unknown else ""
    keys = " and soil.footings_tied" if ties_unknown else ""
    reason = f"it holds if the feet on it turn freely{ties}; widen it, or set the base of a column{keys}"
    return Alternative(reason, best=ratio)
