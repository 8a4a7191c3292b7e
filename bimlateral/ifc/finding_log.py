"""Everything that reading has to report, grouped by cause, with the criteria lines that settle it."""

import logging
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import Literal, NamedTuple, Protocol

from shapely.errors import GEOSException

from bimlateral.errors import InputError
from bimlateral.ifc.file.entities import MALFORMED, ShapeError
from bimlateral.model.drawn import SetAside
from bimlateral.model.selecting import member_rule
from bimlateral.notes import Assumption, Finding, Severity

logger = logging.getLogger(__name__)

UNREADABLE = (*MALFORMED, GEOSException)
"""What is raised where the shape of an element cannot be read."""

CauseKind = Literal[
    "unreadable_shape",
    "no_shape",
    "unreadable_opening",
    "stray_vertex",
    "crossed_outline",
    "no_placement",
    "far_from_model",
    "unplaced_file",
    "irregular_shape",
    "not_a_plate",
    "several_footings",
    "light_member",
    "material_disagrees",
    "unread_proxy",
    "not_in_finished_building",
    "unknown_section",
    "section_mismatch",
    "tapered_member",
    "curved_member",
    "carved_member",
    "duplicate",
    "duplicate_global_id",
    "reclassified",
    "taken_as_pile",
    "trim",
    "left_out",
    "floor_finish",
    "ignored",
]

_MOST_SELECTED = 12
"""How many elements the remedy of an `info` finding lists. Such a finding may have thousands."""

_GRAVEST_FIRST: tuple[Severity, ...] = ("error", "warning", "info")


class NamedObject(Protocol):
    """A product or an element, as far as a finding needs to know it."""

    @property
    def id(self) -> str:
        """Its id in the model."""

    @property
    def global_id(self) -> str:
        """Its id in the file, by which a rule selects it."""

    @property
    def name(self) -> str:
        """Its name in the file."""

    @property
    def ifc_class(self) -> str:
        """Its class in the file."""


class _Cause(NamedTuple):
    """How one kind of finding is reported."""

    severity: Severity
    message: str
    """With `{}` where its detail goes."""
    rule: str = ""
    """The line of a `[[members]]` rule that settles it."""
    advice: str = ""
    """The remedy, or the comment above the rule."""


class _AssumedMaterial(NamedTuple):
    """A material that is assumed for some elements, and why."""

    value: str
    reason: str
    doubtful: bool


_CORRECT_OR_IGNORE = "Correct them in the model or, if they carry and weigh nothing:"
_GIVE_SECTION = "Put the real section in place of this example."

_CAUSES: dict[CauseKind, _Cause] = {
    "unreadable_shape": _Cause(
        "error",
        "Left out because {}",
        rule="ignore = true",
        advice="Export the model again or, if they carry and weigh nothing:",
    ),
    "no_shape": _Cause(
        "error",
        "Left out because they have no solid geometry",
        rule="ignore = true",
        advice="Export them as solids, or accept it:",
    ),
    "unreadable_opening": _Cause("error", "An opening is not cut because {}", advice="Export the model again."),
    "stray_vertex": _Cause("error", "Left out because {}", rule="ignore = true", advice=_CORRECT_OR_IGNORE),
    "crossed_outline": _Cause(
        "error",
        "The outline crosses itself, so only the areas that it encloses are read",
        rule="ignore = true",
        advice=_CORRECT_OR_IGNORE,
    ),
    "no_placement": _Cause(
        "error",
        "They have a shape and no placement, so their position is unknown, and they are {}",
        rule="ignore = true",
        advice=_CORRECT_OR_IGNORE,
    ),
    "far_from_model": _Cause(
        "error",
        "Left out because they are placed kilometres from the rest of their file",
        rule="ignore = true",
        advice=_CORRECT_OR_IGNORE,
    ),
    "unplaced_file": _Cause(
        "warning",
        "The file gives no placements, so their shapes are read in the world's coordinates",
        advice="Look at the plot from `bimlateral inspect`.",
    ),
    "irregular_shape": _Cause(
        "error",
        "Taken as bars, which fit their shapes badly",
        rule='role = "nonstructural"',
        advice="Model them as separate straight members or, if they are not structure:",
    ),
    "not_a_plate": _Cause(
        "error",
        "Neither flat plates nor upright panels, so they catch wind but have no weight or stiffness",
        rule='role = "nonstructural"',
        advice="Model them as flat pieces, or allow for their weight in [loads] and accept it:",
    ),
    "several_footings": _Cause(
        "error",
        "Separate footings or piles in one element are checked as if they were joined",
        advice="Export each as an element of its own.",
    ),
    "light_member": _Cause(
        "warning",
        "Left out because their material bears no load",
        rule='material = "steel"',
        advice="If they are structure:",
    ),
    "material_disagrees": _Cause(
        "warning", "The material {}", rule='material = "C30/37"', advice="Put the real grade in place of this example."
    ),
    "unread_proxy": _Cause(
        "warning",
        "Proxies named or made like structure, but shaped like no member, are left out",
        rule='role = "beam"',
        advice="To keep any, give its role:",
    ),
    "not_in_finished_building": _Cause(
        "warning",
        "Left out because the file marks them as {}",
        rule="ignore = false",
        advice="If they stay in the building:",
    ),
    "unknown_section": _Cause(
        "warning",
        "No catalogue section fits {}, so its properties come from the outline",
        rule='section = "W18X40"',
        advice=_GIVE_SECTION,
    ),
    "section_mismatch": _Cause("warning", "Section {}", rule='section = "W18X40"', advice=_GIVE_SECTION),
    "tapered_member": _Cause(
        "warning", "The section varies, and is taken in four steps", rule='section = "W18X40"', advice=_GIVE_SECTION
    ),
    "curved_member": _Cause("info", "Curved or cranked, and taken as chains of straight bars"),
    "carved_member": _Cause(
        "info",
        "Read with their largest section, since other elements seem to have been cut out of them",
        advice="Compare their sections in the results with the drawings.",
    ),
    "duplicate": _Cause(
        "warning", "{} drawn twice, and merged into those that they overlap", advice="Delete them from the model."
    ),
    "duplicate_global_id": _Cause(
        "warning",
        "Their GlobalId is missing, malformed or shared with another element of the file",
        advice="Export the model again with fresh GlobalIds. A repeated id is told apart here by a suffix.",
    ),
    "reclassified": _Cause(
        "info", "Read by shape as {}", rule='role = "nonstructural"', advice="If they are not structure:"
    ),
    "taken_as_pile": _Cause(
        "warning",
        "Taken as piles, because they go into the ground well below all else that is drawn",
        rule='role = "column"',
        advice="If they stand in the open:",
    ),
    "trim": _Cause(
        "warning",
        "Taken as trims that are fixed along a far stiffer beam, which takes their load. They and their fixings are "
        "not checked",
        rule='role = "beam"',
        advice="If they span by themselves:",
    ),
    "left_out": _Cause("info", "Left out as {}", rule='role = "beam"', advice="To keep any, give its role:"),
    "floor_finish": _Cause(
        "info",
        "Taken as floor finishes, which are weighed and are not structure",
        rule='role = "slab"',
        advice="To keep any:",
    ),
    "ignored": _Cause("info", "Left out by a [[members]] rule"),
}


