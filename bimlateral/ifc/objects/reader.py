"""The objects of one file: which of the products that are not structure to weigh, and where they are."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Literal

import ifcopenshell
import numpy as np
import shapely

from bimlateral.criteria import Criteria
from bimlateral.criteria.tables.members import MemberRule
from bimlateral.ifc import words
from bimlateral.ifc.document import BAR_CLASSES, PROXY, STRUCTURAL_CLASSES, Document, Product
from bimlateral.ifc.elements import STAIR_CLASSES
from bimlateral.ifc.faults.damage import DamageScreen
from bimlateral.ifc.finding_log import UNREADABLE, FindingLog
from bimlateral.ifc.labels import LabeledElement, label
from bimlateral.ifc.objects import tolerances as tol
from bimlateral.ifc.objects.stated import StatedWeights
from bimlateral.ifc.objects.weighing import Evidence, bulk_unit_weight, weighed
from bimlateral.ifc.shapes.meshes import Region, region
from bimlateral.ifc.shapes.solids import Body
from bimlateral.ifc.shaping import ShapesRead
from bimlateral.model.objects import DrawnObject
from bimlateral.model.rules import NO_MEMBER_RULE

_Heed = Literal["never", "if heavy", "always", "service"]
"""Whether the products of a class are weighed. `if heavy` takes a stated weight, or a material such as concrete. A
`service` is always weighed, as plant."""

_HEED: dict[str, _Heed] = {
    **dict.fromkeys(
        ("IfcFeatureElement", "IfcVirtualElement", "IfcElementComponent", "IfcReinforcingElement"), "never"
    ),
    **dict.fromkeys(("IfcFlowSegment", "IfcFlowFitting", "IfcDistributionControlElement"), "never"),
    **dict.fromkeys(("IfcDoor", "IfcWindow", "IfcBuildingElementPart"), "never"),
    **dict.fromkeys(("IfcFlowTerminal", "IfcFlowController", "IfcElement"), "if heavy"),
    **dict.fromkeys(("IfcDistributionElement", "IfcElectricDistributionBoard", "IfcEquipmentElement"), "service"),
    **dict.fromkeys(("IfcTransportElement", "IfcElectricalElement"), "service"),
    **dict.fromkeys((PROXY, "IfcCovering", "IfcSlab", "IfcStair", "IfcStairFlight", "IfcRamp"), "always"),
    **dict.fromkeys(("IfcRampFlight", "IfcChimney", "IfcCivilElement", "IfcPavement", "IfcCourse"), "always"),
}
"""The nearest superclass that is listed decides. Ducts, pipes and their fittings, of which a file may have many
thousands, are never looked at."""

_FABRIC_CLASSES = ("IfcCovering", "IfcSlab", "IfcRoof", "IfcWall", "IfcCurtainWall", "IfcPlate")
_LEAST_PLAN_WIDTH = 0.01
"""In m. A bare upright surface is given this width in plan."""
_PLACE_DECIMALS = 2
"""Objects are one, drawn twice, if their bounds agree to this many decimals of a metre."""


@dataclass(frozen=True, kw_only=True)
class Sorting:
    """What became of the products of a model, by their ids."""

    accounted: Collection[str]
    """Structure, whose weight is found with the framing, and what is drawn twice."""
    rules: Mapping[str, MemberRule]
    selected: Collection[str] = field(default_factory=frozenset)
    """What the rules for point and line loads select."""


def read_objects(
    documents: Sequence[Document], sorting: Sorting, criteria: Criteria, finding_log: FindingLog
) -> tuple[DrawnObject, ...]:
    """Everything in the files that has weight and is not structure, and all that a rule for loads selects."""
    distinct: dict[object, DrawnObject] = {}
    found = [each for document in documents for each in _ObjectReader(document, sorting, criteria, finding_log).all()]
    # Of two in one place, as where the architect and the engineer both draw a stair, the heavier counts.
    for each in sorted(found, key=lambda each: (each.id in sorting.selected, each.weight)):
        bounds = np.round([*each.outline.bounds, each.bottom, each.top, each.outline.area], _PLACE_DECIMALS)
        distinct[tuple(bounds)] = each
    kept = {each.id for each in distinct.values()}
    return tuple(each for each in found if each.id in kept)


def weighed_as_structure(shapes: ShapesRead) -> set[str]:
    """The ids of the elements whose weight is found with the framing. That leaves out light and thin walls."""
    walls = [wall for wall in shapes.walls if wall.element.material.kind != "light"]
    return {shape.element.id for kind in (shapes.bars, walls, shapes.slabs, shapes.footings) for shape in kind}


def selected_by_loads(criteria: Criteria, selections: Mapping[str, frozenset[str]]) -> frozenset[str]:
    """The ids of all that the rules for point and line loads select."""
    tables = (criteria, *criteria.buildings)
    selectors = [rule.select for table in tables for rule in table.point_loads]
    selectors += [rule.select for table in tables for rule in table.line_loads]
    return frozenset(each for selector in selectors if selector for each in selections[selector])


class _ObjectReader:
    """Reads the objects of one file."""

    def __init__(self, document: Document, sorting: Sorting, criteria: Criteria, finding_log: FindingLog) -> None:
        self._document = document
        self._sorting = sorting
        self._concrete = criteria.materials.concrete_unit_weight
        self._finding_log = finding_log
        self._stated = {project: StatedWeights(document, project) for project in document.projects.all}
        self._damage = DamageScreen(document, finding_log)
        self._covered: set[int] = set()
        """The STEP ids of the parts for which a whole stands."""

    def all(self) -> Iterator[DrawnObject]:
        """Each object of the file. One that cannot be read is noted."""
        products = self._document.products.values()
        wholes = [product for product in products if self._document.has_parts(product)]
        wholes.sort(key=lambda whole: len(list(self._document.index.ancestors(whole.step_id))))
        for product in (*wholes, *(product for product in products if not self._document.has_parts(product))):
            if product.step_id in self._covered:
                continue
            try:
                found = self._read(product)
            except UNREADABLE as error:
                self._finding_log.note_unreadable("unreadable_shape", product, error)
            else:
                if found:
                    yield found

    def _read(self, product: Product) -> DrawnObject | None:
        """The object for a product, if it has weight that matters or a rule selects it."""
        is_selected = product.id in self._sorting.selected
        heed = _heed(self._document.schema, product.ifc_class)
        if is_selected and (product.entity.is_a("IfcElement") or product.ifc_class == "IfcSpace"):
            return self._selected(product)
        rule = self._sorting.rules.get(product.id, NO_MEMBER_RULE)
        if heed == "never" or rule.ignore or product.id in self._sorting.accounted:
            return None
        if product.step_id in self._document.removed and rule.ignore is None:
            return None
        labeled = label(self._document, product, rule)
        in_stair = self._is_part_of_stair(product, labeled)
        if product.base_class in BAR_CLASSES and not in_stair and rule.role != "nonstructural":
            return None
        is_bulk = bulk_unit_weight(labeled, self._concrete) is not None
        is_suspect = in_stair or is_bulk or (heed != "if heavy" and not _is_slight(labeled))
        # What is stated for a plate, a bolt or a panel of glass is within the allowances.
        may_state = product.base_class not in (*STRUCTURAL_CLASSES, "IfcPlate", "IfcCurtainWall", "IfcRoof")
        weights = self._stated[self._document.projects.of(product.entity)]
        stated = weights.of(product) if may_state and product.ifc_class != "IfcElementAssembly" else None
        if not is_suspect and not stated:
            return None
        parts = self._parts(product)
        if any(part.id in self._sorting.accounted for part in parts):
            return None
        is_one_with_parts = bool(stated) or heed == "service"
        if not is_one_with_parts and any(_is_main_part(part) for part in parts):
            return None
        parts = parts if is_one_with_parts else [part for part in parts if part.ifc_class == "IfcBuildingElementPart"]
        body = self._body(product, parts)
        if body is None:
            return None
        outline, volume = self._net_of_openings(product, body)
        evidence = Evidence(
            labeled=labeled,
            body=body,
            outline=outline,
            volume=volume,
            stated=stated,
            in_stair=in_stair,
            is_fabric=product.base_class in _FABRIC_CLASSES,
            is_service=heed == "service",
        )
        kind, weight, is_guess = weighed(evidence, self._concrete)
        if weight < tol.SLIGHT_OBJECT or not self._damage.admits(product, product.entity, body):
            return None
        return replace(self._unweighed(product, parts, body, outline), kind=kind, weight=weight, is_guess=is_guess)

    def _selected(self, product: Product) -> DrawnObject | None:
        """The place of a product that a rule gives a load, with all its parts."""
        if product.entity.is_a("IfcFeatureElement"):
            return None
        parts = self._parts(product) if product.ifc_class != "IfcSpace" else []
        body = self._body(product, parts)
        if body is None:
            return None
        found = self._unweighed(product, parts, body, _footprint(body))
        return replace(found, kind="stair") if product.ifc_class in STAIR_CLASSES - {"IfcRailing"} else found

    def _unweighed(self, product: Product, parts: Sequence[Product], body: Body, outline: Region) -> DrawnObject:
        """The object for a product, without a weight. From now on it stands for its `parts`."""
        self._covered.update(part.step_id for part in parts)
        heights = body.triangles[:, :, 2]
        return DrawnObject(
            id=product.id,
            global_id=product.global_id,
            name=product.name,
            kind="plant",
            outline=outline,
            bottom=float(heights.min()),
            top=float(heights.max()),
            weight=0.0,
            part_ids=frozenset(part.id for part in parts),
        )

    def _parts(self, product: Product) -> list[Product]:
        """The products that one is made up of, at any depth."""
        products = self._document.products
        return [
            products[each] for each in sorted(self._document.index.descendants(product.step_id)) if each in products
        ]

    def _body(self, product: Product, parts: Sequence[Product]) -> Body | None:
        """A product's own body, or else that of its parts together, or else None."""
        bodies = self._document.bodies
        if own := bodies.of(product.entity):
            return own
        solids = [solid for part in parts if (body := bodies.of(part.entity)) for solid in body.solids]
        return Body(solids) if solids else None

    def _net_of_openings(self, product: Product, body: Body) -> tuple[Region, float | None]:
        """The plan and the volume of a body, less the openings that pass down through a layer that lies flat."""
        outline, volume = _footprint(body), body.volume
        openings = self._document.openings_in(product.step_id)
        if not openings or volume is None or abs(body.box.thin_axis[2]) < tol.LAYER_LIES:
            return outline, volume
        holes = [hole for opening in openings if (hole := self._document.bodies.of(opening))]
        depth = volume / outline.area
        through = [hole.footprint() for hole in holes if np.ptp(hole.triangles[:, :, 2]) >= depth - _LEAST_PLAN_WIDTH]
        net = region(outline.difference(shapely.union_all(through)))
        return (outline, volume) if net.is_empty else (net, depth * net.area)

    def _is_part_of_stair(self, product: Product, labeled: LabeledElement) -> bool:
        """Whether a product is a stair or a ramp, or a part of one other than its railing."""
        classes = self._document.enclosing_classes(product.step_id) | {product.ifc_class}
        if "IfcRailing" in classes or product.ifc_class == "IfcCovering":
            return False
        element = labeled.element
        is_named = product.base_class in (PROXY, "IfcMember") and words.mentions(element.name, words.STAIR)
        is_named = is_named and not words.mentions(element.name, words.FURNISHING)
        return bool(classes & STAIR_CLASSES) or element.predefined_type in ("LANDING", "STRINGER") or is_named


