"""What a selector picks in the files of a model, term by term.

The syntax and the tests on single entities are IfcOpenShell's. Terms are put together here, because it passes over a
class or a GlobalId that it does not find, and inverts `*=` and `!=` for some facets.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import ifcopenshell

from bimlateral.errors import InputError
from bimlateral.ifc.document import Document, Product
from bimlateral.ifc.file.entities import MALFORMED, Entity
from bimlateral.model.selecting import Term, is_global_id, quoted

_SELECT_ONLY_THEMSELVES = ("IfcBuildingStorey", "IfcSpace")
"""Selecting any other whole also selects all that it holds."""

_FACETS_OF_NAMES = ("type", "material", "classification", "location", "group", "parent")
"""The filters that look at the names of related objects, and for which IfcOpenShell knows only `=`."""

_SCHEMAS = ("IFC2X3", "IFC4", "IFC4X3")


@dataclass(frozen=True, eq=False)
class _Facet:
    """What stands between two commas of a selector."""

    negated: bool
    name: str = ""
    """A class or a GlobalId. Empty for a filter."""
    test: Any = None
    """The parsed filter, without its negation."""


def terms_of(documents: Sequence[Document], selector: str, *, as_labeled: bool = False) -> tuple[Term, ...]:
    """The terms of a selector, each with the products that it contributes. One that contributes none is kept.

    A term is a class or a GlobalId, less what the filters after it take away, or a run of filters with neither.
    What a designed file says about a selector is heeded, unless the products are to be taken `as_labeled`.
    """
    from lark.exceptions import LarkError

    found: dict[str, list[Product]] = defaultdict(list)
    try:
        groups = _groups(selector)
        for number, facets in enumerate(groups, 1):
            label = f"part {number}" if len(groups) > 1 else selector
            for document in documents:
                for text, products in _picked(document, facets).items():
                    found[text or label] += products
            for name in _excluded_in_vain(documents, facets):
                found[f"! {name}"] = []
    except (LarkError, re.error, *MALFORMED) as error:
        first_line, _, _ = str(error).strip().partition("\n")
        raise InputError(
            f"The criteria's selector {quoted(selector)} cannot be used: {first_line} "
            'Write it like "IfcBeam, Name=/MF.*/".'
        ) from error
    for document in () if as_labeled else documents:
        _heed_kept_selection(document, selector, found)
    return tuple(_term(text, products) for text, products in found.items())


def has_idle_exclusion(documents: Sequence[Document], selector: str) -> bool:
    """Whether a valid selector has a negated filter that leaves nothing out, as a misspelt one would."""
    if any(selector in document.kept_selections for document in documents):
        return False
    for facets in _groups(selector):
        for number, facet in enumerate(facets):
            if facet.negated and not facet.name:
                left_out = [*facets[:number], replace(facet, negated=False)]
                if not any(any(_picked(document, left_out).values()) for document in documents):
                    return True
    return False


def has_filter_before_class(selector: str) -> bool:
    """Whether a part of a valid selector starts with a filter and goes on to a class, which that does not narrow."""
    return any(
        not facets[0].name and any(each.name and not each.negated and not is_global_id(each.name) for each in facets)
        for facets in _groups(selector)
    )


def _heed_kept_selection(document: Document, selector: str, found: dict[str, list[Product]]) -> None:
    """Put products in the terms of a selector, or take them out, as a designed file says."""
    said = document.kept_selections.get(selector, {})
    kept = {document.products[each]: is_picked for each, is_picked in said.items() if each in document.products}
    for text, products in found.items() if kept else ():
        # A term that has lost all its members to other names must not seem to be a slip.
        joining = [each for each in kept if kept[each] and (not products or each.entity.is_a(text))]
        if not text.startswith("!"):
            found[text] = [*(each for each in products if kept.get(each, True)), *joining]
    placed = {each for products in found.values() for each in products}
    if rest := [each for each in kept if kept[each] and each not in placed]:
        found[next(iter(found))] += rest


def _term(text: str, products: Sequence[Product]) -> Term:
    return Term(
        text=text,
        ids=frozenset(product.id for product in products),
        elements=frozenset(product.id for product in products if _is_physical(product)),
        spaces=frozenset(product.id for product in products if product.ifc_class == "IfcSpace"),
    )


def _is_physical(product: Product) -> bool:
    entity = product.entity
    return bool(entity.is_a("IfcElement") and not entity.is_a("IfcFeatureElement")) or entity.is_a("IfcStructuralItem")


@cache
def _groups(selector: str) -> list[list[_Facet]]:
    """The facets of each part of a selector. Parts are joined by `+`."""
    # A remedy may list thousands of GlobalIds, which the grammar is slow to parse.
    listed = [each.strip() for each in selector.split(",")]
    if all(is_global_id(each) for each in listed):
        return [[_Facet(negated=False, name=each) for each in listed]]

    from ifcopenshell.util.selector import filter_elements_grammar

    parts: Any = filter_elements_grammar.parse(selector).children[0]
    return [[_facet(each.children[0]) for each in part.children] for part in parts.children]


def _facet(tree: Any) -> _Facet:
    """The facet that a branch of a parsed selector stands for."""
    from lark import Token, Tree

    if tree.data in ("entity", "instance"):
        return _Facet(negated=tree.children[0].data == "not", name=str(tree.children[-1].children[0]))
    *subject, comparison, value = tree.children
    operator, literal = comparison.children[-1], value.children[0]
    if operator.data == "contains" and tree.data in _FACETS_OF_NAMES:
        operator = Tree("equals", [])
        text = str(literal.children[0])
        text = text[1:-1].replace('\\"', '"') if literal.data == "quoted_string" else text
        pattern = text if literal.data == "regex_string" else re.escape(text)
        value = Tree("value", [Tree("regex_string", [Token("PATTERN", f".*(?:{pattern})")])])
    test = Tree(tree.data, [*subject, Tree("comparison", [operator]), value])
    return _Facet(negated=len(comparison.children) > 1, test=test)


def _picked(document: Document, facets: Sequence[_Facet]) -> dict[str, list[Product]]:
    """The products that one part of a selector picks in a file, by class or GlobalId, or under "" if it has neither."""
    starts_with_all = facets[0].negated or not facets[0].name
    picked = {"": set(document.products)} if starts_with_all else {}
    refused: set[int] = set()
    for facet in facets:
        if is_global_id(facet.name):
            matched = set(document.by_global_id.get(facet.name, ()))
        elif facet.name:
            matched = _of_class(document, facet.name)
        else:
            matched = _passing(document, facet.test, set().union(*picked.values()))
        if facet.negated:
            refused |= matched
            picked = {text: step_ids - matched for text, step_ids in picked.items()}
        elif facet.name:
            refused -= matched
            picked[facet.name] = matched
        else:
            picked = {text: step_ids & matched for text, step_ids in picked.items()}
    return {text: _with_parts(document, step_ids, refused) for text, step_ids in picked.items()}


def _of_class(document: Document, ifc_class: str) -> set[int]:
    """The STEP ids of a class and its subclasses. There are none if the file's schema lacks it."""
    if not _is_class(document.schema, ifc_class):
        return set()
    return {entity.id() for entity in document.source.ifc.by_type(ifc_class)}


