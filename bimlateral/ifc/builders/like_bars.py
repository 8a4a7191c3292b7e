"""Reads each distinct steel bar once, however many elements repeat it."""

import logging
from collections.abc import Hashable
from typing import NamedTuple

from bimlateral.ifc.builders.bars import SectionMatcher, make_bar
from bimlateral.ifc.labels import LabeledElement
from bimlateral.ifc.shapes.axes import extruded_run
from bimlateral.ifc.shapes.runs import BarRun
from bimlateral.ifc.shapes.solids import Body
from bimlateral.ifc.shapes.transforms import IDENTITY, Transform
from bimlateral.model.drawn import Bar
from bimlateral.sections import Match

logger = logging.getLogger(__name__)


class _FirstBar(NamedTuple):
    """What the first of some like bars was read as."""

    run: BarRun
    match: Match
    bar: Bar


def likeness_of(labeled: LabeledElement, body: Body, enclosing: frozenset[str]) -> Hashable | None:
    """A key of all that decides how a steel extrusion is read, but for its names and position; None for other bodies.

    In steel, names bear only on the section. In other materials they may make a wall, or state a size.
    """
    element = labeled.element
    if body.prism is None or body.placement is IDENTITY or element.material.kind != "steel":
        return None
    # Elements that the same rules select share one rule, so its identity stands for it.
    labels = element.ifc_class, element.material, labeled.build_up.disagreement, id(labeled.rule), enclosing
    return body.prism, body.solids[0].transform.basis, labels


class LikeBars:
    """Gives an element that is an earlier one, moved without turning, that one's bar, moved likewise."""

    def __init__(self, matcher: SectionMatcher) -> None:
        self._matcher = matcher
        self._firsts: dict[Hashable, _FirstBar] = {}

    def remember(self, likeness: Hashable, labeled: LabeledElement, body: Body, bar: Bar) -> None:
        """Keep the bar of an element about which nothing was noted, if it is simply the element's extrusion."""
        run = extruded_run(body, upright=False) if bar.element is labeled.element else None
        if run and body.prism and run.profile is body.prism.profile:
            match = self._matcher.match(run, labeled.section_names, is_steel=True)
            if bar == make_bar(bar.element, run, match, match.section, bar.role):
                self._firsts[likeness] = _FirstBar(run, match, bar)

    def repeated(self, likeness: Hashable, labeled: LabeledElement, body: Body) -> Bar | None:
        """The bar of an element, if one like it is remembered and their names give the same section."""
        if (known := self._firsts.get(likeness)) is None:
            return None
        run, match, first = known
        if not body.is_in_range or self._matcher.match(run, labeled.section_names, is_steel=True) is not match:
            return None
        moved = BarRun(run.profile, Transform(*run.transform.basis, body.solids[0].transform.origin), run.length)
        element = labeled.element
        logger.debug("%s %r: read as a bar like %s", element.id, element.name, first.element.id)
        return make_bar(element, moved, match, match.section, first.role)
