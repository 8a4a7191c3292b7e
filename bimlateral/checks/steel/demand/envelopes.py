"""The greatest forces along each segment of a batch, under every load combination."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from bimlateral.arrays import Bools, Floats, Ints, numbered, row_keys
from bimlateral.checks.steel import tolerances as tol
from bimlateral.checks.steel.demand.batches import MemberBatch
from bimlateral.checks.steel.demand.diagrams import CountedSign, SteelForce, counted_sign, diagram
from bimlateral.codes import aisc360
from bimlateral.response import Combinations


class ForceEnvelopes(NamedTuple):
    """The greatest forces along each segment, none of them negative. Every field is (rows, combinations)."""

    sagging: Floats
    """For a column or a brace, the major-axis moment of either sign."""
    hogging: Floats
    minor_moment: Floats
    shear: Floats
    minor_shear: Floats
    compression: Floats
    tension: Floats
    reaction: Floats
    cb_top: Floats
    """C_b for the top flange."""
    cb_bottom: Floats
    cm_major: Floats
    """C_m for bending about the major axis."""
    cm_minor: Floats
    dead_factor: Floats
    """The combination's factor on the dead load."""

    def of(self, force: SteelForce) -> Floats:
        """The envelope of one of the forces in a member."""
        return {
            SteelForce.SAGGING: self.sagging,
            SteelForce.HOGGING: self.hogging,
            SteelForce.MINOR_MOMENT: self.minor_moment,
            SteelForce.SHEAR: self.shear,
            SteelForce.MINOR_SHEAR: self.minor_shear,
            SteelForce.COMPRESSION: self.compression,
            SteelForce.TENSION: self.tension,
            SteelForce.REACTION: self.reaction,
        }[force]

    def only(self, rows: Ints) -> "ForceEnvelopes":
        """The chosen rows."""
        return ForceEnvelopes(*(field[rows] for field in self))

    def under(self, rows: Ints, combinations: Ints) -> "ForceEnvelopes":
        """The chosen rows, each under its own choice of combinations. `combinations` is (rows, k)."""
        return ForceEnvelopes(*(field[rows[:, None], combinations] for field in self))


class _Combiner:
    """Combines one diagram of a batch. Combinations that differ only in cases that do not act are worked out once."""

    def __init__(self, batch: MemberBatch, values: Floats) -> None:
        """`values` is (rows, cases, places)."""
        acting = np.einsum("rcp,rcp->c", values, values) > tol.LOAD_CASE_NOISE**2
        self._by_place = np.multiply(values[:, acting].transpose(2, 0, 1), batch.forces.scales[:, acting], order="C")
        self._factors, self._which = _distinct_factors(batch.combinations, tuple(acting.tolist()))

    def at_places(self) -> Floats:
        """(places, rows, distinct combinations): the combined values."""
        return self._by_place @ self._factors

    def extremes(self) -> tuple[Floats, Floats]:
        """The greatest combined value along each row, and the least, each (rows, distinct combinations)."""
        greatest = self._by_place[0] @ self._factors
        least, combined = greatest.copy(), np.empty_like(greatest)
        # One place at a time stays in the processor's cache.
        for values in self._by_place[1:]:
            np.matmul(values, self._factors, out=combined)
            np.maximum(greatest, combined, out=greatest)
            np.minimum(least, combined, out=least)
        return greatest, least

    def for_all_combinations(self, values: Floats) -> Floats:
        """Values whose last axis is the distinct combinations, repeated for all the combinations of the batch."""
        return values if values.shape[-1] == len(self._which) else values.take(self._which, axis=-1)

    def above_noise(self, forces: Floats) -> Floats:
        """(rows, combinations): the forces, with zero for those that are negative or only rounding."""
        if forces.max() < tol.FORCE_NOISE:
            return np.broadcast_to(0.0, (len(forces), len(self._which)))
        return self.for_all_combinations(np.where(forces < tol.FORCE_NOISE, 0.0, forces))


@lru_cache(maxsize=64)
def _distinct_factors(combinations: Combinations, acting: tuple[bool, ...]) -> tuple[Floats, Ints]:
    """The distinct sets of factors on the acting cases, (acting, k), and the set that each combination has."""
    # Adding zero turns −0 into 0, whose bytes differ.
    which = numbered(row_keys(np.where(acting, combinations.factors, 0.0) + 0.0))
    _, first_of_each = np.unique(which, return_index=True)
    return combinations.factors[first_of_each].T[np.array(acting)], which


