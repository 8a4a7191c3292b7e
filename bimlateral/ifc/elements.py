"""The physical elements of one file: which to read, and as what."""

import logging
from collections.abc import Mapping
from functools import cached_property

from bimlateral.criteria.tables.members import MemberRule
from bimlateral.ifc import words
from bimlateral.ifc.builders.like_bars import LikeBars, likeness_of
from bimlateral.ifc.document import BAR_CLASSES, PROXY, STRUCTURAL_CLASSES, Document, Product, base_class_of
from bimlateral.ifc.faults.damage import DamageScreen
from bimlateral.ifc.file.attributes import IfcProduct
from bimlateral.ifc.file.entities import ShapeError, as_entities, at
from bimlateral.ifc.finding_log import UNREADABLE
from bimlateral.ifc.kinds import ElementKind, ElementLabels, kind_by_role, kind_by_shape
from bimlateral.ifc.labels import LabeledElement, label
from bimlateral.ifc.neighbors.bar_reader import BarReader
from bimlateral.ifc.neighbors.posts import may_be_post
from bimlateral.ifc.shapes.parting import are_alike, bars_of, floors_of
from bimlateral.ifc.shapes.solids import Body
from bimlateral.ifc.shaping import SMALL_PARTS, ShapeBuilder
from bimlateral.ifc.tolerances import THINNEST_CAST_SLAB
from bimlateral.model.drawn import Element
from bimlateral.model.rules import NO_MEMBER_RULE
from bimlateral.progress import counted

logger = logging.getLogger(__name__)

_STAIR_PARTS = "parts of stairs, ramps and railings"
STAIR_CLASSES = frozenset({"IfcStair", "IfcStairFlight", "IfcRailing", "IfcRamp", "IfcRampFlight"})
_FITTING_CLASSES = frozenset({"IfcDoor", "IfcWindow", "IfcFurniture", "IfcFurnishingElement"})
_FIXING_CLASSES = frozenset({"IfcMechanicalFastener", "IfcFastener", "IfcDiscreteAccessory"})

_USUAL_CLASSES: dict[ElementKind, tuple[str, ...]] = {
    "bar": BAR_CLASSES,
    "upright": BAR_CLASSES,
    "wall": ("IfcWall",),
    "slab": ("IfcSlab", "IfcRoof"),
    "pile": ("IfcPile", "IfcFooting"),
}
"""The classes that go with a kind. The user is told of an element that is read as one of these from any other."""