@cache
def _is_class(schema: str, name: str) -> bool:
    return name.lower() in {each.name().lower() for each in ifcopenshell.schema_by_name(schema).entities()}


def _passing(document: Document, test: Any, step_ids: set[int]) -> set[int]:
    """Those of some entities that pass a filter."""
    from ifcopenshell.util.element import get_materials
    from ifcopenshell.util.selector import FacetTransformer
    from lark import Tree

    entities: set[Entity] = {document.entity(step_id) for step_id in step_ids}
    if test.data == "material" and any(test.find_data("null")):
        # IfcOpenShell would also match every material that has no category.
        return {entity.id() for entity in entities if not get_materials(entity)}
    if not entities:
        return set()
    transformer = FacetTransformer(document.source.ifc, entities)
    transformer.transform(Tree("facet_list", [test]))
    return {entity.id() for entity in transformer.get_results()}


def _with_parts(document: Document, step_ids: set[int], refused: set[int]) -> list[Product]:
    """The products among some entities, with the parts of any whole but for those that the selector refuses."""
    products = document.products
    # "Name=/B.*/" is meant for the beams, and not for all of a building that is called "Block A".
    if any(each in products and products[each].entity.is_a("IfcElement") for each in step_ids):
        step_ids = {each for each in step_ids if not _holds_storeys(document.entity(each))}
    chosen = set(step_ids)
    for step_id in step_ids:
        if step_id in document.index.children and document.entity(step_id).is_a() not in _SELECT_ONLY_THEMSELVES:
            chosen |= document.index.descendants(step_id) - refused
    return [products[step_id] for step_id in chosen if step_id in products]


def _holds_storeys(entity: Entity) -> bool:
    return any(entity.is_a(each) for each in ("IfcProject", "IfcSite", "IfcBuilding", "IfcFacility"))


def _excluded_in_vain(documents: Sequence[Document], facets: Sequence[_Facet]) -> Iterator[str]:
    """What a selector excludes with `!`, and is neither a class of IFC nor a GlobalId of the model."""
    for name in (facet.name for facet in facets if facet.negated and facet.name):
        if is_global_id(name):
            is_known = any(name in document.by_global_id for document in documents)
        else:
            is_known = any(_is_class(schema, name) for schema in _SCHEMAS)
        if not is_known:
            yield name
