"""What the checks are given, what they hand back, and how a ratio becomes a status."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any

from bimlateral.criteria import Criteria
from bimlateral.frozen import bundle
from bimlateral.gravity import Gravity
from bimlateral.lateral import Lateral
from bimlateral.model.framing import Framing
from bimlateral.notes import Assumption, Finding
from bimlateral.records import Check, Requirement
from bimlateral.records.checks import Status
from bimlateral.response import Response
from bimlateral.stiffness import Dynamics, System


@bundle
class Analysis:
    """Everything worked out for one building. `dynamics` and `response` are None if it could not be solved."""

    framing: Framing
    criteria: Criteria
    selections: Mapping[str, frozenset[str]]
    system: System
    gravity: Gravity
    dynamics: Dynamics | None
    lateral: Lateral
    response: Response | None

    @cached_property
    def stated(self) -> Mapping[str, Mapping[str, Any]]:
        """For each id that a `[[members]]` rule selects, the values stated; later rules win."""
        stated: dict[str, dict[str, Any]] = {}
        for rule in self.criteria.members:
            values = rule.stated()
            for key in self.selections[rule.select]:
                stated.setdefault(key, {}).update(values)
        return stated


@dataclass(frozen=True, slots=True)
class Checked:
    checks: tuple[Check, ...] = ()
    requirements: tuple[Requirement, ...] = ()
    findings: tuple[Finding, ...] = ()
    assumptions: tuple[Assumption, ...] = ()

    @classmethod
    def together(cls, *parts: "Checked") -> "Checked":
        return cls(*(tuple(chain.from_iterable(getattr(part, name) for part in parts)) for name in cls.__slots__))


def ratio_of(demand: float, capacity: float) -> float:
    """Infinite for a demand on no capacity."""
    return demand / capacity if capacity > 0 else math.inf if demand > 0 else 0.0


def status_of(ratio: float, *, best: float | None = None, worst: float | None = None) -> Status:
    """`best` and `worst` are the ratios under the most and the least favourable plausible assumptions."""
    if min(ratio, ratio if best is None else best) > 1:
        return "fail"
    return "pass" if ratio <= 1 and (worst is None or worst <= 1) else "not_checked"


def finite(value: float) -> float | None:
    return value if math.isfinite(value) else None
