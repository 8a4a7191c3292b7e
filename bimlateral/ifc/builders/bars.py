"""Columns, beams, braces and joists: sections and roles for fitted axes."""

from dataclasses import replace
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import shapely

from bimlateral import sections
from bimlateral.ifc import tolerances as tol
from bimlateral.ifc.shapes.meshes import Region
from bimlateral.ifc.shapes.profiles import Profile
from bimlateral.ifc.shapes.runs import BarRun
from bimlateral.ifc.shapes.tolerances import LONGEST_STUB
from bimlateral.ifc.shapes.transforms import moved, place, turn
from bimlateral.model.drawn import Bar, Element, Point3, Role
from bimlateral.sections import Match, Section

_OPEN_OR_HOLLOW = ("I", "channel", "tee", "angle", "box", "tube", "joist", "other")

_THREAD_HALF_WIDTH = 2e-5
"""In m. Half the width of the strip that joins the pieces of an outline, which is too narrow to add to its area."""


class _MatchKey(NamedTuple):
    """All that decides which section a run has."""

    profile: Profile
    is_steel: bool | None
    designations: tuple[str, ...] = ()
    is_cast_stub: bool = False


class SectionMatcher:
    """Recognises sections, once for each outline and designation."""

    def __init__(self) -> None:
        self._matches: dict[_MatchKey, Match] = {}
        self._designation_in = cache(_designation_in)

    def match(self, run: BarRun, names: tuple[str, ...], *, is_steel: bool | None) -> Match:
        """The section of a run, from its outline and from `names`, the most trusted first.

        `is_steel` is None where the material is unknown. Looking at a name is slow, so each is looked at only while
        those before it leave doubt.
        """
        if is_steel is False:
            return self._identify(_MatchKey(run.profile, is_steel, is_cast_stub=run.length < LONGEST_STUB), [])
        designations: tuple[str, ...] = ()
        names_used: list[str] = []
        for name in (run.profile.name, *names):
            if designation := self._designation_in(name):
                designations += (designation,)
                names_used.append(name)
                match = self._identify(_MatchKey(run.profile, is_steel, designations), names_used)
                if not match.note:
                    return match
        return self._identify(_MatchKey(run.profile, is_steel, designations), names_used)

    def _identify(self, key: _MatchKey, names: list[str]) -> Match:
        """The section of an outline, given the names that hold the key's designations."""
        match = self._matches.get(key)
        if match is None:
            outline = _in_one_piece(key.profile.outline)
            if key.is_cast_stub and outline.area < tol.CUT_STUB_FULLNESS * outline.oriented_envelope.area:
                # Within a cast joint, what beams have cut out of the drawing is concrete all the same.
                outline = outline.oriented_envelope
            match = sections.identify(outline, list(names), key.is_steel)
            self._matches[key] = match
        return match


def _designation_in(name: str) -> str:
    """The catalogue designation that a name holds; empty if it holds none."""
    section = sections.by_name(name) if name else None
    return section.name if section else ""


def _in_one_piece(outline: Region) -> shapely.Polygon:
    """The outline as one polygon, with separate pieces, such as a pair of angles, joined by threads."""
    pieces = shapely.get_parts(outline)
    if len(pieces) == 1:
        return pieces[0]
    threads = [
        shapely.shortest_line(piece, following).buffer(_THREAD_HALF_WIDTH, cap_style="square")
        for piece, following in pairwise(pieces)
    ]
    return shapely.union_all([*pieces, *threads])


def is_thin_walled(section: Section) -> bool:
    """Whether only steel is made in this shape and size. A concrete tee or box has thick walls."""
    if section.family:
        return True
    if section.shape in _OPEN_OR_HOLLOW:
        has_thin_walls = section.area < tol.THICKEST_STEEL_WALLS * (section.depth + section.width)
        is_mostly_air = section.area < tol.STEEL_SECTION_FULLNESS * section.depth * section.width
        return has_thin_walls and is_mostly_air
    return min(section.depth, section.width) < tol.THICKEST_STEEL_ROD


def names_a_joist(names: tuple[str, ...]) -> bool:
    """Whether any of the names holds the designation of a joist."""
    named = (sections.by_name(name) for name in names if name)
    return any(section and section.shape == "joist" for section in named)


def as_joist(section: Section) -> Section:
    """The section of an open-web member's chords, marked as a joist."""
    if section.shape == "joist":
        return section
    return replace(section, shape="joist", family="", name="Open-web joist")


def make_bar(element: Element, run: BarRun, match: Match, section: Section, role: Role | None) -> Bar:
    """The bar on the centroid of a run. Its role is the one given, or else follows from its section and slope."""
    axis = run.transform.z
    start = place(run.transform, (*match.centroid, 0.0))
    end = moved(start, axis, run.length)
    by_slope = _role_by_slope(axis)
    # A column or a brace starts at its lower end.
    if by_slope != "beam" and axis[2] < 0:
        start, end = end, start
    role = role or role_of(axis, section)
    depth_axis = turn(run.transform, (*match.depth_direction, 0.0))
    return Bar(element=element, role=role, start=start, end=end, depth_axis=depth_axis, section=section)


def role_of(axis: Point3, section: Section) -> Role:
    """The role that a bar's unit axis and its section suggest."""
    is_joist = section.shape == "joist" and abs(axis[2]) < tol.STEEPEST_JOIST
    return "joist" if is_joist else _role_by_slope(axis)


def _role_by_slope(axis: Point3) -> Role:
    """The role that the slope of a unit axis suggests."""
    rise = abs(axis[2])
    if rise >= tol.COLUMN_LEAN:
        return "column"
    return "beam" if rise <= tol.BEAM_SLOPE else "brace"
