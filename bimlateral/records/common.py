"""Small parts that many records use."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Any, Generic, Literal, TypeVar, cast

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

    def numbers_of(self, group: tuple[Calculation, ...]) -> list[int]:
        """The place in the list of each calculation of one record. Those that are new are added to it."""
        numbers = []
        for calculation in group:
            number = self._numbers.setdefault(id(calculation), len(self.calculations))
            if number == len(self.calculations):
                self.calculations.append(calculation)
            numbers.append(number)
        return numbers


def _numbers(group: tuple[Calculation, ...], info: SerializationInfo) -> list[int]:
    """What the file holds in place of some calculations. The context is the file's `Numbering`."""
    return cast(Numbering, info.context).numbers_of(group)


def _numbered(number: int, info: ValidationInfo) -> Any:
    """The calculation that a number in the file stands for. The context is the file's list of them."""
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
        """Each direction with its value."""
        yield "x", self.x
        yield "y", self.y


@dataclass(frozen=True, slots=True, kw_only=True)
class Input:
    """One IFC file of the model."""

    name: str
    sha256: str
    schema: str
    project_id: str | None = None
    """The GlobalId of its `IfcProject`, which later revisions keep."""
    project_name: str | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Entity:
    """A storey or building in an input file."""

    input: int
    """Index into the results' `inputs`."""
    step_id: int
    name: str