def envelope(batch: MemberBatch, force: SteelForce) -> Floats:
    """(rows, combinations): the greatest of a force along each segment."""
    combiner = _Combiner(batch, diagram(batch, force))
    greatest, least = combiner.extremes()
    match counted_sign(batch, force):
        case CountedSign.POSITIVE:
            return combiner.above_noise(greatest)
        case CountedSign.NEGATIVE:
            return combiner.above_noise(-least)
        case CountedSign.EITHER:
            return combiner.above_noise(np.maximum(greatest, -least))


def envelopes_of(batch: MemberBatch) -> ForceEnvelopes:
    """The envelopes of all the forces in the members of a batch, with the factors for their moment diagrams."""
    if batch.is_beam:
        sagging, hogging = _positive_and_negative(batch, diagram(batch, SteelForce.SAGGING))
        reaction = envelope(batch, SteelForce.REACTION)
    else:
        sagging = envelope(batch, SteelForce.SAGGING)
        hogging = reaction = _everywhere(batch, 0.0)
    tension, compression = _positive_and_negative(batch, diagram(batch, SteelForce.COMPRESSION))
    is_tie = np.array([design.tension_only for design in batch.designs])
    if is_tie.any():
        # One that cannot go slack has a check of its own, in `strength_checks`.
        compression = np.where(is_tie[:, None], 0.0, compression)

    cb = cm_major = cm_minor = _everywhere(batch, 1.0)
    if batch.top_takes_cb.any() or batch.bottom_takes_cb.any():
        cb = _moment_gradient_factors(batch, np.maximum(sagging, hogging))
    if compression.any():
        cm_major = _equivalent_moment_factors(batch, batch.run_moments.major)
        cm_minor = _equivalent_moment_factors(batch, batch.run_moments.minor)
    return ForceEnvelopes(
        sagging=sagging,
        hogging=hogging,
        minor_moment=envelope(batch, SteelForce.MINOR_MOMENT),
        shear=envelope(batch, SteelForce.SHEAR),
        minor_shear=envelope(batch, SteelForce.MINOR_SHEAR),
        compression=compression,
        tension=tension,
        reaction=reaction,
        cb_top=_one_unless(batch.top_takes_cb, cb),
        cb_bottom=_one_unless(batch.bottom_takes_cb, cb),
        cm_major=cm_major,
        cm_minor=cm_minor,
        dead_factor=_everywhere(batch, batch.combinations.factors[:, batch.dead_case]),
    )


def _everywhere(batch: MemberBatch, value: Floats | float) -> Floats:
    """(rows, combinations): the same value for every row, which takes no memory."""
    return np.broadcast_to(value, (len(batch.length), len(batch.combinations.names)))


def _one_unless(applies: Bools, factors: Floats) -> Floats:
    """The factors in the rows to which they apply, and 1 in the others."""
    if applies.all():
        return factors
    if not applies.any():
        return np.broadcast_to(1.0, factors.shape)
    return np.where(applies[:, None], factors, 1.0)


def _positive_and_negative(batch: MemberBatch, values: Floats) -> tuple[Floats, Floats]:
    """The envelopes of the positive and of the negative values of one diagram."""
    combiner = _Combiner(batch, values)
    greatest, least = combiner.extremes()
    return combiner.above_noise(greatest), combiner.above_noise(-least)


def _moment_gradient_factors(batch: MemberBatch, own_peak: Floats) -> Floats:
    """(rows, combinations): C_b between the bottom flange's braces. `own_peak` is the segment's greatest moment."""
    combiner = _Combiner(batch, batch.run_moments.between_braces)
    start, m_a, m_b, m_c, end = combiner.for_all_combinations(abs(combiner.at_places()))
    m_max = np.maximum(own_peak, np.maximum(start, end))
    return aisc360.moment_gradient_factors(m_max=m_max, m_a=m_a, m_b=m_b, m_c=m_c).clip(None, tol.GREATEST_CB)


def _equivalent_moment_factors(batch: MemberBatch, moments: Floats) -> Floats:
    """(rows, combinations): C_m from the moments at a run's ends and middle. It is 1 under load between the ends."""
    if abs(moments).max() < tol.LOAD_CASE_NOISE:
        return _everywhere(batch, 1.0)
    combiner = _Combiner(batch, moments)
    start, middle, end = combiner.at_places()
    off_straight_line = abs(2 * middle - start - end) / 2
    is_straight = off_straight_line <= tol.STRAIGHT_MOMENT_DIAGRAM * np.maximum(abs(start), abs(end))
    cm = np.where(is_straight, aisc360.equivalent_moment_factors(m_start=start, m_end=end), 1.0)
    return combiner.for_all_combinations(cm)
