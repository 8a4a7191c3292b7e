"""Fields of a record that few outputs use, and that are worked out only when they are read."""

from collections.abc import Callable
from typing import Generic, TypeVar

T = TypeVar("T")


class OnDemand(Generic[T]):
    """A field of a dataclass that takes its value, or a function that gives it. Whoever reads it gets the value.

    The function is called once, at the first reading. The record must have no `slots`, and `worked_out` as its
    `__getstate__`.
    """

    def __init__(self, *, default: Callable[[], T] | None = None) -> None:
        self._default = default

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __set__(self, record: object, value: T | Callable[[], T]) -> None:
        vars(record)[self._name] = value

    def __get__(self, record: object, owner: type | None = None) -> T:
        if record is None:
            # This is how `dataclass` asks for the field's default.
            if self._default is None:
                raise AttributeError(self._name)
            return self._default  # type: ignore[return-value]
        held = vars(record)
        if callable(held[self._name]):
            held[self._name] = held[self._name]()
        value: T = held[self._name]
        return value


def worked_out(record: object) -> dict[str, object]:
    """The value of every field of a record. The functions hold the analysis, which cannot be copied or pickled."""
    return {name: getattr(record, name) for name in vars(record)}
