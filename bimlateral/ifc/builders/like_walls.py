"""Makes the panels of each distinct wall once, however many elements repeat it."""

from collections.abc import Hashable
from dataclasses import replace

from shapely.affinity import translate

from bimlateral.arrays import Floats
from bimlateral.geometry import as_pair
from bimlateral.ifc.builders.walls import make_walls
from bimlateral.ifc.materials.layers import BuildUp
from bimlateral.ifc.shapes.repeats import mesh_key
from bimlateral.ifc.shapes.solids import Body
from bimlateral.model.drawn import Element, Skin, Wall


class WallMaker:
    """Makes walls. One that is an earlier one, moved without turning, gets that one's panels, moved likewise."""

    def __init__(self) -> None:
        self._made: dict[Hashable, tuple[list[Wall], list[Skin], Floats]] = {}
        """Each with the first corner of the body that it was made from."""

    def make(
        self, element: Element, body: Body, openings: list[Body], build_up: BuildUp
    ) -> tuple[list[Wall], list[Skin]]:
        """The panels of a wall and the skin in its openings, as `make_walls` gives them."""
        corner = body.triangles[0, 0].copy()
        shapes = [mesh_key(each, corner) for each in (body, *openings)]
        key = (*shapes, body.prism is None, body.placement.basis, build_up, element.material.kind)
        if key not in self._made:
            self._made[key] = *make_walls(element, body, openings, build_up), corner
        walls, skins, first_corner = self._made[key]
        shift = corner - first_corner
        moved_skins = [Skin(element, each.triangles + shift) for each in skins]
        return [_moved(wall, element, shift) for wall in walls], moved_skins


def _moved(wall: Wall, element: Element, shift: Floats) -> Wall:
    """A panel as that of another element, which lies a vector away."""
    in_plan, rise = shift[:2], float(shift[2])
    return replace(
        wall,
        element=element,
        start=as_pair(in_plan + wall.start),
        end=as_pair(in_plan + wall.end),
        face=translate(wall.face, yoff=rise),
        recesses=tuple(replace(recess, area=translate(recess.area, yoff=rise)) for recess in wall.recesses),
    )
