"""Turning bodies whose kind is known into bars, walls, slabs, footings and skins, each with a material."""

import logging
from dataclasses import dataclass, field, replace
from typing import cast

from bimlateral.ifc import tolerances as tol
from bimlateral.ifc.builders.bars import SectionMatcher, as_joist, is_thin_walled, make_bar
from bimlateral.ifc.builders.footings import make_footing
from bimlateral.ifc.builders.like_walls import WallMaker
from bimlateral.ifc.builders.slabs import make_slabs
from bimlateral.ifc.document import BAR_CLASSES
from bimlateral.ifc.finding_log import FindingLog
from bimlateral.ifc.labels import LabeledElement
from bimlateral.ifc.materials.guessing import Beams, why_not_concrete
from bimlateral.ifc.materials.layers import BuildUp
from bimlateral.ifc.materials.names import is_foam, is_glass, may_cover_concrete, named_material, substance
from bimlateral.ifc.rules import stated_section
from bimlateral.ifc.shapes.meshes import mean_width
from bimlateral.ifc.shapes.runs import AxisFit, BarForm
from bimlateral.ifc.shapes.solids import Body
from bimlateral.ifc.words import STUDS, mentions
from bimlateral.model.drawn import Bar, Element, Footing, Material, MaterialKind, Point3, Role, Skin, Slab, Wall
from bimlateral.sections import Match, Section
from bimlateral.units import show_both

logger = logging.getLogger(__name__)

SMALL_PARTS = "small parts"
"""What a finding calls bolts, cleats, inserts and the like."""

_ONLY_OF_STEEL = ("I", "channel", "box", "tube")
"""The shapes that nothing else has at a catalogue's sizes. What is left of carved concrete may be an angle."""


@dataclass
class ShapesRead:
    """The shapes that have been read so far, from all files."""

    bars: list[Bar] = field(default_factory=list)
    walls: list[Wall] = field(default_factory=list)
    slabs: list[Slab] = field(default_factory=list)
    footings: list[Footing] = field(default_factory=list)
    skins: list[Skin] = field(default_factory=list)

    def structure(self) -> list[Bar | Wall | Slab | Footing]:
        """All the shapes but the skins."""
        return [*self.bars, *self.walls, *self.slabs, *self.footings]


