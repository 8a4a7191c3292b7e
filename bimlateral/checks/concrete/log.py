"""Collects the concrete checks and requirements of one building."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Concatenate, ParamSpec

from bimlateral.calculation import Calculation
from bimlateral.checks.concrete import tolerances as tol
from bimlateral.checks.concrete.alternatives import MissingKey, Reason, alternatives_to
from bimlateral.checks.concrete.ratings import ConcreteRating, Rate
from bimlateral.checks.concrete.subjects import ConcreteSubject
from bimlateral.checks.concrete.weak_places.cuts import SlabCut
from bimlateral.checks.status import Decision, decide, finite
from bimlateral.errors import OutOfRangeError
from bimlateral.records import Check, Requirement

_Arguments = ParamSpec("_Arguments")

_SHARED_FIGURES = 6
"""Calculations whose arguments agree to so many significant figures are the same calculation."""


@lru_cache(maxsize=4096)
def _to_shared_figures(value: float) -> float:
    """An argument as it is compared. Sizes and strengths come again and again."""
    return float(f"{value:.{_SHARED_FIGURES}g}")


@dataclass(eq=False)
class CheckLog:
    """The checks and requirements so far, and the calculations that like members share."""

    checks: list[Check] = field(default_factory=list)
    requirements: list[Requirement] = field(default_factory=list)
    _calculations: dict[Hashable, Calculation] = field(default_factory=dict)
    slab_cuts: dict[Hashable, list[SlabCut]] = field(default_factory=dict)
    """By the plan of a floor. They are slow to find, and do not depend on the bars."""

    def calculate(
        self, clause: Callable[_Arguments, Calculation], /, *args: _Arguments.args, **kwargs: _Arguments.kwargs
    ) -> Calculation:
        """The result of a clause, worked out only once for each set of arguments."""
        values = [_to_shared_figures(value) if isinstance(value, float) else value for value in kwargs.values()]
        key = (clause, args, *kwargs, *values)
        calculation = self._calculations.get(key)
        if calculation is None:
            calculation = self._calculations[key] = clause(*args, **kwargs)
        return calculation

    def continued(
        self,
        step: Callable[Concatenate[Calculation, _Arguments], Calculation],
        known: Calculation,
        /,
        *args: _Arguments.args,
        **kwargs: _Arguments.kwargs,
    ) -> Calculation:
        """The result of a step that goes on from one of this log's calculations, worked out only once."""
        # The log holds `known`, so its identity stands for it. To compare its terms takes as long as the step.
        key = (step, id(known), args, *kwargs.items())
        if key not in self._calculations:
            self._calculations[key] = step(known, *args, **kwargs)
        return self._calculations[key]

    def trial(self) -> "CheckLog":
        """An empty log that shares this one's calculations, for checks that may be thrown away."""
        return CheckLog(_calculations=self._calculations, slab_cuts=self.slab_cuts)

    def keep(self, trial: "CheckLog") -> None:
        """Take over the checks and requirements of a trial."""
        self.checks += trial.checks
        self.requirements += trial.requirements

    @contextmanager
    def in_order_of(self, subject_ids: Iterable[str]) -> Iterator[None]:
        """A block in which subjects may be checked in any order. What it logs is then sorted as `subject_ids` are."""
        place = {subject_id: n for n, subject_id in enumerate(subject_ids)}
        checks, requirements = slice(len(self.checks), None), slice(len(self.requirements), None)
        yield
        self.checks[checks] = sorted(self.checks[checks], key=lambda check: place[check.subject])
        self.requirements[requirements] = sorted(self.requirements[requirements], key=lambda need: place[need.subject])

    def skip(self, subject: ConcreteSubject, kind: str, reason: str, *, location: str | None = None) -> None:
        """Log a check that cannot be made."""
        check = Check(subject.id, kind, "not_checked", level=subject.level, location=location, reason=reason)
        self.checks.append(check)

    def judge(
        self,
        subject: ConcreteSubject,
        kind: str,
        rate: Rate,
        *,
        location: str | None = None,
        unsettled: MissingKey | Reason | None = None,
    ) -> None:
        """Log a check, with the steel that it needs or any shortfall of the given steel from the code's minimum.

        `unsettled` is what to say if the outcome depends on reinforcement that the criteria do not give.
        """
        try:
            rating = rate(subject.mix)
            decision = decide(rating.ratio, alternatives_to(rating, subject, rate, unsettled))
        except OutOfRangeError as error:
            self.skip(subject, kind, str(error), location=location)
            return
        self._add_check(subject, kind, location, rating, decision)
        self._add_need(subject, location, rating)
        self._check_minimum_steel(subject, location, rating)

    def judge_rating(
        self, subject: ConcreteSubject, kind: str, rating: ConcreteRating, *, location: str | None = None
    ) -> None:
        """Log a check whose rating is the same whatever the materials and the reinforcement."""
        self._add_check(subject, kind, location, rating, decide(rating.ratio, subject.alternatives))

    def require(self, subject_id: str, kind: str, calculation: Calculation, combination: str | None) -> None:
        """Log the value of a calculation as something that the design must provide."""
        self.requirements.append(
            Requirement(
                subject_id,
                kind,
                calculation.value,
                calculation.quantity,
                combination=combination,
                calculations=(calculation,),
            )
        )

    def _add_need(self, subject: ConcreteSubject, location: str | None, rating: ConcreteRating) -> None:
        """Log the steel that a rating calls for, if any, as a requirement."""
        if need := rating.need:
            self.requirements.append(
                Requirement(
                    subject.id,
                    need.key,
                    need.value,
                    need.quantity,
                    location=location,
                    combination=rating.combination,
                    calculations=(need.calculation,),
                )
            )

    def _check_minimum_steel(self, subject: ConcreteSubject, location: str | None, rating: ConcreteRating) -> None:
        """Log a check of the given steel against the code's minimum, only where it falls short."""
        minimum = rating.minimum
        if minimum and minimum.least > tol.SHORT_OF_MINIMUM_STEEL * minimum.given:
            cause = "less steel is given than the code allows"
            shortfall = ConcreteRating(minimum.least, minimum.given, minimum.quantity, rating.calculations, cause=cause)
            self._add_check(subject, "minimum_steel", location, shortfall, decide(shortfall.ratio))

    def _add_check(
        self, subject: ConcreteSubject, kind: str, location: str | None, rating: ConcreteRating, decision: Decision
    ) -> None:
        """Log a rating with the status that was decided for it."""
        reason = decision.reason
        if decision.status == "fail":
            reason = "the section cannot hold the steel that it needs" if rating.need else rating.cause
        self.checks.append(
            Check(
                subject=subject.id,
                kind=kind,
                status=decision.status,
                demand=float(rating.demand),
                capacity=float(rating.capacity),
                ratio=finite(float(rating.ratio)),
                quantity=rating.quantity,
                level=subject.level,
                location=location,
                combination=rating.combination,
                clause=rating.calculations[-1].clause,
                reason=reason,
                calculations=rating.calculations,
            )
        )