class ElementReader:
    """Reads the physical elements of one file into a builder's shapes."""

    def __init__(
        self, document: Document, rules: Mapping[str, MemberRule], builder: ShapeBuilder, bars: BarReader
    ) -> None:
        self._bars = bars
        self._damage = DamageScreen(document, builder.finding_log)
        self._document = document
        self._rules = rules
        self._builder = builder
        self._finding_log = builder.finding_log
        self._like_bars = LikeBars(builder.matcher)

    def read_all(self) -> None:
        """Read every product that may be structure or envelope, and note those that are left out."""
        for product in counted(self._document.products.values(), "elements"):
            rule = self._rules.get(product.id, NO_MEMBER_RULE)
            base_class = product.base_class or self._adopted_class(product, rule)
            if base_class is None:
                self._note_unread_class(product)
            elif rule.ignore:
                self._finding_log.note("ignored", product)
            elif product.step_id in self._document.removed and rule.ignore is None:
                self._finding_log.note("not_in_finished_building", product, self._document.removed[product.step_id])
            else:
                try:
                    self._read(product, base_class, rule)
                except UNREADABLE as error:
                    self._finding_log.note_unreadable("unreadable_shape", product, error)

    def _adopted_class(self, product: Product, rule: MemberRule) -> str | None:
        """The base class as which a product of a class that is not usually read is read after all, or None."""
        ifc_class = product.ifc_class
        is_door_or_window = ifc_class in ("IfcDoor", "IfcWindow")
        if is_door_or_window and "IfcCurtainWall" in self._document.enclosing_classes(product.step_id):
            return "IfcCurtainWall"
        if ifc_class == "IfcElementAssembly":
            is_one_piece = product.has_shape and not self._document.has_parts(product)
            return "IfcMember" if is_one_piece else None
        if ifc_class == "IfcBuildingElementPart" and product.has_shape and not self._has_whole(product):
            return PROXY
        # Any other element is read if a rule gives it a role, but for fixings and layers that came with their whole.
        if (
            rule.role in (None, "nonstructural")
            or ifc_class in _FIXING_CLASSES
            or ifc_class == "IfcBuildingElementPart"
        ):
            return None
        is_physical = product.entity.is_a("IfcElement") and not product.entity.is_a("IfcFeatureElement")
        return "IfcMember" if is_physical and product.has_shape else None

    def _has_whole(self, product: Product) -> bool:
        """Whether a product is part of an element, and not merely in a storey."""
        parent = self._document.index.parent.get(product.step_id)
        return parent is not None and bool(self._document.entity(parent).is_a("IfcElement"))

    def _note_unread_class(self, product: Product) -> None:
        """Note a product whose class is not read, if a user might have expected it to be."""
        if product.ifc_class in _FIXING_CLASSES:
            self._finding_log.note("left_out", product, SMALL_PARTS)
        elif product.ifc_class in STAIR_CLASSES and product.has_shape:
            self._finding_log.note("left_out", product, _STAIR_PARTS)
        elif logger.isEnabledFor(logging.DEBUG) and product.entity.is_a("IfcElement"):
            logger.debug("%s %r: not read as an element, being an %s", product.id, product.name, product.ifc_class)

    def _read(self, product: Product, base_class: str, rule: MemberRule) -> None:
        """Read one product as an element of a base class."""
        enclosing = self._document.enclosing_classes(product.step_id)
        if self._is_read_through_parts(product, base_class):
            logger.debug("%s %r: read through its parts", product.id, product.name)
            return
        labeled = label(self._document, product, rule)
        element = labeled.element
        if not rule.role:
            if base_class == "IfcCovering" and element.predefined_type not in ("ROOFING", "CLADDING"):
                logger.debug("%s %r: not read, being neither roofing nor cladding", element.id, element.name)
                return
            if what := _accessory(element, base_class, enclosing):
                self._finding_log.note("left_out", product, what)
                return
        body = self._document.body_of(product)
        if body is None:
            self._note_no_body(product, base_class)
            return
        is_plain_bar = base_class in BAR_CLASSES and not self._document.openings_in(product.step_id)
        likeness = likeness_of(labeled, body, enclosing) if is_plain_bar else None
        bars = self._builder.shapes.bars
        if likeness and (bar := self._like_bars.repeated(likeness, labeled, body)):
            bars.append(bar)
            return
        self._read_members(product, base_class, labeled, body)
        if likeness and bars and not self._finding_log.has_noted(product):
            self._like_bars.remember(likeness, labeled, body, bars[-1])

    def _read_members(self, product: Product, base_class: str, labeled: LabeledElement, body: Body) -> None:
        """Read each member that the body of a product stands for."""
        members = _members_in(body, base_class)
        # A member is checked with one section.
        if base_class in BAR_CLASSES and not are_alike(members):
            self._finding_log.note("irregular_shape", labeled.element)
        for each in members:
            self._read_body(product, base_class, labeled, each)

    def _read_body(self, product: Product, base_class: str, labeled: LabeledElement, body: Body) -> None:
        """Read the body of one member of a product."""
        element, rule = labeled.element, labeled.rule
        enclosing = self._document.enclosing_classes(product.step_id)
        kind = _kind_of(labeled, body, base_class, enclosing)
        if kind not in ("small_part", "other_object") and not self._damage.admits(product, product.entity, body):
            return
        in_roof = "IfcRoof" in enclosing or base_class == "IfcRoof"
        self._add(labeled, body, kind, roof=in_roof or element.predefined_type == "ROOF")
        if labeled.build_up.disagreement and not rule.material and (kind in _USUAL_CLASSES or kind == "footing"):
            self._finding_log.note("material_disagrees", product, labeled.build_up.disagreement)
        if not rule.role and kind in _USUAL_CLASSES and base_class not in _USUAL_CLASSES[kind]:
            read_as = "bar" if kind == "upright" else kind
            self._finding_log.note("reclassified", product, f"{read_as}s, though their class is {base_class}")

    def _add(self, labeled: LabeledElement, body: Body, kind: ElementKind, *, roof: bool) -> None:
        """Add the shapes of an element of a known kind, or note that it is left out."""
        builder, element = self._builder, labeled.element
        match kind:
            case "bar" | "upright":
                self._bars.add(labeled, body, self._openings(element, body), upright=kind == "upright")
            case "wall":
                builder.add_wall(element, body, self._openings(element, body), labeled.build_up)
            case "slab":
                builder.add_slab(element, body, self._openings(element, body), labeled.build_up, roof=roof)
            case "footing" | "pile":
                # Joining may leave a sliver of a strip footing beyond its neighbour.
                if sum(each.box.thickness > THINNEST_CAST_SLAB for each in bars_of(body, are_columns=True)) > 1:
                    self._finding_log.note("several_footings", element)
                builder.add_footing(element, body, pile=kind == "pile")
            case "skin":
                builder.add_skin(element, body)
            case "possible_structure":
                self._finding_log.note("unread_proxy", element)
            case "small_part" if element.ifc_class.startswith(BAR_CLASSES) and may_be_post(body.uncut.box):
                self._bars.add_if_post(labeled, body, self._openings(element, body))
            case "small_part":
                self._finding_log.note("left_out", element, SMALL_PARTS)
            case "other_object":
                self._finding_log.note("left_out", element, "other objects")

    def _is_read_through_parts(self, product: Product, base_class: str) -> bool:
        """Whether a product is a roof or curtain wall made up of elements, whose shapes its own may repeat."""
        if base_class not in ("IfcRoof", "IfcCurtainWall"):
            return False
        part_classes = (base_class_of(self._document.schema, part.is_a()) for part in self._document.parts(product))
        return any(part_class in ("IfcSlab", "IfcPlate", "IfcRoof") for part_class in part_classes)

    def _note_no_body(self, product: Product, base_class: str) -> None:
        """Note a structural element with no body, unless its parts or its analysis members stand for it."""
        products = self._document.products
        parts = (products[each] for each in self._document.index.descendants(product.step_id) if each in products)
        needs_body = base_class in STRUCTURAL_CLASSES and not any(part.base_class for part in parts)
        if needs_body and not self._only_names_analysis_members(product):
            self._finding_log.note("no_shape", product)
        else:
            logger.debug("%s %r: not read, having no body of its own", product.id, product.name)

    def _only_names_analysis_members(self, product: Product) -> bool:
        """Whether an element is linked to an analysis member, in a file where no structural element has a shape."""
        linked = (each for relation in product.entity.ReferencedBy for each in as_entities(relation.RelatedObjects))
        return any(each.is_a("IfcStructuralMember") for each in linked) and not self._structure_has_shapes

    @cached_property
    def _structure_has_shapes(self) -> bool:
        products = self._document.products.values()
        return any(product.has_shape for product in products if product.base_class in STRUCTURAL_CLASSES)

    def _openings(self, element: Element, host: Body) -> list[Body]:
        """The bodies of the openings in an element. One that cannot be read is noted."""
        found = []
        for opening in self._document.openings_in(element.step_id):
            try:
                body = self._document.bodies.of(opening)
                # Meshed here, so that a fault is put down to the opening and does not lose the element.
                if body and body.solid_triangles:
                    self._damage.check_opening(opening, body)
                    found.append(body)
                elif not at(opening, IfcProduct.Representation) and _is_plain(host):
                    raise ShapeError("it has no shape")
            except UNREADABLE as error:
                self._finding_log.note_unreadable("unreadable_opening", element, error)
        return found


