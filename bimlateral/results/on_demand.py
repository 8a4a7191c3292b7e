"""Large arrays of the results that few outputs use, and that are worked out only when they are read."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")


class OnDemand(Mapping[Key, Value]):
    """A mapping that is filled when it is first read. Until then it holds what its values are worked out from."""

    def __init__(self, work_out: Callable[[], dict[Key, Value]]) -> None:
        self._held: dict[Key, Value] | Callable[[], dict[Key, Value]] = work_out

    def _values(self) -> dict[Key, Value]:
        if not isinstance(self._held, dict):
            self._held = self._held()
        return self._held

    def __getitem__(self, key: Key) -> Value:
        return self._values()[key]

    def __iter__(self) -> Iterator[Key]:
        return iter(self._values())

    def __len__(self) -> int:
        return len(self._values())

    def __getstate__(self) -> dict[str, Any]:
        # A solution cannot be copied or sent to another process.
        return {"_held": self._values()}
