"""Writes answers as lines of a criteria file."""

from collections.abc import Iterable, Mapping, Sequence

from bimlateral.criteria.kinds import as_toml
from bimlateral.model.selecting import is_global_id
from bimlateral.records import Member, Subjects

Values = Mapping[str, object]


def table_lines(values: Values) -> str:
    """Tables that state dotted keys, such as `wind.speed`."""
    tables: dict[str, list[str]] = {}
    for path, value in values.items():
        table, _, key = path.rpartition(".")
        tables.setdefault(table, [f"[{table}]"]).append(f"{key} = {as_toml(value)}")
    return "\n\n".join("\n".join(lines) for lines in tables.values())


def rule_lines(table: str, values: Values) -> str:
    """One rule, such as a `[[members]]`."""
    return "\n".join([f"[[{table}]]", *(f"{key} = {as_toml(value)}" for key, value in values.items())])


def selector_of(members: Iterable[Member]) -> str:
    """A selector of just these members; empty if none has a GlobalId."""
    return ", ".join(dict.fromkeys(member.global_id for member in members if is_global_id(member.global_id)))


def members_to_select(subject: str, subjects: Subjects) -> Sequence[Member]:
    """The members that stand for a subject in a rule. For a support, that is its footing."""
    parts = subjects.members_of(subject)
    return [part for part in parts if part.role == "footing"] or parts
