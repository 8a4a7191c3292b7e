"""Large arrays of the results that few outputs use, and that are worked out only when they are read."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeVar

T = TypeVar("T")


class CasesOnDemand(Mapping[str, T]):
    """A value for each load case, by its name. It holds what they are worked out from until one is read."""

    def __init__(self, work_out: Callable[[], dict[str, T]]) -> None:
        self._held: dict[str, T] | Callable[[], dict[str, T]] = work_out

    def _values(self) -> dict[str, T]:
        if not isinstance(self._held, dict):
            self._held = self._held()
        return self._held

    def __getitem__(self, case: str) -> T:
        return self._values()[case]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values())

    def __len__(self) -> int:
        return len(self._values())

    def __getstate__(self) -> dict[str, Any]:
        # A solution cannot be copied or sent to another process.
        return {"_held": self._values()}
