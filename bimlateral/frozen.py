"""Frozen records that are quick to define, or to make by the hundred thousand."""

import dataclasses
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar, dataclass_transform

Fields = ParamSpec("Fields")
Record = TypeVar("Record")


@dataclass_transform(eq_default=False, frozen_default=True)
def bundle(parts: type[Record]) -> type[Record]:
    """A dataclass for what one stage hands to another, mostly arrays. It is equal only to itself.

    Only the type checker keeps it frozen: guards at run time would slow every start of the command.
    """
    return dataclasses.dataclass(parts, repr=False, eq=False)


def maker(record: Callable[Fields, Record]) -> Callable[Fields, Record]:
    """A constructor for a frozen dataclass with slots that takes a third of the time of its own.

    That one must get round its own guard for each field. This fills in an unguarded twin, and then changes its class.
    """
    frozen: Any = record

    def freeze(twin: Any) -> None:
        twin.__class__ = frozen

    fields = [
        (field.name, field.type, dataclasses.field(default=field.default, kw_only=field.kw_only))
        for field in dataclasses.fields(frozen)
    ]
    return dataclasses.make_dataclass(
        frozen.__name__, fields, namespace={"__post_init__": freeze}, repr=False, eq=False, slots=True
    )
