"""The terms of selectors, and criteria rules that select elements by GlobalId."""

import json
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

_GLOBAL_ID = re.compile(r"[0-3][0-9A-Za-z_$]{21}")

_MOST_QUOTED = 200
"""How many characters of a selector a message repeats. One may list thousands of GlobalIds."""


@dataclass(frozen=True, slots=True)
class Term:
    """One class or GlobalId of a selector, with the ids of what it adds to the selection."""

    text: str
    ids: frozenset[str]
    elements: frozenset[str]
    """Those of the ids that are physical elements, whether or not they are structure."""
    spaces: frozenset[str]
    """Those that are spaces, whether or not they have a shape."""


def quoted(selector: str) -> str:
    """A selector as a message repeats it."""
    return json.dumps(selector if len(selector) <= _MOST_QUOTED else selector[:_MOST_QUOTED] + "…", ensure_ascii=False)


def listed_terms(terms: Sequence[Term]) -> str:
    """Some terms as a message lists them."""
    return quoted(", ".join(term.text for term in terms))


def is_global_id(text: str) -> bool:
    """Whether a text has the form of an IFC GlobalId."""
    return _GLOBAL_ID.fullmatch(text) is not None


def listed_global_ids(selector: str) -> set[str]:
    """The GlobalIds of a selector that is only a list of them; none for any other."""
    listed = {each.strip() for each in selector.split(",")}
    return listed if all(map(is_global_id, listed)) else set()


def member_rule(global_ids: Iterable[str], line: str, advice: str = "", *, table: str = "members") -> str:
    """A rule of `[[members]]`, or of another table, to paste as it stands; empty if no id can be selected."""
    usable = [each for each in dict.fromkeys(global_ids) if is_global_id(each)]
    comment = "".join(f"# {text}\n" for text in advice.splitlines())
    return f'{comment}[[{table}]]\nselect = "{", ".join(usable)}"\n{line}' if usable else ""
