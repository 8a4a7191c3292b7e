"""Small parts that many records use."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Any, Generic, Literal, TypeVar

from pydantic import PlainSerializer, PlainValidator, SerializationInfo, ValidationInfo

from bimlateral.calculation import Calculation

T = TypeVar("T")
Direction = Literal["x", "y"]
DIRECTIONS: tuple[Direction, Direction] = ("x", "y")
Point2 = tuple[float, float]
Point3 = tuple[float, float, float]
Outline = tuple[tuple[tuple[Point2, ...], ...], ...]
"""Polygons in plan. Each is its boundary and then its holes, and no ring repeats its first point."""


class Numbering:
    """Numbers calculations in the order in which they are met. The records that hold them must outlive it."""

    def __init__(self) -> None:
        self.calculations: list[Calculation] = []
        self._numbers: dict[int, int] = {}
        self.groups: dict[int, list[int]] = {}
        """By the identity of a tuple, which like members share."""

    def add(self, group: tuple[Calculation, ...]) -> list[int]:
        numbers = self.groups[id(group)] = []
        for calculation in group:
            numbers.append(number := self._numbers.setdefault(id(calculation), len(self.calculations)))
            if number == len(self.calculations):
                self.calculations.append(calculation)
        return numbers


def _numbers(group: tuple[Calculation, ...], info: SerializationInfo) -> list[int]:
    numbering: Any = info.context
    numbers: list[int] = numbering.groups.get(id(group)) or numbering.add(group)
    return numbers


def _numbered(number: int, info: ValidationInfo) -> Any:
    table: Any = info.context
    if not (isinstance(number, int) and 0 <= number < len(table)):
        raise ValueError(f"there is no calculation {number!r}")
    return table[number]


Workings = Annotated[tuple[Annotated[Calculation, PlainValidator(_numbered)], ...], PlainSerializer(_numbers)]
"""Many checks share a calculation, so the file holds it once, in `calculations`, and refers to it by its index."""


@dataclass(frozen=True, slots=True)
class XY(Generic[T]):
    """A value along each of the building's axes."""

    x: T
    y: T

    def items(self) -> Iterator[tuple[Direction, T]]:
        yield "x", self.x
        yield "y", self.y


@dataclass(frozen=True, slots=True, kw_only=True)
class Input:
    """One IFC file of the model."""

    name: str
    sha256: str
    schema: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Entity:
    """A storey or building in an input file."""

    input: int
    """Index into the results' `inputs`."""
    step_id: int
    name: str
