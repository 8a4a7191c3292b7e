"""Sparse Cholesky factoring, K = L Lᵀ, by the multifrontal method. `fronts` says what a front is, and cites the method.

SciPy's only sparse factoring is LU, which takes twice the time and more memory. Here all the arithmetic is on dense
blocks, by LAPACK and BLAS. With 1 for a front's own coordinates and 2 for its later ones, each front in turn:

1. assembles its frontal matrix F from its own columns of K and the update matrices of its children;
2. factors its own block, F11 = L11 L11ᵀ (`dpotrf`);
3. finds the rows of the factor below that, L21 = F21 L11⁻ᵀ (`dtrsm`);
4. leaves the update matrix F22 − L21 L21ᵀ to its parent (`dsyrk`). It is the stiffness condensed onto the later
   coordinates.

Only lower triangles are used. Blocks are stored by rows and LAPACK reads by columns, so it is given their transposes,
on which it can work in place. To it the factor is the upper triangle Lᵀ.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np
from scipy.linalg.blas import dsyrk, dtrsm
from scipy.linalg.lapack import dpotrf, dpotri, dpotrs
from scipy.sparse import csc_array, csr_array

from bimlateral.arrays import Floats, Ints
from bimlateral.progress import counted
from bimlateral.solver.factoring.fronts import EliminationPlan, Front

_ON_THE_RIGHT = 1
"""The `side` with which `dtrsm` solves X A = B for X, where A is the triangle."""

_ROWS_AT_ONCE = 96
"""An update matrix is added in bands of so many rows, which leave out most of its upper triangle."""


class _FrontColumns(NamedTuple):
    """The columns of L that one front owns. Coordinates are counted in the order of elimination."""

    own: slice
    later: Ints
    l11: Floats
    """(own, own): the lower triangle on the diagonal."""
    l21: Floats
    """(later, own): the rows below it that are not zero."""


class DenseElement(NamedTuple):
    """A stiffness on some coordinates: that of a superelement, or the update that a front leaves to its parent."""

    coordinates: Ints
    matrix: Floats


@dataclass(frozen=True, eq=False)
class Condensation:
    """A matrix with all but its last front eliminated."""

    fronts: list[_FrontColumns]
    last: slice
    """The coordinates of the last front, counted in the order of elimination."""
    matrix: Floats
    """The lower triangle of the stiffness that is condensed onto those."""

    def forward(self, x: Floats) -> None:
        """Hand some (coordinates, cases) loads on to the last front, in place, by solving L y = x for the others."""
        if not x[: self.last.start].any():
            return
        for own, later, l11, l21 in self.fronts:
            # y1 = L11⁻¹ x1, and then x2 −= L21 y1.
            y1 = dtrsm(alpha=1.0, a=l11.T, b=x[own].T, side=_ON_THE_RIGHT, overwrite_b=True).T
            x[later] -= l21 @ y1

    def back(self, x: Floats) -> None:
        """Turn what `forward` left into displacements, in place, once the last front's rows hold theirs."""
        for own, later, l11, l21 in reversed(self.fronts):
            # x1 = L11⁻ᵀ (y1 − L21ᵀ x2).
            y1 = x[own]
            y1 -= l21.T @ x.take(later, axis=0)
            dtrsm(alpha=1.0, a=l11.T, b=y1.T, side=_ON_THE_RIGHT, trans_a=True, overwrite_b=True)


@dataclass(frozen=True, eq=False)
class CholeskyFactor:
    """The factor L of a positive definite matrix, front by front."""

    plan: EliminationPlan
    condensation: Condensation
    last: Floats
    """Lᵀ of the condensed stiffness."""

    def solve(self, loads: Floats) -> Floats:
        """The displacements under some loads, by forward and back substitution. Both are (coordinates, cases)."""
        x, last = np.ascontiguousarray(loads.take(self.plan.order, axis=0), np.float64), self.condensation.last
        if x.size:
            self.condensation.forward(x)
            if len(self.last):
                x[last], _ = dpotrs(c=self.last, b=x[last])
            self.condensation.back(x)
        return np.asarray(x.take(self.plan.rank, axis=0))

    def inverse_on_masters(self) -> Floats:
        """The masters' block of the inverse matrix. They come last, so L ends with their condensed stiffness."""
        first_master = len(self.last) - self.plan.masters
        on_masters = self.last[first_master:, first_master:]
        return symmetric(dpotri(on_masters)[0].T) if on_masters.size else on_masters

    def with_last_front_changed(self, change: csc_array) -> "CholeskyFactor | None":
        """The factor of the matrix plus a change that lies within the last front; None if not positive definite.

        `change` is a `lower_triangle`. The other fronts are shared with this factor, as nothing in them has changed.
        """
        last = self.condensation.last
        matrix = self.condensation.matrix + change[last, last].toarray()
        return _completed(replace(self.condensation, matrix=matrix), self.plan)


def cholesky(lower: csc_array, plan: EliminationPlan, dense: Sequence[DenseElement] = ()) -> CholeskyFactor | None:
    """The factor of a `lower_triangle` plus some `dense` elements; None if their sum is not positive definite."""
    condensation = condensation_of(lower, plan, dense)
    return _completed(condensation, plan) if condensation else None


def _completed(condensation: Condensation, plan: EliminationPlan) -> CholeskyFactor | None:
    """The whole factor; None if the condensed stiffness is not positive definite."""
    last, failed_pivot = dpotrf(a=condensation.matrix.T, clean=False)
    return None if failed_pivot else CholeskyFactor(plan, condensation, last)


