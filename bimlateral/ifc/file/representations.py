"""Which of a product's representations may hold its body."""

from collections import defaultdict
from collections.abc import Sequence

from bimlateral.ifc.file.attributes import IfcRepresentation
from bimlateral.ifc.file.entities import Entity, at, text_at

_BODY_IDENTIFIERS = ("body", "body-fallback", "facetation", "mesh", "surface", "")
"""The identifiers of a body, from the most trusted down."""

_OTHER_IDENTIFIERS = ("axis", "footprint", "box", "annotation", "clearance", "lighting", "profile", "reference", "cog")
"""The identifiers of what is no body, even if it is drawn solid."""

_SOLID_TYPES = ("sweptsolid", "advancedsweptsolid", "brep", "advancedbrep", "csg", "clipping", "solidmodel")
_BODY_TYPES = (*_SOLID_TYPES, "surfacemodel", "tessellation", "mappedrepresentation")
"""The types by which a body is known under an exporter's own identifier, such as the `IAI` of early files."""


class RepresentationSorter:
    """Sorts the representations of one file's products, looking at each context once."""

    def __init__(self) -> None:
        self._shows_model: dict[int, bool] = {}

    def body_groups(self, representations: Sequence[Entity]) -> list[list[Entity]]:
        """The groups that may each make up the body, from the most trusted down. Those for drawings come last."""
        if len(representations) == 1:
            return [] if _rank(representations[0]) is None else [[representations[0]]]
        groups: dict[tuple[bool, int], list[Entity]] = defaultdict(list)
        for representation in representations:
            rank = _rank(representation)
            if rank is not None:
                is_for_drawing = not self._is_in_model_view(representation)
                groups[is_for_drawing, rank].append(representation)
        return [groups[key] for key in sorted(groups)]

    def _is_in_model_view(self, representation: Entity) -> bool:
        """Whether a representation is for the model, and not for a plan, a section or a sketch."""
        context = at(representation, IfcRepresentation.ContextOfItems)
        if context is None:
            return True
        if context.id() not in self._shows_model:
            view = getattr(context, "TargetView", None)
            is_plan = str(getattr(context, "ContextType", "")).lower() == "plan"
            self._shows_model[context.id()] = not is_plan and view in (None, "MODEL_VIEW", "NOTDEFINED")
        return self._shows_model[context.id()]


def _rank(representation: Entity) -> int | None:
    """How far down the order of trust a representation is, or None if it is no body."""
    identifier = text_at(representation, IfcRepresentation.RepresentationIdentifier).lower()
    if identifier in _BODY_IDENTIFIERS:
        return _BODY_IDENTIFIERS.index(identifier)
    if identifier in _OTHER_IDENTIFIERS:
        return None
    is_body = text_at(representation, IfcRepresentation.RepresentationType).lower() in _BODY_TYPES
    return len(_BODY_IDENTIFIERS) if is_body else None