def _is_main_part(part: Product) -> bool:
    """Whether a part has a shape that the shape of its whole would repeat."""
    return part.has_shape and part.ifc_class not in ("IfcRailing", "IfcBuildingElementPart")


def _is_slight(labeled: LabeledElement) -> bool:
    """Whether its labels show an element to be a ceiling, a wrapping, furniture, a duct or the like."""
    element = labeled.element
    if element.ifc_class == "IfcCovering":
        return element.predefined_type in ("CEILING", "CLADDING", "WRAPPING", "SLEEVING", "MOLDING", "SKIRTINGBOARD")
    if element.ifc_class != PROXY:
        return False
    names = " ".join(words.plain(name) for name in labeled.section_names if name)
    return bool(words.FURNISHING.search(names)) and not words.PLANT.search(names) and not words.VESSEL.search(names)


def _footprint(body: Body) -> Region:
    """What a body covers in plan. One of many solids, such as a machine, covers all that lies between them."""
    is_simple = len(body.solids) == 1 and (body.prism or len(body.triangles) <= tol.MOST_TRIANGLES)
    if is_simple or body.box.thickness < tol.THICKEST_LAYER:
        outline = body.footprint()
        if outline.area > _LEAST_PLAN_WIDTH**2:
            return outline
    hull = shapely.convex_hull(shapely.linestrings(body.triangles[:, :, :2].reshape(-1, 2)))
    return hull if hull.area > _LEAST_PLAN_WIDTH**2 else hull.buffer(_LEAST_PLAN_WIDTH / 2, cap_style="square")


@cache
def _heed(schema: str, ifc_class: str) -> _Heed:
    """Whether the products of a class are weighed. What is no element, such as a room, never is."""
    declaration = ifcopenshell.schema_by_name(schema).declaration_by_name(ifc_class)
    while declaration is not None and declaration.name() not in _HEED:
        declaration = declaration.supertype()
    return "never" if declaration is None else _HEED[declaration.name()]