class FindingLog:
    """Gathers what is noted about single elements into one finding or assumption for each cause."""

    def __init__(self) -> None:
        self._subjects: dict[tuple[CauseKind, str], dict[str, str]] = defaultdict(dict)
        """For each kind and detail, the GlobalId of each element by its id."""
        self._assumed: dict[_AssumedMaterial, list[str]] = defaultdict(list)
        self._complete: list[Finding] = []
        self._noted: dict[str, SetAside] = {}

    def note(self, kind: CauseKind, subject: NamedObject, detail: str = "") -> None:
        """Count an element under a cause. Elements with the same detail share a finding."""
        self._subjects[kind, detail][subject.id] = subject.global_id
        reason = "Drawn twice, and merged" if kind == "duplicate" else _CAUSES[kind].message.format(detail)
        self._noted[subject.id] = SetAside(subject.id, subject.name, subject.ifc_class, reason)
        if logger.isEnabledFor(logging.DEBUG):
            logger.debug("%s %r: %s", subject.id, subject.name, _CAUSES[kind].message.format(detail))

    def note_unreadable(self, kind: CauseKind, subject: NamedObject, error: Exception) -> None:
        """Note a shape that cannot be read. A fault of the whole file is raised again, and stops the run."""
        if isinstance(error, InputError):
            raise error
        logger.debug("%s: reading its shape raised %r", subject.id, error)
        reason = str(error) if isinstance(error, ShapeError) else "its geometry is malformed or degenerate"
        self.note(kind, subject, reason)

    def has_noted(self, subject: NamedObject) -> bool:
        """Whether an element is counted under any cause."""
        return subject.id in self._noted

    def add(self, finding: Finding) -> None:
        """Keep a finding that is complete in itself."""
        self._complete.append(finding)

    def assume_material(self, subject: NamedObject, value: str, reason: str, *, doubtful: bool) -> None:
        """Record the material that is assumed for an element."""
        self._assumed[_AssumedMaterial(value, reason, doubtful)].append(subject.id)
        logger.debug("%s %r: assumed to be %s. %s", subject.id, subject.name, value, reason)

    def findings(self) -> tuple[Finding, ...]:
        """All findings so far, the gravest first."""
        gathered = [_finding(kind, detail, subjects) for (kind, detail), subjects in self._subjects.items()]
        return tuple(sorted(self._complete + gathered, key=lambda finding: _GRAVEST_FIRST.index(finding.severity)))

    def set_aside(self, structure_ids: set[str], stand_ins: Mapping[str, str]) -> tuple[SetAside, ...]:
        """The noted elements that are not structure, each with the last thing that was noted about it."""
        others = (noted for key, noted in self._noted.items() if key not in structure_ids)
        return tuple(replace(noted, merged_into=stand_ins.get(noted.id, "")) for noted in others)

    def assumptions(self, kept_ids: set[str]) -> tuple[Assumption, ...]:
        """The assumptions about those elements that are still in the model."""
        found = []
        for assumed, element_ids in self._assumed.items():
            if subjects := tuple(each for each in element_ids if each in kept_ids):
                found.append(Assumption("members.material", assumed.value, assumed.reason, assumed.doubtful, subjects))
        return tuple(found)


def _finding(kind: CauseKind, detail: str, global_ids: dict[str, str]) -> Finding:
    """The finding about the elements that share a cause, which are given as their GlobalIds by id."""
    cause = _CAUSES[kind]
    count = "1 element" if len(global_ids) == 1 else f"{len(global_ids):,} elements"
    return Finding(
        kind=kind,
        severity=cause.severity,
        message=f"{cause.message.format(detail)} ({count}).",
        subjects=tuple(global_ids),
        remedy=_remedy(cause, list(global_ids.values())),
    )


def _remedy(cause: _Cause, global_ids: list[str]) -> str:
    """The advice for a cause, as valid TOML wherever there is a rule to give."""
    if not cause.rule:
        return cause.advice
    advice = cause.advice
    if cause.severity == "info" and len(global_ids) > _MOST_SELECTED:
        advice += f"\nThese are the first {_MOST_SELECTED} of {len(global_ids):,}."
        global_ids = global_ids[:_MOST_SELECTED]
    return member_rule(global_ids, cause.rule, advice)