class ShapeBuilder:
    """Makes the shapes of elements. An `assumed` stand-in material is replaced by the one that the shape suggests."""

    def __init__(self, shapes: ShapesRead, finding_log: FindingLog) -> None:
        self.shapes = shapes
        self.finding_log = finding_log
        self.matcher = SectionMatcher()
        self._wall_maker = WallMaker()

    def bars_for(self, labeled: LabeledElement, fit: AxisFit, *, is_post: bool = False) -> list[Bar]:
        """A bar for each run of an element, for the caller to add. No bars if its section shows it is not structure.

        With `is_post` it is known to join two other bars, and so is no fitting however small it is.
        """
        element, rule = self._as_steel_if_rolled(labeled, fit), labeled.rule
        is_steel = _is_steel(element.material)
        matches = [self.matcher.match(run, labeled.section_names, is_steel=is_steel) for run in fit.runs]
        given = stated_section(rule)
        drawn = [_drawn_section(match, fit.form) for match in matches]
        # A stated section shows what the element is. The bars take it only once the whole model is read.
        sections = [given] if given else drawn

        # By the start of its name, so that an `IfcBeamStandardCase` counts.
        may_be_fitting = element.ifc_class.startswith(BAR_CLASSES) and not (rule.role or is_post)
        if may_be_fitting and _is_fitting(fit, sections[0], element.material):
            self.finding_log.note("left_out", element, SMALL_PARTS)
            return []
        if element.material.kind == "light" and not (rule.role or element.material.from_rule or sections[0].family):
            self.finding_log.note("light_member", element)
            return []
        element = self._with_material_for(element, sections[0])
        if fit.form == "curved":
            self.finding_log.note("curved_member", element)
        if given is None:
            self._note_doubtful_section(element, fit.form, matches[0], sections[0])

        # An element whose role is "nonstructural" is never read as a bar.
        role = cast("Role | None", rule.role)
        bars = [
            make_bar(element, run, match, section, role)
            for run, match, section in zip(fit.runs, matches, drawn, strict=True)
        ]
        if logger.isEnabledFor(logging.DEBUG):
            for bar in bars:
                what = f"{fit.form} {bar.role} {bar.section.name}"
                _log_shape(element, "%s from %s to %s", what, _shown(bar.start), _shown(bar.end))
        return bars

    def add_wall(self, element: Element, body: Body, openings: list[Body], build_up: BuildUp) -> None:
        """Add the panels of a wall, and a skin for what fills its openings."""
        walls, fillings = self._wall_maker.make(element, body, openings, build_up)
        if not walls:
            self._add_free_form(element, body)
            return
        thickness = max(wall.thickness for wall in walls)
        named = element.material
        if named.assumed and build_up.framed:
            element = self._assume(element, "light", "A core between plasterboards is taken as studs.", doubtful=True)
        else:
            element = self._with_wall_material(element, thickness)
        element = _with_share_unknown(_with_studs(element, named, build_up, thickness), build_up, walls[0])
        self.shapes.walls += [replace(wall, element=element) for wall in walls]
        self.shapes.skins += [replace(filling, element=element) for filling in fillings]
        _log_shape(element, "a wall in %d panels, %.3f m thick", len(walls), thickness)

    def add_slab(self, element: Element, body: Body, openings: list[Body], build_up: BuildUp, *, roof: bool) -> None:
        """Add the planes of a floor or roof. One that stands on edge is added as a wall."""
        slabs = make_slabs(element, body, openings, build_up, roof=roof)
        if not slabs:
            is_upright = abs(body.box.thin_axis[2]) < tol.UPRIGHT_PANEL
            if is_upright and body.box.thickness < tol.THICKEST_SLAB_ON_EDGE:
                self.add_wall(element, body, openings, build_up)
            else:
                self._add_free_form(element, body)
            return
        element = _with_weight_of_light_slab(element, build_up, max(slab.depth for slab in slabs))
        for slab in slabs:
            own = _with_share_unknown(element, build_up, slab)
            self.shapes.slabs.append(self._as_deck_if_steel(replace(slab, element=own)))
            _log_shape(element, "a slab %.3f m deep, with its top at %.3f m", slab.depth, slab.top)

    def decide_unknown_slabs(self) -> None:
        """Give each slab of unknown material the one that its shape and place suggest, once all the beams are read."""
        unknown = [slab for slab in self.shapes.slabs if slab.element.material.assumed]
        if not unknown:
            return
        beams = Beams(self.shapes.bars)
        largest = {slab.element.id: slab for slab in sorted(unknown, key=lambda slab: slab.outline.area)}
        decided = {
            each: self._assume(slab.element, "light", reason, doubtful=True)
            if (reason := why_not_concrete(slab, beams))
            else self._assume_solid(slab.element, "Slabs are taken as concrete.")
            for each, slab in largest.items()
        }
        self.shapes.slabs = [
            replace(slab, element=decided[slab.element.id]) if slab.element.id in decided else slab
            for slab in self.shapes.slabs
        ]

    def add_footing(self, element: Element, body: Body, *, pile: bool) -> None:
        """Add a footing or a pile."""
        if element.material.assumed:
            element = self._assume(element, "concrete", "Foundations are taken as concrete.", doubtful=False)
        footing = make_footing(element, body, pile=pile)
        self.shapes.footings.append(footing)
        _log_shape(element, "a foundation from %.3f m up to %.3f m", footing.bottom, footing.top)

    def add_skin(self, element: Element, body: Body) -> None:
        """Add a piece of the envelope, which is light unless its material is known."""
        if element.material.assumed:
            element = replace(element, material=replace(element.material, kind="light"))
        self.shapes.skins.append(Skin(element, body.triangles))

    def _as_steel_if_rolled(self, labeled: LabeledElement, fit: AxisFit) -> Element:
        """A bar's element as steel if it has a rolled section, though its material is concrete, masonry or timber."""
        element, run = labeled.element, fit.runs[0]
        material = element.material
        if material.assumed or material.from_rule or material.kind in ("steel", "light"):
            return element
        if mean_width(run.profile.outline) > tol.THICKEST_STEEL_WALLS:
            return element
        match = self.matcher.match(run, (), is_steel=None)
        if match.note or not match.section.family or match.section.shape not in _ONLY_OF_STEEL:
            return element
        if not labeled.build_up.steel:
            words = f'"{material.name}" is {material.kind}, but has a rolled section. It is taken as steel'
            self.finding_log.note("material_disagrees", element, words)
        return replace(element, material=labeled.build_up.steel or Material("steel", assumed=True))

    def _add_free_form(self, element: Element, body: Body) -> None:
        """Add a wall or slab that is not made of flat pieces as a skin, and note it if it may be structure."""
        self.shapes.skins.append(Skin(element, body.triangles))
        _log_shape(element, "a skin, since it is not made of flat pieces")
        nonstructural_by_rule = element.role_given and element.load_bearing is False
        if element.material.kind != "light" and not nonstructural_by_rule:
            self.finding_log.note("not_a_plate", element)

    def _note_doubtful_section(self, element: Element, form: BarForm, match: Match, section: Section) -> None:
        """Note the gravest reason, if any, to doubt a section that was read from the drawing."""
        if form == "tapered":
            self.finding_log.note("tapered_member", element)
        elif form == "irregular":
            self.finding_log.note("irregular_shape", element)
        elif match.note:
            self.finding_log.note("section_mismatch", element, match.note)
        elif element.material.kind == "steel" and not section.family:
            self.finding_log.note("unknown_section", element, section.name)

    def _with_material_for(self, element: Element, section: Section) -> Element:
        """A bar's element with the material that its section suggests, or with the strength of a round tube."""
        material = element.material
        # A bar that is kept although its material is light is named after its coating or fire protection.
        if material.assumed or (material.kind == "light" and not material.from_rule):
            return self._assume_by_section(element, section)
        if material.kind == "steel" and section.shape == "tube":
            as_tube = named_material(material.name, round_tube=True)
            if as_tube and as_tube.strength:
                return replace(element, material=replace(material, strength=as_tube.strength))
        return element

    def _assume_by_section(self, element: Element, section: Section) -> Element:
        """The element in the material that such a section is made of."""
        if is_thin_walled(section):
            return self._assume(element, "steel", "Thin-walled sections are taken as steel.", doubtful=False)
        if min(section.depth, section.width) < tol.THINNEST_CONCRETE_BAR:
            reason = "Solid sections too slim to cast are taken as timber."
            return self._assume(element, "timber", reason, doubtful=True)
        return self._assume_solid(element, "Solid sections are taken as concrete.")

    def _with_wall_material(self, element: Element, thickness: float) -> Element:
        """A wall's element as cladding if it is thin or of metal, and as concrete if its material is not known."""
        material = element.material
        # A thick wall of steel is studs or sheeting drawn solid.
        looks_light = thickness < tol.THINNEST_WALL or material.kind == "steel"
        settled_by_rule = material.from_rule or (element.role_given and element.load_bearing)
        if looks_light and not settled_by_rule:
            if material.kind == "light":
                return element
            return self._assume(element, "light", "Thin or metal walls are taken as cladding.", doubtful=False)
        if material.assumed and (thickness < tol.THINNEST_CONCRETE_WALL or material.kind == "masonry"):
            return self._assume(
                element, "masonry", "Walls too thin or light to cast are taken as masonry.", doubtful=True
            )
        if material.assumed:
            return self._assume_solid(element, "Walls are taken as concrete.")
        return element

    def _as_deck_if_steel(self, slab: Slab) -> Slab:
        """A steel slab that is too thick to be a plate, with the weight of a profiled deck. Any other as it is."""
        if slab.element.material.kind != "steel" or slab.thickness <= tol.THICKEST_FLOOR_PLATE:
            return slab
        value = f"steel deck, as heavy as {show_both(tol.DECK_AS_SOLID_STEEL, 'dimension')} of steel"
        reason = "A steel slab drawn solid is taken as a bare profiled deck."
        self.finding_log.assume_material(slab.element, value, reason, doubtful=True)
        return replace(slab, thickness=tol.DECK_AS_SOLID_STEEL)

    def _assume_solid(self, element: Element, reason: str) -> Element:
        """The element as concrete, unless its stated density is too low for that."""
        material = element.material
        if material.assumed and material.kind != "concrete":
            return self._assume(
                element, material.kind, f"By its density it is taken as {material.kind}.", doubtful=True
            )
        return self._assume(element, "concrete", reason, doubtful=True)

    def _assume(self, element: Element, kind: MaterialKind, reason: str, *, doubtful: bool) -> Element:
        """The element in an assumed material, which is recorded with its reason."""
        name = element.material.name
        if element.material.assumed:
            lack = f'The material "{name}" is not recognised.' if name.strip() else "No material is given."
            reason = f"{lack} {reason}"
        self.finding_log.assume_material(element, kind, reason, doubtful=doubtful)
        stand_in = element.material
        if stand_in.assumed and stand_in.kind == kind:
            return element
        stated_weight = stand_in.unit_weight if stand_in.assumed and kind != "steel" else None
        return replace(element, material=Material(kind, name, assumed=True, unit_weight=stated_weight))


