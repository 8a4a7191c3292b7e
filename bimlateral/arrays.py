"""Array types, helpers for records whose fields are parallel arrays, and the ways of finding like things."""

import dataclasses
from collections.abc import Hashable, Iterable, Sequence
from itertools import pairwise
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]

Rows = TypeVar("Rows")
Key = TypeVar("Key", bound=Hashable)

_LIKES_AT_ONCE = 64
"""The most like things in a batch, so that its arrays stay small."""


def take(rows: Rows, which: Ints | Bools) -> Rows:
    """The chosen rows of a record of parallel arrays. A field may itself be such a record."""
    record: Any = rows
    which = np.flatnonzero(which) if which.dtype == bool else which
    columns = {f.name: getattr(rows, f.name) for f in dataclasses.fields(record)}
    return type(rows)(
        **{
            name: column.take(which, axis=0) if isinstance(column, np.ndarray) else take(column, which)
            for name, column in columns.items()
        }
    )


def stack(parts: Sequence[Rows]) -> Rows:
    """Records of parallel arrays, one after another."""
    record: Any = parts[0]
    columns = {f.name: [getattr(part, f.name) for part in parts] for f in dataclasses.fields(record)}
    return type(parts[0])(
        **{
            name: stack(column) if dataclasses.is_dataclass(column[0]) else np.concatenate(column)
            for name, column in columns.items()
        }
    )


def portions(count: int, most: int) -> list[slice]:
    """Slices that cover `count` rows, with at `most` so many in each. Work in portions needs less memory."""
    return [slice(start, min(start + most, count)) for start in range(0, count, most)]


def marked(count: int, *indices: Ints) -> Bools:
    """An array of `count` flags that are true at the given indices."""
    flags = np.zeros(count, dtype=bool)
    for some in indices:
        flags[some] = True
    return flags


def summing(places: Ints, size: int) -> csr_array:
    """The (size, k) matrix that adds each of k rows to its place."""
    # Short indices carry over to the products of this matrix, and save memory there.
    entries = places.astype(np.int32), np.arange(len(places), dtype=np.int32)
    return csr_array((np.ones(len(places)), entries), shape=(size, len(places)))


def least_of_each(group: Ints, score: Floats) -> Ints:
    """For each distinct value of `group`, the index of its row with the least score."""
    order = np.argsort(group, kind="stable")
    _, starts, counts = np.unique(group[order], return_index=True, return_counts=True)
    scores = score[order]
    least = np.fmin.reduceat(scores, starts).repeat(counts)
    # Of equal scores the first counts, as it does where all are NaN.
    candidates = np.flatnonzero((scores == least) | np.isnan(least))
    return order[candidates[np.searchsorted(candidates, starts)]]


def numbered(values: Iterable[Hashable]) -> Ints:
    """The same number for equal values, counted in the order in which they are met."""
    seen: dict[Hashable, int] = {}
    return np.array([seen.setdefault(value, len(seen)) for value in values], dtype=np.int64)


def indices_by_key(keys: Iterable[Key]) -> dict[Key, list[int]]:
    """The indices at which each distinct key stands, with the keys in the order in which they are met."""
    indices: dict[Key, list[int]] = {}
    for index, key in enumerate(keys):
        indices.setdefault(key, []).append(index)
    return indices


def batches_of_likes(keys: Iterable[Hashable], most: int = _LIKES_AT_ONCE) -> list[list[int]]:
    """The indices of equal keys, in batches of at `most` so many."""
    return [likes[some] for likes in indices_by_key(keys).values() for some in portions(len(likes), most)]


def rounded_key(values: Floats, decimals: int) -> bytes:
    """A key for a dict that is equal for arrays of one shape whose values round alike."""
    # Adding zero turns −0.0, whose bytes differ, into 0.0.
    return (values.round(decimals) + 0.0).tobytes()


def row_keys(table: NDArray[Any]) -> list[bytes]:
    """Each row as a key for a dict."""
    keys: list[bytes] = np.ascontiguousarray(table).view(f"V{table.itemsize * table.shape[1]}").ravel().tolist()
    return keys


def distinct_rows(table: Floats) -> tuple[Ints, Ints]:
    """The first of each set of equal rows, and for every row the place of its like among those."""
    # Rows are compared as bytes, which is quick. Adding zero turns −0.0, whose bytes differ, into 0.0.
    keys = np.ascontiguousarray(table + 0.0).view(f"V{table.itemsize * table.shape[1]}").ravel()
    _, distinct, same_as = np.unique(keys, return_index=True, return_inverse=True)
    return distinct, same_as


def rows_by_group(group: Ints) -> dict[int, Ints]:
    """The indices of the rows that share each value, in their given order."""
    order = np.argsort(group, kind="stable")
    values, starts = np.unique(group[order], return_index=True)
    ends = pairwise([*starts.tolist(), len(order)])
    return {value: order[start:stop] for value, (start, stop) in zip(values.tolist(), ends, strict=True)}
