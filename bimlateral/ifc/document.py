"""One file, indexed and ready to be read."""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import ifcopenshell

from bimlateral.ifc.file.attributes import IfcProduct, IfcRoot
from bimlateral.ifc.file.damage import products_with_damaged_shapes
from bimlateral.ifc.file.entities import Entity, at, refusing_damage, text_at
from bimlateral.ifc.file.index import RelationIndex
from bimlateral.ifc.file.kept_selections import kept_selections
from bimlateral.ifc.file.phases import removed_elements
from bimlateral.ifc.file.prestressing import prestressed_elements
from bimlateral.ifc.file.projects import Project, Projects
from bimlateral.ifc.materials.layers import BuildUp
from bimlateral.ifc.materials.reader import MaterialReader
from bimlateral.ifc.shapes.bodies import FileBodies
from bimlateral.ifc.shapes.placements import PlacementReader
from bimlateral.ifc.shapes.solids import Body
from bimlateral.model.drawn import Source

PROXY = "IfcBuildingElementProxy"
"""The class of an element whose author did not say what it is."""

BAR_CLASSES = ("IfcBeam", "IfcColumn", "IfcMember")
STRUCTURAL_CLASSES = (*BAR_CLASSES, "IfcWall", "IfcSlab", "IfcFooting", "IfcPile")

_BASE_CLASSES = (*STRUCTURAL_CLASSES, "IfcRoof", "IfcPlate", "IfcCurtainWall", "IfcCovering", PROXY)
"""The classes that are read, each with its subclasses."""


@dataclass(frozen=True, slots=True, eq=False)
class Product:
    """An `IfcProduct`: anything in a file that has a place, such as an element, an opening or a storey."""

    entity: Entity
    step_id: int
    id: str
    """Unique in the model: the GlobalId, with a suffix if that was taken."""
    global_id: str
    name: str
    """As the file gives it, which may be empty."""
    ifc_class: str
    base_class: str | None
    """The class that decides how it is read, such as `IfcWall` for an `IfcWallStandardCase`. None if it is not read."""

    @property
    def has_shape(self) -> bool:
        """Whether it has a representation of any kind."""
        return bool(at(self.entity, IfcProduct.Representation))


class SharedLabels(NamedTuple):
    """What all the products with the same material and the same type have in common."""

    build_up: BuildUp
    type_name: str
    predefined_type: str
    """As the type gives it."""


class UniqueIds:
    """Gives out ids that are unique across all the files of a model."""

    def __init__(self) -> None:
        self._uses: dict[str, int] = {}

    def claim(self, wanted: str) -> str:
        """The id that is wanted if it is free, and otherwise that id with `~2`, `~3` and so on."""
        number = self._uses.get(wanted, 0) + 1
        while number > 1 and f"{wanted}~{number}" in self._uses:
            number += 1
        self._uses[wanted] = number
        unique = wanted if number == 1 else f"{wanted}~{number}"
        self._uses.setdefault(unique, 1)
        return unique