def _with_studs(element: Element, named: Material, build_up: BuildUp, thickness: float) -> Element:
    """A light wall's element with the weight and stiffness of a stud wall, if it may be one. Any other as it is.

    `named` is its material before its shape was looked at. A thick wall of steel is studs or sheeting drawn solid.
    """
    may_have_studs = build_up.framed or named.kind == "steel" or mentions(f"{named.name} {element.name}", STUDS)
    # Wool or board cannot bear, so a wall of it that is marked as bearing has studs.
    if element.load_bearing and not build_up.layered and substance(named.name):
        may_have_studs |= not (is_foam(named.name) or is_glass(named.name))
    if element.material.kind != "light" or named.from_rule or thickness < tol.THINNEST_WALL or not may_have_studs:
        return element
    layers = build_up.whole_weight - build_up.finish_weight if build_up.total_thickness else tol.STUD_WALL_LININGS
    material = replace(
        element.material,
        framed=True,
        modulus=tol.STUD_WALL_STIFFNESS / thickness,
        unit_weight=(layers + tol.STUD_WALL_FRAMING) / thickness,
    )
    return replace(element, material=material)


def _with_share_unknown(element: Element, build_up: BuildUp, plate: Wall | Slab) -> Element:
    """A concrete element, marked if it has other materials too and its drawing does not show how much is concrete."""
    material = element.material
    is_core = abs(plate.thickness - build_up.core_thickness) < tol.CORE_AS_DRAWN * plate.thickness
    if material.kind != "concrete" or material.from_rule or not build_up.mixed or plate.finish_weight or is_core:
        return element
    return replace(element, material=replace(material, mixed=True))


