"""Sorts the unsettled checks of a building under the questions that settle them."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from bimlateral.checks import Analysis
from bimlateral.checks.doubts import NEARLY_A_MECHANISM, UNSOLVED
from bimlateral.criteria import Criteria
from bimlateral.model.framing import Framing
from bimlateral.records import Answer, Building, Check, Member, Question, Subjects
from bimlateral.results.questions import floors
from bimlateral.results.questions.bars import required_bars
from bimlateral.results.questions.lines import members_to_select, rule_lines, selector_of, table_lines
from bimlateral.results.questions.site import floor_loads_question, site_topics
from bimlateral.results.questions.topics import SETTLED_BY_FINDINGS, TOPICS, Topic

_MOST_OWN_CHECKS = 3
"""How many causes that no key settles get a question each. The rest share one."""
_OWN_NOTE = "Checked separately: say by whom, and where the calculation is"
_NEEDS_BARS = re.compile(r"set reinforcement\.(\w*bars|stirrups|vertical|horizontal|\w+_mat|studs)")


def questions_of(building: Building, analysis: Analysis) -> tuple[Question, ...]:
    """What the engineer must still state: loads, site and floors, and then by how many checks wait."""
    waiting = _Waiting(building, analysis.criteria)
    first = list(floor_loads_question(analysis))
    if waiting.checks:
        first += waiting.on_topics(site_topics(analysis))
    first += waiting.on_floors(analysis.framing)
    others = [*waiting.on_findings(), *waiting.on_topics(TOPICS), *waiting.on_bars(analysis), *waiting.on_own_checks()]
    return (*first, *sorted(others, key=lambda question: -question.settles))


class _Waiting:
    """The unsettled checks that no question has taken yet."""

    def __init__(self, building: Building, criteria: Criteria) -> None:
        self.building, self.criteria, self.subjects = building, criteria, Subjects(building)
        self.checks = [check for check in building.checks if check.status == "not_checked" and not check.accepted]

    def on_topics(self, topics: Sequence[Topic]) -> Iterator[Question]:
        """A question for each topic that some checks wait for. Topics with the same question share it."""
        for question in dict.fromkeys(topic.question for topic in topics):
            same = [topic for topic in topics if topic.question == question]
            checks = self._with_words([topic.words for topic in same])
            if checks and (answers := tuple(self._answers(same[0], checks))):
                yield self._ask(question, answers, checks)

    def on_floors(self, framing: Framing) -> Iterator[Question]:
        """The question of the floors that are not drawn, if `[[add]]` can give them."""
        sloping = floors.sloping_levels(framing)
        if bare := [floor for floor in framing.floors if floor.member < 0 and floor.level not in sloping]:
            checks = self._with_words([floors.ITS_OWN_FLOOR] if sloping else [floors.ITS_OWN_FLOOR, floors.EVERY_FLOOR])
            levels = [framing.levels[floor.level].id for floor in bare]
            yield self._ask(floors.QUESTION, floors.added_floors(framing, bare), checks, levels)

    def on_findings(self) -> Iterator[Question]:
        """A question for each kind of finding that holds the verdict back and comes with its rule."""
        by_kind = defaultdict(list)
        for finding in self.building.findings:
            if finding.has_rule:
                by_kind[finding.kind].append(finding)
        for kind, findings in by_kind.items():
            subjects = [subject for finding in findings for subject in finding.subjects]
            if kind in SETTLED_BY_FINDINGS:
                words, question = SETTLED_BY_FINDINGS[kind]
                checks = self._with_words([words])
            else:
                question, named = f"{findings[0].message} Does this rule hold for them?", set(subjects)
                checks = [check for check in self.checks if check.subject in named and check.ratio is None]
            if any(finding.severity == "error" for finding in findings) or (checks and kind in SETTLED_BY_FINDINGS):
                rules = "\n\n".join(dict.fromkeys(finding.remedy for finding in findings))
                yield self._ask(question, [Answer("Yes", rules)], checks, subjects)

    def on_bars(self, analysis: Analysis) -> Iterator[Question]:
        """The question of the reinforcement, if some checks need more than the least."""
        checks = [check for check in self.checks if _NEEDS_BARS.search(check.reason or "")]
        members = [member for member in self._members(checks) if member.material == "concrete"]
        if checks and (rules := required_bars(members, self.subjects, analysis)):
            question = "Which bars do these concrete members have? `bimlateral design` can choose them."
            yield self._ask(question, [Answer("The lightest bars with the steel that they require", rules)], checks)

    def on_own_checks(self) -> Iterator[Question]:
        """Questions for the rest, which take a change to the structure or the engineer's own check.

        A structure that does not stand is left to its findings: there is nothing to accept.
        """
        by_cause = defaultdict(list)
        for check in self.checks:
            if check.reason not in (UNSOLVED, NEARLY_A_MECHANISM):
                by_cause[re.sub(r"[\d.,]*\d", "", check.reason or check.kind)].append(check)
        causes = sorted(by_cause.values(), key=len, reverse=True)
        for checks in causes[:_MOST_OWN_CHECKS]:
            question = f"Will you change these, or check them yourself? For the worst, {checks[0].reason}."
            yield self._ask(question, [self._acceptance(checks)], checks)
        if rest := [check for checks in causes[_MOST_OWN_CHECKS:] for check in checks]:
            question = "Will you change the rest, or check them yourself? Each check gives its own reason."
            yield self._ask(question, [self._acceptance(rest)], rest)

    def _ask(
        self, question: str, answers: Iterable[Answer], checks: Sequence[Check], subjects: Sequence[str] = ()
    ) -> Question:
        """A question, whose checks then wait no longer."""
        taken = set(map(id, checks))
        self.checks = [check for check in self.checks if id(check) not in taken]
        subjects = subjects or [check.subject for check in checks]
        return Question(
            question=question, answers=tuple(answers), settles=len(checks), subjects=tuple(dict.fromkeys(subjects))
        )

    def _with_words(self, words: Sequence[str]) -> list[Check]:
        """The checks whose reason holds any of these words."""
        reasons = {check.reason for check in self.checks}
        matching = {reason for reason in reasons if any(each in (reason or "") for each in words)}
        return [check for check in self.checks if check.reason in matching]

    def _members(self, checks: Iterable[Check]) -> list[Member]:
        """The members that stand for the subjects of some checks."""
        subjects = dict.fromkeys(check.subject for check in checks)
        members = {member.id: member for subject in subjects for member in members_to_select(subject, self.subjects)}
        return list(members.values())

    def _answers(self, topic: Topic, checks: Sequence[Check]) -> Iterator[Answer]:
        """A topic's answers, less what is stated already; for a rule, on the members of these checks."""
        select = selector_of(
            member for member in self._members(checks) if member.role in topic.roles or not topic.roles
        )
        for label, values in topic.answers.items():
            if topic.rule and select:
                yield Answer(label, rule_lines(topic.rule, {"select": select, **values}))
            elif not topic.rule and (missing := {key: values[key] for key in values if not self._is_given(key)}):
                yield Answer(label, table_lines(missing))

    def _is_given(self, key: str) -> bool:
        """Whether a dotted key is stated. One under `seismic.along_x` is only offered where it is not."""
        return key.count(".") == 1 and self.criteria.given(key)

    def _acceptance(self, checks: Sequence[Check]) -> Answer:
        """The answer that accepts these checks, each kind up to its present ratio."""
        by_kind = defaultdict(list)
        for check in checks:
            by_kind[check.kind].append(check)
        rules = []
        for kind, same in by_kind.items():
            values: dict[str, object] = {"kind": kind, "note": _OWN_NOTE}
            if all(self._members([check]) for check in same) and (select := selector_of(self._members(same))):
                values = {"select": select, **values}
            if all(check.ratio is not None for check in same):
                values["up_to"] = math.floor(100 * max(check.ratio or 0 for check in same) + 1) / 100
            rules.append(rule_lines("accepted", values))
        return Answer("I have checked them myself", "\n\n".join(rules))