def condensation_of(lower: csc_array, plan: EliminationPlan, dense: Sequence[DenseElement] = ()) -> Condensation | None:
    """A symmetric matrix condensed onto the last front; None if it is not positive definite with that front held."""
    assembler = _FrontAssembler(lower, plan, dense)
    *earlier, last = plan.fronts
    *columns_of_earlier, columns_of_last = _empty_columns(plan)
    fronts = []
    for front, columns in zip(counted(earlier, "equations"), columns_of_earlier, strict=True):
        f22 = assembler.assemble(front, columns)
        own_size = columns.shape[1]
        # F11 and F21 become L11 and L21 in place.
        l11, l21 = columns[:own_size], columns[own_size:]
        _, failed_pivot = dpotrf(a=l11.T, clean=False, overwrite_a=True)
        if failed_pivot:
            return None
        if len(front.later):
            dtrsm(alpha=1.0, a=l11.T, b=l21.T, trans_a=True, overwrite_b=True)
            dsyrk(alpha=-1.0, a=l21.T, trans=True, beta=1.0, c=f22.T, overwrite_c=True)
            assembler.leave_for_parent(DenseElement(front.later, f22))
        fronts.append(_FrontColumns(front.own, front.later, l11, l21))
    assembler.assemble(last, columns_of_last)
    return Condensation(fronts, last.own, columns_of_last)


class _FrontAssembler:
    """Assembles the frontal matrices in their order, from the matrix, its dense elements and the children's updates.

    A dense element or an update goes to the front that owns the first of its coordinates.
    """

    def __init__(self, lower: csc_array, plan: EliminationPlan, dense: Sequence[DenseElement]) -> None:
        self._lower, self._plan = lower, plan
        self._column_lengths = np.diff(lower.indptr)
        self._place_in_front = np.empty(len(plan.order), np.int64)
        # Both are stacks with the next to be needed on top. The updates are so because fronts come depth first.
        self._dense = sorted(dense, key=lambda element: -self._first_rank(element))
        self._updates: list[DenseElement] = []

    def leave_for_parent(self, update: DenseElement) -> None:
        """Keep the update matrix of the front that was assembled last."""
        self._updates.append(update)

    def assemble(self, front: Front, columns: Floats) -> Floats:
        """Fill a front's own `columns`, which are F11 over F21, and return its F22."""
        (own, later), lower, place = front, self._lower, self._place_in_front
        size, own_size = columns.shape
        place[own], place[later] = np.arange(own_size), np.arange(own_size, size)
        entries = slice(lower.indptr[own.start], lower.indptr[own.stop])
        column = np.arange(own_size).repeat(self._column_lengths[own])
        columns[place[lower.indices[entries]], column] = lower.data[entries]

        f22 = np.zeros((len(later), len(later)))
        while self._dense and self._first_rank(self._dense[-1]) < own.stop:
            self._updates.append(_in_order(self._dense.pop(), self._plan))
        while self._updates and self._updates[-1].coordinates[0] < own.stop:
            coordinates, matrix = self._updates.pop()
            _add_to_front(columns, f22, place[coordinates], matrix)
        return f22

    def _first_rank(self, element: DenseElement) -> int:
        """The place, in the order of elimination, of the first of a dense element's coordinates."""
        return int(self._plan.rank[element.coordinates].min())


def symmetric(lower: Floats) -> Floats:
    """The whole of a symmetric matrix, from its lower triangle."""
    return np.where(np.tri(len(lower), dtype=np.bool_), lower, lower.T)


def _in_order(element: DenseElement, plan: EliminationPlan) -> DenseElement:
    """An element with its coordinates counted, and sorted, in the order of elimination."""
    ranks = plan.rank[element.coordinates]
    order = np.argsort(ranks)
    return DenseElement(ranks[order], element.matrix.take(order, axis=0).take(order, axis=1))


def _add_to_front(columns: Floats, f22: Floats, places: Ints, update: Floats) -> None:
    """Add the lower triangle of a matrix at some ascending places in a front: to its own `columns`, and to F22."""
    own_size = columns.shape[1]
    own = places.searchsorted(own_size)
    # Entries are counted through the rows, since one index is much quicker than two.
    np.add.at(columns.ravel(), (own_size * places[:, None] + places[:own]).ravel(), update[:, :own].ravel())
    places, update = places[own:] - own_size, update[own:, own:]
    for start in range(0, len(places), _ROWS_AT_ONCE):
        stop = start + _ROWS_AT_ONCE
        entries = len(f22) * places[start:stop, None] + places[:stop]
        np.add.at(f22.ravel(), entries.ravel(), update[start:stop, :stop].ravel())


def _empty_columns(plan: EliminationPlan) -> Iterator[Floats]:
    """Zeros for each front's own columns. They share one allocation, which goes back to the system whole."""
    shapes = [(own.stop - own.start + len(later), own.stop - own.start) for own, later in plan.fronts]
    bounds = [0, *accumulate(rows * columns for rows, columns in shapes)]
    memory = np.zeros(bounds[-1])
    return (memory[start:stop].reshape(shape) for (start, stop), shape in zip(pairwise(bounds), shapes, strict=True))


def lower_triangle(matrix: csr_array, plan: EliminationPlan) -> csc_array:
    """The half of a symmetric matrix that is on and below the diagonal, with its coordinates in the plan's order."""
    # The matrix is symmetric, so each of its stored rows is read as a column.
    ordered = matrix[plan.order]
    columns = np.arange(len(plan.order), dtype=np.int32).repeat(np.diff(ordered.indptr))
    rows = plan.rank[ordered.indices]
    lower = np.flatnonzero(rows >= columns)
    column_starts = np.searchsorted(lower, ordered.indptr).astype(ordered.indptr.dtype)
    return csc_array((ordered.data.take(lower), rows.take(lower), column_starts), shape=matrix.shape)