def _with_weight_of_light_slab(element: Element, build_up: BuildUp, depth: float) -> Element:
    """A light slab's element with the weight of its layers, or else of as much of its substance as could be solid.

    A deep slab that is named after its tiles is mostly something else, which is taken to be as heavy as timber.
    """
    material = element.material
    if material.kind != "light" or material.from_rule:
        return element
    if build_up.layered:
        unit_weight = (build_up.whole_weight + tol.STUD_WALL_FRAMING) / build_up.total_thickness
    elif not material.unit_weight and (found := substance(material.name)):
        solid = min(depth, tol.THINNEST_CAST_SLAB)
        unit_weight = (found.unit_weight * solid + tol.BENEATH_A_COVERING * (depth - solid)) / depth
        material = replace(material, covering_only=depth > solid and may_cover_concrete(material.name))
    else:
        return element
    return replace(element, material=replace(material, unit_weight=unit_weight))


def _is_steel(material: Material) -> bool | None:
    """Whether a bar is of steel; None if its material is unknown or only that of a coating."""
    if material.assumed or material.kind == "light":
        return None
    return material.kind == "steel"


def _drawn_section(match: Match, form: BarForm) -> Section:
    return as_joist(match.section) if form == "open_web" else match.section


def _is_fitting(fit: AxisFit, section: Section, material: Material) -> bool:
    """Whether its section shows a bar to be a folded plate, or reinforcement under the name of its concrete."""
    if material.kind == "concrete" and not material.assumed:
        return section.area < tol.SMALLEST_CONCRETE_SECTION
    is_uncatalogued_steel = material.kind == "steel" and not section.family
    return is_uncatalogued_steel and sum(run.length for run in fit.runs) < tol.LONGEST_FOLDED_PLATE


def _shown(point: Point3) -> str:
    return "({:.3f}, {:.3f}, {:.3f})".format(*point)


def _log_shape(element: Element, description: str, *values: object) -> None:
    """Log what an element was read as. The description takes the values in the manner of `%`."""
    if logger.isEnabledFor(logging.DEBUG):
        logger.debug("%s %r: read as %s, of %s", element.id, element.name, description % values, element.material.kind)
