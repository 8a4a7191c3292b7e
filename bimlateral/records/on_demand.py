"""Fields of a record that few outputs use, and that are worked out only when they are read."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeVar, cast

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class _Pending:
    """What a field holds until it is read."""

    work_out: Callable[[], object]


def on_demand(work_out: Callable[[], T]) -> T:
    """A stand-in for a value, to be put straight into a field of a record that derives from `FilledOnDemand`."""
    return cast(T, _Pending(work_out))


class FilledOnDemand:
    """A record that replaces each stand-in by its value when it is first read, copied or pickled.

    Whoever reads the record thus gets plain dicts and arrays, and never sees a stand-in.
    """

    __slots__ = ()

    if not TYPE_CHECKING:  # A type checker would let any misspelt field pass.

        def __getattribute__(self, name: str) -> object:
            value = object.__getattribute__(self, name)
            if isinstance(value, _Pending):
                value = value.work_out()
                object.__setattr__(self, name, value)
            return value