def _is_plain(body: Body) -> bool:
    """Whether a body is an extrusion with no hole or notch, so that no opening can have been cut from it already."""
    return body.prism is not None and body.prism.profile.outline.equals(body.prism.profile.outline.convex_hull)


def _members_in(body: Body, base_class: str) -> list[Body]:
    """The body of each member that an element stands for, which is nearly always one."""
    if base_class in ("IfcSlab", "IfcRoof"):
        return floors_of(body)
    # The axes of a beam or a truss in several solids are fitted to them together.
    if base_class == "IfcColumn" or (base_class in BAR_CLASSES and len(body.solids) == 1):
        return bars_of(body, are_columns=base_class == "IfcColumn")
    return [body]


def _kind_of(labeled: LabeledElement, body: Body, base_class: str, enclosing: frozenset[str]) -> ElementKind:
    """The kind of an element: by its rule, or as part of a curtain wall, or else by its shape."""
    element, role = labeled.element, labeled.rule.role
    labels = ElementLabels(
        base_class=base_class,
        name=element.name,
        material=None if element.material.assumed else element.material.kind,
        in_assembly="IfcElementAssembly" in enclosing,
    )
    kind: ElementKind
    if role:
        kind, evidence = kind_by_role(role, body, labels), "a rule"
    elif "IfcCurtainWall" in enclosing and base_class not in BAR_CLASSES:
        kind, evidence = "skin", "the curtain wall that it is in"
    else:
        kind, evidence = kind_by_shape(body, labels), f"its shape as an {base_class}"
    logger.debug("%s %r: of the kind %s, by %s", element.id, element.name, kind, evidence)
    return kind


def _accessory(element: Element, base_class: str, enclosing: frozenset[str]) -> str | None:
    """What an element is, in the words of a finding, if its labels show that it is not structure. Otherwise None."""
    if element.predefined_type == "MULLION" or (base_class == "IfcMember" and "IfcCurtainWall" in enclosing):
        return "mullions"
    if element.predefined_type in ("LANDING", "STRINGER") or enclosing & STAIR_CLASSES:
        return _STAIR_PARTS
    if enclosing & _FITTING_CLASSES:
        return "parts of doors, windows and furniture"
    has_vague_class = base_class in ("IfcMember", PROXY)
    name = element.name
    if has_vague_class and words.mentions(name, words.ACCESSORY) and not words.mentions(name, words.MEMBER):
        return "parts of stairs, railings and fixings, by name"
    return None