class Document:
    """One file's products, with readers for their relationships, placements, bodies and materials."""

    def __init__(self, source: Source, number: int, ids: UniqueIds) -> None:
        self.source = source
        self.number = number
        """The index of the file among the model's sources."""
        self.schema: str = source.ifc.schema_identifier
        with refusing_damage(source.name, "relationships"):
            self.index = RelationIndex(source)
            self.prestressed = prestressed_elements(source.ifc, self.index)
            self.removed = removed_elements(source.ifc, self.index)
            """Why each element that is not in the finished building is gone, by its STEP id."""
            self.projects = Projects(source.ifc, self.index, source.name)
            self._placements = {project: PlacementReader(project, source.name) for project in self.projects.all}
            self.bodies = FileBodies(self.projects, self._placements, products_with_damaged_shapes(source))
            self._materials = {project: MaterialReader(source.ifc, project) for project in self.projects.all}
        self.products = self._read_products(ids)
        """By STEP id, in its order."""
        self._shared_labels: dict[tuple[int | None, int | None, Project], SharedLabels] = {}
        self._enclosing_by_parent: dict[int, frozenset[str]] = {}

    def entity(self, step_id: int) -> Entity:
        """The entity with a STEP id."""
        return self.products[step_id].entity if step_id in self.products else self.source.ifc.by_id(step_id)

    def placements_for(self, product: Entity) -> PlacementReader:
        """The reader of placements in the units of a product's project."""
        return self._placements[self.projects.of(product)]

    @cached_property
    def kept_selections(self) -> dict[str, dict[int, bool]]:
        """What a designed file says about selectors."""
        return kept_selections(self.source.ifc)

    @cached_property
    def by_global_id(self) -> dict[str, list[int]]:
        """The STEP ids of the products that have each GlobalId, of which a faulty file has several."""
        step_ids: dict[str, list[int]] = {}
        for product in self.products.values():
            step_ids.setdefault(product.global_id, []).append(product.step_id)
        return step_ids

    def body_of(self, product: Product) -> Body | None:
        """The product's own body with a plate's projections, or else that of its layers, or else None."""
        bodies = self.bodies
        own = bodies.of(product.entity)
        if own is not None:
            projections = self.index.projections.get(product.step_id, ())
            if not projections or product.base_class not in ("IfcSlab", "IfcWall"):
                return own
            added = [solid for each in projections if (body := bodies.of(each)) for solid in body.solids]
            return Body(own.solids + added, own.placement)
        layers = [bodies.of(part) for part in self.parts(product) if part.is_a() == "IfcBuildingElementPart"]
        solids = [solid for layer in layers if layer for solid in layer.solids]
        placements = self.placements_for(product.entity)
        return Body(solids, placements.of_product(product.entity)) if solids else None

    def openings_in(self, step_id: int) -> list[Entity]:
        """The openings that void an element, its layers, or any whole that it is part of."""
        if step_id not in self._near_openings:
            return []
        parts = self.index.children.get(step_id, ())
        layers = (each for each in parts if self.entity(each).is_a() == "IfcBuildingElementPart")
        hosts = (step_id, *layers, *self.index.ancestors(step_id))
        return [opening for host in hosts for opening in self.index.openings.get(host, ())]

    @cached_property
    def _near_openings(self) -> set[int]:
        """The STEP ids of all that has an opening, of its parts, and of each whole with a part that has one."""
        index, hosts = self.index, self.index.openings.keys()
        wholes = (whole for whole, parts in index.children.items() if not hosts.isdisjoint(parts))
        return {*hosts, *wholes}.union(*map(index.descendants, hosts))

    def enclosing_classes(self, step_id: int) -> frozenset[str]:
        """The classes of all the wholes that a product is part of."""
        parent = self.index.parent.get(step_id)
        if parent is None:
            return frozenset()
        if parent not in self._enclosing_by_parent:
            self._enclosing_by_parent[parent] = self.enclosing_classes(parent) | {self.entity(parent).is_a()}
        return self._enclosing_by_parent[parent]

    def products_of(self, ifc_class: str) -> list[Product]:
        """The products of exactly this class."""
        return [product for product in self.products.values() if product.ifc_class == ifc_class]

    def has_parts(self, product: Product) -> bool:
        """Whether a product is the whole of an aggregate, or a spatial element with contents."""
        return product.step_id in self.index.children

    def parts(self, product: Product) -> list[Entity]:
        """The entities that a product is made up of."""
        return [self.entity(part_id) for part_id in self.index.children.get(product.step_id, ())]

    def shared_labels(self, product: Product) -> SharedLabels:
        """What a product's material and its type say about it."""
        step_id = product.step_id
        ids = self.index.material.get(step_id), self.index.type.get(step_id), self.projects.of(product.entity)
        if ids not in self._shared_labels:
            self._shared_labels[ids] = self._read_shared_labels(*ids)
        return self._shared_labels[ids]

    def build_up_of(self, definition: Entity, product: Product) -> BuildUp:
        """The build-up of a material definition, in the units of a product's project."""
        return self._materials[self.projects.of(product.entity)].of(definition)

    def own_predefined_type(self, product: Product) -> str:
        """The predefined type that a product itself states; empty if it states none."""
        position = _position_of_predefined_type(self.schema, product.ifc_class)
        return "" if position is None else text_at(product.entity, position)

    def _read_products(self, ids: UniqueIds) -> dict[int, Product]:
        """All the file's products, each with an id of its own."""
        entities = {entity.id(): entity for entity in self.source.ifc.by_type("IfcProduct")}
        products = {}
        for step_id in sorted(entities):
            entity = entities[step_id]
            global_id = text_at(entity, IfcRoot.GlobalId)
            ifc_class = entity.is_a()
            products[step_id] = Product(
                entity=entity,
                step_id=step_id,
                id=ids.claim(global_id or f"#{step_id}"),
                global_id=global_id,
                name=text_at(entity, IfcRoot.Name),
                ifc_class=ifc_class,
                base_class=base_class_of(self.schema, ifc_class),
            )
        return products

    def _read_shared_labels(self, material_id: int | None, type_id: int | None, project: Project) -> SharedLabels:
        """The labels of a material and a type, either of which may be missing. The type's material is the fallback."""
        type_name = predefined_type = ""
        if type_id is not None:
            element_type = self.entity(type_id)
            type_name = text_at(element_type, IfcRoot.Name)
            predefined_type = getattr(element_type, "PredefinedType", None) or ""
            if material_id is None:
                material_id = self.index.material.get(type_id)
        build_up = self._materials[project].of(None if material_id is None else self.entity(material_id))
        return SharedLabels(build_up, type_name, predefined_type)


@cache
def base_class_of(schema: str, ifc_class: str) -> str | None:
    """The class or superclass that decides how a product is read, or None if it is not read."""
    declaration = ifcopenshell.schema_by_name(schema).declaration_by_name(ifc_class)
    while declaration is not None and declaration.name() not in _BASE_CLASSES:
        declaration = declaration.supertype()
    return None if declaration is None else str(declaration.name())


@cache
def _position_of_predefined_type(schema: str, ifc_class: str) -> int | None:
    """The position of `PredefinedType`, which varies with the class and the schema. None if the class has none."""
    position: int = ifcopenshell.schema_by_name(schema).declaration_by_name(ifc_class).attribute_index("PredefinedType")
    return position if position >= 0 else None
